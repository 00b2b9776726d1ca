/* Builds rows of cells, and reports what is wrong with them. Released rows are reused, so that a
 * long file needs no allocation for each line. */
#include "read/core/row.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

static const char NO_NUMBER[] = "is not a number";

void input_push(input_queue *queue, input_row *row) {
    row->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = row;
    queue->last = row;
}

input_row *input_pop(input_queue *queue) {
    input_row *row = queue->first;
    if (row)
        queue->first = row->next;
    return row;
}

input_row *input_row_new(cli_input *in, input_row_kind kind) {
    input_row *row = in->spare;
    if (row) {
        in->spare = row->next;
    } else {
        size_t room = 0;
        if (!input_grow(in, &row, &room, 1, sizeof *row))
            return NULL;
        memset(row, 0, sizeof *row);
    }
    row->next = NULL;
    row->kind = kind;
    row->line = in->line;
    row->bare = row->listed = row->gap = row->titled = row->opens = row->closes = row->imaginary =
        row->ends_empty = false;
    row->delimited = true;
    row->count = row->word_count = row->text_length = 0;
    input_clear_texts(&row->typed);
    input_clear_texts(&row->carried);
    return row;
}

void input_row_release(cli_input *in, input_row *row) {
    if (row) {
        row->next = in->spare;
        in->spare = row;
    }
}

void input_release_all(cli_input *in, input_queue *queue) {
    while (queue->first)
        input_row_release(in, input_pop(queue));
}

/* ---- Adding cells ---- */

void input_note_parts(cli_input *in, size_t parts) {
    in->seen.units |= (1U << parts) - 1;
}

char *input_note_typed(cli_input *in, input_row *row, const char *text, size_t length,
                       bool string) {
    return in->carried_count ? input_put_text(in, &row->typed, row->count, text, length, string)
                             : NULL;
}

static bool add_parts(cli_input *in, input_row *row, const double *parts) {
    const size_t each = in->shape.parts;
    if (!INPUT_RESERVE(in, row->values, row->value_room, (row->count + 1) * each))
        return false;
    for (size_t k = 0; k < each; k++)
        row->values[row->count * each + k] = parts[k];
    row->count++;
    return true;
}

bool input_add_number(cli_input *in, input_row *row, double value) {
    return add_parts(in, row, (const double[INPUT_MAX_PARTS]){value});
}

static bool add_text(cli_input *in, input_row *row, const char *text, size_t length) {
    if (!INPUT_RESERVE(in, row->text, row->text_room, row->text_length + length + 1))
        return false;
    memcpy(row->text + row->text_length, text, length);
    row->text_length += length;
    row->text[row->text_length++] = '\0';
    return true;
}

bool input_add_word(cli_input *in, input_row *row, const char *text, size_t length,
                    const char *cause) {
    const input_word word = {row->count, row->count, row->text_length, cause ? cause : NO_NUMBER};
    if (!INPUT_RESERVE(in, row->words, row->word_room, row->word_count + 1) ||
        !add_text(in, row, text, length) || !input_add_number(in, row, NAN))
        return false;
    row->words[row->word_count++] = word;
    return true;
}

/* Whether the decimal mark could instead separate thousands, as in 1,234 or -12.345. */
static bool may_have_thousands(const char *text, size_t length) {
    const size_t sign = input_is_sign(*text);
    if (length < sign + 5 || length > sign + 7 || text[sign] == '0')
        return false;
    for (size_t k = sign; k < length; k++)
        if (input_is_digit(text[k]) == (k == length - 4))
            return false;
    return true;
}

/* Converts an entry to the real or complex number that the caller expects. Returns NULL if that is
 * possible, and otherwise the cause. */
static const char *fit_entry(cli_input *in, input_entry *entry) {
    enum { I = 2, J = 4, K = 8 };
    if (in->shape.parts == 1 &&
        (entry->parts[1] != 0 || entry->parts[2] != 0 || entry->parts[3] != 0))
        return "is not a real number";
    if (in->shape.parts == 2) {
        /* NumPy writes j for the complex unit. In a file that also has i, it is a quaternion's j.
         */
        if (entry->units & K || ((in->seen.units | entry->units) & (I | J)) == (I | J))
            return entry->units & (I | J | K) ? "is not a complex number" : NULL;
        if (entry->units & J)
            entry->parts[1] = entry->parts[2];
    }
    return NULL;
}

bool input_add_cell(cli_input *in, input_row *row, const char *text, size_t length) {
    double value = 0;
    if (length && !in->seen.comma &&
        input_read_plain_number(text, text + length, &value) == text + length) {
        in->seen.point |= memchr(text, '.', length) != NULL;
        return input_add_number(in, row, value);
    }
    char plain[INPUT_LONGEST_ENTRY];
    if (length <= sizeof plain) {
        length = input_make_plain(memcpy(plain, text, length), length);
        text = plain;
    }
    for (; length && input_is_blank(*text); length--)
        text++;
    while (length && input_is_blank(text[length - 1]))
        length--;
    input_entry entry;
    if (!input_parse_entry(&entry, text, length))
        return input_add_word(in, row, text, length, NULL);
    const char *cause = fit_entry(in, &entry);
    if (entry.mark && (entry.mark == ',' ? in->seen.point : in->seen.comma) &&
        may_have_thousands(text, length))
        cause = "is ambiguous, since other numbers have another decimal mark; write it without "
                "a separator of thousands";
    if (cause)
        return input_add_word(in, row, text, length, cause);
    in->seen.point |= entry.mark == '.';
    in->seen.comma |= entry.mark == ',';
    in->seen.units |= entry.units;
    row->imaginary |= entry.units > 1;
    return add_parts(in, row, entry.parts);
}

/* Finds the first word at or after a cell, by binary search. Returns NULL if there is none. */
static const input_word *find_word(const input_row *row, size_t from_cell) {
    size_t low = 0, high = row->word_count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (row->words[middle].cell < from_cell)
            low = middle + 1;
        else
            high = middle;
    }
    return low < row->word_count ? &row->words[low] : NULL;
}

const char *input_word_at(const input_row *row, size_t cell) {
    const input_word *word = find_word(row, cell);
    return word && word->cell == cell ? row->text + word->offset : NULL;
}

bool input_cell_is(const input_row *row, size_t cell, const char *list) {
    const char *const word = input_word_at(row, cell);
    return word && input_is_one_of(word, strlen(word), list);
}

bool input_copy_cell(cli_input *in, input_row *to, const input_row *from, size_t cell) {
    const input_word *word = find_word(from, cell);
    to->imaginary |= from->imaginary;
    if (!word || word->cell != cell)
        return add_parts(in, to, from->values + cell * in->shape.parts);
    const char *const text = from->text + word->offset;
    if (!input_add_word(in, to, text, strlen(text), word->cause))
        return false;
    to->words[to->word_count - 1].column = word->column;
    return true;
}

input_row *input_row_like(cli_input *in, const input_row *row) {
    input_row *like = input_row_new(in, row->kind);
    if (like) {
        like->line = row->line;
        like->bare = row->bare;
        like->delimited = row->delimited;
        like->gap = row->gap;
        like->titled = row->titled;
        like->opens = row->opens;
        like->closes = row->closes;
    }
    return like;
}

bool input_join_cells(cli_input *in, input_row *row, size_t count) {
    const size_t first = row->count - count, each = in->shape.parts;
    if (find_word(row, first))
        return true;
    row->count = first;
    if (count != 2 && count != each)
        return input_add_word(in, row, "[...]", strlen("[...]"),
                              each == 2 ? "is not [re, im]" : "is not [w, x, y, z]");
    double parts[INPUT_MAX_PARTS] = {0};
    for (size_t k = 0; k < count; k++)
        parts[k] = row->values[(first + k) * each];
    input_note_parts(in, count == 2 ? 1 : count);
    row->imaginary = true;
    return add_parts(in, row, parts);
}

/* ---- Faults ---- */

void input_break_row(cli_input *in, input_row *row, const char *format, ...) {
    if (!row || row->kind == INPUT_BROKEN)
        return;
    char cause[CLI_INPUT_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    row->kind = INPUT_BROKEN;
    row->word_count = row->text_length = 0;
    add_text(in, row, cause, strlen(cause));
}

bool input_check_row(cli_input *in, const input_row *row, size_t from) {
    if (row->kind == INPUT_BROKEN) {
        input_damage(in, row->line, "%s", row->text_length ? row->text : "out of memory");
        in->damage_report.clue = CLI_CLUE_REMEDY_GIVEN;
        return false;
    }
    const input_word *word = find_word(row, from);
    if (!word)
        return true;
    const char *const text = row->text + word->offset;
    if (!*text)
        return input_damage(in, row->line, "cell %zu is empty", word->column + 1);
    /* A last cell without digits, after several numbers, is probably a column of remarks. */
    const bool text_column = row->bare && !in->columns && in->content == INPUT_ARRAYS &&
                             in->shape.rows && word->cell + 1 == row->count && word->cell > 1 &&
                             !strpbrk(text, INPUT_DIGITS);
    return input_damage(in, row->line, "%s %s%s", INPUT_QUOTE(text), word->cause,
                        text_column ? "; if that is a column of text, leave it out with --columns"
                                    : "");
}

bool input_is_placeholder(const input_row *row) {
    return row->count == 1 && row->kind != INPUT_BROKEN &&
           (row->word_count ? input_cell_is(row, 0, "null refused") : isnan(row->values[0]));
}

bool input_refuse_placeholder(cli_input *in, const input_row *row) {
    return input_damage(in, row->line, "no finite value: this stands for an item that was refused");
}
