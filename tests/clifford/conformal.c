/* Conformal points, with the rounding that a product leaves in their other terms. */
#include "tests/support/support.h"

typedef clifford_status conversion(const clifford_algebra *algebra, clifford_multivector *out,
                                   const clifford_multivector *x);

Test(conformal, rounding_in_other_terms_is_ignored_and_anything_more_is_refused) {
    conversion *const up = clifford_conformal_up, *const down = clifford_conformal_down;
    const struct {
        conversion *convert;
        clifford_status status;
        const char *x, *value;
    } cases[] = {
        {up, CLIFFORD_OK, "e1 + 2*e2 + 1e-16*e123 - 1e-17*e4", "e1 + 2*e2 + 2*e4 + 3*e5"},
        {up, CLIFFORD_WRONG_GRADE, "e1 + 0.001*e12", NULL},
        {up, CLIFFORD_NO_SUCH_AXIS, "e1 + 0.001*e5", NULL},
        {down, CLIFFORD_OK, "2*e1 + 4*e2 + 4*e4 + 6*e5 + 1e-15*e134 + 1e-7*e12345", "e1 + 2*e2"},
        {down, CLIFFORD_OK, "1000*e1 + 499999.5*e4 + 500000.5*e5 + 1e-5*e145", "1000*e1"},
        {down, CLIFFORD_WRONG_GRADE, "1000*e1 + 499999.5*e4 + 500000.5*e5 + e12", NULL},
        {down, CLIFFORD_WRONG_GRADE, "e1 + e5 + 0.001", NULL},
        {down, CLIFFORD_PRECISION_LOST, "e1 + 1e-17*e5", NULL},
    };
    const clifford_algebra *algebra = test_algebra("++++-");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        clifford_multivector *x = test_parse(algebra, cases[k].x);
        cr_assert_eq(cases[k].convert(algebra, x, x), cases[k].status, "%s", cases[k].x);
        const char *expected = cases[k].value ? cases[k].value : cases[k].x;
        cr_assert_eq(test_distance(x, test_parse(algebra, expected)), 0, "%s", cases[k].x);
    }
}
