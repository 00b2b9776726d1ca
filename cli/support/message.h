/* The errors and notes that the command writes to standard error. */
#ifndef SPINLIFT_CLI_SUPPORT_MESSAGE_H
#define SPINLIFT_CLI_SUPPORT_MESSAGE_H

#include <spinlift/clifford.h>
#include <stdbool.h>

#define CLI_PRINTF(text, first) __attribute__((format(printf, text, first)))

typedef enum cli_exit { CLI_DONE = 0, CLI_FAILED = 1, CLI_WRONG_CALL = 2 } cli_exit;

/* Each writes "spinlift: " and one line, with control characters escaped. The second returns
 * CLI_FAILED and the third CLI_WRONG_CALL, so that a caller can report and return in one
 * statement. */
void cli_say(const char *format, ...) CLI_PRINTF(1, 2);
cli_exit cli_fail(const char *format, ...) CLI_PRINTF(1, 2);
cli_exit cli_wrong_call(const char *format, ...) CLI_PRINTF(1, 2);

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
