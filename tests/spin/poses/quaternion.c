#include "tests/support/support.h"

/* From SciPy's Rotation.from_rotvec of (0.3, -1.1, 0.7) and of (-2, 1, 1.5). */
static const double MATRICES[] = {0.26946350302809163, -0.6508901861634281,  -0.709740365268855,
                                  0.3672701343978636,  0.7507581363272313,   -0.5490672719420067,
                                  0.8902258527560323,  -0.11271284884431026, 0.44135444349207,
                                  0.14788264866228135, -0.7661965209626673,  -0.6253587878085136,
                                  -0.2825632960683713, -0.6386872141109976,  0.7157070813161701,
                                  -0.9477809377380442, 0.07086278145710878,  -0.31094977128879814};
static const double XYZW[] = {0.1390601697187141, -0.5098872889686185, 0.32447372934366625,
                              0.7844705352732174, -0.7241408071055789, 0.36207040355278947,
                              0.5431056053291842, 0.22262393360917299};

Test(quaternion, agrees_with_scipy_in_both_orders_and_directions) {
    const clifford_algebra *algebra = test_algebra("+++");
    double wxyz[8];
    for (size_t k = 0; k < 8; k++)
        wxyz[k] = XYZW[k - k % 4 + (k + 3) % 4];
    for (spin_quaternion_order order = SPIN_WXYZ; order <= SPIN_XYZW; order++) {
        double values[8], matrices[18];
        ASSERT_OK(spin_lift_batch(algebra, 2, MATRICES, values, NULL, NULL));
        ASSERT_OK(spin_to_quaternions(algebra, 2, values, values, order));
        cr_assert_leq(test_gap(8, values, order == SPIN_XYZW ? XYZW : wxyz), 1e-15);
        ASSERT_OK(spin_from_quaternions(algebra, 2, values, values, order));
        ASSERT_OK(spin_cover_batch(algebra, 2, values, matrices, NULL, NULL));
        cr_assert_leq(test_gap(18, matrices, MATRICES), 1e-15);
    }
}

Test(quaternion, needs_three_positive_axes_and_a_known_order) {
    double out[4];
    ASSERT_STATUS(spin_to_quaternions(test_algebra("++-"), 1, XYZW, out, SPIN_XYZW),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_from_quaternions(test_algebra("+++0"), 1, XYZW, out, SPIN_XYZW),
                  CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_from_quaternions(test_algebra("+++"), 1, XYZW, out, 2),
                  CLIFFORD_BAD_ARGUMENT);
}
