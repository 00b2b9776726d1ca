/* Tests whether a value is a scalar, and makes a scalar. */
#include "calculator/values.h"

#include <math.h>

bool cli_is_scalar(const clifford_multivector *x) {
    const size_t count = clifford_multivector_count(x);
    return !count || !clifford_multivector_terms(x)[count - 1].blade;
}

clifford_status cli_set_scalar(const clifford_algebra *algebra, clifford_multivector *out,
                               double value) {
    if (isinf(value))
        return CLIFFORD_OVERFLOW;
    return clifford_from_terms(algebra, out, 1, &(clifford_term){0, value});
}
