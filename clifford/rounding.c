#include "clifford/rounding.h"

#include <float.h>
#include <math.h>

static const double PRODUCT_ROUNDING = 32 * DBL_EPSILON;

/* Measures the terms from the first on. */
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
    *rounding = (clifford_sizes){{PRODUCT_ROUNDING}};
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

clifford_status clifford_product_is_scalar(const clifford_algebra *algebra, bool *is_scalar,
                                           const clifford_multivector *a,
                                           const clifford_multivector *b) {
    clifford_multivector product = {0};
    const clifford_status status = clifford_product(algebra, &product, a, b);
    if (status)
        return status;
    clifford_sizes rounding, others;
    clifford_product_rounding(algebra, &rounding, 2, (const clifford_multivector *[]){a, b});
    measure(algebra, others.by_null_axes, &product, product.count && !product.terms[0].blade);
    *is_scalar = true;
    for (unsigned k = 0; k <= algebra->r; k++)
        *is_scalar = *is_scalar && others.by_null_axes[k] <= rounding.by_null_axes[k];
    clifford_multivector_clear(&product);
    return CLIFFORD_OK;
}
