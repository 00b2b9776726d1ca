/* The functions that an expression can call. */
#ifndef SPINLIFT_CLI_CALCULATOR_FUNCTIONS_H
#define SPINLIFT_CLI_CALCULATOR_FUNCTIONS_H

#include <spinlift/spin.h>
#include <stdbool.h>

/* No function takes more arguments than interpolate(a, b, t). */
enum { CLI_MAX_ARGUMENTS = 3 };

/* One call of a function. The function leaves its result in the first argument, and may overwrite
 * the other arguments and the spare. */
typedef struct cli_call {
    const clifford_algebra *algebra;
    clifford_multivector *arguments[CLI_MAX_ARGUMENTS];
    clifford_multivector *spare;
    double number;     /* the last argument, where that has to be a scalar */
    const char *cause; /* of a failure, where the status does not say enough */
} cli_call;

typedef clifford_status cli_unary(const clifford_algebra *algebra, clifford_multivector *out,
                                  const clifford_multivector *x);
typedef clifford_status cli_binary(const clifford_algebra *algebra, clifford_multivector *out,
                                   const clifford_multivector *a, const clifford_multivector *b);

/* Exactly one of the four pointers to code is set. */
typedef struct cli_function {
    const char *name;
    size_t arity;
    bool ends_in_number;
    double (*real)(double x);
    cli_unary *unary;
    cli_binary *binary;
    clifford_status (*general)(cli_call *call);
} cli_function;

/* The function with the name of this length, or NULL. */
const cli_function *cli_function_find(const char *name, size_t length);

clifford_status cli_function_call(const cli_function *function, cli_call *call);

#endif
