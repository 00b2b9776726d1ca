/* The exponential of a bivector that is held as a matrix, for the other files of this folder. */
#ifndef SPINLIFT_SPIN_ROTORS_GENERAL_EXP_H
#define SPINLIFT_SPIN_ROTORS_GENERAL_EXP_H

#include "spin/rotors/general/cayley/cayley_form.h"

/* Makes the Cayley form of exp(bivector), in the space's pool. */
clifford_status spin_cayley_exp(const spin_space *space, spin_cayley_form *out,
                                const spin_wide *bivector);

/* Writes exp(bivector) as a multivector. */
clifford_status spin_expand_exp(const clifford_algebra *algebra, const spin_space *space,
                                clifford_multivector *out, const spin_wide *bivector);

/* Writes the matrix that exp(bivector) covers into a matrix that starts as zero. A result whose
 * relative error may exceed the allowed one is CLIFFORD_PRECISION_LOST. */
clifford_status spin_covered_exp(const spin_space *space, spin_wide *matrix,
                                 const spin_wide *bivector, spin_wide allowed);

#endif
