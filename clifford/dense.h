/* Products of dense arrays: tile by tile, or as matrices. */
#ifndef SPINLIFT_CLIFFORD_DENSE_H
#define SPINLIFT_CLIFFORD_DENSE_H

#include "clifford/algebra.h"

/* The product over all pairs of tiles, for three or more axes. Returns whether it is finite. Up to
 * CLIFFORD_STACK_AXES, out may be an operand and is written only on success. */
#define CLIFFORD_STACK_AXES 7U
typedef bool clifford_tile_product_kernel(const clifford_algebra *algebra, double *out,
                                          const double *a, const double *b);
CLIFFORD_DECLARE_KERNEL(clifford_tile_product_kernel, clifford_tile_product);

/* The Walsh-Hadamard transform, unscaled, over the chosen bits of the index. */
typedef void clifford_walsh_kernel(double *values, size_t length, size_t bits);
CLIFFORD_DECLARE_KERNEL(clifford_walsh_kernel, clifford_walsh);

/* From 2^rank coefficients to as many matrix entries. */
typedef void clifford_to_matrices_kernel(const clifford_representation *representation,
                                         double *matrices, const double *coefficients);
CLIFFORD_DECLARE_KERNEL(clifford_to_matrices_kernel, clifford_to_matrices);

/* And back, using up the matrices. Writes nothing and returns false unless all is finite. */
typedef bool clifford_from_matrices_kernel(const clifford_representation *representation,
                                           double *coefficients, double *matrices);
CLIFFORD_DECLARE_KERNEL(clifford_from_matrices_kernel, clifford_from_matrices);

/* As clifford_dense_product: through a representation, or with NULL by tiles. */
clifford_status clifford_multiply_arrays(const clifford_algebra *algebra,
                                         const clifford_representation *representation, double *out,
                                         const double *a, const double *b);

#endif
