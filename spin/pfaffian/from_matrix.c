/* The Pfaffian form of a rotor in a definite metric, from its orthogonal matrix X. This is faster
 * than from_factors.c, but X does not tell the rotor from its negative.
 *
 * Let D be the diagonal matrix with -1 on the axes of the pivot blade and 1 elsewhere. Then A is,
 * up to sign, the Cayley transform of D X, and scale^2 = |det((X + D) / 2)|. Both come from one LU
 * decomposition of X + D, so D must keep that matrix far from singular. Householder's QR
 * decomposition of X chooses a sign for each column, so as to avoid cancellation. With those signs
 * as D, no pivot in the elimination of X + D is below 1. */
#include "clifford/lu.h"
#include "spin/pfaffian/pfaffian_form.h"

#include <string.h>

/* LAPACK's workspace, in doubles for each axis: 64 let it work in blocks of that many columns, and
 * one more holds the scalar of each Householder reflection. */
enum { WORK_PER_AXIS = 65 };

/* The largest entry of A that is accepted. The best pivot blade would keep all entries within 1,
 * and the one from QR is rarely much worse. Large entries cost digits in the Pfaffians, so past
 * this one the form is dropped, and the caller builds it from the factors. */
static const double LARGEST_ENTRY = 64;

/* Chooses D, and so the pivot blade. LAPACK takes the rows for columns, and so works on the
 * transpose of X. That does no harm: D suits the transpose as well, and the inverse of the
 * transpose is the transpose of the inverse. */
static void choose_pivot(spin_pfaffian_form *form, const double *matrix, double *work) {
    const size_t n = form->count;
    const int order = (int)n;
    memcpy(form->pairs, matrix, n * n * sizeof *matrix);
    LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, order, order, form->pairs, order, work, work + n,
                        (WORK_PER_AXIS - 1) * order);
    for (size_t k = 0; k < n; k++) {
        const bool reflected = work[k] != 0;
        form->wires[k].in_pivot = (form->pairs[k * (n + 1)] < 0) != reflected;
    }
}

/* The diagonal entry of D for an axis. */
static double reflection(const spin_pfaffian_form *form, size_t axis) {
    return form->wires[axis].in_pivot ? -1 : 1;
}

/* Fills in the scale and A, and overwrites the matrix. Returns false if X + D is singular or an
 * entry of A is above LARGEST_ENTRY. */
static bool transform(spin_pfaffian_form *form, double *matrix, double *work, lapack_int *swaps) {
    const size_t n = form->count;
    const int order = (int)n;
    for (size_t k = 0; k < n; k++)
        matrix[k * (n + 1)] += reflection(form, k);
    if (clifford_lu_factor(order, matrix, swaps))
        return false;
    for (size_t k = 0; k < n; k++)
        spin_scaled_times(&form->scale, sqrt(fabs(matrix[k * (n + 1)]) / 2));
    bool sound = !LAPACKE_dgetri_work(LAPACK_COL_MAJOR, order, matrix, order, swaps, work,
                                      WORK_PER_AXIS * order);
    for (size_t i = 0; i < n; i++)
        for (size_t j = i + 1; j < n; j++) {
            const double pair =
                matrix[j * n + i] * reflection(form, i) - matrix[i * n + j] * reflection(form, j);
            form->pairs[i * n + j] = form->wires[i].square * pair;
            sound &= fabs(pair) <= LARGEST_ENTRY;
        }
    return sound;
}

clifford_status spin_pfaffian_form_from_matrix(const clifford_algebra *algebra,
                                               spin_pfaffian_form *out,
                                               const spin_factors *factors) {
    const size_t n = algebra->n, doubles = (n + WORK_PER_AXIS) * n;
    CLIFFORD_SCRATCH double *matrix =
        clifford_allocate(1, doubles * sizeof *matrix + n * sizeof(lapack_int));
    clifford_status status = matrix ? spin_pfaffian_form_on_axes(algebra, out) : CLIFFORD_NO_MEMORY;
    if (!status)
        status = spin_factors_cover(algebra, matrix, factors);
    if (!status) {
        choose_pivot(out, matrix, matrix + n * n);
        if (!transform(out, matrix, matrix + n * n, (void *)(matrix + doubles)))
            spin_pfaffian_form_clear(out);
    }
    return status;
}
