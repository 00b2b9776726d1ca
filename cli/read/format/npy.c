/* Reads the numbers of a .npy array as doubles in C order, whatever their type and order in the
 * file. It gives them as rows, or as many whole items at once if their layout allows that. */
#include "read/format/state.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    /* How many numbers of an array in Fortran order are rearranged at once. These 4 MiB keep both
     * the memory and the number of seeks small. */
    BLOCK_NUMBERS = 1 << 19,
    /* How many entries a row grows by at a time, so that a false width in a header costs little
     * memory. */
    ROW_STEP = 1 << 12,
    /* Room for a shape in a message. A longer one is cut. */
    SHAPE_TEXT_SIZE = 96,
    /* The most axes for reading dense rotors in bulk. One rotor then takes 1 GiB, the limit for a
     * row. */
    DENSE_AXES = 28,
    /* A row of factors has the columns item, kind, i, j and angle. */
    FACTOR_COLUMNS = 5
};

/* ---- Types ---- */

/* Converts an IEEE half-precision number, which has 5 bits of exponent and 10 of fraction. */
static double from_half(uint64_t bits) {
    const int exponent = (int)(bits >> 10 & 31);
    const double fraction = (double)(bits & 1023);
    const double size = exponent == 31 ? (fraction == 0 ? INFINITY : NAN)
                        : exponent     ? ldexp(1024 + fraction, exponent - 25)
                                       : ldexp(fraction, -24);
    return bits >> 15 ? -size : size;
}

/* Converts one real number of the array's type and byte order. */
static inline double convert(const input_npy *npy, const unsigned char *bytes) {
    union {
        uint64_t u8;
        uint32_t u4;
        uint16_t u2;
        double f8;
        float f4;
    } value;
    uint64_t bits = *bytes;
    if (npy->size == 8) {
        memcpy(&value, bytes, 8);
        bits = value.u8 = npy->swapped ? __builtin_bswap64(value.u8) : value.u8;
    } else if (npy->size == 4) {
        memcpy(&value, bytes, 4);
        bits = value.u4 = npy->swapped ? __builtin_bswap32(value.u4) : value.u4;
    } else if (npy->size == 2) {
        memcpy(&value, bytes, 2);
        bits = npy->swapped ? __builtin_bswap16(value.u2) : value.u2;
    }
    if (npy->type == 'f')
        return npy->size == 8 ? value.f8 : npy->size == 4 ? value.f4 : from_half(bits);
    const uint64_t sign = (uint64_t)1 << (8 * npy->size - 1);
    return npy->type == 'i' && bits & sign ? -(double)(2 * sign - bits) : (double)bits;
}

/* ---- C order ---- */

/* Reads up to most numbers, in whole groups of unit numbers, and waits for at least one group.
 * Returns how many numbers it read. */
static size_t read_in_order(cli_input *in, double *to, size_t unit, size_t most) {
    const input_npy npy = *in->npy;
    const size_t unit_bytes = unit * npy.size;
    unsigned char *const bytes = (unsigned char *)to;
    size_t got = input_read_bytes(in, bytes, unit_bytes, most * npy.size);
    const size_t missing = (unit_bytes - got % unit_bytes) % unit_bytes;
    if (missing)
        got += input_read_bytes(in, bytes + got, missing, missing);
    if (!got || got % unit_bytes)
        input_fail(in, CLIFFORD_SYNTAX, 0,
                   "the file is cut short: its header promises %" PRIu64
                   " bytes of data, but %" PRIu64 " follow",
                   npy.total * npy.size, npy.done * npy.size + got);
    const size_t count = got / unit_bytes * unit;
    if (npy.type != 'f' || npy.size != sizeof *to || npy.swapped)
        /* Convert from the end, since each double may overwrite the narrower numbers after it. */
        for (size_t k = count; k--;)
            to[k] = convert(&npy, bytes + k * npy.size);
    return count;
}

/* ---- Fortran order ---- */

/* Converts the position of an element in Fortran order to its position in C order. */
static uint64_t transposed_index(const uint64_t *dimensions, size_t rank, uint64_t index) {
    uint64_t place = 0;
    for (size_t k = 0; k < rank; k++) {
        place = place * dimensions[k] + index % dimensions[k];
        index /= dimensions[k];
    }
    return place;
}

/* Loads the next few slices of an array in Fortran order, and puts them in C order. A slice is
 * everything that has one value of the first index. That index runs fastest in the file, so the
 * same element of consecutive slices forms one run of bytes, and the block is gathered a run at a
 * time. */
static bool load_block(cli_input *in) {
    input_npy *npy = in->npy;
    size_t lead = 0;
    while (npy->dimensions[lead] == 1)
        lead++;
    const uint64_t slices = npy->dimensions[lead], slice_size = npy->total / slices;
    const uint64_t first = npy->done / slice_size, runs = slice_size / npy->reals;
    if (slice_size > CLIFFORD_MAX_MATRIX_BYTES / sizeof(double))
        return input_fail(in, CLIFFORD_MATRIX_TOO_LARGE, 0,
                          "in Fortran order, a slice of this array is past the limit of 1 GiB; "
                          "save it in C order");
    const uint64_t fitting = slice_size < BLOCK_NUMBERS ? BLOCK_NUMBERS / slice_size : 1;
    const size_t count = (size_t)(fitting < slices - first ? fitting : slices - first);
    if (!INPUT_RESERVE(in, npy->block, npy->block_room, count * (size_t)slice_size))
        return false;
    const size_t element = npy->size * npy->reals;
    unsigned char bytes[INPUT_CHUNK];
    /* The buffer holds the file's elements from start to end. */
    uint64_t start = 0, end = 0;
    for (uint64_t run = 0; run < runs; run++) {
        double *to = npy->block + npy->reals * transposed_index(npy->dimensions + lead + 1,
                                                                npy->rank - lead - 1, run);
        for (size_t k = 0; k < count; k++, to += slice_size) {
            const uint64_t at = run * slices + first + k;
            if (at >= end) {
                /* Short runs lie close together, and are read several at a time. */
                const uint64_t left =
                    slices * element < INPUT_CHUNK / 16 ? runs * slices - at : count - k;
                start = at;
                end = at + (left < INPUT_CHUNK / element ? left : INPUT_CHUNK / element);
                if (!input_read_at(in, bytes, (size_t)(end - at) * element,
                                   npy->offset + at * element))
                    return false;
            }
            for (size_t part = 0; part < npy->reals; part++)
                to[part] = convert(npy, bytes + (at - start) * element + part * npy->size);
        }
    }
    npy->block_at = 0;
    npy->block_end = count * (size_t)slice_size;
    input_seek(in, npy->offset + npy->total * npy->size);
    return true;
}

/* Reads numbers as read_in_order does, from an array in either order. */
static size_t read_numbers(cli_input *in, double *to, size_t unit, size_t most) {
    input_npy *npy = in->npy;
    size_t done = 0;
    if (!npy->fortran) {
        done = read_in_order(in, to, unit, most);
        npy->done += done;
        return done;
    }
    while (done < most && (npy->block_at < npy->block_end || load_block(in))) {
        const size_t held = npy->block_end - npy->block_at;
        const size_t count = held < most - done ? held : most - done;
        memcpy(to + done, npy->block + npy->block_at, count * sizeof *to);
        npy->block_at += count;
        npy->done += count;
        done += count;
    }
    return done == most ? done : 0;
}

/* ---- Shapes ---- */

/* The dimension that is back places before the last, or 1 if the array has too few. */
static uint64_t from_last(const input_npy *npy, size_t back) {
    return back < npy->rank ? npy->dimensions[npy->rank - 1 - back] : 1;
}

/* Decides which dimensions are the rows and columns. A last dimension of 4 may instead hold the
 * parts of a quaternion. */
static void find_rows(cli_input *in) {
    input_npy *npy = in->npy;
    const bool quaternions = in->shape.parts == INPUT_MAX_PARTS && npy->reals == 1 &&
                             from_last(npy, 0) == INPUT_MAX_PARTS &&
                             (in->basis ? npy->rank == 4
                                        : npy->rank > 2 && from_last(npy, 1) == in->shape.columns &&
                                              from_last(npy, 2) == in->shape.rows);
    npy->parts = quaternions ? INPUT_MAX_PARTS : npy->reals;
    npy->width = from_last(npy, quaternions);
    npy->group = from_last(npy, 1U + quaternions);
}

static bool has_wanted_shape(const cli_input *in) {
    const input_npy *npy = in->npy;
    const cli_shape *shape = &in->shape;
    if (in->content == INPUT_FACTORS)
        return npy->width == FACTOR_COLUMNS;
    if (npy->width > SIZE_MAX || !input_fits(in, (size_t)npy->width))
        return false;
    return in->content != INPUT_ARRAYS || npy->width != shape->columns || shape->rows == 1 ||
           npy->group == shape->rows ||
           (shape->kind == CLI_ARRAY_POSE && npy->group == shape->rows + 1);
}

static bool refuse_shape(cli_input *in) {
    /* An earlier failure keeps its message, so it must not get the clue of this one. */
    if (in->failure)
        return false;
    const input_npy *npy = in->npy;
    char found[SHAPE_TEXT_SIZE] = "",
         wanted[SHAPE_TEXT_SIZE] = "rows of item, kind, i, j and angle";
    for (size_t k = 0, at = 0; k < npy->rank && at < sizeof found; k++)
        at += (size_t)snprintf(found + at, sizeof found - at, "%s%" PRIu64, k ? ", " : "",
                               npy->dimensions[k]);
    if (in->content == INPUT_MULTIVECTORS)
        snprintf(wanted, sizeof wanted, "rows of 2^%u or 2^%u coefficients",
                 clifford_algebra_axes(in->algebra) - 1, clifford_algebra_axes(in->algebra));
    else if (in->content == INPUT_ARRAYS)
        snprintf(wanted, sizeof wanted, "items of %zu by %zu", in->shape.rows, in->shape.columns);
    input_fail(in, CLIFFORD_SYNTAX, 0, "the array has shape (%s), where %s belong", found, wanted);
    in->failure_report.width = in->content == INPUT_ARRAYS ? (size_t)npy->width : 0;
    return false;
}

bool input_npy_check_shape(cli_input *in) {
    return in->columns || in->carried_count || has_wanted_shape(in) || refuse_shape(in);
}

/* Reads the next header if the last array is used up, and checks the array against what the caller
 * expects. Returns false at the end of the input or after a failure. */
static bool prepare_array(cli_input *in) {
    input_npy *npy = in->npy;
    while (npy->done == npy->total)
        if (in->failure || !input_npy_read_header(in))
            return false;
    if (npy->checked)
        return !in->failure;
    find_rows(in);
    if (npy->width > CLIFFORD_MAX_MATRIX_BYTES / sizeof(double) / npy->parts)
        return input_fail(in, CLIFFORD_MATRIX_TOO_LARGE, 0,
                          "a row of %" PRIu64 " numbers is past the limit of 1 GiB", npy->width);
    if (npy->parts > in->shape.parts)
        return input_fail(in, CLIFFORD_SYNTAX, 0,
                          "the array is complex, where real numbers belong");
    if (in->content == INPUT_ARRAYS && !in->shape.rows) {
        if (!in->basis && !in->columns && npy->width == npy->group &&
            npy->width > CLIFFORD_MAX_AXES)
            return input_fail_axes(in, 0, (size_t)npy->width);
        return !in->failure;
    }
    npy->checked = true;
    return input_npy_check_shape(in) && !in->failure;
}

/* ---- Reading ---- */

/* Reads one row. It grows only as its numbers arrive, because the width that a header claims cannot
 * be checked against the length of a pipe. */
static bool read_row(cli_input *in, input_row *row) {
    const size_t given = in->npy->parts, each = in->shape.parts;
    while (row->count < in->npy->width) {
        const uint64_t left = in->npy->width - row->count;
        const size_t count = left < ROW_STEP ? (size_t)left : ROW_STEP;
        if (!INPUT_RESERVE(in, row->values, row->value_room, (row->count + count) * each))
            return false;
        double *const to = row->values + row->count * each;
        if (!read_numbers(in, to, count * given, count * given))
            return false;
        /* Spread the entries out if the caller expects more parts than the array has. */
        for (size_t k = given < each ? count * each : 0; k--;)
            to[k] = k % each < given ? to[k / each * given + k % each] : 0;
        row->count += count;
    }
    row->imaginary = given > 1;
    input_note_parts(in, given);
    return true;
}

bool input_scan_npy(cli_input *in) {
    const input_npy *npy = in->npy;
    input_row *row = prepare_array(in) ? input_row_new(in, INPUT_CELLS) : NULL;
    if (!row)
        return false;
    const uint64_t place = npy->done / (npy->width * npy->parts) % npy->group;
    row->opens = npy->group > 1 && place == 0;
    row->closes = npy->group > 1 && place == npy->group - 1;
    if (!read_row(in, row)) {
        input_row_release(in, row);
        return false;
    }
    input_push(&in->scanner->scanned, row);
    return true;
}

size_t input_npy_read_items(cli_input *in, double *items, size_t capacity) {
    const input_npy *npy = in->npy;
    const cli_shape *shape = &in->shape;
    if (!in->is_npy || in->flags.key || input_picks_always(in) || !prepare_array(in))
        return 0;
    const size_t size = shape->rows * shape->columns * shape->parts;
    const bool by_rows =
        npy->width == shape->columns && npy->group == shape->rows && npy->parts == shape->parts;
    if (!size || (!by_rows && npy->width * npy->parts != size) || npy->done % size ||
        (npy->parts != shape->parts && npy->parts != 1))
        return 0;
    const uint64_t left = (npy->total - npy->done) / size;
    return read_numbers(in, items, size, (left < capacity ? (size_t)left : capacity) * size) / size;
}

bool cli_input_holds_dense_rotors(cli_input *input, const clifford_algebra *algebra) {
    const input_npy *npy = input->npy;
    const unsigned n = clifford_algebra_axes(algebra);
    input_start(input);
    if (!input->is_npy || input_picks_always(input) || n > DENSE_AXES ||
        (npy->done == npy->total && !input_npy_read_header(input)))
        return false;
    return npy->reals == 1 && from_last(npy, 0) == (uint64_t)1 << (n - 1) && npy->rank <= 2;
}
