/* Time and error side by side with both forms of Shirokov's formula. Also writes the data of the
 * two plots under the build folder, which is the first argument. */
#include "yardsticks/sample.h"

#include <stdio.h>
#include <string.h>

enum { MOST_AXES = 16, MOST_AXES_BY_MINORS = 13, SAMPLE_DOUBLES = 1 << 15 };
enum { OURS, NESTED, UNROLLED, MINORS, EIGEN, MEMSET, CONTENDERS };

static FILE *open_data(const char *build, const char *name) {
    char path[4096];
    snprintf(path, sizeof path, "%s/bench/%s", build, name);
    FILE *file = fopen(path, "w");
    bench_require(file != NULL, path);
    return file;
}

static void enter(contender all[CONTENDERS], const sample *s) {
    all[OURS] = spinlift_lift(s, NULL);
    all[NESTED] = shirokov_lift(s, shirokov_nested);
    all[UNROLLED] = shirokov_lift(s, NULL);
    all[MINORS] =
        s->n <= MOST_AXES_BY_MINORS ? shirokov_lift(s, shirokov_by_minors) : (contender){0};
    all[EIGEN] = eigen_lift(s);
    all[MEMSET] = memset_result(s);
}

/* The worst errors of spinlift, and of each form under each divisor. */
static void print_errors(const sample *s, FILE *data) {
    contender all[CONTENDERS];
    enter(all, s);
    const size_t order[] = {OURS, NESTED, NESTED, MINORS, MINORS};
    for (size_t k = 0; k < sizeof order / sizeof *order; k++) {
        contender *c = &all[order[k]];
        c->shirokov.norm = k % 2 ? SHIROKOV_PUBLISHED : SHIROKOV_SCALAR_PART;
        const double error = c->convert ? contender_errors(c).worst : __builtin_nan("");
        if (data)
            fprintf(data, " %g", error > 1 ? 1 : error);
        else
            print_error(error);
    }
    contenders_free(CONTENDERS, all);
}

#define ERROR_COLUMNS "spinlift | nested, M·M̃ | nested, ⟨M⟩₀ | minors, M·M̃ | minors, ⟨M⟩₀ |\n"
#define ERROR_RULES "--:|--:|--:|--:|--:|\n"

static size_t sample_count(size_t n) {
    const size_t count = SAMPLE_DOUBLES >> (n - 1);
    return count < 8 ? 8 : count > 2048 ? 2048 : count;
}

static void against_axes(const char *build) {
    FILE *data = open_data(build, "time.dat");
    printf("## Random rotations in n axes: time for one, and worst error\n\n"
           "| n | spinlift | nested | nested, unrolled | minors | Eigen | `memset` | "
           "error: " ERROR_COLUMNS "|--:|--:|--:|--:|--:|--:|--:|" ERROR_RULES);
    char metric[MOST_AXES + 1] = "+";
    for (size_t n = 2; n <= MOST_AXES; n++) {
        metric[n - 1] = '+';
        sample s = sample_new(metric, sample_count(n), 0, false);
        contender all[CONTENDERS];
        enter(all, &s);
        contenders_race(CONTENDERS, all);
        printf("| %zu |", n);
        fprintf(data, "%zu", n);
        for (size_t k = 0; k < CONTENDERS; k++) {
            print_time(all[k].seconds);
            fprintf(data, " %g", all[k].seconds);
        }
        print_errors(&s, NULL);
        printf("\n");
        fprintf(data, "\n");
        contenders_free(CONTENDERS, all);
        sample_free(&s);
    }
    bench_require(fclose(data) == 0, "writing the times");
}

static void hard_case(const char *metric, double rapidity, bool half_turns) {
    sample s = sample_new(metric, sample_count(strlen(metric)), rapidity, half_turns);
    if (half_turns)
        printf("| `%s` | half-turns |", metric);
    else
        printf("| `%s` | rapidity %g |", metric, rapidity);
    contender ours = spinlift_lift(&s, NULL);
    contenders_race(1, &ours);
    print_time(ours.seconds);
    print_errors(&s, NULL);
    printf("\n");
    contenders_free(1, &ours);
    sample_free(&s);
}

static void against_rapidity(const char *build) {
    FILE *data = open_data(build, "error.dat");
    for (unsigned rapidity = 0; rapidity <= 30; rapidity++) {
        sample s = sample_new("+++-", 512, rapidity, false);
        fprintf(data, "%u", rapidity);
        print_errors(&s, data);
        fprintf(data, "\n");
        sample_free(&s);
    }
    bench_require(fclose(data) == 0, "writing the errors");
}

int main(int argc, char **argv) {
    const char *build = argc > 1 ? argv[1] : "build";
    against_axes(build);
    printf("\n## Half-turns and large boosts: worst error\n\n"
           "| metric | elements | spinlift's time | error: " ERROR_COLUMNS
           "|---|---|--:|" ERROR_RULES);
    static const char *const turned[] = {"++", "+++", "+++-", "++++++++", "++++++++++++++++"};
    static const char *const boosted[] = {"+++-", "+++--", "++++----"};
    for (size_t k = 0; k < sizeof turned / sizeof *turned; k++)
        hard_case(turned[k], 1, true);
    for (size_t k = 0; k < sizeof boosted / sizeof *boosted; k++)
        for (unsigned rapidity = 10; rapidity <= 30; rapidity += 10)
            hard_case(boosted[k], rapidity, false);
    printf("\n");
    against_rapidity(build);
    return 0;
}
