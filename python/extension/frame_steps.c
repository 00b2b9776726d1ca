/* The steps that convert between a frame and the axes, and those that make matrices proper. */
#include "plan.h"

#define CONVERSIONS(items)                                                                         \
    static clifford_status items##_to_axes(const py_call *c) {                                     \
        return spin_frame_convert_##items(c->setting.frame, c->count, c->in[0], c->out,            \
                                          SPIN_FRAME_TO_AXES);                                     \
    }                                                                                              \
    static clifford_status items##_to_frame(const py_call *c) {                                    \
        return spin_frame_convert_##items(c->setting.frame, c->count, c->in[0], c->out,            \
                                          SPIN_AXES_TO_FRAME);                                     \
    }

CONVERSIONS(matrices)
CONVERSIONS(poses)
CONVERSIONS(vectors)
CONVERSIONS(rotors)

/* This follows a lift, whose defects tell which coefficients may decide the sign. */
static clifford_status lifts_to_frame(const py_call *c) {
    return spin_frame_convert_lifts(c->setting.frame, c->count, c->in[0], c->options.defects,
                                    c->out);
}

static clifford_status make_proper(const py_call *c) {
    memcpy(c->out, c->in[0], c->count * c->setting.n * c->setting.n * sizeof *c->out);
    return spin_make_proper(c->setting.algebra, c->count, c->out, NULL);
}

static clifford_status make_poses_proper(const py_call *c) {
    memcpy(c->out, c->in[0], c->count * (c->setting.n - 1) * c->setting.n * sizeof *c->out);
    return spin_make_poses_proper(c->setting.algebra, c->count, c->out, NULL);
}

const py_step py_frame_steps[] = {
    {"matrix_to_axes", {PY_MATRIX}, PY_MATRIX, .adapter = matrices_to_axes, PY_ONE_STATUS},
    {"matrix_to_frame", {PY_MATRIX}, PY_MATRIX, .adapter = matrices_to_frame, PY_ONE_STATUS},
    {"pose_to_axes", {PY_POSE}, PY_POSE, .adapter = poses_to_axes, PY_ONE_STATUS},
    {"pose_to_frame", {PY_POSE}, PY_POSE, .adapter = poses_to_frame, PY_ONE_STATUS},
    {"vector_to_axes", {PY_VECTOR}, PY_VECTOR, .adapter = vectors_to_axes, PY_ONE_STATUS},
    {"vector_to_frame", {PY_VECTOR}, PY_VECTOR, .adapter = vectors_to_frame, PY_ONE_STATUS},
    {"rotor_to_axes", {PY_ROTOR}, PY_ROTOR, .adapter = rotors_to_axes, PY_ONE_STATUS},
    {"rotor_to_frame", {PY_ROTOR}, PY_ROTOR, .adapter = rotors_to_frame, PY_ONE_STATUS},
    {"lift_to_frame",
     {PY_ROTOR},
     PY_ROTOR,
     .adapter = lifts_to_frame,
     PY_ONE_STATUS,
     .reads_defects = true},
    {"make_matrix_proper", {PY_MATRIX}, PY_MATRIX, .adapter = make_proper, PY_ONE_STATUS},
    {"make_pose_proper", {PY_POSE}, PY_POSE, .adapter = make_poses_proper, PY_ONE_STATUS},
    {0},
};
