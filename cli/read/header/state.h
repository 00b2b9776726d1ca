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
    input_queue data;   /* The rows that are ready for the next stage. */
    input_row *comment; /* One among the data that is a header if it fits the next row, or NULL. */
    bool after_title;   /* A title has come since the last row of data. */
    bool open_pending;  /* That title opened a pair of brackets, so the next row does instead. */
    /* COLMAP's comments have announced that a line of points, three numbers for each, follows every
     * pose. Those lines are skipped. A pose's own line ends in a file name. */
    bool has_point_lines;
    uint64_t title_line;                /* The line of the latest title, or 0. */
    uint64_t titles[INPUT_TITLES_KEPT]; /* Hashes of the letters of recent titles. */
    size_t title_count;
} input_filter;

/* Which cells of a row are data. A "pick" is the position of one such cell, counted from 0. */
typedef struct input_selection {
    input_row *header;       /* Its words are in lower case and lack units. It may be NULL. */
    bool header_names_cells; /* Its names say where cells go, as qx or m12 do. */
    bool names_apply;        /* They do so for the latest row, whose width matches. */
    size_t parts;            /* The parts of an entry if the names give them, or 0. */
    size_t width;            /* The width of row that the picks are for, or SIZE_MAX. */
    const input_row *names;  /* The row with a name for each cell of that width, or NULL. */
    size_t shift;            /* This is 1 if rows start with an index that those names omit. */
    size_t first_width;      /* The width of the first row of data. */
    bool header_met;         /* A row of data has come under the header. */
    bool placed;             /* Names have said where each picked cell goes. */
    const char *objection;   /* Why the header rules the picks out, after "line N", or NULL. */
    /* The width of a skipped line that may be a header with unknown names; SIZE_MAX fits any. */
    size_t remark_width;
    bool weighted; /* The last pick is headed as a weight. */
    bool picking;  /* Rows must be replaced by their picked cells. */
    size_t *picks, pick_count, pick_room;
    uint64_t revision; /* This changes whenever the header or the picks do. */
    input_texts carried_names;
    bool carried_named; /* Those names have been taken from the first row's header. */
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

/* Works out the picks for rows of that width. Returns false if they lack a column of --columns. */
bool input_make_picks(cli_input *in, size_t width);

/* ---- cut_rows.c ---- */

/* Takes a row of data, and returns a row of the cells that --columns and the header pick. If they
 * do not fit the row, returns it broken. */
input_row *input_pick_cells(cli_input *in, input_row *row);

/* A new row of the cells that the flags and the header pick, or NULL if there is no such choice. */
input_row *input_try_columns(cli_input *in, const input_row *row);

/* ---- notes.c ---- */

/* Tells the user what the header, or the lack of one, has left to be assumed of a row of data. */
void input_note_picks(cli_input *in, const input_row *row);

/* ---- carry.c ---- */

/* The cell of a row that a column of --carry stands for, or SIZE_MAX if no header names it. */
size_t input_carried_cell(const cli_input *in, const input_row *header, size_t column,
                          size_t shift);

/* Fills in a row's carried cells. Returns the first column that it lacks, or SIZE_MAX. */
size_t input_carry_cells(cli_input *in, input_row *row);

/* ---- find_columns.c ---- */

/* Whether the header's first name is that of a stamp or an index. */
bool input_header_has_stamp(const input_row *header);

/* The shift for rows of that width: 1 if they start with an index that the header omits. */
size_t input_header_shift(const cli_input *in, size_t width);

/* The column with that name, counted from 1. Returns 0 if there is none, or more than one. */
size_t input_find_column(const input_row *header, const char *text, size_t length);

/* Sets the picks from --columns, or to all cells without it, for rows of that width. Returns false
 * if a column is missing. */
bool input_pick_columns(cli_input *in, size_t width);

/* ---- names.c and pose_names.c ---- */

/* These narrow and reorder the picks by names such as qx, or such as m12. If the header has no such
 * set of names, they return false and leave the picks alone. */
bool input_pick_quaternions(cli_input *in);
bool input_pick_entries(cli_input *in);

/* Whether the picked names include all four parts of any quaternion. */
bool input_has_quaternion(const cli_input *in);

/* Whether the header has two neighbours such as ax and ay. */
bool input_names_vector(const input_row *header);

/* Whether the picked names have a vector's x, y and z in another order. */
bool input_shuffles_axes(const cli_input *in);

/* The objection if the header lists a quaternion's parts in another order or place than the
 * expected one. If it has a name for each cell, it is aligned, and only the picked names count. */
const char *input_check_order(const cli_input *in, const input_row *header, bool aligned);

/* Finds, for each of the letters, the one picked cell whose name is the prefix and then that
 * letter. Returns whether all were found. */
bool input_find_picks(const cli_input *in, const char *prefix, size_t length, const char *letters,
                      size_t *cells);

/* Whether a column of that name plainly holds no part of an item, as "id" and "notes" do, and
 * whether it tells the items apart, as "time" does. */
bool input_names_annotation(const char *name, size_t cell);
bool input_names_stamp(const char *name, size_t cell);

/* Whether --columns lists its cells in another order than the file's. */
bool input_columns_reorder(const cli_input *in);

/* Whether a column's name is empty, or is what pandas writes for an empty one. */
bool input_is_unnamed(const char *name);

#endif
