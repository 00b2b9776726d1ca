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

/* Reads the count matrices in the file of --basis, --frame or --gram, which it opens as job->input.
 * They last until it is closed. */
cli_exit cli_read_matrices(cli_job *job, cli_flag flag, size_t count, cli_shape *shape,
                           double **matrices);

#endif
