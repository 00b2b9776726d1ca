/* Running products, means and paths, against products of plane rotations in long double. */
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <spinlift/group.h>
#include <string.h>

static const char *const metrics[] = {"++", "+++", "0+++", "+++-", "++++++"};

static size_t rotor_length(const char *metric) {
    return (size_t)1 << (strlen(metric) - 1);
}

Test(group_sequences, running_products_are_in_order) {
    enum { COUNT = 150 };
    uint64_t seed = 1;
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        const size_t n = strlen(metrics[m]), length = rotor_length(metrics[m]);
        double *steps = test_doubles(COUNT * length), *expected = test_doubles(COUNT * length);
        double *products = test_doubles(COUNT * length);
        test_element all = {.metric = metrics[m]};
        for (size_t k = 0; k < COUNT; k++) {
            const unsigned j = 1 + (unsigned)(test_random_bits(&seed) % (n - 1));
            const unsigned i = (unsigned)(test_random_bits(&seed) % j);
            test_element step = {.metric = metrics[m]};
            test_element_append(&step, i, j, test_uniform(&seed, -0.3, 0.3));
            all.factors[all.count++] = step.factors[0];
            test_element_rotor(&step, steps + k * length);
            test_element_rotor(&all, expected + k * length);
        }
        FOR_EACH_BACKEND(backend) {
            ASSERT_OK(spin_accumulate(test_algebra(metrics[m]), COUNT, steps, products, NULL));
            for (size_t k = 0; k < COUNT; k++)
                cr_assert_leq(test_gap(length, products + k * length, expected + k * length),
                              (double)(2 * n * k) * DBL_EPSILON, "%s", metrics[m]);
        }
    }
}

Test(group_sequences, a_failed_product_spoils_those_after_it) {
    const clifford_algebra *algebra = test_algebra("++");
    double steps[] = {0, 1, 0, 1e200, 1e200, 0, 1, 0}, products[8];
    clifford_status each[4];
    ASSERT_STATUS(spin_accumulate(algebra, 4, steps, products, each), CLIFFORD_OVERFLOW);
    cr_assert(!each[1] && each[2] == CLIFFORD_OVERFLOW && each[3] == CLIFFORD_OVERFLOW);
    cr_assert(products[2] == -1e200 && isnan(products[4]) && isnan(products[7]));
    steps[0] = NAN;
    ASSERT_STATUS(spin_accumulate(algebra, 4, steps, products, NULL), CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(spin_accumulate(algebra, 4, steps, steps, each), CLIFFORD_BAD_ARGUMENT);
    ASSERT_OK(spin_accumulate(algebra, 0, NULL, NULL, NULL));
}

/* A fixed element, times a turn in the last plane. */
static void turned(double *rotor, const char *metric, double angle) {
    uint64_t seed = 2;
    test_element element = {.metric = metric};
    test_element_randomize(&element, &seed, 1);
    test_element_append(&element, (unsigned)strlen(metric) - 2, (unsigned)strlen(metric) - 1,
                        angle);
    test_element_rotor(&element, rotor);
}

Test(group_sequences, a_mean_along_one_plane_is_that_of_the_angles) {
    const double angles[] = {0.1, 0.2, 1.2, -1, 0, 0.4}, weights[] = {1, 0, 3, 1e300, 2e300, 1e300};
    const double means[][2] = {{0.5, -0.2}, {0.925, -0.15}};
    double rotors[6 * 32], found[2 * 32], expected[32];
    FOR_EACH_BACKEND(backend)
        for (size_t m = 0; m < 2 * COUNT_OF(metrics); m++) {
            const char *metric = metrics[m / 2];
            const size_t length = rotor_length(metric), weighted = m % 2;
            for (size_t k = 0; k < 6; k++)
                turned(rotors + k * length, metric, angles[k]);
            ASSERT_OK(spin_mean_batch(test_algebra(metric), SPIN_SIGNED, 2, 3, rotors,
                                      weighted ? weights : NULL, found, NULL, NULL));
            for (size_t k = 0; k < 2; k++) {
                turned(expected, metric, means[weighted][k]);
                cr_assert_leq(test_gap(length, found + k * length, expected), 1e-14, "%s", metric);
            }
        }
}

/* The mean of translations is that of their coefficients. */
Test(group_sequences, a_far_member_with_hardly_any_weight_does_not_blur_a_mean) {
    const double motors[][2] = {{1, 1e18}, {1, 0.25}, {1, 0.5}, {1, 1.5}};
    const double light[] = {0, 1e-300, 3e-20};
    for (size_t k = 0; k < COUNT_OF(light); k++) {
        double mean[2];
        ASSERT_OK(spin_mean_batch(test_algebra("+0"), SPIN_UNSIGNED, 1, 4, *motors,
                                  (const double[]){light[k], 1, 1, 1}, mean, NULL, NULL));
        cr_assert_eq(mean[0], 1);
        cr_assert_leq(fabs(mean[1] - (0.75 + 1e18 * light[k] / 3)), 4 * DBL_EPSILON);
    }
}

Test(group_sequences, a_mean_of_tiny_motions_keeps_its_digits) {
    const double rotors[][2] = {{1, 1e-20}, {1, 3e-20}};
    const char *const planes[] = {"++", "+-", "+0"};
    for (size_t k = 0; k < COUNT_OF(planes); k++) {
        double mean[2];
        ASSERT_OK(spin_mean_batch(test_algebra(planes[k]), SPIN_SIGNED, 1, 2, *rotors, NULL, mean,
                                  NULL, NULL));
        cr_assert(mean[0] == 1 && fabs(mean[1] / 2e-20 - 1) <= 4 * DBL_EPSILON, "%s", planes[k]);
    }
}

Test(group_sequences, a_mean_names_the_cause_of_each_refusal) {
    const double rotors[][4] = {{1, 0, 1, 0}, {1, 0, 1, 0}, {1, 0, 2, 0}, {1, 0, -1.25, 0.75}};
    const double weights[] = {1, -1, 0, 0, 1, 1, 1, 1};
    const clifford_status expected[] = {CLIFFORD_NEGATIVE_WEIGHT, CLIFFORD_UNDETERMINED,
                                        CLIFFORD_NOT_VERSOR, CLIFFORD_NO_CONVERGENCE};
    double means[4][2];
    clifford_status each[4];
    ASSERT_STATUS(spin_mean_batch(test_algebra("+-"), SPIN_SIGNED, 4, 2, *rotors, weights, *means,
                                  each, NULL),
                  CLIFFORD_NEGATIVE_WEIGHT);
    cr_assert_arr_eq(each, expected, sizeof each);
    ASSERT_STATUS(
        spin_mean_batch(test_algebra("+-"), SPIN_SIGNED, 1, 0, *rotors, NULL, *means, NULL, NULL),
        CLIFFORD_UNDETERMINED);
    ASSERT_STATUS(spin_mean_batch(test_algebra("+-"), SPIN_SIGNED, 1, SIZE_MAX, *rotors, NULL,
                                  *means, NULL, NULL),
                  CLIFFORD_NO_MEMORY);
}

enum { SAMPLES = 5, TIMES = 6 };
static const int64_t epoch = 1700000000123456789;
static const int64_t sample_ticks[SAMPLES] = {0, 3, 4, 8, 10},
                     wanted_ticks[TIMES] = {9, 0, 1, 10, 4, 6};

/* Degree 1 follows a steady motion, and degree 3 a steady acceleration. */
static double angle_at(int64_t tick, unsigned degree) {
    return degree == 1 ? (double)tick / 5 : (double)(tick * tick) / 50;
}

static void check_path(const char *metric, unsigned degree, spin_signs signs, bool in_ticks) {
    const size_t length = rotor_length(metric);
    int64_t ticks[SAMPLES + TIMES];
    double seconds[SAMPLES + TIMES], rotors[SAMPLES * 32], path[TIMES * 32], expected[32];
    for (size_t k = 0; k < SAMPLES + TIMES; k++) {
        ticks[k] = epoch + (k < SAMPLES ? sample_ticks[k] : wanted_ticks[k - SAMPLES]);
        seconds[k] = (double)(ticks[k] - epoch) / 8;
    }
    for (size_t k = 0; k < SAMPLES; k++)
        turned(rotors + k * length, metric, angle_at(sample_ticks[k], degree));
    for (size_t k = 0; signs == SPIN_UNSIGNED && k < length; k++)
        rotors[2 * length + k] *= -1;
    const spin_stamps times = {SAMPLES, in_ticks ? NULL : seconds, in_ticks ? ticks : NULL};
    const spin_stamps at = {TIMES, in_ticks ? NULL : seconds + SAMPLES,
                            in_ticks ? ticks + SAMPLES : NULL};
    ASSERT_OK(
        spin_resample(test_algebra(metric), signs, degree, &times, rotors, &at, path, NULL, NULL));
    for (size_t k = 0; k < TIMES; k++) {
        turned(expected, metric, angle_at(wanted_ticks[k], degree));
        cr_assert_leq(signs == SPIN_SIGNED
                          ? test_gap(length, path + k * length, expected)
                          : test_dense_distance_up_to_sign(length, path + k * length, expected),
                      1e-14, "%s, degree %u", metric, degree);
    }
}

Test(group_sequences, paths_follow_the_motions_of_their_degree) {
    FOR_EACH_BACKEND(backend)
        for (unsigned choice = 0; choice < 8 * COUNT_OF(metrics); choice++)
            check_path(metrics[choice / 8], choice & 1 ? 3 : 1, (spin_signs)(choice >> 1 & 1),
                       choice & 4);
}

/* More times than fit one piece. */
#define MANY ((size_t)40000)

Test(group_sequences, every_time_of_a_long_path_has_its_status_and_defect) {
    static clifford_status each[MANY];
    const double rotors[] = {1, 0, 0, 1, -1.004, 0};
    double *wanted = test_doubles(MANY), *path = test_doubles(2 * MANY);
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = test_doubles(MANY);
    memcpy(wanted + MANY - 3, (double[]){1.5, 2.5, NAN}, 3 * sizeof *wanted);
    ASSERT_STATUS(spin_resample(test_algebra("++"), SPIN_SIGNED, 1,
                                &(spin_stamps){3, (double[]){0, 1, 2}, NULL}, rotors,
                                &(spin_stamps){MANY, wanted, NULL}, path, each, &options),
                  CLIFFORD_OUT_OF_RANGE);
    cr_assert(!each[MANY - 3] && each[MANY - 1] == CLIFFORD_NOT_FINITE &&
              isnan(path[2 * MANY - 3]));
    cr_assert_leq(test_gap(2, path + 2 * MANY - 6, (double[]){-M_SQRT1_2, M_SQRT1_2}), 1e-15);
    cr_assert_leq(test_gap(2, options.defects + MANY - 4, (double[]){0, 0.004}), 1e-15);
}

Test(group_sequences, bad_stamps_have_an_index) {
    const clifford_algebra *algebra = test_algebra("++");
    const spin_stamps ticks = {3, NULL, (int64_t[]){INT64_MIN, INT64_MAX, INT64_MAX}};
    const spin_stamps one = {1, (double[]){0}, NULL}, two_ticks = {2, NULL, ticks.ticks};
    const double rotors[6] = {1, 0, 1, 0, 1, 0};
    double path[6];
    size_t index = 0;
    ASSERT_STATUS(spin_check_stamps(&ticks, &index), CLIFFORD_NOT_INCREASING);
    cr_assert_eq(index, 2);
    ASSERT_STATUS(spin_resample(algebra, SPIN_SIGNED, 1, &ticks, rotors, &ticks, path, NULL, NULL),
                  CLIFFORD_NOT_INCREASING);
    ASSERT_OK(spin_resample(algebra, SPIN_SIGNED, 3, &two_ticks, rotors, &ticks, path, NULL, NULL));
    ASSERT_STATUS(spin_resample(algebra, SPIN_SIGNED, 1, &one, rotors, &ticks, path, NULL, NULL),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_resample(algebra, SPIN_SIGNED, 2, &one, rotors, &one, path, NULL, NULL),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_check_stamps(&(spin_stamps){1, NULL, NULL}, NULL), CLIFFORD_BAD_ARGUMENT);
}

/* The mean is long enough to need the heap. */
static clifford_status average_and_resample(void *context) {
    enum { COUNT = 2100 };
    static double rotors[2 * COUNT];
    double found[2];
    for (size_t k = 0; k < COUNT; k++)
        rotors[2 * k] = 1;
    const spin_stamps times = {1, (double[]){0}, NULL};
    const clifford_status status =
        spin_mean_batch(context, SPIN_SIGNED, 1, COUNT, rotors, NULL, found, NULL, NULL);
    return status
               ? status
               : spin_resample(context, SPIN_SIGNED, 3, &times, rotors, &times, found, NULL, NULL);
}

Test(group_sequences, survive_a_lack_of_memory) {
    test_fail_each_allocation(average_and_resample, test_algebra("++"));
}
