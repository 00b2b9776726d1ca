/* Tells titles and headers from data. When in doubt a line is data, and so gets a message. */
#include "read/core/state.h"

#include <string.h>

typedef enum word_kind {
    PUNCTUATION,
    ELLIPSIS,
    SPOILT_NUMBER, /* "0.8x", "O.8", "n/a" */
    PLAIN_WORD,
    WORD_KINDS
} word_kind;

bool input_fits(const cli_input *in, size_t count) {
    const cli_shape *shape = &in->shape;
    if (in->content == INPUT_MULTIVECTORS) {
        const unsigned n = clifford_algebra_axes(in->algebra);
        return n < 32 && (count == (size_t)1 << n || count == (size_t)1 << (n - 1));
    }
    if (!shape->rows)
        return count > 1;
    const size_t entries = shape->rows * shape->columns;
    return count == shape->columns || count == entries || count == entries * shape->parts ||
           (shape->kind == CLI_ARRAY_POSE && count == entries + shape->columns);
}

/* Such as 2024-01-31, 31.1.2024 or 12:30. */
static bool is_date_or_time(const char *text) {
    const size_t digits = strspn(text, INPUT_DIGITS);
    const char mark = text[digits];
    if (!digits || !mark || !input_is_digit(text[digits + 1]))
        return false;
    const char *const third = text + digits + 1 + strspn(text + digits + 1, INPUT_DIGITS);
    return mark == ':' ||
           (strchr("-/.", mark) && *third == mark && (digits == 4 || strlen(third) == 5));
}

static word_kind kind_of_word(const char *text) {
    const size_t length = strlen(text);
    if (input_is_one_of(text, length,
                        "... .. \xe2\x80\xa6 \xe2\x8b\xae \xe2\x8b\xaf \xe2\x8b\xb1") ||
        (strncmp(text, "<<", 2) == 0 && input_is_digit(text[2])))
        return ELLIPSIS;
    if (is_date_or_time(text) || input_r_label_length(text))
        return PLAIN_WORD;
    bool letters = false;
    for (const char *at = text; *at; at++)
        letters |= input_is_letter(*at) || *at & 0x80;
    if (!letters)
        return strpbrk(text, INPUT_DIGITS) ? SPOILT_NUMBER : PUNCTUATION;
    const bool spoilt =
        strchr("#+-." INPUT_DIGITS, *text) || (text[1] == '.' && input_is_digit(text[2]));
    return spoilt || input_is_one_of(text, length,
                                     "na n/a n.a. <na> null none nil missing error err "
                                     "true false undefined indeterminate refused")
               ? SPOILT_NUMBER
               : PLAIN_WORD;
}

static void count_words(const input_row *row, size_t counts[WORD_KINDS]) {
    memset(counts, 0, WORD_KINDS * sizeof *counts);
    for (size_t k = 0; k < row->word_count; k++)
        counts[kind_of_word(row->text + row->words[k].offset)]++;
}

/* Such as "R =" or "3x3 Matrix{Float64}:". */
static bool announces(const input_row *row) {
    const char *const last = row->count ? input_word_at(row, row->count - 1) : NULL;
    return last && *last && strchr("=:", last[strlen(last) - 1]);
}

static bool reads_as_title(const cli_input *in, const input_row *row) {
    size_t counts[WORD_KINDS];
    count_words(row, counts);
    const size_t words = counts[PLAIN_WORD], numbers = row->count - row->word_count;
    const size_t others = numbers + counts[SPOILT_NUMBER];
    const char *const first = input_word_at(row, 0);
    const bool fits = input_fits(in, row->count);
    if (row->bare && announces(row) && (words || !numbers))
        return true;
    if (!words || (!row->bare && (numbers || in->sieve.begun)))
        return false;
    if (!numbers)
        return words >= others || !fits;
    if (fits && (row->delimited || !first))
        return false;
    /* "R = 1" is a multivector, and "run = 1" is not. */
    if (in->content == INPUT_MULTIVECTORS && row->count == 3 && counts[PUNCTUATION])
        return false;
    return words > others || (words == others && (!fits || strlen(first) > 2));
}

/* Under --columns, only the cells that it picks count. */
static bool is_title(cli_input *in, const input_row *row) {
    if (!row->word_count)
        return false;
    input_row *picked = input_try_columns(in, row);
    const bool title = reads_as_title(in, picked ? picked : row) ||
                       (picked && announces(row) && picked->word_count);
    input_row_release(in, picked);
    return title;
}

/* Notes a title, whatever its numbers, and says whether it has come before. */
static bool repeats_title(input_sieve *sieve, const input_row *row, bool note) {
    uint64_t hash = 0;
    for (size_t k = 0; k < row->text_length; k++)
        if (input_is_letter(row->text[k]) || row->text[k] & 0x80)
            hash = 31 * hash + (unsigned char)(row->text[k] | ' ');
    for (size_t k = 0; k < sieve->title_count && k < INPUT_TITLES_KEPT; k++)
        if (sieve->titles[k] == hash)
            return true;
    if (note)
        sieve->titles[sieve->title_count++ % INPUT_TITLES_KEPT] = hash;
    return false;
}

/* Among data, words may be all that is left of a row. */
static bool title_may_stand(cli_input *in, const input_row *row) {
    size_t counts[WORD_KINDS];
    count_words(row, counts);
    const bool like_data = (row->delimited && input_fits(in, row->count)) || counts[SPOILT_NUMBER];
    return !in->sieve.begun || in->sieve.after_title || (row->gap && !like_data) ||
           announces(row) || repeats_title(&in->sieve, row, false);
}

/* pandas heads its columns 0, 1, 2, and so on, which is no row of any matrix that lifts. */
static bool counts_columns(const cli_input *in, const input_row *row) {
    const char *const first = input_word_at(row, 0);
    const size_t skipped = first && input_is_unnamed(first);
    if (in->sieve.begun || !row->bare || row->word_count > skipped || row->count < 3)
        return false;
    for (size_t k = skipped; k < row->count; k++)
        if (row->values[k * in->shape.parts] != (double)(k - skipped))
            return false;
    return true;
}

static void take_title(cli_input *in, input_row *row, bool named) {
    input_sieve *sieve = &in->sieve;
    if (row->kind == INPUT_CELLS) {
        repeats_title(sieve, row, true);
        sieve->title_line = row->line;
        sieve->after_title = true;
        sieve->group_waits |= row->opens;
    }
    if (!sieve->begun) {
        in->seen_point = in->seen_comma = false;
        in->units = 0;
    }
    if (named || row->kind == INPUT_KEYS ||
        (!sieve->named && !sieve->begun && row->kind == INPUT_CELLS))
        input_set_header(in, row, named);
    else
        input_row_release(in, row);
}

/* Names are compared in lower case, while a message quotes the row as it was. */
static input_row *in_lower_case(cli_input *in, const input_row *row) {
    input_row *names = input_row_like(in, row);
    for (size_t k = 0; names && k < row->count; k++)
        input_copy_cell(in, names, row, k);
    for (size_t k = 0; names && k < names->text_length; k++)
        if (input_is_letter(names->text[k]))
            names->text[k] |= ' ';
    return names;
}

/* Takes a copy of the row if it is a title anyway, or else if it names cells. */
static bool take_if_heading(cli_input *in, const input_row *row, bool title) {
    input_row *names = in_lower_case(in, row);
    const bool named = names && in->content != INPUT_FACTORS && input_names_cells(in, names);
    if (names && (title || named))
        take_title(in, names, named);
    else
        input_row_release(in, names);
    return title || named;
}

static bool takes_heading(cli_input *in, input_row *row) {
    if (row->kind == INPUT_COMMENT || row->kind == INPUT_KEYS)
        return take_if_heading(in, row, true);
    if (row->kind != INPUT_CELLS || in->content == INPUT_FACTORS)
        return false;
    if (counts_columns(in, row)) {
        if (row->word_count || (in->content == INPUT_ARRAYS && in->shape.rows != 1))
            return take_if_heading(in, row, true);
        if (row->delimited)
            input_break_row(in, row,
                            "0,1,2,... may be a header or data; put # before a header, "
                            "or spaces for the commas in data");
    }
    if (!row->word_count)
        return false;
    size_t counts[WORD_KINDS];
    count_words(row, counts);
    if (counts[ELLIPSIS] && !counts[PLAIN_WORD])
        return input_fail(
            in, CLIFFORD_SYNTAX, row->line,
            "this printout leaves entries out ('...'); save the whole array to a file");
    const bool title = is_title(in, row) && title_may_stand(in, row);
    /* The 1 in "1,e12" makes a header look like data. */
    const bool wordy = row->word_count + 1 >= row->count && counts[PLAIN_WORD] && row->bare;
    return (title || wordy) && take_if_heading(in, row, title);
}

/* Returns the row if it is data. */
static input_row *sift(cli_input *in, input_row *row) {
    input_sieve *sieve = &in->sieve;
    if (sieve->header && sieve->header->kind == INPUT_KEYS && row->kind != INPUT_RECORD)
        input_set_header(in, NULL, false);
    if (takes_heading(in, row)) {
        input_row_release(in, row);
        return NULL;
    }
    if (in->content == INPUT_FACTORS)
        return row;
    row->titled = sieve->after_title;
    row->opens |= sieve->group_waits && !row->closes;
    sieve->after_title = sieve->group_waits = false;
    sieve->begun = true;
    return row->kind == INPUT_CELLS || row->kind == INPUT_RECORD ? input_pick_cells(in, row) : row;
}

static bool scan(cli_input *in) {
    if (in->npy.present)
        return input_scan_npy(in);
    return in->brackets.height || input_enter_brackets(in) ? input_scan_brackets(in)
                                                           : input_scan_line(in);
}

input_row *input_after(cli_input *in, const input_row *row) {
    while (!(row ? row->next : in->sifted.first)) {
        if (in->failure)
            return NULL;
        input_row *next = input_pop(&in->scanned);
        if (!next && !scan(in))
            return NULL;
        next = next ? sift(in, next) : NULL;
        if (in->failure)
            input_row_release(in, next);
        else if (next)
            input_push(&in->sifted, next);
    }
    return row ? row->next : in->sifted.first;
}

void input_drop(cli_input *in) {
    input_row_release(in, input_pop(&in->sifted));
}
