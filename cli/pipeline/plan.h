/* The parts from which a verb builds its plan: what it reads, and what it writes. */
#ifndef SPINLIFT_CLI_PIPELINE_PLAN_H
#define SPINLIFT_CLI_PIPELINE_PLAN_H

#include "pipeline/job.h"

/* Plans to read matrices of the group, or poses under --rigid, and to pass them to convert. */
void cli_plan_matrix_input(cli_job *job, clifford_status (*convert)(cli_job *job), bool batch);

/* Plans to pass a .npy file of dense rotors to convert in batches, in place of the usual route. */
void cli_plan_dense_input(cli_job *job, clifford_status (*convert)(cli_job *job));

/* Each of these plans results that consist of the given number of members: arrays of any shape,
 * matrices of the group (poses under --rigid), or multivectors. */
void cli_plan_array_output(cli_job *job, size_t members, cli_shape shape);
void cli_plan_matrix_output(cli_job *job, size_t members);
cli_exit cli_plan_multivector_output(cli_job *job, size_t members, cli_span span);

/* Makes job->basis, and gives the shape that its matrices have in the form, compact or full. */
cli_exit cli_plan_basis(cli_job *job, cli_form form, cli_shape *shape);

/* The doubles in an item of a form that holds a quaternion. A stamp does not count. */
size_t cli_quaternion_length(const cli_job *job);

/* Fails if the algebra has too many axes for a multivector, and names the flags that take more. */
cli_exit cli_need_multivectors(const cli_job *job);

#endif
