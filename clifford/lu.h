/* The LU factorisation, in a form that is safe on a small stack. */
#ifndef SPINLIFT_CLIFFORD_LU_H
#define SPINLIFT_CLIFFORD_LU_H

#include <lapacke.h>

/* Factors a square matrix, stored by columns, as dgetrf does, and returns 0 unless it is singular.
 * OpenBLAS replaces dgetrf and dgesv by threaded routines that take megabytes of the caller's
 * stack. dgetrf2 is LAPACK's own recursive routine, which is threaded only inside its matrix
 * products. */
static inline lapack_int clifford_lu_factor(lapack_int order, double *matrix, lapack_int *pivots) {
    return LAPACKE_dgetrf2_work(LAPACK_COL_MAJOR, order, order, matrix, order, pivots);
}

#endif
