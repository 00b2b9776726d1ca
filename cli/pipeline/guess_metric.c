/* Searches for a metric under which a refused matrix is in the group, so that the message can
 * name it, and recognises poses that were given without --rigid. */
#include "pipeline/guess_metric.h"

#include <math.h>
#include <string.h>

/* Up to this many axes, all 2^n orders of the signs are tried, which is at most 4096. With more,
 * only metrics with every plus before every minus are tried. */
#define MAX_SEARCHED_AXES 12

/* A metric with more axes than this is too long to read in a message, so it is named only as -s
 * P,Q. */
#define MAX_SPELLED_AXES 32

/* The search stops at this many metrics. A sparse matrix can fit hundreds, and a list of them
 * would not help. */
#define MAX_FITS 2

/* The search stops once its factorisations have taken this many multiplications, about a
 * second's work, so that a refusal stays quick. The first factorisation is always made. */
#define WORK_LIMIT 1e9

typedef struct search {
    cli_sentence *flags;
    const char *tried;
    const double *matrix;
    size_t n, fits;
    double tolerance, work;
    char metric[CLIFFORD_MAX_AXES + 1];
} search;

/* Whether each column has the same square as its axis. This quick test rules out most metrics
 * before the costly factorisation. Its margin is wide, four times the tolerance and some
 * rounding, so as not to rule out one that fits. */
static bool columns_fit(const search *s) {
    for (size_t j = 0; j < s->n; j++) {
        double square = 0, size = 1;
        for (size_t i = 0; i < s->n; i++) {
            const double term = s->matrix[i * s->n + j] * s->matrix[i * s->n + j];
            square += s->metric[i] == s->metric[j] ? term : -term;
            size += term;
        }
        if (fabs(square - 1) > (4 * s->tolerance + 1e-12) * size)
            return false;
    }
    return true;
}

static bool factorizes(search *s) {
    spin_options options = SPIN_OPTIONS_INIT;
    options.tolerance = s->tolerance;
    options.flags = SPIN_PIN;
    clifford_algebra *algebra = NULL;
    spin_factors *factors = NULL;
    const bool fits = !clifford_algebra_from_metric(&algebra, s->metric) &&
                      !spin_factors_new(&factors) &&
                      !spin_factorize(algebra, factors, s->matrix, &options);
    spin_factors_free(factors);
    clifford_algebra_free(algebra);
    s->work += pow((double)s->n, 3);
    return fits;
}

static void name_metric(const search *s) {
    const size_t p = strspn(s->metric, "+"), q = strspn(s->metric + p, "-");
    const char *separator = s->flags->length ? " or " : "";
    if (p + q == s->n && (s->n > MAX_SPELLED_AXES || !p || !q))
        cli_append(s->flags, "%s-s %zu,%zu", separator, p, q);
    else if (p + q == s->n)
        cli_append(s->flags, "%s--metric=%s (-s %zu,%zu)", separator, s->metric, p, q);
    else if (s->n <= MAX_SPELLED_AXES)
        cli_append(s->flags, "%s--metric=%s", separator, s->metric);
}

static void negate(search *s) {
    for (size_t k = 0; k < s->n; k++)
        s->metric[k] = s->metric[k] == '+' ? '-' : '+';
}

/* A metric and its negative have the same group, so both are named. */
static void try_metric(search *s) {
    if (s->fits == MAX_FITS || s->work > WORK_LIMIT || strcmp(s->metric, s->tried) == 0 ||
        !columns_fit(s) || !factorizes(s))
        return;
    s->fits++;
    name_metric(s);
    if (strchr(s->metric, '-')) {
        negate(s);
        name_metric(s);
    }
}

/* Tries the likeliest metrics first: those with the fewest minus signs, and among them those
 * with the minus signs together at the end or the start. Of a metric and its negative, only one
 * is tried. */
static void try_every_order(search *s) {
    const unsigned n = (unsigned)s->n;
    for (unsigned minus = 0; 2 * minus <= n; minus++) {
        const unsigned first = (1U << minus) - 1, last = first << (n - minus);
        for (int ends = 1; ends >= 0; ends--)
            for (unsigned mask = 1U << n; mask--;) {
                if ((unsigned)__builtin_popcount(mask) != minus || (2 * minus == n && mask & 1) ||
                    (mask == first || mask == last) != ends)
                    continue;
                for (unsigned k = 0; k < n; k++)
                    s->metric[k] = mask >> k & 1 ? '-' : '+';
                try_metric(s);
            }
    }
}

bool cli_find_metrics(cli_sentence *flags, const clifford_algebra *tried, const double *matrix,
                      double tolerance) {
    search s = {flags, clifford_algebra_metric(tried), matrix, clifford_algebra_axes(tried),
                .tolerance = tolerance};
    if (s.n <= MAX_SEARCHED_AXES)
        try_every_order(&s);
    else
        for (size_t q = 0; q < s.n; q++) {
            memset(s.metric, '+', s.n - q);
            memset(s.metric + s.n - q, '-', q);
            try_metric(&s);
        }
    return s.fits > 0;
}

bool cli_contradicts_guess(const cli_job *job, size_t item) {
    cli_sentence unused = {0};
    return job->guessed && !cli_has(job->options, CLI_FLAG_RIGID) &&
           job->defects[item] > CLI_NOTABLE_DEFECT &&
           cli_find_metrics(&unused, job->algebra, job->inputs + item * job->n * job->n,
                            job->defects[item] / CLI_MUCH_BETTER);
}

bool cli_could_take_poses(const cli_job *job) {
    const char *null_axis = strchr(clifford_algebra_metric(job->algebra), '0');
    return null_axis && !strchr(null_axis + 1, '0') && job->route.source == CLI_FROM_MATRICES &&
           !cli_has(job->options, CLI_FLAG_RIGID);
}

bool cli_hides_translation(const cli_job *job, size_t item) {
    const size_t n = job->n;
    const double *matrix = job->inputs + item * n * n;
    if (!cli_could_take_poses(job) || !cli_ends_like_pose(n, matrix, false))
        return false;
    for (size_t i = 0; i + 1 < n; i++)
        if (fabs(matrix[i * n + n - 1]) > CLI_NOTABLE_DEFECT)
            return true;
    return false;
}

bool cli_ends_like_pose(size_t n, const double *matrix, bool transposed) {
    for (size_t k = 0; k < n; k++)
        if (matrix[transposed ? k * n + n - 1 : (n - 1) * n + k] != (k + 1 == n))
            return false;
    return n > 2;
}
