/* The helpers that the output formats share: numbers as text, and multivectors as dense rows. */
#include "write/encoder.h"

size_t cli_format_number(char text[CLIFFORD_NUMBER_SIZE], double value) {
    return clifford_format_number(text, value == 0 ? 0 : value);
}

void cli_put_number(FILE *stream, double value) {
    char text[CLIFFORD_NUMBER_SIZE];
    fwrite(text, 1, cli_format_number(text, value), stream);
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
                        void (*put)(FILE *stream, size_t index, double value)) {
    const cli_layout *layout = &writer->layout;
    for (size_t member = 0, index = 0; member < layout->members; member++) {
        const clifford_term *terms = clifford_multivector_terms(members[member]);
        const size_t count = clifford_multivector_count(members[member]);
        clifford_blade blade = cli_first_blade(layout->span);
        for (size_t column = 0, next = 0; column < layout->columns; column++) {
            const bool present = next < count && terms[next].blade == blade;
            put(writer->stream, index++, present ? terms[next++].value : 0);
            blade = cli_next_blade(layout->span, blade);
        }
    }
}
