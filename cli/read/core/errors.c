/* The reader's life, its memory and its messages. */
#include "read/core/state.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { QUOTED_BYTES = 40, LEAST_ROOM = 16, BYTES_FOR_A_NUMBER = 256 };

/* What the reader may hold beyond its allowance for each number of an item. */
static const size_t BASE_BUDGET = (size_t)256 << 20;

/* ---- Messages ---- */

/* The length of the character at text if it is valid UTF-8 and safe to print, or 0. */
static size_t printable_length(const unsigned char *text, size_t left) {
    if (*text < 0x80)
        return *text >= ' ' && *text != 0x7f;
    const size_t length = *text >= 0xf8 ? 0 : *text >= 0xf0 ? 4 : *text >= 0xe0 ? 3 : 2;
    if (*text < 0xc0 || !length || length > left)
        return 0;
    uint32_t code = *text & (0x7fU >> length);
    for (size_t k = 1; k < length; k++) {
        if ((text[k] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[k] & 0x3fU);
    }
    static const uint32_t least[] = {0, 0, 0xa0, 0x800, 0x10000};
    const bool reorders = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least[length] || code > 0x10ffff || reorders || surrogate ? 0 : length;
}

/* Copies up to most bytes of text, and marks a cut. Returns the end. */
static char *escape(char *to, size_t room, const char *text, size_t length, size_t most) {
    const char *const limit = to + room - sizeof "\\x00...";
    size_t at = 0;
    while (at < length && at < most && to <= limit) {
        const size_t kept = printable_length((const unsigned char *)text + at, length - at);
        memcpy(to, text + at, kept);
        to +=
            kept ? kept : (size_t)snprintf(to, sizeof "\\x00", "\\x%02x", (unsigned char)text[at]);
        at += kept ? kept : 1;
    }
    return stpcpy(to, at < length ? "..." : "");
}

const char *cli_input_quote(char quote[CLI_INPUT_QUOTE_SIZE], const char *text, size_t length) {
    quote[0] = '\'';
    stpcpy(escape(quote + 1, CLI_INPUT_QUOTE_SIZE - 2, text, length, QUOTED_BYTES), "'");
    return quote;
}

static void write_place(const cli_input *in, char *place, uint64_t line, uint64_t item) {
    if (line)
        snprintf(place, CLI_INPUT_PLACE_SIZE, "%s:%" PRIu64, in->name, line);
    else if (item)
        snprintf(place, CLI_INPUT_PLACE_SIZE, "%s: item %" PRIu64, in->name, item);
    else
        stpcpy(place, in->name);
}

INPUT_PRINTF_LIST(5)
static void write_message(const cli_input *in, char *message, uint64_t line, uint64_t item,
                          const char *format, va_list values) {
    write_place(in, message, line, item);
    char *const cause = stpcpy(message + strlen(message), ": ");
    vsnprintf(cause, INPUT_MESSAGE_SIZE - (size_t)(cause - message), format, values);
}

bool input_fail(cli_input *in, clifford_status status, uint64_t line, const char *format, ...) {
    if (in->failure)
        return false;
    in->failure = status;
    va_list values;
    va_start(values, format);
    write_message(in, in->failure_message, line, 0, format, values);
    va_end(values);
    return false;
}

bool input_damage(cli_input *in, uint64_t line, const char *format, ...) {
    va_list values;
    va_start(values, format);
    write_message(in, in->damage_message, line, in->basis ? 0 : in->items + 1, format, values);
    va_end(values);
    return false;
}

bool input_fail_memory(cli_input *in) {
    return input_fail(in, CLIFFORD_NO_MEMORY, 0, "%s", clifford_status_message(CLIFFORD_NO_MEMORY));
}

bool input_accept(cli_input *in, uint64_t line, clifford_status status) {
    if (status == CLIFFORD_NO_MEMORY)
        input_fail_memory(in);
    return !status || input_damage(in, line, "%s", clifford_status_message(status));
}

cli_input_result input_item_read(cli_input *in, bool whole) {
    in->items++;
    if (whole)
        return CLI_INPUT_OK;
    /* What looks like damage may be a row that there was no memory to finish. */
    if (in->failure == CLIFFORD_NO_MEMORY)
        return input_ended(in);
    in->message = in->damage_message;
    return CLI_INPUT_DAMAGED;
}

cli_input_result input_ended(cli_input *in) {
    if (!in->sieve.begun && in->sieve.title_line && !in->sieve.named)
        input_fail(in, CLIFFORD_SYNTAX, in->sieve.title_line,
                   "no numbers follow this line, which was taken for a title");
    in->message = in->failure_message;
    return in->failure ? CLI_INPUT_FAILED : CLI_INPUT_END;
}

const char *cli_input_message(const cli_input *input) {
    return input->message;
}

clifford_status cli_input_status(const cli_input *input) {
    return input->failure;
}

bool input_mark(cli_input *in, size_t item, uint64_t line) {
    if (!INPUT_RESERVE(in, in->lines, in->line_room, item + 1))
        return false;
    in->lines[item] = line;
    return true;
}

void cli_input_place(const cli_input *input, size_t item, char place[CLI_INPUT_PLACE_SIZE]) {
    const bool has_line = !input->npy.present && item < input->line_room;
    write_place(input, place, has_line ? input->lines[item] : 0, input->first_item + item + 1);
}

/* ---- Memory ---- */

void input_expect(cli_input *in, input_content content, size_t numbers) {
    const size_t most = (SIZE_MAX / 2 - BASE_BUDGET) / BYTES_FOR_A_NUMBER;
    const size_t budget = numbers
                              ? BASE_BUDGET + BYTES_FOR_A_NUMBER * (numbers < most ? numbers : most)
                              : CLIFFORD_MAX_MATRIX_BYTES;
    in->budget = budget > in->held ? budget : in->held;
    in->content = content;
    in->first_item = in->items;
    input_start(in);
}

bool input_grow(cli_input *in, void *array, size_t *room, size_t count, size_t size) {
    const size_t most = *room + (in->budget - in->held) / size;
    if (count > most)
        return input_fail(in, CLIFFORD_MATRIX_TOO_LARGE, in->npy.present ? 0 : in->source.line,
                          "this line or item is past the limit of %zu MiB for reading one; put "
                          "each item on lines of its own",
                          in->budget >> 20);
    size_t wanted = *room + *room / 2 + (*room ? 0 : LEAST_ROOM / size);
    wanted = wanted < count || wanted > most ? count : wanted;
    void *block;
    memcpy(&block, array, sizeof block);
    block = realloc(block, wanted * size);
    if (!block)
        return input_fail_memory(in);
    memcpy(array, &block, sizeof block);
    in->held += (wanted - *room) * size;
    *room = wanted;
    return true;
}

bool input_is_one_of(const char *text, size_t length, const char *list) {
    while (*list) {
        const size_t name_length = strcspn(list, " ");
        size_t same = 0;
        while (name_length == length && same < length &&
               (input_is_letter(text[same]) ? text[same] | ' ' : text[same]) == list[same])
            same++;
        if (same == name_length)
            return true;
        list += name_length + (list[name_length] == ' ');
    }
    return false;
}

/* ---- Opening and closing ---- */

static cli_input *input_new(const char *name, const char *columns) {
    cli_input *in = calloc(1, sizeof *in);
    if (!in)
        return NULL;
    escape(in->name, sizeof in->name, name, strlen(name), SIZE_MAX);
    in->columns = columns;
    in->shape.parts = 1;
    in->source.file = -1;
    in->source.line = 1;
    in->sieve.width = SIZE_MAX;
    in->message = in->failure_message;
    if (columns && !cli_input_columns_valid(columns))
        input_fail(in, CLIFFORD_BAD_ARGUMENT, 0, "%s is no list of columns", INPUT_QUOTE(columns));
    return in;
}

cli_input *cli_input_open(const char *path, const char *columns) {
    const bool standard = !path || strcmp(path, "-") == 0;
    cli_input *in = input_new(standard ? "<stdin>" : path, columns);
    if (in)
        input_source_open(in, standard ? NULL : path);
    return in;
}

cli_input *cli_input_open_bytes(const char *name, const void *bytes, size_t size,
                                const char *columns) {
    cli_input *in = input_new(name, columns);
    if (in) {
        in->source.memory = bytes;
        in->source.size = size;
        in->source.seekable = true;
    }
    return in;
}

void cli_input_close(cli_input *input) {
    if (!input)
        return;
    input_source_close(&input->source);
    input_rows_free(input);
    free(input->npy.block);
    free(input->sieve.picks);
    free(input->lines);
    free(input->terms);
    free(input->blades);
    free(input->factors);
    free(input);
}

bool cli_input_would_wait(const cli_input *input) {
    return !input->sifted.first && !input->scanned.first && !input->failure &&
           !input->damage_waits && input_source_would_wait(&input->source);
}

uint64_t cli_input_bytes_read(const cli_input *input) {
    const input_npy *npy = &input->npy;
    return npy->fortran ? npy->offset + npy->done * npy->size : input->source.position;
}

uint64_t cli_input_bytes_total(const cli_input *input) {
    return input->source.size;
}
