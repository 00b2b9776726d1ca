/* The records of the arithmetic on dense rotors. spin/batches.h says what each computes. */
#ifndef SPINLIFT_SPIN_ROTORS_OPERATIONS_H
#define SPINLIFT_SPIN_ROTORS_OPERATIONS_H

#include "spin/items/items.h"

extern const clifford_operation spin_multiply_operation, spin_apply_operation, spin_exp_operation,
    spin_log_operation, spin_interpolate_operation, spin_normalize_operation;

/* The dot product of two rotors' coefficients. If it is negative, -b is nearer a than b is. Blades
 * with a null axis are left out, so that a motor's translation does not count. */
extern const clifford_operation spin_overlap_operation;

#endif
