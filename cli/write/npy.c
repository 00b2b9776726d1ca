/* NumPy's .npy, version 1. Its header holds the count of items, which is mostly known only at the
 * end. In a file the header is written again then; for a pipe the items wait in a scratch file. */
#include "write/encoder.h"

#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <sys/stat.h>

/* Room for any shape, and a multiple of 64, as the format asks. */
#define HEADER_SIZE 128
#define MAGIC "\x93NUMPY\x01\x00"
#define PREFIX_SIZE 10
/* Item, kind, i, j and angle. No dense rotor is as wide, so the two are never confused. */
#define FACTOR_COLUMNS 5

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
               layout->value == CLI_VALUE_FACTORS ? FACTOR_COLUMNS : layout->columns);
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
        /* Until it is rewritten, the count is one that makes a file which was cut short fail. */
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
    FILE *target = writer->target.stream;
    if (writer->stream != target) {
        if (fseeko(writer->stream, 0, SEEK_SET) != 0)
            return CLIFFORD_IO_FAILED;
        put_header(target, &writer->layout, count);
        char block[1 << 16];
        for (size_t size;
             !ferror(target) && (size = fread(block, 1, sizeof block, writer->stream));)
            fwrite(block, 1, size, target);
    } else if (writer->header_offset >= 0) {
        const off_t last = ftello(target);
        if (fseeko(target, writer->header_offset, SEEK_SET) != 0)
            return CLIFFORD_IO_FAILED;
        put_header(target, &writer->layout, count);
        if (fseeko(target, last, SEEK_SET) != 0)
            return CLIFFORD_IO_FAILED;
    }
    return CLIFFORD_OK;
}

static void put_double(FILE *stream, size_t index, double value) {
    (void)index;
    fwrite(&value, sizeof value, 1, stream);
}

static clifford_status write_multivectors(cli_writer *writer,
                                          clifford_multivector *const *members) {
    cli_spread(writer, members, put_double);
    return CLIFFORD_OK;
}

static void put_factor(cli_writer *writer, double kind, double i, double j, double angle) {
    const double row[FACTOR_COLUMNS] = {(double)(writer->items + 1), kind, i, j, angle};
    fwrite(row, sizeof row, 1, writer->stream);
    writer->factor_rows++;
}

static void write_factors(cli_writer *writer, size_t count, const spin_factor *factors) {
    if (count == 0)
        put_factor(writer, 0, 0, 0, 0);
    for (size_t k = 0; k < count; k++)
        put_factor(writer, factors[k].kind + 1, factors[k].plane[0], factors[k].plane[1],
                   spin_factor_angle(&factors[k]));
}

static void write_refused(cli_writer *writer) {
    if (writer->layout.value == CLI_VALUE_FACTORS)
        put_factor(writer, NAN, NAN, NAN, NAN);
    else
        for (size_t k = 0; k < cli_item_length(&writer->layout); k++)
            put_double(writer->stream, k, NAN);
}

const cli_encoder cli_npy_encoder = {.dense = true,
                                     .begin = begin,
                                     .multivectors = write_multivectors,
                                     .factors = write_factors,
                                     .refused = write_refused,
                                     .end = end};
