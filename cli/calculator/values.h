/* Small helpers for the calculator's values, which are all multivectors. */
#ifndef SPINLIFT_CLI_CALCULATOR_VALUES_H
#define SPINLIFT_CLI_CALCULATOR_VALUES_H

#include <spinlift/clifford.h>
#include <stdbool.h>

/* Zero counts as a scalar. */
bool cli_is_scalar(const clifford_multivector *x);

/* An infinite value is CLIFFORD_OVERFLOW, since it can only be the result of a computation. */
clifford_status cli_set_scalar(const clifford_algebra *algebra, clifford_multivector *out,
                               double value);

#endif
