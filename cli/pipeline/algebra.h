/* The algebra that a job computes in, and its frame. */
#ifndef SPINLIFT_CLI_PIPELINE_ALGEBRA_H
#define SPINLIFT_CLI_PIPELINE_ALGEBRA_H

#include "pipeline/job.h"

/* Sets job->algebra, and job->frame under --frame or --gram. */
cli_exit cli_make_algebra(cli_job *job);

#endif
