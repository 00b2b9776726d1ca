/* Normalisation, near rotors and far from them. */
#include "tests/spin/rotors/general/series.h"

#include <float.h>
#include <math.h>

/* Terms of grade 4 in ~R X are drift that leaves R the nearest rotor. */
Test(normalize, removes_scale_and_drift) {
    uint64_t seed = 4;
    for (int k = 0; k < 100; k++) {
        const clifford_algebra *algebra = series_random_algebra(&seed, "+++-0");
        const clifford_multivector *rotor =
            series_scaled(algebra, series_exp(algebra, series_random_bivector(algebra, &seed, 0.6)),
                          k % 2 ? 1 : -1);
        const clifford_multivector *noise =
            series_random_bivector(algebra, &seed, k % 3 ? 0.03 : 1e-4);
        clifford_multivector *x = test_multivector();
        ASSERT_OK(clifford_outer_product(algebra, x, noise, noise));
        ASSERT_OK(clifford_add(algebra, x, x, test_parse(algebra, "1")));
        x = series_scaled(algebra, series_product(algebra, rotor, x), pow(10, 4 * k - 200));
        ASSERT_OK(spin_normalize(algebra, x, x));
        ASSERT_NEAR(algebra, x, rotor, 1e-13);
    }
}

Test(normalize, leaves_a_large_boost_alone) {
    const clifford_algebra *algebra = test_algebra("+++-");
    clifford_multivector *x = test_multivector();
    for (int size = 1; size < 200; size += 3) {
        const clifford_multivector *rotor = series_exp(
            algebra,
            series_scaled(algebra, test_parse(algebra, "0.6*e14 + 0.8*e24 + 0.1*e13"), size));
        ASSERT_OK(spin_normalize(algebra, x, rotor));
        ASSERT_NEAR(algebra, x, rotor, 1e-15);
    }
}

Test(normalize, gives_known_values) {
    static const char *const cases[][3] = {
        {"++++-", "1 - e12 + 2*e1234 + 2*e1235", "1 - e12 - e34 - e35 + e1234 + e1235"},
        {"++++-", "1 + 2*e1234 + 2*e1235", "1.4142135623730951"},
        {"+++0", "1 + 0.6*e1234", "1.4142135623730951"},
        {"+++0", "1 + e12 + 6e30*e1234", "1 + e12 + 3e30*e34 + 3e30*e1234"},
        {"+-+0", "1e-20 - 1e-220*e12 - 1e-220*e34", "1.4142135623730951"},
        {"0-0-", "1.0000001 + 1e-200*e23 + 1e-200*e14 - 0.2858*e1234", "1.4142135623730951"},
        {"+++-", "1 + 50*e1234", "1.4142135623730951"},
        {"++++", "e12 + 1.0001*e34", "1.4142135623730951*e34"},
        {"+++++++", "1 + e12 + 0.1*e7", "1 + e12"},
        {"++++-+", "1 + 0.1*e1234 + 0.1*e1236", "1.4142135623730951"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const clifford_algebra *algebra = test_algebra(cases[k][0]);
        clifford_multivector *x = test_parse(algebra, cases[k][1]);
        ASSERT_OK(spin_normalize(algebra, x, x));
        ASSERT_NEAR(algebra, x, series_scaled(algebra, test_parse(algebra, cases[k][2]), sqrt(0.5)),
                    1e-15);
    }
}

static clifford_multivector *reversed(const clifford_algebra *algebra,
                                      const clifford_multivector *x) {
    clifford_multivector *out = test_multivector();
    ASSERT_OK(clifford_reverse(algebra, out, x));
    return out;
}

/* Holds R to its definition: it is a unit, and ~R X has a positive scalar and no bivector part. */
static void check_promise(const clifford_algebra *algebra, const clifford_multivector *rotor,
                          const clifford_multivector *x) {
    const clifford_multivector *zero = test_multivector(), *inverse = reversed(algebra, rotor);
    const double size = test_distance(rotor, zero);
    ASSERT_NEAR(algebra, series_product(algebra, inverse, rotor), test_parse(algebra, "1"),
                64 * DBL_EPSILON * size * size);
    clifford_multivector *rest = series_product(algebra, inverse, x);
    cr_assert_gt(clifford_multivector_coefficient(rest, 0), 0);
    ASSERT_OK(clifford_grade_part(algebra, rest, rest, 2));
    ASSERT_NEAR(algebra, rest, zero, 64 * DBL_EPSILON * size * test_distance(x, zero));
}

/* Each even blade is present with the given chance, and has a coefficient up to the given size. */
static clifford_multivector *random_even(const clifford_algebra *algebra, uint64_t *seed,
                                         double size, double chance) {
    double dense[1 << (SERIES_MAX_AXES - 1)];
    for (size_t k = 0; k < COUNT_OF(dense); k++)
        dense[k] = test_uniform(seed, 0, 1) < chance ? test_uniform(seed, -size, size) : 0;
    clifford_multivector *x = test_multivector();
    ASSERT_OK(clifford_from_dense_even(algebra, x, dense));
    return x;
}

Test(normalize, answers_just_where_the_principal_root_exists) {
    static const char *const metrics[] = {"++++",  "+++-",  "+-+-",  "+++0",  "+0-0",
                                          "+++++", "++++-", "+-+-+", "0+++-", "+00++"};
    uint64_t seed = 6;
    for (size_t k = 0; k < 40 * COUNT_OF(metrics); k++) {
        const clifford_algebra *algebra = test_algebra(metrics[k / 40]);
        const clifford_multivector *x = random_even(algebra, &seed, 1, 1);
        clifford_multivector *y = series_product(algebra, reversed(algebra, x), x);
        const double s = clifford_multivector_coefficient(y, 0);
        ASSERT_OK(clifford_grade_part(algebra, y, y, 4));
        const double q = clifford_multivector_coefficient(series_product(algebra, y, y), 0);
        const clifford_status expected = q < 0 || s > sqrt(q) ? CLIFFORD_OK
                                         : s < -sqrt(q)       ? CLIFFORD_TIME_REVERSED
                                                              : CLIFFORD_NOT_VERSOR;
        ASSERT_STATUS(spin_normalize(algebra, y, x), expected);
        if (!expected)
            check_promise(algebra, y, x);
    }
}

/* A conformal line in a random direction, up to the given distance from the origin. */
static clifford_multivector *random_line(const clifford_algebra *algebra, uint64_t *seed,
                                         double distance) {
    const double x = test_uniform(seed, -distance, distance);
    const double y = test_uniform(seed, -distance, distance);
    clifford_multivector *line = test_multivector();
    const clifford_term terms[] = {{0x1c, 1}, {0x0d, x}, {0x15, x}, {0x0e, y}, {0x16, y}};
    ASSERT_OK(clifford_from_terms(algebra, line, COUNT_OF(terms), terms));
    const clifford_term angles[] = {{3, test_uniform(seed, -2, 2)},
                                    {5, test_uniform(seed, -2, 2)},
                                    {6, test_uniform(seed, -2, 2)}};
    clifford_multivector *bivector = test_multivector();
    ASSERT_OK(clifford_from_terms(algebra, bivector, COUNT_OF(angles), angles));
    return series_sandwich(algebra, series_exp(algebra, bivector), line);
}

Test(normalize, finds_the_rotor_between_two_lines) {
    const clifford_algebra *algebra = test_algebra("++++-");
    uint64_t seed = 7;
    for (int k = 0; k < 100; k++) {
        const double distance = k % 2 ? 3 : 300;
        const clifford_multivector *a = random_line(algebra, &seed, distance);
        const clifford_multivector *b = random_line(algebra, &seed, distance);
        clifford_multivector *x = series_product(algebra, b, a);
        ASSERT_OK(clifford_add(algebra, x, x, test_parse(algebra, "1")));
        ASSERT_OK(spin_normalize(algebra, x, x));
        ASSERT_NEAR(algebra, series_sandwich(algebra, x, a), b, 1e-13 * distance * distance);
    }
}

Test(normalize, keeps_its_promise_or_refuses_in_more_axes) {
    static const char *const metrics[] = {"++++++", "+++++-", "+-+-+-", "++++00", "0+++-+"};
    uint64_t seed = 8;
    for (size_t k = 0; k < 18 * COUNT_OF(metrics); k++) {
        const clifford_algebra *algebra = test_algebra(metrics[k / 18]);
        const double drift = k % 3 == 0 ? 0.02 : k % 3 == 1 ? 0.2 : 1;
        clifford_multivector *x = random_even(algebra, &seed, drift, k % 2 ? 1 : 0.2);
        ASSERT_OK(clifford_add(algebra, x, x, test_parse(algebra, "0.8 + 0.6*e12")));
        clifford_multivector *rotor = test_multivector();
        const clifford_status status = spin_normalize(algebra, rotor, x);
        cr_assert(!status || k % 3, "status %d for a small drift", status);
        if (!status)
            check_promise(algebra, rotor, x);
    }
}

Test(normalize, refuses_a_boost_whose_scale_has_drifted_away) {
    static const char *const metrics[] = {"+++-", "++--+", "+++-0", "+++-++"};
    uint64_t seed = 9;
    for (size_t k = 0; k < COUNT_OF(metrics); k++) {
        const clifford_algebra *algebra = test_algebra(metrics[k]);
        clifford_multivector *x = series_exp(algebra, test_parse(algebra, "12*e14 + 9*e24 + e12"));
        ASSERT_OK(clifford_add(algebra, x, x, random_even(algebra, &seed, 0.1, 1)));
        ASSERT_STATUS(spin_normalize(algebra, x, x), CLIFFORD_PRECISION_LOST);
    }
}

Test(normalize, in_six_axes_keeps_a_large_boost_and_refuses_time_reversal) {
    const clifford_algebra *algebra = test_algebra("+++++-");
    clifford_multivector *boost = test_multivector(), *unit = test_multivector();
    ASSERT_OK(spin_exp(algebra, boost, test_parse(algebra, "0.3*e12 + 0.5*e34 + 12*e56")));
    ASSERT_OK(spin_normalize(algebra, unit, boost));
    cr_assert_leq(test_distance(unit, boost), 1e-15);
    ASSERT_STATUS(spin_normalize(algebra, unit, test_parse(algebra, "2*e123456")),
                  CLIFFORD_TIME_REVERSED);
}
