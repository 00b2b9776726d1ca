/* The optional projector: multivectors and rotors as matrices, in a basis chosen in advance.
 *
 * A basis gives each axis a matrix, its one-vector. A spin matrix is size*size entries by rows,
 * and an entry is 1, 2 (re, im) or 4 (w, x, y, z) doubles. Plain "matrix" means the n*n matrix X
 * of spin.h. The rules at the top of clifford.h and spin.h hold here too, with a basis in the
 * algebra's place. A form whose matrices pass 1 GiB is CLIFFORD_MATRIX_TOO_LARGE everywhere.
 * After a failure, a result array holds nothing of use.
 *
 * In the costs, M is the count of doubles in a spin matrix, about 2^n. They hold for one-vectors
 * that are Kronecker products of Pauli matrices, as all built-in ones are. With any others, a
 * lift costs as many times more as a one-vector has entries in a row, and whatever reads a spin
 * matrix or a multivector does 2^n matrix products. */
#ifndef SPINLIFT_BASES_H
#define SPINLIFT_BASES_H

#include "spin.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* ---- Bases ---- */

/* The value is the count of doubles in an entry. */
typedef enum bases_field { BASES_REAL = 1, BASES_COMPLEX = 2, BASES_QUATERNIONIC = 4 } bases_field;

typedef enum bases_form {
    /* Any multivector, with each axis replaced by its one-vector. */
    BASES_FULL = 0,
    /* An even multivector, as a smaller matrix such as one of SL(2,C). This form follows from the
     * metric alone, so it is the same in every basis. */
    BASES_COMPACT = 1
} bases_form;

/* It is immutable, so threads may share it, and it may outlive its algebra. No basis has null
 * axes, which cannot meet BP1: each constructor refuses them with CLIFFORD_WRONG_SIGNATURE, and
 * more than 28 axes with CLIFFORD_MATRIX_TOO_LARGE. */
typedef struct bases_basis bases_basis;

/* Makes the paper's basis, which is faithful and meets BP1 and BP2. O(n). */
clifford_status bases_basis_new(const clifford_algebra *algebra, bases_basis **out);

/* Makes the "dirac", "weyl" or "majorana" basis; any other name is CLIFFORD_BAD_ARGUMENT. The
 * metric has one time axis, anywhere, and three of the other sign, or the status is
 * CLIFFORD_WRONG_SIGNATURE. If time squares to +1 the one-vectors are the usual gamma matrices with
 * lower indices, and otherwise -i times those. Either way a lift is the S that acts on spinors. */
clifford_status bases_basis_from_name(const clifford_algebra *algebra, bases_basis **out,
                                      const char *name);

/* How far an entry of a product of one-vectors may be from what the metric demands. */
#define BASES_TOLERANCE 1e-9

/* Makes a basis from a copy of n matrices, one after another. If one has the wrong square or two
 * do not anticommute, the status is CLIFFORD_BAD_BASIS: pair then gets their axes, counted from 1
 * (one axis twice for a square), and *error the largest entry that is left over. Either may be
 * NULL. Also CLIFFORD_NOT_FINITE. O(n^2) matrix products. */
clifford_status bases_basis_from_vectors(const clifford_algebra *algebra, bases_basis **out,
                                         unsigned pair[2], double *error, bases_field field,
                                         size_t size, const double *vectors);

/* Frees a basis; NULL is allowed. */
void bases_basis_free(bases_basis *basis);

#define BASES_BP1 1U      /* each one-vector's adjoint is itself or its negative */
#define BASES_BP2 2U      /* the one-vectors are orthogonal in the trace inner product */
#define BASES_FAITHFUL 4U /* their product is not +-1, so odd and even elements differ */

/* Those of the flags above that hold. Later releases may add more. */
unsigned bases_basis_properties(const bases_basis *basis);

/* The field of a form and its count of rows. A spin matrix is field*size*size doubles. */
clifford_status bases_basis_shape(const bases_basis *basis, bases_form form, bases_field *field,
                                  size_t *size);

/* The one-vector of an axis, counted from 1, as a full matrix. O(M). */
clifford_status bases_basis_vector(const bases_basis *basis, double *full, unsigned axis);

/* ---- Lift and cover ---- */

/* A compact matrix holds only the spin group: both ways, a reflection is CLIFFORD_REFLECTION and
 * a time reversal CLIFFORD_TIME_REVERSED, even under SPIN_PIN. A full matrix holds every unit
 * versor, except that a basis that is not faithful refuses reflections likewise. */

/* The inverse of the paper's Phi: the spin matrix of the rotor that spin_lift gives, straight from
 * the Givens factors. Refuses as spin_factorize does. O(n^2 M). */
clifford_status bases_lift(const bases_basis *basis, bases_form form, double *spin,
                           const double *matrix, const spin_options *options);

/* The same by the polar route: the lift of V times that of P. LAPACK. */
clifford_status bases_lift_polar(const bases_basis *basis, bases_form form, double *spin,
                                 const double *matrix, const spin_options *options);

/* The product of the factors, with the sign that it has. O(factors M). */
clifford_status bases_from_factors(const bases_basis *basis, bases_form form, double *spin,
                                   const spin_factors *factors);

/* The paper's Phi. Past the tolerance, with the defect in options->defects, it refuses:
 * - CLIFFORD_NOT_IN_ALGEBRA: no multivector has this matrix, so its pattern of entries is wrong;
 * - CLIFFORD_NOT_VERSOR: the multivector is no versor;
 * - CLIFFORD_NOT_IN_GROUP: it is a scaled one. The defect is how far R ~R (in SL(2), the
 *   determinant) is from +-1.
 * Two boosts so large that rounding swamps X are CLIFFORD_PRECISION_LOST.
 * A full matrix needs no SPIN_PIN; the flag means what it does to spin_cover. O(n^2 M). */
clifford_status bases_cover(const bases_basis *basis, bases_form form, double *matrix,
                            const double *spin, const spin_options *options);

/* The polar decomposition of a spin matrix, Y = U H. U is unitary, H is positive definite, and
 * they cover the V and P of spin_polar. Either may be NULL. Refuses as bases_cover does, and a
 * full matrix in a basis without BP1 with CLIFFORD_BAD_BASIS. O(n^2 M) a large boost. LAPACK. */
clifford_status bases_polar(const bases_basis *basis, bases_form form, double *unitary,
                            double *positive, const double *spin, const spin_options *options);

/* ---- The whole algebra, each O(n M) ---- */

/* A multivector's matrix. In the compact form an odd term is CLIFFORD_WRONG_GRADE. */
clifford_status bases_from_multivector(const bases_basis *basis, bases_form form, double *spin,
                                       const clifford_multivector *x);

/* The multivector of a matrix; the even one, in a basis that is not faithful. The defect is the
 * largest entry left unexplained, over the largest entry. Past the tolerance the status is
 * CLIFFORD_NOT_IN_ALGEBRA, here and in the functions below that read a spin matrix. */
clifford_status bases_to_multivector(const bases_basis *basis, bases_form form,
                                     clifford_multivector *x, const double *spin,
                                     const spin_options *options);

/* The embedding of a compact matrix as a full one, and its inverse, for which an odd part past
 * the tolerance is CLIFFORD_WRONG_GRADE. */
clifford_status bases_embed(const bases_basis *basis, double *full, const double *compact,
                            const spin_options *options);
clifford_status bases_extract(const bases_basis *basis, double *compact, const double *full,
                              const spin_options *options);

/* Reversion, which inverts a rotor, and the grade involution of a full matrix. */
clifford_status bases_reverse(const bases_basis *basis, bases_form form, double *out,
                              const double *spin, const spin_options *options);
clifford_status bases_grade_involution(const bases_basis *basis, double *out, const double *full,
                                       const spin_options *options);

/* The paper's Psi on a bivector's matrix; other grades past the tolerance are
 * CLIFFORD_WRONG_GRADE. Its inverse refuses as spin_psi_inverse does. */
clifford_status bases_psi(const bases_basis *basis, bases_form form, double *matrix,
                          const double *spin, const spin_options *options);
clifford_status bases_psi_inverse(const bases_basis *basis, bases_form form, double *spin,
                                  const double *matrix, const spin_options *options);

/* The paper's theta_H: the quaternionic matrix Z + Wj, of size rows, as the complex matrix
 * [Z, W; -conj W, conj Z] of twice as many. */
clifford_status bases_theta(double *out, size_t size, const double *quaternionic);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
