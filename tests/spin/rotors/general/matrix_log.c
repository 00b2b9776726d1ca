/* Logarithms of matrices that are hard: with negative eigenvalues, nearly null, or tiny. */
#include "tests/spin/rotors/general/series.h"

#include <float.h>
#include <math.h>

Test(matrix_log, pairs_negative_eigenvalues_or_refuses) {
    const clifford_algebra *algebra = test_algebra("++--");
    clifford_multivector *x = test_multivector();
    double matrix[16], image[16];
    for (int equal = 0; equal < 2; equal++) {
        ASSERT_OK(spin_matrix_exp(algebra, matrix,
                                  test_parse(algebra, equal ? "e13 + e24" : "e13 + 2*e24")));
        for (size_t k = 0; k < 16; k++)
            matrix[k] = -matrix[k];
        ASSERT_STATUS(spin_matrix_log(algebra, x, matrix, NULL),
                      equal ? CLIFFORD_OK : CLIFFORD_NO_LOGARITHM);
    }
    ASSERT_OK(spin_matrix_exp(algebra, image, x));
    cr_assert_leq(test_gap(16, image, matrix), 1e-13);

    ASSERT_OK(spin_matrix_exp(algebra, matrix, test_parse(algebra, "e13 + 10*e24")));
    for (size_t k = 0; k < 16; k++)
        matrix[k] = -matrix[k];
    ASSERT_STATUS(spin_matrix_log(algebra, x, matrix, NULL), CLIFFORD_NO_LOGARITHM);

    const clifford_multivector *boosts = test_parse(algebra, "200*e13 + 150*e24");
    ASSERT_OK(spin_matrix_exp(algebra, matrix, boosts));
    ASSERT_OK(spin_matrix_log(algebra, x, matrix, NULL));
    ASSERT_NEAR(algebra, x, boosts, 1e-15);
}

/* Takes the logarithms of count matrices that are nearly null rotations: small rotations, seen from
 * frames with rapidities in the given range. Each must be right, or be refused as too imprecise.
 * Returns how many were answered. */
static size_t count_null_rotation_logs(size_t count, double slowest, double fastest) {
    static const char *const metrics[] = {"+++-", "++--", "+-+-+"};
    clifford_multivector *x = test_multivector();
    uint64_t seed = 4;
    size_t answered = 0;
    for (size_t k = 0; k < count; k++) {
        const char *metric = metrics[k % COUNT_OF(metrics)];
        const clifford_algebra *algebra = test_algebra(metric);
        test_element element = {.metric = metric};
        test_element_rotate(&element, &seed, 3);
        test_element_append(&element, 0, 3, test_uniform(&seed, slowest, fastest));
        const size_t frame = element.count;
        test_element_append(&element, 0, 2, test_uniform(&seed, 0.01, 0.3));
        test_element_undo(&element, frame);
        double matrix[25];
        test_element_matrix(&element, matrix);
        const clifford_status status = spin_matrix_log(algebra, x, matrix, NULL);
        if (status == CLIFFORD_PRECISION_LOST)
            continue;
        cr_assert_eq(status, CLIFFORD_OK, "status %d in %s", status, metric);
        /* Rotors are compared, because the series of so large a matrix is itself inaccurate. */
        const size_t n = clifford_algebra_axes(algebra);
        double expected[16], rotor[16];
        test_element_rotor(&element, expected);
        ASSERT_OK(clifford_to_dense_even(algebra, rotor, series_exp(algebra, x)));
        const double size = series_largest_entry(n, matrix);
        const double error = test_dense_distance_up_to_sign((size_t)1 << (n - 1), rotor, expected);
        cr_assert_leq(error, series_matrix_log_bound(size), "off by %g at size %g in %s", error,
                      size, metric);
        answered++;
    }
    return answered;
}

Test(matrix_log, answers_every_moderate_null_rotation) {
    cr_assert_eq(count_null_rotation_logs(600, 1, 14), 600);
}

Test(matrix_log, never_denies_a_large_null_rotation_its_logarithm) {
    cr_assert_geq(count_null_rotation_logs(600, 14, 19), 200);
}

Test(matrix_log, judges_its_input_as_a_lift_does) {
    const clifford_algebra *algebra = test_algebra("++");
    clifford_multivector *x = test_multivector();
    double defect = 0;
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = &defect;
    options.flags = SPIN_PIN;
    ASSERT_OK(spin_matrix_log(algebra, x, (double[]){0.707, -0.707, 0.707, 0.707}, &options));
    ASSERT_NEAR(algebra, x, test_parse(algebra, "-0.39269908169872414*e12"), 1e-15);
    cr_assert_gt(defect, 1e-5);
    ASSERT_STATUS(spin_matrix_log(algebra, x, (double[]){1, 0, 0, -1}, &options),
                  CLIFFORD_REFLECTION);
    ASSERT_STATUS(spin_matrix_log(algebra, x, (double[]){1, 1, 0, 1}, NULL), CLIFFORD_NOT_IN_GROUP);
    ASSERT_STATUS(spin_matrix_log(algebra, x, NULL, NULL), CLIFFORD_BAD_ARGUMENT);
}

Test(matrix_log, answers_a_long_conformal_screw) {
    const clifford_algebra *algebra = test_algebra("++++-");
    clifford_multivector *x = test_multivector();
    for (int digits = 0; digits <= 5; digits++) {
        const double t = pow(10, digits), h = 5.5 * t * t, side = M_PI / 4 * t;
        const double matrix[5][5] = {{0, -1, 0, t, -t},
                                     {1, 0, 0, t, -t},
                                     {0, 0, 1, 3 * t, -3 * t},
                                     {-t, t, -3 * t, 1 - h, h},
                                     {-t, t, -3 * t, -h, 1 + h}};
        const clifford_term terms[] = {
            {3, -M_PI / 4}, {9, side}, {17, side}, {12, 1.5 * t}, {20, 1.5 * t}};
        clifford_multivector *expected = test_multivector();
        ASSERT_OK(clifford_from_terms(algebra, expected, COUNT_OF(terms), terms));
        ASSERT_OK(spin_matrix_log(algebra, x, (const double *)matrix, NULL));
        ASSERT_NEAR(algebra, x, expected, 4 * DBL_EPSILON * h);
    }
}

/* Seen from a fast frame in an oblique direction, a rotation with a boost is nearly null. */
Test(matrix_log, is_undone_by_matrix_exp_in_a_fast_frame) {
    const clifford_algebra *algebra = test_algebra("+++-");
    clifford_multivector *x = test_multivector();
    uint64_t seed = 5;
    for (int rapidity = 1; rapidity <= 11; rapidity++) {
        test_element element = {.metric = "+++-"};
        test_element_rotate(&element, &seed, 3);
        test_element_append(&element, 0, 3, rapidity);
        test_element_rotate(&element, &seed, 3);
        const size_t frame = element.count;
        test_element_append(&element, 0, 2, 1.3);
        test_element_append(&element, 1, 3, 0.7);
        test_element_undo(&element, frame);
        double matrix[16], image[16];
        test_element_matrix(&element, matrix);
        ASSERT_OK(spin_matrix_log(algebra, x, matrix, NULL));
        ASSERT_OK(spin_matrix_exp(algebra, image, x));
        const double size = series_largest_entry(4, matrix);
        cr_assert_leq(test_gap(16, image, matrix) / size, series_matrix_log_bound(size));
    }
}

Test(matrix_log, keeps_the_digits_of_tiny_boosts) {
    static const char *const metrics[] = {"+---", "-+++", "++--", "+++--", "-0++", "-+-+-+"};
    clifford_multivector *x = test_multivector();
    uint64_t seed = 6;
    for (size_t k = 0; k < 8 * COUNT_OF(metrics); k++) {
        const clifford_algebra *algebra = test_algebra(metrics[k / 8]);
        const clifford_multivector *bivector =
            series_random_bivector(algebra, &seed, pow(10, -3 - 9.0 * (double)(k % 8)));
        ASSERT_OK(spin_matrix_log(algebra, x, series_matrix_exp(algebra, bivector), NULL));
        ASSERT_NEAR(algebra, x, bivector, 16 * DBL_EPSILON);
    }
}
