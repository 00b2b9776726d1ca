/* The steps of a lift, one by one: factors, logarithms, Psi and the closed-form exponential. */
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <string.h>

Test(steps, the_exponentials_of_the_logarithms_multiply_to_the_rotor) {
    static const char *const metrics[] = {"+++", "++--", "-+-++", "+0-+"};
    uint64_t seed = 1;
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        const clifford_algebra *algebra = test_algebra(metrics[m]);
        double matrix[25];
        ASSERT_OK(spin_random(algebra, matrix, &seed, 1));
        spin_factors *factors = test_factors();
        ASSERT_OK(spin_factorize(algebra, factors, matrix, NULL));
        clifford_multivector *product = test_parse(algebra, "1"), *x = test_multivector();
        for (size_t k = 0; k < spin_factors_count(factors); k++) {
            ASSERT_OK(spin_factor_log(algebra, x, &spin_factors_items(factors)[k]));
            ASSERT_OK(spin_exp_simple(algebra, x, x));
            ASSERT_OK(clifford_product(algebra, product, product, x));
        }
        ASSERT_OK(spin_factors_expand(algebra, x, factors));
        cr_assert_leq(test_distance(x, product), 1e-14);
    }
}

Test(steps, factors_of_many_axes_multiply_back_to_the_matrix) {
    const size_t n = 75;
    char metric[76] = {0};
    uint64_t seed = 2;
    for (size_t k = 0; k < n; k++)
        metric[k] = "++-"[test_random_bits(&seed) % 3];
    double *matrix = test_doubles(n * n), *back = test_doubles(n * n);
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra = test_algebra(metric);
        spin_factors *factors = test_factors();
        ASSERT_OK(spin_random(algebra, matrix, &seed, 3));
        ASSERT_OK(spin_factorize(algebra, factors, matrix, NULL));
        cr_assert_eq(spin_factors_count(factors), n * (n - 1) / 2);
        ASSERT_OK(spin_factors_cover(algebra, back, factors));
        cr_assert_leq(test_gap(n * n, back, matrix), 1e-12);
        matrix[3 * n + 70] += 0.5;
        ASSERT_STATUS(spin_factorize(algebra, factors, matrix, NULL), CLIFFORD_NOT_IN_GROUP);
        cr_assert_eq(spin_factors_count(factors), n * (n - 1) / 2);
    }
}

Test(steps, an_angle_keeps_the_sheet) {
    const clifford_algebra *algebra = test_algebra("++-0");
    static const double angles[] = {-2 * M_PI, -4, -M_PI, 1e-300, 1, M_PI, 6, 2 * M_PI};
    for (unsigned j = 2; j <= 4; j++)
        for (size_t k = 0; k < COUNT_OF(angles); k++) {
            spin_factor factor;
            ASSERT_OK(spin_factor_from_angle(algebra, &factor, 1, j, angles[k]));
            cr_assert_eq(factor.kind, j - 2);
            const double expected = j == 2 && angles[k] == -2 * M_PI ? 2 * M_PI : angles[k];
            cr_assert_leq(fabs(spin_factor_angle(&factor) / expected - 1), 2 * DBL_EPSILON);
        }
}

Test(steps, a_factor_must_fit_the_algebra) {
    const clifford_algebra *algebra = test_algebra("++-00");
    spin_factor factor;
    ASSERT_STATUS(spin_factor_from_angle(algebra, &factor, 0, 1, 1), CLIFFORD_NO_SUCH_AXIS);
    ASSERT_STATUS(spin_factor_from_angle(algebra, &factor, 1, 65538, 1), CLIFFORD_NO_SUCH_AXIS);
    ASSERT_STATUS(spin_factor_from_angle(algebra, &factor, 2, 1, 1), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_factor_from_angle(algebra, &factor, 4, 5, 1), CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_factor_from_angle(algebra, &factor, 1, 3, 1e4), CLIFFORD_OVERFLOW);
    factor = (spin_factor){SPIN_ROTATION, {1, 3}, 0.6, 0.8};
    ASSERT_STATUS(spin_factors_set(algebra, test_factors(), 1, &factor), CLIFFORD_WRONG_SIGNATURE);
    factor = (spin_factor){SPIN_ROTATION, {1, 2}, 0.6, 0.7};
    ASSERT_STATUS(spin_factors_set(algebra, test_factors(), 1, &factor), CLIFFORD_BAD_ARGUMENT);
}

Test(steps, psi_is_the_commutator_and_has_an_inverse) {
    const clifford_algebra *algebra = test_algebra("-0++");
    const clifford_multivector *b =
        test_parse(algebra, "e12 + 2*e13 + 3*e23 + 4*e14 + 5*e24 + 6*e34");
    clifford_multivector *left = test_multivector(), *right = test_multivector();
    double matrix[16];
    ASSERT_OK(spin_psi(algebra, matrix, b));
    for (unsigned j = 0; j < 4; j++) {
        ASSERT_OK(clifford_from_terms(algebra, right, 1, &(clifford_term){1U << j, 1}));
        ASSERT_OK(clifford_product(algebra, left, b, right));
        ASSERT_OK(clifford_product(algebra, right, right, b));
        ASSERT_OK(clifford_subtract(algebra, left, left, right));
        for (unsigned i = 0; i < 4; i++)
            cr_assert_eq(matrix[i * 4 + j], clifford_multivector_coefficient(left, 1U << i));
    }
    ASSERT_OK(spin_psi_inverse(algebra, left, matrix, NULL));
    cr_assert_eq(test_distance(left, b), 0);
    for (size_t k = 0; k < 16; k++) {
        matrix[k] += 1;
        const bool free_entry = k / 4 == 1 && k % 4 != 1;
        ASSERT_STATUS(spin_psi_inverse(algebra, left, matrix, NULL),
                      free_entry ? CLIFFORD_OK : CLIFFORD_NOT_IN_GROUP);
        matrix[k] -= 1;
    }
    ASSERT_STATUS(spin_psi(algebra, matrix, test_parse(algebra, "e1")), CLIFFORD_WRONG_GRADE);
}

Test(steps, the_closed_form_takes_simple_bivectors_only) {
    const clifford_algebra *algebra = test_algebra("+++-");
    clifford_multivector *rotor = test_multivector();
    ASSERT_OK(spin_exp_simple(algebra, rotor, test_parse(algebra, "e13 + e14")));
    cr_assert_eq(test_distance(rotor, test_parse(algebra, "1 + e13 + e14")), 0);
    ASSERT_OK(spin_exp_simple(algebra, rotor, test_parse(algebra, "0.3*e12 + 0.4*e13")));
    cr_assert_float_eq(clifford_multivector_coefficient(rotor, 0), cos(0.5), DBL_EPSILON);
    cr_assert_float_eq(clifford_multivector_coefficient(rotor, 5), 0.8 * sin(0.5), DBL_EPSILON);
    ASSERT_STATUS(spin_exp_simple(algebra, rotor, test_parse(algebra, "e12 + 1e-9*e34")),
                  CLIFFORD_NOT_SIMPLE);
    ASSERT_STATUS(spin_exp_simple(algebra, rotor, test_parse(algebra, "800*e14")),
                  CLIFFORD_OVERFLOW);
}

/* The angle is 1e15 sqrt(2), and rounding it even to a long double moves it by 1e-4. A single term
 * is its own angle, so that one is exact. */
Test(steps, the_three_exponentials_agree_on_a_huge_angle) {
    clifford_status (*const exponentials[])(const clifford_algebra *, clifford_multivector *,
                                            const clifford_multivector *) = {
        spin_exp_simple, spin_exp, clifford_exp};
    const clifford_algebra *algebra = test_algebra("+++");
    clifford_multivector *x = test_multivector();
    for (size_t k = 0; k < COUNT_OF(exponentials); k++) {
        ASSERT_STATUS(exponentials[k](algebra, x, test_parse(algebra, "1e15*e12 + 1e15*e13")),
                      CLIFFORD_PRECISION_LOST);
        ASSERT_OK(exponentials[k](algebra, x, test_parse(algebra, "1e15*e12")));
        cr_assert_float_eq(clifford_multivector_coefficient(x, 0), cos(1e15), 2 * DBL_EPSILON);
        cr_assert_float_eq(clifford_multivector_coefficient(x, 3), sin(1e15), 2 * DBL_EPSILON);
    }
}

/* Under the uniform measure on SO(3), the trace has mean 0 and variance 1. */
Test(steps, random_rotations_are_uniform_and_boosts_have_their_rapidity) {
    const clifford_algebra *algebra = test_algebra("+++");
    uint64_t seed = 3;
    double matrix[16], mean = 0, variance = 0;
    for (unsigned k = 0; k < 10000; k++) {
        ASSERT_OK(spin_random(algebra, matrix, &seed, 0));
        const double trace = matrix[0] + matrix[4] + matrix[8];
        mean += trace / 10000;
        variance += trace * trace / 10000;
    }
    cr_assert_float_eq(mean, 0, 0.04);
    cr_assert_float_eq(variance, 1, 0.06);
    ASSERT_OK(spin_random(test_algebra("+---"), matrix, &seed, 7));
    cr_assert_float_eq(matrix[0], cosh(7), 1e-12);
    ASSERT_STATUS(spin_random(test_algebra("+---"), matrix, &seed, 800), CLIFFORD_OVERFLOW);
}

Test(steps, a_long_term_does_not_hide_a_second_plane) {
    const clifford_algebra *algebra = test_algebra("+++0");
    clifford_multivector *x = test_multivector();
    ASSERT_STATUS(spin_exp_simple(algebra, x, test_parse(algebra, "1e15*e14 + e23")),
                  CLIFFORD_NOT_SIMPLE);
    ASSERT_OK(spin_exp_simple(algebra, x, test_parse(algebra, "1e15*e14 + 3e14*e24 + e12")));
    cr_assert_float_eq(clifford_multivector_coefficient(x, 0), cos(1), 1e-15);
}
