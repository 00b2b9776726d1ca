/* From a matrix back to a list of factors, with what the matrix has lost: the versor's sign, and
 * its terms in two null axes. A Pfaffian form of the versor supplies those. */
#ifndef SPINLIFT_SPIN_PFAFFIAN_MATCH_H
#define SPINLIFT_SPIN_PFAFFIAN_MATCH_H

#include "spin/pfaffian/pfaffian_form.h"

/* Factors a matrix that is in O(p,q,r) but for rounding. If that rounding has left a larger defect
 * than the given one, the status is CLIFFORD_PRECISION_LOST. */
clifford_status spin_factorize_computed(const clifford_algebra *algebra, spin_factors *out,
                                        const double *matrix, double largest_defect);

/* Given a list and the form of a versor with the same matrix, changes the list so that it is the
 * same versor too. The shears of the source, which may be the list itself, show how large the
 * rounding of the form's terms in two null axes is. */
clifford_status spin_factors_match(const clifford_algebra *algebra, spin_elimination *work,
                                   spin_factors *list, const spin_pfaffian_form *versor,
                                   const spin_factors *source);

/* Appends 1 + size e_first e_second, for two null axes counted from 1. Without an axis that is not
 * null no list stands for that, and the status is CLIFFORD_WRONG_SIGNATURE. */
clifford_status spin_append_null_bivector(const clifford_algebra *algebra, spin_factors *list,
                                          uint16_t first, uint16_t second, double size);

#endif
