/* The general method behind spin_nearest, which keeps its whole contract for any input. */
#ifndef SPINLIFT_SPIN_POLAR_NEAREST_H
#define SPINLIFT_SPIN_POLAR_NEAREST_H

#include "spin/spin.h"

clifford_status spin_general_nearest(const clifford_algebra *algebra, double *out,
                                     const double *matrix);

#endif
