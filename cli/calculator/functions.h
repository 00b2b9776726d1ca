/* The functions that an expression can call. Its operators and named constants are functions too.
 */
#ifndef SPINLIFT_CLI_CALCULATOR_FUNCTIONS_H
#define SPINLIFT_CLI_CALCULATOR_FUNCTIONS_H

#include <spinlift/frame.h>
#include <stdbool.h>

/* No function takes more arguments than interpolate(a, b, t). */
enum { CLI_MAX_ARGUMENTS = 3 };

/* One call of a function. The function leaves its result in the first argument, and may overwrite
 * the other arguments and the spare. */
typedef struct cli_call {
    const clifford_algebra *algebra;
    const spin_frame *frame; /* that the values are written in, or NULL for the axes */
    clifford_multivector *arguments[CLI_MAX_ARGUMENTS];
    clifford_multivector *spare;
    double number;     /* the last argument, where that has to be a scalar */
    const char *cause; /* of a failure, where the status does not say enough */
} cli_call;

typedef clifford_status cli_unary(const clifford_algebra *algebra, clifford_multivector *out,
                                  const clifford_multivector *x);
typedef clifford_status cli_binary(const clifford_algebra *algebra, clifford_multivector *out,
                                   const clifford_multivector *a, const clifford_multivector *b);

/* How a function treats values that are written in a frame. */
typedef enum cli_frame_use {
    CLI_ON_THE_AXES,  /* its arguments are converted to the axes, and its result back */
    CLI_IN_ANY_FRAME, /* it does not depend on the metric, or sees to the frame itself */
    CLI_IN_NO_FRAME   /* it depends on which axes there are, which the frame has chosen */
} cli_frame_use;

/* One of the four pointers to code is set, or none for a product. A constant has an arity of 0. */
typedef struct cli_function {
    const char *name;
    size_t arity;
    bool ends_in_number;
    cli_frame_use frame_use;
    bool assignable;     /* a variable may have this name, as scripts older than the function may */
    unsigned char level; /* of an infix operator, from 1; a higher one binds more tightly */
    spin_frame_product_kind product;
    double (*real)(double x);
    cli_unary *unary;
    cli_binary *binary;
    clifford_status (*general)(cli_call *call);
} cli_function;

/* The function with the name of this length, or NULL. */
const cli_function *cli_function_find(const char *name, size_t length);

/* The function of an infix operator, by its kind of token, or NULL. */
const cli_function *cli_operator_find(int symbol);

clifford_status cli_function_call(const cli_function *function, cli_call *call);

/* Zero counts as a scalar. */
bool cli_is_scalar(const clifford_multivector *x);

#endif
