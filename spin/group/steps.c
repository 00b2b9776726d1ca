/* Runs the steps of composed operations, for their methods and for their entry points. */
#include "spin/group/steps.h"

#include <string.h>

void spin_step(spin_work *work, const clifford_operation *operation, size_t count, double *out,
               const double *a, const double *b) {
    clifford_block block = {work->block->setting, count, {a, b}, .shared = work->block->shared};
    block.out[0] = out;
    const clifford_status status = clifford_run_many(operation, &block, NULL);
    work->status = work->status ? work->status : status;
}

/* In more axes, a block of rotors would take much memory and save no time. */
bool spin_steps_suit(const clifford_setting *setting) {
    return setting->algebra->n <= 8;
}

clifford_status spin_run_recipe(const spin_recipe *recipe, clifford_setting setting,
                                clifford_block batch, clifford_status *each,
                                const spin_options *options) {
    spin_options given;
    clifford_status status = spin_options_read(&given, options);
    setting.tolerance = given.tolerance;
    clifford_chain chain;
    chain.input_count = recipe->inputs;
    for (chain.step_count = 0; recipe->steps[chain.step_count].operation; chain.step_count++) {
        clifford_step *step = &chain.steps[chain.step_count];
        step->operation = recipe->steps[chain.step_count].operation;
        step->setting = setting;
        memcpy(step->in, recipe->steps[chain.step_count].in, sizeof step->in);
    }
    chain.result_count = 1;
    chain.results[0] = (unsigned char)(chain.input_count + chain.step_count - 1);
    if (status || (status = clifford_prepare_chain(&chain)))
        return clifford_refuse_all(batch.count, each, status);
    clifford_array in[CLIFFORD_MOST_INPUTS];
    for (unsigned i = 0; i < chain.input_count; i++)
        in[i] = clifford_array_of(batch.in[i], batch.repeated >> i & 1 ? 0 : chain.numbers[i]);
    const clifford_array out = clifford_array_of(batch.out[0], chain.numbers[chain.results[0]]);
    return clifford_run_chain(&chain, batch.count, in, &out, each, given.defects);
}
