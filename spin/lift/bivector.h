/* The blade of a plane, and the check that an argument is a bivector. Steps 2 and 3 of a lift share
 * them. */
#ifndef SPINLIFT_SPIN_LIFT_BIVECTOR_H
#define SPINLIFT_SPIN_LIFT_BIVECTOR_H

#include "clifford/multivector.h"

/* The blade of the axes i and j, counted from 0. */
static inline clifford_blade spin_plane_blade(size_t i, size_t j) {
    return (clifford_blade)1 << i | (clifford_blade)1 << j;
}

/* Checks the arguments of a function of one bivector: every term of x must have grade 2. */
static inline clifford_status spin_check_bivector(const clifford_algebra *algebra, const void *out,
                                                  const clifford_multivector *x) {
    const clifford_status status = clifford_check_operand(algebra, out, x);
    for (size_t k = 0; !status && k < x->count; k++)
        if (clifford_blade_grade(x->terms[k].blade) != 2)
            return CLIFFORD_WRONG_GRADE;
    return status;
}

#endif
