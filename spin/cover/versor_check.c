/* Measures how far a sparse multivector x is from a product of vectors.
 *
 * Being such a product does not depend on the metric, so the test uses the Euclidean one, where
 * nothing cancels. Let T be x divided by its largest term, so that T has the scalar part 1. Let B
 * be the bivector part of T, as an antisymmetric matrix. T is a product of vectors exactly when it
 * is even and the coefficient of each blade is the Pfaffian of B on that blade's axes. Expanding
 * the Pfaffian along the blade's highest axis k gives
 *
 *     T_a = sum over the other axes i of a of +-B[i][k] T_(a without i and k).
 *
 * The defect is the largest difference between the two sides. */
#include "spin/cover/versor_check.h"

#include <math.h>

/* A view of T. Its coefficients are looked up in x when they are needed. */
typedef struct quotient {
    const clifford_multivector *x;
    clifford_term largest;
    clifford_blade signs; /* a blade with an odd number of these axes changes sign in T */
    /* For each axis k, the lower axes i for which B[i][k] is not zero. */
    clifford_blade partners[CLIFFORD_MAX_BLADE_AXES];
} quotient;

static double coefficient(const quotient *t, clifford_blade blade) {
    const double value =
        clifford_multivector_coefficient(t->x, blade ^ t->largest.blade) / t->largest.value;
    return clifford_blade_is_odd(blade & t->signs) ? -value : value;
}

/* How far a blade's coefficient is from its expansion, or from zero if the blade is odd. */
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
        /* This term also enters the expansions of blades with two more axes. Where x lacks such a
         * blade, the outer loop never reaches it, so it is checked here. */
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
