/* Updates a fit's triangle (see pairs.h) with a block of new pairs. This is a step of a QR
 * factorisation, with one Householder reflection for each column. */
#include "clifford/simd/lanes.h"
#include "spin/fit/pairs.h"

/* A dot product keeps this many independent sums, so that no addition waits for the one before
 * it. */
enum { SUMS = 4, STRIDE = SUMS * LANES };
_Static_assert(SPIN_FIT_BLOCK % STRIDE == 0, "a block must fill its registers");

/* A column whose largest entry is within this factor of 1 is left unscaled: its squares, weighted
 * and summed, stay far inside the range of a double. */
static const double SAFE_RANGE = 0x1p100;

/* A column whose sum of squares is below this may have lost digits to underflow, and a reflection
 * made from it would not be orthogonal. It is far below its own rounding, and is taken for zero. */
static const double LEAST_SQUARE = 0x1p-960;

static double dot(const double *x, const double *y) {
    lanes sums[SUMS] = {0};
    for (size_t k = 0; k < SPIN_FIT_BLOCK; k += STRIDE) {
        UNROLL
        for (size_t s = 0; s < SUMS; s++)
            sums[s] =
                lanes_fma(lanes_load(x + k + s * LANES), lanes_load(y + k + s * LANES), sums[s]);
    }
    return lanes_sum((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

static void subtract_multiple(double *y, double factor, const double *x) {
    for (size_t k = 0; k < SPIN_FIT_BLOCK; k += LANES)
        lanes_store(y + k, lanes_fnma(lanes_all(factor), lanes_load(x + k), lanes_load(y + k)));
}

/* The power of two that brings a column and one more number into the safe range. The two constants
 * at the end keep that power itself a normal double, for the largest and the smallest entries. */
static double safe_factor(const double *x, double other) {
    lanes most = lanes_all(fabs(other));
    for (size_t k = 0; k < SPIN_FIT_BLOCK; k += 2 * (size_t)LANES)
        most =
            lanes_max(most, lanes_max_abs(lanes_load(x + k), lanes_abs(lanes_load(x + k + LANES))));
    double largest = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        largest = most[lane] > largest ? most[lane] : largest;
    if (largest == 0 || (largest < SAFE_RANGE && largest * SAFE_RANGE > 1))
        return 1;
    return ldexp(1, -ilogb(largest * 0x1p-8 + 0x1p-1000));
}

/* Replaces each column x by sqrt(w) (x - origin), divided by a power of two that is kept as its
 * scale. */
static void weigh_columns(spin_fit *fit) {
    double *roots = spin_fit_column(fit, fit->width);
    for (size_t k = 0; k < SPIN_FIT_BLOCK; k += LANES)
        lanes_store(roots + k, lanes_sqrt(lanes_load(roots + k)));
    const double root_factor = safe_factor(roots, 0);
    for (size_t j = 0; j < fit->width; j++) {
        double *x = spin_fit_column(fit, j);
        const double origin = spin_fit_origin(fit)[j], factor = safe_factor(x, origin);
        for (size_t k = 0; k < SPIN_FIT_BLOCK; k += LANES)
            lanes_store(x + k, (lanes_load(x + k) * factor - origin * factor) *
                                   (lanes_load(roots + k) * root_factor));
        spin_fit_scales(fit)[j] = 1 / ((spin_wide)factor * root_factor);
    }
}

void CLIFFORD_KERNEL(spin_fit_fold)(spin_fit *fit) {
    weigh_columns(fit);
    const spin_wide *scales = spin_fit_scales(fit);
    for (size_t k = 0; k < fit->width; k++) {
        const double *x = spin_fit_column(fit, k);
        const double square = dot(x, x);
        if (square < LEAST_SQUARE)
            continue;
        spin_wide *row = fit->triangle + k * fit->width;
        const spin_wide old = row[k];
        row[k] = sqrtl(old * old + square * scales[k] * scales[k]);
        for (size_t j = k + 1; j < fit->width; j++) {
            double *y = spin_fit_column(fit, j);
            const spin_wide entry = (old * row[j] + dot(x, y) * scales[k] * scales[j]) / row[k];
            const spin_wide factor = (row[j] + entry) * scales[k] / ((old + row[k]) * scales[j]);
            subtract_multiple(y, (double)factor, x);
            row[j] = entry;
        }
    }
}
