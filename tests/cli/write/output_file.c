/* Tests that -o replaces a file safely, and that a failed write is reported. */
#include "tests/cli/command.h"

SUITE_THAT_MAY_HANG(output_file);

Test(output_file, the_output_may_be_the_input) {
    test_prints("yes 1 0 0 1 | head -n 30000 > x; spinlift lift -s 2,0 x -o x && uniq -c x | "
                "tr -d ' ' && ls -A",
                "300001\nx\n");
}

Test(output_file, a_refusal_leaves_the_file_as_it_was) {
    test_says("printf '1 0 0 1\\n1 1 0 1\\n' > x; echo old > y; spinlift lift -s 2,0 x -o y", 1,
              "y is left as it was");
    test_says("spinlift lift -s 2,0 x -o new", 1, "x:2");
    test_says("spinlift lift -s 2,0 absent -o y", 1, "absent");
    test_prints("cat y; ls -A", "old\nx\ny\n");
}

Test(output_file, modes_are_kept_and_links_are_followed) {
    test_prints("set -e; umask 027; mkdir d; echo old > d/real; chmod 604 d/real\n"
                "ln -s real d/link; ln -s d/link outer; ln -s d/later dangling\n"
                "for o in outer dangling; do echo 1 | spinlift lift -o $o; done\n"
                "cat d/real d/later; stat -c %a d/real d/later; readlink outer d/link dangling",
                "1\n1\n604\n640\nd/link\nreal\nd/later\n");
    test_says("ln -s loop loop; echo 1 | spinlift lift -o loop", 1, "symbolic links");
}

Test(output_file, fifos_and_descriptors_are_written_in_place) {
    test_prints("mkfifo f; cat f & echo 1 | spinlift lift -o f; wait; test -p f", "1\n");
    test_prints("echo old > log; echo 1 | spinlift lift -o /dev/stdout >> log; cat log",
                "old\n1\n");
    test_prints("for o in /dev/stdout /dev/fd/3 /proc/self/fd/1; do\n"
                "  { echo a; echo 1 | spinlift lift -o $o; echo b; } > g 3>&1; cat g\n"
                "done",
                "a\n1\nb\na\n1\nb\na\n1\nb\n");
    /* The last cat ends only when the first has, so the test cannot finish too early. */
    test_prints("echo 1 | spinlift lift -o >(cat) | cat", "1\n");
}

Test(output_file, a_failed_write_is_reported) {
    test_says("spinlift random -s 3,0 > /dev/full", 1, "No space left");
    test_says("spinlift random -s 3,0 --count 1000000000000 --to npy > /dev/full", 1,
              "No space left");
    test_says("echo 1 | spinlift lift --to npy > /dev/full", 1, "No space left");
    test_says("spinlift random -s 3,0 >&-", 1, "cannot write standard output");
    test_says("spinlift random -s 3,0 -o absent/x", 1, "cannot write absent/x");
    test_says("echo 1 | TMPDIR=absent spinlift lift --to npy | cat", 1, "TMPDIR");
    test_says("echo old > x; ulimit -f 8; spinlift random -s 3,0 --count 999 -o x", 1, "too large");
    test_prints("cat x; ls -A", "old\nx\n");
}

Test(output_file, messages_stay_out_of_the_file_when_standard_error_is_closed) {
    test_prints("printf '1\\n2\\n' | spinlift lift -s 1,0 --keep-going -o x 2>&-; cat x",
                "1\nnan\n");
}

Test(output_file, a_signal_removes_the_draft) {
    test_prints(
        "echo old > x; mkfifo f; spinlift lift -s 2,0 f -o x &\n"
        "exec 3> f; ls -A | wc -l; kill -TERM $!; wait $! 2> /dev/null; echo $?; cat x; ls -A",
        "3\n143\nold\nf\nx\n");
}
