#include "tests/clifford/reference.h"

#include <math.h>
#include <string.h>

/* One double past the start of a block, so that no vector load is aligned. */
static double *random_array(uint64_t *seed, size_t length) {
    double *values = test_doubles(length + 1) + 1;
    for (size_t k = 0; k < length; k++)
        values[k] = test_uniform(seed, -1, 1);
    return values;
}

static void check_dense(uint64_t *seed, const char *metric) {
    const size_t length = (size_t)1 << strlen(metric), bytes = length * sizeof(double);
    const double *a = random_array(seed, length), *b = random_array(seed, length);
    double *out = random_array(seed, length), *aliased = random_array(seed, length);
    enum { SAMPLES = 32 };
    size_t blades[SAMPLES];
    double expected[SAMPLES];
    for (size_t k = 0; k < SAMPLES; k++) {
        blades[k] = (length <= SAMPLES ? k : test_random_bits(seed)) % length;
        expected[k] = slow_coefficient(metric, a, b, blades[k]);
    }
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra = test_algebra(metric);
        ASSERT_OK(clifford_dense_product(algebra, out, a, b));
        double error = 0;
        for (size_t k = 0; k < SAMPLES; k++)
            error += fabs(out[blades[k]] - expected[k]) / SAMPLES;
        cr_assert(error < 1e-15 * sqrt((double)length), "%s: off by %g", metric, error);
        ASSERT_OK(clifford_dense_product(algebra, aliased, memcpy(aliased, a, bytes), b));
        cr_assert_eq(test_gap(length, aliased, out), 0);
        ASSERT_OK(clifford_dense_product(algebra, aliased, a, memcpy(aliased, b, bytes)));
        cr_assert_eq(test_gap(length, aliased, out), 0);
    }
}

Test(dense_product, every_signature_up_to_ten_axes) {
    uint64_t seed = 1;
    for (unsigned n = 1; n <= 10; n++)
        for (unsigned r = 0; r <= n; r++)
            for (unsigned q = 0; q + r <= n; q++)
                check_dense(&seed, test_metric(n - q - r, q, r));
}

Test(dense_product, any_order_of_axes) {
    uint64_t seed = 2;
    for (unsigned trial = 0; trial < 78; trial++) {
        const char *signs = trial % 2 ? "+-" : "++--0";
        check_dense(&seed,
                    clifford_algebra_metric(slow_random_algebra(&seed, 1 + trial % 13, signs)));
    }
}

Test(dense_product, tells_bad_input_from_overflow) {
    static const char *const metrics[] = {"+", "0+-", "++++-", "0++-+0+", "+++++-++0", "00000000"};
    FOR_EACH_BACKEND(backend) {
        for (size_t m = 0; m < COUNT_OF(metrics); m++) {
            const clifford_algebra *algebra = test_algebra(metrics[m]);
            const size_t length = (size_t)1 << strlen(metrics[m]);
            double *a = test_doubles(length), *out = test_doubles(length);
            const double *zero = test_doubles(length);
            a[length - 1] = NAN;
            ASSERT_STATUS(clifford_dense_product(algebra, out, a, zero), CLIFFORD_NOT_FINITE);
            a[length - 1] = INFINITY;
            ASSERT_STATUS(clifford_dense_product(algebra, out, zero, a), CLIFFORD_NOT_FINITE);
            a[length - 1] = 0;
            a[0] = 1e200;
            ASSERT_STATUS(clifford_dense_product(algebra, out, a, a), CLIFFORD_OVERFLOW);
            cr_assert_eq(test_gap(length, out, zero), 0);
        }
    }
    double x = 0;
    ASSERT_STATUS(clifford_dense_product(NULL, &x, &x, &x), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(clifford_dense_product(test_algebra(test_metric(28, 0, 0)), &x, &x, &x),
                  CLIFFORD_TOO_MANY_TERMS);
}

Test(dense_product, overflow_on_the_way_is_no_failure) {
    double point[2] = {1, 1e200};
    ASSERT_OK(clifford_dense_product(test_algebra("0"), point, point, point));
    cr_assert(point[0] == 1 && point[1] == 2e200);

    double *large = test_doubles(256), *one = test_doubles(256);
    for (size_t k = 0; k < 256; k++)
        large[k] = 0x1p1023;
    one[0] = 1;
    ASSERT_OK(clifford_dense_product(test_algebra("++++++++"), one, large, one));
    cr_assert_eq(test_gap(256, one, large), 0);
}

typedef struct square {
    const clifford_algebra *algebra;
    double *out, *x;
} square;

static clifford_status run_square(void *context) {
    const square *s = context;
    return clifford_dense_product(s->algebra, s->out, s->x, s->x);
}

Test(dense_product, allocates_only_in_many_axes) {
    static const char *const metrics[] = {"++-+0+-", "++++-+++-++-", "000000000000"};
    for (size_t m = 0; m < COUNT_OF(metrics); m++) {
        square s = {test_algebra(metrics[m]), test_doubles(4096), test_doubles(4096)};
        const size_t before = test_allocation_count();
        ASSERT_OK(run_square(&s));
        cr_assert_eq(test_allocation_count() - before, m > 0);
        s.x[1] = m == 2 ? 1e200 : 1;
        if (m > 0)
            test_fail_each_allocation(run_square, &s);
    }
}
