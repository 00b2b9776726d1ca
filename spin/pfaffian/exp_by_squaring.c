/* The exponential of a bivector in any metric, by scaling and squaring (see exp.h).
 *
 * For a small b, let C be the matrix cosh(bG) and S G be sinh(bG). The rotor's matrix is then
 * (C + S G)^2. Its Pfaffian form has no pivot blade, A = S C^-T, and the scale sqrt(det C), which
 * is positive. The matrix and the form are then squared side by side. */
#include "clifford/interrupt.h"
#include "clifford/lu.h"
#include "spin/lift/givens.h"
#include "spin/pfaffian/exp.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

/* The series end at this power of (bG)^2. For a norm of at most 1, the next term is below 1e-18. */
enum { LAST_POWER = 9 };

/* The factors of a matrix lose as many digits as its largest entry has. So squaring stops before an
 * entry passes this, a rapidity of 7.6, and the caller repeats the factors instead. */
static const double LARGEST_ENTRY = 0x1p10;

static void multiply(size_t n, double *out, double factor, const double *a, const double *b) {
    const int order = (int)n;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, order, order, order, factor, a, order, b,
                order, 0, out, order);
}

static void times_metric(const clifford_algebra *algebra, double *out, const double *matrix) {
    const size_t n = algebra->n;
    for (size_t k = 0; k < n * n; k++)
        out[k] = matrix[k] * clifford_axis_square(algebra, k % n);
}

/* Sums both series, which share their powers. spare has room for three matrices. */
static clifford_status find_cosh_and_sinh(const clifford_algebra *algebra, double *c, double *s,
                                          const double *b, double *spare) {
    const size_t n = algebra->n, area = n * n;
    double *square = spare, *term = spare + area, *next = term + area;
    times_metric(algebra, next, b);
    multiply(n, square, 1, next, next);
    for (size_t k = 0; k < area; k++)
        c[k] = s[k] = term[k] = k % (n + 1) == 0;
    for (unsigned power = 2; power <= 2 * LAST_POWER; power += 2) {
        if (clifford_check_interrupt())
            return CLIFFORD_INTERRUPTED;
        multiply(n, next, 1.0 / (power * (power - 1)), term, square);
        for (size_t k = 0; k < area; k++) {
            term[k] = next[k];
            c[k] += next[k];
            s[k] += next[k] / (power + 1);
        }
    }
    multiply(n, next, 1, s, b);
    memcpy(s, next, area * sizeof *s);
    return CLIFFORD_OK;
}

/* Overwrites c and s. LAPACK factors the transpose of C, in which long translations fill columns
 * and so never become pivots. It sees the transpose of S too, and gives that of A. */
static clifford_status write_form(spin_pfaffian_form *form, double *c, double *s,
                                  lapack_int *swaps) {
    const size_t n = form->count;
    const int order = (int)n;
    if (clifford_lu_factor(order, c, swaps) ||
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'T', order, order, c, order, swaps, s, order))
        return CLIFFORD_PRECISION_LOST;
    for (size_t i = 0; i < n; i++) {
        spin_scaled_times(&form->scale, sqrt(fabs(c[i * (n + 1)])));
        for (size_t j = i + 1; j < n; j++)
            form->pairs[i * n + j] = (s[i * n + j] - s[j * n + i]) / 2;
    }
    return CLIFFORD_OK;
}

/* The exponential of a b with a norm of at most 1. spare has room for five matrices. */
static clifford_status exp_of_small(const clifford_algebra *algebra, spin_exponential *out,
                                    const double *b, double *spare) {
    const size_t n = algebra->n, area = n * n;
    double *c = spare, *s = c + area, *root = s + area;
    CLIFFORD_TRY(find_cosh_and_sinh(algebra, c, s, b, root));
    CLIFFORD_TRY(spin_pfaffian_form_on_axes(algebra, out->form));
    times_metric(algebra, root, s);
    cblas_daxpy((int)area, 1, c, 1, root, 1);
    multiply(n, out->matrix, 1, root, root);
    return write_form(out->form, c, s, (void *)(root + area));
}

/* The second operand shares the numbers of the first, on wires that continue the first's. */
static clifford_status square_form(spin_elimination *work, spin_pfaffian_form *form) {
    spin_pfaffian_form later = *form, square = {0};
    later.wires = malloc(form->count * sizeof *later.wires);
    if (!later.wires)
        return CLIFFORD_NO_MEMORY;
    for (size_t k = 0; k < form->count; k++) {
        later.wires[k] = form->wires[k];
        later.wires[k].first = later.wires[k].last = form->wires[k].last + 1;
    }
    const clifford_status status = spin_pfaffian_form_join(work, &square, form, &later);
    free(later.wires);
    spin_pfaffian_form_clear(form);
    *form = square;
    return status;
}

clifford_status spin_exp_by_squaring(const clifford_algebra *algebra, spin_exponential *out,
                                     double *b, double size) {
    const size_t n = algebra->n, area = n * n;
    double *spare = malloc(5 * area * sizeof *spare);
    if (!spare)
        return CLIFFORD_NO_MEMORY;
    while ((double)out->repeats < size)
        out->repeats *= 2;
    cblas_dscal((int)area, 1 / (double)out->repeats, b, 1);
    clifford_status status = exp_of_small(algebra, out, b, spare);
    free(spare);
    for (; !status && out->repeats > 1; out->repeats /= 2) {
        multiply(n, b, 1, out->matrix, out->matrix);
        if (spin_largest_entry(algebra, b) > LARGEST_ENTRY)
            break;
        memcpy(out->matrix, b, area * sizeof *b);
        status = square_form(out->work, out->form);
    }
    return status;
}
