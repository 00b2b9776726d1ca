/* Runs the built command as a user would. Every function here ends the test if it fails. */
#ifndef SPINLIFT_TESTS_COMMAND_H
#define SPINLIFT_TESTS_COMMAND_H

#include "tests/support/support.h"

typedef struct test_outcome {
    int status;      /* 128 and the number for a signal, as in the shell */
    const char *out; /* both stay valid until the test ends */
    const char *err;
} test_outcome;

/* Runs a bash script, given as for printf, with pipefail set and no standard input. The spinlift on
 * its PATH is the one that was built, $ROOT is the source tree, and it starts in a scratch folder
 * that lasts as long as the test. */
test_outcome test_shell(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The script must succeed and print exactly this, and nothing on standard error. */
void test_prints(const char *script, const char *expected);

/* The same, but numbers may differ by this much, and runs of spaces count as one. */
void test_prints_about(const char *script, const char *expected, double within);

/* The script must exit with this status, and its standard error must hold the phrase. */
test_outcome test_says(const char *script, int status, const char *phrase);

/* Runs Python statements in the scratch folder, with NumPy as np. They must raise nothing. */
void test_numpy(const char *statements);

#endif
