/* Each method of covering, against matrices that are multiplied out without the library. */
#include "spin/cover/cover.h"
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <string.h>

static void check_cover(const test_element *element, double scale) {
    const size_t n = strlen(element->metric), length = (size_t)1 << (n - 1);
    double *exact = test_doubles(n * n), *got = test_doubles(n * n), *dense = test_doubles(length);
    test_element_matrix(element, exact);
    test_element_rotor(element, dense);
    double bound = 0;
    for (size_t k = 0; k < length; k++) {
        bound += 8 * (double)n * DBL_EPSILON * dense[k] * dense[k];
        dense[k] *= scale;
    }
    clifford_multivector *rotor = test_multivector();
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra = test_algebra(element->metric);
        ASSERT_OK(spin_cover_batch(algebra, 1, dense, got, NULL, NULL));
        cr_assert_leq(test_gap(n * n, got, exact), bound, "dense, %s", element->metric);
        ASSERT_OK(clifford_from_dense_even(algebra, rotor, dense));
        ASSERT_OK(spin_cover(algebra, got, rotor, NULL));
        cr_assert_leq(test_gap(n * n, got, exact), bound, "spin_cover, %s", element->metric);
        /* From ten axes on, spin_cover chooses the dense method for these rotors. */
        ASSERT_OK(spin_cover_sparse(algebra, got, rotor, &(spin_options)SPIN_OPTIONS_INIT));
        cr_assert_leq(test_gap(n * n, got, exact), bound, "sparse, %s", element->metric);
    }
}

static clifford_status cover_text(const char *metric, const char *text, double *matrix,
                                  uint64_t flags) {
    const clifford_algebra *algebra = test_algebra(metric);
    spin_options options = SPIN_OPTIONS_INIT;
    options.flags = flags;
    return spin_cover(algebra, matrix, test_parse(algebra, text), &options);
}

Test(cover, every_metric_is_within_the_bound) {
    uint64_t seed = 1;
    for (unsigned n = 1; n <= 13; n++)
        for (unsigned k = 0; k < (n <= 5 ? 1U << n : 6); k++) {
            char metric[16] = {0};
            for (unsigned axis = 0; axis < n; axis++)
                metric[axis] = "+-"[n <= 5 ? k >> axis & 1 : k && test_random_bits(&seed) % 2];
            test_element element = {.metric = metric};
            test_element_randomize(&element, &seed, k % 2 ? test_uniform(&seed, 0, 60) : 1);
            check_cover(&element, 1);
        }
}

Test(cover, null_axes_stay_fixed) {
    static const char *const metrics[] = {"0", "+++0", "0+++", "+0-0+", "++0+-+0+-"};
    uint64_t seed = 2;
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        test_element element = {.metric = metrics[m]};
        test_element_randomize(&element, &seed, 1);
        check_cover(&element, 1);
    }
}

Test(cover, any_scale_is_divided_out) {
    static const char *const metrics[] = {"+++", "+---", "+++++---", "+++++++---"};
    static const double scales[] = {1e-300, 1e-160, 1e-80, -1.0001, 3, 1e80, 1e160, 1e300};
    uint64_t seed = 3;
    for (size_t m = 0; m < COUNT_OF(metrics); m++)
        for (size_t k = 0; k < COUNT_OF(scales); k++) {
            test_element element = {.metric = metrics[m]};
            test_element_randomize(&element, &seed, 0.5);
            check_cover(&element, scales[k]);
        }
}

Test(cover, refuses_what_is_no_versor) {
    static const char *const cases[][2] = {
        {"+++", "0"},
        {"+++", "1 + e1"},
        {"+++-", "1 + e14"},
        {"+++0", "e14"},
        {"++++", "1 + 0.5*e1234"},
        {"+++-", "1 + 0.5*e1234"},
        {"++++", "1 + 0.5*e12 + 0.5*e34"},
        {"++++++", "0.6 + 0.8*e123456"},
    };
    double matrix[36];
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        ASSERT_STATUS(cover_text(cases[k][0], cases[k][1], matrix, 0), CLIFFORD_NOT_VERSOR);
    ASSERT_OK(cover_text("+++", "e1 + e123", matrix, 0));
}

Test(cover, one_wrong_coefficient_is_noticed_wherever_it_is) {
    static const char *const metrics[] = {"+++-", "+++++", "++-+-+", "++++++++", "+++++++---"};
    uint64_t seed = 4;
    spin_options options = SPIN_OPTIONS_INIT;
    options.tolerance = 1e-9;
    FOR_EACH_BACKEND(backend)
        for (size_t m = 0; m < COUNT_OF(metrics); m++) {
            const clifford_algebra *algebra = test_algebra(metrics[m]);
            test_element element = {.metric = metrics[m]};
            test_element_randomize(&element, &seed, 1);
            double rotor[512], matrix[100];
            test_element_rotor(&element, rotor);
            ASSERT_OK(spin_cover_batch(algebra, 1, rotor, matrix, NULL, &options));
            for (size_t k = 0; k < (size_t)1 << (strlen(metrics[m]) - 1); k += 1 + k / 32) {
                const double right = rotor[k];
                rotor[k] += 1e-4;
                ASSERT_STATUS(spin_cover_batch(algebra, 1, rotor, matrix, NULL, &options),
                              CLIFFORD_NOT_VERSOR);
                rotor[k] = right;
            }
        }
}

Test(cover, a_refused_dense_rotor_leaves_nan_and_its_defect) {
    test_element element = {.metric = "+++++++---"};
    const clifford_algebra *algebra = test_algebra(element.metric);
    uint64_t seed = 7;
    test_element_randomize(&element, &seed, 1);
    double dense[512], matrix[100] = {0}, defect = 0;
    test_element_rotor(&element, dense);
    dense[511] += 1;
    clifford_multivector *rotor = test_multivector();
    ASSERT_OK(clifford_from_dense_even(algebra, rotor, dense));
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = &defect;
    ASSERT_STATUS(spin_cover(algebra, matrix, rotor, &options), CLIFFORD_NOT_VERSOR);
    cr_assert_gt(defect, options.tolerance);
    for (size_t k = 0; k < COUNT_OF(matrix); k++)
        cr_assert(isnan(matrix[k]));
}

Test(cover, a_huge_boost_leaves_other_axes_exact) {
    double matrix[9];
    ASSERT_OK(cover_text("++-", "1e100 - 1e100*e23", matrix, 0));
    cr_assert_eq(test_gap(9, matrix, (const double[]){1, 0, 0, 0, 2e200, 2e200, 0, 2e200, 2e200}),
                 0);
    ASSERT_STATUS(cover_text("++-", "1e100 - 1e100*e23", matrix, SPIN_PIN),
                  CLIFFORD_PRECISION_LOST);
    ASSERT_STATUS(cover_text("++-", "1e100*e2 + 1e100*e3", matrix, 0), CLIFFORD_PRECISION_LOST);
    ASSERT_STATUS(cover_text("++-", "1e200 - 1e200*e23", matrix, 0), CLIFFORD_OVERFLOW);
}

Test(cover, a_rounded_large_boost_is_not_divided_by_its_noise) {
    test_element element = {.metric = "+++-"};
    uint64_t seed = 5;
    test_element_randomize(&element, &seed, 20);
    double rotor[8], exact[16], got[16];
    test_element_rotor(&element, rotor);
    test_element_matrix(&element, exact);
    for (size_t k = 0; k < 8; k++)
        rotor[k] = (float)rotor[k];
    ASSERT_OK(spin_cover_batch(test_algebra("+++-"), 1, rotor, got, NULL, NULL));
    cr_assert_leq(test_gap(16, got, exact), 1e-6 * exact[15]);
}

Test(cover, the_defect_shows_what_two_large_boosts_cost) {
    static const char *const metrics[] = {"++--", "++++---"};
    double rotor[64], exact[49], got[49], defect;
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = &defect;
    uint64_t seed = 6;
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        const unsigned n = (unsigned)strlen(metrics[m]);
        test_element element = {.metric = metrics[m]};
        test_element_rotate(&element, &seed, 3);
        test_element_append(&element, 0, n - 1, 28);
        test_element_append(&element, 1, n - 2, 28);
        test_element_rotate(&element, &seed, 3);
        test_element_rotor(&element, rotor);
        test_element_matrix(&element, exact);
        ASSERT_OK(spin_cover_batch(test_algebra(metrics[m]), 1, rotor, got, NULL, &options));
        cr_assert(defect > 1e-5 && defect < 1e-2, "%g", defect);
        cr_assert_leq(test_gap((size_t)n * n, got, exact), 8 * n * defect * cosh(28));
    }
}
