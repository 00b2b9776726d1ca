/* Products of multivectors that are written in a frame.
 *
 * On the axes, the square of a null vector is a difference a - a, and in a longer sum its rounding
 * becomes a term that should not be there. So a product is summed from the Gram matrix instead.
 * The product of two blades has one summand for each way to pair off vectors of the first with
 * vectors of the second (Wick's theorem): the inner products of the pairs, times the outer product
 * of the rest. A dense Gram matrix in many axes has too many such ways, and goes by the axes. */
#include "spin/frame/basis.h"

/* The most summands that are taken from the Gram matrix. They take 64 MiB and under a second. A
 * product with more is converted to the axes and multiplied there. */
static const double MAX_SUMMANDS = 1 << 22;

/* The product of two blades, as it is being summed. */
typedef struct blade_product {
    const spin_frame *frame;
    const clifford_blade *partners; /* for each vector, those that it is not orthogonal to */
    spin_frame_product_kind kind;
    unsigned left_grade, right_grade;
    size_t count;
    clifford_term *terms;
} blade_product;

/* Whether this kind of product keeps a summand in which this many pairs of vectors were contracted.
 * With the grades r and s, such a summand has the grade r + s - 2 pairs. */
static bool keeps(const blade_product *p, unsigned pairs) {
    const unsigned r = p->left_grade, s = p->right_grade;
    switch (p->kind) {
    case SPIN_LEFT_CONTRACTION:
        return pairs == r;
    case SPIN_RIGHT_CONTRACTION:
        return pairs == s;
    case SPIN_INNER_PRODUCT:
        return pairs == r || pairs == s;
    case SPIN_SCALAR_PRODUCT:
        return pairs == r && pairs == s;
    case SPIN_COMMUTATOR:
        return (r * s + pairs) % 2;
    default:
        return true;
    }
}

/* Takes the last vector of left, and either keeps it or pairs it with a vector of right. kept holds
 * the vectors of the first blade that have been kept, which stand between left and right. */
static void pair_off(blade_product *p, clifford_blade left, clifford_blade kept,
                     clifford_blade right, spin_wide value) {
    if (!left) {
        if (clifford_blade_is_odd(clifford_swap_mask(kept) & right))
            value = -value;
        if (!(kept & right) && keeps(p, p->left_grade - clifford_blade_grade(kept)))
            p->terms[p->count++] = (clifford_term){kept | right, (double)value};
        return;
    }
    const size_t i = clifford_high_axis(left);
    left ^= spin_axis(i);
    pair_off(p, left, kept | spin_axis(i), right, value);
    for (clifford_blade rest = right & p->partners[i]; rest; rest &= rest - 1) {
        const size_t j = clifford_low_axis(rest);
        const spin_wide paired = value * p->frame->gram[i * p->frame->n + j];
        const bool is_negated = clifford_blade_is_odd(kept ^ (right & (spin_axis(j) - 1)));
        pair_off(p, left, kept, right ^ spin_axis(j), is_negated ? -paired : paired);
    }
}

/* A bound on the summands of one product of blades. */
static double count_ways(const clifford_blade *partners, clifford_blade left,
                         clifford_blade right) {
    double ways = 1;
    for (; left; left &= left - 1)
        ways *= 1 + clifford_blade_grade(right & partners[clifford_low_axis(left)]);
    return ways;
}

/* The same for a whole product, counted only until it passes the limit. */
static double count_summands(const clifford_blade *partners, const clifford_multivector *a,
                             const clifford_multivector *b) {
    double total = 0;
    for (size_t i = 0; i < a->count && total <= MAX_SUMMANDS; i++)
        for (size_t j = 0; j < b->count; j++)
            total += count_ways(partners, a->terms[i].blade, b->terms[j].blade);
    return total;
}

/* Appends the product of two terms. It is summed on its own first, so that what cancels within it
 * cannot round the other terms. */
static clifford_status append_product(blade_product *p, clifford_multivector *sum, clifford_term a,
                                      clifford_term b) {
    CLIFFORD_TRY(clifford_terms_new(&p->terms, (size_t)count_ways(p->partners, a.blade, b.blade)));
    p->left_grade = clifford_blade_grade(a.blade);
    p->right_grade = clifford_blade_grade(b.blade);
    p->count = 0;
    pair_off(p, a.blade, 0, b.blade, (spin_wide)a.value * b.value);
    CLIFFORD_TEMPORARY clifford_multivector product = {0};
    clifford_status status = clifford_adopt_terms(&product, p->terms, p->count);
    for (size_t k = 0; k < product.count; k++)
        sum->terms[sum->count++] = product.terms[k];
    return status;
}

static clifford_status multiply_on_axes(const clifford_algebra *algebra, clifford_multivector *a,
                                        const clifford_multivector *b,
                                        spin_frame_product_kind kind) {
    switch (kind) {
    case SPIN_GEOMETRIC_PRODUCT:
        return clifford_product(algebra, a, a, b);
    case SPIN_LEFT_CONTRACTION:
        return clifford_left_contraction(algebra, a, a, b);
    case SPIN_RIGHT_CONTRACTION:
        return clifford_right_contraction(algebra, a, a, b);
    case SPIN_INNER_PRODUCT:
        return clifford_inner_product(algebra, a, a, b);
    case SPIN_COMMUTATOR:
        return clifford_commutator(algebra, a, a, b);
    case SPIN_SANDWICH:
        return clifford_sandwich(algebra, a, a, b);
    case SPIN_SCALAR_PRODUCT:
        break;
    }
    clifford_term scalar = {0, 0};
    CLIFFORD_TRY(clifford_scalar_product(algebra, &scalar.value, a, b));
    return clifford_from_terms(algebra, a, 1, &scalar);
}

static clifford_status multiply_by_conversion(const spin_frame *frame, clifford_multivector *out,
                                              const clifford_multivector *a,
                                              const clifford_multivector *b,
                                              spin_frame_product_kind kind) {
    CLIFFORD_TEMPORARY clifford_multivector left = {0}, right = {0};
    CLIFFORD_TRY(spin_frame_convert(frame, &left, a, SPIN_FRAME_TO_AXES));
    CLIFFORD_TRY(spin_frame_convert(frame, &right, b, SPIN_FRAME_TO_AXES));
    CLIFFORD_TRY(multiply_on_axes(frame->algebra, &left, &right, kind));
    return spin_frame_convert(frame, out, &left, SPIN_AXES_TO_FRAME);
}

static clifford_status multiply_both_sides(const spin_frame *frame, clifford_multivector *out,
                                           const clifford_multivector *versor,
                                           const clifford_multivector *x) {
    const clifford_algebra *algebra = frame->algebra;
    CLIFFORD_TEMPORARY clifford_multivector inverse = {0};
    CLIFFORD_TRY(spin_frame_convert(frame, &inverse, versor, SPIN_FRAME_TO_AXES));
    const clifford_status status = clifford_inverse(algebra, &inverse, &inverse);
    if (status == CLIFFORD_NO_MEMORY || status == CLIFFORD_OVERFLOW)
        return status;
    /* If rounding hides the norm, clifford_sandwich has taken the versor for a unit rotor. */
    CLIFFORD_TRY(status ? clifford_reverse(algebra, &inverse, versor)
                        : spin_frame_convert(frame, &inverse, &inverse, SPIN_AXES_TO_FRAME));
    CLIFFORD_TRY(
        (clifford_is_even(versor) ? clifford_copy : clifford_grade_involution)(algebra, out, x));
    CLIFFORD_TRY(spin_frame_product(frame, out, versor, out, SPIN_GEOMETRIC_PRODUCT));
    return spin_frame_product(frame, out, out, &inverse, SPIN_GEOMETRIC_PRODUCT);
}

/* The sandwich on the axes gives the refusals, and says which grades are more than rounding. But it
 * loses the weight of a far conformal point, so products in the frame give the values. */
static clifford_status sandwich(const spin_frame *frame, clifford_multivector *out,
                                const clifford_multivector *versor, const clifford_multivector *x) {
    CLIFFORD_TEMPORARY clifford_multivector rough = {0}, moved = {0};
    CLIFFORD_TRY(multiply_by_conversion(frame, &rough, versor, x, SPIN_SANDWICH));
    CLIFFORD_TRY(multiply_both_sides(frame, &moved, versor, x));
    bool has_grade[CLIFFORD_MAX_BLADE_AXES + 1] = {false};
    for (size_t k = 0; k < rough.count; k++)
        has_grade[clifford_blade_grade(rough.terms[k].blade)] = true;
    for (size_t k = 0; k < moved.count; k++)
        moved.terms[k].value *= has_grade[clifford_blade_grade(moved.terms[k].blade)];
    return clifford_from_terms(frame->algebra, out, moved.count, moved.terms);
}

clifford_status spin_frame_product(const spin_frame *frame, clifford_multivector *out,
                                   const clifford_multivector *a, const clifford_multivector *b,
                                   spin_frame_product_kind kind) {
    if (!frame || (unsigned)kind > SPIN_SANDWICH)
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_TRY(clifford_check_operands(frame->algebra, out, a, b));
    if (kind == SPIN_SANDWICH)
        return sandwich(frame, out, a, b);
    clifford_blade partners[CLIFFORD_MAX_BLADE_AXES] = {0};
    for (size_t i = 0; i < frame->n; i++)
        for (size_t j = 0; j < frame->n; j++)
            partners[i] |= frame->gram[i * frame->n + j] != 0 ? spin_axis(j) : 0;
    const double summands = count_summands(partners, a, b);
    if (summands > MAX_SUMMANDS)
        return multiply_by_conversion(frame, out, a, b, kind);
    blade_product p = {.frame = frame, .partners = partners, .kind = kind};
    clifford_multivector sum = {0};
    clifford_status status = clifford_terms_new(&sum.terms, (size_t)summands);
    for (size_t i = 0; i < a->count; i++)
        for (size_t j = 0; j < b->count && !status; j++)
            status = append_product(&p, &sum, a->terms[i], b->terms[j]);
    if (!status)
        return clifford_adopt_terms(out, sum.terms, sum.count);
    clifford_multivector_clear(&sum);
    return status;
}
