/* The general method of lifting, for one matrix in each lane.
 *
 * The kernels of fused_reduce.h take shortcuts, so their defect and their noise are not those of
 * spin/lift/. They cannot settle a matrix that is near a half-turn or near the tolerance. This lift
 * takes the very steps of spin/lift/ with the same roundings, and so needs no margin. The lanes go
 * in lockstep: where one of them has no factor in a plane, it gets the factor 1. */
#ifndef SPINLIFT_SPIN_LIFT_TUNED_LOCKSTEP_H
#define SPINLIFT_SPIN_LIFT_TUNED_LOCKSTEP_H

#include "clifford/simd/lanes.h"
#include "spin/lift/tuned/kernels.h"

/* The most axes. With so many, the factors take 50 KiB. */
#define LOCKSTEP_AXES 12U

/* A column with m later rows has at most m (m + 1) / 2 + m factors, if its lanes all differ. */
#define LOCKSTEP_FACTORS (LOCKSTEP_AXES * (LOCKSTEP_AXES - 1) * (LOCKSTEP_AXES + 4) / 6)

typedef struct lockstep {
    lanes x[LOCKSTEP_AXES * LOCKSTEP_AXES]; /* n by n; the caller fills it each time */
    lanes largest, defect;                  /* of the matrix */
    lanes uncertainty;                      /* the total of spin_uncertainty */

    /* The rotor of factor k is scalars[k] + terms[k] times the blade planes[k]. */
    lanes scalars[LOCKSTEP_FACTORS], terms[LOCKSTEP_FACTORS];
    unsigned planes[LOCKSTEP_FACTORS];
    size_t count;

    unsigned n, negative; /* the number of axes, and a bit for each that squares to -1 */
    double tolerance;
    lanes *rotor; /* the caller gives room for two, and the second is working space */
} lockstep;

static inline void lockstep_begin(lockstep *lift, unsigned n, clifford_blade negative,
                                  double tolerance, lanes *room) {
    lift->n = n;
    lift->negative = (unsigned)negative;
    lift->tolerance = tolerance;
    lift->rotor = room;
}

/* Finds the factors, the largest entry and the defect. Returns a bit for each lane that the general
 * method would accept as a rotor, unless its entries are of an extreme size. */
unsigned CLIFFORD_KERNEL(spin_factorize_in_lockstep)(lockstep *lift);

/* The same, which also finds the rotor with its sign. */
unsigned CLIFFORD_KERNEL(spin_lift_in_lockstep)(lockstep *lift);

/* The same for count matrices of a block, from the item first on. It records the defects of a set
 * of those lanes, and returns the doubts about that set. */
uint64_t CLIFFORD_KERNEL(spin_lift_items_in_lockstep)(lockstep *lift, const clifford_block *block,
                                                      size_t first, size_t count, unsigned set);

/* spin_settle_null_terms, for a set of lanes whose dense motors were made from that rotor. null is
 * the null axis as a blade. Returns those lanes in which a term is so near the limit that the
 * rounding of the translation could decide. */
unsigned CLIFFORD_KERNEL(spin_settle_motors)(const lockstep *lift, lanes *motor, unsigned null,
                                             unsigned set);

KERNEL_INLINE unsigned lanes_non_zero_bits(lanes a) {
    return lanes_greater_bits(lanes_abs(a), lanes_all(0));
}

#endif
