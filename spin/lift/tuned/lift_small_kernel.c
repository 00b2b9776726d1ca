/* Lifts batches in two to five axes, none of them null, with one matrix in each lane.
 *
 * It takes the shortcuts of fused_reduce.h: no logarithm or exponential, one rotation and one boost
 * for each column, and a closed form for three axes of one sign. The product of those is still the
 * matrix, so the rotor is that of spin_lift.
 *
 * The code is unrolled for each standard metric, which has p positive axes and then q <= p negative
 * ones. Negating the metric only negates the bivector part of a rotor. Reversing the order of the
 * axes does the same, and renames the blades. So the code for "+++-" serves "---+", and read in
 * reverse it serves "-+++" and "+---". */
#define CONSTANT_SIZES 1
#include "spin/lift/tuned/fused_expand.h"

/* The number of vectors of matrices that go through each stage together. A lift is one long chain
 * of square roots and divisions, each waiting for the last. With several vectors at the same stage,
 * the processor can overlap their chains. */
#define IN_FLIGHT 8U

#define ENTRIES (SPIN_SMALL_AXES * SPIN_SMALL_AXES)

typedef struct small_metric {
    fused_metric standard;
    bool reversed;
} small_metric;

/* A vector of matrices after their steps. */
typedef struct reduced {
    lanes x[ENTRIES];
    lanes scale_squared; /* the product of what reduce_axis has returned */
    fused_check check;
} reduced;

/* The settings of a whole block. The compiler must assume that storing a result may change the
 * block, and would load its fields again; these copies stay in registers. */
typedef struct small_job {
    const double *in;
    double *out;
    double tolerance, bivector_sign;
} small_job;

/* Saves the entries of the leading size x size block that later stages read, once the steps down to
 * the given axis are done. The others are left out, since a store costs as much as a
 * multiplication. */
KERNEL_INLINE void keep_entries(reduced *r, const lanes *x, fused_metric metric, unsigned axis,
                                unsigned size) {
    EACH_BELOW(k, size)
        EACH_BELOW(j, size)
            if (k < axis || j > k || (j == k && like_axes(metric, k)) ||
                second_pass_axes(metric, k) >> j & 1)
                r->x[k * metric.n + j] = x[k * metric.n + j];
}

KERNEL_INLINE void take_first_step(reduced *r, const small_job *job, small_metric metric,
                                   size_t first, size_t count) {
    const unsigned n = metric.standard.n, entries = n * n;
    const bool steps = n > base_axes(metric.standard);
    lanes given[ENTRIES], x[ENTRIES];
    load_items(given, job->in + first * entries, entries, count);
    EACH_BELOW(k, entries)
        x[k] = given[metric.reversed ? entries - 1 - k : k];
    fused_check check = begin_check();
    r->scale_squared = steps ? reduce_axis(x, metric.standard, n - 1, &check) : lanes_all(1);
    r->check = check;
    keep_entries(r, x, metric.standard, n - steps, n);
}

KERNEL_INLINE void take_other_steps(reduced *r, fused_metric metric) {
    const unsigned n = metric.n, base = base_axes(metric);
    if (n <= base + 1)
        return;
    lanes x[ENTRIES];
    EACH_BELOW(k, n - 1)
        EACH_BELOW(j, n - 1)
            x[k * n + j] = r->x[k * n + j];
    UNROLL
    for (unsigned k = n - 2; k >= base; k--)
        r->scale_squared *= reduce_axis(x, metric, k, &r->check);
    keep_entries(r, x, metric, base, n - 1);
}

/* The index in a dense rotor that a blade has when the order of the axes is reversed. */
KERNEL_INLINE size_t reversed_index(size_t index, unsigned n) {
    clifford_blade blade = 0;
    EACH_BELOW(axis, n)
        blade |= (clifford_even_blade(index) >> axis & 1) << (n - 1 - axis);
    return blade >> 1;
}

KERNEL_INLINE uint64_t finish_vector(const clifford_block *block, reduced *r, const small_job *job,
                                     small_metric metric, size_t first, size_t count) {
    const unsigned n = metric.standard.n, length = 1U << (n - 1);
    lanes rotor[SPIN_SMALL_BLADES], result[SPIN_SMALL_BLADES];
    /* One square root normalises all the steps. The products below do not depend on it, so the
     * processor computes both at once. */
    lanes scale = lanes_sqrt(r->scale_squared / lift_base(rotor, r->x, metric.standard, &r->check));
    UNROLL
    for (unsigned k = base_axes(metric.standard); k < n; k++)
        double_in_lanes(rotor, r->x, metric.standard, k, k - 1);
    scale = lanes_times_sign(scale, rotor[0]);
    const lanes bivector_scale = scale * job->bivector_sign;
    EACH_BELOW(k, length)
        result[metric.reversed ? reversed_index(k, n) : k] =
            rotor[k] * (clifford_blade_grade(clifford_even_blade(k)) == 2 ? bivector_scale : scale);
    store_items(job->out + first * length, length, result, length, count);
    if (block->defects)
        store_values(block->defects + first, lanes_sqrt(r->check.squares), count);
    const unsigned unsure =
        first_lanes(count) & ~(sound_lanes(&r->check, job->tolerance) &
                               clear_lanes(&r->check, metric.standard, result[0]));
    return __builtin_expect(unsure != 0, 0)
               ? CLIFFORD_KERNEL(spin_lift_again)(block, first, count, unsure)
               : 0;
}

KERNEL_INLINE small_job job_of(const clifford_block *block, small_metric metric) {
    const bool negated =
        block->setting->algebra->negative >> (metric.reversed ? metric.standard.n - 1 : 0) & 1;
    return (small_job){block->in[0], block->out[0], block->setting->tolerance,
                       negated != metric.reversed ? -1 : 1};
}

KERNEL_INLINE uint64_t lift_many(const clifford_block *block, small_metric metric) {
    const small_job job = job_of(block, metric);
    const size_t end = block->count - block->count % LANES;
    /* If the closed form is the whole lift, its chain is short enough to overlap with the next by
     * itself. One vector at a time then keeps everything in registers. */
    const size_t most = metric.standard.n == base_axes(metric.standard) ? 1 : IN_FLIGHT;
    reduced r[IN_FLIGHT];
    uint64_t doubtful = 0;
    for (size_t first = 0; first < end; first += most * LANES) {
        const size_t left = (end - first) / LANES, vectors = most == 1 || left > most ? most : left;
        for (size_t v = 0; v < vectors; v++)
            take_first_step(&r[v], &job, metric, first + v * LANES, LANES);
        for (size_t v = 0; v < vectors; v++)
            take_other_steps(&r[v], metric.standard);
        for (size_t v = 0; v < vectors; v++)
            doubtful |= finish_vector(block, &r[v], &job, metric, first + v * LANES, LANES);
    }
    return doubtful;
}

KERNEL_INLINE uint64_t lift_one(const clifford_block *block, small_metric metric, size_t item) {
    const small_job job = job_of(block, metric);
    reduced r;
    take_first_step(&r, &job, metric, item, 1);
    take_other_steps(&r, metric.standard);
    return finish_vector(block, &r, &job, metric, item, 1);
}

/* The unrolled metrics. Each is given by p, q, and whether the q axes come first. */
#define EACH_SIGNATURE(f)                                                                          \
    f(2, 0, 0) f(1, 1, 0) f(3, 0, 0) f(2, 1, 0) f(2, 1, 1) f(4, 0, 0) f(3, 1, 0) f(3, 1, 1)        \
        f(2, 2, 0) f(5, 0, 0) f(4, 1, 0) f(4, 1, 1) f(3, 2, 0) f(3, 2, 1)
#define LAST_AXES(p, q) (((1U << (q)) - 1) << (p))
#define METRIC(p, q, reversed) ((small_metric){{(p) + (q), LAST_AXES(p, q)}, reversed})
#define DEFINE(p, q, reversed)                                                                     \
    static uint64_t lift_many_##p##q##reversed(const clifford_block *block) {                      \
        return lift_many(block, METRIC(p, q, reversed));                                           \
    }                                                                                              \
    static uint64_t lift_one_##p##q##reversed(const clifford_block *block, size_t item) {          \
        return lift_one(block, METRIC(p, q, reversed), item);                                      \
    }
EACH_SIGNATURE(DEFINE)

/* The table is indexed by the number of axes, and by the set of axes whose sign differs from the
 * first axis's, without the bit of that first axis. */
#define ROW(p, q, reversed)                                                                        \
    [(p) + (q)][(LAST_AXES(p, q) + (reversed) * (LAST_AXES(q, p) - LAST_AXES(p, q))) >> 1] = {     \
        lift_many_##p##q##reversed, lift_one_##p##q##reversed},
static const struct signature_kernels {
    clifford_kernel *many;
    uint64_t (*one)(const clifford_block *block, size_t item);
} KERNELS[SPIN_SMALL_AXES + 1][SPIN_SMALL_BLADES] = {EACH_SIGNATURE(ROW)};

/* This is kept out of line, so that any other block needs only a jump to reach its kernel. */
static __attribute__((noinline)) uint64_t lift_with_tail(const clifford_block *block,
                                                         const struct signature_kernels *kernels) {
    uint64_t doubtful = kernels->many(block);
    for (size_t item = block->count - block->count % LANES; item < block->count; item++)
        doubtful |= kernels->one(block, item);
    return doubtful;
}

uint64_t CLIFFORD_KERNEL(spin_lift_small)(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    const clifford_blade differing =
        algebra->negative & 1 ? algebra->all ^ algebra->negative : algebra->negative;
    const struct signature_kernels *kernels = &KERNELS[algebra->n][differing >> 1];
    if (!kernels->one)
        return CLIFFORD_KERNEL(spin_lift_looped)(block);
    if (block->count == 1)
        return kernels->one(block, 0);
    return block->count % LANES ? lift_with_tail(block, kernels) : kernels->many(block);
}
