/* Decides whether the norm of a versor is +1, -1 or 0 within rounding. */
#include "clifford/unit_norm.h"

#include <math.h>

unsigned clifford_non_null_axes(const clifford_algebra *algebra, const clifford_multivector *x) {
    return clifford_blade_grade(clifford_axes_in_use(x) & ~algebra->null);
}

long double clifford_norm_doubt(const clifford_versor_norm *norm, size_t axes, double defect) {
    const long double cancelled = norm->squares - fabsl(norm->value);
    return clifford_norm_rounding(axes) * norm->squares +
           CLIFFORD_NORM_PER_DEFECT * defect * cancelled;
}

clifford_norm_verdict clifford_judge_norm(const clifford_versor_norm *norm, long double doubt) {
    return (clifford_norm_verdict){.plus_one = fabsl(norm->value - norm->unit) <= doubt,
                                   .minus_one = fabsl(norm->value + norm->unit) <= doubt,
                                   .zero = fabsl(norm->value) <= doubt};
}

clifford_versor_norm clifford_sum_norm(const clifford_algebra *algebra,
                                       const clifford_multivector *versor) {
    clifford_versor_norm sum = {.unit = 1};
    for (size_t k = 0; k < versor->count; k++) {
        const clifford_term term = versor->terms[k];
        const long double square = (long double)term.value * term.value;
        sum.value += clifford_blade_is_odd(term.blade & algebra->negative) ? -square : square;
        sum.squares += square;
    }
    return sum;
}
