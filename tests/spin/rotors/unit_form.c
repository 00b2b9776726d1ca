/* spin_multivector_normalize on what is not a rotor: planes, null vectors and far point pairs. */
#include "tests/spin/rotors/general/series.h"

#include <float.h>
#include <math.h>

static clifford_multivector *point(const clifford_algebra *algebra, double x, double y, double z) {
    const double square = x * x + y * y + z * z;
    const clifford_blade plus = (clifford_blade)1 << (clifford_algebra_axes(algebra) - 2);
    const clifford_term terms[] = {
        {1, x}, {2, y}, {4, z}, {plus, (square - 1) / 2}, {2 * plus, (square + 1) / 2}};
    clifford_multivector *out = test_multivector();
    ASSERT_OK(clifford_from_terms(algebra, out, COUNT_OF(terms), terms));
    return out;
}

Test(unit_form, noise_does_not_move_a_plane_or_a_versor_that_reverses_time) {
    static const char *const metrics[] = {"+---", "-+++", "+-+-", "-++++", "+-+++0"};
    static const char *const elements[] = {"e12", "0.6*e12 + 0.8*e1234"};
    static const char *const noises[] = {"1e-14*e34", "-1e-7*e34 + 1e-7", "5e-5*e34 - 2e-5*e23"};
    uint64_t seed = 1;
    for (size_t k = 0; k < 6 * COUNT_OF(metrics); k++) {
        const clifford_algebra *algebra = test_algebra(metrics[k / 6]);
        if (k % 2 && metrics[k / 6][2] != metrics[k / 6][3])
            continue;
        const clifford_multivector *frame =
            series_exp(algebra, series_random_bivector(algebra, &seed, 0.3));
        const clifford_multivector *unit =
            series_sandwich(algebra, frame, test_parse(algebra, elements[k % 2]));
        clifford_multivector *x = test_parse(algebra, noises[k % 3]);
        const double noise = test_distance(x, test_multivector());
        ASSERT_OK(clifford_add(algebra, x, x, series_scaled(algebra, unit, 3)));
        ASSERT_STATUS(spin_normalize(algebra, test_multivector(), x), CLIFFORD_TIME_REVERSED);
        ASSERT_OK(spin_multivector_normalize(algebra, x, x));
        ASSERT_NEAR(algebra, x, unit, noise);
    }
}

Test(unit_form, a_bivector_of_negative_norm_stays_in_its_planes) {
    const clifford_algebra *algebra = test_algebra("+---");
    clifford_multivector *x = test_parse(algebra, "5*e12 + 3*e34");
    ASSERT_OK(spin_multivector_normalize(algebra, x, x));
    ASSERT_NEAR(algebra, x, test_parse(algebra, "1.25*e12 + 0.75*e34"), 1e-15);
}

Test(unit_form, refuses_points_and_keeps_point_pairs_at_any_distance) {
    uint64_t seed = 2;
    for (int k = 0; k < 200; k++) {
        const clifford_algebra *algebra = test_algebra(k % 2 ? "++++-" : "+++++-");
        const double far = k % 4 < 2 ? 0.5 : 200;
        const double x = test_uniform(&seed, -far, far), y = test_uniform(&seed, -far, far);
        const clifford_multivector *a = point(algebra, x, y, 0.1);
        clifford_multivector *pair = test_multivector(), *unit = test_multivector();
        ASSERT_STATUS(spin_multivector_normalize(algebra, unit, a), CLIFFORD_ZERO_DIVISOR);
        /* The norm of a pair is half the square of its separation. */
        ASSERT_OK(clifford_outer_product(algebra, pair, a, point(algebra, x + 2, y - 1, 2.1)));
        ASSERT_OK(spin_multivector_normalize(algebra, unit, pair));
        ASSERT_NEAR(algebra, unit, series_scaled(algebra, pair, 1 / 4.5), 1e-4);
    }
}

Test(unit_form, keeps_the_direction_of_a_far_circle) {
    const clifford_algebra *algebra = test_algebra("++++-");
    uint64_t seed = 3;
    for (int k = 0; k < 100; k++) {
        const double x = test_uniform(&seed, 150, 250), y = test_uniform(&seed, -250, 250);
        clifford_multivector *circle = test_multivector(), *unit = test_multivector();
        ASSERT_OK(clifford_outer_product(algebra, circle, point(algebra, x + 1, y, 0.3),
                                         point(algebra, x, y + 1, 0.3)));
        ASSERT_OK(clifford_outer_product(algebra, circle, circle, point(algebra, x, y, 1.3)));
        ASSERT_OK(clifford_product(algebra, circle, circle, test_parse(algebra, "e12345")));
        ASSERT_OK(spin_multivector_normalize(algebra, unit, circle));
        /* The norm of a circle through three points is half the product of their distances. The
         * outer product that made it has cancelled terms of the fifth power of its place. */
        const double input_error = 4 * DBL_EPSILON * pow(hypot(x, y), 5);
        ASSERT_NEAR(algebra, unit, series_scaled(algebra, circle, 1 / sqrt(2)), input_error);
        const double scale =
            clifford_multivector_coefficient(unit, 9) / clifford_multivector_coefficient(circle, 9);
        ASSERT_NEAR(algebra, unit, series_scaled(algebra, circle, scale), 1e-11);
    }
}

Test(unit_form, takes_the_pitch_from_a_screw_at_any_distance) {
    const clifford_algebra *algebra = test_algebra("+++0");
    for (int power = 0; power <= 15; power++) {
        const double far = pow(10, power);
        const clifford_term screw[] = {{3, 2}, {9, 6 * far}, {12, far}};
        const clifford_term line[] = {{3, 1}, {9, 3 * far}};
        clifford_multivector *x = test_multivector(), *unit = test_multivector();
        ASSERT_OK(clifford_from_terms(algebra, x, COUNT_OF(screw), screw));
        ASSERT_OK(clifford_from_terms(algebra, unit, COUNT_OF(line), line));
        ASSERT_OK(spin_multivector_normalize(algebra, x, x));
        ASSERT_NEAR(algebra, x, unit, 1e-15);
    }
}
