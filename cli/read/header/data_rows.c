/* Keeps the queue of data rows that items are read from. Each scanned row is either taken out as a
 * title or a header, or is cut down to its picked cells and queued. */
#include "read/header/state.h"

bool input_header_new(cli_input *in) {
    in->filter = cli_pool_zeros(&in->pool, 1, sizeof *in->filter);
    in->selection = cli_pool_zeros(&in->pool, 1, sizeof *in->selection);
    if (in->pool.failed)
        return false;
    in->selection->width = SIZE_MAX;
    return true;
}

/* Takes a scanned row. Returns its picked cells if it is data, and otherwise NULL. */
static input_row *filter_row(cli_input *in, input_row *row) {
    input_filter *filter = in->filter;
    const input_selection *selection = in->selection;
    /* The keys of a JSON object are a header for that object alone. */
    if (selection->header && selection->header->kind == INPUT_KEYS && row->kind != INPUT_RECORD)
        input_set_header(in, NULL, false);
    if (input_take_title(in, row)) {
        input_row_release(in, row);
        return NULL;
    }
    if (in->content == INPUT_FACTORS)
        return row;
    /* Among the data, a comment with names may be prose, so the next row must have its width. */
    if (filter->comment && row->count > 1 && row->count - filter->comment->count <= 1) {
        input_set_header(in, filter->comment, true);
    } else if (filter->comment) {
        if (row->count > 1)
            input_note(in, INPUT_POSSIBLE_ROW, filter->comment->line,
                       "the names in this comment are not as many as the cells, and are not used");
        input_row_release(in, filter->comment);
    }
    filter->comment = NULL;
    if (row->delimited && row->count > in->width)
        in->width = row->count;
    row->titled = filter->after_title;
    row->opens |= filter->open_pending && !row->closes;
    filter->after_title = filter->open_pending = false;
    in->data_begun = true;
    return input_pick_cells(in, row);
}

input_row *input_after(cli_input *in, const input_row *row) {
    input_filter *filter = in->filter;
    while (!(row ? row->next : filter->data.first)) {
        input_row *next = input_next_row(in);
        if (!next)
            return NULL;
        next = filter_row(in, next);
        if (in->failure)
            input_row_release(in, next);
        else if (next)
            input_push(&filter->data, next);
    }
    return row ? row->next : filter->data.first;
}

input_row *input_first_waiting(const cli_input *in) {
    return in->filter->data.first;
}

void input_drop(cli_input *in) {
    input_row_release(in, input_pop(&in->filter->data));
}

void input_check_data_followed(cli_input *in) {
    if (!in->data_begun && in->filter->title_line && !in->selection->header_names_cells)
        input_fail(in, CLIFFORD_SYNTAX, in->filter->title_line,
                   "no numbers follow this line, which was taken for a title");
}
