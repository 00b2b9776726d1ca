/* The records that convert between a frame and the axes, and those that make matrices proper. */
#include "plan.h"

static clifford_status check_frame(const clifford_setting *setting) {
    const char *metric = spin_frame_algebra(setting->context)->metric;
    return strcmp(metric, setting->algebra->metric) == 0 ? CLIFFORD_OK : CLIFFORD_BAD_ARGUMENT;
}

static clifford_status check_frame_of_rotors(const clifford_setting *setting) {
    return spin_check_dense(setting) ? CLIFFORD_TOO_MANY_TERMS : check_frame(setting);
}

/* The variant of the record is the direction. */
#define DEFINE_CONVERSION(kind)                                                                    \
    static clifford_status convert_##kind(const clifford_block *items) {                           \
        return spin_frame_convert_##kind(items->setting->context, items->count, items->in[0],      \
                                         items->out[0], (spin_frame_direction)items->variant);     \
    }

DEFINE_CONVERSION(matrices)
DEFINE_CONVERSION(poses)
DEFINE_CONVERSION(vectors)
DEFINE_CONVERSION(rotors)

/* This follows a lift, whose defects tell which coefficients may decide the sign. */
static clifford_status lifts_to_frame(const clifford_block *items) {
    return spin_frame_convert_lifts(items->setting->context, items->count, items->in[0],
                                    items->in[1], items->out[0]);
}

static clifford_status make_proper(const clifford_block *items) {
    const clifford_algebra *algebra = items->setting->algebra;
    memcpy(items->out[0], items->in[0],
           items->count * spin_matrix_length(algebra) * sizeof(double));
    return spin_make_proper(algebra, items->count, items->out[0], NULL);
}

static clifford_status make_poses_proper(const clifford_block *items) {
    const clifford_algebra *algebra = items->setting->algebra;
    memcpy(items->out[0], items->in[0],
           items->count * (algebra->n - 1) * algebra->n * sizeof(double));
    return spin_make_poses_proper(algebra, items->count, items->out[0], NULL);
}

/* These functions compute in long doubles. */
#define TIERS                                                                                      \
    { CLIFFORD_IN_BULK(16) }

#define CONVERSION(name, type, check, method, direction)                                           \
    { name, {&(type)}, {&(type)}, "frame", check, TIERS, method, .variant = (direction) }

#define CONVERSIONS(item, check, method)                                                           \
    CONVERSION(#item "_to_axes", spin_##item##_type, check, method, SPIN_FRAME_TO_AXES),           \
        CONVERSION(#item "_to_frame", spin_##item##_type, check, method, SPIN_AXES_TO_FRAME)

const clifford_operation py_frame_steps[] = {
    CONVERSIONS(matrix, check_frame, convert_matrices),
    CONVERSIONS(pose, check_frame, convert_poses),
    CONVERSIONS(vector, check_frame, convert_vectors),
    CONVERSIONS(rotor, check_frame_of_rotors, convert_rotors),
    {"lift_to_frame",
     {&spin_rotor_type, &spin_number_type},
     {&spin_rotor_type},
     "frame",
     check_frame_of_rotors,
     TIERS,
     .general = lifts_to_frame},
    {"make_matrix_proper", {&spin_matrix_type}, {&spin_matrix_type}, .tiers = TIERS, make_proper},
    {"make_pose_proper", {&spin_pose_type}, {&spin_pose_type}, .tiers = TIERS, make_poses_proper},
    {0},
};
