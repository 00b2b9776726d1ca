/* Looks for signs that a matrix is not what the flags say: that it belongs to another metric, or
 * that it is a pose. */
#ifndef SPINLIFT_CLI_PIPELINE_GUESS_METRIC_H
#define SPINLIFT_CLI_PIPELINE_GUESS_METRIC_H

#include "pipeline/job.h"

/* Another metric casts doubt on the one in use only if it makes the defect this many times smaller.
 * Noise in the entries gives a similar defect under every metric, so it does not reach this. */
#define CLI_MUCH_BETTER 100

/* Whether the matrix is within the tolerance of the group of a metric other than the one that was
 * tried. The flags that select the likeliest such metrics are appended to flags. */
bool cli_find_metrics(cli_sentence *flags, const clifford_algebra *tried, const double *matrix,
                      double tolerance);

/* Whether an item that passed as orthogonal, with no signature given, fits another metric much
 * better. A slow boost does: it is near the identity, and so within the tolerance of a rotation. */
bool cli_contradicts_guess(const cli_job *job, size_t item);

/* Whether matrices are read without --rigid, though the metric has the one null axis of poses. */
bool cli_could_take_poses(const cli_job *job);

/* Whether an item read without --rigid is really a pose, which passed only because its translation
 * is shorter than the tolerance. */
bool cli_hides_translation(const cli_job *job, size_t item);

/* Whether the last row, or the last column if transposed, is 0 ... 0 1. */
bool cli_ends_like_pose(size_t n, const double *matrix, bool transposed);

#endif
