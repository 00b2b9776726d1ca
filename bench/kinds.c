/* Every record against every kind of ordinary input, as a multiple of its time on generic input. A
 * cell shows the slowest of the three storages. A second argument keeps only the records whose name
 * contains it, and further ones replace the metrics. SPINLIFT_BACKEND chooses the back end. */
#include "support/timing.h"
#include "tests/support/ordinary_calls.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A table of so many cells can afford each only a few short runs. */
enum { RUNS = 4 };
static const double ENOUGH_SECONDS = 2e-3;

/* Cells past this ratio are printed in bold, with the storage that was slowest. */
static const double CLIFF = 10;

typedef struct timing {
    double seconds; /* for one item, or 0 if there is no such call */
    bool refuses;
    test_storage storage;
} timing;

static timing time_call(const clifford_operation *operation, const test_sample *sample,
                        test_storage storage) {
    test_call call;
    if (!sample->count || !test_call_new(&call, operation, sample, storage))
        return (timing){0};
    timing best = {INFINITY, false, storage};
    const double begun = bench_now();
    for (int run = 0; run < RUNS && (run < 2 || bench_now() - begun < ENOUGH_SECONDS); run++) {
        const double start = bench_now();
        best.refuses = clifford_run(operation, &call.block, NULL) != CLIFFORD_OK;
        best.seconds = fmin(best.seconds, (bench_now() - start) / (double)sample->count);
    }
    test_call_free(&call);
    return best;
}

static void print_cell(const clifford_operation *operation, const test_sample *sample,
                       double generic) {
    timing worst = {0};
    for (test_storage storage = 0; storage < TEST_STORAGES; storage++) {
        const timing next = time_call(operation, sample, storage);
        worst = next.seconds > worst.seconds ? next : worst;
    }
    const double ratio = worst.seconds / generic;
    if (ratio > CLIFF)
        printf(" **%.0f** %s%s |", ratio, test_storage_names[worst.storage],
               worst.refuses ? "†" : "");
    else
        printf(ratio > 0 ? " %.1f |" : " – |", ratio);
}

static void print_metric(const char *metric, const char *wanted) {
    clifford_algebra *algebra;
    bench_check(clifford_algebra_from_metric(&algebra, metric));
    const size_t count = algebra->n <= SPIN_SMALL_AXES ? 384 : algebra->n <= 8 ? 24 : 8;
    test_sample samples[TEST_KINDS];
    for (test_kind kind = 0; kind < TEST_KINDS; kind++)
        if (!test_sample_new(&samples[kind], algebra, kind, count, 1))
            samples[kind] = (test_sample){0};
    for (const clifford_operation *const *operation = bases_operations; *operation; operation++) {
        if (!strstr((*operation)->name, wanted))
            continue;
        const double generic = time_call(*operation, &samples[TEST_GENERIC], TEST_DOUBLES).seconds;
        if (generic == 0)
            continue;
        printf("| %s | `%s` | %.1f |", (*operation)->name, metric, 1e9 * generic);
        for (test_kind kind = 0; kind < TEST_KINDS; kind++)
            print_cell(*operation, &samples[kind], generic);
        putchar('\n');
    }
    for (test_kind kind = 0; kind < TEST_KINDS; kind++)
        test_sample_free(&samples[kind]);
    clifford_algebra_free(algebra);
}

int main(int argc, char **argv) {
    static const char *const metrics[] = {"++",    "+++",    "++0",    "++-",      "++++",
                                          "+++0",  "0+++",   "+++-",   "+---",     "+++++",
                                          "++++-", "++++++", "+++++-", "++++++++", "++++++++++++"};
    printf("## Kinds of input, as a multiple of the time on generic input\n\n"
           "A † means that some items are refused, which only the general method can do.\n\n"
           "| operation | metric | generic, ns |");
    for (test_kind kind = 0; kind < TEST_KINDS; kind++)
        printf(" %s |", test_kind_names[kind]);
    printf("\n|---|---|--:|");
    for (test_kind kind = 0; kind < TEST_KINDS; kind++)
        printf("--:|");
    putchar('\n');
    for (int k = 3; k < argc; k++)
        print_metric(argv[k], argv[2]);
    for (size_t k = 0; argc <= 3 && k < sizeof metrics / sizeof *metrics; k++)
        print_metric(metrics[k], argc > 2 ? argv[2] : "");
    return 0;
}
