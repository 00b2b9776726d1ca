/* Inverses, plus, minus and between, against products of plane rotations in long double. */
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <spinlift/group.h>
#include <string.h>

enum { MOST_AXES = 6, MOST_BLADES = 32 };

static const char *const metrics[] = {"++", "+++", "+++0", "+++-", "-++-", "++++-", "+++++-"};

static double length_of(size_t count, const double *x) {
    double length = 0;
    for (size_t k = 0; k < count; k++)
        length = hypot(length, x[k]);
    return length;
}

/* b is a times a turn in the first plane, whose logarithm is known. */
static void check_step(const char *metric, uint64_t *seed) {
    const clifford_algebra *algebra = test_algebra(metric);
    const size_t n = strlen(metric), length = (size_t)1 << (n - 1), planes = n * (n - 1) / 2;
    double a[MOST_BLADES], b[MOST_BLADES], found[MOST_BLADES], step[MOST_BLADES] = {0};
    test_element element = {.metric = metric}, inverse;
    test_element_randomize(&element, seed, 2);
    test_element_rotor(&element, a);
    inverse = element;
    test_element_undo(&inverse, element.count);
    memmove(inverse.factors, inverse.factors + element.count,
            element.count * sizeof *inverse.factors);
    inverse.count = element.count;
    test_element_rotor(&inverse, b);
    ASSERT_OK(spin_inverse_batch(algebra, 1, a, found, NULL, NULL));
    cr_assert_leq(test_gap(length, found, b), 4 * DBL_EPSILON * length_of(length, a), "%s", metric);

    const double angle = test_uniform(seed, -2, 2);
    test_element_append(&element, 0, 1, angle);
    test_element_rotor(&element, b);
    step[0] = metric[0] == '+' ? -angle / 2 : angle / 2;
    const double bound = 8 * (double)n * DBL_EPSILON * length_of(length, a) * length_of(length, b);
    ASSERT_OK(spin_plus_batch(algebra, 1, a, step, found, NULL));
    cr_assert_leq(test_gap(length, found, b), bound, "%s", metric);
    ASSERT_OK(spin_minus_batch(algebra, SPIN_SIGNED, 1, a, b, found, NULL, NULL));
    cr_assert_leq(test_gap(planes, found, step), bound, "%s", metric);
    for (size_t k = 0; k < length; k++)
        b[k] = -b[k];
    ASSERT_OK(spin_minus_batch(algebra, SPIN_UNSIGNED, 1, a, b, found, NULL, NULL));
    cr_assert_leq(test_gap(planes, found, step), bound, "%s", metric);
}

Test(group_steps, inverse_plus_and_minus) {
    uint64_t seed = 1;
    FOR_EACH_BACKEND(backend)
        for (size_t round = 0; round < 10 * COUNT_OF(metrics); round++)
            check_step(metrics[round % COUNT_OF(metrics)], &seed);
}

/* Rounding to floats moves a by a share of about 1e-7, which its inverse magnifies by its size. */
Test(group_steps, minus_of_opposite_fast_boosts_in_floats) {
    static const char *const lorentzian[] = {"+++-", "++++-"};
    uint64_t seed = 4;
    FOR_EACH_BACKEND(backend)
        for (size_t round = 0; round < 20; round++) {
            const char *metric = lorentzian[round % 2];
            const unsigned n = (unsigned)strlen(metric), planes = n * (n - 1) / 2;
            double ends[2][MOST_BLADES], found[MOST_BLADES], step[MOST_BLADES] = {0};
            test_element element = {.metric = metric};
            test_element_rotate(&element, &seed, 3);
            const double rapidity = test_uniform(&seed, 5, 9);
            for (size_t end = 0; end < 2; end++) {
                test_element_append(&element, 0, n - 1, end ? -2 * rapidity : rapidity);
                test_element_rotor(&element, ends[end]);
                for (size_t k = 0; k < (size_t)1 << (n - 1); k++)
                    ends[end][k] = (float)ends[end][k];
            }
            ASSERT_OK(spin_minus_batch(test_algebra(metric), SPIN_UNSIGNED, 1, ends[0], ends[1],
                                       found, NULL, NULL));
            step[planes - (n - 1)] = rapidity;
            cr_assert_leq(test_gap(planes, found, step), 16 * FLT_EPSILON * rapidity, "%s", metric);
        }
}

Test(group_steps, a_rotor_must_be_a_unit_within_the_tolerance) {
    const clifford_algebra *algebra = test_algebra("++");
    const double a[] = {1, 0, 1.005, 0, 1, 0}, b[] = {0, 1, 0, 1.002, 0, 1.5};
    double found[6], defects[3];
    clifford_status each[3];
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = defects;
    ASSERT_STATUS(spin_minus_batch(algebra, SPIN_SIGNED, 3, a, b, found, each, &options),
                  CLIFFORD_NOT_VERSOR);
    cr_assert(!each[0] && !each[1] && isnan(found[2]));
    cr_assert_leq(test_gap(2, found, (double[]){M_PI / 2, M_PI / 2}), 1e-15);
    cr_assert_leq(test_gap(3, defects, (double[]){0, 0.005, 0.5}), 1e-15);
    options.tolerance = 0.6;
    ASSERT_OK(spin_inverse_batch(algebra, 3, b, found, NULL, &options));
    cr_assert_leq(test_gap(6, found, (double[]){0, -1, 0, -1, 0, -1}), 1e-15);
    ASSERT_STATUS(spin_minus_batch(algebra, (spin_signs)2, 3, a, b, found, each, NULL),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_inverse_batch(NULL, 3, b, found, each, NULL), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_move_points(test_algebra("+0"), 3, 2, a, b, found, each, NULL),
                  CLIFFORD_BAD_ARGUMENT);
}

static void copy_column(double *vector, const test_element *element, size_t n, double scale) {
    double matrix[MOST_AXES * MOST_AXES];
    test_element_matrix(element, matrix);
    for (size_t i = 0; i < n; i++)
        vector[i] = scale * matrix[i * n];
}

/* A turn in a plane of the first axis, seen from another frame, is the rotor between two images of
 * that axis. */
static void check_between(const char *metric, uint64_t *seed) {
    const size_t n = strlen(metric), length = (size_t)1 << (n - 1);
    double a[MOST_AXES], b[MOST_AXES], found[MOST_BLADES], expected[MOST_BLADES];
    test_element element = {.metric = metric};
    test_element_randomize(&element, seed, 2);
    const size_t frame = element.count;
    copy_column(a, &element, n, 0x1p-700);
    test_element_append(&element, 0, (unsigned)n - 1, test_uniform(seed, -2, 2));
    copy_column(b, &element, n, 0x1p900);
    test_element_undo(&element, frame);
    test_element_rotor(&element, expected);
    ASSERT_OK(spin_between_batch(test_algebra(metric), 1, a, b, found, NULL));
    const double size = fmax(length_of(n, a) * 0x1p700, length_of(n, b) * 0x1p-900);
    cr_assert_leq(test_gap(length, found, expected),
                  4 * (double)n * DBL_EPSILON * size * size * length_of(length, expected), "%s",
                  metric);
}

Test(group_steps, between_is_the_turn_in_the_plane) {
    uint64_t seed = 2;
    FOR_EACH_BACKEND(backend)
        for (size_t round = 0; round < 20 * COUNT_OF(metrics); round++)
            check_between(metrics[round % COUNT_OF(metrics)], &seed);
}

Test(group_steps, between_takes_a_to_b_however_nearly_they_are_opposite) {
    enum { COUNT = 70, N = 4 };
    uint64_t seed = 3;
    double a[COUNT][N], b[COUNT][N], rotors[COUNT][8], images[COUNT][N];
    for (size_t k = 0; k < COUNT; k++)
        for (size_t i = 0; i < N; i++) {
            a[k][i] = test_uniform(&seed, -1, 1);
            b[k][i] = -3 * a[k][i] + ldexp(test_uniform(&seed, -1, 1), -(int)k);
        }
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra = test_algebra("++++");
        ASSERT_OK(spin_between_batch(algebra, COUNT, *a, *b, *rotors, NULL));
        ASSERT_OK(spin_apply_batch(algebra, COUNT, *rotors, *a, *images));
        for (size_t k = 0; k < COUNT; k++) {
            cr_assert_leq(fabs(length_of(8, rotors[k]) - 1), 4 * DBL_EPSILON);
            for (size_t i = 0; i < N; i++)
                cr_assert_leq(
                    fabs(images[k][i] / length_of(N, a[k]) - b[k][i] / length_of(N, b[k])),
                    8 * N * DBL_EPSILON);
        }
    }
}

Test(group_steps, between_names_the_cause_of_each_refusal) {
    const double a[][2] = {{1, 0}, {1, 0}, {1, 0}, {1, 1}, {1, 0}};
    const double b[][2] = {{5, 3}, {3, 5}, {-1, 0}, {1, 0}, {INFINITY, 0}};
    const clifford_status expected[] = {CLIFFORD_OK, CLIFFORD_UNLIKE_VECTORS,
                                        CLIFFORD_UNLIKE_VECTORS, CLIFFORD_ZERO_DIVISOR,
                                        CLIFFORD_NOT_FINITE};
    double rotors[5][2];
    clifford_status each[5];
    ASSERT_STATUS(spin_between_batch(test_algebra("+-"), 5, *a, *b, *rotors, each),
                  CLIFFORD_UNLIKE_VECTORS);
    cr_assert_arr_eq(each, expected, sizeof each);
}
