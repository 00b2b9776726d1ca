/* Takes one item of a batch through a general method: converts its dense arrays to multivectors and
 * back, and measures its defect if the options call for that.
 *
 * The defect of a rotor is its relative distance from the unit rotor that normalising gives. */
#include "spin/rotors/general/general.h"

#include <math.h>
#include <string.h>

/* The general methods accept a defect of about SPIN_DEFAULT_TOLERANCE, and surely one below this.
 * Under a wider tolerance, a rotor with a larger defect is normalised before they see it. */
static const double surely_accepted = SPIN_SURE_SHARE * SPIN_DEFAULT_TOLERANCE;

static clifford_status read_bivector(const clifford_algebra *algebra, clifford_multivector *out,
                                     const double *dense) {
    const size_t length = spin_bivector_length(algebra->n);
    if (!clifford_all_finite(length, dense))
        return CLIFFORD_NOT_FINITE;
    clifford_term *terms;
    CLIFFORD_TRY(clifford_terms_new(&terms, length));
    clifford_blade plane = SPIN_FIRST_PLANE;
    for (size_t k = 0; k < length; k++, plane = spin_next_plane(plane))
        terms[k] = (clifford_term){plane, dense[k]};
    return clifford_adopt_terms(out, terms, length);
}

static void write_bivector(const clifford_algebra *algebra, double *dense,
                           const clifford_multivector *bivector) {
    memset(dense, 0, spin_bivector_length(algebra->n) * sizeof *dense);
    for (size_t k = 0; k < bivector->count; k++)
        dense[spin_plane_index(bivector->terms[k].blade)] = bivector->terms[k].value;
}

/* |dense - unit| / |unit| over the blades that have none of these axes. */
static double distance_without(const clifford_algebra *algebra, const double *dense,
                               const clifford_multivector *unit, clifford_blade axes) {
    long double gaps = 0, squares = 0;
    for (size_t k = 0, next = 0; k < spin_rotor_length(algebra); k++) {
        const clifford_blade blade = clifford_even_blade(k);
        const bool present = next < unit->count && unit->terms[next].blade == blade;
        const long double value = present ? unit->terms[next++].value : 0;
        if (!(blade & axes)) {
            gaps += (dense[k] - value) * (dense[k] - value);
            squares += value * value;
        }
    }
    return (double)sqrtl(gaps / squares);
}

/* The terms without null axes are also measured alone, so that a long translation cannot hide an
 * error in the rotation. */
static double rotor_defect(const clifford_algebra *algebra, const double *dense,
                           const clifford_multivector *unit) {
    return fmax(distance_without(algebra, dense, unit, 0),
                distance_without(algebra, dense, unit, algebra->null));
}

/* Records a defect if it is the item's largest so far, since an interpolation has two rotors. The
 * record starts as NaN, which fmax ignores. */
static void record_defect(const clifford_block *item, double defect) {
    if (item->defects)
        *item->defects = fmax(*item->defects, defect);
}

/* Reads a rotor that should be a unit. Under the default tolerance, the verdict on that is left to
 * the general method, so that it is the same as for one multivector. */
static clifford_status read_unit_rotor(const clifford_block *item, clifford_multivector *rotor,
                                       const double *dense) {
    const double tolerance = item->setting->tolerance;
    clifford_status status = clifford_from_dense_even(item->setting->algebra, rotor, dense);
    if (status || (tolerance == SPIN_DEFAULT_TOLERANCE && !item->defects))
        return status;
    const bool strict = tolerance < SPIN_DEFAULT_TOLERANCE;
    CLIFFORD_TEMPORARY clifford_multivector unit = {0};
    if ((status = spin_general_normalize(item->setting->algebra, &unit, rotor))) {
        const bool unknown = strict && status == CLIFFORD_PRECISION_LOST;
        return unknown || status == CLIFFORD_NO_MEMORY ? status : CLIFFORD_OK;
    }
    const double defect = rotor_defect(item->setting->algebra, dense, &unit);
    record_defect(item, defect);
    if (tolerance != SPIN_DEFAULT_TOLERANCE && defect > tolerance)
        return CLIFFORD_NOT_VERSOR;
    if (tolerance > SPIN_DEFAULT_TOLERANCE && defect > surely_accepted)
        return clifford_copy(item->setting->algebra, rotor, &unit);
    return CLIFFORD_OK;
}

clifford_status spin_exp_item(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    CLIFFORD_TEMPORARY clifford_multivector x = {0};
    CLIFFORD_TRY(read_bivector(algebra, &x, item->in[0]));
    record_defect(item, 0);
    CLIFFORD_TRY(spin_general_exp(algebra, &x, &x));
    return clifford_to_dense_even(algebra, item->out[0], &x);
}

clifford_status spin_log_item(const clifford_block *item) {
    CLIFFORD_TEMPORARY clifford_multivector x = {0};
    CLIFFORD_TRY(read_unit_rotor(item, &x, item->in[0]));
    CLIFFORD_TRY(spin_general_log(item->setting->algebra, &x, &x));
    write_bivector(item->setting->algebra, item->out[0], &x);
    return CLIFFORD_OK;
}

clifford_status spin_interpolate_item(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    CLIFFORD_TEMPORARY clifford_multivector a = {0}, b = {0};
    const clifford_status first = read_unit_rotor(item, &a, item->in[0]);
    const clifford_status second = read_unit_rotor(item, &b, item->in[1]);
    if (first || second)
        return first ? first : second;
    CLIFFORD_TRY(spin_general_interpolate(algebra, &a, &a, &b, *item->in[2]));
    return clifford_to_dense_even(algebra, item->out[0], &a);
}

clifford_status spin_normalize_item(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    CLIFFORD_TEMPORARY clifford_multivector x = {0};
    CLIFFORD_TRY(clifford_from_dense_even(algebra, &x, item->in[0]));
    CLIFFORD_TRY(spin_general_normalize(algebra, &x, &x));
    record_defect(item, rotor_defect(algebra, item->in[0], &x));
    return clifford_to_dense_even(algebra, item->out[0], &x);
}
