/* Rigid motions.
 *
 * The motor of x -> A x + t is (1 + t e_null / 2) R, where R lifts A. Only A is lifted, so the
 * rounding of A never mixes with t, and t comes back as it went in. */
#include "spin/pose.h"

#include "spin/factors.h"
#include "spin/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Poses go to the batch functions in chunks of about this many doubles, which stay in cache. */
enum { CHUNK_DOUBLES = 4096, CHUNK_POSES = 256 };

static size_t null_axis(const clifford_algebra *algebra) {
    return (size_t)(strchr(algebra->metric, '0') - algebra->metric);
}

/* The algebra's axis for an axis of the pose, both counted from 0. */
static size_t around(size_t null, size_t axis) {
    return axis + (axis >= null);
}

/* Makes the algebra of the axes that are not null. */
static clifford_status make_space(const clifford_algebra *algebra, clifford_algebra **space) {
    char metric[CLIFFORD_MAX_AXES];
    const size_t null = null_axis(algebra);
    memcpy(metric, algebra->metric, null);
    memcpy(metric + null, algebra->metric + null + 1, algebra->n - null);
    const clifford_status status = clifford_algebra_from_metric(space, metric);
    if (!status)
        (*space)->backend = algebra->backend;
    return status;
}

/* Copies the A of a pose. A translation that is not finite leaves a NaN in the copy, so that
 * whatever checks A refuses the pose. */
static void copy_linear_part(size_t n, double *linear, const double *pose) {
    bool finite = true;
    for (size_t i = 0; i + 1 < n; i++) {
        for (size_t j = 0; j + 1 < n; j++)
            linear[i * (n - 1) + j] = pose[i * n + j];
        finite &= isfinite(pose[i * n + n - 1]) != 0;
    }
    if (!finite)
        linear[0] = NAN;
}

/* ---- Batches ---- */

typedef struct pose_batch {
    const clifford_algebra *algebra;
    size_t null, pose_size, motor_size, chunk;
    spin_options options;
    double *defects;
    clifford_status *each, first_failure;
    clifford_status statuses[CHUNK_POSES];
} pose_batch;

static clifford_status batch_start(pose_batch *batch, const clifford_algebra *algebra, size_t count,
                                   const void *out, const void *in, clifford_status *each,
                                   const spin_options *options) {
    clifford_status status = spin_pose_check(algebra, count ? out : batch, count ? in : batch);
    if (status || (status = spin_options_read(&batch->options, options)))
        return status;
    const size_t n = algebra->n;
    if (n > 32 || (size_t)1 << (n - 1) > CLIFFORD_MAX_TERMS)
        return CLIFFORD_TOO_MANY_TERMS;
    batch->algebra = algebra;
    batch->null = null_axis(algebra);
    batch->pose_size = (n - 1) * n;
    batch->motor_size = (size_t)1 << (n - 1);
    batch->chunk = CHUNK_POSES;
    while (batch->chunk > 1 && batch->chunk * batch->motor_size > CHUNK_DOUBLES)
        batch->chunk /= 2;
    batch->defects = batch->options.defects;
    batch->each = each;
    return CLIFFORD_OK;
}

/* Readies the chunk that starts at first, and returns its length. */
static size_t batch_chunk(pose_batch *batch, size_t first, size_t count) {
    batch->options.defects = batch->defects ? batch->defects + first : NULL;
    return count - first < batch->chunk ? count - first : batch->chunk;
}

static void batch_record(pose_batch *batch, size_t index, clifford_status status, size_t size,
                         double *result) {
    for (size_t k = 0; status && k < size; k++)
        result[k] = NAN;
    if (batch->each)
        batch->each[index] = status;
    if (!batch->first_failure)
        batch->first_failure = status;
}

/* The algebra's blade for a blade of the pose's axes. */
static clifford_blade blade_around(size_t null, clifford_blade blade) {
    return blade + (blade >> null << null);
}

static void make_first_term_positive(size_t length, double *motor) {
    size_t first = 0;
    while (first + 1 < length && motor[first] == 0)
        first++;
    if (motor[first] < 0)
        for (size_t k = first; k < length; k++)
            motor[k] = 0 - motor[k];
}

static clifford_status translate(const pose_batch *batch, double *motor, const double *rotor,
                                 const double *pose) {
    const size_t n = batch->algebra->n, null = batch->null;
    memset(motor, 0, batch->motor_size * sizeof *motor);
    for (size_t k = 0; k < batch->motor_size / 2; k++) {
        const clifford_blade blade = blade_around(null, clifford_even_blade(k));
        const clifford_blade with_null = blade | (clifford_blade)1 << null;
        motor[blade >> 1] = rotor[k];
        /* e_null, and then each axis, moves in from the left past the axes below it. */
        const clifford_blade below_null = ((clifford_blade)1 << null) - 1;
        double half = clifford_blade_is_odd(blade & below_null) ? -rotor[k] / 2 : rotor[k] / 2;
        for (size_t axis = 0; axis < n; axis++) {
            const clifford_blade bit = (clifford_blade)1 << axis;
            if (axis != null) {
                const double term = half * pose[(axis - (axis > null)) * n + n - 1];
                motor[(with_null ^ bit) >> 1] +=
                    blade & bit & batch->algebra->negative ? -term : term;
            }
            if (with_null & bit)
                half = -half;
        }
    }
    make_first_term_positive(batch->motor_size, motor);
    return clifford_all_finite(batch->motor_size, motor) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

clifford_status spin_lift_poses(const clifford_algebra *algebra, size_t count, const double *poses,
                                double *motors, clifford_status *each,
                                const spin_options *options) {
    pose_batch batch = {0};
    clifford_algebra *space;
    clifford_status status = batch_start(&batch, algebra, count, motors, poses, each, options);
    if (status || (status = make_space(algebra, &space)))
        return status;
    const size_t linear_size = (size_t)space->n * space->n, rotor_size = batch.motor_size / 2;
    double *linear = malloc(batch.chunk * (linear_size + rotor_size) * sizeof *linear);
    status = linear ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
    for (size_t first = 0; !status && first < count; first += batch.chunk) {
        const size_t length = batch_chunk(&batch, first, count);
        const double *pose = poses + first * batch.pose_size;
        double *rotors = linear + batch.chunk * linear_size;
        for (size_t k = 0; k < length; k++)
            copy_linear_part(algebra->n, linear + k * linear_size, pose + k * batch.pose_size);
        if (spin_lift_batch(space, length, linear, rotors, batch.statuses, &batch.options) ==
            CLIFFORD_NO_MEMORY)
            status = CLIFFORD_NO_MEMORY;
        for (size_t k = 0; !status && k < length; k++, pose += batch.pose_size) {
            double *motor = motors + (first + k) * batch.motor_size;
            if (!batch.statuses[k])
                batch.statuses[k] = translate(&batch, motor, rotors + k * rotor_size, pose);
            batch_record(&batch, first + k, batch.statuses[k], batch.motor_size, motor);
        }
    }
    free(linear);
    clifford_algebra_free(space);
    return status ? status : batch.first_failure;
}

/* The null axis's row holds -<t, A e_j>, and A preserves the inner product. */
static clifford_status read_pose(const clifford_algebra *algebra, size_t null, double *pose,
                                 const double *matrix) {
    const size_t n = algebra->n;
    for (size_t i = 0; i + 1 < n; i++) {
        double shift = 0;
        for (size_t j = 0; j + 1 < n; j++) {
            const size_t column = around(null, j);
            const double entry = matrix[around(null, i) * n + column];
            pose[i * n + j] = entry;
            shift -= clifford_axis_square(algebra, column) * entry * matrix[null * n + column];
        }
        pose[i * n + n - 1] = shift;
    }
    return clifford_all_finite((n - 1) * n, pose) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

clifford_status spin_cover_poses(const clifford_algebra *algebra, size_t count,
                                 const double *motors, double *poses, clifford_status *each,
                                 const spin_options *options) {
    pose_batch batch = {0};
    clifford_status status = batch_start(&batch, algebra, count, poses, motors, each, options);
    if (status)
        return status;
    const size_t matrix_size = (size_t)algebra->n * algebra->n;
    double *matrices = malloc(batch.chunk * matrix_size * sizeof *matrices);
    status = matrices ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
    for (size_t first = 0; !status && first < count; first += batch.chunk) {
        const size_t length = batch_chunk(&batch, first, count);
        if (spin_cover_batch(algebra, length, motors + first * batch.motor_size, matrices,
                             batch.statuses, &batch.options) == CLIFFORD_NO_MEMORY)
            status = CLIFFORD_NO_MEMORY;
        for (size_t k = 0; !status && k < length; k++) {
            double *pose = poses + (first + k) * batch.pose_size;
            if (!batch.statuses[k])
                batch.statuses[k] =
                    read_pose(algebra, batch.null, pose, matrices + k * matrix_size);
            batch_record(&batch, first + k, batch.statuses[k], batch.pose_size, pose);
        }
    }
    free(matrices);
    return status ? status : batch.first_failure;
}

/* ---- Single poses ---- */

clifford_status spin_pose_from_matrix(const clifford_algebra *algebra, double *pose,
                                      const double *matrix) {
    const clifford_status status = spin_pose_check(algebra, pose, matrix);
    if (status)
        return status;
    const size_t n = algebra->n, null = null_axis(algebra);
    if (!clifford_all_finite(n * n, matrix))
        return CLIFFORD_NOT_FINITE;
    for (size_t i = 0; i < n; i++)
        if (fabs(matrix[i * n + null] - (i == null)) > SPIN_DEFAULT_TOLERANCE)
            return CLIFFORD_NOT_IN_GROUP;
    return read_pose(algebra, null, pose, matrix);
}

/* The shears of the translation, then the factors of the linear part on the algebra's axes. */
static clifford_status join(const clifford_algebra *algebra, spin_factors *out,
                            const spin_factors *linear, const double *pose) {
    const size_t n = algebra->n, null = null_axis(algebra);
    spin_factors joined = {0};
    clifford_status status = CLIFFORD_OK;
    for (size_t i = 0; !status && i + 1 < n; i++) {
        const size_t axis = around(null, i);
        const double sine = -clifford_axis_square(algebra, axis) * pose[i * n + n - 1] / 2;
        const uint16_t low = (uint16_t)(axis < null ? axis + 1 : null + 1);
        const uint16_t high = (uint16_t)(axis < null ? null + 1 : axis + 1);
        if (sine != 0)
            status = spin_factors_push(&joined, (spin_factor){SPIN_SHEAR, {low, high}, 1, sine});
    }
    for (size_t k = 0; !status && k < linear->count; k++) {
        spin_factor factor = linear->items[k];
        for (size_t end = 0; end < 2; end++)
            factor.plane[end] = (uint16_t)(around(null, factor.plane[end] - 1U) + 1);
        status = spin_factors_push(&joined, factor);
    }
    if (!status)
        spin_factors_move(out, &joined);
    spin_factors_clear(&joined);
    return status;
}

clifford_status spin_factorize_pose(const clifford_algebra *algebra, spin_factors *out,
                                    const double *pose, const spin_options *options) {
    clifford_algebra *space;
    clifford_status status = spin_pose_check(algebra, out, pose);
    if (status || (status = make_space(algebra, &space)))
        return status;
    spin_factors factors = {0};
    double *linear = malloc(sizeof *linear * space->n * space->n);
    status = CLIFFORD_NO_MEMORY;
    if (linear) {
        copy_linear_part(algebra->n, linear, pose);
        status = spin_factorize(space, &factors, linear, options);
    }
    if (!status)
        status = join(algebra, out, &factors, pose);
    spin_factors_clear(&factors);
    free(linear);
    clifford_algebra_free(space);
    return status;
}
