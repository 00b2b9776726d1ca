/* Records that finish poses for Python. */
#include "plan.h"

static clifford_status pad_pose(const clifford_block *items) {
    const size_t n = items->setting->algebra->n, length = (n - 1) * n;
    for (size_t k = 0; k < items->count; k++) {
        double *pose = items->out[0] + k * n * n;
        memcpy(pose, items->in[0] + k * length, length * sizeof *pose);
        for (size_t j = 0; j < n; j++)
            pose[length + j] = j + 1 == n;
    }
    return CLIFFORD_OK;
}

static clifford_status pose_from_inverse(const clifford_block *item) {
    return spin_pose_from_inverse(item->setting->algebra, item->out[0], item->in[0]);
}

#define POSE &spin_pose_type

const clifford_operation py_pose_steps[] = {
    {"pad_pose", {POSE}, {&spin_square_pose_type}, .tiers = {CLIFFORD_IN_BULK(1)}, pad_pose},
    {"pose_from_inverse", {&spin_matrix_type}, {POSE}, .general = pose_from_inverse},
    {0},
};
