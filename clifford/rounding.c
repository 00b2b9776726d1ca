/* Estimates the rounding error of products, so that callers can tell a true term from one that is
 * only rounding. */
#include "clifford/rounding.h"

#include <float.h>
#include <math.h>

/* The largest error that cancelling translations may leave in an exponential, as a share of its
 * largest term. That keeps half the digits of a double; past it the exponential is refused. */
static const double LARGEST_TRANSLATION_ERROR = 1e-8;

/* The leading half of the bits of x. The product of two such halves is exact. */
static long double high_half(long double x) {
    const long double spread = (long double)((1ULL << (LDBL_MANT_DIG + 1) / 2) + 1) * x;
    return spread - (spread - x);
}

void clifford_add_product(long double *sum, long double *error, long double a, long double b) {
    /* Dekker's splitting into two halves gives the exact error of the product. */
    const long double a_high = high_half(a), a_low = a - a_high;
    const long double b_high = high_half(b), b_low = b - b_high, product = a * b;
    *error += a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low;
    /* Knuth's two-sum gives the exact error of the addition. */
    const long double total = *sum + product, added = total - *sum;
    *error += (*sum - (total - added)) + (product - added);
    *sum = total;
}

/* Sets sizes[k] to the root of the sum of squares of the terms with k null axes. Terms before the
 * index `first` are left out. */
static void measure(const clifford_algebra *algebra, long double *sizes,
                    const clifford_multivector *x, size_t first) {
    for (unsigned k = 0; k <= algebra->r; k++)
        sizes[k] = 0;
    for (size_t k = first; k < x->count; k++)
        sizes[clifford_blade_grade(x->terms[k].blade & algebra->null)] +=
            (long double)x->terms[k].value * x->terms[k].value;
    for (unsigned k = 0; k <= algebra->r; k++)
        sizes[k] = sqrtl(sizes[k]);
}

void clifford_product_rounding(const clifford_algebra *algebra, clifford_sizes *rounding,
                               size_t count, const clifford_multivector *const *factors) {
    *rounding = (clifford_sizes){{CLIFFORD_PRODUCT_ROUNDING}};
    long double *bound = rounding->by_null_axes;
    for (size_t factor = 0; factor < count; factor++) {
        clifford_sizes sizes;
        measure(algebra, sizes.by_null_axes, factors[factor], 0);
        for (unsigned total = algebra->r + 1; total-- > 0;) {
            long double sum = 0;
            for (unsigned k = 0; k <= total; k++)
                sum += bound[k] * sizes.by_null_axes[total - k];
            bound[total] = sum;
        }
    }
}

/* Gives one term for each set of null axes. Its value is the sum of the magnitudes of the terms of
 * x that have just those null axes, divided by the number of all terms of x. */
static clifford_status measure_by_set(const clifford_algebra *algebra, clifford_multivector *out,
                                      const clifford_multivector *x) {
    clifford_term *terms;
    CLIFFORD_TRY(clifford_terms_new(&terms, x->count));
    for (size_t k = 0; k < x->count; k++)
        terms[k] = (clifford_term){x->terms[k].blade & algebra->null,
                                   fabs(x->terms[k].value) / (double)x->count};
    return clifford_adopt_terms(out, terms, x->count);
}

/* Whether the terms of the product that have null axes are all rounding. Each is compared with only
 * those parts of a and b that can multiply to its null axes. Otherwise a long translation along one
 * null axis would hide a short one along another. */
static clifford_status null_terms_are_rounding(const clifford_algebra *algebra, bool *are_rounding,
                                               const clifford_multivector *product,
                                               const clifford_multivector *a,
                                               const clifford_multivector *b) {
    CLIFFORD_TEMPORARY clifford_multivector left = {0}, right = {0};
    clifford_status status = measure_by_set(algebra, &left, a);
    if (!status)
        status = measure_by_set(algebra, &right, b);
    const long double share =
        CLIFFORD_PRODUCT_ROUNDING * (long double)a->count * (long double)b->count;
    for (size_t k = 0; k < product->count && !status && *are_rounding; k++) {
        const clifford_blade set = product->terms[k].blade & algebra->null;
        long double reach = 0;
        for (size_t m = 0; m < left.count; m++)
            if (!(left.terms[m].blade & ~set))
                reach += (long double)left.terms[m].value *
                         clifford_multivector_coefficient(&right, set ^ left.terms[m].blade);
        *are_rounding = !set || fabs(product->terms[k].value) <= share * reach;
    }
    return status;
}

clifford_status clifford_product_is_scalar(const clifford_algebra *algebra, bool *is_scalar,
                                           const clifford_multivector *a,
                                           const clifford_multivector *b) {
    CLIFFORD_TEMPORARY clifford_multivector product = {0};
    CLIFFORD_TRY(clifford_product(algebra, &product, a, b));
    clifford_sizes rounding, others;
    clifford_product_rounding(algebra, &rounding, 2, (const clifford_multivector *[]){a, b});
    measure(algebra, others.by_null_axes, &product, product.count && !product.terms[0].blade);
    *is_scalar = true;
    for (unsigned k = 0; k <= algebra->r; k++)
        *is_scalar = *is_scalar && others.by_null_axes[k] <= rounding.by_null_axes[k];
    if (*is_scalar && algebra->r > 1)
        return null_terms_are_rounding(algebra, is_scalar, &product, a, b);
    return CLIFFORD_OK;
}

double clifford_share_outside_grade(const clifford_multivector *x, unsigned grade) {
    const double largest = fabs(clifford_largest_term(x).value);
    double outside = 0, all = 0;
    for (size_t k = 0; k < x->count; k++) {
        const double value = x->terms[k].value / largest;
        all += value * value;
        outside += clifford_blade_grade(x->terms[k].blade) == grade ? 0 : value * value;
    }
    return outside == 0 ? 0 : sqrt(outside / all);
}

unsigned clifford_grade_classes(const clifford_multivector *x) {
    unsigned classes = 0;
    for (size_t k = 0; k < x->count; k++)
        classes |= 1U << clifford_blade_grade(x->terms[k].blade) % 4;
    return classes;
}

void clifford_keep_classes(clifford_multivector *x, unsigned classes) {
    size_t kept = 0;
    for (size_t k = 0; k < x->count; k++)
        if (classes >> clifford_blade_grade(x->terms[k].blade) % 4 & 1)
            x->terms[kept++] = x->terms[k];
    x->count = kept;
}

void clifford_drop_impossible_grades(clifford_multivector *inverse, const clifford_multivector *x) {
    const unsigned classes = clifford_grade_classes(x);
    if (clifford_blade_grade(classes) <= 2)
        clifford_keep_classes(inverse, classes);
}

/* Finds the longest translation along each null axis. Returns false if nothing can cancel, which is
 * so when all terms have the same blade once their null axes are removed. */
static bool measure_translations(const clifford_algebra *algebra, double *lengths,
                                 const clifford_multivector *x) {
    clifford_blade direction = 0;
    bool several = false;
    for (size_t k = 0; k < x->count; k++) {
        const clifford_blade set = x->terms[k].blade & algebra->null;
        const clifford_blade rest = x->terms[k].blade ^ set;
        several = several || (rest && direction && rest != direction);
        direction = rest ? rest : direction;
        if (clifford_blade_grade(set) == 1) {
            double *length = lengths + clifford_low_axis(set);
            *length = fmax(*length, fabs(x->terms[k].value));
        }
    }
    return several;
}

/* The product of the two greatest lengths among these axes. */
static long double longest_pair(const double *lengths, clifford_blade axes) {
    double first = 0, second = 0;
    for (; axes; axes &= axes - 1) {
        const double length = lengths[clifford_low_axis(axes)];
        second = fmax(second, fmin(first, length));
        first = fmax(first, length);
    }
    return (long double)first * second;
}

clifford_status clifford_check_translations(const clifford_algebra *algebra,
                                            const clifford_multivector *exponential,
                                            const clifford_multivector *x) {
    double lengths[CLIFFORD_MAX_BLADE_AXES] = {0};
    if (algebra->r < 2 || !measure_translations(algebra, lengths, x) ||
        DBL_EPSILON * longest_pair(lengths, algebra->null) <= LARGEST_TRANSLATION_ERROR)
        return CLIFFORD_OK;
    long double largest = 0, reach = 0;
    for (size_t k = 0; k < exponential->count; k++) {
        const clifford_term term = exponential->terms[k];
        largest = fmaxl(largest, fabs(term.value));
        reach = fmaxl(reach, fabs(term.value) * longest_pair(lengths, algebra->null & ~term.blade));
    }
    return DBL_EPSILON * reach > LARGEST_TRANSLATION_ERROR * largest ? CLIFFORD_PRECISION_LOST
                                                                     : CLIFFORD_OK;
}
