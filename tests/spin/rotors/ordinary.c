/* The kernels on the input that users bring, which needs their second tier: every kind and storage
 * of tests/support/ordinary.h, against the power series and the verdicts of the general methods. */
#include "spin/rotors/operations.h"
#include "tests/spin/rotors/reference.h"
#include "tests/support/ordinary_calls.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { COUNT = 6 };

/* A call whose items have been through both the kernels and the general method. */
typedef struct trial {
    const space *s;
    test_call call;
    test_storage storage;
    double general[COUNT * MOST_TERMS];
} trial;

/* The error of an item, as a share of what is allowed. */
typedef double judge(const trial *x, size_t item);

static even rotor_at(const trial *x, const double *rotors, size_t item) {
    return even_from_rotor(x->s, rotors + item * x->s->terms);
}

/* The error of a rotor as it is stored, in units of eps. */
static double stored_error(const trial *x) {
    static const double errors[TEST_STORAGES] = {DBL_EPSILON, FLT_EPSILON, 1e-6};
    return errors[x->storage] / DBL_EPSILON;
}

static void check_sample(const clifford_operation *operation, judge *excess, const space *s,
                         const test_sample *sample, test_kind kind) {
    clifford_operation general = *operation;
    memset(general.tiers, 0, sizeof general.tiers);
    for (test_storage storage = 0; storage < TEST_STORAGES; storage++) {
        trial x = {s, .storage = storage};
        cr_assert(test_call_new(&x.call, operation, sample, storage));
        clifford_status each[COUNT], verdicts[COUNT];
        clifford_block block = x.call.block;
        clifford_run(operation, &block, each);
        block.out[0] = x.general;
        clifford_run(&general, &block, verdicts);
        for (size_t k = 0; k < COUNT; k++) {
            const double error = each[k] ? 0 : excess(&x, k);
            cr_expect(each[k] == verdicts[k] && error <= 1,
                      "status %d for %d, and %g times the bound: %s in %s, as %s", each[k],
                      verdicts[k], error, test_kind_names[kind], s->metric,
                      test_storage_names[storage]);
        }
        test_call_free(&x.call);
    }
}

static void check_every_kind(const clifford_operation *operation, judge *excess) {
    static const char *const metrics[] = {"+++",  "0+++",  "++++",   "+---",
                                          "++-+", "++++-", "++++++", "++-+++"};
    space s;
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < COUNT_OF(metrics); k++) {
            space_from_metric(&s, metrics[k]);
            const clifford_algebra *algebra = test_algebra(s.metric);
            test_sample sample;
            for (test_kind kind = 0; kind < TEST_KINDS; kind++)
                if (test_sample_new(&sample, algebra, kind, COUNT, backend)) {
                    check_sample(operation, excess, &s, &sample, kind);
                    test_sample_free(&sample);
                }
        }
}

/* The bounds are those of the manual, with the wider ones of six axes. */
static double axes_factor(const trial *x, even rotor) {
    return x->s->n > 5 ? (double)x->s->n * fmin(even_size(x->s, rotor), 256) : 1;
}

static double exp_excess(const trial *x, size_t item) {
    const even b = even_from_bivector(x->s, x->call.in[0] + item * x->s->planes);
    const even exact = even_exp(x->s, b);
    return even_error(x->s, rotor_at(x, x->call.block.out[0], item), exact, even_squares(b)) /
           (2 * (1 + even_size(x->s, b)) * axes_factor(x, exact));
}

Test(ordinary, exp) {
    check_every_kind(&spin_exp_operation, exp_excess);
}

static double log_excess(const trial *x, size_t item) {
    const even b = even_from_bivector(x->s, x->call.block.out[0] + item * x->s->planes);
    const even rotor = rotor_at(x, x->call.in[0], item);
    const double size = 1 + even_size(x->s, b);
    return even_error(x->s, even_exp(x->s, b), rotor, even_squares(b)) /
           (16 * size * axes_factor(x, rotor) + 8 * sqrt(size) * stored_error(x));
}

Test(ordinary, log) {
    check_every_kind(&spin_log_operation, log_excess);
}

static double normalize_excess(const trial *x, size_t item) {
    const even general = rotor_at(x, x->general, item);
    return even_error(x->s, rotor_at(x, x->call.block.out[0], item), general, 0) /
           (16 * (double)(x->s->n + 1) * even_size(x->s, general));
}

Test(ordinary, normalize) {
    check_every_kind(&spin_normalize_operation, normalize_excess);
}

/* Where several logarithms are equally short, the two may take different ways. But the scalar part
 * of ~a times the result is the same for all of those, and any of them commutes with ~a b. */
static double interpolate_excess(const trial *x, size_t item) {
    const space *s = x->s;
    const even a = rotor_at(x, x->call.in[0], item), b = rotor_at(x, x->call.in[1], item);
    const even part = even_product(s, even_reverse(a), rotor_at(x, x->call.block.out[0], item));
    const even whole = even_product(s, even_reverse(a), b);
    const double least = even_squares(a) * even_squares(b);
    even expected = part;
    expected.at[0] = even_product(s, even_reverse(a), rotor_at(x, x->general, item)).at[0];
    return fmax(even_error(s, part, expected, least),
                even_error(s, even_product(s, part, whole), even_product(s, whole, part), least)) /
           ((256 * axes_factor(x, a) + 32 * stored_error(x)) *
            fmax(even_size(s, a), even_size(s, b)));
}

Test(ordinary, interpolate) {
    check_every_kind(&spin_interpolate_operation, interpolate_excess);
}

/* Writes a motor of +++0 as a conformal rotor, whose last two axes add up to the null one. */
static even embed(const space *conformal, even motor) {
    even x = {{0}};
    for (size_t k = 0; k < 4; k++) {
        x.at[k] = motor.at[k];
        x.at[conformal->terms / 4 + k] = x.at[conformal->terms / 2 + k] = motor.at[4 + k];
    }
    return x;
}

/* In doubles the squares of the two parts of the translation would cancel, and take six digits. */
Test(ordinary, a_far_conformal_screw_is_as_accurate_as_its_motor) {
    space flat, s;
    space_from_metric(&flat, "+++0");
    uint64_t seed = 1;
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < 40; k++) {
            space_from_metric(&s, k % 2 ? "++++-" : "+++++-");
            const clifford_algebra *algebra = test_algebra(s.metric);
            double bivector[MOST_TERMS], rotor[MOST_TERMS], out[MOST_TERMS], one[MOST_TERMS] = {1};
            even_to_bivector(&flat, bivector,
                             even_stretched(&flat, random_bivector(&flat, &seed, 0.8), 600));
            const even screw = even_from_bivector(&flat, bivector), b = embed(&s, screw);
            const even motor = embed(&s, even_exp(&flat, screw));
            even_to_bivector(&s, bivector, b);
            even_to_rotor(&s, rotor, motor);
            ASSERT_OK(spin_exp_batch(algebra, 1, bivector, out, NULL, NULL));
            cr_expect_leq(even_error(&s, even_from_rotor(&s, out), motor, 0), 4);
            /* In six axes, a rotor's form finds its rotation from the terms of its translation. */
            const double allowed = s.n == 5 ? 16 : 4096;
            ASSERT_OK(spin_log_batch(algebra, 1, rotor, out, NULL, NULL));
            cr_expect_leq(even_error(&s, even_from_bivector(&s, out), b, 0), allowed);
            ASSERT_OK(
                spin_interpolate_batch(algebra, 1, one, rotor, &(double){0.5}, out, NULL, NULL));
            const even half = embed(&s, even_exp(&flat, even_scaled(screw, 0.5)));
            cr_expect_leq(even_error(&s, even_from_rotor(&s, out), half, 0), allowed);
        }
}

/* A translation by t after a turn that is d short of a full one has a logarithm of the size t / d.
 */
Test(ordinary, a_conformal_screw_near_a_full_turn_has_its_logarithm) {
    space flat, s;
    space_from_metric(&flat, "+++0");
    space_from_metric(&s, "++++-");
    uint64_t seed = 2;
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < 40; k++) {
            double bivector[MOST_TERMS], rotor[MOST_TERMS], out[MOST_TERMS];
            for (size_t plane = 0; plane < 6; plane++)
                bivector[plane] = test_uniform(&seed, -1, 1) * (plane < 3 ? 1 : k % 2 ? 3e5 : 3e6);
            const double length = hypot(hypot(bivector[0], bivector[1]), bivector[2]);
            const double along =
                bivector[2] * bivector[3] - bivector[1] * bivector[4] + bivector[0] * bivector[5];
            const double axis[] = {bivector[2], -bivector[1], bivector[0]};
            for (size_t i = 0; i < 3; i++) {
                bivector[3 + i] -= 0.9999 * along * axis[i] / (length * length);
                bivector[i] *= (M_PI - 5e-4) / length;
            }
            const even screw = even_from_bivector(&flat, bivector);
            even_to_rotor(&s, rotor, embed(&s, even_exp(&flat, screw)));
            ASSERT_OK(spin_log_batch(test_algebra(s.metric), 1, rotor, out, NULL, NULL));
            cr_expect_leq(even_error(&s, even_from_bivector(&s, out), embed(&s, screw), 0), 1e5);
        }
}

Test(ordinary, a_context_that_was_not_asked_for_is_not_read) {
    const double a[] = {0, 1, 0, 0}, expected[] = {-1, 0, 0, 0};
    static const clifford_small_metric stray = {2, 1, 0, {1, -1, 1, -1}};
    const clifford_setting setting = {test_algebra("+++"), .context = &stray};
    double out[4] = {0};
    ASSERT_OK(clifford_run(&spin_multiply_operation,
                           &(clifford_block){&setting, 1, {a, a}, .out = {out}}, NULL));
    cr_assert_eq(test_gap(4, out, expected), 0);
}

static clifford_status log_of_text(const char *metric, const char *text, double *bivector) {
    const clifford_algebra *algebra = test_algebra(metric);
    double rotor[MOST_TERMS];
    ASSERT_OK(clifford_to_dense_even(algebra, rotor, test_parse(algebra, text)));
    return spin_log_batch(algebra, 1, rotor, bivector, NULL, NULL);
}

Test(ordinary, a_rotor_on_the_cut_gets_a_plain_logarithm_or_its_refusal) {
    static const struct {
        const char *metric, *rotor;
        clifford_status status;
        double bivector[15];
    } cases[] = {
        {"+++", "-1", CLIFFORD_OK, {M_PI}},
        {"+---", "-1", CLIFFORD_OK, {0, 0, M_PI}},
        {"++++++", "-1", CLIFFORD_OK, {M_PI}},
        {"++++++", "-e13", CLIFFORD_OK, {0, -M_PI_2}},
        {"++++", "e1234", CLIFFORD_OK, {M_PI_2, 0, 0, 0, 0, M_PI_2}},
        {"+++0", "-1 - 7*e34", CLIFFORD_OK, {M_PI, 0, 0, 0, 0, 7}},
        {"+++-", "-1.25 - 0.75*e14", CLIFFORD_OK, {0, 0, M_PI, M_LN2}},
        {"+-", "-1", CLIFFORD_NO_LOGARITHM, {0}},
        {"++0", "-1 - e13", CLIFFORD_NO_LOGARITHM, {0}},
        {"++-", "-1.25 - 0.75*e13", CLIFFORD_NO_LOGARITHM, {0}},
        {"+++-", "-1 - e13 - e14", CLIFFORD_NO_LOGARITHM, {0}},
        {"+++-", "e14", CLIFFORD_NO_LOGARITHM, {0}},
        {"+++++-", "e16", CLIFFORD_NO_LOGARITHM, {0}},
        {"+++-", "80 + 79*e14", CLIFFORD_NOT_VERSOR, {0}},
        {"+++++-", "80 + 79*e16", CLIFFORD_NOT_VERSOR, {0}},
    };
    FOR_EACH_BACKEND(backend)
        for (size_t k = 0; k < COUNT_OF(cases); k++) {
            double bivector[15] = {0};
            ASSERT_STATUS(log_of_text(cases[k].metric, cases[k].rotor, bivector), cases[k].status);
            cr_expect(cases[k].status || test_gap(15, bivector, cases[k].bivector) < 1e-15,
                      "log(%s) in %s", cases[k].rotor, cases[k].metric);
        }
}
