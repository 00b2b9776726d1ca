/* Finds the unit rotor R next to a multivector X that has been scaled, or has drifted from being a
 * rotor.
 *
 * R is defined by ~R X having no bivector part. In up to five axes that gives X (~X X)^(-1/2). In a
 * definite signature it gives the rotor whose coefficients are nearest to those of X.
 *
 * The first guess is the Cayley form read from X, scaled to a norm of 1. With s and B the scalar
 * and bivector parts of ~R X, each step then replaces R by R exp(B / s). */
#include "spin/explog/exp.h"
#include "spin/explog/general.h"

#include <math.h>

/* The most steps taken. Each shrinks the error by a factor of about the drift, so only a drift near
 * largest_drift can use them all. The last step's rotor is then returned; it is a unit rotor
 * too. */
enum { MAX_STEPS = 24 };

/* The largest relative distance between X and the first guess. Further away, X is about as much
 * error as rotor, and the status is CLIFFORD_NOT_VERSOR. */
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

/* Takes one step. `terms` is the expansion of the form R, and *length becomes the largest
 * coefficient of B / s. Planes that would link two components are left out, so that R stays
 * sparse. */
static clifford_status take_step(const clifford_algebra *algebra, spin_cayley_form *form,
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
                spin_bivector_set(space->n, step, i, j,
                                  quotient_term(algebra, plane, terms, x) / scalar);
        }
    }
    *length = spin_largest(space->n * space->n, step);
    spin_cayley_form move;
    clifford_status status = spin_cayley_exp(space, &move, step);
    if (!status)
        status = spin_cayley_product(form, form, &move);
    return spin_pool_rewind(space->pool, mark, status);
}

/* Takes steps until they are as small as rounding, or stop shrinking. */
static clifford_status refine(const clifford_algebra *algebra, spin_cayley_form *form,
                              const clifford_multivector *x) {
    clifford_multivector terms = {0};
    clifford_status status = CLIFFORD_OK;
    spin_wide length = INFINITY, previous;
    int steps = 0;
    do {
        previous = length;
        if (!(status = spin_cayley_expand(algebra, &terms, form, NULL)))
            status = take_step(algebra, form, &length, &terms, x);
    } while (!status && length > 4 * DBL_EPSILON && length < previous && ++steps < MAX_STEPS);
    clifford_multivector_clear(&terms);
    return status;
}

/* Scales the first guess to a norm of 1, and refines it if X has drifted by more than rounding. */
static clifford_status make_unit(const clifford_algebra *algebra, spin_cayley_form *form,
                                 const clifford_multivector *x, double drift) {
    spin_norms norms;
    const clifford_status status = spin_cayley_norms(form, &norms);
    if (status)
        return status;
    const bool mild = norms.size <= SPIN_MILD_SIZE * fabsl(norms.norm);
    const spin_wide doubt = norms.rounding + drift * norms.size;
    /* The norm of a large boost is the difference of large numbers. If it is 1 within rounding,
     * dividing by it would only add that rounding to every coefficient. */
    if (!mild && spin_judge_norm(&norms, norms.rounding).plus_one)
        return CLIFFORD_OK;
    /* This norm cannot be told from zero. Either X is null, or its errors have swamped the norm. */
    if (!mild && spin_judge_norm(&norms, 2 * doubt).zero)
        return norms.size > SPIN_MILD_SIZE && doubt >= largest_drift ? CLIFFORD_PRECISION_LOST
                                                                     : CLIFFORD_NOT_VERSOR;
    if (norms.norm < 0)
        return CLIFFORD_TIME_REVERSED;
    form->scale /= sqrtl(norms.norm);
    return drift * norms.size > norms.rounding ? refine(algebra, form, x) : CLIFFORD_OK;
}

clifford_status spin_general_normalize(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *rotor) {
    clifford_status status = clifford_check_operand(algebra, out, rotor);
    if (status)
        return status;
    spin_pool pool = {0};
    const spin_space space = spin_space_of(algebra, &pool, clifford_axes_in_use(rotor));
    spin_cayley_form form;
    double drift;
    if (!(status = spin_cayley_read(algebra, &space, &form, &drift, rotor, largest_drift)) &&
        !(status = make_unit(algebra, &form, rotor, drift)))
        status = spin_cayley_expand(algebra, out, &form, NULL);
    return spin_pool_free(&pool, status);
}
