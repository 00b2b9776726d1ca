/* Step 3 of a lift: the exponential of a simple bivector, in closed form (the paper's section 6.1,
 * last remark).
 *
 * A bivector B is simple if it lies in one plane, as that of a Givens factor does. Its square is
 * then a scalar, so the series of exp(B) has only two kinds of term:
 *
 *     B^2 = -a^2:    exp(B) = cos a  + (sin a / a) B       a rotation
 *     B^2 = +a^2:    exp(B) = cosh a + (sinh a / a) B      a boost
 *     B^2 = 0:       exp(B) = 1 + B                        a shear or a null rotation
 *
 * This file checks that B is simple, and clifford/simple_exp.c evaluates those formulas. The
 * exponential of any other bivector is in spin/rotors/general/. */
#include "clifford/simple_exp.h"
#include "spin/lift/bivector.h"
#include "spin/spin.h"

#include <float.h>
#include <math.h>

/* A simple bivector has B ^ B = 0. Each coefficient of B ^ B, over the square of the largest term
 * of B, is compared with this, which allows for the rounding of a few earlier products. Past it, B
 * is refused as not simple. */
static const double SIMPLE_TOLERANCE = 64 * DBL_EPSILON;

/* A second plane changes the rotor by its own angle, however small that is beside the first plane.
 * So a remainder that rounding does not explain may also be no more than this angle, about the
 * square root of DBL_EPSILON. Past it, B is refused. */
static const double LARGEST_IGNORED_ANGLE = 1e-8;

/* Entry (i,j) of the bivector as an antisymmetric matrix. */
static double component(const clifford_multivector *bivector, size_t i, size_t j) {
    const double value = clifford_multivector_coefficient(bivector, spin_plane_blade(i, j));
    return i < j ? value : -value;
}

/* Let the largest term be on the axes a and b. A simple bivector equals the outer product of rows a
 * and b of its matrix, divided by that term. This compares the two entry by entry. */
static bool is_simple(size_t n, const clifford_multivector *bivector, clifford_term largest) {
    const size_t a = clifford_low_axis(largest.blade), b = clifford_high_axis(largest.blade);
    double row_a[CLIFFORD_MAX_BLADE_AXES], row_b[CLIFFORD_MAX_BLADE_AXES];
    for (size_t j = 0; j < n; j++) {
        row_a[j] = component(bivector, a, j) / largest.value;
        row_b[j] = component(bivector, b, j) / largest.value;
        for (size_t i = 0; i < j; i++) {
            const double first = row_a[i] * row_b[j], second = row_a[j] * row_b[i];
            const double rest = fabs(component(bivector, i, j) / largest.value - (first - second));
            const double allowed = SIMPLE_TOLERANCE * (fabs(first) + fabs(second)) +
                                   LARGEST_IGNORED_ANGLE / fabs(largest.value);
            if (rest > fmin(SIMPLE_TOLERANCE, allowed))
                return false;
        }
    }
    return true;
}

clifford_status spin_exp_simple(const clifford_algebra *algebra, clifford_multivector *rotor,
                                const clifford_multivector *bivector) {
    CLIFFORD_TRY(spin_check_bivector(algebra, rotor, bivector));
    if (bivector->count && !is_simple(algebra->n, bivector, clifford_largest_term(bivector)))
        return CLIFFORD_NOT_SIMPLE;
    return clifford_simple_exp(algebra, rotor, NULL, bivector);
}
