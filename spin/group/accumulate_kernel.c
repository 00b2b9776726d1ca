/* The running products of sequences of rotors, in up to five axes.
 *
 * Each product needs the one before, so a plain scan would use one lane and wait for every result.
 * A sequence is therefore cut into runs of adjacent members, and a tile has one run in each lane.
 * All runs of a tile are scanned at once. Then each is multiplied by its carry, which is the
 * product of all the members before it. */
#define CONSTANT_SIZES 0
#include "clifford/simd/lanes_io.h"
#include "spin/group/kernels.h"
#include "spin/rotors/closed_form/stages.h"

enum { RUN = 16, TILE = RUN * LANES };

/* Lane 0 of a, and then all the lanes of b but its last. */
#define SHIFTED(lane, unused) ((lane) ? LANES + (lane)-1 : 0)

/* The last tile of a sequence is filled up with zeros. */
static void load_tile(lanes *tile, const double *from, size_t length, size_t members) {
    if (members == TILE) {
        load_items(tile, from, RUN * length, LANES);
        return;
    }
    memset(tile, 0, (members < RUN ? members : RUN) * length * sizeof *tile);
    for (size_t member = 0; member < members; member++)
        for (size_t k = 0; k < length; k++)
            tile[member % RUN * length + k][member / RUN] = *from++;
}

static void store_tile(double *to, const lanes *tile, size_t length, size_t members) {
    if (members == TILE) {
        store_items(to, RUN * length, tile, RUN * length, LANES);
        return;
    }
    for (size_t member = 0; member < members; member++)
        for (size_t k = 0; k < length; k++)
            *to++ = tile[member % RUN * length + k][member / RUN];
}

/* The product of quaternions is so short that a call would double its time. */
KERNEL_INLINE unsigned multiply(const clifford_block *one, bool is_quaternion, lanes *out,
                                const lanes *a, const lanes *b) {
    return is_quaternion ? multiply_vector((metric){3, 0, 0, NULL}, out, a, b)
                         : multiply_stage(one, out, a, b);
}

/* Returns whether every product is finite. `one` is a block of one vector. */
KERNEL_INLINE bool scan(const clifford_block *one, bool is_quaternion, double *out,
                        const double *start, const double *in, size_t count) {
    const size_t length = is_quaternion ? 4 : rotor_length(one);
    lanes tile[RUN * SPIN_SMALL_BLADES], carry[SPIN_SMALL_BLADES];
    lanes total[SPIN_SMALL_BLADES], next[SPIN_SMALL_BLADES];
    for (size_t k = 0; k < length; k++)
        carry[k] = lanes_all(start[k]);
    unsigned sound = LANES_ALL_BITS;
    for (size_t first = 0; first < count; first += TILE) {
        const size_t members = count - first < TILE ? count - first : TILE;
        lanes *last = tile + ((members < RUN ? members : RUN) - 1) * length;
        load_tile(tile, in + first * length, length, members);
        memcpy(total, tile, length * sizeof *tile);
        for (lanes *x = tile + length; x <= last; x += length) {
            multiply(one, is_quaternion, total, total, x);
            memcpy(x, total, length * sizeof *tile);
        }
        /* Each round completes the carry of one more run. */
        for (size_t done = RUN; done < members; done += RUN) {
            multiply(one, is_quaternion, next, carry, total);
#pragma GCC unroll 4
            for (size_t k = 0; k < length; k++)
                carry[k] = LANES_SHUFFLE(carry[k], next[k], SHIFTED, 0);
        }
        for (lanes *x = tile; x <= last; x += length)
            sound &= multiply(one, is_quaternion, x, carry, x);
        store_tile(out + first * length, tile, length, members);
        for (size_t k = 0; k < length; k++)
            carry[k] = lanes_all(last[k][LANES - 1]);
    }
    return sound == LANES_ALL_BITS;
}

uint64_t CLIFFORD_KERNEL(spin_accumulate_block)(const clifford_block *block) {
    const clifford_block one = {.setting = block->setting, .count = LANES};
    const size_t members = block->setting->length, length = rotor_length(block);
    uint64_t doubtful = 0;
    for (size_t k = 0; k < block->count; k++) {
        const double *start = block->in[0] + k * length, *in = block->in[1] + k * members * length;
        double *out = block->out[0] + k * members * length;
        const bool sound = is_metric(spin_metric_of(block), 3, 0, 0)
                               ? scan(&one, true, out, start, in, members)
                               : scan(&one, false, out, start, in, members);
        doubtful |= clifford_doubt(k, !sound);
    }
    return doubtful;
}
