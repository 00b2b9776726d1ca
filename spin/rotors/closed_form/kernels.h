/* The kernels for arithmetic on rotors in two to five axes, in any signature.
 *
 * A kernel takes a block of items, with one item in each lane of a vector. It writes a result for
 * every item, and returns a mask of the items that are sound: those for which its closed form is
 * accurate, and which the general method would surely accept. Its caller passes the others to that
 * method, so a kernel never refuses anything itself. */
#ifndef SPINLIFT_SPIN_ROTORS_CLOSED_FORM_KERNELS_H
#define SPINLIFT_SPIN_ROTORS_CLOSED_FORM_KERNELS_H

#include "spin/batch/batch.h"

/* The most items in a block. There is a bit for each in a uint32_t, and the arrays that a kernel
 * keeps for a block stay in the first-level cache. */
#define SPIN_BLOCK_ITEMS 32U

/* A metric, as the kernels read it. */
typedef struct spin_small_metric {
    unsigned n, negative, null; /* the last two are masks over the axes */
    /* For each set of axes, the product of their squares. */
    double squares[1U << SPIN_SMALL_AXES];
} spin_small_metric;

/* Makes the metric of some of an algebra's axes, in their order. Returns false if they are too few
 * or too many for the kernels. */
bool spin_small_metric_of(const clifford_algebra *algebra, spin_small_metric *out,
                          clifford_blade axes);

/* From 1 to SPIN_BLOCK_ITEMS items, laid out as in a batch. */
typedef struct spin_block {
    const spin_small_metric *metric;
    size_t count;
    const double *in, *second, *third;
    double *out;
    double *defects; /* or NULL */
    double tolerance;
} spin_block;

/* A bit for each item of the block. */
static inline uint32_t spin_block_bits(const spin_block *block) {
    return UINT32_MAX >> (SPIN_BLOCK_ITEMS - block->count);
}

/* Bit k of the result is set if item k is sound. The bits past the last item mean nothing. */
typedef uint32_t spin_block_kernel(const spin_block *block);

CLIFFORD_DECLARE_KERNEL(spin_block_kernel, spin_multiply_block);
CLIFFORD_DECLARE_KERNEL(spin_block_kernel, spin_apply_block);
CLIFFORD_DECLARE_KERNEL(spin_block_kernel, spin_exp_block);
CLIFFORD_DECLARE_KERNEL(spin_block_kernel, spin_log_block);
CLIFFORD_DECLARE_KERNEL(spin_block_kernel, spin_interpolate_block);
CLIFFORD_DECLARE_KERNEL(spin_block_kernel, spin_normalize_block);
CLIFFORD_DECLARE_KERNEL(spin_block_kernel, spin_nearest_block);

/* A rotor whose defect is below this share of the tolerance is accepted by the general methods too,
 * although they measure the defect in another way. Any other is left to them. */
#define SPIN_SURE_SHARE (1.0 / 16)

/* The place of a blade of grade 2 in a dense bivector. */
static inline size_t spin_plane_index(clifford_blade plane) {
    return spin_bivector_length(clifford_high_axis(plane)) + clifford_low_axis(plane);
}

#endif
