/* Decides whether a candidate is a rotation J that commutes with the generator A, and keeps the
 * most accurate one.
 *
 * Candidates come from decompositions in doubles, and satisfy J^3 = -J only roughly. So each is
 * polished first, and then judged by the size of AJ - JA. */
#include "spin/rotors/general/rotation_search.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The most steps of polishing. Each about doubles the number of correct digits, so a candidate that
 * needs more was not near a rotation, and is rejected. */
enum { MAX_POLISHES = 8 };

/* The relative error in AJ - JA that is accepted even when the generator is not in doubt. It is a
 * tenth of SPIN_VERIFIED, so that the logarithm can still pass its final check. It is also how near
 * to the border an input must be to get either verdict on whether it has a logarithm. */
static const spin_wide usual_tolerance = 1e-9L;

/* Replaces a matrix that is nearly a generator by one that has exactly the form 2bG. */
static void make_generator(const spin_space *space, spin_wide *matrix) {
    spin_bivector_from_generator(space, matrix, matrix);
    spin_times_metric(space, matrix, 2, matrix);
}

void spin_search_commutator(const spin_search *s, spin_wide *out, const spin_wide *matrix) {
    const size_t n = s->space->n;
    spin_wide_product(n, out, s->generator, matrix);
    spin_wide_product(n, s->spare[2], matrix, s->generator);
    spin_add_multiple(n * n, out, -1, s->spare[2]);
}

clifford_status spin_search_start(spin_search *s, const spin_space *space,
                                  const spin_wide *generator, const spin_wide *open,
                                  spin_wide doubt) {
    const size_t n = space->n, area = n * n;
    spin_wide *block = spin_matrices(space, 6);
    if (!block)
        return CLIFFORD_NO_MEMORY;
    *s = (spin_search){.space = space,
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
    /* A is projected on the open subspace twice. The first pass leaves rounding from the rest of A,
     * which may be as large as the part that is wanted, and the second removes it. */
    memcpy(block, generator, area * sizeof *block);
    for (int pass = 0; pass < 2; pass++) {
        spin_wide_product(n, s->spare[0], open, block);
        spin_wide_product(n, block, s->spare[0], open);
        make_generator(space, block);
    }
    s->scale = spin_largest(area, block);
    s->tolerance = fmaxl(usual_tolerance * s->open_size * fmaxl(1, s->scale),
                         fminl(doubt, SPIN_SEARCH_LOOSEST));
    return CLIFFORD_OK;
}

bool spin_search_is_settled(const spin_search *s) {
    return s->best_error <= SPIN_SEARCH_TIGHT * s->space->n * s->open_size * fmaxl(1, s->scale);
}

/* Iterates J -> J - (1 + 3 J^2 / 2) (J^3 + J), which draws the eigenvalues to 0, i and -i. Returns
 * whether it reached a rotation of at least one plane. Each plane adds -2 to trace(J^2). */
static bool polish(const spin_search *s) {
    const size_t n = s->space->n, area = n * n;
    spin_wide *rotation = s->candidate, *square = s->spare[0], *cube = s->spare[1];
    for (int step = 0; step < MAX_POLISHES; step++) {
        make_generator(s->space, rotation);
        const spin_wide size = spin_largest(area, rotation);
        if (isinf(size) ||
            spin_non_null_norm(s->space, rotation) > SPIN_SEARCH_MAX_SIZE * s->open_size)
            return false;
        spin_wide_product(n, square, rotation, rotation);
        spin_wide_product(n, cube, square, rotation);
        spin_add_multiple(area, cube, 1, rotation);
        const spin_wide non_null = fminl(size, spin_non_null_norm(s->space, rotation));
        if (spin_largest(area, cube) <= size * non_null * non_null * n * DBL_EPSILON)
            return spin_trace(n, square) < -1;
        spin_wide_product(n, s->spare[2], square, cube);
        spin_add_multiple(area, rotation, -1, cube);
        spin_add_multiple(area, rotation, -1.5L, s->spare[2]);
    }
    return false;
}

/* Whether the candidate lies in the open subspace, so that the projector leaves it unchanged. */
static bool stays_open(const spin_search *s) {
    const size_t n = s->space->n;
    spin_wide_product(n, s->spare[0], s->open, s->candidate);
    spin_add_multiple(n * n, s->spare[0], -1, s->candidate);
    return spin_largest(n * n, s->spare[0]) <=
           SPIN_SEARCH_LOOSEST * spin_largest(n * n, s->candidate);
}

/* Whether the candidate should be negated. The caller subtracts it from A, so it should rotate in
 * the same sense as A, which keeps the resulting angles short. Where A is idle, either sense
 * serves. The first term is then made negative, so that the logarithm's first term is positive. */
static bool runs_backwards(const spin_search *s, spin_wide speed) {
    const size_t n = s->space->n;
    spin_wide lead = -speed;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < j && lead == 0; i++)
            lead = s->candidate[i * n + j] * s->metric[j];
    return lead > 0;
}

void spin_search_consider(spin_search *s) {
    const size_t n = s->space->n, area = n * n;
    if (!polish(s) || !stays_open(s))
        return;
    spin_wide_product(n, s->spare[0], s->candidate, s->generator);
    const spin_wide speed = -spin_trace(n, s->spare[0]) / 2,
                    size = spin_largest(area, s->candidate);
    spin_search_commutator(s, s->spare[0], s->candidate);
    const spin_wide mismatch = spin_largest(area, s->spare[0]);
    /* A true rotation with large entries commutes less exactly, so the tolerance grows with its
     * size. It stays well below the speed, though, since a false candidate misses by about that
     * much. */
    if (mismatch > 2 * s->tolerance &&
        mismatch > fminl(s->tolerance * size, SPIN_SEARCH_LOOSEST * fabsl(speed)))
        return;
    const spin_wide error =
        mismatch + DBL_EPSILON * size * spin_non_null_norm(s->space, s->candidate);
    if (error >= s->best_error)
        return;
    s->best_error = error;
    memset(s->best, 0, area * sizeof *s->best);
    spin_add_multiple(area, s->best, runs_backwards(s, speed) ? -1 : 1, s->candidate);
}
