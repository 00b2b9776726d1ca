/* Step 4 of a lift: the product of the factors' rotors, as a sparse multivector (the paper's
 * section 6.1, last remark).
 *
 * The covering map respects products. So if X is a product of Givens factors, the product of their
 * rotors in the same order covers X. Each of those rotors is a scalar plus one term, so multiplying
 * by it takes one merge of two sorted lists of terms. */
#include "clifford/span.h"
#include "spin/factors/factors.h"

#include <math.h>

/* Returns a bound on the terms of the product, so that one that is too large is refused before
 * anything is allocated. A factor can double the terms only if its blade is not a product of the
 * other factors' blades, and never if its rotor is a single term. The shears of one null axis add
 * terms rather than double them, since the product of any two of their blades is zero. */
static double most_terms(const clifford_algebra *algebra, const spin_factors *factors) {
    clifford_span all = {0}, non_null = {0};
    clifford_blade sheared[CLIFFORD_MAX_BLADE_AXES] = {0};
    for (size_t k = 0; k < factors->count; k++) {
        double scalar;
        const clifford_term term = spin_factor_versor(algebra, &factors->items[k], &scalar);
        if (scalar == 0 || term.value == 0)
            continue;
        clifford_span_add(&all, term.blade);
        if (term.blade & algebra->null)
            sheared[__builtin_ctzll(term.blade & algebra->null)] |= term.blade & ~algebra->null;
        else
            clifford_span_add(&non_null, term.blade);
    }
    double bound = ldexp(1, (int)non_null.rank);
    for (size_t axis = 0; axis < algebra->n; axis++)
        bound *= 1 + clifford_blade_grade(sheared[axis]);
    return fmin(bound, ldexp(1, (int)all.rank));
}

/* Copies sorted terms with one bit of each blade flipped, and keeps them sorted: among terms that
 * agree above that bit, those with and without it change places. */
static void flip_bit(clifford_term *to, const clifford_term *from, size_t count,
                     clifford_blade bit) {
    const clifford_blade above = ~(bit | (bit - 1));
    for (size_t start = 0, end; start < count; start = end) {
        const clifford_blade group = from[start].blade & above;
        size_t middle = start;
        while (middle < count && (from[middle].blade & (above | bit)) == group)
            middle++;
        for (end = middle; end < count && (from[end].blade & above) == group; end++)
            *to++ = (clifford_term){from[end].blade ^ bit, from[end].value};
        for (size_t k = start; k < middle; k++)
            *to++ = (clifford_term){from[k].blade ^ bit, from[k].value};
    }
}

/* Writes the product (scalar + term) x to out, and returns its number of terms. moved is
 * overwritten with the terms of x, each moved to the blade where term takes it. */
static size_t multiply(const clifford_algebra *algebra, clifford_term *out, clifford_term *moved,
                       const clifford_multivector *x, double scalar, clifford_term term) {
    const clifford_blade low = term.blade & -term.blade;
    flip_bit(low == term.blade ? moved : out, x->terms, x->count, low);
    if (low != term.blade)
        flip_bit(moved, out, x->count, term.blade ^ low);

    const clifford_blade signs = clifford_sign_mask(algebra, term.blade);
    const double signed_value[2] = {term.value, -term.value};
    size_t count = 0;
    for (size_t i = 0, j = 0; i < x->count || j < x->count;) {
        const bool own_first =
            j == x->count || (i < x->count && x->terms[i].blade < moved[j].blade);
        clifford_term sum = {own_first ? x->terms[i].blade : moved[j].blade, 0};
        if (i < x->count && x->terms[i].blade == sum.blade)
            sum.value = scalar * x->terms[i++].value;
        if (!own_first) {
            const clifford_blade source = sum.blade ^ term.blade;
            if (!(source & term.blade & algebra->null))
                sum.value += signed_value[clifford_blade_is_odd(source & signs)] * moved[j].value;
            j++;
        }
        if (sum.value != 0)
            out[count++] = sum;
    }
    return count;
}

clifford_status spin_factors_expand(const clifford_algebra *algebra, clifford_multivector *versor,
                                    const spin_factors *factors) {
    CLIFFORD_TRY(clifford_check_result(algebra, versor));
    CLIFFORD_TRY(spin_factors_check(algebra, versor, factors));
    const double room = most_terms(algebra, factors);
    if (room > (double)CLIFFORD_MAX_TERMS)
        return CLIFFORD_TOO_MANY_TERMS;
    CLIFFORD_SCRATCH clifford_term *spare = NULL, *moved = NULL;
    clifford_multivector product = {1, NULL};
    CLIFFORD_TRY(clifford_terms_new(&spare, (size_t)room));
    CLIFFORD_TRY(clifford_terms_new(&moved, (size_t)room));
    CLIFFORD_TRY(clifford_terms_new(&product.terms, (size_t)room));
    product.terms[0] = (clifford_term){0, 1};
    /* The last factors of a factorisation involve the fewest axes. Starting from them keeps the
     * partial product small for as long as possible. */
    for (size_t k = factors->count; k-- > 0;) {
        double scalar;
        const clifford_term term = spin_factor_versor(algebra, &factors->items[k], &scalar);
        const clifford_multivector next = {multiply(algebra, spare, moved, &product, scalar, term),
                                           spare};
        spare = product.terms;
        product = next;
    }
    return clifford_adopt_terms(versor, product.terms, product.count);
}
