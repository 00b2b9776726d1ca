/* Covers batches of dense rotors in two to five axes, with one rotor in each lane.
 *
 * It evaluates the same formulas as the sparse cover, those of spin/cover/formulas.h, but unrolled
 * and in doubles. Its one shortcut is the test for a versor, which in so few axes comes down to at
 * most ten quadratic equations. */
#define CONSTANT_SIZES 1
#include "clifford/unit_norm.h"
#include "spin/batch/fallback.h"
#include "spin/cover/formulas.h"
#include "spin/simd/lanes_io.h"

/* The weight of each blade and the square of each axis. A NULL pointer to this stands for the
 * Euclidean metric, for which the compiler drops the products with them. */
typedef struct small_metric {
    double weight[SPIN_SMALL_BLADES], square[SPIN_SMALL_AXES];
} small_metric;

#define EACH_BLADE(k, n)                                                                           \
    UNROLL                                                                                         \
    for (unsigned(k) = 0, end = 1U << ((n)-1); (k) < end; (k)++)

/* Splits a rotor of five axes into the terms that lack the given axis and those that have it. If
 * the rotor is a versor, each part is a versor of the other four axes. In four axes that is one
 * quadratic equation, which for the even part on axes 1 to 4 reads
 *
 *     R_0 R_1234 - R_12 R_34 + R_13 R_24 - R_14 R_23 = 0.
 *
 * Returns its left side, for the part that has_axis chooses. */
KERNEL_INLINE lanes quadric(const lanes *rotor, unsigned axis, bool has_axis) {
    lanes sum = lanes_all(0);
    EACH_BLADE(k, SPIN_SMALL_AXES) {
        const clifford_blade blade = clifford_even_blade(k), own = 1U << axis;
        const clifford_blade rest = blade & ~own, other = blade ^ 31U ^ own;
        if (((blade & own) != 0) != has_axis || blade > other)
            continue;
        const bool reversal = clifford_blade_grade(rest) & 2;
        const bool swaps = clifford_blade_is_odd(clifford_swap_mask(rest) & other & ~own);
        sum = reversal != swaps ? lanes_fnma(rotor[k], rotor[other >> 1], sum)
                                : lanes_fma(rotor[k], rotor[other >> 1], sum);
    }
    return sum;
}

/* Returns the largest of those left sides, over the square of the largest coefficient. Below four
 * axes there is nothing to test, since every even element is a product of vectors. */
KERNEL_INLINE lanes versor_defect(const lanes *rotor, unsigned n) {
    if (n < 4)
        return lanes_all(0);
    lanes largest = lanes_all(0), worst = lanes_abs(quadric(rotor, 4, false));
    EACH_BLADE(k, n)
        largest = lanes_max_abs(rotor[k], largest);
    if (n == 5) {
        UNROLL
        for (unsigned k = 0; k < 2 * 5; k++)
            worst = lanes_max_abs(quadric(rotor, k / 2, k % 2), worst);
    }
    return worst / (largest * largest);
}

/* Writes X[i][j] and X[j][i] for i < j. weighted holds 2 w(a) R_a / N. The weight of a blade with
 * just one of the two axes includes the square of that axis, so the sums upper and lower are
 * already g_j Q and g_i Q, times 2 / N. In the Euclidean metric they are equal, and only one is
 * computed. */
KERNEL_INLINE void cover_plane(lanes *x, const lanes *rotor, const lanes *weighted, unsigned n,
                               unsigned i, unsigned j, const small_metric *metric) {
    const unsigned plane = 1U << i | 1U << j, between = (1U << j) - (2U << i);
    lanes p = lanes_all(0), upper = lanes_all(0), lower = lanes_all(0);
    EACH_BLADE(k, n) {
        const unsigned blade = (unsigned)clifford_even_blade(k), ends = blade & plane;
        lanes *sum = ends == 0 ? &p : ends == 1U << j ? &upper : &lower;
        if (ends != plane && (metric || sum != &upper))
            *sum = clifford_blade_is_odd(blade & between)
                       ? lanes_fnma(weighted[k], rotor[(blade ^ plane) >> 1], *sum)
                       : lanes_fma(weighted[k], rotor[(blade ^ plane) >> 1], *sum);
    }
    x[i * n + j] = metric ? lanes_fma(p, lanes_all(metric->square[j]), -upper) : p - lower;
    x[j * n + i] = metric ? lanes_fnma(p, lanes_all(metric->square[i]), -lower) : -p - lower;
}

KERNEL_INLINE void cover_vector(spin_batch *batch, unsigned n, const small_metric *metric,
                                size_t first, size_t count) {
    const size_t length = (size_t)1 << (n - 1), entries = (size_t)n * n;
    lanes rotor[SPIN_SMALL_BLADES], weighted[SPIN_SMALL_BLADES];
    lanes x[SPIN_SMALL_AXES * SPIN_SMALL_AXES];
    load_items(rotor, batch->in + first * length, length, count);

    const lanes defect = versor_defect(rotor, n), one = lanes_all(1);
    lanes norm = lanes_all(0), size = lanes_all(0), everything = lanes_all(0);
    EACH_BLADE(k, n) {
        weighted[k] = metric ? rotor[k] * metric->weight[k] : rotor[k];
        norm = lanes_fma(weighted[k], rotor[k], norm);
        size = lanes_fma(weighted[k], weighted[k], size);
        everything = lanes_fma(rotor[k], rotor[k], everything);
    }
    unsigned sound = lanes_greater_bits(size, lanes_all(SPIN_SQUARES_LOW)) &
                     lanes_greater_bits(lanes_all(SPIN_SQUARES_HIGH), everything);
    if (n >= 4)
        sound &= lanes_greater_bits(lanes_all(batch->options.tolerance), defect);
    if (metric) {
        /* This is clifford_norm_doubt in lanes. A norm within that doubt of 1 is taken as 1. One
         * that is not clearly positive goes to the sparse cover, which decides it. */
        const lanes doubt = lanes_fma(CLIFFORD_NORM_PER_DEFECT * defect, size - norm,
                                      clifford_norm_rounding(n) * size);
        norm = lanes_if_greater(lanes_abs(norm - 1), doubt, norm, one);
        sound &= lanes_greater_bits(norm, doubt + doubt);
    }

    const lanes scale = 2 / norm;
    EACH_BLADE(k, n)
        weighted[k] *= scale;
    UNROLL
    for (unsigned j = 0; j < n; j++) {
        x[j * n + j] = one;
        EACH_BLADE(k, n)
            if (clifford_even_blade(k) >> j & 1)
                x[j * n + j] = lanes_fnma(weighted[k], rotor[k], x[j * n + j]);
        UNROLL
        for (unsigned i = 0; i < j; i++)
            cover_plane(x, rotor, weighted, n, i, j, metric);
    }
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
