/* The members of an algebra, and the signs that arise when basis blades are multiplied. A blade is
 * a bit mask of its axes, which count from 0 here and from 1 in the public interface. */
#ifndef SPINLIFT_CLIFFORD_ALGEBRA_H
#define SPINLIFT_CLIFFORD_ALGEBRA_H

#include "clifford/backend.h"
#include "clifford/clifford.h"
#include "clifford/representation.h"

#include <stdbool.h>

/* A tile is a set of blades that differ only in their first three axes. Its eight doubles fill one
 * register of the widest vector unit. */
#define CLIFFORD_TILE_AXES 3U
#define CLIFFORD_TILE ((size_t)1 << CLIFFORD_TILE_AXES)

/* Signs are tabled for this many tiles, that is for five axes, where the dense product is fully
 * unrolled. In more axes it works the signs out as it goes. */
#define CLIFFORD_TABLED_TILES 4U

/* A small multivector lies in this many of the first axes. clifford/small.h multiplies those. */
#define CLIFFORD_SMALL_AXES 5U
#define CLIFFORD_SMALL_BLADES (1U << CLIFFORD_SMALL_AXES)

/* The metric of at most that many axes, as kernels read it. */
typedef struct clifford_small_metric {
    unsigned n, negative, null; /* the last two are masks over the axes */
    /* For each set of axes, the product of their squares. */
    double squares[CLIFFORD_SMALL_BLADES];
} clifford_small_metric;

struct clifford_algebra {
    unsigned n, p, q, r;
    unsigned first_axis; /* the number that the first axis has in text: 1 or 0 */
    clifford_backend backend;
    clifford_blade all, negative, null; /* masks over the first 64 axes */
    /* The signs of products, indexed by the left blade and then by the resulting blade. The first
     * table is for two blades of the first tile. The second is for a left blade that is the first
     * of its tile. */
    double tile_sign[CLIFFORD_TILE][CLIFFORD_TILE];
    double start_sign[CLIFFORD_TABLED_TILES][CLIFFORD_TABLED_TILES * CLIFFORD_TILE];
    /* The same for small multivectors, by the left blade, the result's parity, and its blade >> 1.
     */
    double small_sign[CLIFFORD_SMALL_BLADES][2][CLIFFORD_SMALL_BLADES / 2];
    clifford_small_metric small;            /* of the first axes */
    clifford_representation representation; /* up to CLIFFORD_DENSE_BITS axes */
    char metric[];                          /* n signs and a terminator */
};

/* Makes the metric of some of an algebra's axes, in their order. Returns false if they are fewer
 * than two, or too many. */
bool clifford_small_metric_of(const clifford_algebra *algebra, clifford_small_metric *out,
                              clifford_blade axes);

/* The square of an axis: +1, -1 or 0. */
static inline int clifford_axis_square(const clifford_algebra *algebra, size_t axis) {
    return (algebra->metric[axis] == '+') - (algebra->metric[axis] == '-');
}

static inline unsigned clifford_blade_grade(clifford_blade blade) {
    return (unsigned)__builtin_popcountll(blade);
}

static inline bool clifford_blade_is_odd(clifford_blade blade) {
    return __builtin_parityll(blade);
}

/* The lowest and the highest axis of a blade that is not the scalar. */
static inline unsigned clifford_low_axis(clifford_blade blade) {
    return (unsigned)__builtin_ctzll(blade);
}

static inline unsigned clifford_high_axis(clifford_blade blade) {
    return 63U - (unsigned)__builtin_clzll(blade);
}

static inline bool clifford_blades_anticommute(clifford_blade a, clifford_blade b) {
    return clifford_blade_is_odd(b & (clifford_blade_is_odd(a) ? ~a : a));
}

/* The even blade at an index of a dense rotor. */
static inline clifford_blade clifford_even_blade(size_t index) {
    return (clifford_blade)index << 1 | clifford_blade_is_odd(index);
}

/* Bit k is set if an odd number of the blade's axes lie above axis k. In a product, axis k of the
 * right-hand blade must be swapped past those axes to reach its place, and each swap changes the
 * sign. */
static inline clifford_blade clifford_swap_mask(clifford_blade left) {
    clifford_blade above = left >> 1;
    above ^= above >> 1; /* written out, as gcc -O2 keeps such a loop even for a constant */
    above ^= above >> 2;
    above ^= above >> 4;
    above ^= above >> 8;
    above ^= above >> 16;
    return above ^ above >> 32;
}

/* The product of left and another blade changes sign once for each axis that the other blade has in
 * this mask. The mask of a ^ b is the exclusive or of the masks of a and b. */
static inline clifford_blade clifford_sign_mask(const clifford_algebra *algebra,
                                                clifford_blade left) {
    return clifford_swap_mask(left) ^ (left & algebra->negative);
}

/* The s of e_a e_b = s e_(a^b): +1, -1, or 0 when they share a null axis. */
static inline int clifford_blade_sign(const clifford_algebra *algebra, clifford_blade a,
                                      clifford_blade b) {
    if (a & b & algebra->null)
        return 0;
    return clifford_blade_is_odd(clifford_sign_mask(algebra, a) & b) ? -1 : 1;
}

#endif
