/* Bytes from a file, a pipe or memory, and what their first few say about the rest. */
#include "read/core/state.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAGIC_SIZE = 6 };

static bool fail_with_errno(cli_input *in, const char *action) {
    return input_fail(in, CLIFFORD_IO_FAILED, 0, "cannot %s: %s", action, strerror(errno));
}

void input_source_open(cli_input *in, const char *path) {
    input_source *source = &in->source;
    source->file = path ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (source->file < 0) {
        fail_with_errno(in, "open");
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

void input_source_close(input_source *source) {
    if (source->spool)
        fclose(source->spool);
    if (source->owns_file)
        close(source->file);
    if (source->encoding)
        iconv_close(source->converter);
    free(source->window);
}

static bool becomes_readable(int file, int milliseconds) {
    struct pollfd request = {.fd = file, .events = POLLIN};
    return poll(&request, 1, milliseconds) != 0;
}

bool input_source_would_wait(const input_source *source) {
    if (source->seekable || source->drained || source->raw_at < source->raw_end)
        return false;
    for (const char *ahead = source->window ? source->window + source->at : ""; ahead;) {
        ahead += strspn(ahead, " \t\n");
        const bool comment = input_is_comment(ahead);
        ahead = strchr(ahead, '\n');
        if (ahead && !comment)
            return false;
    }
    return !becomes_readable(source->file, 0);
}

/* One read at the current position. Returns 0 only at the end or on failure. */
static size_t pull(cli_input *in, void *to, size_t most) {
    input_source *source = &in->source;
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
        got = result < 0 ? fail_with_errno(in, "read") : (size_t)result;
    }
    source->position += got;
    source->drained = !got;
    return got;
}

bool input_fill(cli_input *in) {
    input_source *source = &in->source;
    source->raw_end -= source->raw_at;
    memmove(source->raw, source->raw + source->raw_at, source->raw_end);
    source->raw_at = 0;
    const size_t got = pull(in, source->raw + source->raw_end, INPUT_CHUNK - source->raw_end);
    source->raw_end += got;
    return got > 0;
}

size_t input_read_bytes(cli_input *in, void *to, size_t least, size_t most) {
    input_source *source = &in->source;
    size_t done = 0;
    do {
        size_t got = source->raw_end - source->raw_at;
        if (got) {
            got = got < most - done ? got : most - done;
            memcpy((char *)to + done, source->raw + source->raw_at, got);
            source->raw_at += got;
        } else if (most - done >= INPUT_CHUNK / 4) {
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
    return in->source.position - (in->source.raw_end - in->source.raw_at);
}

bool input_make_seekable(cli_input *in) {
    input_source *source = &in->source;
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
        return fail_with_errno(in, "copy an array in Fortran order to a temporary file");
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
    input_source *source = &in->source;
    source->position = offset;
    source->raw_at = source->raw_end = 0;
    source->drained = false;
    if (source->file >= 0 && lseek(source->file, (off_t)(source->start + offset), SEEK_SET) < 0)
        fail_with_errno(in, "seek");
}

bool input_read_at(cli_input *in, void *to, size_t size, uint64_t offset) {
    input_seek(in, offset);
    for (size_t done = 0, got; done < size; done += got)
        if (!(got = pull(in, (char *)to + done, size - done)))
            return input_fail(in, CLIFFORD_IO_FAILED, 0, "the file shrank while it was read");
    return true;
}

/* ---- The first bytes ---- */

/* In a pattern, ? is any byte but zero. */
typedef struct signature {
    const char *pattern;
    size_t length;
    const char *meaning;
} signature;

#define SIGNATURE(pattern, meaning)                                                                \
    { pattern, sizeof(pattern) - 1, meaning }

static const char *match(const input_source *source, const signature *list) {
    for (; list->pattern; list++) {
        size_t same = 0;
        while (same < list->length && same < source->raw_end &&
               (list->pattern[same] == '?' ? source->raw[same] != 0
                                           : source->raw[same] == list->pattern[same]))
            same++;
        if (same == list->length)
            return list->meaning;
    }
    return NULL;
}

void input_start(cli_input *in) {
    static const signature arrays[] = {SIGNATURE("\x93NUMPY", "npy"), {0}};
    static const signature foreign[] = {
        SIGNATURE("PK\3\4", "a zip archive, such as .npz or .xlsx; save it as .npy or CSV"),
        SIGNATURE("\xd0\xcf\x11\xe0", "an .xls workbook; save it as CSV"),
        SIGNATURE("\x1f\x8b", "compressed; pipe it through zcat"),
        SIGNATURE("\x89HDF", "an HDF5 file; save the array as .npy or CSV"),
        SIGNATURE("MATLAB ?.0 MAT", "a MAT-file; save the matrix with writematrix"),
        {0}};
    static const signature encodings[] = {SIGNATURE("\xff\xfe\0\0", "UTF-32LE"),
                                          SIGNATURE("\0\0\xfe\xff", "UTF-32BE"),
                                          SIGNATURE("\xff\xfe", "UTF-16LE"),
                                          SIGNATURE("\xfe\xff", "UTF-16BE"),
                                          SIGNATURE("?\0\0\0?", "UTF-32LE"),
                                          SIGNATURE("\0\0\0?\0", "UTF-32BE"),
                                          SIGNATURE("?\0?\0", "UTF-16LE"),
                                          SIGNATURE("\0?\0?", "UTF-16BE"),
                                          SIGNATURE("???\0?\0", "UTF-16LE"),
                                          SIGNATURE("??\0?\0?", "UTF-16BE"),
                                          {0}};
    input_source *source = &in->source;
    if (source->started)
        return;
    source->started = true;
    while (source->raw_end < MAGIC_SIZE && !memchr(source->raw, '\n', source->raw_end))
        if (!input_fill(in))
            break;
    const char *const format = match(source, foreign), *const encoding = match(source, encodings);
    in->npy.present = match(source, arrays) != NULL;
    if (format) {
        input_fail(in, CLIFFORD_SYNTAX, 0, "this is %s", format);
    } else if (encoding) {
        source->converter = iconv_open("UTF-8", encoding);
        if ((intptr_t)source->converter == -1)
            fail_with_errno(in, "convert this text to UTF-8");
        else
            source->encoding = encoding;
    }
}
