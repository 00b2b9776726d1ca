/* Reads matrices, multivectors and factor lists from text, CSV, JSON or .npy, one item after
 * another, in bounded memory. docs/formats.md describes what it takes. It never prints. */
#ifndef SPINLIFT_CLI_READ_INPUT_H
#define SPINLIFT_CLI_READ_INPUT_H

#include <spinlift/spin.h>

#include <stdbool.h>

#define CLI_INPUT_MAX_DEPTH 256
#define CLI_INPUT_PLACE_SIZE 320
#define CLI_INPUT_QUOTE_SIZE 176

/* One file. All its items are of one kind and shape. */
typedef struct cli_input cli_input;

typedef enum cli_input_result {
    CLI_INPUT_OK,
    CLI_INPUT_END,     /* there are no more items */
    CLI_INPUT_DAMAGED, /* exactly one item is lost, and the next read goes on after it */
    CLI_INPUT_FAILED   /* nothing more can be read */
} cli_input_result;

typedef enum cli_array_kind {
    CLI_ARRAY_MATRIX,
    CLI_ARRAY_POSE, /* n by n+1; a further row 0 ... 0 1 is checked and dropped */
    CLI_ARRAY_WXYZ, /* a quaternion, 1 by 4; where a header names the parts, they are put in */
    CLI_ARRAY_XYZW  /* this order */
} cli_array_kind;

/* An item is rows * columns * parts doubles, by rows. */
typedef struct cli_shape {
    cli_array_kind kind;
    size_t rows, columns;
    size_t parts; /* of an entry: 1 real, 2 complex, 4 quaternion */
} cli_shape;

/* Whether text is a well-formed value of --columns, such as "2-4,7,qw,9-". */
bool cli_input_columns_valid(const char *text);

/* Opens a file; NULL or "-" is standard input. columns is the value of --columns, or NULL. Both
 * strings must outlive the reader. Returns NULL only when out of memory: a file that cannot be
 * opened fails at the first read. */
cli_input *cli_input_open(const char *path, const char *columns);

/* The same for bytes in memory, which must outlive the reader. */
cli_input *cli_input_open_bytes(const char *name, const void *bytes, size_t size,
                                const char *columns);

/* NULL is allowed. */
void cli_input_close(cli_input *input);

/* The shape of the first real matrix or pose, which stays unread. It has at most
 * CLIFFORD_MAX_AXES rows. Never CLI_INPUT_DAMAGED. */
cli_input_result cli_input_infer_shape(cli_input *input, cli_array_kind kind, cli_shape *shape);

/* Reads from 1 to capacity items; with any result but CLI_INPUT_OK, *count is 0. It stops early
 * before a fault, and when a pipe runs dry. NaN and infinity are passed on. A .npy stack of
 * doubles goes straight from the file to items. */
cli_input_result cli_input_read_arrays(cli_input *input, const cli_shape *shape, size_t capacity,
                                       double *items, size_t *count);

/* Whether the input is a .npy array of dense rotors. Those may be read in bulk, as matrices of
 * 1 by 2^(n-1). */
bool cli_input_holds_dense_rotors(cli_input *input, const clifford_algebra *algebra);

/* Reads one multivector: text, a JSON object, or a dense row. */
cli_input_result cli_input_read_multivector(cli_input *input, const clifford_algebra *algebra,
                                            clifford_multivector *out);

/* Whether a multivector has been four numbers of text or JSON with no names, as a quaternion is. */
bool cli_input_had_four_bare_numbers(const cli_input *input);

/* Reads one list of factors. */
cli_input_result cli_input_read_factors(cli_input *input, const clifford_algebra *algebra,
                                        spin_factors *out);

/* Reads the whole input as count square matrices of one size, which it finds, with the number of
 * parts. Free *matrices with free. Either CLI_INPUT_OK or CLI_INPUT_FAILED. */
cli_input_result cli_input_read_basis(cli_input *input, size_t count, cli_shape *shape,
                                      double **matrices);

/* After CLI_INPUT_DAMAGED or _FAILED: "poses.txt:12: the cause", valid until the next read. */
const char *cli_input_message(const cli_input *input);

/* After CLI_INPUT_FAILED: CLIFFORD_NO_MEMORY, _IO_FAILED, _MATRIX_TOO_LARGE, _SYNTAX and so on. */
clifford_status cli_input_status(const cli_input *input);

/* Where an item of the last read starts, counting from 0: "poses.txt:12" or "a.npy: item 7". */
void cli_input_place(const cli_input *input, size_t item, char place[CLI_INPUT_PLACE_SIZE]);

/* Whether the next read would have to wait for a pipe or a terminal: the time to flush output. */
bool cli_input_would_wait(const cli_input *input);

/* The bytes read so far, and the size of the file, or 0 if that is not known. */
uint64_t cli_input_bytes_read(const cli_input *input);
uint64_t cli_input_bytes_total(const cli_input *input);

/* Makes text fit for a message: in quotes, cut short, control characters escaped. Returns quote. */
const char *cli_input_quote(char quote[CLI_INPUT_QUOTE_SIZE], const char *text, size_t length);

#endif
