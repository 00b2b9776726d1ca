/* The shape of each kind of item. */
#include "spin/items/items.h"

CLIFFORD_ITEM_TYPE(, spin_number_type, "number", 0, 0);
CLIFFORD_ITEM_TYPE(, spin_vector_type, "vector", 1, n);
CLIFFORD_ITEM_TYPE(, spin_bivector_type, "bivector", 1, spin_bivector_length(n));
CLIFFORD_ITEM_TYPE(, spin_rotor_type, "rotor", 1, spin_rotor_length(setting->algebra));
CLIFFORD_ITEM_TYPE(, spin_multivector_type, "multivector", 1,
                   2 * spin_rotor_length(setting->algebra));
CLIFFORD_ITEM_TYPE(, spin_matrix_type, "matrix", 2, n, n);
CLIFFORD_ITEM_TYPE(, spin_pose_type, "pose", 2, n - 1, n);
CLIFFORD_ITEM_TYPE(, spin_square_pose_type, "pose", 2, n, n);
CLIFFORD_ITEM_TYPE(, spin_quaternion_type, "quaternion", 1, 4);
CLIFFORD_ITEM_TYPE(, spin_pose_quaternion_type, "translation and quaternion", 1, 7);
CLIFFORD_ITEM_TYPE(, spin_dual_quaternion_type, "dual quaternion", 1, 8);

clifford_status spin_check_all_blades(const clifford_setting *setting) {
    return setting->algebra->n < SPIN_BATCH_AXES ? CLIFFORD_OK : CLIFFORD_TOO_MANY_TERMS;
}

clifford_status spin_check_poses(const clifford_setting *setting) {
    return spin_pose_check(setting->algebra, setting, setting);
}
