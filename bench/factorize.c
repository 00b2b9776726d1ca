/* The Givens factorisation of a large rotation against LAPACK's QR factorisation of it. */
#include "yardsticks/sample.h"

#include "tests/support/element.h"

#include <lapacke.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { N = 1024, QR_WORK = 256 * N };
#define ENTRIES ((size_t)N * N)

typedef struct work {
    clifford_algebra *algebra;
    spin_factors *factors;
    const double *matrix;
    double *scratch;
} work;

static void factorize(void *context) {
    const work *w = context;
    bench_check(spin_factorize(w->algebra, w->factors, w->matrix, NULL));
}

/* Like spin_factorize, it leaves the input as it is. */
static void qr(void *context) {
    const work *w = context;
    double *copy = memcpy(w->scratch, w->matrix, ENTRIES * sizeof *copy), *tau = copy + ENTRIES;
    bench_require(!LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, N, N, copy, N, tau, tau + N, QR_WORK),
                  "dgeqrf");
}

int main(void) {
    static const char *const backends[] = {"baseline", "avx2", "avx512"};
    char metric[N + 1] = {0};
    memset(metric, '+', N);
    double *matrix = bench_doubles(ENTRIES), *scratch = bench_doubles(ENTRIES + N + QR_WORK);
    work works[4] = {[3] = {.matrix = matrix, .scratch = scratch}};
    bench_job jobs[4] = {[3] = {qr, &works[3], 0}};
    size_t widest = 0;
    for (size_t k = 0; k < 3; k++) {
        works[k] = (work){bench_algebra(metric, backends[k]), NULL, matrix, NULL};
        bench_check(spin_factors_new(&works[k].factors));
        jobs[k] = (bench_job){works[k].algebra ? factorize : NULL, &works[k], 0};
        widest = works[k].algebra ? k : widest;
    }
    uint64_t seed = 1;
    bench_check(spin_random(works[0].algebra, matrix, &seed, 0));
    bench_race(4, jobs);

    printf("## Factoring an SO(%d) matrix\n\n| baseline | AVX2 | AVX-512 | `dgeqrf` | widest back "
           "end |\n"
           "|--:|--:|--:|--:|--:|\n|",
           N);
    for (size_t k = 0; k < 4; k++) {
        if (works[k].algebra) {
            bench_check(spin_factors_cover(works[k].algebra, scratch, works[k].factors));
            bench_require(test_gap(ENTRIES, scratch, matrix) < 1e-13, "the product of the factors");
        }
        print_time(jobs[k].seconds);
        clifford_algebra_free(works[k].algebra);
        spin_factors_free(works[k].factors);
    }
    const double ratio = jobs[widest].seconds / jobs[3].seconds;
    printf(" %.2f× its time |\n\n", ratio);
    free(matrix);
    free(scratch);
    return 0;
}
