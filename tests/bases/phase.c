/* Spin matrices with a complex factor. python/tests/test_scales.py has the larger forms. */
#include "tests/support/support.h"

#include <math.h>
#include <spinlift/bases.h>

Test(phase, a_gate_loses_it_and_other_matrices_are_refused) {
    const double root = sqrt(0.5);
    const double given[][8] = {{0, root, 0, root, 0, root, 0, -root}, /* i times Hadamard's gate */
                               {2, 0, 0, 0, 0, 0, 0, 2},              /* twice the gate S */
                               {1, 0, 2, 0, 2, 0, 4, 0},
                               {2, 0, 0, 0, 0, 0, 1, 0}};
    double out[4][8];
    clifford_status each[4];
    bases_basis *basis;
    ASSERT_OK(bases_basis_new(test_algebra("+++"), &basis));
    ASSERT_STATUS(bases_remove_phase_batch(basis, BASES_COMPACT, 4, *given, *out, each, NULL),
                  CLIFFORD_ZERO_DIVISOR);
    cr_assert(!each[0] && !each[1] && each[3] == CLIFFORD_NOT_IN_ALGEBRA && isnan(out[2][0]));
    cr_assert_leq(test_gap(8, out[0], given[0]), 1e-15);
    cr_assert_leq(test_gap(8, out[1], (double[]){root, -root, 0, 0, 0, 0, root, root}), 1e-15);
    bases_basis_free(basis);
    ASSERT_OK(bases_basis_new(test_algebra("++-"), &basis));
    ASSERT_STATUS(bases_remove_phase_batch(basis, BASES_COMPACT, 1, *given, *out, NULL, NULL),
                  CLIFFORD_WRONG_SIGNATURE);
    bases_basis_free(basis);
}
