/* Nested lists, as JSON, Python, MATLAB, Julia and Mathematica write them. Each list of numbers is
 * a row and leaves at once, so the outer lists may be of any length. */
#include "read/core/state.h"

#include <inttypes.h>
#include <string.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_." INPUT_DIGITS

enum { LONGEST_LABEL = 200 };

static bool is_opener(char c) {
    return c == '[' || c == '{' || c == '(';
}

static bool is_closer(char c) {
    return c == ']' || c == '}' || c == ')';
}

/* The length of a name that only makes an array of what follows. inv( ) is not one. */
static size_t wrapper_length(const char *text) {
    if (!input_is_letter(*text))
        return 0;
    const size_t length = strspn(text, NAME_CHARACTERS);
    size_t start = length;
    while (start && text[start - 1] != '.')
        start--;
    const char *const names = text[length] == '(' ? "array asarray matrix mat tensor"
                              : text[length] == '['
                                  ? "float64 float32 int64 int any real complexf64"
                                  : "";
    return input_is_one_of(text + start, length - start, names) ? length : 0;
}

/* ---- Where brackets start ---- */

/* Tells a list from "[rad]", "[:, :, 1] =", R's "[1,] 0.8 0.6" and "[12:00:01] 0.8 0.6". */
static bool starts_list(const cli_input *in, const char *text) {
    if (wrapper_length(text))
        return true;
    if (!is_opener(*text))
        return false;
    const char *const first = text + 1 + strspn(text + 1, INPUT_BLANKS);
    if (is_opener(*first) || *first == '"' || *first == '\n' || !*first || wrapper_length(first))
        return true;
    size_t length = 0;
    while (length < INPUT_LONGEST_ENTRY && first[length] && !strchr("\n]})", first[length]))
        length++;
    if (!is_closer(first[length]))
        return *text != '(' || !input_is_letter(*first);
    const char *const after = first + length + 1 + strspn(first + length + 1, INPUT_BLANKS);
    const char next = after[input_is_sign(*after) || *after == '['];
    const bool stamp =
        *after == '[' ? input_is_letter(next) : input_is_letter(next) || input_is_digit(next);
    input_entry entry;
    if (*after == '=' || *after == ':' || stamp ||
        (*text == '(' && input_parse_entry(&entry, first, length)))
        return false;
    if (!length)
        return true;
    return *first != ',' && (in->sieve.begun || input_is_one_of(first, 4, "null") ||
                             strcspn(first, INPUT_DIGITS) < length);
}

bool input_enter_brackets(cli_input *in) {
    const char *const line = input_look(in);
    size_t at = strspn(line, INPUT_BLANKS);
    if (input_is_digit(line[at + input_is_sign(line[at])]) || input_is_comment(line + at))
        return false;
    while (!starts_list(in, line + at)) {
        while (at < LONGEST_LABEL && line[at] && !strchr("\n=:>", line[at]))
            at++;
        if (at >= LONGEST_LABEL || line[at] == '\n' || !line[at])
            return false;
        at += 1 + strspn(line + at + 1, INPUT_BLANKS);
    }
    input_skip(in, at);
    input_end_table(in);
    in->brackets.line = in->source.line;
    return true;
}

/* ---- Rows ---- */

static input_level *top(input_brackets *b) {
    return &b->levels[b->height - 1];
}

static void flush_row(cli_input *in) {
    input_brackets *b = &in->brackets;
    if (!b->row)
        return;
    if (b->row->opens && b->row->closes)
        b->row->opens = b->row->closes = false;
    input_push(&in->scanned, b->row);
    b->row = NULL;
    b->row_open = b->row_paused = false;
}

static bool begin_row(cli_input *in, input_row_kind kind) {
    input_brackets *b = &in->brackets;
    flush_row(in);
    b->row = input_row_new(in, kind);
    if (!b->row)
        return false;
    b->row->gap = in->gap;
    in->gap = false;
    b->row_depth = b->depth;
    return true;
}

static bool open_row(cli_input *in) {
    input_brackets *b = &in->brackets;
    if (b->row_open && !b->row_paused)
        return true;
    if (!begin_row(in, INPUT_CELLS))
        return false;
    input_level *level = top(b);
    b->row->opens = level->first && !level->rows && !level->has_lists;
    b->row_open = true;
    level->rows++;
    return true;
}

/* Gives up the outermost value. The last row read carries the cause. */
static input_row *abandon(cli_input *in) {
    input_brackets *b = &in->brackets;
    b->height = b->depth = 0;
    if (!b->row && !begin_row(in, INPUT_CELLS))
        return NULL;
    input_row *row = b->row;
    row->closes = true;
    flush_row(in);
    return row;
}

static void abandon_unclosed(cli_input *in) {
    input_row *row = abandon(in);
    if (row)
        input_break_row(in, row, "the bracket opened on line %" PRIu64 " is not closed",
                        in->brackets.line);
}

static void abandon_line(cli_input *in, const char *cause) {
    const size_t length = input_line_end(in, 0);
    input_row *row = in->failure ? NULL : abandon(in);
    if (!row)
        return;
    char quote[CLI_INPUT_QUOTE_SIZE];
    input_break_row(in, row, "%s %s", cli_input_quote(quote, input_look(in), length), cause);
    row->line = in->source.line;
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
    const bool added = length ? input_add_cell(in, in->brackets.row, text + 1, length - 2)
                              : input_add_cell(in, in->brackets.row, text,
                                               length = input_entry_length(text, ",;]})", true));
    in->source.at += length;
    return added;
}

static bool nulls_lead_to_list(cli_input *in) {
    size_t at = 0;
    for (char c; (c = input_byte(in, at)) && strchr("nul, \t\n", c);)
        at++;
    return is_opener(input_byte(in, at));
}

static void scan_entry(cli_input *in) {
    input_brackets *b = &in->brackets;
    if (!b->row_open && !top(b)->has_lists && input_byte(in, 0) == 'n')
        top(b)->has_lists = nulls_lead_to_list(in);
    if (open_row(in) && add_entry(in) && top(b)->has_lists)
        b->row_open = false; /* a null among matrices */
    b->after_value = true;
}

/* Where entries have parts, a list in a row, or deeper than rows lie, is one entry. */
static bool is_tuple(cli_input *in) {
    const input_brackets *b = &in->brackets;
    if (in->shape.parts == 1 || !b->height || b->levels[b->height - 1].has_lists)
        return false;
    if (b->row_open)
        return true;
    size_t at = 1 + space_length(in, 1);
    if (b->depth < (in->basis ? 3U : 2U) || is_opener(input_byte(in, at)))
        return false;
    for (char c; (c = input_byte(in, at)) && !is_closer(c); at++)
        if (strchr("ijkI", c))
            return false;
    return true;
}

static void scan_tuple(cli_input *in) {
    input_brackets *b = &in->brackets;
    if (!open_row(in))
        return;
    const size_t before = b->row->count;
    input_skip(in, 1);
    for (bool separated = true;;) {
        input_skip(in, space_length(in, 0));
        const char c = input_byte(in, 0);
        if (!c || is_closer(c) || c == ';')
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
    input_brackets *b = &in->brackets;
    if (b->height == CLI_INPUT_MAX_DEPTH) {
        input_fail_nesting(in);
        return;
    }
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

/* After the outermost bracket: a transpose sign or a divisor must not pass unnoticed. */
static void finish_value(cli_input *in) {
    const input_brackets *b = &in->brackets;
    input_skip(in, strspn(input_look(in), " \t,;"));
    const char *const rest = input_look(in);
    const bool lone_row = b->row && b->row->opens;
    if (is_opener(*rest) && (in->shape.parts == 1 || !lone_row)) {
        flush_row(in);
        return;
    }
    const char *const applied = *rest == '/' ? rest + strspn(rest, "/ ") : "";
    if ((*rest && *rest != '\n' && !input_is_comment(rest)) ||
        input_is_one_of(applied, strspn(applied, NAME_CHARACTERS), "transpose inverse")) {
        abandon_line(in, "follows the closing bracket; give the plain numbers");
        return;
    }
    flush_row(in);
    input_skip(in, input_line_end(in, 0) + 1);
}

static void close_level(cli_input *in, char closer) {
    input_brackets *b = &in->brackets;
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

static void scan_opener(cli_input *in, const char *text) {
    input_brackets *b = &in->brackets;
    const char opener = *text;
    if (opener == '(' && b->height && top(b)->closer != ')' && text[strcspn(text, ",)\n")] == ')') {
        scan_entry(in);
        return;
    }
    const char first = (char)(opener == '{' ? input_byte(in, 1 + space_length(in, 1)) : '\0');
    if (first == '"' || first == '}') {
        flush_row(in);
        b->after_value = true;
        if (input_scan_object(in) && !b->height)
            finish_value(in);
    } else if (is_tuple(in)) {
        scan_tuple(in);
    } else {
        open_level(in, opener, false);
    }
}

static void scan_line_end(cli_input *in) {
    input_brackets *b = &in->brackets;
    /* A line of JSON Lines that was cut short: the next starts a value where none can be. */
    const bool cut = in->source.line == b->line && b->row && b->depth + 1 >= b->row_depth &&
                     !input_is_placeholder(b->row) && input_byte(in, 1) == '[' &&
                     input_byte(in, 2) == '[' && (in->shape.parts == 1 || input_byte(in, 3) == '[');
    if (cut)
        abandon_unclosed(in);
    /* In MATLAB a line end ends a row, but NumPy wraps a long vector. */
    else if (b->row && b->row_open && b->depth == 1 && b->after_value)
        b->row_paused = !in->shape.rows || in->columns || b->row->count == in->shape.columns;
    input_skip(in, 1);
}

/* Such as dtype=float32 or shape=(3, 3). */
static void skip_keyword(cli_input *in, const char *text) {
    size_t length = 0;
    for (size_t depth = 0; text[length] && text[length] != '\n'; length++) {
        if (!depth && (text[length] == ',' || text[length] == ')'))
            break;
        depth += text[length] == '(';
        depth -= text[length] == ')';
    }
    input_skip(in, length);
    in->brackets.after_value = true;
}

static void scan_token(cli_input *in) {
    input_brackets *b = &in->brackets;
    const char *text = input_look(in);
    const size_t wrapper = wrapper_length(text);
    if (input_is_blank(*text)) {
        in->source.at += strspn(text, INPUT_BLANKS);
    } else if (wrapper) {
        input_skip(in, wrapper);
        if (text[wrapper] == '(')
            open_level(in, '(', true);
    } else if (is_opener(*text)) {
        scan_opener(in, text);
    } else if (!*text || !b->height) {
        abandon_unclosed(in);
    } else if (*text == '\n') {
        scan_line_end(in);
    } else if (is_closer(*text)) {
        close_level(in, *text);
    } else if (*text == ';' || (*text == ',' && b->after_value)) {
        b->row_open &= *text == ',';
        b->row_paused = b->after_value = false;
        input_skip(in, 1);
    } else if (input_is_comment(text)) {
        input_skip(in, input_line_end(in, 0));
    } else if (b->depth == 1 && b->row_open && strncmp(text, "...\n", 4) == 0) {
        input_skip(in, 4); /* MATLAB goes on in the next line */
    } else if (top(b)->call && input_is_letter(*text) &&
               text[strspn(text, NAME_CHARACTERS)] == '=') {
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
    do
        scan_token(in);
    while (in->brackets.height && !in->scanned.first && !in->failure);
    return true;
}
