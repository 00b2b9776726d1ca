/* The errors and notes that the command writes to standard error. */
#ifndef SPINLIFT_CLI_SUPPORT_MESSAGE_H
#define SPINLIFT_CLI_SUPPORT_MESSAGE_H

#include <spinlift/clifford.h>
#include <stdbool.h>

#define CLI_PRINTF(text, first) __attribute__((format(printf, text, first)))

typedef enum cli_exit { CLI_DONE = 0, CLI_FAILED = 1, CLI_WRONG_CALL = 2 } cli_exit;

/* Writes "spinlift: " and one line, with control characters escaped. It returns the outcome, so
 * that a caller can report and return in one statement. */
cli_exit cli_report(cli_exit outcome, const char *format, ...) CLI_PRINTF(2, 3);
#define cli_say(...) cli_report(CLI_DONE, __VA_ARGS__)
#define cli_fail(...) cli_report(CLI_FAILED, __VA_ARGS__)
#define cli_wrong_call(...) cli_report(CLI_WRONG_CALL, __VA_ARGS__)

/* Returns CLI_DONE for CLIFFORD_OK. For any other status it writes the message and fails. */
cli_exit cli_check(clifford_status status);

/* A sentence that is built in pieces with cli_append, starting from {0}. Whatever does not fit
 * is dropped. */
typedef struct cli_sentence {
    size_t length;
    char text[1024];
} cli_sentence;

void cli_append(cli_sentence *sentence, const char *format, ...) CLI_PRINTF(2, 3);

#endif
