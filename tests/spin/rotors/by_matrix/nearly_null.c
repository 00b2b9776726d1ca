/* The exponential of a rotation seen from a fast frame, against its closed form. */
#include "tests/support/support.h"

#include <math.h>

/* The bivector a e12 + b e2_n squares to -w^2, although a and b are far larger than w. */
Test(nearly_null, exp_keeps_its_bound_all_the_way_round) {
    enum { MOST_AXES = 8 };
    static const char *const metrics[] = {"+++++-", "++++--", "+++++++-"};
    uint64_t seed = 1;
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < 150 * COUNT_OF(metrics); k++) {
            const clifford_algebra *algebra = test_algebra(metrics[k / 150]);
            const size_t n = clifford_algebra_axes(algebra), length = (size_t)1 << (n - 1);
            const double b = test_uniform(&seed, 1, 45), a = hypot(b, test_uniform(&seed, 0.1, 8));
            const long double w = sqrtl(((long double)a - b) * ((long double)a + b));
            double bivector[MOST_AXES * MOST_AXES / 2] = {a}, matrix[MOST_AXES * MOST_AXES];
            double exact[1 << (MOST_AXES - 1)] = {(double)cosl(w), (double)(a * sinl(w) / w)};
            double rotor[1 << (MOST_AXES - 1)];
            bivector[(n - 1) * (n - 2) / 2 + 1] = b;
            exact[length / 2 + 1] = (double)(b * sinl(w) / w);
            ASSERT_OK(spin_exp_batch(algebra, 1, bivector, rotor, NULL, NULL));
            ASSERT_OK(spin_cover_batch(algebra, 1, exact, matrix, NULL, NULL));
            cr_assert_gt(rotor[0] * exact[0] + rotor[1] * exact[1], 0);
            cr_assert_leq(test_dense_distance_up_to_sign(length, rotor, exact),
                          test_lift_bound(n, matrix) * hypot(a, b), "a = %.17g, b = %.17g", a, b);
        }
}
