/* Finds the members of a JSON object in its text, which Jansson has already found valid. Jansson's
 * own tree cannot serve here, since it keeps neither a value's line nor its digits as typed.
 * Invalid text gives a useless answer, but is never read past its end. */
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

bool input_json_next_member(input_member *member) {
    member->name = member->end + strspn(member->end, "," SPACES);
    if (*member->name != '"')
        return false;
    member->name_end = input_json_value_end(member->name);
    member->value = member->name_end + strspn(member->name_end, ":" SPACES);
    member->end = input_json_value_end(member->value);
    return true;
}

char *input_json_scalar(cli_input *in, const char *text, const char *end) {
    input_texts *scratch = &in->scanner->scratch;
    const size_t length = (size_t)(end - text);
    const bool string = *text == '"' && length > 1;
    input_clear_texts(scratch);
    if (!string || !memchr(text, '\\', length))
        return input_put_text(in, scratch, 0, text + string, string ? length - 2 : length, string);
    json_error_t error;
    json_t *value = json_loadb(text, length, JSON_DECODE_ANY | JSON_ALLOW_NUL, &error);
    if (!value && (json_error_code(&error) == json_error_out_of_memory || !*error.text))
        input_fail_memory(in);
    /* A string with a zero byte keeps its escapes, since it would otherwise be cut short. */
    const char *const decoded = json_string_value(value);
    char *const copy = decoded && strlen(decoded) == json_string_length(value)
                           ? input_put_text(in, scratch, 0, decoded, strlen(decoded), true)
                           : input_put_text(in, scratch, 0, text + 1, length - 2, true);
    json_decref(value);
    return copy;
}
