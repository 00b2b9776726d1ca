/* The verb random, which writes random matrices of the group, or random poses. */
#include "pipeline/adapt.h"
#include "pipeline/loop.h"
#include "pipeline/plan.h"
#include "support/progress.h"
#include "verbs/verbs.h"

#include <time.h>
#include <unistd.h>

/* The seed of a run without --seed. The process number sets apart runs that start at the same
 * moment. */
static uint64_t fresh_seed(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return ((uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec) ^ (uint64_t)getpid() << 40;
}

static cli_exit write_one(cli_job *job, uint64_t *state) {
    clifford_status status = spin_random(job->algebra, job->rigid ? job->square : job->results,
                                         state, job->options->rapidity);
    if (status == CLIFFORD_OVERFLOW)
        return cli_fail("a boost of --rapidity %g is too large for finite doubles; stay below 700",
                        job->options->rapidity);
    if (!status && job->rigid)
        status = spin_pose_from_matrix(job->algebra, job->results, job->square);
    if (!status)
        status = cli_finish_matrices(job);
    if (cli_check(status))
        return CLI_FAILED;
    return cli_write_arrays(&job->writer, 1, job->results);
}

cli_exit cli_run_random(cli_job *job) {
    const cli_options *options = job->options;
    uint64_t state = cli_has(options, CLI_FLAG_SEED) ? options->seed : fresh_seed();
    cli_plan_matrix_output(job, 1);
    job->count = 1;
    job->layout.known_count = options->count;
    cli_exit outcome = cli_job_open(job);
    for (uint64_t done = 0; !outcome && done < options->count; done++) {
        outcome = write_one(job, &state);
        cli_progress(job->writer.items, (double)(done + 1) / (double)options->count);
    }
    return outcome;
}
