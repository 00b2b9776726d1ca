/* The command on large files of 3x3 matrices: from .npy to .npy against a plain copy of its input,
 * and from text to CSV against NumPy with SciPy. */
/* wait4, which gives the memory of one child, is not in POSIX. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#include "support/timing.h"

#include <math.h>
#include <spawn.h>
#include <spinlift/spin.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

#define COUNT 10000000
/* The file repeats this many matrices, a number that no batch is likely to divide. */
#define DISTINCT ((size_t)15625)
#define HEADER_SIZE 128
#define TEXT_COUNT 200000
#define ROUNDS 3
#define PATH_SIZE 4096

extern char **environ;

static char command[PATH_SIZE], input[PATH_SIZE], output[PATH_SIZE], peer_output[PATH_SIZE];

static void remove_files(void) {
    remove(input);
    remove(output);
    remove(peer_output);
}

static void write_input(const double *matrices) {
    FILE *file = fopen(input, "wb");
    bench_require(file, "the input can be made");
    char shape[HEADER_SIZE];
    snprintf(shape, sizeof shape, "{'descr': '%cf8', 'fortran_order': False, 'shape': (%d, 3, 3)}",
             __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '>' : '<', COUNT);
    fprintf(file, "\x93NUMPY%c%c%c%c%-*s\n", 1, 0, HEADER_SIZE - 10, 0, HEADER_SIZE - 11, shape);
    for (size_t done = 0; done < COUNT; done += DISTINCT)
        fwrite(matrices, 9 * sizeof *matrices, DISTINCT, file);
    bench_require(!ferror(file) && fclose(file) == 0, "there is room for the input");
}

typedef struct cost {
    double seconds, mebibytes;
} cost;

/* Keeps the least time and the most memory. Each run makes a new file, so none pays for freeing an
 * old one. */
static void time_run(cost *best, const char *result, char *const *words) {
    remove(result);
    pid_t child = 0;
    int status = 1;
    struct rusage usage;
    const double start = bench_now();
    bench_require(posix_spawnp(&child, words[0], NULL, NULL, words, environ) == 0 &&
                      wait4(child, &status, 0, &usage) == child && status == 0,
                  "the program runs");
    best->seconds = fmin(best->seconds, bench_now() - start);
    best->mebibytes = fmax(best->mebibytes, (double)usage.ru_maxrss / 1024);
}

/* Covers every rotor of the output, and returns the worst gap to its matrix. */
static double check_output(const clifford_algebra *algebra, const double *matrices) {
    double *rotors = bench_doubles(4 * DISTINCT), *covers = bench_doubles(9 * DISTINCT), worst = 0;
    char header[HEADER_SIZE + 1] = {0};
    FILE *file = fopen(output, "rb");
    bench_require(file && fread(header, HEADER_SIZE, 1, file) == 1 &&
                      strstr(header + 10, "(10000000, 4)"),
                  "the output has the right shape");
    for (size_t done = 0; done < COUNT; done += DISTINCT) {
        bench_require(fread(rotors, 4 * sizeof *rotors, DISTINCT, file) == DISTINCT,
                      "the output is whole");
        bench_check(spin_cover_batch(algebra, DISTINCT, rotors, covers, NULL, NULL));
        for (size_t k = 0; k < 9 * DISTINCT; k++)
            worst = fmax(worst, fabs(covers[k] - matrices[k]));
    }
    fclose(file);
    free(rotors);
    free(covers);
    return worst;
}

static void race_npy(void) {
    char from[PATH_SIZE + 3], to[PATH_SIZE + 3];
    snprintf(from, sizeof from, "if=%s", input);
    snprintf(to, sizeof to, "of=%s", output);
    clifford_algebra *algebra = bench_algebra("+++", NULL);
    double *matrices = bench_doubles(9 * DISTINCT);
    uint64_t state = 1;
    for (size_t k = 0; k < DISTINCT; k++)
        bench_check(spin_random(algebra, matrices + 9 * k, &state, 0));
    write_input(matrices);

    cost copy = {INFINITY, 0}, lift = copy;
    for (int round = 0; round < ROUNDS; round++) {
        time_run(&copy, output, (char *[]){"dd", from, to, "bs=1M", "status=none", NULL});
        time_run(
            &lift, output,
            (char *[]){command, "lift", "-s", "3,0", input, "--to", "npy", "-o", output, NULL});
    }
    const double gap = check_output(algebra, matrices);
    bench_require(gap < 1e-14, "the rotors cover their matrices");
    printf("## Streaming ten million 3x3 matrices from .npy to .npy\n\n"
           "| `spinlift lift` | `dd bs=1M` | ratio | peak memory | round trip |\n"
           "|---|---|---|---|---|\n"
           "| %.2f s | %.2f s | %.2f | %.1f MiB | %.1e |\n\n",
           lift.seconds, copy.seconds, lift.seconds / copy.seconds, lift.mebibytes, gap);
    free(matrices);
    clifford_algebra_free(algebra);
}

/* The worst gap between the numbers of the two CSV files. */
static double compare_tables(void) {
    FILE *files[] = {fopen(output, "r"), fopen(peer_output, "r")};
    bench_require(files[0] && files[1], "both tables can be read");
    double worst = 0;
    for (size_t row = 0; row <= TEXT_COUNT; row++) {
        char lines[2][256], *ours = lines[0], *theirs = lines[1];
        bench_require(fgets(ours, sizeof lines[0], files[0]) &&
                          fgets(theirs, sizeof lines[1], files[1]),
                      "both tables are whole");
        for (int column = 0; row && column < 4; column++, ours++, theirs++)
            worst = fmax(worst, fabs(strtod(ours, &ours) - strtod(theirs, &theirs)));
    }
    fclose(files[0]);
    fclose(files[1]);
    return worst;
}

/* Python's start and its imports are timed apart, and left out of its time. */
static void race_text(char *python) {
    char count[32];
    snprintf(count, sizeof count, "%d", TEXT_COUNT);
    cost making = {INFINITY, 0}, lift = making, start = making, peer = making;
    time_run(&making, input,
             (char *[]){command, "random", "-s", "3,0", "--seed", "1", "--count", count, "--to",
                        "rows", "-o", input, NULL});
    for (int round = 0; round < ROUNDS; round++) {
        time_run(&lift, output,
                 (char *[]){command, "lift", "--as", "quaternion", input, "--to", "csv", "-o",
                            output, NULL});
        time_run(&start, peer_output, (char *[]){python, "bench/stream.py", NULL});
        time_run(&peer, peer_output,
                 (char *[]){python, "bench/stream.py", input, peer_output, NULL});
    }
    const double gap = compare_tables(), peer_seconds = peer.seconds - start.seconds;
    bench_require(gap < 1e-14, "both find the same quaternions");
    printf("## 200,000 3x3 matrices in text to quaternions in CSV\n\n"
           "| `spinlift lift` | NumPy with SciPy | ratio | peak memory | theirs | largest gap |\n"
           "|---|---|---|---|---|---|\n"
           "| %.2f s | %.2f s | %.1f× as fast | %.1f MiB | %.0f MiB | %.1e |\n\n",
           lift.seconds, peer_seconds, peer_seconds / lift.seconds, lift.mebibytes, peer.mebibytes,
           gap);
}

/* The first argument is the build folder. A second, "text", leaves out the larger race. */
int main(int argc, char **argv) {
    const char *folder = argc > 1 ? argv[1] : "build";
    char *python = getenv("BENCH_PYTHON");
    bench_require(python, "BENCH_PYTHON names a Python that has SciPy");
    snprintf(command, sizeof command, "%s/spinlift", folder);
    snprintf(input, sizeof input, "%s/stream-input", folder);
    snprintf(output, sizeof output, "%s/stream-output", folder);
    snprintf(peer_output, sizeof peer_output, "%s/stream-peer-output", folder);
    atexit(remove_files);
    if (argc < 3 || strcmp(argv[2], "text") != 0)
        race_npy();
    race_text(python);
    return 0;
}
