/* Decides whether the first column is an index, a label or a counter that is no part of the data.
 */
#include "read/item/state.h"

#include <math.h>

/* How many rows must have labels, or count up by one, to prove an index. Two are not enough in
 * general, since a column of a rotation may start with 0 and 1. */
enum { COUNTED_ROWS = 3 };

/* An index is considered only if no header or flag has settled the columns, and the row is too wide
 * by one or the size is unknown. */
static bool has_index(cli_input *in, const input_row *first) {
    const bool known = in->shape.rows || in->content != INPUT_ARRAYS;
    const size_t width = first->count - 1;
    if (input_header(in).picking || input_header(in).names_apply || !first->bare ||
        first->kind != INPUT_CELLS || first->count < 3 ||
        (known && (input_fits(in, first->count) || !input_fits(in, width))))
        return false;
    const bool labelled = input_word_at(first, 0) != NULL;
    /* A row is flat if it holds a whole item. Twelve numbers are a 3 by 4 pose. */
    const bool flat = in->shape.kind == CLI_ARRAY_ROW ? true
                      : known ? width != in->shape.columns || in->shape.rows == 1
                              : input_square_root(width) || width == 12;
    const double start = first->values[0];
    /* Plain rows have no set width that would tell a counter from data. */
    if (!labelled && (start != floor(start) || start < 0 || in->shape.kind == CLI_ARRAY_ROW))
        return false;
    size_t rows = 1;
    for (const input_row *row = first; rows < COUNTED_ROWS && (row = input_after(in, row)); rows++)
        if (row->kind != INPUT_CELLS || !row->count ||
            (labelled ? !input_word_at(row, 0) : row->values[0] != start + (double)rows))
            return false;
    /* In a shorter input, fewer rows suffice if there is other evidence. */
    return rows == COUNTED_ROWS || (flat && (labelled || rows > 1)) ||
           (rows > 1 && (labelled || (first->titled && known)));
}

void input_find_index(cli_input *in, const input_row *first) {
    if (!in->item->index_known && (in->item->index = has_index(in, first)))
        input_note_left_out(in, first->line, 1);
    in->item->index_known = true;
}
