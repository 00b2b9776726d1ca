/* Starts and ends a job: makes its algebra, allocates the buffers that its plan needs, and at
 * the end writes the closing notes and frees everything. */
#include "pipeline/job.h"
#include "pipeline/algebra.h"

#include "support/openblas_memory.h"

#include <inttypes.h>
#include <stdlib.h>

/* The size of a batch's inputs and results together. This much stays in the second-level cache
 * between reading, converting and writing. */
#define BATCH_BYTES ((size_t)256 << 10)

/* A batch holds a multiple of this many items, so that it fills whole vectors on every processor.
 */
#define BATCH_STEP 64

cli_exit cli_job_begin(cli_job *job, const cli_options *options) {
    *job = (cli_job){.options = options, .spin = SPIN_OPTIONS_INIT};
    job->spin.tolerance = options->tolerance;
    job->spin.flags = cli_has(options, CLI_FLAG_PIN) ? SPIN_PIN : 0;
    if (cli_make_algebra(job))
        return CLI_FAILED;
    job->n = clifford_algebra_axes(job->algebra);
    return cli_check_metric(options, clifford_algebra_metric(job->algebra));
}

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

/* The doubles that one input item needs. A pose gets room for a square matrix, since it may be
 * turned into one in place. */
static size_t input_length(const cli_route *route) {
    /* A pose gets the room of the matrix that it may become. */
    return larger(route->shape.rows,
                  route->source == CLI_FROM_MATRICES ? route->shape.columns : 0) *
           route->shape.columns * route->shape.parts;
}

static bool may_call_blas(const cli_job *job) {
    const cli_options *options = job->options;
    const cli_verb verb = options->verb;
    return verb == CLI_POLAR || verb == CLI_LOG || verb == CLI_EXP || verb == CLI_EVAL ||
           options->polar_method || cli_has(options, CLI_FLAG_NEAREST) ||
           cli_has(options, CLI_FLAG_BLADES);
}

static bool allocate(cli_job *job) {
    const size_t in = larger(1, larger(input_length(&job->route), input_length(&job->dense_route)));
    /* A pose is first computed as a square matrix, and cli_cut_pose needs a second one to work
     * in. */
    const size_t square = job->writes_group_matrices ? job->n * job->n : 1;
    const size_t spare = cli_has(job->options, CLI_FLAG_RIGID) ? square : 0;
    const size_t out = larger(square, cli_item_length(&job->layout));
    const bool batch = job->route.batch || job->dense_route.batch;
    job->capacity =
        batch ? larger(BATCH_BYTES / sizeof(double) / (in + out) / BATCH_STEP, 1) * BATCH_STEP : 1;
    job->inputs = malloc(job->capacity * in * sizeof *job->inputs);
    job->results = malloc((job->capacity * out + spare) * sizeof *job->results);
    job->spin.defects = job->defects = calloc(job->capacity, sizeof *job->defects);
    job->statuses = calloc(job->capacity, sizeof *job->statuses);
    job->previous_row =
        calloc(cli_has(job->options, CLI_FLAG_CONTINUOUS) ? out : 1, sizeof *job->previous_row);
    return job->inputs && job->results && job->defects && job->statuses && job->previous_row &&
           !clifford_multivector_new(&job->multivectors[0]) &&
           !clifford_multivector_new(&job->multivectors[1]) &&
           !clifford_multivector_new(&job->previous_versor) && !spin_factors_new(&job->factors);
}

cli_exit cli_job_open(cli_job *job) {
    const cli_exit opened = cli_writer_open(&job->writer, job->options, job->algebra, &job->layout);
    if (opened)
        return opened;
    if (may_call_blas(job) && cli_reserve_blas())
        return CLI_FAILED;
    return allocate(job) ? CLI_DONE : cli_check(CLIFFORD_NO_MEMORY);
}

cli_exit cli_job_end(cli_job *job, cli_exit outcome) {
    const bool keeps_file = outcome && job->writer.output.replaces && job->writer.items;
    const cli_exit closed = cli_writer_close(&job->writer, outcome == CLI_DONE);
    cli_progress_clear();
    if (job->worst_defect > CLI_NOTABLE_DEFECT)
        cli_say("%s: note: the worst defect, %.2g, is within the tolerance %g", job->worst_place,
                job->worst_defect, job->options->tolerance);
    if (keeps_file)
        cli_say("%s is left as it was", job->options->flags[CLI_FLAG_OUTPUT]);
    if (!outcome && job->refusals)
        outcome = cli_fail("refused %" PRIu64 " of %" PRIu64, job->refusals, job->writer.items);
    cli_input_close(job->input);
    if (job->state)
        job->clear_state(job->state);
    free(job->state);
    bases_basis_free(job->basis);
    spin_factors_free(job->factors);
    clifford_multivector_free(job->multivectors[0]);
    clifford_multivector_free(job->multivectors[1]);
    clifford_multivector_free(job->previous_versor);
    spin_frame_free(job->frame);
    clifford_algebra_free(job->algebra);
    free(job->inputs);
    free(job->results);
    free(job->defects);
    free(job->statuses);
    free(job->previous_row);
    return outcome ? outcome : closed;
}
