/* Spreads the members of a JSON object over two rows, one of keys and one of values. */
#include "read/format/state.h"

#include <string.h>
#include <strings.h>

enum {
    /* Room for a path such as "pose.position.x". The members of an object whose path is longer get
     * no columns of their own. */
    PATH_SIZE = 256
};

/* Whether a member is an array of plain values that --columns names. */
static bool is_named_list(const cli_input *in, const char *name, const input_member *member) {
    const char *const first = member->value + 1 + strspn(member->value + 1, " \t\n");
    if (*member->value != '[' || *first == ']' || strpbrk(first, "[]{") != member->end - 1)
        return false;
    size_t length;
    for (const char *at = in->columns; at;) {
        const char *const text = at += strspn(at, " ");
        if (input_next_columns(&at, &length).named && !strncasecmp(text, name, length) &&
            !name[length])
            return true;
    }
    return false;
}

/* Adds a key and a value for each member. Those of an inner object get keys such as "position.x",
 * whose start is the first length bytes of path. */
static void add_members(cli_input *in, input_row *keys, input_row *record, const char *object,
                        char path[PATH_SIZE], size_t length) {
    for (input_member member = {.end = object + 1}; input_json_next_member(&member);) {
        const char *name = input_json_scalar(in, member.name);
        const size_t end = length + strlen(name);
        if (end + 1 < PATH_SIZE) {
            stpcpy(path + length, name);
            name = path;
            if (*member.value == '{') {
                path[end] = '.';
                add_members(in, keys, record, member.value, path, end + 1);
                continue;
            }
        }
        input_add_word(in, keys, name, strlen(name), NULL);
        if (!input_is_json_container(member.value)) {
            const char *const text = input_json_scalar(in, member.value);
            input_note_typed(in, record, text, strlen(text), *member.value == '"');
            input_add_cell(in, record, text, strlen(text));
        } else if (is_named_list(in, name, &member)) {
            input_json_add_cells(in, record, member.value);
        } else {
            input_add_word(in, record, *member.value == '[' ? "[...]" : "{...}", strlen("[...]"),
                           NULL);
        }
        while (keys->count < record->count && input_add_word(in, keys, INPUT_SAME_MEMBER, 1, NULL))
            continue;
    }
}

void input_add_record(cli_input *in, input_row *keys) {
    input_row *record = input_add_row(in, INPUT_RECORD);
    char path[PATH_SIZE];
    if (record)
        add_members(in, keys, record, input_window(in), path, 0);
}
