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

/* Lists the outputs that are not always zero, in the order of their first inputs. In a basis of
 * words, those with the same first input have all their inputs in common. Returns the number of
 * weights that are not zero. */
static size_t list_sums(bases_linear_map *map, const double *matrix) {
    bool is_listed[BASES_SMALL_LENGTH] = {false};
    size_t weights = 0;
    for (size_t input = 0; input < map->inputs; input++)
        for (size_t k = 0; k < map->outputs; k++) {
            if (*matrix++ == 0)
                continue;
            if (!is_listed[k])
                map->places[map->sums++] = (uint16_t)k;
            is_listed[k] = true;
            weights++;
        }
    for (size_t k = map->sums; k % BASES_SUMS; k++)
        map->places[k] = map->places[k - 1];
    return weights;
}

/* Makes a map from its matrix, which has a row of weights for each input. */
static clifford_status make_map(bases_linear_map *map, size_t inputs, size_t outputs,
                                const double *matrix) {
    *map = (bases_linear_map){.inputs = inputs, .outputs = outputs};
    for (size_t k = 0; inputs <= BASES_SHORT_LENGTH && outputs <= BASES_SHORT_LENGTH && k < inputs;
         k++)
        memcpy(map->weights[k], matrix + k * outputs, outputs * sizeof *matrix);
    const size_t most_terms = list_sums(map, matrix);
    struct bases_map_term *next = map->terms = malloc((most_terms + 1) * sizeof *next);
    if (!next)
        return CLIFFORD_NO_MEMORY;
    for (size_t first = 0; first < map->sums; first += BASES_SUMS)
        for (size_t input = 0; input < inputs; input++) {
            bool is_used = false;
            next->input = input;
            for (size_t k = 0; k < BASES_SUMS; k++) {
                next->weights[k] = matrix[input * outputs + map->places[first + k]];
                is_used |= next->weights[k] != 0;
            }
            map->term_counts[first / BASES_SUMS] += is_used;
            next += is_used;
        }
    return CLIFFORD_OK;
}

/* Writes the matrix of the map to rotors. The coefficient of a blade e in Y is Re tr(Y e^-1) /
 * size, and e^-1 is e over its square. */
static void write_traces(const bases_projector *projector, double *matrix, const double *spins,
                         size_t blades) {
    const size_t field = projector->field, size = projector->size;
    for (size_t index = 0; index < blades; index++) {
        const clifford_blade blade = clifford_even_blade(index);
        const double scale = clifford_blade_sign(projector->algebra, blade, blade) / (double)size;
        for (size_t i = 0; i < size; i++)
            for (size_t j = 0; j < size; j++)
                for (size_t unit = 0; unit < field; unit++, spins++)
                    matrix[((j * size + i) * field + unit) * blades + index] =
                        (unit ? -scale : scale) * *spins;
    }
}

/* Reads a shuffle from what it has made of the doubles 1, 2, 3, .... */
static void read_shuffle(bases_shuffle out, size_t length, const double *shuffled) {
    for (size_t k = 0; k < length; k++)
        out[k] = (uint16_t)((size_t)fabs(shuffled[k]) - 1 + (shuffled[k] < 0 ? length : 0));
}

static void tabulate_shuffles(const bases_projector *projector) {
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
    bases_small_form *small = projector->small = calloc(1, sizeof *small);
    CLIFFORD_SCRATCH double *spins =
        small ? clifford_zeros(2 * blades * length, sizeof *spins) : NULL;
    if (!spins)
        return CLIFFORD_NO_MEMORY;
    double *traces = spins + blades * length;
    write_blades(projector, spins, blades);
    write_traces(projector, traces, spins, blades);
    if (algebra->p && algebra->q)
        tabulate_shuffles(projector);
    CLIFFORD_TRY(make_map(&small->to_spin, blades, length, spins));
    return make_map(&small->to_rotor, length, blades, traces);
}

void bases_small_form_free(bases_small_form *small) {
    if (!small)
        return;
    free(small->to_spin.terms);
    free(small->to_rotor.terms);
    free(small);
}

clifford_status bases_tabulate_small_forms(bases_basis *basis) {
    CLIFFORD_TRY(tabulate(&basis->forms[BASES_FULL]));
    return tabulate(&basis->forms[BASES_COMPACT]);
}
