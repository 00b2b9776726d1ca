#include "tests/support/element.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

uint64_t test_random_bits(uint64_t *seed) {
    uint64_t bits = 0;
    for (unsigned half = 0; half < 2; half++) {
        *seed = *seed * 6364136223846793005U + 1442695040888963407U;
        bits = bits << 32 | *seed >> 32;
    }
    return bits;
}

double test_uniform(uint64_t *seed, double low, double high) {
    return low + (high - low) * ldexp((double)(test_random_bits(seed) >> 11), -53);
}

static int square(const test_element *element, unsigned axis) {
    return (element->metric[axis] == '+') - (element->metric[axis] == '-');
}

void test_element_append(test_element *element, unsigned i, unsigned j, long double angle) {
    if (element->count == TEST_MAX_FACTORS)
        abort();
    element->factors[element->count++] = (struct test_factor){i < j ? i : j, i < j ? j : i, angle};
}

void test_element_rotate(test_element *element, uint64_t *seed, double spread) {
    for (unsigned i = 0; element->metric[i]; i++)
        for (unsigned j = i + 1; element->metric[j]; j++)
            if (square(element, i) * square(element, j) > 0)
                test_element_append(element, i, j, test_uniform(seed, -spread, spread));
}

void test_element_randomize(test_element *element, uint64_t *seed, double rapidity) {
    const char *metric = element->metric;
    test_element_rotate(element, seed, M_PI);
    double next = rapidity;
    for (const char *plus = strchr(metric, '+'), *minus = strchr(metric, '-'); plus && minus;
         plus = strchr(plus + 1, '+'), minus = strchr(minus + 1, '-')) {
        test_element_append(element, (unsigned)(plus - metric), (unsigned)(minus - metric), next);
        next = test_uniform(seed, 0, rapidity);
    }
    for (unsigned i = 0; metric[i]; i++)
        for (unsigned j = 0; metric[j]; j++)
            if (metric[i] == '0' && metric[j] != '0')
                test_element_append(element, i, j, test_uniform(seed, -2, 2));
    test_element_rotate(element, seed, M_PI);
}

void test_element_undo(test_element *element, size_t count) {
    while (count--) {
        const struct test_factor factor = element->factors[count];
        test_element_append(element, factor.i, factor.j, -factor.angle);
    }
}

/* Returns 1 for a rotation, -1 for a boost and 0 for a shear. */
static int half_angle(const test_element *element, const struct test_factor *factor, long double *c,
                      long double *s) {
    const int kind = square(element, factor->i) * square(element, factor->j);
    const long double half = factor->angle / 2;
    *c = kind > 0 ? cosl(half) : kind < 0 ? coshl(half) : 1;
    *s = kind > 0 ? sinl(half) : kind < 0 ? sinhl(half) : half;
    if (kind > 0 && fabsl(factor->angle) == TEST_PI)
        *c = 0;
    return kind;
}

static long double *long_zeros(size_t count) {
    long double *values = calloc(count, sizeof *values);
    if (!values)
        abort();
    return values;
}

static void round_and_free(size_t count, double *out, long double *values) {
    for (size_t k = 0; k < count; k++)
        out[k] = (double)values[k];
    free(values);
}

void test_element_matrix(const test_element *element, double *matrix) {
    const size_t n = strlen(element->metric);
    long double *x = long_zeros(n * n);
    for (size_t k = 0; k < n; k++)
        x[k * n + k] = 1;
    for (const struct test_factor *t = element->factors; t < element->factors + element->count;
         t++) {
        long double c, s;
        const int kind = half_angle(element, t, &c, &s);
        const long double diagonal = c * c - kind * s * s;
        const long double lower = square(element, t->i) ? 2 * c * s : 0;
        const long double upper = !square(element, t->j) ? 0 : kind > 0 ? -2 * c * s : 2 * c * s;
        for (long double *row = x; row < x + n * n; row += n) {
            const long double left = row[t->i], right = row[t->j];
            row[t->i] = diagonal * left + lower * right;
            row[t->j] = upper * left + diagonal * right;
        }
    }
    round_and_free(n * n, matrix, x);
}

/* Multiplies a blade by an axis on the right, and returns the sign. */
static int times_axis(const test_element *element, size_t *blade, unsigned axis) {
    int sign = __builtin_parityll(*blade >> (axis + 1)) ? -1 : 1;
    if (*blade >> axis & 1)
        sign *= square(element, axis);
    *blade ^= (size_t)1 << axis;
    return sign;
}

void test_element_rotor(const test_element *element, double *rotor) {
    const size_t length = (size_t)1 << (strlen(element->metric) - 1);
    long double *r = long_zeros(length);
    r[0] = 1;
    for (const struct test_factor *t = element->factors; t < element->factors + element->count;
         t++) {
        long double c, s, *next = long_zeros(length);
        half_angle(element, t, &c, &s);
        s *= square(element, t->i) ? -square(element, t->i) : square(element, t->j);
        for (size_t k = 0; k < length; k++) {
            size_t blade = k << 1 | (size_t)__builtin_parityll(k);
            int sign = times_axis(element, &blade, t->i);
            sign *= times_axis(element, &blade, t->j);
            next[k] += c * r[k];
            next[blade >> 1] += sign * s * r[k];
        }
        free(r);
        r = next;
    }
    round_and_free(length, rotor, r);
}

double test_gap(size_t count, const double *a, const double *b) {
    double gap = 0;
    for (size_t k = 0; k < count; k++)
        gap = isnan(a[k] - b[k]) ? INFINITY : fmax(gap, fabs(a[k] - b[k]));
    return gap;
}

double test_dense_distance_up_to_sign(size_t count, const double *a, const double *b) {
    long double minus = 0, plus = 0, size = 0;
    for (size_t k = 0; k < count; k++) {
        const long double x = a[k], y = b[k];
        minus += (x - y) * (x - y);
        plus += (x + y) * (x + y);
        size += y * y;
    }
    return isnan(minus) ? INFINITY : (double)sqrtl(fminl(minus, plus) / size);
}

double test_lift_bound(size_t n, const double *matrix) {
    double largest = 1;
    for (size_t k = 0; k < n * n; k++)
        largest = fmax(largest, fabs(matrix[k]));
    return 4 * (double)n * DBL_EPSILON * largest;
}
