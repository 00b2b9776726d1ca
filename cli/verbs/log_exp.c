/* The verbs log and exp, which take a matrix to the bivector whose exponential covers it, and back.
 *
 * In few axes, a batch goes by way of its dense rotors, on the library's kernels. Anything else
 * goes by the functions on matrices, and so does an item that its rotor does not serve well. Under
 * --rigid those work on the inverse motion; pipeline/adapt.h says why. */
#include "pipeline/adapt.h"
#include "pipeline/loop.h"
#include "pipeline/plan.h"
#include "verbs/verbs.h"

#include <math.h>
#include <string.h>

/* The kernels take up to this many axes. */
enum { KERNEL_AXES = 5 };

/* A rotor whose scalar part is below this is near a half-turn. Its logarithm may then go the long
 * way round, which that of a matrix never does. */
#define LEAST_SCALAR 1e-3

/* With boosts, a rotor with a coefficient above this has cancelling terms, which would cost it over
 * two digits more than a matrix loses. */
#define LARGEST_COEFFICIENT 8

/* With two null axes, a rotor has terms that its matrix lacks. */
static bool has_kernels(const cli_job *job) {
    return job->n >= 2 && job->n <= KERNEL_AXES && job->metric.r <= 1;
}

static size_t rotor_length(const cli_job *job) {
    return (size_t)1 << (job->n - 1);
}

static size_t bivector_length(const cli_job *job) {
    return job->n * (job->n - 1) / 2;
}

/* Where a dense rotor holds each coefficient of a dense bivector. */
static const unsigned char bivector_places[] = {1, 2, 3, 4, 5, 6, 8, 9, 10, 12};

static bool is_moderate(const cli_job *job, const double *rotor) {
    const double limit = job->metric.boosts ? LARGEST_COEFFICIENT : INFINITY;
    bool within = true;
    for (size_t k = 0; k < rotor_length(job); k++)
        within &= fabs(rotor[k]) <= limit;
    return within;
}

/* Leaves the logarithm in job->multivectors[0]. */
static clifford_status log_of_matrix(cli_job *job, size_t item) {
    clifford_multivector *bivector = job->multivectors[0];
    const double *matrix;
    spin_options options;
    clifford_status status = cli_group_matrix(job, item, &matrix, &options);
    if (!status)
        status = spin_matrix_log(job->algebra, bivector, matrix, &options);
    if (status == CLIFFORD_NO_LOGARITHM)
        job->causes[item] = "the matrix has no real logarithm in the group; polar splits it into "
                            "two factors that have one";
    return status || !job->rigid ? status : clifford_reverse(job->algebra, bivector, bivector);
}

static clifford_status log_one(cli_job *job) {
    return log_of_matrix(job, 0);
}

/* The batch functions fill a refused item with NaN. It then goes the general way, which gives the
 * verdict. */
static clifford_status log_batch(cli_job *job) {
    const size_t length = rotor_length(job), planes = bivector_length(job);
    for (size_t k = 0; k < job->count; k++)
        job->results[k * length] = job->work[k * planes] = NAN;
    (job->rigid ? spin_lift_poses : spin_lift_batch)(job->algebra, job->count, job->matrices,
                                                     job->results, NULL, &job->spin);
    spin_log_batch(job->algebra, job->count, job->results, job->work, NULL, NULL);
    for (size_t item = 0; item < job->count; item++) {
        double *row = job->results + item * length;
        const double *bivector = job->work + item * planes;
        if (row[0] >= LEAST_SCALAR && is_moderate(job, row) && isfinite(bivector[0])) {
            memset(row, 0, length * sizeof *row);
            for (size_t k = 0; k < planes; k++)
                row[bivector_places[k]] = bivector[k];
        } else if (!job->early_statuses[item]) {
            const clifford_status status = log_of_matrix(job, item);
            job->statuses[item] =
                status ? status : clifford_to_dense_even(job->algebra, row, job->multivectors[0]);
        }
    }
    return CLIFFORD_OK;
}

/* Writes the matrix or pose of job->multivectors[0]. */
static clifford_status exp_to_matrix(cli_job *job, double *result) {
    clifford_multivector *bivector = job->multivectors[0];
    if (!job->rigid)
        return spin_matrix_exp(job->algebra, result, bivector);
    clifford_status status = clifford_reverse(job->algebra, bivector, bivector);
    if (!status)
        status = spin_matrix_exp(job->algebra, job->square, bivector);
    return status ? status : spin_pose_from_inverse(job->algebra, result, job->square);
}

/* Copies the bivector of a dense row. If the row has any other term, the bivector becomes NaN. */
static void take_bivector(const cli_job *job, double *bivector, const double *row) {
    size_t others = 0;
    for (size_t k = 0; k < rotor_length(job); k++)
        others += row[k] != 0;
    for (size_t k = 0; k < bivector_length(job); k++) {
        bivector[k] = row[bivector_places[k]];
        others -= bivector[k] != 0;
    }
    if (others)
        bivector[0] = NAN;
}

static clifford_status exp_batch(cli_job *job) {
    const size_t length = rotor_length(job), planes = bivector_length(job);
    double *rotors = job->work + job->count * planes;
    clifford_status status = cli_prepare_dense_rotors(job);
    if (status)
        return status;
    for (size_t item = 0; item < job->count; item++) {
        take_bivector(job, job->work + item * planes, job->inputs + item * length);
        rotors[item * length] = NAN;
        job->statuses[item] = CLIFFORD_NO_MEMORY;
    }
    spin_exp_batch(job->algebra, job->count, job->work, rotors, NULL, NULL);
    (job->rigid ? spin_cover_poses : spin_cover_batch)(job->algebra, job->count, rotors,
                                                       job->results, job->statuses, NULL);
    for (size_t item = 0; item < job->count; item++) {
        if (!job->statuses[item] && is_moderate(job, rotors + item * length))
            continue;
        status = clifford_from_dense_even(job->algebra, job->multivectors[0],
                                          job->inputs + item * length);
        job->statuses[item] =
            status ? status : exp_to_matrix(job, job->results + item * job->rows * job->n);
    }
    return CLIFFORD_OK;
}

static clifford_status exp_one(cli_job *job) {
    if (has_kernels(job)) {
        const clifford_status status =
            clifford_to_dense_even(job->algebra, job->inputs, job->multivectors[0]);
        return status ? status : exp_batch(job);
    }
    const clifford_status status = cli_prepare_multivector(job);
    return status ? status : exp_to_matrix(job, job->results);
}

cli_exit cli_run_log(cli_job *job) {
    const bool batch = has_kernels(job);
    cli_plan_matrix_input(job, batch ? log_batch : log_one, batch);
    job->work_length = batch ? bivector_length(job) : 0;
    return cli_plan_multivector_output(job, 1, CLI_SPAN_BIVECTORS) ? CLI_FAILED
                                                                   : cli_run_pipeline(job);
}

cli_exit cli_run_exp(cli_job *job) {
    const bool batch = has_kernels(job);
    job->route = (cli_route){CLI_FROM_MULTIVECTORS, .convert = exp_one};
    if (batch)
        cli_plan_dense_input(job, exp_batch);
    job->work_length = batch ? bivector_length(job) + rotor_length(job) : 0;
    cli_plan_matrix_output(job, 1);
    return cli_need_multivectors(job) ? CLI_FAILED : cli_run_pipeline(job);
}
