/* The dense product against an unrolled scalar one and against zgemm, and the sparse product. */
#include "support/timing.h"

#include <cblas.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BACKENDS = 3, CHECKED_BLADES = 32 };
static const char *const BACKEND_NAMES[BACKENDS] = {"baseline", "avx2", "avx512"};

static uint64_t random_bits(void) {
    return (uint64_t)mrand48() << 32 ^ (uint32_t)mrand48();
}

static double *random_doubles(size_t count) {
    double *values = bench_doubles(count);
    for (size_t k = 0; k < count; k++)
        values[k] = 2 * drand48() - 1;
    return values;
}

static const char *metric_of(char metric[65], unsigned p, unsigned q, unsigned r) {
    for (unsigned k = 0; k < p + q + r; k++)
        metric[k] = "+-0"[(k >= p) + (k >= p + q)];
    metric[p + q + r] = '\0';
    return metric;
}

static double blade_sign(const char *metric, uint64_t a, uint64_t b) {
    double sign = 1;
    for (unsigned k = 0; metric[k]; k++) {
        if (b >> k & 1 && __builtin_parityll(a >> k >> 1))
            sign = -sign;
        if ((a & b) >> k & 1)
            sign *= (metric[k] == '+') - (metric[k] == '-');
    }
    return sign;
}

typedef struct dense_job {
    clifford_algebra *algebra;
    double *out;
    const double *a, *b;
    int side; /* of the yardstick's matrices */
} dense_job;

static void run_dense(void *context) {
    const dense_job *job = context;
    bench_check(clifford_dense_product(job->algebra, job->out, job->a, job->b));
}

static void run_zgemm(void *context) {
    const dense_job *job = context;
    const double one[2] = {1, 0}, zero[2] = {0, 0};
    const int n = job->side;
    cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, one, job->a, n, job->b, n, zero,
                job->out, n);
}

/* Cl(4,1) with every index and sign a constant after unrolling. Eight sums are in flight: writing
 * one sum after another, as generators do, is slower. */
static inline __attribute__((always_inline)) void
unrolled_product(double *restrict out, const double *restrict a, const double *restrict b) {
#pragma GCC unroll 4
    for (unsigned first = 0; first < 32; first += 8) {
        double sums[8];
#pragma GCC unroll 32
        for (unsigned i = 0; i < 32; i++) {
#pragma GCC unroll 8
            for (unsigned k = 0; k < 8; k++) {
                const unsigned j = i ^ (first + k);
                const bool negated =
                    __builtin_parity((i >> 1 ^ i >> 2 ^ i >> 3 ^ i >> 4 ^ (i & 16)) & j);
                sums[k] = !i        ? a[i] * b[j]
                          : negated ? sums[k] - a[i] * b[j]
                                    : sums[k] + a[i] * b[j];
            }
        }
        for (unsigned k = 0; k < 8; k++)
            out[first + k] = sums[k];
    }
}

static void run_unrolled(void *context) {
    const dense_job *job = context;
    unrolled_product(job->out, job->a, job->b);
}

#ifdef __x86_64__
__attribute__((target("avx2,fma")))
#endif
static void
run_unrolled_fused(void *context) {
    const dense_job *job = context;
    unrolled_product(job->out, job->a, job->b);
}

static void check_dense(const char *metric, const dense_job *job) {
    const size_t length = (size_t)1 << strlen(metric);
    for (size_t sample = 0; sample < CHECKED_BLADES; sample++) {
        const size_t blade = length <= CHECKED_BLADES ? sample % length : random_bits() % length;
        double sum = 0;
        for (size_t k = 0; k < length; k++)
            sum += blade_sign(metric, k, k ^ blade) * job->a[k] * job->b[k ^ blade];
        bench_require(fabs(sum - job->out[blade]) < 1e-10, "a dense product is right");
    }
}

typedef struct dense_case {
    unsigned p, q, r;
} dense_case;

static void bench_dense(dense_case c) {
    char metric[65];
    metric_of(metric, c.p, c.q, c.r);
    const size_t length = (size_t)1 << strlen(metric);
    const bool unrolled = strcmp(metric, "++++-") == 0;
    const int side = 1 << strlen(metric) / 2;
    double *a = random_doubles(2 * length), *b = random_doubles(2 * length);

    enum { PLAIN = BACKENDS, FUSED, JOBS };
    dense_job contexts[JOBS];
    bench_job jobs[JOBS];
    size_t widest = 0;
    for (size_t k = 0; k < JOBS; k++) {
        clifford_algebra *algebra = k < BACKENDS ? bench_algebra(metric, BACKEND_NAMES[k]) : NULL;
        contexts[k] = (dense_job){algebra, bench_doubles(2 * length), a, b, side};
        jobs[k] = (bench_job){algebra ? run_dense : NULL, contexts + k, 0};
        widest = algebra ? k : widest;
    }
    jobs[PLAIN].run = unrolled ? run_unrolled : run_zgemm;
    jobs[FUSED].run = unrolled && widest > 0 ? run_unrolled_fused : NULL;
    bench_race(JOBS, jobs);

    const double yardstick = fmin(jobs[PLAIN].seconds, jobs[FUSED].seconds);
    printf("| Cl(%u,%u,%u) | ", c.p, c.q, c.r);
    if (unrolled)
        printf("unrolled");
    else
        printf("zgemm %d", side);
    printf(" | %.3f |", 1e6 * yardstick);
    for (size_t k = 0; k < BACKENDS; k++) {
        if (jobs[k].run)
            printf(" %.3f (%.2f) |", 1e6 * jobs[k].seconds, jobs[k].seconds / yardstick);
        else
            printf(" |");
    }
    printf("\n");

    for (size_t k = 0; k < JOBS; k++) {
        if (jobs[k].run && jobs[k].run != run_zgemm)
            check_dense(metric, contexts + k);
        clifford_algebra_free(contexts[k].algebra);
        free(contexts[k].out);
    }
    free(a);
    free(b);
}

typedef struct sparse_job {
    clifford_algebra *algebra;
    clifford_multivector *out, *a, *b;
} sparse_job;

static void run_sparse(void *context) {
    const sparse_job *job = context;
    bench_check(clifford_product(job->algebra, job->out, job->a, job->b));
}

/* Distinct blades, each a product of some of the generators. */
static clifford_multivector *random_operand(const clifford_algebra *algebra, size_t count,
                                            unsigned rank, const uint64_t *generators) {
    clifford_term *terms = (void *)bench_doubles(count * sizeof *terms / sizeof(double));
    clifford_multivector *x;
    bench_check(clifford_multivector_new(&x));
    for (size_t have = 0; have < count; have = clifford_multivector_count(x)) {
        if (have)
            memcpy(terms, clifford_multivector_terms(x), have * sizeof *terms);
        for (size_t k = have; k < count; k++) {
            const uint64_t chosen = random_bits();
            terms[k] = (clifford_term){0, 2 * drand48() - 1};
            for (unsigned j = 0; j < rank; j++)
                terms[k].blade ^= chosen >> j & 1 ? generators[j] : 0;
        }
        bench_check(clifford_from_terms(algebra, x, count, terms));
    }
    free(terms);
    return x;
}

static void check_sparse(const char *metric, const sparse_job *job) {
    const clifford_term *left = clifford_multivector_terms(job->a);
    const size_t count = clifford_multivector_count(job->a);
    for (size_t sample = 0; sample < CHECKED_BLADES; sample++) {
        const clifford_blade blade =
            left[random_bits() % count].blade ^ clifford_multivector_terms(job->b)[sample].blade;
        double sum = 0;
        for (size_t k = 0; k < count; k++)
            sum += blade_sign(metric, left[k].blade, left[k].blade ^ blade) * left[k].value *
                   clifford_multivector_coefficient(job->b, left[k].blade ^ blade);
        bench_require(fabs(sum - clifford_multivector_coefficient(job->out, blade)) < 1e-10,
                      "a sparse product is right");
    }
}

static void bench_sparse(unsigned p, unsigned q, unsigned rank, size_t count) {
    char metric[65];
    sparse_job job = {.algebra = bench_algebra(metric_of(metric, p, q, 0), NULL)};
    uint64_t generators[64];
    for (unsigned k = 0; k < rank; k++)
        generators[k] = rank == p + q ? (uint64_t)1 << k : random_bits() >> (64 - p - q);
    job.a = random_operand(job.algebra, count, rank, generators);
    job.b = random_operand(job.algebra, count, rank, generators);
    bench_check(clifford_multivector_new(&job.out));
    bench_job timed = {run_sparse, &job, 0};
    bench_race(1, &timed);
    check_sparse(metric, &job);
    printf("| Cl(%u,%u) | %u | %zu | %zu | %.3f | %.3f |\n", p, q, rank, count,
           clifford_multivector_count(job.out), 1e3 * timed.seconds,
           1e9 * timed.seconds / (double)(count * count));
    clifford_multivector_free(job.out);
    clifford_multivector_free(job.a);
    clifford_multivector_free(job.b);
    clifford_algebra_free(job.algebra);
}

int main(void) {
    srand48(1);
    printf("## Dense product\n\n");
#ifdef OPENBLAS_VERSION
    printf("OpenBLAS runs its %s kernels. ", openblas_get_corename());
#endif
    printf("Times are in microseconds, and in brackets over the yardstick's.\n"
           "The unrolled yardstick is the faster of two builds at -O3, with and without AVX2 and "
           "FMA.\n\n"
           "| algebra | yardstick | its time | baseline | AVX2 | AVX-512 |\n"
           "|---|---|---|---|---|---|\n");
    static const dense_case cases[] = {{4, 1, 0}, {8, 0, 0}, {10, 0, 0}, {12, 0, 0},
                                       {3, 0, 1}, {3, 3, 0}, {7, 0, 0},  {6, 2, 0},
                                       {8, 0, 2}, {4, 0, 6}, {16, 0, 0}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++)
        bench_dense(cases[k]);

    printf("\n## Sparse product\n\n"
           "Each operand's terms are drawn from the products of a number of independent blades.\n\n"
           "| algebra | independent blades | terms an operand | terms of the product | ms | ns a "
           "pair |\n|---|---|---|---|---|---|\n");
    for (size_t count = 100; count <= 10000; count *= 10)
        bench_sparse(14, 0, 14, count);
    for (size_t count = 100; count <= 10000; count *= 10)
        bench_sparse(40, 24, 20, count);
    for (size_t count = 100; count <= 1000; count *= 10)
        bench_sparse(40, 24, 64, count);
    return 0;
}
