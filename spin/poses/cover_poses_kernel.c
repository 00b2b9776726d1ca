/* Covers batches of motors with up to four non-null axes, in the notation of layout.h. A is the
 * cover of R, and t is the vector part of 2 D ~R / N, where N is the norm R ~R. */
#define CONSTANT_SIZES 1
#include "spin/cover/tuned/cover_small.h"
#include "spin/poses/small_io.h"

typedef struct cover_job {
    pose_table table;
    small_metric metric;
    double tolerance;
    bool dual, wants_defects;
} cover_job;

/* Entry i of t. A blade of R that has axis i brings in the square of that axis. */
KERNEL_INLINE lanes translation(const lanes *motor, const lanes *weighted, unsigned i,
                                const pose_table *table, pose_shape shape) {
    lanes plain = lanes_all(0), squared = lanes_all(0);
    EACH_BLADE(k, shape.axes) {
        const spin_place term = spin_place_in_product(0, i, k);
        const lanes partner = motor[half_length(shape) + term.index];
        lanes *sum = !shape.euclidean && clifford_even_blade(k) >> i & 1 ? &squared : &plain;
        *sum = lanes_add_product(*sum, term.sign < 0, weighted[k], partner);
    }
    return shape.euclidean ? plain : lanes_fma(squared, lanes_all(table->squares[i]), plain);
}

/* spin_row_defect in lanes, for three positive axes. */
KERNEL_INLINE lanes quaternion_defect(const lanes *motor, lanes norm, pose_shape shape) {
    const lanes scale_error = lanes_abs(norm - 1) / lanes_max(norm + norm, lanes_all(2));
    if (shape.copies)
        return scale_error;
    const lanes longer = lanes_max(sum_of_squares(motor + 4, 3), norm);
    return lanes_max(scale_error, lanes_abs(quadric(motor, 4, false)) / lanes_sqrt(norm * longer));
}

/* A bit for each dual quaternion whose defect is below half the tolerance, found without dividing.
 * The general method judges the others. */
KERNEL_INLINE unsigned unit_lanes(const lanes *motor, lanes norm, double tolerance) {
    const lanes dot = quadric(motor, 4, false),
                longer = lanes_max(sum_of_squares(motor + 4, 3), norm);
    return lanes_greater_bits(lanes_all(tolerance), lanes_abs(norm - 1)) &
           lanes_greater_bits(tolerance * tolerance / 4 * norm * longer, dot * dot);
}

/* The relative error that boosts cause in t, as cover_poses.c estimates it. */
KERNEL_INLINE lanes translation_loss(const lanes *motor, const small_norm *norm, pose_shape shape) {
    const lanes zero = lanes_all(0);
    lanes largest = zero;
    EACH_BLADE(k, shape.axes)
        largest = lanes_max_abs(motor[half_length(shape) + k], largest);
    const lanes loss =
        spin_translation_rounding(shape.axes + 1) * (norm->size - norm->value) / norm->divisor;
    return lanes_if_greater(largest, zero, loss, zero);
}

/* Covers LANES rows. Returns a bit for each whose pose is final. */
KERNEL_INLINE unsigned cover_vector(double *poses, const double *rows, const cover_job *job,
                                    pose_shape shape, lanes *defect) {
    const unsigned n = shape.axes;
    const small_metric *metric = shape.euclidean ? NULL : &job->metric;
    lanes row[SPIN_SMALL_BLADES], motor[SPIN_SMALL_BLADES], weighted[SPIN_SMALL_BLADES / 2];
    lanes x[SPIN_SMALL_POSE], pose[SPIN_SMALL_POSE];
    load_items(row, rows, row_length(shape), LANES);
    EACH_BLADE(k, n + 1) {
        const spin_place *place = &job->table.places[k];
        /* In place of D, this puts t where the test for finite numbers will see it. */
        if (shape.copies && k >= 4)
            motor[k] = k < 7 ? row[k - 4] : lanes_all(0);
        else /* NOLINTNEXTLINE(clang-analyzer-core.*): fill_table has set every place in use. */
            motor[k] = shape.standard ? row[k] : row[place->index] * place->sign;
    }

    const bool dual = shape.euclidean && !shape.standard && job->dual,
               quaternions = shape.copies || dual;
    *defect = quaternions ? lanes_all(0) : versor_defect(motor, n + 1);
    const small_norm norm = weigh_rotor(weighted, motor, n, metric, *defect);
    unsigned sound = norm.sound & moderate_lanes(motor, n + 1);
    if (dual)
        sound &= unit_lanes(motor, norm.value, job->tolerance);
    else if (n >= 3 && !shape.copies)
        sound &= lanes_greater_bits(lanes_all(job->tolerance), *defect);
    if (job->wants_defects && quaternions)
        *defect = quaternion_defect(motor, norm.value, shape);
    else if (job->wants_defects && metric)
        *defect = lanes_max(translation_loss(motor, &norm, shape), *defect);

    cover_weighted(x, motor, weighted, n, metric);
    UNROLL
    for (unsigned i = 0; i < n; i++) {
        /* Adding zero changes -0 to 0. */
        UNROLL
        for (unsigned j = 0; j < n; j++)
            pose[i * (n + 1) + j] = i == j ? x[i * n + j] : x[i * n + j] + 0.0;
        pose[i * (n + 1) + n] =
            shape.copies ? row[i] : translation(motor, weighted, i, &job->table, shape);
    }
    store_items(poses, pose_length(shape), pose, pose_length(shape), LANES);
    return sound;
}

KERNEL_INLINE uint64_t cover_all(const pose_vectors *vectors, pose_shape shape) {
    const spin_pose_layout *layout = vectors->layout;
    cover_job job;
    fill_table(&job.table, layout, shape);
    EACH_BLADE(k, shape.axes)
        job.metric.weight[k] = spin_rotor_weight(layout, k);
    memcpy(job.metric.square, job.table.squares, shape.axes * sizeof(double));
    job.tolerance = vectors->block->setting->tolerance;
    job.dual = layout->kind == SPIN_ROW_DUAL_QUATERNION;
    job.wants_defects = vectors->defects;
    uint64_t doubtful = 0;
    /* For all the compiler knows, storing a pose changes its arguments. These stay in registers. */
    const double *const in = vectors->in;
    double *const out = vectors->out;
    const bool streaming = vectors->block->streaming;
    for (size_t first = 0, end = vectors->count * LANES; first < end; first += LANES) {
        const double *rows = in + first * row_length(shape);
        double *poses = out + first * pose_length(shape);
        if (streaming) {
            fetch_ahead(rows, LANES * row_length(shape), VECTORS_AHEAD);
            fetch_ahead(poses, LANES * pose_length(shape), VECTORS_AHEAD);
        }
        lanes defect;
        const unsigned final = cover_vector(poses, rows, &job, shape, &defect);
        if (job.wants_defects)
            lanes_store(vectors->defects + first, defect);
        if (__builtin_expect(final != LANES_ALL_BITS, 0))
            doubtful |= clifford_doubt(first, final ^ LANES_ALL_BITS);
    }
    return doubtful;
}

static uint64_t cover_vectors(const pose_vectors *vectors) {
    return RUN_BY_SHAPE(vectors->layout, cover_all, vectors);
}

uint64_t CLIFFORD_KERNEL(spin_cover_small_poses)(const clifford_block *block) {
    const spin_pose_layout layout = spin_layout_of(block);
    return RUN_BY_SHAPE(&layout, run_in_vectors, cover_vectors, block, &layout, false);
}
