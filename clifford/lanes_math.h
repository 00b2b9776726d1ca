/* The arctangent atan2 on vector registers, computed from a polynomial and without libm. */
#ifndef SPINLIFT_CLIFFORD_LANES_MATH_H
#define SPINLIFT_CLIFFORD_LANES_MATH_H

#include "clifford/lanes.h"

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
