/* Declares the closed form that normalises a rotor in up to five axes (normalize_root.c), and the
 * helpers that it shares with the iteration for more axes (normalize.c). */
#ifndef SPINLIFT_SPIN_ROTORS_GENERAL_NORMALIZE_H
#define SPINLIFT_SPIN_ROTORS_GENERAL_NORMALIZE_H

#include "spin/rotors/general/cayley/cayley_form.h"

/* In up to this many axes, ~X X is a scalar plus a four-vector whose square is a scalar, and an
 * even element with ~R R = 1 is a rotor. With more axes neither holds, and there is no closed form.
 */
enum { SPIN_CLOSED_FORM_AXES = 5 };

/* One coefficient of a product. */
typedef struct spin_product_term {
    spin_wide value;
    spin_wide magnitude; /* the sum of the magnitudes of its addends, which sets its rounding */
} spin_product_term;

/* The coefficient of a blade in ~a b. The sum is compensated, since it cancels for a large boost.
 */
spin_product_term spin_quotient_term(const clifford_algebra *algebra, clifford_blade blade,
                                     const clifford_multivector *a, const clifford_multivector *b);

/* Replaces an even X that uses at most SPIN_CLOSED_FORM_AXES axes by X (~X X)^(-1/2). A failure
 * spoils X. */
clifford_status spin_divide_by_root(const clifford_algebra *algebra, clifford_multivector *x);

#endif
