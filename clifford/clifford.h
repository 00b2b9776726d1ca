/* Real Clifford algebras of any signature, and their multivectors.
 *
 * Rules for every function of spinlift:
 * - Arguments come in the order algebra, results, inputs, options. A function on a batch of items
 *   takes the algebra, the count, the inputs and then the results.
 * - A result multivector may be one of the inputs. After a failure it is unchanged.
 * - What a constructor makes is the caller's to free, and no function keeps a pointer to an input.
 * - Buffers belong to the caller and need no special alignment.
 * - Any function that allocates can return CLIFFORD_NO_MEMORY. A missing pointer is
 *   CLIFFORD_BAD_ARGUMENT, and a blade outside the algebra is CLIFFORD_NO_SUCH_AXIS.
 * - The library prints nothing and never ends the process, though OpenBLAS may if it cannot get
 *   threads or memory. The locale has no effect. */
#ifndef SPINLIFT_CLIFFORD_H
#define SPINLIFT_CLIFFORD_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

#define CLIFFORD_VERSION "1.2.0"

/* The version of the library that is running, which may be later than the header's. */
const char *clifford_version(void);

/* ---- Statuses and limits ---- */

/* The numbers are fixed. Later releases may add more. */
typedef enum clifford_status {
    CLIFFORD_OK = 0,
    CLIFFORD_BAD_ARGUMENT = 1,
    CLIFFORD_NO_MEMORY = 2,
    CLIFFORD_BAD_BACKEND = 3,      /* SPINLIFT_BACKEND names none that this processor has */
    CLIFFORD_TOO_MANY_AXES = 4,    /* past CLIFFORD_MAX_AXES or CLIFFORD_MAX_BLADE_AXES */
    CLIFFORD_TOO_MANY_TERMS = 5,   /* past CLIFFORD_MAX_TERMS */
    CLIFFORD_MATRIX_TOO_LARGE = 6, /* past CLIFFORD_MAX_MATRIX_BYTES */
    CLIFFORD_NOT_FINITE = 7,       /* NaN or infinity in the input */
    CLIFFORD_OVERFLOW = 8,         /* the result is too large for a double */
    CLIFFORD_SYNTAX = 9,           /* text or a saved value is malformed */
    CLIFFORD_NO_SUCH_AXIS = 10,
    CLIFFORD_WRONG_GRADE = 11,     /* such as a vector where a bivector belongs */
    CLIFFORD_WRONG_SIGNATURE = 12, /* the operation is not defined for this metric */
    CLIFFORD_NOT_IN_GROUP = 13,    /* the defect is over the tolerance */
    CLIFFORD_REFLECTION = 14,      /* determinant -1 */
    CLIFFORD_TIME_REVERSED = 15,   /* determinant +1, but outside the identity component */
    CLIFFORD_PRECISION_LOST = 16,  /* rounding would decide the answer */
    CLIFFORD_NOT_VERSOR = 17,
    CLIFFORD_NOT_SIMPLE = 18, /* a bivector that spans more than one plane */
    CLIFFORD_ZERO_DIVISOR = 19,
    CLIFFORD_NO_LOGARITHM = 20, /* no real logarithm, root or power exists */
    CLIFFORD_NO_SPLIT = 21,     /* no real split into commuting simple parts exists */
    CLIFFORD_NO_CONVERGENCE = 22,
    CLIFFORD_BAD_BASIS = 23,      /* matrices that are not one-vectors of the algebra */
    CLIFFORD_NOT_IN_ALGEBRA = 24, /* a matrix that stands for no element of the algebra */
    CLIFFORD_IO_FAILED = 25,      /* a read or write failed; errno has the cause */
    CLIFFORD_SINGULAR_FRAME = 26, /* a frame's vectors are linearly dependent */
    CLIFFORD_NOT_SYMMETRIC = 27,  /* a Gram matrix differs from its transpose */
    CLIFFORD_NEGATIVE_WEIGHT = 28,
    CLIFFORD_UNDETERMINED = 29,   /* more than one motion fits the pairs equally well */
    CLIFFORD_UNLIKE_VECTORS = 30, /* no motion in their plane takes one direction to the other */
    CLIFFORD_NOT_INCREASING = 31, /* a time stamp is not later than the one before */
    CLIFFORD_OUT_OF_RANGE = 32    /* a time lies outside the stamps of the samples */
} clifford_status;

/* The cause in words, with the remedy where there is one. The string is static. */
const char *clifford_status_message(clifford_status status);

#define CLIFFORD_MAX_AXES 4096U     /* in an algebra, and so in a factored rotor */
#define CLIFFORD_MAX_BLADE_AXES 64U /* in an algebra whose multivectors are used */
#define CLIFFORD_MAX_TERMS ((size_t)1 << 27)
#define CLIFFORD_MAX_MATRIX_BYTES ((size_t)1 << 30)

/* ---- Algebras ---- */

/* A signature and the tables derived from it. It is immutable, so threads may share it. */
typedef struct clifford_algebra clifford_algebra;

/* Makes the algebra with p axes that square to +1, then q to -1, then r to 0: from 1 to
 * CLIFFORD_MAX_AXES in all. It computes with the widest vector unit that the processor has, or
 * the one that the environment variable SPINLIFT_BACKEND names at this moment. */
clifford_status clifford_algebra_new(clifford_algebra **out, unsigned p, unsigned q, unsigned r);

/* The same from one of '+', '-' and '0' for each axis, such as "-+++". */
clifford_status clifford_algebra_from_metric(clifford_algebra **out, const char *metric);

/* Makes an algebra of the same metric whose axes are named from first, which is 0 or 1. With 0, the
 * functions that read and write text call the first axis e0. Nothing else changes: an axis that is
 * passed as a number still counts from 1, and the two algebras can share multivectors. */
clifford_status clifford_algebra_name_axes_from(clifford_algebra **out,
                                                const clifford_algebra *algebra, unsigned first);

/* Frees an algebra; NULL is allowed. */
void clifford_algebra_free(clifford_algebra *algebra);

/* The number of axes, n. */
unsigned clifford_algebra_axes(const clifford_algebra *algebra);

/* One of '+', '-' and '0' for each axis. The algebra owns the string. */
const char *clifford_algebra_metric(const clifford_algebra *algebra);

/* The number of the first axis in text: 1, unless clifford_algebra_name_axes_from has changed it.
 */
unsigned clifford_algebra_first_axis(const clifford_algebra *algebra);

/* "baseline", "avx2" or "avx512". The string is static. */
const char *clifford_algebra_backend(const clifford_algebra *algebra);

/* ---- Multivectors ---- */

/* A product of axes in rising order: bit k-1 is set for axis k, and 0 is the scalar. */
typedef uint64_t clifford_blade;

typedef struct clifford_term {
    clifford_blade blade;
    double value;
} clifford_term;

/* A sum of finite, non-zero terms, sorted by blade. A term is dropped only when it is exactly
 * zero, or by clifford_prune. A result that would not be finite is CLIFFORD_OVERFLOW. */
typedef struct clifford_multivector clifford_multivector;

/* Makes a multivector that is zero. */
clifford_status clifford_multivector_new(clifford_multivector **out);

/* Frees a multivector; NULL is allowed. */
void clifford_multivector_free(clifford_multivector *x);

/* The number of terms, and the terms. The array is valid until x next changes. */
size_t clifford_multivector_count(const clifford_multivector *x);
const clifford_term *clifford_multivector_terms(const clifford_multivector *x);

/* The coefficient of a blade, or 0. O(log terms). */
double clifford_multivector_coefficient(const clifford_multivector *x, clifford_blade blade);

/* The sum of count terms in any order; repeated blades add up. O(count log count). */
clifford_status clifford_from_terms(const clifford_algebra *algebra, clifford_multivector *out,
                                    size_t count, const clifford_term *terms);

/* These convert from and to an array of 2^n doubles, indexed by blade. More than 27 axes is
 * CLIFFORD_TOO_MANY_TERMS. O(2^n). */
clifford_status clifford_from_dense(const clifford_algebra *algebra, clifford_multivector *out,
                                    const double *dense);
clifford_status clifford_to_dense(const clifford_algebra *algebra, double *dense,
                                  const clifford_multivector *x);

/* These convert from and to a dense rotor: an array of the 2^(n-1) even blades, each at the index
 * blade >> 1, for n up to 28. An odd term is CLIFFORD_WRONG_GRADE. */
clifford_status clifford_from_dense_even(const clifford_algebra *algebra, clifford_multivector *out,
                                         const double *dense);
clifford_status clifford_to_dense_even(const clifford_algebra *algebra, double *dense,
                                       const clifford_multivector *x);

/* ---- Linear operations, each O(terms) ---- */

clifford_status clifford_copy(const clifford_algebra *algebra, clifford_multivector *out,
                              const clifford_multivector *x);
clifford_status clifford_add(const clifford_algebra *algebra, clifford_multivector *out,
                             const clifford_multivector *a, const clifford_multivector *b);
clifford_status clifford_subtract(const clifford_algebra *algebra, clifford_multivector *out,
                                  const clifford_multivector *a, const clifford_multivector *b);
clifford_status clifford_scale(const clifford_algebra *algebra, clifford_multivector *out,
                               const clifford_multivector *x, double factor);

/* The three involutions. With grades counted modulo 4, the reverse negates grades 2 and 3, the
 * grade involution negates 1 and 3, and the conjugate negates 1 and 2. */
clifford_status clifford_reverse(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *x);
clifford_status clifford_grade_involution(const clifford_algebra *algebra,
                                          clifford_multivector *out, const clifford_multivector *x);
clifford_status clifford_conjugate(const clifford_algebra *algebra, clifford_multivector *out,
                                   const clifford_multivector *x);

/* The terms of one grade. */
clifford_status clifford_grade_part(const clifford_algebra *algebra, clifford_multivector *out,
                                    const clifford_multivector *x, unsigned grade);

/* The terms whose magnitude is over the threshold. */
clifford_status clifford_prune(const clifford_algebra *algebra, clifford_multivector *out,
                               const clifford_multivector *x, double threshold);

/* ---- Text ---- */

#define CLIFFORD_NUMBER_SIZE 32
#define CLIFFORD_BLADE_NAME_SIZE 192

/* Writes a number with the fewest of 15, 16 or 17 digits that read back as the same double.
 * Returns the length. */
size_t clifford_format_number(char text[CLIFFORD_NUMBER_SIZE], double value);

/* Writes a blade's name: "1" or "e134", and past nine axes "e3_10". */
clifford_status clifford_format_blade(const clifford_algebra *algebra,
                                      char name[CLIFFORD_BLADE_NAME_SIZE], clifford_blade blade);

/* Writes x as "0.8 - 0.6*e12", which clifford_parse reads back exactly. Free *text with free. */
clifford_status clifford_format(const clifford_algebra *algebra, char **text,
                                const clifford_multivector *x);

/* The three parsers set *end, unless end is NULL, to the offset at which they stopped: past what
 * they read, or at the fault (CLIFFORD_SYNTAX, CLIFFORD_NO_SUCH_AXIS, CLIFFORD_NOT_FINITE). */

/* Reads the blade name that text starts with, in an algebra of any size. Its axes, counted from
 * 1, go to axes (room for n) in rising order, and *sign is that of the sorting: e21 is -e12.
 * An axis named twice is CLIFFORD_SYNTAX. */
clifford_status clifford_parse_axes(const clifford_algebra *algebra, unsigned *axes, size_t *count,
                                    int *sign, const char *text, size_t *end);

/* Reads a blade name in the same way, and gives it as a term whose value is the sign. */
clifford_status clifford_parse_blade(const clifford_algebra *algebra, clifford_term *out,
                                     const char *text, size_t *end);

/* Reads all of text as a sum of terms, each a number, a blade name or number*name.
 * 2e12 is a number and 2*e12 a bivector. */
clifford_status clifford_parse(const clifford_algebra *algebra, clifford_multivector *out,
                               const char *text, size_t *end);

/* ---- Products ----
 *
 * Each costs O(term pairs) at most, in any number of axes, and sums in the order of a's terms.
 * A product is refused beforehand, with CLIFFORD_TOO_MANY_TERMS, if two numbers are both over
 * CLIFFORD_MAX_TERMS: that of the pairs of terms whose product is not zero, and that of the blades
 * that the operands generate. */

/* The geometric product ab. Operands that fill much of a subalgebra of seven or more generators
 * are multiplied as by clifford_dense_product, with its cost and accuracy. Even then a blade that
 * no pair of terms reaches has no term. BLAS. */
clifford_status clifford_product(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *a, const clifford_multivector *b);

/* Each of these keeps one grade of the product of a part of grade r in a and a part of grade s in
 * b. The outer product keeps r+s, the left contraction s-r, the right contraction r-s, and the
 * inner product |r-s|. Scalars are no exception: the inner product of 2 and e1 is 2*e1. */
clifford_status clifford_outer_product(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *a,
                                       const clifford_multivector *b);
clifford_status clifford_left_contraction(const clifford_algebra *algebra,
                                          clifford_multivector *out, const clifford_multivector *a,
                                          const clifford_multivector *b);
clifford_status clifford_right_contraction(const clifford_algebra *algebra,
                                           clifford_multivector *out, const clifford_multivector *a,
                                           const clifford_multivector *b);
clifford_status clifford_inner_product(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *a,
                                       const clifford_multivector *b);

/* undual(dual(a) ^ dual(b)), which does not depend on the metric. */
clifford_status clifford_regressive_product(const clifford_algebra *algebra,
                                            clifford_multivector *out,
                                            const clifford_multivector *a,
                                            const clifford_multivector *b);

/* (ab - ba) / 2 */
clifford_status clifford_commutator(const clifford_algebra *algebra, clifford_multivector *out,
                                    const clifford_multivector *a, const clifford_multivector *b);

/* The scalar part of ab. O(terms). */
clifford_status clifford_scalar_product(const clifford_algebra *algebra, double *out,
                                        const clifford_multivector *a,
                                        const clifford_multivector *b);

/* The geometric product of arrays of 2^n doubles indexed by blade, for n up to 27; out may be a or
 * b. It costs O(2^(1.5(p+q)) 3^r). Up to seven axes, it allocates memory only if a sum overflows.
 * In more axes, the error of each coefficient is relative to |a| |b|, not to that coefficient. A
 * NaN or infinity in an operand is CLIFFORD_NOT_FINITE, and after any failure out is unchanged.
 * BLAS. */
clifford_status clifford_dense_product(const clifford_algebra *algebra, double *out,
                                       const double *a, const double *b);

/* ---- Duals and norms, each O(terms) ---- */

/* The Hodge dual (-1)^q reverse(x) I, where I is the product of all axes, and its inverse map.
 * Null axes count as positive here, so nothing is lost. Without negative axes, b ^ dual(b) = I for
 * each basis blade b. */
clifford_status clifford_dual(const clifford_algebra *algebra, clifford_multivector *out,
                              const clifford_multivector *x);
clifford_status clifford_undual(const clifford_algebra *algebra, clifford_multivector *out,
                                const clifford_multivector *x);

/* The squared norm is the scalar part of x reverse(x), which may be negative. The norm is the
 * square root of its magnitude. */
clifford_status clifford_norm_squared(const clifford_algebra *algebra, double *out,
                                      const clifford_multivector *x);
clifford_status clifford_norm(const clifford_algebra *algebra, double *out,
                              const clifford_multivector *x);

/* The root of the sum of squared coefficients, whatever the metric. */
clifford_status clifford_coefficient_norm(const clifford_algebra *algebra, double *out,
                                          const clifford_multivector *x);

/* ---- Inverse, sandwich, exponential and logarithm (BLAS and LAPACK) ---- */

/* The inverse of any multivector, or CLIFFORD_ZERO_DIVISOR if x is within rounding of one that has
 * none. A blade or versor costs one product. If its norm is 1 within rounding, it is taken to be 1,
 * so a unit boost is inverted exactly. Past a rapidity of about 36, a boost is also within rounding
 * of a zero divisor and is refused: use clifford_reverse there. Any other x costs O(2^(1.5k)),
 * where k blades generate all of its terms; k over 27 is CLIFFORD_TOO_MANY_TERMS. */
clifford_status clifford_inverse(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *x);

/* V x V^-1 for an even V. An odd V acts on the grade involution of x, so that e1 reflects axis 1.
 * Grades that x lacks are left out of the result where they hold only rounding. A V with both
 * even and odd terms is CLIFFORD_NOT_VERSOR, and one with no inverse CLIFFORD_ZERO_DIVISOR.
 * The error is about eps |V| |x| |V^-1|; where a huge boost makes that all of the result, it is
 * CLIFFORD_PRECISION_LOST. Costs an inverse and two products. */
clifford_status clifford_sandwich(const clifford_algebra *algebra, clifford_multivector *out,
                                  const clifford_multivector *versor,
                                  const clifford_multivector *x);

/* The exponential of any multivector. It is found in closed form if x is a scalar plus commuting
 * groups of terms, each of which squares to a scalar. Any other x takes about 15 + log2 |x|
 * products, by scaling and squaring, and is CLIFFORD_NO_CONVERGENCE if it is so large that rounding
 * would decide the result. CLIFFORD_PRECISION_LOST has two causes: a closed form whose angle comes
 * from several terms and is too large to be rounded within 1e-8, or long translations along two
 * null axes whose product cancels. For a bivector in many axes, spin_exp is faster. */
clifford_status clifford_exp(const clifford_algebra *algebra, clifford_multivector *out,
                             const clifford_multivector *x);

/* The principal logarithm of any multivector: the one whose eigenvalues have imaginary parts
 * between -pi and pi. Its exponential is confirmed to be x, to within 1e-8 of the size of x. Zero
 * is CLIFFORD_NO_LOGARITHM. Any other x with an eigenvalue on or near the negative real axis or
 * zero is CLIFFORD_NO_CONVERGENCE; spin_multivector_log still finds a logarithm for most such
 * rotors, and for -1. It costs some tens of inverses and products. */
clifford_status clifford_log(const clifford_algebra *algebra, clifford_multivector *out,
                             const clifford_multivector *x);

/* ---- The conformal model, each O(terms) ----
 *
 * The last two axes are e+ and e-, which square to +1 and -1. Any other metric is
 * CLIFFORD_WRONG_SIGNATURE, and an input that is not a vector is CLIFFORD_WRONG_GRADE. */

/* The null vectors no = (e- - e+) / 2 and ni = e+ + e-, whose inner product is -1. */
clifford_status clifford_conformal_origin(const clifford_algebra *algebra,
                                          clifford_multivector *out);
clifford_status clifford_conformal_infinity(const clifford_algebra *algebra,
                                            clifford_multivector *out);

/* The point x + x^2 ni / 2 + no. An x with a term in e+ or e- is CLIFFORD_NO_SUCH_AXIS. */
clifford_status clifford_conformal_up(const clifford_algebra *algebra, clifford_multivector *out,
                                      const clifford_multivector *x);

/* The x of a point at any scale, or the centre of a sphere, with a relative error of about
 * eps (1 + x^2). Past a distance of about 1e6 that is CLIFFORD_PRECISION_LOST. Infinity and planes
 * are CLIFFORD_ZERO_DIVISOR, and so is a point too far away to be told from them. */
clifford_status clifford_conformal_down(const clifford_algebra *algebra, clifford_multivector *out,
                                        const clifford_multivector *point);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
