/* The linear operations: sums and differences, and those that act on each term alone, such as
 * scaling and the reverse. */
#include "clifford/norms.h"

#include <math.h>

typedef double term_map(clifford_term term, double parameter);

static clifford_status map_terms(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *x, term_map *map, double parameter) {
    clifford_term *terms;
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    CLIFFORD_TRY(clifford_terms_new(&terms, x->count));
    for (size_t k = 0; k < x->count; k++)
        terms[k] = (clifford_term){x->terms[k].blade, map(x->terms[k], parameter)};
    return clifford_adopt_terms(out, terms, x->count);
}

static double scaled(clifford_term term, double factor) {
    return term.value * factor;
}

static double divided(clifford_term term, double divisor) {
    return term.value / divisor;
}

static double shifted(clifford_term term, double exponent) {
    return ldexp(term.value, (int)exponent);
}

/* Bit g of the pattern says whether the grades that are g modulo 4 change sign. */
static double negated_by_grade(clifford_term term, double pattern) {
    return (unsigned)pattern >> clifford_blade_grade(term.blade) % 4 & 1 ? -term.value : term.value;
}

static double kept_if_grade(clifford_term term, double grade) {
    return clifford_blade_grade(term.blade) == grade ? term.value : 0;
}

static double kept_if_over(clifford_term term, double threshold) {
    return fabs(term.value) > threshold ? term.value : 0;
}

clifford_status clifford_copy(const clifford_algebra *algebra, clifford_multivector *out,
                              const clifford_multivector *x) {
    return map_terms(algebra, out, x, scaled, 1);
}

clifford_status clifford_scale(const clifford_algebra *algebra, clifford_multivector *out,
                               const clifford_multivector *x, double factor) {
    return isfinite(factor) ? map_terms(algebra, out, x, scaled, factor) : CLIFFORD_NOT_FINITE;
}

clifford_status clifford_divide_terms(const clifford_algebra *algebra, clifford_multivector *out,
                                      const clifford_multivector *x, double divisor) {
    return divisor == 0 ? CLIFFORD_ZERO_DIVISOR : map_terms(algebra, out, x, divided, divisor);
}

clifford_status clifford_shift(const clifford_algebra *algebra, clifford_multivector *out,
                               const clifford_multivector *x, int exponent) {
    return map_terms(algebra, out, x, shifted, exponent);
}

clifford_status clifford_reverse(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *x) {
    return map_terms(algebra, out, x, negated_by_grade, 1 << 2 | 1 << 3);
}

clifford_status clifford_grade_involution(const clifford_algebra *algebra,
                                          clifford_multivector *out,
                                          const clifford_multivector *x) {
    return map_terms(algebra, out, x, negated_by_grade, 1 << 1 | 1 << 3);
}

clifford_status clifford_conjugate(const clifford_algebra *algebra, clifford_multivector *out,
                                   const clifford_multivector *x) {
    return map_terms(algebra, out, x, negated_by_grade, 1 << 1 | 1 << 2);
}

clifford_status clifford_grade_part(const clifford_algebra *algebra, clifford_multivector *out,
                                    const clifford_multivector *x, unsigned grade) {
    return map_terms(algebra, out, x, kept_if_grade, grade);
}

clifford_status clifford_prune(const clifford_algebra *algebra, clifford_multivector *out,
                               const clifford_multivector *x, double threshold) {
    if (!isfinite(threshold))
        return CLIFFORD_NOT_FINITE;
    return map_terms(algebra, out, x, kept_if_over, threshold);
}

/* Merges a + sign b into terms, or with NULL only counts the blades. */
static size_t merge(clifford_term *terms, const clifford_multivector *a,
                    const clifford_multivector *b, double sign) {
    size_t count = 0;
    for (size_t i = 0, j = 0; i < a->count || j < b->count; count++) {
        const bool a_first =
            j == b->count || (i < a->count && a->terms[i].blade < b->terms[j].blade);
        clifford_term sum = {a_first ? a->terms[i].blade : b->terms[j].blade, 0};
        if (i < a->count && a->terms[i].blade == sum.blade)
            sum.value = a->terms[i++].value;
        if (!a_first)
            sum.value += sign * b->terms[j++].value;
        if (terms)
            terms[count] = sum;
    }
    return count;
}

static clifford_status add_signed(const clifford_algebra *algebra, clifford_multivector *out,
                                  const clifford_multivector *a, const clifford_multivector *b,
                                  double sign) {
    clifford_term *terms;
    CLIFFORD_TRY(clifford_check_operands(algebra, out, a, b));
    CLIFFORD_TRY(clifford_terms_new(&terms, merge(NULL, a, b, sign)));
    return clifford_adopt_terms(out, terms, merge(terms, a, b, sign));
}

clifford_status clifford_add(const clifford_algebra *algebra, clifford_multivector *out,
                             const clifford_multivector *a, const clifford_multivector *b) {
    return add_signed(algebra, out, a, b, 1);
}

clifford_status clifford_subtract(const clifford_algebra *algebra, clifford_multivector *out,
                                  const clifford_multivector *a, const clifford_multivector *b) {
    return add_signed(algebra, out, a, b, -1);
}
