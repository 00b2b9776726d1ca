/* Batches of fits, nearest rotations and scaled matrices, against the bounds of fit.h. */
#include "tests/spin/fit/pairs.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { FITS = 11, PAIRS = 9 };

/* A batch takes the kernel, and one fit the general method. */
Test(fit_batch, gives_what_separate_fits_do) {
    static const char *const metrics[] = {"++", "+++", "0+++", "-----", "++++++0", "+-+", "+-0"};
    uint64_t seed = 1;
    FOR_EACH_BACKEND(backend)
        for (size_t m = 0; m < COUNT_OF(metrics); m++) {
            const spin_fit_kind kind = strchr(metrics[m], '0') ? SPIN_FIT_POSE : SPIN_FIT_MATRIX;
            const size_t n = strlen(metrics[m]), list = PAIRS * (n - kind), size = n * (n - kind);
            double *a = test_doubles(FITS * list), *b = test_doubles(FITS * list);
            double weights[FITS * PAIRS], *out = test_doubles(FITS * size);
            for (size_t k = 0; k < FITS * list; k++) {
                a[k] = test_uniform(&seed, -1, 1);
                b[k] = a[k] + test_uniform(&seed, 0, 0.2);
                weights[k % COUNT_OF(weights)] = test_uniform(&seed, 0.1, 2);
            }
            spin_fit_summary summaries[FITS];
            ASSERT_OK(spin_fit_batch(test_algebra(metrics[m]), kind, 0, FITS, PAIRS, a, b,
                                     m % 2 ? weights : NULL, out, summaries, NULL));
            for (size_t k = 0; k < FITS; k++) {
                const test_fitted one =
                    test_fit(&(test_pairs){metrics[m], PAIRS, a + k * list, b + k * list,
                                           m % 2 ? weights + k * PAIRS : NULL, kind});
                cr_assert_leq(test_gap(size, out + k * size, one.matrix), 1e-13);
                cr_assert_leq(fabs(summaries[k].residual - one.residual), 1e-14);
                cr_assert(summaries[k].scale == 1 && summaries[k].is_unique == 1);
            }
        }
}

/* A missing point is often masked by a placeholder and a weight of zero. The other points make a
 * quarter turn, and move by (1, 2). */
Test(fit_batch, a_far_pair_without_weight_changes_nothing) {
    const double right[] = {0, -1, 1, 1, 0, 2};
    FOR_EACH_BACKEND(backend)
        for (unsigned trial = 0; trial < 4 * 20 * 2; trial++) {
            double a[] = {0.1, 0.7, 1.3, 0.2, -0.4, 0.9, 0.6, -1.1}, b[8], out[6];
            double weights[] = {1, 1, 1, 1};
            for (size_t k = 0; k < 8; k += 2) {
                b[k] = 1 - a[k + 1];
                b[k + 1] = 2 + a[k];
            }
            const size_t masked = trial % 4;
            (trial / 80 ? a : b)[2 * masked] = pow(10, trial / 4 % 20);
            weights[masked] = trial % 8 < 4 ? 0 : 1e-90;
            spin_fit_summary summary;
            ASSERT_OK(spin_fit_batch(test_algebra("++0"), SPIN_FIT_POSE, 0, 1, 4, a, b, weights,
                                     out, &summary, NULL));
            cr_assert_leq(test_gap(6, out, right), 1e-13, "trial %u", trial);
        }
}

Test(fit_batch, refuses_bad_items_and_arguments) {
    const double a[] = {1, 0, 1, 0}, b[] = {0, 3, 0, 3};
    double out[8];
    spin_fit_summary found[2];
    clifford_status each[2];
    const clifford_algebra *plane = test_algebra("++");
    ASSERT_STATUS(
        spin_fit_batch(plane, SPIN_FIT_MATRIX, 1, 2, 1, a, b, (double[]){-1, 1}, out, found, each),
        CLIFFORD_NEGATIVE_WEIGHT);
    cr_assert(isnan(out[0]) && isnan(found[0].is_unique) && !each[1]);
    cr_assert_leq(test_gap(4, out + 4, (double[]){0, -1, 1, 0}) + fabs(found[1].scale - 3), 1e-15);
    ASSERT_STATUS(spin_fit_batch(plane, SPIN_FIT_POSE, 0, 2, 1, a, b, NULL, out, found, each),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_fit_batch(plane, SPIN_FIT_MATRIX, 0, 2, 0, a, b, NULL, out, found, each),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_fit_batch(plane, SPIN_FIT_MATRIX, 0, 2, 1, a, b, NULL, out, NULL, each),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_nearest_rotation_batch(test_algebra("+-"), 1, a, out, NULL),
                  CLIFFORD_WRONG_SIGNATURE);
}

/* U diag(values) V has the nearest rotation U V, if only the least value is negative. */
Test(fit_batch, the_nearest_rotation_keeps_its_bound) {
    static const double gaps[] = {1, 0.5, 1e-3, 1e-7, 1e-12};
    uint64_t seed = 2;
    FOR_EACH_BACKEND(backend)
        for (unsigned trial = 0; trial < 60; trial++) {
            const size_t n = 2 + trial % 6;
            const char *metric = test_metric((unsigned)n, 0, 0);
            const double *u = test_random_matrix(metric, &seed, 0), gap = gaps[trial % 5];
            const double *v = test_random_matrix(metric, &seed, 0);
            double x[TEST_FIT_ENTRIES] = {0}, right[TEST_FIT_ENTRIES] = {0};
            for (size_t k = 0; k < n * n * n; k++) {
                const double term = u[k / n / n * n + k % n] * v[k % n * n + k / n % n];
                right[k / n] += term;
                x[k / n] += term * (k % n + 1 < n ? 1 : gap - 1);
            }
            ASSERT_OK(spin_nearest_rotation_batch(test_algebra(metric), 1, x, x, NULL));
            cr_assert_leq(test_gap(n * n, x, right), 8 * (double)n * DBL_EPSILON / gap);
        }
}

Test(fit_batch, a_scale_keeps_its_bound) {
    static const char *const metrics[] = {"+++", "+---", "++-+", "++-", "++++-", "+0+-"};
    uint64_t seed = 3;
    FOR_EACH_BACKEND(backend)
        for (unsigned trial = 0; trial < 36; trial++) {
            const char *metric = metrics[trial % 6];
            const size_t n = strlen(metric), size = n * n;
            const double *right = test_random_matrix(metric, &seed, trial % 6 ? trial / 6 * 4 : 0);
            const double scale = exp(test_uniform(&seed, -300, 300));
            double x[TEST_FIT_ENTRIES], found, largest = 1;
            for (size_t k = 0; k < size; k++) {
                x[k] = scale * right[k];
                largest = fmax(largest, fabs(right[k]));
            }
            ASSERT_OK(spin_unscale_batch(test_algebra(metric), SPIN_FIT_MATRIX, 1, x, x, &found,
                                         NULL, NULL));
            cr_assert_leq(fmax(fabs(found / scale - 1), test_gap(size, x, right) / largest),
                          16 * (double)n * DBL_EPSILON * largest, "%s, trial %u", metric, trial);
        }
}

static clifford_status fit_heavy_pairs(void *algebra) {
    const double a[] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, weights[] = {1, INFINITY, 1e30};
    double out[12];
    spin_fit_summary summary;
    return spin_fit_batch(algebra, SPIN_FIT_POSE, 1, 1, 3, a, a, weights, out, &summary, NULL);
}

static clifford_status unscale_pose(void *algebra) {
    const double pose[] = {2.5, 1.5, 7, 1.5, 2.5, 8, 0, 0, 1};
    double out[6], scale;
    return spin_unscale_batch(algebra, SPIN_FIT_POSE, 1, pose, out, &scale, NULL, NULL);
}

Test(fit_batch, survives_each_failed_allocation) {
    test_fail_each_allocation(fit_heavy_pairs, test_algebra("+++0"));
    test_fail_each_allocation(unscale_pose, test_algebra("+-0"));
}
