/* The logarithm of a rotor that acts in one plane, in closed form.
 *
 * Such a rotor is c + B, with a scalar c and a simple bivector B, and its logarithm is a multiple
 * of B:
 *
 *     c < 1    a rotation          B acos(c) / sqrt(1 - c^2)
 *     c = 1    a null rotation     B
 *     c > 1    a boost             B acosh(c) / sqrt(c^2 - 1) */
#include "spin/rotors/general/log.h"

#include <math.h>
#include <string.h>

/* Stores B and returns c, for a rotor c + B whose pivot has at most two axes. */
static spin_wide split_grades(spin_wide *bivector, const spin_cayley_form *x) {
    const size_t n = x->space->n;
    memset(bivector, 0, n * n * sizeof *bivector);
    spin_add_multiple(n * n, bivector, x->scale, x->t);
    if (!x->pivot)
        return x->scale;
    const size_t i = clifford_low_axis(x->pivot), j = clifford_high_axis(x->pivot);
    const int *square = x->space->square;
    const spin_wide weight = -x->scale * square[i] * square[j], entry = x->t[i * n + j];
    const spin_wide *u = x->t + i * n, *v = x->t + j * n;
    for (size_t k = 0; k < n; k++)
        for (size_t l = 0; l < n; l++)
            bivector[k * n + l] = weight * (u[l] * v[k] - u[k] * v[l]);
    for (size_t k = 0; k < n; k++) {
        spin_bivector_set(n, bivector, i, k, k == i ? 0 : x->scale * square[j] * v[k]);
        spin_bivector_set(n, bivector, j, k, k == j ? 0 : -x->scale * square[i] * u[k]);
    }
    spin_bivector_set(n, bivector, i, j, x->scale);
    return weight * entry;
}

/* Whether all of T lies in one component, or in those of the pivot's axes. The rank ignores entries
 * as small as rounding, but a separate component is a real second plane however small its angle,
 * and the closed form would be wrong for it. */
static bool is_one_component(const spin_cayley_form *x) {
    const size_t n = x->space->n;
    spin_axes used = 0;
    for (size_t k = 0; k < n; k++)
        used |= (spin_axes)(spin_largest(n, x->t + k * n) > 0) << k;
    const spin_axes linked = spin_component(x->space, x->t, x->pivot ? x->pivot : used) |
                             spin_component(x->space, x->t, x->pivot & (x->pivot - 1));
    return !(used & ~linked);
}

clifford_status spin_simple_log(spin_wide *bivector, bool *found, const spin_cayley_form *rotor,
                                bool either_sign) {
    const spin_space *space = rotor->space;
    size_t rank;
    if (spin_bivector_rank(space, &rank, rotor->t, rotor->pivot, rotor->pivot ? 1 : 0))
        return CLIFFORD_NO_MEMORY;
    *found = rank + clifford_blade_grade(rotor->pivot) <= 2 && is_one_component(rotor);
    if (!*found)
        return CLIFFORD_OK;
    const spin_wide scalar = split_grades(bivector, rotor),
                    c = either_sign ? fabsl(scalar) : scalar;
    /* The angle is taken from c where possible, because the terms of B^2 may cancel. Near c = -1,
     * though, c says little about the angle, so B^2 is used. If that is not negative, the rotor is
     * minus a boost or minus a null rotation, and no multiple of B is its logarithm. */
    spin_wide ratio = 1;
    if (c <= -0.5L) {
        const clifford_square parts = spin_bivector_square(space, bivector);
        const spin_wide square = parts.sum + parts.error;
        *found = square < 0;
        ratio = *found ? atan2l(sqrtl(-square), c) / sqrtl(-square) : 0;
    } else if (c != 1) {
        ratio = (c < 1 ? acosl(c) : acoshl(c)) / (sqrtl(fabsl(c - 1)) * sqrtl(c + 1));
    }
    for (size_t k = 0; k < space->n * space->n; k++)
        bivector[k] *= c == scalar ? ratio : -ratio;
    return CLIFFORD_OK;
}
