/* The records that lead from the forms that users hold to dense rotors and bivectors, and back. */
#include "spin/group/kernels.h"
#include "spin/group/relabel.h"
#include "spin/poses/general.h"

CLIFFORD_ITEM_TYPE(static, rotation_vector_type, "rotation vector", 1, 3);
CLIFFORD_ITEM_TYPE(static, twist_type, "twist", 1, 6);
CLIFFORD_ITEM_TYPE(static, rotation_type, "rotor", 1, spin_rotor_length(setting->algebra) / 2);

static clifford_status check_rotations(const clifford_setting *setting) {
    return setting->algebra->n == 3 && setting->algebra->p == 3 ? CLIFFORD_OK
                                                                : CLIFFORD_WRONG_SIGNATURE;
}

/* As spin_to_quaternions does, the quaternion's records pass on numbers that are not finite. */
static clifford_status relabel(const clifford_block *item) {
    if (!CLIFFORD_PICK_KERNEL(item->setting->algebra, spin_relabel_block)(item) ||
        (item->variant & ~(unsigned)SPIN_OUTWARD) == SPIN_FORM_QUATERNION)
        return CLIFFORD_OK;
    return clifford_all_finite(spin_relabelling_of(item).in, item->in[0]) ? CLIFFORD_OVERFLOW
                                                                          : CLIFFORD_NOT_FINITE;
}

#define RELABEL(text, from, to, checker, form)                                                     \
    {                                                                                              \
        .name = (text), .in = {&(from)}, .out = {&(to)}, .check = (checker),                       \
        .tiers = {{NULL, CLIFFORD_COPIES_OF(spin_relabel_block), 512, 1}}, .general = relabel,     \
        .variant = (form)                                                                          \
    }

#define BOTH_WAYS(name, outer, inner, checker, form)                                               \
    const clifford_operation spin_from_##name##_operation =                                        \
        RELABEL("from_" #name, outer, inner, checker, form),                                       \
                             spin_to_##name##_operation = RELABEL("to_" #name, inner, outer,       \
                                                                  checker, (form) + SPIN_OUTWARD)

BOTH_WAYS(quaternion, spin_quaternion_type, spin_rotor_type, check_rotations, SPIN_FORM_QUATERNION);
BOTH_WAYS(rotation_vector, rotation_vector_type, spin_bivector_type, check_rotations,
          SPIN_FORM_ROTATION_VECTOR);
BOTH_WAYS(twist, twist_type, spin_bivector_type, spin_check_pose_quaternions, SPIN_FORM_TWIST);
BOTH_WAYS(dual_quaternion, spin_dual_quaternion_type, spin_rotor_type, spin_check_pose_quaternions,
          SPIN_FORM_DUAL_QUATERNION);
BOTH_WAYS(standard_motor, spin_rotor_type, spin_rotor_type, spin_check_motors,
          SPIN_FORM_STANDARD_MOTOR);
BOTH_WAYS(rotation, rotation_type, spin_rotor_type, spin_check_motors, SPIN_FORM_ROTATION);

const clifford_operation spin_reverse_operation =
    RELABEL("reverse", spin_rotor_type, spin_rotor_type, spin_check_dense, SPIN_FORM_REVERSE);
const clifford_operation spin_copy_operation =
    RELABEL("copy", spin_rotor_type, spin_rotor_type, spin_check_dense, SPIN_FORM_COPY);

static clifford_status refuse_pose_quaternion(const clifford_block *item) {
    return clifford_all_finite(7, item->in[0]) ? CLIFFORD_OVERFLOW : CLIFFORD_NOT_FINITE;
}

static clifford_status refuse_motor(const clifford_block *item) {
    if (!clifford_all_finite(8, item->in[0]))
        return CLIFFORD_NOT_FINITE;
    const clifford_blade null = item->setting->algebra->null;
    bool has_rotation = false;
    for (size_t k = 0; k < 8; k++)
        has_rotation |= item->in[0][k] != 0 && !(clifford_even_blade(k) & null);
    return has_rotation ? CLIFFORD_OVERFLOW : CLIFFORD_NOT_VERSOR;
}

const clifford_operation spin_from_pose_quaternion_operation = {
    .name = "from_pose_quaternion",
    .in = {&spin_pose_quaternion_type},
    .out = {&spin_rotor_type},
    .check = spin_check_pose_quaternions,
    .tiers = {SPIN_CLOSED_FORM(spin_from_pose_quaternion_block, 1)},
    .general = refuse_pose_quaternion,
};

const clifford_operation spin_to_pose_quaternion_operation = {
    .name = "to_pose_quaternion",
    .in = {&spin_rotor_type},
    .out = {&spin_pose_quaternion_type},
    .check = spin_check_pose_quaternions,
    .tiers = {SPIN_CLOSED_FORM(spin_to_pose_quaternion_block, 1)},
    .general = refuse_motor,
};

clifford_status spin_from_twists(const clifford_algebra *algebra, size_t count,
                                 const double *twists, double *bivectors, clifford_status *each) {
    const clifford_operation *operation =
        algebra && algebra->r ? &spin_from_twist_operation : &spin_from_rotation_vector_operation;
    return spin_run_unary(operation, algebra, count, twists, bivectors, each, NULL);
}

clifford_status spin_to_twists(const clifford_algebra *algebra, size_t count,
                               const double *bivectors, double *twists, clifford_status *each) {
    const clifford_operation *operation =
        algebra && algebra->r ? &spin_to_twist_operation : &spin_to_rotation_vector_operation;
    return spin_run_unary(operation, algebra, count, bivectors, twists, each, NULL);
}

/* operations is indexed by the form. */
static clifford_status convert_poses(const clifford_operation *const *operations,
                                     const clifford_algebra *algebra, spin_pose_form form,
                                     spin_quaternion_order order, clifford_block *batch,
                                     clifford_status *each) {
    if ((unsigned)form > SPIN_DUAL_QUATERNION || (unsigned)order > SPIN_XYZW)
        return clifford_refuse_all(batch->count, each, CLIFFORD_BAD_ARGUMENT);
    clifford_setting setting = {algebra, .flags = order == SPIN_XYZW ? SPIN_SCALAR_LAST : 0};
    return spin_run(operations[form], &setting, batch, each, NULL);
}

clifford_status spin_from_pose_quaternions(const clifford_algebra *algebra, spin_pose_form form,
                                           spin_quaternion_order order, size_t count,
                                           const double *rows, double *motors,
                                           clifford_status *each) {
    static const clifford_operation *const operations[] = {&spin_from_pose_quaternion_operation,
                                                           &spin_from_dual_quaternion_operation};
    return convert_poses(operations, algebra, form, order,
                         &(clifford_block){.count = count, .in = {rows}, .out = {motors}}, each);
}

clifford_status spin_to_pose_quaternions(const clifford_algebra *algebra, spin_pose_form form,
                                         spin_quaternion_order order, size_t count,
                                         const double *motors, double *rows,
                                         clifford_status *each) {
    static const clifford_operation *const operations[] = {&spin_to_pose_quaternion_operation,
                                                           &spin_to_dual_quaternion_operation};
    return convert_poses(operations, algebra, form, order,
                         &(clifford_block){.count = count, .in = {motors}, .out = {rows}}, each);
}
