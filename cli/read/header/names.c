/* Recognizes the names in a header that say where a cell goes, such as m12, m1_2_re and e12,
 * and orders the picks by them. The header is already in lower case. */
#include "read/header/state.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *input_pick_name(const cli_input *in, size_t pick) {
    const input_row *const header = in->selection->names;
    const size_t cell = in->selection->picks[pick], shift = in->selection->shift;
    if (cell < shift || cell - shift >= header->count)
        return "";
    const char *const word = input_word_at(header, cell - shift);
    return word ? word : header->values[(cell - shift) * in->shape.parts] == 1 ? "1" : "";
}

bool input_columns_reorder(const cli_input *in) {
    for (size_t k = 1; input_columns_apply(in) && k < in->selection->pick_count; k++)
        if (in->selection->picks[k] < in->selection->picks[k - 1])
            return true;
    return false;
}

bool input_is_unnamed(const char *name) {
    return !*name || strcasecmp(name, INPUT_UNNAMED) == 0;
}

bool input_names_annotation(const char *name, size_t cell) {
    return input_is_one_of(name, strlen(name),
                           "# id idx index item no no. nr row frame step sample name label date "
                           "stamp timestamp note notes remark remarks comment comments status "
                           "description") ||
           (cell == 0 && input_is_unnamed(name));
}

bool input_names_stamp(const char *name, size_t cell) {
    return strstr(name, "time") || strstr(name, "stamp") ||
           (cell == 0 &&
            (input_names_annotation(name, 0) || strstr(name, "_id") || strcmp(name, "t") == 0));
}

bool input_is_blade_name(const char *text) {
    if (text[0] == 'e' && input_is_digit(text[1]))
        return !text[1 + strspn(text + 1, INPUT_DIGITS "_")];
    return input_is_one_of(text, strlen(text), "1 scalar");
}

/* The picked cell whose name is a prefix and then a letter, or SIZE_MAX unless exactly one is. */
static size_t find_pick(const cli_input *in, const char *prefix, size_t length, char letter) {
    size_t found = SIZE_MAX;
    for (size_t k = 0; k < in->selection->pick_count; k++) {
        const char *const name = input_pick_name(in, k);
        if (strncmp(name, prefix, length) == 0 && name[length] == letter && !name[length + 1]) {
            if (found != SIZE_MAX)
                return SIZE_MAX;
            found = in->selection->picks[k];
        }
    }
    return found;
}

bool input_find_picks(const cli_input *in, const char *prefix, size_t length, const char *letters,
                      size_t *cells) {
    for (size_t k = 0; letters[k]; k++)
        if ((cells[k] = find_pick(in, prefix, length, letters[k])) == SIZE_MAX)
            return false;
    return true;
}

/* ---- Entries of a matrix ---- */

/* A name such as m12_re, taken apart. */
typedef struct entry_name {
    size_t prefix; /* This is the length of the text before the digits. */
    size_t row, column, part, parts;
} entry_name;

/* Parses a prefix, two indices written as 12, 1_2, 1,2 or 1][2, and an optional suffix for the
 * part. */
static bool read_entry_name(entry_name *entry, const char *name) {
    static const char *const suffixes[] = {"", "_re", "_im", "_w", "_x", "_y", "_z"};
    entry->prefix = strcspn(name, INPUT_DIGITS);
    const char *const digits = name + entry->prefix;
    const size_t length = strspn(digits, INPUT_DIGITS);
    const char *rest = digits + length;
    rest += strncmp(rest, "][", 2) == 0;
    if (length && length < 6 && *rest && strchr(rest > digits + length ? "[" : "_,", *rest) &&
        input_is_digit(rest[1])) {
        char *end;
        entry->row = strtoul(digits, NULL, 10);
        entry->column = strtoul(rest + 1, &end, 10);
        rest = end;
    } else if (length == 2) {
        entry->row = (size_t)(digits[0] - '0');
        entry->column = (size_t)(digits[1] - '0');
    } else {
        return false;
    }
    rest += *rest == ')' || *rest == ']';
    for (size_t k = 0; k < sizeof suffixes / sizeof *suffixes; k++)
        if (strcmp(rest, suffixes[k]) == 0) {
            entry->parts = k == 0 ? 1 : k < 3 ? 2 : 4;
            entry->part = k + 1 - entry->parts;
            return entry->prefix && entry->column <= CLIFFORD_MAX_TERMS;
        }
    return false;
}

/* The matrix that the names of a header describe. */
typedef struct grid {
    size_t first, rows, columns, parts, count; /* first is the lowest index, 0 or 1. */
} grid;

/* Finds the size of that matrix. Returns whether the names of its entries all have one prefix, and
 * are as many as that size needs. */
static bool measure_grid(const cli_input *in, grid *g) {
    const char *first_name = NULL;
    *g = (grid){.first = 1};
    for (size_t k = 0; k < in->selection->pick_count; k++) {
        const char *const name = input_pick_name(in, k);
        entry_name entry;
        /* Under names such as Mat[2][1], --transpose says that the cells are to stay in order. */
        if (!read_entry_name(&entry, name) || (in->flags.transposed && strstr(name, "][")))
            continue;
        if (first_name &&
            (entry.parts != g->parts || strncmp(name, first_name, entry.prefix) != 0 ||
             !input_is_digit(first_name[entry.prefix])))
            return false;
        first_name = name;
        g->parts = entry.parts;
        g->first &= entry.row && entry.column;
        g->rows = entry.row > g->rows ? entry.row : g->rows;
        g->columns = entry.column > g->columns ? entry.column : g->columns;
        g->count++;
    }
    g->rows += !g->first;
    g->columns += !g->first;
    return g->count && (uint64_t)g->rows * g->columns * g->parts == g->count;
}

/* Finds the columns, such as tx, ty and tz, that hold the translation of a pose whose rotation is
 * named as a 3 by 3 matrix. */
static bool find_translation(const cli_input *in, const grid *g, size_t *cells) {
    static const char *const prefixes[] = {"t", "t_", "p", "p_", ""};
    for (size_t k = 0; k < sizeof prefixes / sizeof *prefixes; k++)
        if (in->shape.kind == CLI_ARRAY_POSE && g->rows == 3 && g->count == 9 &&
            (input_find_picks(in, prefixes[k], strlen(prefixes[k]), "xyz", cells) ||
             input_find_picks(in, prefixes[k], strlen(prefixes[k]), "123", cells)))
            return true;
    return false;
}

bool input_pick_entries(cli_input *in) {
    input_selection *selection = in->selection;
    grid g;
    size_t translation[3];
    if (!measure_grid(in, &g))
        return false;
    const bool moved = find_translation(in, &g, translation);
    /* If enough other columns remain, they may be a translation under unknown names. Picking only
     * the square matrix would then lose it. */
    if (in->shape.kind == CLI_ARRAY_POSE && !moved && g.rows == g.columns &&
        selection->pick_count >= g.count + g.rows - 1)
        return false;
    const size_t columns = g.columns + moved, count = g.rows * columns * g.parts;
    if (!INPUT_RESERVE(in, selection->picks, selection->pick_room, selection->pick_count + count))
        return false;
    /* Build the new order behind the old picks, which must survive if a name occurs twice. */
    size_t *const ordered = selection->picks + selection->pick_count;
    for (size_t k = 0; k < count; k++)
        ordered[k] = moved && k % columns == g.columns ? translation[k / columns] : SIZE_MAX;
    for (size_t k = 0; k < selection->pick_count; k++) {
        entry_name entry;
        if (!read_entry_name(&entry, input_pick_name(in, k)))
            continue;
        const size_t place = (entry.row - g.first) * columns + entry.column - g.first;
        if (ordered[place * g.parts + entry.part] != SIZE_MAX)
            return false;
        ordered[place * g.parts + entry.part] = selection->picks[k];
    }
    /* Names move no cell that --columns has picked, but may show that it has picked wrongly. */
    if (input_columns_apply(in)) {
        selection->placed = count == selection->pick_count &&
                            memcmp(selection->picks, ordered, count * sizeof *ordered) == 0;
        if (count == selection->pick_count && !selection->placed && !in->flags.transposed &&
            !input_columns_reorder(in) && !input_columns_have_names(in->columns))
            selection->objection =
                "does not name these entries row by row; drop --columns to follow "
                "the names, or add --transpose if they go column by column";
        return false;
    }
    memmove(selection->picks, ordered, count * sizeof *ordered);
    selection->pick_count = count;
    selection->parts = g.parts;
    return true;
}
