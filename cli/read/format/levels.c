/* Keeps track of the brackets that are open, and groups the entries inside them into rows. The
 * latest row is held back until it is known whether it is the last of its matrix. */
#include "read/format/state.h"

#include <inttypes.h>

/* ---- Rows ---- */

void input_flush_row(cli_input *in) {
    input_brackets *b = in->brackets;
    if (!b->row)
        return;
    /* A row that is alone in its brackets is no part of a group. */
    if (b->row->opens && b->row->closes)
        b->row->opens = b->row->closes = false;
    input_push(b->columns_height ? &b->columns : &in->scanner->scanned, b->row);
    b->row = NULL;
    b->row_open = b->row_paused = false;
}

/* Starts a new row and holds it. Returns it, or NULL after a failure. */
static input_row *begin_row(cli_input *in, input_row_kind kind) {
    input_brackets *b = in->brackets;
    input_flush_row(in);
    b->row = input_row_new(in, kind);
    if (!b->row)
        return NULL;
    b->row->gap = in->scanner->gap;
    in->scanner->gap = false;
    b->row_depth = b->depth;
    input_inherit_carried(in, b->row);
    return b->row;
}

bool input_open_row(cli_input *in) {
    input_brackets *b = in->brackets;
    if (b->row_open && !b->row_paused)
        return true;
    input_row *row = begin_row(in, INPUT_CELLS);
    if (!row)
        return false;
    input_level *level = input_top(b);
    row->opens = level->first && !level->rows && !level->has_lists;
    b->row_open = true;
    level->rows++;
    return true;
}

/* Closes all open brackets after an error. Returns the last row, for the caller to break with the
 * cause. */
static input_row *abandon(cli_input *in) {
    input_brackets *b = in->brackets;
    b->height = b->depth = b->columns_height = 0;
    input_release_all(in, &b->columns);
    input_row *row = b->row ? b->row : begin_row(in, INPUT_CELLS);
    if (!row)
        return NULL;
    row->closes = true;
    input_flush_row(in);
    return row;
}

void input_abandon_unclosed(cli_input *in) {
    input_break_row(in, abandon(in), "the bracket opened on line %" PRIu64 " is not closed",
                    in->brackets->line);
}

void input_abandon_line(cli_input *in, const char *cause) {
    const size_t length = input_line_end(in, 0);
    input_row *row = in->failure ? NULL : abandon(in);
    if (!row)
        return;
    input_break_row(in, row, "%s %s", CLI_QUOTE(input_look(in), length), cause);
    row->line = in->line;
    input_skip(in, length + 1);
}

/* ---- Levels ---- */

void input_open_level(cli_input *in, input_level level) {
    input_brackets *b = in->brackets;
    if (b->height == CLI_INPUT_MAX_DEPTH) {
        input_fail_nesting(in);
        return;
    }
    level.first = true;
    level.has_lists = level.role >= INPUT_WRAPPER;
    level.valid |= input_in_valid_json(b);
    if (b->height) {
        input_level *parent = input_top(b);
        level.first =
            parent->role == INPUT_LIST ? !parent->has_lists && !parent->rows : parent->first;
        parent->has_lists = true;
    }
    input_clear_texts(&b->carried[b->height]);
    if (level.role >= INPUT_WRAPPER && level.closer == '}')
        input_carry_members(in, &b->carried[b->height]);
    b->levels[b->height++] = level;
    b->depth += level.role == INPUT_LIST;
    b->row_open = b->after_value = false;
    input_skip(in, 1);
}

/* Turns the columns that have been gathered into rows, and holds the last. */
static void transpose_columns(cli_input *in) {
    input_brackets *b = in->brackets;
    input_flush_row(in);
    b->columns_height = 0;
    const size_t rows = b->columns.first ? b->columns.first->count : 0;
    for (size_t k = 0; (k < rows || !k) && begin_row(in, INPUT_CELLS); k++) {
        b->row->opens = k == 0;
        b->row_depth = b->depth + 1;
        bool even = rows > 0;
        for (const input_row *column = b->columns.first; even && column; column = column->next)
            even = column->count == rows && input_copy_cell(in, b->row, column, k);
        if (!even)
            input_break_row(in, b->row, "the columns of this matrix are not of one length");
    }
    input_release_all(in, &b->columns);
}

void input_end_level(cli_input *in) {
    input_brackets *b = in->brackets;
    const input_level level = *input_top(b);
    if (b->height == b->columns_height)
        transpose_columns(in);
    if (level.role == INPUT_LIST) {
        if (in->content == INPUT_FACTORS && !level.has_lists)
            begin_row(in, INPUT_LIST_END);
        else if (!level.has_lists && !level.rows && b->depth > 1)
            input_open_row(in);
        if (b->row && (b->depth < b->row_depth || b->depth == 1 || level.rows > 1))
            b->row->closes = true;
        b->depth--;
    }
    b->row_open = false;
    b->after_value = true;
    b->height--;
}
