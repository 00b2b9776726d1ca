/* Covers batches of dense rotors in two to five axes, with one rotor in each lane. cover_small.h
 * has the arithmetic. */
#define CONSTANT_SIZES 1
#include "spin/batch/fallback.h"
#include "spin/cover/tuned/cover_small.h"

KERNEL_INLINE void cover_vector(spin_batch *batch, unsigned n, const small_metric *metric,
                                size_t first, size_t count) {
    const size_t length = (size_t)1 << (n - 1), entries = (size_t)n * n;
    lanes rotor[SPIN_SMALL_BLADES], weighted[SPIN_SMALL_BLADES];
    lanes x[SPIN_SMALL_AXES * SPIN_SMALL_AXES];
    load_items(rotor, batch->in + first * length, length, count);

    const lanes defect = versor_defect(rotor, n);
    unsigned sound =
        weigh_rotor(weighted, rotor, n, metric, defect).sound & moderate_lanes(rotor, n);
    if (n >= 4)
        sound &= lanes_greater_bits(lanes_all(batch->options.tolerance), defect);
    cover_weighted(x, rotor, weighted, n, metric);
    store_items(batch->out + first * entries, entries, x, entries, count);
    if (batch->options.defects)
        store_values(batch->options.defects + first, defect, count);
    if (~sound & first_lanes(count))
        spin_batch_cover_again(batch, first, ~sound & first_lanes(count));
}

KERNEL_INLINE void cover_all(spin_batch *batch, unsigned n, bool euclidean) {
    const clifford_algebra *algebra = batch->algebra;
    small_metric metric;
    EACH_BLADE(k, n)
        metric.weight[k] = spin_blade_weight(algebra, clifford_even_blade(k));
    UNROLL
    for (unsigned axis = 0; axis < n; axis++)
        metric.square[axis] = clifford_axis_square(algebra, axis);
    const size_t count = batch->count;
    size_t done = 0;
    for (; done + LANES <= count; done += LANES)
        cover_vector(batch, n, euclidean ? NULL : &metric, done, LANES);
    for (; done < count; done++)
        cover_vector(batch, n, euclidean ? NULL : &metric, done, 1);
}

void CLIFFORD_KERNEL(spin_cover_small)(spin_batch *batch) {
    const unsigned n = batch->algebra->n;
    if (n == 3 && batch->algebra->p == 3)
        cover_all(batch, 3, true);
    else if (n == 2)
        cover_all(batch, 2, false);
    else if (n == 3)
        cover_all(batch, 3, false);
    else if (n == 4)
        cover_all(batch, 4, false);
    else
        cover_all(batch, 5, false);
}
