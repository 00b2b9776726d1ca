/* Splits a bivector into simple parts, each of one plane, that commute with each other.
 *
 * Let A = bG, which is half the generator. Take a non-null eigenvector u of A^2 that lies in the
 * range of A. Then (Au ^ u) / u^2 is a simple bivector that commutes with b, and subtracting it
 * lowers the rank of b by two. This is repeated on the remainder. If the metric vanishes on what is
 * left of the range, everything there commutes and any split will do. If it does not, and there is
 * no such u, then b has no split.
 *
 * The parts are checked at the end: they must sum to b and commute. */
#include "spin/linalg/bivector_matrix.h"
#include "spin/linalg/decompose.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Each part lowers the rank by two, and the rank is at most the number of axes. */
enum { MAX_PARTS = CLIFFORD_MAX_BLADE_AXES / 2 };

/* The search ends at an eigenvector of Euclidean length 1 whose |u^2| is at least this, relative to
 * the metric on the range. Dividing by u^2 then costs at most two digits. */
static const spin_wide good_square = 1e-2L;

/* An eigenvector whose |u^2| is below this, on the same scale, counts as null. Rounding gives the
 * null eigenvector of a Jordan block a square of about sqrt(eps), and this is safely above that. */
static const spin_wide least_square = 1e-6L;

/* The relative residual allowed in an eigenvector on the second pass, when a few roundings admitted
 * no good one. It leaves room for the errors of the parts already subtracted. A metric that is no
 * larger than this on the range counts as zero. */
static const spin_wide loose = 1e-12L;

/* The relative error allowed in the sum of the parts and in their commutators. It is eps times 1 /
 * least_square, with a small margin. Past it, the status is CLIFFORD_PRECISION_LOST. */
static const spin_wide verified = 1e-9L;

/* Later parts must be orthogonal to the earlier ones. A direction whose singular value in those
 * conditions is below this, about sqrt(eps), is too poorly known to count as a condition. */
static const spin_wide negligible_part = 1e-7L;

/* A bivector restricted to its range, in a basis that is orthogonal under the metric. The basis's
 * values are the squares of its vectors. */
typedef struct reduced {
    spin_pool *pool;
    spin_vectors basis;
    spin_wide *bivector, *generator, *square; /* b, A and A^2 in that basis */
    spin_wide metric_size; /* the largest magnitude among the squares of the basis */
    spin_wide error_scale; /* what the errors in A^2 are relative to */
} reduced;

static spin_wide dot(size_t length, const spin_wide *u, const spin_wide *v) {
    spin_wide sum = 0;
    for (size_t k = 0; k < length; k++)
        sum += u[k] * v[k];
    return sum;
}

/* Finds a basis of the range of b. It is sought only among the vectors orthogonal to the parts
 * found so far. Otherwise the rounding left by subtracting a large part could tilt a very small
 * one, so that the two no longer commute. */
static clifford_status find_range(const spin_space *space, spin_vectors *range, const spin_wide *b,
                                  size_t rank, const spin_wide *found) {
    const size_t n = space->n;
    spin_vectors room, within;
    CLIFFORD_TRY(spin_singular_vectors(space->pool, &room, n, n, found));
    spin_wide *images = spin_matrices(space, 2), *values = spin_matrices(space, 1);
    if (!images || !values)
        return CLIFFORD_NO_MEMORY;
    spin_keep_kernel(&room, negligible_part, rank);
    for (size_t k = 0; k < n * room.count; k++)
        images[k] = dot(n, b + k / room.count * n, room.entries + k % room.count * n);
    CLIFFORD_TRY(spin_singular_vectors(space->pool, &within, n, room.count, images));
    *range = (spin_vectors){rank, n, images + n * n, values};
    for (size_t k = 0; k < rank * room.count; k++)
        spin_add_multiple(n, range->entries + k / room.count * n, within.entries[k],
                          room.entries + k % room.count * n);
    return CLIFFORD_OK;
}

static clifford_status reduce(reduced *r, const spin_space *space, const spin_wide *b, size_t rank,
                              const spin_wide *found) {
    const size_t n = space->n, area = rank * rank;
    spin_wide metric[CLIFFORD_MAX_BLADE_AXES], image[CLIFFORD_MAX_BLADE_AXES];
    for (size_t k = 0; k < n; k++)
        metric[k] = space->square[k];
    r->pool = space->pool;
    CLIFFORD_TRY(find_range(space, &r->basis, b, rank, found));
    CLIFFORD_TRY(spin_diagonalize(r->pool, &r->basis, metric));
    if (!(r->bivector = spin_pool_take(r->pool, 3 * area, sizeof *r->bivector)))
        return CLIFFORD_NO_MEMORY;
    r->generator = r->bivector + area;
    r->square = r->generator + area;
    spin_wide *squares = r->basis.values;
    /* If the metric vanishes on the range, all bivectors there commute. The split under a Euclidean
     * metric is then as good as any. */
    if (spin_largest(rank, squares) <= loose)
        for (size_t k = 0; k < rank; k++)
            squares[k] = 1;
    for (size_t j = 0; j < rank; j++) {
        for (size_t k = 0; k < n; k++)
            image[k] = dot(n, b + k * n, r->basis.entries + j * n);
        for (size_t i = 0; i < j; i++)
            spin_bivector_set(rank, r->bivector, i, j, dot(n, r->basis.entries + i * n, image));
    }
    for (size_t k = 0; k < area; k++)
        r->generator[k] = r->bivector[k] * squares[k % rank];
    spin_wide_product(rank, r->square, r->generator, r->generator);
    const spin_wide size = spin_largest(area, r->bivector);
    r->metric_size = spin_largest(rank, squares);
    r->error_scale = rank * size * size * r->metric_size;
    return CLIFFORD_OK;
}

typedef struct eigenvector {
    const spin_wide *entries;
    spin_wide square;
} eigenvector;

/* If value is an eigenvalue of A^2, and has an eigenvector that is further from null than the best
 * so far, that eigenvector becomes the best. */
static clifford_status try_eigenvalue(const reduced *r, eigenvector *best, spin_wide value,
                                      spin_wide tolerance) {
    const size_t rank = r->basis.count;
    spin_wide *shifted = spin_pool_take(r->pool, rank * rank, sizeof *shifted);
    if (!shifted)
        return CLIFFORD_NO_MEMORY;
    memcpy(shifted, r->square, rank * rank * sizeof *shifted);
    spin_add_identity(rank, shifted, -value);
    spin_vectors kernel;
    CLIFFORD_TRY(spin_singular_vectors(r->pool, &kernel, rank, rank, shifted));
    spin_keep_kernel(&kernel, tolerance * r->error_scale, 0);
    clifford_status status = spin_diagonalize(r->pool, &kernel, r->basis.values);
    for (size_t k = 0; k < kernel.count && !status; k++)
        if (fabsl(kernel.values[k]) > fabsl(best->square))
            *best = (eigenvector){kernel.entries + k * rank, kernel.values[k]};
    return status;
}

/* Finds an eigenvector of A^2 that is far from null, or leaves best->entries NULL. The largest
 * eigenvalues are tried first, so that small parts are found later, when no large one hides
 * them. */
static clifford_status find_eigenvector(const reduced *r, eigenvector *best) {
    const size_t rank = r->basis.count;
    const spin_wide tolerances[2] = {8 * DBL_EPSILON, loose};
    spin_schur schur;
    clifford_status status = spin_schur_of(r->pool, &schur, rank, r->square);
    *best = (eigenvector){NULL, least_square * r->metric_size};
    for (size_t pass = 0; pass < 2 && !status; pass++) {
        spin_axes tried = 0;
        for (size_t k = 0; k < rank && !status; k++) {
            if (fabsl(best->square) >= good_square * r->metric_size)
                return CLIFFORD_OK;
            size_t next = (size_t)__builtin_ctzll(~tried);
            for (size_t m = next; m < rank; m++)
                if (!(tried >> m & 1) &&
                    cabsl(spin_eigenvalue(&schur, m)) > cabsl(spin_eigenvalue(&schur, next)))
                    next = m;
            tried |= spin_axis(next);
            status =
                try_eigenvalue(r, best, creall(spin_eigenvalue(&schur, next)), tolerances[pass]);
        }
    }
    return status;
}

/* Finds one simple part of a bivector of the given rank. It stores Gu and GAu, scaled, as two rows
 * of `found`. Every later part must lie in the kernel of those rows. */
static clifford_status find_part(const spin_space *space, spin_wide *part, const spin_wide *b,
                                 size_t rank, spin_wide *found) {
    const size_t n = space->n;
    spin_wide u[CLIFFORD_MAX_BLADE_AXES] = {0}, image[CLIFFORD_MAX_BLADE_AXES] = {0};
    reduced r;
    CLIFFORD_TRY(reduce(&r, space, b, rank, found));
    if (rank == 2) {
        spin_add_multiple(n, image, r.bivector[1], r.basis.entries);
        spin_add_multiple(n, u, 1, r.basis.entries + n);
    } else {
        eigenvector best;
        CLIFFORD_TRY(find_eigenvector(&r, &best));
        if (!best.entries)
            return CLIFFORD_NO_SPLIT;
        spin_wide square = 0;
        for (size_t k = 0; k < rank; k++)
            square += best.entries[k] * r.basis.values[k] * best.entries[k];
        for (size_t k = 0; k < rank; k++) {
            const spin_wide *vector = r.basis.entries + k * n;
            spin_add_multiple(n, u, best.entries[k] / square, vector);
            spin_add_multiple(n, image, dot(rank, r.generator + k * rank, best.entries), vector);
        }
    }
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            part[i * n + j] = image[i] * u[j] - u[i] * image[j];
    const spin_wide length = spin_largest(n, u), size = spin_largest(n * n, b);
    for (size_t k = 0; k < n && size > 0; k++) {
        found[(rank - 1) * n + k] = space->square[k] * u[k] / length;
        found[(rank - 2) * n + k] = space->square[k] * image[k] / size;
    }

    return CLIFFORD_OK;
}

/* The largest coefficient in the commutator of two simple bivectors. If a has its largest entry at
 * (i, j), then a is the outer product of its rows i and j, divided by that entry. Using this takes
 * O(n^2) time, where a matrix product would take O(n^3). */
static spin_wide commutator_size(const spin_space *space, const spin_wide *a, const spin_wide *b) {
    const size_t n = space->n;
    size_t top = 0;
    for (size_t k = 0; k < n * n; k++)
        top = fabsl(a[k]) > fabsl(a[top]) ? k : top;
    const spin_wide *u = a + top / n * n, *v = a + top % n * n;
    spin_wide bu[CLIFFORD_MAX_BLADE_AXES] = {0}, bv[CLIFFORD_MAX_BLADE_AXES] = {0}, largest = 0;
    for (size_t k = 0; k < n; k++) {
        spin_add_multiple(n, bu, space->square[k] * u[k], b + k * n);
        spin_add_multiple(n, bv, space->square[k] * v[k], b + k * n);
    }
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < j; i++)
            largest =
                fmaxl(largest, fabsl(bu[i] * v[j] - bu[j] * v[i] + u[i] * bv[j] - u[j] * bv[i]));
    return largest > 0 ? largest / fabsl(a[top]) : 0;
}

/* Whether the parts sum to b and commute, and are small enough for their sum to survive rounding
 * them to doubles. */
static bool is_split(const spin_space *space, const spin_wide *parts, size_t count,
                     const spin_wide *b) {
    const size_t area = space->n * space->n;
    const spin_wide size = spin_largest(area, b);
    for (size_t k = 0; k < area; k++) {
        spin_wide rest = b[k];
        for (size_t m = 0; m < count; m++)
            rest -= parts[m * area + k];
        if (!(fabsl(rest) <= verified * size))
            return false;
    }
    for (size_t k = 0; k < count; k++)
        for (size_t m = 0; m < k; m++)
            if (commutator_size(space, parts + k * area, parts + m * area) > verified * size * size)
                return false;
    return spin_largest(count * area, parts) * DBL_EPSILON <= verified * size;
}

/* Checks the parts, and then their terms in non-null axes alone, so that a long translation cannot
 * hide an error in the rotation. */
static clifford_status check_parts(const spin_space *space, const spin_wide *parts, size_t count,
                                   const spin_wide *b) {
    if (!is_split(space, parts, count, b))
        return CLIFFORD_PRECISION_LOST;
    const spin_space non_null = spin_subspace(space, space->all & ~space->null);
    if (non_null.n == 0)
        return CLIFFORD_OK;
    const size_t area = non_null.n * non_null.n;
    const spin_wide *whole = spin_take_block(&non_null, space, b);
    spin_wide *blocks = whole ? spin_matrices(&non_null, count) : NULL;
    for (size_t k = 0; k < count && blocks; k++) {
        const spin_wide *block = spin_take_block(&non_null, space, parts + k * space->n * space->n);
        if (!block)
            return CLIFFORD_NO_MEMORY;
        memcpy(blocks + k * area, block, area * sizeof *block);
    }
    if (!blocks)
        return CLIFFORD_NO_MEMORY;
    return is_split(&non_null, blocks, count, whole) ? CLIFFORD_OK : CLIFFORD_PRECISION_LOST;
}

/* Undoes the balancing of a part, and drops the terms that are only rounding both before and after
 * that. Beside a long translation, a whole rotation would pass for rounding afterwards. If b has
 * only translations, any term in two non-null axes is rounding too. */
static void restore_part(const spin_space *space, spin_wide *part, const int *exponents,
                         const spin_wide *b) {
    const bool only_translations = spin_non_null_norm(space, b) == 0;
    const size_t n = space->n;
    const spin_wide before = 2 * DBL_EPSILON * spin_largest(n * n, part);
    spin_unbalance_null_axes(space, part, exponents);
    const spin_wide after = 2 * DBL_EPSILON * spin_largest(n * n, part);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            if (fabsl(part[i * n + j]) <
                    fminl(after, ldexpl(before, exponents[i] + exponents[j])) ||
                (only_translations && space->square[i] && space->square[j]))
                part[i * n + j] = 0;
}

/* Splits one component into *count matrices, which lie one after another in the pool. `balanced`
 * says whether to balance the null axes first. */
static clifford_status split_component(const spin_space *space, spin_wide **parts, size_t *count,
                                       const spin_wide *b, bool balanced) {
    const size_t area = space->n * space->n;
    size_t rank;
    /* A Euclidean space has no null axes, so using one switches the balancing off. */
    const spin_space judge = balanced ? *space : spin_euclidean_space(space);
    if (spin_bivector_rank(&judge, &rank, b, 0, 0) ||
        !(*parts = spin_matrices(space, rank / 2 + 1)))
        return CLIFFORD_NO_MEMORY;
    *count = rank / 2;
    spin_wide *rest = rank == 2 ? *parts : *parts + *count * area;
    memcpy(rest, b, area * sizeof *b);
    if (rank == 2)
        return CLIFFORD_OK;
    int exponents[CLIFFORD_MAX_BLADE_AXES];
    spin_balance_null_axes(&judge, rest, exponents, spin_balance_reference(space, b, 0));
    spin_wide *found = spin_matrices(space, 1);
    if (!found)
        return CLIFFORD_NO_MEMORY;
    const spin_pool mark = *space->pool;
    for (spin_wide *part = *parts; rank; rank -= 2, part += area) {
        const clifford_status status = find_part(space, part, rest, rank, found);
        if (spin_pool_rewind(space->pool, mark, status))
            return status;
        spin_add_multiple(area, rest, -1, part);
        restore_part(space, part, exponents, b);
    }
    return check_parts(space, *parts, *count, b);
}

static clifford_status split_all(const spin_space *space, clifford_multivector *parts,
                                 size_t *count, const spin_wide *bivector) {
    clifford_status status = CLIFFORD_OK;
    for (spin_axes left = space->all, axes; left && !status; left &= ~axes) {
        axes = spin_component(space, bivector, left);
        spin_space component = spin_subspace(space, axes);
        const size_t area = component.n * component.n;
        spin_wide *b = spin_take_block(&component, space, bivector), *found = NULL;
        size_t planes = 0;
        status = b ? split_component(&component, &found, &planes, b, true) : CLIFFORD_NO_MEMORY;
        if (status && status != CLIFFORD_NO_MEMORY && component.null) {
            /* Balancing enlarges short translations, and one of them may have been mere rounding.
             * So try again without it. */
            const clifford_status again = split_component(&component, &found, &planes, b, false);
            status = again && again != CLIFFORD_NO_MEMORY ? status : again;
        }
        for (size_t k = 0; k < component.n; k++)
            component.axis[k] = space->axis[component.axis[k]];
        for (size_t k = 0; k < planes && !status; k++) {
            status = spin_bivector_write(&component, &parts[*count], found + k * area);
            *count += parts[*count].count > 0;
        }
    }
    return status;
}

clifford_status spin_split(const clifford_algebra *algebra, clifford_multivector *const *parts,
                           size_t *count, const clifford_multivector *bivector) {
    CLIFFORD_TRY(clifford_check_result(algebra, count));
    for (size_t k = 0; k < algebra->n / 2; k++)
        if (!parts || !parts[k])
            return CLIFFORD_BAD_ARGUMENT;
    SPIN_TEMPORARY_POOL spin_pool pool = {0};
    spin_space space;
    spin_wide *b;
    clifford_multivector found[MAX_PARTS] = {0};
    size_t found_count = 0;
    CLIFFORD_TRY(spin_bivector_read(algebra, &pool, &space, &b, bivector));
    const clifford_status status = split_all(&space, found, &found_count, b);
    for (size_t k = 0; k < algebra->n / 2; k++) {
        clifford_multivector_clear(status ? &found[k] : parts[k]);
        if (!status)
            *parts[k] = found[k];
    }
    if (!status)
        *count = found_count;
    return status;
}
