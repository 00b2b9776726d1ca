/* The verbs log and exp, which take a matrix to the bivector whose exponential covers it, and
 * back. Under --rigid both work on the inverse motion; adapt_matrices.h says why. */
#include "pipeline/adapt_matrices.h"
#include "pipeline/loop.h"
#include "pipeline/plan.h"
#include "verbs/verbs.h"

static clifford_status take_logarithm(cli_job *job) {
    spin_options options;
    clifford_status status = cli_input_matrix(job, &options);
    if (!status)
        status = spin_matrix_log(job->algebra, job->multivectors[0], job->inputs, &options);
    if (status == CLIFFORD_NO_LOGARITHM)
        job->cause = "the matrix has no real logarithm in the group; polar splits it into two "
                     "factors that have one";
    return status ? status : cli_reverse_motion(job);
}

static clifford_status take_exponential(cli_job *job) {
    clifford_status status = cli_reverse_motion(job);
    if (!status)
        status = spin_matrix_exp(job->algebra, job->results, job->multivectors[0]);
    return status ? status : cli_cut_pose(job, spin_pose_from_inverse);
}

cli_exit cli_run_log(cli_job *job) {
    cli_plan_matrix_input(job, take_logarithm, false);
    return cli_plan_multivector_output(job, 1, CLI_SPAN_BIVECTORS) ? CLI_FAILED
                                                                   : cli_run_pipeline(job);
}

cli_exit cli_run_exp(cli_job *job) {
    job->route = (cli_route){CLI_FROM_MULTIVECTORS, .convert = take_exponential};
    cli_plan_matrix_output(job, 1);
    return cli_need_multivectors(job) ? CLI_FAILED : cli_run_pipeline(job);
}
