/* Two numbers about rotors, from which a caller can tell when to warn. Both leave out the blades
 * that have a null axis, so that a motor's translation does not count. */
#ifndef SPINLIFT_SPIN_ROTORS_MEASURES_H
#define SPINLIFT_SPIN_ROTORS_MEASURES_H

#include "spin/items/items.h"

/* The dot product of two rotors' coefficients. If it is negative, -b is nearer a than b is. */
extern const clifford_operation spin_overlap_operation;

/* |x ~x| over the sum of the squared coefficients, for a dense rotor and for a dense multivector.
 * It is 1 for a rotation and 1 / cosh t for a boost of rapidity t. An error of e in the
 * coefficients can change the norm by e over this share. */
extern const clifford_operation spin_norm_share_operation, spin_versor_norm_share_operation;

/* The variants of those records. */
enum { SPIN_OVERLAP, SPIN_NORM_SHARE, SPIN_VERSOR_NORM_SHARE };

CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_measure_small);

#endif
