/* Writes results as text for people to read: matrices in aligned columns, and multivectors as
 * sums of terms. */
#include "write/encoder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The room for the longest entry of a matrix: four parts, each with a sign and a unit. */
#define ENTRY_SIZE ((size_t)4 * (CLIFFORD_NUMBER_SIZE + 2))

/* The spaces between columns. Two keep a minus sign clearly apart from the entry before it. */
#define COLUMN_GAP 2

/* Formats a real, complex or quaternionic entry, such as 0, -i or 0.6+0.8k. Returns the length. */
static size_t format_entry(const cli_writer *writer, char text[ENTRY_SIZE], const double *entry) {
    size_t length = 0;
    for (size_t part = 0; part < writer->layout.parts; part++) {
        if (entry[part] == 0)
            continue;
        if (entry[part] < 0 || length)
            text[length++] = entry[part] < 0 ? '-' : '+';
        if (part == 0 || fabs(entry[part]) != 1)
            length += cli_format_number(writer, text + length, fabs(entry[part]));
        if (part)
            text[length++] = "ijk"[part - 1];
    }
    if (!length)
        text[length++] = '0';
    text[length] = '\0';
    return length;
}

/* A column's minus signs hang to the left, so that its digits line up. */
typedef struct column {
    size_t width; /* without the sign */
    bool has_minus;
} column;

/* Formats the entries into one buffer, as strings one after another, and measures the columns on
 * the way. The caller frees the buffer. */
static char *format_entries(const cli_writer *writer, column *columns, const double *matrix) {
    const cli_layout *layout = &writer->layout;
    char *texts = NULL;
    for (size_t k = 0, used = 0, room = 0; k < layout->rows * layout->columns; k++) {
        if (room - used < ENTRY_SIZE) {
            room += room / 2 + 8 * ENTRY_SIZE;
            char *larger = realloc(texts, room);
            if (!larger) {
                free(texts);
                return NULL;
            }
            texts = larger;
        }
        const size_t length = format_entry(writer, texts + used, matrix + k * layout->parts);
        const bool minus = texts[used] == '-';
        column *own = &columns[k % layout->columns];
        own->has_minus |= minus;
        if (length - minus > own->width)
            own->width = length - minus;
        used += length + 1;
    }
    return texts;
}

static clifford_status put_matrix(const cli_writer *writer, const double *matrix) {
    const cli_layout *layout = &writer->layout;
    column *columns = calloc(layout->columns, sizeof *columns);
    char *texts = columns ? format_entries(writer, columns, matrix) : NULL;
    const clifford_status status = texts ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
    const char *text = texts;
    for (size_t row = 0; texts && row < layout->rows; row++) {
        for (size_t j = 0, padding = 0; j < layout->columns; j++) {
            const size_t length = strlen(text);
            const bool minus = *text == '-';
            for (padding += columns[j].has_minus && !minus; padding; padding--)
                putc_unlocked(' ', writer->stream);
            fwrite(text, 1, length, writer->stream);
            padding = columns[j].width - (length - minus) + COLUMN_GAP;
            text += length + 1;
        }
        fputc('\n', writer->stream);
    }
    free(texts);
    free(columns);
    return status;
}

/* Writes the coefficients of --blades as a sum, in the order that was asked for, zeros included. */
static void put_coefficients(const cli_writer *writer, const double *values) {
    const cli_layout *layout = &writer->layout;
    cli_put_cells(writer, ' ');
    for (size_t k = 0; k < layout->columns; k++) {
        if (k)
            fputs(values[k] < 0 ? " - " : " + ", writer->stream);
        cli_put_number(writer, k ? fabs(values[k]) : values[k]);
        if (strcmp(layout->names[k], "1") != 0)
            fprintf(writer->stream, "*%s", layout->names[k]);
    }
    fputc('\n', writer->stream);
}

static void put_signs_and_logarithms(const cli_writer *writer, const double *pairs) {
    const cli_layout *layout = &writer->layout;
    size_t width = 0;
    for (size_t k = 0; k < layout->columns; k++)
        if (strlen(layout->names[k]) > width)
            width = strlen(layout->names[k]);
    for (size_t k = 0; k < layout->columns; k++) {
        cli_put_cells(writer, ' ');
        fprintf(writer->stream, "%-*s  %2d  ", (int)width, layout->names[k], (int)pairs[2 * k]);
        cli_put_number(writer, pairs[2 * k + 1]);
        fputc('\n', writer->stream);
    }
}

/* A blank line separates items that take several lines. */
static void separate_items(const cli_writer *writer) {
    const cli_layout *layout = &writer->layout;
    if (writer->items && (layout->value == CLI_VALUE_MATRIX || layout->value == CLI_VALUE_FACTORS ||
                          layout->members > 1 || layout->parts > 1 || writer->preface))
        fputc('\n', writer->stream);
}

static void begin_item(const cli_writer *writer) {
    separate_items(writer);
    if (writer->preface)
        fputs(writer->preface, writer->stream);
}

static clifford_status write_array(cli_writer *writer, const double *item) {
    const cli_layout *layout = &writer->layout;
    clifford_status status = CLIFFORD_OK;
    begin_item(writer);
    if (layout->value == CLI_VALUE_QUATERNION)
        status = cli_rows_encoder.array(writer, item);
    else if (layout->value == CLI_VALUE_COEFFICIENTS)
        (layout->parts == 1 ? put_coefficients : put_signs_and_logarithms)(writer, item);
    else
        for (size_t member = 0; !status && member < layout->members; member++) {
            if (layout->titles)
                fprintf(writer->stream, "%s# %s\n", member ? "\n" : "", layout->titles[member]);
            status = put_matrix(writer, item + member * cli_value_length(layout));
        }
    return status;
}

static clifford_status write_multivectors(cli_writer *writer,
                                          clifford_multivector *const *members) {
    begin_item(writer);
    for (size_t member = 0; member < writer->layout.members; member++) {
        if (writer->layout.titles)
            fprintf(writer->stream, "# %s\n", writer->layout.titles[member]);
        cli_put_cells(writer, ' ');
        cli_put_multivector(writer, members[member]);
        fputc('\n', writer->stream);
    }
    return CLIFFORD_OK;
}

static void write_factors(cli_writer *writer, size_t count, const spin_factor *factors) {
    begin_item(writer);
    cli_put_cells(writer, ' ');
    fprintf(writer->stream, "%zu factor%s\n", count, count == 1 ? "" : "s");
    for (size_t k = 0; k < count; k++) {
        cli_put_cells(writer, ' ');
        fprintf(writer->stream, "%s %d", cli_factor_name(factors[k].kind),
                cli_axis_name(writer, factors[k].plane[0]));
        if (factors[k].kind != SPIN_REFLECTION) {
            fprintf(writer->stream, " %d ", cli_axis_name(writer, factors[k].plane[1]));
            cli_put_number(writer, spin_factor_angle(&factors[k]));
        }
        fputc('\n', writer->stream);
    }
}

static void write_refused(cli_writer *writer) {
    /* Other programs read poses as a table, whose rows must all have the same width. */
    if (writer->layout.value == CLI_VALUE_QUATERNION && cli_item_length(&writer->layout) > 4) {
        cli_rows_encoder.refused(writer);
        return;
    }
    separate_items(writer);
    cli_put_cells(writer, ' ');
    fputs("nan\n", writer->stream);
}

const cli_encoder cli_text_encoder = {.array = write_array,
                                      .multivectors = write_multivectors,
                                      .factors = write_factors,
                                      .refused = write_refused};
