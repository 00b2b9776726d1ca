/* Gathers rows into matrices, poses and quaternions. An item is either flat, which means all on one
 * line, or has a line for each row. */
#include "read/item/state.h"

#include <spinlift/diagnosis.h>
#include <string.h>

static bool refuse_width(cli_input *in, const input_row *row) {
    const cli_shape *shape = &in->shape;
    const size_t width = input_width_of(in, row), entries = shape->rows * shape->columns;
    if (row->ends_empty && input_fits(in, width + 1))
        return input_damage(in, row->line, "cell %zu is empty", row->count + 1);
    if (shape->rows == 1)
        input_damage(in, row->line, "%zu number%s, where %zu belong", width, INPUT_PLURAL(width),
                     entries);
    else
        input_damage(in, row->line,
                     "%zu number%s, but a %zu by %zu matrix has %zu in a row, or %zu on one line",
                     width, INPUT_PLURAL(width), shape->rows, shape->columns, shape->columns,
                     entries);
    in->damage_report.width = width;
    return false;
}

static bool check_last_row(cli_input *in, const input_row *row, const double *values,
                           const double *item) {
    const spin_verdict verdict = spin_judge(
        NULL, &(spin_claim){SPIN_SUBJECT_LAST_ROW, 0, in->shape.rows, item, .last_row = values});
    if (verdict.ruling != SPIN_REFUSED)
        return true;
    const bool by_columns = verdict.doubt == SPIN_DOUBT_BY_COLUMNS;
    input_damage(in, row->line, "the last row of a pose must be the finite numbers 0 ... 0 1%s",
                 by_columns ? ", with the translation in the last column" : "");
    if (by_columns)
        in->damage_report.clue = CLI_CLUE_POSE_BY_COLUMNS;
    return false;
}

/* Reads an item from one row, where an entry takes one cell, or one cell for each part. */
static bool read_flat(cli_input *in, const input_row *row, double *item) {
    const cli_shape *shape = &in->shape;
    const size_t entries = shape->rows * shape->columns, width = input_width_of(in, row);
    if (input_is_placeholder(row) && entries > 1)
        return input_refuse_placeholder(in, row);
    if (!input_check_row(in, row, in->item->index))
        return false;
    const bool by_parts = shape->parts > 1 && width == entries * shape->parts;
    if (!input_is_flat(in, row) || (by_parts && row->imaginary))
        return refuse_width(in, row);
    if (input_header(in).parts && input_header(in).parts != (by_parts ? shape->parts : 1))
        return input_damage(in, row->line, "the header gives an entry %zu part%s, where %zu belong",
                            input_header(in).parts, INPUT_PLURAL(input_header(in).parts),
                            shape->parts);
    const double *const values = row->values + in->item->index * shape->parts;
    for (size_t k = 0; k < entries * shape->parts; k++)
        item[k] = values[by_parts ? k * shape->parts : k];
    return by_parts || width == entries || check_last_row(in, row, values + entries, item);
}

/* Checks one row and copies it into the item. before is the number of rows that precede it. */
static bool read_row(cli_input *in, const input_row *row, size_t before, double *item) {
    const cli_shape *shape = &in->shape;
    if (!input_check_row(in, row, in->item->index))
        return false;
    if (input_width_of(in, row) != shape->columns)
        return refuse_width(in, row);
    const size_t size = shape->columns * shape->parts;
    const double *const values = row->values + in->item->index * shape->parts;
    if (shape->kind == CLI_ARRAY_POSE && before < shape->rows && input_is_last_row(in, values))
        return input_damage(in, row->line, "0 ... 0 1 ends this pose after %zu of its %zu rows",
                            before, shape->rows);
    if (before < shape->rows)
        memcpy(item + before * size, values, size * sizeof *item);
    else if (shape->kind == CLI_ARRAY_POSE && before == shape->rows)
        return check_last_row(in, row, values, item);
    return true;
}

/* Reads an item that has a line for each row. */
static cli_input_result read_by_rows(cli_input *in, double *item) {
    const cli_shape *shape = &in->shape;
    const uint64_t line = input_first_waiting(in)->line;
    const bool grouped = input_first_waiting(in)->opens;
    const size_t lines = grouped ? 0 : input_item_lines(in, input_first_waiting(in));
    size_t taken = 0, line_count = 0;
    bool whole = true;
    for (bool more = true; more;) {
        const input_row *const row = input_first_waiting(in);
        const size_t width = input_width_of(in, row);
        whole = whole && read_row(in, row, taken, item);
        /* If a line end has been lost, one damaged line stands for several rows. */
        taken += !whole && width && width % shape->columns == 0 ? width / shape->columns : 1;
        more = !row->closes;
        input_drop(in);
        more = more && (grouped ? input_after(in, NULL) && !input_first_waiting(in)->opens
                        : lines ? ++line_count < lines
                                : input_item_continues(in, taken));
    }
    if (whole && in->failure && !input_first_waiting(in) && taken < shape->rows)
        return input_ended(in);
    const bool has_last_row = shape->kind == CLI_ARRAY_POSE && taken == shape->rows + 1;
    /* A pose that has lost a row says nothing of how the others are laid out. */
    if (taken >= shape->rows && (has_last_row || !lines)) {
        in->item->had_last_row = has_last_row;
        in->item->height_known = true;
    }
    if (whole && taken != shape->rows && !has_last_row)
        whole =
            input_damage(in, line, "this matrix has %zu row%s of %zu numbers, but needs %zu rows",
                         taken, INPUT_PLURAL(taken), shape->columns, shape->rows);
    return input_item_read(in, whole);
}

/* Whether the item that starts with this row has a line for each row. If the row has a wrong width,
 * the item is assumed to be laid out like the one before it, or else the next row decides. */
static bool starts_rows(cli_input *in, const input_row *first) {
    if (input_is_flat(in, first) || in->shape.rows == 1 || input_is_placeholder(first) ||
        (!first->bare && first->kind == INPUT_BROKEN && !first->opens))
        return false;
    if (input_width_of(in, first) == in->shape.columns)
        return true;
    if (in->item->layout_known)
        return in->item->by_rows;
    const input_row *const next = first->closes ? NULL : input_after(in, first);
    return next && !next->opens && !input_is_flat(in, next) &&
           (first->opens || input_width_of(in, next) == in->shape.columns ||
            2 * input_width_of(in, first) < in->shape.columns * (in->shape.rows + 1));
}

static cli_input_result read_item(cli_input *in, size_t number, double *item) {
    const input_row *const first = input_after(in, NULL);
    if (!first || !input_mark(in, number, first))
        return input_ended(in);
    input_find_index(in, first);
    bool by_rows = starts_rows(in, first);
    /* Among flat items, a line that was cut short to the width of a row is one damaged item. */
    if (by_rows && in->item->layout_known && !in->item->by_rows && !first->opens) {
        const input_row *const next = input_after(in, first);
        by_rows = next && !input_is_flat(in, next);
    }
    cli_input_result result;
    if (by_rows) {
        result = read_by_rows(in, item);
    } else {
        result = input_item_read(in, read_flat(in, first, item));
        input_drop(in);
    }
    if (result == CLI_INPUT_OK) {
        in->item->layout_known = true;
        in->item->by_rows = by_rows;
    }
    return result;
}

cli_input_result cli_input_read_arrays(cli_input *input, const cli_shape *shape, size_t capacity,
                                       double *items, size_t *count) {
    const size_t size = shape->rows * shape->columns * shape->parts;
    *count = 0;
    input->shape = *shape;
    input_begin_read(input, INPUT_ARRAYS, size);
    if (input->item->damage_pending) {
        input->item->damage_pending = false;
        input->item->carried_from = input->item->pending_item * input->carried_count;
        return CLI_INPUT_DAMAGED;
    }
    cli_input_result result = CLI_INPUT_OK;
    while (result == CLI_INPUT_OK && *count < capacity &&
           !(*count && cli_input_would_wait(input))) {
        /* Items may bypass the queue of rows only when it is empty. */
        const size_t bulk =
            input_first_waiting(input)
                ? 0
                : input_npy_read_items(input, items + *count * size, capacity - *count);
        input->items += bulk;
        if (bulk && input_expects_quaternions(input))
            input_note_assumption(input, 0, false);
        if (!bulk)
            result = read_item(input, *count, items + *count * size);
        *count += bulk ? bulk : result == CLI_INPUT_OK;
    }
    input->item->damage_pending = *count && result == CLI_INPUT_DAMAGED;
    input->item->pending_item = *count;
    return *count ? CLI_INPUT_OK : result;
}
