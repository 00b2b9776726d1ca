/* Products of whole batches: rotor times rotor, and a rotor applied to a vector. Nothing here needs
 * BLAS or LAPACK. */
#include "clifford/pairs.h"
#include "spin/rotors/closed_form/kernels.h"
#include "spin/rotors/operations.h"

static clifford_status multiply_item(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    clifford_multivector a = {0}, b = {0};
    clifford_status status;
    if (!(status = clifford_from_dense_even(algebra, &a, item->in[0])) &&
        !(status = clifford_from_dense_even(algebra, &b, item->in[1])) &&
        !(status = clifford_sum_pairs(algebra, &a, &a, &b, CLIFFORD_ALL_PAIRS)))
        status = clifford_to_dense_even(algebra, item->out[0], &a);
    clifford_multivector_clear(&a);
    clifford_multivector_clear(&b);
    return status;
}

const clifford_operation spin_multiply_operation = {
    .name = "multiply",
    .in = {&spin_rotor_type, &spin_rotor_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORM(spin_multiply_block, 1)},
    .general = multiply_item,
};

clifford_status spin_multiply_batch(const clifford_algebra *algebra, size_t count, const double *a,
                                    const double *b, double *products) {
    return spin_run(&spin_multiply_operation, &(clifford_setting){.algebra = algebra},
                    &(clifford_block){.count = count, .in = {a, b}, .out = {products}}, NULL, NULL);
}

static clifford_status apply_item(const clifford_block *item) {
    const size_t n = item->setting->algebra->n;
    double matrix[SPIN_BATCH_AXES * SPIN_BATCH_AXES];
    const clifford_status status =
        spin_cover_batch(item->setting->algebra, 1, item->in[0], matrix, NULL, NULL);
    if (status)
        return status;
    if (!clifford_all_finite(n, item->in[1]))
        return CLIFFORD_NOT_FINITE;
    for (size_t i = 0; i < n; i++) {
        item->out[0][i] = 0;
        for (size_t j = 0; j < n; j++)
            item->out[0][i] += matrix[i * n + j] * item->in[1][j];
    }
    return clifford_all_finite(n, item->out[0]) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

const clifford_operation spin_apply_operation = {
    .name = "apply",
    .in = {&spin_rotor_type, &spin_vector_type},
    .out = {&spin_vector_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORM(spin_apply_block, 1)},
    .general = apply_item,
};

clifford_status spin_apply_batch(const clifford_algebra *algebra, size_t count,
                                 const double *rotors, const double *vectors, double *images) {
    return spin_run(&spin_apply_operation, &(clifford_setting){.algebra = algebra},
                    &(clifford_block){.count = count, .in = {rotors, vectors}, .out = {images}},
                    NULL, NULL);
}
