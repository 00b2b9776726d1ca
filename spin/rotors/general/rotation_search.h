/* The state of a search for a commuting rotation J, and the judging of its candidates.
 * commuting_rotation.h defines J and the generator A. */
#ifndef SPINLIFT_SPIN_ROTORS_GENERAL_ROTATION_SEARCH_H
#define SPINLIFT_SPIN_ROTORS_GENERAL_ROTATION_SEARCH_H

#include "spin/linalg/bivector_matrix.h"

/* A candidate is rejected if its norm exceeds the projector's size by this factor. A large J lies
 * in a nearly null plane. Rounding can make a Jordan block, which has no rotation, look like a
 * plane with a J of about 1 / sqrt(eps), and this limit is safely below that. */
#define SPIN_SEARCH_MAX_SIZE 1e6L

/* A relative error of a few hundred roundings. No candidate can be expected to do much better, so
 * the search ends at the first whose error is within this for each axis. */
#define SPIN_SEARCH_TIGHT 1e-13L

/* The most error that is ever put down to rounding, however doubtful the generator. A false
 * candidate misses by a relative error of about 1, which is far above it. */
#define SPIN_SEARCH_LOOSEST 1e-2L

typedef struct spin_search {
    const spin_space *space;
    spin_wide metric[CLIFFORD_MAX_BLADE_AXES];
    const spin_wide *open; /* the projector on the subspace that is searched */
    spin_wide *generator;  /* the part of A in that subspace */
    spin_wide *candidate, *best, *spare[3];
    spin_wide scale;      /* the largest entry of the generator */
    spin_wide open_size;  /* the largest entry of the projector */
    spin_wide tolerance;  /* the error that the generator may have */
    spin_wide best_error; /* infinite until a candidate has been accepted */
} spin_search;

/* Sets out to AM - MA, for the matrix M. It overwrites spare[2]. */
void spin_search_commutator(const spin_search *s, spin_wide *out, const spin_wide *matrix);

/* Prepares a search, with its matrices in the space's pool. */
clifford_status spin_search_start(spin_search *s, const spin_space *space,
                                  const spin_wide *generator, const spin_wide *open,
                                  spin_wide doubt);

/* Whether the best candidate is so accurate that the search can end. */
bool spin_search_is_settled(const spin_search *s);

/* Refines the candidate into an exact rotation, and keeps it as the best if it lies in the open
 * subspace and commutes with A more accurately than any before it. It overwrites the spare
 * matrices. */
void spin_search_consider(spin_search *s);

#endif
