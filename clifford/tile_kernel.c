/* The geometric product of dense arrays, term by term on the vector unit.
 *
 * It works on tiles: sets of eight blades that differ only in the first three axes. Write a blade
 * as e_l e_H, where l holds its axes among those three and H the others. Then ab is the sum over l
 * of e_l (sum over H of a[H,l] e_H b). The inner sum moves whole tiles and needs no shuffle of
 * lanes. Each e_l then costs one shuffle for each tile of the result. */
#include "clifford/dense.h"
#include "clifford/simd/lanes.h"

enum { TILE = CLIFFORD_TILE, PARTS = TILE / LANES, TABLED = CLIFFORD_TABLED_TILES };

/* Adds e_l times one register of a tile to the tile's product. */
KERNEL_INLINE void add_shuffled(const clifford_algebra *algebra, lanes tile[PARTS], unsigned l,
                                size_t part, lanes sum) {
    const size_t to = part ^ l / LANES;
    tile[to] = lanes_fma(lanes_flip(sum, l % LANES), lanes_load(algebra->tile_sign[l] + to * LANES),
                         tile[to]);
}

/* Watches for values that are not finite. The probe stays zero as long as every value is finite,
 * and becomes NaN otherwise. */
KERNEL_INLINE lanes probe_with(lanes probe, lanes value) {
    return lanes_fma(value, lanes_all(0), probe);
}

KERNEL_INLINE bool is_finite(lanes probe) {
    return lanes_greater_bits(lanes_all(1), probe) == (1U << LANES) - 1;
}

/* The product in three to five axes. Every e_H b is computed first, so that each coefficient of a
 * is read only once. */
KERNEL_INLINE bool unrolled_product(const clifford_algebra *algebra, double *out, const double *a,
                                    const double *b, size_t tiles) {
    const size_t registers = tiles * PARTS;
    lanes moved[TABLED][TABLED * PARTS], result[TABLED * PARTS], probe = {0};
    UNROLL
    for (size_t k = 0; k < registers; k++) {
        result[k] = lanes_all(0);
        moved[0][k] = lanes_load(b + k * LANES);
        UNROLL
        for (size_t high = 1; high < tiles; high++)
            moved[high][k] = lanes_load(b + (k * LANES ^ high * TILE)) *
                             lanes_load(algebra->start_sign[high] + k * LANES);
    }
    UNROLL
    for (unsigned l = 0; l < TILE; l++) {
        UNROLL
        for (size_t k = 0; k < registers; k++) {
            lanes sum = lanes_all(a[l]) * moved[0][k];
            UNROLL
            for (size_t high = 1; high < tiles; high++)
                sum = lanes_fma(lanes_all(a[high * TILE + l]), moved[high][k], sum);
            add_shuffled(algebra, result + k / PARTS * PARTS, l, k % PARTS, sum);
        }
    }
    UNROLL
    for (size_t k = 0; k < registers; k++)
        probe = probe_with(probe, result[k]);
    if (!is_finite(probe))
        return false;
    UNROLL
    for (size_t k = 0; k < registers; k++)
        lanes_store(out + k * LANES, result[k]);
    return true;
}

/* The signs that multiplying by e_H gives the blades of a tile. Row 0 is for an even H, and row 1
 * for an odd H. Rows 2 and 3 are their negatives. */
static const double TILE_SIGNS[4][TILE] = {{1, 1, 1, 1, 1, 1, 1, 1},
                                           {1, -1, -1, 1, -1, 1, 1, -1},
                                           {-1, -1, -1, -1, -1, -1, -1, -1},
                                           {-1, 1, 1, -1, 1, -1, -1, 1}};

/* Adds up the tile of the product whose first blade is given. It is a sum over H of terms e_H
 * e_(H^blade). The sign of each is the sign of reversing e_H, changed once for each axis of H in
 * the mask `negating`. If the blade lacks a null axis, neither factor can have it, so H runs only
 * over the subsets of `allowed`. */
KERNEL_INLINE void sum_tile(const clifford_algebra *algebra, lanes tile[PARTS], const double *a,
                            const double *b, size_t blade) {
    const size_t below = clifford_swap_mask(blade) ^ blade ^ -(size_t)clifford_blade_is_odd(blade);
    const size_t negating = below ^ (algebra->negative & ~blade);
    const size_t allowed = (blade | ~algebra->null) & algebra->all & -(size_t)TILE;
    UNROLL
    for (size_t part = 0; part < PARTS; part++) {
        lanes sums[TILE] = {0};
        size_t left = 0;
        do {
            const unsigned row =
                clifford_blade_grade(left) + 2U * clifford_blade_is_odd(left & negating);
            const lanes moved = lanes_load(b + (left ^ blade) + part * LANES) *
                                lanes_load(TILE_SIGNS[row % 4] + part * LANES);
            UNROLL
            for (size_t l = 0; l < TILE; l++)
                sums[l] = lanes_fma(lanes_all(a[left + l]), moved, sums[l]);
        } while ((left = (left - allowed) & allowed));
        UNROLL
        for (unsigned l = 0; l < TILE; l++)
            add_shuffled(algebra, tile, l, part, sums[l]);
    }
}

static bool looped_product(const clifford_algebra *algebra, double *out, const double *a,
                           const double *b) {
    const size_t length = (size_t)1 << algebra->n;
    double stacked[1U << CLIFFORD_STACK_AXES];
    double *result = algebra->n <= CLIFFORD_STACK_AXES ? stacked : out;
    lanes probe = {0};
    for (size_t blade = 0; blade < length; blade += TILE) {
        lanes tile[PARTS] = {0};
        sum_tile(algebra, tile, a, b, blade);
        UNROLL
        for (size_t part = 0; part < PARTS; part++) {
            lanes_store(result + blade + part * LANES, tile[part]);
            probe = probe_with(probe, tile[part]);
        }
    }
    if (is_finite(probe) && result != out)
        memcpy(out, result, length * sizeof *out);
    return is_finite(probe);
}

bool CLIFFORD_KERNEL(clifford_tile_product)(const clifford_algebra *algebra, double *out,
                                            const double *a, const double *b) {
    if (algebra->n <= 3)
        return unrolled_product(algebra, out, a, b, 1);
    if (algebra->n == 4)
        return unrolled_product(algebra, out, a, b, 2);
    if (algebra->n == 5)
        return unrolled_product(algebra, out, a, b, 4);
    return looped_product(algebra, out, a, b);
}
