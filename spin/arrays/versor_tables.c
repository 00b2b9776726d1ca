/* Makes the tables of versor_kernel.c, which explains them, and chooses among the kernels. */
#include "spin/arrays/formula.h"

/* The products that are tabulated here get operands of one term each. */
static clifford_term reversed(const clifford_multivector *x) {
    const clifford_blade blade = x->terms[0].blade;
    return (clifford_term){blade, clifford_blade_grade(blade) & 2 ? -1 : 1};
}

static clifford_term barred(const clifford_multivector *x) {
    return (clifford_term){x->terms[0].blade, x->terms[0].blade ? -1 : 1};
}

static double coefficient_of(const clifford_algebra *algebra, clifford_term a, clifford_term b) {
    return clifford_blade_sign(algebra, a.blade, b.blade) * a.value * b.value;
}

/* Both operands will be the same element. So the table needs only one order of each pair of blades,
 * with the sum over both, and the pairs that cancel get no entry. */
static clifford_status times_own(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *a, const clifford_multivector *b,
                                 clifford_term (*involution)(const clifford_multivector *)) {
    const clifford_term left = a->terms[0], right = b->terms[0];
    clifford_term sum = {left.blade ^ right.blade, 0};
    if (left.blade <= right.blade)
        sum.value += coefficient_of(algebra, left, involution(b));
    if (left.blade < right.blade)
        sum.value += coefficient_of(algebra, right, involution(a));
    return clifford_from_terms(algebra, out, 1, &sum);
}

static clifford_status square(const clifford_algebra *algebra, clifford_multivector *out,
                              const clifford_multivector *a, const clifford_multivector *b) {
    return times_own(algebra, out, a, b, reversed);
}

static clifford_status determinant(const clifford_algebra *algebra, clifford_multivector *out,
                                   const clifford_multivector *a, const clifford_multivector *b) {
    return times_own(algebra, out, a, b, barred);
}

static clifford_status partner(const clifford_algebra *algebra, clifford_multivector *out,
                               const clifford_multivector *a, const clifford_multivector *b) {
    const clifford_term term = {a->terms[0].blade ^ b->terms[0].blade,
                                coefficient_of(algebra, reversed(a), barred(b))};
    return clifford_from_terms(algebra, out, 1, &term);
}

/* Whether a list is all the blades of the grades in a set, in rising order. */
static bool is_complete(const clifford_algebra *algebra, const clifford_blade_list *list,
                        unsigned grades) {
    size_t count = 0;
    for (clifford_blade blade = 0; blade <= algebra->all; blade++)
        if (grades >> clifford_blade_grade(blade) & 1 && clifford_place_of(list, blade) != count++)
            return false;
    return count == list->count;
}

static bool moves_points(const spin_formula *f) {
    enum { EVEN_GRADES = 1 << 0 | 1 << 2 | 1 << 4 };
    const clifford_algebra *algebra = f->algebra;
#define GRADE_IF_LISTED(axes, negatives, nulls, grade)                                             \
    algebra->n == (axes) && algebra->negative == (negatives) && algebra->null == (nulls) ? (grade):
    const unsigned grade = SPIN_EACH_KIND_OF_POINT(GRADE_IF_LISTED) 0;
    return grade && is_complete(algebra, &f->a, EVEN_GRADES) &&
           is_complete(algebra, &f->b, 1U << grade);
}

clifford_status spin_make_versor_tables(spin_formula *f) {
    const bool for_sandwich = f->function->binary;
    clifford_blade_list lists[SPIN_VERSOR_TABLES] = {0};
    const struct {
        clifford_bilinear *product;
        clifford_blade_list *result;
        const clifford_blade_list *a, *b;
    } steps[SPIN_VERSOR_TABLES] = {
        {square, lists + SPIN_SQUARE, &f->a, &f->a},
        {determinant, lists + SPIN_DETERMINANT, lists + SPIN_SQUARE, lists + SPIN_SQUARE},
        {partner, for_sandwich ? lists + SPIN_PARTNER : &f->result, &f->a, lists + SPIN_SQUARE},
        {clifford_product, lists + SPIN_LEFT, &f->a, &f->b},
        {clifford_product, &f->result, lists + SPIN_LEFT, lists + SPIN_PARTNER},
    };
    /* With no scalar in V ~V there is no inverse, and the general method will say so. */
    bool is_useful = f->result.count > 0;
    clifford_status status = CLIFFORD_OK;
    for (size_t k = 0; k < (for_sandwich ? SPIN_VERSOR_TABLES : SPIN_LEFT) && is_useful; k++) {
        status = clifford_tabulate(f->algebra, f->tables + k, steps[k].result, steps[k].product,
                                   steps[k].a, steps[k].b);
        is_useful = !status && clifford_place_of(lists + SPIN_SQUARE, 0) == 0;
    }
    for (size_t k = 0; k < SPIN_VERSOR_TABLES; k++)
        clifford_multivector_clear(lists + k);
    clifford_tier *tier = f->operation.tiers;
    if (is_useful && for_sandwich && moves_points(f))
        *tier++ = (clifford_tier){NULL, CLIFFORD_COPIES_OF(spin_moved_points_kernel),
                                  8 * CLIFFORD_BLOCK_ITEMS, 1};
    if (is_useful)
        *tier = (clifford_tier){NULL, CLIFFORD_COPIES_OF(spin_versor_kernel), CLIFFORD_BLOCK_ITEMS,
                                SPIN_FORMULA_COST};
    return status == CLIFFORD_TOO_MANY_TERMS ? CLIFFORD_OK : status;
}
