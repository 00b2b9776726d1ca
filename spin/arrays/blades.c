/* Decides which blades the result of a formula has, from the blades of its operands alone.
 *
 * Each rule gives a list that holds the result for all values but a few special ones, such as the
 * logarithm of -1, and keeps that list short: the inverse of a vector is a vector, and its
 * exponential a scalar plus a vector. Only the blades of these lists matter, and formula.c numbers
 * those of the result afterwards. */
#include "clifford/pairs.h"
#include "clifford/rounding.h"
#include "clifford/span.h"
#include "spin/arrays/formula.h"

/* Closing a list under products takes time with the square of its length. Past this length, the
 * span is taken instead, which is quick to find but may be longer. */
enum { LONGEST_CLOSURE = 1024 };

/* All products of the blades of a and b. */
static clifford_status list_span(clifford_blade_list *out, const clifford_blade_list *a,
                                 const clifford_blade_list *b) {
    clifford_span span = {0};
    for (size_t k = 0; k < a->count + b->count; k++)
        clifford_span_add(&span, (k < a->count ? a->terms[k] : b->terms[k - a->count]).blade);
    if (span.rank > SPIN_MOST_BLADE_BITS)
        return CLIFFORD_TOO_MANY_TERMS;
    const size_t count = (size_t)1 << span.rank;
    CLIFFORD_SCRATCH double *ones = clifford_allocate(count, sizeof *ones);
    if (!ones)
        return CLIFFORD_NO_MEMORY;
    for (size_t k = 0; k < count; k++)
        ones[k] = 1;
    return clifford_span_collect(&span, out, ones);
}

/* A multivector on the list whose coefficients have no relation to one another, so that no sum of
 * their products cancels. They come from a generator of pseudo-random numbers with this state. */
static clifford_status make_generic(const clifford_algebra *algebra, clifford_multivector *out,
                                    const clifford_blade_list *list, uint64_t *state) {
    CLIFFORD_TRY(clifford_copy(algebra, out, list));
    for (size_t k = 0; k < out->count; k++)
        out->terms[k].value = 1 + clifford_next_random(state);
    return CLIFFORD_OK;
}

static clifford_status list_product(const clifford_algebra *algebra, clifford_blade_list *out,
                                    clifford_bilinear *product, const clifford_blade_list *a,
                                    const clifford_blade_list *b) {
    CLIFFORD_TEMPORARY clifford_multivector left = {0}, right = {0};
    uint64_t state = 1;
    CLIFFORD_TRY(make_generic(algebra, &left, a, &state));
    CLIFFORD_TRY(make_generic(algebra, &right, b, &state));
    return product(algebra, out, &left, &right);
}

clifford_status spin_blades_of_product(spin_formula *f) {
    return list_product(f->algebra, &f->result, f->function->binary, &f->a, &f->b);
}

/* Adds the products of the list's commuting pairs to it. */
static clifford_status add_commuting_products(const clifford_algebra *algebra,
                                              clifford_blade_list *list) {
    clifford_term *terms;
    CLIFFORD_TRY(clifford_terms_new(&terms, list->count * (list->count + 1) / 2));
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        for (size_t j = i; j < list->count; j++) {
            const clifford_blade a = list->terms[i].blade, b = list->terms[j].blade;
            const bool is_product = !(a & b & algebra->null) && !clifford_blades_anticommute(a, b);
            if (is_product && (!a || clifford_multivector_coefficient(list, a ^ b) == 0))
                terms[count++] = (clifford_term){a ^ b, 1};
        }
    return clifford_adopt_terms(list, terms, count);
}

/* The blades of a power series in a. Powers of one element commute, so in their product the pairs
 * of blades that anticommute cancel. */
clifford_status spin_blades_of_series(spin_formula *f) {
    clifford_status status = clifford_scalar_plus_multiple(&f->result, 1, 1, &f->a);
    for (size_t before = 0; !status && f->result.count > before;) {
        before = f->result.count;
        if (before > LONGEST_CLOSURE)
            return list_span(&f->result, &f->a, &f->a);
        status = add_commuting_products(f->algebra, &f->result);
    }
    return status;
}

/* Whether x ~x is a scalar for every x on the list, as for a vector or a quaternion. The reverse
 * negates grades 2 and 3 modulo 4, so the pairs that give those cancel. */
static bool has_scalar_square(const clifford_algebra *algebra, const clifford_blade_list *x) {
    if (x->count > LONGEST_CLOSURE)
        return false;
    for (size_t i = 0; i < x->count; i++)
        for (size_t j = 0; j < i; j++) {
            const clifford_blade a = x->terms[i].blade, b = x->terms[j].blade;
            if (!(a & b & algebra->null) && !(clifford_blade_grade(a ^ b) & 2))
                return false;
        }
    return true;
}

clifford_status spin_blades_of_inverse(spin_formula *f) {
    if (has_scalar_square(f->algebra, &f->a))
        return clifford_copy(f->algebra, &f->result, &f->a);
    const clifford_status status = spin_blades_of_series(f);
    clifford_drop_impossible_grades(&f->result, &f->a);
    return status;
}

clifford_status spin_blades_of_sandwich(spin_formula *f) {
    CLIFFORD_TEMPORARY clifford_blade_list left = {0};
    clifford_status status = spin_blades_of_inverse(f);
    if (!status && !(status = list_product(f->algebra, &left, clifford_product, &f->a, &f->b)))
        status = list_product(f->algebra, &f->result, clifford_product, &left, &f->result);
    bool moved[CLIFFORD_MAX_BLADE_AXES + 1] = {0};
    for (size_t k = 0; k < f->b.count; k++)
        moved[clifford_blade_grade(f->b.terms[k].blade)] = true;
    for (size_t k = 0; k < f->result.count; k++)
        f->result.terms[k].value = moved[clifford_blade_grade(f->result.terms[k].blade)];
    return status ? status : clifford_copy(f->algebra, &f->result, &f->result); /* drops zeros */
}

/* An element with odd terms is only scaled, and an even one becomes a rotor. */
clifford_status spin_blades_of_unit(spin_formula *f) {
    CLIFFORD_TEMPORARY clifford_blade_list even = {0};
    clifford_status status = clifford_copy(f->algebra, &even, &f->a);
    clifford_keep_classes(&even, CLIFFORD_EVEN_CLASSES);
    if (!status && !has_scalar_square(f->algebra, &even) &&
        !(status = list_span(&f->result, &even, &even)))
        clifford_drop_impossible_grades(&f->result, &even);
    return status ? status : clifford_add(f->algebra, &f->result, &f->result, &f->a);
}

clifford_status spin_blades_of_path(spin_formula *f) {
    const clifford_status status = list_span(&f->result, &f->a, &f->b);
    clifford_keep_classes(&f->result, CLIFFORD_EVEN_CLASSES);
    return status;
}
