/* Tells the user of the lines and columns that this stage skips, and of what it assumes. */
#include "read/header/state.h"

void input_note_title(cli_input *in, uint64_t line) {
    in->filter->title_line = line;
    input_note(in, INPUT_TITLE, line, "this line is skipped as a title");
}

void input_note_assumption(cli_input *in, uint64_t line, bool header) {
    if (in->flags.assumption)
        input_note(in, INPUT_ASSUMED, line, "%s, so %s",
                   header ? "this line is taken for a header, but does not place the numbers"
                          : "no known names place the numbers",
                   in->flags.assumption);
}

void input_note_left_out(cli_input *in, uint64_t line, size_t column) {
    char keeping[64];
    snprintf(keeping, sizeof keeping, ", and --carry %zu keeps it", column);
    input_note(in, INPUT_LEFT_OUT, line,
               "column %zu is left out, like any other beside the data; --columns picks the data%s",
               column, in->flags.may_carry ? keeping : "");
}

/* Whether a cell is picked or carried. Picks mostly rise, so the search starts at the cell. */
static bool is_used(const cli_input *in, size_t cell) {
    const input_selection *selection = in->selection;
    bool used = false;
    for (size_t k = 0; k < selection->pick_count && !used; k++)
        used = selection->picks[(cell + k) % selection->pick_count] == cell;
    for (size_t k = 0; k < in->carried_count && !used; k++)
        used = input_carried_cell(in, selection->header, k, selection->shift) == cell;
    return used;
}

void input_note_picks(cli_input *in, const input_row *row) {
    input_selection *selection = in->selection;
    const input_row *const header = selection->header_met ? NULL : selection->header;
    const bool assumed = !selection->placed && row->kind != INPUT_MULTIVECTOR_TEXT;
    const bool remarked =
        selection->remark_width == SIZE_MAX || selection->remark_width == row->count;
    if (header && !selection->header_names_cells && header->kind == INPUT_CELLS &&
        !selection->placed && (!assumed || !in->flags.assumption))
        input_note_title(in, header->line);
    if (assumed && (header || remarked || input_expects_quaternions(in)))
        input_note_assumption(in, header ? header->line : row->line, header != NULL);
    selection->header_met = true;
    selection->remark_width = 0;
    if (selection->picking && !input_columns_apply(in) &&
        selection->pick_count + in->carried_count < row->count)
        for (size_t cell = 0; cell < row->count && !in->notes[INPUT_LEFT_OUT]; cell++)
            if (!is_used(in, cell))
                input_note_left_out(in, row->line, cell + 1);
}
