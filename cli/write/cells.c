/* Writes the cells that start an item: those that --carry copies from the input, or the stamp of a
 * TUM row. Each format quotes them so that text stays text, and a number keeps its digits. */
#include "write/encoder.h"

#include <errno.h>
#include <inttypes.h>
#include <jansson.h>
#include <string.h>

size_t cli_cell_count(const cli_writer *writer) {
    return writer->carried ? writer->carried : writer->layout.stamped;
}

cli_cell cli_item_cell(const cli_writer *writer, size_t column, char number[CLIFFORD_NUMBER_SIZE]) {
    if (writer->carried)
        return cli_input_carried(writer->source, writer->source_item, column);
    snprintf(number, CLIFFORD_NUMBER_SIZE, "%" PRIu64, writer->items);
    return (cli_cell){number, CLI_CELL_NUMBER};
}

const char *cli_cell_name(const cli_writer *writer, size_t column) {
    if (writer->layout.stamped)
        return "timestamp";
    /* Only the header of an empty table is written after the input has been closed. */
    return writer->source ? cli_input_carried_name(writer->source, column) : "";
}

/* Most marks mean something to some reader, as a separator, a comment or a bracket, and outside
 * ASCII there are many kinds of space. So text is quoted unless all of it is known to be harmless.
 */
static bool needs_quotes(const char *text, char separator) {
    static const char harmless[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                   "0123456789+-._:/=@ ";
    const size_t length = strlen(text);
    if (strspn(text, harmless) < length || strstr(text, "//"))
        return true;
    if (separator == ' ')
        return !length || strchr(text, ' ');
    return length && (text[0] == ' ' || text[length - 1] == ' ');
}

void cli_put_cell(FILE *stream, cli_cell cell, char separator) {
    const bool quoted = needs_quotes(cell.text, separator);
    if (quoted)
        fputc('"', stream);
    /* A spreadsheet would run such text as a formula, but for the apostrophe. */
    if (separator == ',' && cell.kind == CLI_CELL_TEXT && *cell.text &&
        strchr("=+-@\t\r", *cell.text))
        fputc('\'', stream);
    if (!quoted) {
        fputs(cell.text, stream);
        return;
    }
    for (const char *c = cell.text; *c; c++) {
        if (*c == '"')
            fputc('"', stream);
        fputc(*c, stream);
    }
    fputc('"', stream);
}

void cli_put_cells(const cli_writer *writer, char separator) {
    for (size_t column = 0; column < cli_cell_count(writer); column++) {
        char number[CLIFFORD_NUMBER_SIZE];
        cli_put_cell(writer->stream, cli_item_cell(writer, column, number), separator);
        fputc(separator, writer->stream);
    }
}

static bool is_ascii(const char *text) {
    while (*text && (unsigned char)*text <= '~')
        text++;
    return !*text;
}

/* Jansson refuses a string that is not UTF-8. A lack of memory says nothing against the text. */
static bool is_utf8(const char *text) {
    errno = 0;
    json_t *string = json_string(text);
    const bool valid = string || errno == ENOMEM;
    json_decref(string);
    return valid;
}

/* JSON must be Unicode, so text in a legacy code page is taken for Latin-1, which loses no byte. */
void cli_put_json_cell(FILE *stream, cli_cell cell) {
    if (cell.kind == CLI_CELL_NUMBER) {
        fputs(cell.text, stream);
        return;
    }
    const bool utf8 = is_ascii(cell.text) || is_utf8(cell.text);
    fputc('"', stream);
    for (const unsigned char *c = (const unsigned char *)cell.text; *c; c++) {
        if (*c < ' ' || (*c > '~' && !utf8))
            fprintf(stream, "\\u%04x", *c);
        else if (*c == '"' || *c == '\\')
            fprintf(stream, "\\%c", *c);
        else
            fputc(*c, stream);
    }
    fputc('"', stream);
}
