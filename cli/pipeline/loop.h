/* The loop that reads each item, converts it and writes the result. */
#ifndef SPINLIFT_CLI_PIPELINE_LOOP_H
#define SPINLIFT_CLI_PIPELINE_LOOP_H

#include "pipeline/job.h"

/* Opens the job, and takes every item of every input file through its plan. */
cli_exit cli_run_pipeline(cli_job *job);

/* Converts and writes the job->count current items. A verb that makes its own items calls this. */
cli_exit cli_pass_items(cli_job *job);

/* Call this after reporting a refused item. Under --keep-going it writes a placeholder for the
 * item; otherwise it fails, which stops the run. */
cli_exit cli_pass_refusal(cli_job *job);

#endif
