/* Tests that a refused or doubtful item is diagnosed rightly, and that its remedy works. */
#include "tests/cli/command.h"

#include <string.h>

SUITE_THAT_MAY_HANG(advice);

#define POSE "0.28 -0.96 0 4  0.96 0.28 0 0  0 0 1 0  0 0 0 1"
#define POSE_BY_COLUMNS "0.28 0.96 0 0  -0.96 0.28 0 0  0 0 1 0  4 0 0 1"
#define MOTOR "0.8 - 0.6*e12 + 1.6*e14 - 1.2*e24\n"
#define SHORT_POSE "1 0 0 0.004  0 1 0 0  0 0 1 0  0 0 0 1"
#define SHORT_BY_COLUMNS "1 0 0 0  0 1 0 0  0 0 1 0  0.0004 0 0 1"
#define ROUNDED "0.280 -0.960 0.001 0.960 0.280 0.000 -0.000 0.000 1.000"
#define DRIFTED "0.29 -0.97 0.001 0.95 0.29 0.002 0 0 1"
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
        {"1.7 1.5 1.5 1.7", "lift -s 1,1", 1, "a scale of 0.8, which --nearest drops",
         "lift -s 1,1 --nearest", "1.25 - 0.75*e12\n"},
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
        {SHORT_BY_COLUMNS, "lift --rigid", 1, "add --transpose", "lift --rigid --transpose",
         "1 + 0.0002*e14\n"},
        {"1 0 0 0.0004 0 1 0 0 0 0 1 0 0 0 0 1", "lift --rigid --transpose", 1, "drop --transpose",
         "lift --rigid", "1 + 0.0002*e14\n"},
        {"1 0 0 0.005 0 1 0 0 0 0 1 0 4 0 0 1", "lift --rigid --transpose --tol 0.001", 1,
         "0 ... 0 1", "lift --rigid --transpose", "1 + 2*e14\n"},
        {"VERTEX_SE3:QUAT 0 1 2 3 0 0 0.6 0.8", "lift", 1,
         "cover --given tum --key VERTEX_SE3:QUAT\n",
         "cover --given tum --key VERTEX_SE3:QUAT --to rows", TUM_POSE},
        {"1 0 0 0 1 0 0 0 -1", "lift --as quaternion --order xyzw", 1,
         "or --as full, without --order", "lift --pin --as rotor", "e3\n"},
        {"1 0 0 0 1 0 0 0 -1", "lift --as compact --method polar", 1, "without --method polar",
         "lift --pin --as rotor", "e3\n"},
        {"0.28 -0.96 0 4 0.96 0.28 0 0 0 0 1 0", "polar", 1, "a plain lift with --rigid",
         "lift --rigid", MOTOR},
        {"0.28 -0.96 0 0.96 0.28 0 0 0 1 4 0 1", "lift --rigid --nearest", 1,
         "--columns 1-3,10,4-6,11,7-9,12",
         "lift --rigid --nearest --columns 1-3,10,4-6,11,7-9,12 --as quaternion",
         "4 0 1 0.8 0 0 0.6\n"},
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
        {TUM_ROW, "cover -s 3,0", 1, "--given tum without a signature",
         "cover --given tum --to rows", TUM_POSE},
        {TUM_ROW, "cover -s 3,1", 1, "--given tum without a signature",
         "cover --given tum --to rows", TUM_POSE},
        {"12.5 1 2 3 0 0 0.6 0.8", "cover -s 4,0", 1, "--given tum", "cover --given tum --to rows",
         TUM_POSE},
        {"2e6 0 0 0 0 0 1 0", "cover -s 3,0", 1, "--given rotor",
         "cover -s 3,0 --given rotor --to rows", "1 0 0 0 1 1e-06 0 -1e-06 1\n"},
        {TUM_ROW, "lift", 1, "cover --given tum", "cover --given tum --to rows", TUM_POSE},
        {TUM_ROW, "lift --as tum", 1, "cover --given tum", "cover --given tum --to rows", TUM_POSE},
        {TUM_ROW, "cover --rigid --given quaternion", 1, "wider row, with --order xyzw",
         "cover --rigid --given quaternion --columns 2-8 --order xyzw --to rows", TUM_POSE},
        {TUM_ROW, "cover --rigid --given quaternion --columns 2-8", 0, "--order xyzw if qw is last",
         "cover --rigid --given quaternion --columns 2-8 --order xyzw --to rows", TUM_POSE},
        {TUM_ROW, "cover --rigid --given quaternion --carry 1", 0, "--given tum",
         "cover --given tum --carry 1", "1700000000.5 " TUM_POSE},
        {"1 - 3*e01", "cover --rigid --metric 0+++", 1, "--first-axis 0",
         "cover --rigid --metric 0+++ --first-axis 0 --to rows", "1 0 0 6 0 1 0 0 0 0 1 0\n"},
        {"2 0 0 0.5", "lift", 1, "--frame or --gram", "lift --gram <(echo 0 1 1 0)",
         "1.06066 + 0.353553*e12\n"},
        {"1 0 0.005 0 1 0 0 0 1", "lift -s 2,0,1", 1, "if it is a rotation, use -s 3,0\n",
         "lift -s 3,0", "1\n"},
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

Test(advice, the_columns_of_nine_entries_and_a_translation_work_when_followed) {
    test_prints("follow() { yes \"$1\" | head -n $2 > x\n"
                "  said=$(spinlift lift --rigid $3 x 2>&1 | grep -o -e '--columns [0-9].*')\n"
                "  spinlift lift --rigid $3 $said --digits 6 x | uniq; }\n"
                "follow '0.28 -0.96 0 0.96 0.28 0 0 0 1 4 0 0' 1\n"
                "follow '0.28 -0.96 0 0.96 0.28 0 0 0 1 4 0 0' 20\n"
                "follow '4 0 0 0.28 -0.96 0 0.96 0.28 0 0 0 1' 1\n"
                "follow 'a 0.28 -0.96 0 0.96 0.28 0 0 0 1 4 0 0' 3\n"
                "follow '7 0.28 -0.96 0 0.96 0.28 0 0 0 1 4 0 0' 1 '--carry 1'; true",
                MOTOR MOTOR MOTOR MOTOR "7 " MOTOR);
}

Test(advice, a_row_of_the_wrong_width_names_the_flag_that_reads_it) {
    test_says("printf '1 0 0 5\\n0 1 0 6\\n0 0 1 7\\n' | spinlift lift -s 3,0", 1, "use --rigid");
    test_says("echo 0.5 1 0 0 0 1 0 0 0 1 | spinlift lift -s 3,0", 1, "--columns picks");
    test_numpy("np.save('poses.npy', np.zeros((5, 3, 4)))\n"
               "np.save('tum.npy', [[17e8, 1, 2, 3, 0, 0, 0.6, 0.8]])");
    test_says("spinlift lift -s 3,0 poses.npy", 1, "use --rigid");
    test_says("spinlift lift -s 3,0 tum.npy", 1, "cover --given tum");
    test_prints_about("spinlift cover --given tum --to rows tum.npy 2>note", TUM_POSE, 1e-15);
}

Test(advice, the_users_own_text_does_not_change_it) {
    static const char *const names[] = {"a--key",    "a--rigid",     "a--given",
                                        "wider row", "a: 8 numbers", "'e0 no such axis"};
    static const char *const calls[] = {"lift -s 3,0", "cover -s 3,0", "lift --rigid"};
    static const char *const rows[] = {"1 2 3 4 5 6 7", "1 2 3 4 5", "1 x 3 4"};
    for (size_t k = 0; k < COUNT_OF(calls) * COUNT_OF(rows); k++) {
        const char *const call = calls[k % COUNT_OF(calls)], *const row = rows[k / COUNT_OF(calls)];
        const test_outcome plain = test_shell("echo %s > x; spinlift %s x", row, call);
        cr_assert_eq(plain.status, 1);
        for (size_t n = 0; n < COUNT_OF(names); n++) {
            const test_outcome named =
                test_shell("f=\"%s\"; cp x \"$f\"; spinlift %s \"$f\"", names[n], call);
            cr_expect_str_eq(named.err + strlen("spinlift: ") + strlen(names[n]),
                             plain.err + strlen("spinlift: x"));
        }
    }
}

Test(advice, nearest_is_not_advised_for_a_matrix_that_is_far) {
    static const char *const cases[][2] = {{"1 2 3 4 5 6 7 8 10", "-s 3,0"},
                                           {"0 -1 0 1 -1 0 0 0 1", "-s 3,0"},
                                           {POSE, "-s 4,0"},
                                           {"2.5 2.25 1.5 3.75", "-s 1,1"},
                                           {"0 0 0 0", "-s 2,0"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const test_outcome got = test_shell("echo %s | spinlift lift %s", cases[k][0], cases[k][1]);
        cr_expect(got.status == 1 && !strstr(got.err, "--nearest"), "%s: %s", cases[k][0], got.err);
    }
}

Test(advice, nearest_names_the_scale_that_a_boost_has_lost_and_no_other) {
    test_prints("echo 1.7 1.5 1.5 1.7 | spinlift lift -s 1,1 --nearest 2>&1 > out",
                "spinlift: <stdin>:1: note: --nearest moved the worst matrix by 0.43, and dropped "
                "a scale of 0.8\n");
    test_prints("echo 100.01 100 100 100.01 | spinlift lift -s 1,1 --nearest 2>&1 | "
                "sed -n /dropped/p | wc -l",
                "0\n");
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
    test_says("spinlift cover -s 3,0,1 --rigid x.npy", 1, "item 2: the row is no unit versor");
    test_prints("echo 2 0 0 0 1 0 0 0 | spinlift cover -s 3,0,1 --rigid --given rotor --to rows",
                "1 0 0 1 0 1 0 0 0 0 1 0\n");
}

Test(advice, a_scaled_versor_that_ends_in_a_unit_is_no_tum_row) {
    test_prints_about("echo 2 0 0 0 0 0 1 0 | spinlift cover -s 3,0 --to rows",
                      "1 0 0 0 0.6 0.8 0 -0.8 0.6\n", 1e-15);
    test_prints_about("echo 2 0 0 0 0 0 1 0 | spinlift cover -s 4,0 --to rows",
                      "1 0 0 0 0 1 0 0 0 0 0.6 0.8 0 0 -0.8 0.6\n", 1e-15);
    test_says("echo 2 0 0 0 1 0 0 0 | spinlift cover -s 3,0,1 --rigid", 0, "8 bare numbers");
}

Test(advice, a_shear_in_the_row_of_a_null_axis_is_no_translation) {
    const test_outcome got = test_shell(
        "echo 1 0 0 5 0 0.2801 -0.96 0 0 0.96 0.28 0 0 0 0 1 |"
        "spinlift lift --metric=0+++ 2>note | spinlift cover --metric=0+++ --to rows --digits 2");
    cr_expect_str_eq(got.out, "1 0 0 5 0 0.28 -0.96 0 0 0.96 0.28 0 0 0 0 1\n");
    test_says("echo 1 0 0 5 0 1 0 0 0 0 1 0 0 0 0 1 | spinlift lift --metric=0+++", 0,
              "if the matrix is a pose, add --rigid");
    test_says("echo 1 0 0 5 0 1 0 0.004 0 0 1 0 0 0 0 1 | spinlift lift --metric=0+++", 1,
              "--rigid");
}

Test(advice, a_rounded_rotation_that_looks_like_a_pose_is_lifted) {
    static const char *const cases[][2] = {{ROUNDED, ""}, {DRIFTED, "--nearest"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const char *input = cases[k][0], *flag = cases[k][1];
        const test_outcome guessed = test_shell("echo %s | spinlift lift %s", input, flag),
                           given = test_shell("echo %s | spinlift lift -s 3,0 %s", input, flag),
                           quaternion = test_shell("echo %s | spinlift lift --as quaternion %s",
                                                   input, flag);
        cr_expect(!guessed.status && !given.status && !quaternion.status, "%s", input);
        cr_expect_str_eq(guessed.out, given.out);
        cr_expect(strstr(guessed.err, "if it is a pose") && strstr(guessed.err, "use -s 3,0"));
        cr_expect(!strstr(given.err, "pose") && !strstr(quaternion.err, "pose"));
    }
    test_says("echo " DRIFTED " | spinlift lift --as quaternion", 1, "add --nearest");
}

Test(advice, a_frame_is_named_before_nearest_for_the_scales_of_a_boost) {
    const test_outcome got = test_says("echo 2 0 0 0.5 | spinlift lift", 1, "--frame or --gram");
    cr_assert(strstr(got.err, "--nearest") > strstr(got.err, "--gram"));
}

Test(advice, an_assumed_order_is_noted_once_and_only_for_bare_numbers) {
    test_prints("printf '%s 0 0 0 0 0 0 1\\n' 0 1 2 | spinlift cover --rigid --given quaternion "
                "2>&1 | grep -c xyzw",
                "1\n");
    test_prints("printf 'tx ty tz qx qy qz qw\\n1 2 3 0 0 0.6 0.8\\n' | spinlift cover --rigid "
                "--given quaternion --to rows --digits 6",
                TUM_POSE);
}

Test(advice, two_files_of_vectors_are_no_pairs_until_they_are_pasted) {
    test_says(
        "printf '1 0 0\\n0 0 1\\n' > a; printf '0.28 0.96 0\\n0 0 1\\n' > b; spinlift fit a b", 1,
        "paste A B");
    test_says("spinlift fit -s 3,0 a b", 1, "paste A B");
    cr_expect_str_eq(test_says("paste a b | spinlift fit --digits 6", 0, "residual").out,
                     "0.8 - 0.6*e12\n");
    test_prints("sed -i 'y/ /,/' a b; paste -d, a b | spinlift fit --digits 6 2> said\n"
                "paste a b | spinlift fit --digits 6 2> said",
                "0.8 - 0.6*e12\n0.8 - 0.6*e12\n");
    test_says("echo 2 2 | spinlift fit -s 1,0", 0, "residual");
}

Test(advice, a_refused_tum_row_keeps_all_its_cells) {
    const test_outcome got = test_says(
        "echo 9 0 0 0 0 1 0 0 0 0 1 0 | spinlift lift --as tum --keep-going", 1, "refused 1");
    cr_assert_str_eq(got.out, "0 nan nan nan nan nan nan nan\n");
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

Test(advice, names_tum_rows_once) {
    test_prints("echo '1.5 1 2 3 0 0 0.6' | { spinlift lift --rigid 2>&1 || true; } | "
                "grep -o 'cover --given tum'",
                "cover --given tum\n");
}
