/* Makes and frees the built-in bases, and gives the shape, the properties and the one-vectors of
 * any basis. builtin_bases.c lists the words for a metric whose axes are sorted by sign; this file
 * hands them to the axes of the actual metric. */
#include "bases/basis.h"

#include <stdlib.h>
#include <string.h>

/* The properties of every built-in basis. */
static const unsigned ALL_PROPERTIES = BASES_BP1 | BASES_BP2 | BASES_FAITHFUL;

/* The index that an axis gets if the axes are sorted by sign. Those of the sign given as first, '+'
 * or '-', come before the others, and axes of one sign keep their order. */
static unsigned sorted_place(const clifford_algebra *algebra, unsigned axis, char first) {
    const char *metric = algebra->metric;
    unsigned place = 0;
    for (unsigned k = 0; k < algebra->n; k++)
        place += metric[k] == metric[axis] ? k < axis : metric[k] == first;
    return place;
}

/* A projector with the size of the words, and the smallest field that holds their units. */
static bases_projector start_form(const clifford_algebra *algebra, bases_form form,
                                  const bases_words *words) {
    unsigned units = 0;
    for (unsigned k = 0; k < words->count; k++)
        units |= words->items[k].unit;
    const size_t field = units > 1 ? BASES_QUATERNIONIC : units ? BASES_COMPLEX : BASES_REAL;
    return (bases_projector){
        .algebra = algebra, .form = form, .field = field, .size = (size_t)1 << words->letters};
}

/* Builds the compact form, with the first sorted axis as the fixed axis a of bases_projector.
 * Negating the metric negates each e_i e_j and changes nothing else about the even algebra, so
 * (q,p) uses the words of (p,q). */
static bases_projector compact_form(const clifford_algebra *algebra) {
    const bool negated = algebra->q > algebra->p;
    const bases_words words = negated ? bases_compact_words(algebra->q, algebra->p)
                                      : bases_compact_words(algebra->p, algebra->q);
    bases_projector projector = start_form(algebra, BASES_COMPACT, &words);
    for (unsigned axis = 0; axis < algebra->n; axis++) {
        const unsigned place = sorted_place(algebra, axis, negated ? '-' : '+');
        const bases_word word = place ? words.items[place - 1] : (bases_word){0};
        projector.sides[0][axis] = bases_word_signed(word, negated != (place > 0));
        projector.sides[1][axis] = word;
    }
    return projector;
}

clifford_status bases_basis_start(const clifford_algebra *algebra, bases_basis **out,
                                  unsigned most_axes) {
    if (algebra->r)
        return CLIFFORD_WRONG_SIGNATURE;
    if (algebra->n > most_axes)
        return CLIFFORD_MATRIX_TOO_LARGE;
    bases_basis *basis = calloc(1, sizeof *basis);
    const clifford_status status =
        basis ? clifford_algebra_from_metric(&basis->algebra, algebra->metric) : CLIFFORD_NO_MEMORY;
    if (status) {
        free(basis);
        return status;
    }
    for (bases_form form = BASES_FULL; form <= BASES_COMPACT; form++)
        basis->forms[form] = (bases_projector){
            .algebra = basis->algebra, .form = form, .field = BASES_COMPLEX, .size = SIZE_MAX};
    if (algebra->n <= BASES_MAX_WORDS)
        basis->forms[BASES_COMPACT] = compact_form(basis->algebra);
    *out = basis;
    return CLIFFORD_OK;
}

clifford_status bases_basis_finish(bases_basis *basis, bases_basis **out, clifford_status status) {
    status = status ? status : bases_tabulate_small_forms(basis);
    if (status)
        bases_basis_free(basis);
    *out = status ? NULL : basis;
    return status;
}

/* Makes the words the one-vectors of the full form. Their list starts with the axes whose sign is
 * given as first. */
static void set_full_form(bases_basis *basis, const bases_words *words, char first) {
    bases_projector *full = &basis->forms[BASES_FULL];
    *full = start_form(basis->algebra, BASES_FULL, words);
    for (unsigned axis = 0; axis < words->count; axis++)
        full->sides[0][axis] = full->sides[1][axis] =
            words->items[sorted_place(basis->algebra, axis, first)];
    basis->properties = ALL_PROPERTIES;
}

clifford_status bases_basis_new(const clifford_algebra *algebra, bases_basis **out) {
    if (out)
        *out = NULL;
    if (!algebra || !out)
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_TRY(bases_basis_start(algebra, out, BASES_MAX_AXES));
    const bases_words words = bases_full_words(algebra->p, algebra->q);
    set_full_form(*out, &words, '+');
    return bases_basis_finish(*out, out, CLIFFORD_OK);
}

/* The full form is complex even where its words happen to be real, since states are complex. */
static clifford_status jordan_wigner(const clifford_algebra *algebra, bases_basis **out) {
    if (algebra->n % 2)
        return CLIFFORD_WRONG_SIGNATURE;
    CLIFFORD_TRY(bases_basis_start(algebra, out, CLIFFORD_MAX_AXES));
    (*out)->properties = ALL_PROPERTIES;
    if (algebra->n <= BASES_MAX_WORDS) {
        bases_projector *full = &(*out)->forms[BASES_FULL];
        full->size = (size_t)1 << algebra->n / 2;
        for (unsigned axis = 0; axis < algebra->n; axis++) {
            const bases_word one_or_i = {.unit = algebra->metric[axis] == '-'};
            full->sides[0][axis] = full->sides[1][axis] =
                bases_word_product(one_or_i, bases_jordan_wigner_word(algebra->n / 2, axis));
        }
    }
    return bases_basis_finish(*out, out, CLIFFORD_OK);
}

clifford_status bases_basis_from_name(const clifford_algebra *algebra, bases_basis **out,
                                      const char *name) {
    if (out)
        *out = NULL;
    if (algebra && out && name && strcmp(name, "jordan-wigner") == 0)
        return jordan_wigner(algebra, out);
    bases_words words = bases_named_words(name ? name : "");
    if (!algebra || !out || words.count == 0)
        return CLIFFORD_BAD_ARGUMENT;
    if (algebra->n != words.count || (algebra->p != 1 && algebra->q != 1))
        return CLIFFORD_WRONG_SIGNATURE;
    CLIFFORD_TRY(bases_basis_start(algebra, out, BASES_MAX_AXES));
    const char time = algebra->p == 1 ? '+' : '-';
    const bases_word minus_i = {.unit = 1, .negative = true};
    for (unsigned k = 0; k < words.count && time == '-'; k++)
        words.items[k] = bases_word_product(minus_i, words.items[k]);
    set_full_form(*out, &words, time);
    return bases_basis_finish(*out, out, CLIFFORD_OK);
}

void bases_basis_free(bases_basis *basis) {
    if (!basis)
        return;
    free(basis->forms[BASES_FULL].vectors);
    bases_small_form_free(basis->forms[BASES_FULL].small);
    bases_small_form_free(basis->forms[BASES_COMPACT].small);
    clifford_algebra_free(basis->algebra);
    free(basis);
}

unsigned bases_basis_properties(const bases_basis *basis) {
    return basis ? basis->properties : 0;
}

bool bases_fits(size_t field, size_t size) {
    return size <= CLIFFORD_MAX_MATRIX_BYTES / sizeof(double) / field / size;
}

clifford_status bases_choose(const bases_basis *basis, bases_form form,
                             const bases_projector **projector, const void *out, const void *in) {
    if (!basis || !out || !in || (form != BASES_FULL && form != BASES_COMPACT))
        return CLIFFORD_BAD_ARGUMENT;
    *projector = &basis->forms[form];
    return bases_fits((*projector)->field, (*projector)->size) ? CLIFFORD_OK
                                                               : CLIFFORD_MATRIX_TOO_LARGE;
}

clifford_status bases_basis_shape(const bases_basis *basis, bases_form form, bases_field *field,
                                  size_t *size) {
    const bases_projector *projector;
    CLIFFORD_TRY(bases_choose(basis, form, &projector, field, size));
    *field = (bases_field)projector->field;
    *size = projector->size;
    return CLIFFORD_OK;
}

clifford_status bases_basis_vector(const bases_basis *basis, double *full, unsigned axis) {
    const bases_projector *projector;
    CLIFFORD_TRY(bases_choose(basis, BASES_FULL, &projector, full, basis));
    if (axis == 0 || axis > basis->algebra->n)
        return CLIFFORD_NO_SUCH_AXIS;
    const size_t size = projector->size, field = projector->field;
    memset(full, 0, bases_matrix_length(projector) * sizeof *full);
    if (projector->vectors) {
        const bases_sparse vector = projector->vectors[axis - 1];
        for (size_t k = 0; k < vector.count; k++) {
            const struct bases_entry entry = vector.entries[k];
            full[(entry.row * size + entry.column) * field + entry.unit] = entry.value;
        }
        return CLIFFORD_OK;
    }
    const bases_word word = projector->sides[0][axis - 1];
    for (size_t row = 0; row < size; row++)
        full[(row * size + (row ^ word.x)) * field + word.unit] =
            bases_word_negates_row(word, row) ? -1 : 1;
    return CLIFFORD_OK;
}
