/* Inside the reader. Bytes pass through four stages:
 *   source    decodes them into a window of UTF-8 with plain signs, spaces and line ends
 *   scanners  cut a table, brackets, JSON objects or a .npy array into rows of cells
 *   sieve     takes out titles and headers, and picks columns
 *   items     gather rows into arrays, multivectors or factor lists
 * A fault in a cell travels with its row, and is reported when an item needs the cell. */
#ifndef SPINLIFT_CLI_READ_CORE_STATE_H
#define SPINLIFT_CLI_READ_CORE_STATE_H

#include "read/input.h"

#include <iconv.h>

#define INPUT_DIGITS "0123456789"
#define INPUT_BLANKS " \t"
#define INPUT_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))
#define INPUT_PRINTF_LIST(at) __attribute__((format(printf, at, 0)))
#define INPUT_QUOTE(text) cli_input_quote((char[CLI_INPUT_QUOTE_SIZE]){0}, text, strlen(text))
#define INPUT_PLURAL(count) ((count) == 1 ? "" : "s")

enum {
    INPUT_CHUNK = 1 << 16,
    INPUT_LONGEST_ENTRY = 1000,
    INPUT_MESSAGE_SIZE = 1024,
    INPUT_MAX_PARTS = 4,
    INPUT_MAX_DIMENSIONS = 64,
    INPUT_TITLES_KEPT = 8
};

typedef enum input_content { INPUT_ARRAYS, INPUT_MULTIVECTORS, INPUT_FACTORS } input_content;

typedef struct input_source {
    int file; /* -1 for bytes in memory */
    bool owns_file, started, drained, ended, after_return;
    const unsigned char *memory;
    uint64_t start, position, size; /* start is the file's offset when it was opened */
    bool seekable;
    FILE *spool; /* a pipe's copy, where it must be read out of order */
    char raw[INPUT_CHUNK];
    size_t raw_at, raw_end;
    const char *encoding; /* NULL for UTF-8, which needs no converter */
    iconv_t converter;
    const char *fault; /* why the text ends early; reported when reading gets there */
    char *window;      /* terminated */
    size_t at, end, room;
    uint64_t line;
} input_source;

/* A cell that is no number. */
typedef struct input_word {
    size_t cell, offset; /* of its terminated text in the row's text */
    const char *cause;
} input_word;

typedef enum input_row_kind {
    INPUT_CELLS,
    INPUT_COMMENT, /* may turn out to be a header */
    INPUT_KEYS,    /* of a JSON object; its INPUT_RECORD follows */
    INPUT_RECORD,
    INPUT_SUM,      /* one word: a multivector as text */
    INPUT_LIST_END, /* of a JSON list of factors */
    INPUT_BROKEN    /* its text is the cause */
} input_row_kind;

typedef struct input_row {
    struct input_row *next;
    input_row_kind kind;
    uint64_t line;
    bool bare;          /* a line of a table, outside any brackets */
    bool listed;        /* comes from a JSON object in a list */
    bool delimited;     /* its cells cannot have shifted: each has its separator */
    bool gap, titled;   /* after a blank line; after a title */
    bool opens, closes; /* the first and last of several rows in one pair of brackets */
    bool ends_empty;    /* had empty cells after its last */
    bool imaginary;     /* has an entry written with more than one part */
    size_t count, value_room;
    double *values; /* shape.parts for each cell */
    size_t word_count, word_room;
    input_word *words; /* in order of cell */
    size_t text_length, text_room;
    char *text;
} input_row;

typedef struct input_queue {
    input_row *first, *last;
} input_queue;

typedef struct input_table {
    double scale; /* MATLAB's common factor, or 0 */
    bool scaled_rows, in_panels, first_panel;
    input_queue panels; /* rows that "Columns 8 through 9" may still extend */
    input_row *extended;
} input_table;

typedef struct input_level {
    char closer;
    bool call;             /* such as array( ), which adds no dimension */
    bool first, has_lists; /* first in the list that holds it */
    size_t rows;
} input_level;

typedef struct input_brackets {
    input_level levels[CLI_INPUT_MAX_DEPTH];
    size_t height, depth; /* all levels; those that are lists */
    uint64_t line;        /* of the outermost */
    input_row *row;       /* held until it is known whether it closes its group */
    size_t row_depth;
    bool row_open, row_paused, after_value;
} input_brackets;

typedef struct input_npy {
    bool present, swapped, fortran, checked;
    char type;    /* 'f', 'i' or 'u' */
    size_t size;  /* of one real number */
    size_t reals; /* in an element: 2 if complex */
    size_t rank;
    uint64_t dimensions[INPUT_MAX_DIMENSIONS];
    uint64_t total, done;  /* in real numbers */
    uint64_t width, group; /* entries in a row; rows in a matrix */
    size_t parts;          /* reals in an entry */
    uint64_t offset;       /* of the data */
    double *block;         /* part of a Fortran array, put in C order */
    size_t block_room, block_at, block_end;
} input_npy;

typedef struct input_sieve {
    bool begun, after_title, group_waits;
    uint64_t title_line; /* of the latest */
    uint64_t titles[INPUT_TITLES_KEPT];
    size_t title_count;
    input_row *header;
    bool named;   /* the header's names decide where cells go */
    bool headed;  /* and they do so for the latest row */
    size_t parts; /* of an entry, if the header says */
    size_t width; /* of the rows that picks was made for */
    size_t shift; /* 1 where the header has no name for an index column */
    size_t first_width;
    bool picking, key_picked;
    size_t *picks, pick_count, pick_room;
    uint64_t revision; /* changes with the header or the picks */
} input_sieve;

struct cli_input {
    char name[CLI_INPUT_PLACE_SIZE - 32];
    const char *columns;
    input_content content;
    cli_shape shape; /* rows is 0 while unknown */
    bool basis;
    const clifford_algebra *algebra;

    input_source source;
    input_table table;
    input_brackets brackets;
    input_npy npy;
    input_sieve sieve;
    input_queue scanned, sifted;
    input_row *spare;
    bool gap;
    bool seen_point, seen_comma; /* as decimal marks */
    unsigned units;              /* bit k: part k of an entry has been written */
    size_t held, budget;         /* bytes */

    bool index_known, layout_known, by_rows, had_last_row, after_lone_number, had_bare_row;
    size_t index; /* 1 if each row starts with a label or a counter */
    uint64_t items, first_item, *lines;
    size_t line_room;
    clifford_term *terms, *blades;
    size_t term_room, blade_room;
    uint64_t blade_revision;
    spin_factor *factors;
    size_t factor_room;

    bool damage_waits;
    clifford_status failure;
    const char *message;
    char damage_message[INPUT_MESSAGE_SIZE], failure_message[INPUT_MESSAGE_SIZE];
};

static inline bool input_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool input_is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool input_is_sign(char c) {
    return c == '+' || c == '-';
}

static inline bool input_is_blank(char c) {
    return c == ' ' || c == '\t';
}

/* --columns, unless it has gone to choosing a member of a JSON object. */
static inline bool input_columns(const cli_input *in) {
    return in->columns && !in->sieve.key_picked;
}

/* ---- input.c ---- */

/* Both return false. A line of 0 is none. The first failure stands, and ends all scanning. */
bool input_fail(cli_input *in, clifford_status status, uint64_t line, const char *format, ...)
    INPUT_PRINTF(4);
bool input_damage(cli_input *in, uint64_t line, const char *format, ...) INPUT_PRINTF(3);

bool input_fail_memory(cli_input *in);

/* Whether a call of the library went well; if not, the item is damaged. */
bool input_accept(cli_input *in, uint64_t line, clifford_status status);

/* Says what the caller is about to read, an item of which has up to that many numbers. */
void input_expect(cli_input *in, input_content content, size_t numbers);

/* Counts an item that has been read or lost. */
cli_input_result input_item_read(cli_input *in, bool whole);

/* The result when no row is left. */
cli_input_result input_ended(cli_input *in);

/* Notes the line of an item of this read, for cli_input_place. */
bool input_mark(cli_input *in, size_t item, uint64_t line);

/* Makes room in the array that *array points to, within the budget. */
bool input_grow(cli_input *in, void *array, size_t *room, size_t count, size_t size);
#define INPUT_RESERVE(in, array, room, count)                                                      \
    ((count) <= (room) || input_grow(in, &(array), &(room), count, sizeof *(array)))

/* Whether text is one of the names in a list such as "w x y z", in either case. */
bool input_is_one_of(const char *text, size_t length, const char *list);

/* ---- input_source.c ---- */

void input_source_open(cli_input *in, const char *path);
void input_source_close(input_source *source);
bool input_source_would_wait(const input_source *source);

/* Finds out from the first bytes whether this is .npy, or text in which encoding. */
void input_start(cli_input *in);

/* Adds to the raw bytes; false at the end. */
bool input_fill(cli_input *in);

/* Reads at least least bytes unless the file ends, and at most most. */
size_t input_read_bytes(cli_input *in, void *to, size_t least, size_t most);

/* Reading out of order. A pipe is first copied to a temporary file. */
uint64_t input_offset(const cli_input *in);
bool input_make_seekable(cli_input *in);
bool input_read_at(cli_input *in, void *to, size_t size, uint64_t offset);
void input_seek(cli_input *in, uint64_t offset);

/* ---- input_text.c. Each of these may move the window. ---- */

/* The byte that far ahead, or 0 past the end. */
char input_byte(cli_input *in, size_t offset);

/* What is ahead: to the end of the line, or more than any entry takes. */
const char *input_look(cli_input *in);

/* The offset of the first line end, or of the end of the text, from an offset on. */
size_t input_line_end(cli_input *in, size_t from);

void input_skip(cli_input *in, size_t length);

/* Puts text in place of the next length bytes. The lines after it keep their numbers. */
bool input_replace(cli_input *in, size_t length, const char *text, size_t text_length);

/* ---- input_entry.c ---- */

typedef struct input_entry {
    double parts[INPUT_MAX_PARTS];
    unsigned units; /* bit k: part k is written */
    char mark;      /* the decimal mark, or 0 */
} input_entry;

/* Reads all of the text as a real, complex or quaternionic number, whatever the locale. */
bool input_parse_entry(input_entry *entry, const char *text, size_t length);

/* The length of the entry that text starts with, in a row that blanks or the stops divide. */
size_t input_entry_length(const char *text, const char *stops, bool bracketed);

/* ---- input_row.c ---- */

input_row *input_row_new(cli_input *in, input_row_kind kind);
input_row *input_row_like(cli_input *in, const input_row *row); /* but with no cells */
void input_row_release(cli_input *in, input_row *row);
void input_rows_free(cli_input *in);
void input_push(input_queue *queue, input_row *row);
input_row *input_pop(input_queue *queue);

bool input_add_cell(cli_input *in, input_row *row, const char *text, size_t length);
bool input_add_number(cli_input *in, input_row *row, double value);
bool input_add_word(cli_input *in, input_row *row, const char *text, size_t length,
                    const char *cause);
bool input_copy_cell(cli_input *in, input_row *to, const input_row *from, size_t cell);

/* Joins the row's last count cells into one entry. */
bool input_join_cells(cli_input *in, input_row *row, size_t count);

void input_break_row(cli_input *in, input_row *row, const char *format, ...) INPUT_PRINTF(3);

/* A cell's text, or NULL if it is a number. */
const char *input_word_at(const input_row *row, size_t cell);

/* Reports the damage of a row that is broken, or has a word in any cell from the given one on. */
bool input_check_row(cli_input *in, const input_row *row, size_t from);

/* Whether the row stands for an item that an earlier run refused, and the report of one. */
bool input_is_placeholder(const input_row *row);
bool input_refuse_placeholder(cli_input *in, const input_row *row);

/* ---- The scanners. Each adds rows to in->scanned, or moves on; false at the end. ---- */

bool input_scan_line(cli_input *in);
bool input_scan_brackets(cli_input *in);
bool input_scan_npy(cli_input *in);

/* Ends MATLAB's scale factor and panels of columns. */
void input_end_table(cli_input *in);

/* Cuts a terminated line into cells; it may write to the line. */
bool input_split_line(cli_input *in, input_row *row, char *line);

/* The length of a label as R prints it, [1,] or [,1], or 0. */
size_t input_r_label_length(const char *text);

/* Whether a comment starts here. */
bool input_is_comment(const char *text);

/* Whether this line starts a value in brackets; if so, skips any label such as "R =". */
bool input_enter_brackets(cli_input *in);

/* Takes the JSON object ahead. True if it has become rows; false if it has given way to the member
 * that holds the data. */
bool input_scan_object(cli_input *in);

bool input_fail_nesting(cli_input *in);

/* Reads the next header if the last array is used up; false at the end. */
bool input_npy_prepare(cli_input *in);
bool input_npy_read_header(cli_input *in);
bool input_npy_check_shape(cli_input *in);

/* Reads whole items, if they lie in the file as the caller wants them. Returns how many. */
size_t input_npy_read_items(cli_input *in, double *items, size_t capacity);

/* ---- input_sieve.c and input_header.c ---- */

/* The data row after the given one, or the first for NULL. NULL at the end or after a failure. */
input_row *input_after(cli_input *in, const input_row *row);

/* Takes the first data row out. */
void input_drop(cli_input *in);

/* Whether a data row may have that many cells. */
bool input_fits(const cli_input *in, size_t count);

/* Whether a row's words are names that say where cells go. */
bool input_names_cells(cli_input *in, const input_row *row);

/* Makes a row the header, or with NULL drops it. */
void input_set_header(cli_input *in, input_row *row, bool named);

/* Trades a row for the cells that --columns and the header pick. If they do not fit, breaks it. */
input_row *input_pick_cells(cli_input *in, input_row *row);

/* The row's cells that --columns picks, as a new row; NULL if it has not got them all. */
input_row *input_try_columns(cli_input *in, const input_row *row);

/* ---- input_columns.c and input_names.c. These fill in sieve.picks. ---- */

/* Picks by --columns among width cells, the first shift of which the header does not name. */
bool input_pick_columns(cli_input *in, const input_row *header, size_t width, size_t shift);
bool input_columns_have_names(const char *columns);

/* Narrows and orders the picks by names such as qx, or m12. False leaves them alone. */
bool input_pick_quaternion(cli_input *in, const input_row *header, size_t shift);
bool input_pick_entries(cli_input *in, const input_row *header, size_t shift);

/* The header's name for a pick, or "". */
const char *input_pick_name(const cli_input *in, const input_row *header, size_t pick,
                            size_t shift);

bool input_is_blade_name(const char *text);

/* What pandas calls an index column after it has been saved, read and saved again. */
#define INPUT_UNNAMED "Unnamed: 0"
bool input_is_unnamed(const char *name);

/* ---- input_shape.c and input_arrays.c ---- */

/* Decides, once, whether rows start with a label or a counter. */
void input_find_index(cli_input *in, const input_row *first);

/* The rows from this one to the end of its block, up to a limit. */
size_t input_block_length(cli_input *in, const input_row *row, size_t limit, bool past_gaps);

bool input_fail_axes(cli_input *in, uint64_t line, size_t axes);

/* What to add to a message about a row of the wrong width. */
const char *input_width_hint(const cli_input *in, size_t width);

/* The root of a perfect square, or 0. */
size_t input_square_root(size_t count);

#endif
