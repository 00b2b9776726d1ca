/* The matrix X that a dense rotor R covers, from only n^2 / 2 of its coefficients.
 *
 * R is first checked to be a versor. A versor is determined by its largest term, on a blade F, and
 * the coefficients whose blades differ from F in two axes. Divided by the largest term, those form
 * an antisymmetric matrix B with entries of at most 1. With G for the metric, X is a Cayley
 * transform:
 *
 *     X = 1 + 2 C M^-1,    M = G A - C.
 *
 * For an axis outside F, A has that row of the identity and C has that row of B. For an axis in F,
 * A has the row of -B and C has the row of minus the identity. */
#include "spin/checks.h"
#include "spin/cover/cover.h"
#include "spin/cover/norm.h"
#include "spin/cover/versor_check.h"

#include <float.h>
#include <math.h>

/* The sum of the squared coefficients, over the magnitude of the norm N, is compared with this. Up
 * to it, cancellation costs det M at most one bit. Past it, det M is replaced by the value that N
 * implies. */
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

/* Solves for C M^-1 by Gauss-Jordan elimination with row pivoting, and returns det M. solved gets
 * the rows in their final order. LAPACK is not used, since a cover must link without it. A pivot
 * that has cancelled to nearly zero is replaced by a number the size of its rounding error, which
 * is no less accurate and is safe to divide by. */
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
    spin_rotor_check check;
    if (!CLIFFORD_PICK_KERNEL(algebra, spin_check_dense_rotor)(algebra, &check, matrix, rotor,
                                                               scratch) ||
        check.defect > options->tolerance)
        return false;
    clifford_versor_norm norm = {check.norm, check.squares, 1};
    if (spin_norm_settle(&norm, algebra->n, check.defect, options->flags & SPIN_PIN))
        return false;

    system_rows rows;
    double *solved[SPIN_BATCH_AXES], scale = 2;
    set_up(algebra, rows, matrix, check.largest);
    const double determinant = solve(n, rows, solved);
    if (check.squares > MILD_BOOST * fabsl(norm.value)) {
        /* Up to sign, det M is N over the largest term squared, and it cancels as badly as N does.
         * But the product of det M and M^-1 is accurate. So multiply by the computed determinant,
         * and divide by the one that the settled norm implies. */
        const double largest = rotor[check.largest >> 1];
        scale *= (algebra->q % 2 ? -1 : 1) * determinant * largest * largest / (double)norm.value;
    }
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            matrix[i * n + j] = (i == j) + scale * solved[j][n + i];
    *defect = fmax(check.defect, spin_cover_rounding(&norm, n, matrix));
    return true;
}
