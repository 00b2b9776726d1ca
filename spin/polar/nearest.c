/* Moves a matrix that has drifted from the group back to a nearby matrix of O(p,q).
 *
 * With the positive axes first, a matrix of O(p,q) is
 *     [A B]   [U 0] [sqrt(1 + K K')  K             ]
 *     [C D] = [0 W] [K'              sqrt(1 + K' K)],  with U and W orthogonal.
 * A prime marks a transpose. For any other matrix, U and W are taken as the orthogonal matrices
 * nearest A and D, and K as the mean of U'B and C'W. The formula then gives the result.
 * Nothing in it is inverted or squared, so a large boost costs no accuracy. A scale would be taken
 * for a change of K, so a clear one is divided out first (see clear_scale.c). */
#include "spin/polar/nearest.h"
#include "clifford/lu.h"

#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* A part of a column-major matrix. */
typedef struct block {
    double *entries;
    int rows, columns, stride;
} block;

static block part(block whole, int row, int column, int rows, int columns) {
    return (block){whole.entries + (size_t)column * (size_t)whole.stride + row, rows, columns,
                   whole.stride};
}

static double *entry(block x, int row, int column) {
    return part(x, row, column, 1, 1).entries;
}

/* out = scale op(a) op(b) + keep out */
static void multiply(block out, double scale, block a, CBLAS_TRANSPOSE op_a, block b,
                     CBLAS_TRANSPOSE op_b, double keep) {
    cblas_dgemm(CblasColMajor, op_a, op_b, out.rows, out.columns,
                op_a == CblasNoTrans ? a.columns : a.rows, scale, a.entries, a.stride, b.entries,
                b.stride, keep, out.entries, out.stride);
}

/* A singular value decomposition, x = left diag(values) right, with the largest value first. */
typedef struct svd {
    double *values;
    block left, right, spare;
    lapack_int *indices;
    int rank;
} svd;

/* The least workspace that LAPACK documents, plus room for blocks of 64 rows and columns. */
static int work_length(int rank, int rows, int columns) {
    return rank * (4 * rank + 7) + 64 * (rows + columns);
}

/* The doubles that a decomposition of up to n rows and columns takes: three matrices, the values,
 * eight indices for each, and the workspace. */
static size_t room_for(size_t n) {
    return n * (3 * n + 9) + (size_t)work_length((int)n, (int)n, (int)n);
}

/* The result lies in the room. */
static clifford_status decompose(svd *out, block x, double *room) {
    const int rank = x.rows < x.columns ? x.rows : x.columns;
    const int length = work_length(rank, x.rows, x.columns);
    const size_t size = (size_t)x.rows * (size_t)x.columns;
    double *left = room + rank, *right = left + size, *spare = right + size, *work = spare + size;
    *out = (svd){.values = room,
                 .left = {left, x.rows, rank, x.rows},
                 .right = {right, rank, x.columns, rank},
                 .spare = {spare, x.rows, x.columns, x.rows},
                 .indices = (void *)(work + length),
                 .rank = rank};
    LAPACKE_dlacpy_work(LAPACK_COL_MAJOR, 'A', x.rows, x.columns, x.entries, x.stride, spare,
                        x.rows);
    if (LAPACKE_dgesdd_work(LAPACK_COL_MAJOR, 'S', x.rows, x.columns, spare, x.rows, out->values,
                            left, x.rows, right, rank, work, length, out->indices))
        return CLIFFORD_NO_CONVERGENCE;
    return isfinite(out->values[0]) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

static double rounding_level(const svd *x) {
    return x->rank * DBL_EPSILON * x->values[0];
}

static bool is_singular(const svd *x) {
    return x->values[x->rank - 1] <= rounding_level(x);
}

/* For a matrix with just one singular value of zero, the last singular vectors may have either
 * sign. So a rotation and a reflection are equally near, and this makes out, which is one of them,
 * the rotation. */
static void choose_rotation(block out, const svd *parts) {
    const int n = out.rows;
    LAPACKE_dlacpy_work(LAPACK_COL_MAJOR, 'A', n, n, out.entries, out.stride, parts->spare.entries,
                        n);
    clifford_lu_factor(n, parts->spare.entries, parts->indices);
    bool reflects = false;
    for (int k = 0; k < n; k++)
        reflects ^= (*entry(parts->spare, k, k) < 0) != (parts->indices[k] != k + 1);
    if (reflects) {
        cblas_dscal(n, -1, entry(parts->left, 0, n - 1), 1);
        multiply(out, 1, parts->left, CblasNoTrans, parts->right, CblasNoTrans, 0);
    }
}

/* Decides whether a singular diagonal block can be used. Without boosts it can if its nearest
 * rotation is unique, that is, if only one singular value is zero.
 *
 * With boosts, a block of the group has no singular value below 1, but a large boost can raise the
 * rounding level above 1 and make it look singular. If the least value is still 1, the boost lies
 * along axes and has lost nothing. Otherwise rounding has destroyed its rotation. */
static clifford_status judge_singular(const svd *x, bool has_boosts) {
    if (!has_boosts)
        return x->rank > 1 && x->values[x->rank - 2] > rounding_level(x) ? CLIFFORD_OK
                                                                         : CLIFFORD_NOT_IN_GROUP;
    if (rounding_level(x) < 1 - SPIN_DEFAULT_TOLERANCE)
        return CLIFFORD_NOT_IN_GROUP;
    return fabs(x->values[x->rank - 1] - 1) > SPIN_DEFAULT_TOLERANCE ? CLIFFORD_PRECISION_LOST
                                                                     : CLIFFORD_OK;
}

/* Writes the orthogonal matrix nearest to a diagonal block, and with boosts its inverse too. */
static clifford_status nearest_orthogonal(block out, block inverse, block x, bool has_boosts,
                                          double *room) {
    if (x.rows == 0)
        return CLIFFORD_OK;
    svd parts;
    clifford_status status = decompose(&parts, x, room);
    if (status || (is_singular(&parts) && (status = judge_singular(&parts, has_boosts))))
        return status;
    multiply(out, 1, parts.left, CblasNoTrans, parts.right, CblasNoTrans, 0);
    if (has_boosts) {
        for (int k = 0; k < x.rows; k++)
            cblas_dscal(x.rows, 1 / parts.values[k], entry(parts.left, 0, k), 1);
        multiply(inverse, 1, parts.right, CblasTrans, parts.left, CblasTrans, 0);
    } else if (is_singular(&parts)) {
        choose_rotation(out, &parts);
    }
    return CLIFFORD_OK;
}

/* The scale of x if it is clear, and otherwise 1. nearest.h has the formulas. inverse holds D^-1,
 * and is overwritten. spare has room for two more such matrices. */
static double find_clear_scale(block x, block inverse, int p, double *spare) {
    const int n = x.rows, q = n - p, size = n * n;
    const block t = {memset(spare, 0, (size_t)size * sizeof *spare), n, n, n};
    const block errors = {spare + size, n, n, n};
    multiply(part(t, 0, p, p, q), 1, part(inverse, 0, 0, p, p), CblasNoTrans, part(x, 0, p, p, q),
             CblasNoTrans, 0);
    multiply(part(t, p, 0, q, p), 1, part(inverse, p, p, q, q), CblasNoTrans, part(x, p, 0, q, p),
             CblasNoTrans, 0);
    spin_scale_evidence evidence = {(size_t)n,
                                    .largest = clifford_largest((size_t)size, x.entries)};
    evidence.scale = sqrt(n - cblas_ddot(size, t.entries, 1, t.entries, 1)) /
                     cblas_dnrm2(size, inverse.entries, 1);
    if (!(evidence.scale > 0))
        return 1;
    cblas_dscal(size, evidence.scale, inverse.entries, 1);
    multiply(errors, 1, inverse, CblasNoTrans, inverse, CblasTrans, 0);
    evidence.weight = cblas_dnrm2(size, errors.entries, 1);
    multiply(errors, 1, t, CblasNoTrans, t, CblasTrans, 1);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            *entry(errors, i, j) += *entry(t, i, j) - *entry(t, j, i) - (i == j);
    evidence.noise = cblas_dnrm2(size, errors.entries, 1);
    return spin_scale_is_clear(&evidence) ? evidence.scale : 1;
}

/* Multiplies x on the right by sqrt(1 + K K') or sqrt(1 + K' K). That is 1 + V (cosh - 1) V', where
 * the columns of V = op(stored) are the singular vectors of K, and its singular values are the
 * sinh. */
static void stretch(block x, const svd *boosts, block stored, CBLAS_TRANSPOSE op) {
    const block images = {boosts->spare.entries, x.rows, boosts->rank, x.rows};
    multiply(images, 1, x, CblasNoTrans, stored, op, 0);
    for (int k = 0; k < boosts->rank; k++)
        cblas_dscal(x.rows, hypot(1, boosts->values[k]) - 1, entry(images, 0, k), 1);
    multiply(x, 1, images, CblasNoTrans, stored, op == CblasTrans ? CblasNoTrans : CblasTrans, 1);
}

/* Completes out, whose diagonal blocks hold U and W. */
static clifford_status add_boosts(block out, block x, int p, int q, double *spare, double *room) {
    const block u = part(out, 0, 0, p, p), w = part(out, p, p, q, q), k = {spare, p, q, p};
    multiply(k, 0.5, u, CblasTrans, part(x, 0, p, p, q), CblasNoTrans, 0);
    multiply(k, 0.5, part(x, p, 0, q, p), CblasTrans, w, CblasNoTrans, 1);
    if (!clifford_all_finite((size_t)p * (size_t)q, spare))
        return CLIFFORD_OVERFLOW;
    multiply(part(out, 0, p, p, q), 1, u, CblasNoTrans, k, CblasNoTrans, 0);
    multiply(part(out, p, 0, q, p), 1, w, CblasNoTrans, k, CblasTrans, 0);
    svd boosts;
    const clifford_status status = decompose(&boosts, k, room);
    if (!status) {
        stretch(u, &boosts, boosts.left, CblasNoTrans);
        stretch(w, &boosts, boosts.right, CblasTrans);
    }
    return status;
}

/* Refuses a singular x, unless the move has barely changed it. Rounding alone can make the matrix
 * of a large boost singular. */
static clifford_status refuse_singular(block moved, block x, double *room) {
    const size_t size = (size_t)x.rows * (size_t)x.rows;
    double gap = 0;
    for (size_t k = 0; k < size; k++)
        gap = fmax(gap, fabs(moved.entries[k] - x.entries[k]));
    if (gap <= SPIN_DEFAULT_TOLERANCE * clifford_largest(size, x.entries))
        return CLIFFORD_OK;
    svd parts;
    const clifford_status status = decompose(&parts, x, room);
    return !status && is_singular(&parts) ? CLIFFORD_NOT_IN_GROUP : status;
}

/* spare holds a zero matrix as large as x, and then the room for its decomposition. */
static clifford_status project(block out, double *scale, block x, int p, int q, double *spare) {
    const bool has_boosts = p && q;
    const size_t size = (size_t)x.rows * (size_t)x.rows;
    const block inverse = {spare, x.rows, x.rows, x.rows};
    double *room = spare + size;
    clifford_status status = nearest_orthogonal(part(out, 0, 0, p, p), part(inverse, 0, 0, p, p),
                                                part(x, 0, 0, p, p), has_boosts, room);
    if (!status && q)
        status = nearest_orthogonal(part(out, p, p, q, q), part(inverse, p, p, q, q),
                                    part(x, p, p, q, q), has_boosts, room);
    if (status || !has_boosts)
        return status;
    *scale = find_clear_scale(x, inverse, p, room);
    cblas_dscal(x.rows * x.rows, 1 / *scale, x.entries, 1);
    CLIFFORD_TRY(add_boosts(out, x, p, q, spare, room));
    return clifford_all_finite(size, out.entries) ? refuse_singular(out, x, room)
                                                  : CLIFFORD_OVERFLOW;
}

void spin_place_axes(const clifford_algebra *algebra, uint16_t *place, bool is_pose) {
    for (size_t axis = 0, plus = 0, minus = algebra->p, seen = 0; axis < algebra->n; axis++) {
        const int square = clifford_axis_square(algebra, axis);
        if (square)
            place[square > 0 ? plus++ : minus++] = (uint16_t)(is_pose ? seen++ : axis);
    }
}

/* Copies a matrix or a pose, and moves its block on the non-null axes to the group. A pose has one
 * row fewer, and its block is always its leading rows and columns. */
static clifford_status move_block(const clifford_algebra *algebra, double *out, double *scale,
                                  const double *in, bool is_pose) {
    const size_t n = algebra->n, size = (n - is_pose) * n, m = algebra->p + algebra->q;
    if (!clifford_all_finite(size, in))
        return CLIFFORD_NOT_FINITE;
    if (m == 0)
        return CLIFFORD_OK;
    uint16_t place[CLIFFORD_MAX_AXES] = {0};
    spin_place_axes(algebra, place, is_pose);
    CLIFFORD_SCRATCH double *room = clifford_zeros(3 * m * m + room_for(m), sizeof *room);
    if (!room)
        return CLIFFORD_NO_MEMORY;
    const block x = {room, (int)m, (int)m, (int)m}, moved = {room + m * m, (int)m, (int)m, (int)m};
    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < m; j++)
            x.entries[j * m + i] = in[place[i] * n + place[j]];
    const clifford_status status =
        project(moved, scale, x, (int)algebra->p, (int)algebra->q, room + 2 * m * m);
    if (!status)
        memmove(out, in, size * sizeof *out);
    for (size_t i = 0; !status && i < m; i++)
        for (size_t j = 0; j < m; j++)
            out[place[i] * n + place[j]] = moved.entries[j * m + i] + 0.0; /* never -0 */
    return status;
}

clifford_status spin_general_nearest(const clifford_algebra *algebra, double *out, double *scale,
                                     const double *in, bool is_pose) {
    *scale = 1;
    const clifford_status status = move_block(algebra, out, scale, in, is_pose);
    const size_t n = algebra->n;
    for (size_t j = 0; !status && !is_pose && j < n; j++)
        for (size_t i = 0; !clifford_axis_square(algebra, j) && i < n; i++)
            out[i * n + j] = i == j;
    return status;
}
