/* Tests of bases that are made from the caller's one-vectors. */
#include "tests/bases/spin_matrix.h"

#include <math.h>
#include <string.h>

static const unsigned ALL = BASES_BP1 | BASES_BP2 | BASES_FAITHFUL;

/* The paper's one-vectors, each as T e T^-1. In its first two rows and columns T is
 * [cos, -sin; sin, cos] times [1, shear; 0, 1], and elsewhere the identity. */
static spin_matrix disguised_vectors(const char *metric, double angle, double shear) {
    bases_basis *basis = default_basis(metric);
    spin_matrix all = matrix_new(basis, BASES_FULL);
    const spin_matrix t = matrix_identity(all), inverse = matrix_identity(all);
    const double c = cos(angle), s = sin(angle);
    const double block[2][2] = {{c, c * shear - s}, {s, s * shear + c}};
    for (size_t i = 0; i < 2; i++)
        for (size_t j = 0; j < 2; j++) {
            t.entries[(i * t.size + j) * t.field] = block[i][j];
            inverse.entries[(i * t.size + j) * t.field] = i == j ? block[!i][!j] : -block[i][j];
        }
    all.entries = test_doubles(strlen(metric) * all.length);
    for (size_t k = 0; metric[k]; k++)
        memcpy(all.entries + k * all.length,
               matrix_product(matrix_product(t, matrix_of_axis(basis, k)), inverse).entries,
               all.length * sizeof(double));
    bases_basis_free(basis);
    return all;
}

static bases_basis *checked_basis(const char *metric, bases_field field, size_t size,
                                  const double *vectors, unsigned properties) {
    bases_basis *basis;
    ASSERT_OK(
        bases_basis_from_vectors(test_algebra(metric), &basis, NULL, NULL, field, size, vectors));
    cr_assert_eq(bases_basis_properties(basis), properties, "%s: %u", metric,
                 bases_basis_properties(basis));
    const size_t length = field * size * size;
    for (size_t k = 0; metric[k]; k++)
        cr_assert_eq(test_gap(length, matrix_of_axis(basis, k).entries, vectors + k * length), 0);
    uint64_t seed = 12;
    check_projector(metric, basis, BASES_FULL);
    for (int k = 0; k < 6; k++) {
        double *x = random_matrix(metric, &seed, k);
        for (size_t j = 0; metric[j] && k % 2 && properties & BASES_FAITHFUL; j++)
            x[j] = -x[j];
        check_lift(metric, basis, BASES_FULL, x);
    }
    return basis;
}

static bool are_orthogonal(spin_matrix all, size_t count) {
    for (size_t k = 0; k < count * count; k++) {
        spin_matrix a = all, b = all;
        a.entries += k / count * all.length;
        b.entries += k % count * all.length;
        const spin_matrix product = matrix_product(matrix_adjoint(a), b);
        double trace[2] = {0, 0};
        for (size_t at = 0; at < all.length; at += (all.size + 1) * all.field) {
            trace[0] += product.entries[at];
            trace[1] += all.field == BASES_COMPLEX ? product.entries[at + 1] : 0;
        }
        if (a.entries != b.entries && hypot(trace[0], trace[1]) > 1e-12)
            return false;
    }
    return true;
}

Test(own, any_similar_basis_works_and_reports_its_properties) {
    const char *metrics[] = {"++-", "+++", "+---", "++++-", "-+++-", "++++++"};
    for (size_t k = 0; k < 3 * COUNT_OF(metrics); k++) {
        const char *metric = metrics[k / 3];
        const spin_matrix all = disguised_vectors(metric, k % 3 ? 0.4 : 0, k % 3 == 2 ? 0.3 : 0);
        const unsigned sheared =
            BASES_FAITHFUL | (are_orthogonal(all, strlen(metric)) ? BASES_BP2 : 0);
        bases_basis_free(
            checked_basis(metric, all.field, all.size, all.entries, k % 3 == 2 ? sheared : ALL));
    }
}

Test(own, bp2_can_hold_without_bp1) {
    const double vector[] = {1, 1, 0, -1};
    bases_basis *basis = checked_basis("+", BASES_REAL, 2, vector, BASES_BP2 | BASES_FAITHFUL);
    double y[4];
    ASSERT_STATUS(bases_polar(basis, BASES_FULL, y, NULL, vector, NULL), CLIFFORD_BAD_BASIS);
    bases_basis_free(basis);
    const double pair[] = {1, -1, 0, -1, 1, 0, 2, -1};
    bases_basis_free(checked_basis("++", BASES_REAL, 2, pair, BASES_FAITHFUL));
}

Test(own, a_basis_that_is_not_faithful_holds_only_even_elements) {
    const double units[] = {0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    bases_basis *basis = checked_basis("---", BASES_QUATERNIONIC, 1, units, BASES_BP1 | BASES_BP2);
    spin_options pin = SPIN_OPTIONS_INIT;
    pin.flags = SPIN_PIN;
    double y[4];
    ASSERT_STATUS(bases_lift(basis, BASES_FULL, y, (double[9]){-1, [4] = 1, [8] = 1}, &pin),
                  CLIFFORD_REFLECTION);
    bases_basis_free(basis);
    const double rotated[] = {0.6, 0.8, 0.8, -0.6, 0.8, -0.6, -0.6, -0.8, 0, 1, -1, 0};
    bases_basis_free(checked_basis("++-", BASES_REAL, 2, rotated, BASES_BP1 | BASES_BP2));
}

Test(own, the_halves_of_a_split_algebra_may_come_in_unequal_numbers) {
    double vectors[3][3][3][4] = {0};
    for (size_t axis = 0; axis < 3; axis++)
        for (size_t k = 0; k < 3; k++)
            vectors[axis][k][k][axis + 1] = k == 2 ? -1 : 1;
    bases_basis_free(checked_basis("---", BASES_QUATERNIONIC, 3, (double *)vectors, ALL));
}

Test(own, a_fault_names_its_pair) {
    const spin_matrix all = disguised_vectors("+++-", 0, 0);
    unsigned pair[2];
    double error;
    bases_basis *basis;
    const struct {
        const char *metric;
        unsigned first, second;
    } cases[] = {{"++++", 4, 4}, {"---+", 1, 1}, {"+++-", 1, 3}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        if (cases[k].first != cases[k].second)
            memcpy(all.entries + 2 * all.length, all.entries, all.length * sizeof(double));
        ASSERT_STATUS(bases_basis_from_vectors(test_algebra(cases[k].metric), &basis, pair, &error,
                                               all.field, all.size, all.entries),
                      CLIFFORD_BAD_BASIS);
        cr_assert(!basis && pair[0] == cases[k].first && pair[1] == cases[k].second && error == 2);
    }
    const clifford_algebra *line = test_algebra("+");
    const double wrong[][4] = {{0}, {0.707, 0.707, 0.707, -0.707}, {1e200, 1e200, -1e200, -1e200}};
    for (size_t k = 0; k < COUNT_OF(wrong); k++)
        ASSERT_STATUS(bases_basis_from_vectors(line, &basis, NULL, NULL, BASES_REAL, 2, wrong[k]),
                      CLIFFORD_BAD_BASIS);
    ASSERT_STATUS(bases_basis_from_vectors(line, &basis, NULL, NULL, BASES_REAL, 1, &(double){NAN}),
                  CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(bases_basis_from_vectors(line, &basis, NULL, NULL, BASES_REAL, SIZE_MAX, &error),
                  CLIFFORD_MATRIX_TOO_LARGE);
}

typedef struct session {
    const clifford_algebra *algebra;
    spin_matrix vectors;
    const double *x;
} session;

static clifford_status use_everything(void *context) {
    const session *s = context;
    double y[16], z[16], x[16];
    bases_basis *basis;
    clifford_status status = bases_basis_from_vectors(
        s->algebra, &basis, NULL, NULL, s->vectors.field, s->vectors.size, s->vectors.entries);
    for (bases_form form = BASES_FULL; form <= BASES_COMPACT; form++) {
        status = status ? status : bases_lift(basis, form, y, s->x, NULL);
        status = status ? status : bases_lift_polar(basis, form, y, s->x, NULL);
        status = status ? status : bases_reverse(basis, form, z, y, NULL);
        status = status ? status : bases_polar(basis, form, z, NULL, y, NULL);
        status =
            status ? status : bases_psi_inverse(basis, form, z, (double[16]){0, 1, [4] = -1}, NULL);
        status = status ? status : bases_psi(basis, form, x, z, NULL);
    }
    status = status ? status : bases_embed(basis, z, y, NULL);
    bases_basis_free(basis);
    return status;
}

Test(own, every_failed_allocation_is_a_status) {
    uint64_t seed = 13;
    for (int k = 0; k < 2; k++) {
        session s = {test_algebra("++--"), disguised_vectors("++--", k, 0),
                     random_matrix("++--", &seed, 5)};
        test_fail_each_allocation(use_everything, &s);
    }
}
