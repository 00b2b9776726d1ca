/* Tests of the Jordan-Wigner basis, its states and its vacuum amplitude, against Kronecker products
 * that are written out here. */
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
        const bool fits = sizes[k] <= 52;
        ASSERT_STATUS(bases_spinor_shape(basis, BASES_FULL, &field, &size),
                      fits ? CLIFFORD_OK : CLIFFORD_MATRIX_TOO_LARGE);
        cr_assert(!fits || (field == BASES_COMPLEX && size == (size_t)1 << sizes[k] / 2));
        if (!fits)
            ASSERT_STATUS(bases_apply_factors(basis, BASES_FULL, test_factors(), 1, &unused),
                          CLIFFORD_MATRIX_TOO_LARGE);
        ASSERT_STATUS(bases_spinor_shape(basis, BASES_COMPACT, &field, &size),
                      sizes[k] <= 54 ? CLIFFORD_OK : CLIFFORD_MATRIX_TOO_LARGE);
        bases_basis_free(basis);
    }
    bases_basis *none;
    ASSERT_STATUS(bases_basis_from_name(test_algebra("+++"), &none, "jordan-wigner"),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(bases_basis_from_name(test_algebra("+++0"), &none, "jordan-wigner"),
                  CLIFFORD_WRONG_SIGNATURE);
    cr_assert_null(none);
}

static void multiply(size_t size, double complex *out, const double complex *matrix,
                     const double complex *state) {
    for (size_t i = 0; i < size; i++) {
        out[i] = 0;
        for (size_t j = 0; j < size; j++)
            out[i] += matrix[i * size + j] * state[j];
    }
}

/* Applies the factors to a state as their definition says: each is cosine - e_i^2 sine e_i e_j. */
static void apply_by_definition(const char *metric, const spin_factors *factors,
                                double complex *state) {
    const size_t size = (size_t)1 << strlen(metric) / 2;
    double complex *axes[12], *once = complex_zeros(size), *twice = complex_zeros(size);
    for (size_t axis = 0; metric[axis]; axis++)
        axes[axis] = kronecker_product(metric, axis);
    for (size_t k = spin_factors_count(factors); k-- > 0;) {
        const spin_factor *factor = &spin_factors_items(factors)[k];
        const size_t i = factor->plane[0] - 1U, j = factor->plane[1] - 1U;
        multiply(size, once, axes[j], state);
        multiply(size, twice, axes[i], once);
        const double sine = metric[i] == '+' ? factor->sine : -factor->sine;
        for (size_t r = 0; r < size; r++)
            state[r] = i == j ? once[r] : factor->cosine * state[r] - sine * twice[r];
    }
}

Test(jordan_wigner, factors_act_as_the_kronecker_products_do) {
    uint64_t seed = 2;
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < COUNT_OF(METRICS); k++) {
            const char *metric = METRICS[k];
            const size_t length = (size_t)2 << strlen(metric) / 2, count = 1 + k % 3;
            bases_basis *basis = jordan_wigner(metric);
            const spin_factors *factors = random_factors(metric, &seed, 30, true);
            double *got = random_doubles(&seed, count * length);
            double *expected =
                memcpy(test_doubles(count * length), got, count * length * sizeof *got);
            ASSERT_OK(bases_apply_factors(basis, BASES_FULL, factors, count, got));
            for (size_t item = 0; item < count; item++)
                apply_by_definition(metric, factors, (double complex *)(expected + item * length));
            cr_assert_lt(test_gap(count * length, got, expected), 1e-13, "%s", metric);
            bases_basis_free(basis);
        }
}

static double complex amplitude_of(const char *metric, const spin_factors *factors) {
    bases_amplitude found;
    ASSERT_OK(bases_vacuum_amplitude(test_algebra(metric), &found, factors));
    const double complex value = found.real + found.imaginary * I;
    cr_assert_leq(cabs(exp(found.logarithm) * cexp(found.phase * I) - value), 1e-14 * cabs(value));
    return value;
}

/* Short lists leave axes untouched, and half-turns and reflections make many amplitudes zero. */
Test(jordan_wigner, the_vacuum_amplitude_is_the_first_entry) {
    uint64_t seed = 3;
    for (size_t k = 0; k < COUNT_OF(METRICS); k++)
        for (size_t count = 0; count < 48; count++) {
            const char *metric = METRICS[k];
            const spin_factors *factors = random_factors(metric, &seed, count % 24, count >= 24);
            double complex *state = complex_zeros((size_t)1 << strlen(metric) / 2);
            *state = 1;
            apply_by_definition(metric, factors, state);
            cr_assert_lt(cabs(amplitude_of(metric, factors) - *state), 1e-13, "%s %zu", metric,
                         count);
        }
    bases_amplitude unused;
    ASSERT_STATUS(bases_vacuum_amplitude(test_algebra("+++"), &unused, test_factors()),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(bases_vacuum_amplitude(test_algebra("++"), &unused,
                                         random_factors("++++++", &seed, 9, false)),
                  CLIFFORD_NO_SUCH_AXIS);
    ASSERT_STATUS(bases_vacuum_amplitude(NULL, &unused, test_factors()), CLIFFORD_BAD_ARGUMENT);
}

/* The batches have other references and other flips: one pair, a few, and many. */
Test(jordan_wigner, amplitudes_are_the_entries_of_the_matrix) {
    enum { MOST_PAIRS = 24, MOST_MODES = 5 };
    uint64_t seed = 6;
    for (size_t k = 0; k + 1 < COUNT_OF(METRICS); k++)
        for (size_t round = 0; round < 24; round++) {
            const char *metric = METRICS[k];
            const size_t modes = strlen(metric) / 2, size = (size_t)1 << modes;
            const size_t count = round % 3 == 0 ? MOST_PAIRS : round % 3 == 1 ? 1 : 3;
            const spin_factors *factors = random_factors(metric, &seed, round, round % 4 > 1);
            uint8_t states[2][MOST_PAIRS * MOST_MODES];
            size_t index[2][MOST_PAIRS] = {{0}};
            for (size_t side = 0; side < 2; side++)
                for (size_t m = 0; m < count * modes; m++) {
                    states[side][m] = test_uniform(&seed, 0, 1) < 0.5;
                    index[side][m / modes] = 2 * index[side][m / modes] + states[side][m];
                }
            bases_amplitude found[MOST_PAIRS];
            ASSERT_OK(bases_amplitudes(test_algebra(metric), found, factors, count, states[0],
                                       states[1], NULL));
            for (size_t item = 0; item < count; item++) {
                double complex *state = complex_zeros(size);
                state[index[1][item]] = 1;
                apply_by_definition(metric, factors, state);
                const double complex got = found[item].real + found[item].imaginary * I;
                cr_assert_lt(cabs(got - state[index[0][item]]), 1e-13, "%s %zu", metric, round);
            }
        }
}

Test(jordan_wigner, a_lost_amplitude_does_not_stop_the_others) {
    const clifford_algebra *algebra = test_algebra("+-");
    spin_factors *factors = test_factors();
    spin_factor boost;
    ASSERT_OK(spin_factor_from_angle(algebra, &boost, 1, 2, -50));
    ASSERT_OK(spin_factors_set(algebra, factors, 1, &boost));
    const uint8_t bras[] = {0, 1, 1, 2}, kets[] = {0, 0, 1, 0};
    bases_amplitude found[4];
    clifford_status each[4];
    ASSERT_STATUS(bases_amplitudes(algebra, found, factors, 3, bras, kets, each),
                  CLIFFORD_PRECISION_LOST);
    cr_assert(each[0] == CLIFFORD_PRECISION_LOST && isnan(found[0].real));
    cr_assert(!each[1] && found[1].real == 0 && !each[2]);
    cr_assert_float_eq(found[2].logarithm, 25, 1e-13);
    ASSERT_STATUS(bases_amplitudes(algebra, found, factors, 4, bras, kets, NULL),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_OK(bases_amplitudes(algebra, NULL, factors, 0, NULL, NULL, NULL));
}

Test(jordan_wigner, a_vacuum_amplitude_under_a_boost_keeps_its_digits_or_is_refused) {
    const clifford_algebra *algebra = test_algebra("+-");
    spin_factors *factors = test_factors();
    for (int rapidity = -60; rapidity <= 60; rapidity++) {
        spin_factor items[2];
        bases_amplitude found;
        ASSERT_OK(spin_factor_from_angle(algebra, &items[0], 1, 2, rapidity));
        ASSERT_OK(spin_factor_from_angle(algebra, &items[1], 1, 1, 0));
        ASSERT_OK(spin_factors_set(algebra, factors, 1, items));
        ASSERT_STATUS(bases_vacuum_amplitude(algebra, &found, factors),
                      rapidity < -18 ? CLIFFORD_PRECISION_LOST : CLIFFORD_OK);
        if (rapidity >= -18)
            cr_assert_lt(fabs(found.real / exp(rapidity / 2.0) - 1), 1e-7, "%d", rapidity);
        ASSERT_OK(spin_factors_set(algebra, factors, 2, items));
        cr_assert(amplitude_of("+-", factors) == 0);
    }
}

/* Each pair of modes is rotated almost out of the vacuum, and given a phase. That is conjugated by
 * rotations that keep the number of particles: they mix all modes, but fix the vacuum. */
Test(jordan_wigner, a_vacuum_amplitude_of_200_modes_keeps_its_phase_past_underflow) {
    enum { MODES = 200, LAYERS = 40, MOST = 2 * LAYERS * MODES + MODES };
    const clifford_algebra *algebra = test_algebra(test_metric(2 * MODES, 0, 0));
    static spin_factor items[MOST];
    size_t count = 0;
    uint64_t seed = 4;
    for (unsigned layer = 0; layer < LAYERS; layer++)
        for (unsigned axis = 1 + layer % 2 * 2; axis + 3 <= 2 * MODES; axis += 4) {
            const double angle = test_uniform(&seed, -3, 3);
            for (unsigned k = axis; k < axis + 2; k++)
                ASSERT_OK(spin_factor_from_angle(algebra, &items[count++], k, k + 2, angle));
        }
    const size_t mixing = count;
    for (unsigned axis = 1; axis < 2 * MODES; axis += 4) {
        ASSERT_OK(spin_factor_from_angle(algebra, &items[count++], axis, axis + 1, 0.05));
        ASSERT_OK(spin_factor_from_angle(algebra, &items[count++], axis, axis + 2, M_PI - 2e-4));
    }
    for (size_t k = mixing; k-- > 0; count++) {
        items[count] = items[k];
        items[count].sine = -items[k].sine;
    }
    spin_factors *factors = test_factors();
    ASSERT_OK(spin_factors_set(algebra, factors, count, items));
    bases_amplitude found;
    ASSERT_OK(bases_vacuum_amplitude(algebra, &found, factors));
    cr_assert(found.real == 0 && found.imaginary == 0);
    cr_assert_float_eq(found.logarithm, MODES / 2.0 * log(sin(1e-4)), 1e-7);
    cr_assert_float_eq(found.phase, -MODES / 2.0 * 0.025, 1e-7);
}

typedef struct small_circuit {
    const clifford_algebra *algebra;
    const spin_factors *factors;
} small_circuit;

static clifford_status make_a_basis_and_an_amplitude(void *context) {
    const small_circuit *circuit = context;
    bases_basis *basis = NULL;
    bases_amplitude unused;
    const clifford_status status = bases_basis_from_name(circuit->algebra, &basis, "jordan-wigner");
    bases_basis_free(basis);
    return status ? status : bases_vacuum_amplitude(circuit->algebra, &unused, circuit->factors);
}

Test(jordan_wigner, survives_failed_allocations) {
    uint64_t seed = 5;
    small_circuit circuit = {test_algebra("++++"), random_factors("++++", &seed, 5, false)};
    test_fail_each_allocation(make_a_basis_and_an_amplitude, &circuit);
}
