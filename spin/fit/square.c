/* Arithmetic and singular value decompositions of the square matrices of a fit, by BLAS and
 * LAPACK. */
#include "spin/fit/square.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

/* The most matrices that a fit holds at once, with some to spare. Pages that it never touches cost
 * nothing. */
enum { MAX_MATRICES = 48 };

/* The doubles of working memory for LAPACK: the least that it documents for either decomposition,
 * plus 128 n so that it can work in blocks. */
static size_t lapack_work_length(size_t n) {
    return n * (4 * n + 7) + 128 * n;
}

bool spin_squares_init(spin_squares *work, spin_pool *pool, size_t n, clifford_status *status) {
    work->n = n;
    work->status = status;
    work->next = spin_pool_take(pool, MAX_MATRICES * n * n, sizeof(double));
    work->lapack_work = spin_pool_take(pool, lapack_work_length(n), sizeof(double));
    work->lapack_indices = spin_pool_take(pool, 8 * n, sizeof(int));
    work->wide = spin_pool_take(pool, n * n, sizeof(spin_wide));
    if (!work->next || !work->lapack_work || !work->lapack_indices || !work->wide)
        return false;
    work->last = work->next + (MAX_MATRICES - 1) * n * n;
    return true;
}

double *spin_square_take(spin_squares *work) {
    double *matrix = memset(work->next, 0, work->n * work->n * sizeof *matrix);
    if (matrix == work->last)
        *work->status = CLIFFORD_NO_MEMORY;
    else
        work->next += work->n * work->n;
    return matrix;
}

void spin_square_product(size_t n, double *out, const double *a, CBLAS_TRANSPOSE op_a,
                         const double *b, CBLAS_TRANSPOSE op_b) {
    const int size = (int)n;
    cblas_dgemm(CblasRowMajor, op_a, op_b, size, size, size, 1, a, size, b, size, 0, out, size);
}

void spin_square_copy(size_t n, double *out, const double *x) {
    memmove(out, x, n * n * sizeof *out);
}

void spin_square_identity(size_t n, double *out) {
    for (size_t k = 0; k < n * n; k++)
        out[k] = k % (n + 1) == 0;
}

void spin_square_transpose(size_t n, double *x) {
    for (size_t i = 1; i < n; i++)
        cblas_dswap((int)i, x + i * n, 1, x + i, (int)n);
}

void spin_square_add(size_t n, double *out, double factor, const double *x) {
    for (size_t k = 0; k < n * n; k++)
        out[k] += factor * x[k];
}

void spin_square_negate_rows(size_t n, double *x, size_t first) {
    for (size_t k = first * n; k < n * n; k++)
        x[k] = -x[k];
}

double spin_square_dot(size_t n, const double *a, const double *b) {
    return cblas_ddot((int)(n * n), a, 1, b, 1);
}

double spin_square_norm(size_t n, const double *x) {
    return cblas_dnrm2((int)(n * n), x, 1);
}

double spin_square_distance(size_t n, const double *a, const double *b) {
    double sum = 0;
    for (size_t k = 0; k < n * n; k++)
        sum += (a[k] - b[k]) * (a[k] - b[k]);
    return sqrt(sum);
}

bool spin_square_reflects(spin_squares work, size_t n, const double *x) {
    for (size_t k = 0; k < n * n; k++)
        work.wide[k] = x[k];
    return spin_determinant(n, work.wide) < 0;
}

/* Takes the parts of a decomposition, and a copy of x for LAPACK to spoil. LAPACK prints a message
 * if it meets a NaN, so such a matrix is replaced by zero, and is a failure. */
static double *prepare(spin_squares *work, spin_svd *svd, size_t n, const double *x) {
    svd->left = spin_square_take(work);
    svd->values = spin_square_take(work);
    svd->right = spin_square_take(work);
    double *copy = spin_square_take(work);
    work->next = copy;
    if (clifford_all_finite(n * n, x))
        spin_square_copy(n, copy, x);
    else
        *work->status = CLIFFORD_NO_CONVERGENCE;
    return copy;
}

/* LAPACK reads by columns, so it sees the transpose, and its left and right change places. */
spin_svd spin_square_svd(spin_squares *work, size_t n, const double *x) {
    spin_svd svd;
    double *copy = prepare(work, &svd, n, x);
    const int size = (int)n;
    if (LAPACKE_dgesdd_work(LAPACK_COL_MAJOR, 'S', size, size, copy, size, svd.values, svd.right,
                            size, svd.left, size, work->lapack_work, (int)lapack_work_length(n),
                            work->lapack_indices))
        *work->status = CLIFFORD_NO_CONVERGENCE;
    return svd;
}

spin_svd spin_square_graded_svd(spin_squares *work, size_t n, const double *x) {
    spin_svd svd;
    double *copy = prepare(work, &svd, n, x);
    const int size = (int)n;
    spin_square_transpose(n, copy);
    if (LAPACKE_dgejsv_work(LAPACK_COL_MAJOR, 'C', 'F', 'V', 'R', 'N', 'N', size, size, copy, size,
                            svd.values, svd.left, size, svd.right, size, work->lapack_work,
                            (int)lapack_work_length(n), work->lapack_indices))
        *work->status = CLIFFORD_NO_CONVERGENCE;
    spin_square_transpose(n, svd.left);
    return svd;
}
