/* Decides whether a row is a title, a header or data. A title is a line of words that can be
 * skipped, and a header is one whose words name the columns. A doubtful line counts as data,
 * because bad data get a message and keep their place, while a skipped line gets only a note. */
#include "read/header/state.h"

#include <string.h>

typedef enum word_kind {
    PUNCTUATION,
    ELLIPSIS,
    DAMAGED_NUMBER, /* Examples are "0.8x", "O.8" and "n/a". */
    PLAIN_WORD,
    WORD_KINDS
} word_kind;

/* Whether the text starts like 2024-01-31, 31.1.2024 or 12:30. */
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
    /* Programs mark omitted entries with dots in any direction, or with Mathematica's <<5>>. */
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
        return strpbrk(text, INPUT_DIGITS) ? DAMAGED_NUMBER : PUNCTUATION;
    const bool damaged =
        strchr("#+-." INPUT_DIGITS, *text) || (text[1] == '.' && input_is_digit(text[2]));
    return damaged || input_is_one_of(text, length,
                                      "na n/a n.a. <na> null none nil missing error err "
                                      "true false undefined indeterminate refused")
               ? DAMAGED_NUMBER
               : PLAIN_WORD;
}

static void count_words(const input_row *row, size_t counts[WORD_KINDS]) {
    memset(counts, 0, WORD_KINDS * sizeof *counts);
    for (size_t k = 0; k < row->word_count; k++)
        counts[kind_of_word(row->text + row->words[k].offset)]++;
}

/* Whether the row ends in "=" or ":", as "R =" and "3x3 Matrix{Float64}:" do. */
static bool introduces_value(const input_row *row) {
    const char *const last = row->count ? input_word_at(row, row->count - 1) : NULL;
    return last && *last && strchr("=:", last[strlen(last) - 1]);
}

/* Whether the row looks like a title on its own: mainly, whether it has more words than numbers. */
static bool reads_as_title(const cli_input *in, const input_row *row, bool fits) {
    size_t counts[WORD_KINDS];
    count_words(row, counts);
    const size_t words = counts[PLAIN_WORD], numbers = row->count - row->word_count;
    const size_t others = numbers + counts[DAMAGED_NUMBER];
    const char *const first = input_word_at(row, 0);
    if (row->bare && introduces_value(row) && (words || !numbers))
        return true;
    if (!words || (!row->bare && (numbers || in->data_begun)))
        return false;
    if (!numbers)
        return words >= others || !fits;
    if (fits && (row->delimited || !first))
        return false;
    /* "R = 1" may be a multivector with a label, so it must not be skipped as a title. */
    if (in->content == INPUT_MULTIVECTORS && row->count == 3 && counts[PUNCTUATION])
        return false;
    return words > others || (words == others && (!fits || strlen(first) > 2));
}

/* Whether the row is labels and then the empty cells of a whole item, as "a.png,,,," is. A line of
 * units under a header looks the same, and so does a title after a blank line. */
static bool lacks_values(const cli_input *in, const input_row *row) {
    const input_row *const header = in->selection->header;
    const size_t entries = in->shape.rows ? in->shape.rows * in->shape.columns : 4;
    const bool headed =
        header && (in->selection->header_names_cells || input_header_has_stamp(header));
    return row->ends_empty && !row->gap && row->count + entries <= in->width &&
           (in->data_begun || (headed && !strchr("[(", *row->text)));
}

/* The same as reads_as_title, but where cells are picked, those are judged. */
static bool is_title(cli_input *in, const input_row *row) {
    if (lacks_values(in, row))
        return false;
    /* With --carry, a comma makes one cell of a whole row of numbers before it. */
    for (size_t k = 0; in->carried_count && k < row->word_count; k++) {
        const char *const word = row->text + row->words[k].offset;
        if (input_count_numbers(word, strlen(word)) >= INPUT_LEAST_ROW)
            return false;
    }
    input_row *picked = input_try_columns(in, row);
    const input_row *const judged = picked ? picked : row;
    size_t counts[WORD_KINDS];
    count_words(judged, counts);
    /* Above the data, a line that is mostly words stays a title if --columns meets some of them. */
    const bool title = reads_as_title(in, judged, input_fits(in, judged->count)) ||
                       (picked && introduces_value(row) && picked->word_count) ||
                       (input_columns_apply(in) && !in->data_begun && counts[PLAIN_WORD] &&
                        reads_as_title(in, row, false));
    input_row_release(in, picked);
    return title;
}

/* Whether an earlier title had the same letters, as "Frame 1" and "Frame 2" do. If not, and note is
 * set, remembers this one. */
static bool repeats_title(input_filter *filter, const input_row *row, bool note) {
    uint64_t hash = 0;
    for (size_t k = 0; k < row->text_length; k++)
        if (input_is_letter(row->text[k]) || row->text[k] & 0x80)
            hash = 31 * hash + (unsigned char)(row->text[k] | ' ');
    for (size_t k = 0; k < filter->title_count && k < INPUT_TITLES_KEPT; k++)
        if (filter->titles[k] == hash)
            return true;
    if (note)
        filter->titles[filter->title_count++ % INPUT_TITLES_KEPT] = hash;
    return false;
}

/* Once the data have begun, a line of words may be a damaged row. It then counts as a title only
 * with further evidence, such as a blank line before it. */
static bool title_is_plausible_here(cli_input *in, const input_row *row) {
    size_t counts[WORD_KINDS];
    count_words(row, counts);
    const bool like_data = (row->delimited && input_fits(in, row->count)) || counts[DAMAGED_NUMBER];
    return !in->data_begun || in->filter->after_title || (row->gap && !like_data) ||
           introduces_value(row) || repeats_title(in->filter, row, false);
}

/* Whether the row is 0, 1, 2 and so on, which is how pandas heads unnamed columns. No matrix that
 * can be lifted has such a row, but another item may, so there it must be CSV. */
static bool counts_columns(const cli_input *in, const input_row *row) {
    const char *const first = input_word_at(row, 0);
    const size_t skipped = first && input_is_unnamed(first);
    const bool matrices =
        in->content == INPUT_ARRAYS && in->shape.rows != 1 && in->shape.kind != CLI_ARRAY_ROW;
    if (in->data_begun || !row->bare || row->word_count > skipped || row->count < 3 ||
        (!matrices && !skipped && !row->delimited))
        return false;
    for (size_t k = skipped; k < row->count; k++)
        if (row->values[k * in->shape.parts] != (double)(k - skipped))
            return false;
    return true;
}

/* Whether a comment speaks of how a matrix is stored. */
static bool speaks_of_layout(const input_row *row) {
    for (size_t k = 0; k < row->word_count; k++) {
        const char *const word = row->text + row->words[k].offset;
        if (strstr(word, "column") || strstr(word, "major") || strstr(word, "transpos"))
            return true;
    }
    return false;
}

/* Takes over a title. It becomes the header if it names cells, if it holds the keys of a JSON
 * object, or if it is above the data and no better header has come. */
static void record_title(cli_input *in, input_row *row, bool named) {
    input_filter *filter = in->filter;
    input_selection *selection = in->selection;
    if (row->kind == INPUT_CELLS) {
        repeats_title(filter, row, true);
        filter->title_line = row->line;
        filter->after_title = true;
        filter->open_pending |= row->opens;
    }
    if (!in->data_begun)
        in->seen = (input_notation){0};
    if (named && row->kind == INPUT_COMMENT && in->data_begun) {
        input_row_release(in, filter->comment);
        filter->comment = row;
    } else if (named || row->kind == INPUT_KEYS ||
               (!selection->header_names_cells && !in->data_begun && row->kind == INPUT_CELLS)) {
        input_set_header(in, row, named);
    } else {
        if (row->kind == INPUT_CELLS)
            input_note_title(in, row->line);
        if (speaks_of_layout(row))
            selection->remark_width = SIZE_MAX;
        else if (selection->remark_width != SIZE_MAX && row->word_count > INPUT_LEAST_ROW)
            selection->remark_width = row->word_count;
        input_row_release(in, row);
    }
}

/* The length of a name without a unit such as " [m s^-1]" or " (rad)" at its end. Brackets that
 * start with a digit, as in "R(1,2)", hold indices instead. */
static size_t length_without_unit(const char *name) {
    size_t length = strlen(name);
    const char *const opener = length && strchr("])", name[length - 1])
                                   ? strrchr(name, name[length - 1] == ']' ? '[' : '(')
                                   : NULL;
    if (!opener || input_r_label_length(name) ||
        (input_is_digit(opener[1]) && (opener == name || opener[-1] != ' ')))
        return length;
    for (length = (size_t)(opener - name); length && name[length - 1] == ' ';)
        length--;
    return length;
}

/* Makes a copy of the row for comparing names, in lower case and without units. The original stays
 * as it is, since a message may quote it. */
static input_row *plain_names(cli_input *in, const input_row *row, size_t from) {
    input_row *names = input_row_like(in, row);
    for (size_t k = from; names && k < row->count; k++) {
        const char *const word = input_word_at(row, k);
        const size_t length = word ? length_without_unit(word) : 0;
        /* Between spaces, a unit looks like a column of its own. */
        if (word && *word && !length && k && !row->delimited)
            continue;
        if (!input_copy_text(in, &names->typed, names->count, &row->typed, k) && word &&
            input_picks_always(in))
            input_put_text(in, &names->typed, names->count, word, strlen(word), true);
        /* A spreadsheet keeps the comment mark of "#timestamp" as a part of that name. */
        const size_t mark = length > 1 && strchr("#%", *word) && input_is_letter(word[1]);
        if (length)
            input_add_word(in, names, word + mark, length - mark, NULL);
        else
            input_copy_cell(in, names, row, k);
    }
    for (size_t k = 0; names && k < names->text_length; k++)
        if (input_is_letter(names->text[k]))
            names->text[k] |= ' ';
    return names;
}

/* The cell after a label such as "format:" in a comment, or else 0. */
static size_t after_label(const input_row *row) {
    for (size_t k = 0; row->kind == INPUT_COMMENT && k + 1 < row->count; k++) {
        const char *const word = input_word_at(row, k);
        if (word && *word && word[strlen(word) - 1] == ':')
            return k + 1;
    }
    return 0;
}

/* Records a copy of the row if it is known to be a title, or if it names cells. Returns whether it
 * did. */
static bool take_if_heading(cli_input *in, const input_row *row, bool title) {
    input_row *names = NULL;
    bool named = false;
    for (size_t from = after_label(row), tries = from ? 2 : 1; tries-- && !named; from = 0) {
        input_row_release(in, names);
        names = plain_names(in, row, from);
        named = names && in->content != INPUT_FACTORS && input_names_cells(in, names);
    }
    if (names && (title || named))
        record_title(in, names, named);
    else
        input_row_release(in, names);
    return title || named;
}

bool input_take_title(cli_input *in, input_row *row) {
    const char *const first = row->kind == INPUT_COMMENT ? input_word_at(row, 0) : NULL;
    if (first && strncmp(first, "POINTS2D[]", strlen("POINTS2D[]")) == 0) {
        in->filter->has_point_lines = true;
        const char *const advice =
            "; its poses take the world to the camera, which --invert undoes";
        input_note(in, INPUT_COLMAP, row->line, "COLMAP's lines of points are skipped%s",
                   in->flags.inverted ? "" : advice);
    }
    if (in->filter->has_point_lines && row->kind == INPUT_CELLS && !row->word_count &&
        row->count % 3 == 0)
        return true;
    if (row->kind == INPUT_COMMENT || row->kind == INPUT_KEYS)
        return take_if_heading(in, row, true);
    if (row->kind != INPUT_CELLS || in->content == INPUT_FACTORS)
        return false;
    /* The user has said that a labelled line is data. */
    const bool labelled = in->flags.key && row->bare;
    if (!labelled && counts_columns(in, row))
        return take_if_heading(in, row, true);
    if (!row->word_count)
        return false;
    size_t counts[WORD_KINDS];
    count_words(row, counts);
    if (counts[ELLIPSIS] && !counts[PLAIN_WORD] && !in->carried_count)
        return input_fail(
            in, CLIFFORD_SYNTAX, row->line,
            "this printout leaves entries out ('...'); save the whole array to a file");
    if (labelled)
        return false;
    const bool title = is_title(in, row) && title_is_plausible_here(in, row);
    /* The header "1,e12" holds a number, so a row with just one number may be a header too. */
    const bool wordy = row->word_count + 1 >= row->count && counts[PLAIN_WORD] && row->bare;
    return (title || wordy) && take_if_heading(in, row, title);
}
