/* The line on standard error that shows how far a long run has come. */
#ifndef SPINLIFT_CLI_SUPPORT_PROGRESS_H
#define SPINLIFT_CLI_SUPPORT_PROGRESS_H

#include <stdint.h>

/* From the first call to the second, the line is shown once the run has taken a second, if standard
 * error is a terminal. The second erases it, and may be called more than once. */
void cli_progress_start(void);
void cli_progress_stop(void);

/* Records the number of items done. Pass a fraction of 0 if the size of the input is unknown. */
void cli_progress(uint64_t items, double fraction);

/* A message is written between these two, which keep the line out of its way. */
void cli_progress_hide(void);
void cli_progress_resume(void);

#endif
