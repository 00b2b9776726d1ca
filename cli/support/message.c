/* Writes errors and notes to standard error. */
#include "support/message.h"
#include "support/progress.h"
#include "support/quote.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A message may quote the user's input, so control characters are escaped before they can reach
 * a terminal. Each takes four bytes then. A very long message is cut short. */
cli_exit cli_report(cli_exit outcome, const char *format, ...) {
    char plain[2048], escaped[4 * sizeof plain];
    va_list arguments;
    va_start(arguments, format);
    const bool cut = vsnprintf(plain, sizeof plain, format, arguments) >= (int)sizeof plain;
    va_end(arguments);
    cli_escape(escaped, sizeof escaped, plain, strlen(plain), sizeof plain);
    cli_progress_hide();
    fprintf(stderr, "spinlift: %s%s\n", escaped, cut ? "..." : "");
    cli_progress_resume();
    return outcome;
}

cli_exit cli_check(clifford_status status) {
    return status ? cli_fail("%s", clifford_status_message(status)) : CLI_DONE;
}

void cli_append(cli_sentence *sentence, const char *format, ...) {
    char *end = sentence->text + sentence->length;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(end, sizeof sentence->text - sentence->length, format, arguments);
    va_end(arguments);
    sentence->length += strlen(end);
}
