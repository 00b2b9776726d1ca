/* What the tests share. Every function here ends the test if it fails. */
#ifndef SPINLIFT_TESTS_SUPPORT_H
#define SPINLIFT_TESTS_SUPPORT_H

#include "tests/support/element.h"

#include <criterion/criterion.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Declares a suite whose tests are stopped after two minutes. No test may set another limit. When
 * Criterion 2.4 starts a test that is due before one that is running, it forgets the later deadline
 * and leaks its record, so LeakSanitizer fails whichever runs happen to overlap in that way. */
#define SUITE_THAT_MAY_HANG(name) TestSuite(name, .timeout = 120)

void test_check_status(clifford_status got, clifford_status expected, const char *call,
                       const char *file, int line);
#define ASSERT_STATUS(call, expected) test_check_status(call, expected, #call, __FILE__, __LINE__)
#define ASSERT_OK(call) ASSERT_STATUS(call, CLIFFORD_OK)

/* These results are freed when the test's process ends; do not free them. */
clifford_algebra *test_algebra(const char *metric);
clifford_multivector *test_multivector(void);
clifford_multivector *test_parse(const clifford_algebra *algebra, const char *text);
spin_factors *test_factors(void);
double *test_doubles(size_t count);                          /* zeros */
const char *test_metric(unsigned p, unsigned q, unsigned r); /* such as "+++-" */

/* |x - y| / |y| over the coefficients, or |x| if y is zero. */
double test_distance(const clifford_multivector *x, const clifford_multivector *y);
double test_distance_up_to_sign(const clifford_multivector *x, const clifford_multivector *y);

/* Makes test_algebra use the next back end that the processor has. Start *index at 0. */
bool test_next_backend(unsigned *index);
#define FOR_EACH_BACKEND(index) for (unsigned(index) = 0; test_next_backend(&(index));)

/* Runs an operation again and again, failing its first allocation, then its second, and so on.
 * Each run must free what it allocates, and return CLIFFORD_NO_MEMORY until none fails. */
void test_fail_each_allocation(clifford_status (*operation)(void *context), void *context);

/* The number of allocations so far. */
size_t test_allocation_count(void);

/* The number of threads that have been asked for so far. */
size_t test_thread_count(void);

/* From now on no thread can be made. */
void test_refuse_threads(void);

#endif
