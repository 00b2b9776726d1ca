/* The calculator's variables. A name is given with its length, and need not end in a zero byte. */
#ifndef SPINLIFT_CLI_CALCULATOR_VARIABLES_H
#define SPINLIFT_CLI_CALCULATOR_VARIABLES_H

#include <spinlift/clifford.h>

/* Start from {0}. */
typedef struct cli_variables {
    void *root;
} cli_variables;

/* The value of a variable, or NULL if it has not been assigned. */
const clifford_multivector *cli_variables_find(const cli_variables *variables, const char *name,
                                               size_t length);

/* Gives a variable a copy of the value. After a failure nothing has changed. */
clifford_status cli_variables_assign(const clifford_algebra *algebra, cli_variables *variables,
                                     const char *name, size_t length,
                                     const clifford_multivector *value);

void cli_variables_clear(cli_variables *variables);

#endif
