/* What the first rows show: an index column, and the shape of an item when none is given. */
#include "read/core/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { COUNTED_ROWS = 3, PASSED_PLACEHOLDERS = 1 << 16 };

/* How far from 1 the squared length of a row of a rounded rotation may be. */
static const double UNIT_SLACK = 0.1;

size_t input_square_root(size_t count) {
    const size_t root = (size_t)(sqrt((double)count) + 0.5);
    return root * root == count ? root : 0;
}

size_t input_block_length(cli_input *in, const input_row *row, size_t limit, bool past_gaps) {
    size_t length = 1;
    while (length < limit && !row->closes && (row = input_after(in, row)) && !row->opens &&
           !row->titled && (past_gaps || !row->gap))
        length++;
    return length;
}

/* ---- The index column ---- */

static bool has_index(cli_input *in, const input_row *first) {
    const bool known = in->shape.rows || in->content != INPUT_ARRAYS;
    const size_t width = first->count - 1;
    if (in->sieve.picking || in->sieve.headed || !first->bare || first->kind != INPUT_CELLS ||
        first->count < 3 || (known && (input_fits(in, first->count) || !input_fits(in, width))))
        return false;
    const bool labelled = input_word_at(first, 0) != NULL;
    const bool flat = known ? width != in->shape.columns || in->shape.rows == 1
                            : input_square_root(width) || width == 12;
    const double start = first->values[0];
    if (!labelled && (start != floor(start) || start < 0))
        return false;
    size_t rows = 1;
    for (const input_row *row = first; rows < COUNTED_ROWS && (row = input_after(in, row)); rows++)
        if (row->kind != INPUT_CELLS || !row->count ||
            (labelled ? !input_word_at(row, 0) : row->values[0] != start + (double)rows))
            return false;
    /* A column of a rotation may well start with 0 and 1. */
    return rows == COUNTED_ROWS || (flat && (labelled || rows > 1)) ||
           (rows > 1 && (labelled || (first->titled && known)));
}

void input_find_index(cli_input *in, const input_row *first) {
    if (!in->index_known)
        in->index = has_index(in, first);
    in->index_known = true;
}

/* ---- Matrices and poses ---- */

bool input_fail_axes(cli_input *in, uint64_t line, size_t axes) {
    return input_fail(in, CLIFFORD_TOO_MANY_AXES, line,
                      "a matrix of %zu axes is past the limit of %u", axes, CLIFFORD_MAX_AXES);
}

static bool has_unit_rows(const double *values, size_t n, size_t stride) {
    for (size_t i = 0; i < n; i++) {
        double square = 0;
        for (size_t j = 0; j < n; j++)
            square += values[i * stride + j] * values[i * stride + j];
        if (!(fabs(square - 1) <= UNIT_SLACK))
            return false;
    }
    return true;
}

/* The size of the item that a row would be on its own, or 0. */
static size_t flat_size(cli_array_kind kind, size_t width) {
    const size_t root = input_square_root(width), below = (size_t)sqrt((double)width);
    if (kind != CLI_ARRAY_POSE)
        return root;
    return root ? root - 1 : below * (below + 1) == width ? below : 0;
}

/* Nine numbers are a 3 by 3 matrix or a row of a 9 by 9 one. The first has three unit vectors
 * where the second has one; if that does not settle it, the number of rows does. */
static size_t infer_size(cli_input *in, cli_array_kind kind, const input_row *row) {
    const size_t extra = kind == CLI_ARRAY_POSE, width = row->count - in->index;
    const size_t flat = flat_size(kind, width), tall = width - extra;
    if (flat < 2)
        return tall;
    if (tall > CLIFFORD_MAX_AXES || in->sieve.parts ||
        has_unit_rows(row->values + in->index, flat, flat + extra))
        return flat;
    const size_t rows = input_block_length(in, row, row->opens ? width + 1 : tall, true);
    if (rows >= tall && rows <= width)
        return tall;
    /* A row that is one unit vector belongs to a matrix that has lost rows. */
    double square = 0;
    for (size_t k = 0; k < tall; k++)
        square += row->values[in->index + k] * row->values[in->index + k];
    return rows > 1 && fabs(square - 1) <= UNIT_SLACK ? tall : flat;
}

static bool tells_size(const input_row *row) {
    if (row->kind == INPUT_BROKEN || input_is_placeholder(row))
        return false;
    for (size_t k = 0; k < row->count; k++)
        if (!isnan(row->values[k]))
            return true;
    return false;
}

static cli_input_result fail_with_damage(cli_input *in) {
    if (!in->failure) {
        in->failure = CLIFFORD_SYNTAX;
        memcpy(in->failure_message, in->damage_message, INPUT_MESSAGE_SIZE);
    }
    return input_ended(in);
}

cli_input_result cli_input_infer_shape(cli_input *input, cli_array_kind kind, cli_shape *shape) {
    input->shape = (cli_shape){.kind = kind, .parts = 1};
    input_expect(input, INPUT_ARRAYS, 0);
    const input_row *const first = input_after(input, NULL), *row = first;
    if (!first)
        return input_ended(input);
    for (size_t k = 0; row && !tells_size(row); k++)
        row = k < PASSED_PLACEHOLDERS ? input_after(input, row) : NULL;
    if (!row) {
        if (input_is_placeholder(first) || input_check_row(input, first, 0))
            input_damage(input, first->line, "no finite numbers, so the size cannot be told");
        return fail_with_damage(input);
    }
    input_find_index(input, row);
    const size_t n = infer_size(input, kind, row);
    if (!n)
        input_fail(input, CLIFFORD_SYNTAX, row->line, "one number is no row of a pose");
    else if (n > CLIFFORD_MAX_AXES)
        input_fail_axes(input, row->line, n);
    if (!n || n > CLIFFORD_MAX_AXES || input->failure == CLIFFORD_NO_MEMORY)
        return input_ended(input);
    input->shape = *shape = (cli_shape){kind, n, n + (kind == CLI_ARRAY_POSE), 1};
    return !input->npy.present || input_npy_check_shape(input) ? CLI_INPUT_OK : input_ended(input);
}

/* ---- A basis ---- */

/* Reads every row ahead, since only the last may show that the matrices are complex. */
static bool measure_basis(cli_input *in, size_t count, cli_shape *shape) {
    const input_row *const first = input_after(in, NULL);
    if (!first)
        return input_damage(in, 0, "there are no matrices");
    size_t rows = 0;
    bool imaginary = false;
    for (const input_row *row = first; row; row = input_after(in, row), rows++) {
        if (!input_check_row(in, row, 0))
            return false;
        imaginary |= row->imaginary;
    }
    const size_t width = first->count;
    size_t parts = in->sieve.parts ? in->sieve.parts : 1, size = width;
    if (imaginary)
        parts = in->units >> 3 || (in->units & 6) == 6 ? INPUT_MAX_PARTS : 2;
    if (rows == count) {
        parts = parts == 1 && !input_square_root(width) ? 2 : parts;
        size = input_square_root(imaginary ? width : width / parts);
    }
    if (!size || (rows != count && rows != count * size))
        return input_damage(in, first->line,
                            "%zu row%s of %zu entries cannot be %zu square matrices, one an axis",
                            rows, INPUT_PLURAL(rows), width, count);
    *shape = (cli_shape){CLI_ARRAY_MATRIX, size, size, parts};
    return true;
}

/* The rows were read with four parts an entry, and j may have stood for i. */
static void narrow_rows(cli_input *in, size_t parts) {
    for (input_row *row = in->sifted.first; row && parts < INPUT_MAX_PARTS; row = row->next)
        for (size_t k = 0; k < row->count; k++) {
            const double *const entry = row->values + k * INPUT_MAX_PARTS;
            const double narrow[] = {entry[0], entry[1] + entry[2]};
            memcpy(row->values + k * parts, narrow, parts * sizeof *narrow);
        }
}

cli_input_result cli_input_read_basis(cli_input *input, size_t count, cli_shape *shape,
                                      double **matrices) {
    *matrices = NULL;
    input->basis = true;
    input->index_known = true;
    input->shape = (cli_shape){.parts = INPUT_MAX_PARTS};
    input_expect(input, INPUT_ARRAYS, 0);
    if (!measure_basis(input, count, shape) || input->failure)
        return fail_with_damage(input);
    narrow_rows(input, shape->parts);
    const size_t size = shape->rows * shape->columns * shape->parts;
    size_t room = 0, read = 0;
    bool whole = true;
    /* The array grows with what is read, since the rows after the first may be short. */
    for (size_t k = 0; whole && k < count; k++)
        whole = INPUT_RESERVE(input, *matrices, room, (k + 1) * size) &&
                cli_input_read_arrays(input, shape, 1, *matrices + k * size, &read) == CLI_INPUT_OK;
    if (whole && !input->sifted.first)
        return CLI_INPUT_OK;
    if (whole || !*input->damage_message)
        input_damage(input, 0, "there are not %zu matrices of one size", count);
    free(*matrices);
    *matrices = NULL;
    return fail_with_damage(input);
}
