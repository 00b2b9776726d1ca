/* The Jacobians and the adjoint against the long double reference, which finds the change of exp
 * by summing its series with a first-order term beside each power. */
#include "spin/derivatives.h"
#include "spin/group.h"
#include "tests/spin/rotors/reference.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST_PLANES = MOST_AXES * (MOST_AXES - 1) / 2, MOST_AREA = MOST_PLANES * MOST_PLANES };

static even sum_of(even a, even b) {
    for (size_t k = 0; k < MOST_TERMS; k++)
        a.at[k] += b.at[k];
    return a;
}

static even sandwich(const space *s, even x, even d) {
    return even_product(s, even_product(s, x, d), even_reverse(x));
}

/* exp(-t) times the change of exp(t) along d. */
static even change_of_exp(const space *s, even t, even d) {
    int halvings = 0;
    for (; even_size(s, t) > 1.0 / 64; halvings++) {
        t = even_scaled(t, 0.5L);
        d = even_scaled(d, 0.5L);
    }
    even power = {{1}}, power_change = {{0}}, x = power, change = power_change;
    for (int k = 1; k < 16; k++) {
        power_change = sum_of(even_product(s, power_change, t), even_product(s, power, d));
        power_change = even_scaled(power_change, 1.0L / k);
        power = even_scaled(even_product(s, power, t), 1.0L / k);
        x = sum_of(x, power);
        change = sum_of(change, power_change);
    }
    change = even_product(s, even_reverse(x), change);
    for (; halvings > 0; halvings--) {
        change = sum_of(change, sandwich(s, even_reverse(x), change));
        x = even_product(s, x, x);
    }
    return change;
}

/* The matrix of d -> map(x, d) on bivectors. */
static void tabulate(const space *s, double *matrix, even (*map)(const space *, even, even),
                     even x) {
    for (size_t j = 0; j < s->planes; j++) {
        double plane[MOST_PLANES] = {0}, column[MOST_PLANES];
        plane[j] = 1;
        even_to_bivector(s, column, map(s, x, even_from_bivector(s, plane)));
        for (size_t i = 0; i < s->planes; i++)
            matrix[i * s->planes + j] = column[i];
    }
}

static double largest(size_t count, const double *values) {
    return test_gap(count, values, (const double[MOST_AREA]){0});
}

/* The largest entry of ab - 1. */
static double gap_from_inverse(size_t m, const double *a, const double *b) {
    double gaps[MOST_AREA];
    for (size_t k = 0; k < m * m; k++) {
        long double sum = -(k % (m + 1) == 0);
        for (size_t j = 0; j < m; j++)
            sum += (long double)a[k / m * m + j] * b[j * m + k % m];
        gaps[k] = (double)sum;
    }
    return largest(m * m, gaps);
}

static void check_tangent(const space *s, const clifford_algebra *algebra, even exact) {
    const size_t m = s->planes, area = m * m;
    double t[MOST_PLANES], rotor[MOST_TERMS], got[MOST_AREA], right[MOST_AREA];
    even_to_bivector(s, t, exact);
    exact = even_from_bivector(s, t);
    const even x = even_exp(s, exact);
    /* The reference multiplies a boost by its inverse, and so has an error of its own. */
    const double rounding = fmax(DBL_EPSILON, (double)LDBL_EPSILON * sqrt(even_size(s, x)));
    const double bound = 8 * (1 + even_size(s, exact)) * rounding;
    tabulate(s, right, change_of_exp, exact);
    ASSERT_OK(spin_jacobian_batch(algebra, SPIN_BIVECTORS, 1, t, got, NULL));
    cr_assert_leq(test_gap(area, got, right), bound * largest(area, right), "%s", s->metric);

    const clifford_status status =
        spin_inverse_jacobian_batch(algebra, SPIN_BIVECTORS, 1, t, got, NULL);
    if (status) {
        ASSERT_STATUS(status, CLIFFORD_ZERO_DIVISOR);
        cr_assert_gt(even_size(s, exact), 4, "%s", s->metric);
    } else {
        const double size = largest(area, got);
        cr_assert_leq(gap_from_inverse(m, got, right), bound * size * size * largest(area, right),
                      "%s", s->metric);
    }

    even_to_rotor(s, rotor, x);
    tabulate(s, right, sandwich, x);
    ASSERT_OK(spin_adjoint_batch(algebra, SPIN_BIVECTORS, 1, rotor, got, NULL, NULL));
    cr_assert_leq(test_gap(area, got, right), 4 * (double)s->n * DBL_EPSILON * even_squares(x),
                  "%s", s->metric);
}

Test(derivatives, match_the_series_in_every_kind_of_metric) {
    const char *const metrics[] = {"++",   "+-",   "+0",   "+++",  "+-+",   "0++",   "++++",
                                   "+---", "++--", "+++0", "0+-0", "++++-", "+0++-", "++++--"};
    uint64_t seed = 1;
    FOR_EACH_BACKEND(backend) {
        for (size_t k = 0; k < COUNT_OF(metrics); k++) {
            space s;
            space_from_metric(&s, metrics[k]);
            const clifford_algebra *algebra = test_algebra(metrics[k]);
            for (size_t round = 0; round < (s.n < 5 ? 12 : s.n < 6 ? 2 : 1); round++) {
                check_tangent(&s, algebra, awkward_bivector(&s, &seed));
                check_tangent(&s, algebra,
                              even_stretched(&s, random_bivector(&s, &seed, 0.7), 1e4));
            }
        }
    }
}

/* The matrix on twists that a matrix on bivectors stands for. */
static void to_twists(const clifford_algebra *algebra, size_t m, double *matrix) {
    double basis[36] = {0}, images[36] = {0};
    for (size_t k = 0; k < m; k++)
        basis[k * m + k] = 1;
    ASSERT_OK(spin_from_twists(algebra, m, basis, basis, NULL));
    for (size_t k = 0; k < m * m; k++)
        for (size_t j = 0; j < m; j++)
            images[k] += matrix[k % m * m + j] * basis[k / m * m + j];
    ASSERT_OK(spin_to_twists(algebra, m, images, images, NULL));
    for (size_t k = 0; k < m * m; k++)
        matrix[k] = images[k % m * m + k / m];
}

static void check_twist(const space *s, const clifford_algebra *algebra, uint64_t *seed,
                        double angle) {
    const size_t m = s->planes, area = m * m;
    double t[6], bivector[6], rotor[8], got[36], right[36], *w = t + m - 3;
    for (size_t k = 0; k < m; k++)
        t[k] = test_uniform(seed, -1, 1);
    const double length = hypot(hypot(w[0], w[1]), w[2]);
    for (size_t k = 0; k < 3; k++)
        w[k] *= angle / length;
    ASSERT_OK(spin_from_twists(algebra, 1, t, bivector, NULL));
    const even exact = even_from_bivector(s, bivector), x = even_exp(s, exact);
    tabulate(s, right, change_of_exp, exact);
    to_twists(algebra, m, right);
    const double bound = 8 * (1 + angle) * DBL_EPSILON;
    ASSERT_OK(spin_jacobian_batch(algebra, SPIN_TWISTS, 1, t, got, NULL));
    cr_assert_leq(test_gap(area, got, right), bound, "angle %g", angle);
    ASSERT_OK(spin_inverse_jacobian_batch(algebra, SPIN_TWISTS, 1, t, got, NULL));
    cr_assert_leq(gap_from_inverse(m, got, right), bound * pow(largest(area, got), 2), "%g", angle);

    even_to_rotor(s, rotor, x);
    tabulate(s, right, sandwich, x);
    to_twists(algebra, m, right);
    ASSERT_OK(spin_adjoint_batch(algebra, SPIN_TWISTS, 1, rotor, got, NULL, NULL));
    cr_assert_leq(test_gap(area, got, right), 16 * DBL_EPSILON * even_squares(x), "%g", angle);
}

Test(derivatives, closed_forms_hold_from_no_angle_to_many_turns) {
    const char *const metrics[] = {"+++", "+++0", "0+++"};
    const double angles[] = {0, 1e-200, 1e-9, 1e-4, 0.1, 2, M_PI, 3.24, 3.25, 6.2, 7, 100};
    uint64_t seed = 2;
    FOR_EACH_BACKEND(backend) {
        for (size_t k = 0; k < COUNT_OF(metrics); k++) {
            space s;
            space_from_metric(&s, metrics[k]);
            for (size_t a = 0; a < COUNT_OF(angles); a++)
                check_twist(&s, test_algebra(metrics[k]), &seed, angles[a]);
        }
    }
}

Test(derivatives, small_entries_keep_their_own_digits) {
    for (spin_tangents kind = SPIN_BIVECTORS; kind <= SPIN_TWISTS; kind++) {
        const double a = 1e-11, factor = kind == SPIN_TWISTS ? 1 : 2;
        double matrix[9];
        ASSERT_OK(
            spin_jacobian_batch(test_algebra("+++"), kind, 1, (double[]){a, a, 0}, matrix, NULL));
        cr_assert_float_eq(matrix[1] / pow(factor * a, 2), 1.0 / 6, DBL_EPSILON);
        cr_assert_float_eq(fabs(matrix[2]) / (factor * a), 0.5, DBL_EPSILON);
    }
}

/* On the planes that a boost of rapidity r moves, J^-1 has the eigenvalues r / (1 - e^-r) and
 * -r / (1 - e^r). Inverting J, whose entries are 1e24 here, would give none of their digits. */
Test(derivatives, the_inverse_survives_a_large_boost) {
    double inverse[9];
    ASSERT_OK(spin_inverse_jacobian_batch(test_algebra("++-"), SPIN_BIVECTORS, 1,
                                          (double[]){0, 0, 30}, inverse, NULL));
    cr_assert_leq(test_gap(9, inverse, (double[]){30, -30, 0, -30, 30, 0, 0, 0, 1}), 1e-13);
}

Test(derivatives, each_refusal_has_its_cause) {
    const clifford_algebra *algebra = test_algebra("+++0");
    const double twists[][6] = {{1e9, 0, 0, 0, 0, 6},      {1e9, 0, 0, 0, 2 * M_PI, 0},
                                {NAN, 0, 0, 0, 0, 0},      {0, 0, 0, 1e9, 0, 0},
                                {0, 0, 0, 0, 0, INFINITY}, {1e308, 0, 0, 0, 0, 6.28}};
    const clifford_status causes[] = {CLIFFORD_OK,         CLIFFORD_ZERO_DIVISOR,
                                      CLIFFORD_NOT_FINITE, CLIFFORD_PRECISION_LOST,
                                      CLIFFORD_NOT_FINITE, CLIFFORD_OVERFLOW};
    for (spin_tangents kind = SPIN_BIVECTORS; kind <= SPIN_TWISTS; kind++) {
        double tangents[36], matrices[6][36];
        clifford_status each[6];
        memcpy(tangents, twists, sizeof twists);
        if (kind == SPIN_BIVECTORS)
            (void)spin_from_twists(algebra, 6, *twists, tangents, NULL);
        ASSERT_STATUS(spin_inverse_jacobian_batch(algebra, kind, 6, tangents, *matrices, each),
                      CLIFFORD_ZERO_DIVISOR);
        for (size_t k = 0; k < 6; k++) {
            ASSERT_STATUS(each[k], causes[k]);
            cr_assert_eq(isnan(matrices[k][7]) != 0, k > 0);
        }
    }
    double matrix[36];
    const double half_turns[] = {M_PI / 2, 0, 0, 0, 0, M_PI / 2};
    ASSERT_STATUS(spin_inverse_jacobian_batch(test_algebra("++++"), SPIN_BIVECTORS, 1, half_turns,
                                              matrix, NULL),
                  CLIFFORD_ZERO_DIVISOR);
    ASSERT_STATUS(spin_jacobian_batch(test_algebra("++++"), SPIN_TWISTS, 1, *twists, matrix, NULL),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_jacobian_batch(algebra, (spin_tangents)2, 1, *twists, matrix, NULL),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(
        spin_adjoint_batch(algebra, SPIN_BIVECTORS, 1, (double[8]){1, 0, 0, 1}, matrix, NULL, NULL),
        CLIFFORD_NOT_VERSOR);
}

static clifford_status find_all_three(void *algebra) {
    const double t[2 * 28] = {0.5}, rotor[2 * 128] = {1, [128] = 1};
    double matrix[2 * 28 * 28];
    clifford_status status = spin_jacobian_batch(algebra, SPIN_BIVECTORS, 2, t, matrix, NULL);
    if (!status)
        status = spin_inverse_jacobian_batch(algebra, SPIN_BIVECTORS, 2, t, matrix, NULL);
    return status ? status
                  : spin_adjoint_batch(algebra, SPIN_BIVECTORS, 2, rotor, matrix, NULL, NULL);
}

Test(derivatives, lack_of_memory_is_reported) {
    test_fail_each_allocation(find_all_three, test_algebra("+++++++-"));
}
