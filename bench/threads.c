/* What a second thread gains. */
#include "yardsticks/sample.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct work {
    const clifford_algebra *algebra;
    size_t count;
    const double *matrices;
    double *rotors;
    const char *threads;
} work;

static void lift(void *context) {
    const work *w = context;
    setenv("OMP_NUM_THREADS", w->threads, 1);
    bench_check(spin_lift_batch(w->algebra, w->count, w->matrices, w->rotors, NULL, NULL));
}

static void measure(const char *title, const char *metric, size_t count) {
    const size_t n = strlen(metric), total = count << (n - 1);
    clifford_algebra *algebra = bench_algebra(metric, NULL);
    double *matrices = bench_doubles(count * n * n);
    uint64_t seed = 1;
    for (size_t k = 0; k < count; k++)
        bench_check(spin_random(algebra, matrices + k * n * n, &seed, 1));
    work one = {algebra, count, matrices, bench_doubles(total), "1"};
    work two = {algebra, count, matrices, bench_doubles(total), "2"};
    bench_job jobs[] = {{lift, &one, 0}, {lift, &two, 0}};
    bench_race(2, jobs);
    for (size_t k = 0; k < total; k++)
        bench_require(one.rotors[k] == two.rotors[k], "the same result on two threads");
    printf("| %s |", title);
    print_time(jobs[0].seconds);
    print_time(jobs[1].seconds);
    printf(" %.2f× |\n", jobs[0].seconds / jobs[1].seconds);
    free(one.rotors);
    free(two.rotors);
    free(matrices);
    clifford_algebra_free(algebra);
}

int main(void) {
    printf("## Threads: time for the whole call\n\n"
           "| work | one thread | two | gain |\n|---|--:|--:|--:|\n");
    measure("(3,1), 64", "+++-", 64);
    measure("(3,1), 32,768", "+++-", 32768);
    measure("(3,2), 16,384", "+++--", 16384);
    measure("(8,0), 4,096", "++++++++", 4096);
    measure("(6,6), 256", "++++++------", 256);
    measure("(22,0), one", "++++++++++++++++++++++", 1);
    measure("(24,0), one", "++++++++++++++++++++++++", 1);
    measure("(26,0), one", "++++++++++++++++++++++++++", 1);
    printf("\n");
    return 0;
}
