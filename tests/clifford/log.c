/* The principal logarithm, against known values and the reference exponential. */
#include "tests/clifford/reference.h"

#include <math.h>

/* The sum of the magnitudes bounds the eigenvalues. Under pi, x is the principal logarithm. */
Test(clifford_log, undoes_the_series) {
    uint64_t seed = 1;
    for (unsigned trial = 0; trial < 60; trial++) {
        const clifford_algebra *algebra = slow_random_algebra(&seed, 1 + trial % 5, "++--0");
        const clifford_multivector *x = slow_random_grades(algebra, &seed, ALL_GRADES);
        double sum = 0;
        for (size_t k = 0; k < clifford_multivector_count(x); k++)
            sum += fabs(clifford_multivector_terms(x)[k].value);
        x = scaled(algebra, x, 2.5 / sum);
        ASSERT_NEAR(algebra, unary(clifford_log, algebra, slow_exp(algebra, x)), x, 1e-13);
    }
}

Test(clifford_log, known_values_in_place) {
    static const char *const cases[][2] = {
        {"1", "0"},
        {"2", "0.6931471805599453"},
        {"e12", "1.5707963267948966*e12"},
        {"5 + 4*e1", "1.0986122886681098 + 1.0986122886681098*e1"},
        {"1 + 1e-20*e1", "1e-20*e1"},
        {"1 + 7*e14", "7*e14"},
    };
    const clifford_algebra *algebra = test_algebra("+++0");
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        clifford_multivector *x = test_parse(algebra, cases[k][0]);
        ASSERT_OK(clifford_log(algebra, x, x));
        ASSERT_NEAR(algebra, x, test_parse(algebra, cases[k][1]), 1e-14);
    }
}

Test(clifford_log, a_translation_may_have_any_length) {
    const clifford_algebra *algebra = test_algebra("++00");
    for (int digits = -60; digits <= 60; digits += 15) {
        const double length = pow(10, digits);
        const clifford_term terms[] = {{0, 0.6}, {3, 0.8}, {4, 0.6 * length}, {7, 0.8 * length}};
        clifford_multivector *x = test_multivector();
        ASSERT_OK(clifford_from_terms(algebra, x, COUNT_OF(terms), terms));
        ASSERT_OK(clifford_log(algebra, x, x));
        cr_assert_float_eq(clifford_multivector_coefficient(x, 3), atan2(0.8, 0.6), 4e-15);
        cr_assert_float_eq(clifford_multivector_coefficient(x, 4) / length, 1, 4e-15);
    }
}

Test(clifford_log, refusals_leave_the_result_alone) {
    static const char *const cases[] = {"-1", "1 + 2*e1", "1 + e1", "e1", "e4"};
    const clifford_algebra *algebra = test_algebra("+++0");
    clifford_multivector *out = test_parse(algebra, "e2");
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        ASSERT_STATUS(clifford_log(algebra, out, test_parse(algebra, cases[k])),
                      CLIFFORD_NO_CONVERGENCE);
    ASSERT_STATUS(clifford_log(algebra, out, test_multivector()), CLIFFORD_NO_LOGARITHM);
    ASSERT_STATUS(clifford_log(algebra, out, NULL), CLIFFORD_BAD_ARGUMENT);
    ASSERT_NEAR(algebra, out, test_parse(algebra, "e2"), 0);
}

Test(clifford_log, survives_failed_allocations) {
    const clifford_algebra *algebra = test_algebra("++");
    fail_allocations(clifford_log, NULL, algebra, test_parse(algebra, "3 + e1"), NULL);
}
