/* Makes a bivector smaller by viewing it from a boosted frame, and takes results back from there.
 *
 * In conformal geometry, a long translation has a generator with huge entries, although its
 * eigenvalues are small. Exp and log lose many digits on such a matrix. Take axes e_i and e_j of
 * opposite squares. A boost in their plane stretches the null direction e_i + e_j and shrinks e_i -
 * e_j, or the reverse; in conformal geometry it is a dilation. Conjugating by it shortens the
 * translation. The stretch is a power of two, so the scaling itself adds no rounding. */
#ifndef SPINLIFT_SPIN_ROTORS_GENERAL_CAYLEY_BALANCE_H
#define SPINLIFT_SPIN_ROTORS_GENERAL_CAYLEY_BALANCE_H

#include "spin/rotors/general/cayley/cayley_form.h"

/* The most boosts in one balancing. A conformal motion needs only one, so this leaves room to
 * spare. Past it the bivector stays partly unbalanced, which can cost only accuracy. */
enum { SPIN_MAX_BALANCING_BOOSTS = 8 };

/* The boosts of a balancing, in the order in which they were applied. */
typedef struct spin_balancing {
    size_t count;
    struct spin_balancing_boost {
        size_t i, j;
        int exponent; /* e_i + e_j is multiplied by 4^exponent, and e_i - e_j divided by it */
    } items[SPIN_MAX_BALANCING_BOOSTS];
} spin_balancing;

/* Finds boosts that make the bivector much smaller, applies them to it, and returns them. */
spin_balancing spin_balance_by_boosts(const spin_space *space, spin_wide *b);

/* Finds the boosts that make a unit rotor and its logarithm much smaller. It spoils the form. */
spin_balancing spin_balancing_for_log(spin_cayley_form *rotor);

/* Those boosts help only if the null direction of b lies in the plane of two axes. For a large and
 * nearly null b, this writes the reflection H that takes its null direction into such a plane, over
 * a zero matrix, and returns true. H is symmetric, is its own inverse, and keeps the metric. */
bool spin_find_aligning_reflection(const spin_space *space, spin_wide *reflection,
                                   const spin_wide *b);

/* Conjugates a versor by the boosts. */
void spin_balancing_apply_to_form(const spin_balancing *balancing, spin_cayley_form *form);

/* A bound on the factor by which the boosts lengthen any vector, and so any rounding error. */
spin_wide spin_balancing_stretch(const spin_balancing *balancing);

/* Each of these takes a result from the boosted frame back to the original one. */
void spin_balancing_undo_bivector(const spin_balancing *balancing, size_t n, spin_wide *b);
void spin_balancing_undo_matrix(const spin_balancing *balancing, size_t n, spin_wide *matrix);
void spin_balancing_undo_form(const spin_balancing *balancing, spin_cayley_form *form);

#endif
