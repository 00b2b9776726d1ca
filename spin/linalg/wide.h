/* Small linear algebra in long double, over just the axes that a rotor or a bivector uses.
 *
 * This notation holds in linalg/ and rotors/general/:
 *
 *     matrix     n*n long doubles, stored by rows.
 *     G          the metric: the diagonal matrix of the squares of the axes, each 1, -1 or 0.
 *     b          a bivector, held as the antisymmetric matrix that has the coefficient of
 *                e_i e_j at (i, j).
 *     generator  the matrix A = 2bG, which the paper calls Psi(b). The rotor exp(b) covers
 *                the matrix exp(A).
 *     component  a set of axes that the non-zero entries of a matrix link together. Different
 *                components do not interact, so each can be computed alone. */
#ifndef SPINLIFT_SPIN_LINALG_WIDE_H
#define SPINLIFT_SPIN_LINALG_WIDE_H

#include "clifford/multivector.h"
#include "spin/spin.h"

/* The working precision. Its extra digits absorb the rounding of repeated squaring, and its range
 * holds the square of any double, which the norm of a large boost needs. */
typedef long double spin_wide;

/* A set of axes of a spin_space: bit k stands for the space's own axis k. */
typedef uint64_t spin_axes;

/* An arena for the temporary memory of one call. Everything in it is freed together, so an early
 * return leaks nothing. A local pool starts as {0}, and has the mark below. */
typedef struct spin_pool {
    union spin_pool_block *top;
} spin_pool;

/* Returns count zeroed items of the given size, or NULL if memory has run out. */
void *spin_pool_take(spin_pool *pool, size_t count, size_t size);

/* Frees all that was taken since mark was copied from the pool. It returns the status that it is
 * given, so that a caller can clean up and return in one statement. */
clifford_status spin_pool_rewind(spin_pool *pool, spin_pool mark, clifford_status status);

static inline void spin_pool_clear(spin_pool *pool) {
    spin_pool_rewind(pool, (spin_pool){0}, CLIFFORD_OK);
}
#define SPIN_TEMPORARY_POOL __attribute__((cleanup(spin_pool_clear)))

/* The space spanned by some axes of an algebra, or of a larger space, renumbered from 0 to n - 1.
 * Working in it makes the cost depend on the axes in use, and not on the size of the algebra. */
typedef struct spin_space {
    spin_pool *pool;
    size_t n;
    spin_axes all, negative, null;
    uint8_t axis[CLIFFORD_MAX_BLADE_AXES]; /* each axis's number in the algebra or larger space */
    int square[CLIFFORD_MAX_BLADE_AXES];   /* the diagonal of G */
} spin_space;

static inline spin_axes spin_axis(size_t k) {
    return (spin_axes)1 << k;
}

/* The space of some axes of an algebra, and that of some axes of another space. */
spin_space spin_space_of(const clifford_algebra *algebra, spin_pool *pool, clifford_blade axes);
spin_space spin_subspace(const spin_space *space, spin_axes axes);

/* A space with the same number of axes, all of which square to +1. */
spin_space spin_euclidean_space(const spin_space *space);

/* Outward translates a set from the space's own numbering to that of the algebra or larger space.
 * Inward translates back, and drops the axes that the space lacks. */
spin_axes spin_axes_outward(const spin_space *space, spin_axes axes);
spin_axes spin_axes_inward(const spin_space *space, spin_axes axes);

/* The sign s in e_a e_b = s e_(a xor b), for blades that share no null axis. */
int spin_space_sign(const spin_space *space, spin_axes a, spin_axes b);

/* Takes count consecutive zero matrices from the pool. Returns NULL if memory has run out. */
spin_wide *spin_matrices(const spin_space *space, size_t count);

/* Copies the rows and columns of a subspace out of a matrix over the whole space. The copy lives in
 * the pool, and is NULL if memory has run out. */
spin_wide *spin_take_block(const spin_space *part, const spin_space *whole,
                           const spin_wide *matrix);

/* Writes a subspace's block back into a matrix over the whole space. */
void spin_put_block(const spin_space *part, const spin_space *whole, spin_wide *matrix,
                    const spin_wide *block);

/* The component of the matrix that holds the lowest axis of the given set. */
spin_axes spin_component(const spin_space *space, const spin_wide *matrix, spin_axes axes);

/* Sets out to the product ab. It must not overlap a or b. */
void spin_wide_product(size_t n, spin_wide *out, const spin_wide *a, const spin_wide *b);

/* Adds factor times x to out, over count entries. */
void spin_add_multiple(size_t count, spin_wide *out, spin_wide factor, const spin_wide *x);

/* Adds value to each diagonal entry. */
void spin_add_identity(size_t n, spin_wide *out, spin_wide value);

/* Sets out to factor x G, and may work in place. A factor of 2 makes a bivector its generator. */
void spin_times_metric(const spin_space *space, spin_wide *out, spin_wide factor,
                       const spin_wide *x);

/* The largest magnitude among the values. A NaN counts as infinity, so that it exceeds every
 * bound. */
spin_wide spin_largest(size_t count, const spin_wide *values);

/* Sets to zero the values that are smaller than the rounding of the largest one as a double. */
void spin_drop_noise(size_t count, spin_wide *values);

/* The largest sum of magnitudes along a row, over the non-null axes only. Null axes are left out
 * because their entries do not affect how fast a power series converges. */
spin_wide spin_non_null_norm(const spin_space *space, const spin_wide *matrix);

spin_wide spin_trace(size_t n, const spin_wide *matrix);

/* The determinant, by Gaussian elimination with row exchanges. It overwrites the matrix. */
spin_wide spin_determinant(size_t n, spin_wide *matrix);

#endif
