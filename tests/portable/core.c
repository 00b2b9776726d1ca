/* Lifts, covers and products against exact values, with neither Criterion nor BLAS, so that it can
 * be built for another processor and run under an emulator. */
#include "tests/support/element.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { COUNT = 11, MOST_AXES = 11, MOST_TERMS = 1 << (MOST_AXES - 1), BAD_ITEM = 4 };

static double matrices[COUNT * MOST_AXES * MOST_AXES], back[COUNT * MOST_AXES * MOST_AXES];
static double exact[COUNT * MOST_TERMS], rotors[COUNT * MOST_TERMS], sparse[MOST_TERMS];

static void make_elements(const char *metric, size_t n, uint64_t *seed) {
    for (size_t k = 0; k < COUNT; k++) {
        test_element element = {.metric = metric};
        test_element_randomize(&element, seed, 2.5 * (double)k);
        if (k == 1 && metric[0] == metric[1]) {
            const size_t frame = element.count;
            test_element_append(&element, 0, 1, TEST_PI);
            test_element_undo(&element, frame);
        }
        test_element_matrix(&element, matrices + k * n * n);
        test_element_rotor(&element, exact + (k << (n - 1)));
    }
    matrices[BAD_ITEM * n * n + 1] = NAN;
}

/* The rotor takes the first axis to the matrix's first column, and 1 times the rotor is itself. */
static bool arithmetic_holds(const clifford_algebra *algebra, const double *rotor,
                             const double *matrix, double bound) {
    static const double first[MOST_TERMS] = {1};
    static double image[MOST_AXES], product[MOST_TERMS];
    const size_t n = clifford_algebra_axes(algebra);
    bool holds = !spin_apply_batch(algebra, 1, rotor, first, image) &&
                 !spin_multiply_batch(algebra, 1, first, rotor, product) &&
                 test_gap((size_t)1 << (n - 1), product, rotor) == 0;
    for (size_t i = 0; holds && i < n; i++)
        holds = fabs(image[i] - matrix[i * n]) <= bound;
    return holds;
}

static bool item_holds(const clifford_algebra *algebra, clifford_multivector *rotor, size_t k) {
    const size_t n = clifford_algebra_axes(algebra), length = (size_t)1 << (n - 1);
    const double *matrix = matrices + k * n * n, *expected = exact + k * length;
    const double bound = test_lift_bound(n, matrix);
    double squares = 0;
    for (size_t j = 0; j < length; j++)
        squares += expected[j] * expected[j];
    const double cover_bound = 8 * (double)n * DBL_EPSILON * squares;
    return arithmetic_holds(algebra, expected, matrix, cover_bound) &&
           !spin_lift(algebra, rotor, matrix, NULL) &&
           !clifford_to_dense_even(algebra, sparse, rotor) &&
           test_dense_distance_up_to_sign(length, sparse, expected) <= bound &&
           test_dense_distance_up_to_sign(length, rotors + k * length, expected) <= bound &&
           test_gap(n * n, back + k * n * n, matrix) <= cover_bound;
}

static bool metric_holds(const char *metric, uint64_t *seed) {
    clifford_algebra *algebra = NULL;
    clifford_multivector *rotor = NULL;
    clifford_status each[COUNT];
    make_elements(metric, strlen(metric), seed);
    bool holds =
        !clifford_algebra_from_metric(&algebra, metric) && !clifford_multivector_new(&rotor) &&
        spin_lift_batch(algebra, COUNT, matrices, rotors, each, NULL) == CLIFFORD_NOT_FINITE &&
        !spin_cover_batch(algebra, COUNT, exact, back, NULL, NULL);
    for (size_t k = 0; holds && k < COUNT; k++)
        holds = k == BAD_ITEM ? each[k] == CLIFFORD_NOT_FINITE
                              : !each[k] && item_holds(algebra, rotor, k);
    clifford_multivector_free(rotor);
    clifford_algebra_free(algebra);
    return holds;
}

int main(void) {
    static const char *const metrics[] = {
        "++",    "+-",    "+++",      "++-",     "-++",         "++++",       "+++-",
        "+---",  "++--",  "+-+-",     "+++0",    "+++++",       "++++-",      "-++++",
        "+++--", "--+++", "++++++++", "+++-+-+", "+++++++++++", "++++++-----"};
    uint64_t seed = 1;
    size_t failed = 0;
    const size_t total = sizeof metrics / sizeof *metrics;
    for (size_t m = 0; m < total; m++)
        if (!metric_holds(metrics[m], &seed)) {
            printf("wrong under %s\n", metrics[m]);
            failed++;
        }
    printf("core: %zu passed, %zu failed\n", total - failed, failed);
    return failed != 0;
}
