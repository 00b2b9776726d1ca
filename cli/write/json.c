/* Writes results as JSON, one value a line. The text is written directly rather than through a
 * JSON library, whose tree of a large rotor would not fit in memory. */
#include "write/encoder.h"

#include <math.h>
#include <string.h>

/* Writes arrays nested to the given depth, with the given length at each level. Returns a
 * pointer past the values that it wrote. */
static const double *put_nested(const cli_writer *writer, size_t depth, const size_t *extents,
                                const double *values) {
    if (depth == 0) {
        cli_put_number(writer, *values);
        return values + 1;
    }
    for (size_t k = 0; k < *extents; k++) {
        fputs(k ? ", " : "[", writer->stream);
        values = put_nested(writer, depth - 1, extents + 1, values);
    }
    fputc(']', writer->stream);
    return values;
}

static void put_coefficients(const cli_writer *writer, const double *values) {
    const cli_layout *layout = &writer->layout;
    for (size_t k = 0; k < layout->columns; k++) {
        const double last = values[(k + 1) * layout->parts - 1];
        fprintf(writer->stream, "%s\"%s\": ", k ? ", " : "{", layout->names[k]);
        if (layout->parts == 2)
            fprintf(writer->stream, "{\"sign\": %d, \"logarithm\": ", (int)values[2 * k]);
        if (isfinite(last))
            cli_put_number(writer, last);
        else
            fputs("null", writer->stream);
        if (layout->parts == 2)
            fputc('}', writer->stream);
    }
    fputc('}', writer->stream);
}

/* Carried cells make the item an object, whose last member holds the result. The stamp of a TUM row
 * is part of the result instead. */
static bool is_wrapped(const cli_writer *writer) {
    return writer->carried && !writer->layout.stamped;
}

static void begin_item(const cli_writer *writer) {
    if (!is_wrapped(writer))
        return;
    bool name_taken = false;
    for (size_t column = 0; column < writer->carried; column++) {
        char number[CLIFFORD_NUMBER_SIZE];
        const char *name = cli_cell_name(writer, column);
        name_taken |= strcmp(name, "result") == 0;
        fputs(column ? ", " : "{", writer->stream);
        cli_put_json_cell(writer->stream, (cli_cell){name, CLI_CELL_TEXT});
        fputs(": ", writer->stream);
        cli_put_json_cell(writer->stream, cli_item_cell(writer, column, number));
    }
    fputs(name_taken ? ", \"spinlift_result\": " : ", \"result\": ", writer->stream);
}

static void end_line(const cli_writer *writer) {
    fputs(is_wrapped(writer) ? "}\n" : "\n", writer->stream);
}

static void put_quaternion(const cli_writer *writer, const double *values) {
    fputc('[', writer->stream);
    if (writer->layout.stamped) {
        char number[CLIFFORD_NUMBER_SIZE];
        cli_put_json_cell(writer->stream, cli_item_cell(writer, 0, number));
    }
    for (size_t k = 0; k < writer->layout.columns; k++) {
        fputs(k || writer->layout.stamped ? ", " : "", writer->stream);
        cli_put_number(writer, values[k]);
    }
    fputc(']', writer->stream);
}

static void begin_member(const cli_writer *writer, size_t member) {
    if (member == 0)
        begin_item(writer);
    if (writer->layout.titles)
        fprintf(writer->stream, "%s\"%s\": ", member ? ", " : "{", writer->layout.titles[member]);
    if (writer->layout.one_list)
        fputs(writer->items ? ", " : "[", writer->stream);
}

static void end_item(const cli_writer *writer) {
    if (writer->layout.titles)
        fputc('}', writer->stream);
    if (!writer->layout.one_list)
        end_line(writer);
    else if (writer->items + 1 == writer->layout.known_count)
        fputs("]\n", writer->stream);
}

static clifford_status write_array(cli_writer *writer, const double *item) {
    const cli_layout *layout = &writer->layout;
    const size_t extents[] = {layout->rows, layout->columns, layout->parts};
    for (size_t member = 0; member < layout->members; member++) {
        begin_member(writer, member);
        if (layout->value == CLI_VALUE_COEFFICIENTS)
            put_coefficients(writer, item);
        else if (layout->value == CLI_VALUE_QUATERNION)
            put_quaternion(writer, item);
        else
            item = put_nested(writer, layout->parts == 1 ? 2 : 3, extents, item);
    }
    end_item(writer);
    return CLIFFORD_OK;
}

static clifford_status write_multivectors(cli_writer *writer,
                                          clifford_multivector *const *members) {
    for (size_t member = 0; member < writer->layout.members; member++) {
        const clifford_term *terms = clifford_multivector_terms(members[member]);
        begin_member(writer, member);
        fputc('{', writer->stream);
        for (size_t k = 0; k < clifford_multivector_count(members[member]); k++) {
            char name[CLIFFORD_BLADE_NAME_SIZE];
            clifford_format_blade(writer->algebra, name, terms[k].blade);
            fputs(k ? ", \"" : "\"", writer->stream);
            fputs(name, writer->stream);
            fputs("\": ", writer->stream);
            cli_put_number(writer, terms[k].value);
        }
        fputc('}', writer->stream);
    }
    end_item(writer);
    return CLIFFORD_OK;
}

static void write_factors(cli_writer *writer, size_t count, const spin_factor *factors) {
    FILE *stream = writer->stream;
    begin_item(writer);
    fputc('[', stream);
    for (size_t k = 0; k < count; k++) {
        const spin_factor *factor = &factors[k];
        fprintf(stream, "%s{\"kind\": \"%s\", ", k ? ", " : "", cli_factor_name(factor->kind));
        if (factor->kind == SPIN_REFLECTION) {
            fprintf(stream, "\"axis\": %d", cli_axis_name(writer, factor->plane[0]));
        } else {
            fprintf(stream,
                    "\"plane\": [%d, %d], \"angle\": ", cli_axis_name(writer, factor->plane[0]),
                    cli_axis_name(writer, factor->plane[1]));
            cli_put_number(writer, spin_factor_angle(factor));
        }
        fputc('}', stream);
    }
    fputc(']', stream);
    end_line(writer);
}

static void write_refused(cli_writer *writer) {
    begin_item(writer);
    fputs("null", writer->stream);
    end_line(writer);
}

const cli_encoder cli_json_encoder = {.array = write_array,
                                      .multivectors = write_multivectors,
                                      .factors = write_factors,
                                      .refused = write_refused};
