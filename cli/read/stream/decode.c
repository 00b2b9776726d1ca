/* Decodes bytes into the window of text that the scanners read. That text is UTF-8, every line end
 * in it is a line feed, and characters that only look like ASCII, such as the Unicode minus sign,
 * are replaced by ASCII. Bytes of a legacy code page pass unchanged, since only titles and labels
 * can hold them. */
#include "read/stream/state.h"

#include <errno.h>
#include <string.h>

enum {
    /* The most bytes in a terminal's colour code; a 24-bit colour takes 19. A longer sequence stays
     * in the text. */
    LONGEST_COLOUR_CODE = 32,
    /* This many bytes are tested at once for needing no change, which compilers do in vector
     * registers. A block that fails the test is decoded a character at a time. */
    BLOCK = 64
};

/* Reads a character that is not printable ASCII, and sets *plain to its replacement. Returns its
 * length, or 0 if more bytes are needed to tell. */
static size_t read_special(const cli_input *in, const unsigned char *text, size_t left,
                           int *plain) {
    *plain = INPUT_KEPT;
    /* The byte 0x1a marks the end of a DOS file. */
    if (*text == '\f' || *text == '\v' || *text == 0x1a) {
        *plain = ' ';
        return 1;
    }
    /* An escape starts a terminal's colour code, which output copied from a log may have. */
    if (*text == 0x1b) {
        size_t end = 1;
        while (end < left && end < LONGEST_COLOUR_CODE && text[end] &&
               strchr("[;" INPUT_DIGITS, text[end]))
            end++;
        *plain = end < left && text[end] == 'm' ? INPUT_DROPPED : INPUT_KEPT;
        return end == left ? 0 : *plain == INPUT_DROPPED ? end + 1 : 1;
    }
    const size_t length = input_read_lookalike((const char *)text, left, plain);
    /* Between quotes, and in what --carry may copy, the user's text must stay as it is. The
     * scanners then replace look-alikes in each cell that they parse. */
    const bool structural = *plain == '\n' || (length == 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0);
    if (in->source->quoted || (in->carried_count && !structural))
        *plain = INPUT_KEPT;
    return length;
}

/* Whether a block has only tabs, line feeds and printable ASCII other than the quote. */
static bool is_plain_block(const unsigned char *text) {
    unsigned char special = 0;
    for (size_t k = 0; k < BLOCK; k++)
        special |= (unsigned char)(((unsigned char)(text[k] - ' ') > '~' - ' ' &&
                                    (unsigned char)(text[k] - '\t') > '\n' - '\t') |
                                   (text[k] == '"'));
    return !special;
}

/* Appends UTF-8 to the window, which must have room, and makes the replacements. Returns the bytes
 * used. An incomplete character at the end is left for the next call, unless last is set. */
static size_t append_plain(const cli_input *in, const char *from, size_t size, bool last) {
    input_source *source = in->source;
    const unsigned char *text = (const unsigned char *)from;
    char *to = source->window + source->end;
    size_t at = 0, tested = 0;
    while (at < size && text[at]) {
        if (at >= tested && size - at >= BLOCK && !source->quoted && !source->after_return) {
            tested = at + BLOCK;
            if (is_plain_block(text + at)) {
                to = (char *)memcpy(to, text + at, BLOCK) + BLOCK;
                at += BLOCK;
                continue;
            }
        }
        size_t length = 1;
        int plain = text[at];
        if (plain == '\r' || plain == '\n') {
            plain = plain == '\n' && source->after_return ? INPUT_DROPPED : '\n';
        } else if (plain < ' ' || plain > '~') {
            length = read_special(in, text + at, size - at, &plain);
            if (!length && !last)
                break;
            length += !length;
        }
        source->after_return = text[at] == '\r';
        source->quoted = plain != '\n' && source->quoted != (plain == '"' && !source->escaped);
        source->escaped = source->quoted && plain == '\\' && !source->escaped;
        if (plain == INPUT_KEPT)
            to = (char *)memcpy(to, text + at, length) + length;
        else if (plain != INPUT_DROPPED)
            *to++ = (char)plain;
        at += length;
    }
    if (at < size && !text[at])
        source->fault = "a zero byte: this is neither text nor a .npy file";
    *to = '\0';
    source->end = (size_t)(to - source->window);
    return at;
}

/* Moves the raw bytes into the window, converting them to UTF-8 if necessary. */
static void decode(const cli_input *in) {
    input_source *source = in->source;
    char *from = source->raw + source->raw_at;
    size_t left = source->raw_end - source->raw_at;
    if (!source->encoding) {
        source->raw_at += append_plain(in, from, left, source->drained);
        return;
    }
    char converted[2 * INPUT_CHUNK], *to = converted;
    size_t room = sizeof converted;
    if (iconv(source->converter, &from, &left, &to, &room) == (size_t)-1 &&
        (errno != EINVAL || source->drained))
        source->fault = "the file starts as UTF-16 or UTF-32, but here it is not";
    source->raw_at = source->raw_end - left;
    append_plain(in, converted, sizeof converted - room, true);
}

/* Discards the text that has been passed, and adds more. Returns false at the end of the text. */
static bool extend(cli_input *in) {
    input_source *source = in->source;
    if (source->at) {
        source->end -= source->at;
        memmove(source->window, source->window + source->at, source->end + 1);
        source->at = 0;
    }
    const size_t before = source->end;
    for (bool first = true; source->end == before && !source->ended && !source->fault;
         first = false) {
        if (!first)
            input_fill(in);
        /* UTF-8 takes at most one and a half times the bytes of UTF-16. */
        const size_t most = before + 2 * (source->raw_end - source->raw_at) + 1;
        if (in->failure || !INPUT_RESERVE(in, source->window, source->room, most))
            return false;
        decode(in);
        source->ended = source->drained;
    }
    size_t line = source->end;
    while (line > before && source->window[line - 1] != '\n')
        line--;
    source->tail = source->end - line + (line == before ? source->tail : 0);
    if (source->end == before && source->fault)
        input_fail(in, CLIFFORD_SYNTAX, in->line, "%s", source->fault);
    return source->end > before;
}

char input_byte(cli_input *in, size_t offset) {
    while (in->source->at + offset >= in->source->end)
        if (!extend(in))
            return '\0';
    return in->source->window[in->source->at + offset];
}

const char *input_look(cli_input *in) {
    const input_source *source = in->source;
    for (size_t ahead; (ahead = source->end - source->at) <= 2 * (size_t)INPUT_LONGEST_ENTRY;)
        if ((ahead && memchr(source->window + source->at, '\n', ahead)) || !extend(in))
            break;
    return source->window ? source->window + source->at : "";
}

size_t input_line_end(cli_input *in, size_t from) {
    const input_source *source = in->source;
    while (input_byte(in, from)) {
        const char *const start = source->window + source->at;
        const char *const end = strchr(start + from, '\n');
        if (end)
            return (size_t)(end - start);
        from = source->end - source->at;
    }
    return from;
}

char *input_window(cli_input *in) {
    return in->source->window + in->source->at;
}

void input_advance(cli_input *in, size_t length, size_t lines) {
    in->source->at += length;
    in->line += lines;
}

void input_skip(cli_input *in, size_t length) {
    input_source *source = in->source;
    for (; length && source->at < source->end; length--)
        in->line += source->window[source->at++] == '\n';
}

bool input_replace(cli_input *in, size_t length, const char *text, size_t size) {
    input_source *source = in->source;
    source->at += length;
    if (size > source->at) {
        if (!INPUT_RESERVE(in, source->window, source->room, source->end - source->at + size + 1))
            return false;
        memmove(source->window + size, source->window + source->at, source->end - source->at + 1);
        source->end += size - source->at;
        source->at = size;
    }
    source->at -= size;
    memcpy(source->window + source->at, text, size);
    return true;
}
