/* The kinds of input that users bring, beside the generic kind that benchmarks tend to use. The
 * library makes them, so they are input and no reference. They need no Criterion. */
#ifndef SPINLIFT_TESTS_ORDINARY_H
#define SPINLIFT_TESTS_ORDINARY_H

#include "tests/support/element.h"

typedef enum test_kind {
    TEST_GENERIC,
    TEST_IDENTITY,
    TEST_TINY,           /* coefficients from 1e-12 to 1e-3 */
    TEST_AXIS_HALF_TURN, /* exact, in a coordinate plane */
    TEST_HALF_TURN,      /* in any plane, beside generic motion in the others */
    TEST_NEAR_HALF_TURN, /* off by 1e-12 to 1e-3 */
    TEST_HALF_TURNS,     /* in every plane that can rotate */
    TEST_MINUS_ONE,      /* times a translation, if there is a null axis */
    TEST_NEAR_MINUS_ONE, /* off by 1e-4 to 0.1, likewise */
    TEST_ISOCLINIC,      /* the rotor has either sign */
    TEST_NULL,
    TEST_FAST,        /* rapidities from 2.5 to 10 */
    TEST_FAST_TURNED, /* the same times any rotation */
    TEST_FAR,         /* screws, up to 1e6 along a null axis and 1e3 in a conformal metric */
    TEST_KINDS
} test_kind;

typedef enum test_storage {
    TEST_DOUBLES,
    TEST_FLOATS,
    TEST_SIX_DECIMALS,
    TEST_STORAGES
} test_storage;

extern const char *const test_kind_names[TEST_KINDS], *const test_storage_names[TEST_STORAGES];

/* Writes a dense bivector and its rotor. Returns false if the metric has no such kind. */
bool test_ordinary_element(const clifford_algebra *algebra, test_kind kind, uint64_t *seed,
                           double *bivector, double *rotor);

/* Rounds the values as that storage would. */
void test_store(test_storage storage, size_t count, double *values);

#endif
