/* The steps of a logarithm.
 *
 * The principal step gives a generator that is right except on the eigenvalues near the negative
 * axis, where it is the logarithm of their negatives. Half a turn is then added in each plane of
 * that subspace, and a full turn in one plane if the rotor has come out with the wrong sign. */
#ifndef SPINLIFT_SPIN_EXPLOG_LOG_H
#define SPINLIFT_SPIN_EXPLOG_LOG_H

#include "spin/cayley/cayley_form.h"

typedef struct spin_partial_log {
    spin_wide *generator;
    spin_wide *negated; /* the projector on the subspace that still lacks its half-turns */
    spin_wide doubt;    /* the error that large boosts may have left in the generator */
} spin_partial_log;

clifford_status spin_partial_log_new(const spin_space *space, spin_partial_log *out);

/* The closed form for a scalar plus a simple bivector; *found says whether the unit rotor is one.
 * With either_sign it takes the shorter of the logarithms of R and -R. */
clifford_status spin_simple_log(spin_wide *bivector, bool *found, const spin_form *rotor,
                                bool either_sign);

/* Of a unit rotor with balanced null axes. Makes out. */
clifford_status spin_principal_log(spin_partial_log *out, const spin_form *rotor);

clifford_status spin_add_half_turns(const spin_space *space, spin_partial_log *log);
clifford_status spin_add_full_turn(const spin_space *space, spin_partial_log *log);

/* The space for a logarithm: these axes, and spare ones that a full turn may need. */
spin_space spin_log_space(const clifford_algebra *algebra, spin_pool *pool, clifford_blade axes);

/* Reads a rotor that is within the default tolerance of a unit one. *slack is how far the form may
 * still be from that, beyond rounding. */
clifford_status spin_read_unit_rotor(const clifford_algebra *algebra, const spin_space *space,
                                     spin_form *out, spin_wide *slack,
                                     const clifford_multivector *rotor);

/* Makes a bivector whose exponential is within SPIN_VERIFIED + slack of the rotor, which it spoils.
 * With as_doubles, that holds for the bivector rounded to doubles. */
clifford_status spin_form_log(spin_wide **bivector, spin_form *rotor, spin_wide slack,
                              bool as_doubles);

#endif
