/* Finds the size of a matrix or pose from the first rows, when the user has given no signature. */
#include "read/item/state.h"

#include <math.h>

/* How many refused items may come before the first that shows the size. They are all held in memory
 * meanwhile, so past this number the reader asks no further and fails. */
enum { PASSED_PLACEHOLDERS = 1 << 16 };

/* Whether the first n numbers of each of n rows, stride apart, form a unit vector. */
static bool has_unit_rows(const double *values, size_t n, size_t stride) {
    for (size_t i = 0; i < n; i++)
        if (!input_is_unit(values + i * stride, n))
            return false;
    return true;
}

/* The size of the item that a line of that width would hold on its own, or 0 if there is none. */
static size_t flat_size(cli_array_kind kind, size_t width) {
    const size_t root = input_square_root(width), below = (size_t)sqrt((double)width);
    if (kind != CLI_ARRAY_POSE)
        return root;
    return root ? root - 1 : below * (below + 1) == width ? below : 0;
}

/* Chooses between a flat item, which is all on this line, and a tall one, of which this line is a
 * row. Nine numbers may be a 3 by 3 matrix or a row of a 9 by 9 one. The first holds three unit
 * vectors, and the second only one. If that does not settle it, the number of rows does. */
static size_t infer_size(cli_input *in, cli_array_kind kind, const input_row *row) {
    const size_t extra = kind == CLI_ARRAY_POSE, width = row->count - in->item->index;
    const size_t flat = flat_size(kind, width), tall = width - extra;
    if (flat < 2)
        return tall;
    if (tall > CLIFFORD_MAX_AXES || input_header(in).parts ||
        has_unit_rows(row->values + in->item->index, flat, flat + extra))
        return flat;
    const size_t rows = input_block_length(in, row, row->opens ? width + 1 : tall, true);
    if (rows >= tall && rows <= width)
        return tall;
    /* There are too few rows for a tall matrix. If this row is one unit vector, though, it belongs
     * to a tall matrix that has lost some. */
    return rows > 1 && input_is_unit(row->values + in->item->index, tall) ? tall : flat;
}

/* Whether the row holds real data, rather than damage or the placeholder of a refused item. */
static bool tells_size(const input_row *row) {
    if (row->kind == INPUT_BROKEN || input_is_placeholder(row))
        return false;
    for (size_t k = 0; k < row->count; k++)
        if (!isnan(row->values[k]))
            return true;
    return false;
}

/* Returns the next row if this one cannot start a matrix, but that one does. A log may have a line
 * of other numbers before each matrix. */
static const input_row *past_stray_row(cli_input *in, cli_array_kind kind, const input_row *row) {
    if (kind == CLI_ARRAY_ROW || !row->bare || row->count < 2 || row->word_count ||
        flat_size(kind, row->count) > 1 || flat_size(kind, row->count - 1) > 2)
        return row;
    const input_row *const next = input_after(in, row), *last = next;
    if (!next || next->count == row->count || next->count < 3 || next->count > CLIFFORD_MAX_AXES)
        return row;
    for (size_t k = 1 + (kind == CLI_ARRAY_POSE); k < next->count; k++)
        if (!(last = input_after(in, last)) || last->count != next->count)
            return row;
    return next;
}

cli_input_result cli_input_infer_shape(cli_input *input, cli_array_kind kind, cli_shape *shape) {
    input->shape = (cli_shape){.kind = kind, .parts = 1};
    input_begin_read(input, INPUT_ARRAYS, 0);
    const input_row *const first = input_after(input, NULL), *row = first;
    if (!first)
        return input_ended(input);
    for (size_t k = 0; row && !tells_size(row); k++)
        row = k < PASSED_PLACEHOLDERS ? input_after(input, row) : NULL;
    if (!row) {
        if (input_is_placeholder(first) || input_check_row(input, first, 0))
            input_damage(input, first->line, "no finite numbers, so the size cannot be told");
        return input_end_with_damage(input);
    }
    row = past_stray_row(input, kind, row);
    input_find_index(input, row);
    if (kind == CLI_ARRAY_ROW) {
        input->shape = *shape = (cli_shape){kind, 1, row->count - input->item->index, 1};
        return CLI_INPUT_OK;
    }
    const size_t n = infer_size(input, kind, row);
    if (!n)
        input_fail(input, CLIFFORD_SYNTAX, row->line, "one number is no row of a pose");
    else if (n > CLIFFORD_MAX_AXES)
        input_fail_axes(input, row->line, n);
    if (!n || n > CLIFFORD_MAX_AXES || input->failure == CLIFFORD_NO_MEMORY)
        return input_ended(input);
    input->shape = *shape = (cli_shape){kind, n, n + (kind == CLI_ARRAY_POSE), 1};
    return !input->is_npy || input_npy_check_shape(input) ? CLI_INPUT_OK : input_ended(input);
}
