/* Makes a basis from the caller's one-vectors. It checks that they have the squares of the metric
 * and anticommute, and finds out whether the basis meets BP1 and BP2 and is faithful. One-vectors
 * that are all words (see word.h) are stored as words; any others as sparse matrices. */
#include "bases/basis.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Lists the non-zero doubles of each one-vector, row by row. All the lists share one allocation. */
static bases_sparse *compress(const bases_projector *full, const double *matrices) {
    const size_t n = full->algebra->n, length = bases_matrix_length(full), field = full->field;
    size_t count = 0;
    for (size_t k = 0; k < n * length; k++)
        count += matrices[k] != 0;
    bases_sparse *lists = malloc(n * sizeof *lists + count * sizeof *lists->entries);
    if (!lists)
        return NULL;
    struct bases_entry *next = (struct bases_entry *)(lists + n);
    for (bases_sparse *list = lists; list < lists + n; list++, matrices += length) {
        list->entries = next;
        for (size_t k = 0; k < length; k++)
            if (matrices[k] != 0)
                *next++ = (struct bases_entry){(uint32_t)(k / field / full->size),
                                               (uint32_t)(k / field % full->size),
                                               (unsigned)(k % field), matrices[k]};
        list->count = (size_t)(next - list->entries);
    }
    return lists;
}

/* Tells whether a matrix is a word, and if so gives it. Only one word can fit: row 0 decides its x,
 * its unit and its sign, and the rows 1, 2, 4, ... decide the bits of its z. That word is then
 * compared with every row. */
static bool recognize_word(const bases_sparse *vector, size_t size, bases_word *word) {
    if (vector->count != size || (size & (size - 1)))
        return false;
    const struct bases_entry *entries = vector->entries;
    *word = (bases_word){entries->column, 0, entries->unit, entries->value < 0};
    for (uint32_t bit = 1; bit < size; bit *= 2)
        word->z |= entries[bit].value == entries->value ? 0 : bit;
    for (size_t k = 0; k < size; k++)
        if (entries[k].row != k || entries[k].column != (k ^ word->x) ||
            entries[k].unit != word->unit ||
            entries[k].value != (bases_word_negates_row(*word, k) ? -1 : 1))
            return false;
    return true;
}

/* If every one-vector is a word, keeps the words and frees the sparse matrices. Words take almost
 * no memory, and transform.c has a fast method for them. */
static void prefer_words(bases_projector *full) {
    for (unsigned k = 0; k < full->algebra->n; k++)
        if (!recognize_word(&full->vectors[k], full->size, &full->sides[0][k]))
            return;
    memcpy(full->sides[1], full->sides[0], sizeof full->sides[0]);
    free(full->vectors);
    full->vectors = NULL;
}

/* The largest entry of e_i e_j + e_j e_i, or if i equals j, of e_i^2 minus the square that the
 * metric demands. In a true basis both are zero. */
static double relation_error(const bases_projector *full, const double *vectors, unsigned i,
                             unsigned j, double *row) {
    const size_t length = bases_row_length(full), stride = bases_matrix_length(full);
    const int square = i == j ? clifford_axis_square(full->algebra, i) : 0;
    if (!full->vectors && i != j && bases_words_anticommute(full->sides[0][i], full->sides[0][j]))
        return 0;
    double error = 0;
    for (size_t r = 0; r < full->size; r++) {
        memset(row, 0, length * sizeof *row);
        bases_add_axis(full, row, 1, vectors + i * stride + r * length, 0, j);
        if (i != j)
            bases_add_axis(full, row, 1, vectors + j * stride + r * length, 0, i);
        row[r * full->field] -= square;
        error = clifford_all_finite(length, row) ? fmax(error, clifford_largest(length, row))
                                                 : INFINITY;
    }
    return error;
}

/* Checks every relation. The squares come first, because the likeliest mistake is the opposite sign
 * convention for the metric, and that shows in them. */
static clifford_status check_relations(const bases_projector *full, const double *vectors,
                                       unsigned pair[2], double *error, double *row) {
    const unsigned n = full->algebra->n;
    for (unsigned gap = 0; gap < n; gap++)
        for (unsigned i = 0; i + gap < n; i++) {
            const double found = relation_error(full, vectors, i, i + gap, row);
            if (found <= BASES_TOLERANCE)
                continue;
            if (pair) {
                pair[0] = i + 1;
                pair[1] = i + gap + 1;
            }
            if (error)
                *error = found;
            return CLIFFORD_BAD_BASIS;
        }
    return CLIFFORD_OK;
}

/* Finds the volume of bases_projector. The trace of the product of all one-vectors is the number of
 * rows that hold one half of the algebra minus the number that hold the other. That is an integer,
 * so it is rounded to one. */
static clifford_status measure_volume(bases_projector *full, double *spin) {
    const double size = (double)full->size;
    const clifford_multivector element = {1, &(clifford_term){full->algebra->all, 1}};
    const clifford_status status = bases_write(full, spin, &element);
    full->volume = round(bases_trace(full, spin) * size) / size;
    return status;
}

/* Whether the adjoint e* of a one-vector is e or -e. Since e e* is positive definite, the sign can
 * only be that of the square of e. */
static bool meets_bp1(const bases_projector *full, const double *vector, int square) {
    const size_t size = full->size, field = full->field;
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j <= i; j++)
            for (size_t unit = 0; unit < field; unit++) {
                const double mirrored = vector[(j * size + i) * field + unit];
                const double expected = (unit ? -square : square) * mirrored;
                if (fabs(vector[(i * size + j) * field + unit] - expected) > BASES_TOLERANCE)
                    return false;
            }
    return true;
}

/* Whether two one-vectors are orthogonal: tr(a* b) = 0. For quaternionic matrices the paper asks
 * this only of the real part. */
static bool meets_bp2(const bases_projector *full, const double *a, const double *b) {
    double real = 0, imaginary = 0;
    for (size_t k = 0; k < bases_matrix_length(full); k++) {
        real += a[k] * b[k];
        if (full->field == BASES_COMPLEX)
            imaginary += (k % 2 ? -a[k] : a[k]) * b[k ^ 1];
    }
    return hypot(real, imaginary) <= BASES_TOLERANCE * (double)full->size;
}

/* Words that anticommute always meet BP1 and BP2, so only other one-vectors are tested. */
static unsigned find_properties(const bases_projector *full, const double *vectors) {
    const size_t stride = bases_matrix_length(full);
    unsigned properties = BASES_BP1 | BASES_BP2 | (bases_holds_odd(full) ? BASES_FAITHFUL : 0);
    for (unsigned i = 0; i < full->algebra->n && full->vectors; i++) {
        if (!meets_bp1(full, vectors + i * stride, clifford_axis_square(full->algebra, i)))
            properties &= ~BASES_BP1;
        for (unsigned j = 0; j < i; j++)
            if (!meets_bp2(full, vectors + i * stride, vectors + j * stride))
                properties &= ~BASES_BP2;
    }
    return properties;
}

/* Stores and checks the one-vectors, and so completes the full form. */
static clifford_status adopt_vectors(bases_basis *basis, unsigned pair[2], double *error,
                                     const double *vectors) {
    bases_projector *full = &basis->forms[BASES_FULL];
    if (!clifford_all_finite(basis->algebra->n * bases_matrix_length(full), vectors))
        return CLIFFORD_NOT_FINITE;
    full->vectors = compress(full, vectors);
    CLIFFORD_SCRATCH double *spare =
        full->vectors ? clifford_allocate(bases_matrix_length(full), sizeof *spare) : NULL;
    if (!spare)
        return CLIFFORD_NO_MEMORY;
    prefer_words(full);
    CLIFFORD_TRY(check_relations(full, vectors, pair, error, spare));
    CLIFFORD_TRY(measure_volume(full, spare));
    basis->properties = find_properties(full, vectors);
    return CLIFFORD_OK;
}

clifford_status bases_basis_from_vectors(const clifford_algebra *algebra, bases_basis **out,
                                         unsigned pair[2], double *error, bases_field field,
                                         size_t size, const double *vectors) {
    if (out)
        *out = NULL;
    if (!algebra || !out || !vectors || size == 0 ||
        (field != BASES_REAL && field != BASES_COMPLEX && field != BASES_QUATERNIONIC))
        return CLIFFORD_BAD_ARGUMENT;
    bases_basis *basis;
    if (!bases_fits(field, size))
        return CLIFFORD_MATRIX_TOO_LARGE;
    CLIFFORD_TRY(bases_basis_start(algebra, &basis, BASES_MAX_AXES));
    basis->forms[BASES_FULL] = (bases_projector){
        .algebra = basis->algebra, .form = BASES_FULL, .field = field, .size = size};
    return bases_basis_finish(basis, out, adopt_vectors(basis, pair, error, vectors));
}
