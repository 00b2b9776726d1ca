/* Carries out --key outside brackets. It passes over every line but those that start with the key
 * as their label, and hands JSON and YAML to the search in members.c. */
#include "read/format/state.h"

#include <string.h>

/* How far to look for a line that tells YAML from labelled lines. Real files show it within a few
 * lines; one that has not by here is read as labelled lines. */
enum { LONGEST_PREAMBLE = 1 << 20 };

/* The length of the key as a label at the start of a line, with any quotes around it and the mark
 * after it, or 0 if the line has no such label. */
static size_t label_length(const cli_input *in, const char *line) {
    const size_t quoted = *line == '"', length = input_key_length(in, line + quoted);
    if (!length || (quoted && line[1 + length] != '"'))
        return 0;
    const char *const end = line + length + 2 * quoted;
    const char *const mark = end + strspn(end, INPUT_BLANKS);
    /* A letter straight after a colon continues the label, as in VERTEX_SE3:QUAT. */
    if (*mark && strchr(":=,;", *mark))
        return *end == ':' && input_is_letter(end[1]) ? 0 : (size_t)(mark + 1 - line);
    return mark > end || !*end || *end == '\n' || end[-1] == ':' ? (size_t)(mark - line) : 0;
}

static bool ends_line(const char *text) {
    return !*text || *text == '\n' || input_is_comment(text);
}

/* What one line shows about the whole file. Lines such as "Tr: 1 0 0" are valid in both layouts, so
 * it takes some structure that only YAML has. */
static input_layout layout_of_line(const cli_input *in, const char *line) {
    const char *const start = line + strspn(line, INPUT_BLANKS);
    if (strncmp(line, "%YAML", strlen("%YAML")) == 0 || input_is_yaml_marker(line, "---") ||
        input_is_yaml_marker(start, "-"))
        return INPUT_YAML;
    if (ends_line(start) || strncmp(line, "```", strlen("```")) == 0)
        return INPUT_UNDECIDED;
    const char *colon = start + strcspn(start, ":\n");
    while (*colon == ':' && !input_is_yaml_marker(colon, ":"))
        colon += 1 + strcspn(colon + 1, ":\n");
    if (*colon != ':' || input_is_json_container(start))
        return start > line && !label_length(in, start) && *start != '{' ? INPUT_UNDECIDED
                                                                         : INPUT_LABELLED;
    const char *const value = colon + 1 + strspn(colon + 1, INPUT_BLANKS);
    if (*value &&
        (strchr("{!&*|>", *value) || (*value == '[' && value[strcspn(value, ",\n")] == ',')))
        return INPUT_YAML;
    if (label_length(in, start) && !ends_line(value))
        return INPUT_LABELLED;
    return start > line ? INPUT_YAML : INPUT_UNDECIDED;
}

static input_layout find_layout(cli_input *in) {
    const char *const first = input_look(in);
    /* JSON may be one line of any length, so its end is not sought. */
    if (input_is_json_container(first + strspn(first, INPUT_BLANKS)))
        return INPUT_LABELLED;
    for (size_t at = 0, end; at < LONGEST_PREAMBLE && input_byte(in, at); at = end + 1) {
        end = input_line_end(in, at);
        const input_layout layout = layout_of_line(in, input_window(in) + at);
        if (layout != INPUT_UNDECIDED)
            return layout;
    }
    return INPUT_LABELLED;
}

/* Whether JSON starts here, rather than a line of a log such as "[INFO] ready". */
static bool starts_json(cli_input *in) {
    const char first = input_byte(in, 0);
    if (first != '{' && first != '[')
        return false;
    const char next = input_byte(in, 1 + input_space_length(in, 1));
    return next == '"' || (first == '[' && (next == '{' || next == '['));
}

/* Ends the rows under a label that stands alone on its line. */
static void end_block(cli_input *in) {
    input_scanner *scanner = in->scanner;
    if (scanner->empty_label)
        input_refuse_empty_key(in, scanner->empty_label);
    scanner->empty_label = 0;
    scanner->under_label = false;
}

/* Whether the line ahead holds data under such a label. */
static bool continues_block(cli_input *in, const char *line) {
    input_entry entry;
    return in->scanner->under_label &&
           (input_is_digit(line[input_is_sign(*line)]) ||
            (input_parse_entry(&entry, line, strcspn(line, " \t,;\n")) &&
             (entry.units == 1 || in->shape.parts > 1)) ||
            input_starts_list(in, line));
}

/* How many numbers the line has, or 0 if it starts with anything else. */
static size_t numbers_in_row(const char *line) {
    line += strspn(line, INPUT_BLANKS);
    size_t length = 0;
    while (!ends_line(line + length))
        length++;
    return length && input_count_numbers(line, 1) ? input_count_numbers(line, length) : 0;
}

input_step input_next_keyed(cli_input *in) {
    input_scanner *scanner = in->scanner;
    if (scanner->layout == INPUT_UNDECIDED)
        scanner->layout = find_layout(in);
    if (!input_byte(in, 0)) {
        end_block(in);
        if (!scanner->key_found)
            input_fail(in, CLIFFORD_SYNTAX, 0,
                       "no label, and no member of JSON or YAML, is named %s",
                       INPUT_QUOTE(in->flags.key));
        return INPUT_CLOSE;
    }
    if (scanner->layout == INPUT_YAML)
        return input_convert_yaml(in) ? INPUT_SEARCH_VALUE : INPUT_PASSED;
    const size_t indent = strspn(input_look(in), INPUT_BLANKS), above = scanner->label_numbers;
    scanner->label_numbers = 0;
    input_skip(in, indent);
    const char *const line = input_look(in);
    const size_t label = label_length(in, line);
    if (label) {
        end_block(in);
        scanner->key_found = true;
        scanner->label_indent = indent;
        scanner->label_numbers = numbers_in_row(line + label);
        input_skip(in, label);
        if (!ends_line(line + label + strspn(line + label, " \t,;")))
            return INPUT_READ_VALUE;
        scanner->under_label = scanner->gap = true;
        scanner->empty_label = in->line;
    } else if (continues_block(in, line)) {
        scanner->empty_label = 0;
        return INPUT_READ_VALUE;
    } else if (above && indent > scanner->label_indent && numbers_in_row(line)) {
        scanner->label_numbers = above;
        return INPUT_READ_VALUE;
    } else if (above > 1 && numbers_in_row(line) == above) {
        input_note(
            in, INPUT_POSSIBLE_ROW, in->line,
            "this row has no label, and is skipped; if it continues the one above, indent it");
    } else if (ends_line(line)) {
        scanner->label_numbers = above;
    } else {
        end_block(in);
        if (starts_json(in))
            return INPUT_SEARCH_VALUE;
    }
    input_skip(in, input_line_end(in, 0) + 1);
    return INPUT_PASSED;
}
