/* Makes, checks and frees multivectors, and brings a list of terms into their standard form: sorted
 * by blade, with no blade twice and no zeros. */
#include "clifford/multivector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

clifford_status clifford_multivector_new(clifford_multivector **out) {
    if (!out)
        return CLIFFORD_BAD_ARGUMENT;
    *out = calloc(1, sizeof **out);
    return *out ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
}

void clifford_multivector_clear(clifford_multivector *x) {
    free(x->terms);
    *x = (clifford_multivector){0};
}

void clifford_multivector_free(clifford_multivector *x) {
    if (x)
        free(x->terms);
    free(x);
}

size_t clifford_multivector_count(const clifford_multivector *x) {
    return x ? x->count : 0;
}

const clifford_term *clifford_multivector_terms(const clifford_multivector *x) {
    return x ? x->terms : NULL;
}

double clifford_multivector_coefficient(const clifford_multivector *x, clifford_blade blade) {
    size_t low = 0, high = clifford_multivector_count(x);
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (x->terms[middle].blade == blade)
            return x->terms[middle].value;
        if (x->terms[middle].blade < blade)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}

clifford_status clifford_check_result(const clifford_algebra *algebra, const void *out) {
    if (!algebra || !out)
        return CLIFFORD_BAD_ARGUMENT;
    return algebra->n > CLIFFORD_MAX_BLADE_AXES ? CLIFFORD_TOO_MANY_AXES : CLIFFORD_OK;
}

clifford_status clifford_check_operand(const clifford_algebra *algebra, const void *out,
                                       const clifford_multivector *x) {
    if (!x)
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_TRY(clifford_check_result(algebra, out));
    const bool outside = x->count && x->terms[x->count - 1].blade > algebra->all;
    return outside ? CLIFFORD_NO_SUCH_AXIS : CLIFFORD_OK;
}

clifford_status clifford_check_operands(const clifford_algebra *algebra, const void *out,
                                        const clifford_multivector *a,
                                        const clifford_multivector *b) {
    CLIFFORD_TRY(clifford_check_operand(algebra, out, a));
    return clifford_check_operand(algebra, out, b);
}

clifford_blade clifford_axes_in_use(const clifford_multivector *x) {
    clifford_blade axes = 0;
    for (size_t k = 0; k < x->count; k++)
        axes |= x->terms[k].blade;
    return axes;
}

clifford_term clifford_largest_term(const clifford_multivector *x) {
    clifford_term largest = {0, 0};
    for (size_t k = 0; k < x->count; k++)
        largest = fabs(x->terms[k].value) > fabs(largest.value) ? x->terms[k] : largest;
    return largest;
}

bool clifford_is_scalar(const clifford_multivector *x) {
    return !x->count || !x->terms[x->count - 1].blade;
}

bool clifford_is_even(const clifford_multivector *x) {
    for (size_t k = 0; k < x->count; k++)
        if (clifford_blade_is_odd(x->terms[k].blade))
            return false;
    return true;
}

double clifford_largest(size_t count, const double *values) {
    double largest = 0;
    for (size_t k = 0; k < count; k++)
        largest = fabs(values[k]) > largest ? fabs(values[k]) : largest;
    return largest;
}

bool clifford_all_finite(size_t count, const double *values) {
    for (size_t k = 0; k < count; k++)
        if (!isfinite(values[k]))
            return false;
    return true;
}

clifford_status clifford_terms_new(clifford_term **terms, size_t count) {
    *terms = NULL;
    if (count > CLIFFORD_MAX_TERMS)
        return CLIFFORD_TOO_MANY_TERMS;
    *terms = malloc((count ? count : 1) * sizeof **terms);
    return *terms ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
}

static size_t end_of_run(const clifford_term *terms, size_t start, size_t count) {
    size_t end = start + (start < count);
    while (end < count && terms[end - 1].blade <= terms[end].blade)
        end++;
    return end;
}

/* Merges neighbouring sorted runs in pairs. */
static void merge_runs(clifford_term *to, const clifford_term *from, size_t count) {
    for (size_t next = 0; next < count;) {
        const size_t middle = end_of_run(from, next, count);
        const size_t end = end_of_run(from, middle, count);
        for (size_t left = next, right = middle; next < end; next++) {
            const bool take_left =
                right == end || (left < middle && from[left].blade <= from[right].blade);
            to[next] = from[take_left ? left++ : right++];
        }
    }
}

/* Sorts the terms by blade. Unlike qsort, this merge sort keeps equal blades in their order, which
 * fixes the order of summation. It also takes linear time on the one or two sorted runs that most
 * operations produce. */
static clifford_status sort_terms(clifford_term **terms, size_t count) {
    if (end_of_run(*terms, 0, count) == count)
        return CLIFFORD_OK;
    clifford_term *spare = malloc(count * sizeof *spare);
    if (!spare)
        return CLIFFORD_NO_MEMORY;
    do {
        clifford_term *merged = spare;
        merge_runs(merged, *terms, count);
        spare = *terms;
        *terms = merged;
    } while (end_of_run(*terms, 0, count) < count);
    free(spare);
    return CLIFFORD_OK;
}

clifford_status clifford_adopt_terms(clifford_multivector *out, clifford_term *terms,
                                     size_t count) {
    clifford_status status = sort_terms(&terms, count);
    size_t kept = 0;
    for (size_t k = 0; k < count && !status;) {
        clifford_term sum = terms[k++];
        while (k < count && terms[k].blade == sum.blade)
            sum.value += terms[k++].value;
        if (!isfinite(sum.value))
            status = CLIFFORD_OVERFLOW;
        else if (sum.value != 0)
            terms[kept++] = sum;
    }
    if (!status && kept > CLIFFORD_MAX_TERMS)
        status = CLIFFORD_TOO_MANY_TERMS;
    if (status) {
        free(terms);
        return status;
    }
    free(out->terms);
    *out = (clifford_multivector){kept, terms};
    return CLIFFORD_OK;
}

clifford_status clifford_from_terms(const clifford_algebra *algebra, clifford_multivector *out,
                                    size_t count, const clifford_term *terms) {
    CLIFFORD_TRY(clifford_check_result(algebra, out));
    if (count && !terms)
        return CLIFFORD_BAD_ARGUMENT;
    if (count > CLIFFORD_MAX_TERMS)
        return CLIFFORD_TOO_MANY_TERMS;
    for (size_t k = 0; k < count; k++) {
        if (terms[k].blade > algebra->all)
            return CLIFFORD_NO_SUCH_AXIS;
        if (!isfinite(terms[k].value))
            return CLIFFORD_NOT_FINITE;
    }
    clifford_term *copy;
    CLIFFORD_TRY(clifford_terms_new(&copy, count));
    if (count)
        memcpy(copy, terms, count * sizeof *copy);
    return clifford_adopt_terms(out, copy, count);
}

clifford_status clifford_scalar_plus_multiple(clifford_multivector *out, double scalar,
                                              long double factor, const clifford_multivector *x) {
    clifford_term *terms;
    CLIFFORD_TRY(clifford_terms_new(&terms, x->count + (scalar != 0)));
    size_t count = 0;
    if (scalar != 0)
        terms[count++] = (clifford_term){0, scalar};
    for (size_t k = 0; k < x->count; k++)
        terms[count++] = (clifford_term){x->terms[k].blade, (double)(factor * x->terms[k].value)};
    return clifford_adopt_terms(out, terms, count);
}

clifford_status clifford_set_scalar(clifford_multivector *out, double value) {
    return clifford_scalar_plus_multiple(out, value, 0, &(clifford_multivector){0});
}

clifford_status clifford_add_scalar(clifford_multivector *x, double value) {
    return clifford_scalar_plus_multiple(x, value, 1, x);
}
