/* The entry points for exp, log, interpolation, normalisation and the nearest matrix of whole
 * batches. Each describes its operation, and operation.c runs it. The slowness in a description is
 * the kernel's rough cost, from which the driver decides how many threads to use (see
 * spin_batch_sizes). */
#include "spin/rotors/general/dense.h"

/* Checks the arguments that all of these functions have. Only dense rotors limit the axes. */
static clifford_status begin(spin_batch *batch, double *out, clifford_status *each,
                             const spin_options *options, bool has_rotors) {
    batch->out = out;
    batch->each = each;
    return has_rotors ? spin_batch_begin_dense(batch, options) : spin_batch_begin(batch, options);
}

clifford_status spin_exp_batch(const clifford_algebra *algebra, size_t count,
                               const double *bivectors, double *rotors, clifford_status *each,
                               const spin_options *options) {
    spin_batch batch = {.algebra = algebra, .count = count, .in = bivectors};
    const clifford_status status = begin(&batch, rotors, each, options, true);
    if (status)
        return status;
    const spin_operation operation = {
        {.in = spin_bivector_length(algebra->n), .out = spin_rotor_length(algebra), .slowness = 2},
        spin_exp_item,
        CLIFFORD_PICK_KERNEL(algebra, spin_exp_block)};
    return spin_operation_run_medium(&batch, &operation, spin_medium_exp);
}

clifford_status spin_log_batch(const clifford_algebra *algebra, size_t count, const double *rotors,
                               double *bivectors, clifford_status *each,
                               const spin_options *options) {
    spin_batch batch = {.algebra = algebra, .count = count, .in = rotors};
    const clifford_status status = begin(&batch, bivectors, each, options, true);
    if (status)
        return status;
    const spin_operation operation = {
        {.in = spin_rotor_length(algebra), .out = spin_bivector_length(algebra->n), .slowness = 4},
        spin_log_item,
        CLIFFORD_PICK_KERNEL(algebra, spin_log_block)};
    return spin_operation_run_medium(&batch, &operation, spin_medium_log);
}

clifford_status spin_interpolate_batch(const clifford_algebra *algebra, size_t count,
                                       const double *a, const double *b, const double *t,
                                       double *rotors, clifford_status *each,
                                       const spin_options *options) {
    spin_batch batch = {.algebra = algebra, .count = count, .in = a, .second = b, .third = t};
    const clifford_status status = begin(&batch, rotors, each, options, true);
    if (status)
        return status;
    const size_t length = spin_rotor_length(algebra);
    const spin_operation operation = {
        {.in = length, .second = length, .third = 1, .out = length, .slowness = 4},
        spin_interpolate_item,
        CLIFFORD_PICK_KERNEL(algebra, spin_interpolate_block)};
    return spin_operation_run(&batch, &operation);
}

clifford_status spin_normalize_batch(const clifford_algebra *algebra, size_t count,
                                     const double *drifted, double *rotors, clifford_status *each,
                                     const spin_options *options) {
    spin_batch batch = {.algebra = algebra, .count = count, .in = drifted};
    const clifford_status status = begin(&batch, rotors, each, options, true);
    if (status)
        return status;
    const size_t length = spin_rotor_length(algebra);
    const spin_operation operation = {{.in = length, .out = length, .slowness = 2},
                                      spin_normalize_item,
                                      CLIFFORD_PICK_KERNEL(algebra, spin_normalize_block)};
    return spin_operation_run(&batch, &operation);
}

clifford_status spin_nearest_batch(const clifford_algebra *algebra, size_t count,
                                   const double *drifted, double *matrices, clifford_status *each,
                                   const spin_options *options) {
    spin_batch batch = {.algebra = algebra, .count = count, .in = drifted};
    const clifford_status status = begin(&batch, matrices, each, options, false);
    if (status)
        return status;
    const size_t length = spin_matrix_length(algebra);
    const spin_operation operation = {{.in = length, .out = length, .slowness = 2},
                                      spin_nearest_item,
                                      CLIFFORD_PICK_KERNEL(algebra, spin_nearest_block)};
    return spin_operation_run(&batch, &operation);
}
