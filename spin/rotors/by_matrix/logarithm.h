/* The steps of a matrix's logarithm that are the same in doubles and in pairs. log_kernel.c gives
 * the method. */
#ifndef SPINLIFT_SPIN_ROTORS_BY_MATRIX_LOGARITHM_H
#define SPINLIFT_SPIN_ROTORS_BY_MATRIX_LOGARITHM_H

#include "spin/rotors/by_matrix/square.h"

/* A step squares the error, so the one after an error of this size leaves only rounding. */
static const double LAST_STEP_ERROR = 1e-8;

/* The most roots. Five bring a half-turn within the series' radius even in twelve axes, and pairs
 * take the boosts that need more. */
enum { MAX_ROOTS = REAL_IS_PAIR ? 8 : 6 };

/* The series is summed once the norm of (Y + Y*) / 2 - 1 is at most this. The eigenvalues of the
 * sinh then have squares of at most 0.13. */
static const double SERIES_RADIUS = 1 / 16.0;

/* The terms of asinh(S) / S in powers of S^2. The first one omitted is under 0.004 * 0.13^17, or
 * 4e-18. */
enum { SERIES_TERMS = 17 };

/* The including file defines these. The first replaces X by its principal root, and the second says
 * whether Y is within the series' radius. */
static bool take_root(const square_shape *shape, square *x);
static bool is_near_one(const square_shape *shape, const square *y);

/* Sets out, which may be x, to (x + sign x*) / 2. */
static void adjoint_part(const square_shape *shape, square *out, double sign, const square *x) {
    square adjoint;
    square_adjoint(shape, &adjoint, x);
    square_combine(shape, out, 0.5, x, sign / 2, &adjoint);
}

/* Corrects a root Y of X by half of what X has beyond Y^2. That is exact for an error that commutes
 * with X, such as one in an angle. */
static void correct_root(const square_shape *shape, square *y, const square *x) {
    square inverse, excess;
    square_adjoint(shape, &inverse, y);
    square_multiply(shape, &excess, &inverse, x);
    square_multiply(shape, &excess, &excess, &inverse);
    adjoint_part(shape, &excess, -1, &excess);
    square_combine(shape, &excess, 0.5, &excess, 1, &shape->identity);
    square_multiply(shape, y, y, &excess);
}

/* Sets out to (Y + Y*) / 2 - 1. */
static void distance_from_one(const square_shape *shape, square *out, const square *y) {
    adjoint_part(shape, out, 1, y);
    square_combine(shape, out, 1, out, -1, &shape->identity);
}

/* Replaces X by its principal logarithm. */
static bool take_log(const square_shape *shape, square *x) {
    int roots = 0;
    for (; !is_near_one(shape, x); roots++)
        if (roots == MAX_ROOTS || !take_root(shape, x))
            return false;
    double series[SERIES_TERMS] = {1 << roots};
    for (int k = 1; k < SERIES_TERMS; k++)
        series[k] = -series[k - 1] * ((2.0 * k - 1) * (2 * k - 1) / (2 * k * (2 * k + 1)));
    square second, sum;
    adjoint_part(shape, x, -1, x);
    square_multiply(shape, &second, x, x);
    square_polynomial(shape, &sum, &second, SERIES_TERMS, series);
    square_multiply(shape, x, x, &sum);
    return true;
}

/* Subtracts 2 pi from the angle t of the plane that A rotates fastest. The eigenvalue of -A^2 there
 * is t^2, and a boost's is negative. After a shift that makes them all positive, repeated squaring
 * leaves only the projector P on that plane, whose trace is 2. */
static bool subtract_full_rotation(const square_shape *shape, square *a,
                                   const clifford_algebra *algebra, int most_squarings) {
    square second, projector, previous;
    square_multiply(shape, &second, a, a);
    square_combine(shape, &projector, algebra->p && algebra->q ? square_norm(shape, &second) : 0,
                   &shape->identity, -1, &second);
    double error = INFINITY;
    for (int k = 0; !(error <= LAST_STEP_ERROR); k++) {
        if (k == most_squarings)
            return false;
        square_scale(shape, &previous, 2 / square_trace(shape, &projector), &projector);
        square_multiply(shape, &projector, &previous, &previous);
        error = fabs(square_trace(shape, &projector) - 2);
    }
    square_scale(shape, &projector, 2 / square_trace(shape, &projector), &projector);
    square_multiply(shape, &second, &second, &projector);
    const double angle = sqrt(-square_trace(shape, &second) / 2);
    square_multiply(shape, &projector, &projector, a);
    square_combine(shape, a, -2 * M_PI / angle, &projector, 1, a);
    return angle > 0;
}

/* Writes the dense bivector b for which A, or its transpose, is 2 b G. */
static void write_bivector(const square_shape *shape, double *bivector, const square *a,
                           bool transposed) {
    for (size_t j = 1; j < shape->n; j++)
        for (size_t i = 0; i < j; i++) {
            const size_t row = transposed ? j : i, column = transposed ? i : j;
            *bivector++ = (square_value(shape, a, row, column) * shape->metric[j] -
                           square_value(shape, a, column, row) * shape->metric[i]) /
                              4 +
                          0.0;
        }
}

#endif
