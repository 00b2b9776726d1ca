/* Where the pairs leave X open in an indefinite signature, this finds the least motion: of the
 * matrices with the same X A (see problem.h), the one nearest the identity. A prime marks a
 * transpose.
 *
 * Newton's method does that in general. But under a large boost, the distance from the identity
 * depends on a rotation far less than on the rounding of the boost. So the twist, which is a plain
 * rotation that fixes the columns of A or of X A, is then removed in closed form. It does not
 * change the norm of X, and so the best one gives X the largest trace. */
#include "spin/fit/newton.h"

#include <math.h>

/* A direction counts as perpendicular to the columns if its cosine with them is below this, which
 * allows for the rounding of floats. */
static const double PERPENDICULAR = 1e-6;

/* A boost multiplies that rounding by its squared norm, so a particle that it has brought to rest
 * may seem to move. Up to this speed, the particle is taken to be at rest. Otherwise a large
 * rotation would be added to shorten the boost by that speed. */
static const double AT_REST = 1e-2;

/* X^-1 = M X' M, with M the metric. */
static void invert(const clifford_algebra *space, double *x) {
    spin_square_negate_rows(space->n, x, space->p);
    spin_square_transpose(space->n, x);
    spin_square_negate_rows(space->n, x, space->p);
}

/* Moves x nearer the identity without changing X A. That is a fit of the identity to itself, by
 * steps that fix the columns of X A. The inverse is equally near the identity, and its steps fix
 * the columns of A. The shorter columns are used, as their steps are better conditioned. */
static void descend_to_identity(spin_squares work, const spin_fit_problem *problem, double *x) {
    const size_t n = work.n;
    double *identity = spin_square_take(&work), *fixed = spin_square_take(&work);
    spin_square_identity(n, identity);
    spin_square_product(n, fixed, x, CblasNoTrans, problem->a, CblasNoTrans);
    const bool use_inverse = spin_square_norm(n, fixed) > spin_square_norm(n, problem->a);
    const double *basis = use_inverse ? problem->directions : spin_square_svd(&work, n, fixed).left;
    const spin_fit_freedom freedom = {fixed, n - problem->rank};
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)n, (int)n, (int)freedom.dimension, 1,
                basis + problem->rank, (int)n, basis + problem->rank, (int)n, 0, fixed, (int)n);
    const spin_fit_problem nearness = {
        .space = problem->space, .a = identity, .b = identity, .rank = n};
    if (use_inverse)
        invert(problem->space, x);
    spin_fit_descend(work, &nearness, freedom, x, 1);
    if (use_inverse)
        invert(problem->space, x);
}

/* Removes the twist on the left of x within count axes of one sign, from the axis first on. The
 * first rank columns of basis are orthonormal, and span what must stay fixed. Returns the number of
 * directions that were free to turn. */
static size_t untwist_block(spin_squares work, double *x, const double *basis, size_t rank,
                            double tolerance, size_t first, size_t count) {
    const int n = (int)work.n, axes = (int)count;
    double *turn = spin_square_take(&work), *parts = spin_square_take(&work);
    double *turned = spin_square_take(&work), *rows = x + first * work.n;
    basis += first * work.n;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, axes, axes, (int)rank, 1, basis, n, basis,
                n, 0, turn, axes);
    const spin_svd cosines = spin_square_svd(&work, count, turn);
    size_t fixed = count;
    while (fixed > 0 && cosines.values[fixed - 1] <= tolerance * tolerance)
        fixed--;
    const int loose = (int)(count - fixed);
    if (loose > 1) {
        /* With the free directions as the rows of F, and R the rotation nearest F X F', this adds
         * F'(R' - 1) F X to X. */
        const double *f = cosines.right + fixed * count;
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, loose, n, axes, 1, f, axes, rows, n,
                    0, parts, n);
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, loose, loose, axes, 1, parts + first,
                    n, f, axes, 0, turn, loose);
        spin_fit_nearest_rotation(work, (size_t)loose, turn, turn);
        for (int k = 0; k < loose; k++)
            turn[k * loose + k] -= 1;
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, loose, n, loose, 1, turn, loose, parts,
                    n, 0, turned, n);
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, axes, n, loose, 1, f, axes, turned, n,
                    1, rows, n);
    }
    return (size_t)loose;
}

/* Removes the twist among the positive axes, and that among the negative ones, on the left of x or
 * else on its right. Returns whether one of them was all the freedom that X had. */
static bool untwist(spin_squares work, const spin_fit_problem *problem, double *x, bool on_left,
                    double tolerance) {
    const size_t n = work.n, p = problem->space->p, rank = problem->rank;
    double *image = spin_square_take(&work);
    spin_square_product(n, image, x, CblasNoTrans, problem->a, CblasNoTrans);
    const double *basis = on_left ? spin_square_svd(&work, n, image).left : problem->directions;
    if (!on_left)
        invert(problem->space, x);
    const size_t positive = untwist_block(work, x, basis, rank, tolerance, 0, p);
    const size_t negative = untwist_block(work, x, basis, rank, tolerance, p, n - p);
    if (!on_left)
        invert(problem->space, x);
    return positive + rank == n || negative + rank == n;
}

bool spin_fit_shorten(spin_squares work, const spin_fit_problem *problem,
                      const spin_fit_point *point, double *x) {
    const size_t n = work.n;
    const double tolerance = PERPENDICULAR + (double)n * point->rounding / point->stiffness;
    const double at_rest = tolerance + fmin(AT_REST, PERPENDICULAR * spin_square_dot(n, x, x));
    double *trial = spin_square_take(&work);
    bool is_least = false;
    for (int on_left = 1; on_left >= 0 && !is_least; on_left--) {
        spin_square_copy(n, trial, x);
        is_least = untwist(work, problem, trial, on_left, at_rest);
    }
    if (is_least) {
        spin_square_copy(n, x, trial);
    } else {
        descend_to_identity(work, problem, x);
        untwist(work, problem, x, false, PERPENDICULAR);
        untwist(work, problem, x, true, tolerance);
    }
    return is_least;
}
