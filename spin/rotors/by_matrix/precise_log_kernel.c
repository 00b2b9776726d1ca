/* The logarithm of one rotor in pairs of doubles, for those that log_kernel.c cannot confirm.
 *
 * The method is the same, but the matrix X comes from the rotor's form, and so lies in the group to
 * 32 digits. That is enough to tell any rounded half-turn from an exact one. An exact one, and
 * angles that are exactly equal, are broken by a nudge to the form, far below its rounding. */
#define REAL_IS_PAIR 1
#include "clifford/multivector.h"
#include "spin/rotors/by_matrix/eliminate.h"
#include "spin/rotors/by_matrix/form.h"
#include "spin/rotors/by_matrix/logarithm.h"

#include <float.h>

/* The size of the nudge beside T. Terms of a logarithm below the second are dropped as its traces.
 */
static const double nudge = DBL_EPSILON / 16, trace_of_nudge = 2 * DBL_EPSILON;

/* A root at a nudged half-turn needs about twelve steps, and a norm needs three. */
enum { MOST_STEPS = 20 };

/* Once Y* Y is within this of 1, the Newton-Schulz iteration converges as quickly as Newton's, and
 * needs no inverse. */
static const double schulz_radius = 0.4;

/* Angles that differ only by the nudge are separated after about 70 squarings. */
enum { MOST_SQUARINGS = 100 };

/* The most that the exponential of a logarithm may miss its rotor by, apart from the drift. The
 * general method refuses from ten times this on. */
static const double largest_residual = 1e-9;

/* The largest eigenvalue of a matrix that is its own adjoint, judged by the trace of its square. A
 * norm would be misled by a conformal translation, whose large entries have no eigenvalue. Complex
 * eigenvalues can mislead the trace, and the result then fails its check. */
static double spectral_size(const square_shape *shape, const square *x) {
    const size_t width = shape->stride / LANES;
    lanes sum = lanes_all(0);
    for (size_t i = 0; i < shape->n; i++)
        for (size_t v = 0; v < width; v++) {
            const lanes entries = x->vectors[i * width + v].head;
            sum += shape->metric[i] * lanes_load(shape->metric + v * LANES) * entries * entries;
        }
    return sqrt(fabs(lanes_sum(sum)) / 2);
}

static bool is_near_one(const square_shape *shape, const square *y) {
    square part;
    distance_from_one(shape, &part, y);
    return spectral_size(shape, &part) <= SERIES_RADIUS;
}

/* Replaces Y by its mean with the inverse of Y*, after scaling the two to one size. Unlike the
 * Newton-Schulz iteration, this halves the digits by which eigenvalues differ. */
static bool take_newton_step(const square_shape *shape, square *y, square *adjoint) {
    square inverse = shape->identity;
    if (!(fabs(eliminate(shape, adjoint, &inverse, NULL)) > 0))
        return false;
    const double scale = sqrt(square_norm(shape, &inverse) / square_norm(shape, y));
    square_combine(shape, y, scale / 2, y, 0.5 / scale, &inverse);
    return true;
}

static bool take_root(const square_shape *shape, square *x) {
    square y, adjoint, excess;
    square_combine(shape, &y, 0.5, x, 0.5, &shape->identity);
    double error = INFINITY;
    bool is_delicate = false;
    for (int steps = 0; !(error < LAST_STEP_ERROR / 16); steps++) {
        square_adjoint(shape, &adjoint, &y);
        square_multiply(shape, &excess, &adjoint, &y);
        square_combine(shape, &excess, -1, &excess, 1, &shape->identity);
        error = square_norm(shape, &excess);
        if (steps == MOST_STEPS)
            return false;
        const double size = spectral_size(shape, &excess);
        is_delicate |= size > 2 * schulz_radius;
        if (size < schulz_radius) {
            square_combine(shape, &excess, 0.5, &excess, 1, &shape->identity);
            square_multiply(shape, &y, &y, &excess);
        } else if (!take_newton_step(shape, &y, &adjoint)) {
            return false;
        }
    }
    if (is_delicate)
        correct_root(shape, &y, x);
    square_scale(shape, x, 1, &y);
    return true;
}

/* Sets t to the form's T, with a nudge in each plane that can rotate. Their sizes have no pattern,
 * so that they break every tie. -1 itself is nudged only in the first, and so turns in that. */
static void load_nudged(const square_shape *shape, square *t, const rotor_form *form) {
    const double largest = form->pivot ? 1 : clifford_largest(shape->n * shape->n, form->t);
    const bool is_scalar = largest < nudge / 16;
    double size = !form->pivot && form->scale > 0 ? 0 : nudge * (is_scalar ? -1 : largest);
    square_clear(shape, t);
    for (size_t j = 1; j < shape->n; j++)
        for (size_t i = 0; i < j; i++) {
            const double share = (double)((37 * i * i + 101 * j * j + 53 * i * j) % 127 + 1) / 128;
            const double step = shape->metric[i] == shape->metric[j] ? size * share : 0;
            const real entry = real_sum(real_all(form->t[i * shape->n + j]), real_all(step));
            size = is_scalar && step != 0 ? 0 : size;
            square_set(shape, t, i, j, entry);
            square_set(shape, t, j, i, real_scaled(entry, -1));
        }
}

/* Writes the transposes of M^-1 and of C, as spin/cover/dense.c defines them, and returns the norm
 * of the form, which is det M times the square of its scale. */
static double invert_form(const square_shape *shape, square *inverse, square *c, const square *t,
                          const rotor_form *form) {
    square m;
    square_clear(shape, &m);
    square_clear(shape, c);
    double sign = 1;
    for (size_t i = 0; i < shape->n; i++) {
        sign *= shape->metric[i];
        for (size_t j = 0; j < shape->n; j++) {
            const real own = real_all(i == j), other = square_get(shape, t, i, j);
            const real a = form->pivot >> i & 1 ? real_scaled(other, -1) : own;
            const real entry = form->pivot >> i & 1 ? real_scaled(own, -1) : other;
            square_set(shape, c, j, i, entry);
            square_set(shape, &m, j, i, real_difference(real_scaled(a, shape->metric[i]), entry));
        }
    }
    square_scale(shape, inverse, 1, &shape->identity);
    return sign * eliminate(shape, &m, inverse, NULL) * form->scale * form->scale;
}

/* T holds the tanh of half a rapidity, which has lost most of its digits, while the scale has kept
 * them. So this moves T by the shortest step that brings the norm to 1, to first order. The
 * derivative of log det M is in M^-1. */
static void restore_norm(const square_shape *shape, square *t, const square *inverse,
                         const rotor_form *form, double norm) {
    square gradient;
    square_clear(shape, &gradient);
    double squares = 0, weights[SPIN_MEDIUM_AXES];
    for (size_t j = 0; j < shape->n; j++) {
        weights[j] = form->pivot >> j & 1 ? shape->metric[j] : 1;
        for (size_t i = 0; i < j; i++) {
            const double slope = weights[j] * square_value(shape, inverse, j, i) -
                                 weights[i] * square_value(shape, inverse, i, j);
            square_set(shape, &gradient, i, j, real_all(slope));
            square_set(shape, &gradient, j, i, real_all(-slope));
            squares += slope * slope;
        }
    }
    square_combine(shape, t, 1, t, (1 / norm - 1) / squares, &gradient);
}

/* Writes the transpose of the form's matrix, and returns the norm that the form had at first. */
static double find_matrix(const square_shape *shape, square *x, const rotor_form *form, bool mild) {
    square t, c;
    load_nudged(shape, &t, form);
    const double first = invert_form(shape, x, &c, &t, form);
    double norm = first;
    for (int steps = 0; !mild && steps < MOST_STEPS && fabs(norm - 1) > 2 * DBL_EPSILON; steps++) {
        restore_norm(shape, &t, x, form, norm);
        norm = invert_form(shape, x, &c, &t, form);
    }
    square_multiply(shape, x, x, &c);
    square_combine(shape, x, 2, x, 1, &shape->identity);
    return first;
}

bool CLIFFORD_KERNEL(spin_medium_precise_log)(const clifford_algebra *algebra, double *bivector,
                                              const double *rotor) {
    const size_t length = spin_rotor_length(algebra), planes = spin_bivector_length(algebra->n);
    _Alignas(CLIFFORD_CACHE_LINE) double image[SPIN_MEDIUM_TERMS];
    rotor_form form;
    const double drift = read_form(algebra, &form, image, rotor),
                 size = spin_sum_of_squares(length, rotor);
    if (!(drift < largest_residual))
        return false;
    square_shape shape;
    square x;
    square_shape_of(algebra, &shape);
    const double norm = find_matrix(&shape, &x, &form, size <= SPIN_MILD_SIZE);
    if (!take_log(&shape, &x))
        return false;
    /* The principal logarithm has a positive scalar part. If the rotor's is only rounding, the
     * sheet is found by trying. */
    bool turned = *rotor < -8 * (drift + DBL_EPSILON) * sqrt(size);
    for (;; turned = true) {
        if (turned && !subtract_full_rotation(&shape, &x, algebra, MOST_SQUARINGS))
            return false;
        write_bivector(&shape, bivector, &x, true);
        const double squares = spin_sum_of_squares(planes, bivector);
        for (size_t k = 0; squares > 1 && k < planes; k++)
            bivector[k] = fabs(bivector[k]) < trace_of_nudge ? 0 : bivector[k];
        if (!CLIFFORD_KERNEL(spin_medium_precise_exp)(algebra, image, bivector))
            return false;
        const double residual = relative_distance(length, image, rotor);
        if (residual < 1 || turned)
            return residual <=
                   fmin(2 * DBL_EPSILON * algebra->n * (1 + squares), largest_residual) +
                       4 * (drift + fabs(norm - 1) / size);
    }
}
