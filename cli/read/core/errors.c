/* Builds the reader's notes and messages, in the form "file:line: cause". */
#include "read/core/reader.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

cli_place input_place(const cli_input *in, uint64_t line, uint64_t item) {
    cli_place place;
    if (line)
        snprintf(place.text, sizeof place.text, "%s:%" PRIu64, in->name, line);
    else if (item)
        snprintf(place.text, sizeof place.text, "%s: item %" PRIu64, in->name, item);
    else
        stpcpy(place.text, in->name);
    return place;
}

INPUT_PRINTF_LIST(3)
static void write_report(cli_input_fault *report, cli_place place, const char *format,
                         va_list values) {
    report->clue = CLI_CLUE_NONE;
    report->width = 0;
    char *const cause = stpcpy(stpcpy(report->message, place.text), ": ");
    vsnprintf(cause, CLI_INPUT_MESSAGE_SIZE - (size_t)(cause - report->message), format, values);
}

bool input_fail(cli_input *in, clifford_status status, uint64_t line, const char *format, ...) {
    if (in->failure)
        return false;
    in->failure = status;
    va_list values;
    va_start(values, format);
    write_report(&in->failure_report, input_place(in, line, 0), format, values);
    va_end(values);
    return false;
}

bool input_damage(cli_input *in, uint64_t line, const char *format, ...) {
    va_list values;
    va_start(values, format);
    write_report(&in->damage_report, input_place(in, line, in->basis ? 0 : in->items + 1), format,
                 values);
    va_end(values);
    return false;
}

void input_note(cli_input *in, input_topic topic, uint64_t line, const char *format, ...) {
    const unsigned most = topic < INPUT_TITLE ? 1 : 3;
    if (in->notes[topic] == most)
        return;
    char cause[CLI_INPUT_MESSAGE_SIZE / 2], note[CLI_INPUT_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    snprintf(note, sizeof note, "%s: note: %s%s", input_place(in, line, 0).text, cause,
             ++in->notes[topic] == most && most > 1 ? "; later such lines get no note" : "");
    if (in->flags.listener)
        in->flags.listener(note);
}

bool input_fail_memory(cli_input *in) {
    return input_fail(in, CLIFFORD_NO_MEMORY, 0, "%s", clifford_status_message(CLIFFORD_NO_MEMORY));
}

bool input_accept(cli_input *in, uint64_t line, clifford_status status) {
    if (status == CLIFFORD_NO_MEMORY)
        input_fail_memory(in);
    return !status || input_damage(in, line, "%s", clifford_status_message(status));
}

clifford_status cli_input_status(const cli_input *input) {
    return input->failure;
}
