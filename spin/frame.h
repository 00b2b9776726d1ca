/* Frames: matrices, vectors and multivectors in a basis that is not orthonormal.
 *
 * The rest of the library computes on the axes of an algebra. A frame converts to them and back.
 * With A the matrix whose rows are the frame's vectors, coordinates c in the frame are A^T c on the
 * axes, and a matrix W is A^T W A^-T. A blade in the frame is the outer product of its vectors.
 * The rules at the top of clifford.h hold here too. These functions need only libm, unless they
 * are marked BLAS. */
#ifndef SPINLIFT_FRAME_H
#define SPINLIFT_FRAME_H

#include "spin.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* ---- Making a frame ---- */

/* A basis of an algebra's vectors. It is immutable, so threads may share it. */
typedef struct spin_frame spin_frame;

/* The frame of count vectors, each a row of count doubles. count is the number of axes, or the
 * number of non-null axes: then the vectors lie in those, and each null axis stays as it is, as
 * poses need. Refusals: CLIFFORD_WRONG_SIGNATURE for another count, _NOT_FINITE, _SINGULAR_FRAME.
 * O(n^3). */
clifford_status spin_frame_from_vectors(const clifford_algebra *algebra, spin_frame **out,
                                        size_t count, const double *vectors);

/* The frame of count vectors whose inner products are the count*count entries of gram, which may
 * be indefinite or degenerate. null_axes more axes follow them: 1 for poses, and otherwise 0.
 * The frame chooses its algebra, and has the orientation of the axes. A diagonal of +1, -1 and 0
 * gives the axes themselves. Refusals: CLIFFORD_NOT_FINITE, _NOT_SYMMETRIC, _TOO_MANY_AXES. After
 * the first two, place (which may be NULL) has the entry's row and column, from 0. O(n^3). */
clifford_status spin_frame_from_gram(spin_frame **out, size_t place[2], size_t count,
                                     const double *gram, unsigned null_axes);

/* Frees a frame; NULL is allowed. */
void spin_frame_free(spin_frame *frame);

/* The algebra to compute in. The frame owns it. */
const clifford_algebra *spin_frame_algebra(const spin_frame *frame);

/* The condition number K of A, in the 1-norm. */
double spin_frame_condition(const spin_frame *frame);

/* ---- Converting ---- */

typedef enum spin_frame_direction {
    SPIN_FRAME_TO_AXES = 0,
    SPIN_AXES_TO_FRAME = 1
} spin_frame_direction;

/* The four batches may convert in place. An item with a NaN or an infinity, as a refusal leaves,
 * becomes all NaN and is no failure. So does an item whose result is too large, but that is
 * CLIFFORD_OVERFLOW; the others are converted all the same. */

/* Each entry is within n eps K (|in| + |out| / 1000), where |.| is the largest magnitude in a
 * matrix. O(n^3) each. */
clifford_status spin_frame_convert_matrices(const spin_frame *frame, size_t count, const double *in,
                                            double *out, spin_frame_direction direction);

/* Poses [W t], laid out as for spin_lift_poses, with t in the frame's coordinates. The algebra
 * must have one null axis, which the frame keeps apart from the others; else
 * CLIFFORD_WRONG_SIGNATURE. O(n^3) each. */
clifford_status spin_frame_convert_poses(const spin_frame *frame, size_t count, const double *in,
                                         double *out, spin_frame_direction direction);

/* Vectors of n doubles. The identity matrix, sent to the axes, gives A. O(n^2) each. */
clifford_status spin_frame_convert_vectors(const spin_frame *frame, size_t count, const double *in,
                                           double *out, spin_frame_direction direction);

/* Dense rotors, for n up to 28, as by the next function. */
clifford_status spin_frame_convert_rotors(const spin_frame *frame, size_t count, const double *in,
                                          double *out, spin_frame_direction direction);

/* Any multivector, with the cost and refusals of spin_outermorphism. On the way to the frame, a
 * coefficient that cancels to within a few roundings of a double becomes zero. */
clifford_status spin_frame_convert(const spin_frame *frame, clifford_multivector *out,
                                   const clifford_multivector *x, spin_frame_direction direction);

/* Writes the result of a lift in the frame, with the sign that makes its first coefficient there
 * positive. Leading coefficients that the lift's defect leaves uncertain do not decide; give 0
 * if it is not known. Refuses as spin_frame_convert does. */
clifford_status spin_frame_convert_lift(const spin_frame *frame, clifford_multivector *out,
                                        const clifford_multivector *versor, double defect);

/* The same for a batch of dense rotors or motors. defects holds count doubles, or is NULL. */
clifford_status spin_frame_convert_lifts(const spin_frame *frame, size_t count, const double *in,
                                         const double *defects, double *out);

/* The linear map of a matrix, extended to multivectors: each axis e_j becomes column j, and each
 * blade the outer product of its columns. The matrix may be singular, and the metric plays no
 * part. Refusals: CLIFFORD_NOT_FINITE, _OVERFLOW, _TOO_MANY_TERMS. O(n^2 (n + terms)), where terms
 * counts the blades that the non-zero entries can reach from those of x. */
clifford_status spin_outermorphism(const clifford_algebra *algebra, clifford_multivector *out,
                                   const double *matrix, const clifford_multivector *x);

/* ---- Products of multivectors that are written in a frame ----
 *
 * Sums, outer products, grades and involutions do not depend on the metric, so the functions of
 * clifford.h serve for them as they are. For the others, convert to the axes and back. */

typedef enum spin_frame_product_kind {
    SPIN_GEOMETRIC_PRODUCT = 0,
    SPIN_LEFT_CONTRACTION = 1,
    SPIN_RIGHT_CONTRACTION = 2,
    SPIN_INNER_PRODUCT = 3,
    SPIN_SCALAR_PRODUCT = 4,
    SPIN_COMMUTATOR = 5,
    SPIN_SANDWICH = 6 /* a is the versor */
} spin_frame_product_kind;

/* A product as clifford.h defines it, with operands and result in the frame. It is summed from the
 * Gram matrix itself, so a term that the product of no two blades has is exactly zero. Only a
 * product of over about four million such summands is taken on the axes instead. BLAS. */
clifford_status spin_frame_product(const spin_frame *frame, clifford_multivector *out,
                                   const clifford_multivector *a, const clifford_multivector *b,
                                   spin_frame_product_kind kind);

/* ---- Improper matrices ---- */

/* Multiplies each matrix of determinant -1 by the inversion, in place: that negates the columns of
 * the non-null axes. The matrices are on the axes. signs, unless NULL, gets -1 for each that was
 * changed and 1 for the others. With an even number of non-null axes the inversion is proper, and
 * the status is CLIFFORD_WRONG_SIGNATURE. O(n^3) each. */
clifford_status spin_make_proper(const clifford_algebra *algebra, size_t count, double *matrices,
                                 int *signs);

/* The same for the A of each pose [A t]; t is kept. */
clifford_status spin_make_poses_proper(const clifford_algebra *algebra, size_t count, double *poses,
                                       int *signs);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
