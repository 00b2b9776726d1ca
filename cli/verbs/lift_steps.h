/* lift --steps, which shows how the paper's four steps lead to the rotor. */
#ifndef SPINLIFT_CLI_VERBS_LIFT_STEPS_H
#define SPINLIFT_CLI_VERBS_LIFT_STEPS_H

#include "pipeline/job.h"

/* Adds the steps to the finished plan of a plain lift. */
cli_exit cli_plan_steps(cli_job *job);

#endif
