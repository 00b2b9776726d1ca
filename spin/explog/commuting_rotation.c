/* Cheap guesses come first. The last resort is exhaustive: among all the generators that commute,
 * a turn exists just if one has tr J^2 < 0. */
#include "spin/explog/commuting_rotation.h"

#include "spin/wide/decompose.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MAX_POLISHES = 8, MAX_EXHAUSTIVE_AXES = 40 };

/* A large turn lies in a nearly null plane. One past this size is what rounding makes of a Jordan
 * block. */
static const spin_wide size_limit = 1e6L;

/* Relative errors. The search ends at a turn that causes no more than the first. */
static const spin_wide tight = 1e-13L, loose = 1e-9L, loosest = 1e-2L;

typedef struct search {
    const spin_space *space;
    spin_wide metric[CLIFFORD_MAX_BLADE_AXES];
    const spin_wide *open; /* the projector on the subspace that is searched */
    spin_wide *generator;  /* its part in that subspace */
    spin_wide *candidate, *best, *spare[3];
    spin_wide scale, open_size, tolerance, best_error;
} search;

static void make_generator(const spin_space *space, spin_wide *matrix) {
    spin_skew_from_generator(space, matrix, matrix);
    spin_times_metric(space, matrix, 2, matrix);
}

static void commute(const search *s, spin_wide *out, const spin_wide *matrix) {
    const size_t n = s->space->n;
    spin_multiply(n, out, s->generator, matrix);
    spin_multiply(n, s->spare[2], matrix, s->generator);
    spin_add_multiple(n * n, out, -1, s->spare[2]);
}

static clifford_status start_search(search *s, const spin_space *space, const spin_wide *generator,
                                    const spin_wide *open, spin_wide doubt) {
    const size_t n = space->n, area = n * n;
    spin_wide *block = spin_matrices(space, 6);
    if (!block)
        return CLIFFORD_NO_MEMORY;
    *s = (search){.space = space,
                  .open = open,
                  .generator = block,
                  .candidate = block + area,
                  .best = block + 2 * area,
                  .open_size = spin_largest(area, open),
                  .best_error = INFINITY};
    for (size_t k = 0; k < 3; k++)
        s->spare[k] = block + (3 + k) * area;
    for (size_t k = 0; k < n; k++)
        s->metric[k] = space->square[k];
    /* The second pass removes what the first leaks, which may be as large as what it keeps. */
    memcpy(block, generator, area * sizeof *block);
    for (int pass = 0; pass < 2; pass++) {
        spin_multiply(n, s->spare[0], open, block);
        spin_multiply(n, block, s->spare[0], open);
        make_generator(space, block);
    }
    s->scale = spin_largest(area, block);
    s->tolerance = fmaxl(loose * s->open_size * fmaxl(1, s->scale), fminl(doubt, loosest));
    return CLIFFORD_OK;
}

static bool is_settled(const search *s) {
    return s->best_error <= tight * s->space->n * s->open_size * fmaxl(1, s->scale);
}

/* Makes the candidate an exact turn, by an iteration that draws eigenvalues to 0, i and -i. */
static bool polish(const search *s) {
    const size_t n = s->space->n, area = n * n;
    spin_wide *turn = s->candidate, *square = s->spare[0], *cube = s->spare[1];
    for (int step = 0; step < MAX_POLISHES; step++) {
        make_generator(s->space, turn);
        const spin_wide size = spin_largest(area, turn);
        if (isinf(size) || spin_regular_norm(s->space, turn) > size_limit * s->open_size)
            return false;
        spin_multiply(n, square, turn, turn);
        spin_multiply(n, cube, square, turn);
        spin_add_multiple(area, cube, 1, turn);
        const spin_wide regular = fminl(size, spin_regular_norm(s->space, turn));
        if (spin_largest(area, cube) <= size * regular * regular * n * DBL_EPSILON)
            return spin_trace(n, square) < -1;
        spin_multiply(n, s->spare[2], square, cube);
        spin_add_multiple(area, turn, -1, cube);
        spin_add_multiple(area, turn, -1.5L, s->spare[2]);
    }
    return false;
}

static bool stays_open(const search *s) {
    const size_t n = s->space->n;
    spin_multiply(n, s->spare[0], s->open, s->candidate);
    spin_add_multiple(n * n, s->spare[0], -1, s->candidate);
    return spin_largest(n * n, s->spare[0]) <= loosest * spin_largest(n * n, s->candidate);
}

/* A turn is subtracted. So it should run with the generator, which keeps the angles short, and
 * where that is zero it should start with a negative term. */
static bool runs_backwards(const search *s, spin_wide speed) {
    const size_t n = s->space->n;
    spin_wide lead = -speed;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < j && lead == 0; i++)
            lead = s->candidate[i * n + j] * s->metric[j];
    return lead > 0;
}

static void consider(search *s) {
    const size_t n = s->space->n, area = n * n;
    if (!polish(s) || !stays_open(s))
        return;
    spin_multiply(n, s->spare[0], s->candidate, s->generator);
    const spin_wide speed = -spin_trace(n, s->spare[0]) / 2,
                    size = spin_largest(area, s->candidate);
    commute(s, s->spare[0], s->candidate);
    const spin_wide mismatch = spin_largest(area, s->spare[0]);
    /* A large turn commutes less exactly, but a false one misses by about its own speed. */
    if (mismatch > 2 * s->tolerance &&
        mismatch > fminl(s->tolerance * size, loosest * fabsl(speed)))
        return;
    const spin_wide error =
        mismatch + DBL_EPSILON * size * spin_regular_norm(s->space, s->candidate);
    if (error >= s->best_error)
        return;
    s->best_error = error;
    memset(s->best, 0, area * sizeof *s->best);
    spin_add_multiple(area, s->best, runs_backwards(s, speed) ? -1 : 1, s->candidate);
}

/* ---- Candidates ---- */

static spin_wide dot(const search *s, const spin_wide *u, const spin_wide *v) {
    spin_wide sum = 0;
    for (size_t k = 0; k < s->space->n; k++)
        sum += u[k] * s->metric[k] * v[k];
    return sum;
}

/* The candidate gains weight times the generator of u ^ v. */
static void add_plane(const search *s, spin_wide weight, const spin_wide *u, const spin_wide *v) {
    const size_t n = s->space->n;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            s->candidate[i * n + j] += weight * (u[i] * v[j] - v[i] * u[j]) * s->metric[j];
}

static void clear_candidate(const search *s) {
    memset(s->candidate, 0, s->space->n * s->space->n * sizeof *s->candidate);
}

static void try_plane(search *s, const spin_wide *u, const spin_wide *v) {
    const spin_wide gram = dot(s, u, u) * dot(s, v, v) - dot(s, u, v) * dot(s, u, v);
    if (gram <= 0)
        return;
    clear_candidate(s);
    add_plane(s, 1 / sqrtl(gram), u, v);
    consider(s);
}

/* The turn in the fastest planes of a generator that commutes. */
static clifford_status try_fastest_planes(search *s, const spin_wide *generator) {
    const size_t n = s->space->n;
    spin_schur schur;
    const clifford_status status = spin_schur_of(s->space->pool, &schur, n, generator);
    if (status)
        return status;
    spin_wide speeds[CLIFFORD_MAX_BLADE_AXES] = {0};
    spin_axes chosen = 0;
    for (size_t k = 0; k < n; k++)
        speeds[k] = cimagl(spin_eigenvalue(&schur, k));
    const spin_wide fastest = spin_largest(n, speeds);
    const spin_wide cut = spin_widest_gap(n, speeds, fastest / 4, 3 * fastest / 4);
    for (size_t k = 0; k < n; k++)
        chosen |= (spin_axes)(speeds[k] > cut) << k;
    const spin_complex *sign = spin_schur_sign(s->space->pool, &schur, chosen);
    if (!sign)
        return CLIFFORD_NO_MEMORY;
    spin_schur_real_part(&schur, s->candidate, -I, sign);
    spin_drop_noise(n * n, s->candidate);
    consider(s);
    return CLIFFORD_OK;
}

/* The vectors of the open subspace that weight times the generator maps to within a tolerance of
 * zero, orthogonal under the metric. */
static clifford_status find_kernel(const search *s, spin_vectors *out, spin_wide weight,
                                   spin_wide tolerance) {
    const size_t n = s->space->n;
    spin_wide *matrix = s->spare[0];
    for (size_t k = 0; k < n * n; k++)
        matrix[k] = weight * s->generator[k] + (s->open[k] - (k % (n + 1) == 0));
    const clifford_status status = spin_singular_vectors(s->space->pool, out, n, n, matrix);
    if (status)
        return status;
    spin_keep_kernel(out, tolerance, 0);
    return spin_diagonalize(s->space->pool, out, s->metric);
}

/* Planes in which the generator does nothing. */
static clifford_status try_idle_planes(search *s, spin_wide tolerance) {
    const size_t n = s->space->n;
    spin_vectors kernel;
    const clifford_status status = find_kernel(s, &kernel, 1, tolerance);
    if (status || kernel.count < 2)
        return status;
    /* Rounding must not link components that the plane does not touch. */
    for (size_t k = 0; k < kernel.count; k++)
        spin_drop_noise(n, kernel.entries + k * n);
    const spin_wide *last = kernel.entries + (kernel.count - 1) * n;
    try_plane(s, last - n, last);
    try_plane(s, kernel.entries, kernel.entries + n);
    return CLIFFORD_OK;
}

/* One plane that turns at this speed within a component: the u and v with Au = speed v and
 * Av = -speed u, as far from null as a repeated eigenvalue allows. */
static clifford_status try_plane_of_speed(search *s, const spin_space *part, spin_wide *block,
                                          spin_wide speed) {
    const size_t m = part->n;
    int exponents[CLIFFORD_MAX_BLADE_AXES];
    spin_skew_from_generator(part, block, block);
    spin_skew_balance(part, block, exponents, fmaxl(speed, spin_regular_norm(part, block)));
    spin_times_metric(part, block, 2, block);
    spin_wide *pair = spin_matrices(part, 4), metric[2 * CLIFFORD_MAX_BLADE_AXES];
    if (!pair)
        return CLIFFORD_NO_MEMORY;
    for (size_t half = 0; half < 2; half++)
        for (size_t i = 0; i < m; i++) {
            spin_wide *row = pair + (half * m + i) * 2 * m;
            memcpy(row + half * m, block + i * m, m * sizeof *pair);
            row[(1 - half) * m + i] = half ? speed : -speed;
            metric[half * m + i] = part->square[i];
        }
    spin_vectors kernel;
    clifford_status status = spin_singular_vectors(part->pool, &kernel, 2 * m, 2 * m, pair);
    if (status)
        return status;
    spin_keep_kernel(&kernel, tight * spin_largest(m * m, block), 2);
    if ((status = spin_diagonalize(part->pool, &kernel, metric)))
        return status;
    for (size_t end = 0; end < 2; end++) {
        const spin_wide *found = kernel.entries + end * (kernel.count - 1) * 2 * m;
        spin_wide u[CLIFFORD_MAX_BLADE_AXES] = {0}, v[CLIFFORD_MAX_BLADE_AXES] = {0};
        for (size_t k = 0; k < m; k++) {
            u[part->axis[k]] = ldexpl(found[k], exponents[k]);
            v[part->axis[k]] = ldexpl(found[m + k], exponents[k]);
        }
        try_plane(s, u, v);
    }
    return CLIFFORD_OK;
}

/* Single planes that the generator turns, the fastest first. */
static clifford_status try_turning_planes(search *s) {
    const spin_space *space = s->space;
    spin_wide speeds[CLIFFORD_MAX_BLADE_AXES] = {0};
    clifford_status status = CLIFFORD_OK;
    for (spin_axes left = space->all, axes; left; left &= ~axes) {
        axes = spin_component(space, s->generator, left);
        const spin_space part = spin_subspace(space, axes);
        const spin_wide *block = spin_gather(&part, space, s->generator);
        spin_schur schur;
        if ((status =
                 block ? spin_schur_of(space->pool, &schur, part.n, block) : CLIFFORD_NO_MEMORY))
            return status;
        for (size_t k = 0; k < part.n; k++) {
            const spin_complex value = spin_eigenvalue(&schur, k);
            speeds[part.axis[k]] = cimagl(value) > fabsl(creall(value)) ? cimagl(value) : 0;
        }
    }
    while (!status && !is_settled(s) && spin_largest(space->n, speeds) > 0) {
        size_t fastest = 0;
        for (size_t k = 0; k < space->n; k++)
            fastest = speeds[k] > speeds[fastest] ? k : fastest;
        const spin_space part =
            spin_subspace(space, spin_component(space, s->generator, spin_axis(fastest)));
        spin_wide *block = spin_gather(&part, space, s->generator);
        status = block ? try_plane_of_speed(s, &part, block, speeds[fastest]) : CLIFFORD_NO_MEMORY;
        speeds[fastest] = 0;
    }
    return status;
}

/* The candidate becomes a sum over the planes of a basis. */
static void combine_planes(const search *s, const spin_vectors *basis, const spin_wide *weights) {
    clear_candidate(s);
    for (size_t b = 0; b < basis->count; b++)
        for (size_t a = 0; a < b; a++, weights++)
            if (*weights != 0)
                add_plane(s, *weights, basis->entries + a * basis->length,
                          basis->entries + b * basis->length);
}

/* The fastest planes of the commuting generator that has the least tr J^2. O(n^6). */
static clifford_status try_exhaustively(search *s) {
    spin_pool *pool = s->space->pool;
    const size_t area = s->space->n * s->space->n;
    spin_vectors basis, commuting;
    clifford_status status = find_kernel(s, &basis, 0, loosest);
    if (status || basis.count < 4)
        return status;
    if (basis.count > MAX_EXHAUSTIVE_AXES)
        return CLIFFORD_NO_CONVERGENCE;
    const size_t planes = basis.count * (basis.count - 1) / 2;
    spin_wide *form = spin_pool_take(pool, planes * (area + 2), sizeof *form);
    if (!form)
        return CLIFFORD_NO_MEMORY;
    spin_wide *unit = form + planes, *commutators = unit + planes;
    for (size_t b = 0, plane = 0; b < basis.count; b++)
        for (size_t a = 0; a < b; a++, plane++) {
            form[plane] = basis.values[a] * basis.values[b];
            unit[plane] = 1;
            combine_planes(s, &basis, unit);
            unit[plane] = 0;
            commute(s, s->spare[0], s->candidate);
            for (size_t k = 0; k < area; k++)
                commutators[k * planes + plane] = s->spare[0][k];
        }
    if ((status = spin_singular_vectors(pool, &commuting, area, planes, commutators)))
        return status;
    spin_keep_kernel(&commuting, s->tolerance, 1);
    if ((status = spin_diagonalize(pool, &commuting, form)) ||
        commuting.values[commuting.count - 1] * size_limit * size_limit < 1)
        return status;
    combine_planes(s, &basis, commuting.entries + (commuting.count - 1) * planes);
    return try_fastest_planes(s, s->candidate);
}

static clifford_status try_idle_planes_twice(search *s) {
    const clifford_status status =
        is_settled(s) ? CLIFFORD_OK : try_idle_planes(s, tight * s->open_size);
    return status || is_settled(s) ? status : try_idle_planes(s, s->tolerance);
}

/* Looks for a turn of any number of planes. */
static clifford_status try_everything(search *s) {
    const bool is_noise =
        s->scale <= 4.0L * s->space->n * DBL_EPSILON * s->open_size * s->open_size;
    clifford_status status = is_noise ? CLIFFORD_OK : try_fastest_planes(s, s->generator);
    if (status || (status = try_idle_planes_twice(s)) || is_settled(s))
        return status;
    status = try_exhaustively(s);
    return status == CLIFFORD_NO_CONVERGENCE && isfinite(s->best_error) ? CLIFFORD_OK : status;
}

static clifford_status try_one_plane(search *s) {
    const clifford_status status = try_turning_planes(s);
    return status ? status : try_idle_planes_twice(s);
}

clifford_status spin_find_turn(const spin_space *space, const spin_wide **turn,
                               const spin_wide *generator, const spin_wide *open, spin_wide doubt,
                               bool one_plane) {
    search s;
    clifford_status status = start_search(&s, space, generator, open, doubt);
    if (status || (status = one_plane ? try_one_plane(&s) : try_everything(&s)))
        return status;
    *turn = s.best;
    if (isfinite(s.best_error))
        return CLIFFORD_OK;
    const spin_wide size = s.open_size * fmaxl(1, s.scale);
    return size > size_limit ? CLIFFORD_PRECISION_LOST : CLIFFORD_NO_LOGARITHM;
}
