#include "tests/spin/rotors/general/series.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MAX_BLADES = 1 << SERIES_MAX_AXES, TERMS = 16 };

typedef struct dense {
    long double at[MAX_BLADES];
} dense;

static size_t count_blades(const clifford_algebra *algebra) {
    cr_assert_leq(clifford_algebra_axes(algebra), SERIES_MAX_AXES);
    return (size_t)1 << clifford_algebra_axes(algebra);
}

static dense widen(const clifford_algebra *algebra, const clifford_multivector *x) {
    dense wide = {0};
    for (size_t blade = count_blades(algebra); blade-- > 0;)
        wide.at[blade] = clifford_multivector_coefficient(x, blade);
    return wide;
}

static clifford_multivector *narrow(const clifford_algebra *algebra, dense wide) {
    double values[MAX_BLADES];
    for (size_t blade = 0; blade < MAX_BLADES; blade++)
        values[blade] = (double)wide.at[blade];
    clifford_multivector *x = test_multivector();
    ASSERT_OK(clifford_from_dense(algebra, x, values));
    return x;
}

static int sign_of_product(const char *metric, size_t a, size_t b) {
    int sign = 1;
    for (; b; b &= b - 1) {
        const int axis = __builtin_ctzll(b);
        sign *= __builtin_parityll(a >> (axis + 1)) ? -1 : 1;
        if (a >> axis & 1)
            sign *= (metric[axis] == '+') - (metric[axis] == '-');
    }
    return sign;
}

static dense multiply(const clifford_algebra *algebra, dense a, dense b) {
    const size_t blades = count_blades(algebra);
    const char *metric = clifford_algebra_metric(algebra);
    dense product = {0};
    for (size_t i = 0; i < blades; i++)
        for (size_t j = 0; j < blades && a.at[i] != 0; j++)
            if (b.at[j] != 0)
                product.at[i ^ j] += sign_of_product(metric, i, j) * a.at[i] * b.at[j];
    return product;
}

clifford_multivector *series_product(const clifford_algebra *algebra, const clifford_multivector *a,
                                     const clifford_multivector *b) {
    return narrow(algebra, multiply(algebra, widen(algebra, a), widen(algebra, b)));
}

clifford_multivector *series_exp(const clifford_algebra *algebra, const clifford_multivector *x) {
    const dense exponent = widen(algebra, x);
    long double size = 1;
    for (size_t blade = 0; blade < MAX_BLADES; blade++)
        size += fabsl(exponent.at[blade]);
    const int squarings = ilogbl(size) + 2;
    dense sum = {0};
    for (int k = TERMS; k > 0; k--) {
        sum = multiply(algebra, exponent, sum);
        for (size_t blade = 0; blade < MAX_BLADES; blade++)
            sum.at[blade] = ldexpl(sum.at[blade], -squarings) / k;
        sum.at[0] += 1;
    }
    for (int k = 0; k < squarings; k++)
        sum = multiply(algebra, sum, sum);
    return narrow(algebra, sum);
}

typedef struct square_matrix {
    long double at[SERIES_MAX_AXES][SERIES_MAX_AXES];
} square_matrix;

static square_matrix multiply_matrices(long double factor, square_matrix a, square_matrix b) {
    square_matrix product = {0};
    for (size_t i = 0; i < SERIES_MAX_AXES; i++)
        for (size_t j = 0; j < SERIES_MAX_AXES; j++)
            for (size_t k = 0; k < SERIES_MAX_AXES; k++)
                product.at[i][j] += factor * a.at[i][k] * b.at[k][j];
    return product;
}

double *series_matrix_exp(const clifford_algebra *algebra, const clifford_multivector *bivector) {
    const size_t n = clifford_algebra_axes(algebra);
    const dense b = widen(algebra, bivector);
    square_matrix generator = {0}, sum = {0};
    long double size = 1;
    for (size_t j = 0; j < n; j++) {
        dense axis = {0};
        axis.at[1U << j] = 1;
        const dense left = multiply(algebra, b, axis), right = multiply(algebra, axis, b);
        for (size_t i = 0; i < n; i++) {
            generator.at[i][j] = left.at[1U << i] - right.at[1U << i];
            size += fabsl(generator.at[i][j]);
        }
    }
    const int squarings = ilogbl(size) + 2;
    for (int k = TERMS; k > 0; k--) {
        sum = multiply_matrices(ldexpl(1, -squarings) / k, generator, sum);
        for (size_t i = 0; i < n; i++)
            sum.at[i][i] += 1;
    }
    for (int k = 0; k < squarings; k++)
        sum = multiply_matrices(1, sum, sum);
    double *matrix = test_doubles(n * n);
    for (size_t k = 0; k < n * n; k++)
        matrix[k] = (double)sum.at[k / n][k % n];
    return matrix;
}

clifford_multivector *series_scaled(const clifford_algebra *algebra, const clifford_multivector *x,
                                    double factor) {
    clifford_multivector *scaled = test_multivector();
    ASSERT_OK(clifford_scale(algebra, scaled, x, factor));
    return scaled;
}

clifford_multivector *series_sandwich(const clifford_algebra *algebra,
                                      const clifford_multivector *rotor,
                                      const clifford_multivector *x) {
    unsigned grades = 0;
    for (size_t k = 0; k < clifford_multivector_count(x); k++)
        grades |= 1U << __builtin_popcountll(clifford_multivector_terms(x)[k].blade);
    dense reverse = widen(algebra, rotor);
    const dense left = multiply(algebra, reverse, widen(algebra, x));
    for (size_t blade = 0; blade < MAX_BLADES; blade++)
        reverse.at[blade] *= __builtin_popcountll(blade) & 2 ? -1 : 1;
    dense image = multiply(algebra, left, reverse);
    for (size_t blade = 0; blade < MAX_BLADES; blade++)
        image.at[blade] *= grades >> __builtin_popcountll(blade) & 1;
    return narrow(algebra, image);
}

clifford_algebra *series_random_algebra(uint64_t *seed, const char *signs) {
    char metric[SERIES_MAX_AXES] = "";
    for (size_t k = 2 + test_random_bits(seed) % 5; k-- > 0;)
        metric[k] = signs[test_random_bits(seed) % strlen(signs)];
    return test_algebra(metric);
}

clifford_multivector *series_random_bivector(const clifford_algebra *algebra, uint64_t *seed,
                                             double size) {
    dense bivector = {0};
    for (size_t blade = count_blades(algebra); blade-- > 0;)
        if (__builtin_popcountll(blade) == 2)
            bivector.at[blade] = test_uniform(seed, -size, size);
    return narrow(algebra, bivector);
}

double series_largest_entry(size_t n, const double *matrix) {
    return test_gap(n * n, matrix, test_doubles(n * n));
}

double series_matrix_log_bound(double size) {
    return fmax(1e-11, 32 * DBL_EPSILON * size);
}

enum { LONG_BLADES = 1 << 11 };

/* Sets out to factor times a dense even multivector x times a bivector. */
static void times_bivector(const char *metric, long double *out, long double factor,
                           const clifford_multivector *bivector, const long double *x) {
    const size_t n = strlen(metric), length = (size_t)1 << (n - 1);
    memset(out, 0, length * sizeof *out);
    for (size_t j = 1; j < n; j++)
        for (size_t i = 0; i < j; i++) {
            const size_t plane = (size_t)1 << i | (size_t)1 << j;
            const long double weight = factor * clifford_multivector_coefficient(bivector, plane);
            for (size_t k = 0; k < length; k++) {
                const size_t blade = k << 1 | (size_t)__builtin_parityll(k);
                out[k ^ plane >> 1] += sign_of_product(metric, blade, plane) * weight * x[k];
            }
        }
}

/* Squaring would take 4^n products, so the rotor is multiplied by a short series again and again.
 * The half angles of a step add up to at most 3, and its series ends when that bounds a term below
 * the rounding of a long double. */
clifford_multivector *series_long_exp(const clifford_algebra *algebra,
                                      const clifford_multivector *bivector) {
    static long double sum[LONG_BLADES], terms[2][LONG_BLADES];
    const size_t n = clifford_algebra_axes(algebra), length = (size_t)1 << (n - 1);
    cr_assert_leq(length, LONG_BLADES);
    const double angles = sqrt((double)n / 2) * test_distance(bivector, test_multivector());
    const int steps = 1 + (int)(angles / 3);
    for (size_t k = 0; k < length; k++)
        sum[k] = k == 0;
    for (int step = 0; step < steps; step++) {
        memcpy(terms[0], sum, length * sizeof *sum);
        long double bound = 1;
        for (int order = 1; bound > 1e-18L * fmin(angles, 1); order++) {
            times_bivector(clifford_algebra_metric(algebra), terms[order % 2], 1.0L / steps / order,
                           bivector, terms[1 - order % 2]);
            for (size_t k = 0; k < length; k++)
                sum[k] += terms[order % 2][k];
            bound *= angles / steps / order;
        }
    }
    double *rounded = test_doubles(length);
    for (size_t k = 0; k < length; k++)
        rounded[k] = (double)sum[k];
    clifford_multivector *rotor = test_multivector();
    ASSERT_OK(clifford_from_dense_even(algebra, rotor, rounded));
    return rotor;
}
