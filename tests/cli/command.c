/* Runs the built command through bash in a scratch folder, and checks what it prints. */
#include "tests/cli/command.h"

#include <ctype.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static char scratch[] = "/tmp/spinlift-test-XXXXXX";

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void remove_scratch(void) {
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static void prepare(void) {
    static bool prepared;
    if (prepared)
        return;
    prepared = true;
    char path[PATH_MAX];
    cr_assert(mkdtemp(scratch) && atexit(remove_scratch) == 0);
    cr_assert(realpath(".", path) && setenv("ROOT", path, 1) == 0);
    cr_assert(realpath(TEST_BUILD, path) && setenv("BUILT", path, 1) == 0);
}

static const char *read_and_close(FILE *stream) {
    const size_t size = (size_t)lseek(fileno(stream), 0, SEEK_END);
    char *text = (char *)test_doubles(size / sizeof(double) + 1);
    cr_assert(pread(fileno(stream), text, size, 0) == (ssize_t)size);
    fclose(stream);
    return text;
}

test_outcome test_shell(const char *format, ...) {
    char script[16384] = "set -o pipefail; PATH=$BUILT:$PATH\n";
    const size_t start = strlen(script);
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(script + start, sizeof script - start, format, arguments);
    va_end(arguments);
    cr_assert((size_t)length < sizeof script - start, "the script is too long");
    prepare();
    FILE *out = tmpfile(), *err = tmpfile();
    if (!out || !err)
        abort();
    const pid_t child = fork();
    if (child == 0) {
        if (chdir(scratch) == 0 && freopen("/dev/null", "r", stdin) &&
            dup2(fileno(out), STDOUT_FILENO) >= 0 && dup2(fileno(err), STDERR_FILENO) >= 0)
            execlp("bash", "bash", "-c", script, (char *)NULL);
        _exit(127);
    }
    int status = 0;
    cr_assert(child > 0 && waitpid(child, &status, 0) == child);
    return (test_outcome){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                          read_and_close(out), read_and_close(err)};
}

static const char *quiet_output(const char *script) {
    const test_outcome got = test_shell("%s", script);
    cr_assert(got.status == 0 && !*got.err, "%s\nexit %d: %s", script, got.status, got.err);
    return got.out;
}

void test_prints(const char *script, const char *expected) {
    const char *got = quiet_output(script);
    cr_assert(strcmp(got, expected) == 0, "%s\nprinted\n%sand not\n%s", script, got, expected);
}

static bool starts_number(const char *text) {
    return isdigit((unsigned char)text[*text == '-']);
}

static bool about_equal(const char *a, const char *b, double within) {
    for (;;) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (starts_number(a) && starts_number(b)) {
            char *a_end, *b_end;
            if (!(fabs(strtod(a, &a_end) - strtod(b, &b_end)) <= within))
                return false;
            a = a_end;
            b = b_end;
        } else if (*a != *b || !*a) {
            return *a == *b;
        } else {
            a++;
            b++;
        }
    }
}

void test_prints_about(const char *script, const char *expected, double within) {
    const char *got = quiet_output(script);
    cr_assert(about_equal(got, expected, within), "%s\nprinted\n%sand not\n%s", script, got,
              expected);
}

test_outcome test_says(const char *script, int status, const char *phrase) {
    const test_outcome got = test_shell("%s", script);
    cr_assert(got.status == status && strstr(got.err, phrase),
              "%s\nexpected exit %d and \"%s\", got exit %d: %s", script, status, phrase,
              got.status, got.err);
    return got;
}

/* The first python3 on PATH may be one that cannot see the system's packages. */
void test_numpy(const char *statements) {
    const test_outcome got = test_shell("python=/usr/bin/python3\n"
                                        "[ -x $python ] || python=python3\n"
                                        "$python - <<'END'\nimport numpy as np\n%s\nEND",
                                        statements);
    cr_assert(got.status == 0, "%s\n%s", statements, got.err);
}
