/* Escapes the user's text for a message, which must stay one line and not control a terminal. */
#include "support/quote.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* How much of the user's text a message quotes. It shows a whole number, and fits
 * CLI_QUOTE_SIZE even if every byte must be escaped. The rest becomes "...". */
enum { QUOTED_BYTES = 40 };

/* The length of the character at text if it is valid UTF-8 and safe to print, or else 0. */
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
    /* A smaller code point is an overlong encoding or, in two bytes, a control character. */
    static const uint32_t least[] = {0, 0, 0xa0, 0x800, 0x10000};
    /* These characters break the line or change the direction of the text. */
    const bool reorders = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least[length] || code > 0x10ffff || reorders || surrogate ? 0 : length;
}

char *cli_escape(char *to, size_t room, const char *text, size_t length, size_t most) {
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

const char *cli_quote(char quote[CLI_QUOTE_SIZE], const char *text, size_t length) {
    quote[0] = '\'';
    stpcpy(cli_escape(quote + 1, CLI_QUOTE_SIZE - 2, text, length, QUOTED_BYTES), "'");
    return quote;
}
