/* FOR_EACH_BACKEND can only run the back ends that this processor has. Every test program holds
 * these tests, so that its report names each one that was left out. */
#include "tests/support/support.h"

#include <stdlib.h>

static void expect_backend(const char *name) {
    setenv("SPINLIFT_BACKEND", name, 1);
    clifford_algebra *algebra;
    const clifford_status status = clifford_algebra_new(&algebra, 3, 0, 0);
    if (status == CLIFFORD_BAD_BACKEND)
        cr_skip_test("this processor lacks %s, so no test has run its kernels", name);
    ASSERT_OK(status);
    cr_assert_str_eq(clifford_algebra_backend(algebra), name);
    clifford_algebra_free(algebra);
}

Test(backends, avx2_kernels_are_tested) {
    expect_backend("avx2");
}

Test(backends, avx512_kernels_are_tested) {
    expect_backend("avx512");
}
