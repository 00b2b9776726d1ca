/* Turns the value of --columns into positions in a row, looking up any names in the header. */
#include "read/header/state.h"

/* Compares a header's lower-case name with text, ignoring the text's case and leading spaces. */
static bool same_name(const char *name, const char *text, size_t length) {
    for (; length && *text == ' '; length--)
        text++;
    for (size_t k = 0; k < length; k++)
        if (name[k] != (input_is_letter(text[k]) ? text[k] | ' ' : text[k]))
            return false;
    return !name[length];
}

/* The column with that name, counted from 1. Returns 0 if there is none, or more than one. */
static size_t find_column(const input_row *header, const char *text, size_t length) {
    size_t found = 0;
    for (size_t k = 0; header && k < header->word_count; k++)
        if (same_name(header->text + header->words[k].offset, text, length)) {
            if (found)
                return 0;
            found = header->words[k].cell + 1;
        }
    return found;
}

bool input_pick_columns(cli_input *in, const input_row *header, size_t width, size_t shift) {
    input_selection *selection = in->selection;
    selection->pick_count = 0;
    for (const char *at = input_columns_apply(in) ? in->columns : "1-"; at;) {
        const char *const text = at;
        size_t length;
        input_column_range wanted = input_next_columns(&at, &length);
        if (wanted.named) {
            const size_t column = find_column(header, text, length);
            if (!column)
                return false;
            wanted.first = wanted.last = column + shift;
        }
        wanted.last = wanted.last == SIZE_MAX ? width : wanted.last;
        if (wanted.last > width || (wanted.first > width && input_columns_apply(in)))
            return false;
        for (size_t column = wanted.first; column <= wanted.last; column++) {
            if (!INPUT_RESERVE(in, selection->picks, selection->pick_room,
                               selection->pick_count + 1))
                return false;
            selection->picks[selection->pick_count++] = column - 1;
        }
    }
    return true;
}
