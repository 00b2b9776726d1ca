/* Moves points by rotors, which is what most users do with most of their elements.
 *
 * It computes V x ~V over the scalar of V ~V, as versor_kernel.c does for a true versor. But here
 * the blades are known to the compiler, so the products are unrolled and stay in registers. If V
 * has drifted, so that V ~V has other terms too, those change a point only by their squares. */
#include "clifford/batch/table_lanes.h"
#include "spin/arrays/formula.h"

#define CONSTANT_SIZES 1
#include "clifford/simd/lanes_io.h"

/* A rotor of five axes has this many coefficients, and so has its product with a point. */
enum { MOST_BLADES = 16, MOST_AXES = 5 };

/* This many vectors of items are on their way from memory at a time. */
enum { VECTORS_AHEAD = 8 };

/* Inlining makes all of these constants. A point has one blade for each axis. */
typedef struct kind {
    unsigned n, negative, null, grade;
} kind;

KERNEL_INLINE clifford_blade point_blade(kind k, unsigned place) {
    return k.grade == 1 ? 1U << place : ((1U << k.n) - 1) ^ 1U << (k.n - 1 - place);
}

/* Adds the product of two terms to a sum. The second may be reversed first. */
KERNEL_INLINE lanes add_product(kind k, lanes sum, clifford_blade a, lanes left, clifford_blade b,
                                lanes right, bool reversed) {
    const bool negated = clifford_blade_is_odd((clifford_swap_mask(a) ^ (a & k.negative)) & b) !=
                         (reversed && clifford_blade_grade(b) & 2);
    return a & b & k.null ? sum : lanes_add_product(sum, negated, left, right);
}

/* The coefficient of an even blade in V ~V. Each pair of blades occurs twice, with one sign. */
KERNEL_INLINE lanes square_on(kind k, const lanes *v, clifford_blade blade) {
    lanes sum = {0};
    UNROLL
    for (unsigned i = 0; i < 1U << (k.n - 1); i++) {
        const clifford_blade a = clifford_even_blade(i), b = a ^ blade;
        if (a <= b)
            sum = add_product(k, sum, a, v[i], b, v[b >> 1], true);
    }
    return blade ? sum + sum : sum;
}

/* Finds the reciprocal of V ~V, and returns the lanes in which it serves. */
KERNEL_INLINE unsigned find_reciprocal(kind k, const clifford_block *block, lanes *reciprocal,
                                       const lanes *v) {
    const spin_formula *f = block->setting->context;
    const lanes norm = square_on(k, v, 0), size = lanes_abs(norm), one = lanes_all(1);
    const lanes squares = k.negative ? square_on((kind){k.n, 0, k.null, k.grade}, v, 0) : norm;
    lanes drift = {0};
    UNROLL
    for (unsigned i = 0; i < 1U << (k.n - 1); i++)
        if (clifford_blade_grade(clifford_even_blade(i)) == 4) {
            const lanes term = square_on(k, v, clifford_even_blade(i));
            drift = lanes_fma(term, term, drift);
        }
    *reciprocal = one / lanes_if_greater(lanes_abs(size - one), f->norm_rounding * squares, norm,
                                         lanes_times_sign(one, norm));
    return lanes_greater_bits(spin_epsilon(block) * size * size, drift) &
           lanes_greater_bits(SPIN_MOST_CANCELLATION * size, squares) &
           lanes_greater_bits(squares, one / SPIN_LARGEST_SQUARES) &
           lanes_greater_bits(one * SPIN_LARGEST_SQUARES, squares);
}

KERNEL_INLINE void move(kind k, lanes *x, const lanes *v, lanes reciprocal) {
    lanes left[MOST_BLADES]; /* V x, whose blades are odd */
    UNROLL
    for (unsigned i = 0; i < 1U << (k.n - 1); i++) {
        left[i] = (lanes){0};
        UNROLL
        for (unsigned j = 0; j < k.n; j++) {
            const clifford_blade b = point_blade(k, j), a = clifford_even_blade(i) ^ 1 ^ b;
            left[i] = add_product(k, left[i], a, v[a >> 1], b, x[j], false);
        }
    }
    UNROLL
    for (unsigned j = 0; j < k.n; j++) {
        lanes sum = {0};
        UNROLL
        for (unsigned i = 0; i < 1U << (k.n - 1); i++) {
            const clifford_blade a = clifford_even_blade(i) ^ 1, b = a ^ point_blade(k, j);
            sum = add_product(k, sum, a, left[i], b, v[b >> 1], true);
        }
        x[j] = sum * reciprocal;
    }
}

/* The last items of a block are padded to a whole vector, so that there is one copy of the code. */
KERNEL_INLINE uint64_t move_all(kind k, const clifford_block *block) {
    const size_t length = (size_t)1 << (k.n - 1);
    double padded[LANES * (MOST_BLADES + MOST_AXES)];
    uint64_t doubtful = 0;
    for (size_t first = 0; first < block->count; first += LANES) {
        const size_t count = block->count - first;
        const double *rotors = block->in[0] + first * length, *points = block->in[1] + first * k.n;
        double *const results = block->out[0] + first * k.n, *moved = results;
        if (count < LANES) {
            memset(padded, 0, sizeof padded);
            points = moved = memcpy(padded + LANES * length, points, count * k.n * sizeof *points);
            rotors = memcpy(padded, rotors, count * length * sizeof *rotors);
        } else if (block->streaming) {
            fetch_ahead(rotors, LANES * length, VECTORS_AHEAD);
            fetch_ahead(points, (size_t)LANES * k.n, VECTORS_AHEAD);
            fetch_ahead(moved, (size_t)LANES * k.n, VECTORS_AHEAD);
        }
        lanes v[MOST_BLADES], x[MOST_AXES], reciprocal;
        load_items(v, rotors, length, LANES);
        load_items(x, points, k.n, LANES);
        unsigned sure = find_reciprocal(k, block, &reciprocal, v);
        move(k, x, v, reciprocal);
        sure &= lanes_finite_bits(x, k.n);
        store_items(moved, k.n, x, k.n, LANES);
        if (count < LANES)
            memcpy(results, moved, count * k.n * sizeof *moved);
        doubtful |= clifford_doubt(first, ~sure & first_lanes(count < LANES ? count : LANES));
    }
    return doubtful;
}

uint64_t CLIFFORD_KERNEL(spin_moved_points_kernel)(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
#define MOVE_IF_LISTED(axes, negatives, nulls, grade)                                              \
    if (algebra->n == (axes) && algebra->negative == (negatives) && algebra->null == (nulls))      \
        return move_all((kind){axes, negatives, nulls, grade}, block);
    SPIN_EACH_KIND_OF_POINT(MOVE_IF_LISTED)
    return CLIFFORD_DOUBT_ALL;
}
