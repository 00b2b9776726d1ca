/* Fermionic circuits: the action of a rotation on a state, its layers, and its vacuum amplitude.
 *
 * SPINLIFT_BENCH_MODES sets the modes of the state, and SPINLIFT_BENCH_FACTORS cuts the lists
 * short. */
#include "spinors/one_pass.h"
#include "support/timing.h"

#include <math.h>
#include <spinlift/bases.h>
#include <stdio.h>
#include <stdlib.h>

typedef clifford_status factorization(const clifford_algebra *algebra, spin_factors *out,
                                      const double *matrix, const spin_options *options);

typedef struct circuit {
    clifford_algebra *algebra;
    double *matrix;
    factorization *factorize;
    spin_factors *factors;
} circuit;

static void factorize(void *context) {
    const circuit *c = context;
    bench_check(c->factorize(c->algebra, c->factors, c->matrix, NULL));
}

static circuit random_circuit(unsigned axes, factorization *method) {
    circuit c = {.matrix = bench_doubles((size_t)axes * axes), .factorize = method};
    uint64_t seed = 1;
    bench_check(clifford_algebra_new(&c.algebra, axes, 0, 0));
    bench_check(spin_factors_new(&c.factors));
    bench_check(spin_random(c.algebra, c.matrix, &seed, 0));
    factorize(&c);
    return c;
}

static void circuit_free(circuit c) {
    spin_factors_free(c.factors);
    clifford_algebra_free(c.algebra);
    free(c.matrix);
}

static unsigned setting(const char *name, unsigned otherwise) {
    const char *text = getenv(name);
    return text ? (unsigned)strtoul(text, NULL, 10) : otherwise;
}

typedef struct action {
    const bases_basis *basis;
    const spin_factors *factors;
    unsigned modes;
    double *state;
} action;

static void act_in_blocks(void *context) {
    const action *a = context;
    bench_check(bases_apply_factors(a->basis, BASES_FULL, a->factors, 1, a->state));
}

static void act_by_passes(void *context) {
    const action *a = context;
    for (size_t k = spin_factors_count(a->factors); k-- > 0;)
        one_pass(a->state, a->modes, &spin_factors_items(a->factors)[k]);
}

static void act(unsigned modes, const char *title, factorization *method) {
    const circuit c = random_circuit(2 * modes, method);
    const size_t most = setting("SPINLIFT_BENCH_FACTORS", UINT32_MAX), length = (size_t)2 << modes;
    if (spin_factors_count(c.factors) > most)
        bench_check(spin_factors_set(c.algebra, c.factors, most, spin_factors_items(c.factors)));
    const size_t count = spin_factors_count(c.factors);
    bases_basis *basis;
    bench_check(bases_basis_from_name(c.algebra, &basis, "jordan-wigner"));
    double *ours = bench_doubles(length), *theirs = bench_doubles(length);
    for (size_t k = 0; k < length; k++)
        ours[k] = theirs[k] = (double)(k * k % 1009) / 1009 - 0.5;

    action both[] = {{basis, c.factors, modes, ours}, {basis, c.factors, modes, theirs}};
    act_in_blocks(&both[0]);
    act_by_passes(&both[1]);
    for (size_t k = 0; k < length; k++)
        bench_require(fabs(ours[k] - theirs[k]) < 1e-12, "the two states agree");
    bench_job jobs[] = {{act_in_blocks, &both[0], 0}, {act_by_passes, &both[1], 0}};
    bench_race(2, jobs);
    printf("| %u | %s | %zu | %.3f s | %.3f s | %.2f× as fast |\n", modes, title, count,
           jobs[0].seconds, jobs[1].seconds, jobs[1].seconds / jobs[0].seconds);
    free(ours);
    free(theirs);
    bases_basis_free(basis);
    circuit_free(c);
}

static void layers(unsigned axes) {
    circuit both[] = {random_circuit(axes, spin_factorize_adjacent),
                      random_circuit(axes, spin_factorize)};
    bench_job jobs[] = {{factorize, &both[0], 0}, {factorize, &both[1], 0}};
    bench_race(2, jobs);
    const size_t entries = (size_t)axes * axes;
    double *back = bench_doubles(entries);
    bench_check(spin_factors_cover(both[0].algebra, back, both[0].factors));
    for (size_t k = 0; k < entries; k++)
        bench_require(fabs(back[k] - both[0].matrix[k]) < 1e-12, "the layers give the matrix back");
    printf("| %u | %.3g ms | %.3g ms | %.2f× its time |\n", axes, 1e3 * jobs[0].seconds,
           1e3 * jobs[1].seconds, jobs[0].seconds / jobs[1].seconds);
    free(back);
    circuit_free(both[0]);
    circuit_free(both[1]);
}

static void vacuum(unsigned modes) {
    printf("| %u |", modes);
    double logarithms[2];
    for (unsigned k = 0; k < 2; k++) {
        const circuit c = random_circuit(2 * modes, k ? spin_factorize_adjacent : spin_factorize);
        bases_amplitude amplitude;
        bench_check(bases_vacuum_amplitude(c.algebra, &amplitude, c.factors)); /* to warm up */
        const double start = bench_now();
        bench_check(bases_vacuum_amplitude(c.algebra, &amplitude, c.factors));
        printf(" %.3g s |", bench_now() - start);
        logarithms[k] = amplitude.logarithm;
        circuit_free(c);
    }
    bench_require(fabs(logarithms[0] - logarithms[1]) < 1e-8, "both lists have one amplitude");
    putchar('\n');
}

int main(void) {
    const unsigned modes = setting("SPINLIFT_BENCH_MODES", 22);
    bench_require(modes >= 2 && modes <= 26, "SPINLIFT_BENCH_MODES is from 2 to 26");
    puts("## A random rotation on a Jordan-Wigner state\n");
    puts("| modes | planes | factors | `bases_apply_factors` | one pass a factor | ours is |");
    puts("|--:|---|--:|--:|--:|--:|");
    act(modes, "any", spin_factorize);
    act(modes, "adjacent", spin_factorize_adjacent);

    puts("\n## Layers of adjacent planes\n");
    puts("| axes | `spin_factorize_adjacent` | `spin_factorize` | layers take |");
    puts("|--:|--:|--:|--:|");
    layers(64);
    layers(1024);

    puts("\n## The vacuum amplitude of a random rotation\n");
    puts("| modes | any planes | adjacent planes |");
    puts("|--:|--:|--:|");
    vacuum(100);
    vacuum(300);
    return 0;
}
