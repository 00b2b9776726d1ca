/* Decides what one JSON object is, once Jansson has parsed it. A factor, or a record of named
 * numbers such as a multivector, becomes rows. In a wrapper it finds the member that holds the
 * data, which brackets.c then reads from the text, as it reads all arrays. */
#include "read/format/state.h"

#include <jansson.h>
#include <string.h>
#include <strings.h>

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

bool input_check_whole_size(cli_input *in, size_t length, const char *what) {
    return length <= in->budget / TREE_BYTES ||
           input_fail(in, CLIFFORD_MATRIX_TOO_LARGE, in->line,
                      "this %s is past the limit of %zu MiB; give its items as a plain array or as "
                      "JSON Lines",
                      what, in->budget / TREE_BYTES >> 20);
}

bool input_mask_code_page(cli_input *in, size_t length) {
    char *const text = input_window(in);
    /* In Shift JIS, the second byte of a character may look like a backslash. */
    for (size_t k = in->carried_count ? 0 : length; k--;)
        if (text[k] & 0x80 || (text[k] == '\\' && k && text[k - 1] & 0x80))
            text[k] = '?';
    return !in->carried_count;
}

/* The length of the object ahead. If it is cut short, sets *cut and gives the length of what there
 * is. */
static size_t object_length(cli_input *in, size_t open_brackets, bool *cut) {
    size_t depth = 0, at = 0, lines = 0;
    bool quoted = false;
    for (char c, last = '\0'; (c = input_byte(in, at)); at++) {
        if (!input_check_whole_size(in, at, "JSON object"))
            return 0;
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
static json_t *load(cli_input *in, size_t length, bool searched, json_error_t *error) {
    /* A search reads each member of the name, so it has no need to refuse a name that repeats. */
    const size_t flags =
        (searched ? 0 : JSON_REJECT_DUPLICATES) | JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL;
    json_t *object = json_loadb(input_window(in), length, flags, error);
    if (!object && json_error_code(error) == json_error_invalid_utf8 &&
        input_mask_code_page(in, length))
        object = json_loadb(input_window(in), length, flags, error);
    return object;
}

/* Adds an empty row to the scanned ones. listed says whether the object is inside a list. */
static input_row *add_row(cli_input *in, input_row_kind kind, bool listed) {
    input_row *row = input_row_new(in, kind);
    if (row) {
        row->listed = listed;
        input_inherit_carried(in, row);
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

/* Adds a row of the keys of the object ahead, which serves as a header, and a row of its values. */
static void add_record(cli_input *in, bool listed) {
    input_row *keys = add_row(in, INPUT_KEYS, listed), *record = add_row(in, INPUT_RECORD, listed);
    if (keys && record)
        input_fill_record(in, keys, record);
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
    if (in->shape.rows == 1 && in->shape.columns <= 4 &&
        json_is_number(json_object_get(value, "w")))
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

static bool is_carried(const cli_input *in, const char *key) {
    for (size_t k = 0; k < in->carried_count; k++)
        if (strlen(key) == in->carried[k].length &&
            strncasecmp(key, in->carried[k].name, strlen(key)) == 0)
            return true;
    return false;
}

/* The keys of the members that hold the data: none, one or two. */
typedef struct choice {
    const char *keys[2];
    bool ambiguous; /* Either of the two could be meant. */
} choice;

/* Finds the only member of the right shape, or else the only array or object. */
static choice choose_by_shape(const cli_input *in, json_t *object) {
    /* A pose may be spread over inner objects, as a position and an orientation. */
    const bool spread = input_expects_quaternions(in) && in->shape.columns > 4;
    choice chosen = {0};
    size_t containers = 0, numbers = 0, holders = 0;
    const char *key, *container = NULL;
    json_t *value;
    json_object_foreach(object, key, value) {
        numbers += json_is_number(value) && !is_carried(in, key);
        containers += is_container(value);
        container = json_is_array(value) || (json_is_object(value) && !spread) ? key : container;
        if (in->content == INPUT_ARRAYS && holders < 2 && holds_items(in, value, false))
            chosen.keys[holders++] = key;
    }
    chosen.ambiguous = holders == 2;
    if (!holders && containers == 1 &&
        numbers < (in->content == INPUT_MULTIVECTORS ? 1 : LEAST_RECORD))
        chosen.keys[0] = container;
    return chosen;
}

/* Finds the members that hold the data. In order of preference, those are "data" under --key, the
 * one named by --columns, the two matrices that polar writes, or one chosen by its shape. */
static choice choose_member(cli_input *in, json_t *object) {
    if (in->key && is_container(json_object_get(object, "data")))
        return (choice){.keys = {"data"}};
    const json_t *value = in->columns ? json_object_get(object, in->columns) : NULL;
    if (is_container(value)) {
        in->member_chosen = true;
        return (choice){.keys = {in->columns}};
    }
    if (in->columns && !in->member_chosen && input_columns_have_names(in->columns) &&
        (value || strchr(in->columns, ',')))
        return (choice){0};
    if (is_container(json_object_get(object, "orthogonal")) &&
        is_container(json_object_get(object, "positive")))
        return (choice){.keys = {"orthogonal", "positive"}};
    return choose_by_shape(in, object);
}

/* The place of a member in its object, counted from 1, or 0 for a key of NULL. Jansson keeps the
 * members in the order of the text. */
static size_t place_of(json_t *object, const char *wanted) {
    size_t place = 0;
    const char *key;
    const json_t *value;
    json_object_foreach(object, key, value) {
        place++;
        if (wanted && strcmp(key, wanted) == 0)
            return place;
    }
    return 0;
}

/* Whether the object declares a size that no matrix or pose has, as OpenCV does beside a flat list.
 * Twelve numbers in four rows would otherwise be read as a pose of three. */
static bool declares_other_size(const json_t *object) {
    const double rows = json_number_value(json_object_get(object, "rows"));
    const double columns = json_number_value(json_object_get(object, "cols"));
    return rows > 1 && columns > 1 && columns != rows && columns != rows + 1 &&
           !is_container(json_array_get(json_object_get(object, "data"), 0));
}

/* Notes the first stamp beside the data, or any plain member beside a "result", where --carry
 * writes its cells. */
static void note_dropped(cli_input *in, json_t *object) {
    const char *key;
    const json_t *value;
    if (in->columns || in->carried_count)
        return;
    json_object_foreach(object, key, value) {
        if (!*in->scanner->dropped && !is_container(value) &&
            (strstr(key, "time") || strstr(key, "stamp") || json_object_get(object, "result")))
            cli_input_quote(in->scanner->dropped, key, strlen(key));
    }
}

const char *cli_input_dropped_member(const cli_input *input) {
    return input->scanner->dropped;
}

/* Turns a parsed object into rows, or returns false and sets the members that are to be read. */
static bool take_object(cli_input *in, json_t *object, input_level *level, bool listed) {
    const bool factors = in->content == INPUT_FACTORS;
    const bool factor =
        factors && (json_object_get(object, "kind") || json_object_get(object, "angle"));
    const choice chosen = factor ? (choice){0} : choose_member(in, object);
    const bool other_size = in->key && declares_other_size(object);
    if (chosen.keys[0] && !chosen.ambiguous && !other_size) {
        level->chosen[0] = place_of(object, chosen.keys[0]);
        level->chosen[1] = place_of(object, chosen.keys[1]);
        note_dropped(in, object);
        return false;
    }
    input_row *row = chosen.keys[0] ? add_row(in, INPUT_CELLS, listed) : NULL;
    if (row && chosen.ambiguous)
        input_break_row(in, row, "both %s and %s could be meant; choose one with --columns NAME",
                        INPUT_QUOTE(chosen.keys[0]), INPUT_QUOTE(chosen.keys[1]));
    else if (row)
        input_break_row(in, row, "its rows and cols are not those of a square matrix or a pose");
    else if (factors)
        add_factor(in, object, listed);
    else
        add_record(in, listed);
    return true;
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

bool input_scan_object(cli_input *in, input_level *level) {
    input_brackets *b = in->brackets;
    const bool searched = level->role == INPUT_SEARCHED, valid = input_in_valid_json(b);
    level->valid = true;
    if (valid && searched)
        return false;
    bool cut = false;
    const size_t length = valid
                              ? (size_t)(input_json_value_end(input_window(in)) - input_window(in))
                              : object_length(in, b->height, &cut);
    if (in->failure)
        return true;
    /* When a line of JSON Lines is cut short, the lists that it opened will never be closed. */
    if (cut && in->line == b->line && !b->columns_height &&
        input_byte(in, length + (input_byte(in, length) != 0)) != '{')
        b->height = b->depth = 0;
    json_error_t error;
    json_t *object = load(in, length, searched, &error);
    if (!object)
        refuse_syntax(in, &error, b->depth > 0);
    /* The key may be in the refused object, so its absence must not be reported instead. */
    in->scanner->key_found |= !object;
    const bool taken = !object || (!searched && take_object(in, object, level, b->depth > 0));
    if (taken)
        input_skip(in, length);
    json_decref(object);
    return taken;
}
