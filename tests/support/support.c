#include "tests/support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void test_check_status(clifford_status got, clifford_status expected, const char *call,
                       const char *file, int line) {
    if (got != expected)
        cr_assert_fail("%s:%d: %s gave \"%s\", not \"%s\"", file, line, call,
                       clifford_status_message(got), clifford_status_message(expected));
}

/* Holding on to a block keeps it, and all it points to, out of the leak report. */
static void *keep(void *block) {
    static struct kept {
        void *block;
        struct kept *next;
    } *volatile list;
    struct kept *entry = malloc(sizeof *entry);
    if (!entry || !block)
        abort();
    *entry = (struct kept){block, list};
    list = entry;
    return block;
}

clifford_algebra *test_algebra(const char *metric) {
    clifford_algebra *algebra;
    ASSERT_OK(clifford_algebra_from_metric(&algebra, metric));
    return keep(algebra);
}

clifford_multivector *test_multivector(void) {
    clifford_multivector *x;
    ASSERT_OK(clifford_multivector_new(&x));
    return keep(x);
}

clifford_multivector *test_parse(const clifford_algebra *algebra, const char *text) {
    clifford_multivector *x = test_multivector();
    ASSERT_OK(clifford_parse(algebra, x, text, NULL));
    return x;
}

spin_factors *test_factors(void) {
    spin_factors *factors;
    ASSERT_OK(spin_factors_new(&factors));
    return keep(factors);
}

double *test_doubles(size_t count) {
    return keep(calloc(count ? count : 1, sizeof(double)));
}

const char *test_metric(unsigned p, unsigned q, unsigned r) {
    char *metric = keep(calloc((size_t)p + q + r + 1, 1));
    memset(metric, '+', p);
    memset(metric + p, '-', q);
    memset(metric + p + q, '0', r);
    return metric;
}

static double signed_distance(const clifford_multivector *x, const clifford_multivector *y,
                              double sign) {
    const clifford_term *xs = clifford_multivector_terms(x), *ys = clifford_multivector_terms(y);
    double gap = 0, size = 0;
    for (size_t k = 0; k < clifford_multivector_count(y); k++) {
        gap = hypot(gap, sign * clifford_multivector_coefficient(x, ys[k].blade) - ys[k].value);
        size = hypot(size, ys[k].value);
    }
    for (size_t k = 0; k < clifford_multivector_count(x); k++)
        if (clifford_multivector_coefficient(y, xs[k].blade) == 0)
            gap = hypot(gap, xs[k].value);
    return size > 0 ? gap / size : gap;
}

double test_distance(const clifford_multivector *x, const clifford_multivector *y) {
    return signed_distance(x, y, 1);
}

double test_distance_up_to_sign(const clifford_multivector *x, const clifford_multivector *y) {
    return fmin(signed_distance(x, y, 1), signed_distance(x, y, -1));
}

bool test_next_backend(unsigned *index) {
    static const char *const names[] = {"baseline", "avx2", "avx512"};
    clifford_algebra *probe = NULL;
    if (*index < COUNT_OF(names)) {
        setenv("SPINLIFT_BACKEND", names[(*index)++], 1);
        clifford_algebra_new(&probe, 1, 0, 0);
    }
    if (!probe) {
        unsetenv("SPINLIFT_BACKEND");
        return false;
    }
    clifford_algebra_free(probe);
    return true;
}
