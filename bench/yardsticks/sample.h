/* Matrices with their exact rotors, and the contenders that run on them. */
#ifndef SPINLIFT_BENCH_SAMPLE_H
#define SPINLIFT_BENCH_SAMPLE_H

#include "../support/timing.h"
#include "shirokov.h"

#include <spinlift/spin.h>

typedef struct sample {
    const char *metric;
    size_t n, length, count;
    double rapidity;
    double *matrices, *exact;
    double *result; /* room for count rotors, or count matrices */
} sample;

/* Random elements whose largest boost has this rapidity; or half-turns in such frames. */
sample sample_new(const char *metric, size_t count, double rapidity, bool half_turns);
void sample_free(sample *s);

typedef struct contender contender;
struct contender {
    /* Converts count items, from the given one on. NULL if the contender is absent. */
    void (*convert)(const contender *c, size_t first, size_t count);
    const sample *sample;
    bool singly; /* one item a call */
    clifford_algebra *algebra;
    shirokov shirokov;
    shirokov_form *form;
    double seconds; /* for one item, after contenders_race */
};

contender spinlift_lift(const sample *s, const char *backend);
contender spinlift_cover(const sample *s, const char *backend);
contender shirokov_lift(const sample *s, shirokov_form *form); /* NULL for the unrolled form */
contender eigen_lift(const sample *s);
contender eigen_cover(const sample *s);
contender memset_result(const sample *s);

/* Runs a contender once, and returns its worst relative error and its median one. */
typedef struct errors {
    double worst, median;
} errors;
errors contender_errors(const contender *c);

/* Checks the values of the contenders, spinlift's against its bound, and times them. */
void contenders_race(size_t count, contender *contenders);
void contenders_free(size_t count, contender *contenders);

/* Prints a table cell with a time or an error, or a dash for NaN. */
void print_time(double seconds);
void print_error(double error);

#endif
