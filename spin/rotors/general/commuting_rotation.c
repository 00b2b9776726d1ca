/* Finds a rotation J that commutes with a generator A, by proposing candidates for
 * rotation_search.c to judge.
 *
 * The speed of a plane is the angle by which exp(A) rotates it. Candidates come from three sources,
 * of which the cheap ones are tried first:
 *
 *     1. The planes that A rotates, from its eigenvalues +-i speed.
 *     2. The planes that A leaves idle, from its kernel.
 *     3. The space of all generators that commute with A, in O(n^6) time. That space holds a
 *        rotation exactly if it holds some J with trace(J^2) < 0. */
#include "spin/rotors/general/commuting_rotation.h"

#include "spin/linalg/decompose.h"
#include "spin/rotors/general/rotation_search.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The largest subspace on which source 3 is tried. At 40 axes it already needs the singular vectors
 * of a 1600 by 780 matrix. Past it, the status is CLIFFORD_NO_CONVERGENCE. */
enum { MAX_EXHAUSTIVE_AXES = 40 };

static spin_wide dot(const spin_search *s, const spin_wide *u, const spin_wide *v) {
    spin_wide sum = 0;
    for (size_t k = 0; k < s->space->n; k++)
        sum += u[k] * s->metric[k] * v[k];
    return sum;
}

/* Adds weight times (u v' - v u') G to the candidate, which is a generator in the plane of u and
 * v. */
static void add_plane(const spin_search *s, spin_wide weight, const spin_wide *u,
                      const spin_wide *v) {
    const size_t n = s->space->n;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            s->candidate[i * n + j] += weight * (u[i] * v[j] - v[i] * u[j]) * s->metric[j];
}

static void clear_candidate(const spin_search *s) {
    memset(s->candidate, 0, s->space->n * s->space->n * sizeof *s->candidate);
}

/* Proposes the rotation in the plane of u and v. Only a plane on which the metric is definite can
 * rotate, and that is when the Gram determinant is positive. */
static void try_plane(spin_search *s, const spin_wide *u, const spin_wide *v) {
    const spin_wide gram = dot(s, u, u) * dot(s, v, v) - dot(s, u, v) * dot(s, u, v);
    if (gram <= 0)
        return;
    clear_candidate(s);
    add_plane(s, 1 / sqrtl(gram), u, v);
    spin_search_consider(s);
}

/* Proposes the rotation in the fastest planes of the given generator, which is A or commutes with
 * A. The candidate is the function of that generator that is i and -i on the eigenvalues of those
 * planes, and 0 on the rest. Being a function of it, the candidate commutes with A too. */
static clifford_status try_fastest_planes(spin_search *s, const spin_wide *generator) {
    const size_t n = s->space->n;
    spin_schur schur;
    CLIFFORD_TRY(spin_schur_of(s->space->pool, &schur, n, generator));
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
    spin_search_consider(s);
    return CLIFFORD_OK;
}

/* Finds the vectors of the open subspace that weight times A maps to zero, within the tolerance.
 * They come out orthogonal under the metric. A weight of 0 gives a basis of the whole subspace. */
static clifford_status find_kernel(const spin_search *s, spin_vectors *out, spin_wide weight,
                                   spin_wide tolerance) {
    const size_t n = s->space->n;
    spin_wide *matrix = s->spare[0];
    for (size_t k = 0; k < n * n; k++)
        matrix[k] = weight * s->generator[k] + (s->open[k] - (k % (n + 1) == 0));
    CLIFFORD_TRY(spin_singular_vectors(s->space->pool, out, n, n, matrix));
    spin_keep_kernel(out, tolerance, 0);
    return spin_diagonalize(s->space->pool, out, s->metric);
}

/* Proposes two planes in the kernel of A: that of its two most positive vectors, and that of its
 * two most negative ones. */
static clifford_status try_idle_planes(spin_search *s, spin_wide tolerance) {
    const size_t n = s->space->n;
    spin_vectors kernel;
    const clifford_status status = find_kernel(s, &kernel, 1, tolerance);
    if (status || kernel.count < 2)
        return status;
    /* Rounding noise in these vectors would link components that the plane does not touch, and make
     * the result dense. */
    for (size_t k = 0; k < kernel.count; k++)
        spin_drop_noise(n, kernel.entries + k * n);
    const spin_wide *last = kernel.entries + (kernel.count - 1) * n;
    try_plane(s, last - n, last);
    try_plane(s, kernel.entries, kernel.entries + n);
    return CLIFFORD_OK;
}

/* Proposes a plane that A rotates at the given speed, within one component, whose block of A it
 * overwrites. The plane is spanned by u and v with Au = speed v and Av = -speed u, so (u, v) lies
 * in the kernel of a matrix of twice the size. If several planes share the speed, the most positive
 * and the most negative solutions are tried, since they are furthest from null. */
static clifford_status try_plane_of_speed(spin_search *s, const spin_space *part, spin_wide *block,
                                          spin_wide speed) {
    const size_t m = part->n;
    int exponents[CLIFFORD_MAX_BLADE_AXES];
    spin_bivector_from_generator(part, block, block);
    spin_balance_null_axes(part, block, exponents, fmaxl(speed, spin_non_null_norm(part, block)));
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
    CLIFFORD_TRY(spin_singular_vectors(part->pool, &kernel, 2 * m, 2 * m, pair));
    spin_keep_kernel(&kernel, SPIN_SEARCH_TIGHT * spin_largest(m * m, block), 2);
    CLIFFORD_TRY(spin_diagonalize(part->pool, &kernel, metric));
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

/* Proposes, one at a time, the planes that A rotates. The fastest comes first, because subtracting
 * a full rotation there leaves the shortest logarithm. */
static clifford_status try_rotating_planes(spin_search *s) {
    const spin_space *space = s->space;
    spin_wide speeds[CLIFFORD_MAX_BLADE_AXES] = {0};
    clifford_status status = CLIFFORD_OK;
    for (spin_axes left = space->all, axes; left; left &= ~axes) {
        axes = spin_component(space, s->generator, left);
        const spin_space part = spin_subspace(space, axes);
        const spin_wide *block = spin_take_block(&part, space, s->generator);
        spin_schur schur;
        if ((status =
                 block ? spin_schur_of(space->pool, &schur, part.n, block) : CLIFFORD_NO_MEMORY))
            return status;
        for (size_t k = 0; k < part.n; k++) {
            const spin_complex value = spin_eigenvalue(&schur, k);
            speeds[part.axis[k]] = cimagl(value) > fabsl(creall(value)) ? cimagl(value) : 0;
        }
    }
    while (!status && !spin_search_is_settled(s) && spin_largest(space->n, speeds) > 0) {
        size_t fastest = 0;
        for (size_t k = 0; k < space->n; k++)
            fastest = speeds[k] > speeds[fastest] ? k : fastest;
        const spin_space part =
            spin_subspace(space, spin_component(space, s->generator, spin_axis(fastest)));
        spin_wide *block = spin_take_block(&part, space, s->generator);
        status = block ? try_plane_of_speed(s, &part, block, speeds[fastest]) : CLIFFORD_NO_MEMORY;
        speeds[fastest] = 0;
    }
    return status;
}

/* Sets the candidate to a weighted sum over the planes of all pairs of basis vectors. */
static void combine_planes(const spin_search *s, const spin_vectors *basis,
                           const spin_wide *weights) {
    clear_candidate(s);
    for (size_t b = 0; b < basis->count; b++)
        for (size_t a = 0; a < b; a++, weights++)
            if (*weights != 0)
                add_plane(s, *weights, basis->entries + a * basis->length,
                          basis->entries + b * basis->length);
}

/* Source 3. The generators that commute with A are the kernel of the linear map J -> AJ - JA. On
 * that kernel, -trace(J^2) is a quadratic form. This takes the generator on which the form is
 * largest, and proposes its fastest planes. */
static clifford_status try_exhaustively(spin_search *s) {
    spin_pool *pool = s->space->pool;
    const size_t area = s->space->n * s->space->n;
    spin_vectors basis, commuting;
    clifford_status status = find_kernel(s, &basis, 0, SPIN_SEARCH_LOOSEST);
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
            spin_search_commutator(s, s->spare[0], s->candidate);
            for (size_t k = 0; k < area; k++)
                commutators[k * planes + plane] = s->spare[0][k];
        }
    CLIFFORD_TRY(spin_singular_vectors(pool, &commuting, area, planes, commutators));
    spin_keep_kernel(&commuting, s->tolerance, 1);
    if ((status = spin_diagonalize(pool, &commuting, form)) ||
        commuting.values[commuting.count - 1] * SPIN_SEARCH_MAX_SIZE * SPIN_SEARCH_MAX_SIZE < 1)
        return status;
    combine_planes(s, &basis, commuting.entries + (commuting.count - 1) * planes);
    return try_fastest_planes(s, s->candidate);
}

/* Tries the kernel of A with a tight tolerance, and then with the full one. The tight pass keeps a
 * plane that is nearly idle from being mixed with one that is exactly so. */
static clifford_status try_idle_planes_twice(spin_search *s) {
    const clifford_status status = spin_search_is_settled(s)
                                       ? CLIFFORD_OK
                                       : try_idle_planes(s, SPIN_SEARCH_TIGHT * s->open_size);
    return status || spin_search_is_settled(s) ? status : try_idle_planes(s, s->tolerance);
}

/* Looks for a rotation of any number of planes. If A is only rounding noise, its own planes mean
 * nothing and are not proposed. */
static clifford_status try_everything(spin_search *s) {
    const bool is_noise =
        s->scale <= 4.0L * s->space->n * DBL_EPSILON * s->open_size * s->open_size;
    clifford_status status = is_noise ? CLIFFORD_OK : try_fastest_planes(s, s->generator);
    if (status || (status = try_idle_planes_twice(s)) || spin_search_is_settled(s))
        return status;
    status = try_exhaustively(s);
    return status == CLIFFORD_NO_CONVERGENCE && isfinite(s->best_error) ? CLIFFORD_OK : status;
}

static clifford_status try_one_plane(spin_search *s) {
    CLIFFORD_TRY(try_rotating_planes(s));
    return try_idle_planes_twice(s);
}

clifford_status spin_find_commuting_rotation(const spin_space *space, const spin_wide **rotation,
                                             const spin_wide *generator, const spin_wide *open,
                                             spin_wide doubt, bool one_plane) {
    spin_search s;
    CLIFFORD_TRY(spin_search_start(&s, space, generator, open, doubt));
    CLIFFORD_TRY(one_plane ? try_one_plane(&s) : try_everything(&s));
    *rotation = s.best;
    if (isfinite(s.best_error))
        return CLIFFORD_OK;
    const spin_wide size = s.open_size * fmaxl(1, s.scale);
    return size > SPIN_SEARCH_MAX_SIZE ? CLIFFORD_PRECISION_LOST : CLIFFORD_NO_LOGARITHM;
}
