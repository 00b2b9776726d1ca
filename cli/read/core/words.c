/* Recognizes small pieces of text: a word from a list, the start of a comment, R's labels,
 * and JSON's numbers. */
#include "read/core/words.h"

#include <string.h>
#include <strings.h>

bool input_is_one_of(const char *text, size_t length, const char *list) {
    while (*list) {
        const size_t name_length = strcspn(list, " ");
        if (name_length == length && strncasecmp(text, list, length) == 0)
            return true;
        list += name_length + (list[name_length] == ' ');
    }
    return false;
}

bool input_is_comment(const char *text) {
    if (*text != '#')
        return *text == '%' || *text == '!' || (text[0] == '/' && text[1] == '/');
    /* A spreadsheet writes ##### or an error such as #N/A for a cell that it cannot show. Those are
     * damaged cells rather than comments. The list includes the German spellings. */
    const size_t marks = strspn(text, "#");
    if (marks > 2 && text[marks] && strchr(",;\t", text[marks]))
        return false;
    return !input_is_one_of(text + 1, strcspn(text + 1, " \t\n,;!?"),
                            "n/a nv div/0 value ref name num null spill calc wert zahl bezug");
}

size_t input_r_label_length(const char *text) {
    if (*text != '[')
        return 0;
    const size_t inner = strspn(text + 1, INPUT_DIGITS ",");
    return inner > 1 && text[1 + inner] == ']' && (text[1] == ',' || text[inner] == ',') ? inner + 2
                                                                                         : 0;
}

size_t input_json_number_length(const char *text) {
    const char *at = text + (*text == '-');
    if (!input_is_digit(*at))
        return 0;
    at += *at == '0' ? 1 : strspn(at, INPUT_DIGITS);
    if (*at == '.' && input_is_digit(at[1]))
        at += 1 + strspn(at + 1, INPUT_DIGITS);
    if (*at == 'e' || *at == 'E') {
        const char *const exponent = at + 1 + input_is_sign(at[1]);
        at = input_is_digit(*exponent) ? exponent + strspn(exponent, INPUT_DIGITS) : at;
    }
    return (size_t)(at - text);
}

size_t input_count_numbers(const char *text, size_t length) {
    size_t count = 0;
    for (size_t at = 0, size; at < length; at += size + 1) {
        input_entry entry;
        size = strcspn(text + at, " \t,;\n");
        count += size && input_parse_entry(&entry, text + at, size) && entry.units == 1;
    }
    return count;
}
