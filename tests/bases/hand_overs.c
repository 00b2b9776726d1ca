/* A general method can take a thousand times as long as a kernel. So wherever the kernels of a
 * record take generic input, they must take every ordinary kind too. This counts the items that
 * reach the general method and are accepted there. `make bench-kinds` has the times. */
#include "spin/diagnosis.h"
#include "spin/diagnosis/records.h"
#include "spin/lift/tuned/kernels.h"
#include "tests/support/ordinary_calls.h"
#include "tests/support/support.h"

/* Each test has a process of its own, and these calls are too small for threads. */
static clifford_method *counted_method;
static size_t accepted;

static clifford_status count_items(const clifford_block *block) {
    const clifford_status status = counted_method(block);
    accepted += status ? 0 : block->count;
    return status;
}

/* Returns SIZE_MAX if the record has no call on the sample. */
static size_t count_hand_overs(const clifford_operation *operation, const test_sample *sample,
                               test_storage storage) {
    test_call call;
    if (!test_call_new(&call, operation, sample, storage))
        return SIZE_MAX;
    clifford_operation copy = *operation;
    counted_method = operation->general;
    copy.general = count_items;
    accepted = 0;
    clifford_run(&copy, &call.block, NULL);
    test_call_free(&call);
    return accepted;
}

static void check_kind(const test_sample *generic, const test_sample *sample, test_kind kind) {
    const char *metric = clifford_algebra_metric(sample->algebra);
    for (const clifford_operation *const *record = bases_operations; *record; record++) {
        if (!(*record)->tiers->kernel[0] ||
            count_hand_overs(*record, generic, TEST_DOUBLES) >= generic->count)
            continue;
        for (test_storage storage = 0; storage < TEST_STORAGES; storage++) {
            const size_t count = count_hand_overs(*record, sample, storage);
            cr_expect(count == 0 || count == SIZE_MAX, "%s in %s hands over %zu of %zu: %s, as %s",
                      (*record)->name, metric, count, sample->count, test_kind_names[kind],
                      test_storage_names[storage]);
        }
    }
}

/* check_kind passes over a record that has no kernel for a metric, so it would not miss this one.
 */
Test(hand_overs, a_lift_with_one_null_axis_has_a_kernel) {
    static const char *const metrics[] = {"+0", "++0", "0+++", "+0+-", "++++0", "+++0++++"};
    for (size_t k = 0; k < COUNT_OF(metrics); k++) {
        test_sample sample;
        cr_assert(test_sample_new(&sample, test_algebra(metrics[k]), TEST_GENERIC, 9, k));
        cr_expect_eq(count_hand_overs(&spin_lift_operation, &sample, TEST_FLOATS), 0, "%s",
                     metrics[k]);
        test_sample_free(&sample);
    }
}

/* The search for another metric is slow, and the rounding of a rotation must not set it off. */
Test(hand_overs, a_rounded_rotation_has_no_notable_defect) {
    static const char *const metrics[] = {"++", "+++", "++++", "+++++", "++++++++"};
    for (size_t k = 0; k < COUNT_OF(metrics) * TEST_KINDS; k++) {
        test_sample sample;
        if (!test_sample_new(&sample, test_algebra(metrics[k / TEST_KINDS]),
                             (test_kind)(k % TEST_KINDS), 8, k))
            continue;
        for (test_storage storage = 0; storage < TEST_STORAGES; storage++) {
            test_call call;
            cr_assert(test_call_new(&call, &spin_judge_guessed_matrix_operation, &sample, storage));
            for (size_t item = 0; item < sample.count; item++)
                cr_assert_leq(call.in[1][item], SPIN_NOTABLE_DEFECT);
            test_call_free(&call);
        }
        test_sample_free(&sample);
    }
}

static void check_metrics(size_t metric_count, const char *const *metrics, size_t items) {
    setenv("OMP_NUM_THREADS", "1", 1);
    for (size_t k = 0; k < metric_count; k++) {
        const clifford_algebra *algebra = test_algebra(metrics[k]);
        test_sample generic, sample;
        cr_assert(test_sample_new(&generic, algebra, TEST_GENERIC, 2, 1));
        for (test_kind kind = 0; kind < TEST_KINDS; kind++)
            if (test_sample_new(&sample, algebra, kind, items, k)) {
                check_kind(&generic, &sample, kind);
                test_sample_free(&sample);
            }
        test_sample_free(&generic);
    }
}

Test(hand_overs, ordinary_input_stays_in_the_kernels_in_up_to_five_axes) {
    static const char *const metrics[] = {"++",   "+-",    "+++",   "---",   "++0",  "-++",
                                          "++++", "+++0",  "0+++",  "+0++",  "+++-", "+---",
                                          "++-+", "+++++", "++++-", "-++++", "++++0"};
    FOR_EACH_BACKEND(backend)
        check_metrics(COUNT_OF(metrics), metrics, 24);
}

Test(hand_overs, ordinary_input_stays_in_the_kernels_in_more_axes) {
    static const char *const metrics[] = {"++++++", "+++++-", "-++++++", "++++++++"};
    check_metrics(COUNT_OF(metrics), metrics, 6);
}
