/* Step 2 of a lift: the bivector of a Givens factor (the paper's section 6.1, last remark).
 *
 * Bivectors are the Lie algebra of the spin group. The map Psi sends a bivector B to the matrix of
 * v -> B v - v B, and the rotor exp(B) covers the matrix exp(Psi(B)). A Givens factor of angle or
 * rapidity t in the plane of axes i < j is the exponential of a matrix with two entries, and the
 * inverse of Psi sends that matrix to
 *
 *     B = -g (t / 2) e_i e_j,    where g is the square of e_i.
 *
 * The paper prints this without the sign -g; see docs/paper.md. This file has that formula, and Psi
 * and its inverse for any bivector. */
#include "spin/lift/bivector.h"

#include "spin/checks.h"
#include "spin/factors/factors.h"

#include <float.h>
#include <math.h>
#include <string.h>

clifford_status spin_factor_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                                const spin_factor *factor) {
    if (!factor)
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_TRY(clifford_check_result(algebra, bivector));
    CLIFFORD_TRY(spin_factor_check(algebra, factor));
    if (factor->kind == SPIN_REFLECTION)
        return CLIFFORD_NO_LOGARITHM;
    /* The factor's rotor is cos(t/2) - g sin(t/2) e_i e_j. Its bivector is the second term with t/2
     * in place of the sine, so the same function supplies the blade and the sign. */
    spin_factor generator = *factor;
    generator.sine = spin_factor_angle(factor) / 2;
    double scalar;
    const clifford_term term = spin_factor_versor(algebra, &generator, &scalar);
    return clifford_from_terms(algebra, bivector, 1, &term);
}

clifford_status spin_psi(const clifford_algebra *algebra, double *matrix,
                         const clifford_multivector *bivector) {
    CLIFFORD_TRY(spin_check_bivector(algebra, matrix, bivector));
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

/* Returns the coefficient of e_i e_j whose image under Psi is nearest to the entries (i,j) and
 * (j,i). Raises *misfit to the distance that remains, if that is larger. */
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
    if (!matrix)
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_TRY(clifford_check_result(algebra, bivector));
    CLIFFORD_TRY(spin_options_read(&settings, options));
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
    CLIFFORD_TRY(clifford_terms_new(&terms, n * (n - 1) / 2));
    size_t count = 0;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < j; i++)
            terms[count++] =
                (clifford_term){spin_plane_blade(i, j), fit_plane(algebra, matrix, i, j, &misfit)};
    return clifford_adopt_terms(bivector, terms, count);
}
