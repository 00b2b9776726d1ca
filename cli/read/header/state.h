/* The private state of the header stage, and the calls between its files. Only files in this folder
 * include it. */
#ifndef SPINLIFT_CLI_READ_HEADER_STATE_H
#define SPINLIFT_CLI_READ_HEADER_STATE_H

#include "read/format/format.h"
#include "read/header/header.h"

/* How many titles are remembered, so that one is recognized when it repeats among the data. A log
 * has only a few kinds of title; past this number the oldest is forgotten. */
enum { INPUT_TITLES_KEPT = 8 };

/* What is needed to separate titles from data. */
typedef struct input_filter {
    input_queue data; /* The rows that are ready for the next stage. */
    bool data_begun;
    bool after_title;    /* A title has come since the last row of data. */
    bool open_pending;   /* That title opened a pair of brackets, so the next row does instead. */
    uint64_t title_line; /* The line of the latest title, or 0. */
    uint64_t titles[INPUT_TITLES_KEPT]; /* Hashes of the letters of recent titles. */
    size_t title_count;
} input_filter;

/* Which cells of a row are data. A "pick" is the position of one such cell, counted from 0. */
typedef struct input_selection {
    input_row *header;       /* It is in lower case, or NULL. */
    bool header_names_cells; /* Its names say where cells go, as qx or m12 do. */
    bool names_apply;        /* They do so for the latest row, whose width matches. */
    size_t parts;            /* The parts of an entry if the names give them, or 0. */
    size_t width;            /* The width of row that the picks are for, or SIZE_MAX. */
    size_t shift;            /* This is 1 if rows start with an index that the header omits. */
    size_t first_width;      /* The width of the first row of data. */
    bool picking;            /* Rows must be replaced by their picked cells. */
    size_t *picks, pick_count, pick_room;
    uint64_t revision; /* This changes whenever the header or the picks do. */
} input_selection;

/* ---- titles.c ---- */

/* Whether the row is a title, a header or a comment. If so, a copy is kept where one is needed. */
bool input_take_title(cli_input *in, input_row *row);

/* ---- pick_columns.c ---- */

/* Whether a row's words are names that say where cells go. */
bool input_names_cells(cli_input *in, const input_row *row);

/* Makes a row the header, and takes it over; NULL drops the header. named says whether
 * input_names_cells holds for the row. */
void input_set_header(cli_input *in, input_row *row, bool named);

/* Takes a row of data, and returns a row of the cells that --columns and the header pick. If they
 * do not fit the row, returns it broken. */
input_row *input_pick_cells(cli_input *in, input_row *row);

/* A new row of the cells that --columns picks, or NULL if the row does not have them all. */
input_row *input_try_columns(cli_input *in, const input_row *row);

/* ---- find_columns.c ---- */

/* Sets the picks from --columns, or to all cells without it, for rows of that width. The header has
 * no names for the first shift cells. Returns false if a column is missing. */
bool input_pick_columns(cli_input *in, const input_row *header, size_t width, size_t shift);

/* ---- names.c ---- */

/* These narrow and reorder the picks by names such as qx, or such as m12. If the header has no such
 * set of names, they return false and leave the picks alone. */
bool input_pick_quaternion(cli_input *in, const input_row *header, size_t shift);
bool input_pick_entries(cli_input *in, const input_row *header, size_t shift);

/* The header's name for a pick, or "". */
const char *input_pick_name(const cli_input *in, const input_row *header, size_t pick,
                            size_t shift);

/* Whether a column's name is empty, or is what pandas writes for an empty one. */
bool input_is_unnamed(const char *name);

#endif
