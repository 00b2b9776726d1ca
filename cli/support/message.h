/* Everything that the command says on standard error. */
#ifndef SPINLIFT_CLI_SUPPORT_MESSAGE_H
#define SPINLIFT_CLI_SUPPORT_MESSAGE_H

#include <spinlift/clifford.h>
#include <stdbool.h>

#define CLI_PRINTF(text, first) __attribute__((format(printf, text, first)))

typedef enum cli_exit { CLI_DONE = 0, CLI_FAILED = 1, CLI_WRONG_CALL = 2 } cli_exit;

/* Each writes "spinlift: " and one line, with control characters escaped. */
void cli_say(const char *format, ...) CLI_PRINTF(1, 2);
cli_exit cli_fail(const char *format, ...) CLI_PRINTF(1, 2);
cli_exit cli_wrong_call(const char *format, ...) CLI_PRINTF(1, 2);

/* CLI_DONE for CLIFFORD_OK; any other status is reported. */
cli_exit cli_check(clifford_status status);

/* A sentence that is built in pieces. What does not fit is dropped. Start from {0}. */
typedef struct cli_sentence {
    size_t length;
    char text[1024];
} cli_sentence;

void cli_append(cli_sentence *sentence, const char *format, ...) CLI_PRINTF(2, 3);

/* Shows the count of items once a run has taken a second, if standard error is a terminal. A
 * fraction of 0 is unknown. Any message wipes the line, as cli_progress_clear does. */
void cli_progress(uint64_t items, double fraction);
void cli_progress_clear(void);

#endif
