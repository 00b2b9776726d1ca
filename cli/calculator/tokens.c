/* Cuts an expression into tokens: numbers, blades, names and operators. */
#include "calculator/tokens.h"

#include <string.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
/* U+2212 in UTF-8, which text pasted from a document has in place of a hyphen. */
#define MINUS_SIGN "\xe2\x88\x92"

/* The length of the word if the text starts with it, and otherwise 0. */
static size_t match(const char *text, const char *word) {
    return strncmp(text, word, strlen(word)) ? 0 : strlen(word);
}

/* Skips spaces and comments. No-break spaces, thin spaces and byte-order marks count as spaces,
 * since text pasted from a document has them. */
static const char *skip_blanks(const char *text) {
    for (;;) {
        const size_t length = *text == '#'
                                  ? strcspn(text, "\n")
                                  : strspn(text, " \t\r\n\f\v") + match(text, "\xc2\xa0") +
                                        match(text, "\xe2\x80\x89") + match(text, "\xef\xbb\xbf");
        if (!length)
            return text;
        text += length;
    }
}

static size_t number_length(const char *text) {
    size_t length = strspn(text, DIGITS);
    if (text[length] == '.') {
        const size_t decimals = strspn(text + length + 1, DIGITS);
        length += length || decimals ? decimals + 1 : 0;
    }
    if (!length || (text[length] != 'e' && text[length] != 'E'))
        return length;
    const char *exponent = text + length + 1;
    exponent += match(exponent, "+") + match(exponent, "-") + match(exponent, MINUS_SIGN);
    const size_t digits = strspn(exponent, DIGITS);
    return digits ? (size_t)(exponent - text) + digits : length;
}

cli_token cli_token_read(const char *text) {
    text = skip_blanks(text);
    size_t length;
    if (!*text)
        return (cli_token){CLI_TOKEN_END, text, 0};
    if (strchr("+-*/^|&~(),;=", *text))
        return (cli_token){*text, text, 1};
    if ((length = number_length(text)))
        return (cli_token){CLI_TOKEN_NUMBER, text, length};
    if ((length = strspn(text, LETTERS DIGITS))) {
        const int is_blade =
            *text == 'e' && strspn(text + 1, DIGITS) && strspn(text + 1, DIGITS "_") == length - 1;
        return (cli_token){is_blade ? CLI_TOKEN_BLADE : CLI_TOKEN_NAME, text, length};
    }
    if ((length = match(text, "<<") + match(text, ">>")))
        return (cli_token){*text, text, length};
    if ((length = match(text, MINUS_SIGN)))
        return (cli_token){'-', text, length};
    return (cli_token){CLI_TOKEN_STRAY, text, 1};
}

void cli_token_spell_number(char *ascii, cli_token number) {
    for (size_t k = 0; k < number.length;) {
        const size_t minus = match(number.text + k, MINUS_SIGN);
        *ascii++ = (char)(minus ? '-' : number.text[k]);
        k += minus ? minus : 1;
    }
    *ascii = '\0';
}
