/* The records of measures.h, and their general method. */
#include "spin/rotors/measures.h"

#include "spin/cover/formulas.h"

#include <math.h>

static clifford_status measure(const clifford_block *items) {
    const clifford_algebra *algebra = items->setting->algebra;
    const bool has_all_blades = items->variant == SPIN_VERSOR_NORM_SHARE;
    const size_t length = spin_rotor_length(algebra) << has_all_blades;
    const double *a = items->in[0], *b = items->in[items->variant == SPIN_OVERLAP];
    for (size_t item = 0; item < items->count; item++, a += length, b += length) {
        if (!clifford_all_finite(length, a) || !clifford_all_finite(length, b))
            return CLIFFORD_NOT_FINITE;
        double plain = 0, norm = 0;
        for (size_t k = 0; k < length; k++) {
            const int weight =
                spin_blade_weight(algebra, has_all_blades ? k : clifford_even_blade(k));
            plain += weight * weight * a[k] * b[k];
            norm += weight * a[k] * b[k];
        }
        if (!isfinite(plain))
            return CLIFFORD_OVERFLOW;
        items->out[0][item] = items->variant == SPIN_OVERLAP ? plain
                              : plain > 0                    ? fabs(norm) / plain
                                                             : 1;
    }
    return CLIFFORD_OK;
}

#define TIERS                                                                                      \
    { {spin_is_small, CLIFFORD_COPIES_OF(spin_measure_small), 512, 1}, CLIFFORD_IN_BULK(4) }

const clifford_operation spin_overlap_operation = {
    .name = "overlap",
    .in = {&spin_rotor_type, &spin_rotor_type},
    .out = {&spin_number_type},
    .check = spin_check_dense,
    .tiers = TIERS,
    .general = measure,
    .variant = SPIN_OVERLAP,
};

const clifford_operation spin_norm_share_operation = {
    .name = "norm_share",
    .in = {&spin_rotor_type},
    .out = {&spin_number_type},
    .check = spin_check_dense,
    .tiers = TIERS,
    .general = measure,
    .variant = SPIN_NORM_SHARE,
};

const clifford_operation spin_versor_norm_share_operation = {
    .name = "versor_norm_share",
    .in = {&spin_multivector_type},
    .out = {&spin_number_type},
    .check = spin_check_all_blades,
    .tiers = {CLIFFORD_IN_BULK(4)},
    .general = measure,
    .variant = SPIN_VERSOR_NORM_SHARE,
};
