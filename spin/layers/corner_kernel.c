/* One sweep over the corner of a matrix (see corner.h), on vector instructions. */
#include "clifford/simd/transpose.h"
#include "spin/layers/corner.h"

/* The larger of two entries is compared with this. Above it their squares do not underflow. At or
 * below it, both are first divided by it, which is exact. */
static const double TINY_ENTRY = 0x1p-500;

/* The rotation that takes (other, pivot) to (0, +-length). */
static spin_pair_rotation fit_rotation(double other, double pivot, bool make_positive) {
    if (other == 0)
        return (spin_pair_rotation){make_positive && pivot < 0 ? -1 : 1, 0};
    while (fabs(other) <= TINY_ENTRY && fabs(pivot) <= TINY_ENTRY) {
        other /= TINY_ENTRY;
        pivot /= TINY_ENTRY;
    }
    const double length = copysign(sqrt(other * other + pivot * pivot), make_positive ? 1 : pivot);
    return (spin_pair_rotation){pivot / length, other / length};
}

/* The row in which sweep d makes the zero of column k. */
static double *row_of_zero(const spin_corner *corner, size_t d, size_t k) {
    return corner->last_row - (d - 1 - k) * corner->stride;
}

static void rotate_rows(const spin_corner *corner, size_t d, bool is_last,
                        spin_pair_rotation *rotations) {
    const size_t width = corner->width;
    for (size_t k = 0; k < d; k++) {
        double *lower = row_of_zero(corner, d, k), *upper = lower - corner->stride;
        rotations[k] = fit_rotation(-lower[k], upper[k], is_last);
        const lanes cosine = lanes_all(rotations[k].cosine), sine = lanes_all(rotations[k].sine);
        for (size_t j = k / LANES * LANES; j < width; j += LANES) {
            const lanes a = lanes_load(upper + j), b = lanes_load(lower + j);
            lanes_store(upper + j, lanes_fnma(sine, b, cosine * a));
            lanes_store(lower + j, lanes_fma(sine, a, cosine * b));
        }
    }
}

/* Takes LANES rows, from the one at top, through the rotations of columns. Each rotation needs the
 * column that the one before has written, so the lanes hold different rows, and tiles are
 * transposed on the way in and out. Rotation k finishes column k + 1 and carries column k on.
 *
 * The top row's zero belongs in column zero, which is negative if the row lies above the sweep's
 * diagonal. The rotations of these rows' own zeros are found when their columns are reached. Those
 * further left are still the identity, which lets the last tile run over. */
static void rotate_columns_of(double *top, size_t stride, ptrdiff_t d, ptrdiff_t zero, bool is_last,
                              spin_pair_rotation *rotations) {
    const ptrdiff_t width = LANES, lowest = zero > 0 ? zero : 0;
#define ENTRY_OF_ROW(lane, column) top[(lane)*stride + (size_t)(column)]
    lanes carried = {LANES_EACH(ENTRY_OF_ROW, d)};
    for (ptrdiff_t left = d - width; left + width >= lowest; left -= width) {
        lanes tile[LANES];
        UNROLL
        for (size_t r = 0; r < LANES; r++)
            tile[r] = lanes_load(top + r * stride + left);
        transpose_tile(tile);
        UNROLL
        for (ptrdiff_t j = width - 1; j >= 0; j--) {
            const ptrdiff_t k = left + j;
            const lanes column = tile[j];
            if (__builtin_expect(k < zero + width && k >= lowest, false)) {
                double others[LANES], pivots[LANES];
                lanes_store(others, column);
                lanes_store(pivots, carried);
                rotations[k] = fit_rotation(others[k - zero], pivots[k - zero], is_last);
            }
            const lanes cosine = lanes_all(rotations[k].cosine),
                        sine = lanes_all(rotations[k].sine);
            tile[j] = lanes_fma(cosine, carried, sine * column);
            carried = lanes_fnma(sine, carried, cosine * column);
        }
        transpose_tile(tile);
        UNROLL
        for (size_t r = 0; r < LANES; r++)
            lanes_store(top + r * stride + left + 1, tile[r]);
    }
}

static void rotate_columns(const spin_corner *corner, size_t d, bool is_last,
                           spin_pair_rotation *rotations) {
    for (spin_pair_rotation *r = rotations - SPIN_CORNER_MARGIN; r < rotations + d; r++)
        *r = (spin_pair_rotation){1, 0};
    for (size_t rows = LANES; rows <= corner->width; rows += LANES)
        rotate_columns_of(corner->last_row - (rows - 1) * corner->stride, corner->stride,
                          (ptrdiff_t)d, (ptrdiff_t)d - (ptrdiff_t)rows, is_last, rotations);
}

void CLIFFORD_KERNEL(spin_sweep_corner)(const spin_corner *corner, size_t d, bool is_last,
                                        spin_pair_rotation *rotations) {
    (d % 2 ? rotate_columns : rotate_rows)(corner, d, is_last, rotations);
}
