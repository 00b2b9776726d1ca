/* The outermorphism of a matrix of wide numbers. */
#ifndef SPINLIFT_SPIN_FRAME_OUTERMORPHISM_H
#define SPINLIFT_SPIN_FRAME_OUTERMORPHISM_H

#include "spin/wide/wide.h"

#include <float.h>

/* A sum below this times its summands is rounding of the wide numbers, and becomes zero. It is
 * less than any difference of two doubles, so exact input loses nothing. */
#define SPIN_WIDE_CANCELLATION (DBL_EPSILON / 8)

/* As spin_outermorphism, for arguments that have been checked. A coefficient that cancels to
 * within the given part of its summands becomes zero. */
clifford_status spin_outermorphism_wide(const clifford_algebra *algebra, clifford_multivector *out,
                                        const spin_wide *matrix, const clifford_multivector *x,
                                        spin_wide cancellation);

#endif
