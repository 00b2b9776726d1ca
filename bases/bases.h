/* Multivectors and rotors as real, complex or quaternionic matrices. Nothing in clifford.h or
 * spin.h needs this part of the library.
 *
 * A basis gives each axis a matrix, called its one-vector. Replacing each axis by its one-vector
 * makes a multivector into a spin matrix. That has size*size entries, stored by rows, and an entry
 * is 1, 2 (re, im) or 4 (w, x, y, z) doubles. The plain word "matrix" means the n*n matrix X of
 * spin.h.
 *
 * The rules at the top of clifford.h and spin.h hold here too, with a basis in the algebra's place.
 * If the spin matrices of a form would be larger than 1 GiB, every function on them refuses that
 * form with CLIFFORD_MATRIX_TOO_LARGE. After a failure, a result array holds nothing of use.
 *
 * In the costs, M is the number of doubles in a spin matrix, about 2^n. The costs hold for
 * one-vectors that are Kronecker products of Pauli matrices, as all built-in ones are. With other
 * one-vectors, the cost of a lift is multiplied by the number of non-zero entries in a row of one,
 * and a function that reads a spin matrix or a multivector does 2^n matrix products. */
#ifndef SPINLIFT_BASES_H
#define SPINLIFT_BASES_H

#include "spin.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* ---- Bases ---- */

/* The kind of number in a spin matrix. The value is the number of doubles in an entry. */
typedef enum bases_field { BASES_REAL = 1, BASES_COMPLEX = 2, BASES_QUATERNIONIC = 4 } bases_field;

typedef enum bases_form {
    /* Any multivector, with each axis replaced by its one-vector. */
    BASES_FULL = 0,
    /* An even multivector, as a smaller matrix such as one of SL(2,C). This form follows from the
     * metric alone, so it is the same in every basis. */
    BASES_COMPACT = 1
} bases_form;

/* A basis is immutable, so threads may share it, and it may outlive its algebra. Each constructor
 * refuses null axes with CLIFFORD_WRONG_SIGNATURE, since a one-vector that squares to zero cannot
 * meet BP1 (see below), and more than 28 axes with CLIFFORD_MATRIX_TOO_LARGE. Only the
 * Jordan-Wigner basis may have more, for the sake of its spinors. */
typedef struct bases_basis bases_basis;

/* Makes the paper's basis, which is faithful and meets BP1 and BP2. O(n). */
clifford_status bases_basis_new(const clifford_algebra *algebra, bases_basis **out);

/* Makes the "dirac", "weyl", "majorana" or "jordan-wigner" basis. Any other name is
 * CLIFFORD_BAD_ARGUMENT, and a metric that does not suit the name is CLIFFORD_WRONG_SIGNATURE.
 * O(n).
 *
 * The first three need one time axis, anywhere, and three of the other sign. If time squares to +1
 * the one-vectors are the usual gamma matrices with lower indices, and otherwise -i times those.
 * Either way a lift is the S that acts on spinors.
 *
 * The Jordan-Wigner basis needs an even number of axes, two for each mode, and is always complex.
 * Axis 2k-1 is Z...Z X and axis 2k is Z...Z Y, with the X or Y on mode k, and times i if the axis
 * is negative. Mode 1 is the most significant bit of a row's index. */
clifford_status bases_basis_from_name(const clifford_algebra *algebra, bases_basis **out,
                                      const char *name);

/* How far an entry of a product of one-vectors may be from what the metric demands. */
#define BASES_TOLERANCE 1e-9

/* Makes a basis from n one-vectors, stored one after another, and copies them. If one has the wrong
 * square or two do not anticommute, the status is CLIFFORD_BAD_BASIS. Then pair gets their axes,
 * counted from 1 (the same axis twice for a wrong square), and *error gets the largest error of an
 * entry in that relation. Both pair and error may be NULL. A NaN or an infinity is
 * CLIFFORD_NOT_FINITE. O(n^2) matrix products. */
clifford_status bases_basis_from_vectors(const clifford_algebra *algebra, bases_basis **out,
                                         unsigned pair[2], double *error, bases_field field,
                                         size_t size, const double *vectors);

/* Frees a basis; NULL is allowed. */
void bases_basis_free(bases_basis *basis);

#define BASES_BP1 1U      /* each one-vector's adjoint is itself or its negative */
#define BASES_BP2 2U      /* the one-vectors are orthogonal in the trace inner product */
#define BASES_FAITHFUL 4U /* their product is not +-1, so odd and even elements differ */

/* The flags above that hold for the basis, joined by |. Later releases may add more flags. */
unsigned bases_basis_properties(const bases_basis *basis);

/* The field of a form and its number of rows. A spin matrix is field*size*size doubles. */
clifford_status bases_basis_shape(const bases_basis *basis, bases_form form, bases_field *field,
                                  size_t *size);

/* The one-vector of an axis, counted from 1, as a full matrix. O(M). */
clifford_status bases_basis_vector(const bases_basis *basis, double *full, unsigned axis);

/* ---- Lift and cover ---- */

/* In the compact form, lift and cover take only the spin group. They refuse a reflection with
 * CLIFFORD_REFLECTION and a time reversal with CLIFFORD_TIME_REVERSED, even under SPIN_PIN. The
 * full form holds every unit versor, unless the basis is not faithful: such a basis has no matrix
 * of its own for an odd versor, and so it too refuses reflections. */

/* The inverse of the paper's Phi: the spin matrix of the rotor that spin_lift gives.
 * Refuses as spin_factorize does. O(n^2 M). */
clifford_status bases_lift(const bases_basis *basis, bases_form form, double *spin,
                           const double *matrix, const spin_options *options);

/* The same spin matrix by the polar route: X = V P is decomposed as by spin_polar, and the lift of
 * V is multiplied by the lift of P. LAPACK. */
clifford_status bases_lift_polar(const bases_basis *basis, bases_form form, double *spin,
                                 const double *matrix, const spin_options *options);

/* The spin matrix of the product of the factors. Unlike a lift, it keeps the sign of that product.
 * O(factors M). */
clifford_status bases_from_factors(const bases_basis *basis, bases_form form, double *spin,
                                   const spin_factors *factors);

/* The paper's Phi: the matrix X that a spin matrix covers. The defect goes to options->defects, and
 * if it is past the tolerance, the status tells what is wrong:
 *
 * - CLIFFORD_NOT_IN_ALGEBRA: no multivector has this matrix, so its pattern of entries is wrong.
 * - CLIFFORD_NOT_VERSOR: the multivector is not a versor.
 * - CLIFFORD_NOT_IN_GROUP: it is a versor R, but not a unit one. The defect is then how far R ~R
 *   (in SL(2), the determinant) is from +-1.
 *
 * Two boosts so large that rounding swamps X are CLIFFORD_PRECISION_LOST. A full matrix may be odd
 * or reverse time even without SPIN_PIN; the flag has the same effect as in spin_cover.
 * O(n^2 M). */
clifford_status bases_cover(const bases_basis *basis, bases_form form, double *matrix,
                            const double *spin, const spin_options *options);

/* bases_lift and bases_cover for count items that lie end to end, with the same results and
 * verdicts. Failures are reported as by spin_lift_batch: a refused item is filled with NaN and does
 * not stop the others. Up to eight axes they run on vector instructions. */
clifford_status bases_lift_batch(const bases_basis *basis, bases_form form, size_t count,
                                 const double *matrices, double *spins, clifford_status *each,
                                 const spin_options *options);
clifford_status bases_cover_batch(const bases_basis *basis, bases_form form, size_t count,
                                  const double *spins, double *matrices, clifford_status *each,
                                  const spin_options *options);

/* Takes complex spin matrices z S, such as gates of U(2) or Jones matrices, and gives the S of the
 * spin group. z is any complex number, and of z and -z the one whose real part is positive is
 * taken. An entry's error is at most 8 size eps times the largest entry and the condition number of
 * S. Failures are reported as by spin_lift_batch. A singular matrix is CLIFFORD_ZERO_DIVISOR. Any
 * other that is no such multiple within the tolerance is CLIFFORD_NOT_IN_ALGEBRA, _WRONG_GRADE or
 * _NOT_VERSOR. A form that is not complex is CLIFFORD_WRONG_SIGNATURE. O(size^3). LAPACK. */
clifford_status bases_remove_phase_batch(const bases_basis *basis, bases_form form, size_t count,
                                         const double *multiples, double *spins,
                                         clifford_status *each, const spin_options *options);

/* The polar decomposition of a spin matrix, Y = U H. U is unitary, H is positive definite, and they
 * cover the V and P of spin_polar. Either result may be NULL. Refuses as bases_cover does. A full
 * matrix in a basis without BP1 is CLIFFORD_BAD_BASIS. O(n^2 M) for each large boost. LAPACK. */
clifford_status bases_polar(const bases_basis *basis, bases_form form, double *unitary,
                            double *positive, const double *spin, const spin_options *options);

/* ---- Spinors ---- */

/* A spinor is a column on which the spin matrices of a form act: size entries, each of field
 * doubles. This gives both numbers, as bases_basis_shape does, but refuses with
 * CLIFFORD_MATRIX_TOO_LARGE only if one spinor is larger than 1 GiB. That allows 26 modes in the
 * Jordan-Wigner basis. */
clifford_status bases_spinor_shape(const bases_basis *basis, bases_form form, bases_field *field,
                                   size_t *size);

/* Multiplies count spinors, which lie end to end, by the matrix of bases_from_factors: in place,
 * and without forming that matrix. So the last factor acts first, and the sign of the list is kept.
 * It refuses as bases_from_factors does, but with the limit of bases_spinor_shape. A NaN or an
 * infinity is CLIFFORD_NOT_FINITE. Only after CLIFFORD_OVERFLOW have the spinors changed. It costs
 * O(count factors size) and allocates nothing, unless the one-vectors are not Kronecker products of
 * Pauli matrices: then it does form the matrix. */
clifford_status bases_apply_factors(const bases_basis *basis, bases_form form,
                                    const spin_factors *factors, size_t count, double *spinors);

/* A complex number, also in a form that cannot underflow: exp(logarithm + i phase). */
typedef struct bases_amplitude {
    double real, imaginary; /* zero or infinite past the range of a double */
    double logarithm;       /* of the modulus; -infinity for zero */
    double phase;           /* from -pi to pi; 0 for zero */
} bases_amplitude;

/* The vacuum amplitude <0|R|0> of the product R of the factors: the first entry of its matrix in
 * the Jordan-Wigner basis, for any number of modes. An odd number of axes or a null axis is
 * CLIFFORD_WRONG_SIGNATURE. It is one Pfaffian, and has the accuracy, the refusals and the cost of
 * one coefficient of spin_factors_coefficients: O(n^3) for a factorisation. An amplitude that is
 * far smaller than a large boost in R is CLIFFORD_PRECISION_LOST. LAPACK. */
clifford_status bases_vacuum_amplitude(const clifford_algebra *algebra, bases_amplitude *out,
                                       const spin_factors *factors);

/* The amplitudes <bra|R|ket> for count pairs of basis states: entries of the same matrix. bras and
 * kets each hold count states of n/2 bytes, which are 1 for a filled mode and 0 for an empty one.
 * The call costs a few vacuum amplitudes, and then O(n + k^3) for a pair that differs from the
 * typical pair of the call in k places, so ask for many at once. An amplitude that is lost under a
 * boost is NaN, and is reported as by spin_lift_batch. Other refusals end the call. LAPACK. */
clifford_status bases_amplitudes(const clifford_algebra *algebra, bases_amplitude *out,
                                 const spin_factors *factors, size_t count, const uint8_t *bras,
                                 const uint8_t *kets, clifford_status *each);

/* ---- The whole algebra, each O(n M) ---- */

/* A multivector's matrix. In the compact form an odd term is CLIFFORD_WRONG_GRADE. */
clifford_status bases_from_multivector(const bases_basis *basis, bases_form form, double *spin,
                                       const clifford_multivector *x);

/* The multivector of a spin matrix. In a basis that is not faithful many have the same matrix, and
 * this gives the even one. The defect is the largest difference between the given matrix and that
 * of the multivector, divided by the largest given entry. Past the tolerance the status is
 * CLIFFORD_NOT_IN_ALGEBRA, here and in the functions below that read a spin matrix. */
clifford_status bases_to_multivector(const bases_basis *basis, bases_form form,
                                     clifford_multivector *x, const double *spin,
                                     const spin_options *options);

/* bases_embed gives the full matrix of the multivector that a compact matrix stands for, and
 * bases_extract does the opposite. An odd part past the tolerance is CLIFFORD_WRONG_GRADE. */
clifford_status bases_embed(const bases_basis *basis, double *full, const double *compact,
                            const spin_options *options);
clifford_status bases_extract(const bases_basis *basis, double *compact, const double *full,
                              const spin_options *options);

/* The spin matrix of the reverse, which for a rotor is the inverse, and that of the grade
 * involution. The second takes only full matrices, since it leaves an even element unchanged. */
clifford_status bases_reverse(const bases_basis *basis, bases_form form, double *out,
                              const double *spin, const spin_options *options);
clifford_status bases_grade_involution(const bases_basis *basis, double *out, const double *full,
                                       const spin_options *options);

/* The paper's Psi, as in spin_psi, for a bivector that is given as a spin matrix. Other grades past
 * the tolerance are CLIFFORD_WRONG_GRADE. The inverse refuses as spin_psi_inverse does. */
clifford_status bases_psi(const bases_basis *basis, bases_form form, double *matrix,
                          const double *spin, const spin_options *options);
clifford_status bases_psi_inverse(const bases_basis *basis, bases_form form, double *spin,
                                  const double *matrix, const spin_options *options);

/* The paper's theta_H. It writes the quaternionic matrix Z + Wj, which has size rows, as the
 * complex matrix [Z, W; -conj W, conj Z], which has 2*size rows. */
clifford_status bases_theta(double *out, size_t size, const double *quaternionic);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
