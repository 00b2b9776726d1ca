/* The exponential of any multivector. A scalar plus a bivector goes to spin_exp, which works with
 * n^2 numbers and so is far faster in many axes. Anything else goes to clifford_exp. */
#include "clifford/multivector.h"
#include "spin/spin.h"

#include <math.h>

clifford_status spin_multivector_exp(const clifford_algebra *algebra, clifford_multivector *out,
                                     const clifford_multivector *x) {
    CLIFFORD_TEMPORARY clifford_multivector part = {0};
    CLIFFORD_TRY(clifford_check_operand(algebra, out, x));
    CLIFFORD_TRY(clifford_grade_part(algebra, &part, x, 2));
    const double scalar = clifford_multivector_coefficient(x, 0), scale = exp(scalar);
    /* A scale that is out of range may still be offset by a boost. Only clifford_exp allows for
     * that case. */
    if (part.count + (scalar != 0) != x->count || !isnormal(scale))
        return clifford_exp(algebra, out, x);
    CLIFFORD_TRY(spin_exp(algebra, &part, &part));
    return clifford_scale(algebra, out, &part, scale);
}
