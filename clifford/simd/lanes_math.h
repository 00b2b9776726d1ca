/* The polynomials from which kernels compute cosh, sinh and atan2, without libm. */
#ifndef SPINLIFT_CLIFFORD_SIMD_LANES_MATH_H
#define SPINLIFT_CLIFFORD_SIMD_LANES_MATH_H

#include "clifford/simd/lanes.h"

/* The Taylor coefficients of cosh x and of sinh(x) / x in powers of x^2: 1 / (2k)! and 1 / (2k +
 * 1)!. */
static const double cosh_series[] = {1,
                                     1 / 2.0,
                                     1 / 24.0,
                                     1 / 720.0,
                                     1 / 40320.0,
                                     1 / 3628800.0,
                                     1 / 479001600.0,
                                     1 / 87178291200.0,
                                     1 / 20922789888000.0,
                                     1 / 6402373705728000.0,
                                     1 / 2432902008176640000.0,
                                     1 / 1124000727777607680000.0,
                                     1.6117375710961184e-24,
                                     2.4795962632247976e-27,
                                     3.279889237069838e-30,
                                     3.7699876288159054e-33,
                                     3.8003907548547434e-36};
static const double sinh_series[] = {1,
                                     1 / 6.0,
                                     1 / 120.0,
                                     1 / 5040.0,
                                     1 / 362880.0,
                                     1 / 39916800.0,
                                     1 / 6227020800.0,
                                     1 / 1307674368000.0,
                                     1 / 355687428096000.0,
                                     1 / 121645100408832000.0,
                                     1 / 51090942171709440000.0,
                                     1 / 25852016738884976640000.0};

/* What the first eleven coefficients of cosh lose when they are rounded to doubles. */
static const double cosh_series_tails[] = {0,
                                           0,
                                           2.3129646346357427e-18,
                                           -5.300543954373577e-20,
                                           2.1511947866775882e-23,
                                           2.3767714622250297e-23,
                                           -1.20734505911326e-25,
                                           2.0655512752830745e-28,
                                           4.399205485834081e-31,
                                           1.1910679660273754e-32,
                                           1.4412973378659527e-36};

/* The angle of the point (x, y), from 0 to pi, within two units in the last place. y must not be
 * negative, and the point must be finite and not the origin.
 *
 * The point is rotated by a multiple of pi / 4 until its slope t is at most tan(pi / 8). */
KERNEL_INLINE lanes lanes_atan2(lanes y, lanes x) {
    /* atan t = t + t^3 P(t^2). This P is the Chebyshev interpolant on that range, and leaves a
     * relative error of 6e-18. */
    enum { TERMS = 11 };
    static const double polynomial[TERMS] = {
        -0.3333333333333333,  0.19999999999995513, -0.1428571428466518,  0.11111111015146714,
        -0.0909090457366906,  0.07692183087342026, -0.06664509989818045, 0.058581362519061465,
        -0.05085383488842831, 0.03922974453661223, -0.019174543572021332};
    /* The nearest double to pi / 4, whose multiples up to 4 are exact, and what it lacks. */
    const double quarter_pi = 0.7853981633974483, quarter_pi_rest = 3.061616997868383e-17;
    const double widest_slope = 0.41421356237309503;

    const lanes across = lanes_abs(x), zero = lanes_all(0), one = lanes_all(1);
    /* Each of these is 1 or 0. Both are 1 near the diagonal. */
    const lanes rises = lanes_if_greater(y, widest_slope * across, one, zero);
    const lanes runs = lanes_if_greater(across, widest_slope * y, one, zero);
    const lanes t = lanes_times_sign(
        lanes_fnma(rises, across, runs * y) / lanes_fma(rises, y, runs * across), x);
    const lanes quarters = 2 - lanes_times_sign(1 + runs - rises, x), square = t * t;
    const lanes small = lanes_fma(t * square, lanes_polynomial(square, TERMS, polynomial),
                                  quarters * quarter_pi_rest);
    return lanes_fma(quarters, lanes_all(quarter_pi), t + small);
}

#endif
