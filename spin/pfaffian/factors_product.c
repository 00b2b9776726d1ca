/* The product of two lists of factors, as a list no longer than a factorisation, with its sign.
 *
 * The two lists end to end are already the product, but repeated products would grow without limit.
 * So the matrix of that long list is factored again. The matrix has lost the sign, and the new list
 * gets it back by a comparison with the long list at one large coefficient. The obvious test, the
 * scalar part of a b c^-1 for the new list c, would cancel under a boost; one coefficient does
 * not. */
#include "spin/factors/inverse.h"
#include "spin/pfaffian/pfaffian_form.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The largest defect that the product's matrix may have. Both lists are versors, so any defect is
 * rounding that boosts have enlarged. Past this, fewer than the promised five digits are left, and
 * the product is CLIFFORD_PRECISION_LOST. */
static const double LARGEST_DEFECT = 1e-5;

/* How far from 1 or -1 the ratio of the two lists' coefficients may be. It is ten times
 * LARGEST_DEFECT, to leave room for the error that such a defect causes. Past it the two lists are
 * not the same versor up to sign, and the product is CLIFFORD_PRECISION_LOST. */
static const double LARGEST_MISMATCH = 1e-4;

static clifford_status append(spin_factors *list, const spin_factor *items, size_t count) {
    const clifford_status status = spin_factors_reserve(list, count);
    if (!status && count) {
        memcpy(list->items + list->count, items, count * sizeof *items);
        list->count += count;
    }
    return status;
}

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

/* Factors the matrix of a list. That matrix is in the group but for rounding, so a refusal for its
 * defect is reported as lost precision. */
static clifford_status factorize_again(const clifford_algebra *algebra, spin_factors *out,
                                       const spin_factors *factors) {
    double *matrix = malloc(sizeof *matrix * algebra->n * algebra->n);
    if (!matrix)
        return CLIFFORD_NO_MEMORY;
    spin_options options = SPIN_OPTIONS_INIT;
    options.tolerance = LARGEST_DEFECT;
    options.flags = SPIN_PIN;
    clifford_status status = spin_factors_cover(algebra, matrix, factors);
    if (!status && algebra->r && DBL_EPSILON * shear_cancellation(algebra, matrix) > LARGEST_DEFECT)
        status = CLIFFORD_PRECISION_LOST;
    if (!status)
        status = spin_factorize(algebra, out, matrix, &options);
    free(matrix);
    return status == CLIFFORD_NOT_IN_GROUP ? CLIFFORD_PRECISION_LOST : status;
}

/* Finds what multiplies a blade in the versor of a list: a number times a form over the null axes.
 * The blade is given by axes and *grade. If choose is set, they are first filled with the list's
 * pivot blade, and axes needs room for n entries. */
static clifford_status part_at_blade(const clifford_algebra *algebra, spin_pfaffian_form *part,
                                     const spin_factors *factors, unsigned *axes, size_t *grade,
                                     bool choose) {
    spin_elimination work = {0};
    spin_pfaffian_form form = {0};
    clifford_status status = spin_pfaffian_form_from_factors(algebra, &work, &form, factors);
    for (size_t k = 0; !status && choose && k < form.count; k++)
        if (form.wires[k].in_pivot)
            axes[(*grade)++] = form.wires[k].axis;
    if (!status)
        status = spin_pfaffian_form_restrict(&work, part, &form, (spin_blade){*grade, axes}, true);
    spin_pfaffian_form_clear(&form);
    free(work.block);
    return status;
}

/* Appends 1 + size e_first e_second, for two null axes. No single factor has that versor, but the
 * commutator g h g^-1 h^-1 of two shears of one non-null axis does. */
static clifford_status append_null_bivector(const clifford_algebra *algebra, spin_factors *list,
                                            uint16_t first, uint16_t second, double size) {
    const size_t index = strspn(algebra->metric, "0");
    const uint16_t axis = (uint16_t)(index + 1);
    const double x = sqrt(fabs(size) / 2);
    const double y = copysign(x, -clifford_axis_square(algebra, index) * size);
    const spin_factor shears[] = {spin_shear(axis, first, x), spin_shear(axis, second, y),
                                  spin_shear(axis, first, -x), spin_shear(axis, second, -y)};
    return append(list, shears, 4);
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
 * as it has lost the sign. The form wanted comes from the model, and got from the list; every wire
 * of got is also one of wanted. The difference of their matrices A is appended to the list. */
static clifford_status restore_null_bivectors(const clifford_algebra *algebra, spin_factors *list,
                                              spin_pfaffian_form *wanted,
                                              const spin_pfaffian_form *got,
                                              const spin_factors *model) {
    const size_t count = wanted->count;
    uint16_t place[CLIFFORD_MAX_AXES + 1] = {0};
    for (size_t k = 0; k < count; k++)
        place[wanted->wires[k].axis] = (uint16_t)k;
    for (size_t i = 0; i < got->count; i++)
        for (size_t j = i + 1; j < got->count; j++)
            wanted->pairs[place[got->wires[i].axis] * count + place[got->wires[j].axis]] -=
                got->pairs[i * got->count + j];
    double shears[CLIFFORD_MAX_AXES + 1] = {0};
    find_largest_shears(shears, model);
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
                status = append_null_bivector(algebra, list, wanted->wires[i].axis,
                                              wanted->wires[j].axis, size);
        }
    return status;
}

/* Given a list and a model with the same matrix, changes the list so that it is the same versor
 * too. */
static clifford_status match_versor(const clifford_algebra *algebra, spin_factors *list,
                                    const spin_factors *model) {
    unsigned axes[CLIFFORD_MAX_AXES];
    size_t grade = 0;
    spin_pfaffian_form got = {0}, wanted = {0};
    clifford_status status = part_at_blade(algebra, &wanted, model, axes, &grade, true);
    if (!status)
        status = part_at_blade(algebra, &got, list, axes, &grade, false);
    if (!status) {
        spin_scaled quotient = {got.scale.mantissa, got.scale.exponent - wanted.scale.exponent};
        spin_scaled_times(&quotient, 1 / wanted.scale.mantissa);
        const double ratio = spin_scaled_value(quotient);
        if (!(fabs(fabs(ratio) - 1) <= LARGEST_MISMATCH))
            status = CLIFFORD_PRECISION_LOST;
        else if (ratio < 0)
            status = spin_factors_negate(algebra, list);
    }
    if (!status)
        status = restore_null_bivectors(algebra, list, &wanted, &got, model);
    spin_pfaffian_form_clear(&got);
    spin_pfaffian_form_clear(&wanted);
    return status;
}

clifford_status spin_factors_product(const clifford_algebra *algebra, spin_factors *out,
                                     const spin_factors *a, const spin_factors *b) {
    clifford_status status = spin_factors_check(algebra, out, a);
    if (status || (status = spin_factors_check(algebra, out, b)))
        return status;
    spin_factors both = {0}, product = {0};
    status = spin_factors_reserve(&both, a->count + b->count);
    if (!status)
        status = append(&both, a->items, a->count);
    if (!status)
        status = append(&both, b->items, b->count);
    if (!status)
        status = factorize_again(algebra, &product, &both);
    if (!status)
        status = match_versor(algebra, &product, &both);
    if (!status)
        spin_factors_move(out, &product);
    spin_factors_clear(&both);
    spin_factors_clear(&product);
    return status;
}
