/* The outermorphism of a long double matrix: the linear map of vectors, extended to
 * multivectors. */
#ifndef SPINLIFT_SPIN_FRAME_OUTERMORPHISM_H
#define SPINLIFT_SPIN_FRAME_OUTERMORPHISM_H

#include "spin/linalg/wide.h"

#include <float.h>

/* A sum below this times its summands is taken for the rounding of long double, and becomes zero.
 * Two different doubles always differ by a larger share, so exact input loses nothing. */
#define SPIN_WIDE_CANCELLATION (DBL_EPSILON / 8)

/* As spin_outermorphism, for arguments that have been checked. A coefficient that cancels to
 * within the given part of its summands becomes zero. */
clifford_status spin_outermorphism_wide(const clifford_algebra *algebra, clifford_multivector *out,
                                        const spin_wide *matrix, const clifford_multivector *x,
                                        spin_wide cancellation);

#endif
