/* A real power of any multivector: by multiplication for a whole exponent, which needs no
 * logarithm, and otherwise as exp(t log x). */
#include "clifford/norms.h"
#include "spin/spin.h"

#include <math.h>

/* Whole exponents up to this size are multiplied out, in at most twenty products. Each squaring
 * doubles the rounding error, so past it the logarithm is used, which keeps a rotor a rotor. A
 * single term stays a single term, and is always multiplied out. */
static const double LARGEST_WHOLE_EXPONENT = 1024;

/* An exponent multiplies the rounding of a coefficient or an angle. Past this, fewer than eight
 * digits would be left. */
static const double LARGEST_GROWTH = 0x1p26;

/* Multiplies together the repeated squares of x that the bits of the exponent select. */
static clifford_status whole_power(const clifford_algebra *algebra, clifford_multivector *out,
                                   const clifford_multivector *x, double exponent) {
    CLIFFORD_TEMPORARY clifford_multivector square = {0};
    CLIFFORD_TRY((exponent < 0 ? clifford_inverse : clifford_copy)(algebra, &square, x));
    CLIFFORD_TRY(clifford_set_scalar(out, 1));
    for (int bit = 0; ldexp(1, bit) <= fabs(exponent); bit++) {
        const double left = floor(ldexp(fabs(exponent), -bit));
        if (fmod(left, 2) == 1)
            CLIFFORD_TRY(clifford_product(algebra, out, out, &square));
        if (left > 1)
            CLIFFORD_TRY(clifford_product(algebra, &square, &square, &square));
    }
    return CLIFFORD_OK;
}

/* Refuses a logarithm whose angles have lost their digits, unless the power underflows anyway. */
static clifford_status check_angles(const clifford_algebra *algebra,
                                    const clifford_multivector *logarithm) {
    const double scalar = clifford_multivector_coefficient(logarithm, 0);
    const size_t skipped = scalar != 0;
    const clifford_multivector rest = {logarithm->count - skipped,
                                       logarithm->count ? logarithm->terms + skipped : NULL};
    const bool lost = clifford_length(&rest, algebra->null) > LARGEST_GROWTH && exp(scalar) > 0;
    return lost ? CLIFFORD_PRECISION_LOST : CLIFFORD_OK;
}

static clifford_status power_by_log(const clifford_algebra *algebra, clifford_multivector *out,
                                    const clifford_multivector *x, double exponent) {
    CLIFFORD_TRY(spin_multivector_log(algebra, out, x));
    CLIFFORD_TRY(clifford_scale(algebra, out, out, exponent));
    CLIFFORD_TRY(check_angles(algebra, out));
    CLIFFORD_TRY(spin_multivector_exp(algebra, out, out));
    /* The root of a negative number has no scalar part, but the cosine of a rounded right angle is
     * not quite zero. */
    if (clifford_is_scalar(x) && exponent == 0.5)
        return clifford_add_scalar(out, -clifford_multivector_coefficient(out, 0));
    return CLIFFORD_OK;
}

clifford_status spin_multivector_power(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *x, double exponent) {
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    if (!isfinite(exponent))
        return CLIFFORD_NOT_FINITE;
    if (!x->count && exponent < 0)
        return CLIFFORD_ZERO_DIVISOR;
    const double scalar = clifford_multivector_coefficient(x, 0);
    const bool whole = exponent == floor(exponent);
    if (clifford_is_scalar(x) && (scalar >= 0 || whole))
        return clifford_set_scalar(out, exponent == 0.5 ? sqrt(scalar) : pow(scalar, exponent));

    CLIFFORD_TEMPORARY clifford_multivector result = {0};
    const bool multiplied = whole && (x->count <= 1 || fabs(exponent) <= LARGEST_WHOLE_EXPONENT);
    clifford_status status =
        (multiplied ? whole_power : power_by_log)(algebra, &result, x, exponent);
    /* A whole power exists even where a logarithm does not. */
    if (status && status != CLIFFORD_NO_MEMORY && !multiplied && whole &&
        fabs(exponent) <= LARGEST_GROWTH)
        status = whole_power(algebra, &result, x, exponent);
    return status ? status : clifford_copy(algebra, out, &result);
}
