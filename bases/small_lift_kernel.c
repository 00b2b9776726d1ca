/* The spin matrices of a small form, from dense rotors or from the matrices that they cover. */
#include "bases/small_form_lanes.h"
#include "clifford/simd/prefetch.h"

/* The rotors that are lifted at once take this many doubles. They stay in the first-level cache,
 * and with fewer the cost of each call would show. */
enum { ROTOR_DOUBLES = 3072 };

/* The memory for a result is fetched so many items before its turn. */
enum { ITEMS_AHEAD = 24 };

/* A rotor with a coefficient past this holds a large boost, of a rapidity over 4. Up to it, going
 * through the rotor moves no entry of the spin matrix by more than a few eps. */
static const double LARGE_COEFFICIENT = 4;

/* Beside a large boost, an entry is small if the largest is more than this many times its size. As
 * a sum of a rotor's coefficients it would lose over six bits. */
static const double SMALL_ENTRY_RATIO = 64;

/* With coefficients below this, no sum in a spin matrix can overflow. */
static const double LONGEST_COEFFICIENT = 0x1p500;

/* The largest magnitude in each lane, or NaN if one of the values is not finite. */
KERNEL_INLINE lanes largest_of(size_t count, const lanes *values) {
    lanes largest = lanes_all(0), sum = largest;
    for (size_t k = 0; k < count; k++) {
        largest = lanes_max_abs(values[k], largest);
        sum += values[k];
    }
    return largest + 0 * sum;
}

/* The lanes whose spin matrix has a small entry, not counting those that are zero for any rotor. */
static unsigned small_entry_lanes(const bases_projector *projector, const lanes *spin) {
    const bases_linear_map *map = &projector->small->to_spin;
    lanes least = lanes_all(INFINITY), largest = lanes_all(0);
    for (size_t sum = 0; sum < map->sums; sum++) {
        const lanes *entry = spin + (map->places[sum] & -projector->field);
        lanes size = lanes_all(0);
        for (size_t unit = 0; unit < projector->field; unit++)
            size = lanes_max_abs(entry[unit], size);
        largest = lanes_max(size, largest);
        least = lanes_if_greater(least, size, size, least);
    }
    return lanes_greater_bits(largest, SMALL_ENTRY_RATIO * least);
}

/* Writes the spin matrices of a vector of rotors, as the block's results from first on, and returns
 * the doubts about them. If the rotors are the lifts of the block's matrices, a small entry is
 * found again from those. */
static uint64_t map_rotors(const clifford_block *block, size_t first, const double *rotors,
                           bool are_lifts) {
    const bases_projector *projector = bases_projector_of(block->setting);
    const bases_linear_map *map = &projector->small->to_spin;
    const size_t count = items_from(first, block->count);
    lanes rotor[BASES_SMALL_BLADES], spin[BASES_SMALL_LENGTH];
    load_items(rotor, rotors, map->inputs, count);
    apply_map(map, spin, rotor);
    const lanes largest = largest_of(map->inputs, rotor);
    const unsigned sound = lanes_greater_bits(lanes_all(LONGEST_COEFFICIENT), largest);
    uint64_t doubtful = clifford_doubt(first, ~sound & first_lanes(count));
    unsigned set = lanes_greater_bits(largest, lanes_all(LARGE_COEFFICIENT)) & first_lanes(count);
    if (are_lifts && set && (set &= small_entry_lanes(projector, spin)))
        doubtful |= projector->vectors
                        ? clifford_doubt(first, set)
                        : CLIFFORD_KERNEL(bases_lift_by_factors)(block, first, set, spin);
    store_items(block->out[0] + first * map->outputs, map->outputs, spin, map->outputs, count);
    return doubtful;
}

uint64_t CLIFFORD_KERNEL(bases_rotors_to_spins)(const clifford_block *block) {
    const size_t blades = spin_rotor_length(block->setting->algebra);
    uint64_t doubtful = 0;
    for (size_t k = 0; k < block->count; k += LANES)
        doubtful |= map_rotors(block, k, block->in[0] + k * blades, false);
    return doubtful;
}

/* In a short form the lanes can run along one result, so nothing is transposed. */
KERNEL_INLINE void map_along(const bases_small_form *small, size_t blades, size_t length,
                             size_t count, const double *restrict rotors, double *restrict spins) {
    lanes images[BASES_SHORT_BLADES][BASES_SHORT_LENGTH / LANES];
    UNROLL
    for (size_t k = 0; k < blades; k++) {
        UNROLL
        for (size_t done = 0; done < length; done += LANES)
            images[k][done / LANES] = lanes_load(small->to_spin.weights[k] + done);
    }
#pragma GCC unroll 4
    for (; count > 0; count--, rotors += blades, spins += length) {
        fetch_ahead(spins, length, ITEMS_AHEAD);
        UNROLL
        for (size_t done = 0; done < length; done += LANES) {
            lanes sum = lanes_all(0);
            UNROLL
            for (size_t k = 0; k < blades; k++)
                sum = lanes_fma(images[k][done / LANES], lanes_all(rotors[k]), sum);
            memcpy(spins + done, &sum, (length < LANES ? length : LANES) * sizeof *spins);
        }
    }
}

/* Whether any coefficient is large. Several maxima side by side do not wait for each other. */
static bool any_large(size_t count, const double *values) {
    enum { CHAINS = 4, ROUND = CHAINS * LANES };
    lanes peak[CHAINS] = {{0}};
    for (; count >= ROUND; count -= ROUND, values += ROUND) {
        UNROLL
        for (size_t k = 0; k < CHAINS; k++)
            peak[k] = lanes_max_abs(lanes_load(values + k * LANES), peak[k]);
    }
    lanes largest = lanes_max(lanes_max(peak[0], peak[1]), lanes_max(peak[2], peak[3]));
    for (size_t k = 0; k < count; k++)
        largest = lanes_max_abs(lanes_all(values[k]), largest);
    return lanes_greater_bits(largest, lanes_all(LARGE_COEFFICIENT));
}

static uint64_t lift_part(const clifford_block *block, size_t first, size_t count) {
    const bases_projector *projector = bases_projector_of(block->setting);
    const clifford_algebra *algebra = projector->algebra;
    const size_t blades = spin_rotor_length(algebra), length = bases_matrix_length(projector);
    const spin_options options =
        rotor_options(block, block->defects ? block->defects + first : NULL);
    _Alignas(CLIFFORD_CACHE_LINE) double rotors[ROTOR_DOUBLES];
    double *spins = block->out[0] + first * length;
    const bool refused = spin_lift_batch(
        algebra, count, block->in[0] + first * spin_matrix_length(algebra), rotors, NULL, &options);
    if (length <= BASES_SHORT_LENGTH && !refused &&
        !(algebra->p && algebra->q && any_large(count * blades, rotors))) {
#define MAP_IF_SIZES_ARE(BLADES, LENGTH)                                                           \
    if (blades == (BLADES) && length == (LENGTH)) {                                                \
        map_along(projector->small, BLADES, LENGTH, count, rotors, spins);                         \
        return 0;                                                                                  \
    }
        MAP_IF_SIZES_ARE(4, 8)
        MAP_IF_SIZES_ARE(8, 8)
        MAP_IF_SIZES_ARE(8, 16)
        MAP_IF_SIZES_ARE(2, 2)
        MAP_IF_SIZES_ARE(2, 4)
        MAP_IF_SIZES_ARE(4, 4)
    }
    uint64_t doubtful = 0;
    for (size_t k = 0; k < count; k += LANES)
        doubtful |= map_rotors(block, first + k, rotors + k * blades, true);
    return doubtful;
}

uint64_t CLIFFORD_KERNEL(bases_lift_by_rotors)(const clifford_block *block) {
    const size_t most = ROTOR_DOUBLES >> (block->setting->algebra->n - 1);
    uint64_t doubtful = 0;
    for (size_t k = 0; k < block->count; k += most)
        doubtful |= lift_part(block, k, block->count - k < most ? block->count - k : most);
    return doubtful;
}
