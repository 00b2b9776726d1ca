/* Moves items between a caller's array, with its stride and type, and doubles laid end to end. */
#ifndef SPINLIFT_CLIFFORD_BATCH_TRANSFER_H
#define SPINLIFT_CLIFFORD_BATCH_TRANSFER_H

#include "clifford/batch/runner.h"

/* Each item has so many numbers. */
typedef void clifford_gather_kernel(double *to, clifford_array from, size_t count, size_t numbers);
CLIFFORD_DECLARE_KERNEL(clifford_gather_kernel, clifford_gather);

/* Returns whether a number that it has rounded was larger than any float. */
typedef bool clifford_scatter_kernel(clifford_array to, const double *from, size_t count,
                                     size_t numbers);
CLIFFORD_DECLARE_KERNEL(clifford_scatter_kernel, clifford_scatter);

#endif
