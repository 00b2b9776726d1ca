/* The kernels that lift batches of matrices to dense rotors, with at most one null axis.
 *
 * They give the results of spin/lift/ within rounding, by the shortcuts that fused_reduce.h
 * describes. They keep only the items that are clearly valid, and whose sign is beyond doubt. */
#ifndef SPINLIFT_SPIN_LIFT_TUNED_KERNELS_H
#define SPINLIFT_SPIN_LIFT_TUNED_KERNELS_H

#include "spin/items/items.h"
#include "spin/lift/sign.h"

extern const clifford_operation spin_lift_operation;

/* The small and medium kernels have an unrolled copy for each common metric, and pass any other
 * metric to the looped one. */
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_lift_small);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_lift_medium);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_lift_looped);

/* The kernel for one null axis takes up to this many axes in all. */
#define SPIN_NULL_LIFT_AXES 8U
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_lift_null);

/* Lifts a set of a kernel's items again, by the method of lockstep.h, and returns the doubts that
 * remain. Bit l of the set stands for the item first + l, in a vector of count items. Handing them
 * to a second tier would cost more than this lift does. */
typedef uint64_t spin_second_lift(const clifford_block *block, size_t first, size_t count,
                                  unsigned set);
CLIFFORD_DECLARE_KERNEL(spin_second_lift, spin_lift_again);

/* A kernel's coefficient is clearly not noise if it is larger than this many of the kernel's
 * defects and SPIN_CLEAR_ROUNDINGS, relative to the rotor's length. The general method finds up to
 * twice the kernel's defect, and its coefficient differs by up to four. */
#define SPIN_CLEAR_DEFECTS (2 * SPIN_NOISE_PER_DEFECT + 4)

/* The multiple of the rounding of a lift in that sum: once for the uncertainty, and once for the
 * error of each method. */
#define SPIN_CLEAR_ROUNDINGS 3.0

/* Applies the rule of spin/lift/sign.c to a set of lifted rotors, where its outcome is beyond
 * doubt. Bit l of the set stands for the item first + l, and defects has the kernel's defect for
 * each bit. Returns the set of the others. */
unsigned spin_settle_signs(const clifford_block *block, size_t first, unsigned items,
                           const double *defects);

#endif
