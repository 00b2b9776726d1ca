/* The arithmetic on batches, on each back end, beside Eigen. Every result is checked against
 * Eigen's. A second argument keeps only the rows whose name contains it. */
#include "support/timing.h"
#include "yardsticks/eigen_arithmetic.h"

#include <math.h>
#include <spinlift/spin.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The items of a row. Fewer are used from eight axes on, where each takes microseconds. */
enum { COUNT = 2048, LARGE_COUNT = 128, MOST_DOUBLES = 128 };

static const char *const backends[] = {"baseline", "avx2", "avx512"};
enum { BACKENDS = sizeof backends / sizeof *backends };

typedef enum operation {
    MULTIPLY,
    APPLY,
    EXP,
    LOG,
    INTERPOLATE,
    NORMALIZE,
    NEAREST,
    ONE_EXP
} operation;

/* What an array holds. Eigen has a form of its own for the first two. */
typedef enum kind { ROTORS, BIVECTORS, PLAIN } kind;

typedef struct row {
    const char *name, *metric;
    operation operation;
    const char *yardstick;
    eigen_function *eigen;
} row;

/* A row whose name starts with this makes one call for each item. */
static const char one_a_call[] = "one motor";

typedef struct work {
    operation operation;
    clifford_algebra *algebra;
    size_t n, count;
    bool is_single;
    double *in, *second, *t, *out;
    clifford_multivector **bivectors, *rotor; /* for ONE_EXP */
} work;

static clifford_status call_for_each_motor(const work *w) {
    enum { MOTOR = 8, PLANES = 6 };
    const clifford_algebra *algebra = w->algebra;
    const double *in = w->in, *second = w->second;
    double *out = w->out;
    clifford_status status = CLIFFORD_OK;
    for (size_t k = 0; w->operation == MULTIPLY && k < COUNT && !status; k++)
        status =
            spin_multiply_batch(algebra, 1, in + k * MOTOR, second + k * MOTOR, out + k * MOTOR);
    for (size_t k = 0; w->operation == EXP && k < COUNT && !status; k++)
        status = spin_exp_batch(algebra, 1, in + k * PLANES, out + k * MOTOR, NULL, NULL);
    for (size_t k = 0; w->operation == LOG && k < COUNT && !status; k++)
        status = spin_log_batch(algebra, 1, in + k * MOTOR, out + k * PLANES, NULL, NULL);
    return status;
}

static clifford_status call(const work *w) {
    if (w->is_single)
        return call_for_each_motor(w);
    clifford_status status = CLIFFORD_OK;
    switch (w->operation) {
    case MULTIPLY:
        return spin_multiply_batch(w->algebra, w->count, w->in, w->second, w->out);
    case APPLY:
        return spin_apply_batch(w->algebra, w->count, w->in, w->second, w->out);
    case EXP:
        return spin_exp_batch(w->algebra, w->count, w->in, w->out, NULL, NULL);
    case LOG:
        return spin_log_batch(w->algebra, w->count, w->in, w->out, NULL, NULL);
    case INTERPOLATE:
        return spin_interpolate_batch(w->algebra, w->count, w->in, w->second, w->t, w->out, NULL,
                                      NULL);
    case NORMALIZE:
        return spin_normalize_batch(w->algebra, w->count, w->in, w->out, NULL, NULL);
    case NEAREST:
        return spin_nearest_batch(w->algebra, w->count, w->in, w->out, NULL, NULL);
    default:
        for (size_t k = 0; k < w->count && !status; k++)
            status = spin_exp(w->algebra, w->rotor, w->bivectors[k]);
        return status;
    }
}

static void run_ours(void *context) {
    bench_check(call(context));
}

typedef struct rival {
    eigen_function *function;
    eigen_arrays arrays;
} rival;

static void run_eigen(void *context) {
    const rival *r = context;
    r->function(&r->arrays);
}

/* ---- Inputs ---- */

static double *new_array(const work *w) {
    return bench_doubles(w->count * MOST_DOUBLES);
}

/* Evenly spread from 0 to 1. */
static double spread(size_t k) {
    return fmod(0.6180339887498949 * (double)(k + 1), 1);
}

static bool has_poses(const work *w) {
    return strchr(clifford_algebra_metric(w->algebra), '0') != NULL;
}

/* Uniform rotations, with translations, or boosts of rapidity up to 2, where the metric has them.
 */
static void random_matrices(const work *w, double *matrices, uint64_t *seed) {
    for (size_t k = 0; k < w->count; k++)
        bench_check(spin_random(w->algebra, matrices + k * w->n * w->n, seed, 2 * spread(k)));
}

static void random_rotors(const work *w, double *rotors, uint64_t *seed) {
    double *matrices = new_array(w);
    random_matrices(w, matrices, seed);
    bench_check(spin_lift_batch(w->algebra, w->count, matrices, rotors, NULL, NULL));
    free(matrices);
}

static void read_bivector(const work *w, clifford_multivector *out, const double *bivectors,
                          size_t item) {
    clifford_term terms[MOST_DOUBLES];
    size_t count = 0;
    for (size_t j = 1; j < w->n; j++)
        for (size_t i = 0; i < j; i++, count++)
            terms[count] =
                (clifford_term){1U << i | 1U << j, bivectors[item * w->n * (w->n - 1) / 2 + count]};
    bench_check(clifford_from_terms(w->algebra, out, count, terms));
}

static void make_inputs(work *w) {
    const size_t length = (size_t)1 << (w->n - 1);
    uint64_t seed = 1;
    random_rotors(w, w->in, &seed);
    random_rotors(w, w->second, &seed);
    for (size_t k = 0; k < w->count; k++)
        w->t[k] = spread(k);
    if (w->operation == EXP || w->operation == ONE_EXP)
        bench_check(spin_log_batch(w->algebra, w->count, w->second, w->in, NULL, NULL));
    if (w->operation == NEAREST)
        random_matrices(w, w->in, &seed);
    for (size_t k = 0;
         (w->operation == NEAREST || w->operation == NORMALIZE) && k < w->count * MOST_DOUBLES; k++)
        w->in[k] += 1e-3 * (2 * spread(k) - 1);
    /* Eigen's slerp takes the short way round, so that is the way that both are given. */
    for (size_t k = 0; w->operation == INTERPOLATE && k < w->count; k++) {
        double step[MOST_DOUBLES], reverse[MOST_DOUBLES];
        for (size_t e = 0; e < length; e++)
            reverse[e] = w->in[k * length + e] * ((__builtin_popcountll(e) + 1) & 2 ? -1 : 1);
        bench_check(spin_multiply_batch(w->algebra, 1, reverse, w->second + k * length, step));
        for (size_t e = 0; step[0] < 0 && e < length; e++)
            w->second[k * length + e] *= -1;
    }
}

/* ---- Eigen's forms ---- */

static void to_eigen_rotors(const work *w, double *to, const double *rotors) {
    if (w->n == 3) {
        bench_check(spin_to_quaternions(w->algebra, w->count, rotors, to, SPIN_XYZW));
    } else if (!has_poses(w)) {
        bench_check(spin_cover_batch(w->algebra, w->count, rotors, to, NULL, NULL));
    } else {
        for (size_t k = 0; k < w->count; k++) {
            const double *motor = rotors + 8 * k;
            double pose[12];
            bench_check(spin_cover_poses(w->algebra, 1, motor, pose, NULL, NULL));
            const double motion[] = {-motor[3], motor[2], -motor[1], motor[0],
                                     pose[3],   pose[7],  pose[11]};
            memcpy(to + 7 * k, motion, sizeof motion);
        }
    }
}

static void to_eigen_bivectors(const work *w, double *to, const double *bivectors) {
    const size_t planes = w->n * (w->n - 1) / 2;
    for (size_t k = 0; k < w->count; k++) {
        const double *b = bivectors + k * planes;
        if (w->n == 3 || has_poses(w)) {
            for (size_t e = 0; e < planes; e++)
                to[k * planes + e] = e < 3 ? (e == 1 ? 2 : -2) * b[2 - e] : 2 * b[e];
        } else {
            read_bivector(w, w->rotor, bivectors, k);
            bench_check(spin_psi(w->algebra, to + k * w->n * w->n, w->rotor));
        }
    }
}

/* Returns a new array, which is zero past its items. */
static double *to_eigen(const work *w, kind held, const double *from) {
    double *to = new_array(w);
    if (held == ROTORS)
        to_eigen_rotors(w, to, from);
    else if (held == BIVECTORS)
        to_eigen_bivectors(w, to, from);
    else
        memcpy(to, from, w->count * MOST_DOUBLES * sizeof *to);
    return to;
}

static kind input_kind(operation op) {
    return op == EXP || op == ONE_EXP ? BIVECTORS : op == NEAREST ? PLAIN : ROTORS;
}

static kind result_kind(operation op) {
    return op == LOG ? BIVECTORS : op == NEAREST || op == APPLY ? PLAIN : ROTORS;
}

/* ---- A row ---- */

static void compare(const work *w, const double *expected) {
    memset(w->out, 0, w->count * MOST_DOUBLES * sizeof *w->out);
    if (w->operation != ONE_EXP)
        bench_check(call(w));
    for (size_t k = 0; w->operation == ONE_EXP && k < w->count; k++) {
        bench_check(spin_exp(w->algebra, w->rotor, w->bivectors[k]));
        bench_check(clifford_to_dense_even(w->algebra, w->out + (k << (w->n - 1)), w->rotor));
    }
    double *ours = to_eigen(w, result_kind(w->operation), w->out);
    for (size_t k = 0; k < w->count * MOST_DOUBLES; k++)
        bench_require(fabs(ours[k] - expected[k]) < 1e-9, "the results agree");
    free(ours);
}

static void print_row(const row *r, const bench_job *jobs, size_t count) {
    double best = INFINITY;
    printf("| %s | `%s` |", r->name, r->metric);
    for (size_t k = 0; k < BACKENDS; k++) {
        printf(jobs[k].run ? " %.1f |" : " – |", 1e9 * jobs[k].seconds / (double)count);
        best = jobs[k].run ? jobs[k].seconds : best;
    }
    if (jobs[BACKENDS].run)
        printf(" %s | %.1f | %.2f× |\n", r->yardstick, 1e9 * jobs[BACKENDS].seconds / (double)count,
               jobs[BACKENDS].seconds / best);
    else
        puts(" – | – | – |");
}

static void report(const row *r) {
    const size_t n = strlen(r->metric);
    work w = {.operation = r->operation,
              .algebra = bench_algebra(r->metric, NULL),
              .n = n,
              .is_single = !strncmp(r->name, one_a_call, strlen(one_a_call)),
              .count = n < 8 ? COUNT : LARGE_COUNT};
    w.in = new_array(&w);
    w.second = new_array(&w);
    w.t = new_array(&w);
    w.out = new_array(&w);
    make_inputs(&w);
    clifford_multivector *bivectors[COUNT] = {0};
    w.bivectors = bivectors;
    bench_check(clifford_multivector_new(&w.rotor));
    for (size_t k = 0; w.operation == ONE_EXP && k < w.count; k++) {
        bench_check(clifford_multivector_new(&bivectors[k]));
        read_bivector(&w, bivectors[k], w.in, k);
    }

    /* Without Eigen, the back ends are compared with the default one. */
    double *in = to_eigen(&w, r->eigen ? input_kind(w.operation) : PLAIN, w.in);
    double *second = to_eigen(&w, w.operation == APPLY ? PLAIN : ROTORS, w.second);
    if (!r->eigen)
        bench_check(call(&w));
    double *expected = r->eigen ? new_array(&w) : to_eigen(&w, result_kind(w.operation), w.out);
    rival eigen = {r->eigen, {n, w.count, in, second, w.t, expected}};
    bench_job jobs[BACKENDS + 1] = {[BACKENDS] = {r->eigen ? run_eigen : NULL, &eigen, 0}};
    work each[BACKENDS];
    for (size_t k = 0; k < BACKENDS; k++) {
        each[k] = w;
        each[k].algebra = bench_algebra(r->metric, backends[k]);
        jobs[k] = (bench_job){each[k].algebra ? run_ours : NULL, &each[k], 0};
    }
    bench_race(BACKENDS + 1, jobs);
    for (size_t k = 0; k < BACKENDS; k++) {
        if (each[k].algebra)
            compare(&each[k], expected);
        clifford_algebra_free(each[k].algebra);
    }
    print_row(r, jobs, w.count);

    for (size_t k = 0; k < COUNT; k++)
        clifford_multivector_free(bivectors[k]);
    double *arrays[] = {w.in, w.second, w.t, w.out, in, second, expected};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        free(arrays[k]);
    clifford_multivector_free(w.rotor);
    clifford_algebra_free(w.algebra);
}

int main(int argc, char **argv) {
    const row rows[] = {
        {"multiply", "+++", MULTIPLY, "quaternions", eigen_multiply},
        {"apply", "+++", APPLY, "quaternions", eigen_apply},
        {"exp", "+++", EXP, "closed form", eigen_so3_exp},
        {"log", "+++", LOG, "closed form", eigen_so3_log},
        {"exp", "+++0", EXP, "closed form", eigen_se3_exp},
        {"log", "+++0", LOG, "closed form", eigen_se3_log},
        {"interpolate", "+++", INTERPOLATE, "slerp", eigen_slerp},
        {"exp", "+++-", EXP, "matrix exp", eigen_matrix_exp},
        {"log", "+++-", LOG, "matrix log", eigen_matrix_log},
        {"exp", "++++-", EXP, "matrix exp", eigen_matrix_exp},
        {"log", "++++-", LOG, "matrix log", eigen_matrix_log},
        {"exp", "-++++", EXP, "matrix exp", eigen_matrix_exp},
        {"exp", "++++++++", EXP, "matrix exp", eigen_matrix_exp},
        {"log", "++++++++", LOG, "matrix log", eigen_matrix_log},
        {"nearest, drift 1e-3", "+++", NEAREST, "JacobiSVD", eigen_nearest},
        {"one `spin_exp`", "+++-", ONE_EXP, "matrix exp", eigen_matrix_exp},
        {"one motor a call: exp", "+++0", EXP, "closed form", eigen_se3_exp},
        {"one motor a call: log", "+++0", LOG, "closed form", eigen_se3_log},
        {"one motor a call: multiply", "+++0", MULTIPLY, "inlined", eigen_se3_multiply},
        {"multiply", "+++0", MULTIPLY, "quaternion and translation", eigen_se3_multiply},
        {"interpolate", "+++0", INTERPOLATE, NULL, NULL},
        {"interpolate", "+++-", INTERPOLATE, NULL, NULL},
        {"normalize, drift 1e-3", "+++0", NORMALIZE, NULL, NULL},
        {"nearest, drift 1e-3", "+++-", NEAREST, NULL, NULL},
    };
    puts("## Arithmetic on batches, in ns an item\n\n"
         "| work | metric | baseline | AVX2 | AVX-512 | on Eigen | its time | over the widest's |\n"
         "|---|---|--:|--:|--:|---|--:|--:|");
    for (size_t k = 0; k < sizeof rows / sizeof *rows; k++)
        if (argc < 3 || strstr(rows[k].name, argv[2]))
            report(&rows[k]);
    return 0;
}
