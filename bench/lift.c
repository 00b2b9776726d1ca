/* Lift and cover against their yardsticks, on each back end. A second argument picks the rows
 * whose title contains it. */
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
    return 0;
}
