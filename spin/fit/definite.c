/* Finds the rotation X that minimises |X A - B| (see problem.h) in a definite signature, in closed
 * form. A prime marks a transpose.
 *
 * With the singular value decomposition B A' = U S V', X is U V', where the last column of U is
 * negated if X would otherwise reflect. This is Kabsch's method. X is the only solution unless two
 * singular values are zero, or the negated one ties with another. Then U and V are partly free, and
 * are chosen to give X the largest trace, which makes it the solution nearest the identity. */
#include "spin/fit/problem.h"

#include <float.h>
#include <math.h>

static bool would_reflect(spin_squares work, size_t n, const spin_svd *svd) {
    return spin_square_reflects(work, n, svd->left) != spin_square_reflects(work, n, svd->right);
}

/* U V', with the last column of U negated if so asked. */
static void compose(size_t n, double *out, const spin_svd *svd, bool negate_last) {
    spin_square_negate_rows(n, svd->right, n - negate_last);
    spin_square_product(n, out, svd->left, CblasNoTrans, svd->right, CblasNoTrans);
}

void spin_fit_nearest_rotation(spin_squares work, size_t n, double *out, const double *matrix) {
    const spin_svd svd = spin_square_svd(&work, n, matrix);
    compose(n, out, &svd, would_reflect(work, n, &svd));
}

/* The block of V'U for the last count singular vectors. Its trace is what those vectors add to the
 * trace of U V'. */
static double *overlap(spin_squares *work, const spin_svd *svd, size_t count) {
    const size_t n = work->n, first = n - count;
    double *block = spin_square_take(work);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)count, (int)count, (int)n, 1,
                svd->right + first * n, (int)n, svd->left + first, (int)n, 0, block, (int)count);
    return block;
}

/* Replaces the last count rows of V' by op(mixer) times them. */
static void mix_last(spin_squares work, const spin_svd *svd, size_t count, const double *mixer,
                     CBLAS_TRANSPOSE op) {
    const size_t n = work.n, first = n - count;
    double *old = spin_square_take(&work);
    spin_square_copy(n, old, svd->right);
    cblas_dgemm(CblasRowMajor, op, CblasNoTrans, (int)count, (int)n, (int)count, 1, mixer,
                (int)count, old + first * n, (int)n, 0, svd->right + first * n, (int)n);
}

/* The last count singular values are zero, so any rotation of their vectors fits equally well. This
 * changes V by the one that gives U V' the largest trace. */
static void shorten_free(spin_squares work, const spin_svd *svd, size_t count, bool reflects) {
    spin_square_negate_rows(work.n, svd->right, work.n - reflects);
    double *block = overlap(&work, svd, count);
    spin_fit_nearest_rotation(work, count, block, block);
    mix_last(work, svd, count, block, CblasTrans);
}

/* The last count singular values tie, so any unit vector z in the span of their vectors may be the
 * one that is negated. That subtracts 2 z'Cz from the trace, where C is the overlap. The loss is
 * least if z is the first singular vector of 2 - C - C'. */
static void shorten_tie(spin_squares work, const spin_svd *svd, size_t count) {
    const double *block = overlap(&work, svd, count);
    double *mirror = spin_square_take(&work);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            mirror[i * count + j] = 2 * (i == j) - block[i * count + j] - block[j * count + i];
    const double *z = spin_square_svd(&work, count, mirror).right;
    spin_square_identity(count, mirror);
    cblas_dger(CblasRowMajor, (int)count, (int)count, -2, z, 1, z, 1, mirror, (int)count);
    mix_last(work, svd, count, mirror, CblasNoTrans);
}

/* Makes w orthogonal to the unit vector v, and returns its length. The second pass removes what the
 * rounding of the first has left along v. */
static double reject(int n, double *w, const double *v) {
    for (int pass = 0; pass < 2; pass++)
        cblas_daxpy(n, -cblas_ddot(n, w, 1, v, 1), v, 1, w, 1);
    return cblas_dnrm2(n, w, 1);
}

/* For a problem of rank 1, writes the rotation from the first column of V to that of U, in their
 * plane. Near a half-turn the trace hardly depends on the plane, so shorten_free could not find it.
 * Opposite vectors span no plane, so the axis along which they have the smallest component
 * completes one. */
static void rotate_one_vector(spin_squares work, double *x, const spin_svd *svd) {
    const int n = (int)work.n;
    const double *v = svd->right;
    double *w = spin_square_take(&work);
    cblas_dcopy(n, svd->left, n, w, 1);
    const double along = cblas_ddot(n, w, 1, v, 1);
    double length = reject(n, w, v), sine = length;
    if (length <= 2 * DBL_EPSILON) {
        int least = 0;
        for (int k = 0; k < n; k++)
            least = fabs(v[k]) < fabs(v[least]) ? k : least;
        for (int k = 0; k < n; k++)
            w[k] = k == least;
        length = reject(n, w, v);
        sine = 0;
    }
    cblas_dscal(n, 1 / length, w, 1);
    const double radius = hypot(along, sine);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            x[i * n + j] = (i == j) + (along / radius - 1) * (v[i] * v[j] + w[i] * w[j]) +
                           sine / radius * (w[i] * v[j] - v[i] * w[j]);
}

/* How far the rounding of the pairs can move singular value k of B diag(lengths). It is far less
 * than eps times the largest where the vectors are nearly parallel. */
static double value_rounding(const spin_fit_problem *problem, const spin_svd *svd, size_t k) {
    const size_t n = problem->space->n;
    double a_part = 0, b_part = 0;
    for (size_t j = 0; j < n; j++) {
        a_part = hypot(a_part, problem->lengths[j] * svd->right[k * n + j]);
        b_part = hypot(b_part, cblas_ddot((int)n, problem->b + j, (int)n, svd->left + k, (int)n));
    }
    return problem->b_rounding * a_part + problem->a_rounding * b_part;
}

double spin_fit_best_scale(spin_squares work, const spin_fit_problem *problem, const double *x) {
    if (!problem->is_scaled)
        return 1;
    const size_t n = work.n;
    double *image = spin_square_take(&work);
    spin_square_product(n, image, x, CblasNoTrans, problem->a, CblasNoTrans);
    const double size = hypot(spin_square_norm(n, image), problem->null_a);
    const double along = spin_square_dot(n, image, problem->b) + problem->null_a * problem->null_b;
    return size > 0 ? fmax(0, along / size / size) : 1;
}

bool spin_fit_definite(spin_squares work, const spin_fit_problem *problem, double *x,
                       double *scale) {
    const size_t n = work.n;
    double *spare = spin_square_take(&work);
    for (size_t k = 0; k < n * n; k++)
        spare[k] = problem->b[k] * problem->lengths[k % n];
    spin_svd svd = spin_square_graded_svd(&work, n, spare);
    size_t rank = 0, tied = 1;
    while (rank < problem->rank && svd.values[rank] > value_rounding(problem, &svd, rank))
        rank++;
    while (tied < n &&
           svd.values[n - 1 - tied] - svd.values[n - 1] <=
               value_rounding(problem, &svd, n - 1 - tied) + value_rounding(problem, &svd, n - 1))
        tied++;
    spin_square_product(n, spare, svd.right, CblasNoTrans, problem->directions, CblasTrans);
    svd.right = spare;

    const bool reflects = would_reflect(work, n, &svd);
    const bool is_free = rank + 1 < n, is_tied = !is_free && reflects && tied > 1;
    if (rank == 0 || n == 1) {
        spin_square_identity(n, x);
    } else if (rank == 1) {
        rotate_one_vector(work, x, &svd);
    } else {
        if (is_free)
            shorten_free(work, &svd, n - rank, reflects);
        else if (is_tied)
            shorten_tie(work, &svd, tied);
        compose(n, x, &svd, reflects && !is_free && !is_tied);
    }
    *scale = spin_fit_best_scale(work, problem, x);
    return !is_free && !is_tied && *scale > 0 && (problem->rank || !problem->is_scaled);
}
