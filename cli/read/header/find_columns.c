/* Turns the value of --columns into positions in a row, looking up any names in the header. */
#include "read/header/state.h"

#include <string.h>
#include <strings.h>

bool input_header_has_stamp(const input_row *header) {
    const char *const name = input_word_at(header, 0);
    return name && input_names_stamp(name, 0);
}

size_t input_header_shift(const cli_input *in, size_t width) {
    const input_selection *selection = in->selection;
    return selection->header && selection->header_names_cells &&
           selection->header->count + 1 == width &&
           !(selection->header->kind == INPUT_COMMENT && input_header_has_stamp(selection->header));
}

size_t input_find_column(const input_row *header, const char *text, size_t length) {
    for (; length && *text == ' '; length--)
        text++;
    /* The first name in a comment has lost the mark that it has in the file, as in "%time". */
    if (header && header->kind == INPUT_COMMENT && length > 1 && strchr("#%", *text) &&
        !strchr("#%", text[1]) && input_find_column(header, text + 1, length - 1) == 1)
        return 1;
    /* A name as typed is preferred to one that has lost its unit, since only that may differ. */
    for (int typed = 1; header && typed >= 0; typed--) {
        size_t found = 0, count = 0;
        for (size_t k = 0; k < header->word_count; k++) {
            const input_word *word = &header->words[k];
            const char *const name =
                typed ? input_text_at(&header->typed, word->cell) : header->text + word->offset;
            if (name && strncasecmp(name, text, length) == 0 && !name[length] && !count++)
                found = word->cell + 1;
        }
        if (count)
            return count == 1 ? found : 0;
    }
    return 0;
}

bool input_pick_columns(cli_input *in, size_t width) {
    input_selection *selection = in->selection;
    const input_row *const header = selection->names;
    const size_t shift = selection->shift;
    selection->pick_count = 0;
    for (const char *at = input_columns_apply(in) ? in->columns : "1-"; at;) {
        const char *const text = at;
        size_t length;
        input_column_range wanted = input_next_columns(&at, &length);
        if (wanted.named) {
            const size_t column = input_find_column(header, text, length);
            if (!column)
                return false;
            wanted.first = wanted.last = column + shift;
            for (const char *next; (next = input_word_at(header, wanted.last - shift)) &&
                                   strcmp(next, INPUT_SAME_MEMBER) == 0;)
                wanted.last++;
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
