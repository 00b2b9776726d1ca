/* Cuts an expression into tokens. */
#ifndef SPINLIFT_CLI_CALCULATOR_TOKENS_H
#define SPINLIFT_CLI_CALCULATOR_TOKENS_H

#include <stddef.h>

/* The kinds of token. An operator or a punctuation mark has its ASCII character as its kind, which
 * is why the others start at 256. The kind of << is '<', that of >> is '>', and that of the Unicode
 * minus sign is '-'. */
enum {
    CLI_TOKEN_END = 0,
    CLI_TOKEN_NUMBER = 256,
    CLI_TOKEN_BLADE,
    CLI_TOKEN_NAME,
    CLI_TOKEN_STRAY
};

typedef struct cli_token {
    int kind;
    const char *text;
    size_t length;
} cli_token;

/* The first token of text, past any spaces and comments. */
cli_token cli_token_read(const char *text);

/* Writes a number's text in ASCII, terminated. There must be room for length + 1 bytes. */
void cli_token_spell_number(char *ascii, cli_token number);

#endif
