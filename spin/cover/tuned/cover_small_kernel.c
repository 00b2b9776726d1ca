/* Covers batches of dense rotors in two to five axes, with one rotor in each lane. cover_small.h
 * has the arithmetic. */
#define CONSTANT_SIZES 1
#include "spin/cover/tuned/cover_small.h"
#include "spin/cover/tuned/kernels.h"

KERNEL_INLINE uint64_t cover_vector(const clifford_block *block, unsigned n,
                                    const small_metric *metric, size_t first, size_t count) {
    const size_t length = (size_t)1 << (n - 1), entries = (size_t)n * n;
    lanes rotor[SPIN_SMALL_BLADES], weighted[SPIN_SMALL_BLADES];
    lanes x[SPIN_SMALL_AXES * SPIN_SMALL_AXES];
    load_items(rotor, block->in[0] + first * length, length, count);

    const lanes defect = versor_defect(rotor, n);
    unsigned sound =
        weigh_rotor(weighted, rotor, n, metric, defect).sound & moderate_lanes(rotor, n);
    if (n >= 4)
        sound &= lanes_greater_bits(lanes_all(block->setting->tolerance), defect);
    cover_weighted(x, rotor, weighted, n, metric);
    store_items(block->out[0] + first * entries, entries, x, entries, count);
    if (block->defects)
        store_values(block->defects + first, defect, count);
    const unsigned unsound = ~sound & first_lanes(count);
    return __builtin_expect(unsound != 0, 0) ? clifford_doubt(first, unsound) : 0;
}

KERNEL_INLINE uint64_t cover_all(const clifford_block *block, unsigned n, bool euclidean) {
    const clifford_algebra *algebra = block->setting->algebra;
    small_metric metric;
    EACH_BLADE(k, n)
        metric.weight[k] = spin_blade_weight(algebra, clifford_even_blade(k));
    UNROLL
    for (unsigned axis = 0; axis < n; axis++)
        metric.square[axis] = clifford_axis_square(algebra, axis);
    const size_t count = block->count;
    size_t done = 0;
    uint64_t doubtful = 0;
    for (; done + LANES <= count; done += LANES)
        doubtful |= cover_vector(block, n, euclidean ? NULL : &metric, done, LANES);
    for (; done < count; done++)
        doubtful |= cover_vector(block, n, euclidean ? NULL : &metric, done, 1);
    return doubtful;
}

uint64_t CLIFFORD_KERNEL(spin_cover_small)(const clifford_block *block) {
    const unsigned n = block->setting->algebra->n;
    if (n == 3 && block->setting->algebra->p == 3)
        return cover_all(block, 3, true);
    if (n == 2)
        return cover_all(block, 2, false);
    if (n == 3)
        return cover_all(block, 3, false);
    if (n == 4)
        return cover_all(block, 4, false);
    return cover_all(block, 5, false);
}
