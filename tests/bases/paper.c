/* The paper's tables, and its formulas for the entries of Phi, with the misprints corrected. */
#include "tests/bases/spin_matrix.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

static double *flatten(double *next, const json_t *value) {
    if (json_is_number(value))
        *next++ = json_number_value(value);
    for (size_t k = 0; k < json_array_size(value); k++)
        next = flatten(next, json_array_get(value, k));
    return next;
}

static spin_matrix read_form(const bases_basis *basis, bases_form form, const json_t *row) {
    const spin_matrix y = matrix_new(basis, form);
    double numbers[64];
    const json_t *value = json_object_get(row, form == BASES_FULL ? "full" : "compact");
    cr_assert_eq((size_t)(flatten(numbers, value) - numbers), y.length);
    memcpy(y.entries, numbers, y.length * sizeof *numbers);
    return y;
}

Test(paper, every_row_of_the_tables) {
    json_t *rows = json_load_file("tests/bases/paper_cases.json", 0, NULL);
    cr_assert_eq(json_array_size(rows), 75);
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const json_t *row = json_array_get(rows, k);
        const char *name = json_string_value(json_object_get(row, "name"));
        bases_basis *basis =
            default_basis(test_metric((unsigned)json_integer_value(json_object_get(row, "p")),
                                      (unsigned)json_integer_value(json_object_get(row, "q")), 0));
        double x[25], back[25];
        const size_t count = (size_t)(flatten(x, json_object_get(row, "X")) - x);
        for (bases_form form = BASES_FULL; form <= BASES_COMPACT; form++) {
            const spin_matrix printed = read_form(basis, form, row), y = matrix_new(basis, form);
            ASSERT_OK(bases_lift(basis, form, y.entries, x, NULL));
            cr_assert_lt(matrix_distance_up_to_sign(y, printed), 1e-14, "%s", name);
            ASSERT_OK(bases_lift_polar(basis, form, y.entries, x, NULL));
            cr_assert_lt(matrix_distance_up_to_sign(y, printed), 1e-14, "%s", name);
            ASSERT_OK(bases_cover(basis, form, back, printed.entries, NULL));
            cr_assert_lt(test_gap(count, back, x), 1e-13, "%s", name);
        }
        const spin_matrix compact = read_form(basis, BASES_COMPACT, row);
        const spin_matrix full = read_form(basis, BASES_FULL, row);
        const spin_matrix embedded = matrix_like(full), extracted = matrix_like(compact);
        ASSERT_OK(bases_embed(basis, embedded.entries, compact.entries, NULL));
        ASSERT_OK(bases_extract(basis, extracted.entries, full.entries, NULL));
        cr_assert_lt(matrix_gap(embedded, full), 1e-14, "%s", name);
        cr_assert_lt(matrix_gap(extracted, compact), 1e-14, "%s", name);
        if (compact.field == BASES_QUATERNIONIC) {
            ASSERT_OK(bases_theta(embedded.entries, compact.size, compact.entries));
            cr_assert_lt(matrix_gap(embedded, full), 1e-15, "%s", name);
        }
        bases_basis_free(basis);
    }
    json_decref(rows);
}

/* In the next three functions, the entries y are counted from 1, as in the paper. */
static void phi_21(double *x, const double *y) {
    const double a = y[1] * y[1], b = y[2] * y[2], c = y[3] * y[3], d = y[4] * y[4];
    const double entries[] = {
        1 + 2 * y[2] * y[3],          y[2] * y[4] - y[1] * y[3], -(y[1] * y[3] + y[2] * y[4]),
        y[3] * y[4] - y[1] * y[2],    (a - b - c + d) / 2,       (a + b - c - d) / 2,
        -(y[1] * y[2] + y[3] * y[4]), (a - b + c - d) / 2,       (a + b + c + d) / 2,
    };
    memcpy(x, entries, sizeof entries);
}

static void phi_22(double *x, const double *pattern) {
    const double y[] = {0,           pattern[1],  pattern[4],  pattern[6], pattern[7],
                        pattern[10], pattern[11], pattern[13], pattern[16]};
    const double entries[] = {
        (y[2] * y[5] + y[1] * y[6] + y[4] * y[7] + y[3] * y[8]) / 2,
        (y[2] * y[6] - y[1] * y[5] - y[3] * y[7] + y[4] * y[8]) / 2,
        (y[1] * y[6] - y[2] * y[5] + y[4] * y[7] - y[3] * y[8]) / 2,
        -(y[1] * y[5] + y[2] * y[6] + y[3] * y[7] + y[4] * y[8]) / 2,
        (y[6] * y[7] + y[5] * y[8] - y[2] * y[3] - y[1] * y[4]) / 2,
        (y[1] * y[3] - y[2] * y[4] - y[5] * y[7] + y[6] * y[8]) / 2,
        (y[2] * y[3] - y[1] * y[4] + y[6] * y[7] - y[5] * y[8]) / 2,
        (y[1] * y[3] + y[2] * y[4] - y[5] * y[7] - y[6] * y[8]) / 2,
        (y[2] * y[5] + y[1] * y[6] - y[4] * y[7] - y[3] * y[8]) / 2,
        (y[2] * y[6] - y[1] * y[5] + y[3] * y[7] - y[4] * y[8]) / 2,
        (y[1] * y[6] - y[2] * y[5] - y[4] * y[7] + y[3] * y[8]) / 2,
        (y[3] * y[7] + y[4] * y[8] - y[1] * y[5] - y[2] * y[6]) / 2,
        -(y[2] * y[3] + y[1] * y[4] + y[6] * y[7] + y[5] * y[8]) / 2,
        (y[1] * y[3] - y[2] * y[4] + y[5] * y[7] - y[6] * y[8]) / 2,
        (y[2] * y[3] - y[1] * y[4] - y[6] * y[7] + y[5] * y[8]) / 2,
        (y[1] * y[3] + y[2] * y[4] + y[5] * y[7] + y[6] * y[8]) / 2,
    };
    memcpy(x, entries, sizeof entries);
}

static void phi_32(double *x, const double *y) {
    const double entries[] = {
        (-y[10] * y[13] - y[12] * y[15] + y[11] * y[16] - y[2] * y[5] + y[1] * y[6] - y[4] * y[7] +
         y[3] * y[8] + y[14] * y[9]) /
            2,
        (y[11] * y[13] - y[12] * y[14] + y[10] * y[16] + y[3] * y[5] - y[4] * y[6] - y[1] * y[7] +
         y[2] * y[8] - y[15] * y[9]) /
            2,
        -y[11] * y[14] + y[10] * y[15] - y[3] * y[6] + y[2] * y[7],
        (-y[10] * y[13] + y[12] * y[15] - y[11] * y[16] - y[2] * y[5] + y[1] * y[6] + y[4] * y[7] -
         y[3] * y[8] + y[14] * y[9]) /
            2,
        (y[11] * y[13] + y[12] * y[14] - y[10] * y[16] + y[3] * y[5] + y[4] * y[6] - y[1] * y[7] -
         y[2] * y[8] - y[15] * y[9]) /
            2,
        (-y[1] * y[10] - y[12] * y[3] + y[11] * y[4] + y[14] * y[5] - y[13] * y[6] + y[16] * y[7] -
         y[15] * y[8] + y[2] * y[9]) /
            2,
        (y[1] * y[11] - y[12] * y[2] + y[10] * y[4] - y[15] * y[5] + y[16] * y[6] + y[13] * y[7] -
         y[14] * y[8] - y[3] * y[9]) /
            2,
        -y[11] * y[2] + y[10] * y[3] + y[15] * y[6] - y[14] * y[7],
        (-y[1] * y[10] + y[12] * y[3] - y[11] * y[4] + y[14] * y[5] - y[13] * y[6] - y[16] * y[7] +
         y[15] * y[8] + y[2] * y[9]) /
            2,
        (y[1] * y[11] + y[12] * y[2] - y[10] * y[4] - y[15] * y[5] - y[16] * y[6] + y[13] * y[7] +
         y[14] * y[8] - y[3] * y[9]) /
            2,
        y[10] * y[5] + y[12] * y[7] - y[11] * y[8] - y[6] * y[9],
        -y[11] * y[5] + y[12] * y[6] - y[10] * y[8] + y[7] * y[9],
        -1 + 2 * y[11] * y[6] - 2 * y[10] * y[7],
        y[10] * y[5] - y[12] * y[7] + y[11] * y[8] - y[6] * y[9],
        -y[11] * y[5] - y[12] * y[6] + y[10] * y[8] + y[7] * y[9],
        (y[10] * y[13] + y[12] * y[15] - y[11] * y[16] - y[2] * y[5] + y[1] * y[6] - y[4] * y[7] +
         y[3] * y[8] - y[14] * y[9]) /
            2,
        (-y[11] * y[13] + y[12] * y[14] - y[10] * y[16] + y[3] * y[5] - y[4] * y[6] - y[1] * y[7] +
         y[2] * y[8] + y[15] * y[9]) /
            2,
        y[11] * y[14] - y[10] * y[15] - y[3] * y[6] + y[2] * y[7],
        (y[10] * y[13] - y[12] * y[15] + y[11] * y[16] - y[2] * y[5] + y[1] * y[6] + y[4] * y[7] -
         y[3] * y[8] - y[14] * y[9]) /
            2,
        (-y[11] * y[13] - y[12] * y[14] + y[10] * y[16] + y[3] * y[5] + y[4] * y[6] - y[1] * y[7] -
         y[2] * y[8] + y[15] * y[9]) /
            2,
        (-y[1] * y[10] - y[12] * y[3] + y[11] * y[4] - y[14] * y[5] + y[13] * y[6] - y[16] * y[7] +
         y[15] * y[8] + y[2] * y[9]) /
            2,
        (y[1] * y[11] - y[12] * y[2] + y[10] * y[4] + y[15] * y[5] - y[16] * y[6] - y[13] * y[7] +
         y[14] * y[8] - y[3] * y[9]) /
            2,
        -y[11] * y[2] + y[10] * y[3] - y[15] * y[6] + y[14] * y[7],
        (-y[1] * y[10] + y[12] * y[3] - y[11] * y[4] - y[14] * y[5] + y[13] * y[6] + y[16] * y[7] -
         y[15] * y[8] + y[2] * y[9]) /
            2,
        (y[1] * y[11] + y[12] * y[2] - y[10] * y[4] + y[15] * y[5] + y[16] * y[6] - y[13] * y[7] -
         y[14] * y[8] - y[3] * y[9]) /
            2,
    };
    memcpy(x, entries, sizeof entries);
}

Test(paper, entry_formulas_agree_with_lift_and_cover) {
    const struct {
        const char *metric;
        void (*phi)(double *x, const double *y);
    } cases[] = {{"++-", phi_21}, {"++--", phi_22}, {"+++--", phi_32}};
    uint64_t seed = 1;
    for (size_t k = 0; k < 20 * COUNT_OF(cases); k++) {
        const char *metric = cases[k % COUNT_OF(cases)].metric;
        const size_t count = strlen(metric) * strlen(metric);
        bases_basis *basis = default_basis(metric);
        const double *x = random_matrix(metric, &seed, 3);
        double y[17] = {0}, printed[25], covered[25];
        ASSERT_OK(bases_lift(basis, BASES_COMPACT, y + 1, x, NULL));
        ASSERT_OK(bases_cover(basis, BASES_COMPACT, covered, y + 1, NULL));
        cases[k % COUNT_OF(cases)].phi(printed, y);
        cr_assert_lt(test_gap(count, printed, x), 1e-13, "%s", metric);
        cr_assert_lt(test_gap(count, printed, covered), 1e-13, "%s", metric);
        bases_basis_free(basis);
    }
}

Test(paper, psi_in_4_1) {
    const double a1 = 1, a2 = 2, b = 3, c = 5, alpha1 = 7, alpha2 = 11, beta1 = 13, beta2 = 17;
    const double gamma1 = 19, gamma2 = 23;
    const double lambda[4][4] = {{a1, a2, alpha1, alpha2},
                                 {b, 0, beta1, beta2},
                                 {c, 0, gamma1, gamma2},
                                 {-a1, a2, -alpha1, -alpha2}};
    const double image[5][5] = {
        {0, -beta2 - gamma2, c - b, beta1 + gamma1, -2 * a1},
        {beta2 + gamma2, 0, 2 * alpha2, -2 * a2, beta2 - gamma2},
        {b - c, -2 * alpha2, 0, 2 * alpha1, b + c},
        {-beta1 - gamma1, 2 * a2, -2 * alpha1, 0, gamma1 - beta1},
        {-2 * a1, beta2 - gamma2, b + c, gamma1 - beta1, 0},
    };
    bases_basis *basis = default_basis("++++-");
    double x[25], y[16];
    ASSERT_OK(bases_psi(basis, BASES_COMPACT, x, (const double *)lambda, NULL));
    cr_assert_eq(test_gap(25, x, (const double *)image), 0);
    ASSERT_OK(bases_psi_inverse(basis, BASES_COMPACT, y, x, NULL));
    cr_assert_eq(test_gap(16, y, (const double *)lambda), 0);
    y[0] += 5;
    y[12] += 5;
    ASSERT_STATUS(bases_psi(basis, BASES_COMPACT, x, y, NULL), CLIFFORD_WRONG_GRADE);
    bases_basis_free(basis);
}

/* Psi takes the logarithms of the quaternion pair to the paper's Y1 + Y2. */
Test(paper, logarithm_in_so4_by_a_quaternion_pair) {
    bases_basis *basis = default_basis("++++");
    uint64_t seed = 2;
    const double *x = random_matrix("++++", &seed, 0);
    double pair[16], logarithm[16];
    ASSERT_OK(bases_lift(basis, BASES_COMPACT, pair, x, NULL));
    for (double *u = pair; u < pair + 16; u += u == pair ? 12 : 4) {
        const double length = hypot(u[1], hypot(u[2], u[3])), angle = atan2(length, u[0]);
        for (size_t k = 0; k < 4; k++)
            u[k] *= k ? angle / length : 0;
    }
    ASSERT_OK(bases_psi(basis, BASES_COMPACT, logarithm, pair, NULL));
    const double *p = pair, *q = pair + 12;
    const double printed[4][4] = {{0, q[1] - p[1], q[2] - p[2], q[3] - p[3]},
                                  {p[1] - q[1], 0, -p[3] - q[3], p[2] + q[2]},
                                  {p[2] - q[2], p[3] + q[3], 0, -p[1] - q[1]},
                                  {p[3] - q[3], -p[2] - q[2], p[1] + q[1], 0}};
    cr_assert_lt(test_gap(16, logarithm, (const double *)printed), 1e-14);

    const spin_matrix generator = {BASES_REAL, 4, 16, logarithm};
    spin_matrix sum = matrix_identity(generator), term = sum;
    for (int k = 1; k < 50; k++) {
        term = matrix_sum(0, term, 1.0 / k, matrix_product(term, generator));
        sum = matrix_sum(1, sum, 1, term);
    }
    cr_assert_lt(test_gap(16, sum.entries, x), 1e-13);
    bases_basis_free(basis);
}
