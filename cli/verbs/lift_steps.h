/* lift --steps, which shows how the paper's four steps lead to the rotor. */
#ifndef SPINLIFT_CLI_VERBS_LIFT_STEPS_H
#define SPINLIFT_CLI_VERBS_LIFT_STEPS_H

#include "pipeline/job.h"

/* Runs the finished plan of a plain lift, with the steps added. */
cli_exit cli_run_steps(cli_job *job);

#endif
