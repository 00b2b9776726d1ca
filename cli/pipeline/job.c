/* Starts and ends a job: makes its algebra, allocates the buffers that its plan needs, and at
 * the end frees everything. */
#include "pipeline/job.h"

#include "support/openblas_memory.h"
#include "support/progress.h"

#include <inttypes.h>

/* The size of a batch's inputs and results together. This much stays in the second-level cache
 * between reading, converting and writing. */
#define BATCH_BYTES ((size_t)256 << 10)

/* A batch of small items holds a multiple of this many, so that it fills whole vectors on every
 * processor.
 */
#define BATCH_STEP 64

static cli_metric count_signs(const char *signs) {
    cli_metric metric = {.signs = signs};
    for (; *signs; signs++)
        ++*(*signs == '+' ? &metric.p : *signs == '-' ? &metric.q : &metric.r);
    metric.boosts = metric.p && metric.q;
    return metric;
}

cli_exit cli_job_begin(cli_job *job, const cli_options *options) {
    *job = (cli_job){.options = options, .spin = SPIN_OPTIONS_INIT};
    job->spin.tolerance = options->tolerance;
    job->spin.flags = cli_has(options, CLI_FLAG_PIN) ? SPIN_PIN : 0;
    job->rigid = cli_has(options, CLI_FLAG_RIGID);
    cli_progress_start();
    if (cli_make_algebra(job))
        return CLI_FAILED;
    job->n = clifford_algebra_axes(job->algebra);
    job->rows = job->n - job->rigid;
    job->metric = count_signs(clifford_algebra_metric(job->algebra));
    return cli_check_metric(options, &job->metric);
}

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

static size_t input_length(const cli_route *route) {
    return route->shape.rows * route->shape.columns * route->shape.parts;
}

static bool may_call_blas(const cli_job *job) {
    const cli_options *options = job->options;
    const cli_verb verb = options->verb;
    return verb == CLI_POLAR || verb == CLI_LOG || verb == CLI_EXP || verb == CLI_FIT ||
           verb == CLI_EVAL || options->polar_method || cli_has(options, CLI_FLAG_NEAREST) ||
           cli_has(options, CLI_FLAG_BLADES);
}

static bool allocate(cli_job *job) {
    const size_t in = larger(1, larger(input_length(&job->route), input_length(&job->dense_route)));
    const size_t out = larger(1, cli_item_length(&job->layout));
    const size_t room =
        job->route.batch || job->dense_route.batch ? BATCH_BYTES / sizeof(double) / (in + out) : 1;
    const size_t capacity = job->capacity =
        room < BATCH_STEP ? larger(room, 1) : room - room % BATCH_STEP;
    cli_pool *pool = &job->pool;
    job->matrices = job->inputs = cli_pool_zeros(pool, capacity * in, sizeof(double));
    if (cli_has(job->options, CLI_FLAG_NEAREST))
        job->matrices = job->moved = cli_pool_zeros(pool, capacity * in, sizeof(double));
    if (cli_has(job->options, CLI_FLAG_INVERT) && job->options->verb == CLI_LIFT)
        job->matrices = job->inverted = cli_pool_zeros(pool, capacity * in, sizeof(double));
    if (cli_has(job->options, CLI_FLAG_CONTINUOUS))
        job->previous_row = cli_pool_zeros(pool, out, sizeof(double));
    if (job->rigid)
        job->square = cli_pool_zeros(pool, job->n * job->n, sizeof(double));
    job->work = cli_pool_zeros(pool, capacity * job->work_length, sizeof(double));
    job->results = cli_pool_zeros(pool, capacity * out, sizeof(double));
    job->spin.defects = job->defects = cli_pool_zeros(pool, capacity, sizeof(double));
    job->statuses = cli_pool_zeros(pool, capacity, sizeof *job->statuses);
    job->early_statuses = cli_pool_zeros(pool, capacity, sizeof *job->early_statuses);
    job->causes = cli_pool_zeros(pool, capacity, sizeof *job->causes);
    return !pool->failed && !clifford_multivector_new(&job->multivectors[0]) &&
           !clifford_multivector_new(&job->multivectors[1]) &&
           !clifford_multivector_new(&job->previous_versor) && !spin_factors_new(&job->factors);
}

cli_exit cli_job_open(cli_job *job) {
    const cli_exit opened = cli_writer_open(&job->writer, job->options, job->algebra, &job->layout);
    if (opened)
        return opened;
    if (may_call_blas(job) && !cli_reserve_blas())
        return cli_fail("out of memory: this needs BLAS, which takes 128 MiB of address space; "
                        "raise the cap (ulimit -v)");
    return allocate(job) ? CLI_DONE : cli_check(CLIFFORD_NO_MEMORY);
}

cli_place cli_job_place(const cli_job *job, size_t item) {
    return job->input ? cli_input_place(job->input, item) : (cli_place){"the result"};
}

cli_exit cli_job_end(cli_job *job, cli_exit outcome) {
    const bool keeps_file = outcome && job->writer.output.replaces && job->writer.items;
    const cli_exit closed = cli_writer_close(&job->writer, outcome == CLI_DONE);
    cli_progress_stop();
    if (keeps_file)
        cli_say("%s is left as it was", job->options->flags[CLI_FLAG_OUTPUT]);
    if (!outcome && job->refusals)
        outcome = cli_fail("refused %" PRIu64 " of %" PRIu64, job->refusals, job->writer.items);
    cli_input_close(job->input);
    bases_basis_free(job->basis);
    spin_factors_free(job->factors);
    clifford_multivector_free(job->multivectors[0]);
    clifford_multivector_free(job->multivectors[1]);
    clifford_multivector_free(job->previous_versor);
    spin_frame_free(job->frame);
    clifford_algebra_free(job->algebra);
    cli_pool_free(&job->pool);
    return outcome ? outcome : closed;
}
