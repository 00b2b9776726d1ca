/* The calculator behind `spinlift eval`. docs/algebra.md describes its language. */
#ifndef SPINLIFT_CLI_CALCULATOR_CALCULATOR_H
#define SPINLIFT_CLI_CALCULATOR_CALCULATOR_H

#include <spinlift/frame.h>

/* How deep parentheses, calls and signs may nest. Each level takes some stack, so a deeper
 * expression is refused before it can overflow that. */
#define CLI_EXPRESSION_MAX_DEPTH 256

/* Room for the longest message, with a quoted token or a function's name. */
#define CLI_EXPRESSION_MESSAGE_SIZE 320

/* An algebra and the variables assigned so far. */
typedef struct cli_calculator cli_calculator;

typedef enum cli_line_kind {
    CLI_LINE_EMPTY,     /* blank, or only a comment: there is no value */
    CLI_LINE_VALUE,     /* ends in an expression, whose value is to be printed */
    CLI_LINE_ASSIGNMENT /* ends in name = expression, and has that value */
} cli_line_kind;

typedef struct cli_expression_error {
    size_t column;                             /* in UTF-8 characters, from 1 */
    size_t offset;                             /* in bytes, from 0 */
    char message[CLI_EXPRESSION_MESSAGE_SIZE]; /* the cause, without the place */
} cli_expression_error;

/* With a frame, which must be of the algebra's metric, a blade is the outer product of the frame's
 * vectors. Both must outlive the calculator. Past 64 axes, CLIFFORD_TOO_MANY_AXES. */
clifford_status cli_calculator_new(cli_calculator **out, const clifford_algebra *algebra,
                                   const spin_frame *frame);

/* Frees a calculator and its variables; NULL is allowed. */
void cli_calculator_free(cli_calculator *calculator);

/* Evaluates a line of statements, which are separated by semicolons. A line break counts as a
 * space. The value of the last statement goes to value. A failure fills in error and leaves value
 * unchanged, and the calculator can still be used for the next line. */
clifford_status cli_calculator_evaluate(cli_calculator *calculator, clifford_multivector *value,
                                        cli_line_kind *kind, const char *line,
                                        cli_expression_error *error);

#endif
