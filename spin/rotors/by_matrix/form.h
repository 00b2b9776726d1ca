/* Dense rotors of six to twelve axes, and their forms, on vector instructions.
 *
 * The form of a versor is s e_F (1 + T + T ^ T / 2 + ...). The blade F, the pivot, has a large
 * coefficient s, and T is a bivector. The product is the Euclidean one, whatever the metric. Any
 * such form is a versor exactly, so reading and expanding one removes a rotor's drift, all but that
 * of its norm. spin/cover/dense.c says how the form gives the rotor's matrix. */
#ifndef SPINLIFT_SPIN_ROTORS_BY_MATRIX_FORM_H
#define SPINLIFT_SPIN_ROTORS_BY_MATRIX_FORM_H

#include "spin/rotors/by_matrix/medium.h"

typedef struct rotor_form {
    clifford_blade pivot;
    double scale;
    double t[SPIN_MEDIUM_ENTRIES]; /* an antisymmetric n x n matrix */
} rotor_form;

/* Reads the form with the largest pivot, and expands it again into versor. Returns how far that is
 * from the rotor, as a share of its length, or NaN if the rotor is out of range. */
#define read_form CLIFFORD_KERNEL(spin_read_form)
double read_form(const clifford_algebra *algebra, rotor_form *form, double *versor,
                 const double *rotor);

#define expand_form CLIFFORD_KERNEL(spin_expand_form)
void expand_form(const clifford_algebra *algebra, double *rotor, const rotor_form *form);

/* The coefficient of an even blade in ~a b. */
#define quotient_term CLIFFORD_KERNEL(spin_dense_quotient_term)
typedef double spin_quotient_kernel(const clifford_algebra *algebra, clifford_blade blade,
                                    const double *a, const double *b);
CLIFFORD_DECLARE_KERNEL(spin_quotient_kernel, spin_dense_quotient_term);

/* Adds x times a term to sum, which must be another array. */
#define add_times_term CLIFFORD_KERNEL(spin_add_times_term)
void add_times_term(const clifford_algebra *algebra, double *sum, const double *x,
                    clifford_term term);

#endif
