/* Powers of a rotor, R^t = exp(t log R), and the interpolation a (a^-1 b)^t between two rotors.
 *
 * All intermediate values stay in Cayley form, so terms are read once and written once, and only
 * the result is rounded to doubles. */
#include "spin/rotors/general/exp.h"
#include "spin/rotors/general/general.h"
#include "spin/rotors/general/log.h"

#include <math.h>

/* When large boosts nearly undo each other, their product has a much larger relative error than
 * they do. If the estimate of that error exceeds this, the status is CLIFFORD_PRECISION_LOST. The
 * limit is wider than SPIN_VERIFIED because the estimate is a worst case. */
static const spin_wide largest_cancellation = 1e-6L;

/* Makes the bivector exponent log(x), in the pool. The form x may be changed. */
static clifford_status scaled_log(spin_wide **b, spin_cayley_form *x, spin_wide exponent,
                                  spin_wide slack) {
    CLIFFORD_TRY(spin_cayley_log(b, x, slack, false));
    /* The exponent multiplies the rounding error of the angles too, so a huge one is refused. */
    if (fabsl(exponent) * fminl(1, spin_non_null_norm(x->space, *b)) * DBL_EPSILON > SPIN_VERIFIED)
        return CLIFFORD_PRECISION_LOST;
    for (size_t k = 0; k < x->space->n * x->space->n; k++)
        (*b)[k] *= exponent;
    return CLIFFORD_OK;
}

clifford_status spin_general_power(const clifford_algebra *algebra, clifford_multivector *out,
                                   const clifford_multivector *rotor, double exponent) {
    CLIFFORD_TRY(clifford_check_operand(algebra, out, rotor));
    if (!isfinite(exponent))
        return CLIFFORD_NOT_FINITE;
    SPIN_TEMPORARY_POOL spin_pool pool = {0};
    const spin_space space = spin_log_space(algebra, &pool, clifford_axes_in_use(rotor));
    spin_cayley_form form;
    spin_wide slack, *b;
    CLIFFORD_TRY(spin_read_unit_rotor(algebra, &space, &form, &slack, rotor));
    CLIFFORD_TRY(scaled_log(&b, &form, exponent, slack));
    return spin_expand_exp(algebra, &space, out, b);
}

/* Replaces b by ab, and stores its norms in result. Cancellation enlarges relative errors by |a|
 * |b| / |ab|, and *growth is multiplied by that factor. */
static clifford_status multiply(const spin_cayley_form *a, spin_cayley_form *b, spin_norms *result,
                                spin_wide *growth) {
    spin_norms left, right;
    CLIFFORD_TRY(spin_cayley_norms(a, &left));
    CLIFFORD_TRY(spin_cayley_norms(b, &right));
    CLIFFORD_TRY(spin_cayley_product(b, a, b));
    CLIFFORD_TRY(spin_cayley_norms(b, result));
    *growth *= sqrtl(left.size / result->size * right.size);
    return *growth * DBL_EPSILON <= largest_cancellation ? CLIFFORD_OK : CLIFFORD_PRECISION_LOST;
}

/* Replaces b by a (a^-1 b)^t. The inverse of a unit rotor is its reverse. */
static clifford_status interpolate_forms(spin_cayley_form *a, spin_cayley_form *b, double t) {
    spin_norms norms;
    spin_wide growth = 1;
    spin_cayley_reverse(a);
    clifford_status status = multiply(a, b, &norms, &growth);
    spin_cayley_reverse(a);
    if (status)
        return status;
    /* If a and b are not quite unit rotors, neither is a^-1 b. It is normalised where that is safe,
     * and the check of its logarithm allows for the difference. */
    if (norms.size <= SPIN_MILD_SIZE * norms.norm)
        b->scale /= sqrtl(norms.norm);
    const spin_wide slack = spin_judge_norm(&norms, norms.rounding).plus_one
                                ? 0
                                : fminl(fabsl(norms.norm - 1), 4 * SPIN_DEFAULT_TOLERANCE);
    spin_wide *step;
    if (!(status = scaled_log(&step, b, t, slack)))
        status = spin_cayley_exp(b->space, b, step);
    growth = 1;
    return status ? status : multiply(a, b, &norms, &growth);
}

clifford_status spin_general_interpolate(const clifford_algebra *algebra, clifford_multivector *out,
                                         const clifford_multivector *a,
                                         const clifford_multivector *b, double t) {
    CLIFFORD_TRY(clifford_check_operands(algebra, out, a, b));
    if (!isfinite(t))
        return CLIFFORD_NOT_FINITE;
    SPIN_TEMPORARY_POOL spin_pool pool = {0};
    const spin_space space =
        spin_log_space(algebra, &pool, clifford_axes_in_use(a) | clifford_axes_in_use(b));
    spin_cayley_form from, to;
    spin_wide slack;
    CLIFFORD_TRY(spin_read_unit_rotor(algebra, &space, &from, &slack, a));
    CLIFFORD_TRY(spin_read_unit_rotor(algebra, &space, &to, &slack, b));
    if (t == 0 || t == 1)
        return clifford_copy(algebra, out, t == 0 ? a : b);
    CLIFFORD_TRY(interpolate_forms(&from, &to, t));
    return spin_cayley_expand(algebra, out, &to, NULL);
}
