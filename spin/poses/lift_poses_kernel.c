/* Lifts batches of poses with up to four non-null axes, in the notation of layout.h. The matrix A
 * is lifted by the steps of spin/lift/tuned/fused_reduce.h, and its rotor R is then multiplied by
 * the translation t. Where that leaves R in doubt, as at a half-turn, A is lifted again in
 * lockstep. */
#define CONSTANT_SIZES 1
#include "spin/lift/tuned/fused_expand.h"
#include "spin/lift/tuned/lockstep.h"
#include "spin/poses/small_io.h"

/* This many vectors of poses are begun before the first is finished. The division and the square
 * root of each then overlap with the work on the others. */
#define IN_FLIGHT 4U

/* The squared length of t is compared with this. A kernel's R is below the root of the largest
 * double, so no term of D can then overflow. A longer t, or one that is not finite, goes to the
 * general method. */
#define LONGEST_SQUARED 0x1p600

/* Writes a multiple of the rotor of A, and overwrites x. Returns the scale that makes it a unit. */
KERNEL_INLINE lanes lift_linear_part(lanes *rotor, lanes *x, fused_metric metric,
                                     fused_check *out) {
    const unsigned base = base_axes(metric);
    fused_check check = begin_check();
    lanes scale_squared = lanes_all(1);
    UNROLL
    for (unsigned k = metric.n - 1; k >= base; k--)
        scale_squared *= reduce_axis(x, metric, k, &check);
    const lanes scale = lanes_sqrt(scale_squared / lift_base(rotor, x, metric, &check));
    UNROLL
    for (unsigned k = base; k < metric.n; k++)
        double_in_lanes(rotor, x, metric, k, k - 1);
    *out = check;
    return scale;
}

/* lift_linear_part has one unrolled copy for each metric whose first axis is positive, given by the
 * number of axes and the mask of the negative ones. That is enough, since negating a metric only
 * negates the bivector part of R. */
typedef lanes linear_lift(lanes *rotor, lanes *x, fused_check *check);
#define EACH_METRIC(f)                                                                             \
    f(1, 0) f(2, 0) f(2, 2) f(3, 0) f(3, 2) f(3, 4) f(3, 6) f(4, 0) f(4, 2) f(4, 4) f(4, 6)        \
        f(4, 8) f(4, 10) f(4, 12) f(4, 14)
#define DEFINE(n, negative)                                                                        \
    static lanes lift_##n##_##negative(lanes *restrict rotor, lanes *restrict x,                   \
                                       fused_check *check) {                                       \
        return lift_linear_part(rotor, x, (fused_metric){n, negative}, check);                     \
    }
EACH_METRIC(DEFINE)
#define ROW(n, negative) [n][(negative) / 2] = lift_##n##_##negative,
static linear_lift *const LINEAR_LIFTS[SPIN_SMALL_SPACE + 1][SPIN_SMALL_BLADES / 2] = {
    EACH_METRIC(ROW)};

typedef struct lift_job {
    pose_table table;
    linear_lift *lift;
    unsigned negative;
    double tolerance, bivector_sign;
    const double *poses;
    double *rows, *defects;
} lift_job;

/* Writes D = t R / 2 after R. A blade of R that has axis i brings in the square of that axis. */
KERNEL_INLINE void translate(lanes *motor, const lanes *t, const pose_table *table,
                             pose_shape shape) {
    const unsigned half = (unsigned)half_length(shape);
    EACH_BELOW(k, half)
        motor[half + k] = lanes_all(0);
    EACH_BELOW(i, shape.axes) {
        const lanes plain = 0.5 * t[i],
                    squared = shape.euclidean ? plain : plain * table->squares[i];
        EACH_BELOW(k, half) {
            const spin_place term = spin_place_in_product(0, i, k);
            const lanes factor = clifford_even_blade(k) >> i & 1 ? squared : plain;
            lanes *sum = &motor[half + term.index];
            *sum = lanes_add_product(*sum, term.sign < 0, factor, motor[k]);
        }
    }
}

/* A vector of poses whose A has been lifted. */
typedef struct begun {
    lanes rotor[SPIN_SMALL_BLADES / 2], scale, t[SPIN_SMALL_SPACE];
    fused_check check;
} begun;

KERNEL_INLINE void begin_vector(begun *b, const double *poses, const lift_job *job,
                                pose_shape shape) {
    const unsigned n = shape.axes;
    lanes pose[SPIN_SMALL_POSE], x[SPIN_SMALL_POSE];
    load_items(pose, poses, pose_length(shape), LANES);
    EACH_BELOW(i, n) {
        EACH_BELOW(j, n)
            x[i * n + j] = pose[i * (n + 1) + j];
        b->t[i] = pose[i * (n + 1) + n];
    }
    b->scale = shape.euclidean ? lift_linear_part(b->rotor, x, (fused_metric){n, 0}, &b->check)
                               : job->lift(b->rotor, x, &b->check);
}

/* Writes the rows and the defects of a vector of poses, and returns a bit for each that is final.
 * A second try has a lockstep, with which it lifts A again. */
KERNEL_INLINE unsigned finish_vector(const begun *b, const lift_job *job, size_t first,
                                     lockstep *again, unsigned null, pose_shape shape) {
    lanes motor[SPIN_SMALL_BLADES], row[SPIN_SMALL_BLADES], t_squares = lanes_all(0);
    EACH_BELOW(i, shape.axes) {
        row[i] = b->t[i];
        t_squares = lanes_fma(b->t[i], b->t[i], t_squares);
    }
    const lanes scale = lanes_times_sign(b->scale, b->rotor[0]);
    const lanes bivector_scale = shape.euclidean ? scale : scale * job->bivector_sign;
    /* Adding zero changes -0 to 0. */
    EACH_BELOW(k, half_length(shape))
        motor[k] = lanes_fma(
            b->rotor[k], clifford_blade_grade(clifford_even_blade(k)) == 2 ? bivector_scale : scale,
            lanes_all(0));
    const fused_metric metric = {shape.axes, shape.euclidean ? 0 : job->negative};
    const unsigned clear =
        clear_lanes(&b->check, metric, motor[0]) & sound_lanes(&b->check, job->tolerance);
    unsigned redone = 0;
    if (again) {
        lanes pose[SPIN_SMALL_POSE];
        load_items(pose, job->poses + first * pose_length(shape), pose_length(shape), LANES);
        EACH_BELOW(k, shape.axes * shape.axes)
            again->x[k] = pose[k + k / shape.axes];
        redone = ~clear & CLIFFORD_KERNEL(spin_lift_in_lockstep)(again);
        EACH_BELOW(k, half_length(shape))
            motor[k] = lanes_select(redone, again->rotor[k], motor[k]);
    }
    if (job->defects) {
        const lanes defect = lanes_sqrt(b->check.squares);
        lanes_store(job->defects + first,
                    redone ? lanes_select(redone, again->defect, defect) : defect);
    }
    if (!shape.copies)
        translate(motor, b->t, &job->table, shape);
    EACH_BELOW(k, held_terms(shape)) {
        const spin_place *place = &job->table.places[k];
        if (shape.standard)
            row[k] = motor[k];
        else /* NOLINTNEXTLINE(clang-analyzer-core.*): fill_table has set every place in use. */
            row[place->index] = lanes_fma(motor[k], lanes_all(place->sign), lanes_all(0));
    }
    unsigned final = (clear | redone) & lanes_greater_bits(lanes_all(LONGEST_SQUARED), t_squares);
    if (!shape.standard && redone && null)
        final &= ~CLIFFORD_KERNEL(spin_settle_motors)(again, row, null, redone);
    store_items(job->rows + first * row_length(shape), row_length(shape), row, row_length(shape),
                LANES);
    return final;
}

/* This is kept out of line, so that the first try makes no call and its values stay in registers.
 */
static __attribute__((noinline)) unsigned
finish_again(const begun *b, const lift_job *job, size_t first, const spin_pose_layout *layout) {
    lockstep again;
    lanes room[SPIN_SMALL_BLADES];
    lockstep_begin(&again, layout->axes, layout->negative, job->tolerance, room);
    const unsigned null = layout->kind == SPIN_ROW_MOTOR ? 1U << layout->null : 0;
    return RUN_BY_SHAPE(layout, finish_vector, b, job, first, &again, null);
}

KERNEL_INLINE uint64_t lift_all(const pose_vectors *all, pose_shape shape) {
    const spin_pose_layout *layout = all->layout;
    const bool negated = layout->negative & 1, streaming = all->block->streaming;
    const clifford_blade differing = layout->negative ^ (negated ? (1U << shape.axes) - 1 : 0);
    lift_job job;
    fill_table(&job.table, layout, shape);
    job.lift = LINEAR_LIFTS[shape.axes][differing / 2];
    job.negative = (unsigned)differing;
    job.tolerance = all->block->setting->tolerance;
    job.bivector_sign = negated ? -1 : 1;
    job.poses = all->in;
    job.rows = all->out;
    job.defects = all->defects;
    uint64_t doubtful = 0;
    begun waiting[IN_FLIGHT];
    for (size_t first = 0, left = all->count; left > 0;) {
        const size_t vectors = left < IN_FLIGHT ? left : IN_FLIGHT;
        for (size_t v = 0; v < vectors; v++) {
            const double *poses = job.poses + (first + v * LANES) * pose_length(shape);
            if (streaming) {
                fetch_ahead(poses, LANES * pose_length(shape), VECTORS_AHEAD);
                fetch_ahead(job.rows + (first + v * LANES) * row_length(shape),
                            LANES * row_length(shape), VECTORS_AHEAD);
            }
            begin_vector(&waiting[v], poses, &job, shape);
        }
        for (size_t v = 0; v < vectors; v++, first += LANES, left--)
            if (__builtin_expect(
                    finish_vector(&waiting[v], &job, first, NULL, 0, shape) != LANES_ALL_BITS, 0))
                doubtful |= clifford_doubt(first, finish_again(&waiting[v], &job, first, layout) ^
                                                      LANES_ALL_BITS);
    }
    return doubtful;
}

static uint64_t lift_vectors(const pose_vectors *vectors) {
    return RUN_BY_SHAPE(vectors->layout, lift_all, vectors);
}

uint64_t CLIFFORD_KERNEL(spin_lift_small_poses)(const clifford_block *block) {
    const spin_pose_layout layout = spin_layout_of(block);
    return RUN_BY_SHAPE(&layout, run_in_vectors, lift_vectors, block, &layout, true);
}
