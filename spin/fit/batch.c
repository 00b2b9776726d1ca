/* The records for batches of fits. The general method streams an item's pairs into a spin_fit. */
#include "spin/fit/pairs.h"
#include "spin/fit/records.h"

/* Past this many pairs the general method is as quick, and its sums keep more digits. */
enum { MOST_KERNEL_PAIRS = 2048 };

_Static_assert(sizeof(spin_fit_summary) == SPIN_FIT_SUMMARY * sizeof(double),
               "a summary is an item of doubles");

CLIFFORD_ITEM_TYPE(static, vectors_type, "list of vectors", 2, setting->length, n);
CLIFFORD_ITEM_TYPE(static, points_type, "list of points", 2, setting->length, n - 1);
CLIFFORD_ITEM_TYPE(static, weights_type, "list of weights", 1, setting->length);
CLIFFORD_ITEM_TYPE(static, summary_type, "summary", 1, SPIN_FIT_SUMMARY);

static clifford_status check_vectors(const clifford_setting *setting) {
    if (setting->length == 0 || setting->length > SIZE_MAX / 64 / CLIFFORD_MAX_AXES)
        return CLIFFORD_BAD_ARGUMENT;
    return setting->algebra->r < setting->algebra->n ? CLIFFORD_OK : CLIFFORD_WRONG_SIGNATURE;
}

static clifford_status check_points(const clifford_setting *setting) {
    return setting->algebra->r == 1 ? check_vectors(setting) : CLIFFORD_WRONG_SIGNATURE;
}

static bool are_few_vectors(const clifford_setting *setting) {
    return spin_fit_is_small(setting->algebra, false) && setting->length <= MOST_KERNEL_PAIRS;
}

static bool are_few_points(const clifford_setting *setting) {
    return spin_fit_is_small(setting->algebra, true) && setting->length <= MOST_KERNEL_PAIRS;
}

static clifford_status fit_item(const clifford_block *item) {
    const clifford_setting *setting = item->setting;
    double *summary = item->out[1];
    summary[SPIN_FIT_SCALE] = 1;
    int is_unique = 0;
    spin_fit *fit;
    clifford_status status = spin_fit_new(setting->algebra, &fit, (spin_fit_kind)item->variant);
    if (!status)
        status = spin_fit_add(fit, setting->length, item->in[0], item->in[1], item->in[2], NULL);
    if (!status)
        status = spin_fit_solve_scaled(
            fit, item->out[0], setting->flags & SPIN_FIT_SCALED ? summary + SPIN_FIT_SCALE : NULL,
            summary + SPIN_FIT_RESIDUAL, &is_unique);
    summary[SPIN_FIT_IS_UNIQUE] = is_unique;
    spin_fit_free(fit);
    return status;
}

const clifford_operation spin_fit_operations[] = {
    [SPIN_FIT_MATRIX] =
        {
            .name = "fit",
            .in = {&vectors_type, &vectors_type, &weights_type},
            .out = {&spin_matrix_type, &summary_type},
            .check = check_vectors,
            .tiers = {{are_few_vectors, CLIFFORD_COPIES_OF(spin_fit_small), CLIFFORD_BLOCK_ITEMS,
                       8}},
            .general = fit_item,
            .variant = SPIN_FIT_MATRIX,
        },
    [SPIN_FIT_POSE] =
        {
            .name = "fit_pose",
            .in = {&points_type, &points_type, &weights_type},
            .out = {&spin_pose_type, &summary_type},
            .check = check_points,
            .tiers = {{are_few_points, CLIFFORD_COPIES_OF(spin_fit_small), CLIFFORD_BLOCK_ITEMS,
                       8}},
            .general = fit_item,
            .variant = SPIN_FIT_POSE,
        },
};

clifford_status spin_fit_batch(const clifford_algebra *algebra, spin_fit_kind kind, int with_scale,
                               size_t count, size_t pairs, const double *before,
                               const double *after, const double *weights, double *out,
                               spin_fit_summary *summaries, clifford_status *each) {
    if (!algebra || (kind != SPIN_FIT_MATRIX && kind != SPIN_FIT_POSE))
        return clifford_refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    const clifford_setting setting = {algebra, .length = pairs,
                                      .flags = with_scale ? SPIN_FIT_SCALED : 0};
    const clifford_recipe recipe = {3, {{&spin_fit_operations[kind], {0, 1, 2}}}};
    const clifford_status status = recipe.steps->operation->check(&setting);
    CLIFFORD_SCRATCH double *ones =
        status || weights ? NULL : clifford_allocate(pairs, sizeof *ones);
    if (status || (!weights && !ones))
        return clifford_refuse_all(count, each, status ? status : CLIFFORD_NO_MEMORY);
    for (size_t k = 0; ones && k < pairs; k++)
        ones[k] = 1;
    clifford_block batch = {&setting, count, .in = {before, after, ones ? ones : weights}};
    batch.out[0] = out;
    batch.out[1] = (double *)summaries;
    batch.repeated = ones ? 1U << 2 : 0;
    return clifford_run_recipe(&recipe, &batch, each);
}
