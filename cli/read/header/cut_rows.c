/* Cuts each row of data down to the cells that pick_columns.c has picked, after its carried cells
 * have been taken. It refuses a row that the header and the flags do not fit. */
#include "read/header/state.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Whether the row has a label such as "Total" or "Mean". */
static bool is_summary(const input_row *row) {
    const char *const label = input_word_at(row, 0);
    return label && input_is_one_of(label, strcspn(label, " :"), "total totals sum mean average");
}

/* The remedy for a row that only --key can make sense of, or NULL. */
static const char *key_advice(const cli_input *in, const input_row *row) {
    const char *const label = in->flags.key || !row->bare ? NULL : input_word_at(row, 0);
    if (label && strncmp(label, "- [", strlen("- [")) == 0 && !in->columns && !in->carried_count)
        return "this is YAML; name the member that holds the matrix with --key";
    if (label && strcmp(label, "VERTEX_SE3:QUAT") == 0 && !in->columns && in->carried_count < 2)
        return "this is a g2o file; read its poses with spinlift cover --given tum --key "
               "VERTEX_SE3:QUAT";
    return NULL;
}

/* Whether the row is as wide as the header. In a table that pandas or R prints, rows have one more
 * cell, since the index has no name. A comment may be prose, so rows need not match it. One cell
 * more is taken to come first, unless the comment names the stamp or a unit quaternion starts
 * there. */
static bool fits_header(const cli_input *in, const input_row *row) {
    const input_row *header = in->selection->header;
    if (!header || !in->selection->header_names_cells)
        return true;
    if (header->kind == INPUT_COMMENT)
        return row->count != header->count + 1 || input_columns_apply(in) ||
               (!input_header_has_stamp(header) &&
                (in->carried_count || !input_expects_quaternions(in) || row->count != 5 ||
                 !input_is_unit(row->values, 4) || input_is_unit(row->values + 1, 4)));
    /* A fraction under the name of a stamp is that stamp, and not an index before it. */
    const bool stamped = input_header_has_stamp(header) && row->count && !input_word_at(row, 0) &&
                         row->values[0] != floor(row->values[0]);
    return row->count == header->count + (!header->delimited && !stamped &&
                                          in->selection->first_width == header->count + 1);
}

/* Whether the unnamed first column, which would be dropped as an index, has a fraction where no
 * other is the scalar part. Any blades make a multivector, so nothing later would see the loss. */
static bool may_drop_scalar(const cli_input *in, const input_row *row) {
    const input_row *const header = in->selection->header;
    return in->content == INPUT_MULTIVECTORS && in->selection->names_apply &&
           !input_picks_always(in) && row->count && row->values[0] > floor(row->values[0]) &&
           header->word_count == header->count &&
           !input_find_column(header, "scalar", strlen("scalar")) &&
           (in->selection->shift || input_is_unnamed(input_word_at(header, 0)));
}

/* Whether a pair of vectors under a header has an odd column that is not named as its weight, or a
 * weight beside an odd column. A first column of labels does not count. */
static bool misses_weight(const cli_input *in, const input_row *row) {
    const input_selection *selection = in->selection;
    return in->shape.kind == CLI_ARRAY_ROW && !input_columns_apply(in) && selection->header &&
           selection->header->count + selection->shift == row->count && selection->pick_count &&
           row->word_count < row->count &&
           (selection->pick_count - !!input_word_at(row, selection->picks[0])) % 2 !=
               selection->weighted;
}

/* Whether the picks leave a TUM row with other than its seven numbers, or show that it had no
 * stamp. Seven bare numbers may be a row that has lost any one of its eight. */
static bool misses_tum(const cli_input *in) {
    const input_selection *selection = in->selection;
    const bool placeholder = selection->pick_count == 1;
    return in->shape.kind == CLI_ARRAY_TUM && !placeholder &&
           (selection->pick_count != in->shape.columns || !selection->picking);
}

/* Brings the picks up to date for a row, or breaks the row if they cannot serve it. */
static void fit_picks(cli_input *in, input_row *row) {
    const input_selection *selection = in->selection;
    if (row->kind == INPUT_RECORD && !selection->header_names_cells &&
        (!input_columns_apply(in) || !input_columns_have_names(in->columns)))
        input_break_row(in, row,
                        "this JSON object holds no array of the right shape; name its "
                        "numbers with --columns");
    else if (!fits_header(in, row))
        input_break_row(in, row, "%zu cell%s, but the header has %zu%s", row->count,
                        INPUT_PLURAL(row->count), selection->header->count,
                        selection->header->kind == INPUT_COMMENT
                            ? "; name every column in that comment, and quote a cell with a space"
                            : "");
    else if (input_columns_apply(in) && !row->delimited && row->count != selection->first_width)
        input_break_row(in, row, "%zu columns, but the first row has %zu, so --columns could miss",
                        row->count, selection->first_width);
    else if (selection->width != row->count && !input_make_picks(in, row->count))
        input_break_row(in, row,
                        input_columns_have_names(in->columns)
                            ? "--columns %s: no header gives those names to this row's %zu columns"
                            : "--columns %s: this row has only %zu",
                        INPUT_QUOTE(in->columns ? in->columns : ""), row->count);
    else if (may_drop_scalar(in, row))
        input_break_row(in, row,
                        "the first column has no name, and may be an index or the scalar part; "
                        "head it 1, or leave it out with --columns 2-");
    else if (selection->objection)
        input_break_row(in, row, "line %" PRIu64 " %s", selection->header->line,
                        selection->objection);
    else if (misses_weight(in, row))
        input_break_row(in, row,
                        "the header has a column besides the two vectors that is not named w or "
                        "weight; list the vectors, and then any weight, with --columns");
    else if (misses_tum(in))
        input_break_row(in, row,
                        "%zu cells, where a TUM row has stamp tx ty tz qx qy qz qw; --columns "
                        "picks those from other rows",
                        row->count);
}

static input_row *picked_row(cli_input *in, const input_row *row) {
    input_row *picked = input_row_like(in, row);
    for (size_t k = 0; picked && k < in->selection->pick_count; k++)
        input_copy_cell(in, picked, row, in->selection->picks[k]);
    return picked;
}

input_row *input_try_columns(cli_input *in, const input_row *row) {
    const bool fits = (input_picks_always(in) || in->selection->header) &&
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
    if (cells && key_advice(in, row))
        input_break_row(in, row, "%s", key_advice(in, row));
    if (picked) {
        fit_picks(in, row);
    } else if (cells && !summary) {
        selection->names_apply = selection->picking = selection->placed = false;
        selection->width = SIZE_MAX;
    }
    if (row->kind != INPUT_BROKEN && !placeholder)
        input_note_picks(in, row);
    input_row *cut =
        picked && row->kind != INPUT_BROKEN && selection->picking ? picked_row(in, row) : NULL;
    if (!cut)
        return row;
    const input_texts spare = cut->carried;
    cut->carried = row->carried;
    row->carried = spare;
    input_row_release(in, row);
    return cut;
}
