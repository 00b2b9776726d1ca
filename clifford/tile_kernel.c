/* The dense product term by term, in tiles of the eight blades that differ in the first three axes.
 *
 * A blade is e_l e_H, with l in those axes and H in the others. So ab is the sum over l of
 * e_l (sum over H of a[H,l] e_H b). The inner sum moves whole tiles and needs no shuffle; each e_l
 * then costs one shuffle for each tile of the result. */
#include "clifford/dense.h"
#include "clifford/lanes.h"

enum { TILE = CLIFFORD_TILE, PARTS = TILE / LANES, UNROLLED_TILES = 4 };

/* What e_H does to the signs within a tile: row 1 if H is odd, and two rows on if it negates. */
static const double TILE_SIGNS[4][TILE] = {{1, 1, 1, 1, 1, 1, 1, 1},
                                           {1, -1, -1, 1, -1, 1, 1, -1},
                                           {-1, -1, -1, -1, -1, -1, -1, -1},
                                           {-1, 1, 1, -1, 1, -1, -1, 1}};

/* Adds a[l] times one register of e_H b to sums[l], for each l. */
KERNEL_INLINE void add_moved(lanes sums[TILE], const double *a, lanes moved) {
    UNROLL
    for (size_t l = 0; l < TILE; l++)
        sums[l] = lanes_fma(lanes_all(a[l]), moved, sums[l]);
}

KERNEL_INLINE void sum_unrolled(const clifford_algebra *algebra, lanes sums[TILE], const double *a,
                                const double *b, size_t blade, size_t lane, size_t length) {
    UNROLL
    for (size_t left = 0; left < length; left += TILE) {
        const double sign = clifford_blade_sign(algebra, left, left ^ blade);
        add_moved(sums, a + left,
                  lanes_load(b + (left ^ blade) + lane) *
                      lanes_load(TILE_SIGNS[clifford_blade_is_odd(left)] + lane) * sign);
    }
}

/* The sign of e_H e_(H^blade) is that of reversing e_H, times a parity that is linear in H. A null
 * axis that the result lacks is in neither factor. */
KERNEL_INLINE void sum_looped(const clifford_algebra *algebra, lanes sums[TILE], const double *a,
                              const double *b, size_t blade, size_t lane, size_t length) {
    const size_t below = clifford_swap_mask(blade) ^ blade ^ -(size_t)clifford_blade_is_odd(blade);
    const size_t negating = below ^ (algebra->negative & ~blade);
    const size_t allowed = (blade | ~algebra->null) & (length - TILE);
    size_t left = 0;
    do {
        const unsigned row =
            clifford_blade_grade(left) + 2U * clifford_blade_is_odd(left & negating);
        add_moved(sums, a + left,
                  lanes_load(b + (left ^ blade) + lane) * lanes_load(TILE_SIGNS[row % 4] + lane));
    } while ((left = (left - allowed) & allowed));
}

/* Writes the tile that starts at a blade. Returns zeros if it is finite, and else a NaN. */
KERNEL_INLINE lanes write_tile(const clifford_algebra *algebra, double *out, const double *a,
                               const double *b, size_t blade, size_t length, bool unrolled) {
    lanes tile[PARTS] = {0}, probe = {0};
    UNROLL
    for (size_t part = 0; part < PARTS; part++) {
        lanes sums[TILE] = {0};
        if (unrolled)
            sum_unrolled(algebra, sums, a, b, blade, part * LANES, length);
        else
            sum_looped(algebra, sums, a, b, blade, part * LANES, length);
        UNROLL
        for (unsigned l = 0; l < TILE; l++) {
            const size_t to = part ^ l / LANES;
            tile[to] = lanes_fma(lanes_flip(sums[l], l % LANES),
                                 lanes_load(algebra->tile_sign[l] + to * LANES), tile[to]);
        }
    }
    UNROLL
    for (size_t part = 0; part < PARTS; part++) {
        lanes_store(out + blade + part * LANES, tile[part]);
        probe += tile[part] * 0;
    }
    return probe;
}

KERNEL_INLINE bool is_finite(lanes probe) {
    return lanes_greater_bits(lanes_all(1), probe) == (1U << LANES) - 1;
}

KERNEL_INLINE bool unrolled_product(const clifford_algebra *algebra, double *out, const double *a,
                                    const double *b, size_t length) {
    double result[UNROLLED_TILES * TILE];
    lanes probe = {0};
    UNROLL
    for (size_t blade = 0; blade < length; blade += TILE)
        probe += write_tile(algebra, result, a, b, blade, length, true);
    if (!is_finite(probe))
        return false;
    UNROLL
    for (size_t k = 0; k < length; k += LANES)
        lanes_store(out + k, lanes_load(result + k));
    return true;
}

static bool looped_product(const clifford_algebra *algebra, double *out, const double *a,
                           const double *b) {
    const size_t length = (size_t)1 << algebra->n;
    double stacked[1U << CLIFFORD_STACK_AXES];
    double *result = algebra->n <= CLIFFORD_STACK_AXES ? stacked : out;
    lanes probe = {0};
    for (size_t blade = 0; blade < length; blade += TILE)
        probe += write_tile(algebra, result, a, b, blade, length, false);
    if (is_finite(probe) && result != out)
        memcpy(out, result, length * sizeof *out);
    return is_finite(probe);
}

bool CLIFFORD_KERNEL(clifford_tile_product)(const clifford_algebra *algebra, double *out,
                                            const double *a, const double *b) {
    if (algebra->n <= 3)
        return unrolled_product(algebra, out, a, b, 8);
    if (algebra->n == 4)
        return unrolled_product(algebra, out, a, b, 16);
    if (algebra->n == 5)
        return unrolled_product(algebra, out, a, b, 32);
    return looped_product(algebra, out, a, b);
}
