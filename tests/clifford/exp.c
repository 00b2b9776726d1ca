#include "tests/clifford/reference.h"

#include <float.h>
#include <math.h>

static clifford_multivector *exp_of(const clifford_algebra *algebra, const char *text) {
    return unary(clifford_exp, algebra, test_parse(algebra, text));
}

Test(clifford_exp, matches_the_series) {
    uint64_t seed = 1;
    for (unsigned trial = 0; trial < 120; trial++) {
        const clifford_algebra *algebra = slow_random_algebra(&seed, 1 + trial % 6, "++--0");
        const unsigned grades = trial % 5 == 1 ? 1 << 2 : trial % 5 == 2 ? 1 << 1 | 1 : ALL_GRADES;
        clifford_multivector *x =
            trial % 5 > 2 ? slow_random(algebra, &seed, trial % 7, 0, 0)
                          : scaled(algebra, slow_random_grades(algebra, &seed, grades), 0.6);
        const clifford_multivector *expected = slow_exp(algebra, x);
        ASSERT_OK(clifford_exp(algebra, x, x));
        ASSERT_NEAR(algebra, x, expected, 5e-15);
    }
}

Test(clifford_exp, of_the_negative_is_the_inverse) {
    uint64_t seed = 2;
    FOR_EACH_BACKEND(backend) {
        for (unsigned trial = 0; trial < 8; trial++) {
            const unsigned n = trial < 6 ? 7 + trial % 3 : 64;
            const clifford_algebra *g = slow_random_algebra(&seed, n, n < 64 ? "++--0" : "+-");
            const clifford_multivector *x =
                scaled(g, slow_random(g, &seed, n < 64 ? 100 : 9, 0, 0), 0.2);
            ASSERT_NEAR(g,
                        binary(clifford_product, g, unary(clifford_exp, g, x),
                               unary(clifford_exp, g, scaled(g, x, -1))),
                        test_parse(g, "1"), 1e-13);
        }
    }
}

Test(clifford_exp, closed_forms_are_exact_at_any_size) {
    const clifford_algebra *algebra = test_algebra("+++-0");
    ASSERT_NEAR(algebra, exp_of(algebra, "0"), test_parse(algebra, "1"), 0);
    ASSERT_NEAR(algebra, exp_of(algebra, "1e200*e13 + 1e200*e14"),
                test_parse(algebra, "1 + 1e200*e13 + 1e200*e14"), 0);
    ASSERT_NEAR(algebra, exp_of(algebra, "1e300*e15 + 1e300*e25"),
                test_parse(algebra, "1 + 1e300*e15 + 1e300*e25"), 0);
    cr_assert_eq(clifford_multivector_coefficient(exp_of(algebra, "1e-300*e14"), 9), 1e-300);

    const clifford_multivector *screw = exp_of(algebra, "1e15*e12 + 2*e35");
    cr_assert_eq(clifford_multivector_count(screw), 4);
    cr_assert_float_eq(clifford_multivector_coefficient(screw, 0), cos(1e15), DBL_EPSILON);
    cr_assert_float_eq(clifford_multivector_coefficient(screw, 23), 2 * sin(1e15), 2 * DBL_EPSILON);
}

Test(clifford_exp, refuses_an_angle_that_rounding_has_decided) {
    const clifford_algebra *algebra = test_algebra("+++");
    ASSERT_STATUS(
        clifford_exp(algebra, test_multivector(), test_parse(algebra, "1e30*e12 + 1e30*e13")),
        CLIFFORD_PRECISION_LOST);
    /* The second term adds only 5e-16 to the angle. */
    cr_assert_float_eq(clifford_multivector_coefficient(exp_of(algebra, "1e15*e12 + e13"), 0),
                       cos(1e15), 1e-15);
}

Test(clifford_exp, growth_and_decay_cancel) {
    const clifford_algebra *algebra = test_algebra("+++-");
    ASSERT_NEAR(algebra, exp_of(algebra, "-1000 + 1000*e1"), test_parse(algebra, "0.5 + 0.5*e1"),
                0);
    ASSERT_NEAR(algebra, exp_of(algebra, "-1000"), test_parse(algebra, "0"), 0);
    const clifford_multivector *half = exp_of(algebra, "-500 + 500*e1 + 2*e2 + e23");
    ASSERT_NEAR(algebra, exp_of(algebra, "-1000 + 1000*e1 + 4*e2 + 2*e23"),
                slow_product(algebra, half, half, NULL), 1e-12);

    /* The terms commute, and the sum's eigenvalues are 40, 40, 40 and -120. */
    ASSERT_NEAR(algebra, exp_of(algebra, "-40 + 40*e1 + 40*e24 - 40*e124"),
                test_parse(algebra, "0.75 + 0.25*e1 + 0.25*e24 - 0.25*e124"), 1e-13);
}

Test(clifford_exp, small_and_null_parts_keep_their_digits) {
    const clifford_algebra *algebra = test_algebra("++++0");
    const clifford_multivector *tiny = exp_of(algebra, "1e-30*e12 + 2e-30*e23 + 3e-30*e34");
    cr_assert_float_eq(clifford_multivector_coefficient(tiny, 6), 2e-30, 1e-45);
    const clifford_multivector *near = exp_of(algebra, "e12 + 2*e23 + 3*e34 + e15");
    const clifford_multivector *far = exp_of(algebra, "e12 + 2*e23 + 3*e34 + 1e100*e15");
    for (clifford_blade blade = 0; blade < 32; blade++)
        cr_assert_float_eq(clifford_multivector_coefficient(far, blade) / (blade < 16 ? 1 : 1e100),
                           clifford_multivector_coefficient(near, blade), 1e-15);
}

Test(clifford_exp, a_long_null_part_hides_nothing) {
    const clifford_algebra *algebra = test_algebra("+++0");
    cr_assert_float_eq(
        clifford_multivector_coefficient(exp_of(algebra, "e1 + e2 + e3 + e123 + 1e300*e4"), 0),
        cosh(sqrt(3)) * cos(1), 1e-14);
}

Test(clifford_exp, a_long_translation_does_not_hide_one_along_another_null_axis) {
    const clifford_algebra *algebra = test_algebra("++00");
    const clifford_multivector *x = exp_of(algebra, "0.8*e12 + 3e24*e13 + e24");
    cr_assert_float_eq(clifford_multivector_coefficient(x, 0xf) / 3e24, -sin(0.8) / 0.8, 1e-14);
}

Test(clifford_exp, commuting_planes_in_64_axes) {
    const clifford_algebra *algebra = test_algebra(test_metric(64, 0, 0));
    clifford_term planes[32];
    for (unsigned k = 0; k < 32; k++)
        planes[k] = (clifford_term){(clifford_blade)3 << (62 - 2 * k), 0.5};
    clifford_multivector *x = test_multivector();
    ASSERT_OK(clifford_from_terms(algebra, x, 12, planes));
    const clifford_multivector *rotor = unary(clifford_exp, algebra, x);
    cr_assert_eq(clifford_multivector_count(rotor), 4096);
    cr_assert_float_eq(clifford_multivector_coefficient(rotor, 0), pow(cos(0.5), 12), 1e-15);
    ASSERT_NEAR(algebra, binary(clifford_product, algebra, rotor, rotor),
                unary(clifford_exp, algebra, scaled(algebra, x, 2)), 1e-14);
    ASSERT_OK(clifford_from_terms(algebra, x, 32, planes));
    ASSERT_STATUS(clifford_exp(algebra, x, x), CLIFFORD_TOO_MANY_TERMS);
}

Test(clifford_exp, refusals) {
    const clifford_algebra *algebra = test_algebra("++++");
    clifford_multivector *out = test_multivector();
    ASSERT_STATUS(clifford_exp(algebra, out, test_parse(algebra, "1000")), CLIFFORD_OVERFLOW);
    ASSERT_STATUS(clifford_exp(algebra, out, test_parse(algebra, "1e300*e1")), CLIFFORD_OVERFLOW);
    ASSERT_STATUS(clifford_exp(algebra, out, test_parse(algebra, "1e6*e1 + e2 + e23")),
                  CLIFFORD_OVERFLOW);
    ASSERT_STATUS(clifford_exp(algebra, out, test_parse(algebra, "1e17*e12 + 1e17*e23 + 1e17*e34")),
                  CLIFFORD_NO_CONVERGENCE);
    ASSERT_STATUS(clifford_exp(algebra, out, NULL), CLIFFORD_BAD_ARGUMENT);
}

Test(clifford_exp, survives_failed_allocations) {
    const clifford_algebra *algebra = test_algebra("+++-0");
    const clifford_algebra *two_null = test_algebra("+00");
    fail_allocations(clifford_exp, NULL, two_null, test_parse(two_null, "e12 + e13"), NULL);
    static const char *const inputs[] = {"1 + e12 + e35", "e1 + e2 + e23 + e45",
                                         "9*e1 + 9*e24 - 9*e124"};
    for (size_t k = 0; k < COUNT_OF(inputs); k++)
        fail_allocations(clifford_exp, NULL, algebra, test_parse(algebra, inputs[k]), NULL);
}
