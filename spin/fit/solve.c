/* Solves a fit from its triangle (see pairs.h). The matrix on the non-null axes is found first. The
 * shears or the translation then follow by linear least squares, and last comes the residual. */
#include "spin/fit/pairs.h"
#include "spin/fit/problem.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Reducing the pairs moves them by up to this times their norm. Vectors that lie so near a subspace
 * are taken to lie in it, which decides whether the answer is unique. */
static const double REDUCTION_ROUNDING = 16 * DBL_EPSILON;

/* An entry of a matrix of the group that is below this is rounding of a zero, and becomes one. A
 * rotation about an axis then lifts to a rotor with no stray terms. */
static const double NEGLIGIBLE_ENTRY = 2 * DBL_EPSILON;

/* The state of solving a fit, on a copy that has no waiting pairs. Coordinates are in the order of
 * spin_fit_places. */
typedef struct solution {
    spin_fit *fit;
    spin_squares work;
    spin_wide scale; /* what the problem's A and B have been divided by */
    spin_svd a;      /* of the transpose of the triangle's block for a's non-null coordinates */
    size_t rank;
    double *matrix; /* length*length */
} solution;

/* Coordinate j of a or of b, in a row of the triangle that does not hold the means. */
static spin_wide before(const spin_fit *fit, size_t row, size_t j) {
    return fit->triangle[(fit->is_pose + row) * fit->width + fit->is_pose + j];
}

static spin_wide after(const spin_fit *fit, size_t row, size_t j) {
    return before(fit, row, fit->length + j);
}

/* The weighted mean of a column of a pose's triangle. */
static spin_wide mean(spin_fit *fit, size_t column) {
    return fit->triangle[0] == 0
               ? 0
               : spin_fit_origin(fit)[column] + fit->triangle[column] / fit->triangle[0];
}

/* How far rounding may have moved the non-null coordinates from a column on. Points far from zero
 * were rounded to their own size before they came, however near each other they are. */
static spin_wide rounding_of(spin_fit *fit, size_t first) {
    spin_wide reduced = 0, given = 0;
    for (size_t j = first; j < first + fit->space->n; j++) {
        for (size_t i = 0; i <= j; i++)
            reduced = hypotl(reduced, fit->triangle[i * fit->width + j]);
        if (fit->is_pose)
            given = hypotl(given, fit->triangle[0] * mean(fit, j));
    }
    return REDUCTION_ROUNDING * reduced + DBL_EPSILON * given;
}

/* Rotates the rows of the triangle among themselves until the columns of A are orthogonal. */
static spin_fit_problem make_problem(solution *s) {
    const size_t n = s->work.n;
    spin_wide largest = 0;
    for (size_t k = 0; k < n * n; k++)
        largest = fmaxl(largest, fmaxl(fabsl(before(s->fit, k / n, k % n)),
                                       fabsl(after(s->fit, k / n, k % n))));
    s->scale = largest > 0 ? ldexpl(1, ilogbl(largest)) : 1;
    double *a = spin_square_take(&s->work), *b = spin_square_take(&s->work);
    for (size_t k = 0; k < n * n; k++)
        a[k] = (double)(before(s->fit, k % n, k / n) / s->scale);
    s->a = spin_square_graded_svd(&s->work, n, a);
    for (size_t k = 0; k < n * n; k++)
        a[k] = (double)(after(s->fit, k % n, k / n) / s->scale);
    spin_square_product(n, b, a, CblasNoTrans, s->a.right, CblasTrans);
    const double a_rounding = (double)(rounding_of(s->fit, s->fit->is_pose) / s->scale);
    const double b_rounding =
        (double)(rounding_of(s->fit, s->fit->is_pose + s->fit->length) / s->scale);
    while (s->rank < n && s->a.values[s->rank] > a_rounding)
        s->rank++;
    for (size_t k = 0; k < n * n; k++) {
        if (k % n >= s->rank)
            b[k] = s->a.values[k % n] = 0;
        a[k] = s->a.left[k] * s->a.values[k % n];
    }
    return (spin_fit_problem){s->fit->space, a,           b,          s->rank,
                              s->a.left,     s->a.values, a_rounding, b_rounding};
}

/* A null axis's row adds shears times the non-null coordinates of a to its own coordinate. These
 * are the shortest shears with the least residual. */
static void fit_shears(const solution *s, size_t axis) {
    const size_t n = s->work.n;
    double *row = s->matrix + axis * s->fit->length;
    row[axis] = 1;
    for (size_t k = 0; k < s->rank; k++) {
        spin_wide along = 0;
        for (size_t i = 0; i < n; i++)
            along += s->a.right[k * n + i] * (after(s->fit, i, axis) - before(s->fit, i, axis));
        along /= s->a.values[k] * s->scale;
        for (size_t j = 0; j < n; j++)
            row[j] += (double)(along * s->a.left[j * n + k]);
    }
}

/* Fills in the matrix, and returns whether it is the only solution. */
static bool fit_matrix(solution *s) {
    const size_t n = s->work.n, length = s->fit->length;
    const spin_fit_problem problem = make_problem(s);
    double *x = spin_square_take(&s->work);
    const bool is_unique = problem.space->p && problem.space->q
                               ? spin_fit_indefinite(&s->work, &problem, x)
                               : spin_fit_definite(&s->work, &problem, x);
    for (size_t k = 0; k < n * n; k++)
        s->matrix[k / n * length + k % n] = fabs(x[k]) <= NEGLIGIBLE_ENTRY ? 0 : x[k];
    for (size_t axis = n; axis < length; axis++)
        fit_shears(s, axis);
    return is_unique && (length == n || s->rank == n);
}

static double residual_of(const solution *s) {
    const size_t length = s->fit->length;
    spin_wide sum = 0;
    for (size_t row = 0; row < 2 * length; row++)
        for (size_t i = 0; i < length; i++) {
            spin_wide error = -after(s->fit, row, i);
            for (size_t j = row; j < length; j++)
                error += s->matrix[i * length + j] * before(s->fit, row, j);
            sum += error * error;
        }
    return (double)sqrtl(sum);
}

/* The result in the caller's order of axes. A pose takes the mean of a to the mean of b. */
static void arrange(const solution *s, double *out) {
    const size_t length = s->fit->length, *place = spin_fit_places(s->fit);
    for (size_t i = 0; i < length; i++) {
        const double *row = s->matrix + place[i] * length;
        for (size_t j = 0; j < length; j++)
            *out++ = row[place[j]];
        if (!s->fit->is_pose)
            continue;
        spin_wide translation = mean(s->fit, 1 + length + place[i]);
        for (size_t j = 0; j < length; j++)
            translation -= row[j] * mean(s->fit, 1 + j);
        *out++ = (double)translation;
    }
}

static clifford_status solve(spin_pool *pool, const spin_fit *fit, double *out, double *residual,
                             int *is_unique) {
    const size_t size = fit->length * (fit->length + fit->is_pose);
    solution s = {.fit = spin_pool_take(pool, 1, fit->bytes)};
    s.matrix = spin_pool_take(pool, 2 * size, sizeof *s.matrix);
    if (!s.fit || !s.matrix || spin_squares_init(&s.work, pool, fit->space->n))
        return CLIFFORD_NO_MEMORY;
    spin_fit_flush(memcpy(s.fit, fit, fit->bytes));
    const bool is_only = fit_matrix(&s);
    if (s.work.status)
        return s.work.status;
    if (!is_only && !is_unique)
        return CLIFFORD_UNDETERMINED;
    double *result = s.matrix + size;
    arrange(&s, result);
    const double root = residual ? residual_of(&s) : 0;
    if (!clifford_all_finite(size, result) || !isfinite(root))
        return CLIFFORD_OVERFLOW;
    memcpy(out, result, size * sizeof *out);
    if (residual)
        *residual = root;
    if (is_unique)
        *is_unique = is_only;
    return CLIFFORD_OK;
}

clifford_status spin_fit_solve(const spin_fit *fit, double *out, double *residual, int *is_unique) {
    if (!fit || !out)
        return CLIFFORD_BAD_ARGUMENT;
    spin_pool pool = {0};
    const clifford_status status = solve(&pool, fit, out, residual, is_unique);
    return spin_pool_free(&pool, status);
}
