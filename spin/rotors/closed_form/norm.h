/* What ~X X says about an even multivector X: whether it is a versor, and a unit, within rounding.
 */
#ifndef SPINLIFT_SPIN_ROTORS_CLOSED_FORM_NORM_H
#define SPINLIFT_SPIN_ROTORS_CLOSED_FORM_NORM_H

#include "clifford/unit_norm.h"
#include "spin/rotors/closed_form/stages.h"

/* A rotor is mild if its size is below SPIN_MILD_SIZE times its norm. Its ~X X then counts as exact
 * within this share of the size. That is about the rounding of the coefficients and of their sum,
 * so normalising could not improve such a rotor. */
static const double mild_rounding = 4 * DBL_EPSILON;

/* A rotor that is a unit within that rounding meets any tolerance above this without being
 * measured. */
static const double least_unmeasured_tolerance = 1e-12;

KERNEL_INLINE bool trusts_units(const clifford_block *block) {
    return !block->defects && block->setting->tolerance > least_unmeasured_tolerance;
}

/* The masks have a bit for each lane. */
typedef struct norm_report {
    real square[SPIN_SMALL_BLADES]; /* ~X X */
    lanes size, drift; /* the squares of the non-null parts of X and of that four-vector */
    unsigned in_range, mild;
    unsigned versor, unit; /* within rounding */
} norm_report;

KERNEL_INLINE void find_norm(metric m, norm_report *out, const real *x, double limit) {
    reverse_times_self(m, out->square, x);
    const lanes norm = real_rounded(out->square[0]), all = all_squares(m, x, EVEN);
    out->size = non_null_squares(m, x, EVEN);
    out->drift = non_null_squares(m, out->square, FOUR_VECTOR);
    out->in_range = lanes_greater_bits(limit * out->size, all);
    out->mild = lanes_greater_bits(SPIN_MILD_SIZE * norm, out->size);
    const lanes share = lanes_if_greater(SPIN_MILD_SIZE * norm, out->size, lanes_all(mild_rounding),
                                         lanes_all(clifford_norm_rounding(m.n)));
    const lanes rounding = share * out->size;
    out->versor = LANES_ALL_BITS;
    if (m.n >= 4)
        out->versor =
            lanes_greater_bits(rounding * rounding, out->drift) &
            lanes_greater_bits(rounding * share * all, all_squares(m, out->square, FOUR_VECTOR));
    out->unit = out->versor & lanes_greater_bits(rounding, lanes_abs(norm - 1));
}

#endif
