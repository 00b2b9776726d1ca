/* The verb lift, which writes the rotor that covers each matrix. There is a converter for each
 * form and method, and the plan picks one from the flags. */
#include "pipeline/adapt.h"
#include "pipeline/loop.h"
#include "pipeline/plan.h"
#include "verbs/verbs.h"

/* Up to this many axes, a batch of dense rotors is faster than multivectors, even for sparse
 * matrices. Past it, spin_lift chooses for each matrix between a dense rotor and a sparse one. */
#define MAX_BATCH_AXES 10

static clifford_status lift_batch(cli_job *job) {
    return (job->rigid ? spin_lift_poses : spin_lift_batch)(
        job->algebra, job->count, job->matrices, job->results, job->statuses, &job->spin);
}

static clifford_status lift_multivector(cli_job *job) {
    return cli_lift_versor(job, job->multivectors[0]);
}

static clifford_status lift_polar(cli_job *job) {
    return spin_lift_by_polar(job->algebra, job->multivectors[0], job->matrices, &job->spin);
}

static clifford_status lift_factors(cli_job *job) {
    if (cli_has(job->options, CLI_FLAG_ADJACENT))
        return spin_factorize_adjacent(job->algebra, job->factors, job->matrices, &job->spin);
    return cli_factorize_item(job, 0);
}

static clifford_status lift_quaternions(cli_job *job) {
    const cli_options *options = job->options;
    if (job->rigid)
        return spin_lift_pose_quaternions(job->algebra, cli_pose_form(options->form),
                                          options->order, job->count, job->matrices, job->results,
                                          job->statuses, &job->spin);
    clifford_status status = options->polar_method ? lift_polar(job) : lift_batch(job);
    if (options->polar_method && !status)
        status = clifford_to_dense_even(job->algebra, job->results, job->multivectors[0]);
    /* The whole batch is converted even after a refusal, since its other items are still
     * written. */
    const clifford_status converted =
        spin_to_quaternions(job->algebra, job->count, job->results, job->results, options->order);
    return status ? status : converted;
}

static clifford_status lift_spin_matrices(cli_job *job) {
    if (job->options->polar_method)
        return bases_lift_polar(job->basis, job->form, job->results, job->matrices, &job->spin);
    return bases_lift_batch(job->basis, job->form, job->count, job->matrices, job->results,
                            job->statuses, &job->spin);
}

static cli_exit plan_rotors(cli_job *job, bool may_batch) {
    const cli_options *options = job->options;
    const bool pin = cli_has(options, CLI_FLAG_PIN);
    const bool batch = may_batch && !pin && job->n <= MAX_BATCH_AXES;
    cli_plan_matrix_input(job,
                          batch                   ? lift_batch
                          : options->polar_method ? lift_polar
                                                  : lift_multivector,
                          batch);
    return cli_plan_multivector_output(job, 1, pin ? CLI_SPAN_ALL : CLI_SPAN_EVEN);
}

static void plan_quaternions(cli_job *job, bool may_batch) {
    static const char *const alone[][4] = {
        [SPIN_WXYZ] = {"w", "x", "y", "z"}, [SPIN_XYZW] = {"x", "y", "z", "w"}};
    /* A translation comes before the quaternion, and a dual part after it. */
    static const char *const in_pose[][11] = {
        [SPIN_WXYZ] = {"tx", "ty", "tz", "qw", "qx", "qy", "qz", "dw", "dx", "dy", "dz"},
        [SPIN_XYZW] = {"tx", "ty", "tz", "qx", "qy", "qz", "qw", "dx", "dy", "dz", "dw"}};
    const cli_options *options = job->options;
    const bool dual = options->form == CLI_DUAL_QUATERNION;
    cli_plan_matrix_input(job, lift_quaternions, may_batch);
    job->layout = (cli_layout){CLI_VALUE_QUATERNION,
                               1,
                               1,
                               cli_quaternion_length(job),
                               1,
                               .names = job->rigid ? &in_pose[options->order][dual ? 3 : 0]
                                                   : alone[options->order],
                               .stamped = options->form == CLI_TUM};
}

cli_exit cli_plan_lift(cli_job *job) {
    const cli_options *options = job->options;
    const bool may_batch = !options->polar_method && !cli_has(options, CLI_FLAG_STEPS);
    if (options->form == CLI_ROTOR)
        return cli_has(options, CLI_FLAG_BLADES) ? cli_plan_blades(job)
                                                 : plan_rotors(job, may_batch);
    if (options->form == CLI_FACTORS) {
        cli_plan_matrix_input(job, lift_factors, false);
        job->layout = (cli_layout){.value = CLI_VALUE_FACTORS, .members = 1};
    } else if (cli_holds_quaternion(options->form)) {
        plan_quaternions(job, may_batch);
    } else {
        cli_shape shape;
        const cli_exit outcome = cli_plan_basis(job, options->form, &shape);
        if (outcome)
            return outcome;
        cli_plan_matrix_input(job, lift_spin_matrices, may_batch);
        cli_plan_array_output(job, 1, shape);
    }
    return CLI_DONE;
}

cli_exit cli_run_lift(cli_job *job) {
    const cli_exit outcome = cli_plan_lift(job);
    if (outcome)
        return outcome;
    return cli_has(job->options, CLI_FLAG_STEPS) ? cli_run_steps(job) : cli_run_pipeline(job);
}
