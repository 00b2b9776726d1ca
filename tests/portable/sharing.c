/* Threads that share an algebra must get the same results, and ThreadSanitizer must
 * find nothing. */
#include <pthread.h>
#include <spinlift/spin.h>
#include <stdio.h>
#include <stdlib.h>

enum { THREADS = 4, COUNT = 2100, MOST_AXES = 8, MOST_TERMS = 1 << (MOST_AXES - 1) };

typedef struct work {
    const clifford_algebra *algebra;
    double matrices[COUNT * MOST_AXES * MOST_AXES], rotors[COUNT * MOST_TERMS];
    double result;
} work;

static void check(clifford_status status) {
    if (!status)
        return;
    fprintf(stderr, "sharing: %s\n", clifford_status_message(status));
    abort();
}

static void *compute(void *context) {
    work *w = context;
    const clifford_algebra *algebra = w->algebra;
    const size_t n = clifford_algebra_axes(algebra);
    uint64_t seed = 1;
    for (size_t k = 0; k < COUNT; k++)
        check(spin_random(algebra, w->matrices + k * n * n, &seed, 0.3));
    check(spin_lift_batch(algebra, COUNT, w->matrices, w->rotors, NULL, NULL));
    check(spin_cover_batch(algebra, COUNT, w->rotors, w->matrices, NULL, NULL));
    clifford_multivector *x;
    char *text;
    check(clifford_multivector_new(&x));
    check(spin_lift(algebra, x, w->matrices, NULL));
    check(clifford_product(algebra, x, x, x));
    check(spin_normalize(algebra, x, x));
    check(clifford_format(algebra, &text, x));
    check(clifford_parse(algebra, x, text, NULL));
    w->result = clifford_multivector_coefficient(x, 0);
    free(text);
    clifford_multivector_free(x);
    return NULL;
}

int main(void) {
    static const char *const metrics[] = {"+++", "+---", "+++++---"};
    static work works[THREADS];
    size_t passed = 0, failed = 0;
    for (size_t m = 0; m < sizeof metrics / sizeof *metrics; m++) {
        clifford_algebra *algebra;
        pthread_t threads[THREADS];
        check(clifford_algebra_from_metric(&algebra, metrics[m]));
        for (size_t t = 0; t < THREADS; t++) {
            works[t].algebra = algebra;
            if (pthread_create(&threads[t], NULL, compute, &works[t]))
                abort();
        }
        for (size_t t = 0; t < THREADS; t++) {
            pthread_join(threads[t], NULL);
            *(works[t].result == works[0].result && works[t].result != 0 ? &passed : &failed) += 1;
        }
        clifford_algebra_free(algebra);
    }
    printf("sharing: %zu passed, %zu failed\n", passed, failed);
    return failed != 0;
}
