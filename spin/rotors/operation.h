/* Describes an operation on a batch of rotors, bivectors or matrices: the sizes of its items, its
 * kernel for few axes, and the general method that takes whatever the kernel leaves. */
#ifndef SPINLIFT_SPIN_ROTORS_OPERATION_H
#define SPINLIFT_SPIN_ROTORS_OPERATION_H

#include "spin/batch/driver.h"
#include "spin/rotors/by_matrix/medium.h"
#include "spin/rotors/closed_form/kernels.h"

/* One item of a batch. Its options have the place for its own defect, if one is wanted. */
typedef struct spin_item {
    const clifford_algebra *algebra;
    const double *in, *second, *third;
    double *out;
    spin_options options;
} spin_item;

/* A general method takes any item in any number of axes, and is the only source of refusals. */
typedef clifford_status spin_general_method(const spin_item *item);

typedef struct spin_operation {
    spin_batch_sizes sizes; /* the slowness is that of the kernel */
    spin_general_method *general;
    spin_block_kernel *kernel; /* for two to five axes */
} spin_operation;

/* Runs the operation on a batch that spin_batch_begin has accepted. It checks the further inputs
 * that the operation has, and returns the status of the first item that failed. */
clifford_status spin_operation_run(spin_batch *batch, const spin_operation *operation);

/* The same for an operation that also has a method in spin/rotors/by_matrix/, which is used where
 * it suits.
 */
clifford_status spin_operation_run_medium(spin_batch *batch, const spin_operation *operation,
                                          spin_medium_method *method);

#endif
