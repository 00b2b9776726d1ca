#include "tests/spin/fit/pairs.h"

#include <float.h>
#include <math.h>
#include <string.h>

test_fitted test_fit(const test_pairs *pairs) {
    spin_fit *fit;
    ASSERT_OK(spin_fit_new(test_algebra(pairs->metric), &fit, pairs->kind));
    ASSERT_OK(spin_fit_add(fit, pairs->count, pairs->before, pairs->after, pairs->weights, NULL));
    test_fitted fitted = {0};
    fitted.status = spin_fit_solve(fit, fitted.matrix, &fitted.residual, &fitted.is_unique);
    spin_fit_free(fit);
    return fitted;
}

double *test_random_matrix(const char *metric, uint64_t *seed, double rapidity) {
    test_element element = {.metric = metric};
    test_element_randomize(&element, seed, rapidity);
    double *matrix = test_doubles(TEST_FIT_ENTRIES);
    test_element_matrix(&element, matrix);
    return matrix;
}

static long double image(size_t n, const double *row, const double *vector) {
    long double sum = 0;
    for (size_t j = 0; j < n; j++)
        sum += (long double)row[j] * vector[j];
    return sum;
}

static void make_null(const char *metric, double *vector) {
    double lengths[2] = {0};
    for (size_t j = 0; metric[j]; j++)
        lengths[metric[j] == '-'] = hypot(lengths[metric[j] == '-'], vector[j]);
    for (size_t j = 0; metric[j]; j++)
        vector[j] *= metric[j] == '-' ? lengths[0] / lengths[1] : 1;
}

test_pairs test_random_pairs(const char *metric, size_t count, const double *matrix, uint64_t *seed,
                             double noise, bool are_null) {
    const size_t n = strlen(metric);
    const test_pairs pairs = {.metric = metric,
                              .count = count,
                              .before = test_doubles(count * n),
                              .after = test_doubles(count * n)};
    for (size_t k = 0; k < count; k++) {
        double *a = pairs.before + k * n;
        for (size_t j = 0; j < n; j++)
            a[j] = test_uniform(seed, -1, 1);
        if (are_null)
            make_null(metric, a);
        for (size_t i = 0; i < n; i++)
            pairs.after[k * n + i] =
                (double)image(n, matrix + i * n, a) + noise * test_uniform(seed, -1, 1);
    }
    return pairs;
}

double test_residual(const test_pairs *pairs, const double *matrix) {
    const size_t n = strlen(pairs->metric);
    long double sum = 0;
    for (size_t k = 0; k < pairs->count; k++)
        for (size_t i = 0; i < n; i++) {
            const long double error =
                image(n, matrix + i * n, pairs->before + k * n) - pairs->after[k * n + i];
            sum += (pairs->weights ? pairs->weights[k] : 1) * error * error;
        }
    return (double)sqrtl(sum);
}

static double nudged_residual(const test_pairs *pairs, const double *left, const double *right) {
    const size_t n = strlen(pairs->metric);
    double product[TEST_FIT_ENTRIES] = {0};
    for (size_t k = 0; k < n * n; k++)
        for (size_t j = 0; j < n; j++)
            product[k] += left[k / n * n + j] * right[j * n + k % n];
    return test_residual(pairs, product);
}

void test_check_minimum(const test_pairs *pairs, const test_fitted *fitted, const double *rival) {
    const unsigned n = (unsigned)strlen(pairs->metric);
    ASSERT_OK(fitted->status);
    ASSERT_OK(spin_lift(test_algebra(pairs->metric), test_multivector(), fitted->matrix, NULL));
    const double *x = fitted->matrix, residual = test_residual(pairs, x);
    const double size = test_gap(pairs->count * n, pairs->before, test_doubles(pairs->count * n));
    const double rounding =
        8 * DBL_EPSILON *
        ((n + test_length(n, x)) * size * sqrt((double)pairs->count * n) + residual);
    cr_assert_leq(fabs(fitted->residual - residual), rounding);
    cr_assert_leq(residual, test_residual(pairs, rival) + rounding);
    for (unsigned k = 0; k < n * n; k++) {
        if (k / n == k % n || (pairs->metric[k / n] == '0' && pairs->metric[k % n] == '0'))
            continue;
        test_element element = {.metric = pairs->metric};
        if (k / n < k % n)
            test_element_append(&element, k / n, k % n, 1e-5);
        else
            test_element_append(&element, k % n, k / n, -1e-5);
        double nudge[TEST_FIT_ENTRIES];
        test_element_matrix(&element, nudge);
        cr_assert_leq(residual, nudged_residual(pairs, nudge, x) + rounding);
        cr_assert_leq(residual, nudged_residual(pairs, x, nudge) + rounding);
    }
}

double test_length(size_t n, const double *matrix) {
    double length = 0;
    for (size_t k = 0; k < n * n; k++)
        length = hypot(length, matrix[k] - (k % (n + 1) == 0));
    return length;
}
