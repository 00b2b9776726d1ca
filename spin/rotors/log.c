/* A real logarithm of any multivector.
 *
 * A multiple of a rotor goes to spin_log, which also finds a logarithm where the principal one does
 * not exist, as for -1. Anything else gets its principal logarithm. A rotor that has drifted is
 * accepted by both, so each result is judged by how well its exponential gives x back. */
#include "clifford/log.h"

#include "clifford/norms.h"
#include "clifford/unit_norm.h"
#include "spin/spin.h"

#include <math.h>

/* The logarithm of a rotor is taken at once if its exponential is within this share of x, which is
 * some thousands of roundings. Past that, x has probably drifted, and its principal logarithm may
 * be better. */
static const double ROTOR_RESIDUAL = 1e-12;

/* For x = sR with a unit rotor R, this is log s + log R. */
static clifford_status log_of_scaled_rotor(const clifford_algebra *algebra,
                                           clifford_multivector *out,
                                           const clifford_multivector *x) {
    double scale;
    clifford_status status = clifford_norm(algebra, &scale, x);
    const long double length = clifford_length(x, algebra->null);
    if (status || !isfinite(length))
        return CLIFFORD_OVERFLOW;
    const clifford_versor_norm norm = {(long double)scale * scale, length * length, 1};
    const long double doubt = clifford_norm_doubt(&norm, clifford_non_null_axes(algebra, x), 0);
    if (clifford_judge_norm(&norm, doubt).plus_one)
        scale = 1;
    if (!isnormal(scale))
        return CLIFFORD_NOT_VERSOR;
    CLIFFORD_TRY(clifford_scale(algebra, out, x, 1 / scale));
    CLIFFORD_TRY(spin_log(algebra, out, out));
    return clifford_add_scalar(out, log(scale));
}

static clifford_status principal_log(const clifford_algebra *algebra, clifford_multivector *out,
                                     const clifford_multivector *x) {
    CLIFFORD_TRY(clifford_copy(algebra, out, x));
    return clifford_unconfirmed_log(algebra, out);
}

/* How well one way of taking the logarithm did. The residual is infinite after a failure. */
typedef struct attempt {
    double residual;
    clifford_status status;
} attempt;

/* Judges a logarithm of x that came with this status. */
static attempt judge(const clifford_algebra *algebra, clifford_status status,
                     const clifford_multivector *logarithm, const clifford_multivector *x) {
    double residual = INFINITY;
    if (!status)
        status = clifford_log_residual(algebra, &residual, spin_multivector_exp, logarithm, x);
    return (attempt){residual, status};
}

/* Why neither attempt gave a logarithm. If x is a rotor, the refusal of spin_log says more. */
static clifford_status refusal(clifford_status as_rotor, clifford_status principal) {
    if (as_rotor && as_rotor != CLIFFORD_NOT_VERSOR && as_rotor != CLIFFORD_WRONG_GRADE)
        return as_rotor;
    return principal == CLIFFORD_TOO_MANY_TERMS ? principal : CLIFFORD_NO_CONVERGENCE;
}

/* The logarithm of a negative number in an algebra with no plane of rotation. An axis that squares
 * to -1 then serves as the imaginary unit. */
static clifford_status log_along_axis(const clifford_algebra *algebra, clifford_multivector *out,
                                      double number) {
    const clifford_term terms[] = {
        {0, log(-number)}, {(clifford_blade)1 << clifford_low_axis(algebra->negative), M_PI}};
    return clifford_from_terms(algebra, out, 2, terms);
}

clifford_status spin_multivector_log(const clifford_algebra *algebra, clifford_multivector *out,
                                     const clifford_multivector *x) {
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    const double scalar = clifford_multivector_coefficient(x, 0);
    if (clifford_is_scalar(x) && scalar >= 0)
        return clifford_log(algebra, out, x);

    CLIFFORD_TEMPORARY clifford_multivector of_rotor = {0}, of_any = {0};
    const attempt rotor = judge(algebra, log_of_scaled_rotor(algebra, &of_rotor, x), &of_rotor, x);
    if (rotor.status == CLIFFORD_NO_MEMORY)
        return CLIFFORD_NO_MEMORY;
    if (rotor.status == CLIFFORD_NO_LOGARITHM && clifford_is_scalar(x) && algebra->negative)
        return log_along_axis(algebra, out, scalar);
    if (rotor.residual <= ROTOR_RESIDUAL && clifford_is_even(x))
        return clifford_copy(algebra, out, &of_rotor);

    const attempt principal = judge(algebra, principal_log(algebra, &of_any, x), &of_any, x);
    if (principal.status == CLIFFORD_NO_MEMORY)
        return CLIFFORD_NO_MEMORY;
    const bool is_better = principal.residual <= rotor.residual;
    if ((is_better ? principal : rotor).residual > CLIFFORD_LARGEST_LOG_RESIDUAL)
        return refusal(rotor.status, principal.status);
    return clifford_copy(algebra, out, is_better ? &of_any : &of_rotor);
}
