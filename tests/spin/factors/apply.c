#include "tests/spin/lists.h"

#include <math.h>
#include <string.h>

Test(factors_apply, covers_as_the_expanded_versor_does) {
    uint64_t seed = 1;
    spin_options pin = SPIN_OPTIONS_INIT;
    pin.flags = SPIN_PIN;
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra;
        for (unsigned index = 0; (algebra = list_next_algebra(&index, 8));)
            for (size_t count = 0; count < 50; count = 3 * count + 1) {
                const size_t n = clifford_algebra_axes(algebra);
                const spin_factors *list = list_random(algebra, &seed, count);
                double expected[8 * 8];
                ASSERT_OK(spin_cover(algebra, expected, list_expand(algebra, list), &pin));
                cr_assert_leq(test_gap(n * n, list_cover(algebra, list), expected), 1e-12);
            }
    }
}

Test(factors_apply, covers_the_matrix_that_was_factored) {
    FOR_EACH_BACKEND(backend) {
        const size_t n = 133;
        const clifford_algebra *algebra = test_algebra(test_metric(100, 30, 3));
        uint64_t seed = 2;
        double *matrix = test_doubles(n * n);
        spin_factors *list = test_factors();
        ASSERT_OK(spin_random(algebra, matrix, &seed, 1));
        ASSERT_OK(spin_factorize(algebra, list, matrix, NULL));
        cr_assert_leq(test_gap(n * n, list_cover(algebra, list), matrix), 1e-13);
    }
}

Test(factors_apply, multiplies_any_number_of_vectors_by_the_matrix) {
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra = test_algebra("+-0+-");
        uint64_t seed = 3;
        const spin_factors *list = list_random(algebra, &seed, 30);
        const double *matrix = list_cover(algebra, list);
        for (size_t count = 0; count < 140; count += 3) {
            double vectors[5 * 140], out[5 * 140], expected[5 * 140] = {0};
            for (size_t k = 0; k < 5 * count; k++) {
                vectors[k] = test_uniform(&seed, -1, 1);
                for (size_t i = 0; i < 5; i++)
                    expected[k - k % 5 + i] += matrix[5 * i + k % 5] * vectors[k];
            }
            ASSERT_OK(spin_factors_apply(algebra, out, list, count, vectors));
            cr_assert_leq(test_gap(5 * count, out, expected), 1e-14);
            ASSERT_OK(spin_factors_apply(algebra, vectors, list, count, vectors));
            cr_assert_eq(test_gap(5 * count, out, vectors), 0);
        }
    }
}

Test(factors_apply, refuses_what_is_not_finite) {
    const clifford_algebra *algebra = test_algebra("+-");
    spin_factors *list = test_factors();
    double out[4];
    ASSERT_STATUS(spin_factors_apply(algebra, out, list, 1, (double[]){1, NAN}),
                  CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(spin_factors_apply(algebra, out, list, 1, NULL), CLIFFORD_BAD_ARGUMENT);
    list_append(algebra, list, 1, 2, 800);
    ASSERT_STATUS(spin_factors_cover(algebra, out, list), CLIFFORD_OVERFLOW);
}

Test(factors_apply, inverts_with_the_right_sign) {
    uint64_t seed = 4;
    const clifford_algebra *algebra;
    for (unsigned index = 0; (algebra = list_next_algebra(&index, 5));)
        for (size_t count = 0; count < 12; count++) {
            spin_factors *list = list_random(algebra, &seed, count / 2);
            clifford_multivector *x = list_expand(algebra, list);
            ASSERT_OK(spin_factors_inverse(algebra, list, list));
            ASSERT_OK(clifford_product(algebra, x, x, list_expand(algebra, list)));
            cr_assert_leq(test_distance(x, test_parse(algebra, "1")), 1e-13);
        }
}
