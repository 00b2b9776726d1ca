/* Converts between the matrices that users have and those that the library takes. A user's
 * matrix may be transposed (--transpose), may have drifted from the group (--nearest), or may be
 * a pose (--rigid). Each function does nothing if its flag is absent. */
#ifndef SPINLIFT_CLI_PIPELINE_ADAPT_MATRICES_H
#define SPINLIFT_CLI_PIPELINE_ADAPT_MATRICES_H

#include "pipeline/job.h"

/* Applies --transpose and --nearest to the inputs. */
clifford_status cli_prepare_matrices(cli_job *job);

/* Makes the single input a matrix of the group, and gives the options to pass to the library with
 * it. A pose is replaced by the matrix of the inverse motion, because the matrix of the motion
 * itself loses the translation to rounding when there is a large boost. */
clifford_status cli_input_matrix(cli_job *job, spin_options *options);

/* Under --rigid, reverses job->multivectors[0]. That turns the motor or bivector of a motion into
 * that of the inverse motion, and back. */
clifford_status cli_reverse_motion(cli_job *job);

/* Under --rigid, replaces the single result, a matrix, by the pose that reader finds in it. */
typedef clifford_status cli_pose_reader(const clifford_algebra *algebra, double *pose,
                                        const double *matrix);
clifford_status cli_cut_pose(cli_job *job, cli_pose_reader *reader);

/* Applies --transpose to the results. */
clifford_status cli_finish_matrices(cli_job *job);

#endif
