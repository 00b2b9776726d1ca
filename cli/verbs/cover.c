/* The verb cover, which writes the matrix of each rotor. There is one converter for each form
 * that --given can name. */
#include "pipeline/adapt_rotors.h"
#include "pipeline/loop.h"
#include "pipeline/plan.h"
#include "pipeline/plan_basis.h"
#include "verbs/verbs.h"

#include <string.h>

/* Up to this many axes, the dense rotors of a .npy file are covered as they are; one then has 4
 * MiB. With more they become multivectors, which hold only the terms that are not zero. */
#define MAX_DENSE_AXES 20

/* A motor of three dimensions has this many coefficients, as a TUM row and a dual quaternion do. */
enum { MOTOR_LENGTH = 8 };

static const char tum_cause[] =
    "the row is no unit motor, and looks like a stamp, a translation and a quaternion; use --given "
    "tum, or --given rotor for a scaled motor";

/* Whether bare numbers might be another form than a rotor, since the user has named none. */
static bool is_form_unsure(const cli_job *job, size_t null_axes) {
    const char *metric = clifford_algebra_metric(job->algebra);
    return !cli_has(job->options, CLI_FLAG_GIVEN) && job->n == 3 + null_axes &&
           !strchr(metric, '-') &&
           (null_axes ? strchr(metric, '0') && strchr(metric, '0') == strrchr(metric, '0')
                      : !strchr(metric, '0'));
}

/* A cover divides out any scale, so a TUM row passes for a motor: its huge stamp makes it nearly
 * the identity. What gives it away is that it is no unit, while its last four numbers are one. */
static bool is_tum_row(const cli_job *job, const double *row) {
    double motor_defect, quaternion_defect, pose[12];
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = &quaternion_defect;
    return !spin_motor_defects(job->algebra, 1, row, &motor_defect) &&
           !(motor_defect <= job->spin.tolerance) &&
           !spin_cover_pose_quaternions(job->algebra, SPIN_TRANSLATION_QUATERNION, SPIN_XYZW, 1,
                                        row + 1, pose, NULL, &options) &&
           quaternion_defect <= SPIN_DEFAULT_TOLERANCE;
}

/* Bare numbers are read as a dense rotor. A quaternion or a dual quaternion looks the same but
 * means another motion, so the user is told once. */
static clifford_status check_bare_numbers(cli_job *job) {
    const size_t count = cli_input_bare_numbers(job->input);
    const bool motor = count == MOTOR_LENGTH && is_form_unsure(job, 1);
    double row[MOTOR_LENGTH];
    if (motor && !clifford_to_dense_even(job->algebra, row, job->multivectors[0]) &&
        is_tum_row(job, row)) {
        job->causes[0] = tum_cause;
        return CLIFFORD_NOT_VERSOR;
    }
    if (job->bare_noted || !(motor || (count == 4 && is_form_unsure(job, 0))))
        return CLIFFORD_OK;
    char place[CLI_INPUT_PLACE_SIZE];
    cli_job_place(job, 0, place);
    const char *form = motor ? "dual-quaternion" : "quaternion";
    cli_say("%s: note: %zu bare numbers are taken as the even blades in order, not as a %s; say "
            "--given %s or --given rotor",
            place, count, motor ? "dual quaternion" : "quaternion", form);
    job->bare_noted = true;
    return CLIFFORD_OK;
}

static clifford_status cover_versor(cli_job *job) {
    clifford_status status = check_bare_numbers(job);
    if (status || (status = cli_prepare_multivector(job)))
        return status;
    return (job->rigid ? spin_cover_pose : spin_cover)(job->algebra, job->results,
                                                       job->multivectors[0], &job->spin);
}

static clifford_status cover_dense_rotors(cli_job *job) {
    for (size_t item = 0, count = is_form_unsure(job, 1) ? job->count : 0; item < count; item++)
        if (is_tum_row(job, job->inputs + item * MOTOR_LENGTH)) {
            job->causes[item] = tum_cause;
            job->early_statuses[item] = CLIFFORD_NOT_VERSOR;
        }
    const clifford_status status = cli_prepare_dense_rotors(job);
    return status ? status
                  : (job->rigid ? spin_cover_poses : spin_cover_batch)(job->algebra, job->count,
                                                                       job->inputs, job->results,
                                                                       job->statuses, &job->spin);
}

static clifford_status cover_quaternions(cli_job *job) {
    const cli_options *options = job->options;
    if (job->rigid)
        return spin_cover_pose_quaternions(job->algebra, cli_pose_form(options->form),
                                           options->order, job->count, job->inputs, job->results,
                                           job->statuses, &job->spin);
    const clifford_status status =
        spin_from_quaternions(job->algebra, job->count, job->inputs, job->inputs, options->order);
    return status ? status
                  : spin_cover_batch(job->algebra, job->count, job->inputs, job->results,
                                     job->statuses, &job->spin);
}

/* A pose is read from the matrix of the inverse motion, which holds the translation more
 * accurately. */
static clifford_status cover_factors(cli_job *job) {
    if (!job->rigid)
        return spin_factors_cover(job->algebra, job->results, job->factors);
    clifford_status status = spin_factors_inverse(job->algebra, job->factors, job->factors);
    if (!status)
        status = spin_factors_cover(job->algebra, job->work, job->factors);
    return status ? status : spin_pose_from_inverse(job->algebra, job->results, job->work);
}

static clifford_status cover_spin_matrices(cli_job *job) {
    return bases_cover_batch(job->basis, job->form, job->count, job->inputs, job->results,
                             job->statuses, &job->spin);
}

static cli_exit plan(cli_job *job) {
    const cli_options *options = job->options;
    if (options->form == CLI_ROTOR) {
        job->route = (cli_route){CLI_FROM_MULTIVECTORS, .convert = cover_versor};
        if (job->n <= MAX_DENSE_AXES)
            cli_plan_dense_input(job, cover_dense_rotors);
        return cli_need_multivectors(job);
    }
    if (options->form == CLI_FACTORS) {
        job->route = (cli_route){CLI_FROM_FACTORS, .convert = cover_factors};
        job->work_length = job->rigid ? job->n * job->n : 0;
    } else if (cli_holds_quaternion(options->form)) {
        const cli_array_kind kind = options->form == CLI_TUM      ? CLI_ARRAY_TUM
                                    : options->order == SPIN_WXYZ ? CLI_ARRAY_WXYZ
                                                                  : CLI_ARRAY_XYZW;
        job->route = (cli_route){
            CLI_FROM_ARRAYS, {kind, 1, cli_quaternion_length(job), 1}, cover_quaternions, true};
    } else {
        job->route = (cli_route){CLI_FROM_ARRAYS, .convert = cover_spin_matrices, .batch = true};
        return cli_plan_basis(job, options->form, &job->route.shape);
    }
    return CLI_DONE;
}

cli_exit cli_run_cover(cli_job *job) {
    cli_plan_matrix_output(job, 1);
    const cli_exit outcome = plan(job);
    return outcome ? outcome : cli_run_pipeline(job);
}
