/* Tests of the conversions between multivectors and spin matrices, and of lift and cover on spin
 * matrices. */
#include "tests/bases/spin_matrix.h"

#include <math.h>
#include <string.h>

static void check_both_forms(const char *metric, const double *x) {
    bases_basis *basis = default_basis(metric);
    check_lift(metric, basis, BASES_FULL, x);
    check_lift(metric, basis, BASES_COMPACT, x);
    bases_basis_free(basis);
}

static void check_element(const test_element *element) {
    double *x = test_doubles(strlen(element->metric) * strlen(element->metric));
    test_element_matrix(element, x);
    check_both_forms(element->metric, x);
}

static void check_metric(const char *metric, uint64_t *seed) {
    bases_basis *basis = default_basis(metric);
    check_projector(metric, basis, BASES_FULL);
    check_projector(metric, basis, BASES_COMPACT);

    /* An embedding that is off by an odd central element still gives the right X. */
    const double *x = random_matrix(metric, seed, 4);
    const spin_matrix compact = matrix_new(basis, BASES_COMPACT);
    const spin_matrix full = matrix_new(basis, BASES_FULL), even = matrix_like(full);
    ASSERT_OK(bases_lift(basis, BASES_COMPACT, compact.entries, x, NULL));
    ASSERT_OK(bases_embed(basis, full.entries, compact.entries, NULL));
    ASSERT_OK(bases_grade_involution(basis, even.entries, full.entries, NULL));
    cr_assert_eq(matrix_gap(even, full), 0, "%s", metric);
    bases_basis_free(basis);
    check_both_forms(metric, x);
}

Test(lift, the_projector_is_even_and_multiplicative_in_every_signature) {
    uint64_t seed = 8;
    for (unsigned n = 1; n <= 10; n++)
        for (unsigned p = 0; p <= n; p++)
            check_metric(test_metric(p, n - p, 0), &seed);
    const char *mixed[] = {"-+", "-++", "+-+-", "-+-+-", "-++++-", "--+-+--"};
    for (size_t k = 0; k < COUNT_OF(mixed); k++)
        check_metric(mixed[k], &seed);
}

Test(lift, many_axes) {
    uint64_t seed = 9;
    const unsigned signatures[][2] = {{13, 0}, {1, 13}, {7, 7}};
    for (size_t k = 0; k < COUNT_OF(signatures); k++) {
        const char *metric = test_metric(signatures[k][0], signatures[k][1], 0);
        check_both_forms(metric, random_matrix(metric, &seed, 2));
    }
}

Test(lift, half_turns_and_large_boosts) {
    const char *metrics[] = {"+++", "++-", "+++-", "++--", "++++-", "+++--", "+++---"};
    uint64_t seed = 10;
    for (size_t k = 0; k < COUNT_OF(metrics); k++) {
        for (int step = 0; step < 3; step++) {
            test_element element = {.metric = metrics[k]};
            test_element_randomize(&element, &seed, 0.5);
            const size_t frame = element.count;
            test_element_append(&element, 0, 1, TEST_PI - 1e-9L * step * step);
            test_element_undo(&element, frame);
            check_element(&element);
            check_both_forms(metrics[k], random_matrix(metrics[k], &seed, 10 + 8 * step));
        }
        test_element exact = {.metric = metrics[k]};
        test_element_append(&exact, 0, 1, TEST_PI);
        check_element(&exact);
    }
}

Test(lift, keeps_the_small_entries) {
    bases_basis *basis = default_basis("+++-");
    for (int step = 0; step < 4; step++) {
        const double t = (double[]){1e-30, 3, 40, 600}[step], angle = step ? 0.7 : 1e-25;
        test_element element = {.metric = "+++-"};
        test_element_append(&element, 0, 1, angle);
        test_element_append(&element, 2, 3, t);
        double x[16], back[16], y[8];
        test_element_matrix(&element, x);
        for (int route = 0; route < 2; route++) {
            ASSERT_OK((route ? bases_lift_polar : bases_lift)(basis, BASES_COMPACT, y, x, NULL));
            cr_assert_float_eq(y[1] / (-exp(t / 2) * sin(angle / 2)), 1, 1e-14);
            cr_assert_float_eq(y[7] / (exp(-t / 2) * sin(angle / 2)), 1, 1e-14);
            ASSERT_OK(bases_cover(basis, BASES_COMPACT, back, y, NULL));
            for (size_t k = 0; k < 16; k++)
                cr_assert_leq(fabs(back[k] - x[k]), step ? 1e-14 * fabs(x[k]) : 1e-29, "%g", t);
        }
    }
    bases_basis_free(basis);
}

Test(lift, factors_keep_their_sign) {
    const clifford_algebra *algebra = test_algebra("++-+");
    const struct {
        unsigned i, j;
        double angle;
    } planes[] = {{1, 2, 5}, {2, 2, 0}, {3, 4, 4}, {1, 4, 0.3}, {4, 4, 0}, {2, 3, -1}};
    spin_factor items[COUNT_OF(planes)];
    for (size_t k = 0; k < COUNT_OF(planes); k++)
        ASSERT_OK(
            spin_factor_from_angle(algebra, &items[k], planes[k].i, planes[k].j, planes[k].angle));
    spin_factors *factors = test_factors();
    clifford_multivector *versor = test_multivector();
    ASSERT_OK(spin_factors_set(algebra, factors, COUNT_OF(items), items));
    ASSERT_OK(spin_factors_expand(algebra, versor, factors));
    bases_basis *basis = default_basis("++-+");
    for (bases_form form = BASES_FULL; form <= BASES_COMPACT; form++) {
        const spin_matrix y = matrix_new(basis, form);
        ASSERT_OK(bases_from_factors(basis, form, y.entries, factors));
        cr_assert_lt(matrix_gap(y, matrix_of(basis, form, versor)), 1e-14);
    }
    bases_basis_free(basis);
}

Test(lift, only_full_matrices_take_the_other_components) {
    const char *metrics[] = {"++-", "+++-", "+---", "++--", "++++-", "++---"};
    spin_options pin = SPIN_OPTIONS_INIT;
    pin.flags = SPIN_PIN;
    uint64_t seed = 11;
    for (size_t k = 0; k < COUNT_OF(metrics); k++)
        for (unsigned flips = 1; flips < 8; flips += flips == 3 ? 2 : 1) {
            const size_t n = strlen(metrics[k]);
            double *x = random_matrix(metrics[k], &seed, flips & 4 ? 9 : 0.5);
            for (size_t i = 0; i < n; i++) {
                x[i * n] *= flips & 1 ? -1 : 1;
                x[i * n + n - 1] *= flips & 2 ? -1 : 1;
            }
            bases_basis *basis = default_basis(metrics[k]);
            check_lift(metrics[k], basis, BASES_FULL, x);
            double *y = matrix_new(basis, BASES_FULL).entries;
            const clifford_status cause =
                flips % 4 == 3 ? CLIFFORD_TIME_REVERSED : CLIFFORD_REFLECTION;
            ASSERT_STATUS(bases_lift(basis, BASES_FULL, y, x, NULL), cause);
            ASSERT_STATUS(bases_lift(basis, BASES_COMPACT, y, x, &pin), cause);
            ASSERT_STATUS(bases_lift_polar(basis, BASES_COMPACT, y, x, &pin), cause);
            bases_basis_free(basis);
        }
}

Test(lift, cover_refuses_with_the_cause) {
    const struct {
        const char *metric;
        bases_form form;
        clifford_status cause;
        double y[16];
    } cases[] = {
        {"++-", BASES_COMPACT, CLIFFORD_NOT_IN_GROUP, {2, 0, 0, 2}},
        {"++-", BASES_COMPACT, CLIFFORD_NOT_IN_GROUP, {1, 2, 3, 4}},
        {"++-", BASES_COMPACT, CLIFFORD_NOT_IN_GROUP, {1e5, 0, 0, 3e-5}},
        {"++-", BASES_COMPACT, CLIFFORD_NOT_VERSOR, {1e5, 0, 0, 0}},
        {"++-", BASES_COMPACT, CLIFFORD_TIME_REVERSED, {1, 0, 0, -1}},
        {"++-", BASES_COMPACT, CLIFFORD_TIME_REVERSED, {1e10, 0, 0, -1e-10}},
        {"++-", BASES_COMPACT, CLIFFORD_NOT_VERSOR, {1, 1, 1, 1}},
        {"++-", BASES_COMPACT, CLIFFORD_NOT_VERSOR, {0}},
        {"++-", BASES_COMPACT, CLIFFORD_NOT_FINITE, {1, NAN, 0, 1}},
        {"++-", BASES_COMPACT, CLIFFORD_OVERFLOW, {1e200, 0, 0, 1e-200}},
        {"+++", BASES_COMPACT, CLIFFORD_NOT_IN_ALGEBRA, {2, 0, 0, 0, 0, 0, 0.5, 0}},
        {"+++-", BASES_COMPACT, CLIFFORD_NOT_VERSOR, {1, 0, 0, 0, 0, 0, 0, 1}},
        {"+++-", BASES_COMPACT, CLIFFORD_NOT_VERSOR, {100, 0, 0, 0, 0, 0, 0.01, 0.01}},
        {"++--", BASES_COMPACT, CLIFFORD_NOT_IN_ALGEBRA, {1, 1, [5] = 1, [10] = 1, [15] = 1}},
        {"++--", BASES_COMPACT, CLIFFORD_NOT_VERSOR, {2, [5] = 1, [10] = 1, [15] = 1}},
        {"++--", BASES_COMPACT, CLIFFORD_NOT_VERSOR, {150, [5] = 1, [10] = 0.5, [15] = 0.01}},
        {"++", BASES_FULL, CLIFFORD_NOT_VERSOR, {2, 0, 0, 0.5}},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        bases_basis *basis = default_basis(cases[k].metric);
        double x[16];
        const clifford_status status = bases_cover(basis, cases[k].form, x, cases[k].y, NULL);
        cr_expect_eq(status, cases[k].cause, "case %zu: %s", k, clifford_status_message(status));
        ASSERT_STATUS(bases_polar(basis, cases[k].form, x, NULL, cases[k].y, NULL), status);
        bases_basis_free(basis);
    }
}

Test(lift, two_huge_boosts_are_covered_only_if_the_entries_hold_them) {
    bases_basis *basis = default_basis("+++--");
    uint64_t seed = 16;
    for (int rotated = 0; rotated < 2; rotated++) {
        test_element element = {.metric = "+++--"};
        test_element_rotate(&element, &seed, rotated);
        test_element_append(&element, 0, 3, 50);
        test_element_append(&element, 1, 4, 45);
        test_element_rotate(&element, &seed, rotated);
        spin_factor items[10];
        for (size_t k = 0; k < COUNT_OF(items); k++) {
            const struct test_factor factor = element.factors[k];
            ASSERT_OK(spin_factor_from_angle(test_algebra(element.metric), &items[k], factor.i + 1,
                                             factor.j + 1, (double)factor.angle));
        }
        spin_factors *factors = test_factors();
        ASSERT_OK(spin_factors_set(test_algebra(element.metric), factors, COUNT_OF(items), items));
        double y[16], x[25], back[25];
        test_element_matrix(&element, x);
        ASSERT_OK(bases_from_factors(basis, BASES_COMPACT, y, factors));
        ASSERT_STATUS(bases_cover(basis, BASES_COMPACT, back, y, NULL),
                      rotated ? CLIFFORD_PRECISION_LOST : CLIFFORD_OK);
        for (size_t k = 0; k < 25 && !rotated; k++)
            cr_assert_leq(fabs(back[k] - x[k]), 1e-14 * fabs(x[k]));
    }
    bases_basis_free(basis);
}

Test(lift, cover_takes_rounded_entries_and_gives_the_defect) {
    bases_basis *basis = default_basis("++-");
    double defect, x[9];
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = &defect;
    const double y[4] = {3, 1, 2, 1.001};
    ASSERT_OK(bases_cover(basis, BASES_COMPACT, x, y, &options));
    cr_assert_float_eq(defect, 0.003, 1e-12);
    cr_assert_float_eq(x[0] * x[0] + x[3] * x[3] - x[6] * x[6], 1, 1e-13);
    options.tolerance = 1e-3;
    ASSERT_STATUS(bases_cover(basis, BASES_COMPACT, x, y, &options), CLIFFORD_NOT_IN_GROUP);

    const clifford_multivector *vector = test_parse(test_algebra("++-"), "e1");
    ASSERT_STATUS(bases_from_multivector(basis, BASES_COMPACT, x, vector), CLIFFORD_WRONG_GRADE);
    ASSERT_STATUS(bases_extract(basis, x, matrix_of_axis(basis, 0).entries, NULL),
                  CLIFFORD_WRONG_GRADE);
    bases_basis_free(basis);
}
