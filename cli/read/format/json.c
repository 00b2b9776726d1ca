/* Decides what one JSON object is. A factor, or a record of named numbers such as a multivector,
 * becomes rows. In a wrapper it finds the member that holds the data, which brackets.c then reads
 * as it reads all arrays. */
#include "read/format/state.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    /* The text of an object or a document may take one part in this many of the budget, which
     * leaves room for the copies that YAML needs. */
    WHOLE_SHARE = 8,
    /* An object with this many numbers of its own, as a quaternion has, is read as a record rather
     * than as a wrapper around its only array. */
    LEAST_RECORD = 4
};

#define QUOTE_NAME(member) CLI_QUOTE((member).name + 1, input_json_string_length((member).name) - 2)

bool input_fail_nesting(cli_input *in) {
    return input_fail(in, CLIFFORD_SYNTAX, in->line,
                      "brackets are past the limit of %d levels of nesting", CLI_INPUT_MAX_DEPTH);
}

bool input_check_whole_size(cli_input *in, size_t length, const char *what) {
    return length <= in->budget / WHOLE_SHARE ||
           input_fail(in, CLIFFORD_MATRIX_TOO_LARGE, in->line,
                      "this %s is past the limit of %zu MiB; give its items as a plain array or as "
                      "JSON Lines",
                      what, in->budget / WHOLE_SHARE >> 20);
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

/* The value of the one member of that name in the object ahead, or "". */
static const char *member_named(cli_input *in, const char *wanted) {
    const char *value = "";
    size_t count = 0;
    for (input_member member = {.end = input_window(in) + 1}; input_json_next_member(&member);)
        if (strcmp(input_json_scalar(in, member.name), wanted) == 0 && !count++)
            value = member.value;
    return count == 1 ? value : "";
}

/* Adds a factor as the row that its text form has: "rotation 1 2 0.7" or "reflection 3". */
static void add_factor(cli_input *in, input_row *row) {
    const char *const kind = member_named(in, "kind"), *const axis = member_named(in, "axis");
    const char *const plane = member_named(in, "plane"), *const angle = member_named(in, "angle");
    input_json_add_cells(in, row, kind);
    input_json_add_cells(in, row, *axis ? axis : plane);
    if (*angle)
        input_json_add_cells(in, row, angle);
    if (*kind != '"' || (*axis ? *plane || *angle : *plane != '[' || !*angle || row->count != 4))
        input_break_row(in, row,
                        "a factor needs \"kind\", and either \"axis\" or both "
                        "\"plane\": [i, j] and \"angle\"");
}

/* ---- Finding the data in a wrapper ---- */

/* Whether a value holds arrays of the expected shape. in_list says whether it is an element of an
 * array. The recursion is bounded, since object_length has limited the nesting. */
static bool holds_items(cli_input *in, const char *value, bool in_list) {
    const bool quaternions = in->shape.rows == 1 && in->shape.columns <= 4;
    for (input_member member = {.end = value + 1};
         *value == '{' && input_json_next_member(&member);)
        if (holds_items(in, member.value, false) ||
            (quaternions && !strncmp(member.name, "\"w\"", 3) &&
             input_json_number_length(member.value)))
            return true;
    const char *const first = *value == '[' ? input_json_element(value + 1) : NULL;
    if (!first || input_is_json_container(first))
        return first && ((in->shape.parts > 1 && *first == '[') || holds_items(in, first, true));
    size_t size = 0;
    for (const char *at = first; at; at = input_json_element(input_json_value_end(at)))
        size++;
    const char *const text = input_json_scalar(in, first);
    input_entry entry;
    if (!input_parse_entry(&entry, text, strlen(text)))
        return false;
    if (!in->shape.rows)
        return in_list || input_square_root(size) > 2;
    return input_fits(in, size) && (in_list || size >= in->shape.rows * in->shape.columns);
}

static bool is_carried(cli_input *in, const char *name) {
    const char *const key = input_json_scalar(in, name);
    for (size_t k = 0; k < in->carried_count; k++)
        if (strlen(key) == in->carried[k].length &&
            strncasecmp(key, in->carried[k].name, strlen(key)) == 0)
            return true;
    return false;
}

static void note_other_members(cli_input *in, input_member data) {
    const char *const keeping = in->flags.may_carry ? ", and --carry NAME keeps a plain one" : "";
    for (input_member other = {.end = input_window(in) + 1};
         !in->notes[INPUT_LEFT_OUT] && input_json_next_member(&other);)
        if (other.name != data.name && !is_carried(in, other.name))
            input_note(
                in, INPUT_LEFT_OUT, in->line,
                "the member %s is left out, like any other beside %s; --columns picks the data%s",
                QUOTE_NAME(other), QUOTE_NAME(data), keeping);
}

/* Finds the value of the only member of the right shape, or else of the only array or object. If
 * either of two could be meant, it adds a broken row and returns false. */
static bool choose_by_shape(cli_input *in, const char **chosen) {
    /* A pose may be spread over inner objects, as a position and an orientation. */
    const bool spread = input_expects_quaternions(in) && in->shape.columns > 4;
    input_member holders[2] = {0}, container = {0}, member = {.end = input_window(in) + 1};
    size_t containers = 0, numbers = 0, count = 0;
    while (input_json_next_member(&member)) {
        numbers += input_json_number_length(member.value) && !is_carried(in, member.name);
        containers += input_is_json_container(member.value);
        container = *member.value == '[' || (*member.value == '{' && !spread) ? member : container;
        if (in->content == INPUT_ARRAYS && count < 2 && holds_items(in, member.value, false))
            holders[count++] = member;
    }
    if (!count && containers == 1 &&
        numbers < (in->content == INPUT_MULTIVECTORS ? 1 : LEAST_RECORD))
        holders[0] = container;
    if (count == 2)
        input_break_row(in, input_add_row(in, INPUT_CELLS),
                        "both %s and %s could be meant; choose one with --columns NAME",
                        QUOTE_NAME(holders[0]), QUOTE_NAME(holders[1]));
    else if (holders[0].name)
        note_other_members(in, holders[0]);
    *chosen = holders[0].value;
    return count < 2;
}

/* Whether the object declares a size that no matrix or pose has, as OpenCV does beside a flat list.
 * Twelve numbers in four rows would otherwise be read as a pose of three. */
static bool declares_other_size(cli_input *in) {
    const unsigned long rows = strtoul(member_named(in, "rows"), NULL, 10);
    const unsigned long columns = strtoul(member_named(in, "cols"), NULL, 10);
    const char *const data = member_named(in, "data");
    const char *const first = *data == '[' ? input_json_element(data + 1) : NULL;
    return rows > 1 && columns > 1 && columns != rows && columns != rows + 1 &&
           !(first && input_is_json_container(first));
}

/* Finds the members that hold the data, if any do: "data" under --key, the one named by --columns,
 * the two matrices that polar writes, or else what choose_by_shape finds and returns. */
static bool choose_members(cli_input *in, const char *chosen[2]) {
    const char *const named = in->columns ? member_named(in, in->columns) : "";
    const char *const data = in->flags.key ? member_named(in, "data") : "";
    const char *const orthogonal = member_named(in, "orthogonal");
    if (input_is_json_container(data) || input_is_json_container(named)) {
        chosen[0] = input_is_json_container(data) ? data : named;
        in->member_chosen |= chosen[0] == named;
        return true;
    }
    if (input_columns_apply(in) && input_columns_have_names(in->columns) &&
        (*named || strchr(in->columns, ',')))
        return true;
    if (!input_is_json_container(orthogonal) ||
        !input_is_json_container(member_named(in, "positive")))
        return choose_by_shape(in, chosen);
    chosen[0] = orthogonal;
    chosen[1] = member_named(in, "positive");
    return true;
}

/* Turns the object ahead into rows, or returns false and sets the members that are to be read. */
static bool take_object(cli_input *in, input_level *level) {
    const bool factors = in->content == INPUT_FACTORS;
    const char *chosen[2] = {NULL, NULL};
    const bool factor = factors && (*member_named(in, "kind") || *member_named(in, "angle"));
    if (!factor && !choose_members(in, chosen))
        return true;
    if (!chosen[0]) {
        input_row *row = input_add_row(in, factors ? INPUT_RECORD : INPUT_KEYS);
        if (row)
            (factors ? add_factor : input_add_record)(in, row);
        return true;
    }
    if (in->flags.key && declares_other_size(in)) {
        input_break_row(in, input_add_row(in, INPUT_CELLS),
                        "its rows and cols are not those of a square matrix or a pose");
        return true;
    }
    size_t place = 1;
    for (input_member member = {.end = input_window(in) + 1}; input_json_next_member(&member);
         place++)
        if (member.value == chosen[0] || member.value == chosen[1])
            level->chosen[member.value == chosen[1]] = place;
    return false;
}

/* Adds a broken row for the object ahead, which goes wrong at that place. */
static void refuse_syntax(cli_input *in, const char *fault) {
    input_row *row = input_add_row(in, INPUT_CELLS);
    if (!row)
        return;
    input_break_row(in, row, "invalid JSON: it breaks off at %s",
                    strchr("\n", *fault) ? "the end of the line"
                                         : CLI_QUOTE(fault, strcspn(fault, "\n")));
    for (const char *at = input_window(in); at < fault; at++)
        row->line += *at == '\n';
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
    const char *end = input_window(in) + (cut || valid ? length : 0);
    const bool sound = valid || (!cut && input_json_check(&end));
    if (!sound)
        refuse_syntax(in, end);
    /* The key may be in the refused object, so its absence must not be reported instead. */
    in->scanner->key_found |= !sound;
    const bool taken = !sound || (!searched && take_object(in, level));
    if (taken)
        input_skip(in, length);
    return taken;
}
