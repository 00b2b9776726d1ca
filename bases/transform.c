/* Converts a multivector to its spin matrix, and back. project.c checks the arguments.
 *
 * In a basis of words (see word.h), the matrix of every blade is a word. All words with the same
 * mask x have their entries at the places (r, r ^ x), and the word with the mask z has the sign
 * (-1)^(bits in r & z) there. So those entries, as a function of r, are the Walsh-Hadamard
 * transform of the words' coefficients, as a function of z. One fast transform for each x converts
 * the whole multivector, and since the transform is its own inverse but for a scale, it also
 * converts back.
 *
 * One-vectors that are not words have no such structure, and are multiplied out blade by blade. */
#include "bases/basis.h"
#include "clifford/dense.h"

#include <string.h>

/* ---- Words ---- */

/* Replaces every column by its Walsh-Hadamard transform. */
static void hadamard(const bases_projector *projector, double *rows) {
    const size_t length = bases_matrix_length(projector),
                 row_bits = length - bases_row_length(projector);
    CLIFFORD_PICK_KERNEL(projector->algebra, clifford_walsh)(rows, length, row_bits);
}

/* Exchanges the entries (r, x) and (r, r ^ x) in every row r. This moves the entries of the words
 * with the mask x from column x to their true places, or back. */
static void permute_rows(const bases_projector *projector, double *spin) {
    const size_t size = projector->size, field = projector->field;
    for (size_t r = 1; r < size; r++) {
        double *row = spin + r * size * field;
        for (size_t k = 0; k < size * field; k++) {
            const size_t other = k ^ r * field;
            if (k < other) {
                const double kept = row[k];
                row[k] = row[other];
                row[other] = kept;
            }
        }
    }
}

/* Where a word's coefficient lies in the table that is transformed: in row z and column x. */
static size_t index_of_word(const bases_projector *projector, bases_word word) {
    return (word.z * projector->size + word.x) * projector->field + word.unit;
}

/* Neighbours in a sorted list share their high axes, so the word of those is kept from one blade to
 * the next. The low part is made even, since a word takes its factors from two sides in turn. */
typedef struct high_part {
    clifford_blade blade;
    bases_word word;
} high_part;

static bases_word next_word(const bases_projector *projector, high_part kept[2],
                            clifford_blade blade) {
    const clifford_blade low_axes = 0x1F, rest = blade & ~low_axes;
    const bool is_odd = clifford_blade_is_odd(blade & low_axes);
    const clifford_blade high = is_odd ? rest & (rest - 1) : rest;
    if (kept[is_odd].blade != high)
        kept[is_odd] = (high_part){high, bases_blade_word(projector, high)};
    return bases_word_product(bases_blade_word(projector, blade ^ high), kept[is_odd].word);
}

static void write_words(const bases_projector *projector, double *spin,
                        const clifford_multivector *x) {
    high_part kept[2] = {{0}};
    for (size_t k = 0; k < x->count; k++) {
        const bases_word word = next_word(projector, kept, x->terms[k].blade);
        spin[index_of_word(projector, word)] +=
            word.negative ? -x->terms[k].value : x->terms[k].value;
    }
    hadamard(projector, spin);
    permute_rows(projector, spin);
}

static clifford_status read_words(const bases_projector *projector, clifford_multivector *x,
                                  const double *spin) {
    const size_t length = bases_matrix_length(projector);
    CLIFFORD_SCRATCH double *table = clifford_zeros(length, sizeof *table);
    if (!table)
        return CLIFFORD_NO_MEMORY;
    for (size_t k = 0; k < length; k++)
        table[k] = spin[k] / (double)projector->size;
    permute_rows(projector, table);
    hadamard(projector, table);

    const bool all = bases_holds_odd(projector);
    const size_t blades = (size_t)1 << (projector->algebra->n - !all);
    size_t room = 0, count = 0;
    for (size_t k = 0; k < length; k++)
        room += table[k] != 0;
    clifford_term *terms;
    CLIFFORD_TRY(clifford_terms_new(&terms, room < blades ? room : blades));
    high_part kept[2] = {{0}};
    for (size_t k = 0; k < blades && count < room; k++) {
        const clifford_blade blade = all ? k : clifford_even_blade(k);
        const bases_word word = next_word(projector, kept, blade);
        const double value = table[index_of_word(projector, word)];
        if (value != 0)
            terms[count++] = (clifford_term){blade, word.negative ? -value : value};
    }
    return clifford_adopt_terms(x, terms, count);
}

/* ---- Any other one-vectors ---- */

/* Adds to row the row r of the terms' matrix, using only the first `axes` axes of each blade. The
 * terms all agree on the later axes, and the caller multiplies by those. This is Horner's rule:
 * with e the last axis in use, the terms are a + b e, where neither a nor b has that axis. */
static void write_row(const bases_projector *projector, double *row, size_t r,
                      const clifford_term *terms, size_t count, unsigned axes, double *spare) {
    for (; count > 0 && axes > 0; axes--) {
        size_t without = 0;
        while (without < count && !(terms[without].blade >> (axes - 1) & 1))
            without++;
        if (without == count)
            continue;
        const size_t length = bases_row_length(projector);
        memset(spare, 0, length * sizeof *spare);
        write_row(projector, spare, r, terms + without, count - without, axes - 1, spare + length);
        bases_add_axis(projector, row, 1, spare, 0, axes - 1);
        count = without;
    }
    if (count > 0)
        row[r * projector->field] += terms->value;
}

/* The coefficient of a blade in Y is Re tr(Y e_blade^-1) / size. Given row r of Y e_blade^-1, this
 * adds that row's share of the trace to the blade's term. It then does the same for every blade
 * that also has some of the first `axes` axes. Their rows go into the memory after row. */
static void read_row(const bases_projector *projector, clifford_term *terms, size_t r,
                     clifford_blade blade, unsigned axes, double *row) {
    const size_t length = bases_row_length(projector);
    terms[blade].value += row[r * projector->field] / (double)projector->size;
    for (unsigned axis = 0; axis < axes; axis++) {
        double *next = memset(row + length, 0, length * sizeof *row);
        bases_add_axis(projector, next, clifford_axis_square(projector->algebra, axis), row, 0,
                       axis);
        read_row(projector, terms, r, blade | (clifford_blade)1 << axis, axis, next);
    }
}

/* Corrects the coefficients in a basis where the volume element I has a trace. There the traces
 * give the coefficients of x (1 + volume I) instead of x, which mixes each even blade with its odd
 * dual. This solves the two equations for each such pair. In a basis that is not faithful they have
 * many solutions, and it takes the even one. */
static void separate_duals(const bases_projector *projector, clifford_term *terms) {
    const clifford_algebra *algebra = projector->algebra;
    const double volume = projector->volume;
    for (size_t k = 0; k <= algebra->all >> 1; k++) {
        const clifford_blade blade = clifford_even_blade(k);
        clifford_term *even = &terms[blade], *odd = &terms[blade ^ algebra->all];
        if (!bases_holds_odd(projector)) {
            odd->value = 0;
            continue;
        }
        const double mix = volume * clifford_blade_sign(algebra, blade, algebra->all);
        even->value = (even->value - mix * odd->value) / (1 - volume * volume);
        odd->value -= mix * even->value;
    }
}

static double *spare_rows(const bases_projector *projector) {
    return clifford_allocate(projector->algebra->n + 1,
                             bases_row_length(projector) * sizeof(double));
}

static clifford_status read_products(const bases_projector *projector, clifford_multivector *x,
                                     const double *spin) {
    const size_t count = (size_t)1 << projector->algebra->n, length = bases_row_length(projector);
    CLIFFORD_SCRATCH double *rows = spare_rows(projector);
    clifford_term *terms;
    if (!rows)
        return CLIFFORD_NO_MEMORY;
    CLIFFORD_TRY(clifford_terms_new(&terms, count));
    for (size_t k = 0; k < count; k++)
        terms[k] = (clifford_term){k, 0};
    for (size_t r = 0; r < projector->size; r++) {
        memcpy(rows, spin + r * length, length * sizeof *rows);
        read_row(projector, terms, r, 0, projector->algebra->n, rows);
    }
    if (projector->volume != 0)
        separate_duals(projector, terms);
    return clifford_adopt_terms(x, terms, count);
}

clifford_status bases_write(const bases_projector *projector, double *spin,
                            const clifford_multivector *x) {
    const size_t length = bases_matrix_length(projector);
    memset(spin, 0, length * sizeof *spin);
    if (projector->vectors) {
        CLIFFORD_SCRATCH double *rows = spare_rows(projector);
        if (!rows)
            return CLIFFORD_NO_MEMORY;
        for (size_t r = 0; r < projector->size; r++)
            write_row(projector, spin + r * bases_row_length(projector), r, x->terms, x->count,
                      projector->algebra->n, rows);
    } else {
        write_words(projector, spin, x);
    }
    return clifford_all_finite(length, spin) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

clifford_status bases_read(const bases_projector *projector, clifford_multivector *x,
                           const double *spin) {
    return projector->vectors ? read_products(projector, x, spin) : read_words(projector, x, spin);
}
