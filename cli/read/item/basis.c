/* Reads the whole input as the matrices of a basis, one for each axis. Their size is not known in
 * advance, nor whether they are real, complex or quaternionic. */
#include "read/item/state.h"

#include <string.h>

/* Finds the shape of the matrices. It reads every row ahead, since the last entry may be the only
 * one that is not real. */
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
    size_t parts = input_header(in).parts ? input_header(in).parts : 1, size = width;
    if (imaginary)
        /* Entries are quaternions if k has occurred, or both i and j. */
        parts = in->seen.units >> 3 || (in->seen.units & 6) == 6 ? INPUT_MAX_PARTS : 2;
    /* With one line for each matrix, an entry may be spread over a cell for each part. */
    if (rows == count) {
        parts = parts == 1 && !input_square_root(width) ? 2 : parts;
        size = input_square_root(imaginary ? width : width / parts);
    }
    if (count == 1 && (!size || (rows != 1 && rows != size)))
        return input_damage(in, first->line, "%zu row%s of %zu entries cannot be one square matrix",
                            rows, INPUT_PLURAL(rows), width);
    if (!size || (rows != count && rows != count * size))
        return input_damage(in, first->line,
                            "%zu row%s of %zu entries cannot be %zu square matrices, one an axis",
                            rows, INPUT_PLURAL(rows), width, count);
    *shape = (cli_shape){CLI_ARRAY_MATRIX, size, size, parts};
    return true;
}

/* Repacks rows that were read with four parts an entry into one or two parts. In a complex matrix,
 * the imaginary part may have been written with either i or j. */
static void narrow_rows(cli_input *in, size_t parts) {
    for (input_row *row = input_first_waiting(in); row && parts < INPUT_MAX_PARTS; row = row->next)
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
    input->item->index_known = true;
    input->shape = (cli_shape){.parts = INPUT_MAX_PARTS};
    input_begin_read(input, INPUT_ARRAYS, 0);
    if (!measure_basis(input, count, shape) || input->failure)
        return input_end_with_damage(input);
    narrow_rows(input, shape->parts);
    const size_t size = shape->rows * shape->columns * shape->parts;
    size_t room = 0, read = 0;
    bool whole = true;
    /* The array grows with what is read, since the rows after the first may be short. */
    for (size_t k = 0; whole && k < count; k++)
        whole = INPUT_RESERVE(input, *matrices, room, (k + 1) * size) &&
                cli_input_read_arrays(input, shape, 1, *matrices + k * size, &read) == CLI_INPUT_OK;
    if (whole && !input_first_waiting(input))
        return CLI_INPUT_OK;
    if (whole || !*input->damage_report.message)
        input_damage(input, 0, "there are not %zu matrices of one size", count);
    return input_end_with_damage(input);
}
