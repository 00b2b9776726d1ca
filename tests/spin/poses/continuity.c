#include "tests/support/support.h"

#include <math.h>
#include <string.h>

Test(path, follows_two_revolutions_across_batches_and_gaps) {
    enum { COUNT = 60 };
    const clifford_algebra *algebra = test_algebra("++");
    double rows[COUNT][2], expected[COUNT][2], previous[2] = {0};
    for (size_t k = 0; k < COUNT; k++) {
        expected[k][0] = cos((double)k / 9);
        expected[k][1] = sin((double)k / 9);
        for (size_t j = 0; j < 2; j++)
            rows[k][j] = k % 20 == 19 ? NAN : k % 3 ? -expected[k][j] : expected[k][j];
    }
    for (size_t first = 0; first < COUNT; first += 20)
        ASSERT_OK(spin_make_continuous(algebra, 20, 2, rows[first], previous));
    for (size_t k = 0; k < COUNT; k++)
        cr_assert(k % 20 == 19 ? isnan(rows[k][0]) : test_gap(2, rows[k], expected[k]) == 0);
    cr_assert_eq(test_gap(2, previous, expected[COUNT - 2]), 0);
}

/* Both forms must keep the second rotor, and restore it from its negative. */
static void check_step(const clifford_algebra *algebra, const double *first, const double *second) {
    const size_t length = (size_t)1 << (clifford_algebra_axes(algebra) - 1);
    for (int sign = -1; sign <= 1; sign += 2) {
        double previous[8], row[8], followed[8];
        for (size_t k = 0; k < length; k++) {
            previous[k] = first[k];
            row[k] = sign * second[k];
        }
        clifford_multivector *before = test_multivector(), *versor = test_multivector();
        ASSERT_OK(clifford_from_dense_even(algebra, before, previous));
        ASSERT_OK(clifford_from_dense_even(algebra, versor, row));
        ASSERT_OK(spin_make_continuous(algebra, 1, length, row, previous));
        ASSERT_OK(spin_follow(algebra, versor, before));
        cr_assert_eq(test_gap(length, row, second), 0);
        ASSERT_OK(clifford_to_dense_even(algebra, followed, versor));
        cr_assert_eq(test_gap(length, followed, second), 0);
        ASSERT_OK(clifford_to_dense_even(algebra, followed, before));
        cr_assert_eq(test_gap(length, followed, second), 0);
    }
}

Test(path, gives_a_translation_no_say) {
    check_step(test_algebra("++0"), (double[]){1, 0, 500, 0}, (double[]){1, 0, -500, 0});
    check_step(test_algebra("0++"), (double[]){1, 500, 0, 0}, (double[]){1, -500, 0, 0});
    ASSERT_STATUS(spin_make_continuous(test_algebra("++0"), 0, 3, NULL, (double[3]){0}),
                  CLIFFORD_BAD_ARGUMENT);
}

Test(path, follows_small_rotations_around_a_large_boost) {
    const double rapidities[] = {1, 20, 1000};
    for (size_t k = 0; k < COUNT_OF(rapidities); k++) {
        double rotors[2][8];
        for (unsigned step = 0; step < 2; step++) {
            test_element element = {.metric = "+++-"};
            test_element_append(&element, 0, 1, 0.1 * step);
            test_element_append(&element, 0, 3, rapidities[k]);
            test_element_append(&element, 0, 1, 0.1 * step - 0.05);
            test_element_rotor(&element, rotors[step]);
        }
        check_step(test_algebra("+++-"), rotors[0], rotors[1]);
    }
}

Test(path, follows_rows_whose_products_underflow) {
    const clifford_algebra *algebra = test_algebra("++");
    double rows[] = {1e-200, 0, -1e-200, 1e-201}, previous[2] = {0};
    ASSERT_OK(spin_make_continuous(algebra, 2, 2, rows, previous));
    cr_assert_eq(test_gap(4, rows, (double[]){1e-200, 0, 1e-200, -1e-201}), 0);
    clifford_multivector *versor = test_parse(algebra, "-1e-200");
    ASSERT_OK(spin_follow(algebra, versor, test_parse(algebra, "1e-200")));
    cr_assert_eq(clifford_multivector_coefficient(versor, 0), 1e-200);
}
