/* Records that prepare poses and motors for the library's, and finish their results. */
#include "plan.h"

#include <math.h>

/* How far an entry in the last row of a square pose may be from 0 ... 0 1. The row holds no
 * measurement, so only rounding is allowed; more than that may be a translation stored by rows. */
static const double last_row_tolerance = 1e-6;

/* Passes on each square pose without its last row. */
static clifford_status cut_pose(const clifford_block *items) {
    const size_t n = items->setting->algebra->n, length = (n - 1) * n;
    for (size_t k = 0; k < items->count; k++) {
        const double *pose = items->in[0] + k * n * n;
        memcpy(items->out[0] + k * length, pose, length * sizeof *pose);
        for (size_t j = 0; j < n; j++)
            if (!(fabs(pose[length + j] - (j + 1 == n)) <= last_row_tolerance))
                return isfinite(pose[length + j]) ? CLIFFORD_NOT_IN_GROUP : CLIFFORD_NOT_FINITE;
    }
    return CLIFFORD_OK;
}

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

/* Refuses a motor that is not a unit. A cover divides any scale out, and so would take eight
 * numbers that begin with a timestamp for the identity. */
static clifford_status check_motor(const clifford_block *items) {
    const clifford_setting *setting = items->setting;
    for (size_t first = 0; first < items->count; first += CLIFFORD_BLOCK_ITEMS) {
        const size_t left = items->count - first,
                     count = left < CLIFFORD_BLOCK_ITEMS ? left : CLIFFORD_BLOCK_ITEMS;
        double own[CLIFFORD_BLOCK_ITEMS], *defects = items->defects ? items->defects + first : own;
        const clifford_status status =
            spin_motor_defects(setting->algebra, count,
                               items->in[0] + first * spin_rotor_length(setting->algebra), defects);
        for (size_t k = 0; k < count; k++)
            if (status || defects[k] > setting->tolerance)
                return status ? status : CLIFFORD_NOT_VERSOR;
    }
    return CLIFFORD_OK;
}

static clifford_status pose_from_inverse(const clifford_block *item) {
    return spin_pose_from_inverse(item->setting->algebra, item->out[0], item->in[0]);
}

#define POSE &spin_pose_type

const clifford_operation py_pose_steps[] = {
    {"cut_pose", {&spin_square_pose_type}, {POSE}, .tiers = {CLIFFORD_IN_BULK(1)}, cut_pose},
    {"pad_pose", {POSE}, {&spin_square_pose_type}, .tiers = {CLIFFORD_IN_BULK(1)}, pad_pose},
    {"check_motor",
     {&spin_rotor_type},
     .check = spin_check_dense,
     {CLIFFORD_IN_BULK(1)},
     check_motor},
    {"pose_from_inverse", {&spin_matrix_type}, {POSE}, .general = pose_from_inverse},
    {0},
};
