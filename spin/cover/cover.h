/* The two methods of finding the matrix that a versor covers. */
#ifndef SPINLIFT_SPIN_COVER_COVER_H
#define SPINLIFT_SPIN_COVER_COVER_H

#include "clifford/multivector.h"
#include "spin/spin.h"

/* Covers any versor term by term, and gives every refusal. The caller has checked the arguments,
 * and options is not NULL. */
clifford_status spin_cover_sparse(const clifford_algebra *algebra, double *matrix,
                                  const clifford_multivector *versor, const spin_options *options);

/* Covers a dense rotor in O(n 2^n), for six axes or more, none of them null. scratch is as long as
 * the rotor. Returns false if the rotor is very large, very small or perhaps no versor. The caller
 * then passes it to spin_cover_sparse. */
bool spin_cover_dense(const clifford_algebra *algebra, double *matrix, const double *rotor,
                      double *scratch, const spin_options *options, double *defect);

#endif
