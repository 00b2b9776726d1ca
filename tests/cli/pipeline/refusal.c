/* Tests how the command refuses input and survives failures: its messages, notes and exit
 * statuses. */
#include "dispatch.h"
#include "tests/cli/command.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

SUITE_THAT_MAY_HANG(refusal);

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif
/* The address sanitizer cannot start under a cap on address space. */
#if defined(SANITIZED) || defined(__SANITIZE_ADDRESS__)
#define CAPPED(kibibytes) ""
#else
#define CAPPED(kibibytes) "ulimit -v " #kibibytes "; "
#endif

Test(refusal, each_cause_comes_with_its_place_and_remedy) {
    static const char *const cases[][3] = {
        {"1 0 inf 1", "lift -s 2,0", "x:1: a number is not finite, in row 2 and column 1"},
        {"1 0 inf 1", "lift -s 2,0 --transpose", "in row 2 and column 1"},
        {"1 0.5 0 1", "lift -s 2,0", "not in O(2,0): its defect 0.5 is over the tolerance 0.01"},
        {"1.02 0 0 1", "lift -s 2,0", "scales from 1 to 1.02, which --nearest drops"},
        {"1.25 0.75 0.75 1.25", "lift -s 2,0", "fits --metric=+- (-s 1,1) or --metric=-+"},
        {"1.25 0.75 0.75 1.25", "log", "give a signature"},
        {"1.25 0.75 0.75 1.25", "lift --nearest", "give a signature"},
        {"1 0.001 0.001 1", "lift", "it fits --metric=+-"},
        {"1 0.001 0.001 1", "lift --nearest", "nearer that of another metric"},
        {"1 0 5 0 1 0 0 0 1", "lift -s 2,0,1 --nearest", "use -s 2,0,1 --rigid"},
        {"2 0 0 0 2 0 0 0 2", "lift --as quaternion", "not in O(3,0)"},
        {"0.6 -0.8 0.8 0.6", "lift -s 1,1", "fits -s 2,0"},
        {"1 0 5 0 1 0 0 0 1", "lift -s 3,0", "use -s 2,0,1 --rigid\n"},
        {"1 0 0 0 1 0 5 0 1", "lift -s 3,0", "--rigid --transpose"},
        {"1 0 0 -1", "lift", "reflection (determinant -1), which no rotor covers; --pin"},
        {"1 0 0.005 0 1 0 0 0 1", "lift -s 2,0,1", "would be lost; if it is a pose"},
        {"1 0 0 5 0 1 0 6 0 0 1 7", "lift -s 3,0,1", "poses need --rigid"},
        {"1 0 0 5\n0 1 0 6\n0 0 1 7", "lift", "3 by 4 poses, add --rigid"},
        {"1 factor\nrotation 1 2 1", "cover -s 3,0", "needs --given"},
        {"m11,m12,m21,m22\n1,2,0,1", "cover -s 2,1", "names no blades"},
        {"i 0 0 0", "cover -s 3,1 --given full", "needs --basis"},
        {"1", "cover -s 3,1 --given full --basis Dirac",
         "not dirac, weyl, majorana or jordan-wigner"},
        {"1 0 0 -1", "lift --as compact", "--as full"},
        {"1 0 0 -1", "polar", "only lift --pin"},
        {"-1 0 0 -1", "lift -s 1,1", "component; --pin"},
        {"0 0 0 0", "lift -s 2,0 --nearest", "singular"},
        {"1 + e1234", "cover -s 4,0", "not a versor"},
        {"0.8 - 0.6*e12", "cover -s 12,0", "e1_2 a bivector"},
        {"e12", "exp -s 12,0", "e1_2 a bivector"},
        {"0 0 0 0", "cover --given quaternion", "zero"},
        {"2 0 0 2", "cover -s 2,1 --given compact", "determinant is not 1"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const test_outcome got =
            test_shell("echo '%s' > x; spinlift %s x", cases[k][0], cases[k][1]);
        cr_expect(got.status == 1 && !*got.out && strstr(got.err, cases[k][2]), "%s on %s: %s",
                  cases[k][1], cases[k][0], got.err);
    }
    test_says("spinlift random -s 3,1 --seed 1 --rapidity 45 | spinlift lift -s 3,1", 1,
              "doubles no longer hold the answer: its defect");
    test_says(
        "spinlift random -s 3,0 | spinlift lift --as factors --to npy | spinlift cover -s 3,0", 1,
        "needs --given");
    test_says("spinlift random -s 30,10 --seed 1 | spinlift lift --as factors", 1, "fits -s 30,10");
    test_says("spinlift random -s 3,0,1 --rigid --count 12 --to csv | tail -n +2 | spinlift lift",
              1, "--rigid");
}

Test(refusal, what_is_valid_but_probably_not_meant_gets_one_note) {
    static const char *const cases[][3] = {
        {"printf '1 1e-3 1e-3 1\\n%.0s' 1 2 > x; spinlift lift -s 2,0 --nearest x 2>&1 | grep -v "
         "moved | grep note >&2",
         "",
         "x:1: note: the matrix is nearly in the group (defect 0.002), but much nearer that of "
         "another"},
        {"spinlift random -s 12,0 | spinlift lift --blades e12", "0*e12\n", "like e1_2"},
        {"spinlift eval -s 3,0 '2^3 + e1^-1'", "6 - e1\n", "pow(x, 2)"},
        {"printf '1 0 0 0\\n0 0 0 1\\n' | spinlift cover -s 3,0 | wc -l", "7\n",
         "--given quaternion"},
        {"spinlift eval -s 3,0 '2e1 + 3e2'", "320\n", "2e1 is a number"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const test_outcome got = test_says(cases[k][0], 0, cases[k][2]);
        cr_expect_str_eq(got.out, cases[k][1]);
        cr_expect_str_eq(strchr(got.err, '\n'), "\n");
    }
    test_prints("spinlift eval -s 3,0 'e1 ^ 2*e2 + 1e+2 + 1e-1 + 1e4'", "10100.1 + 2*e12\n");
}

Test(refusal, a_slip_at_the_keyboard_does_not_end_the_calculator) {
    test_numpy(
        "import os, subprocess\n"
        "keys, terminal = os.openpty()\n"
        "os.write(keys, b'x = e1\\nx +\\n2*x\\n\\4')\n"
        "got = subprocess.run('spinlift eval -s 2,0'.split(), stdin=terminal, "
        "capture_output=True)\n"
        "assert got.stdout == b'2*e1\\n' and b'line 2' in got.stderr and not got.returncode");
}

Test(refusal, the_run_stops_after_the_items_before) {
    const test_outcome got = test_says("printf '1 0 0 1\\n# turned\\n-1 0 0 -1\\n1 1 0 1\\n1 0 0 "
                                       "1\\n' > x; spinlift lift -s 2,0 x",
                                       1, "x:4: ");
    cr_assert_str_eq(got.out, "1\ne12\n");
    test_says("spinlift lift -s 2,0 x --to npy | cat > before.npy", 1, "x:4: ");
    test_numpy("assert np.load('before.npy').tolist() == [[1, 0], [0, 1]]\n"
               "x = np.tile(np.eye(3), (9000, 1, 1)); x[7776] *= 2; np.save('x.npy', x)");
    test_says("spinlift lift x.npy > /dev/null", 1, "x.npy: item 7777: ");
}

Test(refusal, the_worst_defect_is_said_once) {
    test_prints(
        "printf '1.001 0 0 1\\n1.004 0 0 1\\n1.002 0 0 1\\n' > x; spinlift lift -s 2,0 x 2>&1",
        "1\n1\n1\nspinlift: x:2: note: the worst defect, 0.004, is within the tolerance "
        "0.01\n");
    test_prints("echo 1.000001 0 0 1 | spinlift lift", "1\n");
    test_says("echo 1.001 0 0 1 | spinlift lift -s 2,0 --tol 1e-4", 1, "tolerance 0.0001");
}

Test(refusal, a_file_name_cannot_control_the_terminal) {
    const test_outcome got = test_says("echo 1 | spinlift lift -o $'a\\e[2J/b'", 1, "a\\x1b[2J/b");
    cr_assert_null(strchr(got.err, '\x1b'));
}

Test(refusal, each_limit_holds_under_a_cap_on_memory) {
    test_says(CAPPED(150000) "spinlift lift -s 4097,0 --as factors", 1, "limit of 4096");
    test_says(CAPPED(150000) "spinlift random -s 99999999999999999999,1", 1, "limit of 4096");
    test_says(CAPPED(150000) "spinlift lift -s 65,0", 1, "limit of 64");
    test_says(CAPPED(150000) "spinlift eval -s 65,0 1", 1, "limit of 64");
    test_says(CAPPED(150000) "spinlift random -s 40,0 | spinlift lift", 1, "2^27 terms; use lift");
    test_says(CAPPED(150000) "spinlift lift -s 40,0 --to csv", 1, "2^27 terms; --to text");
    test_says(CAPPED(300000) "spinlift eval -s 30,0 \"$(printf '(1+e%s)*' {1..30})1\"", 1, "2^27");
    test_says(CAPPED(150000) "spinlift lift -s 28,0 --as full", 1, "1 GiB");
    test_says(CAPPED(150000) "spinlift basis -s 64,0", 1, "1 GiB");
    test_says(CAPPED(300000) "spinlift eval -s 1,0 \"$(printf '(%.0s' {1..300})\"", 1, "256");
}

Test(refusal, blas_does_not_hang_under_a_cap_on_memory) {
    for (int cap = 120; *CAPPED(1) && cap <= 420; cap += 60) {
        const test_outcome got = test_shell("spinlift random -s 100,100 --seed 1 -o x.npy\n"
                                            "ulimit -v %d000; timeout 60 spinlift polar -s 100,100 "
                                            "x.npy -o y.npy",
                                            cap);
        cr_assert(got.status == 0 ||
                      (cap < 400 && got.status == 1 && strstr(got.err, "out of memory")),
                  "under %d MB: exit %d: %s", cap, got.status, got.err);
    }
    test_prints(CAPPED(150000) "echo 1 0 0 1 | timeout 60 spinlift lift", "1\n");
}

/* Two runs get the same slow input until the one on a terminal has shown progress, however long a
 * busy machine takes. That terminal is then read until it closes, which Linux reports as EIO. */
Test(refusal, progress_shows_only_on_a_terminal) {
    test_numpy("import contextlib, os, pty, select\n"
               "from subprocess import DEVNULL, PIPE, Popen\n"
               "ours, theirs = pty.openpty()\n"
               "call = 'spinlift lift -s 1,0'.split()\n"
               "runs = [Popen(call, bufsize=0, stdin=PIPE, stdout=DEVNULL, stderr=err)\n"
               "        for err in (PIPE, theirs)]\n"
               "os.close(theirs)\n"
               "said = b''\n"
               "while said.count(b' done') < 2:\n"
               "    for run in runs:\n"
               "        run.stdin.write(b'1\\n')\n"
               "    if select.select([ours], [], [], 0.1)[0]:\n"
               "        said += os.read(ours, 4096)\n"
               "assert [run.communicate()[1] for run in runs] == [b'', None]\n"
               "assert [run.returncode for run in runs] == [0, 0]\n"
               "with contextlib.suppress(OSError):\n"
               "    while more := os.read(ours, 4096):\n"
               "        said += more\n"
               "assert said.endswith(b' \\r'), said");
}

/* The run is ended as soon as it has shown progress, long before its one item is done. */
Test(refusal, progress_shows_during_one_long_item) {
    test_numpy("import os, pty, subprocess\n"
               "ours, theirs = pty.openpty()\n"
               "call = 'spinlift random -s 4096,0 --to npy'.split()\n"
               "run = subprocess.Popen(call, stdout=subprocess.DEVNULL, stderr=theirs)\n"
               "os.close(theirs)\n"
               "said = os.read(ours, 4096)\n"
               "run.kill()\n"
               "run.wait()\n"
               "assert b'0 done after' in said, said");
}

Test(refusal, npy_is_not_written_to_a_terminal) {
    test_numpy("import pty, subprocess\n"
               "call = 'spinlift basis -s 1,0 --to npy'.split()\n"
               "assert subprocess.call(call, stdout=pty.openpty()[1]) == 2");
}

/* Any failure must have been reported as a lack of memory. */
static clifford_status run_call(void *call) {
    char text[256], *words[24], said[512] = {0};
    int count = 0;
    snprintf(text, sizeof text, "%s -o out", (const char *)call);
    for (char *word = strtok(text, " "); word; word = strtok(NULL, " "))
        words[count++] = word;
    words[count] = NULL;
    cr_assert(freopen("said", "w+", stderr));
    if (cli_run(count, words) == CLI_DONE)
        return CLIFFORD_OK;
    cr_assert(fseek(stderr, 0, SEEK_SET) == 0 && fread(said, 1, sizeof said - 1, stderr) > 0 &&
                  strstr(said, "memory"),
              "%s: %s", (const char *)call, said);
    return CLIFFORD_NO_MEMORY;
}

Test(refusal, each_failed_allocation_ends_cleanly) {
    static char calls[][64] = {
        "lift x --continuous",
        "lift -s 3,0 x --pin --to json",
        "lift -s 3,0 x --as full --basis b",
        "lift -s 3,0 x --blades 1,e12 --nearest",
        "lift -s 3,0 x --steps",
        "cover -s 3,0 r --to npy",
        "polar -s 3,0 x --as compact --to csv",
        "log -s 3,0 x",
        "eval -s 3,0 exp(e12)*e1",
        "basis -s 3,1",
        "lift x --frame x --proper --as quaternion",
        "fit -s 1,0 x --columns 1-2",
        "random -s 3,0,1 --rigid",
    };
    const test_outcome made =
        test_shell("spinlift random -s 3,0 --seed 1 -o x && spinlift lift x -o r "
                   "&& spinlift basis -s 3,0 -o b && printf %%s \"$PWD\"");
    cr_assert(made.status == 0 && chdir(made.out) == 0);
    for (size_t k = 0; k < COUNT_OF(calls); k++)
        test_fail_each_allocation(run_call, calls[k]);
    test_prints("ls -A", "b\nout\nr\nsaid\nx\n");
}
