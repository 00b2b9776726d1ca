/* The private state of the scanners, and the calls between them. Only files in this folder include
 * it. */
#ifndef SPINLIFT_CLI_READ_FORMAT_STATE_H
#define SPINLIFT_CLI_READ_FORMAT_STATE_H

#include "read/format/format.h"
#include "read/stream/stream.h"

/* How a file is searched for --key. JSON may stand among labelled lines. */
typedef enum input_layout { INPUT_UNDECIDED, INPUT_LABELLED, INPUT_YAML } input_layout;

/* What all the scanners share. */
typedef struct input_scanner {
    input_queue scanned; /* The rows that are ready for the next stage. */
    bool gap;            /* A blank line has come since the last row. */
    input_texts scratch; /* Text that is needed only until the next step. */

    /* The search for --key. */
    input_layout layout;
    bool from_opencv; /* The file has the line %YAML:1.0, which only OpenCV writes. */
    bool key_found;
    bool under_label;     /* The key stood alone on a line, so the rows below are its data. */
    uint64_t empty_label; /* That line if no such row has come yet, or else 0. */
    size_t label_numbers; /* The numbers beside the latest label, while more rows may follow. */
    size_t label_indent;  /* The blanks before that label. */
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

typedef enum input_role {
    INPUT_LIST,    /* It adds a dimension, which none of the others does. */
    INPUT_CALL,    /* It belongs to a call such as array(...). */
    INPUT_WRAPPER, /* It is a JSON object with the data in a member. */
    INPUT_SEARCHED /* It is a JSON object or list in which the key may stand. */
} input_role;

/* One bracket that is open. */
typedef struct input_level {
    char closer;
    input_role role;
    bool valid;       /* Its text is known to be valid JSON, and is all in the window. */
    bool first;       /* It is the first element of the list that holds it. */
    bool has_lists;   /* It holds other lists. */
    size_t rows;      /* How many rows have begun directly inside it. */
    size_t members;   /* How many members of an object have been met. */
    size_t chosen[2]; /* The members of a wrapper that hold data, counted from 1. */
} input_level;

typedef struct input_brackets {
    input_level levels[CLI_INPUT_MAX_DEPTH];
    input_texts carried[CLI_INPUT_MAX_DEPTH]; /* The members of each that --carry names. */
    size_t height;                            /* How many brackets are open. */
    size_t depth;                             /* How many of those are lists rather than calls. */
    uint64_t line;                            /* The line of the outermost one. */
    input_row *row;        /* The latest row, held back until we know if it is its matrix's last. */
    size_t row_depth;      /* The depth at which that row began. */
    bool row_open;         /* Further entries join that row. */
    bool row_paused;       /* A line has ended, and the next entry starts a new row after all. */
    bool after_value;      /* The last token was a value, so a comma now leaves no empty cell. */
    size_t columns_height; /* The height of an open list whose lists are columns, or 0. */
    input_queue columns;   /* Those columns, which become rows when it closes. */
} input_brackets;

/* Whether the innermost open bracket is known to hold valid JSON. */
static inline bool input_in_valid_json(const input_brackets *b) {
    return b->height && b->levels[b->height - 1].valid;
}

static inline bool input_is_json_container(const char *text) {
    return *text == '[' || *text == '{';
}

static inline bool input_is_opener(char c) {
    return c == '[' || c == '{' || c == '(';
}

static inline bool input_is_closer(char c) {
    return c == ']' || c == '}' || c == ')';
}

/* How many blanks and line ends follow an offset. */
size_t input_space_length(cli_input *in, size_t from);

/* Whether a list starts at text. */
bool input_starts_list(const cli_input *in, const char *text);

/* The length of what opens a matrix that Blender or glm has printed, or else 0. */
size_t input_printout_length(const char *text);

/* Whether the line ahead starts a value in brackets. If so, skips any label such as "R =". */
bool input_enter_brackets(cli_input *in);

/* The length of a name, such as np.array, that only makes an array of what follows, or else 0. A
 * name that changes the numbers, such as inv, does not count. */
size_t input_wrapper_length(const char *text);

/* ---- levels.c: the open brackets, and the row that is held ---- */

static inline input_level *input_top(input_brackets *b) {
    return &b->levels[b->height - 1];
}

/* Passes the opening bracket ahead, whose level needs only its closer, role and members set. */
void input_open_level(cli_input *in, input_level level);

/* Ends the innermost level, whose closing bracket has been passed. */
void input_end_level(cli_input *in);

/* Makes sure that there is a row to take the next entry. Returns false after a failure. */
bool input_open_row(cli_input *in);

/* Hands on the row that is held. */
void input_flush_row(cli_input *in);

/* These close all open brackets after an error, and break the last row. The first is for a bracket
 * that is not closed. The second blames the text ahead, and skips the rest of the line. */
void input_abandon_unclosed(cli_input *in);
void input_abandon_line(cli_input *in, const char *cause);

/* ---- json_text.c ---- */

/* One member of an object. To start before the first, set end to just after the opening brace. */
typedef struct input_member {
    const char *name, *value, *end;
} input_member;

/* Moves to the next member. If there is none, returns false, and name is the closing brace. */
bool input_json_next_member(input_member *member);

/* The length of the string at text with both its quotes, or 0 if it does not end on this line. */
size_t input_json_string_length(const char *text);
const char *input_json_value_end(const char *text);

/* Moves past one value and returns true, or else stops where it is not JSON. The caller must have
 * limited its nesting. */
bool input_json_check(const char **at);

/* The next element of a list, after its opening bracket or an element's end, or NULL. */
const char *input_json_element(const char *text);

/* The text of a number, or the decoded text of a string, in the scanner's scratch space. After a
 * failure it is empty. */
char *input_json_scalar(cli_input *in, const char *text);

/* Adds a cell for a plain value, or one for each element of a list. */
void input_json_add_cells(cli_input *in, input_row *row, const char *value);

/* ---- json.c and json_record.c ---- */

/* Fills a row with the keys of the valid object ahead, as a header, and adds a row of its values.
 */
void input_add_record(cli_input *in, input_row *keys);

/* Takes the JSON object ahead, and returns true if it has become rows. Otherwise it stays ahead,
 * and *level is ready to be opened. On entry, the level's role says whether the object is searched.
 * If the object is cut short along with the lists around it, they are closed. */
bool input_scan_object(cli_input *in, input_level *level);

/* Fails because brackets nest too deeply. Returns false. */
bool input_fail_nesting(cli_input *in);

/* Fails and returns false if text of that length, which must be parsed whole, is too long. */
bool input_check_whole_size(cli_input *in, size_t length, const char *what);

/* ---- members.c, key.c and yaml.c ---- */

/* What lies ahead after one step of a search. */
typedef enum input_step {
    INPUT_PASSED,       /* Something has been passed, and the search goes on. */
    INPUT_READ_VALUE,   /* Data. */
    INPUT_SEARCH_VALUE, /* A JSON object or list that may hold the key. */
    INPUT_CLOSE         /* A closing bracket, or the end of the input. */
} input_step;

/* These take one step, in a wrapper or a searched level, or outside all brackets under --key. */
input_step input_next_member(cli_input *in, input_level *level);
input_step input_next_keyed(cli_input *in);

/* Opens the JSON object or list ahead as a searched level. */
void input_open_search(cli_input *in);

/* The length of the key at the start of text, or 0. A colon at the key's end may be missing. */
size_t input_key_length(const cli_input *in, const char *text);

/* Adds a broken row for a key that has no data under it. */
void input_refuse_empty_key(cli_input *in, uint64_t line);

/* Notes the members that --carry names in the object ahead. */
void input_carry_members(cli_input *in, input_texts *carried);

/* Gives a row the carried members of the objects around it, the innermost first. */
void input_inherit_carried(cli_input *in, input_row *row);

/* Adds an empty row to the scanned ones, with those members. Returns it, or NULL after a failure.
 */
input_row *input_add_row(cli_input *in, input_row_kind kind);

/* Whether text starts with a marker, such as "---", and then a blank or the end of a line. */
bool input_is_yaml_marker(const char *text, const char *marker);

/* Replaces the YAML document ahead by a JSON list. Returns false if it has been passed instead,
 * because it is empty or is refused. */
bool input_convert_yaml(cli_input *in);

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
