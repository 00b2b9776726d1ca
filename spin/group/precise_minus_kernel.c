/* The kernel of minus, in pairs of doubles. */
#define REAL_IS_PAIR 1
#include "spin/group/minus_kernel.c" // NOLINT(bugprone-suspicious-include)
