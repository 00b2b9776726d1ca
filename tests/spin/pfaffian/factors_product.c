/* Tests that the product of two lists of factors is the product of their versors, sign included. */
#include "tests/spin/lists.h"

#include <math.h>
#include <string.h>

static size_t count_of_kind(const spin_factors *list, spin_factor_kind kind) {
    size_t count = 0;
    for (size_t k = 0; k < spin_factors_count(list); k++)
        count += spin_factors_items(list)[k].kind == kind;
    return count;
}

static void check_product(const clifford_algebra *algebra, const spin_factors *a,
                          const spin_factors *b, double bound) {
    const char *metric = clifford_algebra_metric(algebra);
    spin_factors *product = test_factors();
    clifford_multivector *expected = test_multivector();
    ASSERT_OK(spin_factors_product(algebra, product, a, b));
    ASSERT_OK(
        clifford_product(algebra, expected, list_expand(algebra, a), list_expand(algebra, b)));
    const double error = test_distance(list_expand(algebra, product), expected);
    cr_assert_leq(error, bound, "%s: off by %g", metric, error);

    size_t n = 0, null = 0;
    for (; metric[n]; n++)
        null += metric[n] == '0';
    const size_t reflections = count_of_kind(product, SPIN_REFLECTION);
    cr_assert_leq(spin_factors_count(product) - reflections,
                  (n * (n - 1) + 3 * null * (null - 1)) / 2);
    cr_assert_leq(reflections, 4);
}

Test(factors_product, is_the_product_of_the_expansions) {
    uint64_t seed = 1;
    const clifford_algebra *algebra;
    for (unsigned index = 0; (algebra = list_next_algebra(&index, 10));) {
        const size_t counts[] = {0, 1, 1, 2, 3, 8, 40};
        for (size_t k = 0; k < COUNT_OF(counts); k++) {
            const spin_factors *a = list_random(algebra, &seed, counts[k]);
            check_product(algebra, a, list_random(algebra, &seed, counts[k]), 1e-12);
            check_product(algebra, a, a, 1e-12);
        }
        const spin_factors *dense = list_dense(algebra, &seed, 1);
        check_product(algebra, dense, list_dense(algebra, &seed, 1), 1e-12);
    }
}

Test(factors_product, refuses_a_translation_that_a_boost_has_swamped) {
    static const struct {
        const char *metric;
        double held, lost;
    } cases[] = {{"+-0", 15, 35}, {"+-00", 7, 20}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const clifford_algebra *algebra = test_algebra(cases[k].metric);
        spin_factors *shift = test_factors(), *held = test_factors(), *lost = test_factors();
        for (unsigned null = 3; null <= clifford_algebra_axes(algebra); null++)
            list_append(algebra, shift, null - 2, null, 0.7);
        list_append(algebra, held, 1, 2, cases[k].held);
        list_append(algebra, lost, 1, 2, cases[k].lost);
        check_product(algebra, shift, held, 1e-8);
        ASSERT_STATUS(spin_factors_product(algebra, lost, shift, lost), CLIFFORD_PRECISION_LOST);
    }
}

Test(factors_product, keeps_the_null_bivector_of_a_long_shear_and_a_short_one) {
    const clifford_algebra *algebra = test_algebra("+00");
    spin_factors *lengthy = test_factors(), *brief = test_factors();
    list_append(algebra, lengthy, 1, 2, 1e16);
    list_append(algebra, brief, 1, 3, 1);
    check_product(algebra, lengthy, brief, 1e-14);
    check_product(algebra, brief, lengthy, 1e-14);
}

Test(factors_product, makes_minus_one_of_a_full_turn_in_small_steps) {
    const char *const metrics[] = {"++", "+++", "--+-", "++0+", test_metric(30, 10, 0)};
    uint64_t seed = 2;
    for (size_t k = 0; k < COUNT_OF(metrics); k++) {
        const clifford_algebra *algebra = test_algebra(metrics[k]);
        spin_factors *frame = list_dense(algebra, &seed, 0.5), *step = test_factors();
        list_append(algebra, step, 1, 2, 2 * M_PI / 24);
        ASSERT_OK(spin_factors_product(algebra, step, frame, step));
        ASSERT_OK(spin_factors_inverse(algebra, frame, frame));
        ASSERT_OK(spin_factors_product(algebra, step, step, frame));
        spin_factors *total = test_factors();
        for (unsigned steps = 1; steps <= 48; steps++) {
            spin_coefficient scalar;
            ASSERT_OK(spin_factors_product(algebra, total, total, step));
            ASSERT_OK(spin_factors_coefficients(algebra, &scalar, total, 1, &(spin_blade){0}));
            cr_assert_float_eq(scalar.value, cos(M_PI * steps / 24), 1e-11);
        }
    }
}

Test(factors_product, keeps_large_boosts_that_do_not_cancel) {
    const clifford_algebra *algebra = test_algebra("+++-");
    uint64_t seed = 3;
    const spin_factors *dense = list_dense(algebra, &seed, 10);
    check_product(algebra, dense, list_dense(algebra, &seed, 10), 1e-6);
    spin_factors *clean = test_factors();
    list_append(algebra, clean, 1, 2, 3);
    list_append(algebra, clean, 3, 4, 300);
    check_product(algebra, clean, clean, 1e-13);
}

Test(factors_product, refuses_boosts_that_cancel_and_leaves_the_result_alone) {
    const clifford_algebra *algebra = test_algebra("+++-");
    uint64_t seed = 4;
    for (unsigned rapidity = 16; rapidity <= 28; rapidity++) {
        spin_factors *a = list_dense(algebra, &seed, rapidity), *b = test_factors();
        ASSERT_OK(spin_factors_inverse(algebra, b, a));
        const clifford_multivector *before = list_expand(algebra, a);
        ASSERT_STATUS(spin_factors_product(algebra, a, a, b), CLIFFORD_PRECISION_LOST);
        cr_assert_eq(test_distance(list_expand(algebra, a), before), 0);
    }
}

Test(factors_product, refuses_a_list_of_another_metric) {
    spin_factors *boost = test_factors(), *out = test_factors();
    list_append(test_algebra("+-"), boost, 1, 2, 1);
    ASSERT_STATUS(spin_factors_product(test_algebra("++"), out, out, boost),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_factors_product(test_algebra("+"), out, boost, out), CLIFFORD_NO_SUCH_AXIS);
}

typedef struct job {
    const clifford_algebra *algebra;
    const spin_factors *list;
} job;

static clifford_status invert_square(void *context) {
    const job *j = context;
    spin_factors *out;
    clifford_status status = spin_factors_new(&out);
    if (!status)
        status = spin_factors_product(j->algebra, out, j->list, j->list);
    if (!status)
        status = spin_factors_inverse(j->algebra, out, out);
    spin_factors_free(out);
    return status;
}

Test(factors_product, survives_failed_allocations) {
    uint64_t seed = 5;
    const clifford_algebra *algebra = test_algebra("++++-00");
    test_fail_each_allocation(invert_square, &(job){algebra, list_random(algebra, &seed, 20)});
}
