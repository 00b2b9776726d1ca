/* The matrix of a dense rotor, from the n^2 / 2 coefficients around its largest.
 *
 * Once the survey has shown R to be a versor, it is fixed by its largest term, on the blade F, and
 * the bivector B of R over that term, whose entries are at most 1. Then X is a Cayley transform,
 *
 *     X = 1 + 2 C M^-1,    M = G A - C.
 *
 * For an axis outside F, A has the row of the identity and C that of B; inside F they change
 * places and sign. */
#include "spin/batch/batch.h"
#include "spin/cover/formulas.h"

#include <math.h>

/* While the sum of squares is within this of |N|, the rounding in det M does no harm. */
static const double MILD_BOOST = 2;

/* Row j holds column j of M, then column j of C. */
typedef double system_rows[SPIN_BATCH_AXES][2 * SPIN_BATCH_AXES];

static void set_up(const clifford_algebra *algebra, system_rows rows, const double *bivector,
                   clifford_blade largest) {
    const size_t n = algebra->n;
    for (size_t i = 0; i < n; i++) {
        const double square = clifford_axis_square(algebra, i);
        for (size_t j = 0; j < n; j++) {
            const double own = i == j, other = bivector[i * n + j];
            const double a = largest >> i & 1 ? -other : own, c = largest >> i & 1 ? -own : other;
            rows[j][i] = square * a - c;
            rows[j][n + i] = c;
        }
    }
}

/* Gauss-Jordan elimination with row pivoting; returns det M. It is written out because a cover
 * links without LAPACK. A pivot that has cancelled away is as well given by its rounding error. */
static double solve(size_t n, system_rows rows, double **solved) {
    double determinant = 1;
    for (size_t k = 0; k < n; k++)
        solved[k] = rows[k];
    for (size_t k = 0; k < n; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < n; i++)
            best = fabs(solved[i][k]) > fabs(solved[best][k]) ? i : best;
        double *restrict const pivot_row = solved[best];
        solved[best] = solved[k];
        solved[k] = pivot_row;
        const double pivot = fabs(pivot_row[k]) > DBL_EPSILON / 8 ? pivot_row[k] : DBL_EPSILON / 8;
        determinant *= best == k ? pivot : -pivot;
        for (size_t j = k + 1; j < 2 * n; j++)
            pivot_row[j] /= pivot;
        for (size_t i = 0; i < n; i++) {
            double *const row = solved[i];
            const double factor = row[k];
            if (i == k)
                continue;
#pragma omp simd
            for (size_t j = k + 1; j < 2 * n; j++)
                row[j] -= factor * pivot_row[j];
        }
    }
    return determinant;
}

bool spin_cover_dense(const clifford_algebra *algebra, double *matrix, const double *rotor,
                      double *scratch, const spin_options *options, double *defect) {
    const size_t n = algebra->n;
    spin_survey survey;
    if (!CLIFFORD_PICK_KERNEL(algebra, spin_survey_rotor)(algebra, &survey, matrix, rotor,
                                                          scratch) ||
        survey.defect > options->tolerance)
        return false;
    spin_norm norm = {survey.norm, survey.squares, 1};
    if (spin_norm_settle(&norm, algebra->n, survey.defect, options->flags & SPIN_PIN))
        return false;

    system_rows rows;
    double *solved[SPIN_BATCH_AXES], scale = 2;
    set_up(algebra, rows, matrix, survey.largest);
    const double determinant = solve(n, rows, solved);
    if (survey.squares > MILD_BOOST * fabsl(norm.value)) {
        /* M^-1 divides by det M, which is N over the largest term squared, and as cancelled. Their
         * product is accurate, so the settled norm takes its place. */
        const double largest = rotor[survey.largest >> 1];
        scale *= (algebra->q % 2 ? -1 : 1) * determinant * largest * largest / (double)norm.value;
    }
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            matrix[i * n + j] = (i == j) + scale * solved[j][n + i];
    *defect = fmax(survey.defect, spin_cover_rounding(&norm, n, matrix));
    return true;
}
