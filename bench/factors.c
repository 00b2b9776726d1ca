/* Factored rotors of hundreds and thousands of axes, beside LAPACK's QR of the same matrix.
 * SPINLIFT_BENCH_AXES=4096 times that size alone. */
#include "support/timing.h"

#include <lapacke.h>
#include <math.h>
#include <spinlift/spin.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct subject {
    const clifford_algebra *algebra;
    int n;
    double *matrix, *scratch, *work;
    spin_factors *factors, *product;
    spin_coefficient scalar, lifted;
} subject;

enum { WORK_PER_AXIS = 128 };

static size_t entries(const subject *s) {
    return (size_t)s->n * (size_t)s->n;
}

static void run_qr(void *context) {
    subject *s = context;
    memcpy(s->scratch, s->matrix, entries(s) * sizeof(double));
    bench_require(!LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, s->n, s->n, s->scratch, s->n, s->work,
                                       s->work + s->n, (WORK_PER_AXIS - 1) * s->n),
                  "dgeqrf succeeds");
}

static void run_cover(void *context) {
    subject *s = context;
    bench_check(spin_factors_cover(s->algebra, s->scratch, s->factors));
}

static void run_coefficient(void *context) {
    subject *s = context;
    bench_check(spin_factors_coefficients(s->algebra, &s->scalar, s->factors, 1, &(spin_blade){0}));
}

static void run_lifted(void *context) {
    subject *s = context;
    bench_check(
        spin_lift_coefficients(s->algebra, &s->lifted, s->matrix, 1, &(spin_blade){0}, NULL));
}

static void run_product(void *context) {
    subject *s = context;
    bench_check(spin_factors_product(s->algebra, s->product, s->factors, s->factors));
}

static double cover_error(subject *s) {
    run_cover(s);
    double gap = 0;
    for (size_t k = 0; k < entries(s); k++)
        gap = fmax(gap, fabs(s->scratch[k] - s->matrix[k]));
    return gap;
}

/* The scalar part of R squares to det((1 + X) / 2). */
static double scalar_logarithm(subject *s) {
    const size_t n = (size_t)s->n;
    for (size_t k = 0; k < n * n; k++)
        s->scratch[k] = (s->matrix[k] + (k % (n + 1) == 0)) / 2;
    bench_require(
        !LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, s->n, s->n, s->scratch, s->n, (void *)s->work),
        "1 + X is invertible");
    double logarithm = 0;
    for (size_t k = 0; k < n; k++)
        logarithm += log(fabs(s->scratch[k * (n + 1)])) / 2;
    return logarithm;
}

/* The product R R, applied to the first axis, against the first column of X X. */
static double product_error(subject *s) {
    const size_t n = (size_t)s->n;
    for (size_t k = 0; k < n; k++)
        s->work[k] = k == 0;
    bench_check(spin_factors_apply(s->algebra, s->work, s->product, 1, s->work));
    double gap = 0;
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t k = 0; k < n; k++)
            sum += s->matrix[i * n + k] * s->matrix[k * n];
        gap = fmax(gap, fabs(sum - s->work[i]));
    }
    return gap;
}

static void report(unsigned p, unsigned q) {
    clifford_algebra *algebra;
    bench_check(clifford_algebra_new(&algebra, p, q, 0));
    subject s = {.algebra = algebra, .n = (int)(p + q)};
    s.matrix = bench_doubles(entries(&s));
    s.scratch = bench_doubles(entries(&s));
    s.work = bench_doubles((size_t)s.n * WORK_PER_AXIS);
    bench_check(spin_factors_new(&s.factors));
    bench_check(spin_factors_new(&s.product));
    uint64_t seed = 1;
    bench_check(spin_random(algebra, s.matrix, &seed, q ? 1 : 0));
    bench_check(spin_factorize(algebra, s.factors, s.matrix, NULL));

    bench_job jobs[] = {{run_qr, &s, 0},
                        {run_cover, &s, 0},
                        {run_lifted, &s, 0},
                        {run_coefficient, &s, 0},
                        {run_product, &s, 0}};
    const size_t count = sizeof jobs / sizeof *jobs;
    bench_race(count, jobs);
    const double logarithm = scalar_logarithm(&s);
    const double errors[] = {cover_error(&s), fabs(s.lifted.logarithm - logarithm),
                             fabs(s.scalar.logarithm - logarithm), product_error(&s)};
    printf("| (%u,%u) | %.3g s |", p, q, jobs[0].seconds);
    for (size_t k = 1; k < count; k++) {
        bench_require(errors[k - 1] < 1e-8, "the result is right");
        printf(" %.3g s (%.1fx) | %.1e |", jobs[k].seconds, jobs[k].seconds / jobs[0].seconds,
               errors[k - 1]);
    }
    printf(" %.1f |\n", s.scalar.logarithm);
    (void)fflush(stdout);

    spin_factors_free(s.factors);
    spin_factors_free(s.product);
    free(s.matrix);
    free(s.scratch);
    free(s.work);
    clifford_algebra_free(algebra);
}

int main(void) {
    puts("## Factored rotors\n\nTimes, with their ratios to dgeqrf. A scalar part's error is that "
         "of "
         "its logarithm.\n\n"
         "| signature | dgeqrf | cover | error | scalar part, from the matrix | error "
         "| from the factors | error | product | error | log of the scalar part |\n"
         "|---|---|---|---|---|---|---|---|---|---|---|");
    const char *axes = getenv("SPINLIFT_BENCH_AXES");
    if (axes) {
        report((unsigned)strtoul(axes, NULL, 10), 0);
    } else {
        report(256, 0);
        report(128, 128);
        report(1024, 0);
    }
    puts("");
    return 0;
}
