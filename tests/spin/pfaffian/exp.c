/* Tests exp as factors, the negative of a list, and lists end to end. */
#include "clifford/interrupt.h"
#include "tests/spin/lists.h"

#include <math.h>
#include <string.h>

static size_t place(size_t i, size_t j) {
    return j * (j - 1) / 2 + i;
}

/* Each term is present with the given chance. */
static double *random_bivector(size_t n, uint64_t *seed, double size, double chance) {
    double *bivector = test_doubles(place(0, n) + 1);
    for (size_t k = 0; k < place(0, n); k++)
        bivector[k] = test_uniform(seed, 0, 1) < chance ? test_uniform(seed, -size, size) : 0;
    return bivector;
}

/* The sign of e_i times a blade, or 0 if they share a null axis. */
static int sign_of_axis_times(const char *metric, size_t i, size_t blade) {
    const int sign = __builtin_parityll(blade & ((1ULL << i) - 1)) ? -1 : 1;
    return !(blade >> i & 1) || metric[i] == '+' ? sign : metric[i] == '-' ? -sign : 0;
}

enum { MOST_AXES = 7, MOST_BLADES = 1 << MOST_AXES };

/* Multiplies x, which has all 2^n coefficients, by exp(share B), as a Taylor series. */
static void multiply_by_series(const char *metric, long double *x, const double *bivector,
                               long double share) {
    const size_t n = strlen(metric), blades = (size_t)1 << n;
    long double term[MOST_BLADES];
    memcpy(term, x, sizeof term);
    for (int power = 1; power <= 20; power++) {
        long double next[MOST_BLADES] = {0};
        for (size_t blade = 0; blade < blades; blade++)
            for (size_t j = 1; j < n && term[blade] != 0; j++)
                for (size_t i = 0; i < j; i++)
                    next[blade ^ 1U << i ^ 1U << j] +=
                        share * bivector[place(i, j)] * term[blade] / power *
                        sign_of_axis_times(metric, j, blade) *
                        sign_of_axis_times(metric, i, blade ^ 1U << j);
        for (size_t blade = 0; blade < blades; blade++)
            x[blade] += term[blade] = next[blade];
    }
}

static double error_of(const clifford_algebra *algebra, const spin_factors *list,
                       const double *bivector) {
    const char *metric = clifford_algebra_metric(algebra);
    long double expected[MOST_BLADES] = {1}, size = 1, error = 0, largest = 0;
    for (size_t k = 0; k < place(0, strlen(metric)); k++)
        size = hypotl(size, bivector[k]);
    const int steps = (int)size + 1;
    for (int step = 0; step < steps; step++)
        multiply_by_series(metric, expected, bivector, 1.0L / steps);
    const clifford_multivector *got = list_expand(algebra, list);
    for (size_t blade = 0; blade < (size_t)1 << strlen(metric); blade++) {
        error = fmaxl(error, fabsl(clifford_multivector_coefficient(got, blade) - expected[blade]));
        largest = fmaxl(largest, fabsl(expected[blade]));
    }
    return (double)(error / largest);
}

Test(factors_exp, is_the_power_series_with_its_sign) {
    static const char *const metrics[] = {"+",    "++",    "+-",     "0-",     "---",
                                          "++++", "+++++", "------", "+++-",   "-+-+",
                                          "0+++", "+-00",  "+++-0",  "0+0-+0", "++++---"};
    const double sizes[] = {0, 1e-9, 0.4, 4};
    uint64_t seed = 1;
    spin_factors *list = test_factors();
    for (size_t m = 0; m < COUNT_OF(metrics); m++)
        for (size_t k = 0; k < 2 * COUNT_OF(sizes); k++) {
            const clifford_algebra *algebra = test_algebra(metrics[m]);
            const double *bivector =
                random_bivector(strlen(metrics[m]), &seed, sizes[k / 2], k % 2 ? 0.3 : 1);
            ASSERT_OK(spin_factors_exp(algebra, list, bivector));
            cr_assert_leq(error_of(algebra, list, bivector),
                          strchr(metrics[m], '0') ? 1e-10 : 1e-12, "%s %zu", metrics[m], k);
        }
}

Test(factors_exp, keeps_its_digits_under_boosts) {
    const clifford_algebra *algebra = test_algebra("+++-");
    const double bivectors[][6] = {
        {3, -2, 1, 40, 25, -30},     /* a rapidity of about 110 */
        {60, 80, 0, 0, 0, 0},        /* a rotation through many turns */
        {60, 80, 0, 100, 0, 0},      /* null */
        {60, 80, 0.01, 99.9, 0, 0.1} /* a rotation, seen from a fast frame */
    };
    spin_factors *list = test_factors();
    for (size_t k = 0; k < COUNT_OF(bivectors); k++) {
        ASSERT_OK(spin_factors_exp(algebra, list, bivectors[k]));
        cr_assert_leq(error_of(algebra, list, bivectors[k]), 1e-11, "%zu", k);
    }
}

Test(factors_exp, gives_a_factor_for_each_separate_plane_of_any_size) {
    enum { N = CLIFFORD_MAX_AXES };
    double *bivector = test_doubles(place(0, N));
    bivector[place(0, 9)] = 1e300;
    bivector[place(5, N - 1)] = 700;
    spin_factors *list = test_factors();
    ASSERT_OK(spin_factors_exp(test_algebra(test_metric(N - 1, 1, 0)), list, bivector));
    const spin_factor *items = spin_factors_items(list);
    cr_assert_eq(spin_factors_count(list), 2);
    cr_assert(items[0].cosine == cos(1e300) && items[0].sine == -sin(1e300));
    cr_assert(items[1].plane[1] == N && fabs(items[1].sine / sinh(-700) - 1) < 1e-15);
}

/* A sum of terms t u v with orthonormal vectors has the scalar part of the product of the cos t. */
Test(factors_exp, has_the_right_scalar_part_in_many_axes) {
    enum { N = 101 };
    uint64_t seed = 2;
    for (unsigned negative = 0; negative < 4; negative++) {
        const clifford_algebra *algebra = test_algebra(test_metric(N - negative, negative, 0));
        double *x = test_doubles((size_t)N * N), *bivector = test_doubles(place(0, N)), scalar = 1;
        ASSERT_OK(spin_random(algebra, x, &seed, negative ? 1 : 0));
        for (size_t k = 0; k + 1 < N - negative; k += 2) {
            const double angle = test_uniform(&seed, -1, 1) + M_PI * (double)(k % 3);
            scalar *= cos(angle);
            for (size_t j = 1; j < N; j++)
                for (size_t i = 0; i < j; i++)
                    bivector[place(i, j)] +=
                        angle * (x[i * N + k] * x[j * N + k + 1] - x[j * N + k] * x[i * N + k + 1]);
        }
        spin_factors *list = test_factors();
        spin_coefficient found;
        ASSERT_OK(spin_factors_exp(algebra, list, bivector));
        cr_assert_leq(spin_factors_count(list), place(0, N));
        ASSERT_OK(spin_factors_coefficients(algebra, &found, list, 1, &(spin_blade){0, NULL}));
        cr_assert_leq(fabs(found.value / scalar - 1), 1e-10, "%u", negative);
    }
}

Test(factors_exp, refuses_and_leaves_the_result_alone) {
    static const struct {
        const char *metric;
        double bivector[6];
        clifford_status status;
    } cases[] = {
        {"+++", {1, NAN, 0}, CLIFFORD_NOT_FINITE},
        {"+++", {1e9, 1e9, 0}, CLIFFORD_PRECISION_LOST},
        {"++-", {1e300, 0, 1e300}, CLIFFORD_PRECISION_LOST},
        {"++-", {0, 900, 900}, CLIFFORD_PRECISION_LOST},
        {"+++-", {6e4, 8e4, 0, 1e5, 0, 0}, CLIFFORD_PRECISION_LOST},
        {"+-", {800}, CLIFFORD_OVERFLOW},
        {"00", {1}, CLIFFORD_WRONG_SIGNATURE},
    };
    spin_factors *list = test_factors();
    list_append(test_algebra("++"), list, 1, 2, 1);
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        ASSERT_STATUS(spin_factors_exp(test_algebra(cases[k].metric), list, cases[k].bivector),
                      cases[k].status);
    ASSERT_STATUS(spin_factors_exp(test_algebra("++"), list, NULL), CLIFFORD_BAD_ARGUMENT);
    cr_assert_eq(spin_factors_count(list), 1);
}

Test(factors_exp, a_list_joined_with_its_negated_inverse_is_minus_one) {
    uint64_t seed = 3;
    spin_factors *other = test_factors();
    const clifford_algebra *algebra;
    for (unsigned index = 0; (algebra = list_next_algebra(&index, 5));)
        for (size_t count = 0; count < 4; count++) {
            const char *metric = clifford_algebra_metric(algebra);
            const bool possible =
                strchr(metric, '-') || strchr(metric, '+') != strrchr(metric, '+');
            const spin_factors *list = list_random(algebra, &seed, count);
            ASSERT_OK(spin_factors_inverse(algebra, other, list));
            ASSERT_STATUS(spin_factors_negative(algebra, other, other),
                          possible ? CLIFFORD_OK : CLIFFORD_WRONG_SIGNATURE);
            const size_t total = spin_factors_count(list) + spin_factors_count(other);
            ASSERT_OK(spin_factors_join(algebra, other, 2, (const spin_factors *[]){list, other}));
            cr_assert_eq(spin_factors_count(other), total);
            const clifford_multivector *expected = test_parse(algebra, possible ? "-1" : "1");
            cr_assert_leq(test_distance(list_expand(algebra, other), expected), 1e-13);
        }
}

typedef struct job {
    clifford_listener listener;
    const clifford_algebra *algebra;
    const double *bivector;
    size_t patience; /* how often the listener says no */
} job;

static clifford_status negate_exp(void *context) {
    const job *j = context;
    spin_factors *out;
    clifford_status status = spin_factors_new(&out);
    if (!status && !(status = spin_factors_exp(j->algebra, out, j->bivector)))
        status = spin_factors_negative(j->algebra, out, out);
    spin_factors_free(out);
    return status;
}

Test(factors_exp, survives_failed_allocations) {
    const double bivector[10] = {60, 80, 0.01, 99.9, 0, 0.1, 1e-3, 0, 0, 0};
    test_fail_each_allocation(negate_exp, &(job){{0}, test_algebra("+++-0"), bivector, 0});
    test_fail_each_allocation(negate_exp, &(job){{0}, test_algebra("+++++"), bivector, 0});
}

static bool loses_patience(clifford_listener *listener) {
    job *j = (job *)listener;
    if (j->patience == 0)
        return true;
    j->patience--;
    return false;
}

Test(factors_exp, stops_wherever_it_is_interrupted) {
    uint64_t seed = 4;
    for (unsigned negative = 0; negative < 2; negative++) {
        job j = {{loses_patience},
                 test_algebra(test_metric(24 - negative, negative, 0)),
                 random_bivector(24, &seed, 0.1, 1),
                 SIZE_MAX};
        clifford_listen(&j.listener);
        ASSERT_OK(negate_exp(&j));
        const size_t questions = SIZE_MAX - j.patience;
        cr_assert_gt(questions, 2);
        for (size_t k = 0; k < questions; k++) {
            j.patience = k;
            ASSERT_STATUS(negate_exp(&j), CLIFFORD_INTERRUPTED);
        }
        clifford_listen(NULL);
    }
}
