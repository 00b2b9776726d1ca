/* Pairs of vectors for the tests of a fit. Every function here ends the test if it fails. */
#ifndef SPINLIFT_TESTS_SPIN_FIT_PAIRS_H
#define SPINLIFT_TESTS_SPIN_FIT_PAIRS_H

#include "tests/support/support.h"

#include <spinlift/fit.h>

enum { TEST_FIT_AXES = 7, TEST_FIT_ENTRIES = TEST_FIT_AXES * TEST_FIT_AXES };

typedef struct test_pairs {
    const char *metric;
    size_t count;
    double *before, *after, *weights; /* weights may be NULL */
    spin_fit_kind kind;
} test_pairs;

typedef struct test_fitted {
    clifford_status status;
    double matrix[TEST_FIT_ENTRIES], residual;
    int is_unique;
} test_fitted;

test_fitted test_fit(const test_pairs *pairs);

/* A random matrix of the group, of which the largest boost has this rapidity. */
double *test_random_matrix(const char *metric, uint64_t *seed, double rapidity);

/* Random vectors, null ones if so asked, and their images with noise of a size added to each
 * coordinate. */
test_pairs test_random_pairs(const char *metric, size_t count, const double *matrix, uint64_t *seed,
                             double noise, bool are_null);

/* The root of the weighted sum of |X a - b|^2. */
double test_residual(const test_pairs *pairs, const double *matrix);

/* The fit lifts and has the residual that it reports, and neither the rival nor any small rotation
 * or boost, on either side, fits better. */
void test_check_minimum(const test_pairs *pairs, const test_fitted *fitted, const double *rival);

/* The Frobenius distance from the identity. */
double test_length(size_t n, const double *matrix);

#endif
