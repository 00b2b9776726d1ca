/* Frames made from vectors: the conversions, their bound, improper matrices and the refusals. */
#include "tests/spin/frame/frames.h"

#include <float.h>
#include <math.h>

enum { MOST = 6 };

static const double HEXAGONAL[] = {3.1, 0, 0, -1.55, 2.6846787517317598, 0, 0, 0, 5.2};

/* a' w b' */
static void conjugate(size_t n, double *out, const double *a, const double *w, const double *b) {
    for (size_t k = 0; k < n * n; k++) {
        long double sum = 0;
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                sum += (long double)a[i * n + k / n] * b[k % n * n + j] * w[i * n + j];
        out[k] = (double)sum;
    }
}

static double one_norm(size_t n, const double *matrix) {
    double norm = 0;
    for (size_t j = 0; j < n; j++) {
        double sum = 0;
        for (size_t i = 0; i < n; i++)
            sum += fabs(matrix[i * n + j]);
        norm = fmax(norm, sum);
    }
    return norm;
}

static void check_bound(const spin_frame *frame, size_t n, const double *in, const double *expected,
                        spin_frame_direction direction) {
    double got[MOST * MOST];
    const double zero[MOST * MOST] = {0};
    ASSERT_OK(spin_frame_convert_matrices(frame, 1, in, got, direction));
    const double largest = test_gap(n * n, in, zero) + test_gap(n * n, got, zero) / 1000;
    cr_assert_leq(test_gap(n * n, got, expected),
                  (double)n * DBL_EPSILON * spin_frame_condition(frame) * largest);
}

Test(frame, error_grows_only_with_the_condition_number) {
    uint64_t seed = 1;
    double worst_condition = 0;
    for (unsigned trial = 0; trial < 200; trial++) {
        const size_t n = 2 + trial % (MOST - 1);
        double a[MOST * MOST], inverse[MOST * MOST], w[MOST * MOST], x[MOST * MOST];
        test_unimodular(n, a, inverse, &seed, trial / 5);
        const double condition = one_norm(n, a) * one_norm(n, inverse);
        spin_frame *frame = test_frame_of_vectors(test_metric((unsigned)n, 0, 0), n, a);
        cr_assert_float_eq(spin_frame_condition(frame) / condition, 1, 1e-6);
        worst_condition = fmax(worst_condition, condition);
        for (size_t k = 0; k < n * n; k++)
            w[k] = test_uniform(&seed, -1, 1);
        conjugate(n, x, a, w, inverse);
        check_bound(frame, n, w, x, SPIN_FRAME_TO_AXES);
        check_bound(frame, n, x, w, SPIN_AXES_TO_FRAME);
        conjugate(n, x, inverse, w, a);
        check_bound(frame, n, w, x, SPIN_AXES_TO_FRAME);
        spin_frame_free(frame);
    }
    cr_assert_gt(worst_condition, 1e7);
}

Test(frame, a_hexagonal_rotation_times_the_inversion_lifts) {
    spin_frame *frame = test_frame_of_vectors("+++", 3, HEXAGONAL);
    double x[] = {0, -1, 0, 1, -1, 0, 0, 0, 1, 0, 1, 0, -1, 1, 0, 0, 0, -1}, rotors[8];
    int signs[2];
    ASSERT_OK(spin_frame_convert_matrices(frame, 2, x, x, SPIN_FRAME_TO_AXES));
    ASSERT_OK(spin_make_proper(spin_frame_algebra(frame), 2, x, signs));
    cr_assert(signs[0] == 1 && signs[1] == -1);
    ASSERT_OK(spin_lift_batch(spin_frame_algebra(frame), 2, x, rotors, NULL, NULL));
    const double third[] = {0.5, -sqrt(0.75), 0, 0, 0.5, -sqrt(0.75), 0, 0};
    cr_assert_leq(test_gap(8, rotors, third), 4 * DBL_EPSILON);
    spin_frame_free(frame);
}

Test(frame, a_two_fold_stays_an_involution_in_a_rounded_lattice) {
    const double two_fold[] = {1, -1, 0, 0, -1, 0, 0, 0, -1};
    uint64_t seed = 2;
    for (int trial = 0; trial < 50; trial++) {
        double lattice[9], x[9];
        for (size_t k = 0; k < 9; k++)
            lattice[k] = HEXAGONAL[k] * (k == 8 ? 1e3 : 1) + test_uniform(&seed, -1e-6, 1e-6);
        spin_frame *frame = test_frame_of_vectors("+++", 3, lattice);
        ASSERT_OK(spin_frame_convert_matrices(frame, 1, two_fold, x, SPIN_FRAME_TO_AXES));
        for (size_t k = 0; k < 9; k++) {
            long double entry = -(k % 4 == 0);
            for (size_t j = 0; j < 3; j++)
                entry += (long double)x[k / 3 * 3 + j] * x[j * 3 + k % 3];
            cr_assert_leq(fabsl(entry), 1.5 * DBL_EPSILON);
        }
        spin_frame_free(frame);
    }
}

Test(frame, vectors_and_rotors_convert_as_multivectors_do) {
    const double a[] = {2, 1, 0, 0, 1, 0, 1, 0, 4};
    spin_frame *frame = test_frame_of_vectors("++-", 3, a);
    double rows[] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, rotor[] = {7, 1, 0, 10};
    ASSERT_OK(spin_frame_convert_vectors(frame, 3, rows, rows, SPIN_FRAME_TO_AXES));
    cr_assert_eq(test_gap(9, rows, a), 0);
    ASSERT_OK(spin_frame_convert_vectors(frame, 3, rows, rows, SPIN_AXES_TO_FRAME));
    cr_assert_eq(test_gap(9, rows, (double[]){1, 0, 0, 0, 1, 0, 0, 0, 1}), 0);
    ASSERT_OK(spin_frame_convert_rotors(frame, 1, rotor, rotor, SPIN_FRAME_TO_AXES));
    cr_assert_eq(test_gap(4, rotor, (double[]){7, -8, 0, 40}), 0);
    ASSERT_OK(spin_frame_convert_rotors(frame, 1, rotor, rotor, SPIN_AXES_TO_FRAME));
    cr_assert_eq(test_gap(4, rotor, (double[]){7, 1, 0, 10}), 0);
    spin_frame_free(frame);
}

Test(frame, a_pose_converts_with_its_null_axis_in_any_place) {
    const char *metrics[] = {"++0", "0++", "+0+"};
    const double lattice[] = {2, 0, 1, 4}, pose[] = {0, 1, 0.5, 1, 0, 0.25};
    for (size_t k = 0; k < COUNT_OF(metrics); k++) {
        spin_frame *frame = test_frame_of_vectors(metrics[k], 2, lattice);
        double got[6];
        ASSERT_OK(spin_frame_convert_poses(frame, 1, pose, got, SPIN_FRAME_TO_AXES));
        cr_assert_eq(test_gap(6, got, (double[]){0.5, 0.375, 1.25, 2, -0.5, 1}), 0);
        ASSERT_OK(spin_frame_convert_poses(frame, 1, got, got, SPIN_AXES_TO_FRAME));
        cr_assert_eq(test_gap(6, got, pose), 0);
        spin_frame_free(frame);
    }
    spin_frame *mixed = test_frame_of_vectors("++0", 3, (double[]){1, 0, 1, 0, 1, 0, 0, 0, 1});
    ASSERT_STATUS(spin_frame_convert_poses(mixed, 1, pose, test_doubles(6), SPIN_FRAME_TO_AXES),
                  CLIFFORD_WRONG_SIGNATURE);
    spin_frame_free(mixed);
}

Test(frame, a_bad_item_does_not_stop_the_others) {
    spin_frame *frame = test_frame_of_vectors("++", 2, (double[]){4, 0, 0, 1e-200});
    double vectors[] = {NAN, 1, 1, 0, 1e308, 0}, rotors[] = {NAN, NAN, 1, 0};
    ASSERT_OK(spin_frame_convert_vectors(frame, 1, vectors, vectors, SPIN_FRAME_TO_AXES));
    ASSERT_STATUS(spin_frame_convert_vectors(frame, 3, vectors, vectors, SPIN_FRAME_TO_AXES),
                  CLIFFORD_OVERFLOW);
    cr_assert(isnan(vectors[1]) && vectors[2] == 4 && isnan(vectors[5]));
    ASSERT_OK(spin_frame_convert_lifts(frame, 2, rotors, (double[]){NAN, 0}, rotors));
    cr_assert(isnan(rotors[0]) && rotors[2] == 1);
    spin_frame_free(frame);
}

Test(frame, bad_vectors_are_refused_with_their_cause) {
    const clifford_algebra *space = test_algebra("+++");
    const double dependent[][9] = {{1, 2, 3, 4, 5, 6, 7, 8, 9},
                                   {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9},
                                   {1, 0, 0, 0, 0, 0, 0, 0, 1}};
    spin_frame *frame;
    for (size_t k = 0; k < COUNT_OF(dependent); k++)
        ASSERT_STATUS(spin_frame_from_vectors(space, &frame, 3, dependent[k]),
                      CLIFFORD_SINGULAR_FRAME);
    cr_assert_null(frame);
    ASSERT_STATUS(spin_frame_from_vectors(space, &frame, 3, (double[9]){INFINITY}),
                  CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(spin_frame_from_vectors(space, &frame, 2, HEXAGONAL), CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_frame_from_vectors(space, &frame, 3, NULL), CLIFFORD_BAD_ARGUMENT);
}

Test(proper, finds_the_determinant_under_a_large_boost) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 20; trial++) {
        test_element element = {.metric = "+-++-"};
        test_element_randomize(&element, &seed, 25);
        double x[25], both[50];
        test_element_matrix(&element, x);
        for (size_t k = 0; k < 25; k++)
            both[k] = -(both[25 + k] = x[k]);
        ASSERT_OK(spin_make_proper(test_algebra(element.metric), 2, both, NULL));
        cr_assert_eq(test_gap(25, both, x) + test_gap(25, both + 25, x), 0);
    }
}

Test(proper, keeps_null_axes_and_translations) {
    double matrix[] = {1, 5, 0, -1}, pose[] = {-1, 5};
    ASSERT_OK(spin_make_proper(test_algebra("0+"), 1, matrix, NULL));
    cr_assert_eq(test_gap(4, matrix, (double[]){1, -5, 0, 1}), 0);
    ASSERT_OK(spin_make_poses_proper(test_algebra("0+"), 1, pose, NULL));
    cr_assert(pose[0] == 1 && pose[1] == 5);
    ASSERT_STATUS(spin_make_proper(test_algebra("++"), 1, matrix, NULL), CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_make_poses_proper(test_algebra("+"), 1, pose, NULL),
                  CLIFFORD_WRONG_SIGNATURE);
}

static clifford_status use_frames(void *algebra) {
    spin_frame *frame = NULL, *second = NULL;
    clifford_multivector *x = NULL;
    double matrix[9] = {1}, rotor[] = {0, 1, 2, 3};
    clifford_status status = spin_frame_from_vectors(algebra, &frame, 3, HEXAGONAL);
    status = status ? status : spin_frame_from_gram(&second, NULL, 5, TEST_CONFORMAL_GRAM, 1);
    status = status ? status : spin_frame_convert_matrices(frame, 1, matrix, matrix, 0);
    status = status ? status : spin_make_proper(algebra, 1, matrix, NULL);
    status = status ? status : spin_frame_convert_lifts(frame, 1, rotor, NULL, rotor);
    status = status ? status : clifford_multivector_new(&x);
    status = status ? status : clifford_from_dense_even(algebra, x, rotor);
    status = status ? status : spin_outermorphism(algebra, x, HEXAGONAL, x);
    status = status ? status : spin_frame_product(frame, x, x, x, SPIN_GEOMETRIC_PRODUCT);
    clifford_multivector_free(x);
    spin_frame_free(second);
    spin_frame_free(frame);
    return status;
}

Test(frame, survives_each_failed_allocation) {
    test_fail_each_allocation(use_frames, test_algebra("+++"));
}
