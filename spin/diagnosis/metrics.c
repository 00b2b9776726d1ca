/* Searches for a metric under which a matrix is in the group. */
#include "spin/diagnosis/questions.h"
#include "spin/factors/factors.h"

#include <math.h>
#include <string.h>

/* Up to this many axes, all 2^n orders of the signs are tried, which is at most 4096. With more,
 * only metrics with every plus before every minus are tried. */
#define MAX_SEARCHED_AXES 12

/* The search stops once its tests have taken this many multiplications, about a second's work, so
 * that a refusal stays quick. */
#define WORK_LIMIT 1e9

clifford_status spin_group_defect(const clifford_algebra *algebra, double *defect,
                                  const double *matrix) {
    const spin_options options = {sizeof options, 0, defect, SPIN_PIN};
    SPIN_TEMPORARY_FACTORS spin_factors factors = {0};
    const clifford_status status = spin_factorize(algebra, &factors, matrix, &options);
    if (isnan(*defect))
        *defect = INFINITY;
    return status == CLIFFORD_NO_MEMORY ? status : CLIFFORD_OK;
}

typedef struct search {
    spin_diagnosis *out;
    const char *tried;
    const double *matrix;
    size_t n, fits;
    double tolerance, work;
    clifford_status status;
    char metric[CLIFFORD_MAX_AXES + 1];
} search;

/* Whether each column has the same square as its axis. This quick test rules out most metrics
 * before the costly factorisation. Its margin is wide, four times the tolerance and some rounding,
 * so as not to rule out one that fits. */
static bool columns_fit(search *s) {
    for (size_t j = 0; j < s->n; j++) {
        double square = 0, size = 1;
        for (size_t i = 0; i < s->n; i++) {
            const double term = s->matrix[i * s->n + j] * s->matrix[i * s->n + j];
            square += s->metric[i] == s->metric[j] ? term : -term;
            size += term;
        }
        s->work += (double)s->n;
        if (fabs(square - 1) > (4 * s->tolerance + 1e-12) * size)
            return false;
    }
    return true;
}

static void try_metric(search *s) {
    if (s->status || s->fits == SPIN_MOST_METRICS || s->work > WORK_LIMIT ||
        strcmp(s->metric, s->tried) == 0 || !columns_fit(s))
        return;
    clifford_algebra *algebra = NULL;
    double defect = INFINITY;
    if (!(s->status = clifford_algebra_from_metric(&algebra, s->metric)))
        s->status = spin_group_defect(algebra, &defect, s->matrix);
    clifford_algebra_free(algebra);
    s->work += pow((double)s->n, 3);
    if (defect <= s->tolerance)
        memcpy(s->out->metrics[s->fits++], s->metric, s->n + 1);
}

/* Tries the likeliest metrics first: those with the fewest minus signs, and among them those with
 * the minus signs together at the end or the start. A metric and its negative have the same group,
 * so only one of them is tried. */
static void try_every_order(search *s) {
    const unsigned n = (unsigned)s->n;
    for (unsigned minus = 0; 2 * minus <= n; minus++) {
        const unsigned first = (1U << minus) - 1, last = first << (n - minus);
        for (int ends = 1; ends >= 0; ends--)
            for (unsigned mask = 1U << n; mask--;) {
                if (clifford_blade_grade(mask) != minus || (2 * minus == n && mask & 1) ||
                    (mask == first || mask == last) != ends)
                    continue;
                for (unsigned k = 0; k < n; k++)
                    s->metric[k] = mask >> k & 1 ? '-' : '+';
                try_metric(s);
            }
    }
}

clifford_status spin_find_metrics(const clifford_algebra *algebra, spin_diagnosis *out,
                                  const double *matrix, double tolerance) {
    search s = {out, algebra->metric, matrix, algebra->n, .tolerance = tolerance};
    if (s.n <= MAX_SEARCHED_AXES)
        try_every_order(&s);
    else
        for (size_t q = 0; q < s.n; q++) {
            memset(s.metric, '+', s.n - q);
            memset(s.metric + s.n - q, '-', q);
            try_metric(&s);
        }
    if (s.fits)
        out->finding = SPIN_FOUND_OTHER_METRIC;
    return s.status;
}
