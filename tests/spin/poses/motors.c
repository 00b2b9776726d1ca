/* Batches of poses and motors in every small metric, against products of rotations, boosts and
 * shears that are multiplied out in long double. */
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <spinlift/spin.h>
#include <string.h>

enum { MOST_AXES = 6, MOST_ENTRIES = MOST_AXES * MOST_AXES, MOST_TERMS = 1 << (MOST_AXES - 1) };

/* Not a multiple of any vector's length, so the last items take a path of their own. */
enum { COUNT = 21 };

typedef struct sample {
    char metric[MOST_AXES + 1];
    size_t n, null, pose_length, motor_length;
    double poses[COUNT * MOST_ENTRIES], motors[COUNT * MOST_TERMS];
    double lengths[COUNT]; /* of the translations */
} sample;

/* A random element without shears, or a half-turn in an oblique plane if the metric has one. */
static void append_linear_part(test_element *element, const char *space, size_t null,
                               uint64_t *seed, bool half_turn) {
    test_element linear = {.metric = space};
    test_element_randomize(&linear, seed, 1);
    const char *twin = strchr(space + 1, space[0]);
    if (half_turn && twin) {
        const size_t count = linear.count;
        test_element_append(&linear, 0, (unsigned)(twin - space), TEST_PI);
        test_element_undo(&linear, count);
    }
    for (size_t k = 0; k < linear.count; k++) {
        const unsigned i = linear.factors[k].i, j = linear.factors[k].j;
        test_element_append(element, i + (i >= null), j + (j >= null), linear.factors[k].angle);
    }
}

static void make_item(sample *s, const char *space, uint64_t *seed, size_t item) {
    const double lengths[] = {1, 1e-280, 1e280, 0, 1e8};
    const size_t n = s->n, null = s->null;
    double *pose = s->poses + item * s->pose_length, planes[MOST_ENTRIES];
    test_element element = {.metric = s->metric};
    s->lengths[item] = lengths[item % COUNT_OF(lengths)];
    for (size_t i = 0; i + 1 < n; i++) {
        const double t = pose[i * n + n - 1] = s->lengths[item] * test_uniform(seed, -1, 1);
        test_element_append(&element, (unsigned)(i < null ? i : null),
                            (unsigned)(i < null ? null : i + 1), space[i] == '+' ? -t : t);
    }
    append_linear_part(&element, space, null, seed, item % 4 == 1);
    test_element_matrix(&element, planes);
    test_element_rotor(&element, s->motors + item * s->motor_length);
    for (size_t i = 0; i + 1 < n; i++)
        for (size_t j = 0; j + 1 < n; j++)
            pose[i * n + j] = planes[(i + (i >= null)) * n + j + (j >= null)];
}

static void make_sample(sample *s, size_t n, unsigned negative, size_t null) {
    *s = (sample){
        .n = n, .null = null, .pose_length = n * (n - 1), .motor_length = (size_t)1 << (n - 1)};
    char space[MOST_AXES] = "";
    s->metric[null] = '0';
    for (size_t i = 0; i + 1 < n; i++)
        s->metric[i + (i >= null)] = space[i] = negative >> i & 1 ? '-' : '+';
    uint64_t seed = 100 * n + 7 * (uint64_t)negative + null;
    for (size_t item = 0; item < COUNT; item++)
        make_item(s, space, &seed, item);
}

static bool has_null_axis(const sample *s, size_t index) {
    return (index << 1 | (size_t)__builtin_parityll(index)) >> s->null & 1;
}

/* The largest entry of A, or 1. It scales the error bounds. */
static double size_of(const sample *s, const double *pose) {
    double size = 1;
    for (size_t k = 0; k < s->pose_length; k++)
        size = k % s->n + 1 < s->n ? fmax(size, fabs(pose[k])) : size;
    return size;
}

static void check_motor(const sample *s, size_t item, const double *motor) {
    const double *exact = s->motors + item * s->motor_length;
    double overlap = 0, squares = 0, first = 0;
    for (size_t k = 0; k < s->motor_length; k++) {
        overlap += has_null_axis(s, k) ? 0 : motor[k] * exact[k];
        squares += has_null_axis(s, k) ? 0 : exact[k] * exact[k];
        first = first != 0 ? first : motor[k];
    }
    cr_assert_gt(first, 0, "%s, item %zu", s->metric, item);
    const double bound = 4 * (double)s->n * DBL_EPSILON * sqrt(squares) *
                         size_of(s, s->poses + item * s->pose_length);
    for (size_t k = 0; k < s->motor_length; k++)
        if (!(fabs(motor[k] - (overlap < 0 ? -exact[k] : exact[k])) <=
              bound * (has_null_axis(s, k) ? s->lengths[item] : 1)))
            cr_assert_fail("%s, item %zu, coefficient %zu", s->metric, item, k);
}

static void check_lifts(const sample *s) {
    const clifford_algebra *algebra = test_algebra(s->metric);
    double motors[COUNT * MOST_TERMS], alone[MOST_TERMS], defects[COUNT];
    clifford_multivector *terms = test_multivector();
    ASSERT_OK(spin_lift_poses(algebra, COUNT, s->poses, motors, NULL, NULL));
    ASSERT_OK(spin_motor_defects(algebra, COUNT, motors, defects));
    for (size_t item = 0; item < COUNT; item++) {
        const double *pose = s->poses + item * s->pose_length,
                     *motor = motors + item * s->motor_length;
        check_motor(s, item, motor);
        cr_assert_lt(defects[item], 1e-13);
        ASSERT_OK(spin_lift_poses(algebra, 1, pose, alone, NULL, NULL));
        cr_assert_eq(test_gap(s->motor_length, alone, motor), 0);
        ASSERT_OK(spin_lift_pose(algebra, terms, pose, NULL));
        ASSERT_OK(clifford_to_dense_even(algebra, alone, terms));
        check_motor(s, item, alone);
        cr_assert_leq(test_gap(s->motor_length, alone, motor), 1e-11 * (1 + s->lengths[item]),
                      "%s, item %zu has two signs", s->metric, item);
    }
}

static void check_covers(const sample *s) {
    double poses[COUNT * MOST_ENTRIES];
    ASSERT_OK(spin_cover_poses(test_algebra(s->metric), COUNT, s->motors, poses, NULL, NULL));
    for (size_t item = 0; item < COUNT; item++) {
        double squares = 0;
        for (size_t k = 0; k < s->motor_length; k++)
            squares += has_null_axis(s, k) ? 0 : pow(s->motors[item * s->motor_length + k], 2);
        const double bound = 8 * (double)s->n * DBL_EPSILON * squares;
        for (size_t k = item * s->pose_length; k < (item + 1) * s->pose_length; k++)
            if (!(fabs(poses[k] - s->poses[k]) <= bound * ((k + 1) % s->n ? 1 : s->lengths[item])))
                cr_assert_fail("%s, item %zu, entry %zu", s->metric, item, k % s->pose_length);
    }
}

/* Spoils some items, and checks that exactly those are refused. */
static void check_refusals(sample s) {
    const clifford_algebra *algebra = test_algebra(s.metric);
    double out[COUNT * MOST_ENTRIES];
    clifford_status each[COUNT],
        expected[COUNT] = {
            [0] = CLIFFORD_NOT_FINITE, [10] = CLIFFORD_NOT_IN_GROUP, [20] = CLIFFORD_NOT_FINITE};
    s.poses[s.n - 1] = INFINITY;
    for (size_t k = 0; k < s.pose_length; k++)
        s.poses[10 * s.pose_length + k] *= 2;
    s.poses[20 * s.pose_length] = NAN;
    ASSERT_STATUS(spin_lift_poses(algebra, COUNT, s.poses, out, each, NULL), CLIFFORD_NOT_FINITE);
    cr_assert_arr_eq(each, expected, sizeof each, "%s", s.metric);
    for (size_t item = 0; item < COUNT; item++)
        cr_assert_eq(!isnan(out[item * s.motor_length]), !expected[item]);
    s.motors[s.motor_length - 1] = -INFINITY;
    memset(s.motors + 10 * s.motor_length, 0, s.motor_length * sizeof(double));
    s.motors[20 * s.motor_length] = NAN;
    expected[10] = CLIFFORD_NOT_VERSOR;
    ASSERT_STATUS(spin_cover_poses(algebra, COUNT, s.motors, out, each, NULL), CLIFFORD_NOT_FINITE);
    cr_assert_arr_eq(each, expected, sizeof each, "%s", s.metric);
    for (size_t item = 0; item < COUNT; item++)
        cr_assert_eq(!isnan(out[item * s.pose_length]), !expected[item]);
}

/* The kernels end at five axes. Of the metrics of six, a few stand for the general method. */
Test(motors, are_exact_in_every_small_metric_on_every_back_end) {
    static sample s;
    for (size_t n = 2; n <= MOST_AXES; n++)
        for (unsigned negative = 0; negative < 1U << (n - 1); negative += n == MOST_AXES ? 20 : 1)
            for (size_t null = 0; null < n; null++) {
                make_sample(&s, n, negative, null);
                FOR_EACH_BACKEND(backend) {
                    check_lifts(&s);
                    check_covers(&s);
                    check_refusals(s);
                }
            }
}

Test(motors, keep_the_sign_and_the_translation_of_a_rounded_half_turn) {
    /* The axis is (2, 3, 6) / 7, and the entries have noise that decides the scalar part. */
    for (int noise = -1; noise <= 1; noise += 2) {
        const double pose[] = {-0.8367, 0.2449 + noise * 1e-4,
                               0.4898,  1e6,
                               0.2449,  -0.6327,
                               0.7347,  -2e6,
                               0.4898,  0.7347,
                               0.4694,  3};
        FOR_EACH_BACKEND(backend) {
            const clifford_algebra *algebra = test_algebra("+++0");
            double motor[8], row[7], back[12];
            ASSERT_OK(spin_lift_poses(algebra, 1, pose, motor, NULL, NULL));
            ASSERT_OK(spin_lift_pose_quaternions(algebra, SPIN_TRANSLATION_QUATERNION, SPIN_WXYZ, 1,
                                                 pose, row, NULL, NULL));
            cr_assert(motor[0] == 0 && row[3] == 0);
            cr_assert_leq(test_gap(3, motor + 1, (double[]){6. / 7, -3. / 7, 2. / 7}), 1e-4);
            cr_assert_leq(test_gap(3, row + 4, (double[]){-2. / 7, -3. / 7, -6. / 7}), 1e-4);
            ASSERT_OK(spin_cover_poses(algebra, 1, motor, back, NULL, NULL));
            for (size_t k = 3; k < 12; k += 4)
                cr_assert_float_eq(back[k], pose[k], 1e-8);
        }
    }
}

/* A screw along its own axis has terms in the null axis that are zero but for rounding. With that
 * axis first, they come before every term of the half-turn. */
Test(motors, rounding_does_not_flip_a_half_turn_screw) {
    static const char *const metrics[] = {"0+++", "+0++", "+++0"};
    uint64_t seed = 7;
    clifford_multivector *sparse = test_multivector();
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < 300; k++) {
            const clifford_algebra *algebra = test_algebra(metrics[k % COUNT_OF(metrics)]);
            const double z = test_uniform(&seed, 0.3, 0.9), angle = test_uniform(&seed, 0, 6);
            const double axis[] = {sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z};
            double poses[3][12], motors[3][8], dense[8], back[12];
            for (size_t m = 0; m < 12; m++) {
                const size_t i = m / 4, j = m % 4;
                poses[0][m] = j == 3 ? 50 * axis[i] : 2 * axis[i] * axis[j] - (i == j);
                poses[1][m] = (float)poses[0][m];
                poses[2][m] = round(1e4 * poses[0][m]) / 1e4;
            }
            ASSERT_OK(spin_lift_poses(algebra, 3, *poses, *motors, NULL, NULL));
            for (size_t m = 0; m < 3; m++) {
                cr_assert_leq(test_gap(8, motors[m], motors[0]), 0.01, "item %zu, %zu", k, m);
                ASSERT_OK(spin_lift_pose(algebra, sparse, poses[m], NULL));
                ASSERT_OK(clifford_to_dense_even(algebra, dense, sparse));
                cr_assert_leq(test_gap(8, motors[m], dense), 1e-13);
                ASSERT_OK(spin_cover_poses(algebra, 1, motors[m], back, NULL, NULL));
                for (size_t t = 3; t < 12; t += 4)
                    cr_assert_float_eq(back[t], poses[m][t], 2e-13);
            }
        }
}

/* Two boosts of one rapidity. The matrix that they cover loses half as many digits as t does. */
static void check_loss(double rapidity, double length, uint64_t *seed) {
    const clifford_algebra *algebra = test_algebra("++--0");
    test_element element = {.metric = "++--0"};
    for (unsigned i = 0; i < 4; i++)
        test_element_append(&element, i, 4, i < 2 ? -length : length);
    test_element_rotate(&element, seed, 3);
    test_element_append(&element, 0, 2, rapidity);
    test_element_append(&element, 1, 3, rapidity);
    test_element_rotate(&element, seed, 3);
    double motor[16], pose[20], defect;
    test_element_rotor(&element, motor);
    clifford_multivector *terms = test_multivector();
    ASSERT_OK(clifford_from_dense_even(algebra, terms, motor));
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = &defect;
    for (int way = 0; way < 2; way++) {
        ASSERT_OK(way ? spin_cover_pose(algebra, pose, terms, &options)
                      : spin_cover_poses(algebra, 1, motor, pose, NULL, &options));
        for (size_t k = 4; k < 20; k += 5)
            cr_assert(defect == 1 || fabs(pose[k] - length) <= 4 * defect * length, "%g", rapidity);
        cr_assert_leq(defect, 10 * DBL_EPSILON * exp((length > 0 ? 2 : 1) * rapidity), "%g",
                      rapidity);
    }
}

Test(motors, report_the_digits_that_boosts_cost_the_translation) {
    uint64_t seed = 4;
    FOR_EACH_BACKEND(backend)
        for (int rapidity = 2; rapidity <= 22; rapidity += 2) {
            check_loss(rapidity, 1, &seed);
            check_loss(rapidity, 1e-9, &seed);
            check_loss(rapidity, 0, &seed);
        }
}

Test(motors, carry_a_reflection_under_pin) {
    const clifford_algebra *algebra = test_algebra("+0+");
    const double pose[] = {0.6, 0.8, 1, 0.8, -0.6, 2};
    clifford_multivector *versor = test_multivector();
    spin_options pin = SPIN_OPTIONS_INIT;
    pin.flags = SPIN_PIN;
    double back[6];
    ASSERT_STATUS(spin_lift_pose(algebra, versor, pose, NULL), CLIFFORD_REFLECTION);
    ASSERT_OK(spin_lift_pose(algebra, versor, pose, &pin));
    ASSERT_OK(spin_cover_pose(algebra, back, versor, NULL));
    cr_assert_leq(test_gap(6, back, pose), 1e-15);
}

Test(motors, are_the_same_in_a_threaded_batch) {
    enum { COPIES = 3000 };
    static sample s;
    make_sample(&s, 4, 0, 3);
    const clifford_algebra *algebra = test_algebra(s.metric);
    const size_t count = (size_t)COPIES * COUNT;
    double *poses = test_doubles(count * 12), *motors = test_doubles(count * 8), few[COUNT * 8];
    for (size_t k = 0; k < count * 12; k++)
        poses[k] = s.poses[k % ((size_t)COUNT * 12)];
    ASSERT_OK(spin_lift_poses(algebra, count, poses, motors, NULL, NULL));
    ASSERT_OK(spin_lift_poses(algebra, COUNT, poses, few, NULL, NULL));
    for (size_t copy = 0; copy < COPIES; copy++)
        cr_assert_eq(test_gap(COUNT_OF(few), motors + copy * COUNT_OF(few), few), 0);
}
