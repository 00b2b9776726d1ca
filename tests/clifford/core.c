/* Algebras, storage and the linear operations. */
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static void check_equal(const clifford_algebra *algebra, const clifford_multivector *x,
                        const char *expected) {
    cr_assert_eq(test_distance(x, test_parse(algebra, expected)), 0, "%s", expected);
}

Test(core, an_algebra_knows_its_metric_and_its_limits) {
    clifford_algebra *algebra;
    ASSERT_OK(clifford_algebra_new(&algebra, 2, 1, 3));
    cr_assert_str_eq(clifford_algebra_metric(algebra), "++-000");
    cr_assert_eq(clifford_algebra_axes(algebra), 6);
    clifford_algebra_free(algebra);
    ASSERT_STATUS(clifford_algebra_new(&algebra, 0, 0, 0), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(clifford_algebra_new(&algebra, 4096, 1, 0), CLIFFORD_TOO_MANY_AXES);
    ASSERT_STATUS(clifford_algebra_new(&algebra, UINT32_MAX, 2, 0), CLIFFORD_TOO_MANY_AXES);
    ASSERT_STATUS(clifford_algebra_from_metric(&algebra, "+x-"), CLIFFORD_BAD_ARGUMENT);
    cr_assert_null(algebra);
}

Test(core, the_environment_forces_a_back_end) {
    clifford_algebra *algebra;
    setenv("SPINLIFT_BACKEND", "baseline", 1);
    cr_assert_str_eq(clifford_algebra_backend(test_algebra("+")), "baseline");
    setenv("SPINLIFT_BACKEND", "abacus", 1);
    ASSERT_STATUS(clifford_algebra_new(&algebra, 1, 0, 0), CLIFFORD_BAD_BACKEND);
}

Test(core, terms_are_sorted_summed_in_order_and_kept_however_small) {
    const clifford_algebra *algebra = test_algebra("+++");
    clifford_multivector *x = test_multivector();
    const clifford_term terms[] = {{7, 1e20}, {2, 5e-324}, {7, -1e20}, {1, 3},
                                   {7, 1},    {1, -3},     {0, 2}};
    ASSERT_OK(clifford_from_terms(algebra, x, COUNT_OF(terms), terms));
    cr_assert_eq(clifford_multivector_count(x), 3);
    const clifford_term *got = clifford_multivector_terms(x);
    cr_assert(got[0].blade == 0 && got[1].blade == 2 && got[2].blade == 7);
    cr_assert(got[0].value == 2 && got[1].value == 5e-324 && got[2].value == 1);
}

Test(core, linear_operations_work_in_place) {
    const clifford_algebra *algebra = test_algebra("++-0");
    clifford_multivector *x = test_parse(algebra, "1 + 2*e1 + 3*e12 + 4*e123 + 5*e1234");
    ASSERT_OK(clifford_reverse(algebra, x, x));
    check_equal(algebra, x, "1 + 2*e1 - 3*e12 - 4*e123 + 5*e1234");
    ASSERT_OK(clifford_grade_involution(algebra, x, x));
    check_equal(algebra, x, "1 - 2*e1 - 3*e12 + 4*e123 + 5*e1234");
    ASSERT_OK(clifford_conjugate(algebra, x, x));
    ASSERT_OK(clifford_add(algebra, x, x, x));
    check_equal(algebra, x, "2 + 4*e1 + 6*e12 + 8*e123 + 10*e1234");
    ASSERT_OK(clifford_subtract(algebra, x, test_parse(algebra, "e2 + 6*e12"), x));
    ASSERT_OK(clifford_scale(algebra, x, x, -0.5));
    check_equal(algebra, x, "1 + 2*e1 - 0.5*e2 + 4*e123 + 5*e1234");
    ASSERT_OK(clifford_prune(algebra, x, x, 0.5));
    ASSERT_OK(clifford_grade_part(algebra, x, x, 1));
    check_equal(algebra, x, "2*e1");
}

Test(core, a_failure_leaves_the_result_as_it_was) {
    const clifford_algebra *algebra = test_algebra("+++");
    clifford_multivector *x = test_parse(algebra, "2*e3");
    ASSERT_STATUS(clifford_scale(algebra, x, x, DBL_MAX), CLIFFORD_OVERFLOW);
    ASSERT_STATUS(clifford_scale(algebra, x, x, NAN), CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(clifford_reverse(test_algebra("++"), x, x), CLIFFORD_NO_SUCH_AXIS);
    ASSERT_STATUS(clifford_reverse(test_algebra(test_metric(65, 0, 0)), x, x),
                  CLIFFORD_TOO_MANY_AXES);
    ASSERT_STATUS(clifford_add(algebra, x, x, NULL), CLIFFORD_BAD_ARGUMENT);
    check_equal(algebra, x, "2*e3");
}

Test(core, dense_arrays_are_indexed_by_blade) {
    const clifford_algebra *algebra = test_algebra("+++");
    clifford_multivector *x = test_multivector();
    double dense[8];
    ASSERT_OK(clifford_from_dense_even(algebra, x, (const double[]){1, 2, 3, 4}));
    check_equal(algebra, x, "1 + 2*e12 + 3*e13 + 4*e23");
    ASSERT_OK(clifford_to_dense(algebra, dense, x));
    cr_assert_eq(test_gap(8, dense, (const double[]){1, 0, 0, 2, 0, 3, 4, 0}), 0);
    dense[4] = 5;
    ASSERT_OK(clifford_from_dense(algebra, x, dense));
    check_equal(algebra, x, "1 + 2*e12 + 5*e3 + 3*e13 + 4*e23");
    ASSERT_STATUS(clifford_to_dense_even(algebra, dense, x), CLIFFORD_WRONG_GRADE);
    ASSERT_STATUS(clifford_to_dense(test_algebra(test_metric(28, 0, 0)), dense, x),
                  CLIFFORD_TOO_MANY_TERMS);
}

static clifford_status use_the_core(void *unused) {
    (void)unused;
    clifford_algebra *algebra = NULL;
    clifford_multivector *x = NULL;
    char *text = NULL;
    clifford_status status = clifford_algebra_new(&algebra, 2, 0, 0);
    if (!status && !(status = clifford_multivector_new(&x)) &&
        !(status = clifford_from_dense(algebra, x, (const double[]){1, 2, 3, 4})) &&
        !(status = clifford_parse(algebra, x, "e2 + e1", NULL)) &&
        !(status = clifford_add(algebra, x, x, x)) && !(status = clifford_reverse(algebra, x, x)))
        status = clifford_format(algebra, &text, x);
    free(text);
    clifford_multivector_free(x);
    clifford_algebra_free(algebra);
    return status;
}

Test(core, survives_failed_allocations) {
    test_fail_each_allocation(use_the_core, NULL);
}
