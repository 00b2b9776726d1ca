/* Batches of small spin matrices, against batches of rotors. Then spin matrices of many axes,
 * straight from the factors, against expanding the rotor and projecting it; and the cover back. */
#include "support/timing.h"

#include <math.h>
#include <spinlift/bases.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct problem {
    clifford_algebra *algebra;
    bases_basis *basis;
    bases_form form;
    double *matrix, *back, *spin;
    clifford_multivector *rotor;
} problem;

static void by_expanding(const problem *task) {
    bench_check(spin_lift(task->algebra, task->rotor, task->matrix, NULL));
    bench_check(bases_from_multivector(task->basis, task->form, task->spin, task->rotor));
}

static void by_givens(const problem *task) {
    bench_check(bases_lift(task->basis, task->form, task->spin, task->matrix, NULL));
}

static void by_polar(const problem *task) {
    bench_check(bases_lift_polar(task->basis, task->form, task->spin, task->matrix, NULL));
}

static void cover(const problem *task) {
    bench_check(bases_cover(task->basis, task->form, task->back, task->spin, NULL));
}

/* A run is long enough to be timed alone, after one that warms the caches and the allocator. */
static double seconds_of(void (*run)(const problem *task), const problem *task) {
    run(task);
    const double start = bench_now();
    run(task);
    return bench_now() - start;
}

static void require_equal(size_t count, const double *a, const double *b, const char *what) {
    double largest = 1;
    for (size_t k = 0; k < count; k++)
        largest = fmax(largest, fabs(b[k]));
    for (size_t k = 0; k < count; k++)
        bench_require(fabs(a[k] - b[k]) < 1e-10 * largest, what);
}

static void measure(unsigned p, unsigned q, bases_form form) {
    problem task = {.form = form};
    bases_field field;
    size_t size;
    bench_check(clifford_algebra_new(&task.algebra, p, q, 0));
    bench_check(clifford_multivector_new(&task.rotor));
    bench_check(bases_basis_new(task.algebra, &task.basis));
    bench_check(bases_basis_shape(task.basis, form, &field, &size));
    const size_t entries = (size_t)(p + q) * (p + q), length = field * size * size;
    task.matrix = bench_doubles(entries);
    task.back = bench_doubles(entries);
    uint64_t seed = 1;
    bench_check(spin_random(task.algebra, task.matrix, &seed, 2));

    double *expected = task.spin = bench_doubles(length);
    const double expanding = seconds_of(by_expanding, &task);
    task.spin = bench_doubles(length);
    const double givens = seconds_of(by_givens, &task);
    require_equal(length, task.spin, expected, "the Givens route agrees with the rotor");
    const double polar = seconds_of(by_polar, &task);
    require_equal(length, task.spin, expected, "the polar route agrees with the rotor");
    const double covering = seconds_of(cover, &task);
    require_equal(entries, task.back, task.matrix, "the cover gives the matrix back");
    printf("| (%u,%u) | %s | %zu | %.3f | %.3f | %.3f | %.3f |\n", p, q,
           form == BASES_FULL ? "full" : "compact", size, givens, polar, expanding, covering);

    free(expected);
    free(task.spin);
    free(task.back);
    free(task.matrix);
    bases_basis_free(task.basis);
    clifford_multivector_free(task.rotor);
    clifford_algebra_free(task.algebra);
}

typedef struct batch {
    clifford_algebra *algebra;
    bases_basis *basis;
    size_t count;
    double *matrices, *rotors, *spins, *back;
} batch;

static void lift_rotors(void *context) {
    const batch *b = context;
    bench_check(spin_lift_batch(b->algebra, b->count, b->matrices, b->rotors, NULL, NULL));
}

static void lift_spins(void *context) {
    const batch *b = context;
    bench_check(
        bases_lift_batch(b->basis, BASES_COMPACT, b->count, b->matrices, b->spins, NULL, NULL));
}

static void cover_rotors(void *context) {
    const batch *b = context;
    bench_check(spin_cover_batch(b->algebra, b->count, b->rotors, b->back, NULL, NULL));
}

static void cover_spins(void *context) {
    const batch *b = context;
    bench_check(
        bases_cover_batch(b->basis, BASES_COMPACT, b->count, b->spins, b->back, NULL, NULL));
}

static void measure_batch(const char *group, const char *metric, size_t count, double rapidity) {
    batch b = {.algebra = bench_algebra(metric, NULL), .count = count};
    bases_field field;
    size_t size;
    bench_check(bases_basis_new(b.algebra, &b.basis));
    bench_check(bases_basis_shape(b.basis, BASES_COMPACT, &field, &size));
    const size_t n = clifford_algebra_axes(b.algebra);
    b.matrices = bench_doubles(count * n * n);
    b.back = bench_doubles(count * n * n);
    b.rotors = bench_doubles(count << (n - 1));
    b.spins = bench_doubles(count * field * size * size);
    uint64_t seed = 1;
    for (size_t k = 0; k < count; k++)
        bench_check(spin_random(b.algebra, b.matrices + k * n * n, &seed, rapidity));
    bench_job jobs[] = {
        {lift_spins, &b, 0}, {lift_rotors, &b, 0}, {cover_rotors, &b, 0}, {cover_spins, &b, 0}};
    bench_race(4, jobs);
    require_equal(count * n * n, b.back, b.matrices, "the cover gives the matrices back");
    const double scale = 1e9 / (double)count;
    printf("| %s | %zu | %g | %.3g ns | %.3g ns | %.2f× | %.3g ns | %.3g ns |\n", group, count,
           rapidity, scale * jobs[0].seconds, scale * jobs[1].seconds,
           jobs[0].seconds / jobs[1].seconds, scale * jobs[3].seconds, scale * jobs[2].seconds);
    free(b.matrices);
    free(b.back);
    free(b.rotors);
    free(b.spins);
    bases_basis_free(b.basis);
    clifford_algebra_free(b.algebra);
}

int main(void) {
    puts("## Small spin matrices, for each item\n");
    puts("| group | items | rapidity | lift | lift to rotors | ratio | cover | cover of rotors |");
    puts("|---|--:|--:|--:|--:|--:|--:|--:|");
    const size_t counts[] = {2048, 65536, 1};
    for (size_t k = 0; k < sizeof counts / sizeof *counts; k++) {
        measure_batch("SU(2)", "+++", counts[k], 0);
        measure_batch("SL(2,C)", "+++-", counts[k], 2);
    }
    measure_batch("SL(2,C)", "+++-", 2048, 8);
    measure_batch("Sp(2)", "+++++", 512, 0);
    measure_batch("SU(4)", "++++++", 512, 0);
    measure_batch("Spin(7)", "+++++++", 512, 0);
    measure_batch("Spin(8)", "++++++++", 512, 0);
    measure_batch("Spin(7,1)", "+++++++-", 512, 2);
    putchar('\n');
    fflush(stdout);

    puts("## Spin matrices of 20 axes, in seconds\n");
    puts("| signature | form | rows | Givens | polar | expand, then project | cover |");
    puts("|---|---|---:|---:|---:|---:|---:|");
    const unsigned negatives[] = {0, 1, 10};
    for (size_t k = 0; k < sizeof negatives / sizeof *negatives; k++) {
        measure(20 - negatives[k], negatives[k], BASES_FULL);
        measure(20 - negatives[k], negatives[k], BASES_COMPACT);
    }
    return 0;
}
