/* Multivectors in the first five axes have a road of their own. The same operands on later axes
 * take the general road, and the two must agree. */
#include "tests/clifford/reference.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

enum { SKIPPED_AXES = 5 };

static const char *const METRICS[] = {"+",    "-+",   "+++",   "+-0",  "+---",
                                      "+++0", "0+0+", "++++-", "0++-+"};

static const clifford_algebra *with_axes_before(const char *metric) {
    char longer[16];
    snprintf(longer, sizeof longer, "%s%s", test_metric(SKIPPED_AXES, 0, 0), metric);
    return test_algebra(longer);
}

static clifford_multivector *moved(const clifford_algebra *longer, const clifford_multivector *x) {
    clifford_term terms[32];
    const size_t count = clifford_multivector_count(x);
    for (size_t k = 0; k < count; k++) {
        terms[k] = clifford_multivector_terms(x)[k];
        terms[k].blade <<= SKIPPED_AXES;
    }
    clifford_multivector *result = test_multivector();
    ASSERT_OK(clifford_from_terms(longer, result, count, terms));
    return result;
}

Test(small, products_have_the_bits_of_the_general_road) {
    static const unsigned grades[] = {ALL_GRADES, EVEN_GRADES, ODD_GRADES, 1 << 1, 1 << 2, 0};
    uint64_t seed = 1;
    FOR_EACH_BACKEND(backend) {
        for (size_t m = 0; m < COUNT_OF(METRICS); m++) {
            const clifford_algebra *algebra = test_algebra(METRICS[m]),
                                   *longer = with_axes_before(METRICS[m]);
            for (size_t k = 0; k < COUNT_OF(grades) * COUNT_OF(grades); k++) {
                clifford_multivector *a =
                    slow_random_grades(algebra, &seed, grades[k % COUNT_OF(grades)]);
                clifford_multivector *b =
                    slow_random_grades(algebra, &seed, grades[k / COUNT_OF(grades)]);
                const clifford_multivector *general =
                    binary(clifford_product, longer, moved(longer, a), moved(longer, b));
                const clifford_multivector *reference = slow_product(algebra, a, b, NULL);
                ASSERT_OK(clifford_product(algebra, a, a, b));
                ASSERT_NEAR(algebra, moved(longer, a), general, 0);
                ASSERT_NEAR(algebra, a, reference, 32 * DBL_EPSILON);
            }
        }
    }
}

Test(small, sandwiches_agree_with_the_general_road) {
    uint64_t seed = 2;
    FOR_EACH_BACKEND(backend) {
        for (size_t m = 0; m < COUNT_OF(METRICS); m++) {
            const clifford_algebra *algebra = test_algebra(METRICS[m]),
                                   *longer = with_axes_before(METRICS[m]);
            clifford_multivector *versor = test_parse(algebra, "1");
            for (unsigned k = 0; k < 6; k++) {
                const clifford_multivector *vector = slow_random_grades(algebra, &seed, 1 << 1);
                const clifford_multivector *x =
                    slow_random_grades(algebra, &seed, k % 2 ? ALL_GRADES : 1 << 1);
                versor = binary(clifford_product, algebra, versor, vector);
                const clifford_multivector *got = binary(clifford_sandwich, algebra, versor, x);
                const clifford_multivector *general =
                    binary(clifford_sandwich, longer, moved(longer, versor), moved(longer, x));
                double size, inverse_size;
                ASSERT_OK(clifford_coefficient_norm(algebra, &size, versor));
                ASSERT_OK(clifford_coefficient_norm(algebra, &inverse_size,
                                                    unary(clifford_inverse, algebra, versor)));
                ASSERT_NEAR(algebra, moved(longer, got), general,
                            16 * DBL_EPSILON * size * inverse_size);
                cr_assert_eq(clifford_multivector_count(got), clifford_multivector_count(general));
            }
        }
    }
}

Test(small, an_overflow_leaves_the_result_unchanged) {
    const clifford_algebra *algebra = test_algebra("+++");
    clifford_multivector *x = test_parse(algebra, "1e200 + e12");
    ASSERT_STATUS(clifford_product(algebra, x, x, x), CLIFFORD_OVERFLOW);
    ASSERT_NEAR(algebra, x, test_parse(algebra, "1e200 + e12"), 0);
}
