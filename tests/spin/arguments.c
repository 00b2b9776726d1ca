/* The refusals of arguments that the tests of each folder do not meet. */
#include "tests/support/support.h"

#include <math.h>
#include <spinlift/fit.h>
#include <spinlift/frame.h>

Test(arguments, of_factors_and_their_steps) {
    const clifford_algebra *algebra = test_algebra("++");
    spin_factor factor;
    ASSERT_STATUS(spin_factor_from_angle(algebra, NULL, 1, 2, 1), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_factor_from_angle(algebra, &factor, 1, 2, NAN), CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(spin_factor_from_angle(algebra, &factor, 1, 1, 1), CLIFFORD_BAD_ARGUMENT);
    ASSERT_OK(spin_factor_from_angle(algebra, &factor, 1, 1, 0));
    ASSERT_STATUS(spin_factor_log(algebra, test_multivector(), &factor), CLIFFORD_NO_LOGARITHM);
    cr_assert(isnan(spin_factor_angle(NULL)));
    ASSERT_STATUS(spin_factors_new(NULL), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_factors_set(algebra, test_factors(), 1, NULL), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_factors_load(algebra, test_factors(), NULL), CLIFFORD_BAD_ARGUMENT);

    double defect;
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = &defect;
    const double symmetric[] = {0, 1, 1, 0}, broken[] = {0, NAN, 1, 0};
    ASSERT_STATUS(spin_psi_inverse(algebra, test_multivector(), symmetric, &options),
                  CLIFFORD_NOT_IN_GROUP);
    cr_assert_eq(defect, 1);
    ASSERT_STATUS(spin_psi_inverse(algebra, test_multivector(), broken, NULL), CLIFFORD_NOT_FINITE);
}

Test(arguments, of_matrices_and_paths) {
    const clifford_algebra *algebra = test_algebra("++"), *planes = test_algebra("+0");
    double matrix[4], broken[] = {NAN, 0, 0, 1};
    uint64_t seed = 1;
    ASSERT_STATUS(spin_random(algebra, matrix, &seed, -1), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_random(algebra, matrix, &seed, INFINITY), CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(spin_transpose(algebra, 1, NULL), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_make_proper(test_algebra("+++"), 1, NULL, NULL), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_pose_from_matrix(planes, matrix, broken), CLIFFORD_NOT_FINITE);
    ASSERT_STATUS(spin_pose_from_matrix(algebra, matrix, broken), CLIFFORD_WRONG_SIGNATURE);
    ASSERT_STATUS(spin_make_continuous(algebra, 1, 2, NULL, broken), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_make_continuous(algebra, 1, 2, broken + 2, broken), CLIFFORD_NOT_FINITE);
}

Test(arguments, of_frames_and_fits) {
    const clifford_algebra *algebra = test_algebra("++");
    clifford_multivector *x = test_multivector();
    double out[4];
    ASSERT_STATUS(spin_frame_convert(NULL, x, x, SPIN_FRAME_TO_AXES), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_frame_convert_lift(NULL, x, x, 0), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_frame_convert_rotors(NULL, 1, out, out, SPIN_FRAME_TO_AXES),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_frame_convert_vectors(NULL, 1, out, out, SPIN_FRAME_TO_AXES),
                  CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_frame_product(NULL, x, x, x, SPIN_GEOMETRIC_PRODUCT), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_fit_new(algebra, NULL, (spin_fit_kind)0), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_fit_add(NULL, 1, out, out, NULL, NULL), CLIFFORD_BAD_ARGUMENT);
    ASSERT_STATUS(spin_fit_solve(NULL, out, NULL, NULL), CLIFFORD_BAD_ARGUMENT);
}
