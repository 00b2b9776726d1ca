/* Finds the X of SO+(p,q) that minimises |X A - B| (see problem.h) in an indefinite signature. It
 * is the lowest of the minima that Newton's method finds from several starts.
 *
 * The first start is the linear estimate B A^-1, moved to the group. If the residual that it leads
 * to is small beside the vectors themselves, no other minimum can be as low. Otherwise the search
 * goes on from the identity and from seeded random matrices. */
#include "spin/fit/newton.h"

#include <float.h>
#include <math.h>

/* The most starts that are tried. The search ends sooner once a minimum is conclusive. */
enum { STARTS = 32 };

/* A minimum is conclusive if its residual is below this times its stiffness (see spin_fit_point).
 * Any matrix that fits as well then lies within about a quarter of a radian, where the sum of
 * squares is convex. */
static const double CONCLUSIVE = 0.125;

/* Two minima that fit equally well are different answers if their X A differ by more than this
 * times the stiffness: twice what Newton's method allows each to be uncertain by. */
static const double DISTINCT = 2e-2;

/* Of two such answers, the later wins only if its distance from the identity is below this times
 * the other's. So rounding does not replace a plain answer by one from a random start. */
static const double NEARER = 1 - 1e-12;

/* A matrix has drifted off the group if projecting it back moves it by more than this times n times
 * its norm, which is more than the projection's own rounding. */
static const double DRIFT = 16 * DBL_EPSILON;

/* A descent that drifts off the group is repeated from the projected matrix. After this many
 * descents, that start counts as failed. */
enum { MAX_DESCENTS = 4 };

/* Takes the diagonal block of count axes that starts at the axis first. If its determinant is
 * negative, this reflects those rows of x along the singular vector of its least singular value.
 * The nearest matrix of the group is then in the identity component. */
static void unreflect_block(spin_squares work, double *x, size_t first, size_t count) {
    const size_t n = work.n;
    double *block = spin_square_take(&work), *rows = x + first * n;
    for (size_t k = 0; k < count * count; k++)
        block[k] = rows[k / count * n + first + k % count];
    if (spin_square_reflects(work, count, block)) {
        const double *weakest = spin_square_svd(&work, count, block).left + count - 1;
        cblas_dgemv(CblasRowMajor, CblasTrans, (int)count, (int)n, 1, rows, (int)n, weakest,
                    (int)count, 0, block, 1);
        cblas_dger(CblasRowMajor, (int)count, (int)n, -2, weakest, (int)count, block, 1, rows,
                   (int)n);
    }
}

typedef enum projection { WAS_ON_GROUP, MOVED_TO_GROUP, NOT_PROJECTED } projection;

/* Moves any matrix to SO+(p,q). One that is there already is spared the projection's rounding. */
static projection project(spin_squares work, const clifford_algebra *space, double *x) {
    const size_t n = work.n;
    if (!clifford_all_finite(n * n, x))
        return NOT_PROJECTED;
    double *moved = spin_square_take(&work);
    spin_square_copy(n, moved, x);
    unreflect_block(work, moved, 0, space->p);
    unreflect_block(work, moved, space->p, space->q);
    const clifford_status status = spin_nearest(space, moved, moved);
    if (status == CLIFFORD_NO_MEMORY)
        *work.status = status;
    const bool is_near =
        spin_square_distance(n, moved, x) <= DRIFT * (double)n * spin_square_norm(n, x);
    if (!status && !is_near)
        spin_square_copy(n, x, moved);
    return status ? NOT_PROJECTED : is_near ? WAS_ON_GROUP : MOVED_TO_GROUP;
}

/* The matrix that takes A to B / scale, and leaves alone the directions that A lacks. */
static void estimate_linearly(spin_squares work, const spin_fit_problem *problem, double *x,
                              double scale) {
    const size_t n = work.n;
    double *images = spin_square_take(&work);
    for (size_t k = 0; k < n * n; k++)
        images[k] = k % n < problem->rank ? problem->b[k] / (scale * problem->lengths[k % n])
                                          : problem->directions[k];
    spin_square_product(n, x, images, CblasNoTrans, problem->directions, CblasTrans);
}

/* A first guess at the scale, or 1. The singular values of a matrix of the group come in
 * reciprocal pairs, and noise harms the middle pair least. If A lacks a direction, the inner
 * products of its columns are compared with those of B. */
static double estimate_scale(spin_squares work, const spin_fit_problem *problem) {
    const size_t n = work.n;
    double *x = spin_square_take(&work), *spare = spin_square_take(&work);
    double square;
    if (problem->rank == n) {
        estimate_linearly(work, problem, x, 1);
        const double *values = spin_square_svd(&work, n, x).values;
        square = values[(n - 1) / 2] * values[n / 2];
    } else {
        const double *columns[] = {problem->a, problem->b};
        double sizes[2];
        bool are_null = false;
        for (size_t k = 0; k < 2; k++) {
            spin_square_copy(n, spare, columns[k]);
            spin_square_negate_rows(n, spare, problem->space->p);
            spin_square_product(n, x, spare, CblasTrans, columns[k], CblasNoTrans);
            sizes[k] = spin_square_norm(n, x);
            are_null |= sizes[k] <= (k ? problem->b_rounding : problem->a_rounding) *
                                        spin_square_norm(n, spare);
        }
        square = are_null ? 0 : sizes[1] / sizes[0];
    }
    return square > 0 ? sqrt(square) : 1;
}

/* Descends from x, and again if rounding has carried it off the group on the way. */
static spin_fit_point descend_on_group(spin_squares work, const spin_fit_problem *problem,
                                       double *x, double scale) {
    projection outcome = MOVED_TO_GROUP;
    for (int count = 0; count < MAX_DESCENTS && outcome == MOVED_TO_GROUP; count++) {
        const spin_fit_point point =
            spin_fit_descend(work, problem, (spin_fit_freedom){NULL, work.n}, x, scale);
        scale = point.scale;
        outcome = project(work, problem->space, x);
        if (outcome == WAS_ON_GROUP)
            return point;
    }
    return (spin_fit_point){.residual = INFINITY};
}

typedef struct search {
    const spin_fit_problem *problem;
    double *best;
    spin_fit_point point; /* of the best; it has not converged if there is none yet */
    bool has_rival;       /* another minimum fits as well */
    bool is_least;        /* the best is open, but surely the least motion with its X A */
    double first_scale;
    double lowest_failure; /* the least residual at which a descent ended without converging */
    uint64_t seed;
} search;

/* Whether the pairs leave X open: A lacks at least two directions, so a whole family of matrices
 * has the same X A. */
static bool is_open(const spin_fit_problem *problem) {
    return problem->rank + 1 < problem->space->n;
}

/* Keeps whichever of x and the best is nearer the identity, given that they fit equally well. */
static void break_tie(spin_squares work, search *s, const double *x, spin_fit_point point) {
    const size_t n = work.n;
    double *difference = spin_square_take(&work), *spare = spin_square_take(&work);
    spin_square_copy(n, difference, x);
    spin_square_add(n, difference, -s->point.scale / point.scale, s->best);
    spin_square_product(n, spare, difference, CblasNoTrans, s->problem->a, CblasNoTrans);
    /* Rounding tilts the group against the residual, which moves the minimum by this much. */
    const double uncertainty = point.rounding * point.residual / point.stiffness;
    const bool is_rival =
        point.scale * spin_square_norm(n, spare) > DISTINCT * point.stiffness + uncertainty;
    s->has_rival |= is_rival;
    spin_square_identity(n, spare);
    if ((is_rival || is_open(s->problem)) &&
        spin_square_distance(n, x, spare) < NEARER * spin_square_distance(n, s->best, spare)) {
        spin_square_copy(n, s->best, x);
        s->point = point;
    }
}

static void try_start(spin_squares work, search *s, double *x) {
    spin_fit_point point = descend_on_group(work, s->problem, x, s->first_scale);
    bool is_least = false;
    if (point.has_converged && is_open(s->problem)) {
        is_least = spin_fit_shorten(work, s->problem, &point, x);
        point = descend_on_group(work, s->problem, x, point.scale);
    }
    const double margin = (double)work.n * (point.rounding + s->point.rounding);
    if (!point.has_converged) {
        s->lowest_failure = fmin(s->lowest_failure, point.residual + margin);
    } else if (!s->point.has_converged || point.residual < s->point.residual - margin) {
        spin_square_copy(work.n, s->best, x);
        s->point = point;
        s->has_rival = false;
        s->is_least = is_least;
    } else if (point.residual <= s->point.residual + margin) {
        break_tie(work, s, x, point);
    }
}

/* Writes a start to x. Start 0 is the linear estimate, and start 1 is the identity. Each of the
 * others is a random matrix, either alone or multiplied with the best matrix so far, which keeps
 * the size of that one's boost. Returns false if the start cannot be made. */
static bool make_start(spin_squares work, search *s, double *x, int index) {
    const clifford_algebra *space = s->problem->space;
    if (index == 0) {
        estimate_linearly(work, s->problem, x, s->first_scale);
        return project(work, space, x) != NOT_PROJECTED;
    }
    if (index == 1) {
        spin_square_identity(space->n, x);
        return true;
    }
    const bool is_alone = index % 2 == 0 || !s->point.has_converged;
    double *random = is_alone ? x : spin_square_take(&work);
    const clifford_status status = spin_random(space, random, &s->seed, index % 3 + is_alone);
    if (status)
        *work.status = status;
    else if (!is_alone)
        spin_square_product(space->n, x, index % 4 == 1 ? random : s->best, CblasNoTrans,
                            index % 4 == 1 ? s->best : random, CblasNoTrans);
    return !status;
}

static bool is_conclusive(const search *s) {
    return s->point.has_converged && (s->is_least || !is_open(s->problem)) &&
           s->point.residual < CONCLUSIVE * s->point.stiffness;
}

bool spin_fit_indefinite(spin_squares work, const spin_fit_problem *problem, double *x,
                         double *scale) {
    spin_square_identity(work.n, x);
    *scale = spin_fit_best_scale(work, problem, x);
    if (problem->rank == 0)
        return false;
    search s = {.problem = problem, .best = x, .lowest_failure = INFINITY};
    s.first_scale = problem->is_scaled ? estimate_scale(work, problem) : 1;
    double *start = spin_square_take(&work);
    for (int index = 0; index < STARTS && !*work.status && !is_conclusive(&s); index++)
        if (make_start(work, &s, start, index))
            try_start(work, &s, start);
    if (!*work.status && (!s.point.has_converged || s.lowest_failure < s.point.residual))
        *work.status = CLIFFORD_NO_CONVERGENCE;
    *scale = s.point.scale;
    return !is_open(problem) && !s.has_rival && !s.point.scale_is_open;
}
