/* The yardstick of the action on spinors: one vectorised pass over the state for each factor. */
#ifndef SPINLIFT_BENCH_SPINORS_ONE_PASS_H
#define SPINLIFT_BENCH_SPINORS_ONE_PASS_H

#include <spinlift/spin.h>

/* Applies a rotation of positive axes, in place, to a Jordan-Wigner state of at least 2 modes that
 * is aligned to a cache line. */
void one_pass(double *state, unsigned modes, const spin_factor *factor);

#endif
