/* Solves a fit. The triangle of each band (see pairs.h) becomes rows without means (see rows.h),
 * and those give the matrix. The translation and the residual come last. */
#include "spin/fit/pairs.h"
#include "spin/fit/rows.h"

#include <math.h>
#include <string.h>

/* An infinite weight stands for the square of this, which dwarfs any weighted pair of doubles. */
static const spin_wide INFINITE_ROOT = 0x1p4000L;

/* Several pairs of infinite weight agree if their residual is below this times their size, which
 * allows for the rounding of floats. */
static const double AGREEMENT = 1e-6;

/* The weighted mean of the points a and b of the bands so far. It is kept as an offset from the
 * heaviest pair, so that far points keep the digits of their differences. */
typedef struct centre {
    spin_wide weight;
    spin_wide *origin, *offset, *spare; /* each has the length of a row */
} centre;

/* The band with the highest level below the given one that has any pairs, or NULL. */
static const spin_fit *next_band(const spin_fit *fit, long long level) {
    const spin_fit *best = NULL;
    for (const spin_fit *band = fit; band; band = band->next)
        if (band->count && band->level < level && (!best || band->level > best->level))
            best = band;
    return best;
}

/* How far rounding may have moved a band's non-null coordinates, from a column on. Points far from
 * zero were rounded to their own size before they came, however near each other they are. The
 * heaviest moves the mean along with it, so its rounding counts with the weight of the others. */
static spin_wide rounding_of(spin_fit *band, size_t first, spin_wide other_weight) {
    spin_wide reduced = 0, mean = 0;
    for (size_t j = first; j < first + band->space->n; j++) {
        for (size_t i = 0; i <= j; i++)
            reduced = hypotl(reduced, band->triangle[i * band->width + j]);
        if (band->is_pose)
            mean = hypotl(mean, spin_fit_origin(band)[j] + band->triangle[j] / band->triangle[0]);
    }
    return SPIN_FIT_ROUNDING * reduced + DBL_EPSILON * mean * sqrtl(other_weight);
}

/* Moves the centre to take in a band of poses. The distance between their means adds a row. */
static void add_to_centre(centre *c, spin_fit *band, spin_wide weight, const spin_fit_rows *rows) {
    const spin_wide share = weight / (c->weight + weight), root = sqrtl(c->weight * share);
    for (size_t j = 0; j < 2 * band->length; j++) {
        const double origin = spin_fit_origin(band)[1 + j];
        if (c->weight == 0)
            c->origin[j] = origin;
        const spin_wide distance =
            (origin - c->origin[j]) + band->triangle[1 + j] / band->triangle[0] - c->offset[j];
        c->offset[j] += share * distance;
        c->spare[j] = root * distance;
    }
    spin_fit_add_row(rows, c->spare);
    c->weight += weight;
}

/* Fills in the rows of a band, which has no waiting pairs. */
static void reduce_band(spin_fit_rows *rows, centre *c, spin_fit *band) {
    const size_t length = band->length, first = band->is_pose;
    const spin_wide root = band->level == SPIN_FIT_INFINITE ? INFINITE_ROOT : 1;
    for (size_t i = 0; i < 2 * length; i++)
        for (size_t j = i; j < 2 * length; j++)
            spin_fit_row(rows, i)[j] = root * band->triangle[(first + i) * band->width + first + j];
    const spin_wide weight = band->is_pose ? band->triangle[0] * band->triangle[0] : 0;
    const spin_wide others =
        c->weight > 0 ? weight : fminl(weight, 2 * fmaxl(0, weight - band->origin_weight));
    rows->a_rounding = root * rounding_of(band, first, others);
    rows->b_rounding = root * rounding_of(band, first + length, others);
    if (band->is_pose)
        add_to_centre(c, band, root * root * weight, rows);
}

/* The result in the caller's order of axes. A pose takes the mean of a to the mean of b. */
static void arrange(const spin_fit_solver *solver, const spin_fit *fit, const size_t *place,
                    const centre *c, double *out) {
    const size_t length = fit->length;
    for (size_t j = 0; j < 2 * length; j++)
        c->spare[j] = c->origin[j] + c->offset[j];
    for (size_t i = 0; i < length; i++) {
        for (size_t j = 0; j < length; j++)
            *out++ = solver->matrix[place[i] * length + place[j]];
        if (fit->is_pose)
            *out++ = (double)(c->spare[length + place[i]] -
                              spin_fit_image(solver, length, c->spare, place[i]));
    }
}

/* The residual of the pairs of finite weight. If several others cannot all be held, the sum has no
 * finite minimum, and that is a failure. */
static double residual_of(spin_fit_solver *solver, const spin_fit *heaviest, size_t count,
                          const spin_fit_rows *bands) {
    const bool is_infinite = heaviest && heaviest->level == SPIN_FIT_INFINITE;
    if (is_infinite && heaviest->count > 1 &&
        spin_fit_residual(solver, bands) >
            AGREEMENT * spin_fit_columns_norm(bands, 0, 2 * bands->length) + bands->b_rounding +
                solver->scale * bands->a_rounding)
        solver->status = CLIFFORD_NOT_FINITE;
    spin_wide root = 0;
    for (size_t k = is_infinite; k < count; k++)
        root = hypotl(root, spin_fit_residual(solver, bands + k));
    return (double)root;
}

/* Writes the result to the array that follows the solver's matrix. */
static clifford_status solve(spin_fit_solver *solver, const spin_fit *fit, double *residual) {
    const size_t length = fit->length, width = 2 * length, size = length * (length + fit->is_pose);
    size_t most = 0, count = 0;
    for (const spin_fit *band = fit; band; band = band->next)
        most++;
    spin_fit *copy = spin_pool_take(solver->pool, 1, fit->bytes);
    spin_fit_rows *bands = spin_pool_take(solver->pool, most, sizeof *bands);
    spin_wide *room = spin_pool_take(solver->pool, (most * width + 3) * width, sizeof *room);
    solver->matrix = spin_pool_take(solver->pool, 2 * size, sizeof *solver->matrix);
    spin_squares work;
    if (!copy || !bands || !room || !solver->matrix ||
        !spin_squares_init(&work, solver->pool, fit->space->n, &solver->status))
        return CLIFFORD_NO_MEMORY;
    centre c = {0, room, room + width, room + 2 * width};
    for (size_t k = 0; k < most; k++)
        bands[k] = (spin_fit_rows){.length = length, .entries = room + (k * width + 3) * width};
    const spin_fit *heaviest = next_band(fit, LLONG_MAX);
    for (const spin_fit *band = heaviest; band; band = next_band(fit, band->level)) {
        spin_fit_flush(memcpy(copy, band, fit->bytes));
        reduce_band(&bands[count++], &c, copy);
    }
    spin_fit_solve_bands(work, solver, count ? count : 1, bands);
    if (solver->status)
        return solver->status;
    arrange(solver, fit, spin_fit_places(memcpy(copy, fit, fit->bytes)), &c, solver->matrix + size);
    *residual = residual_of(solver, heaviest, count, bands);
    return solver->status;
}

clifford_status spin_fit_solve_scaled(const spin_fit *fit, double *out, double *scale,
                                      double *residual, int *is_unique) {
    if (!fit || !out)
        return CLIFFORD_BAD_ARGUMENT;
    const size_t size = fit->length * (fit->length + fit->is_pose);
    SPIN_TEMPORARY_POOL spin_pool pool = {0};
    spin_fit_solver solver = {.space = fit->space, .is_scaled = scale, .pool = &pool};
    double root = 0;
    const clifford_status status = solve(&solver, fit, &root);
    if (status || (!solver.is_unique && !is_unique))
        return status ? status : CLIFFORD_UNDETERMINED;
    if (!clifford_all_finite(size, solver.matrix + size) || !isfinite(solver.scale) ||
        (residual && !isfinite(root)))
        return CLIFFORD_OVERFLOW;
    memcpy(out, solver.matrix + size, size * sizeof *out);
    if (scale)
        *scale = solver.scale;
    if (residual)
        *residual = root;
    if (is_unique)
        *is_unique = solver.is_unique;
    return CLIFFORD_OK;
}

clifford_status spin_fit_solve(const spin_fit *fit, double *out, double *residual, int *is_unique) {
    return spin_fit_solve_scaled(fit, out, NULL, residual, is_unique);
}
