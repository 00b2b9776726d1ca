/* Lifts and covers of whole batches of poses: chooses the layout and the kernel. */
#include "spin/poses/small.h"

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
    if (algebra->n > SPIN_SMALL_AXES)
        return lift ? lift_large : cover_large;
    return lift ? CLIFFORD_PICK_KERNEL(algebra, spin_lift_small_poses)
                : CLIFFORD_PICK_KERNEL(algebra, spin_cover_small_poses);
}

/* What an entry point asks for. */
typedef struct request {
    bool lift;
    spin_row_kind kind;
    spin_quaternion_order order;
} request;

static clifford_status check(const clifford_algebra *algebra, request asked) {
    if (spin_pose_check(algebra, algebra, algebra) ||
        (asked.kind != SPIN_ROW_MOTOR && (algebra->p != 3 || algebra->q)))
        return CLIFFORD_WRONG_SIGNATURE;
    return algebra->n > SPIN_BATCH_AXES ? CLIFFORD_TOO_MANY_TERMS : CLIFFORD_OK;
}

static clifford_status run(const clifford_algebra *algebra, request asked, size_t count,
                           const double *in, double *out, clifford_status *each,
                           const spin_options *options) {
    spin_batch batch = {.algebra = algebra, .count = count, .in = in, .each = each};
    batch.out = out;
    clifford_status status = spin_batch_begin(&batch, options);
    if (status || (status = check(algebra, asked)))
        return spin_batch_refuse_all(count, each, status);
    spin_pose_layout layout = spin_motor_layout(algebra);
    layout.kind = asked.kind;
    layout.order = asked.order;
    batch.context = &layout;
    const size_t pose = spin_pose_length(&layout), row = spin_row_length(&layout);
    const spin_batch_sizes sizes = {.in = asked.lift ? pose : row, .out = asked.lift ? row : pose};
    return spin_batch_run(&batch, pick_kernel(algebra, asked.lift), sizes);
}

clifford_status spin_lift_poses(const clifford_algebra *algebra, size_t count, const double *poses,
                                double *motors, clifford_status *each,
                                const spin_options *options) {
    return run(algebra, (request){.lift = true, .kind = SPIN_ROW_MOTOR}, count, poses, motors, each,
               options);
}

clifford_status spin_cover_poses(const clifford_algebra *algebra, size_t count,
                                 const double *motors, double *poses, clifford_status *each,
                                 const spin_options *options) {
    return run(algebra, (request){.lift = false, .kind = SPIN_ROW_MOTOR}, count, motors, poses,
               each, options);
}

static bool is_known(spin_pose_form form, spin_quaternion_order order) {
    return (form == SPIN_TRANSLATION_QUATERNION || form == SPIN_DUAL_QUATERNION) &&
           (order == SPIN_WXYZ || order == SPIN_XYZW);
}

static spin_row_kind kind_of(spin_pose_form form) {
    return form == SPIN_DUAL_QUATERNION ? SPIN_ROW_DUAL_QUATERNION
                                        : SPIN_ROW_TRANSLATION_QUATERNION;
}

clifford_status spin_lift_pose_quaternions(const clifford_algebra *algebra, spin_pose_form form,
                                           spin_quaternion_order order, size_t count,
                                           const double *poses, double *rows, clifford_status *each,
                                           const spin_options *options) {
    if (!is_known(form, order))
        return spin_batch_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    return run(algebra, (request){true, kind_of(form), order}, count, poses, rows, each, options);
}

clifford_status spin_cover_pose_quaternions(const clifford_algebra *algebra, spin_pose_form form,
                                            spin_quaternion_order order, size_t count,
                                            const double *rows, double *poses,
                                            clifford_status *each, const spin_options *options) {
    if (!is_known(form, order))
        return spin_batch_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    return run(algebra, (request){false, kind_of(form), order}, count, rows, poses, each, options);
}
