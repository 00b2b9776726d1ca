/* Decides the norm that a cover divides by, and estimates the rounding error of the result. */
#include "spin/cover/norm.h"

#include <float.h>
#include <math.h>

clifford_status spin_norm_settle(clifford_versor_norm *norm, unsigned n, double defect,
                                 bool sign_is_open) {
    const clifford_norm_verdict may_be =
        clifford_judge_norm(norm, clifford_norm_doubt(norm, n, defect));
    if (may_be.plus_one && may_be.minus_one && sign_is_open)
        return CLIFFORD_PRECISION_LOST;
    if (may_be.plus_one || may_be.minus_one)
        norm->value = may_be.plus_one ? norm->unit : -norm->unit;
    else if (may_be.zero)
        return CLIFFORD_NOT_VERSOR;
    return CLIFFORD_OK;
}

double spin_cover_rounding(const clifford_versor_norm *norm, size_t n, const double *matrix) {
    const double largest = fmax(1, clifford_largest(n * n, matrix));
    return (double)fminl(1, DBL_EPSILON * norm->squares / fabsl(norm->value) / largest);
}
