/* The rapidities and the planes of the boosts in a matrix of the group.
 *
 * With the positive axes first, write X = [A B; C D]. If X = V P, and P boosts the plane of the
 * unit vectors v and w by the rapidity t, then C v = sinh(t) V w. So the singular value
 * decomposition of C gives every boost: sinh t is a singular value, v its right vector and V w its
 * left one. */
#include "spin/polar/polar.h"

#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void spin_boosts_clear(spin_boosts *boosts) {
    free(boosts->sinh);
    *boosts = (spin_boosts){0};
}

/* This divides, where BLAS would multiply by the reciprocal, so that a vector along an axis gets an
 * entry of exactly 1 or -1. It divides by the largest entry first, so that the length is never a
 * subnormal number, which would have too few digits. */
void spin_unit_vector(size_t n, double *vector) {
    const double largest = fabs(vector[cblas_idamax((int)n, vector, 1)]);
    for (size_t k = 0; k < n; k++)
        vector[k] /= largest;
    const double length = cblas_dnrm2((int)n, vector, 1);
    for (size_t k = 0; k < n; k++)
        vector[k] /= length;
}

/* A column-major matrix with no more columns than rows, and room for its singular vectors. */
typedef struct tall_block {
    int rows, columns;
    double *entries, *left, *right;
} tall_block;

/* Writes the singular values, the largest first, and the block's singular vectors. It uses Jacobi's
 * method, since that, unlike LAPACK's other drivers, keeps the digits of a small boost beside a
 * huge one wherever the two lie in different rows or columns. A single column needs only its
 * length, and its left vector is not normalised here. */
static clifford_status singular_value_decomposition(const tall_block *block, double *values) {
    const int rows = block->rows, columns = block->columns;
    if (columns == 1) {
        *values = cblas_dnrm2(rows, block->entries, 1);
        memcpy(block->left, block->entries, (size_t)rows * sizeof(double));
        *block->right = 1;
        return CLIFFORD_OK;
    }
    /* The least workspace that LAPACK documents, and room to work in blocks of 64 columns. */
    const int length = columns * (2 * columns + 6) + 64 * (rows + columns);
    const size_t integers = 2 * (size_t)rows + 3 * (size_t)columns;
    CLIFFORD_SCRATCH double *work = clifford_zeros((size_t)length + integers, sizeof *work);
    if (!work)
        return CLIFFORD_NO_MEMORY;
    /* The first 'N' keeps the whole range. With 'R' there, LAPACK may set to zero a singular value
     * that is some 1e-300 of the largest, as that of a mild boost is beside a rapidity of 700. */
    const lapack_int failure = LAPACKE_dgejsv_work(
        LAPACK_COL_MAJOR, 'F', 'U', 'V', 'N', 'N', 'N', rows, columns, block->entries, rows, values,
        block->left, rows, block->right, columns, work, length, (void *)(work + length));
    for (int k = 0; k < columns; k++)
        values[k] *= work[0] / work[1];
    return failure ? CLIFFORD_NO_CONVERGENCE : CLIFFORD_OK;
}

/* Copies C into the block, transposed if need be so that the block is tall: its rows are the axes
 * of the commoner sign, '+' or '-'. */
static void copy_mixed_block(const clifford_algebra *algebra, const tall_block *block,
                             char commoner, const double *matrix) {
    const size_t n = algebra->n;
    double *next = block->entries;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n && algebra->metric[j] != commoner; i++)
            if (algebra->metric[i] == commoner)
                *next++ = commoner == '-' ? matrix[i * n + j] : matrix[j * n + i];
}

/* Writes the singular vectors number k as two unit vectors of n doubles, the positive one first. */
static void store_boost_vectors(const clifford_algebra *algebra, double *pair,
                                const tall_block *block, char commoner, size_t k) {
    const size_t n = algebra->n;
    const double *left = block->left + k * (size_t)block->rows;
    const double *right = block->right + k * (size_t)block->columns;
    for (size_t i = 0; i < n; i++)
        pair[algebra->metric[i] == '+' ? i : n + i] =
            algebra->metric[i] == commoner ? *left++ : *right++;
    spin_unit_vector(n, pair);
    spin_unit_vector(n, pair + n);
}

clifford_status spin_boosts_find(const clifford_algebra *algebra, spin_boosts *out,
                                 const double *matrix) {
    const char commoner = algebra->p >= algebra->q ? '+' : '-';
    const size_t n = algebra->n, most = commoner == '+' ? algebra->q : algebra->p;
    spin_boosts_clear(out);
    if (most == 0)
        return CLIFFORD_OK;
    const size_t size = most * (n - most);
    out->sinh = calloc(most * (1 + 2 * n), sizeof(double));
    CLIFFORD_SCRATCH double *room = out->sinh ? clifford_zeros(3 * size, sizeof *room) : NULL;
    if (!room)
        return CLIFFORD_NO_MEMORY;
    out->vectors = out->sinh + most;
    const tall_block block = {(int)(n - most), (int)most, room, room + size, room + 2 * size};
    copy_mixed_block(algebra, &block, commoner, matrix);
    clifford_status status = singular_value_decomposition(&block, out->sinh);
    if (!status && !isfinite(out->sinh[0]))
        status = CLIFFORD_OVERFLOW;
    /* A singular value that is mere rounding is dropped, since its boost would fill a sparse rotor
     * with tiny terms. Rounding is measured against 1, or against the largest boost if that is
     * smaller, so that a matrix very near the identity keeps its boosts. */
    const double noise = 2 * DBL_EPSILON * fmin(1, out->sinh[0]);
    for (; !status && out->count < most && out->sinh[out->count] > noise; out->count++)
        store_boost_vectors(algebra, out->vectors + 2 * n * out->count, &block, commoner,
                            out->count);
    return status;
}
