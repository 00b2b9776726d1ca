/* Opens and closes the place where results go. Standard output, a device or a FIFO is written
 * directly. A file is written as a draft beside it, which replaces it in one step at the end, so
 * that a failed run leaves the old file intact. */
#ifndef SPINLIFT_CLI_WRITE_OUTPUT_FILE_H
#define SPINLIFT_CLI_WRITE_OUTPUT_FILE_H

#include "support/message.h"

#include <stdio.h>

typedef struct cli_output_file {
    FILE *stream;
    const char *name; /* for messages */
    char *path;       /* the file to replace, or NULL if the stream is written directly */
    char *draft;      /* the file beside it that the stream writes */
    bool replaces;    /* whether path holds a file already */
    bool terminal;
} cli_output_file;

/* A path of NULL or "-" is standard output. Only one output may be open at a time, since the
 * signal handler knows of one draft. */
cli_exit cli_output_file_open(cli_output_file *output, const char *path);

/* Reports a failed write, whose cause is in errno. */
cli_exit cli_output_file_fail(const cli_output_file *output);

/* Flushes and closes the stream. If the run is complete, the draft then takes the file's place;
 * otherwise it is removed. */
cli_exit cli_output_file_close(cli_output_file *output, bool complete);

/* Opens a file in TMPDIR that vanishes when it is closed. Returns NULL with the cause in errno. */
FILE *cli_scratch_file(void);

#endif
