/* Builds the reader's messages, in the form "file:line: cause". The user's text is escaped and cut
 * short before it enters one, so that a message is one line and cannot control a terminal. */
#include "read/core/reader.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

/* How much of the user's text a message quotes. It shows a whole number, and fits
 * CLI_INPUT_QUOTE_SIZE even if every byte must be escaped. The rest becomes "...". */
enum { QUOTED_BYTES = 40 };

/* The length of the character at text if it is valid UTF-8 and safe to print, or else 0. */
static size_t printable_length(const unsigned char *text, size_t left) {
    if (*text < 0x80)
        return *text >= ' ' && *text != 0x7f;
    const size_t length = *text >= 0xf8 ? 0 : *text >= 0xf0 ? 4 : *text >= 0xe0 ? 3 : 2;
    if (*text < 0xc0 || !length || length > left)
        return 0;
    uint32_t code = *text & (0x7fU >> length);
    for (size_t k = 1; k < length; k++) {
        if ((text[k] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[k] & 0x3fU);
    }
    /* A smaller code point is an overlong encoding or, in two bytes, a control character. */
    static const uint32_t least[] = {0, 0, 0xa0, 0x800, 0x10000};
    /* These characters break the line or change the direction of the text. */
    const bool reorders = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least[length] || code > 0x10ffff || reorders || surrogate ? 0 : length;
}

/* Copies about most bytes of text at the most, and writes unprintable bytes as \xNN. Appends "..."
 * if some text is left out. Returns the end of the copy. */
static char *escape(char *to, size_t room, const char *text, size_t length, size_t most) {
    const char *const limit = to + room - sizeof "\\x00...";
    size_t at = 0;
    while (at < length && at < most && to <= limit) {
        const size_t kept = printable_length((const unsigned char *)text + at, length - at);
        memcpy(to, text + at, kept);
        to +=
            kept ? kept : (size_t)snprintf(to, sizeof "\\x00", "\\x%02x", (unsigned char)text[at]);
        at += kept ? kept : 1;
    }
    return stpcpy(to, at < length ? "..." : "");
}

const char *cli_input_quote(char quote[CLI_INPUT_QUOTE_SIZE], const char *text, size_t length) {
    quote[0] = '\'';
    stpcpy(escape(quote + 1, CLI_INPUT_QUOTE_SIZE - 2, text, length, QUOTED_BYTES), "'");
    return quote;
}

void input_set_name(cli_input *in, const char *name) {
    escape(in->name, sizeof in->name, name, strlen(name), SIZE_MAX);
}

void input_write_place(const cli_input *in, char *place, uint64_t line, uint64_t item) {
    if (line)
        snprintf(place, CLI_INPUT_PLACE_SIZE, "%s:%" PRIu64, in->name, line);
    else if (item)
        snprintf(place, CLI_INPUT_PLACE_SIZE, "%s: item %" PRIu64, in->name, item);
    else
        stpcpy(place, in->name);
}

INPUT_PRINTF_LIST(5)
static void write_report(const cli_input *in, input_report *report, uint64_t line, uint64_t item,
                         const char *format, va_list values) {
    char *const message = report->message;
    report->clue = (cli_clue){CLI_CLUE_NONE, 0};
    input_write_place(in, message, line, item);
    char *const cause = stpcpy(message + strlen(message), ": ");
    vsnprintf(cause, INPUT_MESSAGE_SIZE - (size_t)(cause - message), format, values);
}

bool input_fail(cli_input *in, clifford_status status, uint64_t line, const char *format, ...) {
    if (in->failure)
        return false;
    in->failure = status;
    va_list values;
    va_start(values, format);
    write_report(in, &in->failure_report, line, 0, format, values);
    va_end(values);
    return false;
}

bool input_damage(cli_input *in, uint64_t line, const char *format, ...) {
    va_list values;
    va_start(values, format);
    write_report(in, &in->damage_report, line, in->basis ? 0 : in->items + 1, format, values);
    va_end(values);
    return false;
}

void input_add_damage_clue(cli_input *in, cli_clue_kind kind, size_t width) {
    in->damage_report.clue = (cli_clue){kind, width};
}

void input_add_failure_clue(cli_input *in, cli_clue_kind kind, size_t width) {
    in->failure_report.clue = (cli_clue){kind, width};
}

void input_make_damage_fatal(cli_input *in) {
    if (!in->failure) {
        in->failure = CLIFFORD_SYNTAX;
        in->failure_report = in->damage_report;
    }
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
