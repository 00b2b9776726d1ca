/* Study numbers: a scalar plus a multiple of one four-vector W.
 *
 * In up to five axes W^2 is a scalar. So these numbers multiply like complex, dual or split-complex
 * numbers, as W^2 is negative, zero or positive. Each has the two eigenvalues x + y sqrt(W^2) and
 * x - y sqrt(W^2), and a function of it is that function of each eigenvalue. Nothing here finds the
 * eigenvalues or divides by their difference, so one formula serves every sign of W^2, and stays
 * accurate where W^2 is nearly zero. */
#ifndef SPINLIFT_SPIN_ROTORS_CLOSED_FORM_STUDY_H
#define SPINLIFT_SPIN_ROTORS_CLOSED_FORM_STUDY_H

#include "clifford/simd/real.h"

/* x + y W. The functions take W^2 as `square`. */
typedef struct study {
    real x, y;
} study;

KERNEL_INLINE study study_product(study a, study b, real square) {
    return (study){real_fma(a.x, b.x, real_product(real_product(a.y, b.y), square)),
                   real_fma(a.x, b.y, real_product(a.y, b.x))};
}

/* The product with plus or minus a power of two. */
KERNEL_INLINE study study_scaled(study a, double factor) {
    return (study){real_scaled(a.x, factor), real_scaled(a.y, factor)};
}

KERNEL_INLINE study study_select(unsigned bits, study yes, study no) {
    return (study){real_select(bits, yes.x, no.x), real_select(bits, yes.y, no.y)};
}

/* The product of the two eigenvalues. */
KERNEL_INLINE real study_determinant(study a, real square) {
    return real_tidy(real_fnma(real_product(a.y, a.y), square, real_product(a.x, a.x)));
}

/* x - y W. Divided by the determinant, that is the inverse. */
KERNEL_INLINE study study_conjugate(study a) {
    return (study){a.x, real_scaled(a.y, -1)};
}

/* The lanes in which |x| + |y| sqrt|W^2|, a bound on both eigenvalues, is above the radius. */
KERNEL_INLINE unsigned study_exceeds(study a, real square, double radius) {
    const lanes room = radius - lanes_abs(real_rounded(a.x)), y = real_rounded(a.y);
    return lanes_greater_bits(y * y * lanes_abs(real_rounded(square)), room * lanes_abs(room));
}

/* The value of a polynomial. It is divided by the quadratic that has the eigenvalues of z as roots,
 * and the remainder is evaluated. That takes half the work of Horner's rule in Study numbers. */
KERNEL_INLINE study study_polynomial(study z, real square, real_series series) {
    const real trace = real_scaled(z.x, 2), determinant = study_determinant(z, square);
    real last = real_coefficient(series, series.count - 1), before = real_all(0);
    UNROLL
    for (unsigned done = 2; done < series.count; done++) {
        const unsigned k = series.count - done;
        const real rest = real_fnma(determinant, before, real_coefficient(series, k));
        before = last;
        last = real_partial_sum(series, k, real_fma(trace, last, rest));
    }
    const real rest = real_fnma(determinant, before, real_product(z.x, last));
    return (study){real_sum(real_coefficient(series, 0), rest), real_product(z.y, last)};
}

/* The principal square root. *determinant becomes the root's determinant. */
KERNEL_INLINE study study_sqrt(study a, real square, real *determinant) {
    *determinant = real_sqrt(study_determinant(a, square));
    real sum = real_sum(*determinant, a.x);
    /* For a negative x that sum cancels, and this equal form does not. */
    const unsigned negative = real_below(a.x, 0);
    if (negative)
        sum = real_select(negative,
                          real_quotient(real_product(real_product(a.y, a.y), square),
                                        real_difference(a.x, *determinant)),
                          sum);
    const real x = real_sqrt(real_scaled(sum, 0.5));
    return (study){x, real_quotient(real_scaled(a.y, 0.5), x)};
}

#endif
