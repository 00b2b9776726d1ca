/* The verbs. Each gets a job that has its algebra, fills in the job's plan, and runs it. To add
 * a verb, give it an entry in args/options.h and args/tables.c, a file here, and a line in
 * dispatch.c. */
#ifndef SPINLIFT_CLI_VERBS_VERBS_H
#define SPINLIFT_CLI_VERBS_VERBS_H

#include "pipeline/job.h"

cli_exit cli_run_lift(cli_job *job);
cli_exit cli_run_cover(cli_job *job);
cli_exit cli_run_polar(cli_job *job);
cli_exit cli_run_log(cli_job *job);
cli_exit cli_run_exp(cli_job *job);
cli_exit cli_run_fit(cli_job *job);
cli_exit cli_run_basis(cli_job *job);
cli_exit cli_run_eval(cli_job *job);
cli_exit cli_run_random(cli_job *job);

/* The plan of lift, which fit shares. */
cli_exit cli_plan_lift(cli_job *job);

/* Reads the names that --blades lists, and makes the whole plan of that lift. */
cli_exit cli_plan_blades(cli_job *job);

/* Runs the finished plan of a plain lift, and shows the paper's four steps before each result. */
cli_exit cli_run_steps(cli_job *job);

#endif
