/* Every back end's batches, against the sparse methods and against exact matrices. */
#include "spin/cover/cover.h"
#include "spin/lift/lift.h"
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const char *const METRICS[] = {"+",      "++",     "-+",      "+++",      "---",
                                      "+--",    "++++",   "+++-",    "+---",     "-+++",
                                      "+-+-",   "+++0",   "-----",   "++++-",    "-++-+",
                                      "++-+-+", "++++++", "+++++++", "++++++++", "++-+++--+-+"};

static const double GUARD = 12345;

/* An array that is aligned for no vector unit, with a guard value before and after it. */
static double *guarded(size_t count) {
    double *values = test_doubles(count + 2) + 1;
    values[-1] = values[count] = GUARD;
    return values;
}

/* Half of the time, changes one entry of an item, or negates or scales many. Returns how far a
 * single entry has moved, or 0 if the change was of another kind. */
static double spoil(double *item, size_t length, size_t row, uint64_t *seed) {
    static const double wild[] = {NAN, INFINITY, -INFINITY, 1e300, 1e150, 1e-300, 2, 0};
    const uint64_t choice = test_random_bits(seed) % 24;
    const size_t at = test_random_bits(seed) % length;
    if (choice < COUNT_OF(wild)) {
        const double moved = fabs(wild[choice] - item[at]);
        item[at] = wild[choice];
        return moved;
    }
    for (size_t k = 0; k < length; k++) {
        if ((choice == 8 && k < row) || choice == 9)
            item[k] = -item[k];
        else if (choice == 10)
            item[k] = 0;
        else if (choice == 11)
            item[k] = 1e200 * item[k];
    }
    return 0;
}

static void random_matrices(const clifford_algebra *algebra, size_t count, double *matrices,
                            uint64_t *seed, double rapidity) {
    const size_t n = clifford_algebra_axes(algebra);
    for (size_t k = 0; k < count; k++)
        ASSERT_OK(spin_random(algebra, matrices + k * n * n, seed, rapidity));
}

static void check_lifts(const clifford_algebra *algebra, size_t count, uint64_t *seed) {
    const size_t n = clifford_algebra_axes(algebra), length = (size_t)1 << (n - 1);
    double *matrices = guarded(count * n * n), *rotors = guarded(count * length);
    double *defects = guarded(count), *expected = test_doubles(length), moved[64] = {0};
    for (size_t k = 0; k < count; k++) {
        random_matrices(algebra, 1, matrices + k * n * n, seed,
                        k % 7 == 3 ? 50 : (double)(k % 5 * 5));
        if (k % 5 == 0)
            moved[k] = spoil(matrices + k * n * n, n * n, n, seed);
    }
    clifford_status each[64], first = CLIFFORD_OK;
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = defects;
    const clifford_status returned =
        spin_lift_batch(algebra, count, matrices, rotors, each, &options);
    clifford_multivector *rotor = test_multivector();
    for (size_t k = 0; k < count; k++) {
        const double *matrix = matrices + k * n * n, *got = rotors + k * length;
        const clifford_status status = spin_lift_sparse(algebra, rotor, matrix, NULL);
        cr_assert_eq(each[k], status, "%s, item %zu", clifford_algebra_metric(algebra), k);
        first = first ? first : status;
        if (status) {
            cr_assert(isnan(got[0]) && isnan(got[length - 1]));
            continue;
        }
        ASSERT_OK(clifford_to_dense_even(algebra, expected, rotor));
        /* A matrix with a slightly wrong entry is accepted, and the two methods may then round it
         * to the group differently. Any other matrix must meet the promised bound. */
        cr_assert_leq(test_dense_distance_up_to_sign(length, got, expected),
                      test_lift_bound(n, matrix) + 4 * fmin(moved[k], options.tolerance));
        cr_assert_gt(got[0], 0);
        ASSERT_OK(spin_lift_batch(algebra, 1, matrix, expected, NULL, NULL));
        cr_assert_eq(test_gap(length, got, expected), 0, "the place in the batch matters");
    }
    cr_assert_eq(returned, first);
    cr_assert(rotors[-1] == GUARD && rotors[count * length] == GUARD && defects[count] == GUARD);
}

Test(batch, ragged_unaligned_lifts_with_bad_matrices_match_the_sparse_method) {
    uint64_t seed = 1;
    FOR_EACH_BACKEND(backend)
        for (size_t m = 0; m < COUNT_OF(METRICS); m++)
            for (size_t count = 0; count < 64; count += 1 + count / 2)
                check_lifts(test_algebra(METRICS[m]), count, &seed);
}

/* The promised error of each entry in the cover of a unit rotor. */
static double cover_bound(size_t n, const double *rotor) {
    double squares = 0;
    for (size_t k = 0; k < (size_t)1 << (n - 1); k++)
        squares += rotor[k] * rotor[k];
    return 8 * (double)n * DBL_EPSILON * squares;
}

static void check_covers(const clifford_algebra *algebra, size_t count, uint64_t *seed) {
    const size_t n = clifford_algebra_axes(algebra), length = (size_t)1 << (n - 1);
    double *matrices = guarded(count * n * n), *rotors = guarded(count * length);
    double *expected = test_doubles(n * n), *exact = guarded(count * n * n);
    for (size_t k = 0; k < count; k++) {
        test_element element = {.metric = clifford_algebra_metric(algebra)};
        test_element_randomize(&element, seed, 1);
        test_element_rotor(&element, rotors + k * length);
        test_element_matrix(&element, exact + k * n * n);
        if (k % 2 == 0)
            spoil(rotors + k * length, length, 1, seed);
    }
    clifford_status each[64], first = CLIFFORD_OK;
    spin_options options = SPIN_OPTIONS_INIT;
    options.tolerance = 1e-12;
    const clifford_status returned =
        spin_cover_batch(algebra, count, rotors, matrices, each, &options);
    clifford_multivector *rotor = test_multivector();
    for (size_t k = 0; k < count; k++) {
        clifford_status status = clifford_from_dense_even(algebra, rotor, rotors + k * length);
        status = status ? status : spin_cover_sparse(algebra, expected, rotor, &options);
        cr_assert_eq(each[k], status, "%s, item %zu", clifford_algebra_metric(algebra), k);
        first = first ? first : status;
        if (status)
            cr_assert(isnan(matrices[k * n * n]) && isnan(matrices[(k + 1) * n * n - 1]));
        else
            cr_assert_leq(test_gap(n * n, matrices + k * n * n, expected),
                          100 * test_lift_bound(n, expected));
        if (k % 2) {
            ASSERT_OK(each[k]);
            cr_assert_leq(test_gap(n * n, matrices + k * n * n, exact + k * n * n),
                          cover_bound(n, rotors + k * length));
        }
    }
    cr_assert_eq(returned, first);
    cr_assert(matrices[-1] == GUARD && matrices[count * n * n] == GUARD);
}

Test(batch, ragged_unaligned_covers_with_bad_rotors_match_the_sparse_method) {
    uint64_t seed = 2;
    FOR_EACH_BACKEND(backend)
        for (size_t m = 0; m < COUNT_OF(METRICS); m++)
            for (size_t count = 0; count < 64; count += 1 + count / 2)
                check_covers(test_algebra(METRICS[m]), count, &seed);
}

Test(batch, a_fault_in_any_entry_gets_the_verdict_of_spin_factorize) {
    static const double faults[] = {NAN, INFINITY, 1e200, 0.3, 0.03, 0.011, 0.009, 0.003};
    uint64_t seed = 3;
    double matrix[121], rotor[1024];
    spin_factors *factors = test_factors();
    FOR_EACH_BACKEND(backend)
        for (size_t m = 0; m < COUNT_OF(METRICS); m++) {
            const clifford_algebra *algebra = test_algebra(METRICS[m]);
            for (size_t k = 0; k < strlen(METRICS[m]) * strlen(METRICS[m]) * COUNT_OF(faults);
                 k++) {
                random_matrices(algebra, 1, matrix, &seed, 1);
                matrix[k / COUNT_OF(faults)] += faults[k % COUNT_OF(faults)];
                ASSERT_STATUS(spin_lift_batch(algebra, 1, matrix, rotor, NULL, NULL),
                              spin_factorize(algebra, factors, matrix, NULL));
            }
        }
}

/* The sparse method allocates, so this also shows that the kernels keep these matrices. They hand
 * over only a rotor whose scalar part is near its uncertainty, as about one in a thousand is at
 * this rapidity. */
Test(batch, half_turns_and_large_boosts_allocate_nothing) {
    static const char *const metrics[] = {"+++",  "+++-",  "+---",    "-+++",
                                          "++--", "+++--", "++++----"};
    uint64_t seed = 7;
    double matrices[40 * 64], rotors[40 * 128];
    FOR_EACH_BACKEND(backend)
        for (size_t m = 0; m < COUNT_OF(metrics); m++) {
            const clifford_algebra *algebra = test_algebra(metrics[m]);
            random_matrices(algebra, 40, matrices, &seed, 25);
            test_element half_turn = {.metric = metrics[m]};
            const unsigned axis = metrics[m][0] != metrics[m][1];
            test_element_append(&half_turn, axis, axis + 1, TEST_PI);
            test_element_matrix(&half_turn, matrices);
            const size_t before = test_allocation_count();
            const clifford_status many = spin_lift_batch(algebra, 40, matrices, rotors, NULL, NULL);
            const clifford_status one = spin_lift_batch(algebra, 1, matrices, rotors, NULL, NULL);
            cr_assert_eq(test_allocation_count(), before, "%s", metrics[m]);
            cr_assert(many == CLIFFORD_OK && one == CLIFFORD_OK);
        }
}

Test(batch, a_call_that_fails_whole_marks_every_item) {
    clifford_status each[2] = {CLIFFORD_OK, CLIFFORD_OK};
    double *buffer = test_doubles(1);
    ASSERT_STATUS(
        spin_lift_batch(test_algebra(test_metric(29, 0, 0)), 2, buffer, buffer, each, NULL),
        CLIFFORD_TOO_MANY_TERMS);
    cr_assert_eq(each[1], CLIFFORD_TOO_MANY_TERMS);
    ASSERT_STATUS(spin_cover_batch(test_algebra("++"), 2, NULL, buffer, each, NULL),
                  CLIFFORD_BAD_ARGUMENT);
}

static clifford_status cover_ten_axes(void *rotor) {
    double matrix[100];
    clifford_algebra *algebra;
    clifford_status status = clifford_algebra_new(&algebra, 10, 0, 0);
    if (!status)
        status = spin_cover(algebra, matrix, rotor, NULL);
    clifford_algebra_free(algebra);
    return status;
}

Test(batch, a_dense_cover_survives_failed_allocations) {
    const clifford_algebra *algebra = test_algebra(test_metric(10, 0, 0));
    clifford_multivector *rotor = test_multivector();
    double matrix[100];
    uint64_t seed = 5;
    random_matrices(algebra, 1, matrix, &seed, 0);
    ASSERT_OK(spin_lift(algebra, rotor, matrix, NULL));
    test_fail_each_allocation(cover_ten_axes, rotor);
}

Test(batch, a_reflection_has_no_dense_rotor_even_under_pin) {
    const double mirror[] = {1, 0, 0, -1};
    double rotor[2];
    spin_options options = SPIN_OPTIONS_INIT;
    options.flags = SPIN_PIN;
    ASSERT_STATUS(spin_lift_batch(test_algebra("++"), 1, mirror, rotor, NULL, &options),
                  CLIFFORD_REFLECTION);
    cr_assert(isnan(rotor[0]) && isnan(rotor[1]));
}

/* No unrolled copy serves this metric, and most of its axes have no boost below them. */
Test(batch, many_positive_axes_before_a_mixed_tail) {
    static test_element element = {.metric = "+++++++++++-+"};
    const size_t n = strlen(element.metric), length = (size_t)1 << (n - 1);
    double *matrix = test_doubles(n * n), *exact = test_doubles(length),
           *rotor = test_doubles(length);
    uint64_t seed = 1;
    test_element_randomize(&element, &seed, 1);
    test_element_matrix(&element, matrix);
    test_element_rotor(&element, exact);
    FOR_EACH_BACKEND(backend) {
        ASSERT_OK(spin_lift_batch(test_algebra(element.metric), 1, matrix, rotor, NULL, NULL));
        cr_assert_leq(test_dense_distance_up_to_sign(length, rotor, exact),
                      test_lift_bound(n, matrix));
    }
}
