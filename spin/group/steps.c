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
