/* Exponentials and logarithms of rotors and of matrices, compared with the power series. */
#include "tests/spin/rotors/general/series.h"

#include <float.h>
#include <math.h>

#define QUARTER "1.5707963267948966"
#define HALF "3.141592653589793"

typedef struct example {
    const char *metric, *text;
} example;

static const example hard_bivectors[] = {
    {"++++", "0.4*e12 + 0.4*e34"},
    {"++++", QUARTER "*e12 - " QUARTER "*e34"},
    {"+++++", "1.5707963267*e12 + 1.57079632679*e34"},
    {"++++++", QUARTER "*e12 + " QUARTER "*e34 + 1.5707963*e56"},
    {"------", "2*e12 + 2*e34 + 2*e56"},
    {"+++", HALF "*e13"},
    {"++++", "3.14159265358*e12 + 1e-10*e34"},
    {"+++-", "e13 + e14"},
    {"-+++", "2*e12 + " QUARTER "*e34"},
    {"-+++", "2*e12 + " HALF "*e34"},
    {"+++-", "15*e14 + 0.3*e23"},
    {"+++-", "100*e14 + 2.5*e23"},
    {"++--", "12*e13 + 9*e24"},
    {"++--", "0.5*e13 + 0.5*e24 + 0.7*e12 - 0.7*e34"},
    {"++--", "0.5*e13 + 0.5*e24 + " QUARTER "*e12 - " QUARTER "*e34"},
    {"++--", "0.5*e13 + 0.5*e24 + 1.57079632*e12 - 1.57079632*e34"},
    {"+++--", QUARTER "*e13 + " QUARTER "*e23 - " QUARTER "*e24 + " QUARTER "*e45"},
    {"+++++-", "e15 + e16 + " QUARTER "*e23"},
    {"+++0", "0.7*e12 + 3*e34 - e14"},
    {"0+++", HALF "*e23 + 5*e14"},
    {"+++0", QUARTER "*e12 + 4*e14 + e34"},
    {"++00", "e13 + e24 + 0.5*e34"},
    {"+-0000", "0.3*e12 + e34 + 2*e56 - e13"},
};

/* Each example as it stands, and then in random frames. */
static clifford_multivector *in_frame(const clifford_algebra *algebra, const char *text,
                                      uint64_t seed) {
    const double size = seed ? 0.5 : 0;
    return series_sandwich(algebra,
                           series_exp(algebra, series_random_bivector(algebra, &seed, size)),
                           test_parse(algebra, text));
}

static void check_rotor(const clifford_algebra *algebra, const clifford_multivector *bivector,
                        double bound) {
    const clifford_multivector *rotor = series_exp(algebra, bivector);
    clifford_multivector *x = series_scaled(algebra, bivector, 1);
    ASSERT_OK(spin_exp(algebra, x, x));
    ASSERT_NEAR(algebra, x, rotor, bound / 10);
    ASSERT_OK(spin_log(algebra, x, rotor));
    ASSERT_NEAR(algebra, series_exp(algebra, x), rotor, bound);
}

static void check_matrix(const clifford_algebra *algebra, const clifford_multivector *bivector) {
    const size_t n = clifford_algebra_axes(algebra);
    const double *expected = series_matrix_exp(algebra, bivector);
    const double size = series_largest_entry(n, expected);
    double *matrix = test_doubles(n * n);
    ASSERT_OK(spin_matrix_exp(algebra, matrix, bivector));
    cr_assert_leq(test_gap(n * n, matrix, expected), 1e-13 * size);
    clifford_multivector *x = test_multivector();
    const clifford_status status = spin_matrix_log(algebra, x, expected, NULL);
    /* Past 1 / eps, a rotation that shares entries with the boost has been rounded away. Only then
     * may the matrix be refused. If it is answered, nothing was lost, and no error is excused. */
    const bool is_huge = size * DBL_EPSILON > 1;
    if (is_huge && status) {
        cr_assert_eq(status, CLIFFORD_PRECISION_LOST);
        return;
    }
    ASSERT_OK(status);
    const double error = test_gap(n * n, series_matrix_exp(algebra, x), expected) / size;
    cr_assert_leq(error, series_matrix_log_bound(is_huge ? 1 : size), "off by %g at size %g", error,
                  size);
}

Test(exp_log, match_the_series_in_random_signatures) {
    uint64_t seed = 1;
    for (int k = 0; k < 300; k++) {
        const clifford_algebra *algebra = series_random_algebra(&seed, "++--0");
        const clifford_multivector *bivector =
            series_random_bivector(algebra, &seed, k % 2 ? 1 : 3);
        check_rotor(algebra, bivector, 1e-12);
        check_matrix(algebra, bivector);
    }
}

Test(exp_log, hold_in_the_hard_cases) {
    for (size_t k = 0; k < COUNT_OF(hard_bivectors); k++)
        for (uint64_t frame = 0; frame < 6; frame++) {
            const clifford_algebra *algebra = test_algebra(hard_bivectors[k].metric);
            const clifford_multivector *bivector = in_frame(algebra, hard_bivectors[k].text, frame);
            check_rotor(algebra, bivector, 1e-11);
            check_matrix(algebra, bivector);
        }
}

static void check_log_undoes_exp(const clifford_algebra *algebra,
                                 const clifford_multivector *bivector, double bound) {
    clifford_multivector *x = test_multivector();
    ASSERT_OK(spin_exp(algebra, x, bivector));
    ASSERT_OK(spin_log(algebra, x, x));
    ASSERT_NEAR(algebra, x, bivector, bound);
}

Test(exp_log, keep_the_digits_of_tiny_angles) {
    uint64_t seed = 2;
    for (int k = 0; k < 60; k++) {
        const clifford_algebra *algebra = series_random_algebra(&seed, "++--0");
        check_log_undoes_exp(algebra, series_random_bivector(algebra, &seed, pow(10, -2 - 5 * k)),
                             4 * DBL_EPSILON);
    }
    const clifford_algebra *algebra = test_algebra("++++");
    clifford_multivector *x = series_exp(algebra, test_parse(algebra, "e12 + 1e-30*e34"));
    ASSERT_OK(spin_log(algebra, x, x));
    cr_assert_float_eq(clifford_multivector_coefficient(x, 0xc), 1e-30, 1e-45);
}

Test(exp_log, keep_the_rotation_beside_a_large_boost_or_translation) {
    static const example cases[] = {
        {"+++-", "20*e14 + 0.3*e23"},
        {"+++-", "600*e14 + 0.3*e23"},
        {"+++-", "30*e14 + 40*e24 + 0.4*e13 - 0.3*e23"},
        {"+++-", "1e12*e13 + 1e12*e14"},
        {"+++0", "0.7*e12 + 0.2*e23 + 3e15*e34 - 1e15*e14"},
        {"+++0", "0.7*e12 + 0.2*e23 + 3e-15*e34 - 1e-15*e14"},
        {"++++-", "0.7*e12 + 0.2*e23 + 3e3*e34 + 3e3*e35 - 1e3*e14 - 1e3*e15"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const clifford_algebra *algebra = test_algebra(cases[k].metric);
        check_log_undoes_exp(algebra, test_parse(algebra, cases[k].text), 1e-12);
    }
}

Test(exp_log, two_null_axes_may_differ_vastly_in_scale) {
    const clifford_algebra *algebra = test_algebra("++00");
    clifford_multivector *x = test_parse(algebra, "e13 + 1e60*e24 + 1e50*e34");
    ASSERT_OK(spin_exp(algebra, x, x));
    ASSERT_NEAR(algebra, x, test_parse(algebra, "1 + e13 + 1e60*e24 + 1e50*e34 - 1e60*e1234"),
                1e-15);
    x = series_exp(algebra, test_parse(algebra, "1e-8*e12 + 350*e13 + e24"));
    ASSERT_STATUS(spin_log(algebra, x, series_scaled(algebra, x, -1)), CLIFFORD_PRECISION_LOST);
}

Test(exp_log, the_other_sheet_has_a_logarithm_just_where_a_plane_can_rotate) {
    static const struct {
        const char *metric, *text;
        bool exists;
    } cases[] = {
        {"++", "0", true},
        {"+--", "0", true},
        {"+-", "0", false},
        {"+00", "0", false},
        {"00", "0", false},
        {"+++-", "e14", true},
        {"++-", "e13", false},
        {"+++-", "e13 + e14", false},
        {"++++-", "e14 + e15", true},
        {"+++0", "e14 + e24", true},
        {"++0", "e13", false},
        {"++--", "e13 + 0.5*e24", false},
        {"++--", "0.5*e13 + 0.5*e24 + 0.7*e12 - 0.7*e34", false},
        {"++--+-", "0.5*e13 + 0.5*e24 + 0.7*e12 - 0.7*e34 + e56", false},
        /* Two null rotations of one kind, which commute only with a rotation of three planes. */
        {"++-++-", "e12 + e13 + e45 + e46", true},
        {"++--+-", "e12 + e13 + e45 + e46", false},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        for (uint64_t frame = 0; frame < 4; frame++) {
            const clifford_algebra *algebra = test_algebra(cases[k].metric);
            const clifford_multivector *rotor = series_scaled(
                algebra, series_exp(algebra, in_frame(algebra, cases[k].text, frame)), -1);
            clifford_multivector *x = test_multivector();
            const clifford_status status = spin_log(algebra, x, rotor);
            cr_assert_eq(status, cases[k].exists ? CLIFFORD_OK : CLIFFORD_NO_LOGARITHM,
                         "status %d for %s in %s", status, cases[k].text, cases[k].metric);
            if (!status)
                ASSERT_NEAR(algebra, series_exp(algebra, x), rotor, 1e-11);
        }
}

Test(exp_log, the_logarithm_is_the_short_one) {
    static const char *const cases[][3] = {
        {"+++", "-1", HALF "*e12"},
        {"+++", "-e23", "-" QUARTER "*e23"},
        {"+++", "-0.6 + 0.8*e12", "2.214297435588181*e12"},
        {"+++-", "1 + e13 + e14", "e13 + e14"},
        {"+++", "0.707 + 0.707*e12", "0.7853981633974483*e12"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const clifford_algebra *algebra = test_algebra(cases[k][0]);
        clifford_multivector *x = test_parse(algebra, cases[k][1]);
        ASSERT_OK(spin_log(algebra, x, x));
        ASSERT_NEAR(algebra, x, test_parse(algebra, cases[k][2]), 1e-15);
    }
    const clifford_algebra *algebra = test_algebra("++++");
    check_log_undoes_exp(algebra, in_frame(algebra, "1.7*e12 + 0.3*e34", 1), 1e-14);
    check_log_undoes_exp(algebra, in_frame(algebra, "1.55*e12 - 1.5*e34", 1), 1e-13);
}

Test(exp_log, stay_sparse_in_64_axes) {
    const clifford_algebra *algebra = test_algebra(test_metric(40, 22, 2));
    const clifford_multivector *bivector = test_parse(
        algebra, "0.4*e1_40 + 0.4*e2_39 + 2*e3_9 + 0.3*e5_50 + e5_6 + 0.7*e41_62 + e20_64 + e7_63");
    clifford_multivector *rotor = test_multivector(), *x = test_multivector();
    ASSERT_OK(spin_exp(algebra, rotor, bivector));
    cr_assert_eq(clifford_multivector_count(rotor), 192);
    ASSERT_OK(spin_log(algebra, x, rotor));
    cr_assert_eq(clifford_multivector_count(x), 8);
    ASSERT_NEAR(algebra, x, bivector, 1e-14);
    double *matrix = test_doubles((size_t)64 * 64), *again = test_doubles((size_t)64 * 64);
    ASSERT_OK(spin_matrix_exp(algebra, matrix, bivector));
    ASSERT_OK(spin_matrix_log(algebra, x, matrix, NULL));
    ASSERT_OK(spin_matrix_exp(algebra, again, x));
    cr_assert_leq(test_gap((size_t)64 * 64, again, matrix), 1e-14);
}

Test(exp_log, oblique_planes_give_no_higher_grades) {
    const clifford_algebra *algebra = test_algebra(test_metric(30, 2, 0));
    clifford_multivector *bivector = test_multivector(), *rotor = test_multivector();
    clifford_multivector *vectors[2] = {test_multivector(), test_multivector()};
    uint64_t seed = 3;
    for (size_t planes = 1; planes <= 2; planes++) {
        for (size_t v = 0; v < 2; v++) {
            clifford_term terms[32];
            for (size_t k = 0; k < COUNT_OF(terms); k++)
                terms[k] =
                    (clifford_term){(clifford_blade)1 << k, test_uniform(&seed, -0.35, 0.35)};
            ASSERT_OK(clifford_from_terms(algebra, vectors[v], COUNT_OF(terms), terms));
        }
        ASSERT_OK(clifford_outer_product(algebra, rotor, vectors[0], vectors[1]));
        ASSERT_OK(clifford_add(algebra, bivector, bivector, rotor));
        ASSERT_OK(spin_exp(algebra, rotor, bivector));
        cr_assert_eq(clifford_multivector_count(rotor), planes == 1 ? 497 : 497 + 35960);
        ASSERT_OK(spin_sqrt(algebra, rotor, rotor));
        ASSERT_OK(spin_log(algebra, rotor, rotor));
        ASSERT_NEAR(algebra, series_scaled(algebra, rotor, 2), bivector, 1e-13);
    }
}

Test(exp_log, refusals_have_their_own_statuses_and_change_nothing) {
    const clifford_algebra *algebra = test_algebra("+++-");
    static const struct {
        clifford_status (*function)(const clifford_algebra *, clifford_multivector *,
                                    const clifford_multivector *);
        const char *text;
        clifford_status status;
    } cases[] = {
        {spin_exp, "1 + e12", CLIFFORD_WRONG_GRADE},
        {spin_exp, "800*e14", CLIFFORD_OVERFLOW},
        {spin_exp, "1e300*e14", CLIFFORD_OVERFLOW},
        {spin_exp, "800*e14 + e12 + e23", CLIFFORD_OVERFLOW},
        {spin_exp, "1e30*e12 + 1e30*e23", CLIFFORD_PRECISION_LOST},
        {spin_log, "0", CLIFFORD_NOT_VERSOR},
        {spin_log, "2", CLIFFORD_NOT_VERSOR},
        {spin_log, "1 + e14", CLIFFORD_NOT_VERSOR},
        {spin_log, "0.8 + 0.6*e1234", CLIFFORD_NOT_VERSOR},
        {spin_log, "e1", CLIFFORD_WRONG_GRADE},
        {spin_log, "e14", CLIFFORD_NO_LOGARITHM},
        {spin_sqrt, "-1 - e13 - e14", CLIFFORD_NO_LOGARITHM},
        {spin_normalize, "0", CLIFFORD_NOT_VERSOR},
        {spin_normalize, "1 + e14", CLIFFORD_NOT_VERSOR},
        {spin_normalize, "1 + e1", CLIFFORD_WRONG_GRADE},
        {spin_normalize, "1 + 3*e14", CLIFFORD_TIME_REVERSED},
        {spin_normalize, "1e4 + 1e4*e14 + e23", CLIFFORD_PRECISION_LOST},
    };
    clifford_multivector *x = test_parse(algebra, "7");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const clifford_status status =
            cases[k].function(algebra, x, test_parse(algebra, cases[k].text));
        cr_assert_eq(status, cases[k].status, "status %d for %s", status, cases[k].text);
        ASSERT_NEAR(algebra, x, test_parse(algebra, "7"), 0);
        ASSERT_STATUS(cases[k].function(algebra, x, NULL), CLIFFORD_BAD_ARGUMENT);
        ASSERT_STATUS(cases[k].function(algebra, NULL, x), CLIFFORD_BAD_ARGUMENT);
    }
}

Test(exp_log, refuses_a_rotor_with_too_many_terms) {
    const clifford_algebra *algebra = test_algebra(test_metric(64, 0, 0));
    clifford_term terms[32];
    for (size_t k = 0; k < COUNT_OF(terms); k++)
        terms[k] = (clifford_term){(clifford_blade)3 << 2 * k, 0.5};
    clifford_multivector *x = test_multivector();
    ASSERT_OK(clifford_from_terms(algebra, x, COUNT_OF(terms), terms));
    ASSERT_STATUS(spin_exp(algebra, x, x), CLIFFORD_TOO_MANY_TERMS);
}

Test(exp_log, refuse_long_translations_that_cancel_in_two_null_axes) {
    static const example cases[] = {
        {"-+00", "-0.6*e12 + 1.5e25*e13 + 5e25*e23 + 9e26*e14 + 3e27*e24"},
        {"++00", "1.2e27*e13 + 4e27*e23 + 6e15*e14 + 2e16*e24"},
        {"++00", HALF "*e12 + 1e20*e13 + 1e20*e23 + 1e23*e14 + 1e23*e24"},
    };
    clifford_multivector *x = test_multivector();
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const clifford_algebra *algebra = test_algebra(cases[k].metric);
        const clifford_multivector *bivector = test_parse(algebra, cases[k].text);
        const clifford_status status = spin_exp(algebra, x, bivector);
        cr_assert_eq(status, CLIFFORD_PRECISION_LOST, "status %d for %s", status, cases[k].text);
        ASSERT_STATUS(clifford_exp(algebra, x, bivector), CLIFFORD_PRECISION_LOST);
    }
    const clifford_algebra *algebra = test_algebra("++00");
    const clifford_multivector *rotor =
        test_parse(algebra, "0.6 + 0.8*e12 + 3e20*e13 + 7e20*e23 + 3e18*e14 + 7e18*e24");
    ASSERT_STATUS(spin_log(algebra, x, rotor), CLIFFORD_PRECISION_LOST);
    ASSERT_STATUS(spin_sqrt(algebra, x, rotor), CLIFFORD_PRECISION_LOST);
    ASSERT_STATUS(spin_normalize(algebra, x, rotor), CLIFFORD_PRECISION_LOST);
    check_log_undoes_exp(algebra, test_parse(algebra, "1e20*e13 + 1e30*e14"), 1e-15);
    check_log_undoes_exp(algebra, test_parse(algebra, "1e20*e13 + 1e30*e24"), 1e-15);
}

/* The motion is a translation after one half-turn or two, so its rotor has no scalar part. */
Test(exp_log, a_conformal_half_turn_has_a_logarithm_far_from_the_origin) {
    static const example turns[] = {{"++++-", "e12"},
                                    {"++++-", "0.6*e13 + 0.8*e23"},
                                    {"++++-", "1e-7 + e23"},
                                    {"+++++-", "e1234"}};
    uint64_t seed = 11;
    for (size_t k = 0; k < 20 * COUNT_OF(turns); k++) {
        const clifford_algebra *algebra = test_algebra(turns[k / 20].metric);
        const clifford_blade plus = (clifford_blade)1 << (clifford_algebra_axes(algebra) - 2);
        clifford_term terms[7] = {{0, 1}};
        for (size_t axis = 0; axis < 3; axis++) {
            const double shift = test_uniform(&seed, -1, 1) * pow(10, (double)(1 + k % 5));
            terms[1 + 2 * axis] = (clifford_term){1U << axis | plus, shift};
            terms[2 + 2 * axis] = (clifford_term){1U << axis | 2 * plus, shift};
        }
        clifford_multivector *rotor = test_multivector(), *logarithm = test_multivector();
        ASSERT_OK(clifford_from_terms(algebra, rotor, COUNT_OF(terms), terms));
        rotor = series_product(algebra, rotor, test_parse(algebra, turns[k / 20].text));
        ASSERT_OK(spin_log(algebra, logarithm, rotor));
        /* The series itself loses digits with the square of the distance. */
        const double size = test_distance(rotor, test_multivector());
        ASSERT_NEAR(algebra, series_exp(algebra, logarithm), rotor, 1e-12 + 1e-16 * size * size);
    }
}
