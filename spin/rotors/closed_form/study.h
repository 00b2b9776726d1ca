/* Study numbers: a scalar plus a multiple of one four-vector W.
 *
 * In up to five axes W^2 is a scalar. So these numbers multiply like complex, dual or split-complex
 * numbers, as W^2 is negative, zero or positive. Each has the two eigenvalues x + y sqrt(W^2) and
 * x - y sqrt(W^2), and a function of it is that function of each eigenvalue. Nothing here finds the
 * eigenvalues or divides by their difference, so one formula serves every sign of W^2, and stays
 * accurate where W^2 is nearly zero. */
#ifndef SPINLIFT_SPIN_ROTORS_CLOSED_FORM_STUDY_H
#define SPINLIFT_SPIN_ROTORS_CLOSED_FORM_STUDY_H

#include "clifford/simd/lanes.h"

/* x + y W. The functions take W^2 as `square`. */
typedef struct study {
    lanes x, y;
} study;

KERNEL_INLINE study study_product(study a, study b, lanes square) {
    return (study){lanes_fma(a.x, b.x, a.y * b.y * square), lanes_fma(a.x, b.y, a.y * b.x)};
}

KERNEL_INLINE study study_select(unsigned bits, study yes, study no) {
    return (study){lanes_select(bits, yes.x, no.x), lanes_select(bits, yes.y, no.y)};
}

/* The product of the two eigenvalues. */
KERNEL_INLINE lanes study_determinant(study a, lanes square) {
    return lanes_fnma(a.y * a.y, square, a.x * a.x);
}

/* The lanes in which |x| + |y| sqrt|W^2|, a bound on both eigenvalues, is above the radius. */
KERNEL_INLINE unsigned study_exceeds(study a, lanes square, double radius) {
    const lanes room = radius - lanes_abs(a.x);
    return lanes_greater_bits(a.y * a.y * lanes_abs(square), room * lanes_abs(room));
}

/* The polynomial with count real coefficients, lowest first. It is divided by the quadratic that
 * has the eigenvalues of z as roots, and the remainder is evaluated. That takes half the work of
 * Horner's rule in Study numbers. */
KERNEL_INLINE study study_polynomial(study z, lanes square, unsigned count,
                                     const double *coefficients) {
    const lanes trace = z.x + z.x, determinant = study_determinant(z, square);
    lanes last = lanes_all(coefficients[count - 1]), before = lanes_all(0);
    UNROLL
    for (unsigned k = 2; k < count; k++) {
        const lanes rest = lanes_fnma(determinant, before, lanes_all(coefficients[count - k]));
        before = last;
        last = lanes_fma(trace, last, rest);
    }
    return (study){coefficients[0] + lanes_fnma(determinant, before, z.x * last), z.y * last};
}

/* The principal square root. *determinant becomes the root's determinant, so its inverse is
 * (x - y W) / *determinant. */
KERNEL_INLINE study study_sqrt(study a, lanes square, lanes *determinant) {
    *determinant = lanes_sqrt(study_determinant(a, square));
    lanes sum = *determinant + a.x;
    /* For a negative x that sum cancels, and this equal form does not. */
    const unsigned negative = lanes_greater_bits(lanes_all(0), a.x);
    if (negative)
        sum = lanes_select(negative, a.y * a.y * square / (a.x - *determinant), sum);
    const lanes x = lanes_sqrt(0.5 * sum);
    return (study){x, 0.5 * a.y / x};
}

#endif
