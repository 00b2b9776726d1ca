/* The conformal model, in which a point of space is a null vector of two more axes.
 *
 * With e+ and e- the last two axes, infinity is ni = e+ + e- and the origin is no = (e- - e+) / 2.
 * The point x is x + x^2 ni / 2 + no, which is x + (x^2 - 1) e+ / 2 + (x^2 + 1) e- / 2. */
#include "clifford/norms.h"
#include "clifford/rounding.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The weight of a point is the difference of its last two coefficients, which grow with the square
 * of its distance. Below this share of the largest, fewer than four of its digits are left. */
static const double SMALLEST_WEIGHT = 1e4 * DBL_EPSILON;

/* A product such as R x ~R leaves rounding in terms that a vector or a point does not have. Those
 * are ignored up to this share of the whole, which allows for a rotor that was stored as floats. */
static const double STRAY_SHARE = 1e-5;

/* A far point is so long that a real term of another grade could pass for rounding. So such terms
 * must also be below this share of its weight. */
static const double STRAY_WEIGHT = 1e-2;

static clifford_blade plus_axis(const clifford_algebra *algebra) {
    return (clifford_blade)1 << (algebra->n - 2);
}

/* Checks the arguments, the metric, and that x is a vector. */
static clifford_status check(const clifford_algebra *algebra, const clifford_multivector *out,
                             const clifford_multivector *x) {
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    if (algebra->n < 2 || strcmp(algebra->metric + algebra->n - 2, "+-") != 0)
        return CLIFFORD_WRONG_SIGNATURE;
    return clifford_share_outside_grade(x, 1) > STRAY_SHARE ? CLIFFORD_WRONG_GRADE : CLIFFORD_OK;
}

/* The vector of space in x, which has no term in e+ or e-, divided by the weight. */
static clifford_status vector_of_space(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *x, long double weight) {
    clifford_term terms[CLIFFORD_MAX_BLADE_AXES];
    size_t count = 0;
    for (clifford_blade axis = 1; axis < plus_axis(algebra); axis *= 2)
        terms[count++] =
            (clifford_term){axis, (double)(clifford_multivector_coefficient(x, axis) / weight)};
    return clifford_from_terms(algebra, out, count, terms);
}

/* x + plus e+ + minus e- */
static clifford_status extend(const clifford_algebra *algebra, clifford_multivector *out,
                              const clifford_multivector *x, double plus, double minus) {
    if (!isfinite(plus) || !isfinite(minus))
        return CLIFFORD_OVERFLOW;
    clifford_term terms[] = {{plus_axis(algebra), plus}, {2 * plus_axis(algebra), minus}};
    return clifford_add(algebra, out, x, &(clifford_multivector){2, terms});
}

clifford_status clifford_conformal_infinity(const clifford_algebra *algebra,
                                            clifford_multivector *out) {
    const clifford_multivector zero = {0};
    CLIFFORD_TRY(check(algebra, out, &zero));
    return extend(algebra, out, &zero, 1, 1);
}

clifford_status clifford_conformal_origin(const clifford_algebra *algebra,
                                          clifford_multivector *out) {
    return clifford_conformal_up(algebra, out, &(clifford_multivector){0});
}

clifford_status clifford_conformal_up(const clifford_algebra *algebra, clifford_multivector *out,
                                      const clifford_multivector *x) {
    CLIFFORD_TRY(check(algebra, out, x));
    const double plus = clifford_multivector_coefficient(x, plus_axis(algebra));
    const double minus = clifford_multivector_coefficient(x, 2 * plus_axis(algebra));
    if (hypot(plus, minus) > STRAY_SHARE * clifford_length(x, 0))
        return CLIFFORD_NO_SUCH_AXIS;
    CLIFFORD_TEMPORARY clifford_multivector vector = {0};
    CLIFFORD_TRY(vector_of_space(algebra, &vector, x, 1));
    const long double square = clifford_scalar_part(algebra, &vector, &vector);
    return extend(algebra, out, &vector, (double)((square - 1) / 2), (double)((square + 1) / 2));
}

clifford_status clifford_conformal_down(const clifford_algebra *algebra, clifford_multivector *out,
                                        const clifford_multivector *point) {
    CLIFFORD_TRY(check(algebra, out, point));
    const double plus = clifford_multivector_coefficient(point, plus_axis(algebra));
    const double minus = clifford_multivector_coefficient(point, 2 * plus_axis(algebra));
    const long double weight = (long double)minus - plus;
    if (weight == 0)
        return CLIFFORD_ZERO_DIVISOR;
    const double largest = fabs(clifford_largest_term(point).value);
    if (fabsl(weight) < SMALLEST_WEIGHT * largest)
        return CLIFFORD_PRECISION_LOST;
    if (clifford_share_outside_grade(point, 1) * largest > STRAY_WEIGHT * fabsl(weight))
        return CLIFFORD_WRONG_GRADE;
    return vector_of_space(algebra, out, point, weight);
}
