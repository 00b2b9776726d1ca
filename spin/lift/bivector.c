/* The Lie algebra: a factor's logarithm, Psi, its inverse, and the closed-form exponential. */
#include "clifford/norms.h"
#include "spin/checks.h"
#include "spin/factors/factors.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* What rounding may leave of B ^ B in a simple bivector, over its largest term squared. */
static const double SIMPLE_TOLERANCE = 64 * DBL_EPSILON;

/* A second plane changes the rotor by its own angle, however small beside the first. */
static const double LARGEST_IGNORED_ANGLE = 1e-8;

static clifford_blade plane_of(size_t i, size_t j) {
    return (clifford_blade)1 << i | (clifford_blade)1 << j;
}

static clifford_status check_bivector(const clifford_algebra *algebra, const void *out,
                                      const clifford_multivector *x) {
    const clifford_status status = clifford_check_operand(algebra, out, x);
    for (size_t k = 0; !status && k < x->count; k++)
        if (clifford_blade_grade(x->terms[k].blade) != 2)
            return CLIFFORD_WRONG_GRADE;
    return status;
}

clifford_status spin_factor_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                                const spin_factor *factor) {
    clifford_status status =
        factor ? clifford_check_result(algebra, bivector) : CLIFFORD_BAD_ARGUMENT;
    if (status || (status = spin_factor_check(algebra, factor)))
        return status;
    if (factor->kind == SPIN_REFLECTION)
        return CLIFFORD_NO_LOGARITHM;
    /* The logarithm has the half angle where the rotor has its sine. */
    spin_factor generator = *factor;
    generator.sine = spin_factor_angle(factor) / 2;
    double scalar;
    const clifford_term term = spin_factor_versor(algebra, &generator, &scalar);
    return clifford_from_terms(algebra, bivector, 1, &term);
}

clifford_status spin_psi(const clifford_algebra *algebra, double *matrix,
                         const clifford_multivector *bivector) {
    const clifford_status status = check_bivector(algebra, matrix, bivector);
    if (status)
        return status;
    const size_t n = algebra->n;
    memset(matrix, 0, n * n * sizeof *matrix);
    for (size_t k = 0; k < bivector->count; k++) {
        const clifford_term term = bivector->terms[k];
        const size_t i = clifford_low_axis(term.blade), j = clifford_high_axis(term.blade);
        matrix[i * n + j] = 2 * clifford_axis_square(algebra, j) * term.value;
        matrix[j * n + i] = -2 * clifford_axis_square(algebra, i) * term.value;
    }
    return clifford_all_finite(n * n, matrix) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

/* The coefficient of e_i e_j that best fits the two entries, which may raise the misfit. */
static double fit_plane(const clifford_algebra *algebra, const double *matrix, size_t i, size_t j,
                        double *misfit) {
    const double upper = matrix[i * algebra->n + j] / 2, lower = matrix[j * algebra->n + i] / 2;
    const int first = clifford_axis_square(algebra, i), second = clifford_axis_square(algebra, j);
    const double sum = second * upper - first * lower, value = first && second ? sum / 2 : sum;
    *misfit = fmax(*misfit, 2 * fmax(fabs(upper - second * value), fabs(lower + first * value)));
    return value;
}

clifford_status spin_psi_inverse(const clifford_algebra *algebra, clifford_multivector *bivector,
                                 const double *matrix, const spin_options *options) {
    spin_options settings;
    clifford_status status =
        matrix ? clifford_check_result(algebra, bivector) : CLIFFORD_BAD_ARGUMENT;
    if (status || (status = spin_options_read(&settings, options)))
        return status;
    const size_t n = algebra->n;
    if (!clifford_all_finite(n * n, matrix))
        return CLIFFORD_NOT_FINITE;
    double misfit = 0, largest = DBL_MIN;
    for (size_t k = 0; k < n * n; k++) {
        largest = fmax(largest, fabs(matrix[k]));
        fit_plane(algebra, matrix, k / n, k % n, &misfit);
    }
    if (settings.defects)
        *settings.defects = misfit / largest;
    if (misfit / largest > settings.tolerance)
        return CLIFFORD_NOT_IN_GROUP;

    clifford_term *terms;
    status = clifford_terms_new(&terms, n * (n - 1) / 2);
    if (status)
        return status;
    size_t count = 0;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < j; i++)
            terms[count++] =
                (clifford_term){plane_of(i, j), fit_plane(algebra, matrix, i, j, &misfit)};
    return clifford_adopt_terms(bivector, terms, count);
}

/* B as an antisymmetric matrix */
static double component(const clifford_multivector *bivector, size_t i, size_t j) {
    const double value = clifford_multivector_coefficient(bivector, plane_of(i, j));
    return i < j ? value : -value;
}

/* A simple bivector is the wedge of the two rows through its largest term. */
static bool is_simple(size_t n, const clifford_multivector *bivector, clifford_term largest) {
    const size_t a = clifford_low_axis(largest.blade), b = clifford_high_axis(largest.blade);
    double row_a[CLIFFORD_MAX_BLADE_AXES], row_b[CLIFFORD_MAX_BLADE_AXES];
    for (size_t j = 0; j < n; j++) {
        row_a[j] = component(bivector, a, j) / largest.value;
        row_b[j] = component(bivector, b, j) / largest.value;
        for (size_t i = 0; i < j; i++) {
            const double first = row_a[i] * row_b[j], second = row_a[j] * row_b[i];
            const double rest = fabs(component(bivector, i, j) / largest.value - (first - second));
            const double allowed = SIMPLE_TOLERANCE * (fabs(first) + fabs(second)) +
                                   LARGEST_IGNORED_ANGLE / fabs(largest.value);
            if (rest > fmin(SIMPLE_TOLERANCE, allowed))
                return false;
        }
    }
    return true;
}

clifford_status spin_exp_simple(const clifford_algebra *algebra, clifford_multivector *rotor,
                                const clifford_multivector *bivector) {
    clifford_status status = check_bivector(algebra, rotor, bivector);
    if (status)
        return status;
    if (bivector->count && !is_simple(algebra->n, bivector, clifford_largest_term(bivector)))
        return CLIFFORD_NOT_SIMPLE;
    const long double square = clifford_scalar_part(algebra, bivector, bivector);
    const double angle = (double)sqrtl(fabsl(square));
    const double ratio = angle == 0 ? 1 : (square < 0 ? sin(angle) : sinh(angle)) / angle;

    clifford_term *terms;
    status = clifford_terms_new(&terms, bivector->count + 1);
    if (status)
        return status;
    terms[0] = (clifford_term){0, square < 0 ? cos(angle) : cosh(angle)};
    for (size_t k = 0; k < bivector->count; k++)
        terms[k + 1] = (clifford_term){bivector->terms[k].blade, ratio * bivector->terms[k].value};
    return clifford_adopt_terms(rotor, terms, bivector->count + 1);
}
