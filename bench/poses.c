/* Poses to motors and back, beside the batch functions on the rotations alone. */
#include "support/timing.h"

#include <math.h>
#include <spinlift/spin.h>
#include <stdio.h>
#include <stdlib.h>

enum { COUNT = 2048 };

typedef clifford_status batch_function(const clifford_algebra *algebra, size_t count,
                                       const double *in, double *out, clifford_status *each,
                                       const spin_options *options);

typedef struct batch {
    batch_function *function;
    const clifford_algebra *algebra;
    const double *in;
    double *out;
} batch;

static void run_batch(void *context) {
    const batch *b = context;
    bench_check(b->function(b->algebra, COUNT, b->in, b->out, NULL, NULL));
}

static void report(unsigned n) {
    clifford_algebra *space, *planes;
    bench_check(clifford_algebra_new(&space, n, 0, 0));
    bench_check(clifford_algebra_new(&planes, n, 0, 1));
    const size_t rows = (size_t)COUNT * n, entries = rows * (n + 1), terms = (size_t)COUNT << n;
    double *turns = bench_doubles(entries), *poses = bench_doubles(entries);
    double *rotors = bench_doubles(terms), *back = bench_doubles(entries);
    double *motors = bench_doubles(terms);
    uint64_t seed = 1;
    for (size_t row = 0; row < rows; row++) {
        if (row % n == 0)
            bench_check(spin_random(space, turns + row * n, &seed, 0));
        for (size_t j = 0; j <= n; j++)
            poses[row * (n + 1) + j] = j < n ? turns[row * n + j] : 100 * sin((double)row);
    }
    batch batches[] = {{spin_lift_batch, space, turns, rotors},
                       {spin_lift_poses, planes, poses, motors},
                       {spin_cover_batch, space, rotors, back},
                       {spin_cover_poses, planes, motors, back}};
    bench_job jobs[4];
    for (size_t k = 0; k < 4; k++)
        jobs[k] = (bench_job){run_batch, &batches[k], 0};
    bench_race(4, jobs);
    run_batch(&batches[3]);
    for (size_t k = 0; k < entries; k++)
        bench_require(fabs(back[k] - poses[k]) < 1e-11, "the poses come back");
    printf("| %u |", n);
    for (size_t k = 0; k < 4; k += 2)
        printf(" %.1f | %.1f (%.1fx) |", 1e9 * jobs[k].seconds / COUNT,
               1e9 * jobs[k + 1].seconds / COUNT, jobs[k + 1].seconds / jobs[k].seconds);
    puts("");
    free(turns);
    free(poses);
    free(rotors);
    free(motors);
    free(back);
    clifford_algebra_free(planes);
    clifford_algebra_free(space);
}

int main(void) {
    puts("## Poses, in ns each\n\n"
         "| dimensions | lift a rotation | lift a pose | cover a rotor | cover a motor |\n"
         "|---|---|---|---|---|");
    for (unsigned n = 2; n <= 4; n++)
        report(n);
    puts("");
    return 0;
}
