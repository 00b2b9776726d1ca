#include "tests/spin/frame/frames.h"

const double TEST_CONFORMAL_GRAM[25] = {[0] = 1, [6] = 1, [12] = 1, [19] = -1, [23] = -1};

spin_frame *test_frame_of_vectors(const char *metric, size_t count, const double *vectors) {
    spin_frame *frame;
    ASSERT_OK(spin_frame_from_vectors(test_algebra(metric), &frame, count, vectors));
    return frame;
}

spin_frame *test_frame_of_gram(size_t count, const double *gram) {
    spin_frame *frame;
    ASSERT_OK(spin_frame_from_gram(&frame, NULL, count, gram, 0));
    return frame;
}

double test_whole_number(uint64_t *seed, unsigned limit) {
    return (double)(test_random_bits(seed) % (2 * limit + 1)) - limit;
}

clifford_multivector *test_full_multivector(const clifford_algebra *algebra, uint64_t *seed,
                                            bool is_whole) {
    const size_t size = (size_t)1 << clifford_algebra_axes(algebra);
    double *dense = test_doubles(size);
    for (size_t k = 0; k < size; k++)
        dense[k] = is_whole ? test_whole_number(seed, 9) : test_uniform(seed, -1, 1);
    clifford_multivector *x = test_multivector();
    ASSERT_OK(clifford_from_dense(algebra, x, dense));
    return x;
}

void test_unimodular(size_t n, double *matrix, double *inverse, uint64_t *seed, unsigned shears) {
    for (size_t k = 0; k < n * n; k++)
        matrix[k] = inverse[k] = k % (n + 1) == 0;
    for (unsigned step = 0; step < shears; step++) {
        const size_t i = test_random_bits(seed) % n;
        const size_t j = (i + 1 + test_random_bits(seed) % (n - 1)) % n;
        const double factor = test_whole_number(seed, 2);
        for (size_t k = 0; k < n; k++) {
            matrix[i * n + k] += factor * matrix[j * n + k];
            inverse[k * n + j] -= factor * inverse[k * n + i];
        }
    }
}
