/* The basis in which a verb reads or writes spin matrices. */
#ifndef SPINLIFT_CLI_PIPELINE_PLAN_BASIS_H
#define SPINLIFT_CLI_PIPELINE_PLAN_BASIS_H

#include "pipeline/job.h"

/* Makes job->basis, and gives the shape that its matrices have in the form, compact or full. */
cli_exit cli_plan_basis(cli_job *job, cli_form form, cli_shape *shape);

#endif
