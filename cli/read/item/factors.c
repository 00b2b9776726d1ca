/* Reads a list of factors. A list is a JSON array, the lines under a heading such as "3 factors",
 * or consecutive rows of a table that start with the same item number. */
#include "read/item/state.h"
#include "support/factor_names.h"

#include <math.h>
#include <string.h>

static bool is_number(const input_row *row, size_t cell) {
    return row->kind == INPUT_CELLS && cell < row->count && !input_word_at(row, cell);
}

/* Whether the row is like "3 factors". */
static bool is_heading(const input_row *row) {
    return row->count == 2 && is_number(row, 0) && input_cell_is(row, 1, "factor factors");
}

/* Whether the row is the header of a table, "item,kind,i,j,angle". */
static bool is_header(const input_row *row) {
    for (size_t k = 0; row->bare && k < row->count; k++)
        if (input_cell_is(row, k, "kind"))
            return true;
    return false;
}

static bool check_header(cli_input *in, const input_row *row) {
    static const char *const names[] = {"item", "kind", "i", "j", "angle"};
    const size_t count = sizeof names / sizeof *names, first = input_cell_is(row, 0, "kind");
    bool same = first + row->count == count;
    for (size_t k = 0; same && k < row->count; k++)
        same = input_cell_is(row, k, names[first + k]);
    return same ||
           input_fail(
               in, CLIFFORD_SYNTAX, row->line,
               "a table of factors has just the columns item, kind, i, j and angle, in that order");
}

/* Whether the row starts with the number of its list. */
static bool is_numbered(const input_row *row) {
    return row->count > 1 && is_number(row, 0) && !is_heading(row);
}

/* A title comes before the first list, and has no numbers and no kind of factor at its start. */
static bool is_title(const cli_input *in, const input_row *row) {
    return !in->items && row->bare && row->word_count == row->count && !input_is_placeholder(row) &&
           !input_cell_is(row, 0, "identity rotation boost shear reflection");
}

/* Turns an axis as the input names it into one that counts from 1. */
static bool read_axis(cli_input *in, const input_row *row, double value, unsigned *axis) {
    const unsigned first = clifford_algebra_first_axis(in->algebra);
    const unsigned last = first + clifford_algebra_axes(in->algebra) - 1;
    if (!(value >= first && value <= last && value == floor(value)))
        return input_damage(in, row->line, "an axis is a whole number from %u to %u", first, last);
    *axis = (unsigned)value + 1 - first;
    return true;
}

/* Checks a factor against the metric, and appends it to the list, which has *count factors so far.
 */
static bool add_factor(cli_input *in, const input_row *row, size_t *count, size_t kind,
                       const double plane[2], double angle) {
    unsigned i = 0, j = 0;
    if (!read_axis(in, row, plane[0], &i) || !read_axis(in, row, plane[1], &j))
        return false;
    if (i > j || (i == j && kind != SPIN_REFLECTION))
        return input_damage(in, row->line,
                            "the axes of a plane must rise; to swap those of a "
                            "rotation, negate its angle");
    if (!INPUT_RESERVE(in, in->item->factors, in->item->factor_room, *count + 1))
        return input_damage(in, row->line, "the list is too long to hold");
    spin_factor *factor = &in->item->factors[*count];
    const clifford_status status = spin_factor_from_angle(in->algebra, factor, i, j, angle);
    if (status == CLIFFORD_WRONG_SIGNATURE)
        return input_damage(in, row->line, "a factor needs an axis that is not null");
    if (status)
        return input_damage(in, row->line, "%s", clifford_status_message(status));
    if (kind != factor->kind)
        return input_damage(in, row->line, "under this metric the plane %g %g has a %s, not a %s",
                            plane[0], plane[1], cli_factor_name(factor->kind),
                            cli_factor_name(kind));
    ++*count;
    return true;
}

/* Reads a row that is all numbers, as in a .npy file: item, kind, i, j and angle. The kinds count
 * from 1, and a row of zeros stands for an empty list. */
static bool read_numeric(cli_input *in, const input_row *row, size_t *count) {
    const double *const values = row->values;
    if (isnan(values[1]))
        return input_refuse_placeholder(in, row);
    if (values[1] == 0 && values[2] == 0 && values[3] == 0 && values[4] == 0)
        return true;
    for (size_t kind = 0; kind < CLI_FACTOR_KINDS; kind++)
        if (values[1] == (double)(kind + 1) && (kind != SPIN_REFLECTION || values[4] == 0))
            return add_factor(in, row, count, kind, values + 2, values[4]);
    return input_damage(in, row->line,
                        "a kind is 1 (rotation), 2 (boost), 3 (shear), or 4 (reflection) with "
                        "the angle 0");
}

static bool read_factor(cli_input *in, const input_row *row, size_t *count) {
    const size_t at = is_numbered(row);
    if (row->kind == INPUT_BROKEN)
        return input_check_row(in, row, 0);
    if (at && row->count == 5 && !row->word_count)
        return read_numeric(in, row, count);
    if (input_is_placeholder(row) || input_cell_is(row, at, "refused"))
        return input_refuse_placeholder(in, row);
    if (input_cell_is(row, at, "identity") && row->count == at + 1)
        return true;
    size_t kind = 0;
    while (kind < CLI_FACTOR_KINDS && !input_cell_is(row, at, cli_factor_name(kind)))
        kind++;
    const char *const word = input_word_at(row, at);
    if (kind == CLI_FACTOR_KINDS)
        return input_damage(in, row->line,
                            "%s stands where rotation, boost, shear or reflection belongs",
                            word ? INPUT_QUOTE(word) : "a number");
    if (!input_check_row(in, row, at + 1))
        return false;
    const bool reflects = kind == SPIN_REFLECTION;
    if (row->count != at + (reflects ? 2 : 4))
        return input_damage(in, row->line, "a %s takes %s", cli_factor_name(kind),
                            reflects ? "one axis" : "two axes and an angle");
    const double *const values = row->values + at + 1;
    return add_factor(in, row, count, kind, (const double[]){values[0], values[!reflects]},
                      reflects ? 0 : values[2]);
}

/* How a list began, which decides where it ends. */
typedef struct list {
    uint64_t line;
    bool json, counted, numbered;
    double number; /* Its length if it is counted, or its item number if it is numbered. */
} list;

/* Whether a row continues the list that is open. */
static bool belongs(const list *open, const input_row *row) {
    if (open->json || !row->bare)
        return open->json ? !row->bare
                          : open->numbered && is_numbered(row) && row->values[0] == open->number;
    if (is_heading(row) || is_header(row) || input_is_placeholder(row))
        return false;
    if (open->numbered)
        return !is_numbered(row) || row->values[0] == open->number;
    return open->counted || !row->gap;
}

/* Reads all the rows of one list, and clears *whole if any is damaged. Returns false after a
 * failure, since the end of the list may then be missing. */
static bool read_list(cli_input *in, const input_row *row, size_t *count, bool *whole) {
    const list open = {row->line, !row->bare && !is_numbered(row), is_heading(row),
                       is_numbered(row), row->count ? row->values[0] : 0};
    /* An object or a placeholder outside any list stands alone. */
    const bool alone = input_is_placeholder(row) || (open.json && !row->listed);
    size_t rows = 0;
    for (bool first = true, more = true; more; first = false) {
        const bool marker = row->kind == INPUT_LIST_END || (first && open.counted);
        *whole = *whole && (marker || read_factor(in, row, count));
        rows += !marker;
        more = !alone && row->kind != INPUT_LIST_END &&
               !(open.json && row->kind == INPUT_BROKEN && !row->listed);
        input_drop(in);
        /* A list of the promised length is answered at once, rather than after more input. */
        if (more && open.counted && (double)rows == open.number && cli_input_would_wait(in))
            break;
        if (more && !(row = input_after(in, NULL)) && in->failure)
            return false;
        more = more && row && belongs(&open, row);
    }
    if (*whole && open.counted && (double)rows != open.number)
        *whole =
            input_damage(in, open.line, "this list is not as long as it says: %zu factor%s found",
                         rows, INPUT_PLURAL(rows));
    return true;
}

cli_input_result cli_input_read_factors(cli_input *input, const clifford_algebra *algebra,
                                        spin_factors *out) {
    const size_t n = clifford_algebra_axes(algebra);
    input->algebra = algebra;
    input_begin_read(input, INPUT_FACTORS, n * n);
    const input_row *row;
    while ((row = input_after(input, NULL)) && (is_header(row) || is_title(input, row))) {
        if (is_header(row) && !check_header(input, row))
            return input_ended(input);
        if (!is_header(row))
            input_note_title(input, row->line);
        input->data_begun |= is_header(row);
        input_drop(input);
    }
    if (!row || !input_mark(input, 0, row))
        return input_ended(input);
    input->data_begun = true;
    const uint64_t line = row->line;
    size_t count = 0;
    bool whole = true;
    if (!read_list(input, row, &count, &whole))
        return input_ended(input);
    const clifford_status status =
        whole ? spin_factors_set(algebra, out, count, input->item->factors) : CLIFFORD_OK;
    return input_item_read(input, whole && input_accept(input, line, status));
}
