/* The products of the folder above, in pairs of doubles. */
#define REAL_IS_PAIR 1
#include "spin/rotors/closed_form/product_kernel.c" // NOLINT(bugprone-suspicious-include)
