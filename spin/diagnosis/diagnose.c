/* Says what a matrix is, if it is not in the group: a pose, a matrix of another metric, a scaled or
 * drifted one, or one in another frame. It tests for these in that order, the most definite first,
 * and stops at the first finding. questions.h declares the separate tests. */
#include "spin/diagnosis/questions.h"
#include "spin/poses/general.h"

#include <math.h>

/* A defect below this may come from accumulated rounding or noise. A larger one more likely comes
 * from a wrong entry, and the nearest matrix of the group would mean nothing. */
#define MAX_DRIFT 0.2

/* Scales and frames are judged with at least this tolerance, since their own arithmetic rounds. */
#define LEAST_TOLERANCE 1e-12

static clifford_status begin(const clifford_algebra *algebra, spin_diagnosis *out,
                             const double *matrix) {
    out->finding = SPIN_FOUND_NOTHING;
    out->least_scale = out->greatest_scale = 1;
    for (size_t k = 0; k < SPIN_MOST_METRICS; k++)
        out->metrics[k][0] = '\0';
    return spin_group_defect(algebra, &out->defect, matrix);
}

static clifford_status find_scale_of_boost(const clifford_algebra *algebra, spin_diagnosis *out,
                                           const double *matrix, double tolerance) {
    CLIFFORD_SCRATCH double *moved = clifford_allocate(spin_matrix_length(algebra), sizeof *moved);
    const clifford_status status =
        moved ? spin_nearest(algebra, moved, matrix) : CLIFFORD_NO_MEMORY;
    if (!status)
        spin_find_lost_scale(algebra, out, matrix, moved, tolerance);
    return status == CLIFFORD_NO_MEMORY ? status : CLIFFORD_OK;
}

/* Asks every question but that of a pose. */
static clifford_status diagnose_square(const clifford_algebra *algebra, spin_diagnosis *out,
                                       const double *matrix, double tolerance) {
    CLIFFORD_TRY(begin(algebra, out, matrix));
    if (out->defect <= tolerance)
        out->finding = SPIN_FOUND_IN_GROUP;
    if (!out->finding)
        CLIFFORD_TRY(spin_find_metrics(algebra, out, matrix, tolerance));
    tolerance = fmax(tolerance, LEAST_TOLERANCE);
    if (!out->finding && out->defect > tolerance && algebra->p && algebra->q)
        CLIFFORD_TRY(find_scale_of_boost(algebra, out, matrix, tolerance));
    if (!out->finding && out->defect > tolerance)
        CLIFFORD_TRY(spin_find_scales(algebra, out, matrix, tolerance));
    if (!out->finding && out->defect < MAX_DRIFT)
        out->finding = SPIN_FOUND_DRIFT;
    if (!out->finding)
        CLIFFORD_TRY(spin_find_frame(algebra, out, matrix, tolerance));
    return CLIFFORD_OK;
}

static void insert_null_axis(char *metric, size_t null) {
    memmove(metric + null + 1, metric + null, strlen(metric + null) + 1);
    metric[null] = '0';
}

/* Diagnoses the leading n-1 rows and columns, or their transpose, in an algebra of poses. */
static clifford_status diagnose_linear_part(const clifford_algebra *algebra, spin_diagnosis *out,
                                            const double *matrix, bool transposed,
                                            double tolerance) {
    const size_t axes = algebra->n - 1;
    CLIFFORD_SCRATCH clifford_algebra *space = NULL;
    CLIFFORD_SCRATCH double *linear = clifford_allocate(axes * axes, sizeof *linear);
    if (!linear)
        return CLIFFORD_NO_MEMORY;
    CLIFFORD_TRY(spin_make_space(algebra, &space));
    spin_copy_linear_parts(axes, 1, linear, matrix);
    if (transposed)
        CLIFFORD_TRY(spin_transpose(space, 1, linear));
    CLIFFORD_TRY(diagnose_square(space, out, linear, tolerance));
    for (size_t k = 0; k < SPIN_MOST_METRICS && out->metrics[k][0]; k++)
        insert_null_axis(out->metrics[k], spin_null_axis(algebra));
    return CLIFFORD_OK;
}

/* For a matrix that is laid out as a pose [A t], writes the metric of its motor. It writes an empty
 * string if A is in no group, even allowing for drift and scale. The algebra's own metric is tried
 * first, with its last axis made null if it has no null axis. */
static clifford_status find_motor_metric(const clifford_algebra *algebra, char *metric,
                                         const double *matrix, bool transposed, double tolerance) {
    const size_t n = algebra->n;
    memcpy(metric, algebra->metric, n + 1);
    if (algebra->r > 1)
        memset(metric, '+', n);
    if (algebra->r != 1)
        metric[n - 1] = '0';
    clifford_algebra *poses = NULL;
    spin_diagnosis linear;
    clifford_status status = clifford_algebra_from_metric(&poses, metric);
    if (!status)
        status = diagnose_linear_part(poses, &linear, matrix, transposed, tolerance);
    if (!status && (!linear.finding || linear.finding == SPIN_FOUND_OTHER_FRAME ||
                    linear.finding == SPIN_FOUND_OTHER_METRIC))
        memcpy(metric, linear.metrics[0], strlen(linear.metrics[0]) + 1);
    clifford_algebra_free(poses);
    return status;
}

static clifford_status diagnose_matrix(const clifford_algebra *algebra, spin_diagnosis *out,
                                       const double *matrix, double tolerance) {
    const spin_finding layout = spin_find_pose(algebra->n, matrix);
    const bool transposed = layout == SPIN_FOUND_POSE_BY_COLUMNS;
    /* The row of a null axis holds shears, which look like the translation of a transposed pose. */
    if (!layout || (transposed && !clifford_axis_square(algebra, algebra->n - 1)))
        return diagnose_square(algebra, out, matrix, tolerance);
    clifford_status status = begin(algebra, out, matrix);
    if (!status)
        status = find_motor_metric(algebra, out->metrics[0], matrix, transposed, tolerance);
    /* If A is in no group, the layout may be chance, as it is in some operations of a crystal. */
    if (!status && !out->metrics[0][0])
        status = spin_find_frame(algebra, out, matrix, fmax(tolerance, LEAST_TOLERANCE));
    if (!out->finding)
        out->finding = layout;
    return status;
}

clifford_status spin_diagnose(const clifford_algebra *algebra, spin_diagnosis *out, size_t rows,
                              const double *matrix, const spin_options *options) {
    spin_options settings;
    CLIFFORD_TRY(spin_check_rows(algebra, out, rows, matrix));
    CLIFFORD_TRY(spin_options_read(&settings, options));
    return rows == algebra->n
               ? diagnose_matrix(algebra, out, matrix, settings.tolerance)
               : diagnose_linear_part(algebra, out, matrix, false, settings.tolerance);
}
