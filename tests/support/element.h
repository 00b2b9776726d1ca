/* Seeded group elements with their exact matrices and rotors. They are multiplied out in long
 * double by code that shares nothing with the library, and need no Criterion. */
#ifndef SPINLIFT_TESTS_ELEMENT_H
#define SPINLIFT_TESTS_ELEMENT_H

#include <spinlift/spin.h>
#include <stdbool.h>

/* Set *seed to any number; each call advances it. */
uint64_t test_random_bits(uint64_t *seed);
double test_uniform(uint64_t *seed, double low, double high);

#define TEST_MAX_FACTORS 1024

/* A product of rotations, boosts and shears, left to right. Start from {.metric = "..."}. */
typedef struct test_element {
    const char *metric;
    size_t count;
    struct test_factor {
        unsigned i, j; /* i < j, counted from 0 */
        long double angle;
    } factors[TEST_MAX_FACTORS];
} test_element;

#define TEST_PI 3.14159265358979323846264338327950288L

/* Appends a factor in the plane of two axes, counted from 0. An angle of TEST_PI is exact. */
void test_element_append(test_element *element, unsigned i, unsigned j, long double angle);

/* Appends a rotation by up to spread in every plane of two like axes. */
void test_element_rotate(test_element *element, uint64_t *seed, double spread);

/* Appends rotations, boosts of which the largest has this rapidity, shears, and rotations. */
void test_element_randomize(test_element *element, uint64_t *seed, double rapidity);

/* Appends the inverse of the first count factors. */
void test_element_undo(test_element *element, size_t count);

void test_element_matrix(const test_element *element, double *matrix);

/* The dense rotor, with the sign of the product. */
void test_element_rotor(const test_element *element, double *rotor);

/* The largest |a[k] - b[k]|, or infinity if there is a NaN. */
double test_gap(size_t count, const double *a, const double *b);

/* |a - b| / |b| or |a + b| / |b|, whichever is less; infinity if there is a NaN. */
double test_dense_distance_up_to_sign(size_t count, const double *a, const double *b);

/* The promised relative error of a lift: 4 n eps max(1, max |X[i][j]|). */
double test_lift_bound(size_t n, const double *matrix);

#endif
