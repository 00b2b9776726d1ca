/* Multiplies the pairs of even multivectors in a block, term by term, in up to five axes. */
#define CONSTANT_SIZES 1
#include "clifford/simd/lanes_io.h"
#include "spin/rotors/closed_form/stages.h"

/* Every coefficient of a factor reaches the product through the other's scalar part, so a finite
 * product also proves that the factors are finite. */
KERNEL_INLINE unsigned multiply_vector(metric m, lanes *out, const lanes *a, const lanes *b) {
    lanes product[SPIN_SMALL_BLADES];
    EACH_OF(k, m, EVEN)
        product[k] = add_product(m, lanes_all(0), k, a, EVEN, b, EVEN);
    EACH_OF(k, m, EVEN)
        out[k] = product[k];
    return lanes_finite_bits(product, even_length(m));
}

KERNEL_INLINE uint32_t multiply_all(metric m, size_t vectors, lanes *out, const lanes *a,
                                    const lanes *b) {
    uint32_t sound = 0;
    for (size_t v = 0, at = 0; v < vectors; v++, at += even_length(m))
        sound |= multiply_vector(m, out + at, a + at, b + at) << v * LANES;
    return sound;
}

uint32_t multiply_stage(const clifford_block *block, lanes *out, const lanes *a, const lanes *b) {
    return WITH_METRIC(spin_metric_of(block), multiply_all, vectors_in(block), out, a, b);
}

KERNEL_INLINE void quotient_all(metric m, size_t vectors, lanes *out, const lanes *a,
                                const lanes *b) {
    for (size_t at = 0; at < vectors * even_length(m); at += even_length(m)) {
        lanes reverse[SPIN_SMALL_BLADES];
        EACH_OF(k, m, EVEN)
            reverse[k] = has_grade(k, BIVECTOR) ? -a[at + k] : a[at + k];
        multiply_vector(m, out + at, reverse, b + at);
    }
}

void quotient_stage(const clifford_block *block, lanes *out, const lanes *a, const lanes *b) {
    WITH_METRIC(spin_metric_of(block), quotient_all, vectors_in(block), out, a, b);
}

/* Takes a full block in the metric +++ straight from memory to registers and back. The product is
 * so short that going through the arrays of stages.h would double its time. */
static uint32_t multiply_quaternions(const double *a, const double *b, double *out) {
    uint32_t sound = 0;
    for (size_t item = 0; item < SPIN_BLOCK_ITEMS; item += LANES) {
        lanes left[4], right[4];
        load_items(left, a + 4 * item, 4, LANES);
        load_items(right, b + 4 * item, 4, LANES);
        sound |= multiply_vector((metric){3, 0, 0, NULL}, left, left, right) << item;
        store_items(out + 4 * item, 4, left, 4, LANES);
    }
    return sound;
}

uint64_t CLIFFORD_KERNEL(spin_multiply_block)(const clifford_block *block) {
    if (block->count == SPIN_BLOCK_ITEMS && is_metric(spin_metric_of(block), 3, 0, 0))
        return ~multiply_quaternions(block->in[0], block->in[1], block->out[0]);
    const size_t length = rotor_length(block);
    lanes a[BLOCK_ROTORS], b[BLOCK_ROTORS];
    load_stage(a, block->in[0], length, block->count);
    load_stage(b, block->in[1], length, block->count);
    const uint32_t sound = multiply_stage(block, a, a, b);
    store_stage(block->out[0], a, length, block->count);
    return ~sound;
}
