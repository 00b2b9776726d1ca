/* The steps that the logarithms of rotors and of matrices share.
 *
 * The principal logarithm of a matrix is undefined at negative eigenvalues, and unstable near them.
 * It also cannot tell a rotor R from -R. So a logarithm is found in three steps:
 *
 *     1. spin_principal_log negates the eigenvalues near the negative real axis, and takes the
 *        principal logarithm of the result.
 *     2. spin_add_half_turns makes up for that negation, with a rotation by pi in each plane of
 *        the negated subspace. The generator is now a logarithm of the matrix.
 *     3. If its rotor is -R, spin_add_full_rotation adds a rotation by 2 pi in an odd number of
 *        planes, which changes the rotor's sign and leaves the matrix as it is. */
#ifndef SPINLIFT_SPIN_ROTORS_GENERAL_LOG_H
#define SPINLIFT_SPIN_ROTORS_GENERAL_LOG_H

#include "spin/rotors/general/cayley/cayley_form.h"

/* A logarithm between those steps. */
typedef struct spin_partial_log {
    spin_wide *generator;
    spin_wide *negated; /* the projector on the subspace that still lacks its half-turns */
    spin_wide doubt;    /* the error that large boosts may have left in the generator */
} spin_partial_log;

/* Makes a partial logarithm with zero matrices, in the space's pool. */
clifford_status spin_partial_log_new(const spin_space *space, spin_partial_log *out);

/* The logarithm of a unit rotor that is a scalar plus a simple bivector, in closed form. *found
 * says whether the closed form applies. With either_sign, the result is the logarithm of R or of
 * -R, whichever has the smaller angle. */
clifford_status spin_simple_log(spin_wide *bivector, bool *found, const spin_cayley_form *rotor,
                                bool either_sign);

/* Step 1, for a unit rotor whose null axes are balanced. It makes out in the space's pool. */
clifford_status spin_principal_log(spin_partial_log *out, const spin_cayley_form *rotor);

/* Steps 2 and 3. Each returns CLIFFORD_NO_LOGARITHM if the rotations that it needs do not exist. */
clifford_status spin_add_half_turns(const spin_space *space, spin_partial_log *log);
clifford_status spin_add_full_rotation(const spin_space *space, spin_partial_log *log);

/* The space in which to seek a logarithm: the given axes, and up to two unused ones for step 3. The
 * logarithm of -1, for example, needs a plane although the rotor uses no axis. */
spin_space spin_log_space(const clifford_algebra *algebra, spin_pool *pool, clifford_blade axes);

/* Makes the form of a rotor, which must be within SPIN_DEFAULT_TOLERANCE of a unit rotor. A mild
 * rotor is normalised, but a large boost cannot be. *slack is then how far its norm is from 1, or
 * zero if rounding explains the difference. */
clifford_status spin_read_unit_rotor(const clifford_algebra *algebra, const spin_space *space,
                                     spin_cayley_form *out, spin_wide *slack,
                                     const clifford_multivector *rotor);

/* Makes a bivector, in the pool, whose exponential is within SPIN_VERIFIED + slack of the rotor.
 * With as_doubles, that still holds once the bivector is rounded to doubles. The rotor's form may
 * be changed. */
clifford_status spin_cayley_log(spin_wide **bivector, spin_cayley_form *rotor, spin_wide slack,
                                bool as_doubles);

#endif
