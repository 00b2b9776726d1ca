/* The record that covers dense rotors, and its kernel for up to five axes. */
#ifndef SPINLIFT_SPIN_COVER_TUNED_KERNELS_H
#define SPINLIFT_SPIN_COVER_TUNED_KERNELS_H

#include "spin/items/items.h"

extern const clifford_operation spin_cover_operation;

CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_cover_small);

#endif
