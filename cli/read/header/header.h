/* The third stage of the reader. It removes titles and headers, and gives a queue of data rows,
 * each cut down to the cells that --columns and the header pick. */
#ifndef SPINLIFT_CLI_READ_HEADER_HEADER_H
#define SPINLIFT_CLI_READ_HEADER_HEADER_H

#include "read/core/row.h"

/* Makes the stage's state. Returns false when out of memory. */
bool input_header_new(cli_input *in);

/* The data row after the given one, or the first in the queue for NULL. It reads ahead as needed,
 * and leaves the row in the queue. Returns NULL at the end or after a failure. */
input_row *input_after(cli_input *in, const input_row *row);

/* The first row in the queue, or NULL if the queue is empty. It never reads ahead. */
input_row *input_first_waiting(const cli_input *in);

/* Removes the first row from the queue. */
void input_drop(cli_input *in);

/* What the header and --columns did to the row that joined the queue last. */
typedef struct input_header_summary {
    const input_row *row; /* The header in lower case, or NULL. */
    bool names_apply;     /* The header's names say what the row's cells are. */
    bool picking;         /* Cells were dropped or reordered. */
    size_t pick_count;    /* How many cells were picked. */
    size_t parts;         /* The parts of an entry if names such as m11_re give them, or 0. */
    uint64_t revision;    /* This changes whenever the header or the picks do. */
} input_header_summary;

input_header_summary input_header(const cli_input *in);

/* The file's column, from 1, for a cell of that row. */
size_t input_cell_column(const cli_input *in, size_t cell);

/* The header's name for one of the picked cells, or "". Call it only if names_apply. */
const char *input_pick_name(const cli_input *in, size_t pick);

/* Whether text names a blade, as "1", "scalar", "e12" and "e1_10" do. */
bool input_is_blade_name(const char *text);

/* Names the columns of --carry from a header, or from the flag alone if header is NULL. */
void input_name_carried(cli_input *in, const input_row *header, size_t shift);

/* Tells the user that a line is skipped as a title. The reader of factors calls this too, since its
 * rows hold words, and this stage cannot tell them from titles. */
void input_note_title(cli_input *in, uint64_t line);

/* These tell the user how numbers without names are taken, and that a column is left out. */
void input_note_assumption(cli_input *in, uint64_t line, bool header);
void input_note_left_out(cli_input *in, uint64_t line, size_t column);

/* Fails if the input had a title but no data, since that title may have been damaged data. */
void input_check_data_followed(cli_input *in);

#endif
