/* Twists, pose quaternions, points and Euler angles, against Hamilton's formulas in long double. */
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <spinlift/group.h>
#include <string.h>

/* More than a block, with a tail on every back end. */
#define COUNT ((size_t)71)

static const char *const motor_metrics[] = {"+++0", "0+++", "++0+"};

static double *uniform(size_t count, uint64_t *seed, double bound) {
    double *values = test_doubles(count);
    for (size_t k = 0; k < count; k++)
        values[k] = test_uniform(seed, -bound, bound);
    return values;
}

/* Sums the series of exp [w x, v; 0 0] applied to a point. */
static void move_by_twist(double *moved, const double *twist, const double *point) {
    long double sum[3], term[3];
    for (size_t i = 0; i < 3; i++)
        sum[i] = term[i] = point[i];
    for (int power = 1; power < 40; power++) {
        long double next[3];
        for (size_t i = 0; i < 3; i++) {
            const size_t j = (i + 1) % 3, k = (i + 2) % 3;
            next[i] = twist[3 + j] * term[k] - twist[3 + k] * term[j] + (power == 1 ? twist[i] : 0);
        }
        for (size_t i = 0; i < 3; i++)
            sum[i] += term[i] = next[i] / power;
    }
    for (size_t i = 0; i < 3; i++)
        moved[i] = (double)sum[i];
}

Test(group_forms, a_twist_moves_points_as_its_matrix_does) {
    uint64_t seed = 1;
    const double *twists = uniform(6 * COUNT, &seed, 2), *points = uniform(3 * COUNT, &seed, 5);
    double bivectors[6 * COUNT], motors[8 * COUNT], moved[3 * COUNT], expected[3];
    FOR_EACH_BACKEND(backend)
        for (size_t m = 0; m < COUNT_OF(motor_metrics); m++) {
            const clifford_algebra *algebra = test_algebra(motor_metrics[m]);
            ASSERT_OK(spin_from_twists(algebra, COUNT, twists, bivectors, NULL));
            ASSERT_OK(spin_exp_batch(algebra, COUNT, bivectors, motors, NULL, NULL));
            for (size_t given = 1; given <= COUNT; given += COUNT - 1) {
                ASSERT_OK(
                    spin_move_points(algebra, COUNT, given, motors, points, moved, NULL, NULL));
                for (size_t k = 0; k < COUNT; k++) {
                    move_by_twist(expected, twists + 6 * (k % given), points + 3 * k);
                    cr_assert_leq(test_gap(3, moved + 3 * k, expected), 64 * DBL_EPSILON);
                }
            }
            ASSERT_OK(spin_to_twists(algebra, COUNT, bivectors, bivectors, NULL));
            cr_assert_eq(test_gap(6 * COUNT, bivectors, twists), 0);
        }
}

Test(group_forms, a_rotation_vector_is_a_twist_of_three_axes) {
    const double vector[] = {2, 4, 6}, expected[] = {-3, 2, -1};
    double bivector[3], back[3];
    ASSERT_OK(spin_from_twists(test_algebra("+++"), 1, vector, bivector, NULL));
    ASSERT_OK(spin_to_twists(test_algebra("+++"), 1, bivector, back, NULL));
    cr_assert_eq(test_gap(3, bivector, expected) + test_gap(3, back, vector), 0);
    ASSERT_STATUS(spin_from_twists(test_algebra("++-"), 1, vector, bivector, NULL),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_to_twists(test_algebra("+++"), 1, (double[]){0, DBL_MAX, 0}, back, NULL),
                  CLIFFORD_OVERFLOW);
}

static void check_rows(const clifford_algebra *algebra, spin_pose_form form,
                       spin_quaternion_order order, const double *poses) {
    const size_t length = form == SPIN_DUAL_QUATERNION ? 8 : 7;
    double rows[8 * COUNT], motors[8 * COUNT], expected[8 * COUNT], back[8 * COUNT];
    ASSERT_OK(spin_lift_pose_quaternions(algebra, form, order, COUNT, poses, rows, NULL, NULL));
    ASSERT_OK(spin_lift_poses(algebra, COUNT, poses, expected, NULL, NULL));
    ASSERT_OK(spin_from_pose_quaternions(algebra, form, order, COUNT, rows, motors, NULL));
    ASSERT_OK(spin_to_pose_quaternions(algebra, form, order, COUNT, motors, back, NULL));
    for (size_t k = 0; k < COUNT; k++) {
        const double *t = poses + 12 * k + 3,
                     bound = 4 * DBL_EPSILON * hypot(t[0], hypot(t[4], t[8]));
        cr_assert_leq(test_gap(8, motors + 8 * k, expected + 8 * k), bound);
        cr_assert_leq(test_gap(length, back + length * k, rows + length * k),
                      length == 7 ? bound : 0);
    }
}

Test(group_forms, rows_and_motors_are_the_same_poses) {
    uint64_t seed = 2;
    double *poses = uniform(12 * COUNT, &seed, 1e6), turn[9];
    for (size_t k = 0; k < COUNT; k++) {
        test_element element = {.metric = "+++"};
        test_element_rotate(&element, &seed, 3);
        test_element_matrix(&element, turn);
        for (size_t i = 0; i < 3; i++)
            memcpy(poses + 12 * k + 4 * i, turn + 3 * i, 3 * sizeof *turn);
    }
    FOR_EACH_BACKEND(backend)
        for (unsigned choice = 0; choice < 4 * COUNT_OF(motor_metrics); choice++)
            check_rows(test_algebra(motor_metrics[choice / 4]), (spin_pose_form)(choice & 1),
                       (spin_quaternion_order)(choice >> 1 & 1), poses);
}

Test(group_forms, a_translation_is_found_at_any_scale_but_zero) {
    const double motors[][8] = {
        {1e300, 0, 0, 0, 3e300}, {-1e-300, 0, 0, 0, -3e-300}, {0, 0, 0, 0, 1}, {1, NAN}};
    double rows[4][7];
    clifford_status each[4];
    ASSERT_STATUS(spin_to_pose_quaternions(test_algebra("+++0"), SPIN_TRANSLATION_QUATERNION,
                                           SPIN_WXYZ, 4, *motors, *rows, each),
                  CLIFFORD_NOT_VERSOR);
    cr_assert(!each[0] && !each[1] && each[3] == CLIFFORD_NOT_FINITE);
    cr_assert_leq(fabs(rows[0][0] - 6) + fabs(rows[1][0] - 6), 16 * DBL_EPSILON);
}

/* The rotor of three turns about the body's axes, or about fixed ones if the letters are small. */
static void euler_rotor(double *rotor, const char *metric, const char *axes, const double *angles) {
    test_element element = {.metric = metric};
    const bool fixed = axes[0] >= 'x';
    for (unsigned k = 0; k < 3; k++) {
        const unsigned place = fixed ? 2 - k : k,
                       axis = (unsigned)(axes[place] - (fixed ? 'x' : 'X'));
        test_element_append(&element, axis == 0, axis == 2 ? 1 : 2,
                            axis == 1 ? -angles[place] : angles[place]);
    }
    test_element_rotor(&element, rotor);
}

static void check_angles(const char *metric, const char *axes, uint64_t *seed) {
    const clifford_algebra *algebra = test_algebra(metric);
    double angles[3 * COUNT], rotors[4 * COUNT], expected[4 * COUNT];
    for (size_t k = 0; k < COUNT; k++) {
        for (size_t i = 0; i < 3; i++)
            angles[3 * k + i] = test_uniform(seed, -7, 7);
        if (k % 2)
            angles[3 * k + 1] = (double)(k / 2 % 4) * M_PI / 2 + ldexp(1, -(int)k);
        euler_rotor(expected + 4 * k, metric, axes, angles + 3 * k);
    }
    ASSERT_OK(spin_from_angles(algebra, axes, COUNT, angles, rotors, NULL));
    cr_assert_leq(test_gap(4 * COUNT, rotors, expected), 4 * DBL_EPSILON, "%s", axes);
    for (spin_signs signs = SPIN_SIGNED; signs <= SPIN_UNSIGNED; signs++) {
        ASSERT_OK(spin_to_angles(algebra, axes, signs, COUNT, expected, angles, NULL));
        for (size_t k = 0; k < COUNT; k++) {
            const double *found = angles + 3 * k, middle = axes[0] == axes[2] ? M_PI / 2 : 0;
            cr_assert(fabs(found[0]) <= M_PI && fabs(found[1] - middle) <= M_PI / 2 &&
                      fabs(found[2]) <= (signs == SPIN_SIGNED ? 2 * M_PI : M_PI));
            euler_rotor(rotors, metric, axes, found);
            cr_assert_leq(signs == SPIN_SIGNED
                              ? test_gap(4, rotors, expected + 4 * k)
                              : test_dense_distance_up_to_sign(4, rotors, expected + 4 * k),
                          16 * DBL_EPSILON, "%s", axes);
        }
    }
}

Test(group_forms, euler_angles_give_the_rotor_back_in_every_order) {
    uint64_t seed = 3;
    FOR_EACH_BACKEND(backend)
        for (int order = 0; order < 2 * 27; order++) {
            const char *letters = order < 27 ? "xyz" : "XYZ";
            const char axes[] = {letters[order % 3], letters[order / 3 % 3], letters[order / 9 % 3],
                                 0};
            double rotor[4];
            if (axes[0] == axes[1] || axes[1] == axes[2])
                ASSERT_STATUS(
                    spin_from_angles(test_algebra("+++"), axes, 1, (double[3]){0}, rotor, NULL),
                    CLIFFORD_BAD_ARGUMENT);
            else
                check_angles(order % 4 ? "+++" : "---", axes, &seed);
        }
}
