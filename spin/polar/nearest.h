/* The records that move a matrix or a pose to the group, and what their methods share. The variant
 * of a record is 1 for poses. nearest.c has the rule. */
#ifndef SPINLIFT_SPIN_POLAR_NEAREST_H
#define SPINLIFT_SPIN_POLAR_NEAREST_H

#include "spin/items/items.h"

/* The most axes for the kernels that use jacobi.h. */
#define SPIN_JACOBI_AXES 8U

extern const clifford_operation spin_nearest_operation, spin_nearest_pose_operation;

/* The same for a matrix, with a second result: the scale that was divided out, or exactly 1. */
extern const clifford_operation spin_clear_scale_operation;

/* The first takes a matrix near the group in a definite signature, and the second any other that is
 * far from singular. */
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_nearest_drifted);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_nearest_small);

/* The general method, which leaves out unchanged if it fails. out may be in. */
clifford_status spin_general_nearest(const clifford_algebra *algebra, double *out, double *scale,
                                     const double *in, bool is_pose);

/* For each non-null axis, the positive ones first, its row and column in a matrix or a pose. */
void spin_place_axes(const clifford_algebra *algebra, uint16_t *place, bool is_pose);

/* What a matrix X with boosts says of its scale s.
 *
 * Let D keep the entries of X between axes of one sign, and H the others. With T = D^-1 H and
 * N = D^-1 D^-1', a multiple of a matrix of the group has 1 - T T' = s^2 N and T = T'. The trace of
 * the first gives s. It relies most on the directions that the boosts stretch least, where noise
 * does the least harm. The norms below are those of Frobenius. */
typedef struct spin_scale_evidence {
    size_t axes;
    double scale;   /* NaN if its square is negative */
    double weight;  /* the norm of s^2 N */
    double noise;   /* the norm of what s leaves of both equations */
    double largest; /* entry of X */
} spin_scale_evidence;

/* Whether the scale is clear, and not what drift or rounding might cause. */
bool spin_scale_is_clear(const spin_scale_evidence *evidence);

#endif
