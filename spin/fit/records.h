/* The records for batches of small fits, and for the fits of the axes to the columns of a matrix,
 * which give its nearest rotation or its scale. Their results are matrices or poses, for a lift to
 * take. */
#ifndef SPINLIFT_SPIN_FIT_RECORDS_H
#define SPINLIFT_SPIN_FIT_RECORDS_H

#include "spin/fit.h"
#include "spin/polar/nearest.h"

/* The flag of a setting that asks a fit for a scale. */
enum { SPIN_FIT_SCALED = 1 << 24 };

/* A fit's summary, as doubles. */
enum { SPIN_FIT_SCALE, SPIN_FIT_RESIDUAL, SPIN_FIT_IS_UNIQUE, SPIN_FIT_SUMMARY };

/* Each is indexed by the spin_fit_kind, which is its variant. For a fit, the setting's length is
 * the number of pairs. Unscaling takes a pose with its last row, and gives one without. */
extern const clifford_operation spin_fit_operations[2], spin_unscale_operations[2];

extern const clifford_operation spin_nearest_rotation_operation;

/* The kernels for a definite signature. The second also gives the scale if the block has a second
 * result. */
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_fit_small);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_fit_small_axes);

static inline bool spin_fit_is_small(const clifford_algebra *algebra, bool is_pose) {
    const unsigned axes = algebra->p + algebra->q;
    return (!algebra->p || !algebra->q) && algebra->r == is_pose && axes >= 2 &&
           axes <= SPIN_JACOBI_AXES;
}

/* Finds the scale and the Lorentz matrix whose product is nearest a finite matrix, in closed form.
 * Returns false if there is none, or if it is so far off that another fits nearly as well. */
bool spin_fit_lorentz(const clifford_algebra *algebra, double *out, double *scale,
                      const double *matrix);

#endif
