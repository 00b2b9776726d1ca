/* The verb lift, which writes the rotor that covers each matrix. There is a converter for each
 * form and method, and the plan picks one from the flags. */
#include "pipeline/loop.h"
#include "pipeline/plan.h"
#include "pipeline/plan_basis.h"
#include "verbs/lift_blades.h"
#include "verbs/lift_steps.h"
#include "verbs/verbs.h"

static clifford_status lift_batch(cli_job *job) {
    return (cli_has(job->options, CLI_FLAG_RIGID) ? spin_lift_poses : spin_lift_batch)(
        job->algebra, job->count, job->inputs, job->results, job->statuses, &job->spin);
}

static clifford_status lift_factors(cli_job *job) {
    return (cli_has(job->options, CLI_FLAG_RIGID) ? spin_factorize_pose : spin_factorize)(
        job->algebra, job->factors, job->inputs, &job->spin);
}

/* Lifts to a multivector. This serves where the batch functions do not: in many axes, and under
 * --pin. */
static clifford_status lift_sparse(cli_job *job) {
    clifford_multivector *versor = job->multivectors[0];
    if (!cli_has(job->options, CLI_FLAG_RIGID))
        return spin_lift(job->algebra, versor, job->inputs, &job->spin);
    clifford_status status = lift_factors(job);
    if (status || (status = spin_factors_expand(job->algebra, versor, job->factors)))
        return status;
    /* The factors may multiply out to either of the two lifts. The one to write has a positive
     * first term. */
    const bool negative =
        clifford_multivector_count(versor) && clifford_multivector_terms(versor)->value < 0;
    return negative ? clifford_scale(job->algebra, versor, versor, -1) : CLIFFORD_OK;
}

/* With X = V P, the rotor of X is the lift of V times the lift of P. */
static clifford_status lift_polar(cli_job *job) {
    clifford_multivector *rotor = job->multivectors[0], *positive = job->multivectors[1];
    const clifford_status status =
        spin_lift_polar(job->algebra, rotor, positive, job->inputs, &job->spin);
    return status ? status : clifford_product(job->algebra, rotor, rotor, positive);
}

static clifford_status lift_quaternions(cli_job *job) {
    clifford_status status = job->options->polar_method ? lift_polar(job) : lift_batch(job);
    if (job->options->polar_method && !status)
        status = clifford_to_dense_even(job->algebra, job->results, job->multivectors[0]);
    /* The whole batch is converted even after a refusal, since its other items are still
     * written. */
    const clifford_status converted = spin_to_quaternions(job->algebra, job->count, job->results,
                                                          job->results, job->options->order);
    return status ? status : converted;
}

static clifford_status lift_spin_matrix(cli_job *job) {
    return (job->options->polar_method ? bases_lift_polar : bases_lift)(
        job->basis, job->form, job->results, job->inputs, &job->spin);
}

static cli_exit plan_rotors(cli_job *job) {
    const bool pin = cli_has(job->options, CLI_FLAG_PIN), polar = job->options->polar_method;
    const bool batch = job->n <= CLI_MAX_BATCH_AXES && !pin && !polar;
    cli_plan_matrix_input(job, batch ? lift_batch : polar ? lift_polar : lift_sparse, batch);
    return cli_plan_multivector_output(job, 1, pin ? CLI_SPAN_ALL : CLI_SPAN_EVEN);
}

static cli_exit plan(cli_job *job) {
    static const char *const names[][4] = {
        [SPIN_WXYZ] = {"w", "x", "y", "z"}, [SPIN_XYZW] = {"x", "y", "z", "w"}};
    const cli_options *options = job->options;
    if (options->as == CLI_ROTOR)
        return cli_has(options, CLI_FLAG_BLADES) ? cli_plan_blades(job) : plan_rotors(job);
    if (options->as == CLI_FACTORS) {
        cli_plan_matrix_input(job, lift_factors, false);
        job->layout = (cli_layout){.value = CLI_VALUE_FACTORS, .members = 1};
    } else if (options->as == CLI_QUATERNION) {
        cli_plan_matrix_input(job, lift_quaternions, !options->polar_method);
        job->layout =
            (cli_layout){CLI_VALUE_QUATERNION, 1, 1, 4, 1, .names = names[options->order]};
    } else {
        cli_shape shape;
        const cli_exit outcome = cli_plan_basis(job, options->as, &shape);
        if (outcome)
            return outcome;
        cli_plan_matrix_input(job, lift_spin_matrix, false);
        cli_plan_array_output(job, 1, &shape);
    }
    return CLI_DONE;
}

cli_exit cli_run_lift(cli_job *job) {
    cli_exit outcome = plan(job);
    if (!outcome && cli_has(job->options, CLI_FLAG_STEPS))
        outcome = cli_plan_steps(job);
    return outcome ? outcome : cli_run_pipeline(job);
}
