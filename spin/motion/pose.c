/* Converts between poses and motors. A pose [A t] is the rigid motion x -> A x + t, and a motor is
 * the rotor for it in an algebra with one null axis.
 *
 * The motor is (1 + t e_null / 2) R, where R lifts A. Only A goes through the lift, so the error of
 * a rounded A never mixes with t, and covering the motor gives t back. */
#include "spin/batch/fallback.h"
#include "spin/checks.h"
#include "spin/factors/factors.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Poses go to the batch functions in chunks. The motors of a chunk take at most this many doubles,
 * unless one alone is longer, so they stay in the cache between the stages. */
enum { CHUNK_DOUBLES = 4096 };

/* The most poses in a chunk. It bounds the statuses on the stack, and is enough to hide the cost of
 * a call. */
enum { CHUNK_POSES = 128 };

static size_t null_axis(const clifford_algebra *algebra) {
    return (size_t)(strchr(algebra->metric, '0') - algebra->metric);
}

/* The algebra's axis for an axis of the pose, both counted from 0. */
static size_t around(size_t null, size_t axis) {
    return axis + (axis >= null);
}

/* Makes the algebra of the non-null axes. */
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

/* The conversions below take count poses, and loop over those innermost, so that places and
 * signs are worked out once for all of them. */

/* Copies the matrix A of each pose. If its translation is not finite, a NaN is put into the copy,
 * so that the lift refuses the pose. */
static void copy_linear_parts(size_t n, size_t count, double *linear, const double *poses) {
    const size_t m = n - 1;
    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < m; j++)
            for (size_t k = 0; k < count; k++)
                linear[(k * m + i) * m + j] = poses[(k * m + i) * n + j];
    for (size_t row = 0; row < count * m; row++)
        if (!isfinite(poses[row * n + m]))
            linear[row * m] = NAN;
}

/* Writes (1 + t e_null / 2) R for each pose, given the dense rotors R of the non-null axes. */
static void make_motors(const clifford_algebra *algebra, size_t count, double *motors,
                        const double *rotors, const double *poses) {
    const size_t n = algebra->n, null = null_axis(algebra), length = (size_t)1 << (n - 1);
    memset(motors, 0, count * length * sizeof *motors);
    for (size_t index = 0; index < length / 2; index++) {
        const clifford_blade own = clifford_even_blade(index), blade = own + (own >> null << null);
        const double *rotor = rotors + index;
        for (size_t k = 0; k < count; k++)
            motors[k * length + (blade >> 1)] = rotor[k * (length / 2)];
        const int null_sign = clifford_blade_sign(algebra, algebra->null, blade);
        for (size_t i = 0; i + 1 < n; i++) {
            const clifford_blade axis = (clifford_blade)1 << around(null, i);
            const clifford_blade with_null = blade | algebra->null;
            const double half = 0.5 * null_sign * clifford_blade_sign(algebra, axis, with_null);
            const double *shift = poses + i * n + n - 1;
            double *term = motors + ((axis ^ with_null) >> 1);
            for (size_t k = 0; k < count; k++)
                term[k * length] += half * shift[k * (n - 1) * n] * rotor[k * (length / 2)];
        }
    }
}

static void reverse_motors(size_t length, size_t count, double *out, const double *motors) {
    for (size_t index = 0; index < length; index++) {
        const double sign = clifford_blade_grade(clifford_even_blade(index)) & 2 ? -1 : 1;
        for (size_t k = 0; k < count; k++)
            out[k * length + index] = sign * motors[k * length + index];
    }
}

/* Reads poses from the matrices of their inverse motions. In such a matrix the null axis's row
 * holds the inner products <t, e_i>, unmixed with A, so a large boost in A costs t no accuracy. */
static void read_poses(const clifford_algebra *algebra, size_t count, double *poses,
                       const double *inverses) {
    const size_t n = algebra->n, null = null_axis(algebra), size = (n - 1) * n;
    for (size_t i = 0; i + 1 < n; i++)
        for (size_t j = 0; j < n; j++) {
            const size_t row = j + 1 < n ? around(null, j) : null, column = around(null, i);
            const double sign = clifford_axis_square(algebra, column) *
                                (row == null ? 1 : clifford_axis_square(algebra, row));
            for (size_t k = 0; k < count; k++)
                poses[k * size + i * n + j] = 0 + sign * inverses[(k * n + row) * n + column];
        }
}

/* ---- Batches ---- */

typedef struct pose_batch {
    const clifford_algebra *algebra;
    clifford_algebra *space; /* only in a lift */
    size_t chunk, pose_size, motor_size;
    spin_options options;
    double *scratch; /* for each pose of a chunk, a matrix and a rotor */
    clifford_status statuses[CHUNK_POSES];
} pose_batch;

static clifford_status batch_start(pose_batch *batch, bool lift) {
    const size_t n = batch->algebra->n;
    if (n > SPIN_BATCH_AXES)
        return CLIFFORD_TOO_MANY_TERMS;
    batch->pose_size = (n - 1) * n;
    batch->motor_size = (size_t)1 << (n - 1);
    batch->chunk = CHUNK_POSES;
    while (batch->chunk > 1 && batch->chunk * batch->motor_size > CHUNK_DOUBLES)
        batch->chunk /= 2;
    const size_t each = n * n + (lift ? batch->motor_size / 2 : batch->motor_size);
    batch->scratch = calloc(batch->chunk * each, sizeof *batch->scratch);
    if (!batch->scratch)
        return CLIFFORD_NO_MEMORY;
    return lift ? make_space(batch->algebra, &batch->space) : CLIFFORD_OK;
}

static void lift_chunk(pose_batch *batch, size_t count, double *motors, const double *poses) {
    const size_t n = batch->algebra->n;
    double *linear = batch->scratch, *rotors = linear + count * n * n;
    copy_linear_parts(n, count, linear, poses);
    (void)spin_lift_batch(batch->space, count, linear, rotors, batch->statuses, &batch->options);
    make_motors(batch->algebra, count, motors, rotors, poses);
    /* The first non-zero coefficient must be positive. If the scalar part is zero, that may now be
     * a term of the translation, so the sign is checked again. */
    const spin_batch written = {.algebra = batch->algebra, .out = motors};
    for (size_t k = 0; k < count; k++)
        if (motors[k * batch->motor_size] == 0)
            spin_batch_fix_signs(&written, k, 1);
}

static void cover_chunk(pose_batch *batch, size_t count, double *poses, const double *motors) {
    double *reversed = batch->scratch + count * batch->algebra->n * batch->algebra->n;
    reverse_motors(batch->motor_size, count, reversed, motors);
    (void)spin_cover_batch(batch->algebra, count, reversed, batch->scratch, batch->statuses,
                           &batch->options);
    read_poses(batch->algebra, count, poses, batch->scratch);
}

/* Fills the result of every failed pose with NaN, and returns the first failure. A refused pose
 * already has a NaN in its result. Any other result that is not finite has overflowed. */
static clifford_status finish_chunk(pose_batch *batch, size_t count, size_t size, double *results) {
    if (clifford_all_finite(count * size, results))
        return CLIFFORD_OK;
    clifford_status first = CLIFFORD_OK;
    for (size_t k = 0; k < count; k++, results += size) {
        if (!batch->statuses[k] && !clifford_all_finite(size, results))
            batch->statuses[k] = CLIFFORD_OVERFLOW;
        for (size_t j = 0; batch->statuses[k] && j < size; j++)
            results[j] = NAN;
        first = first ? first : batch->statuses[k];
    }
    return first;
}

static clifford_status run_chunks(pose_batch *batch, size_t count, const double *in, double *out,
                                  clifford_status *each, bool lift) {
    const size_t in_size = lift ? batch->pose_size : batch->motor_size;
    const size_t out_size = lift ? batch->motor_size : batch->pose_size;
    clifford_status first_failure = CLIFFORD_OK;
    for (size_t first = 0; first < count; first += batch->chunk) {
        const size_t length = count - first < batch->chunk ? count - first : batch->chunk;
        double *results = out + first * out_size;
        (lift ? lift_chunk : cover_chunk)(batch, length, results, in + first * in_size);
        const clifford_status status = finish_chunk(batch, length, out_size, results);
        first_failure = first_failure ? first_failure : status;
        if (each)
            memcpy(each + first, batch->statuses, length * sizeof *each);
        if (batch->options.defects)
            batch->options.defects += length;
    }
    return first_failure;
}

static clifford_status run(const clifford_algebra *algebra, size_t count, const double *in,
                           double *out, clifford_status *each, const spin_options *options,
                           bool lift) {
    pose_batch batch = {.algebra = algebra};
    clifford_status status =
        count ? spin_pose_check(algebra, out, in) : spin_pose_check(algebra, &batch, &batch);
    if (status || (status = spin_options_read(&batch.options, options)) ||
        (status = batch_start(&batch, lift))) {
        for (size_t k = 0; each && k < count; k++)
            each[k] = status;
    } else {
        status = run_chunks(&batch, count, in, out, each, lift);
    }
    free(batch.scratch);
    clifford_algebra_free(batch.space);
    return status;
}

clifford_status spin_lift_poses(const clifford_algebra *algebra, size_t count, const double *poses,
                                double *motors, clifford_status *each,
                                const spin_options *options) {
    return run(algebra, count, poses, motors, each, options, true);
}

clifford_status spin_cover_poses(const clifford_algebra *algebra, size_t count,
                                 const double *motors, double *poses, clifford_status *each,
                                 const spin_options *options) {
    return run(algebra, count, motors, poses, each, options, false);
}

/* ---- Single poses ---- */

static clifford_status check_matrix(const clifford_algebra *algebra, const double *pose,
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
    return CLIFFORD_OK;
}

clifford_status spin_pose_from_inverse(const clifford_algebra *algebra, double *pose,
                                       const double *inverse) {
    const clifford_status status = check_matrix(algebra, pose, inverse);
    if (!status)
        read_poses(algebra, 1, pose, inverse);
    return status;
}

clifford_status spin_pose_from_matrix(const clifford_algebra *algebra, double *pose,
                                      const double *matrix) {
    const clifford_status status = check_matrix(algebra, pose, matrix);
    if (status)
        return status;
    const size_t n = algebra->n, null = null_axis(algebra);
    /* The null axis's row holds -<t, A e_j>, and A preserves the inner product. */
    for (size_t i = 0; i + 1 < n; i++) {
        double shift = 0;
        for (size_t j = 0; j + 1 < n; j++) {
            const size_t column = around(null, j);
            const double entry = pose[i * n + j] = matrix[around(null, i) * n + column];
            shift -= clifford_axis_square(algebra, column) * entry * matrix[null * n + column];
        }
        pose[i * n + n - 1] = shift;
    }
    return clifford_all_finite((n - 1) * n, pose) ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

/* Writes the factors of a pose: the shears of its translation, then the factors of A with their
 * axes renumbered around the null axis. */
static clifford_status join(const clifford_algebra *algebra, spin_factors *out,
                            const spin_factors *linear, const double *pose) {
    const size_t n = algebra->n, null = null_axis(algebra);
    spin_factors joined = {0};
    clifford_status status = CLIFFORD_OK;
    for (size_t i = 0; !status && i + 1 < n; i++) {
        const size_t axis = around(null, i);
        const double sine = -clifford_axis_square(algebra, axis) * pose[i * n + n - 1] / 2;
        if (sine != 0)
            status = spin_factors_push(&joined, spin_shear(axis + 1, null + 1, sine));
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
        copy_linear_parts(algebra->n, 1, linear, pose);
        status = spin_factorize(space, &factors, linear, options);
    }
    if (!status)
        status = join(algebra, out, &factors, pose);
    spin_factors_clear(&factors);
    free(linear);
    clifford_algebra_free(space);
    return status;
}
