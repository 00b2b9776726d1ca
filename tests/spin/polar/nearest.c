#include "tests/spin/lists.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST_AXES = 8, MOST_ENTRIES = MOST_AXES * MOST_AXES };

/* X is V P with P positive definite exactly when V is the orthogonal matrix nearest X. */
Test(nearest, is_the_orthogonal_factor_in_a_definite_signature) {
    const double turn[] = {0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, -1};
    const double stretch[] = {3, 1, 0.5, 1, 2, -0.25, 0.5, -0.25, 0.5};
    const double scales[] = {1e-200, 1, 1e200};
    for (size_t s = 0; s < 2 * COUNT_OF(scales); s++) {
        double x[9] = {0};
        for (size_t k = 0; k < 27; k++)
            x[k / 3] += scales[s / 2] * turn[k / 9 * 3 + k % 3] * stretch[k % 3 * 3 + k / 3 % 3];
        ASSERT_OK(spin_nearest(test_algebra(s % 2 ? "+++" : "---"), x, x));
        cr_assert_leq(test_gap(9, x, turn), 4e-15);
    }
}

Test(nearest, moves_drifted_input_a_little_and_keeps_its_component) {
    uint64_t seed = 1;
    const clifford_algebra *algebra;
    spin_options strict = SPIN_OPTIONS_INIT;
    strict.tolerance = 1e-12;
    strict.flags = SPIN_PIN;
    for (unsigned index = 0; (algebra = list_next_algebra(&index, MOST_AXES));) {
        const size_t n = clifford_algebra_axes(algebra);
        const double *exact = list_cover(algebra, list_random(algebra, &seed, 25));
        double x[MOST_ENTRIES];
        for (size_t k = 0; k < n * n; k++)
            x[k] = exact[k] + test_uniform(&seed, -0.01, 0.01);
        ASSERT_OK(spin_nearest(algebra, x, x));
        cr_assert_leq(test_gap(n * n, x, exact), 0.04);
        ASSERT_OK(spin_factorize(algebra, test_factors(), x, &strict));
    }
}

Test(nearest, leaves_a_large_boost_where_it_is) {
    uint64_t seed = 2;
    const char *const metrics[] = {"+-", "+++-", "-+++", "++--", "+-+-+--+"};
    for (size_t k = 0; k < COUNT_OF(metrics); k++)
        for (unsigned rapidity = 3; rapidity <= 30; rapidity += 3) {
            const size_t n = strlen(metrics[k]);
            test_element element = {.metric = metrics[k]};
            test_element_randomize(&element, &seed, rapidity);
            double x[MOST_ENTRIES], moved[MOST_ENTRIES];
            test_element_matrix(&element, x);
            ASSERT_OK(spin_nearest(test_algebra(metrics[k]), moved, x));
            cr_assert_leq(test_gap(n * n, moved, x), 4 * test_lift_bound(n, x));
        }
    const double c = cosh(600), clean[] = {1, 0, 0, 0, c, c, 0, c, c};
    double moved[9];
    ASSERT_OK(spin_nearest(test_algebra("++-"), moved, clean));
    cr_assert(moved[0] == 1 && test_gap(9, moved, clean) <= 4 * DBL_EPSILON * c);
}

/* Flattening one direction leaves the images of the others, which fix a rotation. */
Test(nearest, restores_a_rotation_that_has_lost_one_direction) {
    uint64_t seed = 3;
    for (unsigned trial = 0; trial < 70; trial++) {
        const unsigned n = 2 + trial % (MOST_AXES - 1);
        test_element element = {.metric = trial % 3 ? test_metric(n, 0, 0) : test_metric(0, n, 0)};
        test_element_randomize(&element, &seed, 0);
        double exact[MOST_ENTRIES], x[MOST_ENTRIES];
        test_element_matrix(&element, exact);
        for (unsigned k = 0; k < n * n; k++)
            x[k] = (trial % 2 ? k / n : k % n) == trial / 7 % n ? 0 : 2.5 * exact[k];
        ASSERT_OK(spin_nearest(test_algebra(element.metric), x, x));
        cr_assert_leq(test_gap((size_t)n * n, x, exact), 1e-14, "trial %u", trial);
    }
}

Test(nearest, refuses_what_is_singular_or_lost) {
    const struct {
        const char *metric;
        double matrix[9];
        clifford_status status;
    } cases[] = {{"+++", {1, 2, 3, 2, 4, 6, 3, 6, 9}, CLIFFORD_NOT_IN_GROUP},
                 {"++", {0}, CLIFFORD_NOT_IN_GROUP},
                 {"+-", {0, 1, 1, 0}, CLIFFORD_NOT_IN_GROUP},
                 {"+-", {1, 1, 1, 1}, CLIFFORD_NOT_IN_GROUP},
                 {"+-", {11013.23, 11013.23, 11013.23, 11013.23}, CLIFFORD_OK},
                 {"++-",
                  {36e18, 48e18, 6e19, 48e18, 64e18, 8e19, 6e19, 8e19, 1e20},
                  CLIFFORD_PRECISION_LOST},
                 {"+0", {1, 0, NAN, 1}, CLIFFORD_NOT_FINITE}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        double out[9] = {7};
        ASSERT_STATUS(spin_nearest(test_algebra(cases[k].metric), out, cases[k].matrix),
                      cases[k].status);
        cr_assert(!cases[k].status || out[0] == 7);
    }
}

Test(nearest, keeps_the_translation_of_a_pose) {
    const double pose[] = {1.2, -1.6, 1e9, 1.6, 1.2, -7};
    double moved[6];
    ASSERT_OK(spin_nearest_pose(test_algebra("0++"), moved, pose));
    cr_assert_leq(test_gap(6, moved, (double[]){0.6, -0.8, 1e9, 0.8, 0.6, -7}), 1e-15);
}

static clifford_status project(void *algebra) {
    double x[] = {2, 1, 0, 0, 1, 1, 1, 0, 3}; /* too far off for the kernels */
    return spin_nearest(algebra, x, x);
}

Test(nearest, survives_failed_allocations) {
    test_fail_each_allocation(project, test_algebra("++-"));
}

Test(nearest, a_batch_of_poses_is_each_pose) {
    const double poses[] = {2.5, 1.5, 7, 1.5, 2.5, 8, 0, 0, 1, 0, 0, 2};
    double moved[12];
    clifford_status each[2];
    ASSERT_STATUS(spin_nearest_poses(test_algebra("+0-"), 2, poses, moved, each, NULL),
                  CLIFFORD_NOT_IN_GROUP);
    cr_assert(!each[0] && isnan(moved[6]));
    cr_assert_leq(test_gap(6, moved, (double[]){1.25, 0.75, 7, 0.75, 1.25, 8}), 1e-14);
}
