/* Frames made from a Gram matrix: their metric, their orientation and the sign of a lift. */
#include "tests/spin/frame/frames.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST = 7 };

static int square_of(char sign) {
    return (sign == '+') - (sign == '-');
}

static void gram_of(const char *metric, double *gram, const double *vectors) {
    const size_t n = strlen(metric);
    for (size_t k = 0; k < n * n; k++) {
        gram[k] = 0;
        for (size_t axis = 0; axis < n; axis++)
            gram[k] +=
                square_of(metric[axis]) * vectors[k / n * n + axis] * vectors[k % n * n + axis];
    }
}

static double *vectors_of(const spin_frame *frame, size_t n) {
    double *vectors = test_doubles(n * n);
    for (size_t k = 0; k < n; k++)
        vectors[k * n + k] = 1;
    ASSERT_OK(spin_frame_convert_vectors(frame, n, vectors, vectors, SPIN_FRAME_TO_AXES));
    return vectors;
}

static size_t count_of(const char *metric, char sign) {
    size_t count = 0;
    for (; *metric; metric++)
        count += *metric == sign;
    return count;
}

/* The frame's vectors have these inner products and a positive volume, and convert back. */
static void check_frame(const spin_frame *frame, size_t n, const double *gram) {
    const clifford_algebra *algebra = spin_frame_algebra(frame);
    double got[MOST * MOST], *vectors = vectors_of(frame, n);
    gram_of(clifford_algebra_metric(algebra), got, vectors);
    cr_assert_leq(test_gap(n * n, got, gram),
                  8 * (double)n * DBL_EPSILON * test_gap(n * n, gram, test_doubles(n * n)));
    ASSERT_OK(spin_frame_convert_vectors(frame, n, vectors, vectors, SPIN_AXES_TO_FRAME));
    for (size_t k = 0; k < n * n; k++)
        cr_assert_leq(fabs(vectors[k] - (k % (n + 1) == 0)),
                      DBL_EPSILON * spin_frame_condition(frame));
    clifford_multivector *volume = test_multivector();
    ASSERT_OK(clifford_from_terms(algebra, volume, 1, &(clifford_term){(1U << n) - 1, 1}));
    ASSERT_OK(spin_frame_convert(frame, volume, volume, SPIN_FRAME_TO_AXES));
    cr_assert_gt(clifford_multivector_coefficient(volume, (1U << n) - 1), 0);
}

Test(gram, finds_the_signature_of_exact_and_of_rounded_matrices) {
    uint64_t seed = 1;
    for (unsigned trial = 0; trial < 1200; trial++) {
        const size_t n = 2 + trial % (MOST - 1);
        char metric[MOST + 1] = {0};
        double vectors[MOST * MOST], inverse[MOST * MOST], gram[MOST * MOST];
        for (size_t k = 0; k < n; k++)
            metric[k] = "++--0"[test_random_bits(&seed) % 5];
        test_unimodular(n, vectors, inverse, &seed, trial % 11);
        for (size_t k = 0; k < n * n && trial >= 600; k++)
            vectors[k] = test_uniform(&seed, -1, 1);
        gram_of(metric, gram, vectors);
        spin_frame *frame = test_frame_of_gram(n, gram);
        const char *found = clifford_algebra_metric(spin_frame_algebra(frame));
        cr_assert(count_of(found, '+') == count_of(metric, '+') &&
                      count_of(found, '-') == count_of(metric, '-'),
                  "%s for %s in trial %u", found, metric, trial);
        /* A rounded degenerate matrix has been moved to an exactly degenerate one. */
        if (trial < 600 || !strchr(metric, '0'))
            check_frame(frame, n, gram);
        spin_frame_free(frame);
    }
}

Test(gram, takes_matrices_with_no_usable_diagonal) {
    uint64_t seed = 2;
    for (unsigned trial = 0; trial < 300; trial++) {
        const size_t n = 2 + trial % (MOST - 1);
        double gram[MOST * MOST];
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j <= i; j++)
                gram[i * n + j] = gram[j * n + i] =
                    test_uniform(&seed, -3, 3) * (i != j ? 1 : (trial % 5) * 1e-9);
        spin_frame *frame = test_frame_of_gram(n, gram);
        check_frame(frame, n, gram);
        spin_frame_free(frame);
    }
}

Test(gram, a_diagonal_of_signs_gives_the_axes) {
    const double gram[25] = {[0] = -1, [12] = 1, [18] = -1};
    spin_frame *frame;
    ASSERT_OK(spin_frame_from_gram(&frame, NULL, 5, gram, 1));
    cr_assert_str_eq(clifford_algebra_metric(spin_frame_algebra(frame)), "-0+-00");
    const double *vectors = vectors_of(frame, 6);
    for (size_t k = 0; k < 36; k++)
        cr_assert_eq(vectors[k], k % 7 == 0);
    cr_assert_eq(spin_frame_condition(frame), 1);
    spin_frame_free(frame);
}

Test(gram, a_null_basis_converts_without_rounding) {
    const double light_cones[][4] = {{0, 1, 1, 0}, {0, 0.5, 0.5, 0}, {0, -2, -2, 0}};
    uint64_t seed = 3;
    for (size_t k = 0; k <= COUNT_OF(light_cones); k++) {
        const size_t n = k ? 2 : 5;
        const double *gram = k ? light_cones[k - 1] : TEST_CONFORMAL_GRAM;
        spin_frame *frame = test_frame_of_gram(n, gram);
        const clifford_algebra *algebra = spin_frame_algebra(frame);
        cr_assert_str_eq(clifford_algebra_metric(algebra), k ? "+-" : "++++-");
        double got[25];
        gram_of(clifford_algebra_metric(algebra), got, vectors_of(frame, n));
        cr_assert_eq(test_gap(n * n, got, gram), 0);
        clifford_multivector *x = test_full_multivector(algebra, &seed, true);
        clifford_multivector *back = test_multivector();
        ASSERT_OK(spin_frame_convert(frame, back, x, SPIN_FRAME_TO_AXES));
        ASSERT_OK(spin_frame_convert(frame, back, back, SPIN_AXES_TO_FRAME));
        cr_assert_eq(test_distance(back, x), 0);
        spin_frame_free(frame);
    }
}

static void lift_in_frame(const spin_frame *frame, double *rotor, const double *matrix) {
    double x[MOST * MOST], defect;
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = &defect;
    ASSERT_OK(spin_frame_convert_matrices(frame, 1, matrix, x, SPIN_FRAME_TO_AXES));
    ASSERT_OK(spin_lift_batch(spin_frame_algebra(frame), 1, x, rotor, NULL, &options));
    ASSERT_OK(spin_frame_convert_lifts(frame, 1, rotor, &defect, rotor));
}

Test(gram, a_boost_lifts_in_light_cone_coordinates) {
    spin_frame *frame = test_frame_of_gram(2, (double[]){0, 1, 1, 0});
    double rotor[2];
    lift_in_frame(frame, rotor, (double[]){4, 0, 0, 0.25});
    cr_assert_leq(test_gap(2, rotor, (double[]){1.25, 0.75}), 2 * DBL_EPSILON);
    spin_frame_free(frame);
}

Test(gram, a_definite_frame_keeps_the_first_coefficient_first) {
    spin_frame *frame = test_frame_of_gram(3, (double[]){900, -20, 7, -20, 2, -0.5, 7, -0.5, 1});
    for (size_t first = 0; first < 4; first++) {
        double rotor[4] = {0};
        for (size_t k = first; k < 4; k++)
            rotor[k] = k == first ? 1e-3 : -1;
        ASSERT_OK(spin_frame_convert_rotors(frame, 1, rotor, rotor, SPIN_AXES_TO_FRAME));
        for (size_t k = 0; k <= first; k++)
            cr_assert(k == first ? rotor[k] > 0 : rotor[k] == 0);
    }
    spin_frame_free(frame);
}

/* With e1 and e2 null, the half-turn e34 - 0.5 e23 has e13 = 0 only by cancellation on the axes. */
Test(gram, noise_does_not_decide_the_sign_of_a_half_turn) {
    spin_frame *frame = test_frame_of_gram(4, (double[16]){[1] = 1, [4] = 1, [10] = -1, [15] = -1});
    const double expected[8] = {[3] = 0.5, [6] = -1}, noises[] = {0, 2e-16, -2e-16, 1e-7, -1e-7};
    for (size_t k = 0; k < 2 * COUNT_OF(noises); k++) {
        const double noise = noises[k / 2], defect = fabs(noise) > 1e-15 ? fabs(noise) : 0;
        double rotor[8];
        for (size_t j = 0; j < 8; j++)
            rotor[j] = (k % 2 ? -1 : 1) * expected[j] + (j == 2) * noise;
        ASSERT_OK(spin_frame_convert_rotors(frame, 1, rotor, rotor, SPIN_FRAME_TO_AXES));
        ASSERT_OK(spin_frame_convert_lifts(frame, 1, rotor, &defect, rotor));
        cr_assert_leq(test_gap(8, rotor, expected), 2 * fabs(noise));
        cr_assert(defect > 0 || rotor[2] == 0);
    }
    spin_frame_free(frame);
}

Test(gram, bad_entries_are_refused_with_their_place) {
    double gram[] = {1, 0, 0, 0, 1, 0.3, 0, 0.3 + 1e-9, 1};
    spin_frame *frame;
    size_t place[2];
    ASSERT_STATUS(spin_frame_from_gram(&frame, place, 3, gram, 0), CLIFFORD_NOT_SYMMETRIC);
    cr_assert(!frame && place[0] == 1 && place[1] == 2);
    gram[7] = NAN;
    ASSERT_STATUS(spin_frame_from_gram(&frame, place, 3, gram, 0), CLIFFORD_NOT_FINITE);
    cr_assert(place[0] == 2 && place[1] == 1);
    gram[7] = 0.1 + 0.2;
    spin_frame_free(test_frame_of_gram(3, gram));
    ASSERT_STATUS(spin_frame_from_gram(&frame, NULL, 3, gram, 4094), CLIFFORD_TOO_MANY_AXES);
    ASSERT_STATUS(spin_frame_from_gram(&frame, NULL, 0, gram, 0), CLIFFORD_BAD_ARGUMENT);
}

/* The first and the last vector are null, and meet only the second. So one of their combinations
 * meets nothing, and no product that it is made of shows the size of its rounding. */
Test(gram, a_singular_matrix_of_integers_has_a_null_axis) {
    for (int k = 0; k < 1000; k++) {
        const int first = 1 + k % 10, second = k / 10 % 5 - 2, last = -1 - k / 50;
        const double gram[] = {0, first, 0, first, second, last, 0, last, 0};
        spin_frame *frame;
        ASSERT_OK(spin_frame_from_gram(&frame, NULL, 3, gram, 0));
        const char *metric = clifford_algebra_metric(spin_frame_algebra(frame));
        cr_assert(count_of(metric, '0') == 1 && count_of(metric, '+') == 1, "%s for %d, %d, %d",
                  metric, first, second, last);
        check_frame(frame, 3, gram);
        spin_frame_free(frame);
    }
}
