/* The inverse and the negative of a list of factors. */
#include "spin/factors/factors.h"

#include <string.h>

static uint16_t axis_at(const clifford_algebra *algebra, const char *sign) {
    return (uint16_t)(sign - algebra->metric + 1);
}

/* Changes the sign of a list's versor, by negating its first rotation. A list without a rotation
 * gains one by 2 pi, whose rotor is -1. If the metric has no two axes of one sign, it gains two
 * reflections of a negative axis instead. Without such an axis no list stands for -1. */
static clifford_status negate(const clifford_algebra *algebra, spin_factors *factors) {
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
    return spin_factors_append(factors, 2, (spin_factor[]){reflection, reflection});
}

clifford_status spin_factors_negative(const clifford_algebra *algebra, spin_factors *out,
                                      const spin_factors *factors) {
    SPIN_TEMPORARY_FACTORS spin_factors copy = {0};
    clifford_status status =
        out ? spin_factors_join(algebra, &copy, 1, &factors) : CLIFFORD_BAD_ARGUMENT;
    if (!status && !(status = negate(algebra, &copy)))
        spin_factors_move(out, &copy);
    return status;
}

clifford_status spin_factors_inverse(const clifford_algebra *algebra, spin_factors *out,
                                     const spin_factors *factors) {
    CLIFFORD_TRY(spin_factors_check(algebra, out, factors));
    SPIN_TEMPORARY_FACTORS spin_factors inverse = {0};
    bool negative = false;
    for (size_t k = factors->count; k-- > 0;) {
        spin_factor factor = factors->items[k];
        factor.sine = 0 - factor.sine;
        /* The inverse of an axis that squares to -1 is its negative. */
        negative ^= factor.kind == SPIN_REFLECTION &&
                    clifford_axis_square(algebra, factor.plane[0] - 1U) < 0;
        CLIFFORD_TRY(spin_factors_push(&inverse, factor));
    }
    if (negative)
        CLIFFORD_TRY(negate(algebra, &inverse));
    spin_factors_move(out, &inverse);
    return CLIFFORD_OK;
}
