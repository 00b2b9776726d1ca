#ifndef SPINLIFT_SPIN_MOTION_POSE_H
#define SPINLIFT_SPIN_MOTION_POSE_H

#include "clifford/multivector.h"
#include "spin/spin.h"

/* Checks that the pointers are there and that the algebra has one null axis, and others. */
static inline clifford_status spin_pose_check(const clifford_algebra *algebra, const void *out,
                                              const void *in) {
    if (!algebra || !out || !in)
        return CLIFFORD_BAD_ARGUMENT;
    return algebra->r == 1 && algebra->n > 1 ? CLIFFORD_OK : CLIFFORD_WRONG_SIGNATURE;
}

#endif
