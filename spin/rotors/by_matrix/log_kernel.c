/* The logarithm A of a matrix X of the group, by inverse scaling and squaring, with matrix products
 * alone.
 *
 * Below, Y* is the adjoint of square.h. The principal root of X is the factor of 1 + X that lies in
 * the group, as in a polar decomposition, and the Newton-Schulz iteration Y <- Y (3 - Y* Y) / 2
 * finds it. Roots are taken until Y is near 1. Then (Y - Y*) / 2 is the sinh of its logarithm, and
 * the series of asinh gives that. */
#include "spin/rotors/by_matrix/logarithm.h"

/* The most steps for one root. An angle within d of a half-turn takes about 2.5 more steps for each
 * factor of e in 1/d, so this gives up from about d = 1e-6. */
enum { MAX_STEPS = 40 };

/* Near a half-turn a root loses digits in its angle, like eps/d. It is corrected if it took more
 * steps than this, which means a d below about 1/2. */
enum { ACCURATE_STEPS = 8 };

/* Y is scaled down whenever the norm of Y* Y exceeds this. With eigenvalues of modulus 3 or more, a
 * step could lead to a root that is not the principal one. An orthogonal X never gets this far. */
static const double LARGEST_NORM = 2.5;

/* The most squarings in the search for the fastest plane. They separate two angles that differ by
 * about 1e-4 of their size; a closer pair is doubted. */
enum { MAX_SQUARINGS = 20 };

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
    distance_from_one(shape, &part, y);
    return square_norm(shape, &part) <= SERIES_RADIUS;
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
        (other_sheet && !subtract_full_rotation(&shape, &x, algebra, MAX_SQUARINGS)))
        return false;
    write_bivector(&shape, bivector, &x, false);
    return true;
}
