/* Tells the user why an item is lost or in doubt, and which flag would help. */
#ifndef SPINLIFT_CLI_PIPELINE_EXPLAIN_H
#define SPINLIFT_CLI_PIPELINE_EXPLAIN_H

#include "pipeline/job.h"

/* Explains a read that gave CLI_INPUT_DAMAGED or CLI_INPUT_FAILED. */
void cli_explain_damage(const cli_job *job);

/* Explains the status that the conversion gave to one of the current items. */
void cli_explain_refusal(const cli_job *job, size_t item, clifford_status status);

/* Checks the items from the given one on for signs that they are not what the flags say, such as a
 * pose that passes for a rotation. Such an item is refused or gets a note. Returns the index of the
 * first refused item, or job->count if there is none. */
size_t cli_review_items(cli_job *job, size_t first);

/* Writes the notes on the worst defect and move that the review has met. */
void cli_finish_review(const cli_job *job);

#endif
