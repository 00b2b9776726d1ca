/* Building the rotor from what fused_reduce.h leaves, and handing over the result. */
#ifndef SPINLIFT_SPIN_BATCH_FUSED_EXPAND_H
#define SPINLIFT_SPIN_BATCH_FUSED_EXPAND_H

#include "spin/batch/fused_reduce.h"
#include "spin/simd/vector_product.h"

/* The axes on which t (z R') has to be added for axis k. */
KERNEL_INLINE unsigned second_pass_axes(fused_metric metric, unsigned k) {
    return like_axes(metric, k) ? unlike_axes(metric, k) : 0;
}

/* The pass that writes the half of the rotor with axis k, from the terms in column k; or the one
 * that completes the half without it, from row k. One rotor's pass takes the given lane's terms. */
KERNEL_INLINE void plan_pass(doubling_pass *pass, const lanes *x, fused_metric metric, unsigned k,
                             bool with_axis, unsigned lane_bits, size_t lane) {
    const size_t n = metric.n;
    pass->axes = with_axis ? (1U << k) - 1 : second_pass_axes(metric, k);
    pass->negative = metric.negative;
    pass->outer = false;
    pass->odd = with_axis;
    pass->keeps = !with_axis;
    pass->keep = !like_axes(metric, k) ? lanes_all(1)
                 : lane_bits           ? lanes_all(x[k * n + k][lane])
                                       : x[k * n + k];
    EACH_OF(i, pass->axes, k) {
        const lanes *term = with_axis ? &x[i * n + k] : &x[k * n + i];
        doubling_set_term(pass, i, lane_bits ? lanes_all((*term)[lane]) : *term, lane_bits);
    }
}

/* Takes the rotors in the lanes from k axes to k + 1. block_bits is k - 1, or at most BLOCK_BITS.
 */
KERNEL_INLINE void double_in_lanes(lanes *rotor, const lanes *x, fused_metric metric, unsigned k,
                                   unsigned block_bits) {
    const size_t half = (size_t)1 << (k - 1), blocks = half >> block_bits;
    double *const without = (double *)rotor, *const with = (double *)(rotor + half);
    doubling_pass pass;
    plan_pass(&pass, x, metric, k, true, 0, 0);
    for (size_t block = 0; block < blocks; block++)
        doubling_block(&pass, with, without, block, block_bits, 0);
    plan_pass(&pass, x, metric, k, false, 0, 0);
    if (metric.n > SPIN_SMALL_AXES && !pass.axes &&
        !lanes_greater_bits(lanes_abs(pass.keep - 1), lanes_all(0)))
        return;
    for (size_t block = 0; block < blocks; block++)
        doubling_block(&pass, without, with, block, block_bits, 0);
}

/* Records the defects of count items, redoes those that are not sound, and settles the sign of
 * those that are not yet known to have the right one. */
KERNEL_INLINE void finish_items(spin_batch *batch, size_t first, size_t count,
                                const fused_check *check, unsigned sound, unsigned signed_right) {
    if (batch->options.defects)
        store_values(batch->options.defects + first, lanes_sqrt(check->squares), count);
    if (__builtin_expect((sound & signed_right & first_lanes(count)) == first_lanes(count), 1))
        return;
    spin_batch_fix_signs(batch, first, sound & ~signed_right & first_lanes(count));
    spin_batch_lift_again(batch, first, ~sound & first_lanes(count));
}

#endif
