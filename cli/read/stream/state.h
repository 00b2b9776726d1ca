/* The private state of the stream stage. Only files in this folder include it. */
#ifndef SPINLIFT_CLI_READ_STREAM_STATE_H
#define SPINLIFT_CLI_READ_STREAM_STATE_H

#include "read/stream/stream.h"

#include <iconv.h>

typedef struct input_source {
    /* Where the bytes come from. */
    int file;
    FILE *spool; /* The temporary copy of a pipe that must be read out of order. */
    bool owns_file;
    uint64_t start;          /* The file's offset when it was opened. */
    uint64_t position, size; /* These count from start. Only a regular file has a size. */
    bool started;            /* The first bytes have been examined. */
    bool drained;            /* The file has no more bytes. */

    /* The bytes from raw_at to raw_end have been read, but not yet used. */
    char raw[INPUT_CHUNK];
    size_t raw_at, raw_end;

    /* How bytes become text. */
    const char *encoding; /* This is NULL for UTF-8, which needs no converter. */
    iconv_t converter;
    bool after_return; /* The last character was "\r", so a "\n" now is the same line end. */
    bool quoted;       /* A double quote is open on this line. */
    bool escaped;      /* The last character was a backslash inside those quotes. */
    bool ended;        /* All the bytes have been decoded. */
    const char *fault; /* Why the text stops early. It is reported when reading gets there. */

    /* The unread text runs from at to end, and is terminated. */
    char *window;
    size_t at, end, room;
    size_t tail; /* How many of its last bytes follow its last line end. */
} input_source;

/* Reads more bytes into raw. Returns false at the end of the input. */
bool input_fill(cli_input *in);

/* Fails with "cannot ACTION" and the cause in errno. Returns false. */
bool input_fail_errno(cli_input *in, const char *action);

#endif
