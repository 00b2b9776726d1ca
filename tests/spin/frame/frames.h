/* What the tests of frames share. Every function here ends the test if it fails. */
#ifndef SPINLIFT_TESTS_SPIN_FRAME_FRAMES_H
#define SPINLIFT_TESTS_SPIN_FRAME_FRAMES_H

#include "tests/support/support.h"

#include <spinlift/frame.h>

/* e1, e2, e3, then the null vectors no and ni. */
extern const double TEST_CONFORMAL_GRAM[25];

/* Free these two with spin_frame_free. */
spin_frame *test_frame_of_vectors(const char *metric, size_t count, const double *vectors);
spin_frame *test_frame_of_gram(size_t count, const double *gram);

/* A whole number from -limit to limit. */
double test_whole_number(uint64_t *seed, unsigned limit);

/* A multivector with a coefficient on every blade: whole numbers, or fractions. */
clifford_multivector *test_full_multivector(const clifford_algebra *algebra, uint64_t *seed,
                                            bool is_whole);

/* A matrix of whole numbers and its exact inverse, made of so many shears. */
void test_unimodular(size_t n, double *matrix, double *inverse, uint64_t *seed, unsigned shears);

#endif
