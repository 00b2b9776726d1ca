/* Takes one item of a batch through a general method: converts its dense arrays to multivectors and
 * back, and measures its defect if the options call for that.
 *
 * The defect of a rotor is its relative distance from the unit rotor that normalising gives. */
#include "spin/rotors/general/dense.h"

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
    const clifford_status status = clifford_terms_new(&terms, length);
    if (status)
        return status;
    for (size_t j = 1, k = 0; j < algebra->n; j++)
        for (size_t i = 0; i < j; i++, k++)
            terms[k] = (clifford_term){(clifford_blade)1 << i | (clifford_blade)1 << j, dense[k]};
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
    clifford_multivector unit = {0};
    if ((status = spin_general_normalize(item->setting->algebra, &unit, rotor))) {
        const bool unknown = strict && status == CLIFFORD_PRECISION_LOST;
        return unknown || status == CLIFFORD_NO_MEMORY ? status : CLIFFORD_OK;
    }
    const double defect = rotor_defect(item->setting->algebra, dense, &unit);
    record_defect(item, defect);
    if (tolerance != SPIN_DEFAULT_TOLERANCE && defect > tolerance)
        status = CLIFFORD_NOT_VERSOR;
    else if (tolerance > SPIN_DEFAULT_TOLERANCE && defect > surely_accepted)
        status = clifford_copy(item->setting->algebra, rotor, &unit);
    clifford_multivector_clear(&unit);
    return status;
}

/* Writes the rotor as the item's result unless the status is a failure, and frees its terms. */
static clifford_status finish_rotor(const clifford_block *item, clifford_multivector *rotor,
                                    clifford_status status) {
    if (!status)
        status = clifford_to_dense_even(item->setting->algebra, item->out[0], rotor);
    clifford_multivector_clear(rotor);
    return status;
}

clifford_status spin_exp_item(const clifford_block *item) {
    clifford_multivector x = {0};
    clifford_status status = read_bivector(item->setting->algebra, &x, item->in[0]);
    if (!status) {
        record_defect(item, 0);
        status = spin_general_exp(item->setting->algebra, &x, &x);
    }
    return finish_rotor(item, &x, status);
}

clifford_status spin_log_item(const clifford_block *item) {
    clifford_multivector x = {0};
    clifford_status status = read_unit_rotor(item, &x, item->in[0]);
    if (!status && !(status = spin_general_log(item->setting->algebra, &x, &x)))
        write_bivector(item->setting->algebra, item->out[0], &x);
    clifford_multivector_clear(&x);
    return status;
}

clifford_status spin_interpolate_item(const clifford_block *item) {
    clifford_multivector a = {0}, b = {0};
    const clifford_status first = read_unit_rotor(item, &a, item->in[0]);
    const clifford_status second = read_unit_rotor(item, &b, item->in[1]);
    clifford_status status = first ? first : second;
    if (!status)
        status = spin_general_interpolate(item->setting->algebra, &a, &a, &b, *item->in[2]);
    clifford_multivector_clear(&b);
    return finish_rotor(item, &a, status);
}

clifford_status spin_normalize_item(const clifford_block *item) {
    clifford_multivector x = {0};
    clifford_status status = clifford_from_dense_even(item->setting->algebra, &x, item->in[0]);
    if (!status && !(status = spin_general_normalize(item->setting->algebra, &x, &x)))
        record_defect(item, rotor_defect(item->setting->algebra, item->in[0], &x));
    return finish_rotor(item, &x, status);
}
