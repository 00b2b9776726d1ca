/* The shape of each kind of item. */
#include "spin/items/items.h"

/* Defines a type from its noun and the sizes of its axes, which may use the number of axes n. */
#define DEFINE(name, noun, axis_count, ...)                                                        \
    static clifford_shape name##_shape(const clifford_setting *setting) {                          \
        const size_t n = setting->algebra->n;                                                      \
        (void)n;                                                                                   \
        return (clifford_shape){axis_count, {__VA_ARGS__}, false};                                 \
    }                                                                                              \
    const clifford_item_type spin_##name##_type = {noun, name##_shape}

DEFINE(number, "number", 0, 0);
DEFINE(vector, "vector", 1, n);
DEFINE(bivector, "bivector", 1, spin_bivector_length(n));
DEFINE(rotor, "rotor", 1, spin_rotor_length(setting->algebra));
DEFINE(multivector, "multivector", 1, 2 * spin_rotor_length(setting->algebra));
DEFINE(matrix, "matrix", 2, n, n);
DEFINE(pose, "pose", 2, n - 1, n);
DEFINE(square_pose, "pose", 2, n, n);
DEFINE(quaternion, "quaternion", 1, 4);
DEFINE(pose_quaternion, "translation and quaternion", 1, 7);
DEFINE(dual_quaternion, "dual quaternion", 1, 8);

clifford_status spin_check_all_blades(const clifford_setting *setting) {
    return setting->algebra->n < SPIN_BATCH_AXES ? CLIFFORD_OK : CLIFFORD_TOO_MANY_TERMS;
}

clifford_status spin_check_poses(const clifford_setting *setting) {
    return spin_pose_check(setting->algebra, setting, setting);
}
