/* Tests of the polar decomposition of a matrix, and of the rotors of its two factors. */
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The most axes that the arrays of these tests have room for. */
enum { MOST = 8 };

static void multiply(size_t n, double *out, const double *a, bool transposed, const double *b) {
    for (size_t k = 0; k < n * n; k++) {
        long double sum = 0;
        for (size_t m = 0; m < n; m++)
            sum += (long double)a[transposed ? m * n + k / n : k / n * n + m] * b[m * n + k % n];
        out[k] = (double)sum;
    }
}

/* X = V Q H Q^-1, where H pairs the positive axes with the negative ones in order. */
typedef struct known {
    size_t n;
    double x[MOST * MOST], v[MOST * MOST], p[MOST * MOST], logarithm[MOST * MOST];
    test_element whole, positive;
} known;

static void make_known(known *out, const char *metric, uint64_t *seed, double spread,
                       const double rapidities[3]) {
    const size_t n = out->n = strlen(metric);
    test_element *p = &out->positive, *whole = &out->whole;
    *p = *whole = (test_element){.metric = metric};
    test_element_rotate(whole, seed, spread);
    if (spread == 0 && metric[0] == metric[1])
        test_element_append(whole, 0, 1, TEST_PI);
    test_element_matrix(whole, out->v);

    double q[MOST * MOST];
    test_element_rotate(p, seed, M_PI);
    test_element_matrix(p, q);
    const size_t frame = p->count;
    memset(out->logarithm, 0, sizeof out->logarithm);
    for (const char *plus = strchr(metric, '+'), *minus = strchr(metric, '-'); plus && minus;
         plus = strchr(plus + 1, '+'), minus = strchr(minus + 1, '-')) {
        const unsigned a = (unsigned)(plus - metric), b = (unsigned)(minus - metric);
        const double t = rapidities[(p->count - frame) % 3];
        test_element_append(p, a, b, t);
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                out->logarithm[i * n + j] +=
                    t * (q[i * n + a] * q[j * n + b] + q[i * n + b] * q[j * n + a]);
    }
    test_element_undo(p, frame);
    test_element_matrix(p, out->p);
    for (size_t k = 0; k < p->count; k++)
        test_element_append(whole, p->factors[k].i, p->factors[k].j, p->factors[k].angle);
    test_element_matrix(whole, out->x);
}

static void check_matrices(const known *exact) {
    const size_t n = exact->n;
    const char *metric = exact->whole.metric;
    double v[MOST * MOST], p[MOST * MOST], logarithm[MOST * MOST], product[MOST * MOST] = {0};
    ASSERT_OK(spin_polar(test_algebra(metric), v, p, logarithm, exact->x, NULL));
    const double bound = test_lift_bound(n, exact->x);
    cr_assert_leq(test_gap(n * n, v, exact->v), bound, "%s", metric);
    cr_assert_leq(test_gap(n * n, p, exact->p), bound, "%s", metric);
    cr_assert_leq(test_gap(n * n, logarithm, exact->logarithm), bound, "%s", metric);
    multiply(n, product, v, false, p);
    cr_assert_leq(test_gap(n * n, product, exact->x), bound, "%s", metric);
    multiply(n, product, v, true, v);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            cr_assert_float_eq(product[i * n + j], i == j, 4 * DBL_EPSILON);
            cr_assert_eq(p[i * n + j], p[j * n + i]);
            cr_assert_eq(logarithm[i * n + j], logarithm[j * n + i]);
        }
}

static void check_rotors(const known *exact) {
    const char *metric = exact->whole.metric;
    const clifford_algebra *algebra = test_algebra(metric);
    const double bound = test_lift_bound(exact->n, exact->x);
    clifford_multivector *v = test_multivector(), *p = test_multivector(), *r = test_multivector();
    ASSERT_OK(spin_lift_polar(algebra, v, p, exact->x, NULL));
    double dense[1 << MOST];
    test_element_rotor(&exact->positive, dense);
    ASSERT_OK(clifford_from_dense_even(algebra, r, dense));
    cr_assert_leq(test_distance(p, r), bound, "%s", metric);

    ASSERT_OK(clifford_product(algebra, v, v, p));
    ASSERT_OK(spin_lift(algebra, r, exact->x, NULL));
    const double scalar = clifford_multivector_coefficient(r, 0);
    const bool clear = scalar > 4 * bound * clifford_multivector_coefficient(p, 0);
    cr_assert_leq((clear ? test_distance : test_distance_up_to_sign)(v, r), bound, "%s", metric);
}

Test(polar, finds_known_factors_and_agrees_with_givens) {
    const char *metrics[] = {"+",    "---",  "+-",    "++-",   "+++-",   "+---",
                             "-+++", "++--", "+++--", "++++-", "-+-+--", "++++----"};
    const double rapidities[][3] = {{0, 0, 0},    {1e-9, 1e-12, 0}, {0.4, 0.48, 0.49}, {2, 2, 0},
                                    {8, 1e-7, 3}, {20, 20, 1},      {26, 0.1, 13}};
    const double spreads[] = {0, 1e-9, M_PI};
    static known exact;
    uint64_t seed = 1;
    for (size_t k = 0; k < COUNT_OF(metrics); k++)
        for (size_t boost = 0; boost < COUNT_OF(rapidities); boost++)
            for (size_t spread = 0; spread < COUNT_OF(spreads); spread++) {
                make_known(&exact, metrics[k], &seed, spreads[spread], rapidities[boost]);
                check_matrices(&exact);
                check_rotors(&exact);
            }
}

Test(polar, keeps_relative_accuracy_near_the_identity) {
    const char *metrics[] = {"+++-", "+++--"};
    uint64_t seed = 2;
    for (size_t k = 0; k < COUNT_OF(metrics); k++) {
        const unsigned n = (unsigned)strlen(metrics[k]);
        test_element element = {.metric = metrics[k]};
        for (unsigned j = 0; j < n; j++)
            for (unsigned i = 0; i < j; i++)
                test_element_append(&element, i, j, 1e-40 * test_uniform(&seed, -1, 1));
        double x[25], v[25], logarithm[25];
        test_element_matrix(&element, x);
        ASSERT_OK(spin_polar(test_algebra(metrics[k]), v, NULL, logarithm, x, NULL));
        for (size_t at = 0; at < (size_t)n * n; at++)
            cr_assert_leq(fabs(v[at] + logarithm[at] - x[at]), 1e-55);
    }
}

/* Here each boost has rows of X to itself, so the small one must keep its digits. */
Test(polar, keeps_a_small_boost_beside_a_huge_one_along_an_axis) {
    const double sizes[][2] = {{600, 0.3}, {600, 2},    {40, 1e-5},  {1, 300},
                               {300, 150}, {700, 1e-5}, {1e-12, 700}};
    const clifford_algebra *algebra = test_algebra("+++--");
    uint64_t seed = 3;
    for (size_t k = 0; k < 2 * COUNT_OF(sizes); k++) {
        const double *t = sizes[k / 2];
        test_element element = {.metric = "+++--"}, rotation = element;
        test_element_append(&element, 0, 3, t[0]);
        test_element_append(&element, 2, 4, t[1]);
        if (k % 2)
            test_element_rotate(&rotation, &seed, M_PI);
        for (size_t m = 0; m < rotation.count; m++)
            test_element_append(&element, rotation.factors[m].i, rotation.factors[m].j,
                                rotation.factors[m].angle);
        double x[25], expected[25], v[25], logarithm[25];
        test_element_matrix(&element, x);
        test_element_matrix(&rotation, expected);
        ASSERT_OK(spin_polar(algebra, v, NULL, logarithm, x, NULL));
        cr_assert_lt(test_gap(25, v, expected), 1e-14, "case %zu", k);
        if (k % 2 == 0) {
            cr_assert_float_eq(logarithm[3] / t[0], 1, 1e-14, "case %zu", k);
            cr_assert_float_eq(logarithm[14] / t[1], 1, 1e-14, "case %zu", k);
        }
    }
}

Test(polar, rounded_input_gives_factors_in_the_group) {
    static known exact;
    uint64_t seed = 4;
    make_known(&exact, "+++--", &seed, M_PI, (double[3]){3, 0.2});
    for (size_t k = 0; k < 25; k++)
        exact.x[k] = round(1000 * exact.x[k]) / 1000;
    double v[25], p[25], defect;
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = &defect;
    const clifford_algebra *algebra = test_algebra("+++--");
    ASSERT_OK(spin_polar(algebra, v, p, NULL, exact.x, &options));
    cr_assert(defect > 1e-5 && test_gap(25, v, exact.v) < 2e-3 && test_gap(25, p, exact.p) < 2e-3);
    options.tolerance = 1e-13;
    ASSERT_OK(spin_factorize(algebra, test_factors(), v, &options));
    ASSERT_OK(spin_factorize(algebra, test_factors(), p, &options));
}

Test(polar, a_sparse_matrix_gives_sparse_rotors) {
    test_element element = {.metric = test_metric(40, 24, 0)};
    test_element_append(&element, 0, 39, 1);
    test_element_append(&element, 7, 63, 1.5);
    test_element_append(&element, 9, 45, 0.2);
    double *x = test_doubles((size_t)64 * 64);
    test_element_matrix(&element, x);
    clifford_multivector *v = test_multivector(), *p = test_multivector();
    ASSERT_OK(spin_lift_polar(test_algebra(element.metric), v, p, x, NULL));
    cr_assert_eq(clifford_multivector_count(v), 2);
    cr_assert_eq(clifford_multivector_count(p), 4);
}

Test(polar, refuses_as_the_factorisation_does) {
    const clifford_algebra *plane = test_algebra("+-");
    double v[4];
    ASSERT_STATUS(spin_polar(plane, v, NULL, NULL, (double[]){1, 0, 0, -1}, NULL),
                  CLIFFORD_REFLECTION);
    ASSERT_STATUS(spin_polar(plane, v, NULL, NULL, (double[]){-1, 0, 0, -1}, NULL),
                  CLIFFORD_TIME_REVERSED);
    ASSERT_STATUS(spin_polar(plane, v, NULL, NULL, (double[]){1, 1, 0, 1}, NULL),
                  CLIFFORD_NOT_IN_GROUP);
    ASSERT_STATUS(spin_polar(plane, v, NULL, NULL, (double[]){NAN, 0, 0, 1}, NULL),
                  CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(spin_polar(test_algebra("+0"), v, NULL, NULL, (double[]){1, 0, 0, 1}, NULL),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_polar(plane, v, NULL, NULL, NULL, NULL), CLIFFORD_BAD_ARGUMENT);
}

static clifford_status lift_half_turn(void *context) {
    const double x[16] = {-1.25, 0, -0.75, 0, 0, -1, 0, 0, 0.75, 0, 1.25, 0, 0, 0, 0, 1};
    clifford_multivector *v = NULL, *p = NULL;
    clifford_status status = clifford_multivector_new(&v);
    status = status ? status : clifford_multivector_new(&p);
    status = status ? status : spin_lift_polar(context, v, p, x, NULL);
    clifford_multivector_free(v);
    clifford_multivector_free(p);
    return status;
}

Test(polar, every_failed_allocation_is_a_status) {
    test_fail_each_allocation(lift_half_turn, test_algebra("++--"));
}
