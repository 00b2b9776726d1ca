/* The verb eval, which passes an expression, or each line of standard input, to the calculator,
 * and writes the values and the errors. */
#include "calculator/calculator.h"
#include "calculator/tokens.h"
#include "pipeline/loop.h"
#include "pipeline/plan.h"
#include "support/progress.h"
#include "verbs/verbs.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The characters of a line that are shown on either side of an error. With the dots that mark a
 * cut, the quotation then fits 80 columns. */
#define CONTEXT 36

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* Quotes the line with a caret under the error. A character outside ASCII is shown as one
 * question mark, so that the caret lines up. */
static void point_at(const char *line, size_t offset) {
    size_t k = offset > CONTEXT ? offset - CONTEXT : 0, caret = 0;
    cli_sentence shown = {0};
    cli_append(&shown, "  %s", k ? "..." : "");
    for (;; k++) {
        if (k <= offset)
            caret = shown.length;
        if (!line[k] || k == offset + CONTEXT)
            break;
        if (!continues_character(line[k]))
            cli_append(&shown, "%c",
                       line[k] >= ' ' && line[k] <= '~' ? line[k]
                       : strchr("\t\r\n", line[k])      ? ' '
                                                        : '?');
    }
    fprintf(stderr, "%s%s\n%*s^\n", shown.text, line[k] ? "..." : "", (int)caret, "");
}

static cli_token token_after(cli_token token) {
    return cli_token_read(token.text + token.length);
}

/* Whether a ^ looks as if it was meant as a power, as in x^2 and x^-1, but not in e1 ^ 2*e2. */
static bool resembles_power(cli_token token) {
    if (token.kind != '^')
        return false;
    token = token_after(token);
    if (token.kind == '-')
        token = token_after(token);
    return token.kind == CLI_TOKEN_NUMBER && token_after(token).kind != '*';
}

/* Whether a number looks as if it was meant as a multiple of a blade, as 2e12 does if the
 * algebra has a blade e12. */
static bool resembles_term(const clifford_algebra *algebra, cli_token token) {
    const char *name =
        token.kind == CLI_TOKEN_NUMBER ? memchr(token.text, 'e', token.length) : NULL;
    clifford_term term;
    size_t end;
    return name && !clifford_parse_blade(algebra, &term, name, &end);
}

/* Other programs read those two notations differently, so each gets a note, once in a run. */
static void note_misleading_notation(cli_job *job, const char *line) {
    for (cli_token token = cli_token_read(line); token.kind; token = token_after(token)) {
        if (!job->power_noted && resembles_power(token)) {
            job->power_noted = true;
            cli_say("note: ^ is the outer product; a power is written pow(x, 2)");
        }
        if (!job->term_noted && resembles_term(job->algebra, token)) {
            job->term_noted = true;
            cli_say("note: %.*s is a number; a multiple of a blade needs a *, as in 2*e1",
                    token.length < CONTEXT ? (int)token.length : CONTEXT, token.text);
        }
    }
}

/* Evaluates one line. The number 0 stands for the expression on the command line, whose value is
 * written even if it is an assignment. */
static cli_exit evaluate(cli_job *job, cli_calculator *calculator, const char *line,
                         size_t number) {
    cli_line_kind kind;
    cli_expression_error error;
    if (cli_calculator_evaluate(calculator, job->multivectors[0], &kind, line, &error)) {
        if (cli_writer_flush(&job->writer))
            return CLI_FAILED;
        if (number)
            cli_say("line %zu, column %zu: %s", number, error.column, error.message);
        else
            cli_say("column %zu: %s", error.column, error.message);
        point_at(line, error.offset);
        /* At a terminal an error does not end the session, since that would lose its variables. */
        const bool forgiven =
            number && isatty(STDIN_FILENO) && !cli_has(job->options, CLI_FLAG_KEEP_GOING);
        return forgiven ? CLI_DONE : cli_pass_refusal(job);
    }
    note_misleading_notation(job, line);
    if (kind == CLI_LINE_EMPTY && !number)
        return cli_fail("the expression is empty");
    if (kind == CLI_LINE_EMPTY || (kind == CLI_LINE_ASSIGNMENT && number))
        return CLI_DONE;
    return cli_write_multivectors(&job->writer, job->multivectors);
}

static cli_exit evaluate_lines(cli_job *job, cli_calculator *calculator) {
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    struct stat input;
    /* A program that feeds a pipe may wait for each answer before it sends the next line. */
    const bool answer_at_once = fstat(STDIN_FILENO, &input) != 0 || !S_ISREG(input.st_mode);
    const bool typed = isatty(STDIN_FILENO);
    cli_exit outcome = CLI_DONE;
    char *line = NULL;
    size_t room = 0, number = 0;
    for (ssize_t length; !outcome && (length = getline(&line, &room, stdin)) >= 0;) {
        const bool marked = !number++ && strncmp(line, byte_order_mark, 3) == 0;
        if (strlen(line) < (size_t)length) {
            cli_say("line %zu holds a zero byte; expressions must be UTF-8 text", number);
            outcome = cli_pass_refusal(job);
            continue;
        }
        while (length && (line[length - 1] == '\n' || line[length - 1] == '\r'))
            line[--length] = '\0';
        outcome = evaluate(job, calculator, line + (marked ? 3 : 0), number);
        if (!outcome && answer_at_once)
            outcome = cli_writer_flush(&job->writer);
        if (!typed)
            cli_progress(job->writer.items, 0);
    }
    if (!outcome && !feof(stdin))
        outcome = cli_fail("cannot read standard input: %s", strerror(errno));
    free(line);
    return outcome;
}

cli_exit cli_run_eval(cli_job *job) {
    cli_calculator *calculator = NULL;
    cli_exit outcome = cli_plan_multivector_output(job, 1, CLI_SPAN_ALL);
    if (!outcome)
        outcome = cli_job_open(job);
    if (!outcome)
        outcome = cli_check(cli_calculator_new(&calculator, job->algebra, job->frame));
    if (!outcome)
        outcome = job->options->operand_count
                      ? evaluate(job, calculator, job->options->operands[0], 0)
                      : evaluate_lines(job, calculator);
    cli_calculator_free(calculator);
    return outcome;
}
