/* What the two kernels of small.h share: the sizes and places of a row's numbers, prefetching, the
 * padding of a batch's last vector, and the choice of the unrolled copy that suits a batch. */
#ifndef SPINLIFT_SPIN_POSES_SMALL_IO_H
#define SPINLIFT_SPIN_POSES_SMALL_IO_H

#include "clifford/simd/lanes_io.h"
#include "spin/poses/small.h"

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

/* Up to this many poses, a batch of three dimensions fits the second-level cache. The processor
 * then keeps up by itself, and fetching ahead would only cost instructions. */
#define CACHED_POSES 4096U

/* The number of leading items of a batch from which to fetch ahead. */
KERNEL_INLINE size_t fetching_items(const spin_batch *batch) {
    const size_t ahead = (size_t)(VECTORS_AHEAD + 1) * LANES;
    return (batch->shared || batch->count > CACHED_POSES) && batch->count > ahead
               ? batch->count - ahead
               : 0;
}

/* Fetches the vector of items that lies VECTORS_AHEAD past the given one, which the batch has. */
KERNEL_INLINE void fetch_ahead(const double *items, size_t length) {
    const size_t bytes = LANES * length * sizeof *items;
    UNROLL
    for (size_t done = 0; done < bytes; done += CLIFFORD_CACHE_LINE)
        __builtin_prefetch((const char *)items + VECTORS_AHEAD * bytes + done);
}

/* Copies count items, and repeats the last until they fill a vector. */
static inline const double *pad_items(double *padded, const double *items, size_t length,
                                      size_t count) {
    for (size_t lane = 0; lane < LANES; lane++)
        memcpy(padded + lane * length, items + (lane < count ? lane : count - 1) * length,
               length * sizeof *items);
    return padded;
}

/* Runs the copy of a kernel that suits the batch. run takes the batch and a pose_shape. */
#define RUN_BY_SHAPE(run, batch)                                                                   \
    do {                                                                                           \
        const spin_pose_layout *layout = (batch)->context;                                         \
        if (layout->axes == 1)                                                                     \
            run(batch, (pose_shape){.axes = 1});                                                   \
        else if (layout->axes == 2)                                                                \
            run(batch, (pose_shape){.axes = 2});                                                   \
        else if (layout->axes == 4)                                                                \
            run(batch, (pose_shape){.axes = 4});                                                   \
        else if (layout->negative)                                                                 \
            run(batch, (pose_shape){.axes = 3});                                                   \
        else if (layout->kind == SPIN_ROW_TRANSLATION_QUATERNION)                                  \
            run(batch, (pose_shape){.axes = 3, .euclidean = true, .copies = true});                \
        else if (layout->kind == SPIN_ROW_MOTOR && layout->null == 3)                              \
            run(batch, (pose_shape){.axes = 3, .euclidean = true, .standard = true});              \
        else                                                                                       \
            run(batch, (pose_shape){.axes = 3, .euclidean = true});                                \
    } while (0)

#endif
