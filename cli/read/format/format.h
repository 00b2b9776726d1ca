/* The second stage of the reader. It cuts the input into rows of cells, with one scanner for each
 * format. Titles and headers are still among these rows. */
#ifndef SPINLIFT_CLI_READ_FORMAT_FORMAT_H
#define SPINLIFT_CLI_READ_FORMAT_FORMAT_H

#include "read/core/row.h"

/* Makes the stage's state. Returns false when out of memory. */
bool input_format_new(cli_input *in);

/* Returns the next row, which the caller then owns, or NULL at the end or after a failure. */
input_row *input_next_row(cli_input *in);

/* Whether input_next_row has a row ready without reading further. */
bool input_has_scanned_rows(const cli_input *in);

/* Fails and returns false if the current .npy array cannot hold items of the expected shape. */
bool input_npy_check_shape(cli_input *in);

/* Reads up to capacity whole items without making rows, and returns how many. It reads none unless
 * the input is a .npy array that is laid out just as the items are. */
size_t input_npy_read_items(cli_input *in, double *items, size_t capacity);

#endif
