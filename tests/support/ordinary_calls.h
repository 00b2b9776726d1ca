/* Calls of any record on one kind of ordinary input. The test of hand-overs and the benchmark of
 * kinds both walk the list of records with these. */
#ifndef SPINLIFT_TESTS_ORDINARY_CALLS_H
#define SPINLIFT_TESTS_ORDINARY_CALLS_H

#include "bases/operations.h"
#include "tests/support/ordinary.h"

/* Elements of one kind. A rotor's partner is in turn another of its kind, and a near neighbour.
 * Every third rotor is generic instead, and the step to its partner is of the kind. */
typedef struct test_sample {
    const clifford_algebra *algebra;
    bases_basis *basis; /* NULL if the algebra has none */
    size_t count;
    double *bivectors, *rotors, *firsts, *partners;
} test_sample;

/* Returns false, and makes nothing, if the metric has no such kind. */
bool test_sample_new(test_sample *out, const clifford_algebra *algebra, test_kind kind,
                     size_t count, uint64_t seed);
void test_sample_free(test_sample *sample);

typedef struct test_call {
    clifford_setting setting;
    clifford_block block;
    double *in[CLIFFORD_MOST_INPUTS];
} test_call;

/* Makes the arrays for a call on the sample. An input that is no rotor, bivector, vector or number
 * comes from a record that makes it of one of those. Returns false, and makes nothing, if there is
 * none, or if the record has no meaning in this algebra. */
bool test_call_new(test_call *out, const clifford_operation *operation, const test_sample *sample,
                   test_storage storage);
void test_call_free(test_call *call);

#endif
