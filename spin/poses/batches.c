/* The records and the entry points that lift and cover batches of poses. */
#include "spin/poses/general.h"

clifford_status spin_check_motors(const clifford_setting *setting) {
    return spin_check_poses(setting) ? CLIFFORD_WRONG_SIGNATURE : spin_check_dense(setting);
}

clifford_status spin_check_pose_quaternions(const clifford_setting *setting) {
    return setting->algebra->p != 3 || setting->algebra->q ? CLIFFORD_WRONG_SIGNATURE
                                                           : spin_check_motors(setting);
}

#define LIFT(kind, text, row, checker)                                                             \
    [kind] = {.name = (text),                                                                      \
              .in = {&spin_pose_type},                                                             \
              .out = {&(row)},                                                                     \
              .check = (checker),                                                                  \
              .tiers = {{spin_is_small, CLIFFORD_COPIES_OF(spin_lift_small_poses), 512, 1},        \
                        CLIFFORD_IN_BULK(1)},                                                      \
              .general = spin_lift_poses_general,                                                  \
              .variant = (kind)}

const clifford_operation spin_lift_pose_operations[] = {
    LIFT(SPIN_ROW_MOTOR, "lift_pose", spin_rotor_type, spin_check_motors),
    LIFT(SPIN_ROW_DUAL_QUATERNION, "lift_dual_quaternion", spin_dual_quaternion_type,
         spin_check_pose_quaternions),
    LIFT(SPIN_ROW_TRANSLATION_QUATERNION, "lift_pose_quaternion", spin_pose_quaternion_type,
         spin_check_pose_quaternions),
};

#define COVER(kind, text, row, checker)                                                            \
    [kind] = {.name = (text),                                                                      \
              .in = {&(row)},                                                                      \
              .out = {&spin_pose_type},                                                            \
              .check = (checker),                                                                  \
              .tiers = {{spin_is_small, CLIFFORD_COPIES_OF(spin_cover_small_poses), 512, 1}},      \
              .general = spin_cover_pose_general,                                                  \
              .variant = (kind)}

const clifford_operation spin_cover_pose_operations[] = {
    COVER(SPIN_ROW_MOTOR, "cover_pose", spin_rotor_type, spin_check_motors),
    COVER(SPIN_ROW_DUAL_QUATERNION, "cover_dual_quaternion", spin_dual_quaternion_type,
          spin_check_pose_quaternions),
    COVER(SPIN_ROW_TRANSLATION_QUATERNION, "cover_pose_quaternion", spin_pose_quaternion_type,
          spin_check_pose_quaternions),
};

clifford_status spin_lift_poses(const clifford_algebra *algebra, size_t count, const double *poses,
                                double *motors, clifford_status *each,
                                const spin_options *options) {
    return spin_run_unary(&spin_lift_pose_operations[SPIN_ROW_MOTOR], algebra, count, poses, motors,
                          each, options);
}

clifford_status spin_cover_poses(const clifford_algebra *algebra, size_t count,
                                 const double *motors, double *poses, clifford_status *each,
                                 const spin_options *options) {
    return spin_run_unary(&spin_cover_pose_operations[SPIN_ROW_MOTOR], algebra, count, motors,
                          poses, each, options);
}

static clifford_status run_quaternions(const clifford_operation *operations,
                                       const clifford_algebra *algebra, spin_pose_form form,
                                       spin_quaternion_order order, clifford_block *batch,
                                       clifford_status *each, const spin_options *options) {
    if ((form != SPIN_TRANSLATION_QUATERNION && form != SPIN_DUAL_QUATERNION) ||
        (order != SPIN_WXYZ && order != SPIN_XYZW))
        return clifford_refuse_all(batch->count, each, CLIFFORD_BAD_ARGUMENT);
    const spin_row_kind kind =
        form == SPIN_DUAL_QUATERNION ? SPIN_ROW_DUAL_QUATERNION : SPIN_ROW_TRANSLATION_QUATERNION;
    clifford_setting setting = {algebra, .flags = order == SPIN_XYZW ? SPIN_SCALAR_LAST : 0};
    return spin_run(&operations[kind], &setting, batch, each, options);
}

clifford_status spin_lift_pose_quaternions(const clifford_algebra *algebra, spin_pose_form form,
                                           spin_quaternion_order order, size_t count,
                                           const double *poses, double *rows, clifford_status *each,
                                           const spin_options *options) {
    return run_quaternions(spin_lift_pose_operations, algebra, form, order,
                           &(clifford_block){.count = count, .in = {poses}, .out = {rows}}, each,
                           options);
}

clifford_status spin_cover_pose_quaternions(const clifford_algebra *algebra, spin_pose_form form,
                                            spin_quaternion_order order, size_t count,
                                            const double *rows, double *poses,
                                            clifford_status *each, const spin_options *options) {
    return run_quaternions(spin_cover_pose_operations, algebra, form, order,
                           &(clifford_block){.count = count, .in = {rows}, .out = {poses}}, each,
                           options);
}
