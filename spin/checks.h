/* The argument checks and limits that the entry points of spin/ share. */
#ifndef SPINLIFT_SPIN_CHECKS_H
#define SPINLIFT_SPIN_CHECKS_H

#include "clifford/multivector.h"
#include "spin/spin.h"

/* The most axes of a dense rotor. Its 2^27 coefficients are CLIFFORD_MAX_TERMS, and fill 1 GiB. A
 * batch with more axes is refused. */
#define SPIN_BATCH_AXES 28U

/* Checks the caller's options and copies them, or the defaults for NULL. */
static inline clifford_status spin_options_read(spin_options *out, const spin_options *given) {
    *out = (spin_options)SPIN_OPTIONS_INIT;
    if (!given)
        return CLIFFORD_OK;
    if (given->size != sizeof *given || !(given->tolerance >= 0 && given->tolerance < 1) ||
        (given->flags & ~(uint64_t)SPIN_PIN))
        return CLIFFORD_BAD_ARGUMENT;
    *out = *given;
    return CLIFFORD_OK;
}

/* Checks that no pointer is NULL, and that the algebra suits poses: it has exactly one null axis,
 * and at least one non-null axis. */
static inline clifford_status spin_pose_check(const clifford_algebra *algebra, const void *out,
                                              const void *in) {
    if (!algebra || !out || !in)
        return CLIFFORD_BAD_ARGUMENT;
    return algebra->r == 1 && algebra->n > 1 ? CLIFFORD_OK : CLIFFORD_WRONG_SIGNATURE;
}

#endif
