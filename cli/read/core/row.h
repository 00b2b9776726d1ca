/* A row of cells, which is what one stage of the reader hands to the next. A cell is a number or a
 * word, where "word" means any text that is not a usable number, even an empty one. Functions that
 * add to a row return false after a failure. */
#ifndef SPINLIFT_CLI_READ_CORE_ROW_H
#define SPINLIFT_CLI_READ_CORE_ROW_H

#include "read/core/texts.h"

typedef struct input_word {
    size_t cell;
    size_t column;     /* Its cell in the input, before any were picked. */
    size_t offset;     /* Where its terminated text starts in the row's text. */
    const char *cause; /* Why it is no number, in words that follow its text in a message. */
} input_word;

typedef enum input_row_kind {
    INPUT_CELLS,            /* An ordinary row. */
    INPUT_COMMENT,          /* A comment above the data, which may be a header. */
    INPUT_KEYS,             /* The keys of a JSON object. Its INPUT_RECORD comes next. */
    INPUT_RECORD,           /* The values of a JSON object. */
    INPUT_MULTIVECTOR_TEXT, /* One word, such as "0.8 - 0.6*e12". */
    INPUT_LIST_END,         /* The end of a JSON list of factors. */
    INPUT_BROKEN            /* A row that cannot be used. Its text says why. */
} input_row_kind;

typedef struct input_row {
    struct input_row *next;
    input_row_kind kind;
    uint64_t line;
    bool bare;          /* It is a line of a table, outside any brackets. */
    bool listed;        /* It comes from a JSON object that is inside a list. */
    bool delimited;     /* Each cell has its own separator, so a missing one shifts no others. */
    bool gap;           /* It follows a blank line. */
    bool titled;        /* It follows a title. */
    bool opens, closes; /* It is the first, or the last, of several rows in one pair of brackets. */
    bool ends_empty;    /* Empty cells were removed from its end. */
    bool imaginary;     /* One of its entries was written with an imaginary part. */
    size_t count, value_room; /* Here and elsewhere, "room" is the capacity of an array. */
    double *values;           /* Each cell has shape.parts values. A word has NaN. */
    size_t word_count, word_room;
    input_word *words; /* These are sorted by cell. */
    size_t text_length, text_room;
    char *text;
    input_texts typed;   /* Each cell as it was typed. Data have these only with --carry. */
    input_texts carried; /* The cell for each column of --carry. */
} input_row;

/* A first-in, first-out list of rows. input_pop returns NULL if it is empty. */
typedef struct input_queue {
    input_row *first, *last;
} input_queue;

void input_push(input_queue *queue, input_row *row);
input_row *input_pop(input_queue *queue);

/* These return an empty row, or NULL after a failure. The first is at the current line; the second
 * has the line and the layout flags of another row. */
input_row *input_row_new(cli_input *in, input_row_kind kind);
input_row *input_row_like(cli_input *in, const input_row *row);

/* These give rows back for reuse. A NULL row is allowed. */
void input_row_release(cli_input *in, input_row *row);
void input_release_all(cli_input *in, input_queue *queue);

/* Adds text as a number if it is one, and otherwise as a word. */
bool input_add_cell(cli_input *in, input_row *row, const char *text, size_t length);
bool input_add_number(cli_input *in, input_row *row, double value);

/* With --carry, remembers how the cell that is added next was typed. Returns the copy, or NULL. */
char *input_note_typed(cli_input *in, input_row *row, const char *text, size_t length, bool string);

/* cause must be a constant string; NULL stands for "is not a number". */
bool input_add_word(cli_input *in, input_row *row, const char *text, size_t length,
                    const char *cause);
bool input_copy_cell(cli_input *in, input_row *to, const input_row *from, size_t cell);

/* Joins the row's last count cells into one entry, as for [re, im] or [w, x, y, z]. */
bool input_join_cells(cli_input *in, input_row *row, size_t count);

/* Notes that entries of that many parts have occurred. */
void input_note_parts(cli_input *in, size_t parts);

/* The text of a cell, or NULL if the cell is a number. */
const char *input_word_at(const input_row *row, size_t cell);

/* Whether a cell is a word of that list; see input_is_one_of. */
bool input_cell_is(const input_row *row, size_t cell, const char *list);

/* Marks a row as broken, and stores the cause. A row that is already broken keeps its first, and
 * a NULL row is allowed. */
void input_break_row(cli_input *in, input_row *row, const char *format, ...) INPUT_PRINTF(3);

/* Records damage and returns false if the row is broken, or has a word at or after cell from. */
bool input_check_row(cli_input *in, const input_row *row, size_t from);

/* Whether the row is the placeholder that --keep-going writes for a refused item. */
bool input_is_placeholder(const input_row *row);

/* Records such a placeholder as damage. Returns false. */
bool input_refuse_placeholder(cli_input *in, const input_row *row);

#endif
