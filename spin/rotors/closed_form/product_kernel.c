/* The stages that multiply even multivectors, term by term, in up to five axes. */
#include "spin/rotors/closed_form/stages.h"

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

void quotient_stage(const clifford_block *block, lanes *out, const lanes *a, const lanes *b) {
    const size_t length = rotor_length(block);
    lanes reverse[BLOCK_ROTORS];
    for (unsigned k = 0; k < length; k++) {
        const double sign = has_grade(k, BIVECTOR) ? -1 : 1;
        for (size_t at = k; at < vectors_in(block) * length; at += length)
            reverse[at] = sign * a[at];
    }
    multiply_stage(block, out, reverse, b);
}
