/* What to tell the user of a matrix that is not in the group, or that may not be what the flags
 * say. */
#ifndef SPINLIFT_CLI_PIPELINE_ADVICE_H
#define SPINLIFT_CLI_PIPELINE_ADVICE_H

#include "pipeline/job.h"

#include <spinlift/diagnosis.h>

#define CLI_TUM_ADVICE "if the lines are TUM rows, cover --given tum makes matrices of them"

/* Asks the library what one of the current inputs is. It finds nothing if memory is short. */
void cli_diagnose(const cli_job *job, spin_diagnosis *diagnosis, size_t item, double tolerance);

/* Whether what was found to be a pose could as well be a rotation with a little noise. */
bool cli_may_be_rotation(const spin_diagnosis *diagnosis);

/* Appends the finding and its remedy, as a clause that starts with a semicolon. */
void cli_add_advice(cli_sentence *text, const cli_job *job, const spin_diagnosis *diagnosis);

/* If a refused pose of twelve numbers is a rotation's nine and a translation's three, appends the
 * --columns that reads it, and returns true. */
bool cli_add_pose_columns(cli_sentence *text, const cli_job *job, size_t item);

/* The words that lead up to "--rigid" in a remedy: the usual ones, if this call can take it. */
const char *cli_way_to_poses(const cli_job *job, const char *usual);

/* Says which shape was guessed for the items, and which poses could have been mistaken for it. */
void cli_add_guess(cli_sentence *text, const cli_job *job);

/* Whether matrices are read without --rigid, though the metric has the one null axis of poses. */
bool cli_could_take_poses(const cli_job *job);

#endif
