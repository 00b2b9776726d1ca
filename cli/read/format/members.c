/* Walks through the JSON around the data: an object that wraps them in one of its members, or any
 * object or list in which --key is being sought. It passes over all that is not wanted, and notes
 * the members that --carry names. */
#include "read/format/state.h"

#include <string.h>
#include <strings.h>

/* ---- Carried members ---- */

/* Finds the plain member that has that name, or a path such as "header.stamp", in an object. */
static bool find_member(cli_input *in, const char *object, const char *path, size_t length,
                        input_member *member) {
    for (*member = (input_member){.end = object + 1}; input_json_next_member(member);) {
        const char *const name = input_json_scalar(in, member->name);
        const size_t used = strlen(name);
        if (used > length || strncasecmp(name, path, used) != 0)
            continue;
        if (used == length)
            return !input_is_json_container(member->value);
        if (path[used] == '.' && *member->value == '{')
            return find_member(in, member->value, path + used + 1, length - used - 1, member);
    }
    return false;
}

void input_carry_members(cli_input *in, input_texts *carried) {
    for (size_t k = 0; k < in->carried_count; k++) {
        const input_column *column = &in->carried[k];
        input_member member;
        if (column->number ||
            !find_member(in, input_window(in), column->name, column->length, &member))
            continue;
        const char *const text = input_json_scalar(in, member.value);
        input_put_text(in, carried, k, text, strlen(text), *member.value == '"');
    }
}

void input_inherit_carried(cli_input *in, input_row *row) {
    const input_brackets *b = in->brackets;
    for (size_t k = 0; k < in->carried_count; k++)
        for (size_t level = b->height; level--;)
            if (input_copy_text(in, &row->carried, k, &b->carried[level], k))
                break;
}

input_row *input_add_row(cli_input *in, input_row_kind kind) {
    input_row *row = input_row_new(in, kind);
    if (row) {
        row->listed = in->brackets->depth > 0;
        input_inherit_carried(in, row);
        input_push(&in->scanner->scanned, row);
    }
    return row;
}

/* ---- Steps ---- */

void input_refuse_empty_key(cli_input *in, uint64_t line) {
    input_row *row = input_add_row(in, INPUT_CELLS);
    if (!row)
        return;
    input_break_row(in, row, "no numbers stand under the key %s", INPUT_QUOTE(in->flags.key));
    row->line = line;
    row->opens = row->closes = true;
}

/* Reads a number or a string that stands under the key, as if it were a labelled line. */
static void add_scalar(cli_input *in, const char *text) {
    const input_queue *scanned = &in->scanner->scanned;
    const input_row *const before = scanned->first ? scanned->last : NULL;
    char *const line = input_json_scalar(in, text);
    input_add_line(in, line, strlen(line));
    input_end_table(in);
    if (!scanned->first || scanned->last == before)
        input_refuse_empty_key(in, in->line);
    if (scanned->first)
        input_inherit_carried(in, scanned->last);
}

static input_step next_element(cli_input *in) {
    for (char c; input_is_blank(c = input_byte(in, 0)) || c == ',' || c == '\n';)
        input_skip(in, 1);
    const char *const text = input_look(in);
    if (!*text || *text == ']' || *text == '}')
        return INPUT_CLOSE;
    if (input_is_json_container(text))
        return INPUT_SEARCH_VALUE;
    /* A string may be longer than what has been looked at. */
    if (*text == '"' && !input_json_string_length(text))
        input_line_end(in, 0);
    input_skip(in, (size_t)(input_json_value_end(input_window(in)) - input_window(in)));
    return INPUT_PASSED;
}

input_step input_next_member(cli_input *in, input_level *level) {
    if (level->closer == ']')
        return next_element(in);
    const char *const text = input_window(in);
    input_member member = {.end = text};
    if (!input_json_next_member(&member)) {
        input_skip(in, (size_t)(member.name - text));
        return INPUT_CLOSE;
    }
    input_skip(in, (size_t)(member.value - text));
    const bool container = input_is_json_container(member.value);
    bool wanted = ++level->members == level->chosen[0] || level->members == level->chosen[1];
    if (level->role == INPUT_SEARCHED) {
        const char *const name = input_json_scalar(in, member.name);
        wanted = input_key_length(in, name) && !name[input_key_length(in, name)];
        in->scanner->key_found |= wanted;
    }
    if (container && (wanted || level->role == INPUT_SEARCHED))
        return wanted ? INPUT_READ_VALUE : INPUT_SEARCH_VALUE;
    if (wanted)
        add_scalar(in, member.value);
    input_skip(in, (size_t)(member.end - member.value));
    return INPUT_PASSED;
}

size_t input_key_length(const cli_input *in, const char *text) {
    size_t length = strlen(in->flags.key);
    length -=
        length > 1 && in->flags.key[length - 1] == ':' && strncmp(text, in->flags.key, length) != 0;
    return strncmp(text, in->flags.key, length) == 0 ? length : 0;
}
