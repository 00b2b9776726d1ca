#ifndef SPINLIFT_SPIN_CHECKS_H
#define SPINLIFT_SPIN_CHECKS_H

#include "spin/spin.h"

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

#endif
