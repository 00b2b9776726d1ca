/* Tests lift --steps: what it shows, and that it ends at the result of a plain lift. */
#include "tests/cli/command.h"

#include <stdio.h>

SUITE_THAT_MAY_HANG(lift_steps);

Test(lift_steps, a_rotation_and_a_boost_show_each_step) {
    /* The half angle is atan(3/4), and the half rapidity is log 2. */
    test_prints_about(
        "echo 0.28 -0.96 0 0  0.96 0.28 0 0  0 0 2.125 1.875  0 0 1.875 2.125 |\n"
        "spinlift lift -s 3,1 --steps",
        "# Step 1: the Givens factors, whose product from left to right is the matrix\n"
        "# G1 = rotation of axes 1 and 2, with angle 1.2870022175865687\n"
        "# G2 = boost of axes 3 and 4, with rapidity 1.3862943611198906\n"
        "# Step 2: the bivector of each factor\n"
        "# B1 = -0.6435011087932844*e12\n"
        "# B2 = -0.6931471805599453*e34\n"
        "# Step 3: the exponential of each bivector\n"
        "# R1 = exp(B1) = 0.8 - 0.6*e12\n"
        "# R2 = exp(B2) = 1.25 - 0.75*e34\n"
        "# Step 4: their product\n"
        "# R1 R2 = 1 - 0.75*e12 - 0.6*e34 + 0.45*e1234\n"
        "# The product and its negative both cover the matrix. The lift is the product:\n"
        "1 - 0.75*e12 - 0.6*e34 + 0.45*e1234\n",
        1e-15);
}

Test(lift_steps, a_reflection_has_no_bivector_and_the_identity_no_factor) {
    test_prints("echo 1 0 0 -1 | spinlift lift --pin --steps | grep -v -e Step -e negative",
                "#   G1 = reflection of axis 2\n"
                "#   G1 has none, since a reflection has no logarithm.\n"
                "#   R1 = the reflected axis = e2\n"
                "#   R1 = e2\n"
                "e2\n");
    test_prints("echo 1 0 0 1 | spinlift lift --steps | grep -v -e Step -e negative",
                "#   There are none, since the matrix is the identity.\n#   1\n1\n");
}

/* The matrices in x.npy must get the same lifts with and without --steps. They are compared as
 * text, with the comments and blank lines taken out. */
static void check_against_plain_lift(const char *flags) {
    const test_outcome plain = test_shell("spinlift lift %s x.npy | grep .", flags);
    cr_assert_eq(plain.status, 0, "%s: %s", flags, plain.err);
    char script[256];
    snprintf(script, sizeof script, "spinlift lift %s x.npy --steps | grep '^[^#]'", flags);
    test_prints_about(script, plain.out, 1e-13);
}

Test(lift_steps, the_result_is_the_plain_lift_with_its_sign) {
    static const char *const calls[][2] = {
        {"-s 4,0", ""},
        {"--metric=-++-+", ""},
        {"-s 2,1,2", ""},
        {"-s 3,0,1 --rigid", ""},
        {"-s 2,1,1 --rigid", "--pin"},
        {"-s 3,0", "--as quaternion"},
        {"-s 3,1", "--transpose"},
        {"-s 3,1", "--as compact"},
        {"-s 2,2", "--as compact"},
    };
    for (size_t k = 0; k < COUNT_OF(calls); k++) {
        cr_assert_eq(
            test_shell("spinlift random %s --count 20 --seed 1 -o x.npy", calls[k][0]).status, 0);
        char flags[128];
        snprintf(flags, sizeof flags, "%s %s", calls[k][0], calls[k][1]);
        check_against_plain_lift(flags);
    }
    /* Some of those products must have had the other sign, or the choice went untested. */
    test_prints("spinlift random -s 4,0 --count 20 --seed 1 | spinlift lift --steps |\n"
                "grep -o 'is the [a-z]*:' | sort -u",
                "is the negative:\nis the product:\n");
}

Test(lift_steps, half_turns_and_reflections_stay_exact) {
    test_numpy("import itertools\n"
               "np.save('x.npy', [np.diag(d) for d in itertools.product([1., -1.], repeat=4)])");
    check_against_plain_lift("-s 2,2 --pin");
    check_against_plain_lift("-s 3,1 --pin --as full");
    test_numpy("np.save('x.npy', -np.eye(64))");
    check_against_plain_lift("-s 64,0");
}

Test(lift_steps, a_spin_matrix_keeps_its_small_entry_beside_a_large_boost) {
    test_prints_about("echo boost 1 2 50 | spinlift cover -s 1,1 --given factors |\n"
                      "spinlift lift -s 1,1 --steps --as compact | tail -n 1",
                      "0 1.3887943864964021e-11\n", 1e-24);
}

Test(lift_steps, cover_reads_the_output) {
    test_prints("set -e; spinlift random -s 3,1 --count 5 --seed 2 -o x.npy\n"
                "for form in rotor compact full; do\n"
                "  spinlift lift -s 3,1 x.npy --steps --as $form |\n"
                "    spinlift cover -s 3,1 --given $form -o $form.npy\n"
                "done",
                "");
    test_numpy(
        "for form in 'rotor', 'compact', 'full':\n"
        "    np.testing.assert_allclose(np.load(form + '.npy'), np.load('x.npy'), 0, 1e-13)");
}

Test(lift_steps, a_refused_matrix_shows_no_steps) {
    const test_outcome got = test_says("printf '1 0 0 1\\n1 0 0 -1\\n-1 0 0 -1\\n' |\n"
                                       "spinlift lift -s 2,0 --steps --keep-going | \n"
                                       "awk '!/^#/ || /Step 1/' | cut -c 1-8",
                                       1, "<stdin>:2: the matrix is a reflection");
    cr_assert_str_eq(got.out, "# Step 1\n1\n\nnan\n\n# Step 1\ne12\n");
}

Test(lift_steps, flags_that_leave_no_steps_to_show_are_refused) {
    static const char *const flags[] = {"--blades 1",   "--as factors", "--method polar",
                                        "--continuous", "--to json",    "--to csv",
                                        "-o x.npy"};
    for (size_t k = 0; k < COUNT_OF(flags); k++) {
        char script[64];
        snprintf(script, sizeof script, "spinlift lift --steps %s", flags[k]);
        test_says(script, 2, "spinlift: --steps");
    }
}
