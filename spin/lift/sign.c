/* Step 5 of a lift: of the two rotors R and -R, chooses the one whose first term is positive,
 * without letting noise decide.
 *
 * At a half-turn the scalar part is zero, and so may further leading coefficients be. Computed from
 * a rounded matrix they are noise, with any sign. So leading terms that are within the matrix's
 * uncertainty become exactly zero, and the next term decides.
 *
 * Every form and method of lifting takes its sign from this rule, whose limits are in sign.h. A
 * faster method either has the same roundings, or decides only what is beyond doubt. */
#include "spin/lift/sign.h"

#include "clifford/norms.h"
#include "clifford/unit_norm.h"

#include <math.h>
#include <string.h>

/* A scalar part of more than this many uncertainties has one sign in every method. Two methods fit
 * a rotor to a rounded matrix differently, but by less than one uncertainty each. */
static const double DECISIVE = 4;

/* Whether the scalar part is noise, so that the rotor has a half-turn. Its size alone cannot tell:
 * it is the product of the cosines of all half angles, which in many axes is small for most rotors.
 * Divided by the length of the bivector part, it is about the least cotangent of a half angle,
 * which is small only near a half-turn. */
static bool is_half_turn(const clifford_multivector *rotor, double length,
                         spin_uncertainty uncertainty) {
    const double scalar = fabs(rotor->terms[0].value) / length;
    if (scalar <= uncertainty.rounding || scalar > uncertainty.total)
        return scalar <= uncertainty.rounding;
    double squares = 0;
    for (size_t k = 1; k < rotor->count; k++) {
        const double share = rotor->terms[k].value / length;
        squares += clifford_blade_grade(rotor->terms[k].blade) == 2 ? share * share : 0;
    }
    return scalar <= uncertainty.total * sqrt(squares);
}

size_t spin_count_noise(const clifford_multivector *versor, spin_uncertainty uncertainty) {
    const double length = clifford_length(versor, 0);
    if (versor->terms[0].blade == 0 && !is_half_turn(versor, length, uncertainty))
        return 0;
    size_t count = 0;
    for (double squares = 0; count + 1 < versor->count; count++) {
        const double share = versor->terms[count].value / length;
        squares += share * share;
        if (squares > uncertainty.total * uncertainty.total)
            break;
    }
    return count;
}

static void drop_first(clifford_multivector *x, size_t count) {
    x->count -= count;
    memmove(x->terms, x->terms + count, x->count * sizeof *x->terms);
}

/* Cancels a term of x whose blade differs from the pivot's in two axes, and keeps x a versor.
 *
 * A versor is the pivot term times the outer exponential of a bivector, whose coefficients are the
 * terms two axes away from the pivot (see spin/cover/versor_check.c). This sets one of them to
 * zero. It subtracts a multiple of each term that agrees with the pivot on the two axes from the
 * term that differs from it in both. */
static clifford_status cancel_neighbour(const clifford_algebra *algebra, clifford_multivector *x,
                                        clifford_term pivot, clifford_term neighbour) {
    const clifford_blade plane = pivot.blade ^ neighbour.blade, low = plane & -plane;
    const clifford_blade between = (plane ^ low) - 2 * low;
    const double ratio = neighbour.value / pivot.value;
    CLIFFORD_TEMPORARY clifford_multivector change = {0};
    const clifford_status status = clifford_terms_new(&change.terms, x->count);
    for (size_t k = 0; !status && k < x->count; k++) {
        const clifford_term term = x->terms[k];
        const clifford_blade difference = term.blade ^ pivot.blade;
        const double part = ratio * term.value;
        if (!(difference & plane))
            change.terms[change.count++] = (clifford_term){
                term.blade ^ plane, clifford_blade_is_odd(difference & between) ? part : -part};
    }
    return status ? status : clifford_add(algebra, x, x, &change);
}

/* Makes a versor near the given one whose first count terms are zero. The next term is the pivot,
 * and its neighbours are the terms whose blades differ from its blade in two axes. Once all
 * neighbours that come before the pivot are zero, so is every other term before it. */
static clifford_status start_at_pivot(const clifford_algebra *algebra, clifford_multivector *out,
                                      const clifford_multivector *versor, size_t count) {
    const clifford_term pivot = versor->terms[count];
    clifford_status status = clifford_copy(algebra, out, versor);
    for (size_t k = 0; k < count && !status; k++)
        if (clifford_blade_grade(versor->terms[k].blade ^ pivot.blade) == 2)
            status = cancel_neighbour(algebra, out, pivot, versor->terms[k]);
    if (status)
        return status;
    size_t left_over = 0;
    while (out->terms[left_over].blade < pivot.blade)
        left_over++;
    drop_first(out, left_over);
    /* Under a boost both norms have cancelled, but their difference has not. */
    const long double before = clifford_sum_norm(algebra, versor).value;
    const long double after = clifford_sum_norm(algebra, out).value;
    const double growth = (double)(before < 0 ? before - after : after - before);
    return clifford_scale(algebra, out, out, 1 / sqrt(1 + growth));
}

clifford_status spin_zero_leading(const clifford_algebra *algebra, clifford_multivector *versor,
                                  size_t count, spin_uncertainty uncertainty) {
    if (count == 0)
        return CLIFFORD_OK;
    const double length = clifford_length(versor, 0);
    const double noise = clifford_length(&(clifford_multivector){count, versor->terms}, 0) / length;
    if (noise > uncertainty.total)
        return CLIFFORD_OK;
    if (noise <= SPIN_HARMLESS_NOISE * (algebra->p + algebra->q)) {
        drop_first(versor, count);
        return CLIFFORD_OK;
    }
    CLIFFORD_TEMPORARY clifford_multivector moved = {0}, change = {0};
    clifford_status status = start_at_pivot(algebra, &moved, versor, count);
    status = status ? status : clifford_subtract(algebra, &change, &moved, versor);
    if (!status && clifford_length(&change, 0) <= uncertainty.total * length)
        status = clifford_copy(algebra, versor, &moved);
    /* A correction that overflows, or leaves no norm to divide by, is treated like any other that
     * is too large: the versor stays as it was. */
    return status == CLIFFORD_NO_MEMORY ? status : CLIFFORD_OK;
}

void spin_negate(clifford_multivector *versor) {
    for (size_t k = 0; k < versor->count; k++)
        versor->terms[k].value = -versor->terms[k].value;
}

clifford_status spin_settle_sign(const clifford_algebra *algebra, clifford_multivector *versor,
                                 spin_uncertainty uncertainty) {
    const clifford_status status =
        spin_zero_leading(algebra, versor, spin_count_noise(versor, uncertainty), uncertainty);
    if (versor->terms[0].value < 0)
        spin_negate(versor);
    return status;
}

/* A translation has a scale of its own, so its terms are compared with each other. Only the
 * rounding of doubles is dropped from them, since anything more would change the translation. Other
 * noise stays, but is passed over for the sign. */
void spin_settle_null_terms(const clifford_algebra *algebra, clifford_multivector *versor,
                            spin_uncertainty uncertainty) {
    size_t dropped = 0, deciding = 0;
    for (; versor->terms[deciding].blade & algebra->null; deciding++) {
        const clifford_term term = versor->terms[deciding];
        const double share = fabs(term.value) / clifford_largest_like(algebra, versor, term.blade);
        if (share > SPIN_TRANSLATION_NOISE * uncertainty.total)
            break;
        dropped += dropped == deciding && share <= spin_lift_rounding(algebra->n, 1);
    }
    if (versor->terms[deciding].value < 0)
        spin_negate(versor);
    drop_first(versor, dropped);
}

bool spin_signs_differ(const clifford_multivector *a, const clifford_multivector *b) {
    const double largest = fabs(clifford_largest_term(a).value);
    double dot = 0;
    for (size_t i = 0, j = 0; i < a->count && j < b->count;) {
        const clifford_term x = a->terms[i], y = b->terms[j];
        dot += x.blade == y.blade ? x.value / largest * y.value : 0;
        i += x.blade <= y.blade;
        j += y.blade <= x.blade;
    }
    return dot < 0;
}

bool spin_scalar_decides(const clifford_algebra *algebra, const clifford_multivector *lift,
                         double defect) {
    const double uncertainty = SPIN_NOISE_PER_DEFECT * defect + SPIN_MOST_ROUNDING;
    return lift->terms[0].blade == 0 &&
           lift->terms[0].value > DECISIVE * uncertainty * clifford_length(lift, algebra->null);
}
