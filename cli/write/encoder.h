/* The interface between the writer and its formats, and the helpers that the formats share. An
 * encoder need not check its writes, since the writer checks the stream after each item. It
 * returns any other failure. Naming a blade cannot fail, since the plan has limited the axes. */
#ifndef SPINLIFT_CLI_WRITE_ENCODER_H
#define SPINLIFT_CLI_WRITE_ENCODER_H

#include "support/factor_names.h"
#include "write/writer.h"

typedef struct cli_encoder {
    bool dense; /* whether a multivector is written with a column for every blade of the span */
    clifford_status (*begin)(cli_writer *writer); /* or NULL */
    clifford_status (*array)(cli_writer *writer, const double *item);
    clifford_status (*multivectors)(cli_writer *writer, clifford_multivector *const *members);
    void (*factors)(cli_writer *writer, size_t count, const spin_factor *factors);
    void (*refused)(cli_writer *writer);
    clifford_status (*end)(cli_writer *writer); /* or NULL */
} cli_encoder;

extern const cli_encoder cli_text_encoder, cli_json_encoder, cli_csv_encoder, cli_npy_encoder,
    cli_rows_encoder;

/* These write a number with the fewest digits that read back exactly, or as --digits asks, and
 * never as "-0". The first returns the length of the text. */
size_t cli_format_number(const cli_writer *writer, char text[CLIFFORD_NUMBER_SIZE], double value);
void cli_put_number(const cli_writer *writer, double value);

/* Writes x as a sum of terms, in the notation of clifford_format. */
void cli_put_multivector(const cli_writer *writer, const clifford_multivector *x);

/* The number by which the output names an axis that the library counts from 1. */
int cli_axis_name(const cli_writer *writer, unsigned axis);

/* The number of cells that start each item: the carried ones, or else a stamp if it needs one. */
size_t cli_cell_count(const cli_writer *writer);

/* One of those cells, and its name. number is room for a stamp that is the item's number. */
cli_cell cli_item_cell(const cli_writer *writer, size_t column, char number[CLIFFORD_NUMBER_SIZE]);
const char *cli_cell_name(const cli_writer *writer, size_t column);

/* Writes a cell of CSV if the separator is a comma, or of text if it is a space. The second writes
 * all the cells of the item, with the separator after each. */
void cli_put_cell(FILE *stream, cli_cell cell, char separator);
void cli_put_cells(const cli_writer *writer, char separator);

/* Writes a cell as a value of JSON. */
void cli_put_json_cell(FILE *stream, cli_cell cell);

/* These step through the blades of a span in rising order of their bit masks. */
clifford_blade cli_next_blade(cli_span span, clifford_blade blade);
clifford_blade cli_first_blade(cli_span span);

/* Calls put with every coefficient of each member, zeros included, and with its index in the
 * whole item. */
void cli_put_dense_rows(cli_writer *writer, clifford_multivector *const *members,
                        void (*put)(const cli_writer *writer, size_t index, double value));

#endif
