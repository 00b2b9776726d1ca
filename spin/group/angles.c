/* The records and the entry points for Euler angles, in the notation of angles.h. */
#include "spin/group/angles.h"

#include "spin/group/kernels.h"
#include "spin/group/steps.h"

#include <math.h>

CLIFFORD_ITEM_TYPE(static, angles_type, "triple of angles", 1, 3);

static clifford_status check_three_axes(const clifford_setting *setting) {
    const clifford_algebra *algebra = setting->algebra;
    return algebra->n == 3 && (algebra->p == 3 || algebra->q == 3) ? CLIFFORD_OK
                                                                   : CLIFFORD_WRONG_SIGNATURE;
}

static clifford_status refuse_rotor(const clifford_block *item) {
    return clifford_all_finite(4, item->in[0]) ? CLIFFORD_NOT_VERSOR : CLIFFORD_NOT_FINITE;
}

/* The sines and cosines are libm's, which keeps every digit of an angle of many turns. */
static clifford_status from_angles(const clifford_block *block) {
    const spin_euler_order order = spin_euler_order_of(block->setting);
    if (!clifford_all_finite(3 * block->count, block->in[0]))
        return CLIFFORD_NOT_FINITE;
    for (size_t item = 0; item < block->count; item++) {
        double c[3], s[3];
        for (size_t k = 0; k < 3; k++) {
            c[k] = cos(block->in[0][3 * item + k] / 2);
            s[k] = sin(block->in[0][3 * item + k] / 2);
        }
        const double two[] = {c[0] * c[1], s[0] * c[1], c[0] * s[1], s[0] * s[1]};
        const double times_i[] = {-two[1], two[0], two[3], -two[2]};
        const double times_k[] = {-two[3], two[2], -two[1], two[0]};
        for (size_t k = 0; k < 4; k++) {
            const double turned = order.repeats ? times_i[k] : order.handedness * times_k[k];
            block->out[0][4 * item + order.parts[k].index] =
                order.parts[k].sign * (c[2] * two[k] + s[2] * turned) + 0.0;
        }
    }
    return CLIFFORD_OK;
}

const clifford_operation spin_to_angles_operation = {
    .name = "to_angles",
    .in = {&spin_rotor_type},
    .out = {&angles_type},
    .check = check_three_axes,
    .tiers = {SPIN_CLOSED_FORM(spin_to_angles_block, 4)},
    .general = refuse_rotor,
};

const clifford_operation spin_from_angles_operation = {
    .name = "from_angles",
    .in = {&angles_type},
    .out = {&spin_rotor_type},
    .check = check_three_axes,
    .tiers = {{NULL, {NULL}, CLIFFORD_BLOCK_ITEMS, 16}},
    .general = from_angles,
};

bool spin_read_euler_axes(const char *letters, uint64_t *flags) {
    if (!letters || strlen(letters) != 3)
        return false;
    const bool fixed = strspn(letters, "xyz") == 3;
    if ((!fixed && strspn(letters, "XYZ") != 3) || letters[0] == letters[1] ||
        letters[1] == letters[2])
        return false;
    const int first = letters[0] - (fixed ? 'x' : 'X');
    *flags |= first == 1 ? SPIN_EULER_FROM_Y : first == 2 ? SPIN_EULER_FROM_Z : 0;
    *flags |= (letters[1] - letters[0] + 3) % 3 == 2 ? SPIN_EULER_BACKWARD : 0;
    *flags |= letters[2] == letters[0] ? SPIN_EULER_REPEATS : 0;
    *flags |= fixed ? SPIN_EULER_FIXED : 0;
    return true;
}

clifford_status spin_to_angles(const clifford_algebra *algebra, const char *axes, spin_signs signs,
                               size_t count, const double *rotors, double *angles,
                               clifford_status *each) {
    clifford_setting setting = spin_setting_with_signs(algebra, signs);
    if (!spin_read_euler_axes(axes, &setting.flags))
        return clifford_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    return spin_run(&spin_to_angles_operation, &setting,
                    &(clifford_block){.count = count, .in = {rotors}, .out = {angles}}, each, NULL);
}

clifford_status spin_from_angles(const clifford_algebra *algebra, const char *axes, size_t count,
                                 const double *angles, double *rotors, clifford_status *each) {
    clifford_setting setting = {.algebra = algebra};
    if (!spin_read_euler_axes(axes, &setting.flags))
        return clifford_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    return spin_run(&spin_from_angles_operation, &setting,
                    &(clifford_block){.count = count, .in = {angles}, .out = {rotors}}, each, NULL);
}
