/* The general methods behind spin_exp, spin_log and their kin. Each keeps the whole contract of the
 * public function of its name, for any input. spin/rotors/ gives them what its kernels leave.
 */
#ifndef SPINLIFT_SPIN_ROTORS_GENERAL_GENERAL_H
#define SPINLIFT_SPIN_ROTORS_GENERAL_GENERAL_H

#include "spin/items/items.h"

clifford_status spin_general_exp(const clifford_algebra *algebra, clifford_multivector *rotor,
                                 const clifford_multivector *bivector);
clifford_status spin_general_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                                 const clifford_multivector *rotor);
clifford_status spin_general_power(const clifford_algebra *algebra, clifford_multivector *out,
                                   const clifford_multivector *rotor, double exponent);
clifford_status spin_general_interpolate(const clifford_algebra *algebra, clifford_multivector *out,
                                         const clifford_multivector *a,
                                         const clifford_multivector *b, double t);
clifford_status spin_general_normalize(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *rotor);

/* Four of those, on one item of a batch. */
clifford_method spin_exp_item, spin_log_item, spin_interpolate_item, spin_normalize_item;

#endif
