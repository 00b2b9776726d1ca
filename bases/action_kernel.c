/* Applies the steps of a pass to blocks of a long vector, on vector instructions. action.h explains
 * the method.
 *
 * The low bits of a step's x exchange the lanes of a register, and its other bits exchange whole
 * registers. Its z divides in the same way, into a pattern of signs across the lanes and a sign for
 * each register. */
#include "bases/action.h"
#include "clifford/simd/lanes.h"

enum { RUN = 1U << BASES_RUN_BITS, MOST_RUNS = 1U << (BASES_BLOCK_BITS - BASES_RUN_BITS) };

/* The number of pairs of registers in one round of the loop. Their signs all follow from one
 * parity, which is computed once for the round. */
enum { PAIRS = 4 };

#define SIGN_OF_LANE(lane, z) (__builtin_parity((lane) & (z)) ? -1.0 : 1.0)

KERNEL_INLINE uint32_t lowest_bit(uint32_t mask) {
    return mask & -mask;
}

/* Returns cosine * own + sines * other. For a large boost (see bases_is_large_boost), the caller
 * passes E / 2 as cosine and +-1 as the sines. Nothing is fused, so that equal products cancel
 * exactly, as in rotations by right angles. */
KERNEL_INLINE lanes mix(lanes own, lanes other, double cosine, lanes sines, bool large_boost) {
    if (!large_boost)
        return cosine * own + sines * other;
    return cosine * (own + sines * other) + 0.25 / cosine * (own - sines * other);
}

/* Applies a step whose x has the low bits flip. Registers are taken in pairs, which x exchanges if
 * across is set. Otherwise each register only mixes with itself, and any pairing will do. */
KERNEL_INLINE void run_step(double *block, uint32_t length, bases_step step, unsigned flip,
                            bool across, bool large_boost) {
    const uint32_t partner = across ? step.x - flip : LANES;
    /* The bit that tells the two of a pair apart, and two more that tell a round's pairs apart. */
    const uint32_t taken = (LANES - 1) | lowest_bit(partner);
    const uint32_t low = lowest_bit(~taken), high = lowest_bit(~(taken | low));
    const uint32_t offsets[PAIRS] = {0, low, high, low | high}, in_round = taken | low | high;

    const double cosine = large_boost ? (step.cosine + fabs(step.sine)) / 2 : step.cosine;
    const lanes pattern = (lanes){LANES_EACH(SIGN_OF_LANE, step.z)} *
                          (large_boost ? copysign(1, step.sine) : step.sine);
    const lanes signed_patterns[2] = {pattern, -pattern};
    lanes sines[2][PAIRS][2];
    UNROLL
    for (unsigned k = 0; k < 2 * PAIRS; k++) {
        const int odd = __builtin_parity((offsets[k / 2] ^ (k % 2 ? partner : 0)) & step.z);
        sines[0][k / 2][k % 2] = signed_patterns[odd];
        sines[1][k / 2][k % 2] = signed_patterns[!odd];
    }

    for (uint32_t start = 0; start < length; start = ((start | in_round) + 1) & ~in_round) {
        const int odd = __builtin_parity(start & step.z);
        UNROLL
        for (unsigned k = 0; k < PAIRS; k++) {
            const size_t first = start | offsets[k], second = first ^ partner;
            const lanes a = lanes_load(block + first), b = lanes_load(block + second);
            const lanes for_a = lanes_flip(across ? b : a, flip);
            const lanes for_b = lanes_flip(across ? a : b, flip);
            lanes_store(block + first, mix(a, for_a, cosine, sines[odd][k][0], large_boost));
            lanes_store(block + second, mix(b, for_b, cosine, sines[odd][k][1], large_boost));
        }
    }
}

/* Picks the copy of run_step in which the shape of the step is constant. */
static void dispatch_step(double *block, uint32_t length, bases_step step) {
    const bool across = step.x >= LANES;
    if (bases_is_large_boost(step.cosine, step.sine)) {
        run_step(block, length, step, step.x % LANES, across, true);
        return;
    }
    UNROLL
    for (unsigned flip = 0; flip < LANES; flip++)
        if (step.x % LANES == flip && across)
            run_step(block, length, step, flip, true, false);
        else if (step.x % LANES == flip)
            run_step(block, length, step, flip, false, false);
}

/* The index at which a block starts. It is the block's number with a zero bit inserted at each
 * pivot. */
static size_t block_start(const bases_pass *pass, size_t number) {
    for (uint32_t rest = pass->pivots; rest; rest &= rest - 1)
        number += number & ~((size_t)lowest_bit(rest) - 1);
    return number;
}

/* The last block of a batch of short vectors may reach past their end. The rest is then zeros. */
KERNEL_INLINE void load_run(double *run, const double *vectors, size_t total, size_t place) {
    if (place + RUN <= total) {
        UNROLL
        for (size_t k = 0; k < RUN; k += LANES)
            lanes_store(run + k, lanes_load(vectors + place + k));
    } else {
        for (size_t k = 0; k < RUN; k++)
            run[k] = place + k < total ? vectors[place + k] : 0;
    }
}

/* Stores a run, and adds zero on the way to change -0 to 0. Returns zeros if the run is finite, and
 * otherwise a NaN in some lane. */
KERNEL_INLINE lanes store_run(double *vectors, size_t total, size_t place, const double *run) {
    lanes check = lanes_all(0);
    UNROLL
    for (size_t k = 0; k < RUN; k += LANES)
        check = lanes_fma(lanes_load(run + k), lanes_all(0), check);
    if (place + RUN <= total) {
        UNROLL
        for (size_t k = 0; k < RUN; k += LANES)
            lanes_store(vectors + place + k, lanes_load(run + k) + 0.0);
    } else {
        for (size_t k = 0; place + k < total; k++)
            vectors[place + k] = run[k] + 0.0;
    }
    return check;
}

KERNEL_INLINE void prefetch_run(const double *vectors, size_t total, size_t place) {
    if (place + RUN > total)
        return;
    UNROLL
    for (size_t k = 0; k < RUN; k += CLIFFORD_CACHE_LINE / sizeof(double))
        __builtin_prefetch(vectors + place + k, 0, 2);
}

bool CLIFFORD_KERNEL(bases_run_pass)(const bases_pass *pass, double *vectors, size_t total,
                                     size_t first, size_t end) {
    _Alignas(CLIFFORD_CACHE_LINE) double block[MOST_RUNS * RUN];
    const uint32_t runs = 1U << (pass->bits - BASES_RUN_BITS);
    uint32_t offsets[MOST_RUNS] = {0};
    for (uint32_t r = 1; r < runs; r++)
        offsets[r] = offsets[r & (r - 1)] ^ pass->directions[BASES_RUN_BITS + clifford_low_axis(r)];
    lanes check = lanes_all(0);
    for (size_t number = first; number < end; number++) {
        const size_t start = block_start(pass, number), next = block_start(pass, number + 1);
        for (size_t r = 0; r < runs; r++)
            load_run(block + r * RUN, vectors, total, start ^ offsets[r]);
        for (size_t k = 0, fetched = 0; k < pass->count; k++) {
            /* The runs lie too far apart for the processor to foresee, so the next block's are
             * asked for here, a few before each step. */
            for (; fetched * pass->count < (k + 1) * runs; fetched++)
                prefetch_run(vectors, total, next ^ offsets[fetched]);
            bases_step step = pass->steps[k];
            step.sine = __builtin_parityll(start & pass->start_z[k]) ? -step.sine : step.sine;
            dispatch_step(block, runs * RUN, step);
        }
        for (size_t r = 0; r < runs; r++)
            check += store_run(vectors, total, start ^ offsets[r], block + r * RUN);
    }
    return lanes_sum(check) == 0;
}
