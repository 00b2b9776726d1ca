#include "calculator/calculator.h"
#include "tests/support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct outcome {
    clifford_status status;
    cli_line_kind kind;
    clifford_multivector *value;
    cli_expression_error error;
} outcome;

static outcome evaluate_in(const clifford_algebra *algebra, const spin_frame *frame,
                           const char *line) {
    cli_calculator *calculator;
    outcome result = {.value = test_multivector()};
    ASSERT_OK(cli_calculator_new(&calculator, algebra, frame));
    result.status =
        cli_calculator_evaluate(calculator, result.value, &result.kind, line, &result.error);
    cli_calculator_free(calculator);
    return result;
}

static outcome evaluate(const clifford_algebra *algebra, const char *line) {
    return evaluate_in(algebra, NULL, line);
}

static void check_values(const char *metric, size_t count, const char *const cases[][2],
                         double bound) {
    const clifford_algebra *algebra = test_algebra(metric);
    for (size_t k = 0; k < count; k++) {
        const outcome result = evaluate(algebra, cases[k][0]);
        cr_assert_eq(result.status, CLIFFORD_OK, "%.80s: %s", cases[k][0], result.error.message);
        const double distance = test_distance(result.value, test_parse(algebra, cases[k][1]));
        cr_assert_leq(distance, bound, "%.80s is off by %g", cases[k][0], distance);
    }
}

Test(expression, operators_and_their_precedence) {
    static const char *const cases[][2] = {
        {"1 + 2*3 - 4/8", "6.5"},
        {"8 - 2 - 1", "5"},
        {"8/2/2", "2"},
        {"49/49", "1"},
        {"-+-e1 - -e2", "e1 + e2"},
        {"e21", "-e12"},
        {"e4*e4", "-1"},
        {"2e12", "2000000000000"},
        {"2*e12", "2*e12"},
        {".5 + 5. + 1E+1", "15.5"},
        {"\xe2\x88\x92"
         "e1\xc2\xa0\xe2\x88\x92 5e\xe2\x88\x92"
         "1",
         "-0.5 - e1"},
        {"e1 ^ 2*e1", "0"},
        {"e1^e2 + e3^e4", "e12 + e34"},
        {"e1 << e1^e2", "e2"},
        {"e1 << 2*e12", "2*e2"},
        {"e12 << e1", "0"},
        {"e12 >> e2", "e1"},
        {"e12 | e2", "e1"},
        {"e1234 & e1^e2", "e12"},
        {"~e1*e2", "e12"},
        {"~(e1*e2)", "-e12"},
        {"e1/e2", "e12"},
        {"1/e12", "-e12"},
        {"I", "e1234"},
        {"pi", "3.141592653589793"},
        {"1 + # one\n 2 # two", "3"},
        {"a = e1; b = a*e2; a = 2*a; a + b;", "2*e1 + e12"},
        {"I = 2; e = 3; e1x = 4; I*e*e1x", "24"},
    };
    check_values("+++-", COUNT_OF(cases), cases, 0);
    static const char *const wide[][2] = {{"e12*e3", "-e3_12"}, {"e64_1", "-e1_64"}, {"I*~I", "1"}};
    check_values(test_metric(64, 0, 0), COUNT_OF(wide), wide, 0);
}

Test(expression, functions) {
    static const char *const cases[][2] = {
        {"inverse(2 + e1)", "0.6666666666666666 - 0.3333333333333333*e1"},
        {"grade(1 + e1 + e12, 1 + 1)", "e12"},
        {"grade(e1, 1e30)", "0"},
        {"dual(e1)", "e234"},
        {"undual(dual(e12 + e3))", "e12 + e3"},
        {"reverse(e12) + involute(e1) + conjugate(e123)", "-e12 - e1 + e123"},
        {"commutator(e12, e23)", "e13"},
        {"scalar(e12, e12 + e1)", "-1"},
        {"norm(3*e1 + 4*e2)", "5"},
        {"normalize(3*e1 + 4*e2)", "0.6*e1 + 0.8*e2"},
        {"normalize(-3 + 4*e12 + 0.01*e1234*(-3 + 4*e12))", "-0.6 + 0.8*e12"},
        {"prune(1 + 1e-9*e1, 1e-6)", "1"},
        {"sandwich(exp(-pi/4*e12), e1)", "e2"},
        {"split(e12 + 2*e34, 2)", "2*e34"},
        {"interpolate(1, e12, 1/3)", "0.8660254037844386 + 0.5*e12"},
        {"cos(pi/3) + sinh(0)", "0.5"},
        {"exp(1)", "2.718281828459045"},
        {"exp(e1)", "1.5430806348152437 + 1.1752011936438014*e1"},
        {"log(2)", "0.6931471805599453"},
        {"log(1) + sqrt(0)", "0"},
        {"sqrt(4)", "2"},
        {"log(-1)", "3.141592653589793*e12"},
        {"sqrt(-4)", "2*e12"},
        {"sqrt(3 + 4*e12)", "2 + e12"},
        {"sqrt(5 + 4*e1)", "2 + e1"},
        {"log(exp(3 + 0.4*e12 + 0.4*e34))", "3 + 0.4*e12 + 0.4*e34"},
        {"log(exp(0.5*e1 + 0.3*e23 + e1234 - 0.2*e124))", "0.5*e1 + 0.3*e23 + e1234 - 0.2*e124"},
        {"log(1 + 1e-20*e1)", "1e-20*e1"},
        {"exp(log(-0.6 + 0.8*e12))", "-0.6 + 0.8*e12"},
        {"pow(1 + e1, 3)", "4 + 4*e1"},
        {"pow(2*e12, -1)", "-0.5*e12"},
        {"pow(-2, 3)", "-8"},
        {"pow(e12, 1/3)", "0.8660254037844386 + 0.5*e12"},
    };
    check_values("++++", COUNT_OF(cases), cases, 1e-14);
    static const char *const boosts[][2] = {
        {"log(exp(40*e14 + 0.3*e23))", "40*e14 + 0.3*e23"},
        {"log(exp(9*e14))", "9*e14"},
        {"log(1 + e13 + e14)", "e13 + e14"},
    };
    check_values("+++-", COUNT_OF(boosts), boosts, 1e-14);
    static const char *const imaginary[][2] = {{"sqrt(-1)", "e2"},
                                               {"log(-1)", "3.141592653589793*e2"}};
    check_values("+-", COUNT_OF(imaginary), imaginary, 0);
}

Test(expression, errors_point_at_their_column) {
    static const struct {
        const char *line;
        size_t column;
        const char *cause;
    } cases[] = {
        {"1 +", 4, "line ends"},
        {"(1 + 2", 7, "')'"},
        {"1 + 2)", 6, "')'"},
        {"2 e1", 3, "operator"},
        {"2e1_2", 4, "operator"},
        {"0x10", 2, "operator"},
        {"e1 < e2", 4, "'<'"},
        {"1 * * 2", 5, "a value"},
        {"\xe2\x88\x92"
         "1 + \xff",
         6, "ASCII"},
        {"1 + e15", 5, "1 to 4"},
        {"e01", 1, "1 to 4"},
        {"e11", 1, "once"},
        {"e1_", 1, "not a blade"},
        {"1 + x", 5, "unknown name 'x'"},
        {"nan", 1, "unknown name"},
        {"1 + f(2)", 5, "unknown function 'f'"},
        {"exp 1", 5, "'('"},
        {"exp(1, 2)", 6, "1 argument"},
        {"grade(e1)", 9, "2 arguments"},
        {"grade(e1, e2)", 11, "scalar"},
        {"grade(e1, 0.5)", 1, "whole"},
        {"split(e12, 3)", 1, "count from 1"},
        {"acos(2)", 1, "domain"},
        {"e1 = 2", 1, "built in"},
        {"x = 1; pi = 3", 8, "built in"},
        {"1e999", 1, "finite"},
        {"1e200 * 1e200", 7, "too large"},
        {"1e308 + 1e308", 7, "too large"},
        {"1e200 / 1e-200", 7, "too large"},
        {"1/0", 2, "zero"},
        {"1/(1 + e1)", 2, "zero divisor"},
        {"pow(0, -1)", 1, "zero divisor"},
        {"1 + log(0)", 5, "no logarithm"},
        {"log(-1 - e13 - e14)", 1, "no real logarithm"},
        {"sqrt(1 + 2*e1)", 1, "no real logarithm"},
        {"normalize(e1 + e4)", 1, "zero"},
    };
    const clifford_algebra *algebra = test_algebra("+++-");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const outcome result = evaluate(algebra, cases[k].line);
        cr_assert(result.status && result.error.column == cases[k].column &&
                      strstr(result.error.message, cases[k].cause),
                  "%s: column %zu: %s", cases[k].line, result.error.column, result.error.message);
        cr_assert_eq(clifford_multivector_count(result.value), 0);
    }
}

static char *wrap(const char *before, const char *middle, const char *after, size_t times) {
    char *text = malloc(times * (strlen(before) + strlen(after)) + strlen(middle) + 1), *end = text;
    cr_assert(text);
    for (size_t k = 0; k <= 2 * times; k++)
        end = stpcpy(end, k < times ? before : k == times ? middle : after);
    return text;
}

Test(expression, nesting_is_limited_and_length_is_not) {
    static const char *const levels[][2] = {
        {"(", ")"}, {"-", ""}, {"~", ""}, {"reverse(", ")"}, {"0+1|I&I&1^1*(", ")"}};
    const clifford_algebra *algebra = test_algebra("++");
    for (size_t k = 0; k < 2 * COUNT_OF(levels); k++) {
        char *text =
            wrap(levels[k / 2][0], "1", levels[k / 2][1], CLI_EXPRESSION_MAX_DEPTH + k % 2);
        const outcome result = evaluate(algebra, text);
        cr_assert_eq(result.status, k % 2 ? CLIFFORD_SYNTAX : CLIFFORD_OK);
        cr_assert(!result.status || strstr(result.error.message, "256"));
        free(text);
    }
    char *sum = wrap("-(e1) + ", "e2", "*1", 50000);
    check_values("++", 1, (const char *const[][2]){{sum, "e2 - 50000*e1"}}, 0);
    free(sum);
}

Test(expression, variables_outlive_lines_and_errors) {
    static const struct {
        const char *line;
        clifford_status status;
        cli_line_kind kind;
    } lines[] = {
        {"x = 2*e1", CLIFFORD_OK, CLI_LINE_ASSIGNMENT},
        {"x = x/0", CLIFFORD_ZERO_DIVISOR, CLI_LINE_EMPTY},
        {"x*x", CLIFFORD_OK, CLI_LINE_VALUE},
        {"  # nothing", CLIFFORD_OK, CLI_LINE_EMPTY},
    };
    cli_calculator *calculator;
    clifford_multivector *value = test_multivector();
    ASSERT_STATUS(cli_calculator_new(&calculator, test_algebra(test_metric(65, 0, 0)), NULL),
                  CLIFFORD_TOO_MANY_AXES);
    ASSERT_OK(cli_calculator_new(&calculator, test_algebra("+"), NULL));
    for (size_t k = 0; k < COUNT_OF(lines); k++) {
        cli_line_kind kind;
        cli_expression_error error;
        ASSERT_STATUS(cli_calculator_evaluate(calculator, value, &kind, lines[k].line, &error),
                      lines[k].status);
        cr_assert_eq(kind, lines[k].kind);
    }
    cr_assert_eq(clifford_multivector_coefficient(value, 0), 4);
    cli_calculator_free(calculator);
}

static clifford_status calculate(void *algebra) {
    cli_calculator *calculator = NULL;
    clifford_multivector *value;
    cli_line_kind kind;
    cli_expression_error error;
    clifford_status status = clifford_multivector_new(&value);
    if (!status && !(status = cli_calculator_new(&calculator, algebra, NULL)))
        status = cli_calculator_evaluate(
            calculator, value, &kind,
            "x = -(1 + e12)/2; y = sqrt(x) ^ log(1 + 0.3*e1); pow(x, 2)/y + split(e12, 1)", &error);
    cli_calculator_free(calculator);
    clifford_multivector_free(value);
    return status;
}

Test(expression, every_allocation_may_fail) {
    test_fail_each_allocation(calculate, test_algebra("++"));
}

Test(expression, the_conformal_model) {
    static const char *const cases[][2] = {
        {"ni", "e4 + e5"},
        {"no", "-0.5*e4 + 0.5*e5"},
        {"no|ni", "-1"},
        {"up(e1 + 2*e2)", "e1 + 2*e2 + 2*e4 + 3*e5"},
        {"down(-3*up(e1 + 2*e2))", "e1 + 2*e2"},
        {"down(up(e3) - 2*ni)", "e3"},
        {"down(no)", "0"},
        {"no = 2; up = 3; down = up*no; down*up(0)", "-3*e4 + 3*e5"},
    };
    check_values("++++-", COUNT_OF(cases), cases, 0);
    const clifford_algebra *algebra = test_algebra("++++-");
    cr_assert_eq(evaluate(algebra, "up(e12)").status, CLIFFORD_WRONG_GRADE);
    cr_assert_eq(evaluate(algebra, "up(e4)").status, CLIFFORD_NO_SUCH_AXIS);
    cr_assert_eq(evaluate(algebra, "up(1e200*e1)").status, CLIFFORD_OVERFLOW);
    cr_assert_eq(evaluate(algebra, "down(e1 + ni)").status, CLIFFORD_ZERO_DIVISOR);
    cr_assert_eq(evaluate(algebra, "down(up(1e7*e1))").status, CLIFFORD_PRECISION_LOST);
    cr_assert_eq(evaluate(test_algebra("+---"), "ni").status, CLIFFORD_WRONG_SIGNATURE);
}

Test(expression, values_in_a_frame) {
    static const double gram[] = {4, 0, 0, 0, 0, -1, 0, -1, 0};
    static const char *const cases[][2] = {
        {"e2*e3", "-1 + e23"},
        {"e2*e2 + e1*e1", "4"},
        {"e2 ^ e3", "e23"},
        {"e2 << e23", "e2"},
        {"e12/e1", "-e2"},
        {"scalar(e2, e3)", "-1"},
        {"exp(e12)", "1 + e12"},
        {"norm(e1)", "2"},
        {"grade(e3*e2, 2)", "-e23"},
        {"I", "0.5*e123"},
        {"sandwich(e2 + e3, e2)", "-e3"},
        {"scalar(sandwich(1 - e13/2, 1e9*e1 + e2 + 2e18*e3), e3)", "-1"}};
    spin_frame *frame;
    ASSERT_OK(spin_frame_from_gram(&frame, NULL, 3, gram, 0));
    const clifford_algebra *algebra = spin_frame_algebra(frame);
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const outcome result = evaluate_in(algebra, frame, cases[k][0]);
        ASSERT_OK(result.status);
        cr_assert_eq(test_distance(result.value, test_parse(algebra, cases[k][1])), 0, "%s",
                     cases[k][0]);
    }
    cr_assert_eq(evaluate_in(algebra, frame, "ni").status, CLIFFORD_WRONG_SIGNATURE);
    spin_frame_free(frame);
}

Test(expression, normalize_gives_a_unit_or_refuses) {
    static const char *const cases[][2] = {{"normalize(3*e1 + 4*e2)", "0.6*e1 + 0.8*e2"},
                                           {"normalize(3 + 5*e15)", "0.75 + 1.25*e15"}};
    check_values("++++-", COUNT_OF(cases), cases, 1e-15);
    cr_assert_eq(evaluate(test_algebra("++++"), "normalize(1 + e1234)").status,
                 CLIFFORD_NOT_VERSOR);
}

Test(expression, many_variables_keep_their_values) {
    enum { COUNT = 3000, ROOM = 32 };
    char *line = (char *)test_doubles((size_t)COUNT * ROOM / sizeof(double));
    char *end = line + sprintf(line, "v0 = 1;");
    for (int k = 1; k < COUNT; k++)
        end += sprintf(end, "v%d = v%d + 1;", k, k - 1);
    sprintf(end, "v2999 - v17");
    const outcome result = evaluate(test_algebra("+"), line);
    ASSERT_OK(result.status);
    cr_assert_eq(clifford_multivector_coefficient(result.value, 0), 2982);
}
