/* The product of two multivectors in the first five axes, on vector instructions.
 *
 * The even blades are kept apart from the odd ones, each at index blade >> 1, so that a product of
 * rotors does no work on odd blades. A term of a at index i sends index k of b to index k ^ i. So
 * each term adds one signed and shuffled copy of b to the sums. The terms are taken in order and
 * nothing is fused, which gives the same bits as any other way of summing the pairs. */
#include "clifford/simd/lanes.h"
#include "clifford/small.h"

enum { HALF = CLIFFORD_SMALL_BLADES / 2, VECTORS = HALF / LANES };

/* A set of halves has bit 0 for the even blades and bit 1 for the odd ones. */
enum { BOTH_HALVES = 3 };

/* The set of halves in which x has terms. */
KERNEL_INLINE unsigned parities_of(const clifford_multivector *x) {
    unsigned parities = 0;
    for (size_t k = 0; k < x->count; k++)
        parities |= 1U << clifford_blade_is_odd(x->terms[k].blade);
    return parities;
}

/* The even and the odd half of b, in each of the orders that an index within a vector can ask for.
 */
typedef struct shuffled {
    lanes copies[2][LANES][VECTORS];
} shuffled;

#define VALUE_IN_LANE(lane, first)                                                                 \
    ((first) + (lane) < length ? b->terms[(first) + (lane)].value : 0)

/* Puts each term of b at its index in its half. halves is the set that the product needs. */
KERNEL_INLINE void spread(lanes plain[2][VECTORS], const clifford_multivector *b, unsigned halves,
                          unsigned length) {
    const unsigned vectors = (length + LANES - 1) / LANES;
    /* The terms of a dense rotor are in place already. Loading them directly matters, since a
     * processor stalls when it loads a vector whose parts it has just stored one by one. */
    if (halves != BOTH_HALVES && b->count == length) {
        UNROLL
        for (unsigned v = 0; v < vectors; v++)
            plain[0][v] = plain[1][v] = (lanes){LANES_EACH(VALUE_IN_LANE, v * LANES)};
        return;
    }
    UNROLL
    for (unsigned v = 0; v < vectors; v++)
        plain[0][v] = plain[1][v] = lanes_all(0);
    for (size_t k = 0; k < b->count; k++) {
        const clifford_blade blade = b->terms[k].blade;
        memcpy((double *)plain[clifford_blade_is_odd(blade)] + (blade >> 1), &b->terms[k].value,
               sizeof(double));
    }
}

KERNEL_INLINE void shuffle(shuffled *right, const clifford_multivector *b, unsigned halves,
                           unsigned length) {
    const unsigned vectors = (length + LANES - 1) / LANES;
    lanes plain[2][VECTORS];
    spread(plain, b, halves, length);
    for (unsigned odd = 0; odd < 2; odd++) {
        if (!(halves >> odd & 1))
            continue;
        UNROLL
        for (unsigned flip = 0; flip < LANES && flip < length; flip++) {
            UNROLL
            for (unsigned v = 0; v < vectors; v++)
                right->copies[odd][flip][v] = lanes_flip(plain[odd][v], flip);
        }
    }
}

/* Sums the half of the product that has the given parity. */
KERNEL_INLINE void sum_half(const clifford_algebra *algebra, double *sums,
                            const clifford_multivector *a, const shuffled *right, unsigned odd,
                            unsigned vectors) {
    lanes sum[VECTORS];
    UNROLL
    for (unsigned v = 0; v < vectors; v++)
        sum[v] = lanes_all(0);
    for (size_t k = 0; k < a->count; k++) {
        const clifford_blade blade = a->terms[k].blade, index = blade >> 1;
        const lanes *copy = right->copies[odd ^ clifford_blade_is_odd(blade)][index % LANES];
        const double *signs = algebra->small_sign[blade][odd];
        UNROLL
        for (size_t v = 0; v < vectors; v++)
            sum[v] += a->terms[k].value * lanes_load(signs + v * LANES) * copy[v ^ (index / LANES)];
    }
    UNROLL
    for (size_t v = 0; v < vectors; v++)
        lanes_store(sums + v * LANES, sum[v]);
}

/* Writes a term without a branch. A zero is written too, but the next term then takes its place. */
KERNEL_INLINE size_t keep(clifford_term *terms, size_t count, clifford_blade blade, double value) {
    terms[count] = (clifford_term){blade, value};
    return count + (value != 0);
}

/* length is the number of blades in a half. */
KERNEL_INLINE size_t multiply(const clifford_algebra *algebra, clifford_term *terms,
                              const clifford_multivector *a, const clifford_multivector *b,
                              unsigned length) {
    const unsigned vectors = (length + LANES - 1) / LANES, left = parities_of(a),
                   right = parities_of(b);
    const bool mixed = left == BOTH_HALVES || right == BOTH_HALVES;
    if (!left || !right)
        return 0;
    shuffled copies;
    shuffle(&copies, b, mixed ? BOTH_HALVES : right, length);
    double sums[2][HALF];
    size_t count = 0;
    if (!mixed) {
        const unsigned odd = left != right;
        sum_half(algebra, sums[0], a, &copies, odd, vectors);
        UNROLL
        for (unsigned k = 0; k < length; k++)
            count = keep(terms, count, clifford_even_blade(k) ^ odd, sums[0][k]);
        return count;
    }
    for (unsigned odd = 0; odd < 2; odd++)
        sum_half(algebra, sums[odd], a, &copies, odd, vectors);
    UNROLL
    for (unsigned blade = 0; blade < 2 * length; blade++)
        count = keep(terms, count, blade, sums[clifford_blade_is_odd(blade)][blade >> 1]);
    return count;
}

size_t CLIFFORD_KERNEL(clifford_small_terms)(const clifford_algebra *algebra,
                                             clifford_term terms[CLIFFORD_SMALL_BLADES],
                                             const clifford_multivector *a,
                                             const clifford_multivector *b) {
    if (algebra->n >= CLIFFORD_SMALL_AXES)
        return multiply(algebra, terms, a, b, HALF);
    if (algebra->n == CLIFFORD_SMALL_AXES - 1)
        return multiply(algebra, terms, a, b, HALF / 2);
    return multiply(algebra, terms, a, b, HALF / 4);
}
