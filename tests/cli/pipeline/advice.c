/* Tests that a refused or doubtful item is diagnosed rightly, and that its remedy works. */
#include "tests/cli/command.h"

#include <string.h>

TestSuite(advice, .timeout = 120);

#define POSE "0.28 -0.96 0 4  0.96 0.28 0 0  0 0 1 0  0 0 0 1"
#define POSE_BY_COLUMNS "0.28 0.96 0 0  -0.96 0.28 0 0  0 0 1 0  4 0 0 1"
#define MOTOR "0.8 - 0.6*e12 + 1.6*e14 - 1.2*e24\n"
#define SHORT_POSE "1 0 0 0.004  0 1 0 0  0 0 1 0  0 0 0 1"
#define TUM_ROW "1700000000.5 1 2 3 0 0 0.6 0.8"
#define TUM_POSE "0.28 -0.96 0 1 0.96 0.28 0 2 0 0 1 3\n"

typedef struct remedy {
    const char *input, *call;
    int status;
    const char *said, *followed, *result;
} remedy;

Test(advice, each_remedy_gives_the_right_answer_when_followed) {
    static const remedy remedies[] = {
        {"0.7 -2.4 2.4 0.7", "lift", 1, "a scale of 2.5, which --nearest drops", "lift --nearest",
         "0.8 - 0.6*e12\n"},
        {"0.56 -2.88 1.92 0.84", "lift -s 2,0", 1, "scales from 2 to 3, which --nearest",
         "lift -s 2,0 --nearest", "0.8 - 0.6*e12\n"},
        {"0.276 -0.9476 0.982 0.2868", "lift", 1, "raise --tol or add --nearest", "lift --nearest",
         "0.8 - 0.6*e12\n"},
        {"2.125 1.875 1.875 2.125", "lift", 1, "it fits --metric=+- (-s 1,1)", "lift -s 1,1",
         "1.25 - 0.75*e12\n"},
        {POSE, "lift", 1, "use -s 3,0,1 --rigid\n", "lift -s 3,0,1 --rigid", MOTOR},
        {POSE, "lift --nearest", 1, "use -s 3,0,1 --rigid\n", "lift -s 3,0,1 --rigid --nearest",
         MOTOR},
        {POSE, "lift -s 4,0 --nearest", 0, "use -s 3,0,1 --rigid\n", "lift -s 3,0,1 --rigid",
         MOTOR},
        {POSE, "lift --transpose", 1, "--rigid, without --transpose", "lift -s 3,0,1 --rigid",
         MOTOR},
        {POSE, "lift --as quaternion", 1, "--rigid", "lift --as quaternion --rigid",
         "4 0 0 0.8 0 0 0.6\n"},
        {POSE, "lift -s 3,0,1 --as quaternion", 2, "-s 3,0,1 --rigid",
         "lift -s 3,0,1 --rigid --as quaternion", "4 0 0 0.8 0 0 0.6\n"},
        {POSE, "lift --rigid --transpose", 1, "drop --transpose", "lift --rigid", MOTOR},
        {POSE_BY_COLUMNS, "lift", 1, "use -s 3,0,1 --rigid --transpose",
         "lift -s 3,0,1 --rigid --transpose", MOTOR},
        {POSE_BY_COLUMNS, "lift --rigid", 1, "--transpose", "lift --rigid --transpose", MOTOR},
        {SHORT_POSE, "lift", 1, "use -s 3,0,1 --rigid", "lift -s 3,0,1 --rigid", "1 + 0.002*e14\n"},
        {SHORT_POSE, "lift -s 4,0", 0, "use -s 3,0,1 --rigid", "lift -s 3,0,1 --rigid",
         "1 + 0.002*e14\n"},
        {"0 -1 1 -1", "lift -s 2,0", 1, "--frame or --gram",
         "lift --frame <(echo 1 0 -0.5 0.8660254037844386)", "0.5 - 0.866025*e12\n"},
        {"4 0 0 0.25", "lift -s 1,1", 1, "--frame or --gram", "lift --gram <(echo 0 1 1 0)",
         "1.25 + 0.75*e12\n"},
        {"-1 0 0 0 -1 0 0 0 -1", "lift --gram <(echo 2 1 0 1 2 0 0 0 1)", 1, "--proper",
         "lift --gram <(echo 2 1 0 1 2 0 0 0 1) --proper", "1\n"},
        {"1 0 0 4 0 1 0 0 0 0 -1 0", "lift --as tum", 1,
         "--pin lifts it to a versor, with --rigid --as rotor", "lift --pin --rigid --as rotor",
         "e3 - 2*e134\n"},
        {TUM_ROW, "cover -s 3,0,1 --rigid", 1, "use --given tum",
         "cover -s 3,0,1 --rigid --given tum --to rows", TUM_POSE},
        {TUM_ROW, "cover --rigid --given quaternion", 1, "need --given tum",
         "cover --rigid --given tum --to rows", TUM_POSE},
        {"17.5 1 0 0 4 0 1 0 0 0 0 1 0", "lift --as tum", 1, "--carry 1", "lift --as tum --carry 1",
         "17.5 4 0 0 0 0 0 1\n"},
        {POSE, "lift -s 3,0", 1, "null axis too, as in -s 3,0,1", "lift -s 3,0,1 --rigid", MOTOR},
        {TUM_ROW, "cover --given dual-quaternion", 1, "use --given tum",
         "cover --given tum --to rows", TUM_POSE},
        {TUM_ROW, "cover --given tum", 0, "--carry 1 keeps it", "cover --given tum --carry 1",
         "1700000000.5 " TUM_POSE},
        {"1 0 0 0 0 2 0 0", "cover -s 3,0,1 --rigid", 0, "--given dual-quaternion",
         "cover -s 3,0,1 --rigid --given dual-quaternion --to rows", "1 0 0 4 0 1 0 0 0 0 1 0\n"},
    };
    for (const remedy *r = remedies; r < remedies + COUNT_OF(remedies); r++) {
        const test_outcome first = test_shell("echo '%s' > x; spinlift %s x", r->input, r->call);
        cr_expect(first.status == r->status && strstr(first.err, r->said), "%s on %s: exit %d: %s",
                  r->call, r->input, first.status, first.err);
        const test_outcome next = test_shell("spinlift %s x --digits 6", r->followed);
        cr_expect(next.status == 0 && strcmp(next.out, r->result) == 0, "%s on %s: %s%s",
                  r->followed, r->input, next.out, next.err);
    }
}

Test(advice, nearest_is_not_advised_for_a_matrix_that_is_far) {
    static const char *const cases[][2] = {{"1 2 3 4 5 6 7 8 10", "-s 3,0"},
                                           {"0 -1 0 1 -1 0 0 0 1", "-s 3,0"},
                                           {POSE, "-s 4,0"},
                                           {"2.5 1.5 1.5 2.5", "-s 1,1"},
                                           {"0 0 0 0", "-s 2,0"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const test_outcome got = test_shell("echo %s | spinlift lift %s", cases[k][0], cases[k][1]);
        cr_expect(got.status == 1 && !strstr(got.err, "--nearest"), "%s: %s", cases[k][0], got.err);
    }
}

Test(advice, nearest_says_how_far_it_moved_and_what_it_dropped) {
    test_prints("printf '2 0 0 2\\n1 0 0 1\\n0 -3 3 0\\n0 0 0 0\\n1.5 0 0 1.5\\n' > x\n"
                "spinlift lift -s 2,0 --nearest --keep-going --digits 2 x 2>&1 | grep -v -e "
                "singular -e refused || true",
                "1\n1\n0.71 - 0.71*e12\nnan\n1\n"
                "spinlift: x:3: note: --nearest moved the worst matrix by 2, and dropped a scale "
                "of 1.5 to 3\n");
    test_prints("echo 1 0 0 1 | spinlift lift --nearest", "1\n");
}

Test(advice, a_tum_row_is_no_motor_in_any_format) {
    test_numpy("np.save('x.npy', [[1., 0, 0, 0, 2, 0, 0, 0], [17e8, 1, 2, 3, 0, 0, 0.6, 0.8]])");
    test_says("spinlift cover -s 3,0,1 --rigid x.npy", 1, "item 2: the row is no unit motor");
    test_prints("echo 2 0 0 0 1 0 0 0 | spinlift cover -s 3,0,1 --rigid --given rotor --to rows",
                "1 0 0 1 0 1 0 0 0 0 1 0\n");
}

Test(advice, a_swamped_translation_and_a_misplaced_quaternion_get_warnings) {
    test_says("printf 'shear 1 5 1\\nboost 1 3 20\\nboost 2 4 20\\n' > f; run() { spinlift \"$@\" "
              "-s 2,2,1 --rigid; }\n"
              "run cover --given factors f | run lift | run cover",
              0, "boosts have swamped the translation");
    test_says("echo 0.8 0 0 0.6 5 6 7 | spinlift cover --rigid --given quaternion", 0,
              "far from a unit");
}

Test(advice, no_boost_is_blamed_where_the_metric_has_none) {
    const test_outcome got =
        test_says("echo '1e30*e12 + 1e30*e23' | spinlift exp -s 3,0", 1, "angle");
    cr_assert_null(strstr(got.err, "boost"));
}
