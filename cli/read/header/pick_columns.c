/* Applies --columns and the header to each data row. The picks are worked out once for a width. */
#include "read/core/state.h"

#include <math.h>
#include <string.h>

static void forget_picks(input_sieve *sieve) {
    sieve->width = SIZE_MAX;
    sieve->revision++;
}

static bool names_blades(const cli_input *in, const input_row *header) {
    size_t names = 0, numbers = 0;
    for (size_t k = 0; k < in->sieve.pick_count; k++) {
        names += input_is_blade_name(input_pick_name(in, header, k, 0));
        numbers += !input_word_at(header, in->sieve.picks[k]);
    }
    if (numbers > 1 || (header->kind == INPUT_COMMENT && names + 1 < in->sieve.pick_count))
        return false;
    return names > 1 || (names == in->sieve.pick_count && !numbers);
}

static bool pick_by_names(cli_input *in, const input_row *header, size_t shift) {
    if (in->shape.kind == CLI_ARRAY_WXYZ || in->shape.kind == CLI_ARRAY_XYZW)
        return input_pick_quaternion(in, header, shift);
    return in->content == INPUT_ARRAYS && !input_columns(in) &&
           input_pick_entries(in, header, shift);
}

bool input_names_cells(cli_input *in, const input_row *row) {
    forget_picks(&in->sieve);
    if (!input_pick_columns(in, row, row->count, 0))
        return false;
    if (input_columns(in) && input_columns_have_names(in->columns))
        return true;
    if (in->content == INPUT_MULTIVECTORS)
        return row->kind == INPUT_KEYS || names_blades(in, row) ||
               input_pick_quaternion(in, row, 0);
    return pick_by_names(in, row, 0);
}

void input_set_header(cli_input *in, input_row *row, bool named) {
    input_row_release(in, in->sieve.header);
    in->sieve.header = row;
    in->sieve.named = named;
    forget_picks(&in->sieve);
}

/* Whether a column of that name holds no part of an item. */
static bool is_annotation(const cli_input *in, const char *name, size_t cell, size_t width) {
    const size_t length = strlen(name);
    const bool plainly =
        input_is_one_of(
            name, length,
            "# id idx index item no no. nr row frame step sample name label date stamp "
            "timestamp note notes remark remarks comment comments status description") ||
        (cell == 0 && input_is_unnamed(name));
    const bool timed = cell == 0 && input_is_one_of(name, length, "t time");
    const bool known = in->content != INPUT_ARRAYS || in->shape.rows;
    const bool wider = known && !input_fits(in, width) && input_fits(in, width - 1);
    if (!in->sieve.header->delimited && !in->sieve.named) /* it may be a title of as many words */
        return cell == 0 && (known ? wider && (plainly || timed) : plainly);
    /* Beside x, y and z, a t may be an axis. */
    return plainly ||
           (timed && (wider || in->content == INPUT_MULTIVECTORS || in->shape.rows == 1));
}

static void drop_annotations(cli_input *in, const input_row *header, size_t width) {
    input_sieve *sieve = &in->sieve;
    size_t kept = 0;
    for (size_t k = sieve->shift; k < width; k++) {
        const char *const name = input_word_at(header, k - sieve->shift);
        if (!name || !is_annotation(in, name, k, width))
            sieve->picks[kept++] = k;
    }
    sieve->pick_count = kept;
    sieve->picking = kept < width;
}

/* Under the header z,y,x, the rows may or may not be in that order too. */
static bool shuffles_axes(const cli_input *in) {
    const input_sieve *sieve = &in->sieve;
    if (in->content != INPUT_ARRAYS || in->shape.kind != CLI_ARRAY_MATRIX || input_columns(in) ||
        sieve->pick_count != 3 || sieve->header->count + sieve->shift != sieve->width)
        return false;
    char order[4] = "";
    for (size_t k = 0; k < 3; k++) {
        const char *const name = input_pick_name(in, sieve->header, k, sieve->shift);
        order[k] = (char)(*name && !name[1] ? *name : '?');
    }
    return input_is_one_of(order, 3, "xzy yxz yzx zxy zyx");
}

/* Any set of blades makes a multivector, so no count would show that a column had been lost. */
static bool may_drop_scalar(const cli_input *in, const input_row *row) {
    const input_sieve *sieve = &in->sieve;
    if (in->content != INPUT_MULTIVECTORS || !sieve->headed || input_columns(in) || !row->count ||
        input_word_at(row, 0) || row->values[0] == floor(row->values[0]))
        return false;
    const char *const first = sieve->shift ? "" : input_word_at(sieve->header, 0);
    if (!first || !input_is_unnamed(first))
        return false;
    for (size_t k = 0; k < sieve->pick_count; k++) {
        const char *const name = input_pick_name(in, sieve->header, k, sieve->shift);
        if (*name != 'e' || !input_is_blade_name(name))
            return false;
    }
    return true;
}

static bool is_summary(const input_row *row) {
    const char *const label = input_word_at(row, 0);
    return label && input_is_one_of(label, strcspn(label, " :"), "total totals sum mean average");
}

/* Returns false if the row is narrower than --columns needs. */
static bool make_picks(cli_input *in, size_t width) {
    input_sieve *sieve = &in->sieve;
    const input_row *header = sieve->header;
    forget_picks(sieve);
    sieve->shift = header && sieve->named && header->count + 1 == width;
    if (header && header->count + sieve->shift != width)
        header = NULL;
    sieve->headed = header && sieve->named;
    sieve->parts = 0;
    if (!input_pick_columns(in, header, width, sieve->shift))
        return false;
    sieve->picking =
        (sieve->headed && pick_by_names(in, header, sieve->shift)) || input_columns(in);
    if (!sieve->picking && header && header->kind != INPUT_KEYS)
        drop_annotations(in, header, width);
    sieve->width = width;
    return true;
}

static input_row *picked_row(cli_input *in, const input_row *row) {
    input_row *picked = input_row_like(in, row);
    for (size_t k = 0; picked && k < in->sieve.pick_count; k++)
        input_copy_cell(in, picked, row, in->sieve.picks[k]);
    return picked;
}

input_row *input_try_columns(cli_input *in, const input_row *row) {
    const bool fits =
        input_columns(in) && (in->sieve.width == row->count || make_picks(in, row->count));
    return fits ? picked_row(in, row) : NULL;
}

/* A table that pandas or R prints has a name for every column but the index. */
static bool fits_header(const input_sieve *sieve, const input_row *row) {
    const input_row *header = sieve->header;
    if (!header || !sieve->named || header->kind == INPUT_COMMENT)
        return true;
    return row->count ==
           header->count + (!header->delimited && sieve->first_width == header->count + 1);
}

input_row *input_pick_cells(cli_input *in, input_row *row) {
    input_sieve *sieve = &in->sieve;
    if (is_summary(row)) {
        input_break_row(in, row, "this row sums up the others; take it out, or put # before it");
        return row;
    }
    if ((!sieve->header && !input_columns(in)) || input_is_placeholder(row)) {
        sieve->headed = sieve->picking = false;
        sieve->width = SIZE_MAX;
        return row;
    }
    while (row->ends_empty && sieve->header && sieve->header->delimited &&
           row->count < sieve->header->count && input_add_word(in, row, "", 0, NULL))
        continue;
    sieve->first_width = sieve->first_width ? sieve->first_width : row->count;
    if (row->kind == INPUT_RECORD && !sieve->named &&
        (!input_columns(in) || !input_columns_have_names(in->columns)))
        input_break_row(in, row,
                        "this JSON object holds no array of the right shape; name its "
                        "numbers with --columns");
    else if (!fits_header(sieve, row))
        input_break_row(in, row, "%zu cell%s, but the header has %zu", row->count,
                        INPUT_PLURAL(row->count), sieve->header->count);
    else if (input_columns(in) && !row->delimited && row->count != sieve->first_width)
        input_break_row(in, row, "%zu columns, but the first row has %zu, so --columns could miss",
                        row->count, sieve->first_width);
    else if (sieve->width != row->count && !make_picks(in, row->count))
        input_break_row(in, row,
                        input_columns_have_names(in->columns ? in->columns : "")
                            ? "--columns %s: no header gives those names to this row's %zu columns"
                            : "--columns %s: this row has only %zu",
                        INPUT_QUOTE(in->columns ? in->columns : ""), row->count);
    else if (sieve->header && shuffles_axes(in))
        input_break_row(in, row,
                        "the header has x, y and z out of order; --columns x,y,z sorts the "
                        "columns, and --columns 1-3 leaves them");
    else if (may_drop_scalar(in, row))
        input_break_row(in, row,
                        "the first column has no name, and may be an index or the scalar part; "
                        "head it 1, or leave it out with --columns 2-");
    input_row *picked = row->kind != INPUT_BROKEN && sieve->picking ? picked_row(in, row) : NULL;
    if (!picked)
        return row;
    input_row_release(in, row);
    return picked;
}
