/* The general lift of poses to motors, or to any other layout of layout.h.
 *
 * Only A goes through the lift, so the error of a rounded A never mixes with t, and covering the
 * motor gives t back. */
#include "spin/lift/sign.h"
#include "spin/poses/general.h"

#include <math.h>
#include <stdlib.h>

/* Poses go to spin_lift_batch in chunks. The rows of a chunk take at most this many doubles, unless
 * one alone is longer, so they stay in the cache between the stages. */
enum { CHUNK_DOUBLES = 4096 };

/* A term of D past this share of the largest is not noise, whatever the defect of A. */
static const double CLEAR_SHARE =
    2 * SPIN_TRANSLATION_NOISE * SPIN_NOISE_PER_DEFECT * SPIN_ROUNDED_DEFECT;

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

/* At a half-turn the first non-zero coefficient of a motor may belong to D, and the sign of R is
 * then not the motor's. This makes that coefficient positive, or returns false if it may be noise.
 */
static bool settle_sign(const spin_pose_layout *layout, double *motor) {
    const size_t length = spin_row_length(layout);
    size_t leading = 0;
    while (leading + 1 < length && motor[leading] == 0)
        leading++;
    if (!(clifford_even_blade(leading) >> layout->null & 1))
        return true;
    double largest = 0;
    for (size_t k = leading; k < length; k++)
        if (clifford_even_blade(k) >> layout->null & 1 && fabs(motor[k]) > largest)
            largest = fabs(motor[k]);
    const double sign = copysign(1, motor[leading]);
    for (size_t k = leading; k < length; k++)
        motor[k] = sign * motor[k] + 0.0;
    return motor[leading] > CLEAR_SHARE * largest;
}

/* Lifts one pose again as a sparse multivector, so that spin_lift_pose settles its sign. */
static clifford_status lift_by_terms(const clifford_algebra *algebra, double *row,
                                     const double *pose, spin_options options, size_t item) {
    options.defects = options.defects ? options.defects + item : NULL;
    CLIFFORD_TEMPORARY clifford_multivector motor = {0};
    CLIFFORD_TRY(spin_lift_pose(algebra, &motor, pose, &options));
    return clifford_to_dense_even(algebra, row, &motor);
}

/* space is the algebra of the non-null axes. */
static clifford_status lift_chunk(const clifford_block *block, const clifford_algebra *space,
                                  double *scratch, size_t first, size_t count) {
    const spin_pose_layout layout = spin_layout_of(block);
    const size_t length = spin_row_length(&layout), size = spin_pose_length(&layout);
    const double *poses = block->in[0] + first * size;
    double *rows = block->out[0] + first * length;
    double *linear = scratch, *rotors = linear + count * size;
    spin_options options = spin_options_of(block);
    options.defects = options.defects ? options.defects + first : NULL;
    spin_copy_linear_parts(layout.axes, count, linear, poses);
    clifford_status status = spin_lift_batch(space, count, linear, rotors, NULL, &options);
    make_rows(&layout, count, rows, rotors, poses);
    for (size_t k = 0; k < count && !status; k++, rows += length)
        if (!clifford_all_finite(length, rows))
            status = CLIFFORD_OVERFLOW;
        else if (layout.kind == SPIN_ROW_MOTOR && !settle_sign(&layout, rows))
            status = lift_by_terms(block->setting->algebra, rows, poses + k * size, options, k);
    return status;
}

clifford_status spin_lift_poses_general(const clifford_block *block) {
    const spin_pose_layout layout = spin_layout_of(block);
    const size_t length = spin_row_length(&layout), count = block->count;
    const size_t fitting = length < CHUNK_DOUBLES ? CHUNK_DOUBLES / length : 1;
    const size_t chunk = fitting < count ? fitting : count;
    double *scratch =
        malloc(chunk * (spin_pose_length(&layout) + spin_half_length(&layout)) * sizeof *scratch);
    CLIFFORD_SCRATCH clifford_algebra *space = NULL;
    clifford_status status =
        scratch ? spin_make_space(block->setting->algebra, &space) : CLIFFORD_NO_MEMORY;
    for (size_t first = 0; !status && first < count; first += chunk)
        status =
            lift_chunk(block, space, scratch, first, count - first < chunk ? count - first : chunk);
    free(scratch);
    return status;
}
