/* Splits, powers, interpolation, normalisation and application. */
#include "tests/spin/rotors/general/series.h"

#include <math.h>

static double size_of(const clifford_multivector *x) {
    return test_distance(x, test_multivector());
}

static size_t check_split(const clifford_algebra *algebra, const clifford_multivector *bivector) {
    clifford_multivector *parts[] = {test_multivector(), test_multivector(), test_multivector()};
    clifford_multivector *sum = test_multivector(), *x = test_multivector();
    const double size = size_of(bivector);
    size_t count;
    ASSERT_OK(spin_split(algebra, parts, &count, bivector));
    for (size_t k = 0; k < count; k++) {
        ASSERT_OK(clifford_add(algebra, sum, sum, parts[k]));
        ASSERT_OK(clifford_grade_part(algebra, x, series_product(algebra, parts[k], parts[k]), 4));
        cr_assert_leq(size_of(x), 1e-14 * pow(size_of(parts[k]), 2));
        for (size_t m = 0; m < k; m++) {
            ASSERT_OK(
                clifford_grade_part(algebra, x, series_product(algebra, parts[k], parts[m]), 2));
            cr_assert_leq(size_of(x), 1e-11 * size * size);
        }
    }
    ASSERT_NEAR(algebra, sum, bivector, 1e-11);
    return count;
}

static clifford_multivector *random_rotor(const clifford_algebra *algebra, uint64_t *seed) {
    return series_exp(algebra, series_random_bivector(algebra, seed, 0.5));
}

Test(rotors, definite_and_lorentzian_bivectors_always_split) {
    static const char *const metrics[] = {"++",   "++++",   "-----", "++++++", "-+++", "+-----",
                                          "+++0", "0+++++", "++00",  "+++00",  "0000", "+0000+"};
    uint64_t seed = 1;
    for (size_t k = 0; k < 10 * COUNT_OF(metrics); k++) {
        const clifford_algebra *algebra = test_algebra(metrics[k / 10]);
        cr_assert_eq(
            check_split(algebra, series_random_bivector(algebra, &seed, k % 2 ? 1 : 1e-60)),
            clifford_algebra_axes(algebra) / 2);
    }
}

Test(rotors, special_bivectors_split_or_are_known_not_to) {
    static const struct {
        const char *metric, *text;
        int parts;
    } cases[] = {
        {"+++", "0", 0},
        {"++++", "e12 + e34", 2},
        {"++++++", "e12 - e34 + 1.000000001*e56", 3},
        {"++--", "e13 + e24", 2},
        {"++--", "e12 + e34", 2},
        {"++++-", "e14 + e15 + 0.001*e23", 2},
        {"++-++-", "e12 + e13 + e45 + e46", 2},
        {"+++0", "e12 + 1e6*e34", 2},
        {"00-0", "1e-32*e12 + 1e-8*e13 + 1e5*e24", 2},
        {"0++++++", "0.7*e23 + 1e-12*e45 + 0.5*e14 + e16", 3},
        {"++--", "e13 + e24 + e12 - e34", -1},
        {"++--", "e23 - e14 + e24 + e34", -1},
    };
    uint64_t seed = 2;
    for (size_t k = 0; k < 5 * COUNT_OF(cases); k++) {
        const clifford_algebra *algebra = test_algebra(cases[k / 5].metric);
        clifford_multivector *bivector = test_parse(algebra, cases[k / 5].text);
        if (k % 5)
            bivector = series_sandwich(algebra, random_rotor(algebra, &seed), bivector);
        clifford_multivector *parts[] = {test_multivector(), test_multivector()};
        size_t count;
        if (cases[k / 5].parts < 0)
            ASSERT_STATUS(spin_split(algebra, parts, &count, bivector), CLIFFORD_NO_SPLIT);
        else
            cr_assert_eq(check_split(algebra, bivector), (size_t)cases[k / 5].parts, "%s",
                         cases[k / 5].text);
    }
}

Test(rotors, a_split_keeps_a_rotation_beside_a_translation_of_any_length) {
    const clifford_algebra *algebra = test_algebra("+++0");
    clifford_multivector *parts[] = {test_multivector(), test_multivector()};
    for (int digits = -60; digits <= 60; digits += 20) {
        const double length = pow(10, digits);
        const clifford_term screw[] = {{3, 0.7}, {9, length}, {12, length}};
        size_t count;
        ASSERT_OK(clifford_from_terms(algebra, parts[0], COUNT_OF(screw), screw));
        ASSERT_OK(spin_split(algebra, parts, &count, parts[0]));
        cr_assert_eq(count, 2);
        cr_assert_float_eq(clifford_multivector_coefficient(parts[0], 3), 0.7, 4e-15);
        cr_assert_float_eq(clifford_multivector_coefficient(parts[0], 9) / length, 1, 4e-15);
        cr_assert_float_eq(clifford_multivector_coefficient(parts[1], 12) / length, 1, 4e-15);
    }
}

Test(rotors, a_split_may_overwrite_its_bivector) {
    const clifford_algebra *algebra = test_algebra("++++++");
    clifford_multivector *parts[] = {test_multivector(), test_multivector(),
                                     test_parse(algebra, "e12 + e34")};
    size_t count;
    ASSERT_OK(spin_split(algebra, parts, &count, parts[2]));
    cr_assert_eq(count, 2);
    ASSERT_NEAR(algebra, parts[0], test_parse(algebra, "e12"), 0);
    ASSERT_NEAR(algebra, parts[1], test_parse(algebra, "e34"), 0);
    cr_assert_eq(clifford_multivector_count(parts[2]), 0);
    ASSERT_STATUS(spin_split(algebra, NULL, &count, parts[0]), CLIFFORD_BAD_ARGUMENT);
}

Test(rotors, powers_and_interpolation_follow_the_series) {
    uint64_t seed = 3;
    for (int k = 0; k < 100; k++) {
        const clifford_algebra *algebra = series_random_algebra(&seed, "++--0");
        const clifford_multivector *bivector = series_random_bivector(algebra, &seed, 0.4);
        const clifford_multivector *step = series_exp(algebra, bivector);
        const clifford_multivector *a =
            series_exp(algebra, series_random_bivector(algebra, &seed, 1));
        const clifford_multivector *b = series_product(algebra, a, step);
        const double t = test_uniform(&seed, -2, 3);
        const clifford_multivector *power =
            series_exp(algebra, series_scaled(algebra, bivector, t));
        clifford_multivector *x = test_multivector();
        ASSERT_OK(spin_power(algebra, x, step, t));
        ASSERT_NEAR(algebra, x, power, 1e-13);
        ASSERT_OK(spin_sqrt(algebra, x, a));
        ASSERT_NEAR(algebra, series_product(algebra, x, x), a, 1e-13);
        ASSERT_OK(spin_interpolate(algebra, x, a, b, t));
        ASSERT_NEAR(algebra, x, series_product(algebra, a, power), 1e-12);
        ASSERT_OK(spin_interpolate(algebra, x, a, b, k % 2));
        ASSERT_NEAR(algebra, x, k % 2 ? b : a, 0);
    }
}

Test(rotors, interpolation_refuses_what_has_cancelled) {
    const clifford_algebra *algebra = test_algebra("+-");
    const clifford_multivector *a = series_exp(algebra, test_parse(algebra, "20*e12"));
    const clifford_multivector *b = series_exp(algebra, test_parse(algebra, "21*e12"));
    clifford_multivector *x = test_parse(algebra, "1");
    ASSERT_OK(spin_interpolate(algebra, x, x, a, 0.25));
    ASSERT_NEAR(algebra, x, series_exp(algebra, test_parse(algebra, "5*e12")), 1e-14);
    ASSERT_STATUS(spin_interpolate(algebra, x, a, b, 0.5), CLIFFORD_PRECISION_LOST);
    ASSERT_STATUS(spin_interpolate(algebra, x, a, b, NAN), CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(spin_power(algebra, x, a, INFINITY), CLIFFORD_NOT_FINITE);
}

Test(rotors, apply_is_the_sandwich_in_place_too) {
    enum { AXES = 5, COUNT = 1000 };
    const clifford_algebra *algebra = test_algebra("+-0++");
    uint64_t seed = 5;
    const clifford_multivector *rotor = random_rotor(algebra, &seed);
    double *vectors = test_doubles((size_t)AXES * COUNT),
           *expected = test_doubles((size_t)AXES * COUNT);
    clifford_multivector *x = test_multivector();
    for (size_t k = 0; k < COUNT; k++) {
        clifford_term terms[AXES];
        for (size_t i = 0; i < AXES; i++)
            terms[i] = (clifford_term){1U << i, vectors[k * AXES + i] = test_uniform(&seed, -1, 1)};
        ASSERT_OK(clifford_from_terms(algebra, x, AXES, terms));
        const clifford_multivector *image = series_sandwich(algebra, rotor, x);
        for (size_t i = 0; i < AXES; i++)
            expected[k * AXES + i] = clifford_multivector_coefficient(image, 1U << i);
    }
    ASSERT_OK(spin_apply(algebra, vectors, rotor, COUNT, vectors));
    cr_assert_leq(test_gap((size_t)AXES * COUNT, vectors, expected), 1e-14);
    ASSERT_OK(spin_apply(algebra, NULL, rotor, 0, NULL));
    ASSERT_STATUS(spin_apply(algebra, NULL, rotor, 1, vectors), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_apply(algebra, expected, test_parse(algebra, "1 + e1"), 1, vectors),
                  CLIFFORD_NOT_VERSOR);
    vectors[AXES * COUNT - 1] = NAN;
    ASSERT_STATUS(spin_apply(algebra, expected, rotor, COUNT, vectors), CLIFFORD_NOT_FINITE);
}

typedef struct operands {
    const clifford_algebra *algebra;
    const clifford_multivector *bivector, *rotor, *drifted;
    int operation;
} operands;

enum { OPERATIONS = 8, PARTS = 3 };

static clifford_status operate(const operands *o, clifford_multivector *const parts[PARTS]) {
    double matrix[36] = {0};
    size_t count;
    clifford_status status;
    switch (o->operation) {
    case 0:
        return spin_exp(o->algebra, parts[0], o->bivector);
    case 1:
        return spin_log(o->algebra, parts[0], o->rotor);
    case 2:
        return spin_sqrt(o->algebra, parts[0], o->rotor);
    case 3:
        return spin_interpolate(o->algebra, parts[0], o->rotor, o->rotor, 0.5);
    case 4:
        return spin_normalize(o->algebra, parts[0], o->drifted);
    case 5:
        return spin_split(o->algebra, parts, &count, o->bivector);
    case 6:
        return spin_apply(o->algebra, matrix, o->rotor, 1, matrix);
    default:
        status = spin_matrix_exp(o->algebra, matrix, o->bivector);
        return status ? status : spin_matrix_log(o->algebra, parts[0], matrix, NULL);
    }
}

static clifford_status operate_on_new_results(void *context) {
    clifford_multivector *parts[PARTS] = {0};
    clifford_status status = CLIFFORD_OK;
    for (size_t k = 0; k < PARTS && !status; k++)
        status = clifford_multivector_new(&parts[k]);
    if (!status)
        status = operate(context, parts);
    for (size_t k = 0; k < PARTS; k++)
        clifford_multivector_free(parts[k]);
    return status;
}

Test(rotors, every_allocation_may_fail) {
    static const char *const cases[][2] = {
        {"++++0", "1.57*e12 + 1.57*e34 + 0.001*e23 + 40*e15"},
        {"++-++-", "e12 + e13 + e45 + e46"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const clifford_algebra *algebra = test_algebra(cases[k][0]);
        const clifford_multivector *bivector = test_parse(algebra, cases[k][1]);
        const clifford_multivector *rotor =
            series_scaled(algebra, series_exp(algebra, bivector), -1);
        operands o = {algebra, bivector, rotor,
                      series_product(algebra, rotor, test_parse(algebra, "1 + 1e-9*e1234")), 0};
        for (; o.operation < OPERATIONS; o.operation++)
            test_fail_each_allocation(operate_on_new_results, &o);
    }
}

Test(rotors, refuse_a_power_that_rounding_would_decide) {
    const clifford_algebra *algebra = test_algebra("++0");
    const clifford_multivector *rotor = test_parse(algebra, "0.6 + 0.8*e12");
    clifford_multivector *x = test_multivector();
    ASSERT_STATUS(spin_power(algebra, x, rotor, 1e300), CLIFFORD_PRECISION_LOST);
    ASSERT_STATUS(spin_interpolate(algebra, x, test_parse(algebra, "1"), rotor, -1e18),
                  CLIFFORD_PRECISION_LOST);
    ASSERT_OK(spin_power(algebra, x, test_parse(algebra, "1 + 1e-20*e12"), 1e20));
    cr_assert_float_eq(clifford_multivector_coefficient(x, 3), sin(1), 1e-15);
    ASSERT_OK(spin_power(algebra, x, test_parse(algebra, "1 + e13"), 1e20));
    ASSERT_NEAR(algebra, x, test_parse(algebra, "1 + 1e20*e13"), 1e-15);
}
