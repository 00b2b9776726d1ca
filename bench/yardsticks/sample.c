#include "sample.h"

#include "eigen.h"
#include "tests/support/element.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Past MILD_RAPIDITY a yardstick is timed although it is inaccurate. */
enum { MOST_CONTENDERS = 12, MILD_RAPIDITY = 4 };

sample sample_new(const char *metric, size_t count, double rapidity, bool half_turns) {
    const size_t n = strlen(metric), length = (size_t)1 << (n - 1);
    const sample s = {metric,
                      n,
                      length,
                      count,
                      rapidity,
                      bench_doubles(count * n * n),
                      bench_doubles(count * length),
                      bench_doubles(count * (length > n * n ? length : n * n))};
    uint64_t seed = 1;
    test_element element = {.metric = metric};
    for (size_t k = 0; k < count; k++) {
        element.count = 0;
        test_element_randomize(&element, &seed, rapidity);
        if (half_turns) {
            const size_t frame = element.count;
            test_element_append(&element, 0, 1, TEST_PI);
            test_element_undo(&element, frame);
        }
        test_element_matrix(&element, s.matrices + k * n * n);
        test_element_rotor(&element, s.exact + k * length);
    }
    return s;
}

void sample_free(sample *s) {
    free(s->matrices);
    free(s->exact);
    free(s->result);
}

static void lift_by_spinlift(const contender *c, size_t first, size_t count) {
    const sample *s = c->sample;
    spin_lift_batch(c->algebra, count, s->matrices + first * s->n * s->n,
                    s->result + first * s->length, NULL, NULL);
}

static void cover_by_spinlift(const contender *c, size_t first, size_t count) {
    const sample *s = c->sample;
    spin_cover_batch(c->algebra, count, s->exact + first * s->length,
                     s->result + first * s->n * s->n, NULL, NULL);
}

static void lift_by_shirokov(const contender *c, size_t first, size_t count) {
    const sample *s = c->sample;
    c->form(&c->shirokov, count, s->matrices + first * s->n * s->n, s->result + first * s->length);
}

static void lift_by_eigen(const contender *c, size_t first, size_t count) {
    eigen_to_quaternions(count, c->sample->matrices + 9 * first, c->sample->result + 4 * first);
}

/* Eigen reads each rotor's four numbers as a quaternion, which is as random a one. */
static void cover_by_eigen(const contender *c, size_t first, size_t count) {
    eigen_to_matrices(count, c->sample->exact + 4 * first, c->sample->result + 9 * first);
}

static void fill_by_memset(const contender *c, size_t first, size_t count) {
    const sample *s = c->sample;
    memset(s->result + first * s->length, 1, count * s->length * sizeof(double));
}

contender spinlift_lift(const sample *s, const char *backend) {
    clifford_algebra *algebra = bench_algebra(s->metric, backend);
    return (contender){algebra ? lift_by_spinlift : NULL, s, .algebra = algebra};
}

contender spinlift_cover(const sample *s, const char *backend) {
    clifford_algebra *algebra = bench_algebra(s->metric, backend);
    return (contender){algebra ? cover_by_spinlift : NULL, s, .algebra = algebra};
}

contender shirokov_lift(const sample *s, shirokov_form *form) {
    const shirokov formula = shirokov_new(s->metric);
    form = form ? form : shirokov_unrolled(&formula);
    return (contender){form ? lift_by_shirokov : NULL, s, .shirokov = formula, .form = form};
}

contender eigen_lift(const sample *s) {
    const bool fits = eigen_to_quaternions && strcmp(s->metric, "+++") == 0;
    return (contender){.convert = fits ? lift_by_eigen : NULL, .sample = s};
}

contender eigen_cover(const sample *s) {
    return (contender){.convert = eigen_to_matrices ? cover_by_eigen : NULL, .sample = s};
}

contender memset_result(const sample *s) {
    return (contender){.convert = fill_by_memset, .sample = s};
}

static void run(void *context) {
    const contender *c = context;
    if (!c->singly)
        c->convert(c, 0, c->sample->count);
    for (size_t k = 0; c->singly && k < c->sample->count; k++)
        c->convert(c, k, 1);
}

static double item_error(const contender *c, size_t k) {
    const sample *s = c->sample;
    const size_t entries = s->n * s->n;
    const double *exact = s->exact + k * s->length, *got = s->result + k * s->length;
    if (c->convert == cover_by_spinlift)
        return test_gap(entries, s->result + k * entries, s->matrices + k * entries);
    if (c->convert == cover_by_eigen) {
        double back[4];
        eigen_to_quaternions(1, s->result + k * entries, back);
        return test_dense_distance_up_to_sign(4, back, exact);
    }
    if (c->convert == lift_by_eigen)
        return test_dense_distance_up_to_sign(4, (const double[]){got[3], -got[2], got[1], -got[0]},
                                              exact);
    return test_dense_distance_up_to_sign(s->length, got, exact);
}

static int compare(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

errors contender_errors(const contender *c) {
    const sample *s = c->sample;
    if (!c->convert)
        return (errors){NAN, NAN};
    contender once = *c;
    memset(s->result, 0, s->count * s->length * sizeof(double));
    run(&once);
    double *each = bench_doubles(s->count);
    for (size_t k = 0; k < s->count; k++) {
        each[k] = item_error(c, k);
        const double bound = test_lift_bound(s->n, s->matrices + k * s->n * s->n);
        if (c->algebra)
            bench_require(each[k] <= (c->convert == lift_by_spinlift ? bound : 2 * bound),
                          "spinlift's error bound");
    }
    qsort(each, s->count, sizeof *each, compare);
    const errors result = {each[s->count - 1], each[s->count / 2]};
    free(each);
    return result;
}

void contenders_race(size_t count, contender *contenders) {
    bench_job jobs[MOST_CONTENDERS] = {{0}};
    bench_require(count <= MOST_CONTENDERS, "room for the contenders");
    for (size_t k = 0; k < count; k++) {
        contender *c = &contenders[k];
        if (c->convert && c->convert != fill_by_memset) {
            const double error = contender_errors(c).median;
            bench_require(error < 1e-9 || c->sample->rapidity > MILD_RAPIDITY,
                          "a contender's values");
        }
        jobs[k] = (bench_job){c->convert ? run : NULL, c, 0};
    }
    bench_race(count, jobs);
    for (size_t k = 0; k < count; k++)
        contenders[k].seconds =
            contenders[k].convert ? jobs[k].seconds / (double)contenders[k].sample->count : NAN;
}

void contenders_free(size_t count, contender *contenders) {
    for (size_t k = 0; k < count; k++) {
        clifford_algebra_free(contenders[k].algebra);
        shirokov_free(&contenders[k].shirokov);
    }
}

void print_time(double seconds) {
    static const char *const units[] = {"ns", "µs", "ms", "s"};
    double value = seconds * 1e9;
    size_t unit = 0;
    for (; unit < 3 && value >= 999.5; unit++)
        value /= 1000;
    if (isnan(seconds))
        printf(" – |");
    else
        printf(" %.3g %s |", value, units[unit]);
}

void print_error(double error) {
    if (isnan(error))
        printf(" – |");
    else if (error > 0.1)
        printf(" fails |");
    else
        printf(" %.0e |", error);
}
