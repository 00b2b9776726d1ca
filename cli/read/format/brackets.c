/* Turns nested lists into rows, as JSON, Python, MATLAB, Julia and Mathematica write them. Each
 * innermost list of numbers is a row. Rows are handed on one by one, so the outer lists may be of
 * any length. */
#include "read/format/state.h"

#include <string.h>

static bool add_entry(cli_input *in) {
    const char *const text = input_look(in);
    size_t length = *text == '"' ? input_json_string_length(text) : 0;
    const bool string = length > 0;
    length = string ? length : input_entry_length(text, ",;]})", true);
    const size_t inner = string ? length - 2 : length;
    const char *const typed = in->carried_count && string ? input_json_scalar(in, text) : NULL;
    input_note_typed(in, in->brackets->row, typed ? typed : text, typed ? strlen(typed) : length,
                     string);
    const bool added = input_add_cell(in, in->brackets->row, text + string, inner);
    input_advance(in, length, 0);
    return added;
}

/* Whether the nulls ahead are followed by a list, so that they stand for whole items. */
static bool nulls_lead_to_list(cli_input *in) {
    size_t at = 0;
    for (char c; (c = input_byte(in, at)) && strchr("nul, \t\n", c);)
        at++;
    return input_is_opener(input_byte(in, at));
}

static void scan_entry(cli_input *in) {
    input_brackets *b = in->brackets;
    if (!b->row_open && !input_top(b)->has_lists && input_byte(in, 0) == 'n')
        input_top(b)->has_lists = nulls_lead_to_list(in);
    /* Among lists, a lone value such as null is a row of its own. */
    if (input_open_row(in) && add_entry(in) && input_top(b)->has_lists)
        b->row_open = false; /* a null among matrices */
    b->after_value = true;
}

/* Whether the list ahead is one entry, such as [re, im]. That needs a matrix whose entries have
 * several parts, and a list that is inside a row or is nested more deeply than rows are. */
static bool is_tuple(cli_input *in) {
    const input_brackets *b = in->brackets;
    if (in->shape.parts == 1 || !b->height || b->levels[b->height - 1].has_lists)
        return false;
    if (b->row_open)
        return true;
    size_t at = 1 + input_space_length(in, 1);
    if (b->depth < (in->basis ? 3U : 2U) || input_is_opener(input_byte(in, at)))
        return false;
    for (char c; (c = input_byte(in, at)) && !input_is_closer(c); at++)
        if (strchr("ijkI", c))
            return false;
    return true;
}

/* Reads such a list, and adds it to the row as one entry. */
static void scan_tuple(cli_input *in) {
    input_brackets *b = in->brackets;
    if (!input_open_row(in))
        return;
    const size_t before = b->row->count;
    input_skip(in, 1);
    for (bool separated = true;;) {
        input_skip(in, input_space_length(in, 0));
        const char c = input_byte(in, 0);
        if (!c || input_is_closer(c) || c == ';')
            break;
        if (c == ',' && !separated)
            input_skip(in, 1);
        else if (!add_entry(in))
            return;
        separated = c == ',' && !separated;
    }
    input_skip(in, 1);
    input_join_cells(in, b->row, b->row->count - before);
    b->after_value = true;
}

/* Checks what follows the outermost bracket. A transpose sign or a divisor would change the matrix,
 * so anything but a comment or another value is refused. */
static void finish_value(cli_input *in) {
    const input_brackets *b = in->brackets;
    input_skip(in, strspn(input_look(in), " \t,;"));
    const char *const rest = input_look(in);
    const bool lone_row = b->row && b->row->opens;
    if (input_is_opener(*rest) && (in->shape.parts == 1 || !lone_row)) {
        input_flush_row(in);
        return;
    }
    const char *const applied = *rest == '/' ? rest + strspn(rest, "/ ") : "";
    if ((*rest && *rest != '\n' && !input_is_comment(rest)) ||
        input_is_one_of(applied, strspn(applied, INPUT_NAME_CHARACTERS), "transpose inverse")) {
        input_abandon_line(in, "follows the closing bracket; give the plain numbers");
        return;
    }
    input_flush_row(in);
    input_skip(in, input_line_end(in, 0) + 1);
}

static void close_level(cli_input *in, char closer) {
    input_brackets *b = in->brackets;
    if (closer != input_top(b)->closer) {
        input_abandon_line(in, "does not match the bracket that is open");
        return;
    }
    input_skip(in, 1);
    input_end_level(in);
    if (!b->height)
        finish_value(in);
}

/* The level of a list or a call that this character opens. */
static input_level level_of(char opener, input_role role) {
    /* In ASCII, '}' is as far from '{' as ']' is from '['. */
    return (input_level){.closer = (char)(opener == '(' ? ')' : opener + (']' - '[')),
                         .role = role};
}

static void scan_object(cli_input *in, input_role role) {
    input_brackets *b = in->brackets;
    input_level level = level_of('{', role);
    input_flush_row(in);
    b->after_value = true;
    if (!input_scan_object(in, &level))
        input_open_level(in, level);
    else if (!b->height)
        finish_value(in);
}

void input_open_search(cli_input *in) {
    input_level level = level_of('[', INPUT_SEARCHED);
    level.valid = in->scanner->layout == INPUT_YAML;
    if (!in->brackets->height)
        in->brackets->line = in->line;
    if (input_byte(in, 0) == '{')
        scan_object(in, INPUT_SEARCHED);
    else
        input_open_level(in, level);
}

/* An opening bracket starts an entry such as (1+2j), a JSON object, an entry such as [re, im], or a
 * list. */
static void scan_opener(cli_input *in, const char *text) {
    input_brackets *b = in->brackets;
    const char opener = *text;
    if (opener == '(' && b->height && input_top(b)->closer != ')' &&
        text[strcspn(text, ",)\n")] == ')') {
        scan_entry(in);
        return;
    }
    const char first = (char)(opener == '{' ? input_byte(in, 1 + input_space_length(in, 1)) : '\0');
    if (first == '"' || first == '}') {
        scan_object(in, INPUT_WRAPPER);
    } else if (is_tuple(in)) {
        scan_tuple(in);
    } else {
        input_open_level(in, level_of(opener, INPUT_LIST));
    }
}

static void scan_line_end(cli_input *in) {
    input_brackets *b = in->brackets;
    /* If the next line starts a whole matrix while this one is still open, this is a line of JSON
     * Lines that was cut short. */
    const bool cut = !input_in_valid_json(b) && in->line == b->line && b->row &&
                     b->depth + 1 >= b->row_depth && !input_is_placeholder(b->row) &&
                     input_byte(in, 1) == '[' && input_byte(in, 2) == '[' &&
                     (in->shape.parts == 1 || input_byte(in, 3) == '[');
    if (cut)
        input_abandon_unclosed(in);
    /* In MATLAB a line end ends a row, but NumPy wraps a long vector over several lines. The
     * expected width tells them apart. */
    else if (b->row && b->row_open && b->depth == 1 && b->after_value)
        b->row_paused = !in->shape.rows || in->columns || b->row->count == in->shape.columns;
    input_skip(in, 1);
}

/* Skips a keyword argument such as dtype=float32 or shape=(3, 3). */
static void skip_keyword(cli_input *in, const char *text) {
    size_t length = 0;
    for (size_t depth = 0; text[length] && text[length] != '\n'; length++) {
        if (!depth && (text[length] == ',' || text[length] == ')'))
            break;
        depth += text[length] == '(';
        depth -= text[length] == ')';
    }
    input_skip(in, length);
    in->brackets->after_value = true;
}

/* Blender prints the rows of a matrix in round brackets, and glm prints its columns in the same
 * way.
 */
static void open_printout(cli_input *in, const char *text) {
    input_brackets *b = in->brackets;
    const bool by_columns = *text != '<';
    input_flush_row(in);
    input_skip(in, input_printout_length(text) - 1);
    input_open_level(in, (input_level){.closer = by_columns ? ')' : '>', .role = INPUT_LIST});
    b->columns_height = by_columns ? b->height : 0;
}

/* Takes one step through the JSON around the data. */
static void scan_member(cli_input *in) {
    input_brackets *b = in->brackets;
    if (!b->depth)
        input_flush_row(in);
    const input_step step = input_next_member(in, input_top(b));
    if (step == INPUT_READ_VALUE)
        scan_opener(in, input_look(in));
    else if (step == INPUT_SEARCH_VALUE)
        input_open_search(in);
    else if (step == INPUT_CLOSE && input_byte(in, 0))
        close_level(in, input_byte(in, 0));
    else if (step == INPUT_CLOSE)
        input_abandon_unclosed(in);
}

static void scan_token(cli_input *in) {
    input_brackets *b = in->brackets;
    const char *text = input_look(in);
    const size_t wrapper = input_wrapper_length(text);
    if (input_is_blank(*text)) {
        input_advance(in, strspn(text, INPUT_BLANKS), 0);
    } else if (wrapper) {
        input_skip(in, wrapper);
        if (text[wrapper] == '(')
            input_open_level(in, level_of('(', INPUT_CALL));
    } else if (!b->columns_height && input_printout_length(text)) {
        open_printout(in, text);
    } else if (input_is_opener(*text)) {
        scan_opener(in, text);
    } else if (!*text || !b->height) {
        input_abandon_unclosed(in);
    } else if (*text == '\n') {
        scan_line_end(in);
    } else if (input_is_closer(*text) || *text == input_top(b)->closer) {
        close_level(in, *text);
    } else if (*text == ';' || (*text == ',' && b->after_value)) {
        b->row_open &= *text == ',';
        b->row_paused = b->after_value = false;
        input_skip(in, 1);
    } else if (input_is_comment(text)) {
        input_skip(in, input_line_end(in, 0));
    } else if (b->depth == 1 && b->row_open && strncmp(text, "...\n", 4) == 0) {
        /* MATLAB's "..." continues the row on the next line. */
        input_skip(in, 4);
    } else if (input_top(b)->role == INPUT_CALL && input_is_letter(*text) &&
               text[strspn(text, INPUT_NAME_CHARACTERS)] == '=') {
        skip_keyword(in, text);
    } else if (*text == ',') {
        if (input_open_row(in))
            input_add_word(in, b->row, "", 0, NULL);
        input_skip(in, 1);
    } else {
        scan_entry(in);
    }
}

bool input_scan_brackets(cli_input *in) {
    if (!in->brackets->height)
        in->brackets->line = in->line;
    do
        if (in->brackets->height && input_top(in->brackets)->role >= INPUT_WRAPPER)
            scan_member(in);
        else
            scan_token(in);
    while (in->brackets->height && !in->scanner->scanned.first && !in->failure);
    return true;
}
