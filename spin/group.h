/* Computing on the spin group: twists, points, differences, means, splines and Euler angles. The
 * conventions at the top of spin.h and batches.h hold here, and failures are reported as by
 * spin_lift_batch. A result may be the very same array as an input of its length.
 *
 * Where a function takes unit rotors, a rotor's defect is as in spin_log_batch, and past the
 * tolerance it is CLIFFORD_NOT_VERSOR.
 *
 * In the error bounds, eps is 2^-52 and |x| is the root of the sum of the squared coefficients: 1
 * for a rotation, and more under a boost or a translation. */
#ifndef SPINLIFT_GROUP_H
#define SPINLIFT_GROUP_H

#include "spin.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* Whether R and -R are different elements. Where they are not, a path goes the short way round. At
 * an exact half-turn both ways are as short, and the signs that were given decide. */
typedef enum spin_signs { SPIN_SIGNED = 0, SPIN_UNSIGNED = 1 } spin_signs;

/* ---- Forms ---- */

/* Twists to dense bivectors, and back, without rounding. In (3,0,1) a twist is vx vy vz wx wy wz,
 * and its exponential is the pose exp [w x, v; 0 0]. In (3,0) it is the rotation vector w alone.
 * Any other metric is CLIFFORD_WRONG_SIGNATURE. */
clifford_status spin_from_twists(const clifford_algebra *algebra, size_t count,
                                 const double *twists, double *bivectors, clifford_status *each);
clifford_status spin_to_twists(const clifford_algebra *algebra, size_t count,
                               const double *bivectors, double *twists, clifford_status *each);

/* The rows of spin_lift_pose_quaternions to dense motors of (3,0,1), and back. The sign and the
 * scale of q are kept, and only a translation is rounded, by at most 4 eps of its length each way.
 * A motor whose q is zero has no translation, and is CLIFFORD_NOT_VERSOR. */
clifford_status spin_from_pose_quaternions(const clifford_algebra *algebra, spin_pose_form form,
                                           spin_quaternion_order order, size_t count,
                                           const double *rows, double *motors,
                                           clifford_status *each);
clifford_status spin_to_pose_quaternions(const clifford_algebra *algebra, spin_pose_form form,
                                         spin_quaternion_order order, size_t count,
                                         const double *motors, double *rows, clifford_status *each);

/* ---- Single steps ---- */

/* The inverse of each unit rotor, which is its reverse. Nothing is rounded. LAPACK. */
clifford_status spin_inverse_batch(const clifford_algebra *algebra, size_t count,
                                   const double *rotors, double *inverses, clifford_status *each,
                                   const spin_options *options);

/* x exp(B), for each rotor x and dense bivector B. The error is that of spin_exp_batch times |x|,
 * and that of one product. LAPACK. */
clifford_status spin_plus_batch(const clifford_algebra *algebra, size_t count, const double *rotors,
                                const double *bivectors, double *moved, clifford_status *each);

/* log(a^-1 b) for each pair of unit rotors, which is the B with a exp(B) = b. The error is that of
 * spin_log_batch for a rotor that is off by 2 n eps |a| |b|. LAPACK. */
clifford_status spin_minus_batch(const clifford_algebra *algebra, spin_signs signs, size_t count,
                                 const double *a, const double *b, double *bivectors,
                                 clifford_status *each, const spin_options *options);

/* Moves points of n-1 doubles by unit motors, in an algebra with one null axis. motor_count is
 * count, or 1 if one motor moves all the points. Beside the error of spin_cover_poses, each
 * coordinate of A p + t is off by at most n eps times the sum of its terms' magnitudes. LAPACK. */
clifford_status spin_move_points(const clifford_algebra *algebra, size_t count, size_t motor_count,
                                 const double *motors, const double *points, double *moved,
                                 clifford_status *each, const spin_options *options);

/* The rotor, in the plane of two vectors, that takes the direction of a to that of b. From rest to
 * a four-momentum it is the pure boost. For opposite vectors it is a half-turn in some plane that
 * holds them. A vector whose square is zero within rounding is CLIFFORD_ZERO_DIVISOR. Squares of
 * opposite signs are CLIFFORD_UNLIKE_VECTORS, and so are directions that a light cone separates in
 * their plane, such as the future and the past.
 *
 * Let k be the larger of |a|^2 / |a.a| and |b|^2 / |b.b|, which is 1 in a definite signature.
 * Unless the directions are nearly opposite, the relative error is at most 4 n eps k. In a definite
 * signature the image of a's direction is within 8 n eps of b's, opposite or not. */
clifford_status spin_between_batch(const clifford_algebra *algebra, size_t count, const double *a,
                                   const double *b, double *rotors, clifford_status *each);

/* ---- Euler angles ----
 *
 * The algebra is (3,0) or (0,3). axes is three letters, as in SciPy: "xyz" turns about the fixed x,
 * y and z axes in that order, and "ZYX" about the body's own. Two neighbours may not be the same.
 *
 * The first angle is from -pi to pi, and so is the last, but under SPIN_SIGNED it is from -2 pi to
 * 2 pi and the rotor's sign comes back. The middle one is from 0 to pi if the first and last axes
 * are the same, and otherwise from -pi/2 to pi/2. At its ends, which are gimbal lock, the last
 * angle is 0, or 2 pi for the sake of the sign. A rotor's scale is divided out. The angles give the
 * rotor back within 16 eps, at and near gimbal lock too. */
clifford_status spin_to_angles(const clifford_algebra *algebra, const char *axes, spin_signs signs,
                               size_t count, const double *rotors, double *angles,
                               clifford_status *each);
clifford_status spin_from_angles(const clifford_algebra *algebra, const char *axes, size_t count,
                                 const double *angles, double *rotors, clifford_status *each);

/* ---- Sequences ---- */

/* The running products x0, x0 x1, x0 x1 x2, ... of one sequence of count rotors. The first product
 * that fails spoils all those after it, and they share its status. How a product is bracketed
 * depends only on its index. Product k of rotations is off by at most 2 n k eps. products may not
 * overlap the rotors. */
clifford_status spin_accumulate(const clifford_algebra *algebra, size_t count, const double *rotors,
                                double *products, clifford_status *each);

/* The mean of each of count sequences of length unit rotors: the m near them for which the sum of
 * w log(m^-1 x) is zero. weights has length doubles for each sequence, or is NULL for equal ones.
 * That sum, over the sum of the weights, is left at about the rounding of its terms, and at most
 * 2^12 eps |m| |x| for the largest x. If no such m is found the status is CLIFFORD_NO_CONVERGENCE.
 * Also CLIFFORD_NEGATIVE_WEIGHT, and CLIFFORD_UNDETERMINED if no weight is positive. LAPACK. */
clifford_status spin_mean_batch(const clifford_algebra *algebra, spin_signs signs, size_t count,
                                size_t length, const double *rotors, const double *weights,
                                double *means, clifford_status *each, const spin_options *options);

/* Times in any one unit. Exactly one of the pointers is set. Ticks are subtracted as integers, so
 * nanoseconds since 1970 keep all their digits. */
typedef struct spin_stamps {
    size_t count;
    const double *seconds;
    const int64_t *ticks;
} spin_stamps;

/* Checks that stamps increase. If not, *index, unless it is NULL, gets the first that is at fault,
 * and the status is CLIFFORD_NOT_INCREASING, _NOT_FINITE, or _OVERFLOW for too long a gap. */
clifford_status spin_check_stamps(const spin_stamps *stamps, size_t *index);

/* The path through unit rotors, one for each of the stamps in times, at each of the stamps in at.
 * Both have the same type, and times must pass spin_check_stamps. The stamps of at may be in any
 * order, and one outside the samples is CLIFFORD_OUT_OF_RANGE. path may not overlap the rotors.
 *
 * Degree 1 is spin_interpolate_batch between two neighbours, with its error. Degree 3 reads four
 * neighbours, has a continuous velocity, and keeps a steady motion exact. It adds the rounding of
 * three differences and three steps, and follows a smooth motion to the cube of the spacing. A bad
 * sample spoils only the results that read it. LAPACK. */
clifford_status spin_resample(const clifford_algebra *algebra, spin_signs signs, unsigned degree,
                              const spin_stamps *times, const double *rotors, const spin_stamps *at,
                              double *path, clifford_status *each, const spin_options *options);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
