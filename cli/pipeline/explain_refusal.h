/* Tells the user why an item was refused, and which flag would help. */
#ifndef SPINLIFT_CLI_PIPELINE_EXPLAIN_REFUSAL_H
#define SPINLIFT_CLI_PIPELINE_EXPLAIN_REFUSAL_H

#include "pipeline/job.h"

/* Explains the status that the conversion gave to one of the current items. */
void cli_explain_refusal(const cli_job *job, size_t item, clifford_status status);

#endif
