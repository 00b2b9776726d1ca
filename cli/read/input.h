/* Reads matrices, multivectors and factor lists from text, CSV, JSON, YAML or .npy, one item after
 * another, in bounded memory. docs/formats.md describes what it takes, and core/reader.h its
 * stages.
 *
 * It ignores nothing in silence: whatever it skips, leaves out or assumes gets a note. It never
 * prints, but hands notes to the caller, who also asks for the messages of errors. */
#ifndef SPINLIFT_CLI_READ_INPUT_H
#define SPINLIFT_CLI_READ_INPUT_H

#include <spinlift/spin.h>

#include <stdbool.h>

/* How deeply brackets may nest. Real data need a few levels; the limit bounds the recursion over a
 * JSON object. Deeper input fails. */
#define CLI_INPUT_MAX_DEPTH 256

/* Room for a file's name and a line or item number. A longer name is cut short. */
#define CLI_INPUT_PLACE_SIZE 320

/* Room for a place, two quotations and the words around them. A longer message is cut. */
#define CLI_INPUT_MESSAGE_SIZE 1024

/* The most columns that --carry may list. Each is held for every item of a batch. */
#define CLI_INPUT_MAX_CARRIED 256

/* Where an item starts, such as "poses.txt:12" or "a.npy: item 7". */
typedef struct cli_place {
    char text[CLI_INPUT_PLACE_SIZE];
} cli_place;

/* A reader of one file, all of whose items have the same kind and shape. */
typedef struct cli_input cli_input;

typedef enum cli_input_result {
    CLI_INPUT_OK,
    CLI_INPUT_END,     /* There are no more items. */
    CLI_INPUT_DAMAGED, /* Exactly one item is lost, and the next read goes on after it. */
    CLI_INPUT_FAILED   /* Nothing more can be read. */
} cli_input_result;

typedef enum cli_array_kind {
    CLI_ARRAY_MATRIX,
    CLI_ARRAY_POSE, /* A pose is n by n+1. A further row 0 ... 0 1 is checked and dropped. */
    /* A quaternion is 1 by 4, a translation and then a quaternion 1 by 7, and a dual quaternion
     * 1 by 8. Parts that a header names are put in this order. */
    CLI_ARRAY_WXYZ,
    CLI_ARRAY_XYZW, /* The same, with the scalar part last. */
    CLI_ARRAY_TUM,  /* A TUM row gives 1 by 7, as CLI_ARRAY_XYZW does. Its stamp may be carried. */
    CLI_ARRAY_ROW   /* A row of plain numbers, such as a pair of vectors, is 1 by its width. */
} cli_array_kind;

/* An item is rows * columns * parts doubles, stored row after row. */
typedef struct cli_shape {
    cli_array_kind kind;
    size_t rows, columns;
    size_t parts; /* An entry has 1 part if real, 2 if complex, and 4 if quaternionic. */
} cli_shape;

/* What a message is about, in the cases where the caller may know of a flag that helps. */
typedef enum cli_clue {
    CLI_CLUE_NONE,
    CLI_CLUE_REMEDY_GIVEN,    /* The message needs no more advice. */
    CLI_CLUE_POSE_BY_COLUMNS, /* A pose ends in the column 0 ... 0 1, and not in that row. */
    CLI_CLUE_AXIS_ZERO        /* A blade, such as e01, names an axis 0 that does not exist. */
} cli_clue;

/* Why an item is lost, or why the input has ended early. */
typedef struct cli_input_fault {
    char message[CLI_INPUT_MESSAGE_SIZE]; /* An example is "poses.txt:12: the cause". */
    cli_clue clue;
    size_t width; /* The cells in a row of an array if it has the wrong number, or else 0. */
} cli_input_fault;

/* What a carried cell holds, which decides how a format must quote it. */
typedef enum cli_cell_kind {
    CLI_CELL_TEXT,
    CLI_CELL_NUMERAL, /* A decimal number that JSON must keep as a string: 007, +1, .5 or -1,5. */
    CLI_CELL_NUMBER   /* A number as JSON writes it. */
} cli_cell_kind;

/* A cell that --carry copies. The text is as typed, without the quoting of its format. */
typedef struct cli_cell {
    const char *text;
    cli_cell_kind kind;
} cli_cell;

/* What the user has said, and where the notes go. Any pointer may be NULL. */
typedef struct cli_input_flags {
    const char *columns, *key, *carry;      /* These must be valid; see the next two functions. */
    bool order_given, transposed, inverted; /* --order, --transpose on the input, and --invert */
    bool may_carry;                         /* --carry would be a remedy for a dropped column. */
    const char *assumption; /* How unnamed numbers are taken, and which flag changes that. */
    void (*listener)(const char *note);
} cli_input_flags;

/* How many columns a value of --carry lists. It is 0 if the value is malformed, has an open range
 * such as "5-", or lists more than CLI_INPUT_MAX_CARRIED. */
size_t cli_input_carry_count(const char *text);

/* Whether text is a well-formed value of --columns, such as "2-4,7,qw,9-". */
bool cli_input_columns_valid(const char *text);

/* Opens a file, where "-" is standard input. The strings of the flags must outlive the reader.
 * Returns NULL only when out of memory: a file that cannot be opened fails at the first read. */
cli_input *cli_input_open(const char *path, const cli_input_flags *flags);

/* Closes the file and frees the reader, which may be NULL. */
void cli_input_close(cli_input *input);

/* Finds the shape of the first real matrix, pose or row, and leaves that item to be read. The shape
 * has at most CLIFFORD_MAX_AXES rows. The result is never CLI_INPUT_DAMAGED. */
cli_input_result cli_input_infer_shape(cli_input *input, cli_array_kind kind, cli_shape *shape);

/* Reads from 1 to capacity items; with any result but CLI_INPUT_OK, *count is 0. It returns fewer
 * items if the next one is damaged, or if a pipe has no more data yet. NaN and infinity are passed
 * on. A .npy stack of doubles goes straight from the file to items. */
cli_input_result cli_input_read_arrays(cli_input *input, const cli_shape *shape, size_t capacity,
                                       double *items, size_t *count);

/* Whether the input is a .npy array of dense rotors. Those may be read in bulk, as matrices of
 * 1 by 2^(n-1). */
bool cli_input_holds_dense_rotors(cli_input *input, const clifford_algebra *algebra);

/* Reads one multivector: text, a JSON object, or a dense row. */
cli_input_result cli_input_read_multivector(cli_input *input, const clifford_algebra *algebra,
                                            clifford_multivector *out);

/* How many unnamed numbers the latest multivector was, or 0 if it named its blades. The user may
 * have meant four as a quaternion, and eight as a dual quaternion or a TUM row. */
size_t cli_input_bare_numbers(const cli_input *input);

bool cli_input_is_npy(const cli_input *input);

/* Reads one list of factors. */
cli_input_result cli_input_read_factors(cli_input *input, const clifford_algebra *algebra,
                                        spin_factors *out);

/* Reads the whole input as count square matrices of one size, and sets *shape to that size and
 * their number of parts. *matrices lasts until the reader is closed. The result is either
 * CLI_INPUT_OK or CLI_INPUT_FAILED. */
cli_input_result cli_input_read_basis(cli_input *input, size_t count, cli_shape *shape,
                                      double **matrices);

/* The fault after CLI_INPUT_DAMAGED or _FAILED. It is valid until the next read. */
const cli_input_fault *cli_input_last_fault(const cli_input *input);

/* The cause of CLI_INPUT_FAILED: CLIFFORD_NO_MEMORY, _IO_FAILED, _MATRIX_TOO_LARGE, _SYNTAX and so
 * on. */
clifford_status cli_input_status(const cli_input *input);

/* The place of an item of the last read, counting from 0. */
cli_place cli_input_place(const cli_input *input, size_t item);

/* A carried cell of an item of the last read; both count from 0. After CLI_INPUT_DAMAGED, item 0 is
 * the lost one, and a cell that could not be found is empty text. It is valid until the next read.
 */
cli_cell cli_input_carried(const cli_input *input, size_t item, size_t column);

/* The name of a carried column as the header or --carry has it, or else one such as "column_1". It
 * is known once an item has been read or lost, and is valid until the reader is closed. */
const char *cli_input_carried_name(const cli_input *input, size_t column);

/* The file's column, from 1, for a cell of the latest row that was read. */
size_t cli_input_column(const cli_input *input, size_t cell);

/* Whether the next read would have to wait for a pipe or a terminal. If so, the caller should flush
 * its output first. */
bool cli_input_would_wait(const cli_input *input);

/* How much of the file has been read, from 0 to 1. It is 0 if the size is not known. */
double cli_input_share_read(const cli_input *input);

#endif
