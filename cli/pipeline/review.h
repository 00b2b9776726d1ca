/* Checks the items that the library has accepted for signs that they are not what the flags say,
 * such as a pose that passes for a rotation. Such an item is refused or gets a note. */
#ifndef SPINLIFT_CLI_PIPELINE_REVIEW_H
#define SPINLIFT_CLI_PIPELINE_REVIEW_H

#include "pipeline/job.h"

/* Returns the index of the first refused item from the given one on, or job->count if there is
 * none. On the way it records the worst defect and move, and may itself refuse an item. */
size_t cli_review_items(cli_job *job, size_t first);

/* Writes the notes on what it has recorded. */
void cli_finish_review(const cli_job *job);

#endif
