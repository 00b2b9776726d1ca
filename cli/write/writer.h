/* Writes a stream of results in one of the formats of docs/formats.md. Every function here
 * reports its own failures on standard error. */
#ifndef SPINLIFT_CLI_WRITE_WRITER_H
#define SPINLIFT_CLI_WRITE_WRITER_H

#include "args/options.h"
#include "read/input.h"
#include "write/output_file.h"

#include <sys/types.h>

typedef enum cli_value {
    CLI_VALUE_MATRIX,
    CLI_VALUE_QUATERNION,   /* alone, after a translation, or dual */
    CLI_VALUE_COEFFICIENTS, /* of chosen blades: one part each, or a sign and a logarithm */
    CLI_VALUE_MULTIVECTOR,
    CLI_VALUE_FACTORS
} cli_value;

/* The blades that a multivector may have, and so the columns of its dense row. */
typedef enum cli_span { CLI_SPAN_EVEN, CLI_SPAN_ALL, CLI_SPAN_BIVECTORS } cli_span;

/* What each item of a stream holds. An item has one or more members, such as the three matrices
 * of polar. Each member is rows * columns entries, and each entry has one or more parts: two if
 * it is complex, and four if it is a quaternion. */
typedef struct cli_layout {
    cli_value value;
    size_t members, rows, columns, parts;
    const char *const *titles; /* the names of the members, if there are several */
    const char *const *names;  /* the names of a quaternion's parts, or of chosen blades */
    cli_span span;
    uint64_t known_count; /* the number of items if it is known in advance, or 0 */
    bool stamped;         /* each item starts with a stamp, as a TUM row does */
    bool one_list;        /* the items together are one value, as the matrices of a basis are */
} cli_layout;

typedef struct cli_writer {
    const struct cli_encoder *encoder;
    const clifford_algebra *algebra;
    cli_layout layout;
    int digits; /* the value of --digits, or 0 */
    cli_output_file output;
    FILE *stream;   /* the output's stream, or the scratch file of a .npy for a pipe */
    uint64_t items; /* written so far */
    /* The next item starts with this many cells, which are those of an item of the source. */
    size_t carried, source_item;
    const cli_input *source;
    /* Lines of comment that the text format puts before the next result, or NULL. */
    const char *preface;
    bool begun, failed;
    uint64_t factor_rows;          /* the rows of factors that a .npy file has so far */
    off_t header_offset;           /* where the .npy header is, or -1 if it cannot be rewritten */
    clifford_multivector *scratch; /* holds a dense rotor while it is written as terms */
} cli_writer;

static inline size_t cli_value_length(const cli_layout *layout) {
    return layout->rows * layout->columns * layout->parts;
}

static inline size_t cli_item_length(const cli_layout *layout) {
    return layout->members * cli_value_length(layout);
}

/* Opens the output that the options name. Where a format writes multivectors as dense rows, the
 * writer works out the layout's columns itself. */
cli_exit cli_writer_open(cli_writer *writer, const cli_options *options,
                         const clifford_algebra *algebra, const cli_layout *layout);

/* Writes one or more items, given as doubles. If the layout is of multivectors, each item is a
 * dense rotor. */
cli_exit cli_write_arrays(cli_writer *writer, size_t count, const double *items);

/* Each of these writes one item. */
cli_exit cli_write_multivectors(cli_writer *writer, clifford_multivector *const *members);
cli_exit cli_write_factors(cli_writer *writer, const spin_factors *factors);
cli_exit cli_write_refused(cli_writer *writer);

cli_exit cli_writer_flush(cli_writer *writer);

/* Finishes the output. If the run is not complete, a file keeps its old content, while a pipe or
 * a terminal gets the items written so far. */
cli_exit cli_writer_close(cli_writer *writer, bool complete);

#endif
