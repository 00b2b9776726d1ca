/* Writes results as a table with a line for each item: CSV, which has commas and a header, or rows,
 * which have spaces and none. In CSV, a list of factors has a line for each factor instead, which
 * starts with the item's number. */
#include "write/encoder.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char *part_suffix(const cli_layout *layout, size_t part) {
    static const char *const coefficient[] = {"_sign", "_logarithm"};
    static const char *const complex_number[] = {"_re", "_im"};
    static const char *const quaternion[] = {"_w", "_x", "_y", "_z"};
    if (layout->parts == 1)
        return "";
    if (layout->parts == 4)
        return quaternion[part % 4];
    return (layout->value == CLI_VALUE_COEFFICIENTS ? coefficient : complex_number)[part % 2];
}

static void put_names(const cli_writer *writer, size_t member) {
    const cli_layout *layout = &writer->layout;
    const size_t first = clifford_algebra_first_axis(writer->algebra);
    clifford_blade blade = cli_first_blade(layout->span);
    for (size_t entry = 0; entry < layout->rows * layout->columns; entry++) {
        char made[CLIFFORD_BLADE_NAME_SIZE];
        const char *name = layout->names ? layout->names[entry] : made;
        if (layout->value == CLI_VALUE_MATRIX) {
            snprintf(made, sizeof made, "m%zu%s%zu", entry / layout->columns + first,
                     layout->rows > 9 || layout->columns > 9 ? "_" : "",
                     entry % layout->columns + first);
        } else if (layout->value == CLI_VALUE_MULTIVECTOR) {
            clifford_format_blade(writer->algebra, made, blade);
            blade = cli_next_blade(layout->span, blade);
        }
        /* A header that is only "1" would be read as a number. */
        if (cli_item_length(layout) == 1 && strcmp(name, "1") == 0)
            name = "scalar";
        for (size_t part = 0; part < layout->parts; part++)
            fprintf(writer->stream, "%s%s%s%s%s", member || entry || part ? "," : "",
                    layout->titles ? layout->titles[member] : "", layout->titles ? "_" : "", name,
                    part_suffix(layout, part));
    }
}

static clifford_status write_header(cli_writer *writer) {
    for (size_t column = 0; column < cli_cell_count(writer); column++) {
        cli_put_cell(writer->stream, (cli_cell){cli_cell_name(writer, column), CLI_CELL_TEXT}, ',');
        fputc(',', writer->stream);
    }
    if (writer->layout.value == CLI_VALUE_FACTORS)
        fputs("item,kind,i,j,angle", writer->stream);
    else
        for (size_t member = 0; member < writer->layout.members; member++)
            put_names(writer, member);
    fputc('\n', writer->stream);
    return CLIFFORD_OK;
}

static void put_entry(const cli_writer *writer, size_t index, double value) {
    char text[1 + CLIFFORD_NUMBER_SIZE];
    text[0] = writer->encoder == &cli_csv_encoder ? ',' : ' ';
    const size_t length = cli_format_number(writer, text + 1, value);
    if (index) {
        fwrite(text, 1, 1 + length, writer->stream);
    } else {
        cli_put_cells(writer, text[0]);
        fwrite(text + 1, 1, length, writer->stream);
    }
}

static clifford_status write_array(cli_writer *writer, const double *item) {
    for (size_t k = 0; k < cli_item_length(&writer->layout); k++)
        put_entry(writer, k, item[k]);
    fputc('\n', writer->stream);
    return CLIFFORD_OK;
}

static clifford_status write_multivectors(cli_writer *writer,
                                          clifford_multivector *const *members) {
    cli_put_dense_rows(writer, members, put_entry);
    fputc('\n', writer->stream);
    return CLIFFORD_OK;
}

static void begin_factor(const cli_writer *writer, const char *kind) {
    cli_put_cells(writer, ',');
    fprintf(writer->stream, "%" PRIu64 ",%s,", writer->items + 1, kind);
}

static void write_factors(cli_writer *writer, size_t count, const spin_factor *factors) {
    /* An empty list still gets a line, or its item would vanish from the file. */
    if (count == 0) {
        begin_factor(writer, "identity");
        fputs(",,\n", writer->stream);
    }
    for (size_t k = 0; k < count; k++) {
        begin_factor(writer, cli_factor_name(factors[k].kind));
        if (factors[k].kind == SPIN_REFLECTION) {
            fprintf(writer->stream, "%d,,", cli_axis_name(writer, factors[k].plane[0]));
        } else {
            fprintf(writer->stream, "%d,%d,", cli_axis_name(writer, factors[k].plane[0]),
                    cli_axis_name(writer, factors[k].plane[1]));
            cli_put_number(writer, spin_factor_angle(&factors[k]));
        }
        fputc('\n', writer->stream);
    }
}

static void write_refused(cli_writer *writer) {
    if (writer->layout.value == CLI_VALUE_FACTORS) {
        begin_factor(writer, "refused");
        fputs(",,", writer->stream);
    } else {
        for (size_t k = 0; k < cli_item_length(&writer->layout); k++)
            put_entry(writer, k, NAN);
    }
    fputc('\n', writer->stream);
}

const cli_encoder cli_csv_encoder = {.dense = true,
                                     .begin = write_header,
                                     .array = write_array,
                                     .multivectors = write_multivectors,
                                     .factors = write_factors,
                                     .refused = write_refused};

const cli_encoder cli_rows_encoder = {.dense = true,
                                      .array = write_array,
                                      .multivectors = write_multivectors,
                                      .refused = write_refused};
