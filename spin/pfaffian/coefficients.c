/* Single coefficients of a versor that is too large to expand. The versor is brought to its
 * Pfaffian form once (see pfaffian_form.h), and each coefficient is then one Pfaffian. */
#include "clifford/interrupt.h"
#include "spin/lift/givens.h"
#include "spin/lift/sign.h"
#include "spin/pfaffian/pfaffian_form.h"

/* With more factors for each axis than this, the form is found from the matrix where that is
 * possible. That costs O(n^3) however short the list is, so a shorter list is faster to join factor
 * by factor. */
enum { DENSE_FACTORS_PER_AXIS = 4 };

/* Up to this many axes, a half-turn gets the sign of its whole lift, which then has at most 2^15
 * terms. In more axes no list of terms is made, and rounding may decide that sign. */
enum { EXPANDED_AXES = 16 };

static clifford_status check_blades(const clifford_algebra *algebra, const spin_coefficient *out,
                                    size_t count, const spin_blade *blades) {
    if (!algebra || (count && (!out || !blades)))
        return CLIFFORD_BAD_ARGUMENT;
    for (size_t k = 0; k < count; k++) {
        const unsigned *axes = blades[k].axes;
        if (blades[k].grade && !axes)
            return CLIFFORD_BAD_ARGUMENT;
        for (size_t j = 0; j < blades[k].grade; j++) {
            if (axes[j] == 0 || axes[j] > algebra->n)
                return CLIFFORD_NO_SUCH_AXIS;
            if (j > 0 && axes[j] <= axes[j - 1])
                return CLIFFORD_BAD_ARGUMENT;
        }
    }
    return CLIFFORD_OK;
}

static clifford_status coefficient(spin_elimination *work, spin_coefficient *out,
                                   const spin_pfaffian_form *form, spin_blade blade) {
    SPIN_TEMPORARY_FORM spin_pfaffian_form part = {0};
    const clifford_status status = spin_pfaffian_form_restrict(work, &part, form, blade, false);
    const spin_scaled x = part.scale;
    if (status || !isfinite(x.mantissa))
        return status ? status : CLIFFORD_OVERFLOW;
    const double value = spin_scaled_value(x) + 0.0; /* adding zero makes 0 of -0 */
    const double logarithm = isnormal(value) ? log(fabs(value)) : spin_scaled_logarithm(x);
    *out = (spin_coefficient){value, logarithm, (x.mantissa > 0) - (x.mantissa < 0)};
    return CLIFFORD_OK;
}

/* Chooses between the versor and its negative: makes the scalar part positive, or if that is zero,
 * the coefficient of the pivot blade. */
static clifford_status choose_sign(spin_elimination *work, spin_pfaffian_form *form) {
    spin_coefficient scalar;
    form->scale.mantissa = fabs(form->scale.mantissa);
    const clifford_status status = coefficient(work, &scalar, form, (spin_blade){0, NULL});
    if (!status && scalar.sign < 0)
        form->scale.mantissa = -form->scale.mantissa;
    return status;
}

/* With own_sign, the coefficients are those of the product of the factors. Without it, choose_sign
 * decides the sign, which allows the faster way through the matrix. */
static clifford_status coefficients(const clifford_algebra *algebra, spin_coefficient *out,
                                    const spin_factors *factors, size_t count,
                                    const spin_blade *blades, bool own_sign) {
    if (count == 0)
        return CLIFFORD_OK;
    SPIN_TEMPORARY_WORK spin_elimination work = {0};
    SPIN_TEMPORARY_FORM spin_pfaffian_form form = {0};
    const bool definite = algebra->p == algebra->n || algebra->q == algebra->n;
    if (!own_sign && definite && factors->count > (size_t)DENSE_FACTORS_PER_AXIS * algebra->n)
        CLIFFORD_TRY(spin_pfaffian_form_from_matrix(algebra, &form, factors));
    if (!form.pairs)
        CLIFFORD_TRY(spin_pfaffian_form_from_factors(algebra, &work, &form, factors));
    if (!own_sign)
        CLIFFORD_TRY(choose_sign(&work, &form));
    for (size_t k = 0; k < count; k++) {
        CLIFFORD_TRY(clifford_check_interrupt());
        CLIFFORD_TRY(coefficient(&work, &out[k], &form, blades[k]));
    }
    return CLIFFORD_OK;
}

clifford_status spin_factors_coefficients(const clifford_algebra *algebra, spin_coefficient *out,
                                          const spin_factors *factors, size_t count,
                                          const spin_blade *blades) {
    CLIFFORD_TRY(check_blades(algebra, out, count, blades));
    CLIFFORD_TRY(spin_factors_check(algebra, &out, factors));
    return coefficients(algebra, out, factors, count, blades, true);
}

static void look_up(spin_coefficient *out, const clifford_multivector *lift, size_t count,
                    const spin_blade *blades) {
    for (size_t k = 0; k < count; k++) {
        clifford_blade blade = 0;
        for (size_t j = 0; j < blades[k].grade; j++)
            blade |= (clifford_blade)1 << (blades[k].axes[j] - 1);
        const double value = clifford_multivector_coefficient(lift, blade);
        out[k] = (spin_coefficient){value, log(fabs(value)), (value > 0) - (value < 0)};
    }
}

clifford_status spin_lift_coefficients(const clifford_algebra *algebra, spin_coefficient *out,
                                       const double *matrix, size_t count, const spin_blade *blades,
                                       const spin_options *options) {
    SPIN_TEMPORARY_FACTORS spin_factors factors = {0};
    CLIFFORD_TEMPORARY clifford_multivector lift = {0};
    double defect;
    CLIFFORD_TRY(check_blades(algebra, out, count, blades));
    CLIFFORD_TRY(spin_factorize_with_defect(algebra, &factors, &defect, matrix, options));
    /* The Pfaffians are preferred wherever the sign allows, since they neither underflow nor
     * overflow. */
    clifford_status status =
        algebra->n <= EXPANDED_AXES ? spin_lift(algebra, &lift, matrix, options) : CLIFFORD_OK;
    if (lift.count && !spin_scalar_decides(algebra, &lift, defect))
        look_up(out, &lift, count, blades);
    else if (!status || status == CLIFFORD_OVERFLOW)
        status = coefficients(algebra, out, &factors, count, blades, false);
    return status;
}
