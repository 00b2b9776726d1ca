/* Refuses a row of data if the header and the flags do not fit it, or leave its meaning in doubt.
 */
#include "read/header/state.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Whether the header has x, y and z in another order. Nothing then says whether the rows are in
 * that order too, so the matrix is ambiguous. */
static bool shuffles_axes(const cli_input *in) {
    const input_selection *selection = in->selection;
    if (in->content != INPUT_ARRAYS || in->shape.kind != CLI_ARRAY_MATRIX ||
        input_columns_apply(in) || selection->pick_count != 3 ||
        selection->header->count + selection->shift != selection->width)
        return false;
    char order[4] = "";
    for (size_t k = 0; k < 3; k++) {
        const char *const name = input_pick_name(in, selection->header, k, selection->shift);
        order[k] = (char)(*name && !name[1] ? *name : '?');
    }
    return input_is_one_of(order, 3, "xzy yxz yzx zxy zyx");
}

/* Whether the unnamed first column, which would be dropped as an index, may be the scalar part. Any
 * set of blades makes a multivector, so no later check would notice the loss. */
static bool may_drop_scalar(const cli_input *in, const input_row *row) {
    const input_selection *selection = in->selection;
    if (in->content != INPUT_MULTIVECTORS || !selection->names_apply || input_columns_apply(in) ||
        !row->count || input_word_at(row, 0) || row->values[0] == floor(row->values[0]))
        return false;
    const char *const first = selection->shift ? "" : input_word_at(selection->header, 0);
    if (!first || !input_is_unnamed(first))
        return false;
    for (size_t k = 0; k < selection->pick_count; k++) {
        const char *const name = input_pick_name(in, selection->header, k, selection->shift);
        if (*name != 'e' || !input_is_blade_name(name))
            return false;
    }
    return true;
}

/* Whether the first cell is a label, a count or a time rather than data. A position or a vector may
 * start with any number. A matrix that is read from the wrong cells is refused later, but any four
 * numbers pass for a quaternion. So a number before one is in doubt if it starts a unit quaternion,
 * and the cells after it do not make one. */
static bool starts_with_stamp(const cli_input *in, const input_row *row) {
    const bool quaternions = input_expects_quaternions(in);
    if (input_word_at(row, 0))
        return true;
    if (in->shape.kind == CLI_ARRAY_ROW || (quaternions && in->shape.columns > 4))
        return false;
    return !quaternions || row->count < 5 || !input_is_unit(row->values, 4) ||
           input_is_unit(row->values + 1, 4);
}

/* Whether the row is as wide as the header. In a table that pandas or R prints, rows have one more
 * cell, since the index has no name. A comment may be prose, so rows need not match it. One cell
 * more could be at either end, though, so a stamp or a flag must show which. */
static bool fits_header(const cli_input *in, const input_row *row) {
    const input_row *header = in->selection->header;
    if (!header || !in->selection->header_names_cells)
        return true;
    if (header->kind == INPUT_COMMENT)
        return row->count != header->count + 1 ||
               (input_header_has_stamp(header)
                    ? input_columns_apply(in)
                    : input_picks_always(in) || starts_with_stamp(in, row));
    /* A fraction under the name of a stamp is that stamp, and not an index before it. */
    const bool stamped = input_header_has_stamp(header) && row->count && !input_word_at(row, 0) &&
                         row->values[0] != floor(row->values[0]);
    return row->count == header->count + (!header->delimited && !stamped &&
                                          in->selection->first_width == header->count + 1);
}

/* Whether a pair of vectors under a header has an odd column that is not named as its weight, or a
 * weight beside an odd column. A first column of labels does not count. */
static bool misses_weight(const cli_input *in, const input_row *row) {
    const input_selection *selection = in->selection;
    return in->shape.kind == CLI_ARRAY_ROW && !input_columns_apply(in) && selection->header &&
           selection->header->count + selection->shift == row->count && selection->pick_count &&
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

static void refuse_order(cli_input *in, input_row *row) {
    input_break_row(in, row,
                    "line %" PRIu64 " names a quaternion's parts in another order than they "
                    "would be read in; %sput one name on each column there, with qw, qx, qy "
                    "and qz for those parts",
                    in->selection->header->line, in->selection->misordered);
    row->has_remedy = true;
}

void input_fit_picks(cli_input *in, input_row *row) {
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
                        input_columns_have_names(in->columns ? in->columns : "")
                            ? "--columns %s: no header gives those names to this row's %zu columns"
                            : "--columns %s: this row has only %zu",
                        INPUT_QUOTE(in->columns ? in->columns : ""), row->count);
    else if (selection->header && shuffles_axes(in))
        input_break_row(in, row,
                        "the header has x, y and z out of order; --columns x,y,z sorts the "
                        "columns, and --columns 1-3 leaves them");
    else if (may_drop_scalar(in, row))
        input_break_row(in, row,
                        "the first column has no name, and may be an index or the scalar part; "
                        "head it 1, or leave it out with --columns 2-");
    else if (selection->unresolved)
        input_break_row(in, row,
                        "the header names a quaternion, but does not single out the columns of one "
                        "item; list them with --columns");
    else if (selection->misordered)
        refuse_order(in, row);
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
