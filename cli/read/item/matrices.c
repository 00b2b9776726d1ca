/* Gathers rows into matrices, poses and quaternions. A damaged item still uses up its rows. */
#include "read/core/state.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* A row of a rotation is never this small, and a pose's last row never further off. */
static const double NEARLY_ZERO = 1e-3;

const char *input_width_hint(const cli_input *in, size_t width) {
    const size_t n = in->shape.rows;
    if (in->content != INPUT_ARRAYS || !n || in->basis)
        return "";
    if (in->shape.kind == CLI_ARRAY_MATRIX && n > 1 && in->shape.parts == 1 &&
        (width == n + 1 || width == n * (n + 1) || width == (n + 1) * (n + 1)))
        return "; check the signature, or use --rigid for poses or --columns to pick numbers";
    return width > in->shape.columns && !in->columns ? "; --columns picks numbers from a wider row"
                                                     : "";
}

static size_t width_of(const cli_input *in, const input_row *row) {
    return row->count - (row->count ? in->index : 0);
}

static bool is_flat(const cli_input *in, const input_row *row) {
    const size_t width = width_of(in, row);
    return input_fits(in, width) && (width != in->shape.columns || in->shape.rows == 1);
}

static bool refuse_width(cli_input *in, const input_row *row) {
    const cli_shape *shape = &in->shape;
    const size_t width = width_of(in, row), entries = shape->rows * shape->columns;
    if (row->ends_empty && input_fits(in, width + 1))
        return input_damage(in, row->line, "cell %zu is empty", row->count + 1);
    if (shape->rows == 1)
        return input_damage(in, row->line, "%zu number%s, where %zu belong%s", width,
                            INPUT_PLURAL(width), entries, input_width_hint(in, width));
    return input_damage(
        in, row->line,
        "%zu number%s, but a %zu by %zu matrix has %zu in a row, or %zu on one line%s", width,
        INPUT_PLURAL(width), shape->rows, shape->columns, shape->columns, entries,
        in->items ? "" : input_width_hint(in, width));
}

static bool is_nearly_zero(const double *values, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (!(fabs(values[k]) <= NEARLY_ZERO))
            return false;
    return true;
}

static bool check_last_row(cli_input *in, const input_row *row, const double *values) {
    const size_t n = in->shape.rows;
    if (is_nearly_zero(values, n) && fabs(values[n] - 1) <= NEARLY_ZERO)
        return true;
    return input_damage(in, row->line,
                        "the last row of a pose must be the finite numbers 0 ... 0 1, with the "
                        "translation in the last column");
}

static bool read_flat(cli_input *in, const input_row *row, double *item) {
    const cli_shape *shape = &in->shape;
    const size_t entries = shape->rows * shape->columns, width = width_of(in, row);
    if (input_is_placeholder(row) && entries > 1)
        return input_refuse_placeholder(in, row);
    if (!input_check_row(in, row, in->index))
        return false;
    const bool by_parts = shape->parts > 1 && width == entries * shape->parts;
    if (!is_flat(in, row) || (by_parts && row->imaginary))
        return refuse_width(in, row);
    if (in->sieve.parts && in->sieve.parts != (by_parts ? shape->parts : 1))
        return input_damage(in, row->line, "the header gives an entry %zu part%s, where %zu belong",
                            in->sieve.parts, INPUT_PLURAL(in->sieve.parts), shape->parts);
    const double *const values = row->values + in->index * shape->parts;
    for (size_t k = 0; k < entries * shape->parts; k++)
        item[k] = values[by_parts ? k * shape->parts : k];
    return by_parts || width == entries || check_last_row(in, row, values + entries);
}

/* Takes the row that has that many before it in its item. */
static bool read_row(cli_input *in, const input_row *row, size_t before, double *item) {
    const cli_shape *shape = &in->shape;
    if (!input_check_row(in, row, in->index))
        return false;
    if (width_of(in, row) != shape->columns)
        return refuse_width(in, row);
    const size_t size = shape->columns * shape->parts;
    const double *const values = row->values + in->index * shape->parts;
    if (before < shape->rows)
        memcpy(item + before * size, values, size * sizeof *item);
    else if (shape->kind == CLI_ARRAY_POSE && before == shape->rows)
        return check_last_row(in, row, values);
    return true;
}

static bool may_be_last_row(cli_input *in, const input_row *row) {
    if (in->had_last_row && !row->gap)
        return true;
    if (row->kind != INPUT_CELLS || width_of(in, row) != in->shape.columns)
        return false;
    const double *const values = row->values + in->index;
    /* A transposed pose ends in a row of its translation and a 1. */
    return is_nearly_zero(values, in->shape.rows) ||
           (!in->items && !row->gap && in->shape.rows > 1 && values[in->shape.rows] == 1 &&
            input_block_length(in, row, 2, false) == 1);
}

/* Whether the row after that many, outside brackets, belongs to the same item. */
static bool goes_on(cli_input *in, size_t taken) {
    const size_t rows = in->shape.rows;
    const bool pose = in->shape.kind == CLI_ARRAY_POSE;
    if (taken >= rows + pose ||
        (taken == rows && in->items && !in->had_last_row && cli_input_would_wait(in)))
        return false;
    const input_row *const next = input_after(in, NULL);
    if (!next || next->opens || next->titled || is_flat(in, next))
        return false;
    if (taken == rows)
        return may_be_last_row(in, next);
    /* An empty row means nothing, unless a whole item stands after it. */
    const size_t whole = rows + in->had_last_row;
    return !next->gap || (pose && !in->items && taken == 1) ||
           input_block_length(in, next, whole + 1, false) != whole;
}

static bool refuse_height(cli_input *in, uint64_t line, size_t taken) {
    char title[64] = "";
    if (in->sieve.title_line && taken + 1 == in->shape.rows)
        snprintf(title, sizeof title, "; line %" PRIu64 " was taken for a title",
                 in->sieve.title_line);
    return input_damage(in, line, "this matrix has %zu row%s of %zu numbers, but needs %zu rows%s",
                        taken, INPUT_PLURAL(taken), in->shape.columns, in->shape.rows, title);
}

static cli_input_result read_by_rows(cli_input *in, double *item) {
    const cli_shape *shape = &in->shape;
    const uint64_t line = in->sifted.first->line;
    const bool grouped = in->sifted.first->opens;
    size_t taken = 0;
    bool whole = true;
    for (bool more = true; more;) {
        const input_row *const row = in->sifted.first;
        const size_t width = width_of(in, row);
        whole = whole && read_row(in, row, taken, item);
        /* Where a line end is lost, two rows share a line. */
        taken += !whole && width && width % shape->columns == 0 ? width / shape->columns : 1;
        more = !row->closes;
        input_drop(in);
        more = more &&
               (grouped ? input_after(in, NULL) && !in->sifted.first->opens : goes_on(in, taken));
    }
    if (whole && in->failure && !in->sifted.first && taken < shape->rows)
        return input_ended(in);
    const bool has_last_row = shape->kind == CLI_ARRAY_POSE && taken == shape->rows + 1;
    if (taken >= shape->rows)
        in->had_last_row = has_last_row;
    return input_item_read(
        in, whole && (taken == shape->rows || has_last_row || refuse_height(in, line, taken)));
}

/* A row of a wrong width is laid out like the item before it, or else like the row after it. */
static bool starts_rows(cli_input *in, const input_row *first) {
    if (is_flat(in, first) || in->shape.rows == 1 || input_is_placeholder(first) ||
        (!first->bare && first->kind == INPUT_BROKEN && !first->opens))
        return false;
    if (width_of(in, first) == in->shape.columns)
        return true;
    if (in->layout_known)
        return in->by_rows;
    const input_row *const next = first->closes ? NULL : input_after(in, first);
    return next && !next->opens && !is_flat(in, next) &&
           (first->opens || width_of(in, next) == in->shape.columns ||
            2 * width_of(in, first) < in->shape.columns * (in->shape.rows + 1));
}

static cli_input_result read_item(cli_input *in, size_t number, double *item) {
    const input_row *const first = input_after(in, NULL);
    if (!first || !input_mark(in, number, first->line))
        return input_ended(in);
    input_find_index(in, first);
    bool by_rows = starts_rows(in, first);
    /* Among items of one line each, a line that was cut short is one item. */
    if (by_rows && in->layout_known && !in->by_rows && !first->opens) {
        const input_row *const next = input_after(in, first);
        by_rows = next && !is_flat(in, next);
    }
    cli_input_result result;
    if (by_rows) {
        result = read_by_rows(in, item);
    } else {
        result = input_item_read(in, read_flat(in, first, item));
        input_drop(in);
    }
    if (result == CLI_INPUT_OK) {
        in->layout_known = true;
        in->by_rows = by_rows;
    }
    return result;
}

cli_input_result cli_input_read_arrays(cli_input *input, const cli_shape *shape, size_t capacity,
                                       double *items, size_t *count) {
    const size_t size = shape->rows * shape->columns * shape->parts;
    *count = 0;
    input->shape = *shape;
    input_expect(input, INPUT_ARRAYS, size);
    if (input->damage_waits) {
        input->damage_waits = false;
        return CLI_INPUT_DAMAGED;
    }
    cli_input_result result = CLI_INPUT_OK;
    while (result == CLI_INPUT_OK && *count < capacity &&
           !(*count && cli_input_would_wait(input))) {
        const size_t bulk = input_npy_read_items(input, items + *count * size, capacity - *count);
        input->items += bulk;
        if (!bulk)
            result = read_item(input, *count, items + *count * size);
        *count += bulk ? bulk : result == CLI_INPUT_OK;
    }
    input->damage_waits = *count && result == CLI_INPUT_DAMAGED;
    return *count ? CLI_INPUT_OK : result;
}
