/* The records and the entry points for exp, log and normalisation of whole batches. */
#include "spin/rotors/by_matrix/medium.h"
#include "spin/rotors/closed_form/kernels.h"
#include "spin/rotors/general/general.h"
#include "spin/rotors/operations.h"

const clifford_operation spin_exp_operation = {
    .name = "exp",
    .in = {&spin_bivector_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORMS(exp_block, 2), SPIN_BY_MATRIX(CLIFFORD_ONE_COPY(spin_medium_exp))},
    .general = spin_exp_item,
};

clifford_status spin_exp_batch(const clifford_algebra *algebra, size_t count,
                               const double *bivectors, double *rotors, clifford_status *each,
                               const spin_options *options) {
    return spin_run_unary(&spin_exp_operation, algebra, count, bivectors, rotors, each, options);
}

const clifford_operation spin_log_operation = {
    .name = "log",
    .in = {&spin_rotor_type},
    .out = {&spin_bivector_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORMS(log_block, 4), SPIN_BY_MATRIX(CLIFFORD_ONE_COPY(spin_medium_log))},
    .general = spin_log_item,
};

clifford_status spin_log_batch(const clifford_algebra *algebra, size_t count, const double *rotors,
                               double *bivectors, clifford_status *each,
                               const spin_options *options) {
    return spin_run_unary(&spin_log_operation, algebra, count, rotors, bivectors, each, options);
}

const clifford_operation spin_normalize_operation = {
    .name = "normalize",
    .in = {&spin_rotor_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORMS(normalize_block, 2),
              SPIN_BY_MATRIX(CLIFFORD_COPIES_OF(spin_medium_normalize))},
    .general = spin_normalize_item,
};

clifford_status spin_normalize_batch(const clifford_algebra *algebra, size_t count,
                                     const double *drifted, double *rotors, clifford_status *each,
                                     const spin_options *options) {
    return spin_run_unary(&spin_normalize_operation, algebra, count, drifted, rotors, each,
                          options);
}
