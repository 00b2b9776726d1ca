/* Writes a stream of items in one of the formats of docs/formats.md. Failures are reported. */
#ifndef SPINLIFT_CLI_WRITE_WRITER_H
#define SPINLIFT_CLI_WRITE_WRITER_H

#include "args/options.h"
#include "write/output_file.h"

#include <sys/types.h>

typedef enum cli_value {
    CLI_VALUE_MATRIX,
    CLI_VALUE_QUATERNION,
    CLI_VALUE_COEFFICIENTS, /* of chosen blades: one part each, or a sign and a logarithm */
    CLI_VALUE_MULTIVECTOR,
    CLI_VALUE_FACTORS
} cli_value;

/* The blades that a multivector may have, and so the columns of its dense row. */
typedef enum cli_span { CLI_SPAN_EVEN, CLI_SPAN_ALL, CLI_SPAN_BIVECTORS } cli_span;

/* What each item of a stream holds: members values, each of rows * columns * parts doubles. */
typedef struct cli_layout {
    cli_value value;
    size_t members, rows, columns, parts;
    const char *const *titles; /* of the members, if there are several */
    const char *const *names;  /* of the columns of a quaternion or of coefficients */
    cli_span span;
    uint64_t known_count; /* of the items, or 0 */
    bool one_list;        /* the items together are one value, as the matrices of a basis are */
} cli_layout;

typedef struct cli_writer {
    const struct cli_encoder *encoder;
    const clifford_algebra *algebra;
    cli_layout layout;
    cli_target target;
    FILE *stream;   /* the target's, unless a .npy file is waiting for its count */
    uint64_t items; /* written so far */
    bool begun, failed;
    uint64_t factor_rows;          /* .npy */
    off_t header_offset;           /* .npy; negative if the header cannot be rewritten */
    clifford_multivector *scratch; /* a dense rotor on its way to text */
} cli_writer;

static inline size_t cli_value_length(const cli_layout *layout) {
    return layout->rows * layout->columns * layout->parts;
}

static inline size_t cli_item_length(const cli_layout *layout) {
    return layout->members * cli_value_length(layout);
}

/* The writer works out the columns of multivectors itself. */
cli_exit cli_writer_open(cli_writer *writer, const cli_options *options,
                         const clifford_algebra *algebra, const cli_layout *layout);

/* Writes count items of doubles. Under a layout of multivectors, each is a dense rotor. */
cli_exit cli_write_arrays(cli_writer *writer, size_t count, const double *items);

/* Each of these writes one item. */
cli_exit cli_write_multivectors(cli_writer *writer, clifford_multivector *const *members);
cli_exit cli_write_factors(cli_writer *writer, const spin_factors *factors);
cli_exit cli_write_refused(cli_writer *writer);

cli_exit cli_writer_flush(cli_writer *writer);

/* If the run is not complete, a file keeps its old content; a stream gets the items so far. */
cli_exit cli_writer_close(cli_writer *writer, bool complete);

#endif
