/* Products of whole batches: rotor times rotor, and a rotor applied to a vector. Nothing here needs
 * BLAS or LAPACK. */
#include "clifford/pairs.h"
#include "spin/rotors/operation.h"

static clifford_status multiply_item(const spin_item *item) {
    const clifford_algebra *algebra = item->algebra;
    clifford_multivector a = {0}, b = {0};
    clifford_status status;
    if (!(status = clifford_from_dense_even(algebra, &a, item->in)) &&
        !(status = clifford_from_dense_even(algebra, &b, item->second)) &&
        !(status = clifford_sum_pairs(algebra, &a, &a, &b, CLIFFORD_ALL_PAIRS)))
        status = clifford_to_dense_even(algebra, item->out, &a);
    clifford_multivector_clear(&a);
    clifford_multivector_clear(&b);
    return status;
}

clifford_status spin_multiply_batch(const clifford_algebra *algebra, size_t count, const double *a,
                                    const double *b, double *products) {
    spin_batch batch = {.algebra = algebra, .count = count, .in = a, .second = b};
    batch.out = products;
    const clifford_status status = spin_batch_begin_dense(&batch, NULL);
    if (status)
        return status;
    const size_t length = spin_rotor_length(algebra);
    const spin_operation operation = {{.in = length, .second = length, .out = length},
                                      multiply_item,
                                      CLIFFORD_PICK_KERNEL(algebra, spin_multiply_block)};
    return spin_operation_run(&batch, &operation);
}

static clifford_status apply_item(const spin_item *item) {
    const size_t n = item->algebra->n;
    double matrix[SPIN_BATCH_AXES * SPIN_BATCH_AXES];
    const clifford_status status = spin_cover_batch(item->algebra, 1, item->in, matrix, NULL, NULL);
    if (status)
        return status;
    if (!clifford_all_finite(n, item->second))
        return CLIFFORD_NOT_FINITE;
    for (size_t i = 0; i < n; i++) {
        item->out[i] = 0;
        for (size_t j = 0; j < n; j++)
            item->out[i] += matrix[i * n + j] * item->second[j];
    }
    return clifford_all_finite(n, item->out) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

clifford_status spin_apply_batch(const clifford_algebra *algebra, size_t count,
                                 const double *rotors, const double *vectors, double *images) {
    spin_batch batch = {.algebra = algebra, .count = count, .in = rotors, .second = vectors};
    batch.out = images;
    const clifford_status status = spin_batch_begin_dense(&batch, NULL);
    if (status)
        return status;
    const spin_operation operation = {
        {.in = spin_rotor_length(algebra), .second = algebra->n, .out = algebra->n},
        apply_item,
        CLIFFORD_PICK_KERNEL(algebra, spin_apply_block)};
    return spin_operation_run(&batch, &operation);
}
