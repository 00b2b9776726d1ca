/* An even versor in n^2 numbers: scale e_pivot (1 + T + T^T/2! + ...), with outer powers of a
 * bivector T.
 *
 * With no pivot, TG is the Cayley transform of the versor's matrix. Unlike the matrix, this form
 * keeps the sign, the terms in two null axes, and all the digits of a large boost. The pivot is a
 * blade with a large coefficient, which keeps T bounded at half-turns. */
#ifndef SPINLIFT_SPIN_CAYLEY_CAYLEY_FORM_H
#define SPINLIFT_SPIN_CAYLEY_CAYLEY_FORM_H

#include "spin/wide/bivector_matrix.h"

#include <float.h>

typedef struct spin_form {
    const spin_space *space;
    spin_wide scale;
    spin_axes pivot; /* even, with no null axis */
    spin_wide *t;
} spin_form;

/* The relative error within which a result has to verify. */
#define SPIN_VERIFIED 1e-8

/* Makes the form of 1, in the space's pool. */
clifford_status spin_form_new(const spin_space *space, spin_form *out);

/* Multiplies by cosine + sine e_i e_j from the left, for i < j. O(n^2). */
void spin_form_turn(spin_form *x, size_t i, size_t j, spin_wide cosine, spin_wide sine);

/* Writes the same versor with i < j toggled in the pivot. T must not be zero there. */
void spin_form_exchange(spin_form *x, size_t i, size_t j);

/* Exchanges until x has this pivot, unless the coefficient there is zero. */
void spin_form_set_pivot(spin_form *x, spin_axes pivot);

void spin_form_reverse(spin_form *x);

/* out may be a or b. O(n^3). */
clifford_status spin_form_product(spin_form *out, const spin_form *a, const spin_form *b);

/* Gives x the model's pivot. Returns their relative distance up to sign, apart from the terms in
 * two null axes. Null axes should be balanced. */
spin_wide spin_form_align(spin_form *x, const spin_form *model);

typedef struct spin_norms {
    spin_wide norm;     /* x ~x */
    spin_wide size;     /* the sum of squared coefficients, without null axes */
    spin_wide rounding; /* how far rounding to doubles may move the norm */
} spin_norms;

clifford_status spin_form_norms(const spin_form *x, spin_norms *out);

/* Up to this ratio of size to norm, cancellation costs the norm no digit. */
#define SPIN_MILD_SIZE 4

/* The form that agrees with a multivector in its largest term and that term's neighbours. The
 * drift is their relative distance; past the tolerance it is CLIFFORD_NOT_VERSOR. */
clifford_status spin_form_read(const clifford_algebra *algebra, const spin_space *space,
                               spin_form *out, double *drift, const clifford_multivector *x,
                               double tolerance);

/* O(n^3 + n terms). */
clifford_status spin_form_expand(const clifford_algebra *algebra, clifford_multivector *out,
                                 const spin_form *x);

/* Makes the form of exp(bivector). */
clifford_status spin_form_exp(const spin_space *space, spin_form *out, const spin_wide *bivector);

/* The terms of exp(bivector). */
clifford_status spin_expand_exp(const clifford_algebra *algebra, const spin_space *space,
                                clifford_multivector *out, const spin_wide *bivector);

/* clifford_check_translations for a skew matrix. Every expansion does this itself. */
clifford_status spin_check_translations(const clifford_algebra *algebra, const spin_space *space,
                                        const clifford_multivector *rotor, const spin_wide *skew);

/* The matrix that exp(bivector) covers. */
clifford_status spin_covered_exp(const spin_space *space, spin_wide *matrix,
                                 const spin_wide *bivector);

#endif
