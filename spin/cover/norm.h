/* The norm N = R ~R that a cover divides by, and the accuracy that it leaves. */
#ifndef SPINLIFT_SPIN_COVER_NORM_H
#define SPINLIFT_SPIN_COVER_NORM_H

#include "clifford/unit_norm.h"

/* Decides what to divide by. For a large boost N is a small difference of large squares, and
 * dividing by the computed value would spoil every entry. So a value that is unit or -unit within
 * its uncertainty is set to exactly that.
 *
 * A norm that may be zero is CLIFFORD_NOT_VERSOR. One that may be either unit or -unit is taken as
 * positive, unless sign_is_open says that both are possible; that is CLIFFORD_PRECISION_LOST. */
clifford_status spin_norm_settle(clifford_versor_norm *norm, unsigned n, double defect,
                                 bool sign_is_open);

/* Estimates the rounding error of a cover, relative to its largest entry. It matters with several
 * large boosts, where the rotor's squares far exceed that entry and the sums cancel. */
double spin_cover_rounding(const clifford_versor_norm *norm, size_t n, const double *matrix);

#endif
