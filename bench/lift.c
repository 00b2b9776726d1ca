/* Lift and cover against their yardsticks, on each back end. A second argument picks the rows
 * whose title contains it; "multivector" picks the table of spin_lift and spin_cover. */
#include "tests/support/element.h"
#include "yardsticks/eigen.h"
#include "yardsticks/sample.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef enum yardstick { EIGEN, SHIROKOV, MEMSET, EIGEN_COVER, OWN_LIFT } yardstick;

typedef struct row {
    const char *title, *metric;
    size_t count;
    double rapidity;
    bool singly;
    yardstick yardstick;
} row;

static const row ROWS[] = {
    {"(3,0), 65,536", "+++", 65536, 0, false, EIGEN},
    {"(3,1), 2,048", "+++-", 2048, 2, false, SHIROKOV},
    {"`+---`, 2,048", "+---", 2048, 2, false, SHIROKOV},
    {"`-+++`, 2,048", "-+++", 2048, 2, false, SHIROKOV},
    {"(3,1), 2,048 of rapidity 25", "+++-", 2048, 25, false, SHIROKOV},
    {"(2,2), 2,048", "++--", 2048, 2, false, SHIROKOV},
    {"(4,1), 2,048", "++++-", 2048, 2, false, SHIROKOV},
    {"(3,2), 2,048", "+++--", 2048, 2, false, SHIROKOV},
    {"(8,0), 256", "++++++++", 256, 0, false, SHIROKOV},
    {"(6,6), 32", "++++++------", 32, 2, false, SHIROKOV},
    {"(16,0), one", "++++++++++++++++", 1, 0, false, SHIROKOV},
    {"(16,0), one", "++++++++++++++++", 1, 0, false, MEMSET},
    {"(20,0), one", "++++++++++++++++++++", 1, 0, false, MEMSET},
    {"(3,0), one a call", "+++", 65536, 0, true, EIGEN},
    {"(3,1), one a call", "+++-", 2048, 2, true, SHIROKOV},
    {"cover (3,0), 65,536", "+++", 65536, 0, false, EIGEN_COVER},
    {"cover (16,0), one", "++++++++++++++++", 1, 0, false, OWN_LIFT},
};

static contender rival(const sample *s, yardstick kind) {
    switch (kind) {
    case EIGEN:
        return eigen_lift(s);
    case SHIROKOV:
        return shirokov_lift(s, shirokov_nested);
    case MEMSET:
        return memset_result(s);
    case EIGEN_COVER:
        return eigen_cover(s);
    case OWN_LIFT:
        break;
    }
    return spinlift_lift(s, NULL);
}

static void print_ratio(double ratio) {
    if (isnan(ratio))
        printf(" – |");
    else if (ratio >= 1)
        printf(" %.3g× as fast |", ratio);
    else
        printf(" %.3g× its time |", 1 / ratio);
}

static void print_row(const row *r, const contender *ours, const char *name, double seconds) {
    const double widest = !isnan(ours[2].seconds)   ? ours[2].seconds
                          : !isnan(ours[1].seconds) ? ours[1].seconds
                                                    : ours[0].seconds;
    printf("| %s |", r->title);
    for (size_t k = 0; k < 3; k++)
        print_time(ours[k].seconds);
    printf(" %s |", name);
    print_time(seconds);
    print_ratio(seconds / widest);
    printf("\n");
}

static void measure(const row *r) {
    static const char *const backends[] = {"baseline", "avx2", "avx512"};
    static const char *const names[] = {"Eigen", "nested", "`memset`", "Eigen", "our lift"};
    sample s = sample_new(r->metric, r->count, r->rapidity, false);
    contender all[5] = {{0}};
    for (size_t k = 0; k < 3; k++)
        all[k] = (r->yardstick >= EIGEN_COVER ? spinlift_cover : spinlift_lift)(&s, backends[k]);
    all[3] = rival(&s, r->yardstick);
    if (r->yardstick == SHIROKOV)
        all[4] = shirokov_lift(&s, NULL);
    for (size_t k = 0; k < 5; k++)
        all[k].singly = r->singly;
    contenders_race(5, all);
    print_row(r, all, names[r->yardstick], all[3].seconds);
    if (all[4].convert)
        print_row(r, all, "nested, unrolled", all[4].seconds);
    contenders_free(5, all);
    sample_free(&s);
}

/* One dense item, as a multivector and as a batch of one. */
typedef struct single {
    sample s;
    clifford_algebra *algebra;
    clifford_multivector *rotor;
} single;

static void lift_single(void *context) {
    const single *one = context;
    bench_check(spin_lift(one->algebra, one->rotor, one->s.matrices, NULL));
}

static void lift_as_batch(void *context) {
    const single *one = context;
    bench_check(spin_lift_batch(one->algebra, 1, one->s.matrices, one->s.result, NULL, NULL));
}

static void cover_single(void *context) {
    const single *one = context;
    bench_check(spin_cover(one->algebra, one->s.result, one->rotor, NULL));
}

static void cover_as_batch(void *context) {
    const single *one = context;
    bench_check(spin_cover_batch(one->algebra, 1, one->s.exact, one->s.result, NULL, NULL));
}

static void measure_single(unsigned p, unsigned q) {
    char metric[32] = {0};
    memset(metric, '+', p);
    memset(metric + p, '-', q);
    single one = {sample_new(metric, 1, 2, false), bench_algebra(metric, NULL), NULL};
    bench_check(clifford_multivector_new(&one.rotor));
    lift_single(&one);
    cover_single(&one);
    bench_require(test_gap(one.s.n * one.s.n, one.s.result, one.s.matrices) < 1e-12,
                  "the cover of a lift");
    bench_job jobs[] = {{lift_single, &one, 0},
                        {lift_as_batch, &one, 0},
                        {cover_single, &one, 0},
                        {cover_as_batch, &one, 0}};
    bench_race(4, jobs);
    printf("| (%u,%u) |", p, q);
    for (size_t k = 0; k < 4; k += 2) {
        print_time(jobs[k].seconds);
        print_ratio(jobs[k + 1].seconds / jobs[k].seconds);
    }
    printf("\n");
    clifford_multivector_free(one.rotor);
    clifford_algebra_free(one.algebra);
    sample_free(&one.s);
}

static void measure_singles(void) {
    static const unsigned signatures[][2] = {{3, 0}, {3, 1},  {4, 1}, {8, 0},
                                             {6, 6}, {16, 0}, {20, 0}};
    printf("## One dense multivector, against a batch of that one item\n\n"
           "| signature | `spin_lift` | against the batch | `spin_cover` | against the batch |\n"
           "|---|--:|--:|--:|--:|\n");
    for (size_t k = 0; k < sizeof signatures / sizeof *signatures; k++)
        measure_single(signatures[k][0], signatures[k][1]);
    printf("\n");
}

int main(int argc, char **argv) {
    printf("## Lift and cover: time for one item\n\n");
    if (!eigen_to_quaternions)
        printf("Eigen is not installed (libeigen3-dev), so its rows are skipped.\n\n");
    printf("| work | baseline | AVX2 | AVX-512 | yardstick | its time | widest back end |\n"
           "|---|--:|--:|--:|---|--:|--:|\n");
    for (const row *r = ROWS; r < ROWS + sizeof ROWS / sizeof *ROWS; r++)
        if (argc < 3 || strstr(r->title, argv[2]))
            measure(r);
    printf("\n");
    if (argc < 3 || strstr("multivector", argv[2]))
        measure_singles();
    return 0;
}
