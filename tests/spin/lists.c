#include "tests/spin/lists.h"

#include "spin/factors/factors.h"

#include <math.h>

void list_append(const clifford_algebra *algebra, spin_factors *list, unsigned i, unsigned j,
                 double angle) {
    spin_factor factor;
    ASSERT_OK(spin_factor_from_angle(algebra, &factor, i < j ? i : j, i < j ? j : i, angle));
    ASSERT_OK(spin_factors_push(list, factor));
}

spin_factors *list_random(const clifford_algebra *algebra, uint64_t *seed, size_t count) {
    spin_factors *list = test_factors();
    while (list->count < count && algebra->r < algebra->n) {
        const unsigned i = (unsigned)(test_random_bits(seed) % algebra->n);
        const unsigned j = (unsigned)(test_random_bits(seed) % algebra->n);
        const int first = clifford_axis_square(algebra, i);
        const int second = clifford_axis_square(algebra, j);
        double angle = test_uniform(seed, -2 * M_PI, 2 * M_PI);
        if (first != second)
            angle /= 2 * sqrt(1 + (double)count / algebra->n);
        else if (test_random_bits(seed) % 2)
            angle = round(angle / M_PI_2) * M_PI_2;
        if (first || second)
            list_append(algebra, list, i + 1, j + 1, i == j ? 0 : angle);
    }
    return list;
}

spin_factors *list_dense(const clifford_algebra *algebra, uint64_t *seed, double rapidity) {
    double *matrix = test_doubles((size_t)algebra->n * algebra->n);
    spin_factors *list = test_factors();
    ASSERT_OK(spin_random(algebra, matrix, seed, rapidity));
    ASSERT_OK(spin_factorize(algebra, list, matrix, NULL));
    return list;
}

clifford_multivector *list_expand(const clifford_algebra *algebra, const spin_factors *list) {
    clifford_multivector *versor = test_multivector();
    ASSERT_OK(spin_factors_expand(algebra, versor, list));
    return versor;
}

double *list_cover(const clifford_algebra *algebra, const spin_factors *list) {
    double *matrix = test_doubles((size_t)algebra->n * algebra->n);
    ASSERT_OK(spin_factors_cover(algebra, matrix, list));
    return matrix;
}

const clifford_algebra *list_next_algebra(unsigned *index, unsigned most_axes) {
    static const char *const others[] = {"-+++",   "+-+--+", "0",    "+0",    "0-",
                                         "+++0",   "0+++",   "+0-+", "00+",   "-00",
                                         "0+0-+0", "++-00",  "+-0",  "+0000", "-+0+-+0+"};
    unsigned left = (*index)++;
    for (unsigned n = 1; n <= most_axes; left -= ++n)
        if (left <= n)
            return test_algebra(test_metric(n - left, left, 0));
    return left < COUNT_OF(others) ? test_algebra(others[left]) : NULL;
}
