/* Carries out --transpose, --nearest and --rigid on matrices, before they go to the library and
 * after they come back. */
#include "pipeline/adapt_matrices.h"
#include "pipeline/guess_metric.h"

#include <math.h>
#include <string.h>

/* Checks that a transposed pose ended in the column 0 ... 0 1, which by now is its last row. */
static clifford_status check_last_row(cli_job *job) {
    const double *row = job->inputs + (job->n - 1) * job->n;
    for (size_t j = 0; j < job->n; j++) {
        if (!isfinite(row[j]))
            return CLIFFORD_NOT_FINITE;
        if (fabs(row[j] - (j + 1 == job->n)) > job->spin.tolerance) {
            job->cause = "the last column of a transposed pose must be 0 ... 0 1; if the last row "
                         "is, drop --transpose";
            return CLIFFORD_NOT_IN_GROUP;
        }
    }
    return CLIFFORD_OK;
}

/* --nearest can move almost any matrix to the group, so it could hide two mistakes: a wrong
 * guess at the signature, and a pose without --rigid, whose translation it would wipe out. Where
 * either is possible, the matrix must pass the usual test as it stands. */
static clifford_status check_before_moving(cli_job *job, bool rigid) {
    const bool may_be_pose = !rigid && strchr(clifford_algebra_metric(job->algebra), '0') &&
                             cli_ends_like_pose(job->n, job->inputs, false) &&
                             !cli_ends_like_pose(job->n, job->inputs, true);
    if (!job->guessed && !may_be_pose)
        return CLIFFORD_OK;
    const clifford_status status = (rigid ? spin_factorize_pose : spin_factorize)(
        job->algebra, job->factors, job->inputs, &job->spin);
    return !status && cli_contradicts_guess(job, 0) ? CLIFFORD_WRONG_SIGNATURE : status;
}

/* Writes a note if the first matrix outside the group fits another metric, since the signature
 * may then be wrong. It is not refused: a boost is also a stretch, whose nearest rotation
 * someone may want. */
static clifford_status note_other_metric(cli_job *job) {
    spin_options options = SPIN_OPTIONS_INIT;
    options.tolerance = job->spin.tolerance;
    const clifford_status status =
        spin_factorize(job->algebra, job->factors, job->inputs, &options);
    job->non_member_seen = status == CLIFFORD_NOT_IN_GROUP;
    cli_sentence flags = {0};
    if (job->non_member_seen &&
        cli_find_metrics(&flags, job->algebra, job->inputs, options.tolerance / CLI_MUCH_BETTER)) {
        char place[CLI_INPUT_PLACE_SIZE];
        cli_input_place(job->input, 0, place);
        cli_say("%s: note: --nearest moves a matrix that fits %s as it is; check the signature",
                place, flags.text);
    }
    return status == CLIFFORD_NO_MEMORY ? status : CLIFFORD_OK;
}

static clifford_status move_to_group(cli_job *job) {
    const bool rigid = cli_has(job->options, CLI_FLAG_RIGID);
    clifford_status status = check_before_moving(job, rigid);
    if (!status && !rigid && !job->guessed && !job->non_member_seen)
        status = note_other_metric(job);
    if (status)
        return status;
    status = (rigid ? spin_nearest_pose : spin_nearest)(job->algebra, job->inputs, job->inputs);
    if (status == CLIFFORD_NOT_IN_GROUP)
        job->cause = "the matrix is singular, or too far from the group for --nearest to mend its "
                     "defect";
    return status;
}

clifford_status cli_prepare_matrices(cli_job *job) {
    const cli_options *options = job->options;
    clifford_status status = CLIFFORD_OK;
    if (cli_has(options, CLI_FLAG_TRANSPOSE)) {
        status = spin_transpose(job->algebra, job->count, job->inputs);
        if (!status && cli_has(options, CLI_FLAG_RIGID))
            status = check_last_row(job);
    }
    return !status && cli_has(options, CLI_FLAG_NEAREST) ? move_to_group(job) : status;
}

clifford_status cli_input_matrix(cli_job *job, spin_options *options) {
    *options = job->spin;
    if (!cli_has(job->options, CLI_FLAG_RIGID))
        return CLIFFORD_OK;
    /* The defect to report and to test is that of the pose, not that of the matrix made from it. */
    options->defects = NULL;
    options->tolerance = SPIN_DEFAULT_TOLERANCE;
    clifford_status status =
        spin_factorize_pose(job->algebra, job->factors, job->inputs, &job->spin);
    if (!status)
        status = spin_factors_inverse(job->algebra, job->factors, job->factors);
    return status ? status : spin_factors_cover(job->algebra, job->inputs, job->factors);
}

clifford_status cli_reverse_motion(cli_job *job) {
    if (!cli_has(job->options, CLI_FLAG_RIGID))
        return CLIFFORD_OK;
    return clifford_reverse(job->algebra, job->multivectors[0], job->multivectors[0]);
}

clifford_status cli_cut_pose(cli_job *job, cli_pose_reader *reader) {
    if (!cli_has(job->options, CLI_FLAG_RIGID))
        return CLIFFORD_OK;
    double *pose = job->results + job->n * job->n;
    const clifford_status status = reader(job->algebra, pose, job->results);
    if (!status)
        memcpy(job->results, pose, (job->n - 1) * job->n * sizeof *pose);
    return status;
}

/* Makes each pose square by adding the row 0 ... 0 1. It works from the last pose back, since
 * they grow in place. */
static void add_last_rows(cli_job *job) {
    const size_t n = job->n, length = (n - 1) * n;
    for (size_t item = job->count; item-- > 0;) {
        double *matrix = job->results + item * n * n;
        memmove(matrix, job->results + item * length, length * sizeof *matrix);
        for (size_t j = 0; j < n; j++)
            matrix[length + j] = j + 1 == n;
    }
}

clifford_status cli_finish_matrices(cli_job *job) {
    if (!cli_has(job->options, CLI_FLAG_TRANSPOSE))
        return CLIFFORD_OK;
    if (cli_has(job->options, CLI_FLAG_RIGID))
        add_last_rows(job);
    return spin_transpose(job->algebra, job->count * job->layout.members, job->results);
}
