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

/* The reverse stays in registers, where its signs join those of the product and cost nothing. */
KERNEL_INLINE void divide_all(metric m, size_t vectors, lanes *out, const lanes *a,
                              const lanes *b) {
    for (size_t at = 0; at < vectors * even_length(m); at += even_length(m)) {
        lanes reverse[SPIN_SMALL_BLADES];
        EACH_OF(k, m, EVEN)
            reverse[k] = has_grade(k, BIVECTOR) ? -a[at + k] : a[at + k];
        multiply_vector(m, out + at, reverse, b + at);
    }
}

void quotient_stage(const clifford_block *block, lanes *out, const lanes *a, const lanes *b) {
    WITH_METRIC(spin_metric_of(block), divide_all, vectors_in(block), out, a, b);
}
