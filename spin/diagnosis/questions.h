/* The separate questions that a diagnosis asks of a square matrix. Each writes its answer to a
 * result, and returns a failure only if it could not be asked. */
#ifndef SPINLIFT_SPIN_DIAGNOSIS_QUESTIONS_H
#define SPINLIFT_SPIN_DIAGNOSIS_QUESTIONS_H

#include "clifford/algebra.h"
#include "spin/diagnosis.h"

/* Checks the pointers, the number of rows, and that the matrix is finite. */
clifford_status spin_check_rows(const clifford_algebra *algebra, const void *out, size_t rows,
                                const double *matrix);

/* spin_find_pose for a matrix whose last row need not follow the others. */
spin_finding spin_find_layout(size_t n, const double *rows, const double *last_row);

/* A pose's last row is compared with 0 ... 0 1 within this, which allows for a matrix that was
 * inverted in single precision. Past it, spin_find_pose does not take the matrix for a pose. */
#define SPIN_LAYOUT_ERROR 1e-6

/* The defect of a matrix in O(p,q), or infinity if it is so far off that it has none. */
clifford_status spin_group_defect(const clifford_algebra *algebra, double *defect,
                                  const double *matrix);

/* Writes the metrics without null axes, other than the algebra's, that the matrix fits within the
 * tolerance. If there are any, sets the finding. */
clifford_status spin_find_metrics(const clifford_algebra *algebra, spin_diagnosis *out,
                                  const double *matrix, double tolerance);

/* Sets the finding and the scales, if dividing by scales brings the matrix within the tolerance and
 * removes most of out->defect. Null axes are not scaled. */
clifford_status spin_find_scales(const clifford_algebra *algebra, spin_diagnosis *out,
                                 const double *matrix, double tolerance);

/* The same for a common scale with boosts, given what spin_nearest has moved the matrix to. */
void spin_find_lost_scale(const clifford_algebra *algebra, spin_diagnosis *out,
                          const double *matrix, const double *moved, double tolerance);

/* Sets the finding, if the matrix may be one of the group in another frame. */
clifford_status spin_find_frame(const clifford_algebra *algebra, spin_diagnosis *out,
                                const double *matrix, double tolerance);

#endif
