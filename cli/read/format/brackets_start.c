/* Decides whether a line starts a nested list, or is a line of a table that merely has brackets. */
#include "read/format/state.h"

#include <string.h>

/* How far into a line a label such as "R =" may reach, which is enough for the prefix of a log. A
 * line with a longer one is read as a line of a table. */
enum { LONGEST_LABEL = 200 };

size_t input_space_length(cli_input *in, size_t from) {
    size_t at = from;
    for (char c; input_is_blank(c = input_byte(in, at)) || c == '\n';)
        at++;
    return at - from;
}

size_t input_printout_length(const char *text) {
    if (*text != '<' && !input_is_letter(*text))
        return 0;
    const char *const name = *text == '<' ? "<Matrix " : *text == 'd' ? "dmat" : "mat";
    if (strncmp(text, name, strlen(name)) != 0)
        return 0;
    const char *const size = text + strlen(name);
    const bool sized = input_is_digit(size[0]) && size[1] == 'x' && input_is_digit(size[2]);
    return sized && size[3] == (*text == '<' ? ' ' : '(') ? strlen(name) + strlen("4x4(") : 0;
}

size_t input_wrapper_length(const char *text) {
    if (!input_is_letter(*text))
        return 0;
    const size_t length = strspn(text, INPUT_NAME_CHARACTERS);
    size_t start = length;
    while (start && text[start - 1] != '.')
        start--;
    const char *const names = text[length] == '(' ? "array asarray matrix mat tensor"
                              : text[length] == '['
                                  ? "float64 float32 int64 int any real complexf64"
                                  : "";
    return input_is_one_of(text + start, length - start, names) ? length : 0;
}

/* These look similar but are not lists: the unit "[rad]", Julia's
 * "[:, :, 1] =", R's "[1,] 0.8 0.6", and the labels in "[12:00:01] 0.8 0.6" and "(none),0.8,0.6".
 */
bool input_starts_list(const cli_input *in, const char *text) {
    if (input_wrapper_length(text) || input_printout_length(text))
        return true;
    if (!input_is_opener(*text))
        return false;
    const char *const first = text + 1 + strspn(text + 1, INPUT_BLANKS);
    if (input_is_opener(*first) || *first == '"' || *first == '\n' || !*first ||
        input_wrapper_length(first))
        return true;
    size_t length = 0;
    while (length < INPUT_LONGEST_ENTRY && first[length] && !strchr("\n]})", first[length]))
        length++;
    if (!input_is_closer(first[length]))
        return *text != '(' || !input_is_letter(*first);
    const char *const after = first + length + 1 + strspn(first + length + 1, INPUT_BLANKS);
    const char next = after[input_is_sign(*after) || *after == '['];
    const bool stamp =
        *after == '[' ? input_is_letter(next) : input_is_letter(next) || input_is_digit(next);
    const char *const cell = after + strspn(after, ",; ");
    const bool label = cell > after && !memchr(first, ',', length) && !strchr("\n[({", *cell) &&
                       !input_is_comment(cell);
    input_entry entry;
    if (*after == '=' || *after == ':' || stamp || label ||
        (*text == '(' && input_parse_entry(&entry, first, length)))
        return false;
    if (!length)
        return true;
    return *first != ',' && (in->data_begun || input_is_one_of(first, 4, "null") ||
                             strcspn(first, INPUT_DIGITS) < length);
}

bool input_enter_brackets(cli_input *in) {
    const char *const line = input_look(in);
    size_t at = strspn(line, INPUT_BLANKS);
    if (input_is_digit(line[at + input_is_sign(line[at])]) || input_is_comment(line + at))
        return false;
    while (!input_starts_list(in, line + at)) {
        /* With --carry, what looks like a label is a cell. */
        if (in->carried_count)
            return false;
        while (at < LONGEST_LABEL && line[at] && !strchr("\n=:>", line[at]))
            at++;
        if (at >= LONGEST_LABEL || line[at] == '\n' || !line[at])
            return false;
        at += 1 + strspn(line + at + 1, INPUT_BLANKS);
    }
    input_skip(in, at);
    return true;
}
