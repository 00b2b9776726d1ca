/* Converts between a Cayley form and the terms of its versor.
 *
 * Expansion builds the outer exponential of T one axis at a time, and then multiplies by the pivot.
 * Reading takes T from O(n^2) of the terms, and expands the form again to check all the others. */
#include "spin/rotors/general/cayley/cayley_form.h"

#include "clifford/rounding.h"

#include <math.h>

/* The component of T that an axis belongs to, and the highest grade that the versor can have within
 * it, which follows from the rank of T. A computed term of higher grade is only rounding. Leaving
 * such terms out keeps a rotor small if it has few planes, even when they involve many axes. */
typedef struct ceiling {
    clifford_blade axes;
    unsigned grade;
} ceiling;

static double count_even_blades(size_t axes, size_t top_grade) {
    double count = 0, binomial = 1;
    for (size_t grade = 0; grade <= top_grade && grade <= axes; grade++) {
        count += grade % 2 ? 0 : binomial;
        binomial = binomial * (double)(axes - grade) / (double)(grade + 1);
    }
    return count;
}

/* Finds the ceiling of each axis, and refuses a versor with too many terms before any is
 * computed. */
static clifford_status find_ceilings(const spin_cayley_form *x, ceiling *ceilings) {
    const spin_space *space = x->space;
    double terms = 1;
    for (spin_axes left = space->all, axes; left; left &= ~axes) {
        axes = spin_component(space, x->t, left);
        const spin_space part = spin_subspace(space, axes);
        const spin_axes pivot = spin_axes_inward(&part, x->pivot);
        const spin_wide *t = spin_take_block(&part, space, x->t);
        size_t rank;
        if (!t || spin_bivector_rank(&part, &rank, t, pivot, pivot ? 1 : 0))
            return CLIFFORD_NO_MEMORY;
        const unsigned grade = (unsigned)rank + clifford_blade_grade(pivot);
        for (size_t k = 0; k < part.n; k++)
            ceilings[part.axis[k]] = (ceiling){spin_axes_outward(space, axes), grade};
        terms *= count_even_blades(part.n, grade + grade % 2);
    }
    return terms > (double)CLIFFORD_MAX_TERMS ? CLIFFORD_TOO_MANY_TERMS : CLIFFORD_OK;
}

static bool fits_under(ceiling limit, clifford_blade blade) {
    return clifford_blade_grade(blade & limit.axes) <= limit.grade;
}

/* Extends sum, the outer exponential over the axes below k, to axis k. With v the vector in column
 * k of T above the diagonal, that adds sum ^ v ^ e_k. */
static clifford_status take_in_axis(const clifford_algebra *algebra, clifford_multivector *sum,
                                    const spin_cayley_form *x, size_t k, ceiling limit) {
    const spin_space *space = x->space;
    const clifford_blade pivot = spin_axes_outward(space, x->pivot);
    CLIFFORD_TEMPORARY clifford_multivector added = {0}, run = {0};
    clifford_status status = clifford_terms_new(&run.terms, sum->count);
    for (size_t i = 0; i < k && !status; i++) {
        const spin_wide entry = x->t[i * space->n + k];
        const clifford_blade axis = spin_axis(space->axis[i]);
        run.count = 0;
        for (size_t m = 0; m < sum->count && entry != 0; m++) {
            const clifford_term term = sum->terms[m];
            const clifford_blade blade = term.blade | axis | spin_axis(space->axis[k]);
            if (term.blade & axis || !fits_under(limit, blade & ~pivot))
                continue;
            const double value = (double)(entry * (term.blade ? term.value : x->scale));
            const bool odd = clifford_blade_is_odd(term.blade & -axis);
            run.terms[run.count++] = (clifford_term){blade, odd ? -value : value};
        }
        if (run.count)
            status = clifford_add(algebra, &added, &added, &run);
    }
    if (!status && added.count)
        status = clifford_add(algebra, sum, sum, &added);
    return status;
}

clifford_status spin_check_translations(const clifford_algebra *algebra, const spin_space *space,
                                        const clifford_multivector *rotor, const spin_wide *b) {
    if (clifford_blade_grade(space->null) < 2)
        return CLIFFORD_OK;
    CLIFFORD_TEMPORARY clifford_multivector bivector = {0};
    CLIFFORD_TRY(spin_bivector_write(space, &bivector, b));
    return clifford_check_translations(algebra, rotor, &bivector);
}

/* The ceilings are applied twice: to the axes outside the pivot while the sum grows, and to all
 * axes once the pivot has been multiplied in. */
clifford_status spin_cayley_expand(const clifford_algebra *algebra, clifford_multivector *out,
                                   const spin_cayley_form *x, const spin_wide *bivector) {
    const spin_space *space = x->space;
    const clifford_blade pivot = spin_axes_outward(space, x->pivot);
    if (!isfinite((double)x->scale) || isinf(spin_largest(space->n * space->n, x->t)))
        return CLIFFORD_OVERFLOW;
    ceiling ceilings[CLIFFORD_MAX_BLADE_AXES] = {0};
    clifford_multivector sum = {0};
    clifford_status status = find_ceilings(x, ceilings);
    if (!status)
        status = clifford_from_terms(algebra, &sum, 1, &(clifford_term){0, (double)x->scale});
    for (size_t k = 1; k < space->n && !status; k++)
        status = take_in_axis(algebra, &sum, x, k, ceilings[k]);
    if (!status && !(status = spin_check_translations(algebra, space, &sum, x->t)) && bivector)
        status = spin_check_translations(algebra, space, &sum, bivector);
    if (status) {
        clifford_multivector_clear(&sum);
        return status;
    }
    for (size_t m = 0; m < sum.count && pivot; m++) {
        clifford_term *term = &sum.terms[m];
        term->value *= clifford_blade_sign(algebra, pivot, term->blade);
        term->blade ^= pivot;
        for (size_t k = 0; k < space->n; k++)
            if (x->pivot >> k & 1 && !fits_under(ceilings[k], term->blade))
                term->value = 0;
    }
    return clifford_adopt_terms(out, sum.terms, sum.count);
}

/* The sum of the squares of the coefficients whose blades have none of these axes. */
static spin_wide sum_squares(const clifford_multivector *x, clifford_blade without) {
    spin_wide sum = 0;
    for (size_t k = 0; k < x->count; k++)
        if (!(x->terms[k].blade & without))
            sum += (spin_wide)x->terms[k].value * x->terms[k].value;
    return sum;
}

/* Finds the relative distance between x and the form that was read from it. */
static clifford_status measure_drift(const clifford_algebra *algebra, double *drift,
                                     const spin_cayley_form *form, const clifford_multivector *x,
                                     double tolerance) {
    spin_norms norms;
    CLIFFORD_TRY(spin_cayley_norms(form, &norms));
    /* If the form is much larger than x, then x lacks terms that the form has. Noticing that here
     * avoids expanding a huge versor only to reject an input of a few terms. */
    if (norms.size > (1 + tolerance) * (1 + tolerance) * sum_squares(x, algebra->null))
        return CLIFFORD_NOT_VERSOR;
    CLIFFORD_TEMPORARY clifford_multivector gap = {0};
    clifford_status status = spin_cayley_expand(algebra, &gap, form, NULL);
    if (!status)
        status = clifford_subtract(algebra, &gap, &gap, x);
    /* The terms without null axes are also measured alone, so that a long translation cannot hide
     * an error in the rotation. */
    *drift = (double)sqrtl(fmaxl(sum_squares(&gap, 0) / sum_squares(x, 0),
                                 sum_squares(&gap, algebra->null) / sum_squares(x, algebra->null)));
    return status == CLIFFORD_OVERFLOW || (!status && *drift > tolerance) ? CLIFFORD_NOT_VERSOR
                                                                          : status;
}

clifford_status spin_cayley_read(const clifford_algebra *algebra, const spin_space *space,
                                 spin_cayley_form *out, double *drift,
                                 const clifford_multivector *x, double tolerance) {
    clifford_term pivot = {0, 0};
    spin_wide odd_squares = 0;
    for (size_t k = 0; k < x->count; k++) {
        const clifford_term term = x->terms[k];
        if (clifford_blade_is_odd(term.blade))
            odd_squares += (spin_wide)term.value * term.value;
        else if (!(term.blade & algebra->null) && fabs(term.value) > fabs(pivot.value))
            pivot = term;
    }
    if (odd_squares > tolerance * tolerance * sum_squares(x, 0))
        return CLIFFORD_WRONG_GRADE;
    if (pivot.value == 0)
        return CLIFFORD_NOT_VERSOR;
    if (spin_cayley_new(space, out))
        return CLIFFORD_NO_MEMORY;
    out->scale = pivot.value;
    out->pivot = spin_axes_inward(space, pivot.blade);
    for (size_t j = 0; j < space->n; j++)
        for (size_t i = 0; i < j; i++) {
            const clifford_blade plane = spin_axes_outward(space, spin_axis(i) | spin_axis(j));
            const double value = clifford_multivector_coefficient(x, pivot.blade ^ plane);
            spin_bivector_set(space->n, out->t, i, j,
                              clifford_blade_sign(algebra, pivot.blade, plane) * value /
                                  out->scale);
        }
    return measure_drift(algebra, drift, out, x, tolerance);
}
