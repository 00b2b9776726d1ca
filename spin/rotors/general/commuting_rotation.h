/* Finds a rotation that commutes with a given generator A.
 *
 * A "commuting rotation" is a generator J with AJ = JA and J^3 = -J. The second condition says that
 * exp(t J) rotates some planes by the angle t, and fixes what is orthogonal to them. Adding
 * multiples of pi J to A is how a logarithm moves from one branch to another. */
#ifndef SPINLIFT_SPIN_ROTORS_GENERAL_COMMUTING_ROTATION_H
#define SPINLIFT_SPIN_ROTORS_GENERAL_COMMUTING_ROTATION_H

#include "spin/linalg/bivector_matrix.h"

/* Finds a commuting rotation within the subspace of the projector `open`. With one_plane it looks
 * only for a single plane. `doubt` is the error that the generator may have. The result lives in
 * the pool, and rotates in the same sense as the generator. If there is none, the status is
 * CLIFFORD_NO_LOGARITHM, or CLIFFORD_PRECISION_LOST where the input is too large to be sure. */
clifford_status spin_find_commuting_rotation(const spin_space *space, const spin_wide **rotation,
                                             const spin_wide *generator, const spin_wide *open,
                                             spin_wide doubt, bool one_plane);

#endif
