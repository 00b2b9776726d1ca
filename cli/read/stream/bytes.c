/* Reads bytes from a file, a pipe or memory, either in order or at a given offset. */
#include "read/stream/state.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool input_fail_errno(cli_input *in, const char *action) {
    return input_fail(in, CLIFFORD_IO_FAILED, 0, "cannot %s: %s", action, strerror(errno));
}

bool input_stream_new(cli_input *in) {
    in->source = calloc(1, sizeof *in->source);
    if (!in->source)
        return false;
    in->source->file = -1;
    in->line = 1;
    return true;
}

void input_stream_free(cli_input *in) {
    input_source *source = in->source;
    if (!source)
        return;
    if (source->spool)
        fclose(source->spool);
    if (source->owns_file)
        close(source->file);
    if (source->encoding)
        iconv_close(source->converter);
    free(source->window);
    free(source);
}

void input_source_open_bytes(cli_input *in, const void *bytes, size_t size) {
    in->source->memory = bytes;
    in->source->size = size;
    in->source->seekable = true;
}

void input_source_open(cli_input *in, const char *path) {
    input_source *source = in->source;
    source->file = path ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (source->file < 0) {
        input_fail_errno(in, "open");
        return;
    }
    source->owns_file = path != NULL;
    struct stat status;
    const off_t start = lseek(source->file, 0, SEEK_CUR);
    if (start >= 0 && !fstat(source->file, &status) && S_ISREG(status.st_mode) &&
        status.st_size > start) {
        source->seekable = true;
        source->start = (uint64_t)start;
        source->size = (uint64_t)(status.st_size - start);
    }
}

uint64_t input_source_size(const cli_input *in) {
    return in->source->size;
}

uint64_t input_source_position(const cli_input *in) {
    return in->source->position;
}

bool input_source_is_seekable(const cli_input *in) {
    return in->source->seekable;
}

/* Waits up to that long for the file to have data. A time of -1 means without limit. */
static bool becomes_readable(int file, int milliseconds) {
    struct pollfd request = {.fd = file, .events = POLLIN};
    return poll(&request, 1, milliseconds) != 0;
}

/* Whether nothing but blanks and comments can be read within that time. */
static bool stays_empty(const cli_input *in, int milliseconds) {
    const input_source *source = in->source;
    if (source->seekable || source->drained || source->raw_at < source->raw_end)
        return false;
    /* A complete line in the window that is not a comment can be read at once. */
    for (const char *ahead = source->window ? source->window + source->at : ""; ahead;) {
        ahead += strspn(ahead, " \t\n");
        const bool comment = input_is_comment(ahead);
        ahead = strchr(ahead, '\n');
        if (ahead && !comment)
            return false;
    }
    return !becomes_readable(source->file, milliseconds);
}

bool input_source_would_wait(const cli_input *in) {
    return stays_empty(in, 0);
}

bool input_source_is_silent(const cli_input *in) {
    /* A program that is writing out a file pauses for less, and a person hardly notices the wait.
     */
    enum { SILENT_MILLISECONDS = 500 };
    return stays_empty(in, SILENT_MILLISECONDS);
}

/* Makes one read at the current position. Returns 0 only at the end or after a failure. */
static size_t pull(cli_input *in, void *to, size_t most) {
    input_source *source = in->source;
    size_t got = 0;
    if (source->drained || in->failure)
        return 0;
    if (source->file < 0) {
        const uint64_t left = source->size - source->position;
        got = left < most ? (size_t)left : most;
        if (got)
            memcpy(to, source->memory + source->position, got);
    } else {
        ssize_t result;
        while ((result = read(source->file, to, most)) < 0 && (errno == EINTR || errno == EAGAIN))
            becomes_readable(source->file, -1);
        got = result < 0 ? input_fail_errno(in, "read") : (size_t)result;
    }
    source->position += got;
    source->drained = !got;
    return got;
}

bool input_fill(cli_input *in) {
    input_source *source = in->source;
    source->raw_end -= source->raw_at;
    memmove(source->raw, source->raw + source->raw_at, source->raw_end);
    source->raw_at = 0;
    const size_t got = pull(in, source->raw + source->raw_end, INPUT_CHUNK - source->raw_end);
    source->raw_end += got;
    return got > 0;
}

size_t input_read_bytes(cli_input *in, void *to, size_t least, size_t most) {
    input_source *source = in->source;
    size_t done = 0;
    do {
        size_t got = source->raw_end - source->raw_at;
        if (got) {
            got = got < most - done ? got : most - done;
            memcpy((char *)to + done, source->raw + source->raw_at, got);
            source->raw_at += got;
        } else if (most - done >= INPUT_CHUNK / 4) {
            /* A large request bypasses the buffer, which saves a copy. */
            got = pull(in, (char *)to + done, most - done);
        } else {
            input_fill(in);
        }
        done += got;
    } while (done < (source->seekable ? most : least) &&
             (source->raw_at < source->raw_end || (!source->drained && !in->failure)));
    return done;
}

/* ---- Reading out of order ---- */

uint64_t input_offset(const cli_input *in) {
    return in->source->position - (in->source->raw_end - in->source->raw_at);
}

bool input_make_seekable(cli_input *in) {
    input_source *source = in->source;
    if (source->seekable)
        return true;
    const uint64_t offset = input_offset(in);
    source->spool = tmpfile();
    bool written = source->spool && !fseeko(source->spool, (off_t)offset, SEEK_SET);
    while (written && (source->raw_at < source->raw_end || input_fill(in))) {
        const size_t size = source->raw_end - source->raw_at;
        written = fwrite(source->raw + source->raw_at, 1, size, source->spool) == size;
        source->raw_at = source->raw_end;
    }
    if (!written || fflush(source->spool))
        return input_fail_errno(in, "copy an array in Fortran order to a temporary file");
    if (source->owns_file)
        close(source->file);
    source->owns_file = false;
    source->file = fileno(source->spool);
    source->size = source->position;
    source->seekable = true;
    input_seek(in, offset);
    return !in->failure;
}

void input_seek(cli_input *in, uint64_t offset) {
    input_source *source = in->source;
    source->position = offset;
    source->raw_at = source->raw_end = 0;
    source->drained = false;
    if (source->file >= 0 && lseek(source->file, (off_t)(source->start + offset), SEEK_SET) < 0)
        input_fail_errno(in, "seek");
}

bool input_read_at(cli_input *in, void *to, size_t size, uint64_t offset) {
    input_seek(in, offset);
    for (size_t done = 0, got; done < size; done += got)
        if (!(got = pull(in, (char *)to + done, size - done)))
            return input_fail(in, CLIFFORD_IO_FAILED, 0, "the file shrank while it was read");
    return true;
}
