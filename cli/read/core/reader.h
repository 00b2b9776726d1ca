/* The reader's handle, and the services that all its stages use: errors, memory, and checks against
 * the shape that the caller expects.
 *
 * Input passes through four stages. Each is a folder, and calls only the stages listed before it:
 *   stream/  turns a file or a pipe into bytes, and bytes into UTF-8 text;
 *   format/  cuts a table, nested lists, JSON, YAML or a .npy array into rows of cells;
 *   header/  removes titles and headers, and picks the columns that hold the data;
 *   item/    gathers the rows into matrices, multivectors or lists of factors.
 * A stage's state is defined in its own state.h, which no other folder includes. Later stages use
 * the header that is named after the folder.
 *
 * There are two kinds of error. Damage loses one item, and reading goes on after it. A failure ends
 * the input. A bad cell travels with its row, and becomes damage only if an item needs that cell.
 */
#ifndef SPINLIFT_CLI_READ_CORE_READER_H
#define SPINLIFT_CLI_READ_CORE_READER_H

#include "read/core/words.h"
#include "support/pool.h"
#include "support/quote.h"

/* These have the compiler check a printf format, which is the argument at that position. */
#define INPUT_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))
#define INPUT_PRINTF_LIST(at) __attribute__((format(printf, at, 0)))

/* Quotes a string for a message. The result lives until the end of the enclosing block. */
#define INPUT_QUOTE(text) CLI_QUOTE(text, strlen(text))
#define INPUT_PLURAL(count) ((count) == 1 ? "" : "s")

/* The part of a place that is kept free for ": item " and a number of 20 digits. */
enum { INPUT_PLACE_SUFFIX_SIZE = 32 };

/* What the caller is reading. */
typedef enum input_content { INPUT_ARRAYS, INPUT_MULTIVECTORS, INPUT_FACTORS } input_content;

/* What a note is about. Each of the first three is said once in a file, and the others thrice. */
typedef enum input_topic {
    INPUT_ASSUMED,
    INPUT_LEFT_OUT,
    INPUT_COLMAP,
    INPUT_TITLE,
    INPUT_POSSIBLE_ROW,
    INPUT_TOPICS
} input_topic;

/* How numbers have been written. */
typedef struct input_notation {
    bool point, comma; /* Which decimal marks have occurred. */
    unsigned units;    /* Bit k is set once any entry has had a part k. */
} input_notation;

/* Any stage may read these fields, but only the owner that is named above each group writes it. */
struct cli_input {
    /* item/ writes what the caller has asked for, and how far it has got. */
    char name[CLI_INPUT_PLACE_SIZE - INPUT_PLACE_SUFFIX_SIZE]; /* It is escaped for messages. */
    const char *columns; /* This is short for flags.columns. */
    cli_input_flags flags;
    input_column carried[CLI_INPUT_MAX_CARRIED]; /* The columns of --carry. */
    size_t carried_count;
    input_content content;
    cli_shape shape; /* Its rows are 0 while the size is unknown. */
    bool basis;      /* The whole input is being read as the matrices of a basis. */
    const clifford_algebra *algebra;
    uint64_t items; /* How many items have been read or lost. */

    /* stream/ writes the position. */
    uint64_t line; /* This counts from 1, but stays 0 in a .npy file. */
    bool is_npy;

    /* format/ notes that --columns has been used up to name a member of a JSON object. */
    bool member_chosen;

    /* header/ says whether data have come, and the width of a table with separators, or 0. */
    bool data_begun;
    size_t width;

    /* core/errors.c writes the messages, to which their author may then add a clue. */
    clifford_status failure;
    cli_input_fault damage_report, failure_report;
    unsigned notes[INPUT_TOPICS]; /* How many have been said. */

    /* core/memory.c counts the bytes that the reader holds, and that it may hold. The pool owns
     * them, and the state of each stage, so no stage frees anything. */
    cli_pool pool;
    size_t held, budget;

    /* core/row.c keeps released rows for reuse, and notes how numbers have been written so far. */
    struct input_row *spare;
    input_notation seen;

    /* The private state of each stage. */
    struct input_source *source;       /* stream/ */
    struct input_scanner *scanner;     /* format/ */
    struct input_table *table;         /* format/ */
    struct input_brackets *brackets;   /* format/ */
    struct input_npy *npy;             /* format/ */
    struct input_filter *filter;       /* header/ */
    struct input_selection *selection; /* header/ */
    struct input_item_state *item;     /* item/ */
};

/* ---- errors.c. A line of 0 means that the message names no line. ---- */

/* Gives "name:line", or else "name: item N" if item is not 0, or else just the name. */
cli_place input_place(const cli_input *in, uint64_t line, uint64_t item);

/* Records a failure, which ends all scanning. Only the first one is kept. Returns false. */
bool input_fail(cli_input *in, clifford_status status, uint64_t line, const char *format, ...)
    INPUT_PRINTF(4);
bool input_fail_memory(cli_input *in);

/* Records why the current item is lost. Returns false. */
bool input_damage(cli_input *in, uint64_t line, const char *format, ...) INPUT_PRINTF(3);

/* Tells the user of something that is skipped, left out or assumed. */
void input_note(cli_input *in, input_topic topic, uint64_t line, const char *format, ...)
    INPUT_PRINTF(4);

/* Returns whether a call of the library succeeded. If it did not, records its status as damage. */
bool input_accept(cli_input *in, uint64_t line, clifford_status status);

/* ---- memory.c ---- */

/* Sets the budget for reading items of that many numbers; 0 means that the size is unknown. */
void input_set_budget(cli_input *in, size_t numbers);

/* Grows an array to at least count elements of that size. array is the address of its pointer, and
 * *room is its capacity. Records a failure and returns false if the budget or the memory runs out.
 */
bool input_grow(cli_input *in, void *array, size_t *room, size_t count, size_t size);
#define INPUT_RESERVE(in, array, room, count)                                                      \
    ((count) <= (room) || input_grow(in, &(array), &(room), count, sizeof *(array)))

/* ---- expected_shape.c ---- */

/* Whether --columns picks cells. It does not if it is absent, or named a member of a JSON object.
 */
bool input_columns_apply(const cli_input *in);

/* Whether cells are picked from each row even without a header, as --columns, --carry and the stamp
 * of a TUM row require. */
bool input_picks_always(const cli_input *in);

/* Whether the caller expects quaternions: alone, after a translation, or as a dual quaternion. */
bool input_expects_quaternions(const cli_input *in);

/* Whether that many cells can be a row of the expected item, or a whole item on one line. */
bool input_fits(const cli_input *in, size_t count);

/* Fails because a matrix has more axes than the library takes. Returns false. */
bool input_fail_axes(cli_input *in, uint64_t line, size_t axes);

/* Whether the numbers make a vector whose length is roughly 1. */
bool input_is_unit(const double *values, size_t count);

/* The square root of count if that is a perfect square, or else 0. */
size_t input_square_root(size_t count);

#endif
