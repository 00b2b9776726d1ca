/* Tells the user why an item could not be read, and which flag would help. */
#ifndef SPINLIFT_CLI_PIPELINE_EXPLAIN_DAMAGE_H
#define SPINLIFT_CLI_PIPELINE_EXPLAIN_DAMAGE_H

#include "pipeline/job.h"

/* Call it after a read that gave CLI_INPUT_DAMAGED or CLI_INPUT_FAILED. */
void cli_explain_damage(const cli_job *job);

#endif
