/* Clifford algebra from its definitions, in long double, sharing no code with the library. */
#ifndef SPINLIFT_TESTS_CLIFFORD_REFERENCE_H
#define SPINLIFT_TESTS_CLIFFORD_REFERENCE_H

#include "tests/support/support.h"

/* The s of e_a e_b = s e_(a^b), from walking each axis of b to its place. */
int slow_sign(const char *metric, clifford_blade a, clifford_blade b);

/* Whether a product keeps the part of this grade from factors of grades r and s. */
typedef bool slow_filter(int r, int s, int grade);

/* The sum over all pairs of terms; the filter may be NULL. */
clifford_multivector *slow_product(const clifford_algebra *algebra, const clifford_multivector *a,
                                   const clifford_multivector *b, slow_filter *keeps);

/* One coefficient of a dense product. */
double slow_coefficient(const char *metric, const double *a, const double *b, size_t blade);

/* The power series, for a small x in at most six axes. */
clifford_multivector *slow_exp(const clifford_algebra *algebra, const clifford_multivector *x);

/* n axes, each drawn from the signs. */
const clifford_algebra *slow_random_algebra(uint64_t *seed, unsigned n, const char *signs);

/* count terms in [-1, 1], on products of rank random blades, or on any blades for a rank of 0. The
 * blades are drawn from the family, so that operands can share them. */
clifford_multivector *slow_random(const clifford_algebra *algebra, uint64_t *seed, size_t count,
                                  unsigned rank, uint64_t family);

/* Every blade of the chosen grades, bit g for grade g, in at most 16 axes. */
clifford_multivector *slow_random_grades(const clifford_algebra *algebra, uint64_t *seed,
                                         unsigned grades);

#define ALL_GRADES 0x1FFFFU
#define EVEN_GRADES 0x15555U
#define ODD_GRADES 0x0AAAAU

typedef clifford_status unary_operation(const clifford_algebra *, clifford_multivector *,
                                        const clifford_multivector *);
typedef clifford_status binary_operation(const clifford_algebra *, clifford_multivector *,
                                         const clifford_multivector *,
                                         const clifford_multivector *);

/* The results of library calls that must succeed. */
clifford_multivector *unary(unary_operation *operation, const clifford_algebra *algebra,
                            const clifford_multivector *x);
clifford_multivector *binary(binary_operation *operation, const clifford_algebra *algebra,
                             const clifford_multivector *a, const clifford_multivector *b);
clifford_multivector *scaled(const clifford_algebra *algebra, const clifford_multivector *x,
                             double factor);

/* Fails each allocation of one of the two operations in turn. The result must stay as it was. */
void fail_allocations(unary_operation *of_one, binary_operation *of_two,
                      const clifford_algebra *algebra, const clifford_multivector *a,
                      const clifford_multivector *b);

#define ASSERT_NEAR(algebra, got, expected, bound)                                                 \
    do {                                                                                           \
        const double distance = test_distance(got, expected);                                      \
        cr_assert(distance <= (bound), "%s: off by %g", clifford_algebra_metric(algebra),          \
                  distance);                                                                       \
    } while (0)

#endif
