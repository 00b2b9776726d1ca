/* The helpers that the output formats share: numbers as text, and multivectors as dense rows. */
#include "write/encoder.h"

#include "support/digits.h"

#include <math.h>
#include <string.h>

static double rounded(const cli_writer *writer, double value) {
    return writer->digits && isfinite(value) ? cli_round_to_digits(value, writer->digits) : value;
}

size_t cli_format_number(const cli_writer *writer, char text[CLIFFORD_NUMBER_SIZE], double value) {
    return cli_write_double(text, value == 0 ? 0 : rounded(writer, value));
}

void cli_put_number(const cli_writer *writer, double value) {
    char text[CLIFFORD_NUMBER_SIZE];
    fwrite(text, 1, cli_format_number(writer, text, value), writer->stream);
}

int cli_axis_name(const cli_writer *writer, unsigned axis) {
    return (int)(axis - 1 + clifford_algebra_first_axis(writer->algebra));
}

void cli_put_multivector(const cli_writer *writer, const clifford_multivector *x) {
    const clifford_term *terms = clifford_multivector_terms(x);
    const size_t count = clifford_multivector_count(x);
    if (count == 0)
        fputc('0', writer->stream);
    for (size_t k = 0; k < count; k++) {
        char text[sizeof " - *" + CLIFFORD_NUMBER_SIZE + CLIFFORD_BLADE_NAME_SIZE];
        const bool negative = terms[k].value < 0;
        const double size = rounded(writer, fabs(terms[k].value));
        char *end = stpcpy(text, k ? (negative ? " - " : " + ") : (negative ? "-" : ""));
        if (!terms[k].blade || size != 1) {
            end += cli_write_double(end, size);
            end = stpcpy(end, terms[k].blade ? "*" : "");
        }
        if (terms[k].blade)
            clifford_format_blade(writer->algebra, end, terms[k].blade);
        fputs(text, writer->stream);
    }
}

clifford_blade cli_first_blade(cli_span span) {
    return span == CLI_SPAN_BIVECTORS ? 3 : 0;
}

clifford_blade cli_next_blade(cli_span span, clifford_blade blade) {
    if (span == CLI_SPAN_ALL)
        return blade + 1;
    if (span == CLI_SPAN_EVEN) {
        /* Count up in all the bits but the lowest, then set that one so that the grade is even. */
        const clifford_blade upper = (blade | 1) + 1;
        return upper | (clifford_blade)__builtin_parityll(upper);
    }
    /* Move the lower of the two axes up. When it meets the upper one, the carry leaves a single
     * bit, and the lower axis starts again from the first. */
    const clifford_blade raised = blade + (blade & -blade);
    return raised & (raised - 1) ? raised : raised | 1;
}

void cli_put_dense_rows(cli_writer *writer, clifford_multivector *const *members,
                        void (*put)(const cli_writer *writer, size_t index, double value)) {
    const cli_layout *layout = &writer->layout;
    for (size_t member = 0, index = 0; member < layout->members; member++) {
        const clifford_term *terms = clifford_multivector_terms(members[member]);
        const size_t count = clifford_multivector_count(members[member]);
        clifford_blade blade = cli_first_blade(layout->span);
        for (size_t column = 0, next = 0; column < layout->columns; column++) {
            const bool present = next < count && terms[next].blade == blade;
            put(writer, index++, present ? terms[next++].value : 0);
            blade = cli_next_blade(layout->span, blade);
        }
    }
}
