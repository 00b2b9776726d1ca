/* The cover of one dense rotor of up to five axes in each lane.
 *
 * It evaluates the same formulas as the sparse cover, those of spin/cover/formulas.h, but unrolled
 * and in doubles. Its one shortcut is the test for a versor, which in so few axes comes down to at
 * most ten quadratic equations. */
#ifndef SPINLIFT_SPIN_COVER_TUNED_COVER_SMALL_H
#define SPINLIFT_SPIN_COVER_TUNED_COVER_SMALL_H

#include "clifford/simd/lanes_io.h"
#include "clifford/unit_norm.h"
#include "spin/cover/formulas.h"
#include "spin/items/items.h"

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
        sum = lanes_add_product(sum, reversal != swaps, rotor[k], rotor[other >> 1]);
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
            *sum = lanes_add_product(*sum, clifford_blade_is_odd(blade & between), weighted[k],
                                     rotor[(blade ^ plane) >> 1]);
    }
    x[i * n + j] = metric ? lanes_fma(p, lanes_all(metric->square[j]), -upper) : p - lower;
    x[j * n + i] = metric ? lanes_fnma(p, lanes_all(metric->square[i]), -lower) : -p - lower;
}

typedef struct small_norm {
    lanes value;    /* N, as it was summed */
    lanes size;     /* the sum of the squares of the non-null coefficients */
    lanes divisor;  /* N, or 1 where it may be 1 */
    unsigned sound; /* a bit for each lane in which N is clearly positive and in range */
} small_norm;

/* Finds the norm of a rotor of n axes, given its defect, and writes 2 w(a) R_a / N to weighted. */
KERNEL_INLINE small_norm weigh_rotor(lanes *weighted, const lanes *rotor, unsigned n,
                                     const small_metric *metric, lanes defect) {
    small_norm norm = {.value = lanes_all(0), .size = lanes_all(0)};
    EACH_BLADE(k, n) {
        weighted[k] = metric ? rotor[k] * metric->weight[k] : rotor[k];
        norm.value = lanes_fma(weighted[k], rotor[k], norm.value);
        norm.size = lanes_fma(weighted[k], weighted[k], norm.size);
    }
    norm.divisor = norm.value;
    norm.sound = lanes_greater_bits(norm.size, lanes_all(SPIN_SQUARES_LOW));
    if (metric) {
        /* This is clifford_norm_doubt in lanes. A norm within that doubt of 1 is taken as 1. One
         * that is not clearly positive goes to the sparse cover, which decides it. */
        const lanes doubt = lanes_fma(CLIFFORD_NORM_PER_DEFECT * defect, norm.size - norm.value,
                                      clifford_norm_rounding(n) * norm.size);
        norm.divisor = lanes_if_greater(lanes_abs(norm.value - 1), doubt, norm.value, lanes_all(1));
        norm.sound &= lanes_greater_bits(norm.divisor, doubt + doubt);
    }
    const lanes scale = 2 / norm.divisor;
    EACH_BLADE(k, n)
        weighted[k] *= scale;
    return norm;
}

KERNEL_INLINE lanes sum_of_squares(const lanes *rotor, unsigned n) {
    lanes sum = lanes_all(0);
    EACH_BLADE(k, n)
        sum = lanes_fma(rotor[k], rotor[k], sum);
    return sum;
}

/* Returns a bit for each lane whose coefficients are finite, and small enough to multiply. */
KERNEL_INLINE unsigned moderate_lanes(const lanes *rotor, unsigned n) {
    return lanes_greater_bits(lanes_all(SPIN_SQUARES_HIGH), sum_of_squares(rotor, n));
}

KERNEL_INLINE void cover_weighted(lanes *x, const lanes *rotor, const lanes *weighted, unsigned n,
                                  const small_metric *metric) {
    UNROLL
    for (unsigned j = 0; j < n; j++) {
        x[j * n + j] = lanes_all(1);
        EACH_BLADE(k, n)
            if (clifford_even_blade(k) >> j & 1)
                x[j * n + j] = lanes_fnma(weighted[k], rotor[k], x[j * n + j]);
        UNROLL
        for (unsigned i = 0; i < j; i++)
            cover_plane(x, rotor, weighted, n, i, j, metric);
    }
}

#endif
