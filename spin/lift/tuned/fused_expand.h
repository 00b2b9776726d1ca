/* The second half of a fast lift: builds the rotors from the steps that fused_reduce.h leaves in
 * the matrix, whose notation this file uses.
 *
 * This stands for step 4 of spin/lift/, the product. Adding axis k doubles the number of
 * coefficients, in two passes over the rotor R' of the lower axes:
 *
 *     first pass:     the half with axis k is      z R'
 *     second pass:    the half without it becomes  keep R' + t (z R')
 *
 * The result is R' times all the factors of column k, without a pass for each factor. */
#ifndef SPINLIFT_SPIN_LIFT_TUNED_FUSED_EXPAND_H
#define SPINLIFT_SPIN_LIFT_TUNED_FUSED_EXPAND_H

#include "spin/cover/vector_product.h"
#include "spin/lift/tuned/fused_reduce.h"
#include "spin/lift/tuned/kernels.h"

/* The axes of t that the second pass uses. There are none if axis k has no like axes, because
 * reduce_axis has then cancelled t (z R') against keep. */
KERNEL_INLINE unsigned second_pass_axes(fused_metric metric, unsigned k) {
    return like_axes(metric, k) ? unlike_axes(metric, k) : 0;
}

/* Prepares the first pass for axis k if with_axis is set, and otherwise the second. With lane_bits
 * = 0 the pass works on one rotor in each lane. With LANE_BITS it works on a single rotor, whose
 * step is in the given lane of x. */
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

/* Extends the rotor in each lane from k axes to k + 1. block_bits is the smaller of k - 1 and
 * BLOCK_BITS. */
KERNEL_INLINE void double_in_lanes(lanes *rotor, const lanes *x, fused_metric metric, unsigned k,
                                   unsigned block_bits) {
    const size_t half = (size_t)1 << (k - 1), blocks = half >> block_bits;
    double *const without = (double *)rotor, *const with = (double *)(rotor + half);
    doubling_pass pass;
    plan_pass(&pass, x, metric, k, true, 0, 0);
    for (size_t block = 0; block < blocks; block++)
        doubling_block(&pass, with, without, block, block_bits, 0);
    plan_pass(&pass, x, metric, k, false, 0, 0);
    /* A second pass that only multiplies by 1 is skipped, unless the rotor is so small that the
     * test would cost more than the pass. */
    if (metric.n > SPIN_SMALL_AXES && !pass.axes &&
        !lanes_greater_bits(lanes_abs(pass.keep - 1), lanes_all(0)))
        return;
    for (size_t block = 0; block < blocks; block++)
        doubling_block(&pass, without, with, block, block_bits, 0);
}

#endif
