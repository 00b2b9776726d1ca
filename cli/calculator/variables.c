/* Keeps the calculator's variables in the C library's search tree, so that a script with very many
 * of them still finds each quickly. */
#include "calculator/variables.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

/* The bytes of the name follow this in the same block. */
typedef struct variable {
    const char *name;
    size_t length;
    clifford_multivector *value;
} variable;

static int compare_names(const void *left, const void *right) {
    const variable *a = left, *b = right;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return memcmp(a->name, b->name, a->length);
}

static variable *find(const cli_variables *variables, const char *name, size_t length) {
    variable *const *node = tfind(&(variable){name, length, NULL}, &variables->root, compare_names);
    return node ? *node : NULL;
}

static void free_variable(variable *old) {
    clifford_multivector_free(old->value);
    free(old);
}

const clifford_multivector *cli_variables_find(const cli_variables *variables, const char *name,
                                               size_t length) {
    const variable *found = find(variables, name, length);
    return found ? found->value : NULL;
}

clifford_status cli_variables_assign(const clifford_algebra *algebra, cli_variables *variables,
                                     const char *name, size_t length,
                                     const clifford_multivector *value) {
    variable *target = find(variables, name, length);
    if (target)
        return clifford_copy(algebra, target->value, value);
    if (!(target = malloc(sizeof *target + length)))
        return CLIFFORD_NO_MEMORY;
    *target = (variable){memcpy(target + 1, name, length), length, NULL};
    clifford_status status = clifford_multivector_new(&target->value);
    if (!status && !(status = clifford_copy(algebra, target->value, value)) &&
        !tsearch(target, &variables->root, compare_names))
        status = CLIFFORD_NO_MEMORY;
    if (status)
        free_variable(target);
    return status;
}

void cli_variables_clear(cli_variables *variables) {
    while (variables->root) {
        variable *top = *(variable **)variables->root;
        tdelete(top, &variables->root, compare_names);
        free_variable(top);
    }
}
