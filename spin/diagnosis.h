/* Says what a matrix is, when it is not in the group, so that a message can name the right remedy.
 * Functions marked LAPACK need BLAS and LAPACK in a static link; the others need only libm.
 *
 * Where a function takes a number of rows, that is n for a matrix of the algebra's n axes, and n-1
 * for a pose. Each row has n doubles. Of a pose, only A is examined. */
#ifndef SPINLIFT_DIAGNOSIS_H
#define SPINLIFT_DIAGNOSIS_H

#include "spin.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* Later releases may add findings; treat an unknown one as SPIN_FOUND_NOTHING. */
typedef enum spin_finding {
    SPIN_FOUND_NOTHING = 0,
    SPIN_FOUND_IN_GROUP = 1,        /* within the tolerance of O(p,q), in any component */
    SPIN_FOUND_DRIFT = 2,           /* a defect below 0.2: the one case for spin_nearest */
    SPIN_FOUND_SCALE = 3,           /* a matrix of the group times a number */
    SPIN_FOUND_SCALED_AXES = 4,     /* one with each column, or each row, times its own number */
    SPIN_FOUND_POSE = 5,            /* [A t] above a last row of 0 ... 0 1 */
    SPIN_FOUND_POSE_BY_COLUMNS = 6, /* the transpose of that */
    SPIN_FOUND_OTHER_METRIC = 7,    /* a matrix of the group of another metric */
    SPIN_FOUND_OTHER_FRAME = 8      /* it may be one of the group, in a frame that is oblique */
} spin_finding;

/* The most metrics in a diagnosis. A sparse matrix can fit hundreds. */
#define SPIN_MOST_METRICS 2

typedef struct spin_diagnosis {
    spin_finding finding;
    double defect; /* as spin_factorize reports it */
    /* The range of the scales, which are positive. Both are the same under SPIN_FOUND_SCALE, and
     * both are 1 under any finding but that and SPIN_FOUND_SCALED_AXES. */
    double least_scale, greatest_scale;
    /* Under SPIN_FOUND_OTHER_METRIC, the likeliest metrics that the input fits. The negative of
     * each fits too. For a pose that was found, the metric of its motor, if A fits any apart
     * from drift and scale. The others are empty. */
    char metrics[SPIN_MOST_METRICS][CLIFFORD_MAX_AXES + 1];
} spin_diagnosis;

/* Diagnoses a matrix or a pose against the tolerance of the options. A pose with a translation is
 * found even where it passes for a matrix of the group. To learn whether an accepted matrix fits
 * another metric much better, give a tolerance well below its defect.
 *
 * Up to 12 axes every metric is tried, and past that those with all plus signs first. A frame is
 * looked for up to 64 axes. Refusals: CLIFFORD_NOT_FINITE, and _WRONG_SIGNATURE for a pose in an
 * algebra that has none. It costs a few factorisations, O(n^3). LAPACK. */
clifford_status spin_diagnose(const clifford_algebra *algebra, spin_diagnosis *out, size_t rows,
                              const double *matrix, const spin_options *options);

/* Whether n by n doubles are laid out as a pose whose translation is longer than 1e-5:
 * SPIN_FOUND_POSE, SPIN_FOUND_POSE_BY_COLUMNS or SPIN_FOUND_NOTHING. A translation below the
 * tolerance lets a pose pass for a rotation of n axes, and this is quick enough to ask of every
 * matrix that has passed. O(n). */
spin_finding spin_find_pose(size_t n, const double *matrix);

/* What spin_nearest or spin_nearest_pose has done to its input. */
typedef struct spin_move {
    double distance; /* the largest change of an entry */
    double scale;    /* the factor that all axes had roughly in common and have lost, or 1 */
} spin_move;

/* Compares a matrix or a pose with what it was moved to. Refuses as spin_diagnose does. O(n^2). */
clifford_status spin_measure_move(const clifford_algebra *algebra, spin_move *out, size_t rows,
                                  const double *given, const double *moved);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
