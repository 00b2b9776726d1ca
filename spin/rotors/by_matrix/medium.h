/* The tuned exponential, logarithm, product and normalisation of batches in six to twelve axes.
 *
 * In so many axes a rotor is much longer than its matrix. So the first two work on matrices, and
 * reach the rotors through the batch lift and cover. A matrix lacks the sign of its rotor, which is
 * decided from the rotor's scalar part. An item for which doubles are not enough is done again by
 * a second kernel, in pairs of doubles. What is still doubtful is left to the general method, which
 * alone refuses. The notation is that of spin/linalg/wide.h. */
#ifndef SPINLIFT_SPIN_ROTORS_BY_MATRIX_MEDIUM_H
#define SPINLIFT_SPIN_ROTORS_BY_MATRIX_MEDIUM_H

#include "spin/items/items.h"
#include "spin/rotors/general/cayley/cayley_form.h"

#include <math.h>

/* The most axes that this folder takes. With more there is little to gain, since writing out the
 * rotor then takes most of the time, in the general method as well. */
#define SPIN_MEDIUM_AXES 12U
enum {
    SPIN_MEDIUM_ENTRIES = SPIN_MEDIUM_AXES * SPIN_MEDIUM_AXES,
    SPIN_MEDIUM_TERMS = 1 << (SPIN_MEDIUM_AXES - 1)
};

/* |a - b| / |b| */
static inline double relative_distance(size_t length, const double *a, const double *b) {
    double gaps = 0;
#pragma omp simd reduction(+ : gaps)
    for (size_t k = 0; k < length; k++)
        gaps += (a[k] - b[k]) * (a[k] - b[k]);
    return sqrt(gaps / spin_sum_of_squares(length, b));
}

/* Null axes are left out, since a matrix does not hold the terms in two of them. */
static inline bool spin_medium_suits(const clifford_setting *setting) {
    return spin_is_large_without_null(setting) && setting->algebra->n <= SPIN_MEDIUM_AXES;
}

/* The most items in a block, which fill the widest vector of the batch lift. */
enum { SPIN_MEDIUM_ITEMS = 8 };

clifford_kernel spin_medium_exp, spin_medium_log;
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_medium_multiply);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_medium_normalize);

/* The tier of a record for one of those kernels. */
#define SPIN_BY_MATRIX(copies)                                                                     \
    { spin_medium_suits, copies, SPIN_MEDIUM_ITEMS, 8 }

/* A block's rotors, as an operation that needs units has read them. */
typedef struct spin_medium_units {
    uint64_t doubtful;
    double defects[SPIN_MEDIUM_ITEMS], sizes[SPIN_MEDIUM_ITEMS];
    double matrices[SPIN_MEDIUM_ITEMS * SPIN_MEDIUM_ENTRIES];
} spin_medium_units;

/* Copies the rotors of one input to units, and covers them. One that has drifted a little is first
 * replaced by its form (see form.h). That is scaled to a norm of 1 only if it is mild, since under
 * a larger boost the division would magnify the drift by the size. */
void spin_medium_read_units(const clifford_block *block, unsigned input, double *units,
                            spin_medium_units *found);

/* Does that for one rotor that is no unit within rounding. Returns its defect, or NaN. */
typedef double spin_medium_mend_kernel(const clifford_block *block, double *unit,
                                       const double *rotor);
CLIFFORD_DECLARE_KERNEL(spin_medium_mend_kernel, spin_medium_mend_unit);

/* The exponential of one bivector and the logarithm of one unit, in pairs of doubles. Each returns
 * whether it has confirmed its result. */
typedef bool spin_medium_precise_kernel(const clifford_algebra *algebra, double *out,
                                        const double *in);
CLIFFORD_DECLARE_KERNEL(spin_medium_precise_kernel, spin_medium_precise_exp);
CLIFFORD_DECLARE_KERNEL(spin_medium_precise_kernel, spin_medium_precise_log);

/* Writes the matrix that exp(bivector) covers, and an estimate of the scalar part of that rotor.
 * Returns false for a bivector that it doubts. */
typedef bool spin_medium_exp_kernel(const clifford_algebra *algebra, double *matrix, double *scalar,
                                    const double *bivector);
CLIFFORD_DECLARE_KERNEL(spin_medium_exp_kernel, spin_medium_matrix_exp);

/* Writes the principal logarithm of a matrix as a dense bivector. Its rotor has a positive scalar
 * part. With other_sheet, the fastest rotation is changed by 2 pi, which negates that rotor.
 * Returns false where it finds no answer, and the caller has to confirm any that it does find. */
typedef bool spin_medium_log_kernel(const clifford_algebra *algebra, double *bivector,
                                    const double *matrix, bool other_sheet);
CLIFFORD_DECLARE_KERNEL(spin_medium_log_kernel, spin_medium_matrix_log);

/* The bound on the entries of a matrix in an exponential, which a rapidity of about 5.5 reaches.
 * is_moderate applies it to the sums down the columns, times sqrt(n). The errors of a lift grow
 * with the entries, and past this pairs are far more accurate. */
#define SPIN_MEDIUM_LARGEST_ENTRY 128

#endif
