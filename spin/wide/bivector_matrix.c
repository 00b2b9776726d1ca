#include "spin/wide/bivector_matrix.h"

#include <float.h>
#include <math.h>
#include <string.h>

clifford_status spin_skew_read(const clifford_algebra *algebra, spin_pool *pool, spin_space *space,
                               spin_wide **skew, const clifford_multivector *bivector) {
    const clifford_status status = clifford_check_operand(algebra, skew, bivector);
    if (status)
        return status;
    *space = spin_space_of(algebra, pool, clifford_axes_in_use(bivector));
    if (!(*skew = spin_matrices(space, 1)))
        return CLIFFORD_NO_MEMORY;
    for (size_t k = 0; k < bivector->count; k++) {
        const spin_axes plane = spin_axes_inward(space, bivector->terms[k].blade);
        if (clifford_blade_grade(plane) != 2)
            return CLIFFORD_WRONG_GRADE;
        spin_skew_set(space->n, *skew, clifford_low_axis(plane), clifford_high_axis(plane),
                      bivector->terms[k].value);
    }
    return CLIFFORD_OK;
}

clifford_status spin_skew_write(const spin_space *space, clifford_multivector *bivector,
                                const spin_wide *skew) {
    clifford_term *terms;
    size_t count = 0;
    const clifford_status status = clifford_terms_new(&terms, space->n * space->n / 2);
    if (status)
        return status;
    for (size_t j = 0; j < space->n; j++)
        for (size_t i = 0; i < j; i++)
            terms[count++] = (clifford_term){spin_axis(space->axis[i]) | spin_axis(space->axis[j]),
                                             (double)skew[i * space->n + j]};
    return clifford_adopt_terms(bivector, terms, count);
}

void spin_skew_from_generator(const spin_space *space, spin_wide *skew,
                              const spin_wide *generator) {
    const size_t n = space->n;
    const int *square = space->square;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i <= j; i++) {
            const spin_wide sum =
                generator[i * n + j] * square[j] - generator[j * n + i] * square[i];
            spin_skew_set(n, skew, i, j, sum / (square[i] && square[j] ? 4 : 2));
        }
}

spin_wide spin_skew_largest(const spin_space *space, const spin_wide *skew, size_t *i, size_t *j) {
    spin_wide largest = 0;
    *i = *j = 0;
    for (size_t column = 0; column < space->n; column++)
        for (size_t row = 0; row < column && space->square[column]; row++)
            if (space->square[row] && fabsl(skew[row * space->n + column]) > largest) {
                largest = fabsl(skew[row * space->n + column]);
                *i = row;
                *j = column;
            }
    return largest;
}

spin_wide spin_skew_square(const spin_space *space, const spin_wide *skew) {
    const spin_wide splitter = ldexpl(1, (LDBL_MANT_DIG + 1) / 2) + 1;
    spin_wide sum = 0, error = 0;
    for (size_t j = 0; j < space->n; j++)
        for (size_t i = 0; i < j; i++) {
            /* Dekker's exact square, then Knuth's exact sum. */
            const spin_wide x = skew[i * space->n + j], sign = -space->square[i] * space->square[j];
            const spin_wide high = splitter * x - (splitter * x - x), low = x - high;
            const spin_wide term = sign * (x * x), total = sum + term, added = total - sum;
            error += sign * (high * high - x * x + 2 * high * low + low * low);
            error += (sum - (total - added)) + (term - added);
            sum = total;
        }
    return sum + error;
}

void spin_skew_update(size_t size, size_t n, spin_wide *skew, size_t i, size_t j,
                      spin_wide weight) {
    const spin_wide *u = skew + i * n, *v = skew + j * n;
    for (size_t k = 0; k < size && weight != 0; k++) {
        if (k == i || k == j || (u[k] == 0 && v[k] == 0))
            continue;
        for (size_t l = k + 1; l < size; l++)
            if (l != i && l != j)
                spin_skew_set(n, skew, k, l,
                              skew[k * n + l] + weight * (u[k] * v[l] - u[l] * v[k]));
    }
}

static void rescale(const spin_space *space, spin_wide *skew, const int *exponents, int direction) {
    for (size_t i = 0; i < space->n && space->null; i++)
        for (size_t j = 0; j < space->n; j++)
            skew[i * space->n + j] =
                ldexpl(skew[i * space->n + j], direction * (exponents[i] + exponents[j]));
}

/* The longest translation goes first, so that a term in two null axes cannot push it into the
 * rounding: the later of the two axes takes up that term. */
void spin_skew_balance(const spin_space *space, spin_wide *skew, int *exponents,
                       spin_wide reference) {
    const size_t n = space->n;
    spin_wide lengths[CLIFFORD_MAX_BLADE_AXES] = {0};
    for (size_t i = 0; i < n; i++) {
        exponents[i] = 0;
        for (size_t j = 0; j < n && !space->square[i]; j++)
            lengths[i] = space->square[j] ? fmaxl(lengths[i], fabsl(skew[i * n + j])) : lengths[i];
    }
    for (spin_axes left = space->null; left;) {
        size_t next = (size_t)__builtin_ctzll(left);
        for (size_t i = next; i < n; i++)
            next = left >> i & 1 && lengths[i] > lengths[next] ? i : next;
        spin_wide scale = 0;
        for (size_t j = 0; j < n; j++)
            if (!(left >> j & 1))
                scale = fmaxl(scale, ldexpl(fabsl(skew[next * n + j]), -exponents[j]) / reference);
        exponents[next] = isnormal(scale) ? ilogbl(scale) + 1 : 0;
        left &= ~spin_axis(next);
    }
    rescale(space, skew, exponents, -1);
}

void spin_skew_unbalance(const spin_space *space, spin_wide *skew, const int *exponents) {
    rescale(space, skew, exponents, 1);
}

spin_wide spin_skew_reference(const spin_space *space, const spin_wide *skew, spin_wide floor) {
    size_t i, j;
    const spin_wide regular = fmaxl(floor, spin_skew_largest(space, skew, &i, &j));
    return regular > 0 ? regular : fmaxl(DBL_MIN, spin_largest(space->n * space->n, skew));
}

static void clear_axis(size_t n, spin_wide *skew, size_t axis) {
    for (size_t k = 0; k < n; k++)
        spin_skew_set(n, skew, axis, k, 0);
}

clifford_status spin_skew_rank(const spin_space *space, size_t *rank, const spin_wide *skew,
                               spin_axes skipped, spin_wide floor) {
    const size_t n = space->n, area = n * n;
    const spin_pool mark = *space->pool;
    spin_wide *rest = spin_matrices(space, 2);
    if (!rest)
        return CLIFFORD_NO_MEMORY;
    spin_wide *before = rest + area;
    memcpy(rest, skew, area * sizeof *rest);
    int exponents[CLIFFORD_MAX_BLADE_AXES];
    spin_skew_balance(space, rest, exponents, spin_skew_reference(space, rest, floor));
    /* With two null axes no one scale suits every term, and only what cancels counts as noise. */
    const bool has_scale = clifford_blade_grade(space->null) < 2;
    const spin_wide rounding = 2.0L * n * DBL_EPSILON;
    const spin_wide noise = has_scale ? rounding * fmaxl(floor, spin_largest(area, rest)) : 0;
    for (; skipped; skipped &= skipped - 1)
        clear_axis(n, rest, (size_t)__builtin_ctzll(skipped));
    const spin_space euclidean = spin_euclidean_space(space);
    size_t i, j;
    for (*rank = 0; spin_skew_largest(&euclidean, rest, &i, &j) > noise; *rank += 2) {
        memcpy(before, rest, area * sizeof *rest);
        spin_skew_update(n, n, rest, i, j, -1 / rest[i * n + j]);
        clear_axis(n, rest, i);
        clear_axis(n, rest, j);
        for (size_t k = 0; k < area && !has_scale; k++)
            rest[k] = fabsl(rest[k]) > rounding * fabsl(before[k]) ? rest[k] : 0;
    }
    return spin_pool_rewind(space->pool, mark, CLIFFORD_OK);
}

clifford_status spin_skew_series(const spin_space *space, spin_wide *skew,
                                 const spin_wide coefficients[SPIN_SERIES_TERMS]) {
    const size_t n = space->n, area = n * n;
    spin_wide *square = spin_matrices(space, 3);
    if (!square)
        return CLIFFORD_NO_MEMORY;
    spin_wide *sum = square + area, *next = sum + area;
    spin_times_metric(space, next, 1, skew);
    spin_multiply(n, square, next, next);
    for (size_t k = SPIN_SERIES_TERMS; k-- > 0;) {
        spin_multiply(n, next, square, sum);
        spin_add_multiple(area, next, coefficients[k], skew);
        memcpy(sum, next, area * sizeof *sum);
    }
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < j; i++)
            spin_skew_set(n, skew, i, j, sum[i * n + j]);
    return CLIFFORD_OK;
}
