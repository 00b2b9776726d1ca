/* The geometric product of two multivectors. It is computed term by term, or as a product of
 * matrices if that is less work. */
#include "clifford/dense.h"
#include "clifford/pairs.h"
#include "clifford/small.h"
#include "clifford/span.h"

/* With fewer pairs of terms than this, the product takes only a few microseconds term by term,
 * which leaves too little to pay for setting up matrices. */
enum { FEWEST_DENSE_PAIRS = 4096 };

/* With fewer generating blades than this, the matrices are too small to gain much, and the product
 * keeps the better accuracy of summing term by term. */
enum { LEAST_DENSE_RANK = 7 };

/* The rough time for one pair of terms, in nanoseconds as in clifford_representation_cost. */
static const double PAIR_COST = 1;

/* The rough time to copy one coefficient into the dense arrays and back, in the same unit. */
static const double COEFFICIENT_COST = 8;

/* Replaces each value by 1 if it is not zero, and applies the Walsh-Hadamard transform. */
static void transform_presence(const clifford_algebra *algebra, double *values, size_t length,
                               size_t bits) {
    for (size_t k = 0; k < length; k++)
        values[k] = values[k] != 0;
    CLIFFORD_PICK_KERNEL(algebra, clifford_walsh)(values, length, bits);
}

/* The matrix method leaves rounding errors in blades that no pair of terms multiplies to, and that
 * should be exactly zero. This counts the pairs for each blade by a convolution, and clears the
 * blades that have none. It overwrites a and b. */
static clifford_status clear_unreached(const clifford_algebra *algebra, const clifford_span *span,
                                       double *product, double *a, double *b) {
    const size_t length = (size_t)1 << span->rank;
    const size_t null = clifford_span_index(span, span->leading & algebra->null);
    const size_t others = (length - 1) & ~null;
    CLIFFORD_SCRATCH double *pairs = clifford_zeros(length, sizeof *pairs);
    if (!pairs)
        return CLIFFORD_NO_MEMORY;
    transform_presence(algebra, a, length, others);
    transform_presence(algebra, b, length, others);
    for (size_t k = 0; k < length; k++) {
        const size_t allowed = null & ~k;
        size_t added = 0;
        do
            pairs[k | added] += a[k] * b[(k & others) | added];
        while ((added = (added - allowed) & allowed));
    }
    CLIFFORD_PICK_KERNEL(algebra, clifford_walsh)(pairs, length, others);
    const double half_a_pair = (double)((size_t)1 << clifford_blade_grade(others)) / 2;
    for (size_t k = 0; k < length; k++)
        if (pairs[k] < half_a_pair)
            product[k] = 0;
    return CLIFFORD_OK;
}

static clifford_status dense_route(const clifford_algebra *algebra, const clifford_span *span,
                                   const clifford_representation *representation,
                                   clifford_multivector *out, const clifford_multivector *a,
                                   const clifford_multivector *b) {
    const size_t length = (size_t)1 << span->rank;
    CLIFFORD_SCRATCH double *left = clifford_zeros(3 * length, sizeof *left);
    if (!left)
        return CLIFFORD_NO_MEMORY;
    double *right = left + length, *product = right + length;
    clifford_span_scatter(span, left, a);
    clifford_span_scatter(span, right, b);
    clifford_status status =
        clifford_multiply_arrays(algebra, representation, product, left, right);
    /* Without null axes, operands that together fill more than the span reach every blade. */
    const bool all_reached = !representation->rest_null && a->count + b->count > length;
    if (!status && !all_reached)
        status = clear_unreached(algebra, span, product, left, right);
    return status ? status : clifford_span_collect(span, out, product);
}

clifford_status clifford_product(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *a, const clifford_multivector *b) {
    CLIFFORD_TRY(clifford_check_operands(algebra, out, a, b));
    if (clifford_is_small(a) && clifford_is_small(b))
        return clifford_small_product(algebra, out, a, b);
    const double pairs = (double)a->count * (double)b->count;
    const double longest = (double)(a->count > b->count ? a->count : b->count);
    if (pairs >= FEWEST_DENSE_PAIRS && PAIR_COST * pairs > COEFFICIENT_COST * longest) {
        clifford_span span = {0};
        clifford_span_include(algebra, &span, a);
        clifford_span_include(algebra, &span, b);
        if (span.rank >= LEAST_DENSE_RANK && clifford_span_fits(&span)) {
            clifford_representation representation;
            clifford_representation_init(&representation, algebra, &span);
            const double cost = clifford_representation_cost(&representation) +
                                COEFFICIENT_COST * (double)((size_t)1 << span.rank);
            if (cost < PAIR_COST * pairs)
                return dense_route(algebra, &span, &representation, out, a, b);
        }
    }
    return clifford_sum_pairs(algebra, out, a, b, CLIFFORD_ALL_PAIRS);
}
