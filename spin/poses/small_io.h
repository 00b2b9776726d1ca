/* What the two kernels for poses share: the sizes and places of a row's numbers, the
 * padding of a batch's last vector, and the choice of the unrolled copy that suits a batch. */
#ifndef SPINLIFT_SPIN_POSES_SMALL_IO_H
#define SPINLIFT_SPIN_POSES_SMALL_IO_H

#include "clifford/simd/lanes_io.h"
#include "clifford/simd/prefetch.h"
#include "spin/poses/general.h"

/* The most non-null axes, and the doubles that a pose then has. */
#define SPIN_SMALL_SPACE (SPIN_SMALL_AXES - 1)
#define SPIN_SMALL_POSE (SPIN_SMALL_SPACE * SPIN_SMALL_AXES)

/* What a copy of a kernel knows when it is compiled. */
typedef struct pose_shape {
    unsigned axes;
    bool euclidean;
    bool standard; /* rows are motors in the standard order, and need no table */
    bool copies;   /* rows are t itself and a quaternion */
} pose_shape;

KERNEL_INLINE size_t half_length(pose_shape shape) {
    return (size_t)1 << (shape.axes - 1);
}

KERNEL_INLINE size_t row_length(pose_shape shape) {
    return shape.copies ? 7 : 2 * half_length(shape);
}

KERNEL_INLINE size_t pose_length(pose_shape shape) {
    return (size_t)shape.axes * (shape.axes + 1);
}

/* The number of a motor's coefficients that a row holds. */
KERNEL_INLINE size_t held_terms(pose_shape shape) {
    return shape.copies ? half_length(shape) : 2 * half_length(shape);
}

typedef struct pose_table {
    spin_place places[SPIN_SMALL_BLADES];
    double squares[SPIN_SMALL_SPACE];
} pose_table;

KERNEL_INLINE void fill_table(pose_table *table, const spin_pose_layout *layout, pose_shape shape) {
    for (size_t k = 0; !shape.standard && k < held_terms(shape); k++)
        table->places[k] = spin_place_in_row(layout, k);
    for (unsigned i = 0; i < shape.axes; i++)
        table->squares[i] = layout->negative >> i & 1 ? -1 : 1;
}

/* Items are fetched into the cache this many vectors before their turn, which is longer than the
 * last-level cache takes to answer. */
#define VECTORS_AHEAD 4U

/* Whole vectors of a block's items, or a padded copy of those that are left over. */
typedef struct pose_vectors {
    const clifford_block *block;
    const spin_pose_layout *layout;
    size_t count; /* of the vectors */
    const double *in;
    double *out, *defects;
} pose_vectors;
typedef uint64_t pose_kernel(const pose_vectors *vectors);

/* Runs a kernel on a block. The items that are left over get a vector of their own, in which the
 * last of them is repeated. */
KERNEL_INLINE uint64_t run_in_vectors(pose_kernel *kernel, const clifford_block *block,
                                      const spin_pose_layout *layout, bool lifts,
                                      pose_shape shape) {
    const size_t in_length = lifts ? pose_length(shape) : row_length(shape);
    const size_t out_length = lifts ? row_length(shape) : pose_length(shape);
    const size_t left = block->count % LANES, first = block->count - left;
    const uint64_t doubtful =
        first ? kernel(&(pose_vectors){block, layout, first / LANES, block->in[0], block->out[0],
                                       block->defects})
              : 0;
    if (!left)
        return doubtful;
    double in[LANES * SPIN_SMALL_POSE], out[LANES * SPIN_SMALL_POSE], defects[LANES];
    for (size_t lane = 0; lane < LANES; lane++)
        memcpy(in + lane * in_length,
               block->in[0] + (first + (lane < left ? lane : left - 1)) * in_length,
               in_length * sizeof *in);
    const uint64_t last =
        kernel(&(pose_vectors){block, layout, 1, in, out, block->defects ? defects : NULL});
    for (size_t k = 0; k < left; k++) {
        memcpy(block->out[0] + (first + k) * out_length, out + k * out_length,
               out_length * sizeof *out);
        if (block->defects)
            block->defects[first + k] = defects[k];
    }
    return doubtful | clifford_doubt(first, last & first_lanes(left));
}

static inline bool is_standard(const spin_pose_layout *layout) {
    return layout->kind == SPIN_ROW_MOTOR && layout->null == layout->axes;
}

/* Calls run(..., shape) in the copy that suits the layout. */
#define RUN_BY_SHAPE(layout, run, ...)                                                             \
    ((layout)->axes == 1 ? run(__VA_ARGS__, (pose_shape){.axes = 1})                               \
     : (layout)->axes == 2 && is_standard(layout)                                                  \
         ? run(__VA_ARGS__, (pose_shape){.axes = 2, .standard = true})                             \
     : (layout)->axes == 2 ? run(__VA_ARGS__, (pose_shape){.axes = 2})                             \
     : (layout)->axes == 4 ? run(__VA_ARGS__, (pose_shape){.axes = 4})                             \
     : (layout)->negative  ? run(__VA_ARGS__, (pose_shape){.axes = 3})                             \
     : (layout)->kind == SPIN_ROW_TRANSLATION_QUATERNION                                           \
         ? run(__VA_ARGS__, (pose_shape){.axes = 3, .euclidean = true, .copies = true})            \
     : is_standard(layout)                                                                         \
         ? run(__VA_ARGS__, (pose_shape){.axes = 3, .euclidean = true, .standard = true})          \
         : run(__VA_ARGS__, (pose_shape){.axes = 3, .euclidean = true}))

#endif
