/* Spin matrices with a complex factor. python/tests/test_scales.py has the larger forms. */
#include "tests/support/support.h"

#include <complex.h>
#include <float.h>
#include <math.h>
#include <spinlift/bases.h>
#include <string.h>

Test(phase, a_gate_loses_it_and_other_matrices_are_refused) {
    const double root = sqrt(0.5);
    const double given[][8] = {{0, root, 0, root, 0, root, 0, -root}, /* i times Hadamard's gate */
                               {2, 0, 0, 0, 0, 0, 0, 2},              /* twice the gate S */
                               {1, 0, 2, 0, 2, 0, 4, 0},
                               {2, 0, 0, 0, 0, 0, 1, 0}};
    double out[4][8];
    clifford_status each[4];
    bases_basis *basis;
    ASSERT_OK(bases_basis_new(test_algebra("+++"), &basis));
    ASSERT_STATUS(bases_remove_phase_batch(basis, BASES_COMPACT, 4, *given, *out, each, NULL),
                  CLIFFORD_ZERO_DIVISOR);
    cr_assert(!each[0] && !each[1] && each[3] == CLIFFORD_NOT_IN_ALGEBRA && isnan(out[2][0]));
    cr_assert_leq(test_gap(8, out[0], given[0]), 1e-15);
    cr_assert_leq(test_gap(8, out[1], (double[]){root, -root, 0, 0, 0, 0, root, root}), 1e-15);
    bases_basis_free(basis);
    ASSERT_OK(bases_basis_new(test_algebra("++-"), &basis));
    ASSERT_STATUS(bases_remove_phase_batch(basis, BASES_COMPACT, 1, *given, *out, NULL, NULL),
                  CLIFFORD_WRONG_SIGNATURE);
    bases_basis_free(basis);
}

/* The Frobenius norms of S and its inverse are equal, and their product over the number of rows is
 * at most the condition number. So this bound is no looser than the stated one. */
static void check_bound(const char *metric, bases_form form, double rapidity, uint64_t *seed) {
    enum { MOST_ROWS = 8, MOST_NUMBERS = 2 * MOST_ROWS * MOST_ROWS };
    const clifford_algebra *algebra = test_algebra(metric);
    double matrix[MOST_ROWS * MOST_ROWS], spin[MOST_NUMBERS], given[MOST_NUMBERS];
    bases_basis *basis;
    bases_field field;
    size_t rows;
    ASSERT_OK(bases_basis_new(algebra, &basis));
    ASSERT_OK(bases_basis_shape(basis, form, &field, &rows));
    test_element element = {.metric = metric};
    test_element_randomize(&element, seed, rapidity);
    test_element_matrix(&element, matrix);
    ASSERT_OK(bases_lift_batch(basis, form, 1, matrix, spin, NULL, NULL));
    /* In six axes i S is an element too, so a phase past an eighth of a turn would give that. */
    const double widest = strlen(metric) == 6 ? 0.7 : 1.5;
    const long double complex factor =
        powl(10, test_uniform(seed, -90, 90)) * cexpl(I * test_uniform(seed, -widest, widest));
    double largest = 0, squares = 0;
    for (size_t k = 0; k < 2 * rows * rows; k += 2) {
        const long double complex entry = factor * (spin[k] + I * spin[k + 1]);
        given[k] = (double)creall(entry);
        given[k + 1] = (double)cimagl(entry);
        largest = fmax(largest, hypot(spin[k], spin[k + 1]));
        squares += spin[k] * spin[k] + spin[k + 1] * spin[k + 1];
    }
    ASSERT_OK(bases_remove_phase_batch(basis, form, 1, given, given, NULL, NULL));
    const double bound = 8 * DBL_EPSILON * largest * squares;
    for (size_t k = 0; k < 2 * rows * rows; k += 2)
        cr_assert_leq(hypot(given[k] - spin[k], given[k + 1] - spin[k + 1]), bound,
                      "%s in %zu rows, at a rapidity of %g", metric, rows, rapidity);
    bases_basis_free(basis);
}

Test(phase, the_error_is_within_its_bound) {
    static const char *const metrics[] = {"+++", "+---", "+++-", "++++++", "++++--"};
    uint64_t seed = 1;
    for (unsigned round = 0; round < 64; round++) {
        for (size_t k = 0; k < COUNT_OF(metrics); k++)
            check_bound(metrics[k], BASES_COMPACT, round % 16, &seed);
        check_bound("++++-", BASES_FULL, round % 16, &seed);
    }
}
