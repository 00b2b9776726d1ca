#ifndef SPINLIFT_SPIN_FACTORS_INVERSE_H
#define SPINLIFT_SPIN_FACTORS_INVERSE_H

#include "spin/factors/factors.h"

/* Changes the sign of a list's versor. A list without a rotation grows by a full turn, or in a
 * metric without one, by two reflections. CLIFFORD_WRONG_SIGNATURE where no list stands for -1. */
clifford_status spin_factors_negate(const clifford_algebra *algebra, spin_factors *factors);

#endif
