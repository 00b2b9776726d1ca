/* --columns: numbers, ranges and names, with commas between them. */
#include "read/core/state.h"

#include <string.h>

typedef struct range {
    bool named;
    size_t first, last; /* from 1; last is SIZE_MAX in "5-" */
} range;

static size_t read_count(const char **at) {
    size_t count = 0;
    for (; input_is_digit(**at); ++*at)
        count = count > CLIFFORD_MAX_TERMS ? count : 10 * count + (size_t)(**at - '0');
    return count;
}

/* A range that is malformed has a first of 0. */
static range read_range(const char *text, size_t length) {
    if (strspn(text, INPUT_DIGITS "- ") < length)
        return (range){.named = true, .first = 1, .last = 1};
    const char *at = text + strspn(text, " ");
    range read = {.first = read_count(&at)};
    read.last = read.first;
    if (*at == '-') {
        at++;
        read.last = input_is_digit(*at) ? read_count(&at) : SIZE_MAX;
    }
    return at + strspn(at, " ") == text + length && read.first <= read.last ? read : (range){0};
}

/* Moves *at past the next part of the list, or to NULL after the last. */
static range next_range(const char **at, size_t *length) {
    *length = strcspn(*at, ",");
    const range read = read_range(*at, *length);
    *at = (*at)[*length] ? *at + *length + 1 : NULL;
    return read;
}

bool cli_input_columns_valid(const char *text) {
    for (size_t length; text;)
        if (!next_range(&text, &length).first)
            return false;
    return true;
}

bool input_columns_have_names(const char *columns) {
    for (size_t length; columns;)
        if (next_range(&columns, &length).named)
            return true;
    return false;
}

static bool same_name(const char *name, const char *text, size_t length) {
    for (; length && *text == ' '; length--)
        text++;
    for (size_t k = 0; k < length; k++)
        if (name[k] != (input_is_letter(text[k]) ? text[k] | ' ' : text[k]))
            return false;
    return !name[length];
}

/* The one column of that name, from 1, or 0. */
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
    input_sieve *sieve = &in->sieve;
    sieve->pick_count = 0;
    for (const char *at = input_columns(in) ? in->columns : "1-"; at;) {
        const char *const text = at;
        size_t length;
        range wanted = next_range(&at, &length);
        if (wanted.named) {
            const size_t column = find_column(header, text, length);
            if (!column)
                return false;
            wanted.first = wanted.last = column + shift;
        }
        wanted.last = wanted.last == SIZE_MAX ? width : wanted.last;
        if (wanted.last > width || (wanted.first > width && input_columns(in)))
            return false;
        for (size_t column = wanted.first; column <= wanted.last; column++) {
            if (!INPUT_RESERVE(in, sieve->picks, sieve->pick_room, sieve->pick_count + 1))
                return false;
            sieve->picks[sieve->pick_count++] = column - 1;
        }
    }
    return true;
}
