/* The principal logarithm of any multivector, by inverse scaling and squaring.
 *
 * Square roots are taken until x is near 1, where the series of log(1 + z) converges quickly. Each
 * root halves the logarithm, so the sum is then doubled once for each. The roots do not exist if x
 * has an eigenvalue that is zero or negative, so the result is confirmed by its exponential. */
#include "clifford/log.h"

#include "clifford/norms.h"

#include <float.h>
#include <math.h>

/* The series is summed once x is this near 1. A smaller radius would need more roots, which cost
 * far more than terms of the series. */
static const double SERIES_RADIUS = 0.25;

/* Within that radius, the first term left out is under 4^-28 of the sum, and so below rounding. */
enum { SERIES_TERMS = 28 };

/* The most roots, and the most steps for one root. Each root halves the logarithm, and each early
 * step halves the error, so an x that needs more steps than a double has bits is given up. */
enum { MOST_STEPS = 64 };

/* Before the roots are taken, the terms with null axes are made this many bits smaller than the
 * largest other term. They then add next to nothing to the distance from 1. */
enum { NULL_MARGIN = 16 };

/* The power of two by which each null axis is divided. Scaling a null axis preserves every product,
 * so a translation of any length can be shortened for the computation, and restored exactly. */
typedef struct null_units {
    int exponents[CLIFFORD_MAX_BLADE_AXES];
} null_units;

/* Finds units in which the terms with null axes are margin bits below the largest other term. */
static null_units find_null_units(const clifford_algebra *algebra, const clifford_multivector *x,
                                  int margin) {
    null_units units = {{0}};
    const int limit = clifford_exponent(x, algebra->null) - 1 - margin;
    for (size_t k = 0; k < x->count; k++) {
        const clifford_blade set = x->terms[k].blade & algebra->null;
        const int excess = ilogb(x->terms[k].value) - limit, axes = (int)clifford_blade_grade(set);
        for (clifford_blade left = set; left; left &= left - 1) {
            int *exponent = units.exponents + clifford_low_axis(left);
            if (excess > *exponent * axes)
                *exponent = (excess + axes - 1) / axes;
        }
    }
    return units;
}

/* The number of bits by which those units shorten a term. */
static int bits_shortened(const null_units *units, clifford_blade blade) {
    int bits = 0;
    for (; blade; blade &= blade - 1)
        bits += units->exponents[clifford_low_axis(blade)];
    return bits;
}

/* Takes x into those units for a direction of -1, and back for +1. */
static clifford_status change_units(const clifford_algebra *algebra, clifford_multivector *x,
                                    const null_units *units, int direction) {
    for (size_t k = 0; k < x->count; k++)
        x->terms[k].value =
            ldexp(x->terms[k].value, direction * bits_shortened(units, x->terms[k].blade));
    return clifford_copy(algebra, x, x); /* checks the range of the terms */
}

static double distance_from_one(const clifford_multivector *x) {
    const double scalar = clifford_multivector_coefficient(x, 0);
    return clifford_sum_of_magnitudes(x) - fabs(scalar) + fabs(scalar - 1);
}

/* One step of the iteration of Denman and Beavers: x and y each become the mean of themselves and
 * the other's inverse. */
static clifford_status root_step(const clifford_algebra *algebra, clifford_multivector *x,
                                 clifford_multivector *y) {
    CLIFFORD_TEMPORARY clifford_multivector x_inverse = {0}, y_inverse = {0};
    CLIFFORD_TRY(clifford_inverse(algebra, &x_inverse, x));
    CLIFFORD_TRY(clifford_inverse(algebra, &y_inverse, y));
    CLIFFORD_TRY(clifford_add(algebra, x, x, &y_inverse));
    CLIFFORD_TRY(clifford_add(algebra, y, y, &x_inverse));
    CLIFFORD_TRY(clifford_scale(algebra, x, x, 0.5));
    return clifford_scale(algebra, y, y, 0.5);
}

/* Replaces x by its principal square root. From y = 1, the steps take x to the root and y to its
 * inverse. Once xy is 1 to half the digits, one more step gives all of them. */
static clifford_status take_root(const clifford_algebra *algebra, clifford_multivector *x) {
    CLIFFORD_TEMPORARY clifford_multivector y = {0}, product = {0};
    clifford_status status = clifford_set_scalar(&y, 1);
    bool close = false;
    for (int step = 1; !status && !close; step++) {
        if (step == MOST_STEPS)
            status = CLIFFORD_NO_CONVERGENCE;
        else if (!(status = root_step(algebra, x, &y)))
            status = clifford_product(algebra, &product, x, &y);
        close = distance_from_one(&product) < sqrt(DBL_EPSILON);
    }
    return status ? status : root_step(algebra, x, &y);
}

/* Adds log(1 + z) = z - z^2/2 + z^3/3 - ... to a sum that is zero, by Horner's rule. */
static clifford_status series(const clifford_algebra *algebra, clifford_multivector *sum,
                              const clifford_multivector *z) {
    clifford_status status = CLIFFORD_OK;
    for (int k = SERIES_TERMS; k > 0 && !status; k--)
        if (!(status = clifford_add_scalar(sum, (k % 2 ? 1.0 : -1.0) / k)))
            status = clifford_product(algebra, sum, sum, z);
    return status;
}

static clifford_status log_by_roots(const clifford_algebra *algebra, clifford_multivector *x) {
    /* An x that is already near 1 is not scaled, so that a tiny logarithm keeps its digits. */
    const double scale = distance_from_one(x) > SERIES_RADIUS ? clifford_sum_of_magnitudes(x) : 1;
    CLIFFORD_TRY(clifford_scale(algebra, x, x, 1 / scale));
    int roots = 0;
    for (; distance_from_one(x) > SERIES_RADIUS; roots++)
        CLIFFORD_TRY(roots < MOST_STEPS ? take_root(algebra, x) : CLIFFORD_NO_CONVERGENCE);
    CLIFFORD_TEMPORARY clifford_multivector sum = {0};
    CLIFFORD_TRY(clifford_add_scalar(x, -1));
    CLIFFORD_TRY(series(algebra, &sum, x));
    return clifford_scalar_plus_multiple(x, log(scale), ldexp(1, roots), &sum);
}

clifford_status clifford_unconfirmed_log(const clifford_algebra *algebra, clifford_multivector *x) {
    const null_units units = find_null_units(algebra, x, NULL_MARGIN);
    CLIFFORD_TRY(change_units(algebra, x, &units, -1));
    CLIFFORD_TRY(log_by_roots(algebra, x));
    return change_units(algebra, x, &units, 1);
}

/* The ratio of two sums of magnitudes, either of which may be too large for a double. Long
 * translations in b are shortened first, so that they cannot hide an error in the other terms. */
static double ratio_of_magnitudes(const clifford_algebra *algebra, const clifford_multivector *a,
                                  const clifford_multivector *b) {
    const null_units units = find_null_units(algebra, b, 0);
    long double above = 0, below = 0;
    for (size_t k = 0; k < a->count; k++)
        above += ldexpl(fabs(a->terms[k].value), -bits_shortened(&units, a->terms[k].blade));
    for (size_t k = 0; k < b->count; k++)
        below += ldexpl(fabs(b->terms[k].value), -bits_shortened(&units, b->terms[k].blade));
    return (double)(above / below);
}

clifford_status clifford_log_residual(const clifford_algebra *algebra, double *residual,
                                      clifford_exp_function *exponential,
                                      const clifford_multivector *logarithm,
                                      const clifford_multivector *x) {
    CLIFFORD_TEMPORARY clifford_multivector difference = {0};
    CLIFFORD_TRY(exponential(algebra, &difference, logarithm));
    CLIFFORD_TRY(clifford_subtract(algebra, &difference, &difference, x));
    *residual = ratio_of_magnitudes(algebra, &difference, x);
    return CLIFFORD_OK;
}

clifford_status clifford_log(const clifford_algebra *algebra, clifford_multivector *out,
                             const clifford_multivector *x) {
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    if (clifford_is_scalar(x)) {
        const double scalar = clifford_multivector_coefficient(x, 0);
        if (scalar > 0)
            return clifford_set_scalar(out, log(scalar));
        return scalar == 0 ? CLIFFORD_NO_LOGARITHM : CLIFFORD_NO_CONVERGENCE;
    }
    CLIFFORD_TEMPORARY clifford_multivector result = {0};
    double residual = INFINITY;
    CLIFFORD_TRY(clifford_copy(algebra, &result, x));
    clifford_status status = clifford_unconfirmed_log(algebra, &result);
    if (!status)
        status = clifford_log_residual(algebra, &residual, clifford_exp, &result, x);
    if (residual <= CLIFFORD_LARGEST_LOG_RESIDUAL)
        return clifford_copy(algebra, out, &result);
    return status == CLIFFORD_NO_MEMORY || status == CLIFFORD_TOO_MANY_TERMS
               ? status
               : CLIFFORD_NO_CONVERGENCE;
}
