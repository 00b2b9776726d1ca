/* The unit form of any multivector: the unit rotor of an even one, and otherwise x over its norm.
 *
 * The norm is the scalar part of x ~x. That of a rotor is positive. A negative one belongs to a
 * versor that reverses time, such as the plane of a boost or a conformal point pair. */
#include "clifford/norms.h"
#include "clifford/rounding.h"
#include "clifford/unit_norm.h"
#include "spin/spin.h"

#include <math.h>

/* Terms below this share of the rest are noise, such as four decimals leave. */
static const double NOISE = 1e-3;

/* The unit rotor of a plane may be so many times further from it than the nearest blade is. */
static const double MOST_MAGNIFICATION = 100;

static bool has_one_grade(const clifford_multivector *x) {
    const unsigned grade = clifford_blade_grade(clifford_largest_term(x).blade);
    return clifford_share_outside_grade(x, grade) <= NOISE;
}

/* A norm that is too large for a double is left to spin_normalize. */
static bool has_negative_norm(const clifford_algebra *algebra, const clifford_multivector *x) {
    double norm;
    return !clifford_norm_squared(algebra, &norm, x) && norm < 0;
}

/* An even x of several grades is meant as a rotor or a versor. Dividing it by its norm gives one
 * only if x ~x is a scalar, apart from noise or the rounding of a large boost. */
static clifford_status check_versor(const clifford_algebra *algebra, const clifford_multivector *x,
                                    clifford_status refusal) {
    CLIFFORD_TEMPORARY clifford_multivector reverse = {0}, product = {0};
    CLIFFORD_TRY(clifford_reverse(algebra, &reverse, x));
    CLIFFORD_TRY(clifford_product(algebra, &product, x, &reverse));
    bool is_scalar = clifford_share_outside_grade(&product, 0) <= NOISE;
    if (!is_scalar)
        CLIFFORD_TRY(clifford_product_is_scalar(algebra, &is_scalar, x, &reverse));
    return is_scalar ? CLIFFORD_OK : refusal;
}

/* Whether the unit rotor of a plane mostly magnifies its errors, as for a far circle. A rotor that
 * has drifted has errors in its other grades too, and is not taken for a plane. */
static clifford_status is_distorted(const clifford_algebra *algebra, bool *answer,
                                    const clifford_multivector *rotor,
                                    const clifford_multivector *x) {
    CLIFFORD_TEMPORARY clifford_multivector direction = {0}, square = {0};
    clifford_status status =
        clifford_scalar_plus_multiple(&direction, 0, 1.0L / clifford_length(x, 0), x);
    status = status ? status : clifford_product(algebra, &square, &direction, &direction);
    /* The moment of a far line lengthens it, but adds nothing to its square. */
    const double from_blade = clifford_share_outside_grade(&square, 0) *
                              clifford_length(&square, 0) /
                              clifford_length(&direction, algebra->null);
    const double length = clifford_length(rotor, 0);
    double moved = 0;
    for (const clifford_term *term = rotor->terms; term < rotor->terms + rotor->count; term++)
        moved = fmax(moved, fabs(term->value / length -
                                 clifford_multivector_coefficient(&direction, term->blade)));
    *answer = clifford_share_outside_grade(x, 2) <= CLIFFORD_PRODUCT_ROUNDING &&
              moved > MOST_MAGNIFICATION * (from_blade + DBL_EPSILON);
    return status;
}

/* A norm that rounding alone could have made is that of a null element. */
static clifford_status divide_by_norm(const clifford_algebra *algebra, clifford_multivector *out,
                                      const clifford_multivector *x) {
    double norm;
    CLIFFORD_TRY(clifford_norm(algebra, &norm, x));
    const double share = norm / clifford_length(x, algebra->null);
    if (norm == 0 || share * share <= clifford_norm_rounding(clifford_non_null_axes(algebra, x)))
        return CLIFFORD_ZERO_DIVISOR;
    return clifford_scalar_plus_multiple(out, 0, 1.0L / norm, x);
}

clifford_status spin_multivector_normalize(const clifford_algebra *algebra,
                                           clifford_multivector *out,
                                           const clifford_multivector *x) {
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    if (!clifford_is_even(x))
        return divide_by_norm(algebra, out, x);
    CLIFFORD_TEMPORARY clifford_multivector rotor = {0};
    clifford_status status = spin_normalize(algebra, &rotor, x);
    bool divides = status == CLIFFORD_NOT_VERSOR || status == CLIFFORD_TIME_REVERSED;
    if (divides)
        status = has_one_grade(x) ? CLIFFORD_OK : check_versor(algebra, x, status);
    /* The unit rotor of a plane with a negative norm lies in another plane, if there is one. */
    else if (!status && has_one_grade(x) && !(divides = has_negative_norm(algebra, x)))
        status = is_distorted(algebra, &divides, &rotor, x);
    if (status)
        return status;
    return divides ? divide_by_norm(algebra, out, x) : clifford_copy(algebra, out, &rotor);
}
