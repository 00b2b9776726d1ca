/* Motion as robotics and graphics store it: poses, quaternions, paths and matrices that have
 * drifted. The conventions at the top of spin.h hold here. */
#ifndef SPINLIFT_POSES_H
#define SPINLIFT_POSES_H

#include "factors.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* ---- Poses and motors ---- */

/* A pose [A t], which takes x to A x + t, is n-1 rows of n doubles. Its algebra has exactly one
 * null axis, in any place; any other is CLIFFORD_WRONG_SIGNATURE. The plane a.x + d = 0, where the
 * dot is the metric's, is the vector a + d e_null, and the motor carries it to the moved plane. */

/* Poses to dense motors and back, with signs, costs and failures as in spin_lift_batch and
 * spin_cover_batch. A pose's defect is that of A alone, and t comes back to within rounding:
 * about eps |t| max |A[i][j]|. */
clifford_status spin_lift_poses(const clifford_algebra *algebra, size_t count, const double *poses,
                                double *motors, clifford_status *each, const spin_options *options);
clifford_status spin_cover_poses(const clifford_algebra *algebra, size_t count,
                                 const double *motors, double *poses, clifford_status *each,
                                 const spin_options *options);

/* Factors a pose: the list has the shears of t and then the factors of A. Refuses as spin_factorize
 * does. O(n^3). */
clifford_status spin_factorize_pose(const clifford_algebra *algebra, spin_factors *out,
                                    const double *pose, const spin_options *options);

/* The pose of a matrix that a cover has written. One that moves the null axis is
 * CLIFFORD_NOT_IN_GROUP. Under a boost such a matrix holds t only to eps |t| max |A[i][j]|^2, so
 * prefer spin_cover_poses or the next function. O(n^2). */
clifford_status spin_pose_from_matrix(const clifford_algebra *algebra, double *pose,
                                      const double *matrix);

/* The pose of a motion, from the matrix of its inverse, such as the cover of a reversed versor or
 * of inverted factors. That matrix holds t as accurately as a motor does. Refuses and costs as
 * spin_pose_from_matrix. */
clifford_status spin_pose_from_inverse(const clifford_algebra *algebra, double *pose,
                                       const double *inverse);

/* The motor of one pose, with the sign of spin_lift_poses. It refuses and costs as spin_lift, so a
 * sparse A gives a sparse motor, and under SPIN_PIN the pose may reflect. */
clifford_status spin_lift_pose(const clifford_algebra *algebra, clifford_multivector *motor,
                               const double *pose, const spin_options *options);

/* The pose of one versor, even or odd. It refuses and costs as spin_cover. Boosts make a motor hold
 * t only to a relative error of about eps times the sum of the squares of its non-null
 * coefficients. The defect includes that loss, here and in spin_cover_poses, so it may pass the
 * tolerance; at 1 no digit of t is left. */
clifford_status spin_cover_pose(const clifford_algebra *algebra, double *pose,
                                const clifford_multivector *versor, const spin_options *options);

/* How far each of count dense motors is from a unit motor. A cover divides any scale out, so it
 * accepts many rows of numbers that were never meant as motors; this tells them apart.
 *
 * With R the terms without the null axis, the defect is the larger of two numbers. One is the error
 * of the norm R ~R, which for a scale s near 1 is |s - 1|, and approaches 1/2 for a very large or
 * small s. The other is the part of the remaining terms that no translation explains, relative to
 * their length or to that of R, whichever is more. A motor that is not finite gets NaN. O(n 2^n)
 * each. */
clifford_status spin_motor_defects(const clifford_algebra *algebra, size_t count,
                                   const double *motors, double *defects);

/* ---- Paths ---- */

/* Removes the jumps of sign from a path. There are count rows of length doubles each, such as dense
 * rotors, quaternions or spin matrices. A row is negated if that brings it nearer the row before,
 * in the Euclidean norm. Under null axes the rows must be dense rotors, and blades with a null axis
 * do not count. On entry, previous holds the row before the first, or zeros at the start of a path;
 * on return it holds the last row. Rows of NaN, which refusals leave, are passed over. O(count
 * length). */
clifford_status spin_make_continuous(const clifford_algebra *algebra, size_t count, size_t length,
                                     double *rows, double *previous);

/* The same for one multivector: negates versor if that is nearer previous, then copies it there.
 * O(terms). */
clifford_status spin_follow(const clifford_algebra *algebra, clifford_multivector *versor,
                            clifford_multivector *previous);

/* ---- Matrices that have drifted, or are stored by columns ---- */

/* Moves a drifted matrix to O(p,q), keeping its component; out may be matrix. In a definite
 * signature the result is the nearest in the Frobenius norm. In any other, a clear scale is divided
 * out first. Then the two diagonal blocks, of the positive and of the negative axes, give their
 * nearest orthogonal matrices. The two off-diagonal blocks each give a boost, and the mean of those
 * is used. Null axes become fixed, and their rows are kept. A singular matrix is
 * CLIFFORD_NOT_IN_GROUP, and a boost so large that rounding hides its rotation is
 * CLIFFORD_PRECISION_LOST. O(n^3). LAPACK. */
clifford_status spin_nearest(const clifford_algebra *algebra, double *out, const double *matrix);

/* The same for the A of a pose; t is kept. LAPACK. */
clifford_status spin_nearest_pose(const clifford_algebra *algebra, double *out, const double *pose);

/* The same for count poses, as spin_nearest_batch. LAPACK. */
clifford_status spin_nearest_poses(const clifford_algebra *algebra, size_t count,
                                   const double *drifted, double *poses, clifford_status *each,
                                   const spin_options *options);

/* Transposes count matrices in place. O(count n^2). */
clifford_status spin_transpose(const clifford_algebra *algebra, size_t count, double *matrices);

/* ---- Quaternions ---- */

typedef enum spin_quaternion_order { SPIN_WXYZ = 0, SPIN_XYZW = 1 } spin_quaternion_order;

/* Dense rotors of (3,0) to Hamilton quaternions, as Eigen and SciPy have them, and back:
 * w + xi + yj + zk is w - x e23 + y e13 - z e12. Each is four doubles, scale and NaN are kept, and
 * the result may be the input. Another metric is CLIFFORD_WRONG_SIGNATURE. O(count). */
clifford_status spin_to_quaternions(const clifford_algebra *algebra, size_t count,
                                    const double *rotors, double *quaternions,
                                    spin_quaternion_order order);
clifford_status spin_from_quaternions(const clifford_algebra *algebra, size_t count,
                                      const double *quaternions, double *rotors,
                                      spin_quaternion_order order);

/* ---- Poses of three dimensions, as quaternions ----
 *
 * The algebra is (3,0,1), with its null axis in any place; any other is CLIFFORD_WRONG_SIGNATURE.
 * q is the quaternion of the pose's rotation, as spin_to_quaternions gives it for the lift of A. */

typedef enum spin_pose_form {
    SPIN_TRANSLATION_QUATERNION = 0, /* 7 doubles: tx ty tz, then q */
    SPIN_DUAL_QUATERNION = 1         /* 8 doubles: q, then t q / 2, each in the given order */
} spin_pose_form;

/* Lifts count poses of 12 doubles each, with defects and failures as in spin_lift_poses. The first
 * form copies t bit for bit. */
clifford_status spin_lift_pose_quaternions(const clifford_algebra *algebra, spin_pose_form form,
                                           spin_quaternion_order order, size_t count,
                                           const double *poses, double *rows, clifford_status *each,
                                           const spin_options *options);

/* The way back, with failures reported as by spin_cover_batch.
 *
 * The first form copies t bit for bit, and takes a q of any length but zero, which is
 * CLIFFORD_NOT_VERSOR. Its defect says how far that length is from 1, and may pass the tolerance.
 *
 * A dual quaternion has the defect of spin_motor_defects, so its scale counts. Past the tolerance
 * it is CLIFFORD_NOT_VERSOR. */
clifford_status spin_cover_pose_quaternions(const clifford_algebra *algebra, spin_pose_form form,
                                            spin_quaternion_order order, size_t count,
                                            const double *rows, double *poses,
                                            clifford_status *each, const spin_options *options);

/* As spin_make_continuous, for rows of either form in either order. Only q decides a row's sign,
 * and a translation tx ty tz is never negated. previous holds the last q: four doubles, which are
 * zeros at the start of a path. O(count). */
clifford_status spin_make_poses_continuous(spin_pose_form form, size_t count, double *rows,
                                           double *previous);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
