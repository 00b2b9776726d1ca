/* Exp and log of batches in six to twelve axes, against the power series and the general method. */
#include "spin/rotors/by_matrix/medium.h"
#include "spin/rotors/operations.h"

#include "spin/rotors/general/general.h"
#include "tests/spin/rotors/general/series.h"
#include "tests/spin/rotors/reference.h"

#include <math.h>
#include <string.h>

/* A batch of this many items ends in a group that is not full. */
enum { COUNT = 11, MOST_PLANES = SPIN_MEDIUM_AXES * (SPIN_MEDIUM_AXES - 1) / 2 };

static size_t count_planes(const clifford_algebra *algebra) {
    return (size_t)algebra->n * (algebra->n - 1) / 2;
}

static clifford_multivector *from_planes(const clifford_algebra *algebra, const double *dense) {
    clifford_term terms[MOST_PLANES];
    size_t count = 0;
    for (unsigned j = 1; j < algebra->n; j++)
        for (unsigned i = 0; i < j; i++, count++)
            terms[count] = (clifford_term){1U << i | 1U << j, dense[count]};
    clifford_multivector *x = test_multivector();
    ASSERT_OK(clifford_from_terms(algebra, x, count, terms));
    return x;
}

static void to_planes(const clifford_algebra *algebra, double *dense,
                      const clifford_multivector *x) {
    for (unsigned j = 1; j < algebra->n; j++)
        for (unsigned i = 0; i < j; i++)
            *dense++ = clifford_multivector_coefficient(x, 1U << i | 1U << j);
}

static clifford_multivector *from_rotor(const clifford_algebra *algebra, const double *dense) {
    clifford_multivector *x = test_multivector();
    ASSERT_OK(clifford_from_dense_even(algebra, x, dense));
    return x;
}

static clifford_multivector *reference_exp(const clifford_algebra *algebra,
                                           const clifford_multivector *bivector) {
    return (algebra->n == 6 ? series_exp : series_long_exp)(algebra, bivector);
}

/* Holds the rotors to the manual's bound, and the logarithms to giving their rotors back. They must
 * also be within log_bound of those of the general method, which shows them to be on its branch. */
static void check_batch(const clifford_algebra *algebra, size_t count, const double *bivectors,
                        double log_bound) {
    const size_t n = algebra->n, planes = count_planes(algebra),
                 length = spin_rotor_length(algebra);
    double *rotors = test_doubles(count * length), *logs = test_doubles(count * planes);
    double *matrix = test_doubles(n * n);
    ASSERT_OK(spin_exp_batch(algebra, count, bivectors, rotors, NULL, NULL));
    ASSERT_OK(spin_log_batch(algebra, count, rotors, logs, NULL, NULL));
    for (size_t k = 0; k < count; k++) {
        const clifford_multivector *bivector = from_planes(algebra, bivectors + k * planes);
        const clifford_multivector *logarithm = from_planes(algebra, logs + k * planes);
        clifford_multivector *rotor = from_rotor(algebra, rotors + k * length);
        ASSERT_OK(spin_matrix_exp(algebra, matrix, bivector));
        const double bound = test_lift_bound(n, matrix);
        ASSERT_NEAR(algebra, rotor, reference_exp(algebra, bivector),
                    bound * fmax(1, test_distance(bivector, test_multivector())));
        ASSERT_NEAR(algebra, reference_exp(algebra, logarithm), rotor, 4 * bound);
        ASSERT_OK(spin_general_log(algebra, rotor, rotor));
        ASSERT_NEAR(algebra, logarithm, rotor, log_bound);
    }
}

static double *random_bivectors(const clifford_algebra *algebra, size_t count, uint64_t *seed,
                                double size) {
    double *bivectors = test_doubles(count * count_planes(algebra));
    for (size_t k = 0; k < count * count_planes(algebra); k++)
        bivectors[k] = test_uniform(seed, -size, size);
    return bivectors;
}

Test(medium, agrees_with_the_references_at_every_size) {
    static const char *const metrics[] = {"++++++",   "+++++-",   "+-+-+-",    "-------",
                                          "++++++++", "-+++++++", "+++++++--", "++++++++++++"};
    FOR_EACH_BACKEND(backend) {
        uint64_t seed = 1;
        for (size_t k = 0; k < COUNT_OF(metrics); k++) {
            const clifford_algebra *algebra = test_algebra(metrics[k]);
            const size_t count = algebra->n > 8 ? 2 : COUNT;
            check_batch(algebra, count, random_bivectors(algebra, count, &seed, 1e-40), 1e-15);
            check_batch(algebra, count, random_bivectors(algebra, count, &seed, 1e-5), 2e-15);
            check_batch(algebra, count, random_bivectors(algebra, count, &seed, 0.3), 1e-14);
            check_batch(algebra, count, random_bivectors(algebra, count, &seed, 1.2), 1e-11);
        }
    }
}

Test(medium, holds_at_half_turns_and_on_isoclinic_and_null_bivectors) {
    static const char *const cases[][2] = {
        {"++++++", "0"},
        {"++++++", "1.5707963267948966*e12 + 0.3*e34"},
        {"++++++", "1.5707*e12 + 0.3*e34"},
        {"++++++", "1.5709*e12 + 0.3*e34 + e56"},
        {"++++++", "0.7*e12 + 0.7*e34 + 0.7*e56"},
        {"++++++", "3.1*e12 + 0.01*e34"},
        {"++++++", "40*e12 + 500*e34"},
        {"+++++-", "e15 + e16"},
        {"+++++-", "e15 + e16 + 2*e23"},
        {"+++++-", "6*e16 + 2*e23"},
    };
    FOR_EACH_BACKEND(backend) {
        uint64_t seed = 2;
        for (size_t k = 0; k < COUNT_OF(cases); k++) {
            const clifford_algebra *algebra = test_algebra(cases[k][0]);
            const clifford_multivector *bivector = test_parse(algebra, cases[k][1]);
            const clifford_multivector *frame =
                series_exp(algebra, series_random_bivector(algebra, &seed, 0.3));
            double bivectors[2 * MOST_PLANES];
            to_planes(algebra, bivectors, bivector);
            to_planes(algebra, bivectors + count_planes(algebra),
                      series_sandwich(algebra, frame, bivector));
            check_batch(algebra, 2, bivectors, 1e-11);
        }
    }
}

static clifford_status refuse_item(const clifford_block *item) {
    (void)item;
    return CLIFFORD_NO_CONVERGENCE;
}

/* The general method would hide a kernel that has stopped working, so here it is left out. */
Test(medium, needs_no_general_method_for_ordinary_input) {
    static const char *const metrics[] = {"+++++++", "++++++++", "+++++-", "++++++++++"};
    FOR_EACH_BACKEND(backend) {
        uint64_t seed = 3;
        for (size_t k = 0; k < COUNT_OF(metrics); k++) {
            const clifford_algebra *algebra = test_algebra(metrics[k]);
            double *bivectors = random_bivectors(algebra, COUNT, &seed, algebra->q ? 0.5 : 2);
            double *rotors = test_doubles(COUNT * spin_rotor_length(algebra));
            clifford_operation exp = spin_exp_operation, log = spin_log_operation;
            exp.general = log.general = refuse_item;
            ASSERT_OK(spin_run_unary(&exp, algebra, COUNT, bivectors, rotors, NULL, NULL));
            ASSERT_OK(spin_run_unary(&log, algebra, COUNT, rotors, bivectors, NULL, NULL));
        }
    }
}

Test(medium, a_bad_item_does_not_touch_the_others) {
    enum { PLANES = 28, LENGTH = 128 };
    const clifford_algebra *algebra = test_algebra("+++++++-");
    uint64_t seed = 4;
    double *bivectors = random_bivectors(algebra, COUNT, &seed, 0.3);
    double rotors[COUNT][LENGTH], logs[COUNT][PLANES], alone[LENGTH], defects[COUNT];
    clifford_status each[COUNT];
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = defects;
    bivectors[PLANES] = NAN;
    bivectors[COUNT * PLANES - 1] = 1e4;
    ASSERT_STATUS(spin_exp_batch(algebra, COUNT, bivectors, *rotors, each, NULL),
                  CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(each[COUNT - 1], CLIFFORD_OVERFLOW);
    ASSERT_OK(spin_exp_batch(algebra, 1, bivectors + (size_t)2 * PLANES, alone, NULL, NULL));
    cr_assert_eq(test_gap(LENGTH, alone, rotors[2]), 0);
    rotors[3][LENGTH - 1] += 0.5;
    rotors[4][LENGTH - 1] += 1e-6;
    for (size_t k = 0; k < LENGTH; k++)
        rotors[5][k] *= 2;
    ASSERT_STATUS(spin_log_batch(algebra, COUNT, (const double *)rotors, *logs, each, &options),
                  CLIFFORD_NOT_FINITE);
    for (size_t k = 0; k < COUNT - 1; k++) {
        ASSERT_STATUS(each[k], k == 1             ? CLIFFORD_NOT_FINITE
                               : k == 3 || k == 5 ? CLIFFORD_NOT_VERSOR
                                                  : CLIFFORD_OK);
        if (each[k])
            cr_assert(isnan(logs[k][0]));
        else
            cr_assert_leq(test_gap(PLANES, logs[k], bivectors + k * PLANES), k == 4 ? 1e-6 : 1e-14);
    }
    cr_assert(defects[0] < 1e-14 && defects[4] > 1e-7);
}

static clifford_status take_logs(void *algebra) {
    const double rotor[32] = {0.6, 0.8};
    double bivector[15];
    return spin_log_batch(algebra, 1, rotor, bivector, NULL, NULL);
}

Test(medium, every_allocation_may_fail) {
    test_fail_each_allocation(take_logs, test_algebra("++++++"));
}

/* Angles of every awkward size, in rotors of either sign, some of which have drifted. */
Test(medium, awkward_input_gets_the_verdict_of_the_general_method) {
    static const char *const metrics[] = {"++++++", "+++++-", "+-+-++", "+--+-+"};
    static const double drifts[] = {0, 0, 1e-7, 1e-4, 3e-2};
    const clifford_operation *const operations[] = {&spin_log_operation, &spin_normalize_operation,
                                                    NULL};
    uint64_t seed = 5;
    space s;
    for (size_t k = 0; k < 800; k++) {
        space_from_metric(&s, metrics[k / 200]);
        const clifford_algebra *algebra = test_algebra(s.metric);
        double rotor[MOST_TERMS], ours[MOST_TERMS], theirs[MOST_TERMS];
        even_to_rotor(&s, rotor,
                      even_scaled(even_exp(&s, awkward_bivector(&s, &seed)), k % 3 ? 1 : -1));
        for (size_t j = 0; j < s.terms; j++)
            rotor[j] *= 1 + drifts[k % COUNT_OF(drifts)] * test_uniform(&seed, -1, 1);
        for (size_t j = 0; operations[j]; j++) {
            clifford_operation general = *operations[j];
            memset(general.tiers, 0, sizeof general.tiers);
            const clifford_status status =
                spin_run_unary(operations[j], algebra, 1, rotor, ours, NULL, NULL);
            const clifford_status verdict =
                spin_run_unary(&general, algebra, 1, rotor, theirs, NULL, NULL);
            cr_expect_eq(status, verdict, "%s gives %d, not %d, for item %zu", general.name, status,
                         verdict, k);
        }
    }
}
