/* The unit form of any multivector: the unit rotor of an even one, and otherwise x over its norm.
 */
#include "clifford/multivector.h"
#include "clifford/rounding.h"
#include "spin/spin.h"

static bool has_one_grade(const clifford_multivector *x) {
    for (size_t k = 1; k < x->count; k++)
        if (clifford_blade_grade(x->terms[k].blade) != clifford_blade_grade(x->terms[0].blade))
            return false;
    return true;
}

/* An even x of several grades is meant as a rotor or a versor. Dividing it by its norm gives one
 * only if x ~x is a scalar, as it is for a versor that reverses time. */
static clifford_status check_versor(const clifford_algebra *algebra, const clifford_multivector *x,
                                    clifford_status refusal) {
    clifford_multivector reverse = {0};
    bool is_scalar = false;
    clifford_status status = clifford_reverse(algebra, &reverse, x);
    if (!status)
        status = clifford_product_is_scalar(algebra, &is_scalar, x, &reverse);
    clifford_multivector_clear(&reverse);
    return status || is_scalar ? status : refusal;
}

clifford_status spin_multivector_normalize(const clifford_algebra *algebra,
                                           clifford_multivector *out,
                                           const clifford_multivector *x) {
    clifford_status status = clifford_check_operand(algebra, out, x);
    if (status)
        return status;
    if (clifford_is_even(x)) {
        status = spin_normalize(algebra, out, x);
        if (status != CLIFFORD_NOT_VERSOR && status != CLIFFORD_TIME_REVERSED)
            return status;
        if (!has_one_grade(x) && (status = check_versor(algebra, x, status)))
            return status;
    }
    double norm;
    if ((status = clifford_norm(algebra, &norm, x)))
        return status;
    return norm == 0 ? CLIFFORD_ZERO_DIVISOR
                     : clifford_scalar_plus_multiple(out, 0, 1.0L / norm, x);
}
