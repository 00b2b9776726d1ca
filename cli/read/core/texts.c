/* Keeps lists of texts, within the reader's budget of memory. */
#include "read/core/texts.h"

#include <string.h>

char *input_put_text(cli_input *in, input_texts *list, size_t index, const char *text,
                     size_t length, bool string) {
    if (!INPUT_RESERVE(in, list->texts, list->room, index + 1) ||
        !INPUT_RESERVE(in, list->bytes, list->byte_room, list->length + length + 1))
        return NULL;
    while (list->count <= index)
        list->texts[list->count++].offset = SIZE_MAX;
    list->texts[index] = (input_text){list->length, string};
    char *const copy = memcpy(list->bytes + list->length, text, length);
    copy[length] = '\0';
    list->length += length + 1;
    return copy;
}

const char *input_text_at(const input_texts *list, size_t index) {
    const bool present = index < list->count && list->texts[index].offset != SIZE_MAX;
    return present ? list->bytes + list->texts[index].offset : NULL;
}

bool input_copy_text(cli_input *in, input_texts *to, size_t index, const input_texts *from,
                     size_t from_index) {
    const char *const text = input_text_at(from, from_index);
    return text &&
           input_put_text(in, to, index, text, strlen(text), from->texts[from_index].string);
}
