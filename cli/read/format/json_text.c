/* Walks through JSON in its text. A tree would take twenty times the memory, and keep neither a
 * value's line nor its digits as typed. Any bare word passes for a value, since Python writes NaN.
 * Text that input_json_check has not passed gives a useless answer, but is never read past its end.
 */
#include "read/format/state.h"

#include <jansson.h>
#include <string.h>

#define SPACES " \t\n"

size_t input_json_string_length(const char *text) {
    size_t at = 1;
    while (text[at += strcspn(text + at, "\"\\\n")] == '\\')
        at += text[at + 1] && text[at + 1] != '\n' ? 2 : 1;
    return text[at] == '"' ? at + 1 : 0;
}

const char *input_json_value_end(const char *text) {
    if (!input_is_json_container(text) && *text != '"')
        return *text ? text + 1 + strcspn(text + 1, ",]}" SPACES) : text;
    size_t depth = 0;
    do {
        text += strcspn(text, "\"[]{}");
        const size_t string = *text == '"' ? input_json_string_length(text) : 0;
        depth += input_is_json_container(text);
        depth -= *text == ']' || *text == '}';
        text += string ? string : *text != '\0';
    } while (depth && *text);
    return text;
}

static bool take(const char **at, char mark) {
    *at += strspn(*at, SPACES);
    return **at == mark && ++*at;
}

bool input_json_check(const char **at) {
    const bool object = take(at, '{');
    if (!object && !take(at, '[')) {
        const char *const start = *at;
        *at +=
            **at == '"' ? input_json_string_length(*at) : strspn(*at, INPUT_NAME_CHARACTERS "+-");
        return *at > start;
    }
    for (bool first = true; !take(at, object ? '}' : ']'); first = false) {
        if (!first && !take(at, ','))
            return false;
        *at += strspn(*at, SPACES);
        if ((object && !(**at == '"' && input_json_check(at) && take(at, ':'))) ||
            !input_json_check(at))
            return false;
    }
    return true;
}

const char *input_json_element(const char *text) {
    text += strspn(text, "," SPACES);
    return *text && *text != ']' ? text : NULL;
}

bool input_json_next_member(input_member *member) {
    member->name = member->end + strspn(member->end, "," SPACES);
    if (*member->name != '"')
        return false;
    member->value = input_json_value_end(member->name);
    member->value += strspn(member->value, ":" SPACES);
    member->end = input_json_value_end(member->value);
    return true;
}

char *input_json_scalar(cli_input *in, const char *text) {
    static char nothing[1];
    input_texts *scratch = &in->scanner->scratch;
    const size_t length = (size_t)(input_json_value_end(text) - text);
    const bool string = *text == '"' && length > 1;
    json_error_t error = {.text = "?"};
    json_t *value = string && memchr(text, '\\', length)
                        ? json_loadb(text, length, JSON_DECODE_ANY, &error)
                        : NULL;
    if (!value && (json_error_code(&error) == json_error_out_of_memory || !*error.text))
        input_fail_memory(in);
    input_clear_texts(scratch);
    /* A string that Jansson cannot decode, such as one with a zero byte, keeps its escapes. */
    char *const copy =
        value ? input_put_text(in, scratch, 0, json_string_value(value), json_string_length(value),
                               true)
              : input_put_text(in, scratch, 0, text + string, length - 2 * (size_t)string, string);
    json_decref(value);
    return copy ? copy : nothing;
}

void input_json_add_cells(cli_input *in, input_row *row, const char *value) {
    const bool list = *value == '[';
    for (const char *at = list ? input_json_element(value + 1) : value; at;
         at = list ? input_json_element(input_json_value_end(at)) : NULL) {
        const char *const text = input_json_scalar(in, at);
        input_add_cell(in, row, text, strlen(text));
    }
}
