#include "tests/spin/lists.h"

#include <math.h>
#include <spinlift/spin.h>
#include <string.h>

enum { MOST_AXES = 7, MOST_ENTRIES = MOST_AXES * MOST_AXES, MOST_TERMS = 1 << (MOST_AXES - 1) };
static const char *const METRICS[] = {"+0",   "0-",   "++0",   "+0+",    "+++0",
                                      "0+++", "+0++", "-++0+", "+-0+-+", "++++++0"};

/* A random pose, and the matrix that moves the planes as the pose does. */
static void make_pose(const char *metric, uint64_t *seed, double *pose, double *planes) {
    const size_t n = strlen(metric), m = n - 1, null = strcspn(metric, "0");
    char space[MOST_AXES] = "";
    for (size_t i = 0; i < m; i++)
        space[i] = metric[i + (i >= null)];
    double linear[MOST_ENTRIES];
    ASSERT_OK(spin_random(test_algebra(space), linear, seed, 1));
    memset(planes, 0, n * n * sizeof *planes);
    planes[null * n + null] = 1;
    for (size_t i = 0; i < m; i++) {
        const double shift = pose[i * n + m] = test_uniform(seed, -9, 9);
        for (size_t j = 0; j < m; j++) {
            const size_t column = j + (j >= null);
            pose[i * n + j] = planes[(i + (i >= null)) * n + column] = linear[i * m + j];
            planes[null * n + column] -= (space[i] == '+' ? shift : -shift) * linear[i * m + j];
        }
    }
}

Test(pose, lifts_to_the_motor_that_moves_the_planes_and_comes_back) {
    uint64_t seed = 1;
    for (size_t k = 0; k < 5 * COUNT_OF(METRICS); k++) {
        const clifford_algebra *algebra = test_algebra(METRICS[k / 5]);
        const size_t n = clifford_algebra_axes(algebra);
        double pose[MOST_ENTRIES], planes[MOST_ENTRIES], back[MOST_ENTRIES], dense[MOST_TERMS];
        make_pose(METRICS[k / 5], &seed, pose, planes);
        clifford_multivector *motor = test_multivector(), *expected = test_multivector();
        ASSERT_OK(spin_lift(algebra, expected, planes, NULL));
        ASSERT_OK(spin_lift_poses(algebra, 1, pose, dense, NULL, NULL));
        ASSERT_OK(clifford_from_dense_even(algebra, motor, dense));
        cr_assert_leq(test_distance(motor, expected), 1e-14, "%s", METRICS[k / 5]);
        ASSERT_OK(spin_cover_poses(algebra, 1, dense, back, NULL, NULL));
        cr_assert_leq(test_gap((n - 1) * n, back, pose), 1e-13);

        spin_factors *factors = test_factors();
        ASSERT_OK(spin_factorize_pose(algebra, factors, pose, NULL));
        cr_assert_leq(test_distance_up_to_sign(list_expand(algebra, factors), expected), 1e-14);
        ASSERT_OK(spin_pose_from_matrix(algebra, back, planes));
        cr_assert_leq(test_gap((n - 1) * n, back, pose), 1e-13);
    }
}

Test(pose, keeps_a_long_translation_beside_a_rounded_rotation) {
    const clifford_algebra *algebra = test_algebra("+++0");
    const double pose[] = {0.269,  -0.651, -0.710, 4e6,    0.367, 0.751,
                           -0.549, -5e6,   0.890,  -0.113, 0.441, 123.456};
    double motor[8], back[2][12], defect;
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = &defect;
    ASSERT_OK(spin_lift_poses(algebra, 1, pose, motor, NULL, &options));
    cr_assert(defect > 1e-5 && defect < 2e-3);
    ASSERT_OK(spin_cover_poses(algebra, 1, motor, back[0], NULL, NULL));
    spin_factors *factors = test_factors();
    ASSERT_OK(spin_factorize_pose(algebra, factors, pose, NULL));
    ASSERT_OK(spin_pose_from_matrix(algebra, back[1], list_cover(algebra, factors)));
    for (size_t k = 0; k < 12; k++)
        for (size_t way = 0; way < 2; way++)
            cr_assert_float_eq(back[way][k], pose[k], k % 4 == 3 ? 1e-8 : 2e-3);
}

Test(pose, a_boost_costs_the_translation_no_more_than_it_costs_a_lift) {
    const clifford_algebra *algebra = test_algebra("+++-0");
    uint64_t seed = 5;
    for (int trial = 0; trial < 20; trial++) {
        double linear[16], pose[20], motor[16], back[20];
        ASSERT_OK(spin_random(test_algebra("+++-"), linear, &seed, 18));
        for (size_t k = 0; k < 20; k++)
            pose[k] = k % 5 < 4 ? linear[k - k / 5] : test_uniform(&seed, -1, 1);
        ASSERT_OK(spin_lift_poses(algebra, 1, pose, motor, NULL, NULL));
        ASSERT_OK(spin_cover_poses(algebra, 1, motor, back, NULL, NULL));
        for (size_t k = 4; k < 20; k += 5)
            cr_assert_float_eq(back[k], pose[k], test_lift_bound(4, linear));
    }
}

Test(pose, makes_the_first_term_positive_at_a_half_turn) {
    const double pose[] = {1, 0, 0, 6, 0, -1, 0, 0, 0, 0, -1, 8};
    double motor[8];
    ASSERT_OK(spin_lift_poses(test_algebra("0+++"), 1, pose, motor, NULL, NULL));
    cr_assert_eq(test_gap(8, motor, (double[]){0, 0, 4, 0, 0, 0, 1, -3}), 0);
}

Test(pose, factors_a_reflection_under_pin) {
    const clifford_algebra *algebra = test_algebra("0++");
    const double pose[] = {0.6, 0.8, 1, 0.8, -0.6, 2};
    spin_factors *factors = test_factors();
    spin_options pin = SPIN_OPTIONS_INIT;
    pin.flags = SPIN_PIN;
    double back[6];
    ASSERT_STATUS(spin_factorize_pose(algebra, factors, pose, NULL), CLIFFORD_REFLECTION);
    ASSERT_OK(spin_factorize_pose(algebra, factors, pose, &pin));
    ASSERT_OK(spin_pose_from_matrix(algebra, back, list_cover(algebra, factors)));
    cr_assert_leq(test_gap(6, back, pose), 1e-15);
    ASSERT_OK(spin_factors_inverse(algebra, factors, factors));
    ASSERT_OK(spin_pose_from_inverse(algebra, back, list_cover(algebra, factors)));
    cr_assert_leq(test_gap(6, back, pose), 1e-15);
}

Test(pose, reports_each_refusal_of_a_long_batch_in_its_place) {
    enum { COUNT = 700 };
    const clifford_algebra *algebra = test_algebra("+++0");
    static double poses[COUNT][12], motors[COUNT][8], back[COUNT][12], defects[COUNT];
    clifford_status each[COUNT], expected[COUNT] = {[300] = CLIFFORD_NOT_FINITE,
                                                    [511] = CLIFFORD_NOT_IN_GROUP,
                                                    [699] = CLIFFORD_REFLECTION};
    for (size_t k = 0; k < COUNT; k++)
        memcpy(poses[k], (double[]){0.6, -0.8, 0, (double)k, 0.8, 0.6, 0, 1, 0, 0, 1, 2},
               sizeof *poses);
    poses[300][7] = INFINITY;
    poses[511][10] = 2;
    poses[699][10] = -1;
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = defects;
    const size_t before = test_allocation_count();
    ASSERT_OK(spin_lift_poses(algebra, 300, *poses, *motors, each, &options));
    cr_assert_lt(test_allocation_count() - before, 10);
    ASSERT_STATUS(spin_lift_poses(algebra, COUNT, *poses, *motors, each, &options),
                  CLIFFORD_NOT_FINITE);
    cr_assert_arr_eq(each, expected, sizeof each);
    cr_assert(defects[510] < 1e-15 && defects[511] > 0.1);
    ASSERT_STATUS(spin_cover_poses(algebra, COUNT, *motors, *back, each, NULL),
                  CLIFFORD_NOT_FINITE);
    for (size_t k = 0; k < COUNT; k++)
        cr_assert(expected[k] ? each[k] && isnan(motors[k][7]) && isnan(back[k][11])
                              : !each[k] && test_gap(12, back[k], poses[k]) < 1e-12);
}

Test(pose, refuses_a_motor_that_overflows) {
    const double c = cosh(40), pose[] = {c, c, 1e305, c, c, 0};
    double motor[4];
    clifford_status each;
    ASSERT_STATUS(spin_lift_poses(test_algebra("+-0"), 1, pose, motor, &each, NULL),
                  CLIFFORD_OVERFLOW);
    cr_assert(each == CLIFFORD_OVERFLOW && isnan(motor[0]));
}

Test(pose, needs_one_null_axis_that_stays_fixed) {
    double in[9] = {0}, out[9];
    const char *const metrics[] = {"+++", "+00", "0"};
    for (size_t k = 0; k < COUNT_OF(metrics); k++) {
        const clifford_algebra *algebra = test_algebra(metrics[k]);
        ASSERT_STATUS(spin_lift_poses(algebra, 1, in, out, NULL, NULL), CLIFFORD_WRONG_SIGNATURE);
        ASSERT_STATUS(spin_cover_poses(algebra, 1, in, out, NULL, NULL), CLIFFORD_WRONG_SIGNATURE);
        ASSERT_STATUS(spin_nearest_pose(algebra, out, in), CLIFFORD_WRONG_SIGNATURE);
    }
    const double moves_points[] = {1, 0, 5, 0, 1, 6, 0, 0, 1};
    ASSERT_STATUS(spin_pose_from_matrix(test_algebra("++0"), out, moves_points),
                  CLIFFORD_NOT_IN_GROUP);
    ASSERT_STATUS(spin_pose_from_inverse(test_algebra("++0"), out, moves_points),
                  CLIFFORD_NOT_IN_GROUP);
}

/* The kernels allocate nothing, so this is a half-turn with a translation that is too long for
 * them. */
static clifford_status go_through_poses(void *algebra) {
    double pose[] = {-1, 0, 1e200, 0, -1, 2}, motor[4];
    spin_factors *factors;
    clifford_status status = spin_factors_new(&factors);
    if (!status)
        status = spin_factorize_pose(algebra, factors, pose, NULL);
    spin_factors_free(factors);
    if (!status)
        status = spin_lift_poses(algebra, 1, pose, motor, NULL, NULL);
    return status ? status : spin_cover_poses(algebra, 1, motor, pose, NULL, NULL);
}

Test(pose, survives_failed_allocations) {
    test_fail_each_allocation(go_through_poses, test_algebra("0++"));
}
