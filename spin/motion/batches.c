/* Lifts and covers of whole batches of poses: chooses the layout and the kernel. */
#include "spin/motion/general.h"

static void lift_large(spin_batch *batch) {
    spin_pose_lifter lifter = {0};
    spin_lift_poses_general(batch, &lifter, 0, batch->count);
    spin_pose_lifter_clear(&lifter);
}

static void cover_large(spin_batch *batch) {
    for (size_t item = 0; item < batch->count; item++)
        spin_cover_pose_general(batch, item);
}

static spin_batch_kernel *pick_kernel(const clifford_algebra *algebra, bool lift) {
    (void)algebra;
    return lift ? lift_large : cover_large;
}

static clifford_status run(spin_batch *batch, spin_row_kind kind, spin_quaternion_order order,
                           const spin_options *options, bool lift) {
    const clifford_algebra *algebra = batch->algebra;
    clifford_status status = spin_batch_begin(batch, options);
    if (!status)
        status = spin_pose_check(algebra, batch, batch);
    if (!status && kind != SPIN_ROW_MOTOR && (algebra->p != 3 || algebra->q))
        status = CLIFFORD_WRONG_SIGNATURE;
    if (!status && algebra->n > SPIN_BATCH_AXES)
        status = CLIFFORD_TOO_MANY_TERMS;
    if (status)
        return spin_batch_refuse_all(batch->count, batch->each, status);
    spin_pose_layout layout = spin_motor_layout(algebra);
    layout.kind = kind;
    layout.order = order;
    spin_batch laid_out = *batch;
    laid_out.context = &layout;
    const size_t pose = spin_pose_length(&layout), row = spin_row_length(&layout);
    const spin_batch_sizes sizes = {.in = lift ? pose : row, .out = lift ? row : pose};
    return spin_batch_run(&laid_out, pick_kernel(algebra, lift), sizes);
}

clifford_status spin_lift_poses(const clifford_algebra *algebra, size_t count, const double *poses,
                                double *motors, clifford_status *each,
                                const spin_options *options) {
    spin_batch batch = {
        .algebra = algebra, .count = count, .in = poses, .out = motors, .each = each};
    return run(&batch, SPIN_ROW_MOTOR, SPIN_WXYZ, options, true);
}

clifford_status spin_cover_poses(const clifford_algebra *algebra, size_t count,
                                 const double *motors, double *poses, clifford_status *each,
                                 const spin_options *options) {
    spin_batch batch = {
        .algebra = algebra, .count = count, .in = motors, .out = poses, .each = each};
    return run(&batch, SPIN_ROW_MOTOR, SPIN_WXYZ, options, false);
}

static clifford_status run_quaternions(spin_batch *batch, spin_pose_form form,
                                       spin_quaternion_order order, const spin_options *options,
                                       bool lift) {
    const bool dual = form == SPIN_DUAL_QUATERNION;
    if ((!dual && form != SPIN_TRANSLATION_QUATERNION) ||
        (order != SPIN_WXYZ && order != SPIN_XYZW))
        return spin_batch_refuse_all(batch->count, batch->each, CLIFFORD_BAD_ARGUMENT);
    return run(batch, dual ? SPIN_ROW_DUAL_QUATERNION : SPIN_ROW_TRANSLATION_QUATERNION, order,
               options, lift);
}

clifford_status spin_lift_pose_quaternions(const clifford_algebra *algebra, spin_pose_form form,
                                           spin_quaternion_order order, size_t count,
                                           const double *poses, double *rows, clifford_status *each,
                                           const spin_options *options) {
    spin_batch batch = {.algebra = algebra, .count = count, .in = poses, .out = rows, .each = each};
    return run_quaternions(&batch, form, order, options, true);
}

clifford_status spin_cover_pose_quaternions(const clifford_algebra *algebra, spin_pose_form form,
                                            spin_quaternion_order order, size_t count,
                                            const double *rows, double *poses,
                                            clifford_status *each, const spin_options *options) {
    spin_batch batch = {.algebra = algebra, .count = count, .in = rows, .out = poses, .each = each};
    return run_quaternions(&batch, form, order, options, false);
}
