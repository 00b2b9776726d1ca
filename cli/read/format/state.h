/* The private state of the scanners, and the calls between them. Only files in this folder include
 * it. A new format needs a function that adds rows to scanner->scanned, and a case in scan.c. */
#ifndef SPINLIFT_CLI_READ_FORMAT_STATE_H
#define SPINLIFT_CLI_READ_FORMAT_STATE_H

#include "read/format/format.h"
#include "read/stream/stream.h"

/* What all the scanners share. */
typedef struct input_scanner {
    input_queue scanned; /* The rows that are ready for the next stage. */
    bool gap;            /* A blank line has come since the last row. */
    bool data_begun;     /* The next stage has met a row of data. */
    bool member_chosen;  /* --columns has been used up to name a member of a JSON object. */
} input_scanner;

/* Each of these takes one step, which may add no row. They return false at the end of the input. */
bool input_scan_line(cli_input *in);
bool input_scan_brackets(cli_input *in);
bool input_scan_npy(cli_input *in);

/* ---- Tables ---- */

/* MATLAB prints a wide matrix in panels, a few columns at a time, under headings such as "Columns 8
 * through 9". It may put a common factor above them. */
typedef struct input_table {
    double scale;     /* The common factor, or 0 if there is none. */
    bool scaled_rows; /* The factor has been applied to a row. */
    bool in_panels, first_panel;
    input_queue panels;  /* The rows that a later panel may still extend. */
    input_row *extended; /* The one of them that the next line extends. */

    /* With --carry, the line as it was typed. The two pointers mark one place, in that copy and in
     * the line that is being cut, where look-alikes have been replaced. */
    input_texts typed;
    const char *typed_at, *plain_at;
} input_table;

/* Turns one terminated line into a row, unless it has no cells. It may overwrite the line. */
void input_add_line(cli_input *in, char *line, size_t length);

/* Hands on the rows of any panels, and forgets the common factor. */
void input_end_table(cli_input *in);

/* Reads a line that has only plain numbers and one kind of separator, as most lines do. It gives
 * the row that input_split_line would. Returns false, with the row still empty, for any other. */
bool input_split_plain_line(cli_input *in, input_row *row, const char *line, const char *end);

/* Makes a terminated line ready to be cut. Returns false after a failure. */
bool input_prepare_line(cli_input *in, char *line);

/* Cuts all or part of that line into cells, and may overwrite it. Returns false after a failure. */
bool input_split_line(cli_input *in, input_row *row, char *line);

/* ---- Brackets ---- */

/* The characters of a name such as np.array or Float64. */
#define INPUT_NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_." INPUT_DIGITS

/* One bracket that is open. */
typedef struct input_level {
    char closer;
    bool call;      /* It belongs to a call such as array(...), and adds no dimension. */
    bool first;     /* It is the first element of the list that holds it. */
    bool has_lists; /* It holds other lists. */
    size_t rows;    /* How many rows have begun directly inside it. */
} input_level;

typedef struct input_brackets {
    input_level levels[CLI_INPUT_MAX_DEPTH];
    size_t height;    /* How many brackets are open. */
    size_t depth;     /* How many of those are lists rather than calls. */
    uint64_t line;    /* The line of the outermost one. */
    input_row *row;   /* The latest row, held back until we know if it is its matrix's last. */
    size_t row_depth; /* The depth at which that row began. */
    bool row_open;    /* Further entries join that row. */
    bool row_paused;  /* A line has ended, and the next entry starts a new row after all. */
    bool after_value; /* The last token was a value, so a comma now leaves no empty cell. */
} input_brackets;

static inline bool input_is_opener(char c) {
    return c == '[' || c == '{' || c == '(';
}

static inline bool input_is_closer(char c) {
    return c == ']' || c == '}' || c == ')';
}

/* Whether the line ahead starts a value in brackets. If so, skips any label such as "R =". */
bool input_enter_brackets(cli_input *in);

/* The length of a name, such as np.array, that only makes an array of what follows, or else 0. A
 * name that changes the numbers, such as inv, does not count. */
size_t input_wrapper_length(const char *text);

/* ---- JSON objects ---- */

/* The brackets that are open around an object, with the same meanings as in input_brackets. */
typedef struct input_nesting {
    size_t height, depth;
    uint64_t line;
} input_nesting;

/* Takes the JSON object ahead. Returns true if it has become rows, and false if its text has been
 * replaced by the member that holds the data. If the object is cut short along with the lists
 * around it, their height and depth become 0. */
bool input_scan_object(cli_input *in, input_nesting *around);

/* Fails because brackets nest too deeply. Returns false. */
bool input_fail_nesting(cli_input *in);

/* ---- .npy ---- */

/* NumPy's own limit on the dimensions of an array. A header with more counts as damaged. */
enum { INPUT_MAX_DIMENSIONS = 64 };

typedef struct input_npy {
    /* What the header says. */
    bool swapped; /* The byte order is not this machine's. */
    bool fortran; /* The first index runs fastest. */
    char type;    /* 'f' for floats, 'i' for signed integers, or 'u' for unsigned ones. */
    size_t size;  /* The bytes in one real number. */
    size_t reals; /* The real numbers in one element: 2 if it is complex. */
    size_t rank;
    uint64_t dimensions[INPUT_MAX_DIMENSIONS];
    uint64_t offset; /* Where the data start in the file. */

    /* How the array is cut into rows, and how far that has got. */
    bool checked;          /* Its shape has been compared with the expected one. */
    size_t parts;          /* The real numbers in one entry. */
    uint64_t width, group; /* The entries in a row, and the rows in a matrix. */
    uint64_t total, done;  /* The real numbers in the array, and those read so far. */
    double *block;         /* A part of an array in Fortran order, rearranged into C order. */
    size_t block_room, block_at, block_end;
} input_npy;

/* Reads the header of the next array. Returns false at the end of the input or after a failure. */
bool input_npy_read_header(cli_input *in);

#endif
