/* Moves the points of a block by poses [A t], in up to four dimensions. */
#define CONSTANT_SIZES 1
#include "clifford/simd/lanes_io.h"
#include "spin/group/kernels.h"
#include "spin/rotors/closed_form/stages.h"

enum { MOST_SPACE = SPIN_SMALL_AXES - 1, MOST_POSE = MOST_SPACE * SPIN_SMALL_AXES };

/* One pose for all the points stays in registers. */
KERNEL_INLINE uint64_t move_all(const clifford_block *block, unsigned space, bool one_pose) {
    const unsigned length = space * (space + 1);
    const double *poses = block->in[0], *points = block->in[1];
    double *out = block->out[0];
    lanes pose[MOST_POSE], point[MOST_SPACE], moved[MOST_SPACE];
    if (one_pose)
        EACH_BELOW(k, length)
            pose[k] = lanes_all(poses[k]);
    uint64_t doubtful = 0;
    for (size_t first = 0, end = block->count; first < end; first += LANES) {
        const size_t count = items_from(first, end);
        if (!one_pose)
            load_items(pose, poses + first * length, length, count);
        load_items(point, points + first * space, space, count);
        EACH_BELOW(i, space) {
            lanes sum = lanes_all(0);
            EACH_BELOW(j, space)
                sum = lanes_fma(pose[i * (space + 1) + j], point[j], sum);
            moved[i] = sum + pose[i * (space + 1) + space];
        }
        store_items(out + first * space, space, moved, space, count);
        doubtful |= clifford_doubt(first, ~lanes_finite_bits(moved, space) & first_lanes(count));
    }
    return doubtful;
}

uint64_t CLIFFORD_KERNEL(spin_move_point_block)(const clifford_block *block) {
    const bool one_pose = block->repeated & 1 || block->count == 1;
    switch (block->setting->algebra->n - 1) {
    case 1:
        return move_all(block, 1, false);
    case 2:
        return move_all(block, 2, false);
    case 3:
        return one_pose ? move_all(block, 3, true) : move_all(block, 3, false);
    default:
        return move_all(block, 4, false);
    }
}
