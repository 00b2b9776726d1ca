/* The lift and the cover of one item. A dense item goes to the kernels, as a batch of one, and any
 * other goes to the sparse methods of spin/lift/ and spin/cover/. */
#include "spin/batch/batch.h"
#include "spin/cover/cover.h"
#include "spin/lift/lift.h"

#include <stdlib.h>
#include <string.h>

/* With fewer axes than this a rotor has at most two terms, and stays with the sparse methods. */
enum { FEWEST_DENSE_AXES = 3 };

/* Up to this many axes a rotor has at most 256 coefficients, which are covered on the stack. */
enum { STACK_AXES = 9 };

/* A dense cover visits every coefficient, zero or not, but at a far lower cost for each. Past
 * STACK_AXES it takes a rotor if more than one in this many of its coefficients is non-zero. Up to
 * there it takes one with more than half, since the sparse method is then quick enough. */
enum { DENSE_SHARE = 16 };

static bool has_dense_rotors(const clifford_algebra *algebra) {
    return algebra->n >= FEWEST_DENSE_AXES && algebra->n <= SPIN_BATCH_AXES;
}

/* A matrix that keeps some of the axes apart from the others has at least 2 (n - 1) zeros. With
 * fewer, its factors join all axes, and would not give a sparse rotor either. */
static bool is_dense_matrix(const clifford_algebra *algebra, const double *matrix) {
    if (!has_dense_rotors(algebra) || algebra->r)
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
    clifford_status status = clifford_check_result(algebra, rotor);
    if (status || (status = spin_options_read(&even, options)))
        return status;
    if (matrix && is_dense_matrix(algebra, matrix)) {
        /* A dense rotor cannot be odd. Without SPIN_PIN the batch finds that out early. */
        const bool pin = even.flags & SPIN_PIN;
        even.flags = 0;
        status = lift_dense(algebra, rotor, matrix, &even);
        if (!pin || (status != CLIFFORD_REFLECTION && status != CLIFFORD_TIME_REVERSED))
            return status;
    }
    return spin_lift_sparse(algebra, rotor, matrix, options);
}

static bool is_dense_rotor(const clifford_algebra *algebra, const clifford_multivector *x) {
    if (!has_dense_rotors(algebra) || (algebra->r && algebra->n > SPIN_SMALL_AXES))
        return false;
    return x->count > spin_rotor_length(algebra) / (algebra->n > STACK_AXES ? DENSE_SHARE : 2);
}

/* Writes the dense rotor of x, and returns false if x has an odd term. */
static bool spread_terms(double *dense, const clifford_multivector *x, size_t length) {
    if (x->count < length)
        memset(dense, 0, length * sizeof *dense);
    bool odd = false;
    for (const clifford_term *term = x->terms, *end = term + x->count; term < end; term++) {
        dense[term->blade >> 1] = term->value;
        odd |= clifford_blade_is_odd(term->blade);
    }
    return !odd;
}

/* dense is working space for a rotor. The batch fills the matrix with NaN if it refuses. */
static clifford_status cover_dense(const clifford_algebra *algebra, double *matrix,
                                   const clifford_multivector *versor, double *dense,
                                   const spin_options *options) {
    if (!spread_terms(dense, versor, spin_rotor_length(algebra)))
        return spin_cover_sparse(algebra, matrix, versor, options);
    const clifford_status status = spin_cover_batch(algebra, 1, dense, matrix, NULL, options);
    for (size_t k = 0; !status && k < spin_matrix_length(algebra); k++)
        matrix[k] += 0.0; /* adding zero makes 0 of -0 */
    return status;
}

clifford_status spin_cover(const clifford_algebra *algebra, double *matrix,
                           const clifford_multivector *versor, const spin_options *options) {
    spin_options settings;
    clifford_status status = clifford_check_operand(algebra, matrix, versor);
    if (status || (status = spin_options_read(&settings, options)))
        return status;
    if (!is_dense_rotor(algebra, versor))
        return spin_cover_sparse(algebra, matrix, versor, &settings);
    if (algebra->n <= STACK_AXES) {
        double dense[1U << (STACK_AXES - 1)];
        return cover_dense(algebra, matrix, versor, dense, &settings);
    }
    void *block = malloc(spin_rotor_length(algebra) * sizeof(double) + CLIFFORD_CACHE_LINE);
    status = block ? cover_dense(algebra, matrix, versor, clifford_aligned(block), &settings)
                   : CLIFFORD_NO_MEMORY;
    free(block);
    return status;
}
