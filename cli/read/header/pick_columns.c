/* Works out which cells of a row hold the data, from the flags and the header. Their positions, the
 * "picks", are reused until the width or the header changes. */
#include "read/header/state.h"

#include <string.h>

static void forget_picks(input_selection *selection) {
    selection->width = SIZE_MAX;
    selection->revision++;
}

/* Whether the picked names are those of blades. A comment must consist almost wholly of them. */
static bool names_blades(const cli_input *in, const input_row *header) {
    size_t names = 0, numbers = 0;
    for (size_t k = 0; k < in->selection->pick_count; k++) {
        names += input_is_blade_name(input_pick_name(in, k));
        numbers += !input_word_at(header, in->selection->picks[k]);
    }
    if (numbers > 1 || (header->kind == INPUT_COMMENT && names + 1 < in->selection->pick_count))
        return false;
    return names > 1 || (names == in->selection->pick_count && !numbers);
}

static bool pick_by_names(cli_input *in) {
    if (in->shape.kind == CLI_ARRAY_ROW)
        return false;
    if (input_expects_quaternions(in))
        return input_pick_quaternions(in);
    return in->content == INPUT_ARRAYS && input_pick_entries(in);
}

/* Starts the picks afresh, under those names: from --columns, or else as the cells that are not
 * carried. Returns false if a column of --columns is missing. */
static bool pick_by_flags(cli_input *in, const input_row *names, size_t width, size_t shift) {
    input_selection *selection = in->selection;
    forget_picks(selection);
    selection->names = names;
    selection->shift = shift;
    if (!input_pick_columns(in, width))
        return false;
    if (input_columns_apply(in) || !in->carried_count)
        return true;
    for (size_t k = 0; k < in->carried_count; k++) {
        const size_t cell = input_carried_cell(in, names, k, shift);
        if (cell < width)
            selection->picks[cell] = SIZE_MAX;
    }
    selection->pick_count = 0;
    for (size_t k = 0; k < width; k++)
        if (selection->picks[k] != SIZE_MAX)
            selection->picks[selection->pick_count++] = k;
    return true;
}

bool input_names_cells(cli_input *in, const input_row *row) {
    if (!pick_by_flags(in, row, row->count, 0))
        return row->kind == INPUT_COMMENT && input_check_order(in, row, false);
    const bool prose = row->kind == INPUT_COMMENT && in->data_begun;
    for (size_t k = 0; k < in->carried_count && row->kind != INPUT_KEYS && !prose; k++)
        if (!in->carried[k].number && input_carried_cell(in, row, k, 0) != SIZE_MAX)
            return true;
    if (input_columns_apply(in) && input_columns_have_names(in->columns))
        return true;
    if (in->content == INPUT_MULTIVECTORS)
        return row->kind == INPUT_KEYS || names_blades(in, row) || input_pick_quaternions(in);
    if (in->shape.kind == CLI_ARRAY_ROW)
        return row->kind == INPUT_COMMENT && input_names_vector(row);
    return pick_by_names(in) || (input_expects_quaternions(in) &&
                                 (input_has_quaternion(in) ||
                                  (row->kind != INPUT_KEYS && input_check_order(in, row, false))));
}

void input_set_header(cli_input *in, input_row *row, bool named) {
    input_selection *selection = in->selection;
    if (selection->header && selection->header->kind == INPUT_CELLS && !selection->header_met)
        input_note_title(in, selection->header->line);
    input_row_release(in, selection->header);
    selection->header = row;
    selection->header_names_cells = named;
    selection->header_met = false;
    in->width = row && row->delimited ? row->count : 0;
    forget_picks(in->selection);
}

/* The pick that is headed as the weight of a pair of vectors, or SIZE_MAX. From four axes on, w may
 * be a coordinate, and then the other vector has one half a row away. */
static size_t find_weight(const cli_input *in) {
    const input_row *const header = in->selection->names;
    const size_t count = in->selection->pick_count, half = count / 2;
    size_t found = SIZE_MAX;
    /* Words between spaces may be a title, so they move a column only if they name coordinates. */
    const bool prose = header && count && !header->delimited && !input_names_vector(header);
    for (size_t k = prose ? count - 1 : 0; header && k < count; k++) {
        const char *const name = input_pick_name(in, k);
        if (input_is_one_of(name, strlen(name), "weight weights"))
            return k;
        if (strcmp(name, "w") != 0)
            continue;
        if (half < 4 || !((k >= half && strchr(input_pick_name(in, k - half), 'w')) ||
                          (k + half < count && strchr(input_pick_name(in, k + half), 'w'))))
            found = k;
    }
    return found;
}

/* Whether a column of that name, such as "id" or "timestamp", holds no part of an item. */
static bool is_annotation(const cli_input *in, const char *name, size_t cell, size_t width) {
    const bool plainly = input_names_annotation(name, cell);
    const bool timed = cell == 0 && input_is_one_of(name, strlen(name), "t time");
    const bool known = in->content != INPUT_ARRAYS || in->shape.rows;
    const bool wider = known && !input_fits(in, width) && input_fits(in, width - 1);
    /* A pair of vectors has an even width, unless it has a weight. Its first axis may be t. */
    if (timed && in->shape.kind == CLI_ARRAY_ROW)
        return name[1] || (width % 2 == 1) != (find_weight(in) < width);
    /* A line of words between spaces may be a title that happens to have as many words as there are
     * columns, so it may drop only the first column. */
    if (!in->selection->header->delimited && !in->selection->header_names_cells)
        return cell == 0 && (known ? wider && (plainly || timed) : plainly);
    /* In a matrix, a column t beside x, y and z may be the time axis, so it is dropped only if the
     * row is otherwise too wide. */
    return plainly ||
           (timed && (wider || in->content == INPUT_MULTIVECTORS || in->shape.rows == 1));
}

static void drop_annotations(cli_input *in, const input_row *header) {
    input_selection *selection = in->selection;
    size_t kept = 0;
    for (size_t k = 0; k < selection->pick_count; k++) {
        const size_t cell = selection->picks[k];
        const char *const name = input_word_at(header, cell - selection->shift);
        if (cell >= selection->shift &&
            (!name || !is_annotation(in, name, cell, selection->pick_count)))
            selection->picks[kept++] = cell;
    }
    selection->pick_count = kept;
}

/* Moves a column of weights to the end, where a pair of vectors has its weight.
 * Returns whether there is one. */
static bool put_weight_last(cli_input *in) {
    input_selection *selection = in->selection;
    const size_t weight = find_weight(in);
    for (size_t k = weight; k < selection->pick_count - 1 && weight != SIZE_MAX; k++) {
        const size_t cell = selection->picks[k];
        selection->picks[k] = selection->picks[k + 1];
        selection->picks[k + 1] = cell;
    }
    return weight != SIZE_MAX;
}

/* What a header that has not placed the cells says against reading them in order, or NULL. */
static const char *find_objection(const cli_input *in) {
    const input_selection *selection = in->selection;
    const bool aligned = selection->names != NULL;
    const bool comment = selection->header->kind == INPUT_COMMENT;
    if (aligned && !input_columns_apply(in) && input_shuffles_axes(in))
        return "has x, y and z out of order; list the columns with --columns, in the order to read";
    if (selection->names_apply && input_expects_quaternions(in) && !input_columns_apply(in) &&
        input_has_quaternion(in))
        return "names a quaternion, but does not single out the columns of one item; list them "
               "with --columns";
    /* A comment without a word for each column is prose, which --order overrules. */
    if (comment && !aligned && in->flags.order_given)
        return NULL;
    return input_check_order(in, selection->header, aligned && !(selection->shift && comment));
}

bool input_make_picks(cli_input *in, size_t width) {
    input_selection *selection = in->selection;
    const input_row *header = selection->header;
    const size_t shift = input_header_shift(in, width);
    if (header && header->count + shift != width)
        header = NULL;
    selection->names_apply = header && selection->header_names_cells;
    selection->parts = 0;
    selection->objection = NULL;
    selection->placed = false;
    if (!pick_by_flags(in, header, width, shift))
        return false;
    const bool checked = header && input_columns_apply(in) && !input_expects_quaternions(in);
    const bool named = (selection->names_apply || checked) && pick_by_names(in);
    if (!named && !input_columns_apply(in) && header && header->kind != INPUT_KEYS)
        drop_annotations(in, header);
    /* The stamp of a TUM row goes here, unless it has gone already as a carried or named column. */
    if (in->shape.kind == CLI_ARRAY_TUM && selection->pick_count == in->shape.columns + 1 &&
        (input_columns_apply(in) || selection->picks[0] == 0))
        memmove(selection->picks, selection->picks + 1,
                --selection->pick_count * sizeof *selection->picks);
    selection->weighted =
        in->shape.kind == CLI_ARRAY_ROW && !input_columns_apply(in) && put_weight_last(in);
    selection->picking =
        named || selection->weighted || input_columns_apply(in) || selection->pick_count < width;
    /* Whoever lists the columns by name knows them, though not in which order parts are read. */
    selection->placed |=
        named || (selection->names_apply && !input_expects_quaternions(in) &&
                  (in->content != INPUT_ARRAYS || input_columns_have_names(in->columns)));
    if (!named && selection->header && !selection->objection)
        selection->objection = find_objection(in);
    selection->width = width;
    return true;
}

input_header_summary input_header(const cli_input *in) {
    const input_selection *selection = in->selection;
    return (input_header_summary){.row = selection->header,
                                  .names_apply = selection->names_apply,
                                  .picking = selection->picking,
                                  .pick_count = selection->pick_count,
                                  .parts = selection->parts,
                                  .revision = selection->revision};
}

size_t input_cell_column(const cli_input *in, size_t cell) {
    const input_selection *selection = in->selection;
    return 1 + (selection->picking && cell < selection->pick_count ? selection->picks[cell] : cell);
}
