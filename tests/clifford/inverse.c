#include "tests/clifford/reference.h"

#include <float.h>
#include <math.h>

static double length_of(const clifford_algebra *algebra, const clifford_multivector *x) {
    double length;
    ASSERT_OK(clifford_coefficient_norm(algebra, &length, x));
    return length;
}

static const clifford_multivector *check_inverse(const clifford_algebra *algebra,
                                                 const clifford_multivector *x) {
    clifford_multivector *y = scaled(algebra, x, 1);
    ASSERT_OK(clifford_inverse(algebra, y, y));
    const double bound = 1e-13 * length_of(algebra, x) * length_of(algebra, y);
    cr_assert(bound < 1e-3);
    ASSERT_NEAR(algebra, slow_product(algebra, x, y, NULL), test_parse(algebra, "1"), bound);
    return y;
}

static clifford_multivector *rotor_of(const test_element *element) {
    const clifford_algebra *algebra = test_algebra(element->metric);
    double *dense = test_doubles((size_t)1 << (clifford_algebra_axes(algebra) - 1));
    clifford_multivector *rotor = test_multivector();
    test_element_rotor(element, dense);
    ASSERT_OK(clifford_from_dense_even(algebra, rotor, dense));
    return rotor;
}

Test(inverse, of_any_multivector) {
    uint64_t seed = 1;
    FOR_EACH_BACKEND(backend) {
        for (unsigned trial = 0; trial < 48; trial++) {
            const clifford_algebra *algebra =
                slow_random_algebra(&seed, 1 + trial % 8, trial % 3 ? "+-" : "++--0");
            check_inverse(algebra,
                          slow_random_grades(algebra, &seed, trial % 5 ? ALL_GRADES : EVEN_GRADES));
        }
    }
}

Test(inverse, works_in_the_blades_in_use) {
    uint64_t seed = 2;
    for (unsigned trial = 0; trial < 60; trial++) {
        const clifford_algebra *algebra = slow_random_algebra(&seed, 64, "+-");
        check_inverse(algebra, slow_random(algebra, &seed, 1 + trial % 7, 0, 0));
    }
    const clifford_algebra *algebra = test_algebra(test_metric(30, 30, 4));
    check_inverse(algebra, test_parse(algebra, "3 + e1_2 + 0.3*e3_4 + 0.7*e5_40 + 0.2*e6_41 + "
                                               "0.9*e42_43 + 2*e1_61 + e62 + 5*e7_63_64"));
}

Test(inverse, of_blades_in_64_axes) {
    uint64_t seed = 3;
    const clifford_algebra *algebra = test_algebra(test_metric(30, 10, 24));
    clifford_term terms[64];
    for (unsigned k = 0; k < 64; k++)
        terms[k] = (clifford_term){(clifford_blade)1 << k, test_uniform(&seed, -1, 1)};
    clifford_multivector *vector = test_multivector();
    ASSERT_OK(clifford_from_terms(algebra, vector, 64, terms));
    cr_assert_eq(clifford_multivector_count(check_inverse(algebra, vector)), 64);
    check_inverse(algebra, binary(clifford_add, algebra, vector, test_parse(algebra, "0.5")));
    check_inverse(algebra, binary(clifford_outer_product, algebra, vector,
                                  test_parse(algebra, "e1 + 2*e35 + e64")));
}

Test(inverse, of_a_unit_boost_is_its_reverse) {
    uint64_t seed = 4;
    static const char *const metrics[] = {"+++-", "+-+-+", "+++-0", "+++++-++"};
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        for (unsigned rapidity = 0; rapidity <= (m == 1 ? 15 : 30); rapidity += 5) {
            test_element element = {.metric = metrics[m]};
            test_element_randomize(&element, &seed, rapidity);
            const clifford_algebra *algebra = test_algebra(metrics[m]);
            const clifford_multivector *rotor = rotor_of(&element);
            ASSERT_NEAR(algebra, unary(clifford_inverse, algebra, rotor),
                        unary(clifford_reverse, algebra, rotor), 0);
        }
    }
}

/* Each is within a few roundings of a boost whose norm is 1, and of one whose norm is -1. */
Test(inverse, does_not_take_its_sign_from_the_rounding_of_a_huge_boost) {
    const clifford_algebra *algebra = test_algebra("+-");
    clifford_multivector *boost = test_multivector(), *out = test_multivector();
    for (int exponent = 27; exponent < 1000; exponent += 30)
        for (int roundings = -12; roundings <= 12; roundings++) {
            const clifford_term terms[] = {{0, ldexp(1, exponent)},
                                           {3, ldexp(1 + roundings * DBL_EPSILON, exponent)}};
            ASSERT_OK(clifford_from_terms(algebra, boost, 2, terms));
            ASSERT_STATUS(clifford_inverse(algebra, out, boost), CLIFFORD_ZERO_DIVISOR);
        }
}

Test(inverse, keeps_to_the_possible_grades) {
    uint64_t seed = 5;
    const clifford_algebra *algebra = test_algebra("++++-+");
    const clifford_multivector *y =
        check_inverse(algebra, slow_random_grades(algebra, &seed, 1 << 2));
    cr_assert_eq(clifford_multivector_count(y), 15 + 1);
}

Test(inverse, a_long_translation_hides_nothing) {
    const clifford_algebra *algebra = test_algebra("++++0");
    const clifford_multivector *x = test_parse(algebra, "2 + e1234 + 1e12*e15");
    const clifford_multivector *y = unary(clifford_inverse, algebra, x);
    cr_assert_float_eq(clifford_multivector_coefficient(y, 0), 2.0 / 3, 1e-15);
    cr_assert_float_eq(clifford_multivector_coefficient(y, 15), -1.0 / 3, 1e-15);
}

Test(inverse, at_any_scale) {
    uint64_t seed = 6;
    const clifford_algebra *algebra = test_algebra("++-+0");
    for (unsigned trial = 0; trial < 4; trial++) {
        const clifford_multivector *x =
            slow_random_grades(algebra, &seed, trial / 2 ? ALL_GRADES : 1 << 1);
        const double factor = trial % 2 ? 0x1p1000 : 0x1p-1000;
        const clifford_multivector *y =
            unary(clifford_inverse, algebra, scaled(algebra, x, factor));
        ASSERT_NEAR(algebra, scaled(algebra, y, factor), check_inverse(algebra, x), 1e-15);
    }
    ASSERT_STATUS(clifford_inverse(algebra, test_multivector(), test_parse(algebra, "1e-310*e1")),
                  CLIFFORD_OVERFLOW);
}

Test(inverse, refuses_zero_divisors) {
    const clifford_algebra *algebra = test_algebra("+++-0");
    static const char *const divisors[] = {"0",
                                           "e5",
                                           "e15 + e25",
                                           "1 + e1",
                                           "1 + e1 + e5",
                                           "0.6*e1 + 0.8*e2 + e4",
                                           "1e9 + 1e9*e14",
                                           "1e200 + 1e200*e14",
                                           "1 + e1 + e23 + e123"};
    for (size_t k = 0; k < COUNT_OF(divisors); k++)
        ASSERT_STATUS(
            clifford_inverse(algebra, test_multivector(), test_parse(algebra, divisors[k])),
            CLIFFORD_ZERO_DIVISOR);

    uint64_t seed = 7;
    for (unsigned trial = 0; trial < 200; trial++) {
        algebra = slow_random_algebra(&seed, 1 + trial % 9, "+++---0");
        const char *idempotent = clifford_algebra_metric(algebra)[0] == '+' ? "1 + e1" : "0";
        const clifford_multivector *x =
            binary(clifford_product, algebra, slow_random_grades(algebra, &seed, ALL_GRADES),
                   test_parse(algebra, idempotent));
        x = binary(clifford_product, algebra, x, slow_random_grades(algebra, &seed, ALL_GRADES));
        ASSERT_STATUS(clifford_inverse(algebra, test_multivector(), x), CLIFFORD_ZERO_DIVISOR);
    }
    algebra = test_algebra(test_metric(64, 0, 0));
    ASSERT_STATUS(
        clifford_inverse(algebra, test_multivector(), slow_random(algebra, &seed, 40, 0, 0)),
        CLIFFORD_TOO_MANY_TERMS);
}

Test(inverse, survives_failed_allocations) {
    uint64_t seed = 8;
    const clifford_algebra *algebra = test_algebra("++-+00");
    const clifford_multivector *vector = slow_random_grades(algebra, &seed, 1 << 1);
    const clifford_multivector *even = slow_random_grades(algebra, &seed, EVEN_GRADES);
    fail_allocations(clifford_inverse, NULL, algebra, vector, NULL);
    fail_allocations(clifford_inverse, NULL, algebra, even, NULL);
    fail_allocations(NULL, clifford_sandwich, algebra, vector, even);
}

Test(sandwich, acts_as_the_matrix) {
    uint64_t seed = 9;
    for (unsigned trial = 0; trial < 40; trial++) {
        const unsigned n = 2 + trial % 7;
        const clifford_algebra *algebra = slow_random_algebra(&seed, n, "+++-0");
        test_element element = {.metric = clifford_algebra_metric(algebra)};
        test_element_randomize(&element, &seed, 2);
        double matrix[64];
        test_element_matrix(&element, matrix);
        clifford_term column[8];
        for (size_t i = 0; i < n; i++)
            column[i] = (clifford_term){(clifford_blade)1 << i, matrix[i * n]};
        clifford_multivector *expected = test_multivector(), *x = test_parse(algebra, "e1");
        ASSERT_OK(clifford_from_terms(algebra, expected, n, column));
        ASSERT_OK(clifford_sandwich(algebra, x, scaled(algebra, rotor_of(&element), -3e200), x));
        ASSERT_NEAR(algebra, x, expected, 1e-13);
        cr_assert_leq(clifford_multivector_count(x), n);
    }
}

Test(sandwich, an_odd_versor_reflects) {
    const clifford_algebra *algebra = test_algebra("-++");
    const clifford_multivector *x = test_parse(algebra, "1 + e1 + e2 + e12 + e23 + e123");
    ASSERT_NEAR(algebra, binary(clifford_sandwich, algebra, test_parse(algebra, "2*e1"), x),
                test_parse(algebra, "1 - e1 + e2 - e12 + e23 - e123"), 0);
    ASSERT_STATUS(clifford_sandwich(algebra, test_multivector(), x, x), CLIFFORD_NOT_VERSOR);
    ASSERT_STATUS(clifford_sandwich(algebra, test_multivector(), test_parse(algebra, "e1 + e2"), x),
                  CLIFFORD_ZERO_DIVISOR);
}

Test(sandwich, keeps_new_grades_that_are_real) {
    const clifford_algebra *algebra = test_algebra("++++");
    ASSERT_NEAR(algebra,
                binary(clifford_sandwich, algebra, test_parse(algebra, "2 + e1234"),
                       test_parse(algebra, "3*e1")),
                test_parse(algebra, "5*e1 - 4*e234"), 4 * DBL_EPSILON);
}

Test(sandwich, a_huge_boost_is_right_or_refused) {
    const clifford_algebra *algebra = test_algebra("++-");
    test_element element = {.metric = "++-"};
    test_element_append(&element, 0, 2, 60);
    const clifford_multivector *boost = rotor_of(&element);
    ASSERT_NEAR(algebra, binary(clifford_sandwich, algebra, boost, test_parse(algebra, "e1")),
                scaled(algebra, test_parse(algebra, "e1 + e3"), cosh(60)), 4 * DBL_EPSILON);
    ASSERT_STATUS(clifford_sandwich(algebra, test_multivector(), boost, test_parse(algebra, "e2")),
                  CLIFFORD_PRECISION_LOST);
}

Test(inverse, a_long_translation_does_not_hide_one_along_another_null_axis) {
    const clifford_algebra *algebra = test_algebra("++00");
    ASSERT_NEAR(algebra,
                unary(clifford_inverse, algebra, test_parse(algebra, "1 + 1e20*e13 + e24")),
                test_parse(algebra, "1 - 1e20*e13 - e24 - 2e20*e1234"), 4 * DBL_EPSILON);
}
