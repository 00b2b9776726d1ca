/* The 2 x 2 matrix of one factor, and the kernel that applies a list of factors to many vectors. */
#ifndef SPINLIFT_SPIN_FACTORS_APPLY_H
#define SPINLIFT_SPIN_FACTORS_APPLY_H

#include "spin/factors/factors.h"

/* A factor's matrix in its plane: [diagonal, upper; lower, diagonal]. */
typedef struct spin_plane_matrix {
    double diagonal, upper, lower;
} spin_plane_matrix;

static inline spin_plane_matrix spin_factor_plane_matrix(const clifford_algebra *algebra,
                                                         const spin_factor *factor) {
    const double c = factor->cosine, s = factor->sine, off = 2 * c * s;
    if (factor->kind == SPIN_ROTATION)
        return (spin_plane_matrix){(c - s) * (c + s), -off, off};
    if (factor->kind == SPIN_BOOST)
        return (spin_plane_matrix){1 + 2 * s * s, off, off};
    if (factor->kind == SPIN_REFLECTION)
        return (spin_plane_matrix){-1, 0, 0};
    return clifford_axis_square(algebra, factor->plane[0] - 1U) ? (spin_plane_matrix){1, 0, off}
                                                                : (spin_plane_matrix){1, off, 0};
}

/* The most vectors that a back end carries through the factors at once. */
#define SPIN_PANEL_WIDTH 64U

/* Applies the factors to count vectors in place. panel has room for SPIN_PANEL_WIDTH vectors. */
typedef void spin_apply_panels_kernel(const clifford_algebra *algebra, double *vectors,
                                      const spin_factors *factors, size_t count, double *panel);
CLIFFORD_DECLARE_KERNEL(spin_apply_panels_kernel, spin_apply_panels);

#endif
