/* Cuts each row of data down to the cells that pick_columns.c has picked, after its carried cells
 * have been taken. */
#include "read/header/state.h"

#include <string.h>

/* Whether the row has a label such as "Total" or "Mean". */
static bool is_summary(const input_row *row) {
    const char *const label = input_word_at(row, 0);
    return label && input_is_one_of(label, strcspn(label, " :"), "total totals sum mean average");
}

/* The remedy for a row that only --key can make sense of, or NULL. */
static const char *key_advice(const cli_input *in, const input_row *row) {
    const char *const label = in->key || !row->bare ? NULL : input_word_at(row, 0);
    if (label && strncmp(label, "- [", strlen("- [")) == 0 && !in->columns && !in->carried_count)
        return "this is YAML; name the member that holds the matrix with --key";
    if (label && strcmp(label, "VERTEX_SE3:QUAT") == 0 && !in->columns && in->carried_count < 2)
        return "this is a g2o file; read its poses with --key VERTEX_SE3:QUAT --columns 2-8 "
               "--rigid --given quaternion --order xyzw";
    return NULL;
}

static input_row *picked_row(cli_input *in, const input_row *row) {
    input_row *picked = input_row_like(in, row);
    for (size_t k = 0; picked && k < in->selection->pick_count; k++)
        input_copy_cell(in, picked, row, in->selection->picks[k]);
    return picked;
}

input_row *input_try_columns(cli_input *in, const input_row *row) {
    const bool fits = input_picks_always(in) &&
                      (in->selection->width == row->count || input_make_picks(in, row->count));
    return fits ? picked_row(in, row) : NULL;
}

input_row *input_pick_cells(cli_input *in, input_row *row) {
    input_selection *selection = in->selection;
    const bool cells = row->kind == INPUT_CELLS || row->kind == INPUT_RECORD;
    const bool placeholder = input_is_placeholder(row), summary = cells && is_summary(row);
    const bool picked =
        cells && !placeholder && !summary && (selection->header || input_picks_always(in));
    /* Restore the empty cells at the end, so that the row lines up with the header. */
    while (picked && row->ends_empty && selection->header && selection->header->delimited &&
           row->count < selection->header->count && input_add_word(in, row, "", 0, NULL))
        continue;
    if (picked && !selection->first_width)
        selection->first_width = row->count;
    const size_t missing = in->carried_count ? input_carry_cells(in, row) : SIZE_MAX;
    if (missing != SIZE_MAX && !placeholder)
        input_break_row(in, row, "--carry: this item has no column %s",
                        INPUT_QUOTE(cli_input_carried_name(in, missing)));
    if (summary)
        input_break_row(in, row, "this row sums up the others; take it out, or put '# ' before it");
    const char *const advice = cells ? key_advice(in, row) : NULL;
    if (advice) {
        input_break_row(in, row, "%s", advice);
        row->has_remedy = true;
    }
    if (picked) {
        input_fit_picks(in, row);
    } else if (cells && !summary) {
        selection->names_apply = selection->picking = false;
        selection->width = SIZE_MAX;
    }
    input_row *cut =
        picked && row->kind != INPUT_BROKEN && selection->picking ? picked_row(in, row) : NULL;
    if (!cut)
        return row;
    const input_texts spare = cut->carried;
    cut->carried = row->carried;
    row->carried = spare;
    cut->dropped = selection->dropped;
    input_row_release(in, row);
    return cut;
}
