/* The paths on the group that Newton's method steps along.
 *
 * Under a large boost X, a small rotation R on the right is the huge generator X R X^-1 on the
 * left. Its exponential is ruined by the least admixture of another generator, so steps taken on
 * one side alone must be tiny. A step is therefore shared between the sides. */
#include "spin/fit/newton.h"

#include <float.h>

void spin_fit_clean_generator(const clifford_algebra *space, double *generator) {
    const size_t n = space->n;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j <= i; j++) {
            const double sign = (i < space->p) == (j < space->p) ? -1 : 1;
            generator[i * n + j] = (generator[i * n + j] + sign * generator[j * n + i]) / 2;
            generator[j * n + i] = sign * generator[i * n + j];
        }
}

/* With X = U diag(s) V', and generators written in the bases U and V, the velocity is
 * left[i][j] s[j] + s[i] right[i][j]. So each entry is shared out on its own. */
void spin_fit_balance_path(spin_squares work, const clifford_algebra *space,
                           const spin_fit_path *path, const double *x) {
    const size_t n = work.n;
    double *spare = spin_square_take(&work);
    const spin_svd svd = spin_square_svd(&work, n, x);
    /* The singular values come in reciprocal pairs, and the large one is the better known. */
    for (size_t k = 0; 2 * k + 1 < n; k++)
        svd.values[n - 1 - k] = 1 / svd.values[k];
    spin_square_product(n, spare, svd.left, CblasTrans, path->left, CblasNoTrans);
    spin_square_product(n, path->left, spare, CblasNoTrans, svd.left, CblasNoTrans);
    for (size_t k = 0; k < n * n; k++) {
        const double ratio = svd.values[k / n] / svd.values[k % n];
        path->left[k] /= 1 + ratio * ratio;
        path->right[k] = path->left[k] * ratio;
    }
    spin_square_product(n, spare, svd.left, CblasNoTrans, path->left, CblasNoTrans);
    spin_square_product(n, path->left, spare, CblasNoTrans, svd.left, CblasTrans);
    spin_square_product(n, spare, svd.right, CblasTrans, path->right, CblasNoTrans);
    spin_square_product(n, path->right, spare, CblasNoTrans, svd.right, CblasNoTrans);
    spin_fit_clean_generator(space, path->left);
    spin_fit_clean_generator(space, path->right);
}

/* exp(t generator) - 1 by Taylor's series, so that a small step keeps all its digits. */
static void exp_minus_one(spin_squares work, double *out, const double *generator, double t) {
    const size_t n = work.n;
    double *term = spin_square_take(&work), *next = spin_square_take(&work);
    const double size = t * spin_square_norm(n, generator);
    for (size_t k = 0; k < n * n; k++)
        out[k] = term[k] = t * generator[k];
    double omitted = size / 2; /* a bound on the next term, over the first */
    for (unsigned order = 2; omitted > DBL_EPSILON / 4; order++) {
        spin_square_product(n, next, term, CblasNoTrans, generator, CblasNoTrans);
        for (size_t k = 0; k < n * n; k++)
            out[k] += term[k] = next[k] * t / order;
        omitted *= size / (order + 1);
    }
}

void spin_fit_follow_path(spin_squares work, double *out, const spin_fit_path *path,
                          const double *x, double t) {
    const size_t n = work.n;
    double *change = spin_square_take(&work), *moved = spin_square_take(&work);
    exp_minus_one(work, change, path->left, t);
    spin_square_product(n, moved, change, CblasNoTrans, x, CblasNoTrans);
    spin_square_add(n, moved, 1, x);
    exp_minus_one(work, change, path->right, t);
    spin_square_product(n, out, moved, CblasNoTrans, change, CblasNoTrans);
    spin_square_add(n, out, 1, moved);
}
