/* Balancing a bivector by boosts in coordinate planes.
 *
 * A long translation of conformal geometry makes a large and far from normal matrix out of a
 * harmless motion. Conjugating by a dilation, which is such a boost, shortens it without error. */
#ifndef SPINLIFT_SPIN_CAYLEY_BALANCE_H
#define SPINLIFT_SPIN_CAYLEY_BALANCE_H

#include "spin/cayley/cayley_form.h"

enum { SPIN_MAX_DILATIONS = 8 };

typedef struct spin_dilations {
    size_t count;
    struct spin_dilation {
        size_t i, j;
        int exponent; /* e_i + e_j grows by 4 to this power, and e_i - e_j shrinks as much */
    } items[SPIN_MAX_DILATIONS];
} spin_dilations;

/* Finds the dilations that shrink the bivector markedly, and applies them to it. */
spin_dilations spin_dilate_skew(const spin_space *space, spin_wide *skew);
void spin_dilate_form(const spin_dilations *dilations, spin_form *form);

/* The most that they lengthen any vector. */
spin_wide spin_dilations_stretch(const spin_dilations *dilations);

void spin_undilate_skew(const spin_dilations *dilations, size_t n, spin_wide *skew);
void spin_undilate_matrix(const spin_dilations *dilations, size_t n, spin_wide *matrix);
void spin_undilate_form(const spin_dilations *dilations, spin_form *form);

#endif
