/* Reads a multivector from one row. The row may be text such as "0.8 - 0.6*e12", coefficients under
 * a header that names their blades, or a dense row of all the coefficients in order. */
#include "read/item/state.h"

#include <math.h>
#include <string.h>

/* How close to 1 or -1 a lone number must be to count as a rotor that lift wrote. This allows for
 * thousands of rounding errors; any other lone number may belong to a column of coefficients. */
static const double UNIT_TOLERANCE = 1e-12;

/* Finds a number in a sum that may be a term without its star. In "0.8 - 0.6e12" the user probably
 * meant 0.6*e12, but the parser would see one large scalar. Returns NULL if there is none. */
static const char *number_like_blade(const char *text) {
    if (!strpbrk(text + 1, "+-"))
        return NULL;
    for (const char *e = text; (e = strchr(e + 1, 'e'));) {
        const char *const after = e + 1 + strspn(e + 1, INPUT_DIGITS);
        if ((input_is_digit(e[-1]) || e[-1] == '.') && after > e + 1 &&
            after[strspn(after, " ")] != '*') {
            while (e > text && (input_is_digit(e[-1]) || e[-1] == '.'))
                e--;
            return e;
        }
    }
    return NULL;
}

/* Whether the text is like "0.8 - 0.6", which is either a multivector that has lost its blades or a
 * row with a stray space. */
static bool is_sum_of_numbers(const char *text) {
    bool several = false;
    for (const char *at = text + 1; *at; at++) {
        if (*at == '*' || (*at == 'e' && !input_is_digit(at[-1]) && at[-1] != '.'))
            return false;
        several |= input_is_sign(*at) && at[-1] != 'e' && at[-1] != 'E';
    }
    return several && *text != 'e';
}

/* Attaches a clue if a blade that has been refused names an axis 0, as e01 does. Past nine axes,
 * the 0 in e20 is part of a number. */
static void add_axis_zero_clue(cli_input *in, const char *blade) {
    const bool one_digit = clifford_algebra_axes(in->algebra) < 10;
    const bool zero = *blade == 'e' &&
                      (blade[1] == '0' ||
                       (one_digit && memchr(blade + 1, '0', strspn(blade + 1, INPUT_DIGITS "_"))));
    if (zero)
        in->damage_report.clue = CLI_CLUE_AXIS_ZERO;
}

static bool refuse_name(cli_input *in, const input_row *row, const char *name,
                        clifford_status status) {
    if (status == CLIFFORD_NO_SUCH_AXIS) {
        input_damage(in, row->line, "the blade %s: %s", INPUT_QUOTE(name),
                     clifford_status_message(status));
        add_axis_zero_clue(in, name);
        return false;
    }
    const bool of_quaternion = *name && strchr("wxyz", name[strlen(name) - 1]);
    input_damage(in, row->line, "%s is no blade's name, such as 1 or e12; %s", INPUT_QUOTE(name),
                 of_quaternion ? "quaternions are read by cover --given quaternion"
                               : "--columns can leave it out");
    if (of_quaternion)
        in->damage_report.clue = CLI_CLUE_REMEDY_GIVEN;
    return false;
}

static bool read_sum(cli_input *in, const input_row *row, clifford_multivector *out) {
    const char *const text = input_word_at(row, 0);
    const char *const doubtful = *text ? number_like_blade(text) : NULL;
    if (doubtful)
        return input_damage(in, row->line,
                            "ambiguous at %s: write 2*e12 for a blade, or 2e+12 for a number",
                            INPUT_QUOTE(doubtful));
    if (*text && is_sum_of_numbers(text))
        return input_damage(in, row->line, "%s names no blade, and is no row of numbers",
                            INPUT_QUOTE(text));
    size_t end;
    const clifford_status status = clifford_parse(in->algebra, out, text, &end);
    if (status == CLIFFORD_SYNTAX)
        return input_damage(in, row->line, "a multivector such as 0.8 - 0.6*e12 breaks off at %s",
                            text[end] ? INPUT_QUOTE(text + end) : "the end of the line");
    if (status == CLIFFORD_NO_SUCH_AXIS || status == CLIFFORD_NOT_FINITE) {
        while (end && !strchr(" *+-", text[end - 1]))
            end--;
        input_damage(in, row->line, "at %s: %s", INPUT_QUOTE(text + end),
                     clifford_status_message(status));
        add_axis_zero_clue(in, text + end);
        return false;
    }
    return input_accept(in, row->line, status);
}

/* Parses the header's names into blades, unless that has been done for this header already. */
static bool read_names(cli_input *in, const input_row *row) {
    const input_header_summary header = input_header(in);
    if (in->item->blade_revision == header.revision)
        return true;
    if (!INPUT_RESERVE(in, in->item->blades, in->item->blade_room, row->count))
        return input_accept(in, row->line, in->failure);
    for (size_t k = 0; k < row->count; k++) {
        const char *name = input_pick_name(in, k);
        name = strcmp(name, "scalar") == 0 ? "1" : name;
        size_t end;
        const clifford_status status =
            clifford_parse_blade(in->algebra, &in->item->blades[k], name, &end);
        if (status || name[end])
            return refuse_name(in, row, name, status);
    }
    in->item->blade_revision = header.revision;
    return true;
}

/* Whether the header's names are to be read as blades. Cells that the flags pick by other names
 * make a dense row instead. A name ending in w counts, so that a quaternion gets advice. */
static bool is_under_names(cli_input *in) {
    const input_header_summary header = input_header(in);
    if (!header.names_apply ||
        (!input_columns_apply(in) && (!in->carried_count || header.row->kind == INPUT_KEYS)))
        return header.names_apply;
    for (size_t k = 0; k < header.pick_count; k++) {
        const char *const name = input_pick_name(in, k);
        if (input_is_blade_name(name) || (*name && name[strlen(name) - 1] == 'w'))
            return true;
    }
    return false;
}

static bool read_named(cli_input *in, const input_row *row, clifford_multivector *out) {
    if (!read_names(in, row) || !input_check_row(in, row, 0))
        return false;
    if (!INPUT_RESERVE(in, in->item->terms, in->item->term_room, row->count + 1))
        return input_accept(in, row->line, in->failure);
    for (size_t k = 0; k < row->count; k++)
        in->item->terms[k] =
            (clifford_term){in->item->blades[k].blade, in->item->blades[k].value * row->values[k]};
    return input_accept(in, row->line,
                        clifford_from_terms(in->algebra, out, row->count, in->item->terms));
}

static bool is_lone_number(const input_row *row) {
    return row && row->kind == INPUT_CELLS && row->count == 1 && !row->word_count &&
           !isnan(row->values[0]);
}

/* Reads a lone number as a scalar. A run of lone numbers is refused, because it is more likely one
 * dense row that was saved as a column. The values 0, 1 and -1 are exempt, since lift and log write
 * those. */
static bool read_scalar(cli_input *in, const input_row *row, clifford_multivector *out) {
    const clifford_term term = {0, row->values[0]};
    const bool usual = term.value == 0 || fabs(fabs(term.value) - 1) < UNIT_TOLERANCE;
    if (!usual && (in->item->after_lone_number || is_lone_number(input_after(in, row))))
        return input_damage(in, row->line,
                            "lone numbers may be scalars or one column of coefficients; put a "
                            "multivector's coefficients on one line, or write a scalar as 2*1");
    return input_accept(in, row->line, clifford_from_terms(in->algebra, out, 1, &term));
}

/* Whether the header is one that the command writes for a spin matrix, or for the two rotors of a
 * polar decomposition. Such a row may be as wide as a dense row, and must not be read as one. */
static bool is_under_other_header(const cli_input *in) {
    const input_row *header = input_header(in).row;
    for (size_t k = 0; header && header->delimited && !input_columns_apply(in) && k < header->count;
         k++)
        if (input_cell_is(header, k, "m11 m11_re m11_w m1_1 m1_1_re m1_1_w orthogonal_1"))
            return true;
    return false;
}

static bool read_dense(cli_input *in, const input_row *row, clifford_multivector *out) {
    const unsigned n = clifford_algebra_axes(in->algebra);
    if (is_under_other_header(in))
        return input_damage(in, row->line, "the header names no blades, such as 1 and e12");
    input_find_index(in, row);
    const size_t width = input_width_of(in, row);
    if (!input_check_row(in, row, in->item->index))
        return false;
    if (!input_fits(in, width))
        return input_damage(in, row->line,
                            "%zu numbers, but a dense row of %u axes has the 2^%u even blades or "
                            "all 2^%u",
                            width, n, n - 1, n);
    in->item->bare_numbers = width;
    const double *const values = row->values + in->item->index;
    return input_accept(in, row->line,
                        width >> n ? clifford_from_dense(in->algebra, out, values)
                                   : clifford_from_dense_even(in->algebra, out, values));
}

static bool read_row(cli_input *in, const input_row *row, clifford_multivector *out) {
    if (row->kind == INPUT_BROKEN)
        return input_check_row(in, row, 0);
    if (row->kind == INPUT_MULTIVECTOR_TEXT)
        return read_sum(in, row, out);
    if (is_under_names(in))
        return read_named(in, row, out);
    if (input_is_placeholder(row))
        return input_refuse_placeholder(in, row);
    if (row->count == 1 && row->word_count)
        return read_sum(in, row, out);
    return row->count == 1 && !input_fits(in, 1) ? read_scalar(in, row, out)
                                                 : read_dense(in, row, out);
}

bool cli_input_is_npy(const cli_input *input) {
    return input->is_npy;
}

size_t cli_input_bare_numbers(const cli_input *input) {
    return input->item->bare_numbers;
}

cli_input_result cli_input_read_multivector(cli_input *input, const clifford_algebra *algebra,
                                            clifford_multivector *out) {
    const unsigned n = clifford_algebra_axes(algebra);
    input->algebra = algebra;
    /* From 27 axes on, the library's limit on terms bounds the size of an item. */
    input_begin_read(input, INPUT_MULTIVECTORS, n < 27 ? (size_t)1 << n : CLIFFORD_MAX_TERMS);
    if (n > CLIFFORD_MAX_BLADE_AXES)
        input_fail(input, CLIFFORD_TOO_MANY_AXES, 0, "%s",
                   clifford_status_message(CLIFFORD_TOO_MANY_AXES));
    const input_row *const row = input_after(input, NULL);
    if (!row || !input_mark(input, 0, row))
        return input_ended(input);
    input->item->bare_numbers = 0;
    const bool whole = read_row(input, row, out);
    /* A first line that is just a blade's name may be the header of a column of coefficients. */
    const bool may_head =
        !input->items && row->kind == INPUT_MULTIVECTOR_TEXT && input_is_blade_name(row->text);
    input->item->after_lone_number = may_head || (is_lone_number(row) && !whole);
    input_drop(input);
    return input_item_read(input, whole);
}
