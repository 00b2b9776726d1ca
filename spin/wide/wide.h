/* The axes that a computation on rotors uses, and small matrices over them.
 *
 * A matrix is n*n wide numbers by rows. A bivector is held as its skew matrix b, which has the
 * coefficient of e_i e_j at (i, j). With G the metric, Psi maps it to the generator 2bG. */
#ifndef SPINLIFT_SPIN_WIDE_WIDE_H
#define SPINLIFT_SPIN_WIDE_WIDE_H

#include "clifford/multivector.h"
#include "spin/spin.h"

/* The extra bits absorb the rounding of repeated squaring, and the range holds a boost's square. */
typedef long double spin_wide;

/* A set of a space's own axes: bit k for its axis k. */
typedef uint64_t spin_axes;

/* Zeroed memory that is freed all at once. Start from {0}. */
typedef struct spin_pool {
    union spin_pool_block *top;
} spin_pool;

void *spin_pool_take(spin_pool *pool, size_t count, size_t size);

/* Frees what was taken since mark was a copy of the pool, and passes the status on. */
clifford_status spin_pool_rewind(spin_pool *pool, spin_pool mark, clifford_status status);

static inline clifford_status spin_pool_free(spin_pool *pool, clifford_status status) {
    return spin_pool_rewind(pool, (spin_pool){0}, status);
}

typedef struct spin_space {
    spin_pool *pool;
    size_t n;
    spin_axes all, negative, null;
    uint8_t axis[CLIFFORD_MAX_BLADE_AXES]; /* its place in the algebra, or in the enclosing space */
    int square[CLIFFORD_MAX_BLADE_AXES];
} spin_space;

static inline spin_axes spin_axis(size_t k) {
    return (spin_axes)1 << k;
}

spin_space spin_space_of(const clifford_algebra *algebra, spin_pool *pool, clifford_blade axes);
spin_space spin_subspace(const spin_space *space, spin_axes axes);

/* As many axes, all positive. */
spin_space spin_euclidean_space(const spin_space *space);

/* From the space's own axes to those of the algebra or enclosing space, and back. */
spin_axes spin_axes_outward(const spin_space *space, spin_axes axes);
spin_axes spin_axes_inward(const spin_space *space, spin_axes axes);

/* The s of e_a e_b = s e_(a^b), for blades that share no null axis. */
int spin_space_sign(const spin_space *space, spin_axes a, spin_axes b);

/* So many zero matrices in a row, from the pool; or NULL. */
spin_wide *spin_matrices(const spin_space *space, size_t count);

/* A subspace's block of a matrix over the enclosing space, newly taken, or NULL; and back. */
spin_wide *spin_gather(const spin_space *part, const spin_space *whole, const spin_wide *matrix);
void spin_scatter(const spin_space *part, const spin_space *whole, spin_wide *matrix,
                  const spin_wide *block);

/* The axes that non-zero entries link to the lowest one of a set. */
spin_axes spin_component(const spin_space *space, const spin_wide *matrix, spin_axes axes);

/* out = ab, where out is neither. */
void spin_multiply(size_t n, spin_wide *out, const spin_wide *a, const spin_wide *b);

/* out += factor x, and out += value times the identity. */
void spin_add_multiple(size_t count, spin_wide *out, spin_wide factor, const spin_wide *x);
void spin_add_identity(size_t n, spin_wide *out, spin_wide value);

/* out = factor x G; out may be x. */
void spin_times_metric(const spin_space *space, spin_wide *out, spin_wide factor,
                       const spin_wide *x);

/* The largest magnitude, or infinity if there is a NaN. */
spin_wide spin_largest(size_t count, const spin_wide *values);

/* Zeroes the values that are rounding errors of the largest. */
void spin_drop_noise(size_t count, spin_wide *values);

/* The largest row sum, leaving out the null axes, on which no convergence depends. */
spin_wide spin_regular_norm(const spin_space *space, const spin_wide *matrix);

spin_wide spin_trace(size_t n, const spin_wide *matrix);

/* Spoils the matrix. */
spin_wide spin_determinant(size_t n, spin_wide *matrix);

#endif
