/* Binds the library's functions on poses, as steps of a plan (see plan.h). */
#include "plan.h"

#include <math.h>
#include <spinlift/spin.h>

/* How far an entry in the last row of a square pose may be from 0 ... 0 1. The row holds no
 * measurement, so only rounding is allowed; more than that may be a translation stored by rows. */
static const double last_row_tolerance = 1e-6;

/* Passes on each square pose without its last row. */
static clifford_status cut_pose(const py_call *c) {
    const size_t n = c->setting.n, length = (n - 1) * n;
    clifford_status first_refusal = CLIFFORD_OK;
    for (size_t k = 0; k < c->count; k++) {
        const double *pose = c->in[0] + k * n * n;
        memcpy(c->out + k * length, pose, length * sizeof *pose);
        clifford_status status = CLIFFORD_OK;
        for (size_t j = 0; j < n && !status; j++)
            if (!(fabs(pose[length + j] - (j + 1 == n)) <= last_row_tolerance))
                status = isfinite(pose[length + j]) ? CLIFFORD_NOT_IN_GROUP : CLIFFORD_NOT_FINITE;
        if (c->each)
            c->each[k] = status;
        first_refusal = first_refusal ? first_refusal : status;
    }
    return first_refusal;
}

static clifford_status pad_pose(const py_call *c) {
    const size_t n = c->setting.n, length = (n - 1) * n;
    for (size_t k = 0; k < c->count; k++) {
        double *pose = c->out + k * n * n;
        memcpy(pose, c->in[0] + k * length, length * sizeof *pose);
        for (size_t j = 0; j < n; j++)
            pose[length + j] = j + 1 == n;
    }
    return CLIFFORD_OK;
}

static clifford_status nearest_pose(const py_call *c) {
    return spin_nearest_pose(c->setting.algebra, c->out, c->in[0]);
}

static clifford_status lift_as(spin_pose_form form, const py_call *c) {
    return spin_lift_pose_quaternions(c->setting.algebra, form, c->setting.order, c->count,
                                      c->in[0], c->out, c->each, &c->options);
}

static clifford_status cover_as(spin_pose_form form, const py_call *c) {
    return spin_cover_pose_quaternions(c->setting.algebra, form, c->setting.order, c->count,
                                       c->in[0], c->out, c->each, &c->options);
}

static clifford_status lift_seven(const py_call *c) {
    return lift_as(SPIN_TRANSLATION_QUATERNION, c);
}

static clifford_status cover_seven(const py_call *c) {
    return cover_as(SPIN_TRANSLATION_QUATERNION, c);
}

static clifford_status lift_dual(const py_call *c) {
    return lift_as(SPIN_DUAL_QUATERNION, c);
}

static clifford_status cover_dual(const py_call *c) {
    return cover_as(SPIN_DUAL_QUATERNION, c);
}

/* Passes on each motor that is a unit. A cover divides any scale out, and so would take eight
 * numbers that begin with a timestamp for the identity. */
static clifford_status check_motor(const py_call *c) {
    if (!c->options.defects)
        return CLIFFORD_BAD_ARGUMENT;
    const clifford_status status =
        spin_motor_defects(c->setting.algebra, c->count, c->in[0], c->options.defects);
    memcpy(c->out, c->in[0], (c->count << (c->setting.n - 1)) * sizeof *c->out);
    clifford_status first_refusal = status;
    for (size_t k = 0; k < c->count; k++) {
        const bool is_far = !status && c->options.defects[k] > c->options.tolerance;
        if (c->each)
            c->each[k] = is_far ? CLIFFORD_NOT_VERSOR : status;
        first_refusal = is_far ? CLIFFORD_NOT_VERSOR : first_refusal;
    }
    return first_refusal;
}

static clifford_status cover_motor(const py_call *c) {
    return spin_cover_pose(c->setting.algebra, c->out, c->value, &c->options);
}

static clifford_status pose_from_inverse(const py_call *c) {
    return spin_pose_from_inverse(c->setting.algebra, c->out, c->in[0]);
}

const py_step py_pose_steps[] = {
    {"cut_pose", {PY_SQUARE_POSE}, PY_POSE, .adapter = cut_pose},
    {"pad_pose", {PY_POSE}, PY_SQUARE_POSE, .adapter = pad_pose},
    {"nearest_pose", {PY_POSE}, PY_POSE, .adapter = nearest_pose, PY_ONE_ITEM},
    {"lift_pose", {PY_POSE}, PY_ROTOR, .batch = spin_lift_poses},
    {"check_motor", {PY_ROTOR}, PY_ROTOR, .adapter = check_motor, .reads_defects = true},
    {"cover_pose", {PY_ROTOR}, PY_POSE, .batch = spin_cover_poses},
    {"lift_pose_quaternion", {PY_POSE}, PY_POSE_QUATERNION, .adapter = lift_seven},
    {"cover_pose_quaternion", {PY_POSE_QUATERNION}, PY_POSE, .adapter = cover_seven},
    {"lift_dual_quaternion", {PY_POSE}, PY_DUAL_QUATERNION, .adapter = lift_dual},
    {"cover_dual_quaternion", {PY_DUAL_QUATERNION}, PY_POSE, .adapter = cover_dual},
    {"cover_motor", {PY_NOTHING}, PY_POSE, .adapter = cover_motor, PY_ONE_ITEM},
    {"pose_from_inverse", {PY_MATRIX}, PY_POSE, .adapter = pose_from_inverse, PY_ONE_ITEM},
    {0},
};
