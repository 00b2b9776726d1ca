/* The lift in lockstep takes the steps of the general method, so it must give that method's
 * verdict, defect and rotor however near a matrix is to a half-turn or to the tolerance. */
#include "spin/lift/lift.h"
#include "spin/lift/tuned/kernels.h"
#include "tests/support/support.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { COUNT = 61 };

/* Neighbours differ in their zeros, their half-turns, the size of their boosts and their noise. */
static void make_matrix(const char *metric, double *matrix, uint64_t *seed) {
    static const double noises[] = {0, 0, 1e-15, 1e-7, 1e-4, 4e-3}, rapidities[] = {0, 0.05, 1, 9};
    const unsigned n = (unsigned)strlen(metric);
    const double noise = noises[test_random_bits(seed) % COUNT_OF(noises)];
    const double rapidity = rapidities[test_random_bits(seed) % COUNT_OF(rapidities)];
    test_element element = {.metric = metric};
    if (test_random_bits(seed) % 2)
        test_element_randomize(&element, seed, fmin(rapidity, 1));
    const size_t frame = element.count;
    for (unsigned k = 0; k < 3; k++) {
        const unsigned j = 1 + (unsigned)(test_random_bits(seed) % (n - 1));
        const unsigned i = (unsigned)(test_random_bits(seed) % j);
        const long double angle = k == 1 ? 0.7 : TEST_PI + noise * test_uniform(seed, -9, 9);
        if (test_random_bits(seed) % 3)
            test_element_append(&element, i, j, metric[i] == metric[j] ? angle : rapidity / 2);
    }
    test_element_undo(&element, frame);
    test_element_matrix(&element, matrix);
    for (size_t k = 0; k < (size_t)n * n; k++)
        matrix[k] *= 1 + noise * test_uniform(seed, -1, 1);
    matrix[0] = test_random_bits(seed) % 20 ? matrix[0] : -matrix[0];
}

static void check_block(const char *metric, size_t count, uint64_t *seed) {
    const clifford_algebra *algebra = test_algebra(metric);
    const size_t entries = spin_matrix_length(algebra), length = spin_rotor_length(algebra);
    double *matrices = test_doubles(count * entries), *rotors = test_doubles(count * length);
    double *expected = test_doubles(length), defects[COUNT], defect;
    for (size_t k = 0; k < count; k++)
        make_matrix(metric, matrices + k * entries, seed);
    const clifford_setting setting = {algebra, .tolerance = SPIN_DEFAULT_TOLERANCE};
    const clifford_block block = {&setting, count, {matrices}, {rotors}, .defects = defects};
    const size_t lanes = (size_t)2 << algebra->backend;
    uint64_t doubtful = 0;
    for (size_t first = 0; first < count; first += lanes) {
        const size_t items = count - first < lanes ? count - first : lanes;
        doubtful |=
            CLIFFORD_PICK_KERNEL(algebra, spin_lift_again)(&block, first, items, (1U << items) - 1);
    }
    clifford_multivector *rotor = test_multivector();
    for (size_t k = 0; k < count; k++) {
        const spin_options options = {sizeof options, SPIN_DEFAULT_TOLERANCE, &defect, 0};
        const bool refused = spin_lift_sparse(algebra, rotor, matrices + k * entries, &options);
        cr_assert_eq(doubtful >> k & 1, refused, "%s, item %zu", metric, k);
        if (refused)
            continue;
        ASSERT_OK(clifford_to_dense_even(algebra, expected, rotor));
        cr_assert_eq(defects[k], defect, "%s, item %zu", metric, k);
        /* Only the correction of a half-turn is rounded differently. */
        const double size = test_distance(rotor, test_multivector());
        cr_assert_leq(test_gap(length, rotors + k * length, expected),
                      expected[0] != 0 ? 0 : 4 * DBL_EPSILON * size * size * size, "%s, item %zu",
                      metric, k);
    }
}

Test(lockstep, gives_the_results_of_the_general_method) {
    static const char *const metrics[] = {"++",    "-+",     "+++",     "+-+",   "----",
                                          "+++-",  "+---",   "+-+-",    "-+-++", "++++-",
                                          "+++++", "++----", "++++++++"};
    uint64_t seed = 1;
    FOR_EACH_BACKEND(backend) {
        for (size_t k = 0; k < 10 * COUNT_OF(metrics); k++)
            check_block(metrics[k / 10], COUNT, &seed);
        check_block("+++++-+++++-", 5, &seed);
    }
}
