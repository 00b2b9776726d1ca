/* A slow reference for the functions of rotors: dense long double products and the power series. */
#ifndef SPINLIFT_TESTS_SPIN_ROTORS_GENERAL_SERIES_H
#define SPINLIFT_TESTS_SPIN_ROTORS_GENERAL_SERIES_H

#include "tests/support/support.h"

enum { SERIES_MAX_AXES = 7 };

/* As with tests/support, the results are freed when the test ends. */
clifford_multivector *series_product(const clifford_algebra *algebra, const clifford_multivector *a,
                                     const clifford_multivector *b);
clifford_multivector *series_exp(const clifford_algebra *algebra, const clifford_multivector *x);

/* exp of a bivector in up to twelve axes, in a time that grows with its length. */
clifford_multivector *series_long_exp(const clifford_algebra *algebra,
                                      const clifford_multivector *bivector);

clifford_multivector *series_scaled(const clifford_algebra *algebra, const clifford_multivector *x,
                                    double factor);

/* The matrix that exp(bivector) covers, from the series of the map v -> bivector v - v bivector.
 * It does not go through the rotor, whose sandwich product cancels when there are two boosts. */
double *series_matrix_exp(const clifford_algebra *algebra, const clifford_multivector *bivector);

/* R x ~R, with only the grades that x has. */
clifford_multivector *series_sandwich(const clifford_algebra *algebra,
                                      const clifford_multivector *rotor,
                                      const clifford_multivector *x);

/* From two to six axes, whose squares are drawn from the given signs. */
clifford_algebra *series_random_algebra(uint64_t *seed, const char *signs);
clifford_multivector *series_random_bivector(const clifford_algebra *algebra, uint64_t *seed,
                                             double size);

double series_largest_entry(size_t n, const double *matrix);

/* The relative error allowed in the logarithm of a matrix with this largest entry. As in a lift, it
 * grows like eps times that entry, since a boost's doubles hold a rotation no better. */
double series_matrix_log_bound(double size);

#define ASSERT_NEAR(algebra, x, y, bound)                                                          \
    cr_assert_leq(test_distance(x, y), bound, "off by %g in %s", test_distance(x, y),              \
                  clifford_algebra_metric(algebra))

#endif
