/* The records and the entry points that move matrices and poses to the group. */
#include "spin/polar/nearest.h"

#include <math.h>
#include <string.h>

static bool is_definite_and_small(const clifford_setting *setting) {
    const clifford_algebra *algebra = setting->algebra;
    const unsigned axes = algebra->p + algebra->q;
    return (!algebra->p || !algebra->q) && axes >= 2 && axes <= SPIN_SMALL_AXES &&
           algebra->n <= SPIN_JACOBI_AXES;
}

static bool is_small(const clifford_setting *setting) {
    return setting->algebra->n <= SPIN_JACOBI_AXES && setting->algebra->r < setting->algebra->n;
}

/* The defect is the largest change of an entry, over the result's largest entry if that is above
 * 1. */
static clifford_status move_item(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    const size_t length = (size_t)(algebra->n - item->variant) * algebra->n;
    double unwanted, *scale = item->out[1] ? item->out[1] : &unwanted;
    const clifford_status status =
        spin_general_nearest(algebra, item->out[0], scale, item->in[0], item->variant);
    if (status || !item->defects)
        return status;
    double gap = 0;
    for (size_t k = 0; k < length; k++)
        gap = fmax(gap, fabs(item->out[0][k] - item->in[0][k]));
    *item->defects = gap / fmax(1, clifford_largest(length, item->out[0]));
    return CLIFFORD_OK;
}

#define TIER(suits, kernel, cost)                                                                  \
    { suits, CLIFFORD_COPIES_OF(kernel), CLIFFORD_BLOCK_ITEMS, cost }
#define TIERS                                                                                      \
    TIER(is_definite_and_small, spin_nearest_drifted, 2), TIER(is_small, spin_nearest_small, 16)

const clifford_operation spin_nearest_operation = {
    .name = "nearest",
    .in = {&spin_matrix_type},
    .out = {&spin_matrix_type},
    .tiers = {TIERS},
    .general = move_item,
};

const clifford_operation spin_nearest_pose_operation = {
    .name = "nearest_pose",
    .in = {&spin_pose_type},
    .out = {&spin_pose_type},
    .check = spin_check_poses,
    .tiers = {TIERS},
    .general = move_item,
    .variant = 1,
};

const clifford_operation spin_clear_scale_operation = {
    .name = "clear_scale",
    .in = {&spin_matrix_type},
    .out = {&spin_matrix_type, &spin_number_type},
    .tiers = {TIERS},
    .general = move_item,
};

clifford_status spin_nearest_batch(const clifford_algebra *algebra, size_t count,
                                   const double *drifted, double *matrices, clifford_status *each,
                                   const spin_options *options) {
    return spin_run_unary(&spin_nearest_operation, algebra, count, drifted, matrices, each,
                          options);
}

clifford_status spin_nearest_poses(const clifford_algebra *algebra, size_t count,
                                   const double *drifted, double *poses, clifford_status *each,
                                   const spin_options *options) {
    return spin_run_unary(&spin_nearest_pose_operation, algebra, count, drifted, poses, each,
                          options);
}

/* Unlike a batch, one item leaves its result unchanged if it is refused. */
static clifford_status move_one(const clifford_operation *operation,
                                const clifford_algebra *algebra, double *out, const double *in) {
    double moved[SPIN_JACOBI_AXES * SPIN_JACOBI_AXES], scale;
    if (algebra->n > SPIN_JACOBI_AXES)
        return spin_general_nearest(algebra, out, &scale, in, operation->variant);
    CLIFFORD_TRY(spin_run_unary(operation, algebra, 1, in, moved, NULL, NULL));
    memcpy(out, moved, (size_t)(algebra->n - operation->variant) * algebra->n * sizeof *out);
    return CLIFFORD_OK;
}

clifford_status spin_nearest(const clifford_algebra *algebra, double *out, const double *matrix) {
    if (!algebra || !out || !matrix)
        return CLIFFORD_BAD_ARGUMENT;
    return move_one(&spin_nearest_operation, algebra, out, matrix);
}

clifford_status spin_nearest_pose(const clifford_algebra *algebra, double *out,
                                  const double *pose) {
    CLIFFORD_TRY(spin_pose_check(algebra, out, pose));
    return move_one(&spin_nearest_pose_operation, algebra, out, pose);
}
