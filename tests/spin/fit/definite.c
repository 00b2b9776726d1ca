/* Fits in definite signatures, poses, and the collecting of pairs. */
#include "tests/spin/fit/pairs.h"

#include <float.h>
#include <math.h>
#include <pthread.h>

Test(fit, finds_the_weighted_minimum) {
    const char *metrics[] = {"++", "+++", "---", "+++++++", "+0++", "0--0"};
    const double noises[] = {0, 0.05, 30};
    uint64_t seed = 1;
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < 3 * COUNT_OF(metrics); k++) {
            const double *x = test_random_matrix(metrics[k / 3], &seed, 0);
            test_pairs pairs =
                test_random_pairs(metrics[k / 3], 300, x, &seed, noises[k % 3], false);
            pairs.weights = test_doubles(pairs.count);
            for (size_t j = 0; j < pairs.count; j++)
                pairs.weights[j] = fmax(0, test_uniform(&seed, -0.2, 2));
            const test_fitted fitted = test_fit(&pairs);
            test_check_minimum(&pairs, &fitted, x);
            cr_assert(fitted.is_unique);
        }
}

Test(fit, two_pairs_suffice_even_if_nearly_parallel) {
    uint64_t seed = 2;
    for (int digits = 0; digits <= 12; digits++) {
        const double *x = test_random_matrix("+++", &seed, 0), angle = pow(10, -digits);
        const test_pairs pairs = test_random_pairs("+++", 2, x, &seed, 0, false);
        for (size_t j = 0; j < 3; j++) {
            pairs.before[3 + j] = pairs.before[j] + angle * pairs.before[3 + j];
            pairs.after[3 + j] = pairs.after[j] + angle * pairs.after[3 + j];
        }
        const test_fitted fitted = test_fit(&pairs);
        cr_assert(fitted.is_unique);
        cr_assert_leq(test_gap(9, fitted.matrix, x), 16 * DBL_EPSILON / angle);
    }
}

Test(fit, one_pair_gives_the_shortest_rotation) {
    const double angles[] = {0, 1e-9, 1, 3, M_PI - 1e-6, M_PI - 1e-10};
    for (size_t k = 0; k < COUNT_OF(angles); k++) {
        const double c = cos(angles[k]), s = sin(angles[k]);
        double a[] = {2, 0, 0}, b[] = {3 * c, 1.8 * s, 2.4 * s};
        const test_fitted fitted = test_fit(&(test_pairs){"+++", 1, a, b, NULL, SPIN_FIT_MATRIX});
        const double expected[] = {c,       -0.6 * s,        -0.8 * s,
                                   0.6 * s, 0.64 + 0.36 * c, 0.48 * (c - 1),
                                   0.8 * s, 0.48 * (c - 1),  0.36 + 0.64 * c};
        cr_assert(!fitted.status && !fitted.is_unique);
        cr_assert_leq(test_gap(9, fitted.matrix, expected), 8 * DBL_EPSILON);
        cr_assert_float_eq(fitted.residual, 1, 8 * DBL_EPSILON);
    }
}

Test(fit, opposite_vectors_give_one_half_turn) {
    uint64_t seed = 3;
    for (unsigned n = 2; n <= TEST_FIT_AXES; n++) {
        const char *metric = test_metric(n, 0, 0);
        const double *x = test_random_matrix(metric, &seed, 0);
        const test_pairs pairs = test_random_pairs(metric, 1, x, &seed, 0, false);
        for (size_t j = 0; j < n; j++)
            pairs.after[j] = -pairs.before[j];
        const test_fitted fitted = test_fit(&pairs);
        test_check_minimum(&pairs, &fitted, x);
        cr_assert_leq(fitted.residual, 16 * DBL_EPSILON);
        cr_assert_float_eq(test_length(n, fitted.matrix), sqrt(8), 1e-14);
        cr_assert_eq(fitted.is_unique, n == 2);
    }
}

/* The trace is largest where no rotation of the free directions can raise it: X is symmetric there.
 */
Test(fit, too_few_pairs_give_the_shortest_answer) {
    uint64_t seed = 4;
    for (int trial = 0; trial < 20; trial++) {
        const double *x = test_random_matrix("+++++", &seed, 0);
        double a[10] = {[0] = 1, [5] = 1, [6] = 2}, b[10];
        for (size_t i = 0; i < 5; i++) {
            b[i] = x[5 * i];
            b[5 + i] = x[5 * i] + 2 * x[5 * i + 1];
        }
        const test_pairs pairs = {"+++++", 2, a, b, NULL, SPIN_FIT_MATRIX};
        const test_fitted fitted = test_fit(&pairs);
        test_check_minimum(&pairs, &fitted, x);
        cr_assert_not(fitted.is_unique);
        cr_assert_leq(test_length(5, fitted.matrix), test_length(5, x));
        for (size_t i = 2; i < 5; i++)
            for (size_t j = 2; j < i; j++)
                cr_assert_float_eq(fitted.matrix[5 * i + j], fitted.matrix[5 * j + i], 1e-14);
    }
}

Test(fit, a_mirror_image_is_open_only_where_directions_tie) {
    uint64_t seed = 5;
    double *a = test_random_matrix("+++", &seed, 0), b[9];
    for (size_t k = 0; k < 9; k++)
        b[k] = k % 3 == 2 ? -a[k] : a[k];
    test_pairs pairs = {"+++", 3, a, b, NULL, SPIN_FIT_MATRIX};
    test_fitted fitted = test_fit(&pairs);
    cr_assert(!fitted.status && !fitted.is_unique);
    cr_assert_leq(test_length(3, fitted.matrix), 1e-14);
    pairs.weights = (double[]){1, 2, 3};
    fitted = test_fit(&pairs);
    cr_assert(fitted.is_unique);
    cr_assert_float_eq(fitted.residual, 2, 1e-14);
}

Test(fit, a_tiny_residual_is_accurate_at_any_scale) {
    const double scales[] = {1, 0x1p-1000, 0x1p1000};
    for (size_t k = 0; k < COUNT_OF(scales); k++) {
        uint64_t seed = 6;
        const double *x = test_random_matrix("+++", &seed, 0);
        const test_pairs pairs = test_random_pairs("+++", 20000, x, &seed, 1e-12, false);
        for (size_t j = 0; j < 3 * pairs.count; j++) {
            pairs.before[j] *= scales[k];
            pairs.after[j] *= scales[k];
        }
        const test_fitted fitted = test_fit(&pairs);
        cr_assert(fitted.is_unique);
        cr_assert_float_eq(fitted.residual / test_residual(&pairs, x), 1, 1e-3);
    }
}

Test(fit, a_pose_keeps_its_digits_far_from_the_origin) {
    const char *metrics[] = {"+++0", "0+++", "+0+-"};
    const double poses[][12] = {{0, -1, 0, 5e11, 0, 0, -1, 6, 1, 0, 0, -7e11},
                                {1.25, 0, 0.75, 5e11, 0, 1, 0, 6, 0.75, 0, 1.25, -7e11}};
    uint64_t seed = 7;
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        const double *pose = poses[m / 2];
        const test_pairs pairs = {metrics[m],         1000,
                                  test_doubles(3000), test_doubles(3000),
                                  test_doubles(1000), SPIN_FIT_POSE};
        for (size_t k = 0; k < pairs.count; k++) {
            double *a = pairs.before + 3 * k;
            for (size_t j = 0; j < 3; j++)
                a[j] = (k ? 1e12 : 0) + floor(test_uniform(&seed, -9, 9));
            for (size_t i = 0; i < 3; i++)
                pairs.after[3 * k + i] = pose[4 * i] * a[0] + pose[4 * i + 1] * a[1] +
                                         pose[4 * i + 2] * a[2] + pose[4 * i + 3];
            pairs.weights[k] = k ? (double)k : 1e-30;
        }
        const test_fitted fitted = test_fit(&pairs);
        cr_assert(!fitted.status && fitted.is_unique);
        for (size_t k = 0; k < 12; k++)
            cr_assert_float_eq(fitted.matrix[k], pose[k],
                               16 * DBL_EPSILON * (k % 4 == 3 ? 1e12 : 1));
        cr_assert_leq(fitted.residual, 1e-10);
    }
}

Test(fit, points_on_a_far_line_leave_a_pose_open) {
    double a[30], b[30];
    for (size_t k = 0; k < 10; k++)
        for (size_t j = 0; j < 3; j++)
            b[3 * k + j] = 1 + (a[3 * k + j] = 1e9 + 0.1 * (double)(k * (j + 1)));
    test_fitted fitted = test_fit(&(test_pairs){"+++0", 10, a, b, NULL, SPIN_FIT_POSE});
    cr_assert(!fitted.status && !fitted.is_unique);
    cr_assert_float_eq(fitted.matrix[0] + fitted.matrix[5] + fitted.matrix[10], 3, 1e-12);
    fitted = test_fit(&(test_pairs){"+++0", 1, a, b, NULL, SPIN_FIT_POSE});
    cr_assert_eq(test_gap(12, fitted.matrix, (double[]){1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1}), 0);
}

Test(fit, pairs_stream_without_allocating_and_refusals_lose_nothing) {
    uint64_t seed = 8;
    const double *x = test_random_matrix("+++", &seed, 0), bad[] = {1, 2, 3, 4, NAN, 6};
    const test_pairs pairs = test_random_pairs("+++", 700, x, &seed, 0.1, false);
    spin_fit *fit;
    ASSERT_OK(spin_fit_new(test_algebra("+++"), &fit, SPIN_FIT_MATRIX));
    double got[9] = {0}, residual;
    ASSERT_STATUS(spin_fit_solve(fit, got, NULL, NULL), CLIFFORD_UNDETERMINED);
    cr_assert_eq(got[0], 0);
    const size_t allocations = test_allocation_count();
    size_t fault = 0;
    for (size_t k = 0; k < pairs.count; k++)
        ASSERT_OK(spin_fit_add(fit, 1, pairs.before + 3 * k, pairs.after + 3 * k, NULL, NULL));
    cr_assert_eq(test_allocation_count(), allocations);
    ASSERT_STATUS(spin_fit_add(fit, 2, x, bad, NULL, &fault), CLIFFORD_NOT_FINITE);
    cr_assert_eq(fault, 1);
    ASSERT_STATUS(spin_fit_add(fit, 3, x, x, (double[]){1, 1, -1}, &fault),
                  CLIFFORD_NEGATIVE_WEIGHT);
    cr_assert_eq(fault, 2);
    ASSERT_OK(spin_fit_solve(fit, got, &residual, NULL));
    const test_fitted at_once = test_fit(&pairs);
    cr_assert(test_gap(9, got, at_once.matrix) == 0 && residual == at_once.residual);
    spin_fit_free(fit);
    ASSERT_STATUS(spin_fit_new(test_algebra("+++"), &fit, SPIN_FIT_POSE), CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_fit_new(test_algebra("00"), &fit, SPIN_FIT_MATRIX),
                  CLIFFORD_WRONG_SIGNATURE);
}

/* Fits the axes of an algebra to themselves. */
static clifford_status fit_axes(void *algebra) {
    static double identity[120 * 120], got[120 * 120];
    const size_t n = clifford_algebra_axes(algebra);
    for (size_t k = 0; k < n * n; k++)
        identity[k] = k % (n + 1) == 0;
    spin_fit *fit;
    clifford_status status = spin_fit_new(algebra, &fit, SPIN_FIT_MATRIX);
    status = status ? status : spin_fit_add(fit, n, identity, identity, NULL, NULL);
    status = status ? status : spin_fit_solve(fit, got, NULL, NULL);
    spin_fit_free(fit);
    return status || test_length(n, got) < 1e-12 ? status : CLIFFORD_NO_CONVERGENCE;
}

Test(fit, survives_each_failed_allocation) {
    test_fail_each_allocation(fit_axes, test_algebra("+++"));
    test_fail_each_allocation(fit_axes, test_algebra("++-"));
}

static void *fit_axes_on_thread(void *algebra) {
    return fit_axes(algebra) ? NULL : algebra;
}

Test(fit, runs_on_a_small_stack) {
    pthread_attr_t attributes;
    cr_assert(!pthread_attr_init(&attributes));
    cr_assert(!pthread_attr_setstacksize(&attributes, (size_t)512 * 1024));
    for (unsigned q = 0; q <= 20; q += 20) {
        pthread_t thread;
        void *result = NULL;
        cr_assert(!pthread_create(&thread, &attributes, fit_axes_on_thread,
                                  test_algebra(test_metric(120 - q, q, 0))));
        cr_assert(!pthread_join(thread, &result) && result);
    }
    pthread_attr_destroy(&attributes);
}
