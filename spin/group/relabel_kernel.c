/* Converts a block between a form of relabel.h and the library's own, in any number of axes.
 *
 * Short items need no transposition. Two vectors are loaded, and all the whole items in them are
 * rearranged by two shuffles. What is stored past those items is overwritten by the next step. The
 * last few items of a block, and long ones, go number by number. Adding zero changes -0 to 0. */
#include "clifford/simd/lanes.h"
#include "spin/group/kernels.h"
#include "spin/group/relabel.h"

enum { WINDOW = 2 * LANES };

/* Returns the number of items that are done. A result that is not finite makes *zero NaN. */
static size_t shuffle_items(const clifford_block *block, spin_relabelling sizes, double *zero) {
    const size_t longer = sizes.in > sizes.out ? sizes.in : sizes.out;
    const size_t items = WINDOW / longer, least = (WINDOW - 1) / sizes.links + 1;
    if (!items || block->count < least)
        return 0;
    int64_t from[WINDOW] = {0};
    double factors[WINDOW] = {0};
    for (size_t k = 0; k < sizes.links; k++) {
        const spin_link link = spin_link_of(block, k);
        for (size_t item = 0; item < items; item++) {
            from[item * sizes.out + link.to] = (int64_t)(item * sizes.in + link.from);
            factors[item * sizes.out + link.to] = link.factor;
        }
    }
    lanes_integer places[2];
    memcpy(places, from, sizeof places);
    const lanes low = lanes_load(factors), high = lanes_load(factors + LANES), none = lanes_all(0);
    const double *in = block->in[0];
    double *out = block->out[0];
    lanes zeros = none;
    size_t done = 0;
    for (const size_t last = block->count - least; done <= last; done += items) {
        const lanes a = lanes_load(in + done * sizes.in);
        const lanes b = lanes_load(in + done * sizes.in + LANES);
        const lanes first = lanes_fma(lanes_pick(a, b, places[0]), low, none);
        const lanes second = lanes_fma(lanes_pick(a, b, places[1]), high, none);
        lanes_store(out + done * sizes.out, first);
        lanes_store(out + done * sizes.out + LANES, second);
        zeros += lanes_fma(first, none, second * none);
    }
    *zero = lanes_sum(zeros);
    return done;
}

uint64_t CLIFFORD_KERNEL(spin_relabel_block)(const clifford_block *block) {
    const spin_relabelling sizes = spin_relabelling_of(block);
    const size_t count = block->count;
    double zero = 0, *out = block->out[0];
    const size_t done = count > 1 ? shuffle_items(block, sizes, &zero) : 0;
    if (sizes.out > sizes.links)
        memset(out + done * sizes.out, 0, (count - done) * sizes.out * sizeof *out);
    for (size_t k = 0; done < count && k < sizes.links; k++) {
        const spin_link link = spin_link_of(block, k);
        for (size_t item = done; item < count; item++) {
            const double value = link.factor * block->in[0][item * sizes.in + link.from] + 0.0;
            out[item * sizes.out + link.to] = value;
            zero += 0 * value;
        }
    }
    return zero == 0 ? 0 : CLIFFORD_DOUBT_ALL;
}
