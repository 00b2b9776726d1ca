/* Runs the reader over an input, and writes down each item and error as text for a test to
 * compare. */
#include "tests/cli/transcript.h"

#include <stdarg.h>
#include <string.h>

enum { BATCH = 2, MOST_NUMBERS = 1024 };

static char transcript[1 << 16];
static size_t carried_count;

__attribute__((format(printf, 1, 2))) static void append(const char *format, ...) {
    const size_t length = strlen(transcript);
    va_list values;
    va_start(values, format);
    const int added = vsnprintf(transcript + length, sizeof transcript - length, format, values);
    va_end(values);
    if (length + (size_t)added >= sizeof transcript)
        cr_assert_fail("the transcript is too long: %.200s", transcript);
}

static void append_message(const char *mark, const char *message) {
    const bool standard = strncmp(message, "<stdin>", strlen("<stdin>")) == 0;
    append("<%s %s%s>", mark, standard ? "in" : "", message + (standard ? strlen("<stdin>") : 0));
}

static void append_note(const char *note) {
    append_message("?", note);
}

static void append_numbers(const double *numbers, size_t count) {
    for (size_t k = 0; k < count; k++)
        append("%s%.15g", k ? " " : "<", numbers[k] + 0.0);
    append(">");
}

static void append_carried(const cli_input *input, size_t item) {
    for (size_t k = 0; k < carried_count; k++) {
        const cli_cell cell = cli_input_carried(input, item, k);
        const char *const quote = cell.kind == CLI_CELL_TEXT      ? "\""
                                  : cell.kind == CLI_CELL_NUMERAL ? "'"
                                                                  : "";
        append("{%s=%s%s%s}", cli_input_carried_name(input, k), quote, cell.text, quote);
    }
}

static cli_input_result append_arrays(cli_input *input, const cli_shape *shape) {
    static double items[BATCH * MOST_NUMBERS];
    const size_t size = shape->rows * shape->columns * shape->parts;
    if (size > MOST_NUMBERS) {
        append("<%zu by %zu>", shape->rows, shape->columns);
        return CLI_INPUT_END;
    }
    size_t count;
    const cli_input_result result = cli_input_read_arrays(input, shape, BATCH, items, &count);
    for (size_t k = 0; k < count; k++) {
        append_carried(input, k);
        append_numbers(items + k * size, size);
    }
    return result;
}

static cli_input_result append_multivector(cli_input *input, const clifford_algebra *algebra,
                                           clifford_multivector *x) {
    const cli_input_result result = cli_input_read_multivector(input, algebra, x);
    if (result != CLI_INPUT_OK)
        return result;
    append_carried(input, 0);
    append("<");
    for (size_t k = 0; k < clifford_multivector_count(x); k++) {
        const clifford_term term = clifford_multivector_terms(x)[k];
        char name[CLIFFORD_BLADE_NAME_SIZE];
        clifford_format_blade(algebra, name, term.blade);
        append("%s%s:%.15g", k ? " " : "", name, term.value);
    }
    append(">");
    return result;
}

static cli_input_result append_factors(cli_input *input, const clifford_algebra *algebra,
                                       spin_factors *factors) {
    const cli_input_result result = cli_input_read_factors(input, algebra, factors);
    if (result != CLI_INPUT_OK)
        return result;
    append("<");
    for (size_t k = 0; k < spin_factors_count(factors); k++) {
        const spin_factor *factor = &spin_factors_items(factors)[k];
        append("%s%c%d%d:%.12g", k ? " " : "", "RBSM"[factor->kind], factor -> plane[0],
               factor -> plane[1], spin_factor_angle(factor));
    }
    append(">");
    return result;
}

static cli_input_result append_basis(cli_input *input, size_t count) {
    cli_shape shape;
    double *matrices;
    if (cli_input_read_basis(input, count, &shape, &matrices) != CLI_INPUT_OK)
        return CLI_INPUT_FAILED;
    const size_t size = shape.rows * shape.columns * shape.parts;
    for (size_t k = 0; k < count; k++)
        append_numbers(matrices + k * size, size);
    return CLI_INPUT_END;
}

static cli_input_result append_items(cli_input *input, test_reading reading,
                                     const clifford_algebra *algebra, clifford_multivector *x,
                                     spin_factors *factors) {
    cli_input_result result = CLI_INPUT_OK;
    if (reading.content == TEST_ARRAYS && !reading.shape.rows)
        result = cli_input_infer_shape(input, reading.shape.kind, &reading.shape);
    while (result == CLI_INPUT_OK || result == CLI_INPUT_DAMAGED) {
        result = reading.content == TEST_ARRAYS         ? append_arrays(input, &reading.shape)
                 : reading.content == TEST_MULTIVECTORS ? append_multivector(input, algebra, x)
                 : reading.content == TEST_FACTORS      ? append_factors(input, algebra, factors)
                                                        : append_basis(input, reading.shape.rows);
        if (result == CLI_INPUT_DAMAGED) {
            append_carried(input, 0);
            append_message("!", cli_input_last_fault(input)->message);
        }
    }
    return result;
}

const char *test_transcript(const char *path, test_reading reading, clifford_status *status) {
    const cli_input_flags flags = {.columns = reading.columns,
                                   .key = reading.key,
                                   .carry = reading.carry,
                                   .may_carry = true,
                                   .assumption = "ASSUMED",
                                   .listener = reading.notes ? append_note : NULL};
    cli_input *input = cli_input_open(path, &flags);
    clifford_algebra *algebra = NULL, *named = NULL;
    clifford_multivector *x = NULL;
    spin_factors *factors = NULL;
    transcript[0] = '\0';
    *status = CLIFFORD_NO_MEMORY;
    if (input && !clifford_algebra_from_metric(&algebra, reading.metric ? reading.metric : "+") &&
        !clifford_algebra_name_axes_from(&named, algebra, !reading.from_zero) &&
        !clifford_multivector_new(&x) && !spin_factors_new(&factors)) {
        carried_count = cli_input_carry_count(reading.carry);
        if (append_items(input, reading, named, x, factors) == CLI_INPUT_FAILED)
            append_message("!!", cli_input_last_fault(input)->message);
        *status = cli_input_status(input);
    }
    spin_factors_free(factors);
    clifford_multivector_free(x);
    clifford_algebra_free(named);
    clifford_algebra_free(algebra);
    cli_input_close(input);
    return transcript;
}

static bool matches(const char *text, const char *pattern) {
    for (; *pattern != '~'; text++, pattern++)
        if (*text != *pattern || !*text)
            return *text == *pattern;
    for (; !matches(text, pattern + 1); text++)
        if (!*text || strncmp(text, "><", 2) == 0)
            return false;
    return true;
}

static void check(const char *path, test_reading reading, const char *shown, const char *expected) {
    clifford_status status;
    const char *const got = test_transcript(path, reading, &status);
    cr_expect(matches(got, expected), "\n%.400s\ngives    %s\nexpected %s", shown, got, expected);
}

void test_reads_bytes(test_reading reading, const char *bytes, size_t size, const char *expected) {
    check(test_input_of(bytes, size), reading, bytes, expected);
}

void test_reads(test_reading reading, const char *text, const char *expected) {
    test_reads_bytes(reading, text, strlen(text), expected);
}

void test_reads_file(test_reading reading, const char *path, const char *expected) {
    check(path, reading, path, expected);
}
