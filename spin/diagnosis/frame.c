/* Decides whether a matrix W may be one of the group written in another frame, W = F^-1 X F.
 *
 * W then has the eigenvalues of X. Those come in pairs l and 1/l, and all but two for each possible
 * boost lie on the unit circle. A shear has such eigenvalues too, but its powers grow without
 * bound, which in a definite metric those of W cannot. These conditions are necessary, and the
 * frame itself is not found: one matrix does not determine it. */
#include "spin/diagnosis/questions.h"

#include "clifford/multivector.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* Past this many axes no frame is looked for. The eigenvalues would cost much more than the rest of
 * the diagnosis, and the crystal lattices that such frames come from have far fewer axes. */
enum { MOST_AXES = 64 };

/* The matrix is squared this many times. The 256th power of a shear is far larger than the shear,
 * while an eigenvalue that rounding has left at 1.001 has hardly grown. */
enum { SQUARINGS = 8 };

/* If the largest entry of that power is more than this many times the matrix's own, the matrix is
 * taken for a shear. A crystal's symmetry operation passes, since its powers are all about as large
 * as itself. */
#define MOST_GROWTH 16

static bool eigenvalues_fit(const clifford_algebra *algebra, const double *real,
                            const double *imaginary, double tolerance) {
    unsigned off_circle = 0;
    double logarithms = 0;
    for (size_t i = 0; i < algebra->n; i++) {
        bool paired = false;
        for (size_t j = 0; j < algebra->n; j++)
            paired |= hypot(real[i] * real[j] - imaginary[i] * imaginary[j] - 1,
                            real[i] * imaginary[j] + imaginary[i] * real[j]) <= 2 * tolerance;
        if (!paired)
            return false;
        const double logarithm = log(hypot(real[i], imaginary[i]));
        off_circle += fabs(logarithm) > tolerance;
        logarithms += logarithm;
    }
    return off_circle <= 2 * (algebra->p < algebra->q ? algebra->p : algebra->q) &&
           fabs(logarithms) <= algebra->n * tolerance;
}

/* Whether a high power of the matrix stays within MOST_GROWTH. room has space for two matrices. */
static bool powers_stay_small(int n, const double *matrix, double *room) {
    const size_t entries = (size_t)n * (size_t)n;
    const double limit = MOST_GROWTH * clifford_largest(entries, matrix);
    const double *power = matrix;
    for (size_t k = 0; k < SQUARINGS; k++) {
        double *square = room + k % 2 * entries;
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, power, n, power, n, 0,
                    square, n);
        power = square;
    }
    return clifford_all_finite(entries, power) && clifford_largest(entries, power) <= limit;
}

clifford_status spin_find_frame(const clifford_algebra *algebra, spin_diagnosis *out,
                                const double *matrix, double tolerance) {
    const size_t n = algebra->n;
    if (algebra->r || n > MOST_AXES)
        return CLIFFORD_OK;
    double real[MOST_AXES], imaginary[MOST_AXES], work[3 * MOST_AXES];
    CLIFFORD_SCRATCH double *room = clifford_allocate(2 * n * n, sizeof *room);
    if (!room)
        return CLIFFORD_NO_MEMORY;
    memcpy(room, matrix, n * n * sizeof *room);
    const bool solved = !LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', (int)n, room, (int)n, real,
                                            imaginary, NULL, 1, NULL, 1, work, 3 * MOST_AXES);
    /* With both signs in the metric, boosts and null rotations grow too. */
    if (solved && eigenvalues_fit(algebra, real, imaginary, tolerance) &&
        ((algebra->p && algebra->q) || powers_stay_small((int)n, matrix, room)))
        out->finding = SPIN_FOUND_OTHER_FRAME;
    return CLIFFORD_OK;
}
