/* Fits in indefinite signatures, where the minimum is found by iteration. */
#include "tests/spin/fit/pairs.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const char *const METRICS[] = {"+++-", "+---", "+-+-", "++++-", "-+0+"};

static double *inverse_of(const char *metric, const double *x) {
    const size_t n = strlen(metric);
    double *inverse = test_doubles(n * n);
    for (size_t k = 0; k < n * n; k++)
        inverse[k] = (metric[k / n] == metric[k % n] ? 1 : -1) * x[k % n * n + k / n];
    return inverse;
}

Test(fit_indefinite, recovers_a_boost_to_rounding) {
    uint64_t seed = 1;
    for (size_t m = 0; m < COUNT_OF(METRICS); m++)
        for (int rapidity = 0; rapidity <= 12; rapidity += 2) {
            const size_t n = strlen(METRICS[m]);
            const double *x = test_random_matrix(METRICS[m], &seed, rapidity);
            const test_pairs pairs =
                test_random_pairs(METRICS[m], 4 * n, x, &seed, 0, rapidity % 4);
            const test_fitted fitted = test_fit(&pairs);
            test_check_minimum(&pairs, &fitted, x);
            cr_assert(fitted.is_unique);
            cr_assert_leq(test_gap(n * n, fitted.matrix, x),
                          16 * DBL_EPSILON * ((double)n + test_length(n, x)));
        }
}

/* The noise is small, or a part of the images' own size, which then hides the rotation. */
Test(fit_indefinite, reaches_the_minimum_under_noise) {
    uint64_t seed = 2;
    for (size_t m = 0; m < COUNT_OF(METRICS); m++)
        for (unsigned k = 0; k < 12; k++) {
            const size_t n = strlen(METRICS[m]);
            const double rapidity = k % 3 * 5, noise = k < 6 ? 0.05 : 0.02 * exp(rapidity);
            const double *x = test_random_matrix(METRICS[m], &seed, rapidity);
            const test_pairs pairs = test_random_pairs(METRICS[m], 3 * n, x, &seed, noise, k % 2);
            const test_fitted fitted = test_fit(&pairs);
            test_check_minimum(&pairs, &fitted, x);
            cr_assert(fitted.is_unique);
        }
}

Test(fit_indefinite, takes_fast_vectors_back_to_rest_from_the_fewest_pairs) {
    uint64_t seed = 3;
    for (size_t k = 0; k < 16; k++) {
        const char *metric = METRICS[k % 4];
        const double *x = test_random_matrix(metric, &seed, 10);
        test_pairs pairs = test_random_pairs(metric, strlen(metric) - 1, x, &seed, 0, k >= 8);
        double *fast = pairs.after;
        pairs.after = pairs.before;
        pairs.before = fast;
        const test_fitted fitted = test_fit(&pairs);
        test_check_minimum(&pairs, &fitted, inverse_of(metric, x));
        cr_assert(fitted.is_unique);
    }
}

/* In (1,1) the group is a line, so a scan along it finds the lowest of the minima. */
Test(fit_indefinite, finds_the_lowest_of_several_minima) {
    uint64_t seed = 4;
    for (int trial = 0; trial < 40; trial++) {
        const test_pairs pairs = test_random_pairs("+-", 2, (double[4]){0}, &seed, 20, false);
        const test_fitted fitted = test_fit(&pairs);
        ASSERT_OK(fitted.status);
        for (int step = -400; step <= 400; step++) {
            const double c = cosh(step / 50.0), s = sinh(step / 50.0);
            cr_assert_leq(fitted.residual, test_residual(&pairs, (double[]){c, s, s, c}) + 1e-12);
        }
    }
}

Test(fit_indefinite, one_particle_or_photon_gives_the_pure_boost) {
    double before[][4] = {{0, 0, 0, 1}, {1, 0, 0, 1}};
    double after[][4] = {{1.875, 0, 0, 2.125}, {4, 0, 0, 4}};
    const double boost[16] = {2.125, 0, 0, 1.875, 0, 1, 0, 0, 0, 0, 1, 0, 1.875, 0, 0, 2.125};
    for (size_t k = 0; k < 2; k++) {
        const test_fitted fitted =
            test_fit(&(test_pairs){"+++-", 1, before[k], after[k], NULL, SPIN_FIT_MATRIX});
        cr_assert(!fitted.status && !fitted.is_unique);
        cr_assert_leq(test_gap(16, fitted.matrix, boost), 1e-14);
    }
}

Test(fit_indefinite, too_few_pairs_give_a_short_answer) {
    uint64_t seed = 5;
    for (size_t k = 0; k < 16; k++) {
        const char *metric = METRICS[k % 4];
        const size_t n = strlen(metric);
        const double *x = test_random_matrix(metric, &seed, k % 3 ? 10 : 1);
        const test_pairs pairs = test_random_pairs(metric, 1 + k / 4 % 2, x, &seed, 0, k >= 8);
        const test_fitted fitted = test_fit(&pairs);
        test_check_minimum(&pairs, &fitted, x);
        cr_assert_not(fitted.is_unique);
        cr_assert_leq(test_length(n, fitted.matrix), test_length(n, x));
    }
}

Test(fit_indefinite, equal_minima_are_reported) {
    double axes[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
    double mirrored[16] = {[0] = 1, [5] = 1, [10] = -1, [15] = 1};
    const test_fitted fitted =
        test_fit(&(test_pairs){"+++-", 4, axes, mirrored, NULL, SPIN_FIT_MATRIX});
    cr_assert(!fitted.status && !fitted.is_unique);
    cr_assert_leq(test_length(4, fitted.matrix), 1e-14);
}

/* A boost can shrink a null vector without end, but never to zero or past it. */
Test(fit_indefinite, a_minimum_that_does_not_exist_is_a_status) {
    const test_pairs cases[] = {
        {"+++-", 1, (double[]){1, 0, 0, 1}, (double[4]){0}, NULL, SPIN_FIT_MATRIX},
        {"+++-", 1, (double[]){3, 4, 0, 5}, (double[]){-3, -4, 0, -5}, NULL, SPIN_FIT_MATRIX},
        {"+-", 1, (double[]){1, 1}, (double[]){-1, -1}, NULL, SPIN_FIT_MATRIX},
        {"+-", 1, (double[]){1, -1}, (double[]){-1, -1}, NULL, SPIN_FIT_MATRIX},
        {"++-", 1, (double[]){1, 0, 1}, (double[]){0, 1, -1}, NULL, SPIN_FIT_MATRIX},
        {"++-", 2, (double[]){1, 0, 1, 0, 1, 0}, (double[6]){[4] = 1}, NULL, SPIN_FIT_MATRIX}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const test_fitted fitted = test_fit(&cases[k]);
        ASSERT_STATUS(fitted.status, CLIFFORD_NO_CONVERGENCE);
        cr_assert_eq(fitted.matrix[0], 0);
    }
}
