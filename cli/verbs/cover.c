/* The verb cover, which writes the matrix of each rotor. There is one converter for each form
 * that --given can name. */
#include "pipeline/adapt.h"
#include "pipeline/loop.h"
#include "pipeline/plan.h"
#include "verbs/verbs.h"

/* Up to this many axes, the dense rotors of a .npy file are covered as they are; one then has 4
 * MiB. With more they become multivectors, which hold only the terms that are not zero. */
#define MAX_DENSE_AXES 20

/* A motor of three dimensions has this many coefficients, as a TUM row and a dual quaternion do. */
enum { MOTOR_LENGTH = 8 };

static const char tum_cause[] =
    "the row is no unit versor, and looks like a stamp, a translation and a quaternion; "
    "use --given tum without a signature, or --given rotor for a scaled versor";

/* Whether bare numbers might be another form than a rotor, since the user has named none. */
static bool is_form_unsure(const cli_job *job, size_t null_axes) {
    return !cli_has(job->options, CLI_FLAG_GIVEN) && job->metric.p == 3 && !job->metric.q &&
           job->metric.r == null_axes;
}

/* Whether eight numbers are refused, in which case it gives them their cause. The user may rule
 * that out by naming the form. If the cover has refused them already, a mere doubt explains why. */
static bool is_other_form(cli_job *job, size_t item, const double *row, bool refused) {
    if (cli_has(job->options, CLI_FLAG_GIVEN))
        return false;
    const spin_verdict verdict =
        spin_judge(job->algebra, &(spin_claim){SPIN_SUBJECT_EIGHT, .numbers = row,
                                               .tolerance = job->spin.tolerance});
    if (verdict.ruling == SPIN_REFUSED || (refused && verdict.doubt)) {
        job->causes[item] = verdict.doubt == SPIN_DOUBT_STAMP
                                ? tum_cause
                                : "the row is no motor of any scale; if it is a dual quaternion, "
                                  "use --given dual-quaternion";
        return true;
    }
    if (verdict.ruling == SPIN_NOTED && !job->review.doubt_noted) {
        cli_say(
            "%s: note: the row is taken for a scaled motor, but may be a stamp, a translation and "
            "a quaternion; say --given rotor or --given tum",
            cli_job_place(job, item).text);
        job->review.doubt_noted = true;
    }
    return false;
}

/* Recovers the eight numbers that the multivector was read from, and returns whether it was. */
static bool find_eight_numbers(const cli_job *job, double row[MOTOR_LENGTH]) {
    const clifford_multivector *x = job->multivectors[0];
    if (cli_input_bare_numbers(job->input) != MOTOR_LENGTH)
        return false;
    return !(job->n == 3 ? clifford_to_dense : clifford_to_dense_even)(job->algebra, row, x);
}

/* Bare numbers are read as a dense rotor. A quaternion or a dual quaternion looks the same but
 * means another motion, so the user is told once. A .npy file is most likely the command's own. */
static void note_bare_numbers(cli_job *job) {
    const size_t count = cli_input_bare_numbers(job->input);
    const bool motor = count == MOTOR_LENGTH && is_form_unsure(job, 1);
    if (job->bare_noted || cli_input_is_npy(job->input) ||
        !(motor || (count == 4 && is_form_unsure(job, 0))))
        return;
    const char *form = motor ? "dual-quaternion" : "quaternion";
    cli_say("%s: note: %zu bare numbers are taken as the even blades in order, not as a %s; say "
            "--given %s or --given rotor",
            cli_job_place(job, 0).text, count, motor ? "dual quaternion" : "quaternion", form);
    job->bare_noted = true;
}

static clifford_status cover_versor(cli_job *job) {
    double row[MOTOR_LENGTH] = {0};
    const bool eight = find_eight_numbers(job, row);
    clifford_status status = cli_prepare_multivector(job);
    if (!status)
        status = (job->rigid ? spin_cover_pose : spin_cover)(job->algebra, job->results,
                                                             job->multivectors[0], &job->spin);
    if (eight && is_other_form(job, 0, row, status == CLIFFORD_NOT_VERSOR))
        return CLIFFORD_NOT_VERSOR;
    note_bare_numbers(job);
    return status;
}

static clifford_status cover_dense_rotors(cli_job *job) {
    for (size_t item = 0; job->n == 4 && item < job->count; item++)
        if (is_other_form(job, item, job->inputs + item * MOTOR_LENGTH, false))
            job->early_statuses[item] = CLIFFORD_NOT_VERSOR;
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
        status = spin_factors_cover(job->algebra, job->square, job->factors);
    return status ? status : spin_pose_from_inverse(job->algebra, job->results, job->square);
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
