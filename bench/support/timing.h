/* Timing that is fair to each contender. */
#ifndef SPINLIFT_BENCH_TIMING_H
#define SPINLIFT_BENCH_TIMING_H

#include <spinlift/clifford.h>
#include <stdbool.h>

typedef struct bench_job {
    void (*run)(void *context); /* NULL for a contender that sits this one out */
    void *context;
    double seconds; /* the result: the least time that one run took */
} bench_job;

/* Times the jobs in alternating rounds, so that each meets the same state of the machine. */
void bench_race(size_t count, bench_job *jobs);

double bench_now(void);

_Noreturn void bench_fail(const char *what);

static inline void bench_require(bool holds, const char *what) {
    if (!holds)
        bench_fail(what);
}

/* These end the program with a message if they fail. */
void bench_check(clifford_status status);
double *bench_doubles(size_t count); /* zeros, aligned to a cache line; free them with free */

/* An algebra on a named back end, or on the default one for NULL. Returns NULL if the processor
 * lacks that back end. */
clifford_algebra *bench_algebra(const char *metric, const char *backend);

#endif
