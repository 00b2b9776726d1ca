/* What the two kernels for poses share: the sizes and places of a row's numbers, prefetching, the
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

/* Fetches the vector of items that lies VECTORS_AHEAD past the given one. */
KERNEL_INLINE void fetch_ahead(const double *items, size_t length) {
    const size_t bytes = LANES * length * sizeof *items;
    UNROLL
    for (size_t done = 0; done < bytes; done += CLIFFORD_CACHE_LINE)
        __builtin_prefetch(address_past(items, VECTORS_AHEAD * bytes + done));
}

/* Copies count items, and repeats the last until they fill a vector. */
static inline const double *pad_items(double *padded, const double *items, size_t length,
                                      size_t count) {
    for (size_t lane = 0; lane < LANES; lane++)
        memcpy(padded + lane * length, items + (lane < count ? lane : count - 1) * length,
               length * sizeof *items);
    return padded;
}

/* Calls run(block, layout, shape) in the copy that suits the layout. */
#define RUN_BY_SHAPE(run, block, layout)                                                           \
    ((layout)->axes == 1   ? run(block, layout, (pose_shape){.axes = 1})                           \
     : (layout)->axes == 2 ? run(block, layout, (pose_shape){.axes = 2})                           \
     : (layout)->axes == 4 ? run(block, layout, (pose_shape){.axes = 4})                           \
     : (layout)->negative  ? run(block, layout, (pose_shape){.axes = 3})                           \
     : (layout)->kind == SPIN_ROW_TRANSLATION_QUATERNION                                           \
         ? run(block, layout, (pose_shape){.axes = 3, .euclidean = true, .copies = true})          \
     : (layout)->kind == SPIN_ROW_MOTOR && (layout)->null == 3                                     \
         ? run(block, layout, (pose_shape){.axes = 3, .euclidean = true, .standard = true})        \
         : run(block, layout, (pose_shape){.axes = 3, .euclidean = true}))

#endif
