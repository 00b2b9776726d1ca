/* Wrong arguments and limits get their status, and every status has words of its own. */
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

Test(arguments, every_status_has_its_own_message) {
    for (int status = 0; status <= CLIFFORD_OUT_OF_RANGE + 1; status++)
        for (int other = 0; other < status; other++)
            cr_assert_str_neq(clifford_status_message((clifford_status)status),
                              clifford_status_message((clifford_status)other));
}

Test(arguments, an_algebra_needs_a_place_and_few_enough_axes) {
    static char metric[CLIFFORD_MAX_AXES + 2];
    memset(metric, '+', CLIFFORD_MAX_AXES + 1);
    clifford_algebra *algebra;
    ASSERT_STATUS(clifford_algebra_from_metric(&algebra, metric), CLIFFORD_TOO_MANY_AXES);
    cr_assert_null(algebra);
    ASSERT_STATUS(clifford_algebra_from_metric(NULL, "+"), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(clifford_algebra_new(NULL, 1, 0, 0), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(clifford_multivector_new(NULL), CLIFFORD_BAD_ARGUMENT);
}

Test(arguments, a_refusal_leaves_the_result_as_it_was) {
    const clifford_algebra *algebra = test_algebra("++");
    clifford_multivector *x = test_parse(algebra, "1 + e12");
    const clifford_term outside = {4, 1};
    ASSERT_STATUS(clifford_from_terms(algebra, x, 1, NULL), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(clifford_from_terms(algebra, x, 1, &outside), CLIFFORD_NO_SUCH_AXIS);
    ASSERT_STATUS(clifford_from_terms(algebra, x, CLIFFORD_MAX_TERMS + 1, &outside),
                  CLIFFORD_TOO_MANY_TERMS);
    ASSERT_STATUS(clifford_scale(algebra, x, x, NAN), CLIFFORD_NOT_FINITE);
    cr_assert_eq(test_distance(x, test_parse(algebra, "1 + e12")), 0);
}
