/* Turns the lines outside brackets into rows. A line may be blank, a comment, a row of a table, a
 * multivector as text, or one of the headings that MATLAB and Octave print above a matrix. */
#include "read/format/state.h"

#include <stdlib.h>
#include <string.h>

#define NUMBER_CHARACTERS INPUT_DIGITS " \t.,;+-/eEdD"

/* Only a line of up to this many bytes may have a quoted cell that continues on the next line. Such
 * cells occur in headers and remarks, and the limit saves searching long rows of numbers for
 * quotes. */
enum { LONGEST_QUOTED_LINE = 4096 };

/* ---- MATLAB and Octave ---- */

static void release_panels(cli_input *in) {
    for (input_row *row; (row = input_pop(&in->table->panels));)
        input_push(&in->scanner->scanned, row);
    in->table->in_panels = false;
}

void input_end_table(cli_input *in) {
    release_panels(in);
    in->table->scale = 0;
    in->table->scaled_rows = false;
}

/* Recognizes a line such as "1.0e+03 *", whose factor multiplies the rows under it. */
static bool take_scale(cli_input *in, const char *line) {
    const size_t length = strcspn(line, " *");
    const char *const star = line + length + strspn(line + length, " ");
    input_entry entry;
    if (*star != '*' || star[1 + strspn(star + 1, INPUT_BLANKS)] ||
        !input_parse_entry(&entry, line, length) || entry.units != 1 || entry.parts[0] == 0)
        return false;
    input_end_table(in);
    in->table->scale = entry.parts[0];
    return true;
}

/* Recognizes "Columns 8 through 9", "Columns 8 and 9:" or "Column 9", each of which starts a panel
 * of a wide matrix. */
static bool take_panel_heading(cli_input *in, const char *line) {
    input_table *table = in->table;
    if (strncmp(line, "Column", strlen("Column")) != 0)
        return false;
    line += strlen("Column");
    const bool several = *line == 's';
    char *rest;
    const unsigned long first = strtoul(line + several, &rest, 10);
    if (!first || line[several] != ' ' ||
        (several ? strncmp(rest, " through ", strlen(" through ")) != 0 &&
                       strncmp(rest, " and ", strlen(" and ")) != 0
                 : rest[strspn(rest, ": ")] != '\0'))
        return false;
    if (first == 1 && table->in_panels)
        input_end_table(in);
    const input_row *const last = table->panels.first ? table->panels.last : NULL;
    if (first != (last ? last->count + 1 : 1))
        input_fail(in, CLIFFORD_SYNTAX, in->line,
                   "column %lu does not follow on from the columns above it", first);
    table->in_panels = true;
    table->first_panel = first == 1;
    table->extended = table->panels.first;
    return true;
}

/* Applies the common factor to a row. Then it hands the row on, holds it as part of a first panel,
 * or appends it to the row that it continues. */
static void add_table_row(cli_input *in, input_row *row) {
    input_table *table = in->table;
    /* A matrix ends at a line of mostly words, after its last panel, or at a blank line. */
    const bool past_panel = table->in_panels && !table->first_panel && !table->extended;
    if (2 * row->word_count > row->count || past_panel ||
        (row->gap && table->scaled_rows && !table->in_panels))
        input_end_table(in);
    if (table->scale != 0) {
        table->scaled_rows = true;
        for (size_t k = 0; k < row->count * in->shape.parts; k++)
            row->values[k] *= table->scale;
    }
    if (!table->in_panels || table->first_panel || !table->extended) {
        input_push(table->in_panels ? &table->panels : &in->scanner->scanned, row);
        return;
    }
    for (size_t k = 0; k < row->count; k++)
        input_copy_cell(in, table->extended, row, k);
    table->extended = table->extended->next;
    input_row_release(in, row);
}

/* ---- Kinds of line ---- */

/* Whether the line is a rule such as |---|---|, or a Markdown fence or a LaTeX command with no
 * cells after it. */
static bool is_decoration(const char *line) {
    if (!line[strspn(line, "-=_*~+|: \t")])
        return strstr(line, "---") || strstr(line, "===") || strstr(line, "___") ||
               strstr(line, "***") || strstr(line, "~~~");
    return (strncmp(line, "```", 3) == 0 || (line[0] == '\\' && input_is_letter(line[1]))) &&
           !strpbrk(line, "&,") && !input_count_numbers(line, strlen(line));
}

static bool starts_blade(const char *text) {
    return text[0] == 'e' && input_is_digit(text[1]);
}

/* Whether the line is a multivector as text. "0.8 - 0.6*e12" and "-e12" are, but the row "0.8 -0.6"
 * and the header "1 e12" are not. */
static bool is_sum(const char *line) {
    const char *const product = strstr(line, "*e");
    if (product && starts_blade(product + 1) && !strpbrk(line, ",\"#%"))
        return true;
    if (!input_is_digit(*line) && !input_is_sign(*line) && *line != '.' && !starts_blade(line))
        return false;
    bool blades = false, signs = false, blanks = false, cells = false, operators = false;
    for (const char *at = line; *at && !input_is_comment(at); at++) {
        const char before = (char)(at > line ? at[-1] : ' ');
        blades |= starts_blade(at) && !input_is_digit(before) && before != '.';
        signs |= input_is_sign(*at);
        blanks |= input_is_blank(before) && at > line && !input_is_blank(*at);
        cells |= *at == ',' || *at == '"' ||
                 (*at == ';' && strcspn(at, INPUT_DIGITS) < strcspn(at, "#%"));
        operators |= (*at == '*' && at[1] != '^') || (input_is_sign(*at) && at[1] == ' ');
    }
    return !cells && (operators || (blades && (signs || !blanks)));
}

/* Returns what follows a label such as "R =" or "Frame 1: " if that is data, and otherwise the
 * whole line. */
static char *after_label(const cli_input *in, char *line) {
    char *rest = strchr(line, '=');
    if (!rest && !in->columns)
        rest = strstr(line, ": ");
    if (!rest || !input_is_letter(*line) || in->carried_count ||
        strstr(line, INPUT_UNNAMED) == line)
        return line;
    rest += 1 + strspn(rest + 1, INPUT_BLANKS);
    const char *const second = rest + strcspn(rest, " \t,;");
    const bool numbers = !rest[strspn(rest, NUMBER_CHARACTERS)] && strpbrk(second, INPUT_DIGITS);
    return numbers || (in->content == INPUT_MULTIVECTORS && is_sum(rest)) ? rest : line;
}

/* Returns what follows the cells that --carry wrote before a multivector's text. */
static char *after_carried(const cli_input *in, char *line) {
    for (size_t k = 0; k < in->carried_count; k++) {
        for (bool quoted = false; *line && (quoted || !input_is_blank(*line)); line++)
            quoted ^= *line == '"';
        line += strspn(line, INPUT_BLANKS);
    }
    return line;
}

/* Stores a multivector's text as one word, without any comment or semicolon after it. Carried cells
 * run from head up to that text. */
static bool scan_sum(cli_input *in, input_row *row, char *head, char *text) {
    if (text > head) {
        text[-1] = '\0';
        input_split_line(in, row, head);
        row->count = row->word_count = row->text_length = 0;
    }
    size_t length = 0;
    while (text[length] && !input_is_comment(text + length))
        length++;
    while (length && (input_is_blank(text[length - 1]) || text[length - 1] == ';'))
        length--;
    row->kind = INPUT_MULTIVECTOR_TEXT;
    return input_add_word(in, row, text, length, NULL);
}

/* Cuts a comment into cells, since it may be a header. It may also be a row whose first cell starts
 * with the mark, as #2 and //server/a.png do. How it writes numbers says nothing of the data. */
static bool scan_comment(cli_input *in, input_row *row, char *line) {
    const input_notation seen = in->seen;
    const size_t marks = strspn(line, "#%!/");
    const bool spaced = line[marks] == ' ';
    row->kind = INPUT_COMMENT;
    const bool split = input_split_line(in, row, line + marks + strspn(line + marks, "#%!/ "));
    in->seen = seen;
    if ((row->count > row->word_count + 1 && (row->delimited || !spaced)) ||
        (row->ends_empty && !spaced))
        input_note(in, INPUT_POSSIBLE_ROW, row->line,
                   "this line is skipped as a comment; if it is a row, quote its first cell");
    return split && row->count && !in->table->in_panels;
}

/* Fills a row from a terminated line of any kind. Returns false if the line is to be ignored. */
static bool scan_any_line(cli_input *in, input_row *row, char *line) {
    if (!input_prepare_line(in, line))
        return false;
    char *const start = line + strspn(line, INPUT_BLANKS);
    if (input_is_comment(start))
        return scan_comment(in, row, start);
    if (is_decoration(start) || take_scale(in, start) || take_panel_heading(in, start))
        return false;
    char *const data = after_label(in, start), *const sum = after_carried(in, data);
    if (in->content == INPUT_MULTIVECTORS && !in->columns && is_sum(sum))
        return scan_sum(in, row, data, sum);
    return input_split_line(in, row, data == start ? line : data);
}

void input_add_line(cli_input *in, char *line, size_t length) {
    input_row *row = input_row_new(in, INPUT_CELLS);
    if (!row)
        return;
    row->bare = true;
    row->gap = in->scanner->gap;
    const bool wanted =
        input_split_plain_line(in, row, line, line + length) || scan_any_line(in, row, line);
    if (wanted && !row->count && row->ends_empty)
        input_note(in, INPUT_POSSIBLE_ROW, row->line,
                   "this row of empty cells is skipped; nan in it would keep its place");
    if (!wanted || !row->count) {
        in->scanner->gap |= wanted;
        input_row_release(in, row);
    } else if (row->kind == INPUT_COMMENT) {
        input_push(&in->scanner->scanned, row);
    } else {
        in->scanner->gap = false;
        add_table_row(in, row);
    }
}

static bool has_odd_quotes(cli_input *in, size_t from, size_t to) {
    const char *const text = input_window(in);
    bool odd = false;
    for (const char *at = text + from; (at = memchr(at, '"', to - (size_t)(at - text))); at++)
        odd = !odd;
    return odd;
}

/* Finds the end of the row ahead. A quoted cell may continue on the next line but no further, so
 * that a stray quote cannot swallow many rows. */
static size_t record_end(cli_input *in) {
    const size_t end = input_line_end(in, 0);
    if (end > LONGEST_QUOTED_LINE || !has_odd_quotes(in, 0, end) || !input_byte(in, end))
        return end;
    const char *const text = input_window(in);
    const char *quote = text + end;
    /* Go back to the quote that opens the cell, past any doubled quotes inside it. */
    for (bool doubled = true; doubled; quote -= doubled ? 2 : 0) {
        while (*quote != '"')
            quote--;
        doubled = quote > text + 1 && quote[-1] == '"';
    }
    if (input_is_comment(text) || (quote > text && !strchr(",;\t", quote[-1])) ||
        input_is_digit(quote[1 + input_is_sign(quote[1])]))
        return end;
    const size_t next_end = input_line_end(in, end + 1);
    return has_odd_quotes(in, end + 1, next_end) ? next_end : end;
}

bool input_scan_line(cli_input *in) {
    const bool ended = !input_byte(in, 0);
    const size_t length = ended ? 0 : record_end(in);
    if (in->failure || ended) {
        const bool held = in->table->panels.first != NULL;
        input_end_table(in);
        return held;
    }
    char *const line = input_window(in);
    const bool continued = memchr(line, '\n', length) != NULL;
    const size_t used = length + (line[length] == '\n');
    line[length] = '\0';
    input_add_line(in, line, length);
    input_advance(in, used, continued ? 2 : 1);
    return true;
}
