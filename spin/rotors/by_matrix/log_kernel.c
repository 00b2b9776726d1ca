/* The logarithm A of a matrix X of the group, by inverse scaling and squaring, with matrix products
 * alone.
 *
 * Below, Y* is the adjoint of square.h. The principal root of X is the factor of 1 + X that lies in
 * the group, as in a polar decomposition, and the Newton-Schulz iteration Y <- Y (3 - Y* Y) / 2
 * finds it. Roots are taken until Y is near 1. Then (Y - Y*) / 2 is the sinh of its logarithm, and
 * the series of asinh gives that. */
#include "spin/rotors/by_matrix/square.h"

/* The most steps for one root. An angle within d of a half-turn takes about 2.5 more steps for each
 * factor of e in 1/d, so this gives up from about d = 1e-6. */
enum { MAX_STEPS = 40 };

/* Near a half-turn a root loses digits in its angle, like eps/d. It is corrected if it took more
 * steps than this, which means a d below about 1/2. */
enum { ACCURATE_STEPS = 8 };

/* Y is scaled down whenever the norm of Y* Y exceeds this. With eigenvalues of modulus 3 or more, a
 * step could lead to a root that is not the principal one. An orthogonal X never gets this far. */
static const double LARGEST_NORM = 2.5;

/* A step squares the error, so the one after an error of this size leaves only rounding. */
static const double LAST_STEP_ERROR = 1e-8;

/* The most roots. Five bring a half-turn within the series' radius even in twelve axes, and a boost
 * that needs more is left to the general method. */
enum { MAX_ROOTS = 6 };

/* The series is summed once the norm of (Y + Y*) / 2 - 1 is at most this. The eigenvalues of the
 * sinh then have squares of at most 0.13. */
static const double SERIES_RADIUS = 1 / 16.0;

/* The terms of asinh(S) / S in powers of S^2. The first one omitted is under 0.004 * 0.13^17, or
 * 4e-18. */
enum { SERIES_TERMS = 17 };

/* The most squarings in the search for the fastest plane. They separate two angles that differ by
 * about 1e-4 of their size; a closer pair is left to the general method. */
enum { MAX_SQUARINGS = 20 };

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

/* Replaces X by its principal square root. */
static bool take_root(const square_shape *shape, square *x) {
    square y, gram;
    square_combine(shape, &y, 0.5, x, 0.5, &shape->identity);
    double error = INFINITY;
    int steps = 0;
    for (; error > LAST_STEP_ERROR; steps++) {
        square_adjoint(shape, &gram, &y);
        square_multiply(shape, &gram, &gram, &y);
        const double size = square_norm(shape, &gram);
        if (steps == MAX_STEPS || !isfinite(size))
            return false;
        const double shrink = size > LARGEST_NORM ? LARGEST_NORM / size : 1;
        square_combine(shape, &gram, -shrink / 2, &gram, 0.5, &shape->identity);
        error = 2 * square_norm(shape, &gram);
        square_combine(shape, &gram, sqrt(shrink), &gram, sqrt(shrink), &shape->identity);
        square_multiply(shape, &y, &y, &gram);
    }
    if (steps > ACCURATE_STEPS)
        correct_root(shape, &y, x);
    square_scale(shape, x, 1, &y);
    return true;
}

static bool is_near_one(const square_shape *shape, const square *y) {
    square part;
    adjoint_part(shape, &part, 1, y);
    square_combine(shape, &part, 1, &part, -1, &shape->identity);
    return square_norm(shape, &part) <= SERIES_RADIUS;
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
static bool subtract_full_rotation(const square_shape *shape, square *a, bool has_boosts) {
    square second, projector, previous;
    square_multiply(shape, &second, a, a);
    square_combine(shape, &projector, has_boosts ? square_norm(shape, &second) : 0,
                   &shape->identity, -1, &second);
    double error = INFINITY;
    for (int k = 0; !(error <= LAST_STEP_ERROR); k++) {
        if (k == MAX_SQUARINGS)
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

bool CLIFFORD_KERNEL(spin_medium_matrix_log)(const clifford_algebra *algebra, double *bivector,
                                             const double *matrix, bool other_sheet) {
    square_shape shape;
    square x;
    square_shape_of(algebra, &shape);
    square_clear(&shape, &x);
    for (size_t i = 0; i < shape.n; i++)
        for (size_t j = 0; j < shape.n; j++)
            x.entries[i * shape.stride + j] = matrix[i * shape.n + j];
    if (!take_log(&shape, &x) ||
        (other_sheet && !subtract_full_rotation(&shape, &x, algebra->p && algebra->q)))
        return false;
    for (size_t j = 1; j < shape.n; j++)
        for (size_t i = 0; i < j; i++)
            *bivector++ = (x.entries[i * shape.stride + j] * shape.metric[j] -
                           x.entries[j * shape.stride + i] * shape.metric[i]) /
                              4 +
                          0.0;
    return true;
}
