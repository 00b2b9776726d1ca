/* Basic arithmetic on spin matrices: a row times a word or a one-vector, the identity, the negative
 * and the trace.
 *
 * Products work on single rows because row r of Y Z needs only row r of Y. So one row can go
 * through a long product while it stays in the cache. */
#include "bases/basis.h"

#include <string.h>

/* Adds scale * row * word to out. Each caller passes the field as a constant, which lets the
 * compiler unroll the inner loop. */
static inline void add_word(size_t field, size_t size, double *restrict out, double scale,
                            const double *restrict row, bases_word word) {
    double scales[2][BASES_QUATERNIONIC];
    for (unsigned unit = 0; unit < field; unit++) {
        scales[0][unit] = bases_units_negate(unit ^ word.unit, word.unit) ? -scale : scale;
        scales[1][unit] = -scales[0][unit];
    }
    for (size_t k = 0; k < size; k++) {
        const double *signed_scales = scales[bases_word_negates_row(word, k)];
        double *to = out + (k ^ word.x) * field;
        for (size_t unit = 0; unit < field; unit++)
            to[unit] += signed_scales[unit] * row[k * field + (unit ^ word.unit)];
    }
}

void bases_add_word(const bases_projector *projector, double *out, double scale, const double *row,
                    bases_word word) {
    if (projector->field == BASES_REAL)
        add_word(BASES_REAL, projector->size, out, scale, row, word);
    else if (projector->field == BASES_COMPLEX)
        add_word(BASES_COMPLEX, projector->size, out, scale, row, word);
    else
        add_word(BASES_QUATERNIONIC, projector->size, out, scale, row, word);
}

void bases_add_axis(const bases_projector *projector, double *out, double scale, const double *row,
                    unsigned side, unsigned axis) {
    if (!projector->vectors) {
        bases_add_word(projector, out, scale, row, projector->sides[side][axis]);
        return;
    }
    const bases_sparse vector = projector->vectors[axis];
    const size_t field = projector->field;
    for (size_t k = 0; k < vector.count; k++) {
        const struct bases_entry entry = vector.entries[k];
        for (unsigned unit = 0; unit < field; unit++) {
            const double product = row[entry.row * field + unit] * entry.value * scale;
            out[entry.column * field + (unit ^ entry.unit)] +=
                bases_units_negate(unit, entry.unit) ? -product : product;
        }
    }
}

void bases_word_times_matrix(const bases_projector *projector, double *out, bases_word word,
                             const double *spin, size_t r) {
    const size_t length = bases_row_length(projector);
    const double *from = spin + (r ^ word.x) * length;
    for (size_t k = 0; k < length; k++) {
        const unsigned unit = (unsigned)(k & (projector->field - 1));
        const bool negative =
            bases_word_negates_row(word, r) != bases_units_negate(word.unit, unit);
        out[k ^ word.unit] = negative ? -from[k] : from[k];
    }
}

bases_word bases_blade_word(const bases_projector *projector, clifford_blade blade) {
    bases_word word = {0};
    for (unsigned side = 0; blade; blade &= blade - 1, side ^= 1)
        word = bases_word_product(word, projector->sides[side][__builtin_ctzll(blade)]);
    return word;
}

void bases_identity(const bases_projector *projector, double *spin) {
    memset(spin, 0, bases_matrix_length(projector) * sizeof *spin);
    for (size_t k = 0; k < projector->size; k++)
        spin[k * (projector->size + 1) * projector->field] = 1;
}

/* This subtracts from zero, as other files here do too, because -x would make -0 of every zero. */
void bases_negate(const bases_projector *projector, double *spin) {
    for (size_t k = 0; k < bases_matrix_length(projector); k++)
        spin[k] = 0 - spin[k];
}

double bases_trace(const bases_projector *projector, const double *spin) {
    double trace = 0;
    for (size_t k = 0; k < projector->size; k++)
        trace += spin[k * (projector->size + 1) * projector->field] / (double)projector->size;
    return trace;
}
