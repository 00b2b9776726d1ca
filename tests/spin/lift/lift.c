/* The accuracy of both lifts, sparse and dense, and the causes of a refusal. */
#include "spin/lift/lift.h"
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <string.h>

static void check_lift(const test_element *element) {
    const size_t n = strlen(element->metric), length = (size_t)1 << (n - 1);
    double *matrix = test_doubles(n * n), *exact = test_doubles(length);
    double *sparse = test_doubles(length), *dense = test_doubles(length);
    test_element_matrix(element, matrix);
    test_element_rotor(element, exact);
    clifford_multivector *rotor = test_multivector();
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra = test_algebra(element->metric);
        ASSERT_OK(spin_lift_sparse(algebra, rotor, matrix, NULL));
        ASSERT_OK(clifford_to_dense_even(algebra, sparse, rotor));
        ASSERT_OK(spin_lift_batch(algebra, 1, matrix, dense, NULL, NULL));
        const double *const results[] = {sparse, dense};
        for (size_t k = 0; k < 2; k++) {
            const double error = test_dense_distance_up_to_sign(length, results[k], exact);
            cr_assert_leq(error, test_lift_bound(n, matrix), "%s, result %zu: off by %g",
                          element->metric, k, error);
            const double *first = results[k];
            while (*first == 0)
                first++;
            cr_assert_gt(*first, 0);
        }
    }
}

static void check_text(const char *metric, const double *matrix, uint64_t flags,
                       const char *expected) {
    const clifford_algebra *algebra = test_algebra(metric);
    clifford_multivector *rotor = test_multivector();
    spin_options options = SPIN_OPTIONS_INIT;
    options.flags = flags;
    ASSERT_OK(spin_lift(algebra, rotor, matrix, &options));
    cr_assert_leq(test_distance(rotor, test_parse(algebra, expected)), 4 * DBL_EPSILON, "%s",
                  expected);
}

static clifford_status lift_status(const char *metric, const double *matrix) {
    return spin_lift(test_algebra(metric), test_multivector(), matrix, NULL);
}

Test(lift, signs_follow_the_conventions) {
    const double rotation[] = {0.28, -0.96, 0.96, 0.28}, boost[] = {2.125, 1.875, 1.875, 2.125};
    check_text("++", rotation, 0, "0.8 - 0.6*e12");
    check_text("--", rotation, 0, "0.8 + 0.6*e12");
    check_text("+-", boost, 0, "1.25 - 0.75*e12");
    check_text("-+", boost, 0, "1.25 + 0.75*e12");
    check_text("+0", (const double[]){1, 0, 3, 1}, 0, "1 - 1.5*e12");
    check_text("0+", (const double[]){1, 3, 0, 1}, 0, "1 + 1.5*e12");
}

Test(lift, every_metric_is_within_the_bound) {
    uint64_t seed = 1;
    for (unsigned n = 1; n <= 12; n++)
        for (unsigned k = 0; k < (n <= 6 ? 1U << n : n + 1); k++) {
            char metric[16] = {0};
            for (unsigned axis = 0; axis < n; axis++)
                metric[axis] = "+-"[n <= 6 ? k >> axis & 1 : axis >= k];
            test_element element = {.metric = metric};
            test_element_randomize(&element, &seed, test_uniform(&seed, 0, 2));
            check_lift(&element);
        }
}

Test(lift, large_boosts_are_within_the_bound) {
    static const char *const metrics[] = {"+-",   "++-",   "+++-",   "+---",     "-+++",
                                          "+-+-", "+++--", "-++++-", "++++----", "++-0"};
    uint64_t seed = 2;
    for (size_t m = 0; m < COUNT_OF(metrics); m++)
        for (unsigned rapidity = 0; rapidity <= 30; rapidity++) {
            test_element element = {.metric = metrics[m]};
            test_element_randomize(&element, &seed, rapidity);
            check_lift(&element);
        }
}

/* A column that is small beside the others is rare, and magnifies any error that breaks structure.
 */
Test(lift, several_equal_boosts_are_within_the_bound) {
    static const char *const metrics[] = {"+-+-", "+++---", "+-+-+-"};
    uint64_t seed = 8;
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        const char *metric = metrics[m];
        const unsigned n = (unsigned)strlen(metric);
        const clifford_algebra *algebra = test_algebra(metric);
        for (unsigned k = 0; k < 3000; k++) {
            test_element element = {.metric = metric};
            const double rapidity = test_uniform(&seed, 5, 25);
            test_element_rotate(&element, &seed, M_PI);
            for (unsigned boost = 0; boost <= k % 2; boost++)
                test_element_append(&element, boost, n - 1 - boost, rapidity);
            test_element_rotate(&element, &seed,
                                k % 3 ? pow(10, -test_uniform(&seed, 0, 8)) : M_PI);
            double matrix[36], exact[32], got[32];
            test_element_matrix(&element, matrix);
            test_element_rotor(&element, exact);
            ASSERT_OK(spin_lift_batch(algebra, 1, matrix, got, NULL, NULL));
            const double error = test_dense_distance_up_to_sign((size_t)1 << (n - 1), got, exact);
            if (!(error <= test_lift_bound(n, matrix)))
                cr_assert_fail("%s, element %u: off by %g", metric, k, error);
        }
    }
}

Test(lift, half_turns_are_within_the_bound) {
    static const char *const metrics[] = {"++", "+++", "---", "++++", "+++-", "++--", "++++++"};
    static const double offsets[] = {0, 1e-15, 1e-12, 1e-8, 1e-4};
    uint64_t seed = 3;
    for (size_t m = 0; m < COUNT_OF(metrics); m++)
        for (size_t k = 0; k < 4 * COUNT_OF(offsets); k++) {
            test_element element = {.metric = metrics[m]};
            if (k % 4)
                test_element_randomize(&element, &seed, 0.5);
            const size_t frame = element.count;
            test_element_append(&element, 0, 1, TEST_PI - offsets[k / 4]);
            test_element_undo(&element, frame);
            check_lift(&element);
        }
}

Test(lift, quarter_and_half_turns_of_the_axes_are_within_the_bound) {
    static const char *const metrics[] = {"+++",   "++++",    "-+++",     "++--",
                                          "+++++", "+-+-+-+", "+++++++++"};
    uint64_t seed = 4;
    for (size_t m = 0; m < COUNT_OF(metrics); m++)
        for (unsigned k = 0; k < 60; k++) {
            test_element element = {.metric = metrics[m]};
            for (unsigned turn = 0; turn < k % 8; turn++) {
                const unsigned i = (unsigned)(test_random_bits(&seed) % strlen(metrics[m]));
                const unsigned j = (unsigned)(test_random_bits(&seed) % strlen(metrics[m]));
                if (i != j)
                    test_element_append(&element, i, j,
                                        metrics[m][i] != metrics[m][j] ? 0.5
                                        : k % 3                        ? TEST_PI
                                                                       : TEST_PI / 2);
            }
            check_lift(&element);
        }
}

Test(lift, permutations_minus_one_and_null_rotations) {
    check_text("+++", (const double[]){0, 0, 1, 1, 0, 0, 0, 1, 0}, 0,
               "0.5 - 0.5*e12 + 0.5*e13 - 0.5*e23");
    check_text("++++", (const double[]){-1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1}, 0,
               "e1234");
    check_text("++-", (const double[]){1, 2, -2, -2, -1, 2, -2, -2, 3}, 0, "1 + e12 + e13");
}

Test(lift, a_clean_boost_lifts_at_any_size) {
    for (unsigned rapidity = 40; rapidity <= 710; rapidity += 67) {
        test_element element = {.metric = "+++-"};
        test_element_append(&element, 0, 2, 1);
        test_element_append(&element, 1, 3, rapidity);
        double matrix[16], exact[8], got[8];
        test_element_matrix(&element, matrix);
        test_element_rotor(&element, exact);
        ASSERT_OK(spin_lift_batch(test_algebra("+++-"), 1, matrix, got, NULL, NULL));
        cr_assert_leq(test_dense_distance_up_to_sign(8, got, exact), 16 * DBL_EPSILON);
    }
}

Test(lift, a_lost_rotation_never_passes_by_chance) {
    uint64_t seed = 5;
    const clifford_algebra *algebra = test_algebra("+++-");
    for (unsigned k = 0; k < 3000; k++) {
        test_element element = {.metric = "+++-"};
        test_element_randomize(&element, &seed, test_uniform(&seed, 33, 45));
        double matrix[16], exact[8], got[8];
        test_element_matrix(&element, matrix);
        test_element_rotor(&element, exact);
        const clifford_status status = spin_lift_batch(algebra, 1, matrix, got, NULL, NULL);
        if (status)
            ASSERT_STATUS(status, CLIFFORD_PRECISION_LOST);
        else
            cr_assert_leq(test_dense_distance_up_to_sign(8, got, exact),
                          2 * SPIN_DEFAULT_TOLERANCE);
    }
}

Test(lift, a_few_planes_of_64_axes_give_a_few_terms) {
    test_element element = {.metric = test_metric(40, 24, 0)};
    test_element_append(&element, 0, 39, 1);
    test_element_append(&element, 5, 30, TEST_PI);
    test_element_append(&element, 7, 63, 1.5);
    test_element_append(&element, 41, 50, -2);
    const size_t entries = (size_t)64 * 64;
    double *matrix = test_doubles(entries), *back = test_doubles(entries);
    test_element_matrix(&element, matrix);
    const clifford_algebra *algebra = test_algebra(element.metric);
    spin_factors *factors = test_factors();
    clifford_multivector *rotor = test_multivector();
    ASSERT_OK(spin_factorize(algebra, factors, matrix, NULL));
    cr_assert_eq(spin_factors_count(factors), 4);
    ASSERT_OK(spin_lift(algebra, rotor, matrix, NULL));
    cr_assert_eq(clifford_multivector_count(rotor), 8);
    ASSERT_OK(spin_cover(algebra, back, rotor, NULL));
    cr_assert_leq(test_gap(entries, back, matrix), 16 * DBL_EPSILON);
}

Test(lift, a_translation_in_63_axes_has_64_terms) {
    double *matrix = test_doubles((size_t)64 * 64);
    for (size_t k = 0; k < 64; k++)
        matrix[k * 65] = matrix[(size_t)63 * 64 + k] = 1;
    clifford_multivector *rotor = test_multivector();
    ASSERT_OK(spin_lift(test_algebra(test_metric(63, 0, 1)), rotor, matrix, NULL));
    cr_assert_eq(clifford_multivector_count(rotor), 64);
}

Test(lift, each_refusal_has_its_status) {
    static const struct {
        const char *metric;
        double matrix[4];
        clifford_status status;
    } cases[] = {
        {"++", {NAN, 0, 0, 1}, CLIFFORD_NOT_FINITE},
        {"++", {1, 0.5, 0, 1}, CLIFFORD_NOT_IN_GROUP},
        {"++", {0, 0, 0, 0}, CLIFFORD_NOT_IN_GROUP},
        {"+-", {1e30, 0, 0, 1e30}, CLIFFORD_NOT_IN_GROUP},
        {"++", {DBL_MAX, DBL_MAX, DBL_MAX, DBL_MAX}, CLIFFORD_NOT_IN_GROUP},
        {"+0", {1, 1, 0, 1}, CLIFFORD_NOT_IN_GROUP},
        {"++", {0, 1, 1, 0}, CLIFFORD_REFLECTION},
        {"+-", {1, 0, 0, -1}, CLIFFORD_REFLECTION},
        {"+-", {-1, 0, 0, -1}, CLIFFORD_TIME_REVERSED},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        ASSERT_STATUS(lift_status(cases[k].metric, cases[k].matrix), cases[k].status);
    ASSERT_STATUS(lift_status(test_metric(65, 0, 0), test_doubles(1)), CLIFFORD_TOO_MANY_AXES);
    uint64_t seed = 6;
    double *matrix = test_doubles((size_t)29 * 29);
    ASSERT_OK(spin_random(test_algebra(test_metric(29, 0, 0)), matrix, &seed, 0));
    ASSERT_STATUS(lift_status(test_metric(29, 0, 0), matrix), CLIFFORD_TOO_MANY_TERMS);
}

Test(lift, rounded_input_gives_a_unit_rotor_and_its_defect) {
    const double matrix[] = {0.801, -0.6, 0.001, 0.6, 0.799, 0, -0.001, 0, 1};
    const clifford_algebra *algebra = test_algebra("+++");
    clifford_multivector *rotor = test_multivector();
    double defect, r[4];
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = &defect;
    ASSERT_OK(spin_lift(algebra, rotor, matrix, &options));
    ASSERT_OK(clifford_to_dense_even(algebra, r, rotor));
    cr_assert_leq(fabs(r[0] * r[0] + r[1] * r[1] + r[2] * r[2] + r[3] * r[3] - 1), 4 * DBL_EPSILON);
    cr_assert(defect > 5e-4 && defect < 2e-3, "%g", defect);
    options.tolerance = 1e-4;
    ASSERT_STATUS(spin_lift(algebra, rotor, matrix, &options), CLIFFORD_NOT_IN_GROUP);
    options.tolerance = NAN;
    ASSERT_STATUS(spin_lift(algebra, rotor, matrix, &options), CLIFFORD_BAD_ARGUMENT);
}

Test(lift, pin_lifts_every_component_and_cover_takes_it_back) {
    static const char *const metrics[] = {"+", "+++", "+++-", "-+++", "+-+--", "0++-"};
    spin_options options = SPIN_OPTIONS_INIT;
    options.flags = SPIN_PIN;
    uint64_t seed = 7;
    check_text("++", (const double[]){-1, 0, 0, 1}, SPIN_PIN, "e1");
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        const clifford_algebra *algebra = test_algebra(metrics[m]);
        const size_t n = strlen(metrics[m]);
        clifford_multivector *versor = test_multivector();
        for (unsigned flips = 0; flips < 1U << n; flips++) {
            double matrix[25], back[25];
            ASSERT_OK(spin_random(algebra, matrix, &seed, 1));
            for (size_t k = 0; k < n * n; k++)
                if (flips >> k % n & 1 && metrics[m][k % n] != '0')
                    matrix[k] = -matrix[k];
            ASSERT_OK(spin_lift(algebra, versor, matrix, &options));
            ASSERT_OK(spin_cover(algebra, back, versor, NULL));
            cr_assert_leq(test_gap(n * n, back, matrix), 1e-14, "%s %u", metrics[m], flips);
        }
    }
}

static clifford_status lift_a_huge_boost(void *algebra) {
    const double matrix[] = {1e20, 1e20, 0, 1e20, 1e20, 0, 1, 2, 1};
    clifford_multivector *rotor;
    clifford_status status = clifford_multivector_new(&rotor);
    if (!status)
        status = spin_lift(algebra, rotor, matrix, NULL);
    clifford_multivector_free(rotor);
    return status;
}

Test(lift, survives_failed_allocations) {
    test_fail_each_allocation(lift_a_huge_boost, test_algebra("+-0"));
}
