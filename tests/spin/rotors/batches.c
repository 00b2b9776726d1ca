/* What all the arithmetic on batches shares: ragged counts, bad items among good ones, threads,
 * options, arguments, and numbers of axes that have no kernel. */
#include "tests/spin/rotors/reference.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MULTIPLY, APPLY, EXP, LOG, INTERPOLATE, NORMALIZE, NEAREST, OPERATIONS };

typedef struct batch {
    int operation;
    space s;
    const clifford_algebra *algebra;
    size_t count, in_length, second_length, out_length;
    double *in, *second, *t, *out;
    clifford_status *each;
    const spin_options *options;
} batch;

/* Runs count items from the given one on, and puts their results in the same places. */
static clifford_status run(const batch *b, size_t first, size_t count) {
    const double *in = b->in ? b->in + first * b->in_length : NULL;
    const double *second = b->second ? b->second + first * b->second_length : NULL;
    double *out = b->out ? b->out + first * b->out_length : NULL;
    clifford_status *each = b->each + first;
    switch (b->operation) {
    case MULTIPLY:
        return spin_multiply_batch(b->algebra, count, in, second, out);
    case APPLY:
        return spin_apply_batch(b->algebra, count, in, second, out);
    case EXP:
        return spin_exp_batch(b->algebra, count, in, out, each, b->options);
    case LOG:
        return spin_log_batch(b->algebra, count, in, out, each, b->options);
    case INTERPOLATE:
        return spin_interpolate_batch(b->algebra, count, in, second, b->t ? b->t + first : NULL,
                                      out, each, b->options);
    case NORMALIZE:
        return spin_normalize_batch(b->algebra, count, in, out, each, b->options);
    default:
        return spin_nearest_batch(b->algebra, count, in, out, each, b->options);
    }
}

/* Valid items that need different numbers of halvings and iterations, and some that have drifted.
 */
static void fill_item(batch *b, size_t item, uint64_t *seed) {
    const space *s = &b->s;
    const even bivector =
        random_bivector(s, seed, test_uniform(seed, 0, b->operation == EXP ? 2 : 0.6));
    double *in = b->in + item * b->in_length, *second = b->second + item * b->second_length;
    if (b->operation == EXP)
        even_to_bivector(s, in, bivector);
    else if (b->operation == NEAREST)
        ASSERT_OK(spin_random(b->algebra, in, seed, 1));
    else
        even_to_rotor(s, in, even_exp(s, bivector));
    const double drift = item % 3 ? 0 : pow(10, test_uniform(seed, -12, -4));
    for (size_t k = 0; k < b->in_length; k++)
        in[k] += test_uniform(seed, -drift, drift);
    double other[MOST_TERMS];
    even_to_rotor(s, other, even_exp(s, random_bivector(s, seed, 0.2)));
    memcpy(second, other, b->second_length * sizeof *other);
    b->t[item] = test_uniform(seed, 0, 1);
}

static batch make_batch(int operation, const char *metric, size_t count) {
    batch b = {.operation = operation, .algebra = test_algebra(metric), .count = count};
    space_from_metric(&b.s, metric);
    const size_t n = b.s.n, terms = b.s.terms;
    b.in_length = operation == EXP ? b.s.planes : operation == NEAREST ? n * n : terms;
    b.second_length = operation == APPLY ? n : terms;
    b.out_length = operation == LOG ? b.s.planes : operation == NEAREST ? n * n : b.second_length;
    b.in = test_doubles(count * b.in_length);
    b.second = test_doubles(count * b.second_length);
    b.t = test_doubles(count);
    b.out = test_doubles(count * b.out_length);
    b.each = (clifford_status *)test_doubles(count);
    uint64_t seed = 1;
    for (size_t item = 0; item < count; item++)
        fill_item(&b, item, &seed);
    return b;
}

/* Keeps the results so far, and gives the batch a new array for the next ones. */
static const double *take_results(batch *b) {
    const double *results = b->out;
    b->out = test_doubles(b->count * b->out_length);
    return results;
}

static const char *const metrics[] = {"+-", "+++", "0-+", "+++0", "+++-", "0+++", "++++-", "+-0+-"};

#define EACH_OF(operation, metric)                                                                 \
    for (int(operation) = 0; (operation) < OPERATIONS; (operation)++)                              \
        for (const char *const *(metric) = metrics; (metric) < metrics + COUNT_OF(metrics);        \
             (metric)++)

Test(batches, a_result_does_not_depend_on_its_place_or_its_neighbours) {
    FOR_EACH_BACKEND(backend)
        EACH_OF(operation, metric) {
            batch b = make_batch(operation, *metric, 78);
            ASSERT_OK(run(&b, 0, b.count));
            const double *whole = take_results(&b);
            for (size_t first = 0, count = 1; first < b.count; first += count++) {
                ASSERT_OK(run(&b, first, count));
                const size_t end = (first + count) * b.out_length;
                cr_assert(first + count == b.count || b.out[end] == 0, "wrote past the end");
            }
            cr_assert_eq(test_gap(b.count * b.out_length, b.out, whole), 0, "operation %d in %s",
                         operation, *metric);
        }
}

Test(batches, a_bad_item_is_refused_alone) {
    FOR_EACH_BACKEND(backend)
        EACH_OF(operation, metric) {
            batch b = make_batch(operation, *metric, 77);
            ASSERT_OK(run(&b, 0, b.count));
            const double *clean = take_results(&b);
            /* Every third item has a bad number, and those go through all the places in an item. */
            for (size_t item = 1; item < b.count; item += 3)
                b.in[item * b.in_length + item / 3 % b.in_length] = item % 2 ? NAN : -INFINITY;
            const bool takes_zero = operation == MULTIPLY || operation == EXP;
            const bool has_second = operation <= APPLY || operation == INTERPOLATE;
            if (!takes_zero)
                memset(b.in, 0, b.in_length * sizeof *b.in);
            if (has_second)
                b.second[3 * b.second_length - 1] = INFINITY;
            b.t[5] = NAN;
            const clifford_status zero = takes_zero             ? CLIFFORD_OK
                                         : operation == NEAREST ? CLIFFORD_NOT_IN_GROUP
                                                                : CLIFFORD_NOT_VERSOR;
            ASSERT_STATUS(run(&b, 0, b.count), zero ? zero : CLIFFORD_NOT_FINITE);
            for (size_t item = 0; item < b.count; item++) {
                const bool bad = item % 3 == 1 || (item == 2 && has_second) ||
                                 (item == 5 && operation == INTERPOLATE);
                const clifford_status expected = item == 0 ? zero
                                                 : bad     ? CLIFFORD_NOT_FINITE
                                                           : CLIFFORD_OK;
                bool right = operation <= APPLY || b.each[item] == expected;
                for (size_t k = item * b.out_length; k < (item + 1) * b.out_length; k++)
                    right &= expected ? isnan(b.out[k]) != 0 : b.out[k] == clean[k];
                cr_assert(right, "item %zu of operation %d in %s", item, operation, *metric);
            }
        }
}

Test(batches, threads_change_nothing) {
    enum { REPEATS = 1000, PATTERN = 67 };
    setenv("OMP_NUM_THREADS", "3", 1);
    for (int operation = 0; operation < OPERATIONS; operation++) {
        batch small = make_batch(operation, "+++0", PATTERN), large = small;
        ASSERT_OK(run(&small, 0, PATTERN));
        large.count = (size_t)REPEATS * PATTERN;
        double **arrays[] = {&large.in, &large.second, &large.t};
        const size_t lengths[] = {small.in_length, small.second_length, 1};
        for (size_t k = 0; k < COUNT_OF(arrays); k++) {
            double *copies = test_doubles(large.count * lengths[k]);
            for (size_t at = 0; at < large.count * lengths[k]; at++)
                copies[at] = (*arrays[k])[at % (PATTERN * lengths[k])];
            *arrays[k] = copies;
        }
        large.each = (clifford_status *)test_doubles(large.count);
        take_results(&large);
        large.in[large.count * large.in_length - 1] = NAN;
        ASSERT_STATUS(run(&large, 0, large.count), CLIFFORD_NOT_FINITE);
        const size_t length = PATTERN * small.out_length;
        double gap = 0;
        for (size_t k = 0; k + 1 < REPEATS; k++)
            gap = fmax(gap, test_gap(length, large.out + k * length, small.out));
        cr_assert_eq(gap, 0, "operation %d", operation);
    }
}

Test(batches, bad_arguments_set_every_status) {
    for (int operation = 0; operation < OPERATIONS; operation++) {
        const batch good = make_batch(operation, "+++", 2);
        batch bad[] = {good, good, good, good, good, good};
        const bool applies[] = {true,
                                true,
                                true,
                                operation > APPLY,
                                operation <= APPLY || operation == INTERPOLATE,
                                operation == INTERPOLATE};
        bad[0].algebra = NULL;
        bad[1].in = NULL;
        bad[2].out = NULL;
        bad[3].options = &(spin_options){.size = 1};
        bad[4].second = NULL;
        bad[5].t = NULL;
        for (size_t k = 0; k < COUNT_OF(bad); k++) {
            good.each[1] = CLIFFORD_OK;
            ASSERT_STATUS(run(&bad[k], 0, 2), applies[k] ? CLIFFORD_BAD_ARGUMENT : CLIFFORD_OK);
            cr_assert_eq(good.each[1] == CLIFFORD_BAD_ARGUMENT, applies[k] && operation > APPLY);
        }
        batch empty = {.operation = operation, .algebra = good.algebra, .each = good.each};
        ASSERT_OK(run(&empty, 0, 0));
        empty.algebra = test_algebra(test_metric(29, 0, 0));
        ASSERT_STATUS(run(&empty, 0, 0),
                      operation == NEAREST ? CLIFFORD_OK : CLIFFORD_TOO_MANY_TERMS);
    }
}

Test(batches, one_axis_and_six_follow_the_reference) {
    static const char *const others[] = {"+", "+++-0+", "++++++"};
    for (size_t k = 0; k < COUNT_OF(others); k++) {
        batch b = make_batch(LOG, others[k], 3);
        const space *s = &b.s;
        double again[3 * MOST_TERMS], half[3 * MOST_TERMS], ones[3 * MOST_TERMS] = {0};
        ones[0] = ones[s->terms] = ones[2 * s->terms] = 1;
        ASSERT_OK(spin_normalize_batch(b.algebra, 3, b.in, b.second, NULL, NULL));
        ASSERT_OK(spin_log_batch(b.algebra, 3, b.second, b.out, NULL, NULL));
        ASSERT_OK(spin_exp_batch(b.algebra, 3, b.out, again, NULL, NULL));
        ASSERT_OK(spin_interpolate_batch(b.algebra, 3, ones, b.second, b.t, half, NULL, NULL));
        cr_assert_leq(test_gap(3 * s->terms, b.second, b.in), 1e-3);
        cr_assert_leq(test_gap(3 * s->terms, again, b.second), 1e-13);
        for (size_t item = 0; item < 3; item++) {
            const even step =
                even_scaled(even_from_bivector(s, b.out + item * s->planes), b.t[item]);
            cr_assert_leq(
                even_error(s, even_from_rotor(s, half + item * s->terms), even_exp(s, step), 0),
                256);
        }
    }
}

static clifford_status run_whole(void *context) {
    const batch *b = context;
    return run(b, 0, b->count);
}

Test(batches, every_allocation_may_fail) {
    double defect;
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = &defect;
    for (int operation = 0; operation < NEAREST; operation++) {
        batch b = make_batch(operation, "++0+-+", 1);
        b.options = &options;
        test_fail_each_allocation(run_whole, &b);
    }
}

/* A unit rotor times 1 + d has the defect d, whichever road it takes. */
Test(batches, the_tolerance_is_held_against_the_defect) {
    static const double drifts[] = {0, 1e-9, 1e-5, 3e-3, 0.04, 0.4},
                        tolerances[] = {1e-13, 1e-7, 1e-3, SPIN_DEFAULT_TOLERANCE, 0.1};
    static const char *const some[] = {"+++", "+++0", "+-+0+", "+++++0"};
    enum { COUNT = COUNT_OF(drifts) };
    uint64_t seed = 2;
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < 3 * COUNT_OF(some) * COUNT_OF(tolerances); k++) {
            batch b = make_batch(LOG + (int)(k % 3), some[k / 3 % COUNT_OF(some)], COUNT);
            const even rotor = even_exp(&b.s, random_bivector(&b.s, &seed, 0.3));
            double *drifted = b.operation == INTERPOLATE ? b.second : b.in, defects[COUNT];
            for (size_t item = 0; item < COUNT; item++) {
                even_to_rotor(&b.s, b.in + item * b.s.terms, even_reverse(rotor));
                even_to_rotor(&b.s, drifted + item * b.s.terms,
                              even_scaled(rotor, 1 + drifts[item]));
                b.t[item] = 0.3;
            }
            spin_options options = SPIN_OPTIONS_INIT;
            options.tolerance = tolerances[k / 3 / COUNT_OF(some)];
            b.options = &options;
            for (int measured = 0; measured < 2; measured++) {
                options.defects = measured ? defects : NULL;
                run(&b, 0, COUNT);
                for (size_t item = 0; item < COUNT; item++) {
                    const bool refused =
                        b.operation != NORMALIZE && drifts[item] > options.tolerance;
                    ASSERT_STATUS(b.each[item], refused ? CLIFFORD_NOT_VERSOR : CLIFFORD_OK);
                    cr_assert(refused ||
                              test_gap(b.out_length, b.out, b.out + item * b.out_length) < 1e-14);
                    cr_assert(!measured || fabs(defects[item] - drifts[item]) < 1e-15);
                }
            }
        }
}

Test(batches, nearest_reports_how_far_it_moved_and_exp_reports_zero) {
    double defects[2], out[8];
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = defects;
    const double matrices[] = {0, -1.25, 1, 0, 1e-6, 0, 0, 1}, exact[] = {0, -1, 1, 0, 1, 0, 0, 1};
    FOR_EACH_BACKEND(backend) {
        const clifford_algebra *algebra = test_algebra("++");
        ASSERT_OK(spin_nearest_batch(algebra, 2, matrices, out, NULL, &options));
        cr_assert_leq(test_gap(8, out, exact), DBL_EPSILON);
        cr_assert_leq(test_gap(2, defects, (double[]){0.25, 1 - 1e-6}), DBL_EPSILON);
        ASSERT_OK(spin_exp_batch(algebra, 2, (double[]){1, 100}, out, NULL, &options));
        cr_assert(defects[0] == 0 && defects[1] == 0);
    }
}
