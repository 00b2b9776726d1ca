/* Lifts a batch whose rotors are too large for registers, by the shortcuts of fused_reduce.h and
 * fused_expand.h and in their notation. Matrices are reduced one in each lane, and their rotors are
 * built in lanes up to LANE_AXES axes. The including file completes any larger rotor. */
#ifndef SPINLIFT_SPIN_LIFT_TUNED_FUSED_LIFT_H
#define SPINLIFT_SPIN_LIFT_TUNED_FUSED_LIFT_H

#include "spin/lift/tuned/fused_expand.h"

/* Rotors are built one in each lane up to this many axes. Eight of them then take 16 KiB, which
 * fits the first-level cache, and they share the cost of preparing each pass. Past it, each rotor
 * is completed alone, and is by then long enough to fill a block of vectors. */
#define LANE_AXES 9U

/* A step's keep, in the scale of a unit rotor, is compared with this. Dividing by a larger one
 * cannot overflow, even if all 28 axes do so, since 28 * 30 < 1024. A smaller one, as near a
 * half-turn, is left for the second pass to multiply by. */
#define SAFE_KEEP 0x1p-30

/* Takes all the steps, and returns the scale by which the rotor of the remaining block must be
 * multiplied. Where it is safe, a step's z and keep are divided by keep, which goes into that scale
 * instead. The product is the same, and with keep = 1 a step without a boost needs no second
 * pass. */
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

/* Reduces the matrices, and builds each lane's rotor on the given number of low axes. */
KERNEL_INLINE void begin_rotors(lanes *rotor, lanes *x, fused_metric metric, unsigned axes,
                                fused_check *check) {
    /* Passing the constant 0 for a Euclidean metric lets the compiler drop the tests of signs from
     * the loops over rows. */
    lanes scale =
        metric.negative ? reduce(x, metric, check) : reduce(x, (fused_metric){metric.n, 0}, check);
    scale /= lanes_sqrt(lift_base(rotor, x, metric, check));
    if (base_axes(metric) == 1) {
        double_in_lanes(rotor, x, metric, 1, 0);
        double_in_lanes(rotor, x, metric, 2, 1);
    }
    /* Making the scalar part positive here costs only four products. A later boost can still change
     * its sign, which finish_items then corrects. */
    scale = lanes_times_sign(scale, rotor[0]);
    for (size_t k = 0; k < 4; k++)
        rotor[k] *= scale;
    if (axes > 3)
        double_in_lanes(rotor, x, metric, 3, 2);
    AXIS_LOOP
    for (unsigned k = 4; k < axes; k++)
        double_in_lanes(rotor, x, metric, k, BLOCK_BITS);
}

/* Records the defects of count items, and returns the doubts about them. sound has a bit for each
 * item that was well within the tolerance. clear has a bit for each item whose scalar part is
 * clearly positive, and the others have their sign settled. */
KERNEL_INLINE uint64_t finish_items(const clifford_block *block, size_t first, size_t count,
                                    const fused_check *check, unsigned sound, unsigned clear) {
    if (block->defects)
        store_values(block->defects + first, lanes_sqrt(check->squares), count);
    if (__builtin_expect((sound & clear & first_lanes(count)) == first_lanes(count), 1))
        return 0;
    double defects[LANES];
    lanes_store(defects, lanes_sqrt(check->squares));
    const unsigned unsure =
        first_lanes(count) &
        (~sound | spin_settle_signs(block, first, sound & ~clear & first_lanes(count), defects));
    return unsure ? CLIFFORD_KERNEL(spin_lift_again)(block, first, count, unsure) : 0;
}

/* Takes one lane's rotor from LANE_AXES axes to all of them. */
typedef void rotor_completer(const clifford_block *block, double *rotor, const lanes *x,
                             fused_metric metric, size_t lane);

/* Lifts a batch of three axes or more. x is working space for n^2 vectors. complete is called only
 * if there are more than LANE_AXES axes. */
KERNEL_INLINE uint64_t lift_batch(const clifford_block *block, fused_metric metric, lanes *x,
                                  rotor_completer *complete) {
    const size_t entries = (size_t)metric.n * metric.n, length = (size_t)1 << (metric.n - 1);
    const unsigned lane_axes = metric.n < LANE_AXES ? metric.n : LANE_AXES;
    uint64_t doubtful = 0;
    lanes begun[1U << (LANE_AXES - 1)];
    for (size_t first = 0; first < block->count; first += LANES) {
        const size_t count = items_from(first, block->count);
        double *rotors = block->out[0] + first * length;
        fused_check check = begin_check();
        /* With a constant count, one item needs no test for each entry and lane. */
        if (count == 1)
            load_items(x, block->in[0] + first * entries, entries, 1);
        else
            load_items(x, block->in[0] + first * entries, entries, count);
        begin_rotors(begun, x, metric, lane_axes, &check);
        if (count == 1)
            store_items(rotors, length, begun, (size_t)1 << (lane_axes - 1), 1);
        else
            store_items(rotors, length, begun, (size_t)1 << (lane_axes - 1), count);

        const unsigned sound = sound_lanes(&check, block->setting->tolerance);
        lanes scalar = begun[0];
        for (size_t lane = 0; lane < count; lane++) {
            if (metric.n > LANE_AXES && sound >> lane & 1)
                complete(block, rotors + lane * length, x, metric, lane);
            if (metric.n > LANE_AXES)
                scalar[lane] = rotors[lane * length];
        }
        const unsigned positive = lanes_greater_bits(scalar, lanes_all(0));
        doubtful |= finish_items(block, first, count, &check, sound,
                                 positive & clear_lanes(&check, metric, scalar));
    }
    return doubtful;
}

#endif
