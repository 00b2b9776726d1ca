/* The tuned exponential and logarithm of batches in six to twelve axes, in doubles.
 *
 * In so many axes a rotor is much longer than its matrix. So both work on matrices, and reach the
 * rotors through the batch lift and cover. A matrix lacks the sign of its rotor, which is decided
 * from the rotor's scalar part. An item that is doubtful or extreme is left to the general method,
 * which alone refuses. The notation is that of spin/linalg/wide.h. */
#ifndef SPINLIFT_SPIN_ROTORS_BY_MATRIX_MEDIUM_H
#define SPINLIFT_SPIN_ROTORS_BY_MATRIX_MEDIUM_H

#include "spin/items/items.h"

/* The most axes that this folder takes. With more there is little to gain, since writing out the
 * rotor then takes most of the time, in the general method as well. */
#define SPIN_MEDIUM_AXES 12U

/* Null axes are left out, since a matrix does not hold the terms in two of them, and the batch lift
 * has no kernel for any. */
static inline bool spin_medium_suits(const clifford_setting *setting) {
    const clifford_algebra *algebra = setting->algebra;
    return algebra->n > SPIN_SMALL_AXES && algebra->n <= SPIN_MEDIUM_AXES && !algebra->r;
}

/* The most items in a block, which fill the widest vector of the batch lift. */
enum { SPIN_MEDIUM_ITEMS = 8 };

clifford_kernel spin_medium_exp, spin_medium_log;

/* The tier of a record for one of those kernels. */
#define SPIN_BY_MATRIX(kernel)                                                                     \
    { spin_medium_suits, CLIFFORD_ONE_COPY(kernel), SPIN_MEDIUM_ITEMS, 8 }

/* Writes the matrix that exp(bivector) covers, and an estimate of the scalar part of that rotor.
 * Returns false for a bivector that it leaves to the general method. */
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
 * with the entries, and past this the general method is far more accurate. */
#define SPIN_MEDIUM_LARGEST_ENTRY 128

#endif
