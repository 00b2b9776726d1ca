/* The inverse and the negative of a list of factors. */
#include "spin/factors/inverse.h"

#include <string.h>

static uint16_t axis_at(const clifford_algebra *algebra, const char *sign) {
    return (uint16_t)(sign - algebra->metric + 1);
}

clifford_status spin_factors_negate(const clifford_algebra *algebra, spin_factors *factors) {
    for (size_t k = 0; k < factors->count; k++) {
        spin_factor *factor = &factors->items[k];
        if (factor->kind == SPIN_ROTATION) {
            factor->cosine = 0 - factor->cosine;
            factor->sine = 0 - factor->sine;
            return CLIFFORD_OK;
        }
    }
    const char *first = strchr(algebra->metric, algebra->p > 1 ? '+' : '-');
    if (!first)
        return CLIFFORD_WRONG_SIGNATURE;
    const char *second = strchr(first + 1, *first);
    const uint16_t i = axis_at(algebra, first);
    if (second)
        return spin_factors_push(
            factors, (spin_factor){SPIN_ROTATION, {i, axis_at(algebra, second)}, -1, 0});
    const spin_factor reflection = {SPIN_REFLECTION, {i, i}, 1, 0};
    const clifford_status status = spin_factors_push(factors, reflection);
    return status ? status : spin_factors_push(factors, reflection);
}

clifford_status spin_factors_negative(const clifford_algebra *algebra, spin_factors *out,
                                      const spin_factors *factors) {
    spin_factors copy = {0};
    clifford_status status =
        out ? spin_factors_join(algebra, &copy, 1, &factors) : CLIFFORD_BAD_ARGUMENT;
    if (!status && !(status = spin_factors_negate(algebra, &copy)))
        spin_factors_move(out, &copy);
    spin_factors_clear(&copy);
    return status;
}

clifford_status spin_factors_inverse(const clifford_algebra *algebra, spin_factors *out,
                                     const spin_factors *factors) {
    clifford_status status = spin_factors_check(algebra, out, factors);
    if (status)
        return status;
    spin_factors inverse = {0};
    bool negative = false;
    for (size_t k = factors->count; !status && k-- > 0;) {
        spin_factor factor = factors->items[k];
        factor.sine = 0 - factor.sine;
        /* The inverse of an axis that squares to -1 is its negative. */
        negative ^= factor.kind == SPIN_REFLECTION &&
                    clifford_axis_square(algebra, factor.plane[0] - 1U) < 0;
        status = spin_factors_push(&inverse, factor);
    }
    if (!status && negative)
        status = spin_factors_negate(algebra, &inverse);
    if (!status)
        spin_factors_move(out, &inverse);
    spin_factors_clear(&inverse);
    return status;
}
