/* Products of whole batches: rotor times rotor, and a rotor applied to a vector. Nothing here needs
 * BLAS or LAPACK. */
#include "clifford/pairs.h"
#include "spin/rotors/by_matrix/medium.h"
#include "spin/rotors/closed_form/kernels.h"
#include "spin/rotors/operations.h"

#include <math.h>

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
    .tiers = {SPIN_CLOSED_FORM(spin_multiply_block, 1),
              SPIN_BY_MATRIX(CLIFFORD_COPIES_OF(spin_medium_multiply))},
    .general = multiply_item,
};

clifford_status spin_multiply_batch(const clifford_algebra *algebra, size_t count, const double *a,
                                    const double *b, double *products) {
    return spin_run(&spin_multiply_operation, &(clifford_setting){.algebra = algebra},
                    &(clifford_block){.count = count, .in = {a, b}, .out = {products}}, NULL, NULL);
}

/* Returns whether the image is finite. */
static bool apply_matrix(size_t n, double *image, const double *matrix, const double *vector) {
    bool finite = true;
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < n; j++)
            sum += matrix[i * n + j] * vector[j];
        image[i] = sum;
        finite &= isfinite(sum) != 0;
    }
    return finite;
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
    return apply_matrix(n, item->out[0], matrix, item->in[1]) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

/* The same for a block in few axes. Only the cover knows whether the norm of a boost that has
 * drifted is a scale or an error. A rotor that it refuses has a matrix of NaN. */
static uint64_t apply_by_cover(const clifford_block *block) {
    const size_t n = block->setting->algebra->n;
    double matrices[SPIN_BLOCK_ITEMS * SPIN_SMALL_AXES * SPIN_SMALL_AXES];
    spin_cover_batch(block->setting->algebra, block->count, block->in[0], matrices, NULL, NULL);
    uint64_t doubtful = 0;
    for (size_t k = 0; k < block->count; k++)
        doubtful |= clifford_doubt(
            k, !apply_matrix(n, block->out[0] + k * n, matrices + k * n * n, block->in[1] + k * n));
    return doubtful;
}

const clifford_operation spin_apply_operation = {
    .name = "apply",
    .in = {&spin_rotor_type, &spin_vector_type},
    .out = {&spin_vector_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORM(spin_apply_block, 1),
              {spin_is_small, CLIFFORD_ONE_COPY(apply_by_cover), SPIN_BLOCK_ITEMS, 4}},
    .general = apply_item,
};

clifford_status spin_apply_batch(const clifford_algebra *algebra, size_t count,
                                 const double *rotors, const double *vectors, double *images) {
    return spin_run(&spin_apply_operation, &(clifford_setting){.algebra = algebra},
                    &(clifford_block){.count = count, .in = {rotors, vectors}, .out = {images}},
                    NULL, NULL);
}
