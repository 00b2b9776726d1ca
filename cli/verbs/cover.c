/* The verb cover, which writes the matrix of each rotor. There is one converter for each form
 * that --given can name. */
#include "pipeline/adapt_matrices.h"
#include "pipeline/loop.h"
#include "pipeline/plan.h"
#include "pipeline/plan_basis.h"
#include "verbs/verbs.h"

#include <string.h>

/* Four bare numbers in (3,0) are read as a dense rotor. A quaternion looks the same but means
 * another rotation, so the user is told once. */
static void note_likely_quaternion(cli_job *job) {
    if (job->quaternion_noted || !cli_input_had_four_bare_numbers(job->input) ||
        cli_has(job->options, CLI_FLAG_GIVEN) ||
        strcmp(clifford_algebra_metric(job->algebra), "+++") != 0)
        return;
    char place[CLI_INPUT_PLACE_SIZE];
    cli_input_place(job->input, 0, place);
    cli_say("%s: note: four numbers are taken as 1, e12, e13 and e23; say --given quaternion or "
            "--given rotor",
            place);
    job->quaternion_noted = true;
}

/* Under --rigid this covers the inverse motion, whose matrix holds the translation more
 * accurately, and reads the pose from that. So does cover_factors. */
static clifford_status cover_versor(cli_job *job) {
    note_likely_quaternion(job);
    clifford_status status = cli_reverse_motion(job);
    if (!status)
        status = spin_cover(job->algebra, job->results, job->multivectors[0], &job->spin);
    return status ? status : cli_cut_pose(job, spin_pose_from_inverse);
}

static clifford_status cover_batch(cli_job *job) {
    return (cli_has(job->options, CLI_FLAG_RIGID) ? spin_cover_poses : spin_cover_batch)(
        job->algebra, job->count, job->inputs, job->results, job->statuses, &job->spin);
}

static clifford_status cover_quaternions(cli_job *job) {
    const clifford_status status = spin_from_quaternions(job->algebra, job->count, job->inputs,
                                                         job->inputs, job->options->order);
    return status ? status : cover_batch(job);
}

static clifford_status cover_factors(cli_job *job) {
    clifford_status status = CLIFFORD_OK;
    if (cli_has(job->options, CLI_FLAG_RIGID))
        status = spin_factors_inverse(job->algebra, job->factors, job->factors);
    if (!status)
        status = spin_factors_cover(job->algebra, job->results, job->factors);
    return status ? status : cli_cut_pose(job, spin_pose_from_inverse);
}

static clifford_status cover_spin_matrix(cli_job *job) {
    return bases_cover(job->basis, job->form, job->results, job->inputs, &job->spin);
}

static cli_exit plan(cli_job *job) {
    const cli_options *options = job->options;
    if (options->given == CLI_ROTOR) {
        job->route = (cli_route){CLI_FROM_MULTIVECTORS, .convert = cover_versor};
        if (job->n <= CLI_MAX_BATCH_AXES)
            job->dense_route = (cli_route){CLI_FROM_ARRAYS,
                                           {CLI_ARRAY_MATRIX, 1, (size_t)1 << (job->n - 1), 1},
                                           cover_batch,
                                           true};
        return cli_need_multivectors(job);
    }
    if (options->given == CLI_FACTORS) {
        job->route = (cli_route){CLI_FROM_FACTORS, .convert = cover_factors};
    } else if (options->given == CLI_QUATERNION) {
        const cli_array_kind kind = options->order == SPIN_WXYZ ? CLI_ARRAY_WXYZ : CLI_ARRAY_XYZW;
        job->route = (cli_route){CLI_FROM_ARRAYS, {kind, 1, 4, 1}, cover_quaternions, true};
    } else {
        job->route = (cli_route){CLI_FROM_ARRAYS, .convert = cover_spin_matrix};
        return cli_plan_basis(job, options->given, &job->route.shape);
    }
    return CLI_DONE;
}

cli_exit cli_run_cover(cli_job *job) {
    cli_plan_matrix_output(job, 1);
    const cli_exit outcome = plan(job);
    return outcome ? outcome : cli_run_pipeline(job);
}
