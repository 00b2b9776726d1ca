/* Makes the user's text fit for a message. */
#ifndef SPINLIFT_CLI_SUPPORT_QUOTE_H
#define SPINLIFT_CLI_SUPPORT_QUOTE_H

#include <stddef.h>

/* Room for the 40 bytes that a message quotes, even if each is escaped as four characters. */
#define CLI_QUOTE_SIZE 176

/* Copies about most bytes of text at the most, and writes unprintable bytes as \xNN. Appends "..."
 * if some text is left out. Returns the end of the copy. */
char *cli_escape(char *to, size_t room, const char *text, size_t length, size_t most);

/* Puts text in quotes, cut short and escaped. Returns quote. */
const char *cli_quote(char quote[CLI_QUOTE_SIZE], const char *text, size_t length);

/* The same in room that lasts until the end of the enclosing block. */
#define CLI_QUOTE(text, length) cli_quote((char[CLI_QUOTE_SIZE]){0}, text, length)

#endif
