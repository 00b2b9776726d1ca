/* Lifts matrices to a small form as lift.c does, by multiplying their factors as spin matrices.
 * That keeps the small entries of a large boost. It needs a basis of words. */
#include "bases/small_form_lanes.h"
#include "spin/lift/tuned/lockstep.h"

/* Multiplies spin matrices on the right by scalar + term times a word, as product.c does. A large
 * boost is taken apart into what grows and what shrinks, since their difference would cancel. */
static void multiply_factor(const bases_projector *projector, lanes *spin, bases_word word,
                            lanes scalar, lanes term) {
    const size_t field = projector->field, row = bases_row_length(projector);
    const size_t shift = word.x * field + word.unit, length = bases_matrix_length(projector);
    const lanes one = lanes_all(1), grow = (scalar + lanes_abs(term)) / 2, shrink = 0.25 / grow;
    const unsigned large = lanes_greater_bits(lanes_abs(term), one);
    const lanes weight = lanes_select(large, lanes_times_sign(one, term), term);
    for (size_t k = 0; k < row; k++) {
        if (k > (k ^ shift))
            continue;
        const size_t places[] = {k, k ^ shift};
        lanes weights[2];
        for (size_t side = 0; side < 2; side++) {
            const size_t from = places[1 - side];
            const bool negative = bases_word_negates_row(word, from >> field / 2) !=
                                  bases_units_negate((unsigned)(from & (field - 1)), word.unit);
            weights[side] = negative ? -weight : weight;
        }
        for (lanes *at = spin; at < spin + length; at += row) {
            const lanes own[] = {at[places[0]], at[places[1]]};
            UNROLL
            for (size_t side = 0; side < 2; side++) {
                const lanes moved = weights[side] * own[1 - side];
                lanes sum = lanes_fma(scalar, own[side], moved);
                if (large)
                    sum = lanes_select(
                        large, grow * (own[side] + moved) + shrink * (own[side] - moved), sum);
                at[places[side]] = sum;
            }
        }
    }
}

/* Writes the product of the factors, with the sign of the lift's rotor. */
static void multiply_factors(const bases_projector *projector, lanes *spin, const lockstep *lift) {
    const bases_linear_map *map = &projector->small->to_rotor;
    memset(spin, 0, map->inputs * sizeof *spin);
    for (size_t k = 0; k < projector->size; k++)
        spin[k * (projector->size + 1) * projector->field] = lanes_all(1);
    for (size_t k = 0; k < lift->count; k++)
        multiply_factor(projector, spin, bases_blade_word(projector, lift->planes[k]),
                        lift->scalars[k], lift->terms[k]);
    lanes rotor[BASES_SMALL_BLADES], overlap = lanes_all(0);
    apply_map(map, rotor, spin);
    for (size_t k = 0; k < map->outputs; k++)
        overlap = lanes_fma(rotor[k], lift->rotor[k], overlap);
    /* Adding zero changes -0 to 0. */
    for (size_t k = 0; k < map->inputs; k++)
        spin[k] = lanes_times_sign(spin[k], overlap) + 0.0;
}

uint64_t CLIFFORD_KERNEL(bases_lift_by_factors)(const clifford_block *block, size_t first,
                                                unsigned set, lanes *spin) {
    const bases_projector *projector = bases_projector_of(block->setting);
    const clifford_algebra *algebra = projector->algebra;
    lockstep lift;
    lanes room[2 * BASES_SMALL_BLADES], product[BASES_SMALL_LENGTH];
    lockstep_begin(&lift, algebra->n, algebra->negative, block->setting->tolerance, room);
    const uint64_t doubtful = CLIFFORD_KERNEL(spin_lift_items_in_lockstep)(
        &lift, block, first, items_from(first, block->count), set);
    multiply_factors(projector, product, &lift);
    for (size_t k = 0; k < bases_matrix_length(projector); k++)
        spin[k] = lanes_select(set, product[k], spin[k]);
    return doubtful;
}
