/* The exponential, logarithm and powers of any multivector, against values known in closed form. */
#include "tests/support/support.h"

#include <math.h>

typedef enum function { EXP, LOG, POWER } function;

typedef struct example {
    function function;
    clifford_status status;
    const char *metric, *x;
    double exponent;
    const char *value; /* or NULL for a refusal */
} example;

static const example EXAMPLES[] = {
    {EXP, CLIFFORD_OK, "++", "0", 0, "1"},
    {EXP, CLIFFORD_OK, "++", "e1", 0, "1.5430806348152437 + 1.1752011936438014*e1"},
    {EXP, CLIFFORD_OK, "++", "1 + e12", 0, "1.4686939399158851 + 2.2873552871788423*e12"},
    {EXP, CLIFFORD_OK, "+-", "-1000 + 1000*e12", 0, "0.5 + 0.5*e12"},
    {EXP, CLIFFORD_OVERFLOW, "++", "1000", 0, NULL},
    {EXP, CLIFFORD_PRECISION_LOST, "+++", "1e30*e12 + 1e30*e13", 0, NULL},
    {LOG, CLIFFORD_OK, "++", "2", 0, "0.6931471805599453"},
    {LOG, CLIFFORD_OK, "++", "-1", 0, "3.141592653589793*e12"},
    {LOG, CLIFFORD_OK, "+-", "-2", 0, "0.6931471805599453 + 3.141592653589793*e2"},
    {LOG, CLIFFORD_OK, "++", "3 + 4*e12", 0, "1.6094379124341003 + 0.9272952180016122*e12"},
    {LOG, CLIFFORD_OK, "+-", "1e20 + 1e20*e12", 0, "46.74484904044086*e12"},
    {LOG, CLIFFORD_OK, "++0", "2 + 2e10*e13", 0, "0.6931471805599453 + 1e10*e13"},
    {LOG, CLIFFORD_OK, "++", "5 + 4*e1", 0, "1.0986122886681098 + 1.0986122886681098*e1"},
    {LOG, CLIFFORD_NO_LOGARITHM, "++", "0", 0, NULL},
    {LOG, CLIFFORD_NO_LOGARITHM, "+", "-1", 0, NULL},
    {LOG, CLIFFORD_NO_LOGARITHM, "+++-", "-1 - e13 - e14", 0, NULL},
    {LOG, CLIFFORD_NO_CONVERGENCE, "++", "1 + e1", 0, NULL},
    {POWER, CLIFFORD_OK, "++", "0", 0, "1"},
    {POWER, CLIFFORD_OK, "++", "0", 0.5, "0"},
    {POWER, CLIFFORD_OK, "++", "-2", 3, "-8"},
    {POWER, CLIFFORD_OK, "++", "1 + e1", 3, "4 + 4*e1"},
    {POWER, CLIFFORD_OK, "++", "2*e12", -1, "-0.5*e12"},
    {POWER, CLIFFORD_OK, "++0", "1 + e13", 5000, "1 + 5000*e13"},
    {POWER, CLIFFORD_OK, "++", "-4", 0.5, "2*e12"},
    {POWER, CLIFFORD_OK, "++", "3 + 4*e12", 0.5, "2 + e12"},
    {POWER, CLIFFORD_OK, "++", "5 + 4*e1", 0.5, "2 + e1"},
    {POWER, CLIFFORD_ZERO_DIVISOR, "++", "0", -1, NULL},
    {POWER, CLIFFORD_ZERO_DIVISOR, "++", "1 + e1", -2, NULL},
    {POWER, CLIFFORD_OVERFLOW, "++", "10", 400, NULL},
    {POWER, CLIFFORD_OVERFLOW, "++", "10*e1", 400, NULL},
    {POWER, CLIFFORD_NOT_FINITE, "++", "2", NAN, NULL},
};

static clifford_status apply(const example *item, const clifford_algebra *algebra,
                             clifford_multivector *out, const clifford_multivector *x) {
    if (item->function == POWER)
        return spin_multivector_power(algebra, out, x, item->exponent);
    return (item->function == EXP ? spin_multivector_exp : spin_multivector_log)(algebra, out, x);
}

Test(multivector_functions, work_in_place_and_keep_the_input_when_they_refuse) {
    for (const example *item = EXAMPLES; item < EXAMPLES + COUNT_OF(EXAMPLES); item++) {
        const clifford_algebra *algebra = test_algebra(item->metric);
        clifford_multivector *x = test_parse(algebra, item->x);
        const clifford_status status = apply(item, algebra, x, x);
        cr_assert_eq(status, item->status, "%s: status %d", item->x, status);
        const double distance =
            test_distance(x, test_parse(algebra, status ? item->x : item->value));
        cr_assert_leq(distance, status ? 0 : 1e-14, "%s is off by %g", item->x, distance);
        ASSERT_STATUS(apply(item, algebra, x, NULL), CLIFFORD_BAD_ARGUMENT);
        ASSERT_STATUS(apply(item, algebra, NULL, x), CLIFFORD_BAD_ARGUMENT);
    }
}

Test(multivector_functions, the_root_of_a_negative_number_has_no_scalar_part) {
    const clifford_algebra *algebra = test_algebra("++");
    clifford_multivector *x = test_parse(algebra, "-1");
    ASSERT_OK(spin_multivector_power(algebra, x, x, 0.5));
    cr_assert_eq(test_distance(x, test_parse(algebra, "e12")), 0);
}

Test(multivector_functions, a_large_whole_power_is_right_or_refused) {
    static const struct {
        const char *metric, *x;
        double exponent;
        const char *power;
    } cases[] = {{"+++", "e1", 1025, "e1"},
                 {"+++", "e12", 0x1p53, "1"},
                 {"+++", "e12", -1027, "e12"},
                 {"+++", "e123", 1e300, "1"},
                 {"+-", "e12", 1026, "1"},
                 {"++0", "e3", 1025, "0"},
                 {"++", "0.5 + 0.5*e1", 5000, "0.5 + 0.5*e1"},
                 {"++", "0.3 + 0.4*e12", 1e12, "0"},
                 {"+0", "1 + e12", 0x1p40, "1 + 1099511627776*e12"}};
    clifford_multivector *power = test_multivector();
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const clifford_algebra *algebra = test_algebra(cases[k].metric);
        ASSERT_OK(spin_multivector_power(algebra, power, test_parse(algebra, cases[k].x),
                                         cases[k].exponent));
        cr_assert_eq(test_distance(power, test_parse(algebra, cases[k].power)), 0, "case %zu", k);
    }
    const clifford_algebra *plane = test_algebra("++");
    ASSERT_STATUS(spin_multivector_power(plane, power, test_parse(plane, "0.6 + 0.8*e12"), 1e15),
                  CLIFFORD_PRECISION_LOST);
}

typedef struct trial {
    const example *item;
    const clifford_algebra *algebra;
    const clifford_multivector *x;
} trial;

static clifford_status run_trial(void *context) {
    const trial *run = context;
    clifford_multivector *out;
    clifford_status status = clifford_multivector_new(&out);
    if (!status)
        status = apply(run->item, run->algebra, out, run->x);
    cr_assert(!status || !clifford_multivector_count(out));
    clifford_multivector_free(out);
    return status;
}

Test(multivector_functions, survive_failed_allocations) {
    for (const example *item = EXAMPLES; item < EXAMPLES + COUNT_OF(EXAMPLES); item++) {
        const clifford_algebra *algebra = test_algebra(item->metric);
        if (item->value)
            test_fail_each_allocation(run_trial,
                                      &(trial){item, algebra, test_parse(algebra, item->x)});
    }
}
