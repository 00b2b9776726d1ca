/* The product and the sandwich of multivectors in the first five axes, with no temporary on the
 * heap. */
#include "clifford/small.h"

#include "clifford/norms.h"
#include "clifford/rounding.h"
#include "clifford/unit_norm.h"

#include <math.h>
#include <stdlib.h>

/* The sandwich takes operands whose sums of squares lie between this and its reciprocal. Nothing
 * can then overflow or underflow. The general method scales any others first. */
static const double LARGEST_SQUARES = 0x1p200;

/* It also takes only a versor whose squares are at most this many times its norm, which is a boost
 * of rapidity about 14. Past that, the general method has to judge whether digits remain. */
static const double LARGEST_BOOST = 0x1p20;

/* Gives out the terms, which are sorted and not zero. A result that is used again and again keeps
 * its array, since an allocation would take as long as the product. */
static clifford_status store(clifford_multivector *out, const clifford_term *terms, size_t count) {
    bool finite = true;
    for (size_t k = 0; k < count; k++)
        finite &= fabs(terms[k].value) <= DBL_MAX;
    if (!finite)
        return CLIFFORD_OVERFLOW;
    if (out->count < count || out->count > CLIFFORD_SMALL_BLADES) {
        clifford_term *fresh;
        CLIFFORD_TRY(clifford_terms_new(&fresh, count));
        free(out->terms);
        out->terms = fresh;
    }
    out->count = count;
    for (size_t k = 0; k < count; k++)
        out->terms[k] = terms[k];
    return CLIFFORD_OK;
}

clifford_status clifford_small_product(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *a,
                                       const clifford_multivector *b) {
    clifford_term terms[CLIFFORD_SMALL_BLADES];
    return store(out, terms,
                 CLIFFORD_PICK_KERNEL(algebra, clifford_small_terms)(algebra, terms, a, b));
}

typedef struct summary {
    double squares[2]; /* summed over the terms without the null axis, and over those with it */
    unsigned grades;   /* bit g is set if a term has grade g */
} summary;

/* Looks at the terms from the index first on. */
static summary summarize(const clifford_algebra *algebra, const clifford_multivector *x,
                         size_t first) {
    double without = 0, with = 0;
    unsigned grades = 0;
    for (size_t k = first; k < x->count; k++) {
        const clifford_term term = x->terms[k];
        if (term.blade & algebra->null)
            with += term.value * term.value;
        else
            without += term.value * term.value;
        grades |= 1U << clifford_blade_grade(term.blade);
    }
    return (summary){{without, with}, grades};
}

static bool is_ordinary(summary x) {
    return x.squares[0] > 1 / LARGEST_SQUARES && x.squares[0] + x.squares[1] < LARGEST_SQUARES;
}

/* The norm V ~V, or 0 unless that is plainly a scalar and far from zero. */
static double find_norm(const clifford_algebra *algebra, const clifford_multivector *versor,
                        const clifford_multivector *reverse, summary sizes) {
    clifford_term terms[CLIFFORD_SMALL_BLADES];
    const clifford_multivector square = {
        CLIFFORD_PICK_KERNEL(algebra, clifford_small_terms)(algebra, terms, versor, reverse),
        terms};
    if (!square.count || terms[0].blade || sizes.squares[0] > LARGEST_BOOST * fabs(terms[0].value))
        return 0;
    const summary rest = summarize(algebra, &square, 1);
    const double rounding =
        CLIFFORD_PRODUCT_ROUNDING * CLIFFORD_PRODUCT_ROUNDING * sizes.squares[0];
    if (rest.squares[0] > rounding * sizes.squares[0] ||
        rest.squares[1] > rounding * sizes.squares[1])
        return 0;
    const clifford_versor_norm norm = {terms[0].value, sizes.squares[0], 1};
    const clifford_norm_verdict may_be = clifford_judge_norm(
        &norm, clifford_norm_doubt(&norm, clifford_non_null_axes(algebra, versor), 0));
    /* Any other norm may have cancelled, so it is summed again with more digits. */
    return may_be.plus_one    ? 1
           : may_be.minus_one ? -1
                              : (double)clifford_scalar_part(algebra, versor, reverse);
}

bool clifford_small_sandwich(const clifford_algebra *algebra, clifford_multivector *out,
                             const clifford_multivector *versor, const clifford_multivector *x,
                             clifford_status *status) {
    enum { EVEN_GRADES = 1 << 0 | 1 << 2 | 1 << 4 };
    if (algebra->r > 1 || !clifford_is_small(versor) || !clifford_is_small(x))
        return false;
    const summary outer = summarize(algebra, versor, 0), inner = summarize(algebra, x, 0);
    const bool odd = outer.grades & ~(unsigned)EVEN_GRADES;
    if (!is_ordinary(outer) || !is_ordinary(inner) || (odd && outer.grades & EVEN_GRADES))
        return false;

    clifford_term reversed[CLIFFORD_SMALL_BLADES], terms[CLIFFORD_SMALL_BLADES];
    const clifford_multivector reverse = {versor->count, reversed};
    for (size_t k = 0; k < versor->count; k++) {
        const clifford_term term = versor->terms[k];
        reversed[k] = (clifford_term){
            term.blade, clifford_blade_grade(term.blade) & 2 ? -term.value : term.value};
    }
    const double norm = find_norm(algebra, versor, &reverse, outer);
    if (norm == 0)
        return false;

    clifford_small_product_kernel *multiply = CLIFFORD_PICK_KERNEL(algebra, clifford_small_terms);
    const clifford_multivector left = {multiply(algebra, terms, versor, x), terms};
    const size_t count = multiply(algebra, terms, &left, &reverse);
    /* In five axes, a scalar V ~V makes V a versor, which keeps each grade. So the other grades
     * hold only rounding, and the sign of an odd versor's action can be applied last. */
    size_t kept = 0;
    for (size_t k = 0; k < count; k++) {
        const unsigned grade = clifford_blade_grade(terms[k].blade);
        terms[kept] =
            (clifford_term){terms[k].blade, terms[k].value / (odd && grade % 2 ? -norm : norm)};
        kept += inner.grades >> grade & (terms[kept].value != 0);
    }
    *status = store(out, terms, kept);
    return true;
}
