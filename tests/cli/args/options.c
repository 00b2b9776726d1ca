/* Tests the command line: the help, the completion, and the refusal of wrong calls. */
#include "args/options.h"
#include "tests/cli/command.h"

#include <string.h>

SUITE_THAT_MAY_HANG(options);

Test(options, version_and_overview) {
    test_prints("spinlift --version", "spinlift " CLIFFORD_VERSION "\n");
    const test_outcome help = test_shell("spinlift --help");
    cr_assert_eq(help.status, 0);
    for (int verb = 0; verb < CLI_VERBS; verb++)
        cr_assert(strstr(help.out, cli_verbs[verb].summary));
    test_says("spinlift", 2, "usage:");
    test_says("spinlift --help > /dev/full", 1, "cannot write standard output");
}

Test(options, each_help_fits_a_terminal_and_its_example_runs) {
    for (int verb = 0; verb < CLI_VERBS; verb++) {
        const test_outcome got = test_shell("spinlift %s --help > help && ! grep '.\\{81\\}' help "
                                            "&& eval \"$(tail -n 1 help)\"",
                                            cli_verbs[verb].name);
        cr_assert(got.status == 0 && *got.out && (!*got.err || verb == CLI_FIT), "%s: %s%s",
                  cli_verbs[verb].name, got.out, got.err);
    }
}

Test(options, help_manual_and_completion_name_the_same_flags) {
    test_prints("flags() { grep -o -e '--[a-z][a-z-]*' | sort -u; }\n"
                ". \"$ROOT/cli/completion.bash\"\n"
                "for verb in $(spinlift --help | awk '/^  [a-z]+  / { print $1 }'); do\n"
                "  spinlift $verb --help | grep '^  -' | cut -c 1-25 | flags > help\n"
                "  COMP_WORDS=(spinlift $verb --) COMP_CWORD=2; _spinlift\n"
                "  printf '%s\\n' \"${COMPREPLY[@]}\" | sort | diff help -\n"
                "  cat help >> all\n"
                "done\n"
                "echo --version | sort -u - all > expected\n"
                "sed 's/\\\\-/-/g' \"$ROOT/docs/spinlift.1\" | flags | diff expected -\n"
                "flags < \"$ROOT/docs/command.md\" | diff expected -\n"
                "wc -l < expected",
                "34\n");
}

Test(options, completion_offers_verbs_and_values) {
    test_prints(". \"$ROOT/cli/completion.bash\"; touch pose.txt\n"
                "try() { COMP_WORDS=(spinlift \"$@\") COMP_CWORD=$#; _spinlift; "
                "echo \"${COMPREPLY[*]}\"; }\n"
                "try l; try lift --as f; try lift --to = n; try lift --order =; try lift po\n"
                "try polar --given ''; try random ''",
                "lift log\nfactors full\nnpy\nwxyz xyzw\npose.txt\ncompact full\n\n");
}

Test(options, wrong_calls_are_named) {
    static const char *const calls[][2] = {
        {"raise", "not a verb"},
        {"--version lift", "stands alone"},
        {"lift --frob", "no flag '--frob'"},
        {"lift --trans", "no flag '--trans'"},
        {"lift --out=x", "no flag '--out=x'"},
        {"lift -o --pin", "--output needs a value"},
        {"lift -o x.npz", "does not write"},
        {"lift -s -+++", "--metric=-+++"},
        {"lift -x", "no flag '-x'"},
        {"lift -s", "needs a value"},
        {"lift --pin=yes", "takes no value"},
        {"lift -o ''", "is empty"},
        {"lift --tol 0.1 --tol 0.2", "twice"},
        {"lift -s 3", "P,Q"},
        {"lift -s 3,", "P,Q"},
        {"lift -s 0,0", "at least one axis"},
        {"lift -s 3,-1", "P,Q"},
        {"lift -s 1,1,1,1", "P,Q"},
        {"lift --metric=+x", "for each axis"},
        {"lift -s 2,0 --metric=++", "not both"},
        {"lift --as spinor", "rotor, factors, compact, full, quaternion, dual-quaternion or tum"},
        {"lift --tol 1", "below 1"},
        {"lift --tol nan", "below 1"},
        {"lift --tol 0,1", "below 1"},
        {"lift --columns 0", "--columns takes"},
        {"lift - -", "only once"},
        {"lift -s 3,0 --blades e14", "outside 1 to 3"},
        {"lift -s 3,0 --blades 1,,e12", "not a blade's name"},
        {"lift -s 3,0 --blades e12,e21", "twice"},
        {"lift -s 3,0 --rigid", "-s 3,0,1"},
        {"lift -s 3,1 --as quaternion", "-s 3,0"},
        {"lift -s 3,0,1 --as full", "null axis"},
        {"lift -s 3,0,1 --method polar", "null axes"},
        {"basis -s 2,2 --basis dirac", "one time axis"},
        {"basis -s 3,0 --basis jordan-wigner", "even number"},
        {"lift -s 3,1 --as factors --adjacent", "definite"},
        {"lift --digits 18", "from 1 to 17"},
        {"lift --first-axis 2", "0 or 1"},
        {"lift -s 3,0 --first-axis 0 --blades e3", "outside 0 to 2"},
        {"lift -s 3,0 --gram g", "takes no -s"},
        {"lift --frame -", "only once"},
        {"lift -s 3,0 --as tum", "-s 3,0,1"},
        {"lift --carry 2-", "--carry takes"},
        {"lift --carry 1 -o x.npy", "only doubles"},
        {"lift --carry 1,2 --as tum", "one stamp"},
        {"lift --as factors --to rows", "--to json"},
        {"cover", "signature is needed"},
        {"random -s 3,0 --count -1", "whole number"},
        {"random -s 3,0 --seed 18446744073709551616", "whole number"},
        {"random -s 3,1 --rapidity inf", "finite"},
        {"eval -s 3,0 e1 + e2", "quotes"},
        {"polar --as factors", "rotor, compact or full"},
        {"polar -s 3,1 --given rotor", "compact or full"},
    };
    for (size_t k = 0; k < COUNT_OF(calls); k++) {
        const test_outcome got = test_shell("spinlift %s", calls[k][0]);
        cr_expect(got.status == 2 && !*got.out && strstr(got.err, calls[k][1]), "%s: exit %d: %s",
                  calls[k][0], got.status, got.err);
    }
}

Test(options, no_flag_is_ignored) {
    static const char *const calls[] = {
        "cover -s 3,0 --as rotor",
        "cover -s 3,0 --continuous",
        "cover -s 3,0 --given factors --tol 0.1",
        "cover --given quaternion --tol 0.1",
        "lift --order xyzw",
        "lift --sign-log",
        "lift --seed 1",
        "lift -s 1,3 --basis weyl",
        "lift -s 1,3 --as compact --basis weyl",
        "lift --as compact --pin",
        "lift --as factors --blades 1",
        "lift --as factors --continuous",
        "lift --as factors --method polar",
        "lift --as compact --rigid",
        "lift --as tum --order wxyz",
        "lift --adjacent",
        "lift -s 4,0 --proper",
        "lift --digits 3 --to npy",
        "polar --gram g",
        "basis -s 3,0 --frame f",
        "polar -s 3,1 --given full --nearest",
        "random -s 3,0 --rapidity 2",
        "random -s 3,0 some.txt",
        "eval -s 3,0 --keep-going e1",
    };
    for (size_t k = 0; k < COUNT_OF(calls); k++)
        cr_expect_eq(test_shell("spinlift %s", calls[k]).status, 2, "%s", calls[k]);
}

Test(options, flags_and_files_mix_in_any_order) {
    test_prints("echo 1 0 0 1 > ./-a; echo -1 0 0 -1 > b\n"
                "POSIXLY_CORRECT=1 spinlift lift b -s2,0 --to=json -- -a",
                "{\"e12\": 1}\n{\"1\": 1}\n");
    test_prints("echo 1 0 0 1 | spinlift lift --metric -+", "1\n");
}
