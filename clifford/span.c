/* Finds independent generators for a set of blades, and converts between a multivector and a dense
 * array over the blades that they generate. */
#include "clifford/span.h"

#include <math.h>

/* This is one step of Gauss-Jordan elimination on the masks, over GF(2). */
void clifford_span_add(clifford_span *span, clifford_blade blade) {
    for (unsigned k = 0; k < span->rank; k++) {
        const clifford_blade reduced = blade ^ span->generator[k];
        blade = reduced < blade ? reduced : blade;
    }
    if (!blade)
        return;
    const clifford_blade axis = (clifford_blade)1 << clifford_high_axis(blade);
    unsigned place = span->rank++;
    for (; place > 0 && span->generator[place - 1] > blade; place--) {
        const clifford_blade later = span->generator[place - 1];
        span->generator[place] = later & axis ? later ^ blade : later;
    }
    span->generator[place] = blade;
    span->leading |= axis;
}

void clifford_span_include(const clifford_algebra *algebra, clifford_span *span,
                           const clifford_multivector *x) {
    clifford_blade used = span->leading | clifford_axes_in_use(x);
    for (unsigned k = 0; k < span->rank; k++)
        used |= span->generator[k];
    for (clifford_blade null = used & algebra->null; null; null &= null - 1)
        clifford_span_add(span, null & -null);
    /* The span holds a blade if it holds its difference from the blade before. In a long sorted
     * list that has few leading axes, and each of those names the one generator to take out. */
    clifford_blade before = 0;
    for (size_t k = 0; k < x->count && span->leading != used; before = x->terms[k++].blade) {
        clifford_blade rest = x->terms[k].blade ^ before;
        for (clifford_blade axes = rest & span->leading; axes; axes &= axes - 1)
            rest ^= span->generator[clifford_blade_grade(span->leading & ((axes & -axes) - 1))];
        if (rest)
            clifford_span_add(span, rest);
    }
}

size_t clifford_span_index(const clifford_span *span, clifford_blade blade) {
    if (!(span->leading & (span->leading + 1)))
        return blade;
    size_t index = 0, bit = 1;
    for (clifford_blade rest = span->leading; rest; rest &= rest - 1, bit *= 2)
        index |= blade & rest & -rest ? bit : 0;
    return index;
}

void clifford_span_scatter(const clifford_span *span, double *dense,
                           const clifford_multivector *x) {
    for (size_t k = 0; k < x->count; k++)
        dense[clifford_span_index(span, x->terms[k].blade)] = x->terms[k].value;
}

clifford_status clifford_span_collect(const clifford_span *span, clifford_multivector *out,
                                      const double *dense) {
    const size_t length = (size_t)1 << span->rank;
    size_t count = 0;
    for (size_t index = 0; index < length; index++) {
        if (!isfinite(dense[index]))
            return CLIFFORD_OVERFLOW;
        count += dense[index] != 0;
    }
    clifford_term *terms;
    CLIFFORD_TRY(clifford_terms_new(&terms, count));

    /* Adding 1 to the index flips its bits 0 to k, for some k. The blade then changes by first[k],
     * the product of generators 0 to k. */
    clifford_blade first[CLIFFORD_MAX_BLADE_AXES + 1] = {0}, blade = 0;
    for (unsigned k = 0; k < span->rank; k++)
        first[k] = span->generator[k] ^ (k ? first[k - 1] : 0);
    for (size_t index = 0, next = 0; next < count; blade ^= first[__builtin_ctzll(++index)]) {
        terms[next] = (clifford_term){blade, dense[index]};
        next += dense[index] != 0;
    }
    free(out->terms);
    *out = (clifford_multivector){count, terms};
    return CLIFFORD_OK;
}
