/* The factorisation of a matrix, and the verdict on whether it is in the group. */
#include "spin/checks.h"
#include "spin/lift/givens.h"

#include <float.h>
#include <math.h>

/* A refusal is put down to rounding only for a matrix with an entry above BOOSTED_ENTRY, whose
 * columns have the right squares to a relative PLAUSIBLE_SQUARE. */
static const double BOOSTED_ENTRY = 1e6, PLAUSIBLE_SQUARE = 1e-6;

static bool is_null(const clifford_algebra *algebra, size_t axis) {
    return !clifford_axis_square(algebra, axis);
}

/* Over the rows of axes that are not null: the others hold shears, of any size. */
static double largest_entry(const clifford_algebra *algebra, const double *matrix) {
    const size_t n = algebra->n;
    double largest = 0;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n && !is_null(algebra, i); j++)
            largest = fabs(matrix[i * n + j]) > largest ? fabs(matrix[i * n + j]) : largest;
    return largest;
}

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

/* [A 0; B 1] = [A 0; 0 1] [1 0; B 1], so the entries of B are the angles of the last factors. */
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

static clifford_status factorize(const clifford_algebra *algebra, spin_factors *factors,
                                 const double *matrix, const spin_options *options,
                                 double *defect) {
    if (!clifford_all_finite((size_t)algebra->n * algebra->n, matrix))
        return CLIFFORD_NOT_FINITE;
    const double largest = largest_entry(algebra, matrix);
    spin_reduction reduction;
    clifford_status status = spin_reduce(algebra, factors, &reduction, matrix, largest);
    if (status)
        return status;
    const double null_defect = null_column_defect(algebra, matrix);
    *defect = fmax(reduction.defect, null_defect);
    if (null_defect > options->tolerance)
        return CLIFFORD_NOT_IN_GROUP;
    if (*defect > options->tolerance)
        return rounding_explains(algebra, matrix, largest, *defect) ? CLIFFORD_PRECISION_LOST
                                                                    : CLIFFORD_NOT_IN_GROUP;
    if (reduction.reflections && !(options->flags & SPIN_PIN))
        return reduction.reflections == 1 ? CLIFFORD_REFLECTION : CLIFFORD_TIME_REVERSED;
    status = add_reflections(factors, &reduction);
    return status ? status : add_shears(algebra, factors, matrix);
}

clifford_status spin_factorize(const clifford_algebra *algebra, spin_factors *out,
                               const double *matrix, const spin_options *options) {
    spin_options settings;
    if (!algebra || !out || !matrix || spin_options_read(&settings, options))
        return CLIFFORD_BAD_ARGUMENT;
    spin_factors factors = {0};
    double defect = NAN;
    const clifford_status status = factorize(algebra, &factors, matrix, &settings, &defect);
    if (settings.defects)
        *settings.defects = defect;
    if (!status)
        spin_factors_move(out, &factors);
    spin_factors_clear(&factors);
    return status;
}
