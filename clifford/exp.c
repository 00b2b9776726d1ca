/* The exponential of any multivector.
 *
 * The terms are split into groups that commute with one another, and the exponentials of the groups
 * are multiplied. A group whose square is a scalar has a closed form. Any other is halved until it
 * is small, summed as a series, and squared back.
 *
 * Each factor is kept near unit size. The logarithms of the scales that were taken out are summed
 * apart, as the "growth". So exp(-1000 + 1000*e1) is found although exp(1000*e1) is too large for a
 * double. */
#include "clifford/norms.h"
#include "clifford/rounding.h"
#include "clifford/simple_exp.h"
#include "clifford/span.h"

#include <float.h>
#include <math.h>

/* Finding a group costs a pass over the terms, so the search stops at this many. All the terms that
 * are then left form the last group. */
enum { MOST_GROUPS = 256 };

/* x is halved until the magnitudes of its non-null part sum to at most this. The series then needs
 * about 15 terms. A smaller radius would need more squarings, and each of those doubles the
 * error. */
static const double SERIES_RADIUS = 0.5;

/* Squaring back leaves a relative error of about eps |x|. At this |x| four digits remain, and a
 * larger x is refused. */
static const double LARGEST_SQUARED_OUT = 1e-4 / DBL_EPSILON;

/* If the product of the groups is this many times smaller than the product of their sizes, it has
 * lost four bits to cancellation. The terms are then taken again, as one group. */
static const double MOST_CANCELLATION = 16;

/* Sums the series of exp(x) - 1 by Horner's rule. The radius bounds the non-null part of x. A term
 * with a null axis may be of any size, but can be a factor only once, so each null axis adds one
 * term to the series. */
static clifford_status series(const clifford_algebra *algebra, clifford_multivector *out,
                              const clifford_multivector *x, double radius) {
    unsigned degree = 1;
    double omitted = radius;
    while (omitted > DBL_EPSILON / 4)
        omitted *= radius / ++degree;
    degree += clifford_blade_grade(clifford_axes_in_use(x) & algebra->null);

    clifford_status status = clifford_copy(algebra, out, x);
    for (; degree > 1 && !status; degree--)
        if (!(status = clifford_scalar_plus_multiple(out, 1, 1.0L / degree, out)))
            status = clifford_product(algebra, out, x, out);
    return status;
}

/* Takes y from exp(x) - 1 to exp(2^squarings x). While y is small it is squared as 2y + y^2, since
 * adding the 1 would round its digits away. */
static clifford_status square_out(const clifford_algebra *algebra, clifford_multivector *y,
                                  long double *growth, int squarings) {
    CLIFFORD_TEMPORARY clifford_multivector square = {0};
    for (; squarings && clifford_length(y, algebra->null) < 0.5; squarings--) {
        CLIFFORD_TRY(clifford_product(algebra, &square, y, y));
        CLIFFORD_TRY(clifford_shift(algebra, y, y, 1));
        CLIFFORD_TRY(clifford_add(algebra, y, y, &square));
    }
    CLIFFORD_TRY(clifford_add_scalar(y, 1));
    long double taken_out = 0; /* as a power of two */
    for (; squarings; squarings--) {
        const int exponent = clifford_exponent(y, algebra->null);
        taken_out = 2 * (taken_out + exponent);
        CLIFFORD_TRY(clifford_shift(algebra, y, y, -exponent));
        CLIFFORD_TRY(clifford_product(algebra, y, y, y));
    }
    *growth += taken_out * logl(2);
    return CLIFFORD_OK;
}

static clifford_status scale_and_square(const clifford_algebra *algebra, clifford_multivector *out,
                                        long double *growth, const clifford_multivector *x) {
    CLIFFORD_TEMPORARY clifford_multivector part = {0};
    CLIFFORD_TRY(clifford_non_null_part(algebra, &part, x));
    clifford_span span = {0};
    clifford_span_include(algebra, &span, &part);
    if (!clifford_span_fits(&span))
        return CLIFFORD_TOO_MANY_TERMS;
    if (clifford_length(&part, 0) > LARGEST_SQUARED_OUT)
        return CLIFFORD_NO_CONVERGENCE;
    const double radius = clifford_sum_of_magnitudes(&part);
    const int squarings = radius > SERIES_RADIUS ? ilogb(radius / SERIES_RADIUS) + 1 : 0;
    CLIFFORD_TRY(clifford_shift(algebra, &part, x, -squarings));
    CLIFFORD_TRY(series(algebra, out, &part, ldexp(radius, -squarings)));
    return square_out(algebra, out, growth, squarings);
}

static clifford_status exp_of_group(const clifford_algebra *algebra, clifford_multivector *out,
                                    long double *growth, const clifford_multivector *x) {
    /* x is scaled by its non-null part alone. Scaling by a long translation could make the square
     * of that part underflow to zero. */
    const int exponent = clifford_exponent(x, algebra->null);
    bool simple = false;
    CLIFFORD_TRY(clifford_shift(algebra, out, x, exponent > 0 ? -exponent : 0));
    CLIFFORD_TRY(clifford_product_is_scalar(algebra, &simple, out, out));
    return (simple ? clifford_simple_exp : scale_and_square)(algebra, out, growth, x);
}

/* Group k has the terms from start[k] up to start[k + 1]. */
typedef struct grouping {
    size_t count, start[MOST_GROUPS + 1];
    clifford_term *terms;
} grouping;

/* Sorts the terms into groups. Two terms that do not commute go into the same group, so every term
 * commutes with all the terms of the other groups. */
static void find_groups(const clifford_algebra *algebra, grouping *groups, size_t count) {
    clifford_term *terms = groups->terms;
    for (size_t head = 0, end = 0; head < count; head++) {
        if (head == end) {
            groups->start[groups->count++] = head;
            end = groups->count < MOST_GROUPS ? head + 1 : count;
        }
        for (size_t k = end; k < count; k++) {
            const clifford_term term = terms[k];
            if (!(terms[head].blade & term.blade & algebra->null) &&
                clifford_blades_anticommute(terms[head].blade, term.blade)) {
                terms[k] = terms[end];
                terms[end++] = term;
            }
        }
    }
    groups->start[groups->count] = count;
}

/* Whether the result would have too many terms. Each group whose blade is not a product of earlier
 * ones at least doubles their number. */
static bool is_past_limit(const clifford_algebra *algebra, const grouping *groups) {
    clifford_span span = {0};
    unsigned doublings = 0;
    for (size_t k = 0; k < groups->count; k++) {
        const clifford_multivector first = {1, groups->terms + groups->start[k]};
        const unsigned rank = span.rank;
        if (!(first.terms->blade & algebra->null & span.leading))
            clifford_span_include(algebra, &span, &first);
        doublings += span.rank > rank;
    }
    return doublings > CLIFFORD_DENSE_BITS;
}

/* Multiplies the exponentials of the groups. If the blade of one group is a product of others, as
 * with e1, e23 and e123, each factor can be huge while their product is not. The product then
 * cancels, and *accurate is set to false. */
static clifford_status multiply_groups(const clifford_algebra *algebra, clifford_multivector *out,
                                       long double *growth, const grouping *groups,
                                       bool *accurate) {
    CLIFFORD_TEMPORARY clifford_multivector group = {0}, factor = {0};
    CLIFFORD_TRY(clifford_set_scalar(out, 1));
    double expected = 1;
    *accurate = true;
    for (size_t k = 0; k < groups->count && *accurate; k++) {
        const size_t first = groups->start[k], count = groups->start[k + 1] - first;
        CLIFFORD_TRY(clifford_from_terms(algebra, &group, count, groups->terms + first));
        CLIFFORD_TRY(exp_of_group(algebra, &factor, growth, &group));
        CLIFFORD_TRY(clifford_product(algebra, out, out, &factor));
        expected *= clifford_length(&factor, algebra->null);
        *accurate = expected <= MOST_CANCELLATION * clifford_length(out, algebra->null);
    }
    return CLIFFORD_OK;
}

/* For an x with no scalar part. */
static clifford_status exp_by_groups(const clifford_algebra *algebra, clifford_multivector *out,
                                     long double *growth, const clifford_multivector *x) {
    CLIFFORD_TEMPORARY clifford_multivector reordered = {0};
    CLIFFORD_TRY(clifford_copy(algebra, &reordered, x));
    grouping groups = {.terms = reordered.terms};
    find_groups(algebra, &groups, reordered.count);
    if (is_past_limit(algebra, &groups))
        return CLIFFORD_TOO_MANY_TERMS;
    bool accurate;
    clifford_status status = multiply_groups(algebra, out, growth, &groups, &accurate);
    if (status || accurate)
        return status;
    *growth = 0;
    return exp_of_group(algebra, out, growth, x);
}

clifford_status clifford_exp(const clifford_algebra *algebra, clifford_multivector *out,
                             const clifford_multivector *x) {
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    const double scalar = clifford_multivector_coefficient(x, 0);
    const clifford_multivector others =
        scalar == 0 ? *x : (clifford_multivector){x->count - 1, x->terms + 1};
    CLIFFORD_TEMPORARY clifford_multivector result = {0};
    long double growth = 0;
    CLIFFORD_TRY(exp_by_groups(algebra, &result, &growth, &others));
    CLIFFORD_TRY(clifford_check_translations(algebra, &result, &others));
    return clifford_scalar_plus_multiple(out, 0, expl(growth + scalar), &result);
}
