/* Each finding of a diagnosis, on typed matrices and on seeded ones that were spoiled on purpose.
 */
#include "tests/support/support.h"

#include <math.h>
#include <spinlift/diagnosis.h>
#include <string.h>

enum { MOST_ENTRIES = 14 * 14 };

static spin_diagnosis diagnose(const char *metric, size_t rows, const double *matrix) {
    spin_diagnosis found;
    ASSERT_OK(spin_diagnose(test_algebra(metric), &found, rows, matrix, NULL));
    return found;
}

Test(diagnosis, names_what_users_type) {
    const struct {
        const char *metric;
        spin_finding finding;
        const char *other;
        double matrix[16];
    } cases[] = {{"++", SPIN_FOUND_IN_GROUP, "", {0.6, 0.8, 0.8, -0.6}},
                 {"++", SPIN_FOUND_DRIFT, "", {0.6, -0.77, 0.8, 0.64}},
                 {"++", SPIN_FOUND_OTHER_METRIC, "+-", {1.25, 0.75, 0.75, 1.25}},
                 {"+-", SPIN_FOUND_OTHER_METRIC, "++", {0.6, -0.8, 0.8, 0.6}},
                 {"+++", SPIN_FOUND_OTHER_FRAME, "", {0, -1, 0, 1, -1, 0, 0, 0, 1}},
                 {"+++", SPIN_FOUND_OTHER_FRAME, "", {-1, 1, 0, 0, 1, 0, 0, 0, -1}},
                 {"+++", SPIN_FOUND_OTHER_FRAME, "", {0, -1, 1, 1, -1, 0, 0, 0, 1}},
                 {"+++", SPIN_FOUND_NOTHING, "", {1, 0.5, 0, 0, 1, 0, 0, 0, 1}},
                 {"+++", SPIN_FOUND_NOTHING, "", {2, 1, 0, 1, 1, 0, 0, 0, 1}},
                 {"+++", SPIN_FOUND_NOTHING, "", {1, 2, 3, 4, 5, 6, 7, 8, 9}},
                 {"+++", SPIN_FOUND_NOTHING, "", {0}},
                 {"++", SPIN_FOUND_NOTHING, "", {1e308, 1e308, 1.7e308, 1.6e308}},
                 {"00", SPIN_FOUND_NOTHING, "", {1, 2, 3, 4}},
                 {"+++", SPIN_FOUND_POSE, "++0", {0.6, -0.8, 5, 0.8, 0.6, 6, 0, 0, 1}},
                 {"++-", SPIN_FOUND_POSE, "++0", {0.6, -0.8, 5, 0.8, 0.6, 6, 0, 0, 1}},
                 {"0++", SPIN_FOUND_POSE, "0++", {0.6, -0.8, 5, 0.8, 0.6, 6, 0, 0, 1}},
                 {"+++", SPIN_FOUND_POSE, "++0", {0.6, -0.8, 0.005, 0.8, 0.6, 0, 1e-17, 0, 1}},
                 {"+++", SPIN_FOUND_POSE, "+-0", {1.25, 0.75, 5, 0.75, 1.25, 6, 0, 0, 1}},
                 {"+++", SPIN_FOUND_POSE, "++0", {2, 0, 5, 0, 2, 6, 0, 0, 1}},
                 {"+++", SPIN_FOUND_POSE, "++0", {0.6, -0.77, 5, 0.8, 0.64, 6, 0, 0, 1}},
                 {"+++", SPIN_FOUND_POSE, "", {2, 3, 5, 1, 7, 6, 0, 0, 1}},
                 {"+++", SPIN_FOUND_POSE_BY_COLUMNS, "++0", {0.6, 0.8, 0, -0.8, 0.6, 0, 5, 6, 1}},
                 {"++0", SPIN_FOUND_IN_GROUP, "", {0.6, 0.8, 0, -0.8, 0.6, 0, 5, 6, 1}},
                 {"+++", SPIN_FOUND_IN_GROUP, "", {1, 0, 1e-4, 0, 1, 0, -1e-4, 0, 1}}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const spin_diagnosis found =
            diagnose(cases[k].metric, strlen(cases[k].metric), cases[k].matrix);
        cr_expect_eq(found.finding, cases[k].finding, "case %zu: %d", k, found.finding);
        cr_expect_str_eq(found.metrics[0], cases[k].other, "case %zu", k);
        cr_expect(found.least_scale == 1 && found.greatest_scale == 1, "case %zu", k);
    }
}

static const char *const METRICS[] = {"+++",  "---",   "+++-",          "+---",
                                      "++--", "+-+-+", "++++++++++++--"};

static size_t random_matrix(const char *metric, uint64_t *seed, double *matrix) {
    test_element element = {.metric = metric};
    test_element_randomize(&element, seed, 1);
    test_element_matrix(&element, matrix);
    return strlen(metric);
}

Test(diagnosis, measures_a_common_scale_and_the_scales_of_axes) {
    const double scales[] = {2.5, 1.05, 1e-3, 1e-200, 1e200};
    uint64_t seed = 1;
    for (size_t trial = 0; trial < COUNT_OF(METRICS) * COUNT_OF(scales); trial++) {
        const char *metric = METRICS[trial % COUNT_OF(METRICS)];
        const double scale = scales[trial / COUNT_OF(METRICS)];
        double exact[MOST_ENTRIES], x[3][MOST_ENTRIES];
        const size_t n = random_matrix(metric, &seed, exact);
        for (size_t k = 0; k < n * n; k++) {
            x[0][k] = scale * exact[k];
            x[1][k] = x[0][k] * (double)(1 + k % n);
            const size_t row = k / n;
            x[2][k] = x[0][k] * (double)(1 + row);
        }
        for (size_t way = 0; way < 3; way++) {
            const spin_diagnosis found = diagnose(metric, n, x[way]);
            cr_assert_eq(found.finding, way ? SPIN_FOUND_SCALED_AXES : SPIN_FOUND_SCALE,
                         "%s times %g, way %zu: %d", metric, scale, way, found.finding);
            cr_assert_float_eq(found.least_scale / scale, 1, 1e-13);
            cr_assert_float_eq(found.greatest_scale / scale, way ? (double)n : 1, 1e-12);
        }
    }
}

Test(diagnosis, tells_drift_from_another_metric) {
    uint64_t seed = 2;
    for (size_t trial = 0; trial < 10 * COUNT_OF(METRICS); trial++) {
        const char *metric = METRICS[trial / 10];
        double x[MOST_ENTRIES];
        const size_t n = random_matrix(metric, &seed, x);
        const bool definite = !strchr(metric, '+') || !strchr(metric, '-');
        spin_diagnosis found = diagnose(test_metric((unsigned)n - definite, definite, 0), n, x);
        cr_assert_eq(found.finding, SPIN_FOUND_OTHER_METRIC);
        for (size_t k = 0; k < n; k++)
            cr_assert_eq(found.metrics[0][k] == found.metrics[0][0], metric[k] == metric[0]);
        for (size_t k = 0; k < n * n; k++)
            x[k] += test_uniform(&seed, -0.01, 0.01);
        spin_options strict = SPIN_OPTIONS_INIT;
        strict.tolerance = 1e-4;
        ASSERT_OK(spin_diagnose(test_algebra(metric), &found, n, x, &strict));
        cr_assert(found.finding == SPIN_FOUND_DRIFT && found.defect > 1e-4 && found.defect < 0.1);
    }
}

Test(diagnosis, sees_an_oblique_frame_in_any_signature) {
    uint64_t seed = 3;
    for (size_t trial = 0; trial < 10 * COUNT_OF(METRICS); trial++) {
        double x[MOST_ENTRIES];
        const size_t n = random_matrix(METRICS[trial / 10], &seed, x);
        /* The second vector of the frame is e2 + 3 e1. */
        for (size_t k = 0; k < n; k++)
            x[k * n + 1] += 3 * x[k * n];
        for (size_t k = 0; k < n; k++)
            x[k] -= 3 * x[n + k];
        cr_assert_eq(diagnose(METRICS[trial / 10], n, x).finding, SPIN_FOUND_OTHER_FRAME, "%zu",
                     trial);
    }
}

Test(diagnosis, examines_only_the_linear_part_of_a_pose) {
    spin_diagnosis found = diagnose("0++", 2, (double[]){1.5, -2, 1e9, 2, 1.5, 7});
    cr_assert(found.finding == SPIN_FOUND_SCALE && found.least_scale == 2.5);
    found = diagnose("+0+", 2, (double[]){1.25, 0.75, 5, 0.75, 1.25, 6});
    cr_assert_eq(found.finding, SPIN_FOUND_OTHER_METRIC);
    cr_assert_str_eq(found.metrics[0], "+0-");
    const double in[] = {1, 0, 0, 0, 1, NAN};
    ASSERT_STATUS(spin_diagnose(test_algebra("++0"), &found, 2, in, NULL), CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(spin_diagnose(test_algebra("+++"), &found, 2, in, NULL),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_diagnose(test_algebra("++0"), &found, 1, in, NULL), CLIFFORD_BAD_ARGUMENT);
}

Test(diagnosis, measures_a_move_and_the_scale_that_it_drops) {
    const struct {
        const char *metric;
        size_t rows;
        double given[6], moved[6];
        spin_move expected;
    } cases[] = {{"++", 2, {1.5, -2, 2, 1.5}, {0.6, -0.8, 0.8, 0.6}, {1.2, 2.5}},
                 {"++", 2, {0.99, 0, 0, 1.02}, {1, 0, 0, 1}, {0.02, 1}},
                 {"+-", 2, {2.5, 1.5, 1.5, 2.5}, {1.25, 0.75, 0.75, 1.25}, {1.25, 2}},
                 {"0++", 2, {0.3, -0.4, 9, 0.4, 0.3, 7}, {0.6, -0.8, 9, 0.8, 0.6, 7}, {0.4, 0.5}}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        spin_move move;
        ASSERT_OK(spin_measure_move(test_algebra(cases[k].metric), &move, cases[k].rows,
                                    cases[k].given, cases[k].moved));
        cr_assert_float_eq(move.distance, cases[k].expected.distance, 1e-15);
        cr_assert_float_eq(move.scale, cases[k].expected.scale, 1e-15);
    }
}

static clifford_status ask_everything(void *algebra) {
    spin_diagnosis found;
    const double lattice[] = {0, -1, 1, 1, -1, 0, 0, 0, 1},
                 boost[] = {1, 0, 0, 0, 1.25, 0.75, 0, 0.75, 1.25};
    const clifford_status status = spin_diagnose(algebra, &found, 3, lattice, NULL);
    return status ? status : spin_diagnose(algebra, &found, 3, boost, NULL);
}

Test(diagnosis, survives_failed_allocations) {
    test_fail_each_allocation(ask_everything, test_algebra("+++"));
}

static void expect_verdict(const char *metric, spin_claim claim, spin_ruling ruling,
                           spin_doubt doubt) {
    claim.tolerance = SPIN_DEFAULT_TOLERANCE;
    const spin_verdict got = spin_judge(metric ? test_algebra(metric) : NULL, &claim);
    cr_expect(got.ruling == ruling && got.doubt == doubt, "%s with flags %u: %d and %d",
              metric ? metric : "a last row", claim.flags, got.ruling, got.doubt);
}

Test(diagnosis, a_verdict_depends_on_what_the_user_said) {
    const double boost[] = {cosh(0.002), sinh(0.002), sinh(0.002), cosh(0.002)};
    spin_claim claim = {SPIN_SUBJECT_MATRIX, 0, 2, boost, .distance = 0.002};
    expect_verdict("++", claim, SPIN_ACCEPTED, SPIN_DOUBT_NONE);
    claim.flags = SPIN_CLAIM_MOVED;
    expect_verdict("++", claim, SPIN_NOTED, SPIN_DOUBT_OTHER_METRIC);
    claim.flags |= SPIN_CLAIM_HURRIED;
    expect_verdict("++", claim, SPIN_ACCEPTED, SPIN_DOUBT_NONE);
    claim.flags |= SPIN_CLAIM_GUESSED;
    expect_verdict("++", claim, SPIN_REFUSED, SPIN_DOUBT_OTHER_METRIC);

    const double pose[] = {1, 0, 5, 0, 1, 6, 0.005, 0, 1};
    claim = (spin_claim){SPIN_SUBJECT_LAST_ROW, 0, 2, pose, .last_row = pose + 6};
    expect_verdict(NULL, claim, SPIN_REFUSED, SPIN_DOUBT_LAST_ROW);
    claim.flags = SPIN_CLAIM_TRANSPOSED;
    expect_verdict(NULL, claim, SPIN_ACCEPTED, SPIN_DOUBT_NONE);
}

Test(diagnosis, a_claim_that_cannot_be_judged_is_refused) {
    const double numbers[8] = {1};
    cr_expect_eq(spin_judge(NULL, NULL).ruling, SPIN_REFUSED);
    expect_verdict(NULL, (spin_claim){SPIN_SUBJECT_LAST_ROW, .numbers = numbers}, SPIN_REFUSED,
                   SPIN_DOUBT_NONE);
    expect_verdict("++", (spin_claim){SPIN_SUBJECT_MATRIX, .rows = 3, .numbers = numbers},
                   SPIN_REFUSED, SPIN_DOUBT_NONE);
    expect_verdict("++", (spin_claim){SPIN_SUBJECT_EIGHT, .numbers = numbers}, SPIN_REFUSED,
                   SPIN_DOUBT_NONE);
}
