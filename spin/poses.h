/* Poses in the forms that robotics and graphics store, and checks on motors. spin.h defines a pose
 * and its motor, and converts between batches of them. Everything here needs only libm. */
#ifndef SPINLIFT_POSES_H
#define SPINLIFT_POSES_H

#include "spin.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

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

/* ---- Motors ---- */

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

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
