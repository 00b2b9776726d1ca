/* Parses the value of --columns or --carry, a list of numbers, ranges and names such as
 * "2-4,7,qw,9-". */
#include "read/core/words.h"

#include <string.h>

/* Reads digits. The count stops growing once it is wider than any row, so it cannot overflow. */
static size_t read_count(const char **at) {
    size_t count = 0;
    for (; input_is_digit(**at); ++*at)
        count = count > CLIFFORD_MAX_TERMS ? count : 10 * count + (size_t)(**at - '0');
    return count;
}

/* Parses one element of the list. A malformed range comes back with a first of 0. */
static input_column_range read_range(const char *text, size_t length) {
    if (strspn(text, INPUT_DIGITS "- ") < length)
        return (input_column_range){.named = true, .first = 1, .last = 1};
    const char *at = text + strspn(text, " ");
    input_column_range read = {.first = read_count(&at)};
    read.last = read.first;
    if (*at == '-') {
        at++;
        read.last = input_is_digit(*at) ? read_count(&at) : SIZE_MAX;
    }
    return at + strspn(at, " ") == text + length && read.first <= read.last
               ? read
               : (input_column_range){0};
}

input_column_range input_next_columns(const char **at, size_t *length) {
    *length = strcspn(*at, ",");
    const input_column_range read = read_range(*at, *length);
    *at = (*at)[*length] ? *at + *length + 1 : NULL;
    return read;
}

bool cli_input_columns_valid(const char *text) {
    for (size_t length; text;)
        if (!input_next_columns(&text, &length).first)
            return false;
    return true;
}

bool input_columns_have_names(const char *columns) {
    for (size_t length; columns;)
        if (input_next_columns(&columns, &length).named)
            return true;
    return false;
}

size_t input_list_carried(input_column columns[CLI_INPUT_MAX_CARRIED], const char *text) {
    size_t count = 0;
    for (size_t length; text;) {
        const char *const name = text + strspn(text, " ");
        text = name;
        const input_column_range range = input_next_columns(&text, &length);
        if (!range.first || range.last - range.first >= CLI_INPUT_MAX_CARRIED - count)
            return 0;
        for (size_t number = range.first; number <= range.last; number++)
            columns[count++] = (input_column){range.named ? 0 : number, name, length};
    }
    return count;
}

size_t cli_input_carry_count(const char *text) {
    input_column columns[CLI_INPUT_MAX_CARRIED];
    return input_list_carried(columns, text);
}
