/* Two methods for the exponential of a bivector in many axes. Each finds the matrix, from which the
 * factors come, and the Pfaffian form, from which their sign comes.
 *
 * The bivector is given as the antisymmetric matrix b of its coefficients, which is overwritten.
 * With G the metric, the rotor's matrix is exp(2bG). */
#ifndef SPINLIFT_SPIN_PFAFFIAN_EXP_H
#define SPINLIFT_SPIN_PFAFFIAN_EXP_H

#include "spin/pfaffian/pfaffian_form.h"

/* Where a method writes the rotor exp(B / repeats). The caller sets repeats to 1. */
typedef struct spin_exponential {
    double *matrix;
    spin_pfaffian_form *form;
    spin_elimination *work;
    size_t repeats; /* 1, unless a boost makes the matrix of exp(B) too large to hold its digits */
} spin_exponential;

/* Appends the factor of an angle in the plane of two axes, counted from 0 and in either order. */
clifford_status spin_append_angle(const clifford_algebra *algebra, spin_factors *list, size_t i,
                                  size_t j, double angle);

/* Appends to frame a rotor L for which L^-1 B L is much smaller than B, if it finds one, and
 * replaces b by that. L may enlarge rounding by the factor *stretch. */
clifford_status spin_find_exp_frame(const clifford_algebra *algebra, spin_factors *frame,
                                    double *stretch, double *b);

/* For a definite metric: splits the bivector into orthogonal planes. */
clifford_status spin_exp_by_planes(const clifford_algebra *algebra, const spin_exponential *out,
                                   double *b);

/* For any metric: scaling and squaring. size is at least the norm of b on the non-null axes. */
clifford_status spin_exp_by_squaring(const clifford_algebra *algebra, spin_exponential *out,
                                     double *b, double size);

#endif
