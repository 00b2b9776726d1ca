/* A short cut to the Gaussian form of an orthogonal matrix, where either sign will do.
 *
 * With D the reflection of the pivot blade's axes, A is the Cayley transform of D X, and the scale
 * squares to |det((X + D) / 2)|. The signs that Householder's QR chooses make a D for which no
 * pivot of X + D is below 1. */
#include "spin/pfaffian/pfaffian_form.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

enum { WORK_PER_AXIS = 65 };

/* Such a D is rarely a poor one. It shows in an entry of A above this. */
static const double LARGEST_PAIR = 64;

/* LAPACK reads rows as columns, which neither the signs nor the inverse mind. */
static void choose_pivot(const clifford_algebra *algebra, spin_gaussian *form, const double *matrix,
                         double *work) {
    const size_t n = algebra->n;
    const int order = (int)n;
    memcpy(form->pairs, matrix, n * n * sizeof *matrix);
    LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, order, order, form->pairs, order, work, work + n,
                        (WORK_PER_AXIS - 1) * order);
    for (size_t k = 0; k < n; k++) {
        const bool reflected = work[k] != 0;
        form->wires[k] = (spin_wire){.axis = (uint16_t)(k + 1),
                                     .square = (int8_t)clifford_axis_square(algebra, k),
                                     .in_pivot = (form->pairs[k * (n + 1)] < 0) != reflected};
    }
}

static double reflection(const spin_gaussian *form, size_t axis) {
    return form->wires[axis].in_pivot ? -1 : 1;
}

/* Fills the scale and the pairs, and returns whether they are sound. Spoils the matrix. */
static bool transform(spin_gaussian *form, double *matrix, double *work, lapack_int *swaps) {
    const size_t n = form->count;
    const int order = (int)n;
    for (size_t k = 0; k < n; k++)
        matrix[k * (n + 1)] += reflection(form, k);
    if (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, order, order, matrix, order, swaps))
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
            sound &= fabs(pair) <= LARGEST_PAIR;
        }
    return sound;
}

clifford_status spin_gaussian_by_cayley(const clifford_algebra *algebra, spin_gaussian *out,
                                        const spin_factors *factors) {
    const size_t n = algebra->n, doubles = (n + WORK_PER_AXIS) * n;
    double *matrix = malloc(doubles * sizeof *matrix + n * sizeof(lapack_int));
    clifford_status status = matrix ? spin_gaussian_new(out, n) : CLIFFORD_NO_MEMORY;
    if (!status)
        status = spin_factors_cover(algebra, matrix, factors);
    if (!status) {
        choose_pivot(algebra, out, matrix, matrix + n * n);
        if (!transform(out, matrix, matrix + n * n, (void *)(matrix + doubles)))
            spin_gaussian_clear(out);
    }
    free(matrix);
    return status;
}
