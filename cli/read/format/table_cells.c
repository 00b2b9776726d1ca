/* Cuts one line of a table into cells. The separator is worked out for each line on its own, since
 * a title or a header often differs from the data. The hard case is the comma, which may separate
 * cells or be a decimal mark. */
#include "read/format/state.h"

#include <string.h>

/* The possible separators that a line has, outside quotes. */
typedef struct separators_seen {
    bool semicolons, number_semicolons, tabs, blanks, colons;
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

static bool trim_end(const char *line, char *end) {
    bool comma = false;
    while (end > line && strchr(" \t,;\\", end[-1]))
        comma |= *--end == ',' || *end == ';';
    *end = '\0';
    return comma;
}

/* Removes a trailing comment, empty cells at the end, and the | and & of Markdown and LaTeX tables.
 * Returns whether there were such empty cells. */
static bool strip_decoration(char *line) {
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

static separators_seen find_separators(char *line) {
    separators_seen seen = {0};
    bool comma_in_token = false;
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
    /* With a colon, the two numbers are probably a date and a time in one cell. */
    seen.spaced_numbers &= !seen.colons;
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

bool input_split_line(cli_input *in, input_row *row, char *line) {
    row->ends_empty = strip_decoration(line);
    const separators_seen seen = find_separators(line);
    const char *const separators = separators_of(&seen);
    const bool by_tabs = *separators == '\t', by_blanks = !*separators || seen.spaced_numbers;
    const char *const padding = by_tabs ? " " : INPUT_BLANKS;
    row->delimited = !by_blanks;
    for (char *at = line; *(at += strspn(at, padding));) {
        char *const quote = closing_quote(at);
        const size_t length = quote       ? (size_t)(quote + 1 - at)
                              : by_blanks ? input_entry_length(at, separators, false)
                                          : strcspn(at, separators);
        /* Repeated tabs only align the columns, so they make no empty cells. With --columns they
         * do, since the user has counted the cells. */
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
