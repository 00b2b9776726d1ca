/* Tests of single coefficients, against expanded versors and against closed formulas. */
#include "tests/spin/lists.h"

#include <math.h>
#include <string.h>

/* The most axes at which the tests ask for every coefficient; each axis doubles that work. */
enum { MOST_AXES = 10 };

/* The number of blades in that many axes. */
enum { MOST_BLADES = 1 << MOST_AXES };

static const spin_blade SCALAR = {0, NULL};

/* Every coefficient, from the list or else from the matrix, as a multivector. */
static clifford_multivector *all_coefficients(const clifford_algebra *algebra,
                                              const spin_factors *list, const double *matrix) {
    static unsigned axes[MOST_BLADES][MOST_AXES];
    static spin_blade blades[MOST_BLADES];
    static spin_coefficient got[MOST_BLADES];
    static double dense[MOST_BLADES];
    const size_t count = (size_t)1 << clifford_algebra_axes(algebra);
    for (size_t mask = 0; mask < count; mask++) {
        blades[mask] = (spin_blade){0, axes[mask]};
        for (unsigned axis = 0; axis < MOST_AXES; axis++)
            if (mask >> axis & 1)
                axes[mask][blades[mask].grade++] = axis + 1;
    }
    spin_options pin = SPIN_OPTIONS_INIT;
    pin.flags = SPIN_PIN;
    ASSERT_OK(list ? spin_factors_coefficients(algebra, got, list, count, blades)
                   : spin_lift_coefficients(algebra, got, matrix, count, blades, &pin));
    bool forms_agree = true;
    for (size_t k = 0; k < count; k++) {
        dense[k] = got[k].value;
        forms_agree &=
            fabs(got[k].sign * exp(got[k].logarithm) - dense[k]) <= 1e-13 * fabs(dense[k]);
    }
    cr_assert(forms_agree);
    clifford_multivector *versor = test_multivector();
    ASSERT_OK(clifford_from_dense(algebra, versor, dense));
    return versor;
}

static void check_list(const clifford_algebra *algebra, const spin_factors *list, double bound) {
    const double error =
        test_distance(all_coefficients(algebra, list, NULL), list_expand(algebra, list));
    cr_assert_leq(error, bound, "%s, %zu factors: off by %g", clifford_algebra_metric(algebra),
                  spin_factors_count(list), error);
}

Test(coefficients, of_any_list_are_those_of_its_expansion) {
    uint64_t seed = 1;
    const clifford_algebra *algebra;
    for (unsigned index = 0; (algebra = list_next_algebra(&index, MOST_AXES));) {
        const size_t counts[] = {0, 1, 2, 5, 20, 150};
        for (size_t k = 0; k < COUNT_OF(counts); k++)
            check_list(algebra, list_random(algebra, &seed, counts[k]), 1e-13);
        check_list(algebra, list_dense(algebra, &seed, 2), 1e-13);
    }
}

Test(coefficients, of_a_matrix_share_one_sign_and_have_a_positive_scalar_part) {
    uint64_t seed = 2;
    const clifford_algebra *algebra;
    for (unsigned index = 0; (algebra = list_next_algebra(&index, MOST_AXES));)
        for (size_t count = 1; count < 100; count *= 4) {
            const double *matrix = list_cover(algebra, list_random(algebra, &seed, count));
            spin_options pin = SPIN_OPTIONS_INIT;
            pin.flags = SPIN_PIN;
            clifford_multivector *lift = test_multivector();
            ASSERT_OK(spin_lift(algebra, lift, matrix, &pin));
            const clifford_multivector *got = all_coefficients(algebra, NULL, matrix);
            cr_assert_leq(test_distance_up_to_sign(got, lift), 1e-13);
            cr_assert_geq(clifford_multivector_coefficient(got, 0), 0);
        }
}

Test(coefficients, hold_at_half_turns_in_any_frame) {
    uint64_t seed = 3;
    const clifford_algebra *algebra;
    for (unsigned index = 0; (algebra = list_next_algebra(&index, MOST_AXES));) {
        const char *metric = clifford_algebra_metric(algebra);
        test_element element = {.metric = metric};
        test_element_randomize(&element, &seed, 0.5);
        const size_t frame = element.count, n = strlen(metric);
        for (unsigned i = 0; i + 1 < n; i += 3)
            if (metric[i] == metric[i + 1] && metric[i] != '0')
                test_element_append(&element, i, i + 1, TEST_PI);
        test_element_undo(&element, frame);
        double matrix[MOST_AXES * MOST_AXES], expected[MOST_BLADES], got[MOST_BLADES];
        test_element_matrix(&element, matrix);
        test_element_rotor(&element, expected);
        ASSERT_OK(clifford_to_dense_even(algebra, got, all_coefficients(algebra, NULL, matrix)));
        if (strchr(metric, '0') == strrchr(metric, '0')) /* two null axes leave terms out of X */
            cr_assert_leq(test_dense_distance_up_to_sign((size_t)1 << (n - 1), got, expected),
                          1e-13);
    }
}

Test(coefficients, hold_under_large_boosts_and_shears) {
    uint64_t seed = 4;
    const char *const metrics[] = {"+++-", "+---", "++++----", "+-+-+-+"};
    for (size_t k = 0; k < COUNT_OF(metrics); k++) {
        const clifford_algebra *algebra = test_algebra(metrics[k]);
        spin_factors *list = list_dense(algebra, &seed, 27);
        check_list(algebra, list, 1e-13);
    }
    const clifford_algebra *algebra = test_algebra("++0++0");
    spin_factors *list = test_factors();
    for (unsigned k = 0; k < 30; k++) {
        const unsigned space[] = {1, 2, 4, 5};
        list_append(algebra, list, space[k % 4], space[(k + 1) % 4], test_uniform(&seed, -3, 3));
        if (k % 7 == 0)
            list_append(algebra, list, space[k % 4], k % 2 ? 3 : 6, k % 2 ? 1e30 : 1e12);
    }
    check_list(algebra, list, 1e-13);
}

Test(coefficients, keep_their_logarithm_past_the_range_of_a_double) {
    const clifford_algebra *algebra = test_algebra(test_metric(1000, 4, 0));
    spin_factors *rotations = test_factors(), *boosts = test_factors();
    for (unsigned i = 1; i < 999; i += 2)
        list_append(algebra, rotations, i, i + 1, 3.2);
    spin_coefficient got;
    ASSERT_OK(spin_factors_coefficients(algebra, &got, rotations, 1, &SCALAR));
    cr_assert(got.value == 0 && got.sign == -1);
    cr_assert_float_eq(got.logarithm, 499 * log(-cos(1.6)), 1e-10);

    for (unsigned i = 1; i <= 4; i++)
        list_append(algebra, boosts, i, 1000 + i, 600);
    ASSERT_OK(spin_factors_coefficients(algebra, &got, boosts, 1,
                                        &(spin_blade){2, (unsigned[]){1, 1001}}));
    cr_assert(got.value == -INFINITY && got.sign == -1);
    cr_assert_float_eq(got.logarithm, 4 * (300 - M_LN2), 1e-10);
}

/* In V T V^-1, where T rotates separate planes, the scalar part is a product of cosines. */
Test(coefficients, have_the_right_sign_among_many_coupled_axes) {
    uint64_t seed = 5;
    const unsigned signatures[][2] = {{150, 0}, {60, 60}, {6, 90}};
    for (size_t k = 0; k < 2 * COUNT_OF(signatures); k++) {
        const unsigned p = signatures[k / 2][0], q = signatures[k / 2][1];
        const clifford_algebra *algebra = test_algebra(test_metric(p, q, 0));
        spin_factors *list = list_dense(algebra, &seed, 0.3), *back = test_factors();
        ASSERT_OK(spin_factors_inverse(algebra, back, list));
        double expected = 1;
        for (unsigned i = 1; i < p + q; i += 2) {
            const double angle = test_uniform(&seed, -6, 6);
            list_append(algebra, list, i, i + 1, angle);
            expected *= cos(angle / 2);
        }
        for (size_t j = 0; j < spin_factors_count(back); j++) {
            const spin_factor *factor = spin_factors_items(back) + j;
            list_append(algebra, list, factor->plane[0], factor->plane[1],
                        spin_factor_angle(factor));
        }
        spin_coefficient got;
        ASSERT_OK(spin_factors_coefficients(algebra, &got, list, 1, &SCALAR));
        cr_assert_float_eq(got.value / expected, 1, 1e-10);
    }
}

Test(coefficients, of_a_dense_orthogonal_matrix_are_those_of_its_factors) {
    enum { AXES = 45, BLADES = 20 };
    uint64_t seed = 7;
    unsigned axes[BLADES][AXES];
    spin_blade blades[BLADES];
    for (size_t k = 0; k < BLADES; k++) {
        blades[k] = (spin_blade){0, axes[k]};
        for (unsigned axis = 1; k > 0 && axis <= AXES; axis++)
            if (test_random_bits(&seed) % 2)
                axes[k][blades[k].grade++] = axis;
    }
    spin_options pin = SPIN_OPTIONS_INIT;
    pin.flags = SPIN_PIN;
    for (unsigned round = 0; round < 8; round++) {
        const clifford_algebra *algebra =
            test_algebra(test_metric(round % 2 * AXES, !(round % 2) * AXES, 0));
        const spin_factors *list = list_random(algebra, &seed, 2000);
        spin_coefficient got[2][BLADES];
        ASSERT_OK(spin_factors_coefficients(algebra, got[0], list, BLADES, blades));
        ASSERT_OK(spin_lift_coefficients(algebra, got[1], list_cover(algebra, list), BLADES, blades,
                                         &pin));
        double values[2][BLADES];
        for (size_t way = 0; way < 2; way++)
            for (size_t k = 0; k < BLADES; k++)
                values[way][k] = got[way][k].value;
        cr_assert_leq(test_dense_distance_up_to_sign(BLADES, values[1], values[0]), 1e-12);
        cr_assert_geq(got[1][0].sign, 0);
    }
}

Test(coefficients, refuse_bad_blades_and_matrices) {
    const clifford_algebra *algebra = test_algebra("+++");
    const spin_factors *list = test_factors();
    const struct {
        spin_blade blade;
        clifford_status status;
    } cases[] = {{{2, (unsigned[]){0, 1}}, CLIFFORD_NO_SUCH_AXIS},
                 {{2, (unsigned[]){1, 4}}, CLIFFORD_NO_SUCH_AXIS},
                 {{2, (unsigned[]){2, 1}}, CLIFFORD_BAD_ARGUMENT},
                 {{2, (unsigned[]){2, 2}}, CLIFFORD_BAD_ARGUMENT},
                 {{2, NULL}, CLIFFORD_BAD_ARGUMENT}};
    spin_coefficient got;
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        ASSERT_STATUS(spin_factors_coefficients(algebra, &got, list, 1, &cases[k].blade),
                      cases[k].status);
    ASSERT_STATUS(spin_factors_coefficients(algebra, NULL, list, 1, &SCALAR),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_OK(spin_factors_coefficients(algebra, NULL, list, 0, NULL));
    const double mirror[] = {1, 0, 0, 0, 1, 0, 0, 0, -1};
    ASSERT_STATUS(spin_lift_coefficients(algebra, &got, mirror, 1, &SCALAR, NULL),
                  CLIFFORD_REFLECTION);
}

Test(coefficients, refuse_boosts_that_cancel_past_rounding) {
    const clifford_algebra *algebra = test_algebra("+-");
    const double rapidities[] = {30, 36, 50};
    for (size_t k = 0; k < COUNT_OF(rapidities); k++) {
        spin_factors *list = test_factors();
        list_append(algebra, list, 1, 2, rapidities[k]);
        list_append(algebra, list, 1, 2, -rapidities[k]);
        spin_coefficient got;
        ASSERT_STATUS(spin_factors_coefficients(algebra, &got, list, 1, &SCALAR),
                      CLIFFORD_PRECISION_LOST);
    }
}

typedef struct job {
    const clifford_algebra *algebra;
    const double *matrix;
} job;

static clifford_status lift_scalar(void *context) {
    const job *j = context;
    spin_coefficient got;
    return spin_lift_coefficients(j->algebra, &got, j->matrix, 1, &SCALAR, NULL);
}

Test(coefficients, survive_failed_allocations) {
    uint64_t seed = 6;
    const char *const metrics[] = {"+++++++++++++--0", "++++++++++"};
    for (size_t k = 0; k < COUNT_OF(metrics); k++) {
        const clifford_algebra *algebra = test_algebra(metrics[k]);
        const spin_factors *list = list_dense(algebra, &seed, k ? 0 : 1);
        test_fail_each_allocation(lift_scalar, &(job){algebra, list_cover(algebra, list)});
    }
}
