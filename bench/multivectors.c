/* One product and one sandwich of multivectors, in up to five axes. The yardstick is the same call
 * with the operands moved to later axes of a larger algebra, where the general method takes it. */
#include "support/timing.h"

#include <spinlift/spin.h>
#include <stdio.h>
#include <string.h>

enum { SKIPPED_AXES = 5, MOST_AXES = 5 };

typedef struct call {
    clifford_status (*operation)(const clifford_algebra *, clifford_multivector *,
                                 const clifford_multivector *, const clifford_multivector *);
    clifford_algebra *algebra;
    clifford_multivector *out, *rotor, *other;
} call;

static void run_call(void *context) {
    const call *c = context;
    bench_check(c->operation(c->algebra, c->out, c->rotor, c->other));
}

static clifford_multivector *make(const clifford_algebra *algebra, size_t count,
                                  clifford_term *terms, unsigned skipped) {
    clifford_multivector *x;
    for (size_t k = 0; k < count; k++)
        terms[k].blade <<= skipped;
    bench_check(clifford_multivector_new(&x));
    bench_check(clifford_from_terms(algebra, x, count, terms));
    return x;
}

/* A rotor times itself, or the sandwich of a vector. */
static call prepare(const char *metric, bool sandwich, unsigned skipped) {
    const size_t n = strlen(metric), length = (size_t)1 << (n - 1);
    double matrix[MOST_AXES * MOST_AXES], rotor[1 << (MOST_AXES - 1)];
    uint64_t seed = 1;
    clifford_algebra *own = bench_algebra(metric, NULL);
    bench_check(spin_random(own, matrix, &seed, 1));
    bench_check(spin_lift_batch(own, 1, matrix, rotor, NULL, NULL));
    clifford_algebra_free(own);

    char longer[SKIPPED_AXES + MOST_AXES + 1];
    snprintf(longer, sizeof longer, "%.*s%s", (int)skipped, "+++++", metric);
    call c = {.operation = sandwich ? clifford_sandwich : clifford_product,
              .algebra = bench_algebra(longer, NULL)};
    clifford_term terms[2][1 << (MOST_AXES - 1)];
    for (size_t k = 0; k < length; k++) {
        terms[0][k] = (clifford_term){k << 1 | (size_t)__builtin_parityll(k), rotor[k]};
        terms[1][k] = sandwich ? (clifford_term){1U << k % n, (double)k + 1} : terms[0][k];
    }
    c.out = make(c.algebra, 0, NULL, 0);
    c.rotor = make(c.algebra, length, terms[0], skipped);
    c.other = make(c.algebra, sandwich ? n : length, terms[1], skipped);
    return c;
}

static void measure(const char *metric, bool sandwich) {
    call calls[] = {prepare(metric, sandwich, 0), prepare(metric, sandwich, SKIPPED_AXES)};
    bench_job jobs[] = {{run_call, &calls[0], 0}, {run_call, &calls[1], 0}};
    bench_race(2, jobs);
    printf(" %.0f ns | %.0f ns (%.1f×) |", 1e9 * jobs[0].seconds, 1e9 * jobs[1].seconds,
           jobs[1].seconds / jobs[0].seconds);
    double sizes[2];
    for (size_t k = 0; k < 2; k++) {
        bench_check(clifford_coefficient_norm(calls[k].algebra, &sizes[k], calls[k].out));
        clifford_multivector_free(calls[k].out);
        clifford_multivector_free(calls[k].rotor);
        clifford_multivector_free(calls[k].other);
        clifford_algebra_free(calls[k].algebra);
    }
    bench_require(sizes[0] < sizes[1] * (1 + 1e-13) && sizes[1] < sizes[0] * (1 + 1e-13),
                  "both methods agree");
}

int main(void) {
    static const char *const metrics[] = {"+++", "+++-", "+++0", "++++-"};
    puts("## One multivector a call\n\n"
         "| metric | rotor times rotor | general method | sandwich of a vector | general method |\n"
         "|---|--:|--:|--:|--:|");
    for (size_t k = 0; k < sizeof metrics / sizeof *metrics; k++) {
        printf("| `%s` |", metrics[k]);
        measure(metrics[k], false);
        measure(metrics[k], true);
        puts("");
    }
    puts("");
    return 0;
}
