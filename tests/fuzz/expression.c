/* Fuzzes the calculator, a line at a time. The algebras are small, so that the time goes to parsing
 * rather than to arithmetic. */
#include "calculator/calculator.h"
#include "tests/fuzz/fuzz.h"

static void evaluate_lines(const clifford_algebra *algebra, char *text) {
    cli_calculator *calculator;
    REQUIRE(!cli_calculator_new(&calculator, algebra, NULL));
    clifford_multivector *value = fuzz_multivector();
    char *rest;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        cli_line_kind kind;
        cli_expression_error error;
        if (cli_calculator_evaluate(calculator, value, &kind, line, &error)) {
            REQUIRE(error.offset <= strlen(line));
            fuzz_check_message(error.message);
        } else if (kind != CLI_LINE_EMPTY) {
            fuzz_round_trip(algebra, value);
        }
    }
    clifford_multivector_free(value);
    cli_calculator_free(calculator);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const unsigned signatures[][3] = {{3, 0, 0}, {3, 1, 0}, {2, 2, 0}, {3, 0, 1}, {4, 2, 0}};
    static clifford_algebra *algebras[COUNT_OF(signatures)];
    const size_t k = size % COUNT_OF(signatures);
    if (!algebras[k])
        algebras[k] = fuzz_algebra(signatures[k][0], signatures[k][1], signatures[k][2]);
    char *text = fuzz_string(data, size);
    evaluate_lines(algebras[k], text);
    free(text);
    return 0;
}
