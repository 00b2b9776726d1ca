/* The unit rotor R next to a drifted X: the one for which ~R X has no bivector part. In up to five
 * axes that is X (~X X)^(-1/2), and in a definite signature the nearest in the coefficients. */
#include "spin/cayley/cayley_form.h"

#include <math.h>

enum { MAX_STEPS = 24 };

static const double largest_drift = 0.5;

/* The coefficient of a blade in ~a b. */
static spin_wide quotient_term(const clifford_algebra *algebra, clifford_blade blade,
                               const clifford_multivector *a, const clifford_multivector *b) {
    spin_wide sum = 0;
    for (size_t k = 0; k < a->count; k++) {
        const clifford_term term = a->terms[k];
        const clifford_blade other = term.blade ^ blade;
        const int sign = clifford_blade_sign(algebra, term.blade, other);
        sum += (spin_wide)(clifford_blade_grade(term.blade) & 2 ? -sign : sign) * term.value *
               clifford_multivector_coefficient(b, other);
    }
    return sum;
}

/* Moves the form, whose terms are given, by the bivector part of ~R X. *length is that of the move.
 */
static clifford_status take_step(const clifford_algebra *algebra, spin_form *form,
                                 spin_wide *length, const clifford_multivector *terms,
                                 const clifford_multivector *x) {
    const spin_space *space = form->space;
    const spin_pool mark = *space->pool;
    const spin_wide scalar = quotient_term(algebra, 0, terms, x);
    spin_wide *step = spin_matrices(space, 1);
    if (!step)
        return CLIFFORD_NO_MEMORY;
    if (scalar <= 0)
        return CLIFFORD_NOT_VERSOR;
    for (size_t j = 0; j < space->n; j++) {
        const spin_axes linked = spin_component(space, form->t, spin_axis(j));
        for (size_t i = 0; i < j; i++) {
            const clifford_blade plane = spin_axes_outward(space, spin_axis(i) | spin_axis(j));
            if (linked >> i & 1)
                spin_skew_set(space->n, step, i, j,
                              quotient_term(algebra, plane, terms, x) / scalar);
        }
    }
    *length = spin_largest(space->n * space->n, step);
    spin_form move;
    clifford_status status = spin_form_exp(space, &move, step);
    if (!status)
        status = spin_form_product(form, form, &move);
    return spin_pool_rewind(space->pool, mark, status);
}

static clifford_status refine(const clifford_algebra *algebra, spin_form *form,
                              const clifford_multivector *x) {
    clifford_multivector terms = {0};
    clifford_status status = CLIFFORD_OK;
    spin_wide length = INFINITY, previous;
    int steps = 0;
    do {
        previous = length;
        if (!(status = spin_form_expand(algebra, &terms, form)))
            status = take_step(algebra, form, &length, &terms, x);
    } while (!status && length > 4 * DBL_EPSILON && length < previous && ++steps < MAX_STEPS);
    clifford_multivector_clear(&terms);
    return status;
}

static clifford_status make_unit(const clifford_algebra *algebra, spin_form *form,
                                 const clifford_multivector *x, double drift) {
    spin_norms norms;
    const clifford_status status = spin_form_norms(form, &norms);
    if (status)
        return status;
    const bool mild = norms.size <= SPIN_MILD_SIZE * fabsl(norms.norm);
    const spin_wide doubt = norms.rounding + drift * norms.size;
    /* The norm of a large boost cancels, and dividing by its rounding error would only do harm. */
    if (!mild && fabsl(norms.norm - 1) <= norms.rounding)
        return CLIFFORD_OK;
    if (!mild && fabsl(norms.norm) <= 2 * doubt)
        return norms.size > SPIN_MILD_SIZE && doubt >= largest_drift ? CLIFFORD_PRECISION_LOST
                                                                     : CLIFFORD_NOT_VERSOR;
    if (norms.norm < 0)
        return CLIFFORD_TIME_REVERSED;
    form->scale /= sqrtl(norms.norm);
    return drift * norms.size > norms.rounding ? refine(algebra, form, x) : CLIFFORD_OK;
}

clifford_status spin_normalize(const clifford_algebra *algebra, clifford_multivector *out,
                               const clifford_multivector *rotor) {
    clifford_status status = clifford_check_operand(algebra, out, rotor);
    if (status)
        return status;
    spin_pool pool = {0};
    const spin_space space = spin_space_of(algebra, &pool, clifford_axes_in_use(rotor));
    spin_form form;
    double drift;
    if (!(status = spin_form_read(algebra, &space, &form, &drift, rotor, largest_drift)) &&
        !(status = make_unit(algebra, &form, rotor, drift)))
        status = spin_form_expand(algebra, out, &form);
    return spin_pool_free(&pool, status);
}
