#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { ROUNDS = 9, SLOW_ROUNDS = 3, CACHE_LINE = 64 };
static const double ROUND_SECONDS = 0.004, SLOW_SECONDS = 0.2;

double bench_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Doubles the number of runs until they are long enough for the clock. */
static double time_round(const bench_job *job) {
    for (size_t runs = 1;; runs *= 2) {
        const double start = bench_now();
        for (size_t k = 0; k < runs; k++)
            job->run(job->context);
        const double elapsed = bench_now() - start;
        if (elapsed >= ROUND_SECONDS)
            return elapsed / (double)runs;
    }
}

void bench_race(size_t count, bench_job *jobs) {
    for (size_t k = 0; k < count; k++)
        jobs[k].seconds = jobs[k].run ? INFINITY : NAN;
    for (unsigned round = 0; round < ROUNDS; round++)
        for (bench_job *job = jobs; job < jobs + count; job++)
            if (job->run && (round < SLOW_ROUNDS || job->seconds < SLOW_SECONDS))
                job->seconds = fmin(job->seconds, time_round(job));
}

void bench_fail(const char *what) {
    fprintf(stderr, "bench: failed: %s\n", what);
    exit(1);
}

void bench_check(clifford_status status) {
    if (status)
        bench_fail(clifford_status_message(status));
}

double *bench_doubles(size_t count) {
    const size_t bytes = (count * sizeof(double) / CACHE_LINE + 1) * CACHE_LINE;
    double *values = aligned_alloc(CACHE_LINE, bytes);
    bench_require(values != NULL, "allocation");
    return memset(values, 0, bytes);
}

clifford_algebra *bench_algebra(const char *metric, const char *backend) {
    clifford_algebra *algebra;
    setenv("SPINLIFT_BACKEND", backend ? backend : "", 1);
    const clifford_status status = clifford_algebra_from_metric(&algebra, metric);
    unsetenv("SPINLIFT_BACKEND");
    if (status != CLIFFORD_BAD_BACKEND)
        bench_check(status);
    return algebra;
}
