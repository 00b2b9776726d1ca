/* Where results go: standard output, a device or FIFO, or a file that is replaced in one step. */
#ifndef SPINLIFT_CLI_WRITE_OUTPUT_FILE_H
#define SPINLIFT_CLI_WRITE_OUTPUT_FILE_H

#include "support/message.h"

#include <stdio.h>

typedef struct cli_target {
    FILE *stream;
    const char *name; /* for messages */
    char *path;       /* the file to replace, or NULL if the stream is written directly */
    char *draft;      /* the file beside it that the stream writes */
    bool replaces;    /* whether path holds a file already */
    bool terminal;
} cli_target;

/* A path of NULL or "-" is standard output. Only one target may be open at a time. */
cli_exit cli_target_open(cli_target *target, const char *path);

/* Reports a failed write, whose cause is in errno. */
cli_exit cli_target_fail(const cli_target *target);

/* Flushes the stream. A draft then takes the file's place if it is complete, and is removed if
 * not. */
cli_exit cli_target_close(cli_target *target, bool complete);

/* A scratch file in TMPDIR that has no name, or NULL with the cause in errno. */
FILE *cli_scratch_file(void);

#endif
