/* The exponential of an element x whose square is a scalar, such as a simple bivector. With
 * a = sqrt|x^2|, it is cos a + x sin(a)/a if the square is negative, cosh a + x sinh(a)/a if it is
 * positive, and 1 + x if it is zero. Every closed-form exponential in the library comes from here,
 * so they all give the same value and refuse the same angles. */
#ifndef SPINLIFT_CLIFFORD_SIMPLE_EXP_H
#define SPINLIFT_CLIFFORD_SIMPLE_EXP_H

#include "clifford/multivector.h"

/* The square of x, summed one term at a time from {0}. The terms of a nearly null x cancel, so the
 * rounding errors of the sum are collected as well. */
typedef struct clifford_square {
    long double sum, error;      /* the square is sum + error */
    long double largest, others; /* the largest squared coefficient, and the sum of the rest */
} clifford_square;

/* Adds a term of x. The sign is the square of its blade: +1, -1 or 0. */
void clifford_square_add(clifford_square *square, int sign, long double coefficient);

/* exp(x) = e^growth (scalar + ratio x) */
typedef struct clifford_closed_form {
    long double scalar, ratio, growth;
} clifford_closed_form;

/* Finds exp(x) from the square of x. If growth_apart is set, the size of a large boost goes into
 * growth, so that nothing overflows. Otherwise growth is 0, and the status may be
 * CLIFFORD_OVERFLOW. It is CLIFFORD_PRECISION_LOST for a rotation whose angle is so large that the
 * rounding of the square root would show in its sine. The form is filled in either case. */
clifford_status clifford_find_closed_form(clifford_closed_form *form, const clifford_square *square,
                                          bool growth_apart);

/* The same for a multivector, whose square the caller knows to be a scalar. If growth is NULL, out
 * is exp(x). Otherwise some g is added to *growth, and out is exp(x - g). */
clifford_status clifford_simple_exp(const clifford_algebra *algebra, clifford_multivector *out,
                                    long double *growth, const clifford_multivector *x);

#endif
