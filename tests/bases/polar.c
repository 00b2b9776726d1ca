/* Tests of the polar decomposition of a spin matrix. */
#include "tests/bases/spin_matrix.h"

#include <float.h>
#include <math.h>
#include <string.h>

static spin_matrix element_matrix(const bases_basis *basis, bases_form form,
                                  const test_element *element) {
    double *dense = test_doubles((size_t)1 << strlen(element->metric));
    clifford_multivector *rotor = test_multivector();
    test_element_rotor(element, dense);
    ASSERT_OK(clifford_from_dense_even(test_algebra(element->metric), rotor, dense));
    return matrix_of(basis, form, rotor);
}

/* Y = V (Q H Q^-1), where H boosts the first axis and, if there are two of each sign, the second.
 */
static void check_polar(const char *metric, uint64_t *seed, double spread, double large,
                        double small) {
    const unsigned n = (unsigned)strlen(metric);
    const bool two = metric[1] == metric[0] && metric[n - 2] != metric[0];
    test_element v = {.metric = metric}, p = {.metric = metric};
    test_element_rotate(&v, seed, spread);
    if (spread == 0 && metric[1] == metric[0])
        test_element_append(&v, 0, 1, TEST_PI);
    test_element_rotate(&p, seed, M_PI);
    const size_t frame = p.count;
    test_element_append(&p, 0, n - 1, large);
    if (two)
        test_element_append(&p, 1, n - 2, small);
    test_element_undo(&p, frame);

    bases_basis *basis = default_basis(metric);
    for (bases_form form = BASES_FULL; form <= BASES_COMPACT; form++) {
        const spin_matrix u = element_matrix(basis, form, &v), h = element_matrix(basis, form, &p);
        const spin_matrix y = matrix_product(u, h), got_u = matrix_like(y), got_h = matrix_like(y);
        ASSERT_OK(bases_polar(basis, form, got_u.entries, got_h.entries, y.entries, NULL));
        const double bound = 4 * n * DBL_EPSILON, size = matrix_largest(h);
        const double condition = two ? exp(small) : 1;
        cr_assert_leq(matrix_gap(got_u, u), bound * condition, "%s %g %g", metric, large, small);
        cr_assert_leq(matrix_gap(got_h, h), 2 * bound * size, "%s %g %g", metric, large, small);
        cr_assert_leq(matrix_gap(matrix_product(got_u, got_h), y), 2 * bound * size);
        cr_assert_eq(matrix_gap(got_h, matrix_adjoint(got_h)), 0);
    }
    bases_basis_free(basis);
}

Test(polar, both_factors_are_accurate_at_any_size) {
    const char *metrics[] = {"+-", "++-", "+++-", "+---", "++++-", "++--", "+++--", "---+++"};
    const double boosts[][2] = {{0, 0},     {1e-9, 1e-12}, {0.8, 0.3}, {5, 5},
                                {20, 1e-6}, {28, 9},       {22, 20},   {200, 1}};
    const double spreads[] = {0, 1e-9, M_PI};
    uint64_t seed = 14;
    for (size_t k = 0; k < COUNT_OF(metrics); k++)
        for (size_t boost = 0; boost < COUNT_OF(boosts); boost++)
            for (size_t spread = 0; spread < COUNT_OF(spreads); spread++)
                check_polar(metrics[k], &seed, spreads[spread], boosts[boost][0], boosts[boost][1]);
}

Test(polar, the_factors_cover_those_of_the_matrix_in_every_component) {
    spin_options pin = SPIN_OPTIONS_INIT;
    pin.flags = SPIN_PIN;
    uint64_t seed = 15;
    bases_basis *basis = default_basis("+++--");
    const spin_matrix y = matrix_new(basis, BASES_FULL), u = matrix_like(y), h = matrix_like(y);
    for (unsigned flips = 0; flips < 4; flips++) {
        double *x = random_matrix("+++--", &seed, 4), v[25], p[25], back[25];
        for (size_t j = 0; j < 5; j++) {
            x[j] *= flips & 1 ? -1 : 1;
            x[20 + j] *= flips & 2 ? -1 : 1;
        }
        ASSERT_OK(spin_polar(test_algebra("+++--"), v, p, NULL, x, &pin));
        ASSERT_OK(bases_lift(basis, BASES_FULL, y.entries, x, &pin));
        ASSERT_OK(bases_polar(basis, BASES_FULL, u.entries, NULL, y.entries, NULL));
        ASSERT_OK(bases_polar(basis, BASES_FULL, NULL, h.entries, y.entries, NULL));
        cr_assert_lt(matrix_gap(matrix_product(u, h), y), 1e-13);
        ASSERT_OK(bases_cover(basis, BASES_FULL, back, u.entries, NULL));
        cr_assert_lt(test_gap(25, back, v), 1e-13);
        ASSERT_OK(bases_cover(basis, BASES_FULL, back, h.entries, NULL));
        cr_assert_lt(test_gap(25, back, p), 1e-12);
    }
    bases_basis_free(basis);
}
