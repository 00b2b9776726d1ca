/* Converts bivectors to and from antisymmetric matrices, and finds their squares, ranks and odd
 * power series. */
#include "spin/linalg/bivector_matrix.h"

#include <float.h>
#include <math.h>
#include <string.h>

clifford_status spin_bivector_read(const clifford_algebra *algebra, spin_pool *pool,
                                   spin_space *space, spin_wide **b,
                                   const clifford_multivector *bivector) {
    CLIFFORD_TRY(clifford_check_operand(algebra, b, bivector));
    *space = spin_space_of(algebra, pool, clifford_axes_in_use(bivector));
    if (!(*b = spin_matrices(space, 1)))
        return CLIFFORD_NO_MEMORY;
    for (size_t k = 0; k < bivector->count; k++) {
        const spin_axes plane = spin_axes_inward(space, bivector->terms[k].blade);
        if (clifford_blade_grade(plane) != 2)
            return CLIFFORD_WRONG_GRADE;
        spin_bivector_set(space->n, *b, clifford_low_axis(plane), clifford_high_axis(plane),
                          bivector->terms[k].value);
    }
    return CLIFFORD_OK;
}

clifford_status spin_bivector_write(const spin_space *space, clifford_multivector *bivector,
                                    const spin_wide *b) {
    clifford_term *terms;
    size_t count = 0;
    CLIFFORD_TRY(clifford_terms_new(&terms, space->n * space->n / 2));
    for (size_t j = 0; j < space->n; j++)
        for (size_t i = 0; i < j; i++)
            terms[count++] = (clifford_term){spin_axis(space->axis[i]) | spin_axis(space->axis[j]),
                                             (double)b[i * space->n + j]};
    return clifford_adopt_terms(bivector, terms, count);
}

void spin_bivector_from_generator(const spin_space *space, spin_wide *b,
                                  const spin_wide *generator) {
    const size_t n = space->n;
    const int *square = space->square;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i <= j; i++) {
            /* A term appears twice in the generator, and the two are averaged. With one null axis
             * it appears only once. */
            const spin_wide sum =
                generator[i * n + j] * square[j] - generator[j * n + i] * square[i];
            spin_bivector_set(n, b, i, j, sum / (square[i] && square[j] ? 4 : 2));
        }
}

spin_wide spin_bivector_largest(const spin_space *space, const spin_wide *b, size_t *i, size_t *j) {
    spin_wide largest = 0;
    *i = *j = 0;
    for (size_t column = 0; column < space->n; column++)
        for (size_t row = 0; row < column && space->square[column]; row++)
            if (space->square[row] && fabsl(b[row * space->n + column]) > largest) {
                largest = fabsl(b[row * space->n + column]);
                *i = row;
                *j = column;
            }
    return largest;
}

clifford_square spin_bivector_square(const spin_space *space, const spin_wide *b) {
    clifford_square square = {0};
    for (size_t j = 0; j < space->n; j++)
        for (size_t i = 0; i < j; i++)
            clifford_square_add(&square, -space->square[i] * space->square[j], b[i * space->n + j]);
    return square;
}

void spin_bivector_add_wedge(size_t size, size_t n, spin_wide *b, size_t i, size_t j,
                             spin_wide weight) {
    const spin_wide *u = b + i * n, *v = b + j * n;
    for (size_t k = 0; k < size && weight != 0; k++) {
        if (k == i || k == j || (u[k] == 0 && v[k] == 0))
            continue;
        for (size_t l = k + 1; l < size; l++)
            if (l != i && l != j)
                spin_bivector_set(n, b, k, l, b[k * n + l] + weight * (u[k] * v[l] - u[l] * v[k]));
    }
}

static void rescale(const spin_space *space, spin_wide *b, const int *exponents, int direction) {
    for (size_t i = 0; i < space->n && space->null; i++)
        for (size_t j = 0; j < space->n; j++)
            b[i * space->n + j] =
                ldexpl(b[i * space->n + j], direction * (exponents[i] + exponents[j]));
}

/* The null axes are scaled one by one, each against the axes that are already settled. A term in
 * two null axes is therefore absorbed by the later of the two. The axis with the longest
 * translation goes first, so that such a term cannot shrink that translation to the size of
 * rounding. */
void spin_balance_null_axes(const spin_space *space, spin_wide *b, int *exponents,
                            spin_wide reference) {
    const size_t n = space->n;
    spin_wide lengths[CLIFFORD_MAX_BLADE_AXES] = {0};
    for (size_t i = 0; i < n; i++) {
        exponents[i] = 0;
        for (size_t j = 0; j < n && !space->square[i]; j++)
            lengths[i] = space->square[j] ? fmaxl(lengths[i], fabsl(b[i * n + j])) : lengths[i];
    }
    for (spin_axes left = space->null; left;) {
        size_t next = (size_t)__builtin_ctzll(left);
        for (size_t i = next; i < n; i++)
            next = left >> i & 1 && lengths[i] > lengths[next] ? i : next;
        spin_wide scale = 0;
        for (size_t j = 0; j < n; j++)
            if (!(left >> j & 1))
                scale = fmaxl(scale, ldexpl(fabsl(b[next * n + j]), -exponents[j]) / reference);
        exponents[next] = isnormal(scale) ? ilogbl(scale) + 1 : 0;
        left &= ~spin_axis(next);
    }
    rescale(space, b, exponents, -1);
}

void spin_unbalance_null_axes(const spin_space *space, spin_wide *b, const int *exponents) {
    rescale(space, b, exponents, 1);
}

spin_wide spin_balance_reference(const spin_space *space, const spin_wide *b, spin_wide floor) {
    size_t i, j;
    const spin_wide non_null = fmaxl(floor, spin_bivector_largest(space, b, &i, &j));
    return non_null > 0 ? non_null : fmaxl(DBL_MIN, spin_largest(space->n * space->n, b));
}

static void clear_axis(size_t n, spin_wide *b, size_t axis) {
    for (size_t k = 0; k < n; k++)
        spin_bivector_set(n, b, axis, k, 0);
}

clifford_status spin_bivector_rank(const spin_space *space, size_t *rank, const spin_wide *b,
                                   spin_axes skipped, spin_wide floor) {
    const size_t n = space->n, area = n * n;
    const spin_pool mark = *space->pool;
    spin_wide *rest = spin_matrices(space, 2);
    if (!rest)
        return CLIFFORD_NO_MEMORY;
    spin_wide *before = rest + area;
    memcpy(rest, b, area * sizeof *rest);
    int exponents[CLIFFORD_MAX_BLADE_AXES];
    spin_balance_null_axes(space, rest, exponents, spin_balance_reference(space, rest, floor));
    /* With two or more null axes, no single scale suits every term. An entry then counts as noise
     * only if an elimination step has cancelled it. */
    const bool has_scale = clifford_blade_grade(space->null) < 2;
    const spin_wide rounding = 2.0L * n * DBL_EPSILON;
    const spin_wide noise = has_scale ? rounding * fmaxl(floor, spin_largest(area, rest)) : 0;
    for (; skipped; skipped &= skipped - 1)
        clear_axis(n, rest, (size_t)__builtin_ctzll(skipped));
    const spin_space euclidean = spin_euclidean_space(space);
    size_t i, j;
    /* Each step removes the plane through the largest entry, which lowers the rank by two. */
    for (*rank = 0; spin_bivector_largest(&euclidean, rest, &i, &j) > noise; *rank += 2) {
        memcpy(before, rest, area * sizeof *rest);
        spin_bivector_add_wedge(n, n, rest, i, j, -1 / rest[i * n + j]);
        clear_axis(n, rest, i);
        clear_axis(n, rest, j);
        for (size_t k = 0; k < area && !has_scale; k++)
            rest[k] = fabsl(rest[k]) > rounding * fabsl(before[k]) ? rest[k] : 0;
    }
    return spin_pool_rewind(space->pool, mark, CLIFFORD_OK);
}

clifford_status spin_bivector_series(const spin_space *space, spin_wide *b,
                                     const spin_wide coefficients[SPIN_SERIES_TERMS]) {
    const size_t n = space->n, area = n * n;
    spin_wide *square = spin_matrices(space, 3);
    if (!square)
        return CLIFFORD_NO_MEMORY;
    spin_wide *sum = square + area, *next = sum + area;
    spin_times_metric(space, next, 1, b);
    spin_wide_product(n, square, next, next);
    for (size_t k = SPIN_SERIES_TERMS; k-- > 0;) {
        spin_wide_product(n, next, square, sum);
        spin_add_multiple(area, next, coefficients[k], b);
        memcpy(sum, next, area * sizeof *sum);
    }
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < j; i++)
            spin_bivector_set(n, b, i, j, sum[i * n + j]);
    return CLIFFORD_OK;
}
