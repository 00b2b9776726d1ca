/* Tests that the built-in bases have the right relations, sizes and properties, and that the
 * standard forms are those of the textbooks. */
#include "tests/bases/spin_matrix.h"

#include <string.h>

/* Enough axes that the construction which adds eight axes at a time is used twice. */
enum { MOST_AXES = 17 };

/* The most rows that a one-vector of MOST_AXES axes has. */
enum { MOST_ROWS = 512 };

/* A matrix with one non-zero entry in each row. */
typedef struct monomial {
    size_t column[MOST_ROWS];
    double value[MOST_ROWS][4];
} monomial;

static void read_monomial(monomial *out, const bases_basis *basis, spin_matrix room,
                          unsigned axis) {
    ASSERT_OK(bases_basis_vector(basis, room.entries, axis + 1));
    memset(out, 0, sizeof *out);
    size_t found = 0;
    for (size_t k = 0; k < room.length; k++)
        if (room.entries[k] != 0) {
            cr_assert_eq(k / room.field / room.size, found);
            out->column[found] = k / room.field % room.size;
            out->value[found++][k % room.field] = room.entries[k];
        }
    cr_assert_eq(found, room.size);
}

/* Whether ab + ba is the identity times twice the given scalar. */
static bool has_inner_product(size_t size, const monomial *a, const monomial *b, double scalar) {
    for (size_t r = 0; r < size; r++) {
        double sum[4] = {-2 * scalar};
        entry_add_product(BASES_QUATERNIONIC, sum, a->value[r], b->value[a->column[r]]);
        entry_add_product(BASES_QUATERNIONIC, sum, b->value[r], a->value[b->column[r]]);
        const size_t column = b->column[a->column[r]];
        if (column != a->column[b->column[r]] || (scalar != 0 && column != r) ||
            test_gap(4, sum, (double[4]){0}) != 0)
            return false;
    }
    return true;
}

static bool meets_bp1(size_t size, const monomial *a, double sign) {
    for (size_t r = 0; r < size; r++)
        for (size_t k = 0; k < 4; k++)
            if (a->value[a->column[r]][k] != (k ? -sign : sign) * a->value[r][k])
                return false;
    return true;
}

static bool meets_bp2(size_t size, const monomial *a, const monomial *b) {
    double trace = 0;
    for (size_t r = 0; r < size; r++)
        for (size_t k = 0; k < 4 && a->column[r] == b->column[r]; k++)
            trace += a->value[r][k] * b->value[r][k];
    return trace == 0;
}

/* The real trace of the product of all one-vectors, which is zero if the basis is faithful. */
static double volume_trace(size_t size, unsigned n, const monomial *vectors) {
    double trace = 0;
    for (size_t r = 0; r < size; r++) {
        double value[4] = {1};
        size_t column = r;
        for (unsigned k = 0; k < n; column = vectors[k++].column[column]) {
            double next[4] = {0};
            entry_add_product(BASES_QUATERNIONIC, next, value, vectors[k].value[column]);
            memcpy(value, next, sizeof next);
        }
        trace += column == r ? value[0] : 0;
    }
    return trace;
}

Test(basis, holds_in_every_signature_up_to_17_axes) {
    static monomial vectors[MOST_AXES];
    double *room = test_doubles((size_t)MOST_ROWS * MOST_ROWS);
    for (unsigned n = 1; n <= MOST_AXES; n++)
        for (unsigned p = 0; p <= n; p++) {
            const char *metric = test_metric(p, n - p, 0);
            bases_basis *basis = default_basis(metric);
            spin_matrix full = {.entries = room}, compact;
            ASSERT_OK(bases_basis_shape(basis, BASES_FULL, &full.field, &full.size));
            ASSERT_OK(bases_basis_shape(basis, BASES_COMPACT, &compact.field, &compact.size));
            full.length = full.field * full.size * full.size;
            const unsigned difference = (2 * p + 3 * n) % 4; /* p - q */
            cr_assert_eq(full.length, (size_t)1 << (n + (difference == 1)), "%s", metric);
            const bool doubled = difference == 0 || (n == 3 && p % 3 == 0);
            cr_assert_eq(compact.field * compact.size * compact.size, (size_t)1 << (n - !doubled));
            for (unsigned i = 0; i < n; i++) {
                const double square = i < p ? 1 : -1;
                read_monomial(&vectors[i], basis, full, i);
                cr_assert(has_inner_product(full.size, &vectors[i], &vectors[i], square));
                cr_assert(meets_bp1(full.size, &vectors[i], square), "%s", metric);
                for (unsigned j = 0; j < i; j++)
                    cr_assert(has_inner_product(full.size, &vectors[i], &vectors[j], 0) &&
                                  meets_bp2(full.size, &vectors[i], &vectors[j]),
                              "%s: %u, %u", metric, j, i);
            }
            cr_assert_eq(volume_trace(full.size, n, vectors), 0, "%s", metric);
            bases_basis_free(basis);
        }
}

Test(basis, a_split_even_algebra_is_block_diagonal) {
    uint64_t seed = 4;
    const char *metrics[] = {"++++", "----", "+++++-", "+++---", "++++++++", "++------"};
    for (size_t k = 0; k < COUNT_OF(metrics); k++) {
        bases_basis *basis = default_basis(metrics[k]);
        const spin_matrix y = matrix_new(basis, BASES_COMPACT);
        const double *x = random_matrix(metrics[k], &seed, 1);
        ASSERT_OK(bases_lift(basis, BASES_COMPACT, y.entries, x, NULL));
        for (size_t at = 0; at < y.length; at++) {
            const size_t row = at / y.field / y.size, column = at / y.field % y.size;
            cr_assert_eq(y.entries[at] != 0, 2 * row / y.size == 2 * column / y.size);
        }
        bases_basis_free(basis);
    }
}

static double pauli[4][8] = {
    {1, 0, 0, 0, 0, 0, 1, 0},
    {0, 0, 1, 0, 1, 0, 0, 0},
    {0, 0, 0, -1, 0, 1, 0, 0},
    {1, 0, 0, 0, 0, 0, -1, 0},
};

Test(basis, su2_and_sl2c_act_on_pauli_matrices) {
    const char *cases[][2] = {{"+++", "123"},   {"---", "123"},   {"+++-", "1230"},
                              {"-+++", "0123"}, {"+---", "0123"}, {"---+", "1230"},
                              {"+-++", "1023"}};
    uint64_t seed = 5;
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const size_t n = strlen(cases[k][0]);
        bases_basis *basis = default_basis(cases[k][0]);
        const double *x = random_matrix(cases[k][0], &seed, 1);
        const spin_matrix y = matrix_new(basis, BASES_COMPACT);
        ASSERT_OK(bases_lift(basis, BASES_COMPACT, y.entries, x, NULL));
        for (size_t j = 0; j < n; j++) {
            spin_matrix sigma = {BASES_COMPLEX, 2, 8, pauli[cases[k][1][j] - '0']};
            spin_matrix rest = matrix_product(matrix_product(y, sigma), matrix_adjoint(y));
            for (size_t i = 0; i < n; i++) {
                sigma.entries = pauli[cases[k][1][i] - '0'];
                rest = matrix_sum(1, rest, -x[i * n + j], sigma);
            }
            cr_assert_lt(matrix_largest(rest), 1e-14, "%s", cases[k][0]);
        }
        bases_basis_free(basis);
    }
}

Test(basis, four_axes_give_a_pair_of_unit_quaternions) {
    uint64_t seed = 6;
    bases_basis *basis = default_basis("++++");
    const double *x = random_matrix("++++", &seed, 0);
    double y[16];
    ASSERT_OK(bases_lift(basis, BASES_COMPACT, y, x, NULL));
    const double conjugate[4] = {y[12], -y[13], -y[14], -y[15]};
    for (size_t j = 0; j < 4; j++) {
        double axis[4] = {0}, half[4] = {0}, image[4] = {0};
        axis[j] = 1;
        entry_add_product(BASES_QUATERNIONIC, half, y, axis);
        entry_add_product(BASES_QUATERNIONIC, image, half, conjugate);
        for (size_t i = 0; i < 4; i++)
            cr_assert_float_eq(image[i], x[i * 4 + j], 1e-15);
    }
    bases_basis_free(basis);
}

/* Each gamma matrix is 2x2 blocks of one Pauli matrix, with these complex weights. */
typedef struct gamma_matrix {
    size_t sigma;
    double blocks[2][2][2];
} gamma_matrix;

static void check_gamma(spin_matrix got, gamma_matrix expected, const double scale[2]) {
    for (size_t i = 0; i < 4; i++)
        for (size_t j = 0; j < 4; j++) {
            double weight[2] = {0}, value[2] = {0}, entry[2] = {0};
            entry_add_product(BASES_COMPLEX, weight, scale, expected.blocks[i / 2][j / 2]);
            entry_add_product(BASES_COMPLEX, value, weight,
                              pauli[expected.sigma] + i % 2 * 4 + j % 2 * 2);
            memcpy(entry, got.entries + (i * 4 + j) * got.field, got.field * sizeof *entry);
            cr_assert_eq(test_gap(2, entry, value), 0);
        }
}

Test(basis, named_ones_are_the_textbook_matrices) {
    const gamma_matrix x = {1, {{{0}, {1}}, {{-1}, {0}}}}, y = {2, {{{0}, {1}}, {{-1}, {0}}}},
                       z = {3, {{{0}, {1}}, {{-1}, {0}}}};
    const struct {
        const char *name;
        gamma_matrix gammas[4];
    } named[] = {
        {"dirac", {{0, {{{1}, {0}}, {{0}, {-1}}}}, x, y, z}},
        {"weyl", {{0, {{{0}, {1}}, {{1}, {0}}}}, x, y, z}},
        {"majorana",
         {{2, {{{0}, {1}}, {{1}, {0}}}},
          {3, {{{0, 1}, {0}}, {{0}, {0, 1}}}},
          {2, {{{0}, {-1}}, {{1}, {0}}}},
          {1, {{{0, -1}, {0}}, {{0}, {0, -1}}}}}},
    };
    const char *orders[][2] = {
        {"+---", "0123"}, {"---+", "1230"}, {"-+++", "0123"}, {"+++-", "1230"}};
    uint64_t seed = 7;
    for (size_t k = 0; k < COUNT_OF(named); k++)
        for (size_t order = 0; order < COUNT_OF(orders); order++) {
            const char *metric = orders[order][0];
            bases_basis *basis;
            ASSERT_OK(bases_basis_from_name(test_algebra(metric), &basis, named[k].name));
            for (size_t axis = 0; axis < 4; axis++) {
                const int index = orders[order][1][axis] - '0';
                const double lowered = index == 0 ? 1 : -1;
                check_gamma(matrix_of_axis(basis, axis), named[k].gammas[index],
                            order < 2 ? (double[2]){lowered, 0} : (double[2]){0, -lowered});
            }
            check_projector(metric, basis, BASES_FULL);
            check_lift(metric, basis, BASES_FULL, random_matrix(metric, &seed, 5));
            bases_basis_free(basis);
        }
}

Test(basis, refuses_what_is_not_defined_or_too_large) {
    bases_basis *basis;
    ASSERT_STATUS(bases_basis_new(test_algebra("+++0"), &basis), CLIFFORD_WRONG_SIGNATURE);
    cr_assert_null(basis);
    ASSERT_STATUS(bases_basis_new(NULL, &basis), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(bases_basis_from_name(test_algebra("+---"), &basis, "pauli"),
                  CLIFFORD_BAD_ARGUMENT);
    const char *others[] = {"++--", "++-", "++++-", "+--0"};
    for (size_t k = 0; k < COUNT_OF(others); k++)
        ASSERT_STATUS(bases_basis_from_name(test_algebra(others[k]), &basis, "dirac"),
                      CLIFFORD_WRONG_SIGNATURE);

    const clifford_algebra *huge = test_algebra(test_metric(29, 0, 0));
    basis = default_basis(test_metric(27, 1, 0));
    double *x = test_doubles((size_t)28 * 28), y;
    bases_field field;
    size_t size;
    bases_basis *none;
    const size_t allocations = test_allocation_count();
    ASSERT_OK(bases_basis_shape(basis, BASES_COMPACT, &field, &size));
    cr_assert_eq(field * size * size * sizeof(double), CLIFFORD_MAX_MATRIX_BYTES);
    ASSERT_STATUS(bases_basis_shape(basis, BASES_FULL, &field, &size), CLIFFORD_MATRIX_TOO_LARGE);
    ASSERT_STATUS(bases_lift(basis, BASES_FULL, &y, x, NULL), CLIFFORD_MATRIX_TOO_LARGE);
    ASSERT_STATUS(bases_cover(basis, BASES_FULL, x, &y, NULL), CLIFFORD_MATRIX_TOO_LARGE);
    ASSERT_STATUS(bases_basis_new(huge, &none), CLIFFORD_MATRIX_TOO_LARGE);
    ASSERT_STATUS(bases_theta(x, 8192, &y), CLIFFORD_MATRIX_TOO_LARGE);
    cr_assert_eq(test_allocation_count(), allocations);
    bases_basis_free(basis);

    basis = default_basis("++");
    ASSERT_STATUS(bases_basis_vector(basis, x, 0), CLIFFORD_NO_SUCH_AXIS);
    ASSERT_STATUS(bases_basis_vector(basis, x, 3), CLIFFORD_NO_SUCH_AXIS);
    ASSERT_STATUS(bases_basis_shape(basis, (bases_form)2, &field, &size), CLIFFORD_BAD_ARGUMENT);
    bases_basis_free(basis);
}
