/* The search for a "turn": a generator J that commutes with a given one and has J^3 = -J. It turns
 * at unit speed in some planes and leaves the rest alone. */
#ifndef SPINLIFT_SPIN_EXPLOG_COMMUTING_ROTATION_H
#define SPINLIFT_SPIN_EXPLOG_COMMUTING_ROTATION_H

#include "spin/wide/bivector_matrix.h"

/* Finds a turn, in one plane or in any number of them, within the subspace of the projector open.
 * The generator may have an error of doubt. The turn runs with it, and lives in the pool. Where
 * there is none, CLIFFORD_NO_LOGARITHM. */
clifford_status spin_find_turn(const spin_space *space, const spin_wide **turn,
                               const spin_wide *generator, const spin_wide *open, spin_wide doubt,
                               bool one_plane);

#endif
