/* The negative of a list of factors: a list for the other versor that covers the same matrix. */
#ifndef SPINLIFT_SPIN_FACTORS_INVERSE_H
#define SPINLIFT_SPIN_FACTORS_INVERSE_H

#include "spin/factors/factors.h"

/* Changes the sign of a list's versor, by negating its first rotation. A list without a rotation
 * gains one by 2 pi, whose rotor is -1. If the metric has no two axes of one sign, it gains two
 * reflections of a negative axis instead. Without such an axis no list stands for -1, and the
 * result is CLIFFORD_WRONG_SIGNATURE. */
clifford_status spin_factors_negate(const clifford_algebra *algebra, spin_factors *factors);

#endif
