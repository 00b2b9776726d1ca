/* The list of all records. Python finds them here by name, and the tests walk it. */
#include "bases/operations.h"

#include "spin/cover/tuned/kernels.h"
#include "spin/derivatives/operations.h"
#include "spin/diagnosis/records.h"
#include "spin/fit/records.h"
#include "spin/group/records.h"
#include "spin/lift/tuned/kernels.h"
#include "spin/poses/general.h"
#include "spin/rotors/operations.h"

const clifford_operation *const bases_operations[] = {
    &spin_lift_operation,
    &spin_cover_operation,
    &spin_lift_pose_operations[SPIN_ROW_MOTOR],
    &spin_lift_pose_operations[SPIN_ROW_DUAL_QUATERNION],
    &spin_lift_pose_operations[SPIN_ROW_TRANSLATION_QUATERNION],
    &spin_cover_pose_operations[SPIN_ROW_MOTOR],
    &spin_cover_pose_operations[SPIN_ROW_DUAL_QUATERNION],
    &spin_cover_pose_operations[SPIN_ROW_TRANSLATION_QUATERNION],

    &spin_cut_pose_operation,
    &spin_judge_matrix_operation,
    &spin_judge_guessed_matrix_operation,
    &spin_judge_guessed_pose_operation,
    &spin_judge_motor_operation,

    &spin_multiply_operation,
    &spin_apply_operation,
    &spin_exp_operation,
    &spin_log_operation,
    &spin_interpolate_operation,
    &spin_normalize_operation,
    &spin_overlap_operation,

    &spin_nearest_operation,
    &spin_nearest_pose_operation,
    &spin_clear_scale_operation,
    &spin_nearest_rotation_operation,
    &spin_unscale_operations[SPIN_FIT_MATRIX],
    &spin_unscale_operations[SPIN_FIT_POSE],
    &spin_fit_operations[SPIN_FIT_MATRIX],
    &spin_fit_operations[SPIN_FIT_POSE],

    &spin_from_quaternion_operation,
    &spin_to_quaternion_operation,
    &spin_from_rotation_vector_operation,
    &spin_to_rotation_vector_operation,
    &spin_from_twist_operation,
    &spin_to_twist_operation,
    &spin_from_dual_quaternion_operation,
    &spin_to_dual_quaternion_operation,
    &spin_from_pose_quaternion_operation,
    &spin_to_pose_quaternion_operation,
    &spin_from_standard_motor_operation,
    &spin_to_standard_motor_operation,
    &spin_from_rotation_operation,
    &spin_to_rotation_operation,
    &spin_reverse_operation,
    &spin_copy_operation,
    &spin_as_unit_operation,
    &spin_shorten_operation,
    &spin_nearer_sign_operation,
    &spin_move_point_operation,
    &spin_plus_operation,
    &spin_minus_operation,
    &spin_between_operation,
    &spin_to_angles_operation,
    &spin_from_angles_operation,
    &spin_accumulate_operation,
    &spin_mean_operation,
    &spin_cubic_operation,

    &spin_derivative_operations[SPIN_JACOBIAN],
    &spin_derivative_operations[SPIN_INVERSE_JACOBIAN],
    &spin_derivative_operations[SPIN_TWIST_JACOBIAN],
    &spin_derivative_operations[SPIN_INVERSE_TWIST_JACOBIAN],
    &spin_derivative_operations[SPIN_ADJOINT],
    &spin_derivative_operations[SPIN_TWIST_ADJOINT],
    &spin_derivative_operations[SPIN_EXP_GRADIENT],
    &spin_derivative_operations[SPIN_EXP_SERIES],
    &spin_derivative_operations[SPIN_MATRIX_INVERSE],

    &bases_lift_operation,
    &bases_cover_operation,
    &bases_from_rotor_operation,
    &bases_to_rotor_operation,
    &bases_remove_phase_operation,
    NULL,
};
