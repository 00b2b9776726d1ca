/* Converts between the items that users have and those that the library takes. Each function does
 * nothing if its flags are absent. */
#ifndef SPINLIFT_CLI_PIPELINE_ADAPT_H
#define SPINLIFT_CLI_PIPELINE_ADAPT_H

#include "pipeline/job.h"

/* ---- adapt_matrices.c ----
 *
 * A user's matrix may be transposed (--transpose), in a frame (--frame, --gram), improper
 * (--proper), drifted (--nearest), the inverse of the one that is wanted (--invert), or a pose
 * (--rigid). */

/* Adapts the inputs, in that order, and leaves job->rows by n doubles for each in job->matrices. An
 * item that is refused on the way gets an early status. A failure that is returned belongs to no
 * item. */
clifford_status cli_prepare_matrices(cli_job *job);

/* Inverts the results, takes them to the frame, and transposes them. */
clifford_status cli_finish_matrices(cli_job *job);

/* The Givens factors of an item's matrix or pose, in job->factors. */
clifford_status cli_factorize_item(cli_job *job, size_t item);

/* The versor of the single current matrix or pose. */
clifford_status cli_lift_versor(cli_job *job, clifford_multivector *versor);

/* Gives the n by n matrix that stands for an item, and the options to pass to the library with it.
 * For a pose, that is the matrix of the inverse motion, which is written to job->square. The matrix
 * of the motion itself would lose the translation to rounding when there is a large boost. */
clifford_status cli_group_matrix(cli_job *job, size_t item, const double **matrix,
                                 spin_options *options);

/* ---- adapt_rotors.c ----
 *
 * Under --gram a rotor's blades are those of the frame, and under --continuous each rotor takes its
 * sign from the one before. */

/* Takes the current multivector, or the current dense rotors, to the axes. */
clifford_status cli_prepare_multivector(cli_job *job);
clifford_status cli_prepare_dense_rotors(cli_job *job);

/* Finishes job->multivectors[0], or count results from the first on. Those may be dense rotors,
 * quaternions or spin matrices; any other arrays are left as they are. */
clifford_status cli_finish_multivector(cli_job *job);
clifford_status cli_finish_arrays(cli_job *job, size_t first, size_t count);

#endif
