/* A list of texts, each kept exactly as it was typed. Rows use one to remember their cells for
 * --carry. A list starts as {0}, and may have gaps. */
#ifndef SPINLIFT_CLI_READ_CORE_TEXTS_H
#define SPINLIFT_CLI_READ_CORE_TEXTS_H

#include "read/core/reader.h"

typedef struct input_text {
    size_t offset; /* Where it starts among the list's bytes, or SIZE_MAX for a gap. */
    bool string;   /* Its format declares it to be text, even if it looks like a number. */
} input_text;

typedef struct input_texts {
    input_text *texts;
    size_t count, room;
    char *bytes;
    size_t length, byte_room;
} input_texts;

/* Stores a text at an index. Returns the terminated copy, or NULL after a failure. */
char *input_put_text(cli_input *in, input_texts *list, size_t index, const char *text,
                     size_t length, bool string);

/* The text at an index, or NULL if there is none. */
const char *input_text_at(const input_texts *list, size_t index);

/* Copies a text from another list. Returns false if there is none, or after a failure. */
bool input_copy_text(cli_input *in, input_texts *to, size_t index, const input_texts *from,
                     size_t from_index);

static inline void input_clear_texts(input_texts *list) {
    list->count = list->length = 0;
}

#endif
