/* The transposition of a batch in place. */
#include "tests/support/support.h"

Test(transpose, transposes_each_matrix_of_a_batch) {
    for (size_t n = 1; n < 20; n++) {
        double *matrices = test_doubles(2 * n * n), *expected = test_doubles(2 * n * n);
        for (size_t k = 0; k < 2 * n * n; k++)
            matrices[k] = expected[k - k % (n * n) + k % n * n + k / n % n] = (double)k;
        ASSERT_OK(spin_transpose(test_algebra(test_metric((unsigned)n, 0, 0)), 2, matrices));
        cr_assert_eq(test_gap(2 * n * n, matrices, expected), 0);
    }
}
