/* Converts between the rotors that users have and those that the library takes. Under --gram their
 * blades are those of the frame, and under --continuous each takes its sign from the one before. */
#ifndef SPINLIFT_CLI_PIPELINE_ADAPT_ROTORS_H
#define SPINLIFT_CLI_PIPELINE_ADAPT_ROTORS_H

#include "pipeline/job.h"

/* Takes the current multivector, or the current dense rotors, to the axes. */
clifford_status cli_prepare_multivector(cli_job *job);
clifford_status cli_prepare_dense_rotors(cli_job *job);

/* Finishes job->multivectors[0], or count results from the first on. Those may be dense rotors,
 * quaternions or spin matrices; any other arrays are left as they are. */
clifford_status cli_finish_multivector(cli_job *job);
clifford_status cli_finish_arrays(cli_job *job, size_t first, size_t count);

#endif
