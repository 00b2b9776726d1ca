/* Reads bytes from a file or a pipe, either in order or at a given offset. */
#include "read/stream/state.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool input_fail_errno(cli_input *in, const char *action) {
    return input_fail(in, CLIFFORD_IO_FAILED, 0, "cannot %s: %s", action, strerror(errno));
}

bool input_stream_open(cli_input *in, const char *path) {
    input_source *source = in->source = cli_pool_zeros(&in->pool, 1, sizeof *source);
    if (!source)
        return false;
    source->file = path ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (source->file < 0)
        input_fail_errno(in, "open");
    source->owns_file = path && source->file >= 0;
    struct stat status;
    const off_t start = source->file < 0 ? -1 : lseek(source->file, 0, SEEK_CUR);
    if (start >= 0 && !fstat(source->file, &status) && S_ISREG(status.st_mode) &&
        status.st_size > start) {
        source->start = (uint64_t)start;
        source->size = (uint64_t)(status.st_size - start);
    }
    return true;
}

void input_stream_close(cli_input *in) {
    const input_source *source = in->source;
    if (source->spool)
        fclose(source->spool);
    if (source->owns_file)
        close(source->file);
    if (source->encoding)
        iconv_close(source->converter);
}

uint64_t input_source_size(const cli_input *in) {
    return in->source->size;
}

/* Waits up to that long for the file to have data. A time of -1 means without limit. */
static bool becomes_readable(int file, int milliseconds) {
    struct pollfd request = {.fd = file, .events = POLLIN};
    return poll(&request, 1, milliseconds) != 0;
}

bool input_stays_empty(const cli_input *in, int milliseconds) {
    const input_source *source = in->source;
    if (source->size || source->drained || source->raw_at < source->raw_end)
        return false;
    /* A complete line that is not a comment can be read at once. It may be far too long to search.
     */
    for (size_t at = source->at; at + source->tail < source->end;) {
        const char *const ahead = source->window + at;
        if (!strchr(" \t\n", *ahead) && !input_is_comment(ahead))
            return false;
        at += input_is_comment(ahead) ? strcspn(ahead, "\n") : 1;
    }
    return !becomes_readable(source->file, milliseconds);
}

/* Makes one read at the current position. Returns 0 only at the end or after a failure. */
static size_t pull(cli_input *in, void *to, size_t most) {
    input_source *source = in->source;
    if (source->drained || in->failure)
        return 0;
    ssize_t result;
    while ((result = read(source->file, to, most)) < 0 && (errno == EINTR || errno == EAGAIN))
        becomes_readable(source->file, -1);
    const size_t got = result < 0 ? input_fail_errno(in, "read") : (size_t)result;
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
    } while (done < (source->size ? most : least) &&
             (source->raw_at < source->raw_end || (!source->drained && !in->failure)));
    return done;
}

/* ---- Reading out of order ---- */

uint64_t input_offset(const cli_input *in) {
    return in->source->position - (in->source->raw_end - in->source->raw_at);
}

bool input_make_seekable(cli_input *in) {
    input_source *source = in->source;
    if (source->size)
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
    input_seek(in, offset);
    return !in->failure;
}

void input_seek(cli_input *in, uint64_t offset) {
    input_source *source = in->source;
    source->position = offset;
    source->raw_at = source->raw_end = 0;
    source->drained = false;
    if (lseek(source->file, (off_t)(source->start + offset), SEEK_SET) < 0)
        input_fail_errno(in, "seek");
}

bool input_read_at(cli_input *in, void *to, size_t size, uint64_t offset) {
    input_seek(in, offset);
    for (size_t done = 0, got; done < size; done += got)
        if (!(got = pull(in, (char *)to + done, size - done)))
            return input_fail(in, CLIFFORD_IO_FAILED, 0, "the file shrank while it was read");
    return true;
}
