/* Cuts one line of a table into cells. The separator is worked out for each line on its own, since
 * a title or a header often differs from the data. The hard case is the comma, which may separate
 * cells or be a decimal mark. */
#include "read/format/state.h"

#include <string.h>

/* The possible separators that a line has, outside quotes. */
typedef struct separators_seen {
    size_t tabs;
    bool semicolons, number_semicolons, blanks;
    bool commas;         /* There is a comma of any kind. */
    bool listing_commas; /* One follows a number, and is no decimal mark. */
    bool word_commas;    /* One follows something other than a number. */
    bool spaced_numbers; /* Two numbers have only spaces between them. */
} separators_seen;

/* If the cell starts with a quote, returns its closing quote; otherwise returns NULL. A doubled
 * quote inside the cell does not close it. */
static char *closing_quote(char *text) {
    if (*text != '"' && *text != '\'')
        return NULL;
    char *end = strchr(text + 1, *text);
    while (end && end[1] == *text)
        end = strchr(end + 2, *text);
    return end && (!end[1] || strchr(" \t,;|", end[1])) ? end : NULL;
}

static char *past_quoted(char *text) {
    char *const end = closing_quote(text);
    return end ? end : text;
}

static bool trim_end(const char *line, char *end, const char *trimmed) {
    bool comma = false;
    while (end > line && strchr(trimmed, end[-1]))
        comma |= *--end == ',' || *end == ';' || strncmp(end, "\t\t", 2) == 0;
    *end = '\0';
    return comma;
}

/* Whether a comment mark is a part of a cell, as in "Frame #,qx,qy" and "at 5 % speed,0,1". It is
 * if the line needs the cells after it to be as wide as its table. It also is if it ends a name, or
 * if most of the line follows it, without the space that prose has after a comma. */
static bool is_inside_cell(const cli_input *in, const char *line, const char *mark) {
    const char *const first = line + strcspn(line, ";\t");
    const char separator = *(first < mark ? first : line + strcspn(line, ",;\t"));
    size_t before = 0, after = 0, words = 0;
    for (const char *at = line; *at; at++) {
        *(at < mark ? &before : &after) += *at == separator;
        words += at < mark && (*at == ' ' || *at == separator);
    }
    const bool labels = input_count_numbers(line, (size_t)(mark - line)) < 2;
    if (after && before + after + 1 == in->width && (labels || before))
        return true;
    return after && labels &&
           (mark[1] == separator ||
            (after > 1 && after >= words && strchr(mark, separator)[1] != ' '));
}

/* Removes a trailing comment, empty cells at the end, and the | and & of Markdown and LaTeX tables.
 * Returns whether there were such empty cells. */
static bool strip_decoration(const cli_input *in, char *line) {
    /* A carried cell of a CSV file may hold any of those characters as text. A separator that
     * is only in a comment, after a row of numbers, does not make the line CSV. */
    const size_t head = strcspn(line, ",;\t");
    const bool verbatim = in->carried_count && line[head] &&
                          (strcspn(line, "#%!/") > head + (line[head] == '\t') ||
                           input_count_numbers(line, head) < INPUT_LEAST_ROW);
    /* Judging a mark takes a pass over the line, so past this many all are taken for text. */
    unsigned marks_left = 16;
    char *at = line + (verbatim ? strlen(line) : 0);
    for (; *(at += strcspn(at, "\"#%!/|&")); at++) {
        const bool starts_cell = at == line || strchr(" \t,;", at[-1]);
        const bool in_word = in->carried_count && !starts_cell && input_is_letter(at[1]);
        if ((*at == '|' || *at == '&') && !in_word)
            *at = ' ';
        else if (*at == '"' && starts_cell)
            at = past_quoted(at);
        else if (at > line && input_is_blank(at[-1]) && input_is_comment(at) && marks_left &&
                 marks_left-- && !is_inside_cell(in, line, at))
            break;
    }
    return trim_end(line, at, verbatim ? " \t,;" : " \t,;\\");
}

static bool ends_number(char c) {
    return input_is_digit(c) || c == '.';
}

static separators_seen find_separators(char *line) {
    separators_seen seen = {0};
    /* Two numbers beside a colon, with no tab between, are probably a date and a time in one cell.
     */
    bool comma_in_token = false, spaced = false, colons = false, pasted = false;
    for (char *at = line + strspn(line, " "); *at; at++) {
        if (ends_number(*at))
            continue;
        const char before = (char)(at > line ? at[-1] : ' ');
        if (*at == ',') {
            const size_t digits = strspn(at + 1, INPUT_DIGITS);
            /* A comma may be a decimal mark if it is the token's first, and lies between digits. */
            const bool in_number = input_is_digit(before) && digits && !comma_in_token &&
                                   (at[1 + digits] != '.' || digits == 3);
            seen.listing_commas |= !in_number && ends_number(before);
            seen.word_commas |= !ends_number(before);
            seen.commas = comma_in_token = true;
        } else if (*at == ';' || input_is_blank(*at)) {
            seen.semicolons |= *at == ';';
            seen.number_semicolons |= *at == ';' && ends_number(before);
            if (*at == '\t') {
                seen.tabs++;
                pasted |= ends_number(before) && ends_number(at[1 + input_is_sign(at[1])]);
                seen.spaced_numbers |= spaced && !colons;
                spaced = colons = false;
            }
            seen.blanks = true;
            comma_in_token = false;
            if (*at == ' ' && ends_number(before)) {
                const char *const next = at + strspn(at, " ");
                spaced |= ends_number(next[input_is_sign(*next)]);
                seen.listing_commas |= *next == ',';
            }
        } else if (*at == '"' && strchr(" \t,;", before)) {
            at = past_quoted(at);
        } else if (input_r_label_length(at)) {
            at += input_r_label_length(at) - 1;
        } else {
            colons |= *at == ':';
        }
    }
    /* The program paste puts a tab between the lines of two CSV files. */
    seen.spaced_numbers |=
        (spaced && !colons) || (pasted && (seen.listing_commas || seen.semicolons));
    return seen;
}

/* Chooses the characters that end a cell. The empty string means that blanks do. */
static const char *separators_of(const separators_seen *seen) {
    if (seen->listing_commas)
        return seen->number_semicolons ? ",;" : ",";
    if (seen->semicolons)
        return ";";
    if (seen->tabs && !seen->spaced_numbers)
        return "\t";
    return seen->word_commas || (seen->commas && !seen->blanks) ? "," : "";
}

/* ---- The cells as they were typed ---- */

bool input_prepare_line(cli_input *in, char *line) {
    input_table *table = in->table;
    if (in->carried_count) {
        const size_t length = strlen(line);
        input_clear_texts(&table->typed);
        table->typed_at = input_put_text(in, &table->typed, 0, line, length, false);
        table->plain_at = line;
        line[input_make_plain(line, length)] = '\0';
    }
    for (char *at = line; (at = strchr(at, '\n'));)
        *at = ' ';
    return !in->carried_count || table->typed_at;
}

/* Finds a place of the line in its typed copy, at or after the last one found. At the end of a cell
 * it also passes the characters that were removed from the line. */
static const char *typed_place(input_table *table, const char *place, bool at_end) {
    while (*table->typed_at) {
        int plain;
        const size_t size = input_read_lookalike(table->typed_at, SIZE_MAX, &plain);
        if (table->plain_at >= place && !(at_end && plain == INPUT_DROPPED))
            break;
        table->typed_at += plain == INPUT_KEPT ? 1 : size;
        table->plain_at += plain != INPUT_DROPPED;
    }
    return table->typed_at;
}

/* Remembers a cell without its padding or its quotes, and with each doubled quote made single. */
static void note_typed(cli_input *in, input_row *row, const char *cell, size_t length,
                       bool quoted) {
    while (length && input_is_blank(cell[length - 1]))
        length--;
    const char *const start = typed_place(in->table, cell + quoted, false);
    const char *const end = typed_place(in->table, cell + length - quoted, true);
    char *to = input_note_typed(in, row, start, (size_t)(end - start), false);
    if (!to || !quoted)
        return;
    for (const char *from = to; *from; from++) {
        from += *from == *cell && from[1] == *cell;
        *to++ = *from;
    }
    *to = '\0';
}

/* ---- Cutting ---- */

/* Moves from the end of a number to the start of the next, and returns the separator between: a
 * space for spaces alone, or 0 for anything that input_split_line must judge. */
static char pass_separator(const char **at) {
    const char separator = **at;
    if (separator != ' ' && separator != ',' && separator != ';' && separator != '\t')
        return '\0';
    do
        ++*at;
    while (**at == ' ');
    return separator;
}

bool input_split_plain_line(cli_input *in, input_row *row, const char *line, const char *end) {
    const char *at = line;
    while (*at == ' ')
        at++;
    while (end > at && end[-1] == ' ')
        end--;
    char separator = '\0';
    for (bool plain = !in->seen.comma; plain;) {
        double value;
        const char *const start = at;
        at = input_read_plain_number(start, end, &value);
        input_note_typed(in, row, start, (size_t)(at - start), false);
        if (at == start || !input_add_number(in, row, value))
            break;
        if (at == end) {
            row->delimited = separator && separator != ' ';
            in->seen.point = in->seen.point || memchr(line, '.', (size_t)(end - line));
            return true;
        }
        const char next = pass_separator(&at);
        plain = next && (next == separator || !separator);
        separator = next;
    }
    row->count = 0;
    input_clear_texts(&row->typed);
    return false;
}

bool input_split_line(cli_input *in, input_row *row, char *line) {
    row->ends_empty = strip_decoration(in, line);
    const separators_seen seen = find_separators(line);
    const char *const separators = separators_of(&seen);
    const bool by_tabs = *separators == '\t';
    bool by_blanks = !*separators || (seen.spaced_numbers && !in->carried_count);
    const char *const padding = by_tabs ? " " : INPUT_BLANKS;
    /* Repeated tabs only align the columns, so they make no empty cells. They do if the table needs
     * them, or if the user has counted the cells for --columns or --carry. */
    const bool aligns = by_tabs && seen.tabs + 1 != in->width && !in->columns && !in->carried_count;
    for (char *at = line; *(at += strspn(at, padding));) {
        /* Carried cells may have a separator of their own before numbers between spaces. */
        by_blanks |=
            seen.spaced_numbers && row->count == in->carried_count && !strpbrk(at, separators);
        char *const quote = closing_quote(at);
        const size_t length = quote       ? (size_t)(quote + 1 - at)
                              : by_blanks ? input_entry_length(at, separators, false)
                                          : strcspn(at, separators);
        if (in->carried_count)
            note_typed(in, row, at, length, quote != NULL);
        if ((length || !aligns) &&
            !input_add_cell(in, row, quote ? at + 1 : at, quote ? length - 2 : length))
            return false;
        at += length;
        at += strspn(at, padding);
        at += *at && strchr(separators, *at);
    }
    row->delimited = !by_blanks;
    while (row->word_count && row->words[row->word_count - 1].cell == row->count - 1 &&
           !*input_word_at(row, row->count - 1)) {
        row->word_count--;
        row->count--;
        row->ends_empty = true;
    }
    return true;
}
