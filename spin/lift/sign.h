/* Step 5 of a lift, which the paper leaves open: the choice between the rotors R and -R. */
#ifndef SPINLIFT_SPIN_LIFT_SIGN_H
#define SPINLIFT_SPIN_LIFT_SIGN_H

#include "clifford/multivector.h"

#include <float.h>

/* A coefficient of up to this many defects, relative to the rotor's length, may be noise. In a
 * rounded matrix it is typically half a defect, and rarely two. A larger multiple would move
 * rotations that are merely near a half-turn by more than their input is in doubt. */
#define SPIN_NOISE_PER_DEFECT 4.0

/* The largest defect that is put down to rounding, as four decimals give. A matrix with a larger
 * one was measured. Making its noise zero would pull the angles near a half-turn towards it. */
#define SPIN_ROUNDED_DEFECT 3e-4

/* A term of a translation may be noise up to this many uncertainties, relative to the largest such
 * term. It has the rounding of the translation too, which the matrix's defect does not show. */
#define SPIN_TRANSLATION_NOISE 4.0

/* The most that rounding alone may add to the uncertainty; it is reached near rapidity 16. A larger
 * boost along an axis still holds its rotation exactly, and one that does not has a defect. */
#define SPIN_MOST_ROUNDING 0x1p-26

/* Noise of up to this much for each axis, relative to the rotor's length, is simply dropped, since
 * what is left is a unit rotor within rounding. Dropping more needs a correction of other terms. */
#define SPIN_HARMLESS_NOISE (16 * DBL_EPSILON)

/* Half of the error bound of a lift, for n non-null axes and the matrix's largest magnitude. The
 * lift's own errors stay within it, so the other half is free to be spent on exact zeros. */
static inline double spin_lift_rounding(size_t n, double largest) {
    return 2 * (double)n * DBL_EPSILON * (largest > 1 ? largest : 1);
}

/* How much of a lift may be noise, relative to its length. */
typedef struct spin_uncertainty {
    double rounding; /* for an exact matrix */
    double total;    /* with the matrix's defect */
} spin_uncertainty;

static inline spin_uncertainty spin_lift_uncertainty(size_t n, double largest, double defect) {
    const double full = spin_lift_rounding(n, largest);
    const double rounding = full < SPIN_MOST_ROUNDING ? full : SPIN_MOST_ROUNDING;
    /* Even an exact matrix has a defect, from rounding. That share is subtracted, so that making
     * noise zero keeps the lift within its error bound. */
    const double noise = defect <= SPIN_ROUNDED_DEFECT ? SPIN_NOISE_PER_DEFECT * defect - full : 0;
    /* The noise of an exact matrix is often a whole multiple of eps, and so are these limits.
     * Moving them a little keeps the last bit of the rotor's length from breaking such a tie. */
    const double off_ties = 1.000001;
    return (spin_uncertainty){off_ties * rounding,
                              off_ties * (noise > rounding ? noise : rounding)};
}

/* The number of leading terms that are noise. Here and in the next two functions, the versor is a
 * unit and has no term with a null axis. */
size_t spin_count_noise(const clifford_multivector *versor, spin_uncertainty uncertainty);

/* Makes the first count terms zero, and keeps the versor a unit one. If that would move it by more
 * than the uncertainty, it is left as it is. */
clifford_status spin_zero_leading(const clifford_algebra *algebra, clifford_multivector *versor,
                                  size_t count, spin_uncertainty uncertainty);

/* The whole rule: drops the leading noise, and makes the first term positive. */
clifford_status spin_settle_sign(const clifford_algebra *algebra, clifford_multivector *versor,
                                 spin_uncertainty uncertainty);

/* Completes the rule for a settled versor that has since been multiplied by shears or by a
 * translation. At a half-turn, one of the new terms may have come first. */
void spin_settle_null_terms(const clifford_algebra *algebra, clifford_multivector *versor,
                            spin_uncertainty uncertainty);

void spin_negate(clifford_multivector *versor);

/* Whether two versors that are nearly equal up to sign have opposite signs. */
bool spin_signs_differ(const clifford_multivector *a, const clifford_multivector *b);

/* Whether the scalar part of a lift is so far from zero that any other method of lifting the same
 * matrix can take its sign from its own scalar part. */
bool spin_scalar_decides(const clifford_algebra *algebra, const clifford_multivector *lift,
                         double defect);

#endif
