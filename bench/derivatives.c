/* The Jacobians of SE(3) beside their closed forms on Eigen, and those of other groups alone. */
#include "support/timing.h"
#include "yardsticks/eigen_jacobians.h"

#include <math.h>
#include <spinlift/derivatives.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct batch {
    const clifford_algebra *algebra;
    spin_tangents kind;
    bool inverse;
    size_t count;
    double *tangents, *matrices;
} batch;

static void run_ours(void *context) {
    const batch *b = context;
    bench_check((b->inverse ? spin_inverse_jacobian_batch : spin_jacobian_batch)(
        b->algebra, b->kind, b->count, b->tangents, b->matrices, NULL));
}

static void run_eigen(void *context) {
    const batch *b = context;
    (b->inverse ? eigen_inverse_twist_jacobians : eigen_twist_jacobians)(b->count, b->tangents,
                                                                         b->matrices);
}

/* The tangents turn by up to about a half-turn. */
static void race(const char *metric, spin_tangents kind, size_t count, bool inverse) {
    const size_t n = strlen(metric), m = n * (n - 1) / 2;
    clifford_algebra *algebra = bench_algebra(metric, NULL);
    double *tangents = bench_doubles(count * m);
    for (size_t k = 0; k < count * m; k++)
        tangents[k] = sin((double)k * (double)k + 1) * (kind == SPIN_TWISTS ? 1.8 : 2 / (double)n);
    batch ours = {algebra, kind, inverse, count, tangents, bench_doubles(count * m * m)};
    batch theirs = ours;
    theirs.matrices = bench_doubles(count * m * m);
    const bool has_yardstick = kind == SPIN_TWISTS && eigen_twist_jacobians;
    bench_job jobs[] = {{run_ours, &ours, 0}, {has_yardstick ? run_eigen : NULL, &theirs, 0}};
    bench_race(2, jobs);
    printf("| %s | %s of `%s` | %zu | %.1f |", inverse ? "inverse" : "Jacobian",
           kind == SPIN_TWISTS ? "twists" : "bivectors", metric, count,
           jobs[0].seconds / (double)count * 1e9);
    for (size_t k = 0; has_yardstick && k < count * m * m; k++)
        bench_require(fabs(ours.matrices[k] - theirs.matrices[k]) < 1e-6, "the Jacobians differ");
    if (has_yardstick)
        printf(" %.1f | %.1f× |\n", jobs[1].seconds / (double)count * 1e9,
               jobs[1].seconds / jobs[0].seconds);
    else
        puts(" | |");
    free(theirs.matrices);
    free(ours.matrices);
    free(tangents);
    clifford_algebra_free(algebra);
}

int main(void) {
    puts("## Jacobians\n\n| matrix | tangents | items | ns each | Eigen | speed-up |\n"
         "|---|---|--:|--:|--:|--:|");
    for (int inverse = 0; inverse < 2; inverse++) {
        race("+++0", SPIN_TWISTS, 65536, inverse);
        race("+++0", SPIN_TWISTS, 1024, inverse);
        race("+++-", SPIN_BIVECTORS, 1024, inverse);
        race("++++-", SPIN_BIVECTORS, 1024, inverse);
    }
    return 0;
}
