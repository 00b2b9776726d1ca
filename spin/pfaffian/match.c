/* Makes a list of factors the same versor as a Pfaffian form (see match.h).
 *
 * The two are compared at one large coefficient, that of the form's pivot blade. The obvious test,
 * the scalar part of one times the inverse of the other, would cancel under a boost. */
#include "spin/pfaffian/match.h"

#include <float.h>
#include <string.h>

/* How far from 1 or -1 the ratio of the two coefficients may be. It is ten times the largest defect
 * that a caller accepts, to leave room for the error that such a defect causes. Past it the two are
 * not the same versor up to sign, and the status is CLIFFORD_PRECISION_LOST. */
static const double LARGEST_MISMATCH = 1e-4;

/* Estimates the factor by which boosts enlarge the rounding of the shears. A boost enlarges the
 * shears that follow it in the matrix. In the versor that growth cancels again, but its rounding
 * remains. The factor is the lesser of the largest entry in a non-null row and the largest in a
 * null row. It applies twice, except in three axes, where the boost's plane and one null axis are
 * all there is. */
static double shear_cancellation(const clifford_algebra *algebra, const double *matrix) {
    const size_t n = algebra->n;
    double boost = 1, shear = 1;
    for (size_t k = 0; k < n * n; k++) {
        double *largest = clifford_axis_square(algebra, k / n) ? &boost : &shear;
        *largest = fmax(*largest, fabs(matrix[k]));
    }
    const double growth = fmin(boost, shear);
    return n > 3 ? growth * growth : growth;
}

clifford_status spin_factorize_computed(const clifford_algebra *algebra, spin_factors *out,
                                        const double *matrix, double largest_defect) {
    if (!clifford_all_finite((size_t)algebra->n * algebra->n, matrix))
        return CLIFFORD_OVERFLOW;
    if (algebra->r && DBL_EPSILON * shear_cancellation(algebra, matrix) > largest_defect)
        return CLIFFORD_PRECISION_LOST;
    spin_options options = SPIN_OPTIONS_INIT;
    options.tolerance = largest_defect;
    options.flags = SPIN_PIN;
    const clifford_status status = spin_factorize(algebra, out, matrix, &options);
    return status == CLIFFORD_NOT_IN_GROUP ? CLIFFORD_PRECISION_LOST : status;
}

/* No single factor has that versor, but the commutator g h g^-1 h^-1 of two shears of one non-null
 * axis does. */
clifford_status spin_append_null_bivector(const clifford_algebra *algebra, spin_factors *list,
                                          uint16_t first, uint16_t second, double size) {
    const size_t index = strspn(algebra->metric, "0");
    if (index == algebra->n)
        return CLIFFORD_WRONG_SIGNATURE;
    const uint16_t axis = (uint16_t)(index + 1);
    const double x = sqrt(fabs(size) / 2);
    const double y = copysign(x, -clifford_axis_square(algebra, index) * size);
    const spin_factor shears[] = {spin_shear(axis, first, x), spin_shear(axis, second, y),
                                  spin_shear(axis, first, -x), spin_shear(axis, second, -y)};
    return spin_factors_append(list, 4, shears);
}

/* Raises largest[axis], with axes counted from 1, to the size of the largest shear on that axis. */
static void find_largest_shears(double *largest, const spin_factors *factors) {
    for (size_t k = 0; k < factors->count; k++) {
        const spin_factor *factor = &factors->items[k];
        for (size_t end = 0; end < 2 && factor->kind == SPIN_SHEAR; end++)
            largest[factor->plane[end]] = fmax(largest[factor->plane[end]], fabs(factor->sine));
    }
}

/* Restores the bivectors in two null axes. These move no vector, so the matrix has lost them just
 * as it has lost the sign. The form wanted comes from the versor, and got from the list; every wire
 * of got is also one of wanted. The difference of their matrices A is appended to the list. */
static clifford_status restore_null_bivectors(const clifford_algebra *algebra, spin_factors *list,
                                              spin_pfaffian_form *wanted,
                                              const spin_pfaffian_form *got,
                                              const spin_factors *source) {
    const size_t count = wanted->count;
    uint16_t place[CLIFFORD_MAX_AXES + 1] = {0};
    for (size_t k = 0; k < count; k++)
        place[wanted->wires[k].axis] = (uint16_t)k;
    for (size_t i = 0; i < got->count; i++)
        for (size_t j = i + 1; j < got->count; j++)
            wanted->pairs[place[got->wires[i].axis] * count + place[got->wires[j].axis]] -=
                got->pairs[i * got->count + j];
    double shears[CLIFFORD_MAX_AXES + 1] = {0};
    find_largest_shears(shears, source);
    clifford_status status = CLIFFORD_OK;
    for (size_t i = 0; i < count; i++)
        for (size_t j = i + 1; !status && j < count; j++) {
            const double size = wanted->pairs[i * count + j];
            /* An entry is a sum of products of two shears. A difference within the rounding of such
             * a sum is no real term, and would only add four factors. */
            const double noise = 16 * algebra->n * DBL_EPSILON * shears[wanted->wires[i].axis] *
                                 shears[wanted->wires[j].axis];
            if (!isfinite(size))
                status = CLIFFORD_OVERFLOW;
            else if (fabs(size) > noise)
                status = spin_append_null_bivector(algebra, list, wanted->wires[i].axis,
                                                   wanted->wires[j].axis, size);
        }
    return status;
}

clifford_status spin_factors_match(const clifford_algebra *algebra, spin_elimination *work,
                                   spin_factors *list, const spin_pfaffian_form *versor,
                                   const spin_factors *source) {
    unsigned axes[CLIFFORD_MAX_AXES];
    spin_blade pivot = {0, axes};
    for (size_t k = 0; k < versor->count; k++)
        if (versor->wires[k].in_pivot)
            axes[pivot.grade++] = versor->wires[k].axis;
    /* wanted is what multiplies the pivot blade in the versor, and got the same in the list. Each
     * is a number times a form over the null axes. */
    SPIN_TEMPORARY_FORM spin_pfaffian_form wanted = {0}, whole = {0}, got = {0};
    CLIFFORD_TRY(spin_pfaffian_form_restrict(work, &wanted, versor, pivot, true));
    CLIFFORD_TRY(spin_pfaffian_form_from_factors(algebra, work, &whole, list));
    CLIFFORD_TRY(spin_pfaffian_form_restrict(work, &got, &whole, pivot, true));
    spin_scaled quotient = {got.scale.mantissa, got.scale.exponent - wanted.scale.exponent};
    spin_scaled_times(&quotient, 1 / wanted.scale.mantissa);
    const double ratio = spin_scaled_value(quotient);
    if (!(fabs(fabs(ratio) - 1) <= LARGEST_MISMATCH))
        return CLIFFORD_PRECISION_LOST;
    if (ratio < 0)
        CLIFFORD_TRY(spin_factors_negative(algebra, list, list));
    return restore_null_bivectors(algebra, list, &wanted, &got, source);
}
