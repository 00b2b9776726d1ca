/* The product of two lists: its matrix is factored again, and the new list is then given the sign
 * of the old. The two are compared at one large coefficient. Unlike the scalar part of a b c^-1,
 * that does not cancel under a boost. */
#include "spin/factors/inverse.h"
#include "spin/pfaffian/pfaffian_form.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The most that boosts may spoil the product's matrix, and the ratio of the two coefficients. */
static const double LARGEST_DEFECT = 1e-5, LARGEST_MISMATCH = 1e-4;

static clifford_status append(spin_factors *list, const spin_factor *items, size_t count) {
    const clifford_status status = spin_factors_reserve(list, count);
    if (!status && count) {
        memcpy(list->items + list->count, items, count * sizeof *items);
        list->count += count;
    }
    return status;
}

/* A boost enlarges the shears that follow it, and takes that back in the versor, where it leaves
 * their rounding. This is the factor by which that grows: twice over, unless the boost has the only
 * plane and there is one null axis. */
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

/* What multiplies the blade in a list: a number, times a form over the null axes. With room for n
 * axes, and choose set, the blade is first made the list's pivot blade. */
static clifford_status part_at_blade(const clifford_algebra *algebra, spin_gaussian *part,
                                     const spin_factors *factors, unsigned *axes, size_t *grade,
                                     bool choose) {
    spin_elimination work = {0};
    spin_gaussian form = {0};
    clifford_status status = spin_gaussian_from_factors(algebra, &work, &form, factors);
    for (size_t k = 0; !status && choose && k < form.count; k++)
        if (form.wires[k].in_pivot)
            axes[(*grade)++] = form.wires[k].axis;
    if (!status)
        status = spin_gaussian_restrict(&work, part, &form, (spin_blade){*grade, axes}, true);
    spin_gaussian_clear(&form);
    free(work.block);
    return status;
}

/* Appends 1 + size e_first e_second, for two null axes, as the commutator of two shears. */
static clifford_status append_twist(const clifford_algebra *algebra, spin_factors *list,
                                    uint16_t first, uint16_t second, double size) {
    const size_t index = strspn(algebra->metric, "0");
    const uint16_t axis = (uint16_t)(index + 1);
    const double x = sqrt(fabs(size) / 2);
    const double y = copysign(x, -clifford_axis_square(algebra, index) * size);
    const spin_factor shears[] = {spin_shear(axis, first, x), spin_shear(axis, second, y),
                                  spin_shear(axis, first, -x), spin_shear(axis, second, -y)};
    return append(list, shears, 4);
}

/* Raises each axis's entry, counted from 1, to the largest shear that touches it. */
static void find_largest_shears(double *largest, const spin_factors *factors) {
    for (size_t k = 0; k < factors->count; k++) {
        const spin_factor *factor = &factors->items[k];
        for (size_t end = 0; end < 2 && factor->kind == SPIN_SHEAR; end++)
            largest[factor->plane[end]] = fmax(largest[factor->plane[end]], fabs(factor->sine));
    }
}

/* A bivector of two null axes moves no vector, so the matrix has lost it as it has lost the sign.
 * Appends what the wanted form has over the one that was got, whose wires are among its own. */
static clifford_status restore_twists(const clifford_algebra *algebra, spin_factors *list,
                                      spin_gaussian *wanted, const spin_gaussian *got,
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
            const double noise = 16 * algebra->n * DBL_EPSILON * shears[wanted->wires[i].axis] *
                                 shears[wanted->wires[j].axis];
            if (!isfinite(size))
                status = CLIFFORD_OVERFLOW;
            else if (fabs(size) > noise)
                status =
                    append_twist(algebra, list, wanted->wires[i].axis, wanted->wires[j].axis, size);
        }
    return status;
}

/* Makes a list the same versor as another list of the same matrix. */
static clifford_status match_versor(const clifford_algebra *algebra, spin_factors *list,
                                    const spin_factors *model) {
    unsigned axes[CLIFFORD_MAX_AXES];
    size_t grade = 0;
    spin_gaussian got = {0}, wanted = {0};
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
        status = restore_twists(algebra, list, &wanted, &got, model);
    spin_gaussian_clear(&got);
    spin_gaussian_clear(&wanted);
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
