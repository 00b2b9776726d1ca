/* Finds the ASCII form of characters that only look like ASCII, such as the Unicode minus sign and
 * the no-break space. Text that was copied from a document or a web page often has them. */
#include "read/core/words.h"

/* The ASCII character that replaces a code point, or else INPUT_DROPPED or INPUT_KEPT. */
static int plain_form(uint32_t code) {
    static const struct {
        uint32_t first, last;
        int plain;
    } forms[] = {{0x85, 0x85, '\n'},
                 {0xa0, 0xa0, ' '},
                 {0x2000, 0x200a, ' '},
                 {0x200b, 0x200f, INPUT_DROPPED},
                 {0x2010, 0x2014, '-'},
                 {0x2028, 0x2029, '\n'},
                 {0x202f, 0x202f, ' '},
                 {0x2044, 0x2044, '/'},
                 {0x2060, 0x2060, INPUT_DROPPED},
                 {0x2212, 0x2212, '-'},
                 {0x239b, 0x23a6, ' '}, /* pieces of tall brackets */
                 {0x2500, 0x257f, ' '}, /* box drawing */
                 {0x3000, 0x3000, ' '},
                 {0xfeff, 0xfeff, INPUT_DROPPED}};
    const uint32_t narrow = code - 0xfee0;
    /* Full-width forms lie at a fixed distance from ASCII. The quote and the backslash are left as
     * they are, since their ASCII forms would change where a JSON string ends. */
    if (narrow > ' ' && narrow <= '~' && narrow != '"' && narrow != '\\')
        return (int)narrow;
    for (size_t k = 0; k < sizeof forms / sizeof *forms; k++)
        if (code >= forms[k].first && code <= forms[k].last)
            return forms[k].plain;
    return INPUT_KEPT;
}

size_t input_read_lookalike(const char *text, size_t left, int *plain) {
    const unsigned char *const bytes = (const unsigned char *)text;
    const size_t length = *bytes == 0xc2 ? 2 : (*bytes & 0xf0) == 0xe0 ? 3 : 1;
    uint32_t code = *bytes & (0x7fU >> length);
    *plain = INPUT_KEPT;
    for (size_t k = 1; k < length; k++) {
        if (k == left || (bytes[k] & 0xc0) != 0x80)
            return k < left;
        code = code << 6 | (bytes[k] & 0x3fU);
    }
    if (length > 1)
        *plain = plain_form(code);
    return length;
}

size_t input_make_plain(char *text, size_t length) {
    size_t kept = 0;
    for (size_t at = 0; at < length;) {
        int plain;
        const size_t size = input_read_lookalike(text + at, length - at, &plain);
        if (plain == INPUT_KEPT)
            text[kept++] = text[at];
        else if (plain != INPUT_DROPPED)
            text[kept++] = (char)(plain == '\n' ? ' ' : plain);
        at += plain == INPUT_KEPT ? 1 : size;
    }
    return kept;
}
