/* The exponential of a bivector in a definite metric (see exp.h).
 *
 * The bivector is a sum of terms t u v, where all the vectors u and v are orthonormal. So its
 * exponential is the product of the rotors cos t + sin t u v, and no angle is lost however many
 * turns it makes. To find them, Householder reflections make b tridiagonal. It then couples only
 * the even axes with the odd ones, through a bidiagonal matrix, whose singular values are the
 * angles t and whose singular vectors are the u and the v. */
#include "spin/pfaffian/exp.h"

#include "clifford/interrupt.h"

#include <cblas.h>
#include <lapacke.h>

/* LAPACK's workspace, in doubles for each axis, with which it works in blocks of columns. */
enum { WORK_PER_AXIS = 64, WORK_FOR_A_BLOCK = 65 * 64 };

/* In an odd number of axes, one more axis with no terms makes the planes come out even. */
typedef struct planes {
    size_t n, count;
    double *angles;
    double *vectors; /* u and v of each plane in turn, as rows of n numbers */
} planes;

/* Replaces b by an orthogonal matrix, in whose rows as axes the bivector is tridiagonal. Writes its
 * coefficients of e1 e2, e3 e4, ... to diagonal, and those of e3 e2, e5 e4, ... to below. LAPACK
 * reads by columns, and so sees the negative of b. */
static void make_tridiagonal(size_t n, double *b, double *diagonal, double *below, double *work) {
    const int order = (int)n, room = WORK_PER_AXIS * order + WORK_FOR_A_BLOCK;
    double *scalars = work + room;
    LAPACKE_dgehrd_work(LAPACK_COL_MAJOR, order, 1, order, b, order, scalars, work, room);
    for (size_t k = 0; k + 1 < n; k++) {
        const double coefficient = b[k * n + k + 1];
        (k % 2 ? below : diagonal)[k / 2] = k % 2 ? -coefficient : coefficient;
    }
    LAPACKE_dorghr_work(LAPACK_COL_MAJOR, order, 1, order, b, order, scalars, work, room);
}

static clifford_status find_planes(planes *out, double *b) {
    const size_t n = out->n, count = out->count, area = count * count;
    const size_t room = 3 * area + (WORK_PER_AXIS + 4) * n + WORK_FOR_A_BLOCK, indices = 8 * count;
    CLIFFORD_SCRATCH double *left = clifford_zeros(2 * area + count + room + indices, sizeof *left);
    if (!left)
        return CLIFFORD_NO_MEMORY;
    double *right = left + area, *below = right + area, *work = below + count;
    const int half = (int)count, length = (int)n;
    make_tridiagonal(n, b, out->angles, below, work);
    const lapack_int failure =
        LAPACKE_dbdsdc_work(LAPACK_COL_MAJOR, 'L', 'I', half, out->angles, below, left, half, right,
                            half, NULL, NULL, work, (void *)(work + room));
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, half, length, half, 1, left, half, b,
                2 * length, 0, out->vectors, 2 * length);
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, half, length, length / 2, 1, right, half,
                b + n, 2 * length, 0, out->vectors + n, 2 * length);
    return failure ? CLIFFORD_NO_CONVERGENCE : CLIFFORD_OK;
}

/* The matrix is 1 plus, for each plane, what the rotation by 2t adds to u and to v. Small angles
 * keep their digits, since the 1 is added last. changes has room for as many rows as vectors. */
static void write_matrix(double *matrix, const planes *found, double square, double *changes) {
    const size_t n = found->n;
    for (size_t k = 0; k < found->count; k++) {
        const double sine = sin(found->angles[k]), cosine = cos(found->angles[k]);
        const double along = -2 * sine * sine, across = 2 * square * sine * cosine;
        const double *u = found->vectors + 2 * k * n, *v = u + n;
        for (size_t j = 0; j < n; j++) {
            changes[2 * k * n + j] = along * u[j] + across * v[j];
            changes[(2 * k + 1) * n + j] = along * v[j] - across * u[j];
        }
    }
    const int order = (int)n;
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, order, order, (int)(2 * found->count), 1,
                found->vectors, order, changes, order, 0, matrix, order);
    for (size_t k = 0; k < n; k++)
        matrix[k * (n + 1)] += 1;
}

/* With two hidden variables x and y, the rotor c + s u v is the coefficient of xy in
 * exp^(c xy + x u - s y v). The planes are orthogonal, so their product is the outer product. */
static clifford_status write_form(spin_elimination *work, spin_pfaffian_form *form,
                                  const planes *found) {
    const size_t n = found->n, hidden = 2 * found->count, size = hidden + n;
    CLIFFORD_TRY(spin_elimination_reserve(work, size));
    spin_elimination_start(work, hidden, n);
    for (size_t x = 0; x < hidden; x += 2) {
        const double sine = sin(found->angles[x / 2]);
        work->pairs[x * size + x + 1] = cos(found->angles[x / 2]);
        for (size_t j = 0; j < n; j++) {
            work->pairs[x * size + hidden + j] = found->vectors[x * n + j];
            work->pairs[(x + 1) * size + hidden + j] = -sine * found->vectors[(x + 1) * n + j];
        }
    }
    return spin_eliminate(work, form);
}

clifford_status spin_exp_by_planes(const clifford_algebra *algebra, const spin_exponential *out,
                                   double *b) {
    const size_t n = algebra->n, count = (n + 1) / 2, doubles = 2 * count * n;
    CLIFFORD_SCRATCH double *room = clifford_zeros(count + 2 * doubles, sizeof *room);
    if (!room)
        return CLIFFORD_NO_MEMORY;
    planes found = {n, count, room, room + count};
    clifford_status status = find_planes(&found, b);
    if (!status && !(status = clifford_check_interrupt())) {
        write_matrix(out->matrix, &found, clifford_axis_square(algebra, 0),
                     found.vectors + doubles);
        status = spin_pfaffian_form_on_axes(algebra, out->form);
    }
    return status ? status : write_form(out->work, out->form, &found);
}
