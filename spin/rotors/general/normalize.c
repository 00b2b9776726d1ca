/* Finds the unit rotor R for which ~R X has no bivector part. If X is a rotor that has been scaled
 * or has drifted, R is that rotor. In a definite signature, R has the coefficients nearest to those
 * of X.
 *
 * In up to five axes R is X (~X X)^(-1/2), which normalize_root.c finds. In more axes, the first
 * guess is the Cayley form read from X, scaled to a norm of 1. With s and B the scalar and bivector
 * parts of ~R X, each step then replaces R by R exp(B / s). R is returned only once B has been seen
 * to vanish. */
#include "spin/rotors/general/normalize.h"

#include "clifford/norms.h"
#include "spin/rotors/general/exp.h"
#include "spin/rotors/general/general.h"

#include <math.h>

/* The most steps taken. Each shrinks the error by a factor of about the drift, and this many reach
 * rounding for a factor of up to 3/4. Past it the status is CLIFFORD_NO_CONVERGENCE. */
enum { MAX_STEPS = 128 };

/* The largest relative size of the odd part of X, and past five axes the largest relative distance
 * between X and the first guess. Beyond it X is about as much error as rotor, and is refused. */
static const double largest_drift = 0.5;

/* Writes B / s for the rotor R. *residual becomes the largest term of B, as a share of what sets
 * its rounding. A translation is measured against the translations along its own null axes, so that
 * its unit of length does not matter. A term that has cancelled to its last bit is left out, which
 * keeps R sparse. */
static clifford_status find_step(const clifford_algebra *algebra, const spin_space *space,
                                 spin_wide *step, spin_wide *residual,
                                 const clifford_multivector *rotor, const clifford_multivector *x) {
    const spin_wide scalar = spin_quotient_term(algebra, 0, rotor, x).value;
    const spin_wide length = clifford_length(rotor, algebra->null);
    if (scalar <= 0)
        return CLIFFORD_NOT_VERSOR;
    *residual = 0;
    for (size_t j = 0; j < space->n; j++)
        for (size_t i = 0; i < j; i++) {
            const clifford_blade plane = spin_axes_outward(space, spin_axis(i) | spin_axis(j));
            const spin_product_term term = spin_quotient_term(algebra, plane, rotor, x);
            const bool cancelled = fabsl(term.value) <= DBL_EPSILON * term.magnitude;
            spin_bivector_set(space->n, step, i, j, cancelled ? 0 : term.value / scalar);
            const spin_wide scale =
                term.magnitude + length * clifford_largest_like(algebra, x, plane);
            *residual = cancelled ? *residual : fmaxl(*residual, fabsl(term.value) / scale);
        }
    return CLIFFORD_OK;
}

static clifford_status take_step(spin_cayley_form *form, const spin_wide *step) {
    const spin_pool mark = *form->space->pool;
    spin_cayley_form move;
    clifford_status status = spin_cayley_exp(form->space, &move, step);
    if (!status)
        status = spin_cayley_product(form, form, &move);
    return spin_pool_rewind(form->space->pool, mark, status);
}

/* Takes steps until B is down to the last bit, or is within rounding and has stopped shrinking. */
static clifford_status refine(const clifford_algebra *algebra, spin_cayley_form *form,
                              const clifford_multivector *x) {
    const spin_space *space = form->space;
    CLIFFORD_TEMPORARY clifford_multivector rotor = {0};
    spin_wide *step = spin_matrices(space, 1), residual = INFINITY;
    clifford_status status = step ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
    for (int steps = 0; !status; steps++) {
        const spin_wide previous = residual;
        if (!(status = spin_cayley_expand(algebra, &rotor, form, NULL)) &&
            !(status = find_step(algebra, space, step, &residual, &rotor, x))) {
            if (residual <= (residual < previous ? DBL_EPSILON : clifford_norm_rounding(space->n)))
                break;
            status = steps < MAX_STEPS ? take_step(form, step) : CLIFFORD_NO_CONVERGENCE;
        }
        /* Steps that diverge end in rotors that are out of range. */
        if (steps && (status == CLIFFORD_OVERFLOW || status == CLIFFORD_PRECISION_LOST))
            status = CLIFFORD_NO_CONVERGENCE;
    }
    return status;
}

/* Scales the first guess to a norm of 1, and refines it if X has drifted by more than rounding. */
static clifford_status make_unit(const clifford_algebra *algebra, spin_cayley_form *form,
                                 const clifford_multivector *x, double drift) {
    spin_norms norms;
    CLIFFORD_TRY(spin_cayley_norms(form, &norms));
    const bool mild = norms.size <= SPIN_MILD_SIZE * fabsl(norms.norm);
    const spin_wide doubt = norms.rounding + drift * norms.size;
    /* The norm of a large boost is the difference of large numbers. If it is 1 within rounding,
     * dividing by it would only add that rounding to every coefficient. */
    const bool drifted = drift * norms.size > norms.rounding;
    if (!mild && !drifted && spin_judge_norm(&norms, norms.rounding).plus_one)
        return CLIFFORD_OK;
    /* This norm cannot be told from zero. Either X is null, or its errors have swamped the norm. */
    if (!mild && spin_judge_norm(&norms, 2 * doubt).zero)
        return norms.size > SPIN_MILD_SIZE && doubt >= largest_drift ? CLIFFORD_PRECISION_LOST
                                                                     : CLIFFORD_NOT_VERSOR;
    if (norms.norm < 0)
        return CLIFFORD_TIME_REVERSED;
    form->scale /= sqrtl(norms.norm);
    return drifted ? refine(algebra, form, x) : CLIFFORD_OK;
}

static clifford_status iterate(const clifford_algebra *algebra, clifford_multivector *x) {
    SPIN_TEMPORARY_POOL spin_pool pool = {0};
    const spin_space space = spin_space_of(algebra, &pool, clifford_axes_in_use(x));
    spin_cayley_form form;
    double drift;
    CLIFFORD_TRY(spin_cayley_read(algebra, &space, &form, &drift, x, largest_drift));
    CLIFFORD_TRY(make_unit(algebra, &form, x, drift));
    return spin_cayley_expand(algebra, x, &form, NULL);
}

/* Odd terms add only odd terms to ~R X, so they are drift that has no effect on R. */
static clifford_status drop_odd_terms(const clifford_algebra *algebra, clifford_multivector *x) {
    spin_wide squares[2] = {0, 0};
    for (size_t k = 0; k < x->count; k++) {
        const bool odd = clifford_blade_is_odd(x->terms[k].blade);
        squares[odd] += (spin_wide)x->terms[k].value * x->terms[k].value;
        x->terms[k].value = odd ? 0 : x->terms[k].value;
    }
    if (squares[1] > largest_drift * largest_drift * (squares[0] + squares[1]))
        return CLIFFORD_WRONG_GRADE;
    return clifford_copy(algebra, x, x);
}

clifford_status spin_general_normalize(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *rotor) {
    CLIFFORD_TEMPORARY clifford_multivector x = {0};
    CLIFFORD_TRY(clifford_check_operand(algebra, out, rotor));
    CLIFFORD_TRY(clifford_copy(algebra, &x, rotor));
    CLIFFORD_TRY(drop_odd_terms(algebra, &x));
    const bool closed = clifford_blade_grade(clifford_axes_in_use(&x)) <= SPIN_CLOSED_FORM_AXES;
    CLIFFORD_TRY((closed ? spin_divide_by_root : iterate)(algebra, &x));
    return clifford_copy(algebra, out, &x);
}
