/* The Cayley form of the rotor that covers a matrix X, as the product of the rotors of V and P in
 * the polar decomposition X = V P.
 *
 * Givens factors would be quicker, but they leave an error of eps |X| in the direction of a boost.
 * The eigenvalues of a nearly null rotation are so sensitive to that direction that its logarithm
 * would be lost. The polar factors keep the direction to within rounding, and also keep the digits
 * of a tiny boost. */
#include "spin/rotors/general/polar_form.h"

#include "spin/polar/polar.h"

#include <math.h>

static spin_wide length_of(size_t n, const double *vector) {
    spin_wide squares = 0;
    for (size_t k = 0; k < n; k++)
        squares += (spin_wide)vector[k] * vector[k];
    return sqrtl(squares);
}

/* Multiplies the form from the left by cosh(t/2) - sinh(t/2) v w, for boost k. Any error in its
 * coefficients moves its norm by cosh t times as much, so they are found again in long double. */
static clifford_status multiply_boost(spin_cayley_form *form, const spin_space *non_null,
                                      const spin_boosts *boosts, size_t k) {
    const size_t n = non_null->n;
    const double *v = boosts->vectors + 2 * k * n, *w = v + n;
    const spin_wide twice_square = 1 + hypotl(1, boosts->sinh[k]);
    const spin_wide weight = boosts->sinh[k] / twice_square / length_of(n, v) / length_of(n, w);
    const spin_pool mark = *form->space->pool;
    spin_cayley_form boost;
    if (spin_cayley_new(form->space, &boost))
        return CLIFFORD_NO_MEMORY;
    boost.scale = sqrtl(twice_square / 2);
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < j; i++)
            spin_bivector_set(form->space->n, boost.t, non_null->axis[i], non_null->axis[j],
                              weight * v[j] * w[i] - weight * v[i] * w[j]);
    return spin_pool_rewind(form->space->pool, mark, spin_cayley_product(form, &boost, form));
}

static clifford_status multiply_parts(spin_cayley_form *form, const spin_space *non_null,
                                      const spin_polar_parts *parts) {
    clifford_status status = CLIFFORD_OK;
    for (size_t k = 0; k < parts->boosts.count && !status; k++)
        status = multiply_boost(form, non_null, &parts->boosts, k);
    for (size_t k = parts->factors.count; k-- > 0 && !status;) {
        const spin_factor *factor = &parts->factors.items[k];
        const size_t i = non_null->axis[factor->plane[0] - 1];
        spin_cayley_multiply_plane(form, i, non_null->axis[factor->plane[1] - 1], factor->cosine,
                                   -form->space->square[i] * factor->sine);
    }
    return status;
}

clifford_status spin_multiply_by_polar_lift(spin_cayley_form *form, const spin_wide *matrix,
                                            double tolerance) {
    const spin_space *space = form->space;
    const spin_space non_null = spin_subspace(space, space->all & ~space->null);
    const size_t n = non_null.n;
    double *block = spin_pool_take(space->pool, n * n, sizeof *block);
    if (!block)
        return CLIFFORD_NO_MEMORY;
    char metric[CLIFFORD_MAX_BLADE_AXES + 1] = "";
    for (size_t i = 0; i < n; i++) {
        metric[i] = non_null.square[i] > 0 ? '+' : '-';
        for (size_t j = 0; j < n; j++)
            block[i * n + j] = (double)matrix[non_null.axis[i] * space->n + non_null.axis[j]];
    }
    spin_options options = SPIN_OPTIONS_INIT;
    options.tolerance = tolerance;
    clifford_algebra *algebra = NULL;
    SPIN_TEMPORARY_PARTS spin_polar_parts parts = {0};
    clifford_status status = clifford_algebra_from_metric(&algebra, metric);
    if (!status && !(status = spin_polar_split(algebra, &parts, block, &options)))
        status = multiply_parts(form, &non_null, &parts);
    clifford_algebra_free(algebra);
    return status;
}
