/* The norms and the scalar product of multivectors. Squares are summed after an exact scaling by a
 * power of two, or in long double, so that they neither overflow nor underflow. */
#include "clifford/norms.h"

#include <math.h>

int clifford_exponent(const clifford_multivector *x, clifford_blade ignored) {
    double largest = 0;
    for (size_t k = 0; k < x->count; k++)
        if (!(x->terms[k].blade & ignored) && fabs(x->terms[k].value) > largest)
            largest = fabs(x->terms[k].value);
    int exponent;
    frexp(largest, &exponent);
    return exponent;
}

clifford_status clifford_non_null_part(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *x) {
    clifford_term *terms;
    CLIFFORD_TRY(clifford_terms_new(&terms, x->count));
    size_t count = 0;
    for (size_t k = 0; k < x->count; k++)
        if (!(x->terms[k].blade & algebra->null))
            terms[count++] = x->terms[k];
    return clifford_adopt_terms(out, terms, count);
}

/* The sum of the squared coefficients, divided by 4^*exponent. A square is subtracted if its blade
 * has an odd number of the negative axes, and left out if it has an ignored axis. */
static double scaled_squares(const clifford_multivector *x, clifford_blade ignored,
                             clifford_blade negative, int *exponent) {
    *exponent = clifford_exponent(x, ignored);
    long double sum = 0;
    for (size_t k = 0; k < x->count; k++) {
        if (x->terms[k].blade & ignored)
            continue;
        const long double value = ldexp(x->terms[k].value, -*exponent);
        sum += clifford_blade_is_odd(x->terms[k].blade & negative) ? -value * value : value * value;
    }
    return (double)sum;
}

static double root_of_squares(const clifford_multivector *x, clifford_blade ignored,
                              clifford_blade negative) {
    int exponent;
    const double sum = scaled_squares(x, ignored, negative, &exponent);
    return ldexp(sqrt(fabs(sum)), exponent);
}

double clifford_length(const clifford_multivector *x, clifford_blade ignored) {
    return root_of_squares(x, ignored, 0);
}

double clifford_sum_of_magnitudes(const clifford_multivector *x) {
    double sum = 0;
    for (size_t k = 0; k < x->count; k++)
        sum += fabs(x->terms[k].value);
    return sum;
}

double clifford_largest_like(const clifford_algebra *algebra, const clifford_multivector *x,
                             clifford_blade blade) {
    double largest = 0;
    for (size_t k = 0; k < x->count; k++)
        if (!((x->terms[k].blade ^ blade) & algebra->null))
            largest = fmax(largest, fabs(x->terms[k].value));
    return largest;
}

long double clifford_scalar_part(const clifford_algebra *algebra, const clifford_multivector *a,
                                 const clifford_multivector *b) {
    long double sum = 0;
    for (size_t i = 0, j = 0; i < a->count && j < b->count;) {
        const clifford_term left = a->terms[i], right = b->terms[j];
        if (left.blade == right.blade)
            sum += (long double)clifford_blade_sign(algebra, left.blade, left.blade) * left.value *
                   right.value;
        i += left.blade <= right.blade;
        j += right.blade <= left.blade;
    }
    return sum;
}

static clifford_status store_finite(double *out, double value) {
    if (!isfinite(value))
        return CLIFFORD_OVERFLOW;
    *out = value;
    return CLIFFORD_OK;
}

clifford_status clifford_scalar_product(const clifford_algebra *algebra, double *out,
                                        const clifford_multivector *a,
                                        const clifford_multivector *b) {
    CLIFFORD_TRY(clifford_check_operands(algebra, out, a, b));
    return store_finite(out, (double)clifford_scalar_part(algebra, a, b));
}

clifford_status clifford_norm_squared(const clifford_algebra *algebra, double *out,
                                      const clifford_multivector *x) {
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    int exponent;
    const double sum = scaled_squares(x, algebra->null, algebra->negative, &exponent);
    return store_finite(out, ldexp(sum, 2 * exponent));
}

clifford_status clifford_norm(const clifford_algebra *algebra, double *out,
                              const clifford_multivector *x) {
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    return store_finite(out, root_of_squares(x, algebra->null, algebra->negative));
}

clifford_status clifford_coefficient_norm(const clifford_algebra *algebra, double *out,
                                          const clifford_multivector *x) {
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    return store_finite(out, clifford_length(x, 0));
}
