/* Newton's method for a local minimum of |X A - B| on SO+(p,q), in O(n^3) a step.
 *
 * A and B are those of problem.h, and a prime marks a transpose. Let Y = X A, E = Y - B, and M be
 * the metric. A step changes Y by M S Y, for an antisymmetric S. In the basis Q of Y's left
 * singular vectors, with singular values s, half the squared residual has
 *     the gradient  (G - G') / 2,                                      G = (Q'M E) (Q'Y)',
 *     the Hessian   S -> (s_i^2 + s_j^2) / 2 S_ij - (N S H + H S N) / 2,   H = Q'M Q,
 * where N is the G of the part of E that no step can remove. The first term is Gauss-Newton's. It
 * is diagonal, so a large boost costs no digits in solving for S, and it preconditions the
 * conjugate gradients that bring in the second, which matters where the residual is large.
 *
 * In a scaled problem Y = s X A, and a step also changes the logarithm of s, by its "growth". Under
 * a large boost, a change of s looks much like one of the rapidity. So growth brings along the S
 * that cancels as much of it as any can, and Gauss-Newton's term stays diagonal. The growth is kept
 * in entry 0 of the step, which an antisymmetric S does not use. */
#include "spin/fit/newton.h"

#include <float.h>
#include <math.h>

/* The most steps in a descent. One step changes a rapidity by at most about 1, and doubles cannot
 * hold a rapidity past 36. So a descent that needs several times 36 steps is taken not to
 * converge. */
enum { MAX_STEPS = 200 };

/* A step that does not lower the residual after this many halvings is given up. */
enum { MAX_HALVINGS = 30 };

/* The conjugate gradients stop when they have reduced the gradient by the factor SOLVE_ACCURACY, or
 * after MAX_ROUNDS rounds. Neither limits the accuracy of the result: with a rougher step, Newton's
 * method only takes longer. */
static const double SOLVE_ACCURACY = 1e-6;
enum { MAX_ROUNDS = 60 };

/* A curvature below this times Gauss-Newton's counts as flat, and is raised to it. Otherwise the
 * rounding in the gradient would send a step far along a valley of equal minima. */
static const double FLAT = 1e-8;

/* A generator longer than this is shared between the two sides of X. A shorter one does no harm on
 * the left alone, where it is more accurate. */
static const double LONG_GENERATOR = 1e-2;

/* A descent has converged if its last step, and the step that rounding alone could cause, are below
 * this, in radians or in rapidity. Where no minimum exists, the steps stay near 1/2. */
static const double SETTLED = 1e-2;

/* The quadratic model at one X, in the basis Q. A weight of zero marks an entry of S that is held
 * at zero, because it does not move Y or is not free. */
typedef struct model {
    const double *basis;
    double *weights; /* (s_i^2 + s_j^2) / 2 */
    double *gradient, *normal, *metric;
    double *cancelling; /* the S that comes with a growth of 1, or NULL if the scale is held */
    double stiffness, growth_curvature;
} model;

/* Fills in Y and Y - B, and returns the residual. */
static double evaluate(const spin_fit_problem *problem, double *image, double *error,
                       const double *x, double scale) {
    const size_t n = problem->space->n;
    spin_square_product(n, image, x, CblasNoTrans, problem->a, CblasNoTrans);
    cblas_dscal((int)(n * n), scale, image, 1);
    spin_square_copy(n, error, image);
    spin_square_add(n, error, -1, problem->b);
    return hypot(spin_square_norm(n, error), scale * problem->null_a - problem->null_b);
}

/* Adds the growth to a model, unless it moves Y too little to be told from rounding. values are the
 * singular values of Y. */
static void add_growth(spin_squares *work, const spin_fit_problem *problem,
                       const spin_fit_point *point, const double *values, model *m) {
    const size_t n = work->n;
    const double null_image = point->scale * problem->null_a;
    double *cancelling = spin_square_take(work), weight = null_image * null_image;
    for (size_t k = 0; k < n * n; k++) {
        const double row = k / n < problem->rank ? values[k / n] * values[k / n] : 0;
        const double column = k % n < problem->rank ? values[k % n] * values[k % n] : 0;
        if (row + column == 0)
            continue;
        const double uncancelled = 2 * m->metric[k] * row / (row + column);
        cancelling[k] = m->metric[k] * (row - column) / (row + column);
        weight += uncancelled * uncancelled * column;
    }
    if (!(point->rounding < SETTLED * sqrt(weight)))
        return;
    m->cancelling = cancelling;
    m->weights[0] = weight;
    m->gradient[0] =
        spin_square_dot(n, m->metric, m->normal) + null_image * (null_image - problem->null_b);
    m->stiffness = fmin(m->stiffness, sqrt(weight));
}

/* Writes the whole S of a step. */
static void expand_step(size_t n, const model *m, double *out, const double *step) {
    spin_square_copy(n, out, step);
    out[0] = 0;
    if (m->cancelling)
        spin_square_add(n, out, step[0], m->cancelling);
}

/* Builds the model from the image Y and the error Y - B, and overwrites both. */
static model make_model(spin_squares *work, const spin_fit_problem *problem,
                        spin_fit_freedom freedom, const spin_fit_point *point, double *image,
                        double *error) {
    const size_t n = work->n;
    model m = {0};
    m.weights = spin_square_take(work);
    m.gradient = spin_square_take(work);
    m.normal = spin_square_take(work);
    m.metric = spin_square_take(work);
    double *spare = spin_square_take(work);
    if (freedom.projector)
        spin_square_product(n, spare, freedom.projector, CblasNoTrans, image, CblasNoTrans);
    const spin_svd svd = spin_square_svd(work, n, freedom.projector ? spare : image);
    m.basis = svd.left;
    spin_square_copy(n, spare, m.basis);
    spin_square_negate_rows(n, spare, problem->space->p);
    spin_square_product(n, m.metric, spare, CblasTrans, m.basis, CblasNoTrans);
    spin_square_product(n, svd.right, spare, CblasTrans, error, CblasNoTrans);
    spin_square_product(n, error, m.basis, CblasTrans, image, CblasNoTrans);
    double *g = image;
    spin_square_product(n, g, svd.right, CblasNoTrans, error, CblasTrans);
    for (size_t i = 0; i < freedom.dimension; i++)
        for (size_t j = 0; j < freedom.dimension; j++) {
            const double row = i < problem->rank ? svd.values[i] * svd.values[i] : 0;
            const double column = j < problem->rank ? svd.values[j] * svd.values[j] : 0;
            if (row + column == 0)
                continue;
            m.weights[i * n + j] = i == j ? 0 : (row + column) / 2;
            m.gradient[i * n + j] = (g[i * n + j] - g[j * n + i]) / 2;
            m.normal[i * n + j] = (row * g[i * n + j] + column * g[j * n + i]) / (row + column);
        }
    const size_t softest =
        problem->rank < freedom.dimension ? problem->rank : freedom.dimension - 1;
    m.stiffness = sqrt(m.weights[(softest - 1) * n + softest]);
    if (problem->is_scaled)
        add_growth(work, problem, point, svd.values, &m);
    m.growth_curvature = m.gradient[0];
    return m;
}

static void apply_hessian(size_t n, const model *m, double *out, const double *s, double *spare) {
    expand_step(n, m, spare, s);
    spin_square_product(n, out, m->normal, CblasNoTrans, spare, CblasNoTrans);
    spin_square_product(n, spare, out, CblasNoTrans, m->metric, CblasNoTrans);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            out[i * n + j] =
                m->weights[i * n + j] * s[i * n + j] - (spare[i * n + j] - spare[j * n + i]) / 2;
    if (m->cancelling)
        out[0] += m->growth_curvature * s[0] - spin_square_dot(n, m->cancelling, spare);
}

/* The sum of x^2 times the weights, or over them. */
static double weighted_square(size_t n, const model *m, const double *x, bool divide) {
    double sum = 0;
    for (size_t k = 0; k < n * n; k++)
        if (m->weights[k] > 0)
            sum += x[k] * (divide ? x[k] / m->weights[k] : x[k] * m->weights[k]);
    return sum;
}

/* Solves for Newton's step by conjugate gradients, and adds it to step, which must start as zero. A
 * direction of negative curvature is followed downhill as if its curvature were positive, and ends
 * the step. */
static void solve_step(spin_squares work, const model *m, double *step) {
    const size_t n = work.n;
    double *rest = spin_square_take(&work), *direction = spin_square_take(&work);
    double *response = spin_square_take(&work), *spare = spin_square_take(&work);
    spin_square_add(n, rest, -1, m->gradient);
    double size = weighted_square(n, m, rest, true), carried = 0;
    const double goal = SOLVE_ACCURACY * SOLVE_ACCURACY * size;
    for (int round = 0; round < MAX_ROUNDS && size > goal; round++) {
        for (size_t k = 0; k < n * n; k++)
            if (m->weights[k] > 0)
                direction[k] = rest[k] / m->weights[k] + carried * direction[k];
        apply_hessian(n, m, response, direction, spare);
        const double curvature = spin_square_dot(n, direction, response);
        const double least = FLAT * weighted_square(n, m, direction, false);
        const double length = size / fmax(fabs(curvature), least);
        spin_square_add(n, step, length, direction);
        if (curvature < least)
            break;
        spin_square_add(n, rest, -length, response);
        carried = weighted_square(n, m, rest, true) / size;
        size *= carried;
    }
}

/* Makes the path that starts along a step. may_balance lets it multiply X on the right too (see
 * path.c), which is allowed only if the step is free in every direction. */
static spin_fit_path make_path(spin_squares *work, const clifford_algebra *space, const model *m,
                               const double *step, const double *x, bool may_balance) {
    const size_t n = work->n;
    spin_fit_path path;
    path.left = spin_square_take(work);
    path.right = spin_square_take(work);
    double *spare = spin_square_take(work);
    path.growth = step[0];
    expand_step(n, m, path.left, step);
    spin_square_product(n, spare, m->basis, CblasNoTrans, path.left, CblasNoTrans);
    spin_square_product(n, path.left, spare, CblasNoTrans, m->basis, CblasTrans);
    spin_square_negate_rows(n, path.left, space->p);
    spin_fit_clean_generator(space, path.left);
    if (may_balance && spin_square_norm(n, path.left) > LONG_GENERATOR)
        spin_fit_balance_path(*work, space, &path, x);
    return path;
}

static double path_size(size_t n, const spin_fit_path *path) {
    return hypot(hypot(spin_square_norm(n, path->left), spin_square_norm(n, path->right)),
                 path->growth);
}

/* How far rounding can move the squared residual. */
static double square_rounding(const spin_fit_point *point) {
    return point->rounding * (2 * point->residual + point->rounding);
}

/* Moves x along the path by a distance t, which is halved until the squared residual falls by a
 * quarter of t * gain, within rounding. gain is the fall that the model expects at t = 1. Returns
 * false if no distance is good enough. */
static bool search_line(spin_squares work, const spin_fit_problem *problem,
                        const spin_fit_path *path, spin_fit_point *point, double gain, double *x) {
    const size_t n = work.n;
    double *moved = spin_square_take(&work), *spare = spin_square_take(&work);
    const double size = path_size(n, path);
    const double ceiling = point->residual * point->residual + square_rounding(point);
    for (int halvings = 0; halvings < MAX_HALVINGS && isfinite(size); halvings++) {
        const double t = ldexp(fmin(1, 2 / size), -halvings);
        spin_fit_follow_path(work, moved, path, x, t);
        const double scale = point->scale * exp(t * path->growth);
        const double residual = evaluate(problem, spare, spare, moved, scale);
        if (residual * residual <= ceiling - t * gain / 4) {
            spin_square_copy(n, x, moved);
            point->residual = residual;
            point->scale = scale;
            return true;
        }
    }
    return false;
}

/* Whether a minimum is more than an accident of rounding, which can halt a descent that would go on
 * for ever. The gradient is replaced by as much as rounding can put into it, with unequal entries
 * so that no symmetry hides a direction, and the step that this asks for must be small. */
static bool withstands_rounding(spin_squares work, const spin_fit_problem *problem, const model *m,
                                const spin_fit_point *point, const double *x) {
    const size_t n = work.n;
    if (!(point->rounding < SETTLED * point->stiffness))
        return false;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < i; j++) {
            m->gradient[i * n + j] =
                point->rounding * point->residual * cos((double)(i * n + j - n));
            m->gradient[j * n + i] = -m->gradient[i * n + j];
        }
    m->gradient[0] = m->cancelling ? point->rounding * point->residual : 0;
    double *step = spin_square_take(&work);
    solve_step(work, m, step);
    const spin_fit_path path = make_path(&work, problem->space, m, step, x, true);
    return path_size(n, &path) < SETTLED;
}

spin_fit_point spin_fit_descend(spin_squares work, const spin_fit_problem *problem,
                                spin_fit_freedom freedom, double *x, double scale) {
    const size_t n = work.n;
    const double a_norm = spin_square_norm(n, problem->a), b_norm = spin_square_norm(n, problem->b);
    double previous_move = INFINITY;
    spin_fit_point point = {.scale = scale};
    for (int count = 0; count < MAX_STEPS && !*work.status; count++) {
        spin_squares scratch = work; /* each step frees its matrices */
        double *image = spin_square_take(&scratch), *error = spin_square_take(&scratch);
        double *step = spin_square_take(&scratch);
        point.residual = evaluate(problem, image, error, x, point.scale);
        point.rounding =
            2 * DBL_EPSILON *
            (point.scale * spin_square_norm(n, x) * a_norm + b_norm + fabs(problem->null_b));
        const model m = make_model(&scratch, problem, freedom, &point, image, error);
        point.scale_is_open = problem->is_scaled && !m.cancelling;
        point.stiffness = m.stiffness;
        solve_step(scratch, &m, step);
        const double gain = -spin_square_dot(n, m.gradient, step);
        const double move = sqrt(weighted_square(n, &m, step, false));
        /* The residual stops showing a gain at half the digits of X. The steps then still shrink
         * quickly, until they are rounding too. */
        const bool gain_is_hidden = gain <= square_rounding(&point);
        const spin_fit_path path =
            make_path(&scratch, problem->space, &m, step, x, !freedom.projector);
        if (gain_is_hidden && move >= previous_move / 2) {
            point.has_converged = path_size(n, &path) < SETTLED &&
                                  withstands_rounding(scratch, problem, &m, &point, x);
            break;
        }
        previous_move = gain_is_hidden ? move : INFINITY;
        if (!search_line(scratch, problem, &path, &point, gain, x) && !gain_is_hidden)
            break;
    }
    return point;
}
