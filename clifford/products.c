/* The outer, inner and regressive products, the contractions, the commutator and the duals. Most
 * are the geometric product with some pairs of terms left out. */
#include "clifford/pairs.h"

clifford_status clifford_outer_product(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *a,
                                       const clifford_multivector *b) {
    return clifford_sum_pairs(algebra, out, a, b, CLIFFORD_DISJOINT_PAIRS);
}

clifford_status clifford_left_contraction(const clifford_algebra *algebra,
                                          clifford_multivector *out, const clifford_multivector *a,
                                          const clifford_multivector *b) {
    return clifford_sum_pairs(algebra, out, a, b, CLIFFORD_LEFT_WITHIN_RIGHT);
}

clifford_status clifford_right_contraction(const clifford_algebra *algebra,
                                           clifford_multivector *out, const clifford_multivector *a,
                                           const clifford_multivector *b) {
    return clifford_sum_pairs(algebra, out, a, b, CLIFFORD_RIGHT_WITHIN_LEFT);
}

clifford_status clifford_inner_product(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *a,
                                       const clifford_multivector *b) {
    return clifford_sum_pairs(algebra, out, a, b, CLIFFORD_NESTED_PAIRS);
}

clifford_status clifford_commutator(const clifford_algebra *algebra, clifford_multivector *out,
                                    const clifford_multivector *a, const clifford_multivector *b) {
    return clifford_sum_pairs(algebra, out, a, b, CLIFFORD_ANTICOMMUTING_PAIRS);
}

/* Whether the dual of a blade is minus its complement. */
static bool dual_is_negated(const clifford_algebra *algebra, clifford_blade blade) {
    const clifford_blade complement = algebra->all ^ blade;
    return clifford_blade_is_odd((clifford_swap_mask(blade) ^ algebra->negative) & complement);
}

static clifford_status complement_terms(const clifford_algebra *algebra, clifford_multivector *out,
                                        const clifford_multivector *x, bool undo) {
    clifford_term *terms;
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    CLIFFORD_TRY(clifford_terms_new(&terms, x->count));
    for (size_t k = 0; k < x->count; k++) {
        const clifford_term term = x->terms[x->count - 1 - k];
        const clifford_blade complement = algebra->all ^ term.blade;
        const bool negated = dual_is_negated(algebra, undo ? complement : term.blade);
        terms[k] = (clifford_term){complement, negated ? -term.value : term.value};
    }
    return clifford_adopt_terms(out, terms, x->count);
}

clifford_status clifford_dual(const clifford_algebra *algebra, clifford_multivector *out,
                              const clifford_multivector *x) {
    return complement_terms(algebra, out, x, false);
}

clifford_status clifford_undual(const clifford_algebra *algebra, clifford_multivector *out,
                                const clifford_multivector *x) {
    return complement_terms(algebra, out, x, true);
}

clifford_status clifford_regressive_product(const clifford_algebra *algebra,
                                            clifford_multivector *out,
                                            const clifford_multivector *a,
                                            const clifford_multivector *b) {
    CLIFFORD_TEMPORARY clifford_multivector left = {0}, right = {0};
    CLIFFORD_TRY(clifford_check_operands(algebra, out, a, b));
    CLIFFORD_TRY(clifford_dual(algebra, &left, a));
    CLIFFORD_TRY(clifford_dual(algebra, &right, b));
    CLIFFORD_TRY(clifford_outer_product(algebra, &left, &left, &right));
    return clifford_undual(algebra, out, &left);
}
