/* The verb polar, which splits each matrix into an orthogonal and a positive definite factor, X
 * = V P. It writes them as matrices, as rotors or as spin matrices. */
#include "pipeline/loop.h"
#include "pipeline/plan.h"
#include "verbs/verbs.h"

static clifford_status split_matrix(cli_job *job) {
    const size_t length = job->n * job->n;
    return spin_polar(job->algebra, job->results, job->results + length, job->results + 2 * length,
                      job->matrices, &job->spin);
}

static clifford_status split_to_rotors(cli_job *job) {
    return spin_lift_polar(job->algebra, job->multivectors[0], job->multivectors[1], job->matrices,
                           &job->spin);
}

static clifford_status split_to_spin_matrices(cli_job *job) {
    clifford_status status = split_to_rotors(job);
    for (size_t k = 0; !status && k < 2; k++)
        status = bases_from_multivector(job->basis, job->form,
                                        job->results + k * cli_value_length(&job->layout),
                                        job->multivectors[k]);
    return status;
}

static clifford_status split_spin_matrix(cli_job *job) {
    const clifford_status status =
        bases_polar(job->basis, job->form, job->results,
                    job->results + cli_value_length(&job->layout), job->inputs, &job->spin);
    if (status == CLIFFORD_BAD_BASIS)
        job->causes[0] = "the polar factors of a full matrix need a basis with BP1, in which each "
                         "one-vector's adjoint is itself or its negative";
    return status;
}

static cli_exit plan(cli_job *job) {
    const cli_options *options = job->options;
    const bool given = cli_has(options, CLI_FLAG_GIVEN);
    if (!given && !cli_has(options, CLI_FLAG_AS)) {
        cli_plan_matrix_input(job, split_matrix, false);
        cli_plan_matrix_output(job, 3);
        return CLI_DONE;
    }
    if (!given && options->form == CLI_ROTOR) {
        cli_plan_matrix_input(job, split_to_rotors, false);
        return cli_plan_multivector_output(job, 2, CLI_SPAN_EVEN);
    }
    cli_shape shape;
    const cli_exit outcome = cli_plan_basis(job, options->form, &shape);
    if (outcome)
        return outcome;
    if (given)
        job->route = (cli_route){CLI_FROM_ARRAYS, shape, split_spin_matrix, false};
    else
        cli_plan_matrix_input(job, split_to_spin_matrices, false);
    cli_plan_array_output(job, 2, shape);
    return CLI_DONE;
}

cli_exit cli_run_polar(cli_job *job) {
    static const char *const titles[] = {"orthogonal", "positive", "logarithm"};
    const cli_exit outcome = plan(job);
    job->layout.titles = titles;
    return outcome ? outcome : cli_run_pipeline(job);
}
