/* Tests of the Jordan-Wigner basis, against Kronecker products that are written out here. */
#include "tests/bases/spin_matrix.h"

#include <complex.h>
#include <math.h>
#include <string.h>

static const char *const METRICS[] = {"++",     "+-",       "--",         "++++",        "+-+-",
                                      "-++-++", "--------", "++++++++-+", "++++++++++++"};

static bases_basis *jordan_wigner(const char *metric) {
    bases_basis *basis;
    ASSERT_OK(bases_basis_from_name(test_algebra(metric), &basis, "jordan-wigner"));
    return basis;
}

static double complex *complex_zeros(size_t count) {
    return (double complex *)test_doubles(2 * count);
}

/* The Kronecker product Z ... Z X I ... I of an axis, or the same with Y, as a complex matrix. */
static double complex *kronecker_product(const char *metric, size_t axis) {
    const double complex identity[4] = {1, 0, 0, 1}, z[4] = {1, 0, 0, -1};
    const double complex x_and_y[2][4] = {{0, 1, 1, 0}, {0, -I, I, 0}};
    double complex *product = complex_zeros(1);
    *product = metric[axis] == '-' ? I : 1;
    for (size_t mode = 0, size = 2; mode < strlen(metric) / 2; mode++, size *= 2) {
        const double complex *letter = mode < axis / 2 ? z : identity;
        letter = mode == axis / 2 ? x_and_y[axis % 2] : letter;
        double complex *next = complex_zeros(size * size);
        for (size_t i = 0; i < size; i++)
            for (size_t j = 0; j < size; j++)
                next[i * size + j] =
                    product[i / 2 * (size / 2) + j / 2] * letter[i % 2 * 2 + j % 2];
        product = next;
    }
    return product;
}

Test(jordan_wigner, is_the_kronecker_products) {
    uint64_t seed = 1;
    for (size_t k = 0; k < COUNT_OF(METRICS); k++) {
        const char *metric = METRICS[k];
        bases_basis *basis = jordan_wigner(metric);
        for (size_t axis = 0; metric[axis]; axis++) {
            const spin_matrix got = matrix_of_axis(basis, axis);
            cr_assert_eq(got.field, BASES_COMPLEX);
            cr_assert_eq(got.size, (size_t)1 << strlen(metric) / 2);
            cr_assert_eq(
                test_gap(got.length, got.entries, (double *)kronecker_product(metric, axis)), 0);
        }
        if (strlen(metric) <= 8) {
            check_projector(metric, basis, BASES_FULL);
            check_lift(metric, basis, BASES_FULL, random_matrix(metric, &seed, 6));
        }
        bases_basis_free(basis);
    }
}

Test(jordan_wigner, takes_any_even_number_of_axes) {
    const unsigned sizes[] = {28, 52, 54, 56, CLIFFORD_MAX_AXES};
    for (size_t k = 0; k < COUNT_OF(sizes); k++) {
        bases_basis *basis = jordan_wigner(test_metric(sizes[k], 0, 0));
        bases_field field;
        size_t size;
        double unused = 0;
        ASSERT_STATUS(bases_basis_shape(basis, BASES_FULL, &field, &size),
                      CLIFFORD_MATRIX_TOO_LARGE);
        ASSERT_STATUS(bases_lift(basis, BASES_COMPACT, &unused, &unused, NULL),
                      CLIFFORD_MATRIX_TOO_LARGE);
        bases_basis_free(basis);
    }
    bases_basis *none;
    ASSERT_STATUS(bases_basis_from_name(test_algebra("+++"), &none, "jordan-wigner"),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(bases_basis_from_name(test_algebra("+++0"), &none, "jordan-wigner"),
                  CLIFFORD_WRONG_SIGNATURE);
    cr_assert_null(none);
}
