/* The general lift of poses to motors, or to any other layout of layout.h.
 *
 * Only A goes through the lift, so the error of a rounded A never mixes with t, and covering the
 * motor gives t back. */
#include "spin/poses/general.h"

#include <math.h>
#include <stdlib.h>

/* Poses go to spin_lift_batch in chunks. The rows of a chunk take at most this many doubles, unless
 * one alone is longer, so they stay in the cache between the stages. */
enum { CHUNK_DOUBLES = 4096 };

/* The most poses in a chunk. It bounds the statuses on the stack, and is enough to hide the cost of
 * a call. */
enum { CHUNK_POSES = 128 };

/* Writes the row of each pose, given the dense rotors R. The loops over the poses are innermost, so
 * that places and signs are worked out once for all of them. */
static void make_rows(const spin_pose_layout *layout, size_t count, double *rows,
                      const double *rotors, const double *poses) {
    const size_t half = spin_half_length(layout), length = spin_row_length(layout);
    const size_t axes = layout->axes, size = spin_pose_length(layout);
    const bool copies = layout->kind == SPIN_ROW_TRANSLATION_QUATERNION;
    memset(rows, 0, count * length * sizeof *rows);
    for (size_t index = 0; index < half; index++) {
        const spin_place own = spin_place_in_row(layout, index);
        for (size_t k = 0; k < count; k++)
            rows[k * length + own.index] += own.sign * rotors[k * half + index];
        for (unsigned i = 0; !copies && i < axes; i++) {
            const spin_place term = spin_place_in_product(layout->negative, i, index);
            const spin_place place = spin_place_in_row(layout, half + term.index);
            const double factor = 0.5 * term.sign * place.sign;
            for (size_t k = 0; k < count; k++)
                rows[k * length + place.index] +=
                    factor * poses[k * size + i * (axes + 1) + axes] * rotors[k * half + index];
        }
    }
    for (size_t k = 0; copies && k < count; k++)
        for (size_t i = 0; i < axes; i++)
            rows[k * length + i] = poses[k * size + i * (axes + 1) + axes];
}

/* Whether the first non-zero coefficient of a motor belongs to D. That can happen at a half-turn,
 * and the sign of R is then not the motor's. */
static bool starts_with_translation(const spin_pose_layout *layout, const double *motor) {
    size_t leading = 0;
    while (leading + 1 < spin_row_length(layout) && motor[leading] == 0)
        leading++;
    return clifford_even_blade(leading) >> layout->null & 1;
}

/* Lifts one pose again as a sparse multivector, so that spin_lift_pose settles its sign. */
static clifford_status lift_by_terms(const spin_batch *batch, size_t item) {
    const spin_pose_layout *layout = batch->context;
    const spin_options options = spin_batch_item_options(batch, item);
    clifford_multivector motor = {0};
    clifford_status status = spin_lift_pose(batch->algebra, &motor,
                                            batch->in + item * spin_pose_length(layout), &options);
    if (!status)
        status = clifford_to_dense_even(batch->algebra, batch->out + item * spin_row_length(layout),
                                        &motor);
    clifford_multivector_clear(&motor);
    return status;
}

static void lift_chunk(spin_batch *batch, const spin_pose_lifter *lifter, size_t first,
                       size_t count) {
    const spin_pose_layout *layout = batch->context;
    const size_t length = spin_row_length(layout), size = spin_pose_length(layout);
    const double *poses = batch->in + first * size;
    double *rows = batch->out + first * length;
    double *linear = lifter->scratch, *rotors = linear + count * size;
    const spin_options options = spin_batch_item_options(batch, first);
    clifford_status statuses[CHUNK_POSES];
    spin_copy_linear_parts(layout->axes, count, linear, poses);
    (void)spin_lift_batch(lifter->space, count, linear, rotors, statuses, &options);
    make_rows(layout, count, rows, rotors, poses);
    for (size_t k = 0; k < count; k++, rows += length) {
        clifford_status status = statuses[k];
        if (!status && !clifford_all_finite(length, rows))
            status = CLIFFORD_OVERFLOW;
        if (!status && layout->kind == SPIN_ROW_MOTOR && starts_with_translation(layout, rows))
            status = lift_by_terms(batch, first + k);
        if (status)
            spin_batch_refuse(batch, first + k, length, status);
    }
}

void spin_pose_lifter_clear(spin_pose_lifter *lifter) {
    clifford_algebra_free(lifter->space);
    free(lifter->scratch);
}

void spin_lift_poses_general(spin_batch *batch, spin_pose_lifter *lifter, size_t first,
                             size_t count) {
    const spin_pose_layout *layout = batch->context;
    const size_t length = spin_row_length(layout), end = first + count;
    size_t chunk = CHUNK_POSES;
    while (chunk > 1 && chunk * length > CHUNK_DOUBLES)
        chunk /= 2;
    if (!lifter->scratch)
        lifter->scratch =
            malloc(chunk * (spin_pose_length(layout) + spin_half_length(layout)) * sizeof(double));
    clifford_status status = lifter->scratch ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
    if (!status && !lifter->space)
        status = spin_make_space(batch->algebra, &lifter->space);
    for (size_t item = first; status && item < end; item++)
        spin_batch_refuse(batch, item, length, status);
    for (; !status && first < end; first += chunk)
        lift_chunk(batch, lifter, first, end - first < chunk ? end - first : chunk);
}
