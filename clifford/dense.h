/* The geometric product of dense arrays of coefficients, and the kernels behind its two methods:
 * tile by tile, or as matrices. */
#ifndef SPINLIFT_CLIFFORD_DENSE_H
#define SPINLIFT_CLIFFORD_DENSE_H

#include "clifford/algebra.h"

/* Up to this many axes, a product takes 1 KiB and is built on the stack, and tiles are always
 * faster than matrices. */
#define CLIFFORD_STACK_AXES 7U

/* The product over all pairs of tiles, for three or more axes. Returns whether it is finite. Up to
 * CLIFFORD_STACK_AXES, out may be an operand and is written only on success. */
typedef bool clifford_tile_product_kernel(const clifford_algebra *algebra, double *out,
                                          const double *a, const double *b);
CLIFFORD_DECLARE_KERNEL(clifford_tile_product_kernel, clifford_tile_product);

/* The Walsh-Hadamard transform, unscaled, over the chosen bits of the index. */
typedef void clifford_walsh_kernel(double *values, size_t length, size_t bits);
CLIFFORD_DECLARE_KERNEL(clifford_walsh_kernel, clifford_walsh);

/* Converts 2^rank coefficients to the same number of matrix entries. */
typedef void clifford_to_matrices_kernel(const clifford_representation *representation,
                                         double *matrices, const double *coefficients);
CLIFFORD_DECLARE_KERNEL(clifford_to_matrices_kernel, clifford_to_matrices);

/* Converts matrices back to coefficients, and overwrites the matrices in doing so. If an entry is
 * not finite, it returns false and leaves the coefficients alone. */
typedef bool clifford_from_matrices_kernel(const clifford_representation *representation,
                                           double *coefficients, double *matrices);
CLIFFORD_DECLARE_KERNEL(clifford_from_matrices_kernel, clifford_from_matrices);

/* Does the work of clifford_dense_product: as matrices in the given representation, or tile by tile
 * if that is NULL. */
clifford_status clifford_multiply_arrays(const clifford_algebra *algebra,
                                         const clifford_representation *representation, double *out,
                                         const double *a, const double *b);

#endif
