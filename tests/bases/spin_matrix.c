/* The reference arithmetic on spin matrices, and the checks that the tests of bases/ share. */
#include "tests/bases/spin_matrix.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bases_basis *default_basis(const char *metric) {
    bases_basis *basis;
    ASSERT_OK(bases_basis_new(test_algebra(metric), &basis));
    return basis;
}

double *random_matrix(const char *metric, uint64_t *seed, double rapidity) {
    test_element element = {.metric = metric};
    test_element_randomize(&element, seed, rapidity);
    double *x = test_doubles(strlen(metric) * strlen(metric));
    test_element_matrix(&element, x);
    return x;
}

spin_factors *random_factors(const char *metric, uint64_t *seed, size_t count, bool reflections) {
    const clifford_algebra *algebra = test_algebra(metric);
    const unsigned n = clifford_algebra_axes(algebra);
    spin_factor *items = calloc(count + 1, sizeof *items);
    cr_assert_not_null(items);
    for (size_t k = 0; k < count; k++) {
        const unsigned a = (unsigned)(test_random_bits(seed) % n);
        const bool reflects = reflections && test_random_bits(seed) % 8 == 0;
        const unsigned b =
            reflects ? a : (a + 1 + (unsigned)(test_random_bits(seed) % (n - 1))) % n;
        double angle = test_uniform(seed, -6, 6);
        if (metric[a] != metric[b])
            angle /= 6;
        else if (test_random_bits(seed) % 8 == 0)
            angle = M_PI;
        ASSERT_OK(spin_factor_from_angle(algebra, &items[k], 1 + (a < b ? a : b),
                                         1 + (a < b ? b : a), reflects ? 0 : angle));
    }
    spin_factors *factors = test_factors();
    ASSERT_OK(spin_factors_set(algebra, factors, count, items));
    free(items);
    return factors;
}

double *random_doubles(uint64_t *seed, size_t count) {
    double *values = test_doubles(count);
    for (size_t k = 0; k < count; k++)
        values[k] = test_uniform(seed, -1, 1);
    return values;
}

void entry_add_product(bases_field field, double *out, const double *a, const double *b) {
    double u[4] = {0}, v[4] = {0};
    memcpy(u, a, field * sizeof *a);
    memcpy(v, b, field * sizeof *b);
    const double product[4] = {u[0] * v[0] - u[1] * v[1] - u[2] * v[2] - u[3] * v[3],
                               u[0] * v[1] + u[1] * v[0] + u[2] * v[3] - u[3] * v[2],
                               u[0] * v[2] - u[1] * v[3] + u[2] * v[0] + u[3] * v[1],
                               u[0] * v[3] + u[1] * v[2] - u[2] * v[1] + u[3] * v[0]};
    for (size_t k = 0; k < field && k < 4; k++)
        out[k] += product[k];
}

spin_matrix matrix_new(const bases_basis *basis, bases_form form) {
    spin_matrix shape = {0};
    ASSERT_OK(bases_basis_shape(basis, form, &shape.field, &shape.size));
    return matrix_like(shape);
}

spin_matrix matrix_like(spin_matrix a) {
    a.length = a.field * a.size * a.size;
    a.entries = test_doubles(a.length);
    return a;
}

static double *entry(spin_matrix a, size_t i, size_t j) {
    return a.entries + (i * a.size + j) * a.field;
}

spin_matrix matrix_identity(spin_matrix like) {
    const spin_matrix one = matrix_like(like);
    for (size_t k = 0; k < one.size; k++)
        *entry(one, k, k) = 1;
    return one;
}

spin_matrix matrix_product(spin_matrix a, spin_matrix b) {
    const spin_matrix out = matrix_like(a);
    for (size_t i = 0; i < a.size; i++)
        for (size_t k = 0; k < a.size; k++)
            for (size_t j = 0; j < a.size; j++)
                entry_add_product(a.field, entry(out, i, j), entry(a, i, k), entry(b, k, j));
    return out;
}

spin_matrix matrix_sum(double s, spin_matrix a, double t, spin_matrix b) {
    const spin_matrix out = matrix_like(a);
    for (size_t k = 0; k < a.length; k++)
        out.entries[k] = s * a.entries[k] + t * b.entries[k];
    return out;
}

spin_matrix matrix_adjoint(spin_matrix a) {
    const spin_matrix out = matrix_like(a);
    for (size_t i = 0; i < a.size; i++)
        for (size_t j = 0; j < a.size; j++)
            for (size_t k = 0; k < a.field; k++)
                entry(out, i, j)[k] = (k ? -1 : 1) * entry(a, j, i)[k];
    return out;
}

spin_matrix matrix_of_axis(const bases_basis *basis, size_t axis) {
    const spin_matrix out = matrix_new(basis, BASES_FULL);
    ASSERT_OK(bases_basis_vector(basis, out.entries, (unsigned)axis + 1));
    return out;
}

spin_matrix matrix_of(const bases_basis *basis, bases_form form, const clifford_multivector *x) {
    const spin_matrix out = matrix_new(basis, form);
    ASSERT_OK(bases_from_multivector(basis, form, out.entries, x));
    return out;
}

double matrix_largest(spin_matrix a) {
    return matrix_gap(a, matrix_like(a));
}

double matrix_gap(spin_matrix a, spin_matrix b) {
    cr_assert(a.field == b.field && a.size == b.size);
    return test_gap(a.length, a.entries, b.entries);
}

double matrix_distance_up_to_sign(spin_matrix a, spin_matrix b) {
    return test_dense_distance_up_to_sign(a.length, a.entries, b.entries);
}

static clifford_multivector *random_multivector(const clifford_algebra *algebra, uint64_t *seed,
                                                bool even) {
    const size_t count = (size_t)1 << clifford_algebra_axes(algebra);
    double *dense = test_doubles(count);
    for (size_t k = 0; k < count; k++)
        dense[k] = test_uniform(seed, -1, 1) / sqrt((double)count);
    clifford_multivector *x = test_multivector();
    ASSERT_OK((even ? clifford_from_dense_even : clifford_from_dense)(algebra, x, dense));
    return x;
}

void check_projector(const char *metric, const bases_basis *basis, bases_form form) {
    const clifford_algebra *algebra = test_algebra(metric);
    const bool even = form == BASES_COMPACT || !(bases_basis_properties(basis) & BASES_FAITHFUL);
    uint64_t seed = 3;
    const clifford_multivector *a = random_multivector(algebra, &seed, even);
    const clifford_multivector *b = random_multivector(algebra, &seed, even);
    clifford_multivector *c = test_multivector();
    const spin_matrix y = matrix_of(basis, form, a), z = matrix_like(y);

    ASSERT_OK(clifford_product(algebra, c, a, b));
    const spin_matrix product = matrix_product(y, matrix_of(basis, form, b));
    cr_assert_lt(matrix_gap(matrix_of(basis, form, c), product), 1e-13, "%s", metric);
    ASSERT_OK(bases_to_multivector(basis, form, c, y.entries, NULL));
    cr_assert_lt(test_distance(c, a), 1e-13, "%s", metric);

    ASSERT_OK(clifford_reverse(algebra, c, a));
    ASSERT_OK(bases_reverse(basis, form, z.entries, y.entries, NULL));
    cr_assert_lt(matrix_gap(z, matrix_of(basis, form, c)), 1e-13, "%s", metric);
    if (form == BASES_COMPACT)
        return;
    ASSERT_OK(clifford_grade_involution(algebra, c, a));
    ASSERT_OK(bases_grade_involution(basis, z.entries, y.entries, NULL));
    cr_assert_lt(matrix_gap(z, matrix_of(basis, form, c)), 1e-13, "%s", metric);
    for (size_t k = 0; metric[k]; k++) {
        ASSERT_OK(clifford_from_terms(algebra, c, 1, &(clifford_term){(clifford_blade)1 << k, 1}));
        cr_assert_eq(matrix_gap(matrix_of(basis, form, c), matrix_of_axis(basis, k)), 0);
    }
}

void check_lift(const char *metric, const bases_basis *basis, bases_form form, const double *x) {
    const size_t n = strlen(metric);
    spin_options options = SPIN_OPTIONS_INIT;
    options.flags = SPIN_PIN;
    clifford_multivector *versor = test_multivector();
    ASSERT_OK(spin_lift(test_algebra(metric), versor, x, &options));
    const spin_matrix expected = matrix_of(basis, form, versor), y = matrix_like(expected);
    const double bound = test_lift_bound(n, x), size = matrix_largest(expected);
    const bool clear = fabs(clifford_multivector_terms(versor)->value) > 4 * bound * size;
    for (int route = 0; route < 2; route++) {
        ASSERT_OK((route ? bases_lift_polar : bases_lift)(basis, form, y.entries, x, &options));
        cr_assert_leq(matrix_distance_up_to_sign(y, expected), bound, "%s, route %d", metric,
                      route);
        cr_assert(!clear || matrix_gap(y, expected) < size, "%s: sign, route %d", metric, route);
    }
    /* The error of a cover is about eps times the sum of the squared coefficients. */
    double length, *back = test_doubles(n * n);
    ASSERT_OK(clifford_coefficient_norm(test_algebra(metric), &length, versor));
    const clifford_status status = bases_cover(basis, form, back, y.entries, NULL);
    const double rounding = DBL_EPSILON * length * length;
    const double largest = test_gap(n * n, x, test_doubles(n * n));
    if (status == CLIFFORD_PRECISION_LOST && rounding > SPIN_DEFAULT_TOLERANCE * largest)
        return;
    ASSERT_OK(status);
    cr_assert_leq(test_gap(n * n, back, x), 8 * (double)n * rounding, "%s", metric);
}
