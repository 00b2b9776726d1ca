/* Turns one JSON object, parsed by Jansson, into rows. The object may be a factor, a record of
 * named numbers such as a multivector, or a wrapper with the data in one of its members. JSON
 * arrays outside objects are left to brackets.c, which need not hold them whole. */
#include "read/format/state.h"

#include <jansson.h>
#include <string.h>

enum {
    /* Jansson's tree takes about this many bytes for each byte of text. An object is refused if its
     * tree would exceed the reader's budget. */
    TREE_BYTES = 8,
    /* An object with this many numbers of its own, as a quaternion has, is read as a record rather
     * than as a wrapper around its only array. */
    LEAST_RECORD = 4
};

bool input_fail_nesting(cli_input *in) {
    return input_fail(in, CLIFFORD_SYNTAX, in->line,
                      "brackets are past the limit of %d levels of nesting", CLI_INPUT_MAX_DEPTH);
}

/* The length of the object ahead. If it is cut short, sets *cut and gives the length of what there
 * is. */
static size_t object_length(cli_input *in, size_t open_brackets, bool *cut) {
    size_t depth = 0, at = 0, lines = 0;
    bool quoted = false;
    for (char c, last = '\0'; (c = input_byte(in, at)); at++) {
        if (at > in->budget / TREE_BYTES)
            return input_fail(in, CLIFFORD_MATRIX_TOO_LARGE, in->line,
                              "this JSON object is past the limit of %zu MiB; give its items as a "
                              "plain array or as JSON Lines",
                              in->budget / TREE_BYTES >> 20);
        if (c == '\n') {
            const char next = input_byte(in, at + 1);
            /* In JSON Lines, a new value on the second line shows that the first was cut short. */
            const bool starts_anew =
                (next == '{' && last != '[') || (next == '[' && !strchr(":,[", last));
            if (quoted || (!lines++ && starts_anew))
                break;
        } else if (quoted) {
            at += c == '\\' && input_byte(in, at + 1);
            quoted = c != '"';
        } else if (c == '{' || c == '[') {
            if (++depth + open_brackets > CLI_INPUT_MAX_DEPTH)
                return input_fail_nesting(in);
        } else if ((c == '}' || c == ']') && --depth == 0) {
            return at + 1;
        } else {
            quoted = c == '"';
        }
        last = (char)(input_is_blank(c) ? last : c);
    }
    *cut = true;
    return at;
}

/* Parses the next length bytes. Returns NULL and fills in the error if they are not valid JSON. */
static json_t *load(cli_input *in, size_t length, json_error_t *error) {
    const size_t flags = JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL;
    char *const text = input_window(in);
    json_t *object = json_loadb(text, length, flags, error);
    if (object || json_error_code(error) != json_error_invalid_utf8)
        return object;
    /* The text is probably in a legacy code page, so replace its non-ASCII bytes and try again. In
     * Shift JIS, the second byte of a character may look like a backslash. */
    for (size_t k = length; k--;)
        if (text[k] & 0x80 || (text[k] == '\\' && k && text[k - 1] & 0x80))
            text[k] = '?';
    return json_loadb(text, length, flags, error);
}

/* Adds an empty row to the scanned ones. listed says whether the object is inside a list. */
static input_row *add_row(cli_input *in, input_row_kind kind, bool listed) {
    input_row *row = input_row_new(in, kind);
    if (row) {
        row->listed = listed;
        input_push(&in->scanner->scanned, row);
    }
    return row;
}

static void add_value(cli_input *in, input_row *row, const json_t *value) {
    if (json_is_number(value)) {
        input_add_number(in, row, json_number_value(value));
    } else if (json_is_string(value)) {
        input_add_cell(in, row, json_string_value(value), json_string_length(value));
    } else {
        const char *const word = !value                 ? "nothing"
                                 : json_is_null(value)  ? "null"
                                 : json_is_true(value)  ? "true"
                                 : json_is_false(value) ? "false"
                                 : json_is_array(value) ? "[...]"
                                                        : "{...}";
        input_add_word(in, row, word, strlen(word), NULL);
    }
}

/* Adds a row of the object's keys, which serves as a header, and a row of its values. */
static void add_record(cli_input *in, json_t *object, bool listed) {
    input_row *keys = add_row(in, INPUT_KEYS, listed), *record = add_row(in, INPUT_RECORD, listed);
    const char *key;
    const json_t *value;
    json_object_foreach(object, key, value) {
        if (!keys || !record || !input_add_word(in, keys, key, strlen(key), NULL))
            return;
        add_value(in, record, value);
    }
}

/* Adds a factor as the row that its text form has: "rotation 1 2 0.7" or "reflection 3". */
static void add_factor(cli_input *in, const json_t *object, bool listed) {
    input_row *row = add_row(in, INPUT_RECORD, listed);
    if (!row)
        return;
    const json_t *plane = json_object_get(object, "plane"), *axis = json_object_get(object, "axis");
    const json_t *kind = json_object_get(object, "kind"), *angle = json_object_get(object, "angle");
    if (!json_is_string(kind) || (axis ? plane || angle : json_array_size(plane) != 2 || !angle)) {
        input_break_row(in, row,
                        "a factor needs \"kind\", and either \"axis\" or both "
                        "\"plane\": [i, j] and \"angle\"");
        return;
    }
    add_value(in, row, kind);
    add_value(in, row, axis ? axis : json_array_get(plane, 0));
    if (!axis) {
        add_value(in, row, json_array_get(plane, 1));
        add_value(in, row, angle);
    }
}

/* ---- Finding the data in a wrapper ---- */

static bool is_container(const json_t *value) {
    return json_is_array(value) || json_is_object(value);
}

/* Whether a value holds arrays of the expected shape. in_list says whether it is an element of an
 * array. The recursion is bounded, since object_length has limited the nesting. */
static bool holds_items(const cli_input *in, json_t *value, bool in_list) {
    const char *key;
    json_t *member;
    if (in->shape.rows == 1 && json_is_number(json_object_get(value, "w")))
        return true;
    json_object_foreach(value, key, member) {
        if (holds_items(in, member, false))
            return true;
    }
    member = json_array_get(value, 0);
    if (is_container(member))
        return (in->shape.parts > 1 && json_is_array(member)) || holds_items(in, member, true);
    const size_t size = json_array_size(value);
    input_entry entry;
    if (!json_is_number(member) &&
        !(json_is_string(member) &&
          input_parse_entry(&entry, json_string_value(member), json_string_length(member))))
        return false;
    if (!in->shape.rows)
        return in_list || input_square_root(size) > 2;
    return input_fits(in, size) && (in_list || size >= in->shape.rows * in->shape.columns);
}

/* The member that holds the data. If two could be meant, there is none, and keys names both. */
typedef struct choice {
    json_t *member; /* This is a new reference, or NULL. */
    const char *keys[2];
} choice;

/* Finds the member that holds the data. In order of preference, that is the one named by --columns,
 * the two matrices that polar writes, the only member of the right shape, or the only array or
 * object. */
static choice choose_member(cli_input *in, json_t *object) {
    choice chosen = {0};
    json_t *value = in->columns ? json_object_get(object, in->columns) : NULL;
    if (is_container(value)) {
        in->scanner->member_chosen = true;
        return (choice){.member = json_incref(value)};
    }
    if (in->columns && !in->scanner->member_chosen && input_columns_have_names(in->columns) &&
        (value || strchr(in->columns, ',')))
        return chosen;
    json_t *const orthogonal = json_object_get(object, "orthogonal");
    json_t *const positive = json_object_get(object, "positive");
    if (is_container(orthogonal) && is_container(positive))
        return (choice){.member = json_pack("[OO]", orthogonal, positive)};
    size_t containers = 0, numbers = 0, holders = 0;
    json_t *container = NULL, *holder = NULL;
    const char *key;
    json_object_foreach(object, key, value) {
        numbers += json_is_number(value);
        containers += is_container(value);
        container = is_container(value) ? value : container;
        if (in->content == INPUT_ARRAYS && holders < 2 && holds_items(in, value, false)) {
            chosen.keys[holders++] = key;
            holder = value;
        }
    }
    if (holders == 1)
        chosen.member = json_incref(holder);
    else if (!holders && containers == 1 &&
             numbers < (in->content == INPUT_MULTIVECTORS ? 1 : LEAST_RECORD))
        chosen.member = json_incref(container);
    return chosen;
}

/* Replaces the object's text with that of the member, which the scanner of brackets reads next. */
static void replace_by_member(cli_input *in, size_t length, const json_t *member) {
    const size_t size = json_dumpb(member, NULL, 0, JSON_COMPACT);
    input_row *scratch = input_row_new(in, INPUT_CELLS);
    if (scratch && INPUT_RESERVE(in, scratch->text, scratch->text_room, size + 1)) {
        if (size && json_dumpb(member, scratch->text, size, JSON_COMPACT) == size)
            input_replace(in, length, scratch->text, size);
        else
            input_fail_memory(in);
    }
    input_row_release(in, scratch);
}

/* Adds a broken row with Jansson's message, in which the user's text is quoted safely. */
static void refuse_syntax(cli_input *in, const json_error_t *error, bool listed) {
    if (json_error_code(error) == json_error_out_of_memory || !*error->text)
        input_fail_memory(in);
    input_row *row = add_row(in, INPUT_CELLS, listed);
    if (!row)
        return;
    const char *const near = strstr(error->text, " near '");
    const char *const found = near ? near + strlen(" near '") : "";
    char quote[CLI_INPUT_QUOTE_SIZE];
    int length = 0;
    while (error->text + length != near && error->text[length] >= ' ' && error->text[length] <= '~')
        length++;
    input_break_row(in, row, "invalid JSON: %.*s%s%s", length, error->text, *found ? " near " : "",
                    *found ? cli_input_quote(quote, found, strlen(found) - 1) : "");
    row->line += error->line > 0 ? (uint64_t)error->line - 1 : 0;
}

bool input_scan_object(cli_input *in, input_nesting *around) {
    bool cut = false;
    const size_t length = object_length(in, around->height, &cut);
    if (in->failure)
        return false;
    /* When a line of JSON Lines is cut short, the lists that it opened will never be closed. */
    if (cut && in->line == around->line &&
        input_byte(in, length + (input_byte(in, length) != 0)) != '{')
        around->height = around->depth = 0;
    const bool listed = around->depth > 0;
    json_error_t error;
    json_t *object = load(in, length, &error);
    const bool factor = in->content == INPUT_FACTORS &&
                        (json_object_get(object, "kind") || json_object_get(object, "angle"));
    const choice chosen = object && !factor ? choose_member(in, object) : (choice){0};
    input_row *row;
    if (chosen.member)
        replace_by_member(in, length, chosen.member);
    else if (!object)
        refuse_syntax(in, &error, listed);
    else if (in->content == INPUT_FACTORS)
        add_factor(in, object, listed);
    else if (!chosen.keys[1])
        add_record(in, object, listed);
    else if ((row = add_row(in, INPUT_CELLS, listed)))
        input_break_row(in, row, "both %s and %s could be meant; choose one with --columns NAME",
                        INPUT_QUOTE(chosen.keys[0]), INPUT_QUOTE(chosen.keys[1]));
    if (!chosen.member)
        input_skip(in, length);
    json_decref(chosen.member);
    json_decref(object);
    return !chosen.member;
}
