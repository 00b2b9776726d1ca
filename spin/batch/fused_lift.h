/* A batch of lifts with too many axes for registers. Matrices are reduced in lanes, and their
 * rotors begin there. */
#ifndef SPINLIFT_SPIN_BATCH_FUSED_LIFT_H
#define SPINLIFT_SPIN_BATCH_FUSED_LIFT_H

#include "spin/batch/fused_expand.h"

/* Up to here, the rotors of all lanes fit the first-level cache with room to spare, and share the
 * cost of planning each pass. It is also enough for one rotor to fill a block. */
#define LANE_AXES 9U

/* Dividing by a keep above this, once for each axis, cannot overflow. */
#define SAFE_KEEP 0x1p-30

/* Reduces the matrices, and returns the scale for the base of their rotors. Where it is safe, each
 * step's keep moves into that scale, which spares a pass over half of the rotor. */
KERNEL_INLINE lanes reduce(lanes *x, fused_metric metric, fused_check *check) {
    const size_t n = metric.n;
    const lanes one = lanes_all(1), safe = lanes_all(SAFE_KEEP);
    lanes scale = one;
    const unsigned base = base_axes(metric);
    AXIS_LOOP
    for (unsigned k = metric.n - 1; k >= base; k--) {
        const lanes lacking = lanes_sqrt(reduce_axis(x, metric, k, check));
        const lanes keep = x[k * n + k] * lacking, moved = lanes_if_greater(keep, safe, keep, one);
        const lanes factor = lacking / moved;
        EACH_BELOW(i, k)
            x[i * n + k] *= factor;
        x[k * n + k] = lanes_if_greater(keep, safe, one, keep);
        scale *= moved;
    }
    return scale;
}

/* Writes the rotors of the given number of low axes, in lanes. */
KERNEL_INLINE void begin_rotors(lanes *rotor, lanes *x, fused_metric metric, unsigned axes,
                                fused_check *check) {
    /* With a constant metric, the loops over rows lose their tests. */
    lanes scale =
        metric.negative ? reduce(x, metric, check) : reduce(x, (fused_metric){metric.n, 0}, check);
    scale /= lanes_sqrt(lift_base(rotor, x, metric, check));
    if (base_axes(metric) == 1) {
        double_in_lanes(rotor, x, metric, 1, 0);
        double_in_lanes(rotor, x, metric, 2, 1);
    }
    /* Only a boost can make the scalar part change sign from here on. */
    scale = lanes_times_sign(scale, rotor[0]);
    for (size_t k = 0; k < 4; k++)
        rotor[k] *= scale;
    if (axes > 3)
        double_in_lanes(rotor, x, metric, 3, 2);
    AXIS_LOOP
    for (unsigned k = 4; k < axes; k++)
        double_in_lanes(rotor, x, metric, k, BLOCK_BITS);
}

/* Takes one lane's rotor from LANE_AXES axes to all of them. */
typedef void rotor_completer(double *rotor, const lanes *x, fused_metric metric, size_t lane);

/* For three axes or more. x has room for a matrix. */
KERNEL_INLINE void lift_batch(spin_batch *batch, fused_metric metric, lanes *x,
                              rotor_completer *complete) {
    const size_t entries = (size_t)metric.n * metric.n, length = (size_t)1 << (metric.n - 1);
    const unsigned lane_axes = metric.n < LANE_AXES ? metric.n : LANE_AXES;
    lanes begun[1U << (LANE_AXES - 1)];
    for (size_t first = 0; first < batch->count; first += LANES) {
        const size_t count = batch->count - first < LANES ? batch->count - first : LANES;
        double *rotors = batch->out + first * length;
        fused_check check = {lanes_all(0)};
        load_items(x, batch->in + first * entries, entries, count);
        begin_rotors(begun, x, metric, lane_axes, &check);
        store_items(rotors, length, begun, (size_t)1 << (lane_axes - 1), count);

        const unsigned sound = sound_lanes(&check, batch->options.tolerance);
        unsigned positive = 0;
        for (size_t lane = 0; lane < count; lane++) {
            if (metric.n > LANE_AXES && sound >> lane & 1)
                complete(rotors + lane * length, x, metric, lane);
            positive |= (unsigned)(rotors[lane * length] > 0) << lane;
        }
        finish_items(batch, first, count, &check, sound, positive);
    }
}

#endif
