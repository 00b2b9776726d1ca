/* The private state of the last stage of the reader, which gathers rows into items, and the calls
 * between its files. Only files in this folder include it; others use read/input.h. */
#ifndef SPINLIFT_CLI_READ_ITEM_STATE_H
#define SPINLIFT_CLI_READ_ITEM_STATE_H

#include "read/format/format.h"
#include "read/header/header.h"
#include "read/stream/stream.h"

typedef struct input_item_state {
    /* The outcome of the latest read. */
    uint64_t first_item; /* How many items came before that read. */
    uint64_t *lines;     /* The line on which each of its items starts. */
    size_t line_room;
    const cli_input_fault *report; /* The reader's report of damage, or that of failure. */
    bool damage_pending; /* Damage ended a batch of good items; the next read reports it. */
    size_t pending_item; /* The number of that damaged item in its batch. */
    input_texts carried; /* The carried cells of its items, one item after another. */
    size_t carried_from; /* The place in that list of its item 0. */

    /* The index column. */
    bool index_known;
    size_t index; /* This is 1 if each row starts with a label or a counter, and otherwise 0. */

    /* Matrices and poses. */
    bool layout_known; /* An item has been read whole, so by_rows is valid. */
    bool by_rows;      /* That item had a line for each row, rather than one line in all. */
    bool height_known; /* An item has had all its rows, so had_last_row is valid. */
    bool had_last_row; /* The latest pose ended in the row 0 ... 0 1. */

    /* Multivectors. */
    bool after_lone_number; /* The row before may belong to a column of coefficients. */
    size_t bare_numbers;    /* How many unnamed numbers the latest one was, or 0. */
    clifford_term *terms;
    clifford_term *blades; /* The blade and sign that the header gives each cell. */
    size_t term_room, blade_room;
    uint64_t blade_revision; /* The revision of the header that blades was made from. */

    /* The list of factors that is being read. */
    spin_factor *factors;
    size_t factor_room;
} input_item_state;

/* ---- progress.c ---- */

/* Starts a read of items that have up to that many numbers each; 0 means that this is unknown. */
void input_begin_read(cli_input *in, input_content content, size_t numbers);

/* Notes the line and the carried cells of an item of this read, which starts with that row. */
bool input_mark(cli_input *in, size_t item, const input_row *row);

/* Counts an item that was read whole or was lost, and returns the result for the caller. */
cli_input_result input_item_read(cli_input *in, bool whole);

/* The result for the caller when no row is left: the end, or a failure. */
cli_input_result input_ended(cli_input *in);

/* The same when reading cannot go on after the latest damage, which becomes the failure. */
cli_input_result input_end_with_damage(cli_input *in);

/* ---- index_column.c ---- */

/* Decides, on the first call, whether rows start with a label or a counter. */
void input_find_index(cli_input *in, const input_row *first);

/* ---- boundaries.c ---- */

/* The number of cells in a row, without the index column. */
static inline size_t input_width_of(const cli_input *in, const input_row *row) {
    return row->count - (row->count ? in->item->index : 0);
}

/* Whether the row is as wide as a whole item. */
bool input_is_flat(const cli_input *in, const input_row *row);

/* Whether these numbers are the 0 ... 0 1 that may end a pose. */
bool input_is_last_row(const cli_input *in, const double *values);

/* For an item with a line for each row and no brackets, these find where it ends. The first gives
 * its number of lines if the rows after it show that, or else 0. The second then says whether the
 * next row belongs to an item that has taken that many so far. */
size_t input_item_lines(cli_input *in, const input_row *first);
bool input_item_continues(cli_input *in, size_t taken);

/* Counts the rows from this one to the end of its block, up to a limit. Brackets and titles end a
 * block, and so does a blank line unless past_gaps is set. */
size_t input_block_length(cli_input *in, const input_row *row, size_t limit, bool past_gaps);

#endif
