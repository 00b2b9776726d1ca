/* Tests of bases_lift_batch and bases_cover_batch. The road of small forms is held to rotors that
 * the tests multiply out themselves, and to the verdicts of the general methods. */
#include "bases/basis.h"
#include "tests/bases/spin_matrix.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* More than one chunk of the small road, and no multiple of any vector's lanes. */
enum { COUNT = 203 };

static const char *const METRICS[] = {"+",     "++",     "+-",     "+++",     "-++",     "+++-",
                                      "+---",  "++++",   "+-+-",   "----",    "+++++",   "++++-",
                                      "-+-++", "++++--", "++++++", "-++++++", "++++++++"};

/* Some items are boosted by a rapidity of 12, some along an axis, and some are half-turns. */
static void make_item(const char *metric, size_t item, uint64_t *seed, double *matrix,
                      double *rotor) {
    test_element element = {.metric = metric};
    const unsigned last = (unsigned)strlen(metric) - 1;
    if (item % 5 == 4 && last > 0)
        test_element_append(&element, 0, last, metric[0] == metric[last] ? TEST_PI : 12);
    else
        test_element_randomize(&element, seed, item % 5 == 3 ? 12 : 1);
    test_element_matrix(&element, matrix);
    test_element_rotor(&element, rotor);
}

static void check_batch(const char *metric, bases_form form, uint64_t *seed) {
    const clifford_algebra *algebra = test_algebra(metric);
    bases_basis *basis = default_basis(metric);
    const spin_matrix one = matrix_new(basis, form);
    const size_t n = strlen(metric), entries = n * n, blades = (size_t)1 << (n - 1);
    double *matrices = test_doubles(COUNT * entries), *back = test_doubles(COUNT * entries);
    double *rotors = test_doubles(COUNT * blades), *spins = test_doubles(COUNT * one.length);
    for (size_t k = 0; k < COUNT; k++)
        make_item(metric, k, seed, matrices + k * entries, rotors + k * blades);
    ASSERT_OK(bases_lift_batch(basis, form, COUNT, matrices, spins, NULL, NULL));
    ASSERT_OK(bases_cover_batch(basis, form, COUNT, spins, back, NULL, NULL));
    clifford_multivector *rotor = test_multivector();
    for (size_t k = 0; k < COUNT; k++) {
        const double *x = matrices + k * entries, *spin = spins + k * one.length;
        ASSERT_OK(clifford_from_dense_even(algebra, rotor, rotors + k * blades));
        ASSERT_OK(bases_from_multivector(basis, form, one.entries, rotor));
        const double bound = test_lift_bound(n, x);
        cr_assert_leq(test_dense_distance_up_to_sign(one.length, spin, one.entries), bound,
                      "%s %zu", metric, k);
        ASSERT_OK(spin_lift(algebra, rotor, x, NULL));
        ASSERT_OK(bases_from_multivector(basis, form, one.entries, rotor));
        cr_assert_lt(test_gap(one.length, spin, one.entries), matrix_largest(one) / 2, "the sign");
        ASSERT_OK(bases_lift(basis, form, one.entries, x, NULL));
        cr_assert_eq(test_gap(one.length, spin, one.entries), 0, "%s %zu alone", metric, k);
        const double size = matrix_largest(one);
        cr_assert_leq(test_gap(entries, back + k * entries, x), 8 * bound * size * size);
    }
    bases_basis_free(basis);
}

Test(batch, agrees_with_exact_rotors_in_every_small_form) {
    uint64_t seed = 1;
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < COUNT_OF(METRICS); k++) {
            check_batch(METRICS[k], BASES_FULL, &seed);
            check_batch(METRICS[k], BASES_COMPACT, &seed);
        }
}

Test(batch, keeps_the_small_entries_of_large_boosts) {
    bases_basis *basis = default_basis("+++-");
    double matrices[COUNT][16], back[COUNT][16], spins[COUNT][8];
    for (size_t k = 0; k < COUNT; k++) {
        test_element element = {.metric = "+++-"};
        test_element_append(&element, 0, 1, 0.7);
        test_element_append(&element, 2, 3, (long double)k / 2);
        test_element_matrix(&element, matrices[k]);
    }
    ASSERT_OK(bases_lift_batch(basis, BASES_COMPACT, COUNT, *matrices, *spins, NULL, NULL));
    ASSERT_OK(bases_cover_batch(basis, BASES_COMPACT, COUNT, *spins, *back, NULL, NULL));
    for (size_t k = 0; k < COUNT; k++) {
        cr_assert_float_eq(spins[k][6] / (exp(-(double)k / 4) * cos(0.35)), 1, 1e-14, "%zu", k);
        cr_assert_float_eq(back[k][0], cos(0.7), 1e-14, "%zu", k);
    }
    bases_basis_free(basis);
}

static void check_refused(size_t length, const double *result, clifford_status status) {
    for (size_t k = 0; k < length; k++)
        cr_assert_eq(isnan(result[k]) != 0, status != CLIFFORD_OK);
}

Test(batch, a_refused_matrix_does_not_stop_the_others) {
    bases_basis *basis = default_basis("+++-");
    const clifford_status causes[] = {CLIFFORD_OK, CLIFFORD_NOT_IN_GROUP, CLIFFORD_NOT_FINITE,
                                      CLIFFORD_REFLECTION, CLIFFORD_TIME_REVERSED};
    const double diagonals[][2] = {{1, 1}, {2, 1}, {NAN, 1}, {-1, 1}, {-1, -1}};
    double matrices[COUNT][16] = {{0}}, spins[COUNT * 16], defects[COUNT];
    for (size_t k = 0; k < COUNT; k++) {
        matrices[k][5] = matrices[k][10] = 1;
        matrices[k][0] = diagonals[k % 5][0];
        matrices[k][15] = diagonals[k % 5][1];
    }
    clifford_status each[COUNT];
    for (unsigned way = 0; way < 4; way++) {
        const bases_form form = way % 2 ? BASES_COMPACT : BASES_FULL;
        const spin_options options = {sizeof options, 1e-3, defects, way / 2 ? SPIN_PIN : 0};
        const size_t length = matrix_new(basis, form).length;
        ASSERT_STATUS(bases_lift_batch(basis, form, COUNT, *matrices, spins, each, &options),
                      CLIFFORD_NOT_IN_GROUP);
        for (size_t k = 0; k < COUNT; k++) {
            const bool pinned = options.flags && form == BASES_FULL && k % 5 >= 3;
            ASSERT_STATUS(each[k], pinned ? CLIFFORD_OK : causes[k % 5]);
            check_refused(length, spins + k * length, each[k]);
            cr_assert_eq(defects[k] < 1e-15, k % 5 == 0 || k % 5 >= 3);
        }
    }
    ASSERT_STATUS(bases_lift_batch(NULL, BASES_FULL, COUNT, *matrices, spins, each, NULL),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(each[COUNT - 1], CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(bases_cover_batch(basis, BASES_FULL, 1, spins, NULL, NULL, NULL),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_OK(bases_cover_batch(basis, BASES_FULL, 0, NULL, NULL, NULL, NULL));
    bases_basis_free(basis);
}

/* Spoils lifts by scaling them, or by noise in each entry, at sizes on both sides of the tolerance.
 * Returns how many the cover accepts. */
static size_t check_verdicts(const char *metric, bases_form form, uint64_t *seed) {
    bases_basis *basis = default_basis(metric);
    const size_t length = matrix_new(basis, form).length, entries = strlen(metric) * strlen(metric);
    double *spins = test_doubles(COUNT * length), *matrices = test_doubles(COUNT * entries);
    for (size_t k = 0; k < COUNT; k++) {
        double *spin = spins + k * length;
        ASSERT_OK(
            bases_lift(basis, form, spin, random_matrix(metric, seed, (double)(k % 7)), NULL));
        const double noise = pow(10, test_uniform(seed, k % 3 ? -4 : -16, -1));
        for (size_t j = 0; j < length; j++)
            spin[j] *= 1 + noise * (k % 2 ? 1 : test_uniform(seed, -1, 1));
    }
    spins[5 * length] = INFINITY;
    double defects[COUNT], defect, *matrix = test_doubles(entries);
    clifford_status each[COUNT];
    spin_options options = {sizeof options, SPIN_DEFAULT_TOLERANCE, defects, 0};
    cr_assert_neq(bases_cover_batch(basis, form, COUNT, spins, matrices, each, &options), 0);
    options.defects = &defect;
    size_t accepted = 0;
    for (size_t k = 0; k < COUNT; k++) {
        ASSERT_STATUS(
            bases_cover_general(&basis->forms[form], matrix, spins + k * length, &options),
            each[k]);
        check_refused(entries, matrices + k * entries, each[k]);
        if (each[k])
            continue;
        accepted++;
        /* A spoiled matrix has no one right cover, and the two methods test different equations. */
        cr_assert(defects[k] > defect / 2 - 1e-9 && defects[k] < 4 * defect + 1e-9);
        cr_assert_lt(test_gap(entries, matrix, matrices + k * entries), 4 * defect + 1e-9);
    }
    bases_basis_free(basis);
    return accepted;
}

Test(batch, covers_with_the_verdicts_of_the_general_method) {
    uint64_t seed = 2;
    for (size_t k = 0; k < COUNT_OF(METRICS); k++)
        for (bases_form form = BASES_FULL; form <= BASES_COMPACT; form++) {
            const size_t accepted = check_verdicts(METRICS[k], form, &seed);
            cr_assert(accepted > 10 && accepted < COUNT - 5, "%s: %zu", METRICS[k], accepted);
        }
}

Test(batch, ordinary_small_items_need_no_allocation_and_threads_change_nothing) {
    enum { MANY = 30011 };
    bases_basis *basis = default_basis("+++-");
    uint64_t seed = 3;
    double *matrices = test_doubles((size_t)MANY * 16), *spins = test_doubles((size_t)MANY * 8);
    const clifford_algebra *algebra = test_algebra("+++-");
    for (size_t k = 0; k < MANY; k++)
        ASSERT_OK(spin_random(algebra, matrices + k * 16, &seed, 2));
    setenv("OMP_NUM_THREADS", "2", 1);
    ASSERT_OK(bases_lift_batch(basis, BASES_COMPACT, MANY, matrices, spins, NULL, NULL));
    const size_t allocations = test_allocation_count();
    for (size_t k = 0; k < MANY; k += 97) {
        double spin[8], back[16];
        ASSERT_OK(bases_lift(basis, BASES_COMPACT, spin, matrices + k * 16, NULL));
        cr_assert_eq(test_gap(8, spin, spins + k * 8), 0);
        ASSERT_OK(bases_cover(basis, BASES_COMPACT, back, spin, NULL));
    }
    cr_assert_eq(test_allocation_count(), allocations);
    bases_basis_free(basis);
}
