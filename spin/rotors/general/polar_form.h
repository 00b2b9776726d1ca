/* The Cayley form of a matrix's rotor, by the polar decomposition. */
#ifndef SPINLIFT_SPIN_ROTORS_GENERAL_POLAR_FORM_H
#define SPINLIFT_SPIN_ROTORS_GENERAL_POLAR_FORM_H

#include "spin/rotors/general/cayley/cayley_form.h"

/* Multiplies the form from the left by a rotor that covers the non-null part of a matrix over its
 * space. It refuses as spin_polar does, and a failure spoils the form. */
clifford_status spin_multiply_by_polar_lift(spin_cayley_form *form, const spin_wide *matrix,
                                            double tolerance);

#endif
