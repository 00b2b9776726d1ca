/* The Cayley form: an even versor held in n^2 numbers, in place of its up to 2^(n-1) terms.
 *
 *     x = scale e_pivot (1 + T + (T ^ T)/2! + (T ^ T ^ T)/3! + ...)
 *
 * Here T is a bivector, ^ is the outer product, and the sum is called the outer exponential of T.
 * With an empty pivot, TG is the Cayley transform (X - 1)(X + 1)^-1 of the versor's matrix X. That
 * is infinite at a half-turn, where the scalar part of x vanishes. So a blade with a large
 * coefficient, the pivot, is factored out first, which keeps T bounded. Unlike X, the form keeps
 * the versor's sign, its terms in two null axes, and the digits of a rotation beside a large boost.
 *
 * spin_pfaffian_form, in spin/pfaffian/, is the same formula made for another job. It gives single
 * coefficients of rotors of up to 4,096 axes, so it uses doubles and BLAS for speed. This form
 * serves exp and log on at most 64 axes. They square it dozens of times, so it needs the extra
 * digits of long double, which BLAS does not offer. */
#ifndef SPINLIFT_SPIN_ROTORS_GENERAL_CAYLEY_CAYLEY_FORM_H
#define SPINLIFT_SPIN_ROTORS_GENERAL_CAYLEY_CAYLEY_FORM_H

#include "clifford/unit_norm.h"
#include "spin/linalg/bivector_matrix.h"

#include <float.h>

typedef struct spin_cayley_form {
    const spin_space *space;
    spin_wide scale;
    spin_axes pivot; /* an even number of axes, none of them null */
    spin_wide *t;    /* the antisymmetric matrix of T */
} spin_cayley_form;

/* The largest relative error that the check of an exponential, logarithm or power accepts. It is
 * half the digits of a double: ordinary rounding stays far below it, and a wrong branch lies far
 * above. Past it the status is CLIFFORD_PRECISION_LOST. */
#define SPIN_VERIFIED 1e-8

/* Makes the form of 1, in the space's pool. */
clifford_status spin_cayley_new(const spin_space *space, spin_cayley_form *out);

/* Multiplies x from the left by cosine + sine e_i e_j, for i < j. It takes O(n^2) time. */
void spin_cayley_multiply_plane(spin_cayley_form *x, size_t i, size_t j, spin_wide cosine,
                                spin_wide sine);

/* Rewrites the same versor with another pivot: each of the axes i < j joins the pivot, or leaves it
 * if it was there. The entry of T at (i, j) must not be zero. */
void spin_cayley_exchange(spin_cayley_form *x, size_t i, size_t j);

void spin_cayley_reverse(spin_cayley_form *x);

/* Sets out, which may be a or b, to the geometric product ab. It takes O(n^3) time. */
clifford_status spin_cayley_product(spin_cayley_form *out, const spin_cayley_form *a,
                                    const spin_cayley_form *b);

/* Rewrites x with the model's pivot, and returns the relative distance between the two. Their signs
 * and their terms in two null axes are ignored. The distance means little unless the null axes have
 * been balanced. */
spin_wide spin_cayley_align(spin_cayley_form *x, const spin_cayley_form *model);

/* Two measures of a versor. For a rotation they are equal. For a unit boost of rapidity r, the size
 * is cosh r, and the norm of 1 is what remains when terms of that size cancel. */
typedef struct spin_norms {
    spin_wide norm;     /* x ~x */
    spin_wide size;     /* the sum of squared coefficients, without null axes */
    spin_wide rounding; /* how far rounding to doubles may move the norm */
} spin_norms;

clifford_status spin_cayley_norms(const spin_cayley_form *x, spin_norms *out);

/* Says which of +1, -1 and 0 lie within the doubt of the norm. */
static inline clifford_norm_verdict spin_judge_norm(const spin_norms *norms, spin_wide doubt) {
    return clifford_judge_norm(&(clifford_versor_norm){norms->norm, norms->size, 1}, doubt);
}

/* A versor is called mild if its size is at most this many times its norm, as for a rapidity up to
 * about 2. Cancellation then costs the norm at most two bits, so dividing by it is safe. Past this
 * ratio, the division could add more error than it removes. */
#define SPIN_MILD_SIZE 4

/* Makes the form of a multivector that should be an even versor. The pivot is its largest even term
 * without null axes, and T comes from the terms that differ from the pivot in two axes. The other
 * terms are only checked: *drift is the relative distance between x and the form, and the status is
 * CLIFFORD_NOT_VERSOR if that exceeds the tolerance. */
clifford_status spin_cayley_read(const clifford_algebra *algebra, const spin_space *space,
                                 spin_cayley_form *out, double *drift,
                                 const clifford_multivector *x, double tolerance);

/* Writes out the terms of x, in O(n^3 + n terms) time, and applies spin_check_translations to T. If
 * x is the exponential of a bivector, pass that to have it checked too; otherwise pass NULL. */
clifford_status spin_cayley_expand(const clifford_algebra *algebra, clifford_multivector *out,
                                   const spin_cayley_form *x, const spin_wide *bivector);

/* Returns CLIFFORD_PRECISION_LOST if long translations in b cancel so far that the rotor's terms in
 * two null axes are unreliable. It is clifford_check_translations for a bivector held as a
 * matrix. */
clifford_status spin_check_translations(const clifford_algebra *algebra, const spin_space *space,
                                        const clifford_multivector *rotor, const spin_wide *b);

#endif
