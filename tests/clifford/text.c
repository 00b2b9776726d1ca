#include "tests/support/support.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void check_rewritten(unsigned n, const char *text, const char *expected) {
    const clifford_algebra *algebra = test_algebra(test_metric(n, 0, 0));
    char *got;
    ASSERT_OK(clifford_format(algebra, &got, test_parse(algebra, text)));
    cr_assert_str_eq(got, expected);
    free(got);
}

Test(text, names_and_signs) {
    check_rewritten(3, " -0.6 * e12+.8", "0.8 - 0.6*e12");
    check_rewritten(3, "e21 + e3_1 + e231", "-e12 - e13 + e123");
    check_rewritten(3, "2e12 + 2*e12 + 1e-3*1", "2000000000000.001 + 2*e12");
    check_rewritten(3, "1 - 1", "0");
    check_rewritten(12, "e12 + e10_3", "-e3_10 + e12");
}

Test(text, axes_named_from_zero) {
    static const char *const cases[][3] = {{"0+++", "e10 + 2*e3 + e0", "e0 - e01 + 2*e3"},
                                           {"+++++++++++", "e10_0", "-e0_10"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        clifford_algebra *algebra;
        char *text;
        ASSERT_OK(clifford_algebra_name_axes_from(&algebra, test_algebra(cases[k][0]), 0));
        cr_assert_eq(clifford_algebra_first_axis(algebra), 0);
        clifford_multivector *x = test_parse(algebra, cases[k][1]);
        cr_assert_eq(clifford_multivector_terms(x)->blade & 1, 1);
        ASSERT_OK(clifford_format(algebra, &text, x));
        cr_assert_str_eq(text, cases[k][2]);
        ASSERT_STATUS(clifford_parse(algebra, x, k ? "e11" : "e4", NULL), CLIFFORD_NO_SUCH_AXIS);
        ASSERT_STATUS(clifford_parse(algebra, x, "e01_2", NULL), CLIFFORD_NO_SUCH_AXIS);
        free(text);
        clifford_algebra_free(algebra);
    }
    clifford_algebra *none;
    ASSERT_STATUS(clifford_algebra_name_axes_from(&none, test_algebra("+"), 2),
                  CLIFFORD_BAD_ARGUMENT);
}

Test(text, a_power_of_two_takes_the_fewest_digits) {
    check_rewritten(1, "5.6843418860808015e-14", "5.684341886080802e-14");
}

Test(text, any_multivector_round_trips_exactly) {
    const clifford_algebra *algebra = test_algebra(test_metric(40, 20, 4));
    uint64_t seed = 1;
    clifford_term terms[500] = {{UINT64_MAX, -2.2250738585072009e-308}};
    for (size_t k = 1; k < COUNT_OF(terms); k++) {
        terms[k].blade = test_random_bits(&seed);
        terms[k].value = ldexp(test_uniform(&seed, -1, 1), (int)test_uniform(&seed, -1070, 1023));
    }
    clifford_multivector *x = test_multivector();
    ASSERT_OK(clifford_from_terms(algebra, x, COUNT_OF(terms), terms));
    char *text;
    ASSERT_OK(clifford_format(algebra, &text, x));
    ASSERT_OK(clifford_subtract(algebra, x, x, test_parse(algebra, text)));
    cr_assert_eq(clifford_multivector_count(x), 0);
    free(text);
}

Test(text, a_fault_has_its_place) {
    static const struct {
        const char *text;
        clifford_status status;
        size_t end;
    } cases[] = {
        {"", CLIFFORD_SYNTAX, 0},          {"1 2", CLIFFORD_SYNTAX, 2},
        {"1 +", CLIFFORD_SYNTAX, 3},       {"1 + -2", CLIFFORD_SYNTAX, 4},
        {"2 e12", CLIFFORD_SYNTAX, 2},     {"0x10", CLIFFORD_SYNTAX, 1},
        {"e11", CLIFFORD_SYNTAX, 2},       {"e1_", CLIFFORD_SYNTAX, 3},
        {"0,5", CLIFFORD_SYNTAX, 1},       {"1 + e14", CLIFFORD_NO_SUCH_AXIS, 6},
        {"e01", CLIFFORD_NO_SUCH_AXIS, 1}, {"e1_4294967298", CLIFFORD_NO_SUCH_AXIS, 3},
        {"nan", CLIFFORD_NOT_FINITE, 0},   {"e1 - 1e999", CLIFFORD_NOT_FINITE, 5},
    };
    const clifford_algebra *algebra = test_algebra("+++");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        size_t end;
        ASSERT_STATUS(clifford_parse(algebra, test_multivector(), cases[k].text, &end),
                      cases[k].status);
        cr_assert_eq(end, cases[k].end, "%s stops at %zu", cases[k].text, end);
    }
}

Test(text, names_reach_past_64_axes) {
    unsigned axes[4096];
    size_t count, end;
    int sign;
    ASSERT_OK(clifford_parse_axes(test_algebra(test_metric(4096, 0, 0)), axes, &count, &sign,
                                  "e4096_70,1", &end));
    cr_assert(count == 2 && axes[0] == 70 && axes[1] == 4096 && sign == -1 && end == 8);
}

/* tests.mk compiles this locale, which writes a decimal comma. */
Test(text, the_locale_changes_nothing) {
    setenv("LOCPATH", TEST_BUILD "/locale", 1);
    if (!setlocale(LC_NUMERIC, "de_DE"))
        cr_skip_test("no locale with a decimal comma");
    cr_assert_str_eq(localeconv()->decimal_point, ",");
    check_rewritten(2, "0.1 - 2.5e-7*e12", "0.1 - 2.5e-07*e12");
}
