/* Reads the header of a .npy array, versions 1 to 3. The header is a Python dictionary that gives
 * the type of the elements, their order and the shape. */
#include "read/format/state.h"

#include <inttypes.h>
#include <string.h>

#define SPACES " \t\r\n"

enum {
    /* The six bytes that mark a .npy file, and the two of its version. */
    PREAMBLE_SIZE = 8,
    /* The most that version 1 can express. Only arrays with named fields need more, so a longer
     * header is refused. */
    LONGEST_HEADER = 1 << 16,
    /* Room for any key or plain type. A longer string makes the header count as damaged. */
    LONGEST_STRING = 32
};

static bool take(const char **at, const char *token) {
    *at += strspn(*at, SPACES);
    const size_t length = strlen(token);
    if (strncmp(*at, token, length) != 0)
        return false;
    *at += length;
    return true;
}

static bool take_string(const char **at, char text[LONGEST_STRING]) {
    const char *const quote = take(at, "'") ? "'" : take(at, "\"") ? "\"" : NULL;
    const size_t length = quote ? strcspn(*at, quote) : LONGEST_STRING;
    if (length >= LONGEST_STRING)
        return false;
    memcpy(text, *at, length);
    text[length] = '\0';
    *at += length;
    return take(at, quote);
}

/* Reads a tuple of dimensions. One that is too large to count becomes UINT64_MAX. */
static bool take_shape(const char **at, input_npy *npy) {
    if (!take(at, "("))
        return false;
    for (npy->rank = 0; !take(at, ")"); npy->rank++) {
        if (npy->rank == INPUT_MAX_DIMENSIONS || !input_is_digit(**at))
            return false;
        uint64_t size = 0;
        for (; input_is_digit(**at); ++*at)
            size = size >= UINT64_MAX / 10 ? UINT64_MAX : 10 * size + (uint64_t)(**at - '0');
        npy->dimensions[npy->rank] = size;
        take(at, "L");
        if (!take(at, ",") && **at != ')')
            return false;
    }
    if (!npy->rank)
        npy->dimensions[npy->rank++] = 1;
    return true;
}

/* Reads a type such as "<f8": the byte order, the kind of number, and its size in bytes. */
static bool set_type(cli_input *in, const char *type) {
    input_npy *npy = in->npy;
    const uint16_t one = 1;
    const char foreign = *(const unsigned char *)&one ? '>' : '<';
    const char *const code = type + (*type && strchr("<>|=", *type));
    if (!input_is_one_of(code, strlen(code), "f2 f4 f8 c8 c16 i1 i2 i4 i8 u1 u2 u4 u8 b1") ||
        *code < 'a')
        return input_fail(in, CLIFFORD_SYNTAX, 0,
                          "the array's type is %s; save it as floats, integers or complex numbers "
                          "of up to 64 bits",
                          INPUT_QUOTE(type));
    npy->swapped = *type == foreign;
    npy->reals = *code == 'c' ? 2 : 1;
    npy->size = (code[2] ? 16 : (size_t)(code[1] - '0')) / npy->reals;
    npy->type = (char)(*code == 'c' ? 'f' : *code == 'b' ? 'u' : *code);
    return true;
}

static bool parse_dictionary(cli_input *in, const char *at) {
    enum { TYPE = 1, ORDER = 2, SHAPE = 4 };
    unsigned seen = 0;
    bool good = take(&at, "{");
    while (good && !take(&at, "}")) {
        char key[LONGEST_STRING], type[LONGEST_STRING];
        if (!take_string(&at, key) || !take(&at, ":"))
            return false;
        const unsigned before = seen;
        if (strcmp(key, "descr") == 0) {
            if (take(&at, "["))
                return input_fail(
                    in, CLIFFORD_SYNTAX, 0,
                    "the array has named fields; save the one that holds the numbers");
            good = take_string(&at, type) && set_type(in, type);
            seen |= TYPE;
        } else if (strcmp(key, "fortran_order") == 0) {
            in->npy->fortran = take(&at, "True");
            good = in->npy->fortran || take(&at, "False");
            seen |= ORDER;
        } else if (strcmp(key, "shape") == 0) {
            good = take_shape(&at, in->npy);
            seen |= SHAPE;
        }
        good = good && seen != before && (take(&at, ",") || *at == '}');
    }
    return good && seen == (TYPE | ORDER | SHAPE) && !at[strspn(at, SPACES)];
}

/* Checks that the file has as many bytes as the shape needs. For a pipe, that shows only later. */
static bool check_size(cli_input *in) {
    input_npy *npy = in->npy;
    uint64_t bytes = npy->size * npy->reals;
    size_t long_dimensions = 0;
    for (size_t k = 0; k < npy->rank; k++) {
        if (__builtin_mul_overflow(bytes, npy->dimensions[k], &bytes) || bytes > INT64_MAX)
            return input_fail(in, CLIFFORD_MATRIX_TOO_LARGE, 0,
                              "the .npy header claims a size past the limit of any file");
        long_dimensions += npy->dimensions[k] > 1;
    }
    /* The two orders are the same unless at least two dimensions exceed 1. */
    npy->fortran &= long_dimensions > 1 && bytes;
    if (npy->fortran && !input_make_seekable(in))
        return false;
    npy->offset = input_offset(in);
    const uint64_t size = input_source_size(in);
    const uint64_t left = size > npy->offset ? size - npy->offset : 0;
    if (size && bytes > left)
        return input_fail(in, CLIFFORD_SYNTAX, 0,
                          "the file is cut short: its header promises %" PRIu64
                          " bytes of data, but %" PRIu64 " follow",
                          bytes, left);
    npy->total = bytes / npy->size;
    return true;
}

bool input_npy_read_header(cli_input *in) {
    unsigned char preamble[PREAMBLE_SIZE], length_bytes[4] = {0};
    in->npy->total = in->npy->done = 0;
    in->npy->fortran = in->npy->checked = false;
    const size_t got = input_read_bytes(in, preamble, sizeof preamble, sizeof preamble);
    if (!got)
        return false;
    if (got < strlen("\x93NUMPY") || memcmp(preamble, "\x93NUMPY", strlen("\x93NUMPY")) != 0)
        return input_fail(in, CLIFFORD_SYNTAX, 0, "more data follow than the .npy header promises");
    if (got == sizeof preamble && (preamble[6] < 1 || preamble[6] > 3))
        return input_fail(in, CLIFFORD_SYNTAX, 0, "this is .npy version %d; 1 to 3 are known",
                          preamble[6]);
    const size_t length_size = got == sizeof preamble && preamble[6] == 1 ? 2 : 4;
    const bool sized = input_read_bytes(in, length_bytes, length_size, length_size) == length_size;
    size_t length = 0;
    for (size_t k = 0; k < length_size; k++)
        length |= (size_t)length_bytes[k] << 8 * k;
    if (length > LONGEST_HEADER)
        return input_fail(in, CLIFFORD_SYNTAX, 0, "the .npy header is past the limit of %d bytes",
                          LONGEST_HEADER);
    char header[LONGEST_HEADER + 1];
    if (!sized || input_read_bytes(in, header, length, length) < length)
        return input_fail(in, CLIFFORD_SYNTAX, 0, "the file is cut short in its .npy header");
    header[length] = '\0';
    if (!parse_dictionary(in, header))
        return input_fail(in, CLIFFORD_SYNTAX, 0, "the .npy header %s is damaged",
                          INPUT_QUOTE(header));
    return check_size(in);
}
