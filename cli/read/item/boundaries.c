/* Finds where an item ends when it has a line for each row and no brackets. A damaged item must use
 * up all its own lines and no others, or every item after it would start in the wrong place. Where
 * a count of rows does not settle that, the rows ahead do. */
#include "read/item/state.h"

#include <math.h>
#include <spinlift/diagnosis.h>

enum {
    /* How many numbers may be read ahead to place a boundary, which takes about 30 MiB in rows of
     * three. Past it, each line counts as one row. */
    LOOKED_AHEAD = 1 << 18,
    /* How many more stray lines, each after whole items, prove that such lines are no rows. Damaged
     * rows would fall into that pattern only by a rare chance. */
    REPEATED_STRAYS = 3,
    /* A program that writes out a file pauses for less, and a person hardly notices the wait. */
    SILENT_MILLISECONDS = 500
};

bool input_is_flat(const cli_input *in, const input_row *row) {
    const size_t width = input_width_of(in, row);
    return input_fits(in, width) && (width != in->shape.columns || in->shape.rows == 1);
}

static bool is_nearly_zero(const double *values, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (!(fabs(values[k]) <= SPIN_LAST_ROW_TOLERANCE))
            return false;
    return true;
}

bool input_is_last_row(const cli_input *in, const double *values) {
    const size_t n = in->shape.rows;
    return is_nearly_zero(values, n) && fabs(values[n] - 1) <= SPIN_LAST_ROW_TOLERANCE;
}

size_t input_block_length(cli_input *in, const input_row *row, size_t limit, bool past_gaps) {
    size_t length = 1;
    while (length < limit && !row->closes && (row = input_after(in, row)) && !row->opens &&
           !row->titled && (past_gaps || !row->gap))
        length++;
    return length;
}

/* ---- Evidence from the rows ahead ---- */

/* Whether the line does not resemble a row: it has another width, or no number. */
static bool is_stray(const cli_input *in, const input_row *row) {
    return row->kind != INPUT_CELLS || input_width_of(in, row) != in->shape.columns ||
           row->word_count == row->count;
}

static bool is_finite(const cli_input *in, const input_row *row) {
    bool finite = !is_stray(in, row);
    for (size_t k = in->item->index; finite && k < row->count; k++)
        finite = isfinite(row->values[k * in->shape.parts]);
    return finite;
}

static bool ends_pose(const cli_input *in, const input_row *row) {
    return in->shape.kind == CLI_ARRAY_POSE && !is_stray(in, row) &&
           input_is_last_row(in, row->values + in->item->index);
}

/* The next row of the same block, or NULL. A pipe that falls silent ends the block too, so that
 * whoever feeds it is not left without an answer. */
static const input_row *next_in_block(cli_input *in, const input_row *row) {
    if (row->closes ||
        (!row->next && !input_has_scanned_rows(in) && input_stays_empty(in, SILENT_MILLISECONDS)))
        return NULL;
    const input_row *const next = input_after(in, row);
    return next && !next->gap && !next->titled && !next->opens && !input_is_flat(in, next) &&
                   !input_is_placeholder(next)
               ? next
               : NULL;
}

/* Whether the block from this row on holds only whole items, with any stray lines between them. */
static bool starts_whole_items(cli_input *in, const input_row *row) {
    const size_t height = in->shape.rows + in->item->had_last_row;
    const bool either = in->shape.kind == CLI_ARRAY_POSE && !in->item->height_known;
    size_t run = 0, runs = 0;
    for (size_t left = LOOKED_AHEAD / in->shape.columns + 2 * height; left--;) {
        if (row && !is_stray(in, row)) {
            run++;
            if (ends_pose(in, row))
                return run % (in->shape.rows + 1) == 0;
        } else if (run % height && !(either && run % (height + 1) == 0)) {
            return false;
        } else if (!row || (run && ++runs > REPEATED_STRAYS)) {
            return true;
        } else {
            run = 0;
        }
        row = next_in_block(in, row);
    }
    return false;
}

/* The number of stray lines at the start, if they stand alone before whole items, or else 0. */
static size_t count_strays(cli_input *in, const input_row *row) {
    size_t count = 0;
    for (; row && is_stray(in, row) && count < in->shape.rows; count++)
        row = next_in_block(in, row);
    return count && row && !is_stray(in, row) && starts_whole_items(in, row) ? count : 0;
}

/* The lines of a pose, counted back in whole poses from the next row 0 ... 0 1, or else 0. */
static size_t count_to_last_row(cli_input *in, const input_row *row) {
    const size_t height = in->shape.rows + 1;
    size_t count = 0, finite = 0, limit = 2 * height;
    bool last_finite = true;
    for (; row && count < limit; row = next_in_block(in, row)) {
        if (ends_pose(in, row))
            return count % height + 1;
        const bool usable = is_finite(in, row);
        finite += usable;
        last_finite = ++count == height ? usable : last_finite;
        /* A file may start with many lost poses, which hide whether its poses have a last row. */
        if (!usable && !in->item->height_known && count < LOOKED_AHEAD / height)
            limit = count + 2 * height;
    }
    const size_t rows = in->shape.rows;
    const bool only_fit = rows && count % height == 0 && (count % rows || !finite);
    return !row && !last_finite && only_fit ? height : 0;
}

size_t input_item_lines(cli_input *in, const input_row *first) {
    const size_t strays = count_strays(in, first);
    const bool may_have_last_row =
        in->shape.kind == CLI_ARRAY_POSE && (in->item->had_last_row || !in->item->height_known);
    return strays || !may_have_last_row ? strays : count_to_last_row(in, first);
}

/* ---- Counting rows ---- */

/* Whether the row after a pose's n rows is its optional last row, rather than the next pose's
 * first. */
static bool may_be_last_row(cli_input *in, const input_row *row) {
    if (in->item->had_last_row && !row->gap)
        return true;
    if (row->kind != INPUT_CELLS || input_width_of(in, row) != in->shape.columns)
        return false;
    const double *const values = row->values + in->item->index;
    /* A transposed pose ends with its translation and a 1. Taking that row as the last one gets the
     * pose refused, where it would otherwise be misread. */
    return is_nearly_zero(values, in->shape.rows) ||
           (!in->items && !row->gap && in->shape.rows > 1 && values[in->shape.rows] == 1 &&
            input_block_length(in, row, 2, false) == 1);
}

bool input_item_continues(cli_input *in, size_t taken) {
    const size_t rows = in->shape.rows;
    const bool pose = in->shape.kind == CLI_ARRAY_POSE;
    if (taken >= rows + pose ||
        (taken == rows && in->items && !in->item->had_last_row && cli_input_would_wait(in)))
        return false;
    const input_row *const next = input_after(in, NULL);
    if (!next || next->opens || next->titled || input_is_flat(in, next))
        return false;
    if (taken == rows)
        return may_be_last_row(in, next);
    /* A blank line inside an item is ignored, unless exactly one whole item follows it. */
    const size_t whole = rows + in->item->had_last_row;
    return !next->gap || (pose && !in->items && taken == 1) ||
           input_block_length(in, next, whole + 1, false) != whole;
}
