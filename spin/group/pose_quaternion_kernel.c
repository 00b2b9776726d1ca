/* Converts blocks of translations t with quaternions to motors, and back. A motor has the halves R
 * and D = t R / 2 of spin/poses/layout.h. Adding zero changes -0 to 0. */
#include "spin/group/kernels.h"
#include "spin/group/scale.h"
#include "spin/poses/layout.h"
#include "spin/rotors/closed_form/stages.h"

enum { SPACE = 3, HALF = 4, ROW = 7, MOTOR = 8 };

/* Where the coefficients of the standard order stand in a row and in a motor. */
typedef struct pose_places {
    spin_place row[HALF], motor[MOTOR];
} pose_places;

KERNEL_INLINE void find_places(pose_places *places, const clifford_setting *setting) {
    const spin_pose_layout motor = spin_motor_layout(setting->algebra),
                           row = {SPIN_ROW_TRANSLATION_QUATERNION, spin_order_of(setting), SPACE,
                                  SPACE, 0};
    EACH_BELOW(k, HALF)
        places->row[k] = spin_place_in_row(&row, k);
    EACH_BELOW(k, MOTOR)
        places->motor[k] = motor.null == SPACE ? (spin_place){k, 1} : spin_place_in_row(&motor, k);
}

KERNEL_INLINE lanes add_signed(lanes sum, double sign, lanes a, lanes b) {
    return sign < 0 ? lanes_fnma(a, b, sum) : lanes_fma(a, b, sum);
}

/* The lanes in which all the numbers are finite, even if their sum is not. */
KERNEL_INLINE uint64_t all_finite(const lanes *x, unsigned count) {
    lanes zero = lanes_all(0);
    EACH_BELOW(k, count)
        zero += 0 * x[k];
    return lanes_finite_bits(&zero, 1);
}

uint64_t CLIFFORD_KERNEL(spin_from_pose_quaternion_block)(const clifford_block *block) {
    pose_places places;
    find_places(&places, block->setting);
    lanes rows[BLOCK_VECTORS * ROW], motors[BLOCK_VECTORS * MOTOR];
    load_stage(rows, block->in[0], ROW, block->count);
    uint64_t sound = 0;
    for (size_t v = 0; v < vectors_in(block); v++) {
        const lanes *row = rows + v * ROW;
        lanes x[MOTOR] = {{0}};
        EACH_BELOW(k, HALF)
            x[k] = row[places.row[k].index] * places.row[k].sign;
        EACH_BELOW(axis, SPACE)
            EACH_BELOW(k, HALF) {
                const spin_place term = spin_place_in_product(0, axis, k);
                x[HALF + term.index] =
                    add_signed(x[HALF + term.index], term.sign, 0.5 * row[axis], x[k]);
            }
        EACH_BELOW(k, MOTOR)
            motors[v * MOTOR + places.motor[k].index] = x[k] * places.motor[k].sign + 0.0;
        sound |= all_finite(x + HALF, HALF) << v * LANES;
    }
    store_stage(block->out[0], motors, MOTOR, block->count);
    return ~sound;
}

/* t is the vector part of 2 D ~R / (R ~R). */
uint64_t CLIFFORD_KERNEL(spin_to_pose_quaternion_block)(const clifford_block *block) {
    pose_places places;
    find_places(&places, block->setting);
    lanes rows[BLOCK_VECTORS * ROW], motors[BLOCK_VECTORS * MOTOR];
    load_stage(motors, block->in[0], MOTOR, block->count);
    uint64_t sound = 0;
    for (size_t v = 0; v < vectors_in(block); v++) {
        lanes *row = rows + v * ROW, x[MOTOR], scaled[HALF], norm = lanes_all(0);
        EACH_BELOW(k, MOTOR)
            x[k] = motors[v * MOTOR + places.motor[k].index] * places.motor[k].sign;
        const lanes scale = scale_of_four(x);
        EACH_BELOW(k, HALF) {
            scaled[k] = scale * x[k];
            norm = lanes_fma(scaled[k], scaled[k], norm);
            row[places.row[k].index] = x[k] * places.row[k].sign + 0.0;
        }
        const lanes factor = 2 / norm;
        EACH_BELOW(axis, SPACE) {
            lanes sum = lanes_all(0);
            EACH_BELOW(k, HALF) {
                const spin_place term = spin_place_in_product(0, axis, k);
                sum = add_signed(sum, term.sign, scaled[k], x[HALF + term.index]);
            }
            row[axis] = sum * scale * factor;
        }
        sound |= all_finite(row, SPACE) << v * LANES;
    }
    store_stage(block->out[0], rows, ROW, block->count);
    return ~sound;
}
