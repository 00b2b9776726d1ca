/* The tuned methods of formulas must take ordinary elements on every back end, and agree with the
 * general method. The tests of the Python package compare both with references of their own. */
#include "clifford/batch/runner.h"
#include "spin/arrays/formula.h"
#include "spin/spin.h"
#include "tests/support/support.h"

enum { ITEMS = 43, MOST_BLADES = 32, EVEN = 0x15, VECTORS = 1 << 1, PLANES = 1 << 2 };

/* The lists are sets of grades. An even operand is a multiple of a rotor. */
typedef struct sample {
    const char *name, *metric;
    unsigned a, b;
} sample;

static const sample SAMPLES[] = {
    {"sandwich", "0+++", EVEN, 1 << 3},
    {"sandwich", "+++0", EVEN, 1 << 3},
    {"sandwich", "+++", EVEN, VECTORS},
    {"sandwich", "+++-", EVEN, VECTORS},
    {"sandwich", "+---", EVEN, VECTORS},
    {"sandwich", "++++-", EVEN, VECTORS},
    {"sandwich", "+0+-+", EVEN, PLANES},
    {"sandwich", "++++", VECTORS, 0x1F},
    {"inverse", "++++-", EVEN, 0},
    {"inverse", "+++", 0xF, 0},
    {"exp", "+++-", 1 | PLANES, 0},
    {"exp", "+-0+-", 1 | VECTORS, 0},
    {"log", "0+++", EVEN, 0},
    {"power", "++++-", EVEN, 0},
    {"interpolate", "+++", EVEN, EVEN},
    {"normalize", "+++-", EVEN, 0},
    {"normalize", "+++-", VECTORS, 0},
    {"norm", "+-0", 0xF, 0},
    {"coefficient_norm", "+-0", 0xF, 0},
    {"divide", "++", 0x7, 0},
    {"keep", "+++", VECTORS, 0xF},
};

static size_t list_grades(clifford_blade *blades, const clifford_algebra *algebra, unsigned set) {
    size_t count = 0;
    for (clifford_blade blade = 0; blade <= algebra->all; blade++)
        if (set >> clifford_blade_grade(blade) & 1)
            blades[count++] = blade;
    return count;
}

static clifford_status make(spin_formula **out, const clifford_algebra *algebra, const sample *s) {
    clifford_blade a[MOST_BLADES], b[MOST_BLADES];
    const size_t a_count = list_grades(a, algebra, s->a), b_count = list_grades(b, algebra, s->b);
    return spin_formula_new(algebra, out, s->name, a_count, a, b_count, b);
}

static const double *values(const clifford_algebra *algebra, unsigned grades, double phase) {
    double *x = test_doubles((size_t)ITEMS * MOST_BLADES);
    for (size_t k = 0; k < (size_t)ITEMS * MOST_BLADES; k++)
        x[k] = 0.4 * sin((double)(k * k) + phase);
    if (grades != EVEN)
        return x;
    double *rotors = test_doubles((size_t)ITEMS * MOST_BLADES);
    ASSERT_OK(spin_exp_batch(algebra, ITEMS, x, rotors, NULL, NULL));
    for (size_t k = 0; phase == 0 && k < (size_t)ITEMS * MOST_BLADES; k++)
        rotors[k] *= 1.005;
    return rotors;
}

Test(formulas, every_tier_takes_ordinary_elements_and_agrees_with_the_general_method) {
    FOR_EACH_BACKEND(backend) {
        for (const sample *s = SAMPLES; s < SAMPLES + COUNT_OF(SAMPLES); s++) {
            const clifford_algebra *algebra = test_algebra(s->metric);
            spin_formula *f;
            ASSERT_OK(make(&f, algebra, s));
            const clifford_setting setting = {.algebra = algebra, .context = f};
            double *expected = test_doubles((size_t)ITEMS * MOST_BLADES);
            clifford_block block = {
                &setting, ITEMS,
                .in = {values(algebra, s->a, 0), values(algebra, s->b, 1), values(algebra, 0, 2)},
                .out = {expected}};
            clifford_operation general = f->operation;
            general.tiers[0] = (clifford_tier){0};
            ASSERT_OK(clifford_run(&general, &block, NULL));
            cr_assert(f->operation.tiers->items, "%s has no tier in %s", s->name, s->metric);
            for (const clifford_tier *tier = f->operation.tiers; tier->items; tier++) {
                block.out[0] = test_doubles((size_t)ITEMS * MOST_BLADES);
                const uint64_t doubtful = tier->kernel[algebra->backend](&block);
                cr_assert_eq(doubtful << (64 - ITEMS), 0, "%s in %s", s->name, s->metric);
                for (size_t k = 0; k < ITEMS * f->result.count; k++)
                    cr_assert(fabs(block.out[0][k] - expected[k]) <=
                                  1e-12 * (1 + fabs(expected[k])),
                              "%s in %s", s->name, s->metric);
            }
            spin_formula_free(f);
        }
    }
}

typedef struct attempt {
    const clifford_algebra *algebra;
    const sample *sample;
} attempt;

static clifford_status make_and_free(void *context) {
    const attempt *given = context;
    spin_formula *f = NULL;
    const clifford_status status = make(&f, given->algebra, given->sample);
    spin_formula_free(f);
    return status;
}

Test(formulas, survive_failed_allocations) {
    static const sample samples[] = {{"sandwich", "++", VECTORS, VECTORS},
                                     {"inverse", "++", 0x3, 0},
                                     {"normalize", "++++", PLANES, 0},
                                     {"interpolate", "++", EVEN, EVEN}};
    for (const sample *s = samples; s < samples + COUNT_OF(samples); s++)
        test_fail_each_allocation(make_and_free, &(attempt){test_algebra(s->metric), s});
}
