/* Small pieces of syntax that need no reader: kinds of character, lists of words, comment marks,
 * one number, and a list of columns. The command never leaves the locale "C". */
#ifndef SPINLIFT_CLI_READ_CORE_WORDS_H
#define SPINLIFT_CLI_READ_CORE_WORDS_H

#include "read/input.h"

#define INPUT_DIGITS "0123456789"
#define INPUT_BLANKS " \t"

/* The name that pandas gives an index column after it has been saved, read and saved again. */
#define INPUT_UNNAMED "Unnamed: 0"

/* The key of each element but the first, when a JSON array is spread over several columns. */
#define INPUT_SAME_MEMBER "\x1f"

enum {
    /* The most bytes in one entry. A quaternion at full precision needs about a tenth of this.
     * Longer text is not a number. */
    INPUT_LONGEST_ENTRY = 1000,
    /* The most real parts in one entry, which a quaternion has. */
    INPUT_MAX_PARTS = 4,
    /* This many numbers between spaces are taken for a row of data, rather than for a name. */
    INPUT_LEAST_ROW = 3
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

/* ---- words.c ---- */

/* Whether text, in either case, is one of the names in a lower-case list such as "w x y z". */
bool input_is_one_of(const char *text, size_t length, const char *list);

/* Whether a comment starts at text. */
bool input_is_comment(const char *text);

/* The length of a row or column label as R prints it, [1,] or [,1], or 0 if there is none. */
size_t input_r_label_length(const char *text);

/* The length of the decimal number at text as JSON writes one, or 0 if there is none. */
size_t input_json_number_length(const char *text);

/* How many numbers stand alone between blanks, commas and semicolons in that much text. */
size_t input_count_numbers(const char *text, size_t length);

/* ---- lookalikes.c ---- */

enum {
    /* This stands in place of a replacement for a character that is removed. */
    INPUT_DROPPED = -1,
    /* This stands in place of a replacement for a character that is copied as it is. */
    INPUT_KEPT = -2
};

/* Reads one character of UTF-8, and sets *plain to the ASCII character that it looks like, or else
 * to INPUT_DROPPED or INPUT_KEPT. Returns its length, or 0 if it needs more than left bytes. */
size_t input_read_lookalike(const char *text, size_t left, int *plain);

/* Replaces every such character in place, and any line end by a space. Returns the new length. */
size_t input_make_plain(char *text, size_t length);

/* ---- number.c ---- */

/* One entry of a matrix: the real part, then the parts of i, j and k. */
typedef struct input_entry {
    double parts[INPUT_MAX_PARTS];
    unsigned units; /* Bit k is set if the text wrote part k, so 1 means a real number. */
    char mark;      /* The decimal mark that the text used, or 0. */
} input_entry;

/* Reads the whole text as a real, complex or quaternionic number. Returns false if it is none. */
bool input_parse_entry(input_entry *entry, const char *text, size_t length);

/* Reads the number at text if it is written in the usual way, as -0.25e3 is. Returns where it ends,
 * which is text itself for anything else. */
const char *input_read_plain_number(const char *text, const char *end, double *value);

/* The length of the entry at the start of text, in a row whose entries are separated by blanks or
 * by the characters in stops. bracketed says whether the row is inside brackets. */
size_t input_entry_length(const char *text, const char *stops, bool bracketed);

/* ---- columns_flag.c ---- */

/* One element of --columns: a name, a number, or a range of numbers. */
typedef struct input_column_range {
    bool named;
    size_t first, last; /* These count from 1. first is 0 if malformed; last is SIZE_MAX in "5-". */
} input_column_range;

/* Parses the element at *at, and gives the length of its text. Moves *at to the next element, or
 * sets it to NULL after the last. */
input_column_range input_next_columns(const char **at, size_t *length);

/* One column of --carry. */
typedef struct input_column {
    size_t number; /* This counts from 1. It is 0 if the column is given by name. */
    const char *name;
    size_t length;
} input_column;

/* Lists the columns of a value of --carry, and returns what cli_input_carry_count does. */
size_t input_list_carried(input_column columns[CLI_INPUT_MAX_CARRIED], const char *text);

/* Whether any element of a value of --columns is a name. */
bool input_columns_have_names(const char *columns);

#endif
