/* Writes results in version 1 of NumPy's .npy format. The header holds the number of items,
 * which is usually known only at the end. In a file, the header is then written again. A pipe
 * cannot be rewound, so the items wait in a scratch file until the header can go first. */
#include "write/encoder.h"

#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

/* The header has a fixed size, so that it can be rewritten in place. This is enough for any
 * shape, and is a multiple of 64, as the format asks. */
#define HEADER_SIZE 128

/* The bytes that start every .npy file of version 1.0. */
#define MAGIC "\x93NUMPY\x01\x00"

/* The size of those bytes and of the two after them, which give the length of the rest of the
 * header. */
#define PREFIX_SIZE 10

/* A factor's row holds its item, its kind, its two axes and its angle. The width of a dense
 * rotor is a power of two, so a reader cannot mistake one for the other. */
#define FACTOR_COLUMNS 5

/* A multivector with up to this many columns, which is 8 MiB, is spread out in memory and written
 * in one call. A longer one is written a number at a time, which is slower but takes no room. */
#define MAX_WHOLE_ROW ((size_t)1 << 20)

static void put_header(FILE *stream, const cli_layout *layout, uint64_t count) {
    const bool is_matrix = layout->value == CLI_VALUE_MATRIX;
    const bool is_complex = is_matrix && layout->parts == 2;
    cli_sentence header = {0};
    cli_append(&header, "{'descr': '%c%s', 'fortran_order': False, 'shape': (%" PRIu64,
               __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '>' : '<', is_complex ? "c16" : "f8",
               count);
    if (layout->members > 1)
        cli_append(&header, ", %zu", layout->members);
    if (is_matrix)
        cli_append(&header, ", %zu", layout->rows);
    cli_append(&header, ", %zu",
               layout->value == CLI_VALUE_FACTORS ? FACTOR_COLUMNS
                                                  : layout->columns + layout->stamped);
    if (layout->parts > 1 && !is_complex)
        cli_append(&header, ", %zu", layout->parts);
    cli_append(&header, "), }");
    fwrite(MAGIC, 1, sizeof MAGIC - 1, stream);
    fprintf(stream, "%c%c%-*s\n", HEADER_SIZE - PREFIX_SIZE, 0, HEADER_SIZE - PREFIX_SIZE - 1,
            header.text);
}

static bool can_rewrite(FILE *stream) {
    struct stat file;
    return fstat(fileno(stream), &file) == 0 && S_ISREG(file.st_mode) &&
           !(fcntl(fileno(stream), F_GETFL) & O_APPEND);
}

static clifford_status begin(cli_writer *writer) {
    writer->header_offset = can_rewrite(writer->stream) ? ftello(writer->stream) : -1;
    if (writer->header_offset >= 0 || writer->layout.known_count) {
        /* An unknown count starts out huge, so that a file that was cut short fails to load. */
        put_header(writer->stream, &writer->layout,
                   writer->layout.known_count ? writer->layout.known_count : INT64_MAX);
        return CLIFFORD_OK;
    }
    FILE *scratch = cli_scratch_file();
    if (!scratch)
        return CLIFFORD_IO_FAILED;
    writer->stream = scratch;
    return CLIFFORD_OK;
}

static clifford_status end(cli_writer *writer) {
    const uint64_t count =
        writer->layout.value == CLI_VALUE_FACTORS ? writer->factor_rows : writer->items;
    FILE *output = writer->output.stream;
    if (writer->stream != output) {
        if (fseeko(writer->stream, 0, SEEK_SET) != 0)
            return CLIFFORD_IO_FAILED;
        put_header(output, &writer->layout, count);
        char block[1 << 16];
        for (size_t size;
             !ferror(output) && (size = fread(block, 1, sizeof block, writer->stream));)
            fwrite(block, 1, size, output);
    } else if (writer->header_offset >= 0) {
        const off_t last = ftello(output);
        if (fseeko(output, writer->header_offset, SEEK_SET) != 0)
            return CLIFFORD_IO_FAILED;
        put_header(output, &writer->layout, count);
        if (fseeko(output, last, SEEK_SET) != 0)
            return CLIFFORD_IO_FAILED;
    }
    return CLIFFORD_OK;
}

static void put_double(const cli_writer *writer, size_t index, double value) {
    if (index == 0 && writer->layout.stamped)
        fwrite(&(double){(double)writer->items}, sizeof value, 1, writer->stream);
    fwrite(&value, sizeof value, 1, writer->stream);
}

/* Only stamped items come here. The writer passes others on in bulk. */
static clifford_status write_array(cli_writer *writer, const double *item) {
    for (size_t k = 0; k < cli_item_length(&writer->layout); k++)
        put_double(writer, k, item[k]);
    return CLIFFORD_OK;
}

static clifford_status write_multivectors(cli_writer *writer,
                                          clifford_multivector *const *members) {
    const cli_layout *layout = &writer->layout;
    if (layout->members > 1 || layout->columns > MAX_WHOLE_ROW) {
        cli_put_dense_rows(writer, members, put_double);
        return CLIFFORD_OK;
    }
    double *row = malloc(layout->columns * sizeof *row);
    if (!row)
        return CLIFFORD_NO_MEMORY;
    const clifford_status status =
        (layout->span == CLI_SPAN_ALL ? clifford_to_dense
                                      : clifford_to_dense_even)(writer->algebra, row, members[0]);
    if (!status)
        fwrite(row, sizeof *row, layout->columns, writer->stream);
    free(row);
    return status;
}

static void put_factor(cli_writer *writer, double kind, double i, double j, double angle) {
    const double row[FACTOR_COLUMNS] = {(double)(writer->items + 1), kind, i, j, angle};
    fwrite(row, sizeof row, 1, writer->stream);
    writer->factor_rows++;
}

/* Kinds are numbered from 1. An empty list gets one row of kind 0, so that its item does not
 * vanish. */
static void write_factors(cli_writer *writer, size_t count, const spin_factor *factors) {
    if (count == 0)
        put_factor(writer, 0, 0, 0, 0);
    for (size_t k = 0; k < count; k++)
        put_factor(writer, factors[k].kind + 1, cli_axis_name(writer, factors[k].plane[0]),
                   cli_axis_name(writer, factors[k].plane[1]), spin_factor_angle(&factors[k]));
}

static void write_refused(cli_writer *writer) {
    if (writer->layout.value == CLI_VALUE_FACTORS)
        put_factor(writer, NAN, NAN, NAN, NAN);
    else
        for (size_t k = 0; k < cli_item_length(&writer->layout); k++)
            put_double(writer, k, NAN);
}

const cli_encoder cli_npy_encoder = {.dense = true,
                                     .begin = begin,
                                     .array = write_array,
                                     .multivectors = write_multivectors,
                                     .factors = write_factors,
                                     .refused = write_refused,
                                     .end = end};
