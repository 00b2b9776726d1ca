/* Whether a multivector is a product of vectors.
 *
 * That does not depend on the metric, so it can be tested in the Euclidean one, where nothing
 * cancels. There, T = x / (its largest term) is a product of vectors exactly when each coefficient
 * is the Pfaffian of the bivector part's, and a Pfaffian expands along its top axis. The defect is
 * the most that such an expansion misses by. */
#include "spin/cover/formulas.h"

#include <math.h>

typedef struct quotient {
    const clifford_multivector *x;
    clifford_term largest;
    clifford_blade signs; /* moving the largest term past a blade costs the parity of these */
    /* For each top axis, the lower axes with which it has a term. */
    clifford_blade partners[CLIFFORD_MAX_BLADE_AXES];
} quotient;

static double coefficient(const quotient *t, clifford_blade blade) {
    const double value =
        clifford_multivector_coefficient(t->x, blade ^ t->largest.blade) / t->largest.value;
    return clifford_blade_is_odd(blade & t->signs) ? -value : value;
}

static double miss(const quotient *t, clifford_blade blade) {
    if (!blade || clifford_blade_is_odd(blade))
        return blade ? fabs(coefficient(t, blade)) : 0;
    const clifford_blade top = (clifford_blade)1 << clifford_high_axis(blade), rest = blade ^ top;
    double sum = coefficient(t, blade);
    for (clifford_blade left = rest & t->partners[clifford_high_axis(blade)]; left;
         left &= left - 1) {
        const clifford_blade bit = left & -left;
        const double product = coefficient(t, top | bit) * coefficient(t, rest ^ bit);
        sum += clifford_blade_is_odd(rest & -bit) ? -product : product;
    }
    return fabs(sum);
}

double spin_versor_defect(const clifford_multivector *x, clifford_term largest) {
    quotient t = {x, largest, clifford_swap_mask(largest.blade), {0}};
    for (size_t k = 0; k < x->count; k++) {
        const clifford_blade blade = x->terms[k].blade ^ largest.blade;
        if (clifford_blade_grade(blade) == 2)
            t.partners[clifford_high_axis(blade)] |= blade & -blade;
    }
    double defect = 0;
    for (size_t k = 0; k < x->count; k++) {
        const clifford_blade blade = x->terms[k].blade ^ largest.blade;
        defect = fmax(defect, miss(&t, blade));
        /* The expansions that this term enters may call for terms that x lacks. */
        for (unsigned top = blade ? clifford_high_axis(blade) + 1 : 0;
             top < CLIFFORD_MAX_BLADE_AXES; top++)
            for (clifford_blade left = t.partners[top] & ~blade; left; left &= left - 1) {
                const clifford_blade wider = blade | (clifford_blade)1 << top | (left & -left);
                if (coefficient(&t, wider) == 0)
                    defect = fmax(defect, miss(&t, wider));
            }
    }
    return defect;
}
