/* The functions of single multivectors, by the names that Python gives them. One multivector calls
 * them directly, and an array makes its tables and formulas from them. */
#ifndef SPINLIFT_SPIN_ARRAYS_FUNCTIONS_H
#define SPINLIFT_SPIN_ARRAYS_FUNCTIONS_H

#include "clifford/tables.h"

/* Exactly one of the pointers is set. It shows which of a, b and the number t the function takes.
 */
typedef struct spin_function {
    const char *name;
    clifford_status (*constant)(const clifford_algebra *, clifford_multivector *);
    clifford_status (*unary)(const clifford_algebra *, clifford_multivector *,
                             const clifford_multivector *);
    clifford_bilinear *binary;
    clifford_status (*unary_with_number)(const clifford_algebra *, clifford_multivector *,
                                         const clifford_multivector *, double);
    clifford_status (*binary_with_number)(const clifford_algebra *, clifford_multivector *,
                                          const clifford_multivector *,
                                          const clifford_multivector *, double);
    clifford_status (*measure)(const clifford_algebra *, double *, const clifford_multivector *);
} spin_function;

/* NULL if there is none of that name. */
const spin_function *spin_find_function(const char *name);

/* A measure gives its number as a scalar. */
clifford_status spin_call_function(const spin_function *function, const clifford_algebra *algebra,
                                   clifford_multivector *out, const clifford_multivector *a,
                                   const clifford_multivector *b, double t);

/* a times the inverse of b. */
clifford_bilinear spin_divide;

#endif
