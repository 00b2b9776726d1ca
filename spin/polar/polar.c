/* The polar decomposition X = V P of a matrix, where V is orthogonal and P is positive definite.
 * boosts.c finds the boosts of P; this file finds V, and writes P and its logarithm as matrices.
 *
 * Below, ' is the transpose and t a rapidity. With the positive axes first, X = [A B; C D] and V =
 * diag(V1, V2). The right singular vectors v of C are the directions that A stretches by cosh t,
 * and the left ones those that D' stretches. The textbook V = X P^-1 cancels, with an error of eps
 * |X|^2. So each large stretch is instead projected out of A and replaced by the map from v to A v
 * / |A v|. What is left is close enough to orthogonal for the Newton-Schulz iteration, which also
 * keeps the small entries of a matrix near the identity. A and D' are treated together, as one
 * block-diagonal matrix W. */
#include "spin/polar/polar.h"

#include "spin/checks.h"

#include <cblas.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A boost whose sinh is at most this is left to the iteration. It stretches by a cosh of at most
 * 1.12, from which the iteration converges in a few steps. Larger boosts are projected out
 * first. */
static const double MILD_SINH = 0.5;

/* The most steps of the iteration. Each step doubles the number of correct digits, so this is far
 * more than it needs; past it the status is CLIFFORD_NO_CONVERGENCE. */
enum { MAX_STEPS = 40 };

/* out = keep out + scale op(a) op(b), all by rows, with inner as the common dimension. */
static void multiply(size_t rows, size_t columns, size_t inner, double *out, double keep,
                     double scale, const double *a, CBLAS_TRANSPOSE op_a, const double *b,
                     CBLAS_TRANSPOSE op_b) {
    cblas_dgemm(CblasRowMajor, op_a, op_b, (int)rows, (int)columns, (int)inner, scale, a,
                (int)(op_a == CblasNoTrans ? inner : rows), b,
                (int)(op_b == CblasNoTrans ? columns : inner), keep, out, (int)columns);
}

/* Removes from each of the rows its part along count orthonormal vectors. */
static void project_rows(size_t n, size_t rows, double *x, size_t count, const double *vectors,
                         double *spare) {
    multiply(rows, count, n, spare, 0, 1, x, CblasNoTrans, vectors, CblasTrans);
    multiply(rows, n, count, x, 1, -1, spare, CblasNoTrans, vectors, CblasNoTrans);
}

/* For each vector v of a large boost, makes W take v to the unit vector along W v, which removes
 * the stretch. The images are those unit vectors. */
static void remove_large_boosts(size_t n, double *w, const spin_boosts *boosts, double *images,
                                double *spare) {
    size_t count = 0;
    while (count < 2 * boosts->count && boosts->sinh[count / 2] > MILD_SINH)
        count += 2;
    if (count == 0)
        return;
    /* A projection leaves rounding of about eps times what it removes, so a huge boost needs
     * several passes. Each is counted as removing all but 8 of the bits of a double. */
    const int passes = 2 + (ilogb(boosts->sinh[0]) + 1) / (DBL_MANT_DIG - 8);

    /* The larger a boost, the more accurate its image. So each image is made orthogonal to those of
     * the larger boosts, and not the other way round. */
    multiply(count, n, n, images, 0, 1, boosts->vectors, CblasNoTrans, w, CblasTrans);
    for (size_t k = 0; k < count; k++) {
        for (int pass = 0; pass < passes && k > 0; pass++)
            project_rows(n, 1, images + k * n, k, images, spare);
        spin_unit_vector(n, images + k * n);
    }
    for (int pass = 0; pass < passes; pass++) {
        multiply(count, n, n, spare, 0, 1, images, CblasNoTrans, w, CblasNoTrans);
        multiply(n, n, count, w, 1, -1, images, CblasTrans, spare, CblasNoTrans);
        project_rows(n, n, w, count, boosts->vectors, spare);
    }
    multiply(n, n, count, w, 1, 1, images, CblasTrans, boosts->vectors, CblasNoTrans);
}

/* The Newton-Schulz iteration: replaces W by W - W (W'W - 1) / 2 until it is orthogonal. Mild
 * boosts and the input's defect keep the entries of W'W - 1 within the limit, so a larger one shows
 * that rounding has left nothing of the rotation. */
static clifford_status orthogonalize(size_t n, double *w, double limit, bool stretched,
                                     double *excess, double *previous) {
    for (int step = 0; step < MAX_STEPS; step++) {
        multiply(n, n, n, excess, 0, 1, w, CblasTrans, w, CblasNoTrans);
        for (size_t k = 0; k < n; k++)
            excess[k * n + k] -= 1;
        const double largest = fabs(excess[cblas_idamax((int)(n * n), excess, 1)]);
        if (!clifford_all_finite(n * n, excess) || largest > limit)
            return CLIFFORD_PRECISION_LOST;
        /* The stretch of a tiny boost is below eps, but not below the rounding of a tiny rotation
         * beside it. So a stretched W takes at least one step. */
        if (largest <= DBL_EPSILON && (step || !stretched))
            return CLIFFORD_OK;
        memcpy(previous, w, n * n * sizeof *w);
        multiply(n, n, n, w, 1, -0.5, previous, CblasNoTrans, excess, CblasNoTrans);
        /* A step squares the error, so here the next check would find only rounding. */
        if ((double)n * largest * largest <= DBL_EPSILON / 4)
            return CLIFFORD_OK;
    }
    return CLIFFORD_NO_CONVERGENCE;
}

/* Copies the blocks A and D, transposes D, and clears the rest. Adding zero makes 0 of -0. */
static void copy_blocks(const clifford_algebra *algebra, double *out, const double *matrix) {
    const size_t n = algebra->n;
    const char *metric = algebra->metric;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            const size_t from = metric[i] == '+' ? i * n + j : j * n + i;
            out[i * n + j] = metric[i] == metric[j] ? matrix[from] + 0.0 : 0;
        }
}

/* Finds V. Also replaces each boost's negative vector, which spin_boosts_find gave as V w, by w. */
static clifford_status find_orthogonal(const clifford_algebra *algebra, spin_polar_parts *parts,
                                       const double *matrix, double tolerance) {
    const size_t n = algebra->n;
    parts->orthogonal = malloc(n * n * sizeof(double));
    CLIFFORD_SCRATCH double *w = parts->orthogonal ? clifford_allocate(2 * n * n, sizeof *w) : NULL;
    if (!w)
        return CLIFFORD_NO_MEMORY;
    double *spare = w + n * n;
    copy_blocks(algebra, w, matrix);
    remove_large_boosts(n, w, &parts->boosts, parts->orthogonal, spare);
    const clifford_status status = orthogonalize(n, w, 2 * (MILD_SINH * MILD_SINH + tolerance),
                                                 parts->boosts.count > 0, parts->orthogonal, spare);
    for (size_t k = 0; k < parts->boosts.count && !status; k++) {
        double *negative = parts->boosts.vectors + (2 * k + 1) * n;
        multiply(1, n, n, spare, 0, 1, negative, CblasNoTrans, w, CblasTrans);
        memcpy(negative, spare, n * sizeof *spare);
    }
    copy_blocks(algebra, parts->orthogonal, w);
    return status;
}

void spin_polar_parts_clear(spin_polar_parts *parts) {
    free(parts->orthogonal);
    parts->orthogonal = NULL;
    spin_factors_clear(&parts->factors);
    spin_boosts_clear(&parts->boosts);
}

clifford_status spin_polar_split(const clifford_algebra *algebra, spin_polar_parts *out,
                                 const double *matrix, const spin_options *options) {
    spin_options settings;
    if (!algebra || !matrix || spin_options_read(&settings, options))
        return CLIFFORD_BAD_ARGUMENT;
    if (algebra->r)
        return CLIFFORD_WRONG_SIGNATURE;
    /* X is factored only to decide whether it is in the group, so that the polar route accepts the
     * same matrices as the Givens route. The factors of V replace these below. */
    CLIFFORD_TRY(spin_factorize(algebra, &out->factors, matrix, &settings));
    CLIFFORD_TRY(spin_boosts_find(algebra, &out->boosts, matrix));
    CLIFFORD_TRY(find_orthogonal(algebra, out, matrix, settings.tolerance));
    settings.defects = NULL;
    settings.tolerance = SPIN_DEFAULT_TOLERANCE;
    spin_factors factors = {0};
    clifford_status status = spin_factorize(algebra, &factors, out->orthogonal, &settings);
    spin_factors_move(&out->factors, &factors);
    return status && status != CLIFFORD_NO_MEMORY ? CLIFFORD_PRECISION_LOST : status;
}

/* Writes the matrix of P or of its logarithm. In the plane of each boost, P is [cosh t, sinh t;
 * sinh t, cosh t] and its logarithm is [0 t; t 0]. The stretch is cosh t - 1, in a form that does
 * not cancel for a small t. */
static void assemble(size_t n, double *out, const spin_boosts *boosts, bool logarithm) {
    const int size = (int)n;
    memset(out, 0, n * n * sizeof *out);
    for (size_t k = boosts->count; k-- > 0;) {
        const double *v = boosts->vectors + 2 * k * n, *w = v + n, s = boosts->sinh[k];
        const double stretch = logarithm ? 0 : s * (s / (1 + hypot(1, s)));
        cblas_dsyr2(CblasRowMajor, CblasUpper, size, logarithm ? asinh(s) : s, v, 1, w, 1, out,
                    size);
        cblas_dsyr(CblasRowMajor, CblasUpper, size, stretch, v, 1, out, size);
        cblas_dsyr(CblasRowMajor, CblasUpper, size, stretch, w, 1, out, size);
    }
    for (size_t i = 0; i < n; i++) {
        out[i * n + i] += !logarithm;
        for (size_t j = 0; j < i; j++)
            out[i * n + j] = out[j * n + i];
    }
}

clifford_status spin_polar(const clifford_algebra *algebra, double *orthogonal, double *positive,
                           double *logarithm, const double *matrix, const spin_options *options) {
    spin_polar_parts parts = {0};
    const clifford_status status = spin_polar_split(algebra, &parts, matrix, options);
    if (!status && orthogonal)
        memcpy(orthogonal, parts.orthogonal, sizeof(double) * algebra->n * algebra->n);
    if (!status && positive)
        assemble(algebra->n, positive, &parts.boosts, false);
    if (!status && logarithm)
        assemble(algebra->n, logarithm, &parts.boosts, true);
    spin_polar_parts_clear(&parts);
    return status;
}
