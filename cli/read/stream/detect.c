/* Decides from the first bytes what kind of file the input is: a .npy array, text in some encoding,
 * or a well-known format that the reader refuses with advice. */
#include "read/stream/state.h"

#include <string.h>

/* The bytes to wait for before deciding, which is the length of the mark that starts a .npy file. A
 * line end stops the wait sooner, so that a short line at a terminal gets its answer. */
enum { MAGIC_SIZE = 6 };

/* The bytes that a kind of file starts with. In a pattern, ? matches any byte but zero. */
typedef struct signature {
    const char *pattern;
    size_t length;
    const char *meaning;
} signature;

#define SIGNATURE(pattern, meaning)                                                                \
    { pattern, sizeof(pattern) - 1, meaning }

/* Returns the meaning of the first signature in the list that the input starts with, or NULL. */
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
    /* Without a byte-order mark, the zero bytes of ASCII characters show the encoding. */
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
    input_source *source = in->source;
    if (source->started)
        return;
    source->started = true;
    while (source->raw_end < MAGIC_SIZE && !memchr(source->raw, '\n', source->raw_end))
        if (!input_fill(in))
            break;
    const char *const format = match(source, foreign), *const encoding = match(source, encodings);
    in->is_npy = match(source, arrays) != NULL;
    in->line = in->is_npy ? 0 : 1;
    if (format) {
        input_fail(in, CLIFFORD_SYNTAX, 0, "this is %s", format);
    } else if (encoding) {
        source->converter = iconv_open("UTF-8", encoding);
        if ((intptr_t)source->converter == -1)
            input_fail_errno(in, "convert this text to UTF-8");
        else
            source->encoding = encoding;
    }
}
