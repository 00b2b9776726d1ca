/* The first stage of the reader. It gives the input as bytes, for .npy, or as text. The text is
 * held in a window, a buffer that starts at the current position and grows as far as a scanner
 * looks ahead. */
#ifndef SPINLIFT_CLI_READ_STREAM_STREAM_H
#define SPINLIFT_CLI_READ_STREAM_STREAM_H

#include "read/core/reader.h"

/* The bytes in one read from a file. This is the capacity of a pipe on Linux, and makes the cost of
 * the system call negligible. */
enum { INPUT_CHUNK = 1 << 16 };

/* Makes the stage's state and opens the file. A NULL path is standard input. Returns false when out
 * of memory, and then there is nothing to close. */
bool input_stream_open(cli_input *in, const char *path);
void input_stream_close(cli_input *in);

/* Decides from the first bytes whether the input is .npy or text, and in which encoding. Later
 * calls do nothing. */
void input_start(cli_input *in);

/* Whether a pipe or a terminal gives nothing but blanks and comments within that time. */
bool input_stays_empty(const cli_input *in, int milliseconds);

/* The size of a regular file, or else 0. */
uint64_t input_source_size(const cli_input *in);

/* ---- Bytes ---- */

/* Reads between least and most bytes, or fewer if the input ends. Returns how many. */
size_t input_read_bytes(cli_input *in, void *to, size_t least, size_t most);

/* The offset of the next byte that input_read_bytes would give. */
uint64_t input_offset(const cli_input *in);

/* Seeking needs a regular file. input_make_seekable copies a pipe to a temporary file. */
bool input_make_seekable(cli_input *in);
void input_seek(cli_input *in, uint64_t offset);
bool input_read_at(cli_input *in, void *to, size_t size, uint64_t offset);

/* ---- Text. Offsets count from the current position. ---- */

/* The next four functions may move the window, after which earlier pointers into it are invalid. */

/* The byte at an offset, or 0 past the end of the text. */
char input_byte(cli_input *in, size_t offset);

/* The text ahead. It reaches at least to the end of the line, or further than any one entry. */
const char *input_look(cli_input *in);

/* The offset of the first line end at or after from, or else of the end of the text. */
size_t input_line_end(cli_input *in, size_t from);

/* Puts text in place of the next length bytes, which must have been looked at. */
bool input_replace(cli_input *in, size_t length, const char *text, size_t size);

/* The text that has already been looked at. A scanner may overwrite what it is about to pass. */
char *input_window(cli_input *in);

/* These move past text that has been looked at. The first counts the line ends in it; the second is
 * told their number. */
void input_skip(cli_input *in, size_t length);
void input_advance(cli_input *in, size_t length, size_t lines);

#endif
