/* The record of the overlap of two rotors, from which a caller can tell when to warn. */
#include "clifford/multivector.h"
#include "spin/rotors/closed_form/kernels.h"
#include "spin/rotors/operations.h"

#include <math.h>

static clifford_status overlap(const clifford_block *items) {
    const clifford_algebra *algebra = items->setting->algebra;
    const size_t length = spin_rotor_length(algebra);
    const double *a = items->in[0], *b = items->in[1];
    for (size_t item = 0; item < items->count; item++, a += length, b += length) {
        if (!clifford_all_finite(length, a) || !clifford_all_finite(length, b))
            return CLIFFORD_NOT_FINITE;
        double sum = 0;
        for (size_t k = 0; k < length; k++)
            sum += clifford_even_blade(k) & algebra->null ? 0 : a[k] * b[k];
        if (!isfinite(sum))
            return CLIFFORD_OVERFLOW;
        items->out[0][item] = sum;
    }
    return CLIFFORD_OK;
}

const clifford_operation spin_overlap_operation = {
    .name = "overlap",
    .in = {&spin_rotor_type, &spin_rotor_type},
    .out = {&spin_number_type},
    .check = spin_check_dense,
    .tiers = {{spin_is_small, CLIFFORD_COPIES_OF(spin_overlap_block), 512, 1}, CLIFFORD_IN_BULK(4)},
    .general = overlap,
};
