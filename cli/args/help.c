/* Prints the help of the command and of each verb, from the tables in tables.c. */
#include "args/options.h"

#include <string.h>

/* Lines are wrapped to fit a terminal of the usual width. */
#define HELP_WIDTH 80

/* The column at which each flag's description starts: just past the longest flag with its value. */
#define HELP_INDENT 26

/* Writes wrapped text. The cursor is already at the column indent, and each further line starts
 * there too. */
static void print_wrapped(FILE *stream, const char *text, int indent) {
    int column = indent;
    while (*text) {
        const int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > HELP_WIDTH)
            column = fprintf(stream, "\n%*s", indent, "") - 1;
        column += fprintf(stream, "%s%.*s", column > indent ? " " : "", length, text);
        text += length + (text[length] == ' ');
    }
    fputc('\n', stream);
}

void cli_print_overview(FILE *stream) {
    fputs("usage: spinlift VERB [FLAG...] [FILE...]\n"
          "       spinlift VERB --help\n"
          "       spinlift --version\n\n"
          "Lifts matrices of SO+(p,q) to the rotors that cover them, and computes with those.\n\n",
          stream);
    for (int verb = 0; verb < CLI_VERBS; verb++)
        fprintf(stream, "  %-8s%s\n", cli_verbs[verb].name, cli_verbs[verb].summary);
    fprintf(stream,
            "\nWith no FILE, or with -, standard input is read. The exit status is 0, or 1 if\n"
            "input is refused or a read or write fails, or 2 for a wrong call.\n\n"
            "example:\n  %s\n",
            cli_verbs[CLI_LIFT].example);
}

void cli_print_help(FILE *stream, cli_verb verb) {
    const cli_verb_entry *entry = &cli_verbs[verb];
    fprintf(stream, "usage: spinlift %s [FLAG...]%s%s\n       %s\n\n", entry->name,
            *entry->operands ? " " : "", entry->operands, entry->summary);
    print_wrapped(stream, entry->details, 0);
    fputc('\n', stream);
    for (const cli_flag_entry *flag = cli_flags; flag < cli_flags + CLI_FLAGS; flag++) {
        if (!(flag->verbs >> verb & 1))
            continue;
        cli_sentence name = {0};
        if (flag->letter)
            cli_append(&name, "-%c, ", flag->letter);
        cli_append(&name, "--%s %s", flag->name, flag->value ? flag->value : "");
        fprintf(stream, "  %-*s ", HELP_INDENT - 3, name.text);
        print_wrapped(stream, flag->help, HELP_INDENT);
    }
    fprintf(stream, "\nexample:\n  %s\n", entry->example);
}
