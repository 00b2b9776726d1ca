/* Measures how far a multivector is from being a versor. versor_check.c gives the method. */
#ifndef SPINLIFT_SPIN_COVER_VERSOR_CHECK_H
#define SPINLIFT_SPIN_COVER_VERSOR_CHECK_H

#include "clifford/multivector.h"

/* How far x is from a product of vectors, whatever their squares. x is not zero, and largest is its
 * term of the largest magnitude. */
double spin_versor_defect(const clifford_multivector *x, clifford_term largest);

/* What the check of a dense rotor finds. */
typedef struct spin_rotor_check {
    double norm, squares;   /* R ~R, and the sum of the squared coefficients */
    clifford_blade largest; /* the blade of the largest coefficient */
    double defect;          /* as spin_versor_defect defines it */
} spin_rotor_check;

/* Checks a dense rotor. It divides the rotor by its largest term under the Euclidean metric, and
 * writes the bivector part of the quotient to bivector, as an antisymmetric n x n matrix. scratch
 * is as long as the rotor. Returns false if the sum of the squares is not between SPIN_SQUARES_LOW
 * and SPIN_SQUARES_HIGH. */
typedef bool spin_rotor_check_kernel(const clifford_algebra *algebra, spin_rotor_check *check,
                                     double *bivector, const double *rotor, double *scratch);
CLIFFORD_DECLARE_KERNEL(spin_rotor_check_kernel, spin_check_dense_rotor);

#endif
