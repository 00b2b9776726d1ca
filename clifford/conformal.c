/* The conformal model, in which a point of space is a null vector of two more axes.
 *
 * With e+ and e- the last two axes, infinity is ni = e+ + e- and the origin is no = (e- - e+) / 2.
 * The point x is x + x^2 ni / 2 + no, which is x + (x^2 - 1) e+ / 2 + (x^2 + 1) e- / 2. */
#include "clifford/norms.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The weight of a point is the difference of its last two coefficients, which grow with the square
 * of its distance. Below this share of them, fewer than four of its digits are left. */
static const double SMALLEST_WEIGHT = 1e4 * DBL_EPSILON;

static clifford_blade plus_axis(const clifford_algebra *algebra) {
    return (clifford_blade)1 << (algebra->n - 2);
}

/* Checks the arguments, the metric, and that x is a vector. */
static clifford_status check(const clifford_algebra *algebra, const clifford_multivector *out,
                             const clifford_multivector *x) {
    const clifford_status status = clifford_check_operand(algebra, out, x);
    if (status)
        return status;
    if (algebra->n < 2 || strcmp(algebra->metric + algebra->n - 2, "+-") != 0)
        return CLIFFORD_WRONG_SIGNATURE;
    for (size_t k = 0; k < x->count; k++)
        if (clifford_blade_grade(x->terms[k].blade) != 1)
            return CLIFFORD_WRONG_GRADE;
    return CLIFFORD_OK;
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
    const clifford_status status = check(algebra, out, &zero);
    return status ? status : extend(algebra, out, &zero, 1, 1);
}

clifford_status clifford_conformal_origin(const clifford_algebra *algebra,
                                          clifford_multivector *out) {
    return clifford_conformal_up(algebra, out, &(clifford_multivector){0});
}

clifford_status clifford_conformal_up(const clifford_algebra *algebra, clifford_multivector *out,
                                      const clifford_multivector *x) {
    const clifford_status status = check(algebra, out, x);
    if (status)
        return status;
    if (clifford_axes_in_use(x) >= plus_axis(algebra))
        return CLIFFORD_NO_SUCH_AXIS;
    const long double square = clifford_scalar_part(algebra, x, x);
    return extend(algebra, out, x, (double)((square - 1) / 2), (double)((square + 1) / 2));
}

clifford_status clifford_conformal_down(const clifford_algebra *algebra, clifford_multivector *out,
                                        const clifford_multivector *point) {
    clifford_status status = check(algebra, out, point);
    if (status)
        return status;
    const double plus = clifford_multivector_coefficient(point, plus_axis(algebra));
    const double minus = clifford_multivector_coefficient(point, 2 * plus_axis(algebra));
    const long double weight = (long double)minus - plus;
    if (weight == 0)
        return CLIFFORD_ZERO_DIVISOR;
    if (fabsl(weight) < SMALLEST_WEIGHT * fabs(minus))
        return CLIFFORD_PRECISION_LOST;
    const size_t count = point->count - (plus != 0) - (minus != 0);
    clifford_term *terms;
    if ((status = clifford_terms_new(&terms, count)))
        return status;
    for (size_t k = 0; k < count; k++)
        terms[k] = (clifford_term){point->terms[k].blade, (double)(point->terms[k].value / weight)};
    return clifford_adopt_terms(out, terms, count);
}
