/* Builds the tables of a small form, from the spin matrices of the even blades. */
#include "bases/basis.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Writes the spin matrix of every even blade, over zeros. Each is that of an earlier blade times
 * its last two axes. */
static void write_blades(const bases_projector *projector, double *spins, size_t blades) {
    const size_t length = bases_matrix_length(projector), row = bases_row_length(projector);
    bases_identity(projector, spins);
    for (size_t index = 1; index < blades; index++) {
        clifford_blade blade = clifford_even_blade(index);
        const unsigned last = clifford_high_axis(blade);
        blade ^= (clifford_blade)1 << last;
        const unsigned before = clifford_high_axis(blade);
        const double *earlier = spins + ((blade ^ (clifford_blade)1 << before) >> 1) * length;
        for (size_t start = 0; start < length; start += row) {
            double once[BASES_SMALL_LENGTH];
            memset(once, 0, row * sizeof *once);
            bases_add_axis(projector, once, 1, earlier + start, 0, before);
            bases_add_axis(projector, spins + index * length + start, 1, once, 1, last);
        }
    }
}

static void add_term(bases_linear_map *map, size_t *count, size_t output, size_t input,
                     double weight) {
    if (weight == 0)
        return;
    map->terms[(*count)++] = (struct bases_map_term){input, weight};
    map->term_counts[output]++;
}

/* The coefficient of a blade in Y is Re tr(Y e^-1) / size, and e^-1 is e over its square. */
static void tabulate_maps(const bases_projector *projector, const double *spins) {
    bases_linear_map *to_spin = &projector->small->to_spin, *to_rotor = &projector->small->to_rotor;
    const size_t length = to_spin->outputs, field = projector->field, size = projector->size;
    for (size_t k = 0, count = 0; k < length; k++)
        for (size_t index = 0; index < to_spin->inputs; index++)
            add_term(to_spin, &count, k, index, spins[index * length + k]);
    for (size_t index = 0, count = 0; index < to_spin->inputs; index++) {
        const clifford_blade blade = clifford_even_blade(index);
        const double scale = clifford_blade_sign(projector->algebra, blade, blade) / (double)size;
        for (size_t i = 0, k = 0; i < size; i++)
            for (size_t j = 0; j < size; j++)
                for (size_t unit = 0; unit < field; unit++, k++)
                    add_term(to_rotor, &count, index, k,
                             (unit ? -scale : scale) *
                                 spins[index * length + (j * size + i) * field + unit]);
    }
}

/* Reads a shuffle from what it has made of the doubles 1, 2, 3, .... */
static void read_shuffle(bases_shuffle out, size_t length, const double *shuffled) {
    for (size_t k = 0; k < length; k++)
        out[k] = (uint16_t)((size_t)fabs(shuffled[k]) - 1 + (shuffled[k] < 0 ? length : 0));
}

static void tabulate_traces(const bases_projector *projector) {
    bases_small_form *small = projector->small;
    const size_t length = bases_matrix_length(projector), row = bases_row_length(projector);
    double numbers[BASES_SMALL_LENGTH] = {0}, partner[BASES_SMALL_LENGTH],
           flipped[BASES_SMALL_LENGTH];
    for (size_t k = 0; k < length; k++)
        numbers[k] = (double)k + 1;
    if (!(small->has_traces = bases_prepare_traces(projector, partner, flipped, numbers)))
        return;
    read_shuffle(small->partner, length, partner);
    for (unsigned axis = 0; axis < projector->algebra->n; axis++) {
        const bases_word word = projector->sides[1][axis];
        double left[BASES_SMALL_LENGTH], right[BASES_SMALL_LENGTH] = {0};
        for (size_t r = 0; r < projector->size; r++) {
            bases_word_times_matrix(projector, left + r * row, word, partner, r);
            bases_add_word(projector, right + r * row, 1, flipped + r * row, word);
        }
        read_shuffle(small->left[axis], length, left);
        read_shuffle(small->right[axis], length, right);
    }
}

static clifford_status tabulate(bases_projector *projector) {
    const clifford_algebra *algebra = projector->algebra;
    if (algebra->n > BASES_SMALL_AXES || bases_matrix_length(projector) > BASES_SMALL_LENGTH)
        return CLIFFORD_OK;
    const size_t blades = (size_t)1 << (algebra->n - 1), length = bases_matrix_length(projector);
    double *spins = calloc(blades * length, sizeof *spins);
    if (!spins)
        return CLIFFORD_NO_MEMORY;
    write_blades(projector, spins, blades);
    size_t count = 0;
    for (size_t k = 0; k < blades * length; k++)
        count += spins[k] != 0;
    /* The terms of both maps lie after the form, in the same block. */
    bases_small_form *small = projector->small =
        calloc(1, sizeof *small + 2 * count * sizeof(struct bases_map_term));
    if (small) {
        struct bases_map_term *terms = (struct bases_map_term *)(small + 1);
        small->to_spin = (bases_linear_map){blades, length, {0}, terms};
        small->to_rotor = (bases_linear_map){length, blades, {0}, terms + count};
        tabulate_maps(projector, spins);
        if (length == 8)
            memcpy(small->eights, spins, blades * length * sizeof *spins);
        if (algebra->p && algebra->q)
            tabulate_traces(projector);
    }
    free(spins);
    return small ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
}

clifford_status bases_tabulate_small_forms(bases_basis *basis) {
    const clifford_status status = tabulate(&basis->forms[BASES_FULL]);
    return status ? status : tabulate(&basis->forms[BASES_COMPACT]);
}
