/* Turns nested lists into rows, as JSON, Python, MATLAB, Julia and Mathematica write them. Each
 * innermost list of numbers is a row. Rows are handed on one by one, so the outer lists may be of
 * any length. */
#include "read/format/state.h"

#include <inttypes.h>
#include <string.h>

/* ---- Rows ---- */

static input_level *top(input_brackets *b) {
    return &b->levels[b->height - 1];
}

/* Hands on the row that is held. A row that is alone in its brackets is no part of a group. */
static void flush_row(cli_input *in) {
    input_brackets *b = in->brackets;
    if (!b->row)
        return;
    if (b->row->opens && b->row->closes)
        b->row->opens = b->row->closes = false;
    input_push(&in->scanner->scanned, b->row);
    b->row = NULL;
    b->row_open = b->row_paused = false;
}

/* Starts a new row and holds it. Returns it, or NULL after a failure. */
static input_row *begin_row(cli_input *in, input_row_kind kind) {
    input_brackets *b = in->brackets;
    flush_row(in);
    b->row = input_row_new(in, kind);
    if (!b->row)
        return NULL;
    b->row->gap = in->scanner->gap;
    in->scanner->gap = false;
    b->row_depth = b->depth;
    return b->row;
}

/* Makes sure that there is a row to take the next entry. Returns false after a failure. */
static bool open_row(cli_input *in) {
    input_brackets *b = in->brackets;
    if (b->row_open && !b->row_paused)
        return true;
    input_row *row = begin_row(in, INPUT_CELLS);
    if (!row)
        return false;
    input_level *level = top(b);
    row->opens = level->first && !level->rows && !level->has_lists;
    b->row_open = true;
    level->rows++;
    return true;
}

/* Closes all open brackets after an error. Returns the last row, for the caller to break with the
 * cause. */
static input_row *abandon(cli_input *in) {
    input_brackets *b = in->brackets;
    b->height = b->depth = 0;
    input_row *row = b->row ? b->row : begin_row(in, INPUT_CELLS);
    if (!row)
        return NULL;
    row->closes = true;
    flush_row(in);
    return row;
}

static void abandon_unclosed(cli_input *in) {
    input_row *row = abandon(in);
    if (row)
        input_break_row(in, row, "the bracket opened on line %" PRIu64 " is not closed",
                        in->brackets->line);
}

/* Abandons the value because of the text ahead, and skips the rest of the line. */
static void abandon_line(cli_input *in, const char *cause) {
    const size_t length = input_line_end(in, 0);
    input_row *row = in->failure ? NULL : abandon(in);
    if (!row)
        return;
    char quote[CLI_INPUT_QUOTE_SIZE];
    input_break_row(in, row, "%s %s", cli_input_quote(quote, input_look(in), length), cause);
    row->line = in->line;
    input_skip(in, length + 1);
}

/* ---- Tokens ---- */

static size_t space_length(cli_input *in, size_t from) {
    size_t at = from;
    for (char c; input_is_blank(c = input_byte(in, at)) || c == '\n';)
        at++;
    return at - from;
}

static bool add_entry(cli_input *in) {
    const char *const text = input_look(in);
    const size_t quoted = *text == '"' ? 1 + strcspn(text + 1, "\"\n") : 0;
    size_t length = quoted && text[quoted] == '"' ? quoted + 1 : 0;
    const bool string = length > 0;
    length = string ? length : input_entry_length(text, ",;]})", true);
    const size_t inner = string ? length - 2 : length;
    input_note_typed(in, in->brackets->row, text + string, inner, string);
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
    if (!b->row_open && !top(b)->has_lists && input_byte(in, 0) == 'n')
        top(b)->has_lists = nulls_lead_to_list(in);
    /* Among lists, a lone value such as null is a row of its own. */
    if (open_row(in) && add_entry(in) && top(b)->has_lists)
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
    size_t at = 1 + space_length(in, 1);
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
    if (!open_row(in))
        return;
    const size_t before = b->row->count;
    input_skip(in, 1);
    for (bool separated = true;;) {
        input_skip(in, space_length(in, 0));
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

static void open_level(cli_input *in, char opener, bool call) {
    input_brackets *b = in->brackets;
    if (b->height == CLI_INPUT_MAX_DEPTH) {
        input_fail_nesting(in);
        return;
    }
    /* In ASCII, '}' is as far from '{' as ']' is from '['. */
    const char closer = (char)(opener == '(' ? ')' : opener + (']' - '['));
    input_level level = {.closer = closer, .call = call, .first = true};
    if (b->height) {
        input_level *parent = top(b);
        level.first = parent->call ? parent->first : !parent->has_lists && !parent->rows;
        parent->has_lists = true;
    }
    b->levels[b->height++] = level;
    b->depth += !call;
    b->row_open = b->after_value = false;
    input_skip(in, 1);
}

/* Checks what follows the outermost bracket. A transpose sign or a divisor would change the matrix,
 * so anything but a comment or another value is refused. */
static void finish_value(cli_input *in) {
    const input_brackets *b = in->brackets;
    input_skip(in, strspn(input_look(in), " \t,;"));
    const char *const rest = input_look(in);
    const bool lone_row = b->row && b->row->opens;
    if (input_is_opener(*rest) && (in->shape.parts == 1 || !lone_row)) {
        flush_row(in);
        return;
    }
    const char *const applied = *rest == '/' ? rest + strspn(rest, "/ ") : "";
    if ((*rest && *rest != '\n' && !input_is_comment(rest)) ||
        input_is_one_of(applied, strspn(applied, INPUT_NAME_CHARACTERS), "transpose inverse")) {
        abandon_line(in, "follows the closing bracket; give the plain numbers");
        return;
    }
    flush_row(in);
    input_skip(in, input_line_end(in, 0) + 1);
}

static void close_level(cli_input *in, char closer) {
    input_brackets *b = in->brackets;
    const input_level level = *top(b);
    if (closer != level.closer) {
        abandon_line(in, "does not match the bracket that is open");
        return;
    }
    input_skip(in, 1);
    if (!level.call) {
        if (in->content == INPUT_FACTORS && !level.has_lists)
            begin_row(in, INPUT_LIST_END);
        else if (!level.has_lists && !level.rows && b->depth > 1)
            open_row(in);
        if (b->row && (b->depth < b->row_depth || b->depth == 1 || level.rows > 1))
            b->row->closes = true;
        b->depth--;
    }
    b->row_open = false;
    b->after_value = true;
    if (--b->height == 0)
        finish_value(in);
}

/* An opening bracket starts an entry such as (1+2j), a JSON object, an entry such as [re, im], or a
 * list. */
static void scan_opener(cli_input *in, const char *text) {
    input_brackets *b = in->brackets;
    const char opener = *text;
    if (opener == '(' && b->height && top(b)->closer != ')' && text[strcspn(text, ",)\n")] == ')') {
        scan_entry(in);
        return;
    }
    const char first = (char)(opener == '{' ? input_byte(in, 1 + space_length(in, 1)) : '\0');
    if (first == '"' || first == '}') {
        flush_row(in);
        b->after_value = true;
        input_nesting around = {b->height, b->depth, b->line};
        const bool became_rows = input_scan_object(in, &around);
        b->height = around.height;
        b->depth = around.depth;
        if (became_rows && !b->height)
            finish_value(in);
    } else if (is_tuple(in)) {
        scan_tuple(in);
    } else {
        open_level(in, opener, false);
    }
}

static void scan_line_end(cli_input *in) {
    input_brackets *b = in->brackets;
    /* If the next line starts a whole matrix while this one is still open, this is a line of JSON
     * Lines that was cut short. */
    const bool cut = in->line == b->line && b->row && b->depth + 1 >= b->row_depth &&
                     !input_is_placeholder(b->row) && input_byte(in, 1) == '[' &&
                     input_byte(in, 2) == '[' && (in->shape.parts == 1 || input_byte(in, 3) == '[');
    if (cut)
        abandon_unclosed(in);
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

static void scan_token(cli_input *in) {
    input_brackets *b = in->brackets;
    const char *text = input_look(in);
    const size_t wrapper = input_wrapper_length(text);
    if (input_is_blank(*text)) {
        input_advance(in, strspn(text, INPUT_BLANKS), 0);
    } else if (wrapper) {
        input_skip(in, wrapper);
        if (text[wrapper] == '(')
            open_level(in, '(', true);
    } else if (input_is_opener(*text)) {
        scan_opener(in, text);
    } else if (!*text || !b->height) {
        abandon_unclosed(in);
    } else if (*text == '\n') {
        scan_line_end(in);
    } else if (input_is_closer(*text)) {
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
    } else if (top(b)->call && input_is_letter(*text) &&
               text[strspn(text, INPUT_NAME_CHARACTERS)] == '=') {
        skip_keyword(in, text);
    } else if (*text == ',') {
        if (open_row(in))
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
        scan_token(in);
    while (in->brackets->height && !in->scanner->scanned.first && !in->failure);
    return true;
}
