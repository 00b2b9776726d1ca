/* Products of whole batches: rotor times rotor, and a rotor applied to a vector. Nothing here needs
 * BLAS or LAPACK. */
#include "clifford/pairs.h"
#include "spin/rotors/by_matrix/medium.h"
#include "spin/rotors/closed_form/kernels.h"
#include "spin/rotors/operations.h"

static clifford_status multiply_item(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    CLIFFORD_TEMPORARY clifford_multivector a = {0}, b = {0};
    CLIFFORD_TRY(clifford_from_dense_even(algebra, &a, item->in[0]));
    CLIFFORD_TRY(clifford_from_dense_even(algebra, &b, item->in[1]));
    CLIFFORD_TRY(clifford_sum_pairs(algebra, &a, &a, &b, CLIFFORD_ALL_PAIRS));
    return clifford_to_dense_even(algebra, item->out[0], &a);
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

/* This takes one item in any number of axes, or a block in few. */
static clifford_status apply_by_cover(const clifford_block *block) {
    enum { ROOM = SPIN_BLOCK_ITEMS * SPIN_SMALL_AXES * SPIN_SMALL_AXES };
    _Static_assert(ROOM >= SPIN_BATCH_AXES * SPIN_BATCH_AXES, "the largest matrix fits");
    const size_t n = block->setting->algebra->n, rows = block->count * n;
    double matrices[ROOM];
    CLIFFORD_TRY(spin_cover_batch(block->setting->algebra, block->count, block->in[0], matrices,
                                  NULL, NULL));
    for (size_t first = 0; first < rows; first += n)
        for (size_t i = first; i < first + n; i++) {
            double sum = 0;
            for (size_t j = 0; j < n; j++)
                sum += matrices[i * n + j] * block->in[1][first + j];
            block->out[0][i] = sum;
        }
    if (clifford_all_finite(rows, block->out[0]))
        return CLIFFORD_OK;
    return clifford_all_finite(rows, block->in[1]) ? CLIFFORD_OVERFLOW : CLIFFORD_NOT_FINITE;
}

/* Only the cover knows whether the norm of a boost that has drifted is a scale or an error. */
static uint64_t apply_drifted(const clifford_block *block) {
    return apply_by_cover(block) ? CLIFFORD_DOUBT_ALL : 0;
}

const clifford_operation spin_apply_operation = {
    .name = "apply",
    .in = {&spin_rotor_type, &spin_vector_type},
    .out = {&spin_vector_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORM(spin_apply_block, 1),
              {spin_is_small, CLIFFORD_ONE_COPY(apply_drifted), SPIN_BLOCK_ITEMS, 4}},
    .general = apply_by_cover,
};

clifford_status spin_apply_batch(const clifford_algebra *algebra, size_t count,
                                 const double *rotors, const double *vectors, double *images) {
    return spin_run(&spin_apply_operation, &(clifford_setting){.algebra = algebra},
                    &(clifford_block){.count = count, .in = {rotors, vectors}, .out = {images}},
                    NULL, NULL);
}
