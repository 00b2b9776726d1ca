/* Carries out --transpose, --frame, --gram, --proper, --nearest, --invert and --rigid on matrices,
 * before they go to the library and after they come back. */
#include "pipeline/adapt.h"

#include <string.h>

/* A transposed pose must have ended in the column 0 ... 0 1, which by now is its last row. */
static void drop_last_rows(cli_job *job) {
    const size_t length = job->rows * job->n;
    spin_claim claim = {SPIN_SUBJECT_LAST_ROW, SPIN_CLAIM_TRANSPOSED, job->rows,
                        .tolerance = job->spin.tolerance};
    for (size_t item = 0; item < job->count; item++) {
        claim.numbers = job->inputs + item * job->n * job->n;
        claim.last_row = claim.numbers + length;
        if (spin_judge(NULL, &claim).ruling == SPIN_REFUSED) {
            job->early_statuses[item] = CLIFFORD_NOT_IN_GROUP;
            job->causes[item] = "the last column of a transposed pose must be the finite numbers "
                                "0 ... 0 1; if the last row is, drop --transpose";
        }
        memmove(job->inputs + item * length, claim.numbers, length * sizeof *job->inputs);
    }
}

/* Makes each pose square by adding the row 0 ... 0 1. It works from the last pose back, since
 * they grow in place. */
static void add_last_rows(cli_job *job) {
    const size_t n = job->n, length = job->rows * n;
    for (size_t item = job->count; item-- > 0;) {
        double *matrix = job->results + item * n * n;
        memmove(matrix, job->results + item * length, length * sizeof *matrix);
        for (size_t j = 0; j < n; j++)
            matrix[length + j] = j + 1 == n;
    }
}

static clifford_status change_frame(const cli_job *job, size_t count, double *matrices,
                                    spin_frame_direction direction) {
    if (!job->frame)
        return CLIFFORD_OK;
    return (job->rigid ? spin_frame_convert_poses : spin_frame_convert_matrices)(
        job->frame, count, matrices, matrices, direction);
}

static void move_to_group(cli_job *job) {
    /* A refusal of the whole batch, for lack of memory, leaves these statuses as they are. */
    for (size_t item = 0; item < job->count; item++)
        job->statuses[item] = CLIFFORD_NO_MEMORY;
    (job->rigid ? spin_nearest_poses : spin_nearest_batch)(job->algebra, job->count, job->inputs,
                                                           job->moved, job->statuses, NULL);
    for (size_t item = 0; item < job->count; item++) {
        if (!job->early_statuses[item] && job->statuses[item] == CLIFFORD_NOT_IN_GROUP)
            job->causes[item] = "the matrix is singular, or too far from the group for --nearest "
                                "to mend its defect";
        if (!job->early_statuses[item])
            job->early_statuses[item] = job->statuses[item];
        job->statuses[item] = CLIFFORD_OK;
    }
}

/* Inverts a matrix or a pose in place. signs has the square of each row's axis. The block A of the
 * axes that are not null has its transpose, with those signs, for an inverse. A null axis has a row
 * s, which becomes -s A^-1, and a pose has a column t, which becomes -A^-1 t. Any other entry
 * stays, so that a defect still shows. */
static void invert(size_t n, const signed char *signs, bool pose, double *x) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < i; j++)
            if (signs[i] && signs[j]) {
                const double sign = signs[i] * signs[j], lower = x[i * n + j];
                x[i * n + j] = sign * x[j * n + i] + 0.0;
                x[j * n + i] = sign * lower + 0.0;
            }
    /* A column is a row with the two strides exchanged. */
    const size_t down = pose ? 1 : n, across = pose ? n : 1;
    double line[CLIFFORD_MAX_AXES];
    for (size_t k = 0; k < n; k++) {
        if (signs[k])
            continue;
        for (size_t j = 0; j < n; j++) {
            line[j] = 0;
            for (size_t i = 0; i < n && signs[j]; i++)
                line[j] -= signs[i] ? x[k * down + i * across] * x[i * down + j * across] : 0;
        }
        for (size_t j = 0; j < n; j++)
            if (signs[j])
                x[k * down + j * across] = line[j];
    }
}

/* A pose has no row for its null axis, and its translation comes last. */
static void invert_all(const cli_job *job, double *matrices) {
    signed char signs[CLIFFORD_MAX_AXES] = {0}, *next = signs;
    for (const char *square = job->metric.signs; *square; square++)
        if (*square != '0' || !job->rigid)
            *next++ = (signed char)((*square == '+') - (*square == '-'));
    for (size_t item = 0; item < job->count; item++)
        invert(job->n, signs, job->rigid, matrices + item * job->rows * job->n);
}

clifford_status cli_prepare_matrices(cli_job *job) {
    const cli_options *options = job->options;
    if (cli_has(options, CLI_FLAG_TRANSPOSE)) {
        const clifford_status status = spin_transpose(job->algebra, job->count, job->inputs);
        if (status)
            return status;
        if (job->rigid)
            drop_last_rows(job);
    }
    clifford_status status = change_frame(job, job->count, job->inputs, SPIN_FRAME_TO_AXES);
    /* A matrix that has overflowed is now NaN, and will be refused in its turn. */
    if (status == CLIFFORD_OVERFLOW)
        status = CLIFFORD_OK;
    if (!status && cli_has(options, CLI_FLAG_PROPER))
        status = (job->rigid ? spin_make_poses_proper : spin_make_proper)(job->algebra, job->count,
                                                                          job->inputs, NULL);
    if (!status && job->moved)
        move_to_group(job);
    if (!status && job->inverted)
        invert_all(job, memcpy(job->inverted, job->moved ? job->moved : job->inputs,
                               job->count * job->rows * job->n * sizeof *job->inputs));
    return status;
}

clifford_status cli_finish_matrices(cli_job *job) {
    const size_t count = job->count * job->layout.members;
    if (cli_has(job->options, CLI_FLAG_INVERT))
        invert_all(job, job->results);
    const clifford_status status = change_frame(job, count, job->results, SPIN_AXES_TO_FRAME);
    if (status || !cli_has(job->options, CLI_FLAG_TRANSPOSE))
        return status;
    if (job->rigid)
        add_last_rows(job);
    return spin_transpose(job->algebra, count, job->results);
}

clifford_status cli_factorize_item(cli_job *job, size_t item) {
    spin_options options = job->spin;
    options.defects += item;
    return (job->rigid ? spin_factorize_pose : spin_factorize)(
        job->algebra, job->factors, job->matrices + item * job->rows * job->n, &options);
}

clifford_status cli_lift_versor(cli_job *job, clifford_multivector *versor) {
    return (job->rigid ? spin_lift_pose : spin_lift)(job->algebra, versor, job->matrices,
                                                     &job->spin);
}

clifford_status cli_group_matrix(cli_job *job, size_t item, const double **matrix,
                                 spin_options *options) {
    *options = job->spin;
    if (!job->rigid) {
        options->defects += item;
        *matrix = job->matrices + item * job->n * job->n;
        return CLIFFORD_OK;
    }
    /* The defect to report and to test is that of the pose, not that of the matrix made from it. */
    options->defects = NULL;
    options->tolerance = SPIN_DEFAULT_TOLERANCE;
    *matrix = job->square;
    clifford_status status = cli_factorize_item(job, item);
    if (!status)
        status = spin_factors_inverse(job->algebra, job->factors, job->factors);
    return status ? status : spin_factors_cover(job->algebra, job->square, job->factors);
}
