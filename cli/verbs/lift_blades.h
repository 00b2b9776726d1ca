/* lift --blades, which writes chosen coefficients of a rotor. */
#ifndef SPINLIFT_CLI_VERBS_LIFT_BLADES_H
#define SPINLIFT_CLI_VERBS_LIFT_BLADES_H

#include "pipeline/job.h"

/* Reads the names that --blades lists, and makes the whole plan. */
cli_exit cli_plan_blades(cli_job *job);

#endif
