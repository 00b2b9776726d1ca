/* Step 1 of a lift, as callers see it: the factors of a matrix, or the reason why it has none (the
 * paper's section 2.4).
 *
 * givens.c finds the rotations and boosts. This file judges the defect against the tolerance, and
 * adds two kinds of factor that the paper does not need: reflections, for a matrix outside
 * SO+(p,q), and shears, for a metric with null axes. */
#include "spin/checks.h"
#include "spin/lift/givens.h"
#include "spin/lift/sign.h"

#include <float.h>
#include <math.h>

/* A refused matrix is reported as CLIFFORD_PRECISION_LOST only if its largest entry reaches this.
 * Smaller entries are rounded by less than 1e-10, so a refusal is then put down to the matrix. */
static const double BOOSTED_ENTRY = 1e6;

/* Each column's square under the metric, less that of its axis, over the largest entry squared, is
 * compared with this. It lets through a boost that was stored in single precision. Past it, the
 * matrix is simply not in the group. */
static const double PLAUSIBLE_SQUARE = 1e-6;

static bool is_null(const clifford_algebra *algebra, size_t axis) {
    return !clifford_axis_square(algebra, axis);
}

double spin_largest_entry(const clifford_algebra *algebra, const double *matrix) {
    const size_t n = algebra->n;
    double largest = 0;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n && !is_null(algebra, i); j++)
            largest = fabs(matrix[i * n + j]) > largest ? fabs(matrix[i * n + j]) : largest;
    return largest;
}

/* The group fixes each null axis. Returns how far their columns are from the identity's. */
static double null_column_defect(const clifford_algebra *algebra, const double *matrix) {
    const size_t n = algebra->n;
    double defect = 0;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n && is_null(algebra, j); i++) {
            const double value = matrix[i * n + j];
            defect = fmax(defect, fabs(value - (i == j)) / fmax(1, fabs(value)));
        }
    return defect;
}

/* Whether a refused matrix looks like a boost that is too large for doubles: its rounding is as
 * large as the defect, and its columns have the right squares as far as can be told. */
static bool rounding_explains(const clifford_algebra *algebra, const double *matrix, double largest,
                              double defect) {
    const size_t n = algebra->n;
    if (largest < BOOSTED_ENTRY || 4 * (double)n * DBL_EPSILON * largest < fmin(defect, 1))
        return false;
    for (size_t j = 0; j < n; j++) {
        double square = -clifford_axis_square(algebra, j) / largest / largest;
        for (size_t i = 0; i < n; i++) {
            const double value = matrix[i * n + j] / largest;
            square += is_null(algebra, i) ? 0 : clifford_axis_square(algebra, i) * value * value;
        }
        if (!(fabs(square) <= PLAUSIBLE_SQUARE))
            return false;
    }
    return true;
}

static clifford_status add_reflections(spin_factors *factors, const spin_reduction *reduction) {
    clifford_status status = CLIFFORD_OK;
    for (unsigned k = 0; k < reduction->reflections && !status; k++) {
        const uint16_t axis = (uint16_t)reduction->reflected[k];
        status = spin_factors_push(factors, (spin_factor){SPIN_REFLECTION, {axis, axis}, 1, 0});
    }
    return status;
}

/* With the null axes last, the matrix is [A 0; B 1] = [A 0; 0 1] [1 0; B 1]. So the factors of A
 * are followed by one shear for each non-zero entry of B, and that entry is its angle. */
static clifford_status add_shears(const clifford_algebra *algebra, spin_factors *factors,
                                  const double *matrix) {
    const size_t n = algebra->n;
    clifford_status status = CLIFFORD_OK;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n && is_null(algebra, i) && !status; j++) {
            const spin_factor shear = spin_shear(i + 1, j + 1, matrix[i * n + j] / 2);
            if (shear.sine != 0 && !is_null(algebra, j))
                status = spin_factors_push(factors, shear);
        }
    return status;
}

/* Reduces the matrix so that its verdict, and the sign of its lift, are the same on every back end.
 * Multiplications and additions are fused only where there are too many axes for a lift, and the
 * work is done again without that if the defect is within rounding of the tolerance. */
static clifford_status reduce(const clifford_algebra *algebra, spin_factors *factors,
                              spin_reduction *reduction, const double *matrix, double largest,
                              double tolerance) {
    if (algebra->n > CLIFFORD_MAX_BLADE_AXES) {
        const clifford_status status =
            spin_reduce(algebra, factors, reduction, matrix, largest, true);
        if (status || fabs(reduction->defect - tolerance) > spin_lift_rounding(algebra->n, largest))
            return status;
        factors->count = 0;
    }
    return spin_reduce(algebra, factors, reduction, matrix, largest, false);
}

static clifford_status factorize(const clifford_algebra *algebra, spin_factors *factors,
                                 const double *matrix, const spin_options *options,
                                 double *defect) {
    if (!clifford_all_finite((size_t)algebra->n * algebra->n, matrix))
        return CLIFFORD_NOT_FINITE;
    const double largest = spin_largest_entry(algebra, matrix);
    spin_reduction reduction;
    CLIFFORD_TRY(reduce(algebra, factors, &reduction, matrix, largest, options->tolerance));
    const double null_defect = null_column_defect(algebra, matrix);
    *defect = fmax(reduction.defect, null_defect);
    if (null_defect > options->tolerance)
        return CLIFFORD_NOT_IN_GROUP;
    if (*defect > options->tolerance)
        return rounding_explains(algebra, matrix, largest, *defect) ? CLIFFORD_PRECISION_LOST
                                                                    : CLIFFORD_NOT_IN_GROUP;
    if (reduction.reflections && !(options->flags & SPIN_PIN))
        return reduction.reflections == 1 ? CLIFFORD_REFLECTION : CLIFFORD_TIME_REVERSED;
    CLIFFORD_TRY(add_reflections(factors, &reduction));
    return add_shears(algebra, factors, matrix);
}

clifford_status spin_factorize_with_defect(const clifford_algebra *algebra, spin_factors *out,
                                           double *defect, const double *matrix,
                                           const spin_options *options) {
    spin_options settings;
    *defect = NAN;
    if (!algebra || !out || !matrix || spin_options_read(&settings, options))
        return CLIFFORD_BAD_ARGUMENT;
    SPIN_TEMPORARY_FACTORS spin_factors factors = {0};
    const clifford_status status = factorize(algebra, &factors, matrix, &settings, defect);
    if (settings.defects)
        *settings.defects = *defect;
    if (!status)
        spin_factors_move(out, &factors);
    return status;
}

clifford_status spin_factorize(const clifford_algebra *algebra, spin_factors *out,
                               const double *matrix, const spin_options *options) {
    double defect;
    return spin_factorize_with_defect(algebra, out, &defect, matrix, options);
}
