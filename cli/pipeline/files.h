/* The files that a job reads its items from. */
#ifndef SPINLIFT_CLI_PIPELINE_FILES_H
#define SPINLIFT_CLI_PIPELINE_FILES_H

#include "pipeline/job.h"

/* How many there are. With no operand there is one, standard input. */
size_t cli_count_files(const cli_job *job);

/* The name of one of them, counted from 0, for a message. */
const char *cli_file_name(const cli_job *job, size_t file);

/* Opens that file as job->input, unless one is open already. */
cli_exit cli_open_file(cli_job *job, size_t file);
void cli_close_file(cli_job *job);

/* Reports the progress of a run that has done so many items, and is reading that file. */
void cli_file_progress(const cli_job *job, size_t file, uint64_t items);

/* Opens the file of --basis, --frame or --gram. Returns NULL if memory runs out. */
cli_input *cli_open_matrices(const char *path);

#endif
