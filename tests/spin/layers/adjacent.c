/* Tests of spin_factorize_adjacent. The factors are multiplied out here, in long double. */
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static double *identity(size_t n) {
    double *matrix = test_doubles(n * n);
    for (size_t k = 0; k < n; k++)
        matrix[k * (n + 1)] = 1;
    return matrix;
}

static double *random_rotation(const clifford_algebra *algebra, uint64_t *seed) {
    double *matrix = identity(clifford_algebra_axes(algebra));
    ASSERT_OK(spin_random(algebra, matrix, seed, 0));
    return matrix;
}

/* The largest error of an entry in the product of the factors. */
static double product_error(size_t n, const spin_factors *factors, const double *matrix) {
    long double *row = calloc(n, sizeof *row);
    cr_assert_not_null(row);
    double *product = test_doubles(n * n);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            row[j] = i == j;
        for (size_t k = 0; k < spin_factors_count(factors); k++) {
            const spin_factor *f = &spin_factors_items(factors)[k];
            const long double half_cos = f->cosine, half_sin = f->sine;
            const long double c = half_cos * half_cos - half_sin * half_sin;
            const long double s = 2 * half_cos * half_sin;
            const long double a = row[f->plane[0] - 1], b = row[f->plane[1] - 1];
            row[f->plane[0] - 1] = c * a + s * b;
            row[f->plane[1] - 1] = f->kind == SPIN_REFLECTION ? -b : c * b - s * a;
        }
        for (size_t j = 0; j < n; j++)
            product[i * n + j] = (double)row[j];
    }
    free(row);
    return test_gap(n * n, product, matrix);
}

/* Checks the planes, the layers and the product, and returns the number of factors. */
static size_t check_layers(const clifford_algebra *algebra, const double *matrix, bool reflects) {
    const size_t n = clifford_algebra_axes(algebra);
    spin_options options = SPIN_OPTIONS_INIT;
    options.flags = reflects ? SPIN_PIN : 0;
    spin_factors *factors = test_factors();
    ASSERT_OK(spin_factorize_adjacent(algebra, factors, matrix, &options));
    const spin_factor *items = spin_factors_items(factors);
    const size_t count = spin_factors_count(factors), rotations = count - reflects;
    cr_assert_leq(rotations, n * (n - 1) / 2);
    /* The list must fall into layers as it stands: a layer ends when a plane is not past the last.
     */
    size_t layers = 0;
    for (size_t k = 0; k < rotations; k++) {
        cr_assert(items[k].plane[1] == items[k].plane[0] + 1 && items[k].sine != 0);
        layers += k == 0 || items[k].plane[0] <= items[k - 1].plane[1];
    }
    cr_assert_leq(layers, n);
    cr_assert(!reflects || items[rotations].kind == SPIN_REFLECTION);
    ASSERT_OK(spin_factors_set(algebra, test_factors(), count, items));
    cr_assert_leq(product_error(n, factors, matrix), 4 * (double)n * DBL_EPSILON, "%zu axes", n);
    return count;
}

Test(adjacent, factors_random_matrices_of_both_determinants) {
    const unsigned sizes[] = {1, 2, 3, 4, 5, 7, 8, 9, 16, 17, 33, 64, 65, 130};
    uint64_t seed = 1;
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < COUNT_OF(sizes); k++) {
            const unsigned n = sizes[k];
            const clifford_algebra *algebra =
                test_algebra(k % 3 ? test_metric(n, 0, 0) : test_metric(0, n, 0));
            double *matrix = random_rotation(algebra, &seed);
            cr_assert_eq(check_layers(algebra, matrix, false), n * (n - 1) / 2);
            for (size_t j = 0; j < n; j++)
                matrix[j] = -matrix[j];
            check_layers(algebra, matrix, true);
            ASSERT_STATUS(spin_factorize_adjacent(algebra, test_factors(), matrix, NULL),
                          CLIFFORD_REFLECTION);
        }
}

Test(adjacent, factors_signed_permutations) {
    uint64_t seed = 2;
    for (unsigned round = 0; round < 60; round++) {
        const size_t n = 2 + round % 11;
        double *matrix = identity(n);
        bool reflects = false;
        for (size_t step = 0; step < round / 2; step++, reflects = !reflects) {
            const size_t a = test_random_bits(&seed) % n, b = test_random_bits(&seed) % n;
            for (size_t j = 0; j < n; j++) {
                const double old = matrix[a * n + j];
                matrix[a * n + j] = matrix[b * n + j];
                matrix[b * n + j] = a == b ? -old : old;
            }
        }
        check_layers(test_algebra(test_metric((unsigned)n, 0, 0)), matrix, reflects);
    }
}

Test(adjacent, few_planes_give_few_factors_and_tiny_entries_do_no_harm) {
    enum { AXES = 24 };
    const char *metric = test_metric(AXES, 0, 0);
    double *matrix = identity(AXES);
    cr_assert_eq(check_layers(test_algebra(metric), matrix, false), 0);
    test_element element = {.metric = metric};
    test_element_append(&element, 4, 5, 2.5);
    test_element_append(&element, 10, 11, TEST_PI);
    test_element_matrix(&element, matrix);
    cr_assert_eq(check_layers(test_algebra(metric), matrix, false), 2);

    /* A short time under a local generator: the entries fall to nothing away from the diagonal. */
    for (unsigned layer = 0; layer < AXES; layer++)
        for (unsigned k = layer % 2; k + 1 < AXES; k += 2)
            test_element_append(&element, k, k + 1, 1e-20L * (k + 1));
    test_element_matrix(&element, matrix);
    check_layers(test_algebra(metric), matrix, false);
}

Test(adjacent, has_the_verdict_of_spin_factorize) {
    enum { AXES = 6, ENTRIES = AXES * AXES };
    const clifford_algebra *algebra = test_algebra("++++++");
    const double faults[] = {0, 1e-12, 1e-6, 5e-3, 1e-2, 2e-2, 0.5, 1e200, INFINITY, NAN};
    spin_factors *factors = test_factors();
    uint64_t seed = 3;
    for (size_t k = 0; k < 5 * COUNT_OF(faults); k++) {
        double *matrix = random_rotation(algebra, &seed), own, expected;
        matrix[test_random_bits(&seed) % ENTRIES] += faults[k % COUNT_OF(faults)];
        spin_options options = {sizeof options, SPIN_DEFAULT_TOLERANCE, &expected, 0};
        const clifford_status status = spin_factorize(algebra, test_factors(), matrix, &options);
        options.defects = &own;
        const spin_factor *before = spin_factors_items(factors);
        ASSERT_STATUS(spin_factorize_adjacent(algebra, factors, matrix, &options), status);
        cr_assert(own == expected || fabs(own - expected) < 1e-11 ||
                  (isnan(own) && isnan(expected)));
        if (status)
            cr_assert_eq(spin_factors_items(factors), before);
        else
            cr_assert_lt(product_error(AXES, factors, matrix), 4 * own + 1e-14);
    }
    ASSERT_STATUS(spin_factorize_adjacent(algebra, factors, test_doubles(ENTRIES), NULL),
                  CLIFFORD_NOT_IN_GROUP);
    ASSERT_STATUS(spin_factorize_adjacent(test_algebra("++-"), factors, identity(3), NULL),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_factorize_adjacent(test_algebra("++0"), factors, identity(3), NULL),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_factorize_adjacent(algebra, factors, NULL, NULL), CLIFFORD_BAD_ARGUMENT);
}

static clifford_status factorize_a_quarter_rotation(void *algebra) {
    const double matrix[] = {0, -1, 1, 0};
    spin_factors *factors = NULL;
    clifford_status status = spin_factors_new(&factors);
    status = status ? status : spin_factorize_adjacent(algebra, factors, matrix, NULL);
    spin_factors_free(factors);
    return status;
}

Test(adjacent, survives_failed_allocations) {
    test_fail_each_allocation(factorize_a_quarter_rotation, test_algebra("++"));
}
