/* Cuts one line of a table into cells. Each line shows its own separator. */
#include "read/core/state.h"

#include <string.h>

typedef struct survey {
    bool semicolons, number_semicolons, tabs, blanks, colons;
    bool commas;         /* any */
    bool listing_commas; /* after a number, but no decimal mark */
    bool word_commas;    /* after anything else */
    bool spaced_numbers; /* two numbers with only spaces between them */
} survey;

bool input_is_comment(const char *text) {
    if (*text != '#')
        return *text == '%' || *text == '!' || (text[0] == '/' && text[1] == '/');
    /* A spreadsheet writes #N/A or ##### for a cell that it cannot give. */
    const size_t marks = strspn(text, "#");
    if (marks > 2 && text[marks] && strchr(",;\t", text[marks]))
        return false;
    return !input_is_one_of(text + 1, strcspn(text + 1, " \t\n,;!?"),
                            "n/a nv div/0 value ref name num null spill calc wert zahl bezug");
}

/* The closing quote of a cell that opens with one, or NULL. A doubled quote stands for one. */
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

static bool trim_end(const char *line, char *end) {
    bool comma = false;
    while (end > line && strchr(" \t,;\\", end[-1]))
        comma |= *--end == ',' || *end == ';';
    *end = '\0';
    return comma;
}

/* Takes away a trailing comment, empty last cells, and the rules of Markdown and LaTeX tables.
 * Returns whether there were such cells. */
static bool tidy(char *line) {
    char *at = line;
    for (; *(at += strcspn(at, "\"#%!/|&")); at++) {
        const bool starts_cell = at == line || strchr(" \t,;", at[-1]);
        if (*at == '|' || *at == '&')
            *at = ' ';
        else if (*at == '"' && starts_cell)
            at = past_quoted(at);
        else if (at > line && input_is_blank(at[-1]) && input_is_comment(at))
            break;
    }
    return trim_end(line, at);
}

static bool ends_number(char c) {
    return input_is_digit(c) || c == '.';
}

size_t input_r_label_length(const char *text) {
    if (*text != '[')
        return 0;
    const size_t inner = strspn(text + 1, INPUT_DIGITS ",");
    return inner > 1 && text[1 + inner] == ']' && (text[1] == ',' || text[inner] == ',') ? inner + 2
                                                                                         : 0;
}

static survey look_over(char *line) {
    survey seen = {0};
    bool comma_in_token = false;
    for (char *at = line + strspn(line, " "); *at; at++) {
        if (ends_number(*at))
            continue;
        const char before = (char)(at > line ? at[-1] : ' ');
        if (*at == ',') {
            const size_t digits = strspn(at + 1, INPUT_DIGITS);
            const bool in_number = input_is_digit(before) && digits && !comma_in_token &&
                                   (at[1 + digits] != '.' || digits == 3);
            seen.listing_commas |= !in_number && ends_number(before);
            seen.word_commas |= !ends_number(before);
            seen.commas = comma_in_token = true;
        } else if (*at == ';' || input_is_blank(*at)) {
            seen.semicolons |= *at == ';';
            seen.number_semicolons |= *at == ';' && ends_number(before);
            seen.tabs |= *at == '\t';
            seen.blanks = true;
            comma_in_token = false;
            if (*at == ' ' && ends_number(before)) {
                const char *const next = at + strspn(at, " ");
                seen.spaced_numbers |= ends_number(next[input_is_sign(*next)]);
                seen.listing_commas |= *next == ',';
            }
        } else if (*at == '"' && strchr(" \t,;", before)) {
            at = past_quoted(at);
        } else if (input_r_label_length(at)) {
            at += input_r_label_length(at) - 1;
        } else {
            seen.colons |= *at == ':';
        }
    }
    seen.spaced_numbers &= !seen.colons; /* a date and a time */
    return seen;
}

/* The characters that end a cell. Where there are none, blanks do. */
static const char *separators_of(const survey *seen) {
    if (seen->listing_commas)
        return seen->number_semicolons ? ",;" : ",";
    if (seen->semicolons)
        return ";";
    if (seen->tabs && !seen->spaced_numbers)
        return "\t";
    return seen->word_commas || (seen->commas && !seen->blanks) ? "," : "";
}

bool input_split_line(cli_input *in, input_row *row, char *line) {
    row->ends_empty = tidy(line);
    const survey seen = look_over(line);
    const char *const separators = separators_of(&seen);
    const bool by_tabs = *separators == '\t', by_blanks = !*separators || seen.spaced_numbers;
    const char *const padding = by_tabs ? " " : INPUT_BLANKS;
    row->delimited = !by_blanks;
    for (char *at = line; *(at += strspn(at, padding));) {
        char *const quote = closing_quote(at);
        const size_t length = quote       ? (size_t)(quote + 1 - at)
                              : by_blanks ? input_entry_length(at, separators, false)
                                          : strcspn(at, separators);
        /* Several tabs in a row only align columns, unless someone counts them. */
        const bool aligns = by_tabs && !length && !in->columns;
        if (!aligns && !input_add_cell(in, row, quote ? at + 1 : at, quote ? length - 2 : length))
            return false;
        at += length;
        at += strspn(at, padding);
        at += *at && strchr(separators, *at);
    }
    while (row->word_count && row->words[row->word_count - 1].cell == row->count - 1 &&
           !*input_word_at(row, row->count - 1)) {
        row->word_count--;
        row->count--;
    }
    return true;
}
