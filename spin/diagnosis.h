/* Says what a matrix is, when it is not in the group, so that a message can name the right remedy,
 * and judges whether an item that would pass is really what the user says.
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
    SPIN_FOUND_DRIFT = 2,           /* a defect below 0.2, which spin_nearest mends */
    SPIN_FOUND_SCALE = 3,           /* one of the group times a number, which it drops */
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

/* ---- Verdicts ----
 *
 * A slow boost passes for a rotation, a pose with a short translation for a rotation of one more
 * axis, and a row that starts with a timestamp for a motor. The command and Python both ask
 * spin_judge about such items, and only word its answer. */

/* How far each number in the last row of a pose may be from 0 ... 0 1. This allows for rounding,
 * yet no row of a rotation is so close to zero. */
#define SPIN_LAST_ROW_TOLERANCE 1e-3

/* No other reading is sought for a matrix that is nearer the group than this, as one that was
 * rounded to single precision or to six decimals is. */
#define SPIN_NOTABLE_DEFECT 1e-5

typedef enum spin_subject {
    SPIN_SUBJECT_MATRIX = 0,   /* a matrix or a pose that a lift has accepted */
    SPIN_SUBJECT_LAST_ROW = 1, /* the row that ends a square pose */
    SPIN_SUBJECT_EIGHT = 2 /* eight unnamed coefficients: all of three axes, or the even of four */
} spin_subject;

enum {
    SPIN_CLAIM_GUESSED = 1,    /* the user gave no metric, and a definite one was assumed */
    SPIN_CLAIM_MOVED = 2,      /* what was lifted is the result of spin_nearest */
    SPIN_CLAIM_NO_POSE = 4,    /* a frame or the form of the result rules out a pose */
    SPIN_CLAIM_TRANSPOSED = 8, /* the user said so, and a last row may be off by the tolerance */
    SPIN_CLAIM_HURRIED = 16    /* leave out the costly tests that could give only a note */
};

typedef struct spin_claim {
    spin_subject subject;
    unsigned flags;
    size_t rows;            /* of a matrix or a pose, without any last row */
    const double *numbers;  /* those rows, or the eight */
    const double *last_row; /* for SPIN_SUBJECT_LAST_ROW */
    double distance;        /* the defect of a matrix, or how far it was moved */
    double tolerance;
} spin_claim;

typedef enum spin_ruling { SPIN_ACCEPTED = 0, SPIN_NOTED = 1, SPIN_REFUSED = 2 } spin_ruling;

/* Later releases may add doubts. */
typedef enum spin_doubt {
    SPIN_DOUBT_NONE = 0,
    SPIN_DOUBT_LAST_ROW = 1,     /* it is not 0 ... 0 1 */
    SPIN_DOUBT_BY_COLUMNS = 2,   /* the last column is, and the last row holds the translation */
    SPIN_DOUBT_TRANSLATION = 3,  /* the matrix is laid out as a pose, whose translation is lost */
    SPIN_DOUBT_SHEAR = 4,        /* the same, but the translation is taken for a shear */
    SPIN_DOUBT_OTHER_METRIC = 5, /* it fits another metric far better */
    SPIN_DOUBT_NO_DRIFT = 6,     /* spin_nearest has mended more than drift or a scale */
    SPIN_DOUBT_STAMP = 7,        /* the eight may be a stamp, a translation and a quaternion */
    SPIN_DOUBT_NO_MOTOR = 8      /* they are no motor of any scale, and may be a dual quaternion */
} spin_doubt;

typedef struct spin_verdict {
    spin_ruling ruling;
    spin_doubt doubt; /* an accepted item may have one too, which explains a later refusal */
    double tolerance; /* the one with which spin_diagnose finds the cause */
} spin_verdict;

/* Judges one item, whatever its neighbours are. A last row needs no algebra. A claim that lacks a
 * pointer or does not fit the algebra is refused, with no doubt. It costs O(n), but as much as
 * spin_diagnose for a matrix with a notable distance that was guessed at or moved. LAPACK. */
spin_verdict spin_judge(const clifford_algebra *algebra, const spin_claim *claim);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
