/* Poses as a translation with a quaternion and as dual quaternions, against Hamilton's formulas. */
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <spinlift/spin.h>
#include <string.h>

/* Not a multiple of any vector's length, so the last items take a path of their own. */
enum { COUNT = 61 };

static const char *const METRICS[] = {"+++0", "0+++", "+0++", "++0+"};

typedef struct reference {
    double pose[12], row[8];
    size_t length;
    double size; /* of the translation */
} reference;

static reference make_reference(spin_pose_form form, spin_quaternion_order order, const double *q,
                                const double *t) {
    const long double length = sqrtl((long double)q[0] * q[0] + (long double)q[1] * q[1] +
                                     (long double)q[2] * q[2] + (long double)q[3] * q[3]);
    const long double w = q[0] / length, x = q[1] / length, y = q[2] / length, z = q[3] / length;
    const long double pose[] = {
        1 - 2 * (y * y + z * z), 2 * (x * y - w * z),     2 * (x * z + w * y),     t[0],
        2 * (x * y + w * z),     1 - 2 * (x * x + z * z), 2 * (y * z - w * x),     t[1],
        2 * (x * z - w * y),     2 * (y * z + w * x),     1 - 2 * (x * x + y * y), t[2]};
    const long double halves[2][4] = {
        {w, x, y, z},
        {(-t[0] * x - t[1] * y - t[2] * z) / 2, (t[0] * w + t[1] * z - t[2] * y) / 2,
         (t[1] * w + t[2] * x - t[0] * z) / 2, (t[2] * w + t[0] * y - t[1] * x) / 2}};
    const bool dual = form == SPIN_DUAL_QUATERNION;
    reference r = {.length = dual ? 8 : 7, .size = fabs(t[0]) + fabs(t[1]) + fabs(t[2])};
    for (size_t k = 0; k < 12; k++)
        r.pose[k] = (double)pose[k];
    memcpy(r.row, t, 3 * sizeof *t);
    for (size_t k = 0; k < (dual ? 8 : 4); k++)
        r.row[(dual ? 0 : 3) + k] = (double)halves[k / 4][(k + (order == SPIN_XYZW)) % 4];
    return r;
}

/* Every fifth is a half-turn. Its z is negative, which makes the rotor's e12 positive. */
static reference random_reference(spin_pose_form form, spin_quaternion_order order, uint64_t *seed,
                                  size_t item) {
    const double sizes[] = {1, 0, 1e-290, 1e9, 1e300, 5e-3, 100};
    double q[4], t[3];
    q[0] = item % 5 ? test_uniform(seed, 0.01, 1) : 0;
    for (size_t k = 0; k < 3; k++) {
        q[k + 1] = k == 2 && q[0] == 0 ? test_uniform(seed, -1, -0.1) : test_uniform(seed, -1, 1);
        t[k] = sizes[item % COUNT_OF(sizes)] * test_uniform(seed, -1, 1);
    }
    return make_reference(form, order, q, t);
}

static void check_both_ways(const clifford_algebra *algebra, spin_pose_form form,
                            spin_quaternion_order order, uint64_t seed) {
    reference expected[COUNT];
    double poses[COUNT * 12], rows[COUNT * 8], lifted[COUNT * 8], covered[COUNT * 12];
    for (size_t k = 0; k < COUNT; k++) {
        expected[k] = random_reference(form, order, &seed, k);
        memcpy(poses + 12 * k, expected[k].pose, sizeof expected[k].pose);
        memcpy(rows + expected[k].length * k, expected[k].row, sizeof expected[k].row);
    }
    ASSERT_OK(spin_lift_pose_quaternions(algebra, form, order, COUNT, poses, lifted, NULL, NULL));
    ASSERT_OK(spin_cover_pose_quaternions(algebra, form, order, COUNT, rows, covered, NULL, NULL));
    const bool dual = form == SPIN_DUAL_QUATERNION;
    for (size_t k = 0; k < COUNT; k++) {
        const reference *r = &expected[k];
        const double bound = 4 * DBL_EPSILON, translation_bound = dual ? bound * r->size : 0;
        for (size_t j = 0; j < r->length; j++)
            cr_assert_leq(fabs(lifted[k * r->length + j] - r->row[j]),
                          (dual ? j >= 4 : j < 3) ? translation_bound : bound, "%zu, %zu", k, j);
        for (size_t j = 0; j < 12; j++)
            cr_assert_leq(fabs(covered[k * 12 + j] - r->pose[j]),
                          j % 4 == 3 ? translation_bound : bound, "%zu, %zu", k, j);
    }
}

Test(pose_forms, follow_hamilton_in_both_orders_wherever_the_null_axis_is) {
    FOR_EACH_BACKEND(backend)
        for (unsigned k = 0; k < 4 * COUNT_OF(METRICS); k++)
            check_both_ways(test_algebra(METRICS[k / 4]), (spin_pose_form)(k % 2),
                            (spin_quaternion_order)(k / 2 % 2), k + 1);
}

static void check_refusals(spin_pose_form form) {
    const clifford_algebra *algebra = test_algebra("+++0");
    const reference good =
        make_reference(form, SPIN_WXYZ, (double[]){4, 0, 0, 3}, (double[]){5, 6, 7});
    const size_t length = good.length, q = length == 7 ? 3 : 0;
    double poses[COUNT][12], rows[COUNT * 8], defects[COUNT];
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = defects;
    clifford_status each[COUNT];
    for (size_t k = 0; k < COUNT; k++)
        memcpy(poses[k], good.pose, sizeof good.pose);
    poses[3][10] = -1;
    poses[4][7] = INFINITY;
    poses[17][0] = 2;
    poses[60][11] = NAN;
    const clifford_status lifts[COUNT] = {[3] = CLIFFORD_REFLECTION,
                                          [4] = CLIFFORD_NOT_FINITE,
                                          [17] = CLIFFORD_NOT_IN_GROUP,
                                          [60] = CLIFFORD_NOT_FINITE};
    ASSERT_STATUS(
        spin_lift_pose_quaternions(algebra, form, SPIN_WXYZ, COUNT, *poses, rows, each, &options),
        CLIFFORD_REFLECTION);
    cr_assert_arr_eq(each, lifts, sizeof each);
    cr_assert(defects[16] < 1e-15 && defects[17] > 0.1);
    for (size_t k = 0; k < COUNT * length; k++) {
        const double expected = good.row[k % length];
        cr_assert(lifts[k / length] ? isnan(rows[k]) : fabs(rows[k] - expected) < 1e-14);
        rows[k] = expected;
    }
    memset(rows + 2 * length + q, 0, 4 * sizeof *rows);
    rows[9 * length + 1] = -INFINITY;
    rows[59 * length + 6] = NAN;
    const clifford_status covers[COUNT] = {
        [2] = CLIFFORD_NOT_VERSOR, [9] = CLIFFORD_NOT_FINITE, [59] = CLIFFORD_NOT_FINITE};
    ASSERT_STATUS(
        spin_cover_pose_quaternions(algebra, form, SPIN_WXYZ, COUNT, rows, *poses, each, &options),
        CLIFFORD_NOT_VERSOR);
    cr_assert_arr_eq(each, covers, sizeof each);
    for (size_t k = 0; k < COUNT; k++)
        cr_assert(covers[k] ? isnan(poses[k][0]) && isnan(poses[k][11])
                            : test_gap(12, poses[k], good.pose) < 1e-14 && defects[k] < 1e-15);
}

Test(pose_forms, refuse_each_bad_item_in_its_place) {
    FOR_EACH_BACKEND(backend) {
        check_refusals(SPIN_TRANSLATION_QUATERNION);
        check_refusals(SPIN_DUAL_QUATERNION);
    }
}

Test(pose_forms, report_the_length_of_a_quaternion_beside_a_translation) {
    const double expected[] = {0.28, -0.96, 0, 5, 0.96, 0.28, 0, 6, 0, 0, 1, 7};
    const double scales[][2] = {
        {1.001, 1e-3}, {0.999, 1e-3}, {5, 0.48}, {1e-200, 0.5}, {1e200, 0.5}};
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < COUNT_OF(scales); k++) {
            const double row[] = {5, 6, 7, 0, 0, 0.6 * scales[k][0], 0.8 * scales[k][0]};
            double pose[12], defect;
            spin_options options = SPIN_OPTIONS_INIT;
            options.defects = &defect;
            ASSERT_OK(spin_cover_pose_quaternions(test_algebra("+++0"), SPIN_TRANSLATION_QUATERNION,
                                                  SPIN_XYZW, 1, row, pose, NULL, &options));
            cr_assert_leq(test_gap(12, pose, expected), 1e-15);
            cr_assert_float_eq(defect, scales[k][1], 2e-6);
        }
}

Test(pose_forms, tell_other_rows_from_dual_quaternions_and_motors) {
    const struct {
        double row[8], defect;
    } cases[] = {{{1700000000.5, 1, 2, 3, 0, 0, 0.6, 0.8}, 0.5},
                 {{2, 0, 0, 0, 0, 0, 0, 0}, 0.375},
                 {{1, 0, 0, 0, 1e6, 0, 0, 1e6}, M_SQRT1_2},
                 {{1, 0, 0, 0, 3e-3, 0, 0, 3e-3}, 3e-3},
                 {{1, 0, 0, 0, 0, 1e6, 0, 0}, 0},
                 {{0}, 0.5}};
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < COUNT_OF(cases); k++) {
            const clifford_algebra *algebra = test_algebra("+++0");
            double pose[12], defect;
            spin_options options = SPIN_OPTIONS_INIT;
            options.defects = &defect;
            ASSERT_STATUS(spin_cover_pose_quaternions(algebra, SPIN_DUAL_QUATERNION, SPIN_WXYZ, 1,
                                                      cases[k].row, pose, NULL, &options),
                          cases[k].defect > 0.01 ? CLIFFORD_NOT_VERSOR : CLIFFORD_OK);
            cr_assert_float_eq(defect, cases[k].defect, 1e-12, "%zu", k);
            ASSERT_OK(spin_motor_defects(algebra, 1, cases[k].row, &defect));
            cr_assert_float_eq(defect, cases[k].defect, 1e-12, "%zu", k);
        }
}

Test(pose_forms, keep_a_path_continuous_by_its_rotations_alone) {
    double rows[][7] = {{9, 9, 9, 0.6, 0, 0, 0.8},
                        {NAN, NAN, NAN, NAN, NAN, NAN, NAN},
                        {9, 9, 9, 0.6, 0, 0, -0.8},
                        {-9, -9, -9, 1, 0, 0, 0}};
    double previous[4] = {0};
    ASSERT_OK(spin_make_poses_continuous(SPIN_TRANSLATION_QUATERNION, 3, *rows, previous));
    ASSERT_OK(spin_make_poses_continuous(SPIN_TRANSLATION_QUATERNION, 1, rows[3], previous));
    cr_assert_eq(test_gap(7, rows[2], (double[]){9, 9, 9, -0.6, 0, 0, 0.8}), 0);
    cr_assert_eq(test_gap(7, rows[3], (double[]){-9, -9, -9, -1, 0, 0, 0}), 0);
    double duals[][8] = {{1, 0, 0, 0, 0, 50, 0, 0}, {-1, 0, 0, 0, 0, 50, 0, 0}};
    ASSERT_OK(spin_make_poses_continuous(SPIN_DUAL_QUATERNION, 2, *duals, previous));
    cr_assert(duals[0][0] == -1 && duals[0][5] == -50 && duals[1][0] == -1 && duals[1][5] == 50);
    ASSERT_STATUS(spin_make_poses_continuous((spin_pose_form)2, 2, *duals, previous),
                  CLIFFORD_BAD_ARGUMENT);
}

Test(pose_forms, need_three_positive_axes_and_a_known_form) {
    double in[20] = {0}, out[20];
    const char *const metrics[] = {"+++", "++0", "++-0", "+++-0"};
    clifford_status each;
    for (size_t k = 0; k < COUNT_OF(metrics); k++) {
        ASSERT_STATUS(spin_lift_pose_quaternions(test_algebra(metrics[k]), SPIN_DUAL_QUATERNION,
                                                 SPIN_WXYZ, 1, in, out, &each, NULL),
                      CLIFFORD_WRONG_SIGNATURE);
        cr_assert_eq(each, CLIFFORD_WRONG_SIGNATURE);
    }
    ASSERT_STATUS(spin_cover_pose_quaternions(test_algebra("+++0"), (spin_pose_form)2, SPIN_WXYZ, 1,
                                              in, out, NULL, NULL),
                  CLIFFORD_BAD_ARGUMENT);
}
