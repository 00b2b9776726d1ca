/* Finds the cells that --carry lists in each row of data, and the names of their columns. */
#include "read/header/state.h"
#include "support/digits.h"

#include <string.h>

size_t input_carried_cell(const cli_input *in, const input_row *header, size_t column,
                          size_t shift) {
    const input_column *wanted = &in->carried[column];
    if (wanted->number)
        return wanted->number - 1;
    const size_t found = input_find_column(header, wanted->name, wanted->length);
    return found ? found - 1 + shift : SIZE_MAX;
}

void input_name_carried(cli_input *in, const input_row *header, size_t shift) {
    input_texts *names = &in->selection->carried_names;
    for (size_t k = 0; k < in->carried_count; k++) {
        const input_column *wanted = &in->carried[k];
        const size_t cell = input_carried_cell(in, header, k, shift);
        const char *name =
            header && cell >= shift ? input_text_at(&header->typed, cell - shift) : NULL;
        char numbered[sizeof "column_18446744073709551615"];
        snprintf(numbered, sizeof numbered, "column_%zu", wanted->number);
        if (!name || !*name)
            name = wanted->number ? numbered : NULL;
        input_put_text(in, names, k, name ? name : wanted->name,
                       name ? strlen(name) : wanted->length, true);
    }
}

/* Copies one cell. A .npy array has no text, so its number is written out. */
static bool carry_cell(cli_input *in, input_row *row, size_t column, size_t cell) {
    char text[CLIFFORD_NUMBER_SIZE] = "";
    if (input_copy_text(in, &row->carried, column, &row->typed, cell))
        return true;
    if (in->is_npy && cell < row->count)
        cli_write_double(text, row->values[cell * in->shape.parts]);
    return (*text || (row->ends_empty && cell != SIZE_MAX)) &&
           input_put_text(in, &row->carried, column, text, strlen(text), false);
}

size_t input_carry_cells(cli_input *in, input_row *row) {
    input_selection *selection = in->selection;
    /* A damaged row may have any width, so the header is matched with the first row instead. */
    const input_row *header = selection->header;
    const size_t width = header && header->kind == INPUT_KEYS ? row->count : selection->first_width;
    const size_t shift = input_header_shift(in, width);
    /* A row with one cell more than the names is refused later, with a better message. */
    if (header && header->count + shift != width &&
        (header->count + 1 != width || !selection->header_names_cells || input_columns_apply(in)) &&
        (header->kind == INPUT_COMMENT || !selection->header_names_cells))
        header = NULL;
    if (!selection->carried_named)
        input_name_carried(in, header, shift);
    selection->carried_named = true;
    size_t missing = SIZE_MAX;
    for (size_t k = in->carried_count; k--;) {
        const size_t cell = input_carried_cell(in, header, k, shift);
        /* The row may already have the cell, from a JSON object around it. */
        if (!carry_cell(in, row, k, cell) && !input_text_at(&row->carried, k))
            missing = k;
    }
    return missing;
}

const char *cli_input_carried_name(const cli_input *input, size_t column) {
    const char *const name = input_text_at(&input->selection->carried_names, column);
    return name ? name : "";
}
