/* The record of the lift, and its entry points. One dense matrix is lifted as a batch of one, and
 * any other by the sparse method of spin/lift/. */
#include "spin/lift/lift.h"
#include "spin/lift/tuned/kernels.h"

#include <stdlib.h>
#include <string.h>

static bool suits_small(const clifford_setting *setting) {
    return spin_is_small(setting) && !setting->algebra->r;
}

static bool suits_null(const clifford_setting *setting) {
    const clifford_algebra *algebra = setting->algebra;
    return algebra->r == 1 && algebra->n >= 2 && algebra->n <= SPIN_NULL_LIFT_AXES;
}

static clifford_status lift_item(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    const spin_options options = spin_options_of(item);
    CLIFFORD_TEMPORARY clifford_multivector rotor = {0};
    const clifford_status status = spin_lift_sparse(algebra, &rotor, item->in[0], &options);
    return !status && clifford_to_dense_even(algebra, item->out[0], &rotor) ? CLIFFORD_REFLECTION
                                                                            : status;
}

const clifford_operation spin_lift_operation = {
    .name = "lift",
    .in = {&spin_matrix_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {{suits_small, CLIFFORD_COPIES_OF(spin_lift_small), 768, 1},
              {spin_is_large_without_null, CLIFFORD_COPIES_OF(spin_lift_medium),
               CLIFFORD_BLOCK_ITEMS, 1},
              {suits_null, CLIFFORD_COPIES_OF(spin_lift_null), CLIFFORD_BLOCK_ITEMS, 8}},
    .general = lift_item,
};

clifford_status spin_lift_batch(const clifford_algebra *algebra, size_t count,
                                const double *matrices, double *rotors, clifford_status *each,
                                const spin_options *options) {
    return spin_run_unary(&spin_lift_operation, algebra, count, matrices, rotors, each, options);
}

/* A matrix that keeps some of the axes apart from the others has at least 2 (n - 1) zeros. With
 * fewer, its factors join all axes, and would not give a sparse rotor either. */
static bool is_dense_matrix(const clifford_algebra *algebra, const double *matrix) {
    if (!spin_has_dense_rotors(algebra) || algebra->r)
        return false;
    size_t zeros = 0;
    for (size_t k = 0; k < spin_matrix_length(algebra); k++)
        zeros += matrix[k] == 0;
    return zeros < 2 * ((size_t)algebra->n - 1);
}

/* Writes the non-zero coefficients of a dense rotor as terms, and returns their number. The rotor
 * may lie in the second half of the terms' own memory, or after that. */
static size_t list_terms(clifford_term *terms, const double *dense, size_t length) {
    clifford_term *next = terms;
    for (size_t first = 0; first < length; first += 4) {
        const clifford_blade high = clifford_even_blade(first);
        double values[4];
        memcpy(values, dense + first, sizeof values);
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++) {
            *next = (clifford_term){high ^ clifford_even_blade(k), values[k]};
            next += values[k] != 0;
        }
    }
    return (size_t)(next - terms);
}

static clifford_status lift_dense(const clifford_algebra *algebra, clifford_multivector *rotor,
                                  const double *matrix, const spin_options *options) {
    const size_t length = spin_rotor_length(algebra);
    /* A small rotor that is already as long as it can be keeps its memory. */
    if (length <= SPIN_SMALL_BLADES && rotor->count == length) {
        double small[SPIN_SMALL_BLADES];
        CLIFFORD_TRY(spin_lift_batch(algebra, 1, matrix, small, NULL, options));
        rotor->count = list_terms(rotor->terms, small, length);
        return CLIFFORD_OK;
    }
    clifford_term *terms = malloc(length * sizeof *terms + CLIFFORD_CACHE_LINE);
    if (!terms)
        return CLIFFORD_NO_MEMORY;
    double *dense = clifford_aligned(terms + length / 2);
    const clifford_status status = spin_lift_batch(algebra, 1, matrix, dense, NULL, options);
    if (status) {
        free(terms);
        return status;
    }
    free(rotor->terms);
    *rotor = (clifford_multivector){list_terms(terms, dense, length), terms};
    return CLIFFORD_OK;
}

clifford_status spin_lift(const clifford_algebra *algebra, clifford_multivector *rotor,
                          const double *matrix, const spin_options *options) {
    spin_options even;
    CLIFFORD_TRY(clifford_check_result(algebra, rotor));
    CLIFFORD_TRY(spin_options_read(&even, options));
    if (matrix && is_dense_matrix(algebra, matrix)) {
        /* A dense rotor cannot be odd. Without SPIN_PIN the batch finds that out early. */
        const bool pin = even.flags & SPIN_PIN;
        even.flags = 0;
        const clifford_status status = lift_dense(algebra, rotor, matrix, &even);
        if (!pin || (status != CLIFFORD_REFLECTION && status != CLIFFORD_TIME_REVERSED))
            return status;
    }
    return spin_lift_sparse(algebra, rotor, matrix, options);
}
