/* Tests of the action of factors on spinors in any basis, and on states that take many passes. */
#include "tests/bases/spin_matrix.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double *copy_of(size_t count, const double *values) {
    return memcpy(test_doubles(count), values, count * sizeof *values);
}

static double norm_of(size_t count, const double *values) {
    long double squares = 0;
    for (size_t k = 0; k < count; k++)
        squares += values[k] * values[k];
    return sqrt((double)squares);
}

/* Compares the action, and bases_from_factors, with the matrix of the expanded versor. Returns
 * false if the form cannot hold that versor. */
static bool check_action(const char *metric, const bases_basis *basis, bases_form form,
                         const spin_factors *factors, size_t count, uint64_t *seed) {
    const spin_matrix own = matrix_new(basis, form);
    const size_t length = own.field * own.size;
    double *given = random_doubles(seed, count * length), *got = copy_of(count * length, given);
    const clifford_status status = bases_from_factors(basis, form, own.entries, factors);
    ASSERT_STATUS(bases_apply_factors(basis, form, factors, count, got), status);
    if (status) {
        cr_assert(status == CLIFFORD_REFLECTION || status == CLIFFORD_TIME_REVERSED);
        cr_assert_eq(test_gap(count * length, got, given), 0);
        return false;
    }
    clifford_multivector *versor = test_multivector();
    ASSERT_OK(spin_factors_expand(test_algebra(metric), versor, factors));
    const spin_matrix y = matrix_of(basis, form, versor);
    cr_assert_lt(matrix_gap(own, y), 1e-13 * matrix_largest(y), "%s", metric);
    double *expected = test_doubles(count * length);
    for (size_t row = 0; row < count * y.size; row++)
        for (size_t j = 0; j < y.size; j++)
            entry_add_product(y.field, expected + row * y.field,
                              y.entries + row % y.size * length + j * y.field,
                              given + row / y.size * length + j * y.field);
    cr_assert_lt(test_gap(count * length, got, expected), 1e-13 * matrix_largest(y), "%s", metric);
    return true;
}

Test(spinors, factors_act_as_their_versor_in_every_signature) {
    uint64_t seed = 1;
    size_t held = 0, tried = 0;
    FOR_EACH_BACKEND(backend)
        for (unsigned n = 2; n <= 9; n++)
            for (unsigned p = 0; p <= n; p++) {
                const char *metric = test_metric(p, n - p, 0);
                bases_basis *basis = default_basis(metric);
                for (unsigned way = 0; way < 4; way++, tried++)
                    held +=
                        check_action(metric, basis, way % 2 ? BASES_COMPACT : BASES_FULL,
                                     random_factors(metric, &seed, 20, way / 2), 1 + p % 3, &seed);
                bases_basis_free(basis);
            }
    cr_assert(held > tried * 3 / 4 && held < tried);
}

Test(spinors, a_long_list_acts_on_a_ragged_batch_of_many_blocks) {
    uint64_t seed = 2;
    bases_basis *basis = default_basis("+++++");
    cr_assert(check_action("+++++", basis, BASES_COMPACT,
                           random_factors("+++++", &seed, 2500, false), 1237, &seed));
    bases_basis_free(basis);
}

Test(spinors, one_vectors_need_not_be_words) {
    const double skewed[] = {0.6, 1.6, 0.4, -0.6, 0, 2, -0.5, 0};
    bases_basis *basis;
    ASSERT_OK(
        bases_basis_from_vectors(test_algebra("+-"), &basis, NULL, NULL, BASES_REAL, 2, skewed));
    uint64_t seed = 3;
    cr_assert(
        check_action("+-", basis, BASES_FULL, random_factors("+-", &seed, 12, true), 3, &seed));
    bases_basis_free(basis);
}

Test(spinors, a_large_boost_keeps_the_part_that_shrinks) {
    const clifford_algebra *algebra = test_algebra("+---");
    bases_basis *basis;
    ASSERT_OK(bases_basis_from_name(algebra, &basis, "weyl"));
    spin_factor boost;
    spin_factors *factors = test_factors();
    ASSERT_OK(spin_factor_from_angle(algebra, &boost, 1, 4, 1400));
    ASSERT_OK(spin_factors_set(algebra, factors, 1, &boost));
    double spinor[8] = {1, 0, 1, 0, 0, 0, 0, 0};
    ASSERT_OK(bases_apply_factors(basis, BASES_FULL, factors, 1, spinor));
    cr_assert_float_eq(spinor[0] / exp(-700), 1, 1e-14);
    cr_assert_float_eq(spinor[2] / exp(700), 1, 1e-14);
    ASSERT_STATUS(bases_apply_factors(basis, BASES_FULL, factors, 1, spinor), CLIFFORD_OVERFLOW);

    double spoiled[16] = {1, [15] = NAN};
    ASSERT_STATUS(bases_apply_factors(basis, BASES_FULL, factors, 2, spoiled), CLIFFORD_NOT_FINITE);
    cr_assert_eq(spoiled[0], 1);
    ASSERT_STATUS(bases_apply_factors(basis, BASES_FULL, factors, 1, NULL), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(bases_apply_factors(basis, BASES_FULL, NULL, 1, spoiled), CLIFFORD_BAD_ARGUMENT);
    ASSERT_OK(bases_apply_factors(basis, BASES_FULL, factors, 0, NULL));
    bases_basis_free(basis);
}

/* One factor at a time leaves nothing to reorder, and shows that no factor is taken too early. */
Test(spinors, many_passes_agree_with_one_factor_at_a_time_and_with_the_vacuum_amplitude) {
    enum { MODES = 15, LENGTH = 2 << MODES };
    const char *metric = test_metric(2 * MODES - 1, 1, 0);
    uint64_t seed = 4;
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra = test_algebra(metric);
        bases_basis *basis;
        ASSERT_OK(bases_basis_from_name(algebra, &basis, "jordan-wigner"));
        spin_factors *factors = random_factors(metric, &seed, 150, backend % 2);
        spin_factors *single = test_factors();
        double *got = random_doubles(&seed, (size_t)2 * LENGTH);
        memset(got, 0, LENGTH * sizeof *got);
        *got = 1;
        double *expected = copy_of((size_t)2 * LENGTH, got);
        const size_t allocations = test_allocation_count();
        ASSERT_OK(bases_apply_factors(basis, BASES_FULL, factors, 2, got));
        cr_assert_eq(test_allocation_count(), allocations);
        for (size_t k = spin_factors_count(factors); k-- > 0;) {
            ASSERT_OK(spin_factors_set(algebra, single, 1, spin_factors_items(factors) + k));
            ASSERT_OK(bases_apply_factors(basis, BASES_FULL, single, 2, expected));
        }
        cr_assert_lt(test_gap((size_t)2 * LENGTH, got, expected), 1e-13);
        bases_amplitude vacuum;
        ASSERT_OK(bases_vacuum_amplitude(algebra, &vacuum, factors));
        cr_assert_lt(hypot(vacuum.real - got[0], vacuum.imaginary - got[1]), 1e-14);
        bases_basis_free(basis);
    }
}

Test(spinors, a_state_of_22_modes_keeps_its_norm_and_comes_back) {
    enum { MODES = 22, LENGTH = 2 << MODES };
    const char *metric = test_metric(2 * MODES, 0, 0);
    const clifford_algebra *algebra = test_algebra(metric);
    bases_basis *basis;
    ASSERT_OK(bases_basis_from_name(algebra, &basis, "jordan-wigner"));
    uint64_t seed = 5;
    spin_factors *factors = random_factors(metric, &seed, 48, false);
    double *given = random_doubles(&seed, LENGTH), *state = copy_of(LENGTH, given);
    setenv("OMP_NUM_THREADS", "2", 1);
    ASSERT_OK(bases_apply_factors(basis, BASES_FULL, factors, 1, state));
    cr_assert_float_eq(norm_of(LENGTH, state) / norm_of(LENGTH, given), 1, 1e-14);
    cr_assert_gt(test_gap(LENGTH, state, given), 1);
    setenv("OMP_NUM_THREADS", "1", 1);
    ASSERT_OK(spin_factors_inverse(algebra, factors, factors));
    ASSERT_OK(bases_apply_factors(basis, BASES_FULL, factors, 1, state));
    cr_assert_lt(test_gap(LENGTH, state, given), 1e-13);
    bases_basis_free(basis);
}

Test(spinors, right_angles_give_exact_zeros) {
    const spin_factor quarter = {SPIN_ROTATION, {1, 6}, M_SQRT1_2, M_SQRT1_2};
    FOR_EACH_BACKEND(backend) {
        bases_basis *basis = default_basis("++++++");
        spin_factors *factors = test_factors();
        ASSERT_OK(spin_factors_set(test_algebra("++++++"), factors, 2,
                                   (const spin_factor[]){quarter, quarter}));
        const spin_matrix y = matrix_new(basis, BASES_FULL);
        ASSERT_OK(bases_from_factors(basis, BASES_FULL, y.entries, factors));
        size_t non_zero = 0;
        for (size_t k = 0; k < y.length; k++)
            non_zero += y.entries[k] != 0;
        cr_assert_eq(non_zero, y.size);
        bases_basis_free(basis);
    }
}
