/* Fills in the parts of a plan that several verbs share: the shapes of matrices, poses and
 * multivectors under the given flags. */
#include "pipeline/plan.h"

/* A transposed pose is a square matrix, whose last column is 0 ... 0 1. */
static cli_shape matrix_shape(const cli_job *job) {
    const bool pose = job->rigid && !cli_has(job->options, CLI_FLAG_TRANSPOSE);
    return (cli_shape){pose ? CLI_ARRAY_POSE : CLI_ARRAY_MATRIX, job->n - pose, job->n, 1};
}

void cli_plan_matrix_input(cli_job *job, clifford_status (*convert)(cli_job *job), bool batch) {
    job->route = (cli_route){CLI_FROM_MATRICES, matrix_shape(job), convert, batch};
}

void cli_plan_dense_input(cli_job *job, clifford_status (*convert)(cli_job *job)) {
    job->dense_route = (cli_route){
        CLI_FROM_ARRAYS, {CLI_ARRAY_MATRIX, 1, (size_t)1 << (job->n - 1), 1}, convert, true};
}

void cli_plan_array_output(cli_job *job, size_t members, cli_shape shape) {
    job->layout =
        (cli_layout){CLI_VALUE_MATRIX, members, shape.rows, shape.columns, .parts = shape.parts};
}

void cli_plan_matrix_output(cli_job *job, size_t members) {
    cli_plan_array_output(job, members, matrix_shape(job));
    job->writes_group_matrices = true;
}

size_t cli_quaternion_length(const cli_job *job) {
    return job->options->form == CLI_DUAL_QUATERNION ? 8 : job->rigid ? 7 : 4;
}

cli_exit cli_need_multivectors(const cli_job *job) {
    if (job->n <= CLIFFORD_MAX_BLADE_AXES)
        return CLI_DONE;
    return cli_fail("%zu axes are past the limit of %u for a multivector; lift --as factors, lift "
                    "--blades and cover --given factors take up to %u",
                    job->n, CLIFFORD_MAX_BLADE_AXES, CLIFFORD_MAX_AXES);
}

cli_exit cli_plan_multivector_output(cli_job *job, size_t members, cli_span span) {
    const size_t columns = job->route.batch ? (size_t)1 << (job->n - 1) : 0;
    job->layout = (cli_layout){CLI_VALUE_MULTIVECTOR, members, 1, columns, 1, .span = span};
    return cli_need_multivectors(job);
}
