/* The command on ten million 3x3 matrices, from .npy to .npy, against a plain copy of its input. */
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
#define ROUNDS 3
#define PATH_SIZE 4096

extern char **environ;

static char input[PATH_SIZE], output[PATH_SIZE];

static void remove_files(void) {
    remove(input);
    remove(output);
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

/* Each run makes a new file, so neither pays for freeing an old one. */
static double time_run(char *const *words) {
    remove(output);
    pid_t child = 0;
    int status = 1;
    const double start = bench_now();
    bench_require(posix_spawnp(&child, words[0], NULL, NULL, words, environ) == 0 &&
                      waitpid(child, &status, 0) == child && status == 0,
                  "the program runs");
    return bench_now() - start;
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

int main(int argc, char **argv) {
    const char *folder = argc > 1 ? argv[1] : "build";
    char command[PATH_SIZE], from[PATH_SIZE + 3], to[PATH_SIZE + 3];
    snprintf(command, sizeof command, "%s/spinlift", folder);
    snprintf(input, sizeof input, "%s/stream-input.npy", folder);
    snprintf(output, sizeof output, "%s/stream-output.npy", folder);
    snprintf(from, sizeof from, "if=%s", input);
    snprintf(to, sizeof to, "of=%s", output);
    atexit(remove_files);

    clifford_algebra *algebra = bench_algebra("+++", NULL);
    double *matrices = bench_doubles(9 * DISTINCT);
    uint64_t state = 1;
    for (size_t k = 0; k < DISTINCT; k++)
        bench_check(spin_random(algebra, matrices + 9 * k, &state, 0));
    write_input(matrices);

    double copy = INFINITY, lift = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        copy = fmin(copy, time_run((char *[]){"dd", from, to, "bs=1M", "status=none", NULL}));
        lift = fmin(lift,
                    time_run((char *[]){command, "lift", "-s", "3,0", input, "-o", output, NULL}));
    }
    struct rusage usage;
    bench_require(getrusage(RUSAGE_CHILDREN, &usage) == 0, "the memory can be measured");
    const double mebibytes = (double)usage.ru_maxrss / 1024, gap = check_output(algebra, matrices);
    bench_require(gap < 1e-14, "the rotors cover their matrices");

    printf("## Streaming ten million 3x3 matrices from .npy to .npy\n\n"
           "| `spinlift lift` | `dd bs=1M` | ratio | peak memory | round trip |\n"
           "|---|---|---|---|---|\n"
           "| %.2f s | %.2f s | %.2f | %.1f MiB | %.1e |\n\n",
           lift, copy, lift / copy, mebibytes, gap);
    free(matrices);
    clifford_algebra_free(algebra);
    return 0;
}
