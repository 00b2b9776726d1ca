/* Writes errors, notes and the progress line to standard error. */
#include "support/message.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* The seconds that a run must last before progress is shown, so that quick runs stay silent. */
#define PROGRESS_DELAY 1.0

/* The seconds between updates of the progress line: often enough to look live, and still
 * readable. */
#define PROGRESS_INTERVAL 0.2

/* The width of the progress line now on the terminal, which the next message has to erase. */
static int progress_width;

/* A message may quote the user's input, so control characters are escaped before they can reach
 * a terminal. Each takes four bytes then. A very long message is cut short. */
static void say(const char *format, va_list arguments) {
    char plain[2048], escaped[4 * sizeof plain];
    const bool cut = vsnprintf(plain, sizeof plain, format, arguments) >= (int)sizeof plain;
    char *end = escaped;
    for (const char *c = plain; *c; c++) {
        if ((unsigned char)*c < ' ' || *c == 0x7f)
            end += sprintf(end, "\\x%02x", (unsigned)*c);
        else
            *end++ = *c;
    }
    *end = '\0';
    cli_progress_clear();
    fprintf(stderr, "spinlift: %s%s\n", escaped, cut ? "..." : "");
}

void cli_say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

cli_exit cli_fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    return CLI_FAILED;
}

cli_exit cli_wrong_call(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    return CLI_WRONG_CALL;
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

void cli_progress(uint64_t items, double fraction) {
    static bool started, terminal;
    static double due;
    if (started && !terminal)
        return;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    const double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (!started) {
        started = true;
        terminal = isatty(STDERR_FILENO);
        due = now + PROGRESS_DELAY;
    }
    if (now < due)
        return;
    due = now + PROGRESS_INTERVAL;
    cli_sentence line = {0};
    cli_append(&line, "spinlift: %" PRIu64 " done", items);
    if (fraction > 0)
        cli_append(&line, " (%.0f%%)", 100 * fraction);
    progress_width = fprintf(stderr, "\r%-*s", progress_width, line.text) - 1;
}

void cli_progress_clear(void) {
    if (progress_width > 0)
        fprintf(stderr, "\r%*s\r", progress_width, "");
    progress_width = 0;
}
