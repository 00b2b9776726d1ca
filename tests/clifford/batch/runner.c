/* The runner by itself, on made-up operations whose results are plain to see. */
#include "clifford/batch/runner.h"

#include "tests/support/support.h"

#include <math.h>

enum { COUNT = 500 };

static clifford_shape number_shape(const clifford_setting *setting) {
    return (clifford_shape){1, {setting->length}, false};
}

static const clifford_item_type numbers = {"number", number_shape};

static size_t second_tier_items, general_calls;

/* Each method doubles a number, and reports its own rank as the defect. */
static uint64_t twice(const clifford_block *block, double rank, double doubted_multiples) {
    uint64_t doubtful = 0;
    for (size_t k = 0; k < block->count; k++) {
        const double x = block->in[0][k * block->setting->length];
        const bool doubts = !(x > 0) || fmod(x, doubted_multiples) == 0;
        block->out[0][k * block->setting->length] = doubts ? -1 : 2 * x;
        if (block->defects)
            block->defects[k] = rank;
        doubtful |= clifford_doubt(k, doubts);
    }
    return doubtful;
}

static uint64_t first_tier(const clifford_block *block) {
    return twice(block, 1, 3);
}

static uint64_t second_tier(const clifford_block *block) {
    second_tier_items += block->count;
    return twice(block, 2, 9);
}

static clifford_status general(const clifford_block *item) {
    general_calls++;
    *item->out[0] = 2 * *item->in[0];
    if (item->defects)
        *item->defects = 3;
    return *item->in[0] > 0 ? CLIFFORD_OK : CLIFFORD_NOT_IN_GROUP;
}

static const clifford_operation doubling = {"double",
                                            {&numbers},
                                            {&numbers},
                                            .tiers = {{NULL, CLIFFORD_ONE_COPY(first_tier), 200, 1},
                                                      {NULL, CLIFFORD_ONE_COPY(second_tier), 8, 1}},
                                            general};

static clifford_status subtract(const clifford_block *item) {
    *item->out[0] = *item->in[0] - *item->in[1];
    return *item->out[0] == 0 ? CLIFFORD_ZERO_DIVISOR : CLIFFORD_OK;
}

static const clifford_operation subtraction = {
    "subtract", {&numbers, &numbers}, {&numbers}, .general = subtract};

static clifford_setting setting_of(size_t length) {
    return (clifford_setting){test_algebra("+"), .length = length};
}

Test(runner, hands_each_item_over_only_as_far_as_it_is_doubted) {
    double x[COUNT], defects[COUNT];
    for (size_t k = 0; k < COUNT; k++)
        x[k] = (double)k + 1;
    const clifford_setting setting = setting_of(1);
    ASSERT_OK(clifford_run(&doubling, &(clifford_block){&setting, COUNT, {x}, .out = {x}, defects},
                           NULL));
    for (size_t k = 1; k <= COUNT; k++) {
        cr_assert_eq(x[k - 1], 2 * (double)k);
        cr_assert_eq(defects[k - 1], 1 + (k % 3 == 0) + (k % 9 == 0));
    }
    cr_assert_eq(second_tier_items, COUNT / 3);
    cr_assert_eq(general_calls, COUNT / 9);
}

/* 2a - b */
static clifford_chain double_and_subtract(void) {
    clifford_chain chain = {
        2,
        2,
        1,
        {{&doubling, setting_of(1), .in = {0}}, {&subtraction, setting_of(1), .in = {2, 1}}},
        .results = {3}};
    ASSERT_OK(clifford_prepare_chain(&chain));
    return chain;
}

Test(runner, keeps_the_first_refusal_of_each_item_in_a_chain) {
    const clifford_chain chain = double_and_subtract();
    double a[] = {1, 4, -1, 1e38, 5}, b[] = {7, 8, -2, -2e38, 1};
    float results[5];
    clifford_status each[5];
    const clifford_array in[] = {{a, sizeof *a, false}, {b, sizeof *b, false}};
    ASSERT_STATUS(clifford_run_chain(&chain, 5, in,
                                     &(clifford_array){results, sizeof *results, true}, each, NULL),
                  CLIFFORD_ZERO_DIVISOR);
    const clifford_status expected[] = {CLIFFORD_OK, CLIFFORD_ZERO_DIVISOR, CLIFFORD_NOT_IN_GROUP,
                                        CLIFFORD_OVERFLOW, CLIFFORD_OK};
    cr_assert_arr_eq(each, expected, sizeof each);
    cr_assert(results[0] == -5 && isnan(results[1]) && isnan(results[2]) && isnan(results[3]) &&
              results[4] == 9);
}

Test(runner, runs_a_step_on_broadcast_values_once) {
    const clifford_chain chain = double_and_subtract();
    double a = 9, *b = test_doubles(COUNT), results[COUNT];
    clifford_status each[COUNT];
    const clifford_array in[] = {{&a, 0, false}, {b, sizeof *b, false}},
                         out = {results, sizeof *results, false};
    ASSERT_OK(clifford_run_chain(&chain, COUNT, in, &out, each, NULL));
    cr_assert(general_calls == 1 && results[0] == 18 && results[COUNT - 1] == 18);
    a = -1;
    ASSERT_STATUS(clifford_run_chain(&chain, COUNT, in, &out, each, NULL), CLIFFORD_NOT_IN_GROUP);
    cr_assert(each[COUNT - 1] == CLIFFORD_NOT_IN_GROUP && isnan(results[COUNT - 1]));
    ASSERT_STATUS(clifford_run_chain(&chain, COUNT, in, in, each, NULL), CLIFFORD_BAD_ARGUMENT);
    cr_assert(each[0] == CLIFFORD_BAD_ARGUMENT && a == -1);
}

Test(runner, refuses_a_chain_that_is_wired_wrongly) {
    for (unsigned fault = 0; fault < 4; fault++) {
        clifford_chain chain = double_and_subtract();
        chain.steps[0].in[0] = fault == 0 ? 3 : 0;          /* a value that comes later */
        chain.steps[1].setting.length = fault == 1 ? 2 : 1; /* items of another length */
        chain.steps[1].in[1] = fault == 2 ? 0 : 1;          /* an input that nothing reads */
        chain.results[0] = fault == 3 ? 0 : 3;              /* a result that nothing gives */
        ASSERT_STATUS(clifford_prepare_chain(&chain), CLIFFORD_BAD_ARGUMENT);
    }
}

static clifford_status double_long_items(void *algebra) {
    enum { LENGTH = 5000 };
    static double x[2 * LENGTH];
    x[0] = x[LENGTH] = 1;
    const clifford_setting setting = {algebra, .length = LENGTH};
    return clifford_run(&doubling, &(clifford_block){&setting, 2, {x}, .out = {x}}, NULL);
}

Test(runner, buffers_long_items_on_the_heap) {
    test_fail_each_allocation(double_long_items, test_algebra("+"));
}
