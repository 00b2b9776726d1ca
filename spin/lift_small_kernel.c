/* Lifts in up to five axes: fused.h, unrolled for each standard signature of clifford/frame.h. */
#define AXIS_LOOP UNROLL
#include "spin/fused.h"

/* A step is one long chain through a root and a division. Taking each step for several vectors
 * before the next step lets the processor overlap their chains. */
#define IN_FLIGHT 4U

#define ENTRIES (CLIFFORD_FRAME_AXES * CLIFFORD_FRAME_AXES)

KERNEL_INLINE void finish_vector(spin_batch *batch, fused_metric metric, size_t first, size_t count,
                                 lanes *rotor, const lanes *x, const fused_check *check) {
    const clifford_frame *frame = &batch->algebra->frame;
    const size_t length = (size_t)1 << (metric.n - 1);
    UNROLL
    for (unsigned k = base_axes(metric); k < metric.n; k++)
        double_in_lanes(rotor, x, metric, k, k - 1);
    lanes result[CLIFFORD_FRAME_BLADES];
    const lanes scalar = result[0] = lanes_abs(rotor[0]);
    UNROLL
    for (size_t k = 1; k < length; k++)
        result[metric.negative ? frame->blade[k] : k] =
            lanes_times_sign(rotor[k], rotor[0]) * frame->sign[k];
    store_items(batch->out + first * length, length, result, length, count);
    finish_items(batch, first, count, check->defect,
                 sound_lanes(check, metric, batch->options.tolerance),
                 lanes_greater_bits(scalar, lanes_all(0)));
}

/* Lifts some vectors of count matrices each. A definite metric keeps its axes in order. */
KERNEL_INLINE void lift_vectors(spin_batch *batch, fused_metric metric, size_t first,
                                size_t vectors, size_t count) {
    const size_t entries = (size_t)metric.n * metric.n;
    const uint8_t *order = metric.negative ? batch->algebra->frame.entry : NULL;
    lanes x[IN_FLIGHT][ENTRIES], rotor[IN_FLIGHT][CLIFFORD_FRAME_BLADES];
    fused_check check[IN_FLIGHT];
    for (size_t v = 0; v < vectors; v++) {
        load_items(x[v], order, batch->in + (first + v * count) * entries, entries, count);
        check[v] = (fused_check){lanes_all(0), lanes_all(0), lanes_all(0)};
    }
    UNROLL
    for (unsigned k = metric.n - 1; k >= base_axes(metric); k--)
        for (size_t v = 0; v < vectors; v++)
            reduce_axis(x[v], metric, k, &check[v]);
    for (size_t v = 0; v < vectors; v++)
        lift_base(rotor[v], x[v], metric, &check[v]);
    for (size_t v = 0; v < vectors; v++)
        finish_vector(batch, metric, first + v * count, count, rotor[v], x[v], &check[v]);
}

KERNEL_INLINE void lift_whole_vectors(spin_batch *batch, fused_metric metric) {
    /* The closed form alone is short enough to overlap without help, and then stays in registers.
     */
    const size_t most = metric.n == base_axes(metric) ? 1 : IN_FLIGHT;
    for (size_t done = 0, total = batch->count / LANES; done < total; done += most)
        lift_vectors(batch, metric, done * LANES,
                     most == 1 || total - done > most ? most : total - done, LANES);
}

#define EACH_SIGNATURE(f)                                                                          \
    f(2, 0) f(1, 1) f(3, 0) f(2, 1) f(4, 0) f(3, 1) f(2, 2) f(5, 0) f(4, 1) f(3, 2)
#define STANDARD(p, q) ((fused_metric){(p) + (q), ((1U << (q)) - 1) << (p)})
#define DEFINE(p, q)                                                                               \
    static void lift_many_##p##q(spin_batch *batch) {                                              \
        lift_whole_vectors(batch, STANDARD(p, q));                                                 \
    }                                                                                              \
    static void lift_one_##p##q(spin_batch *batch, size_t item) {                                  \
        lift_vectors(batch, STANDARD(p, q), item, 1, 1);                                           \
    }
EACH_SIGNATURE(DEFINE)

#define ROW(p, q) [p][q] = {lift_many_##p##q, lift_one_##p##q},
static const struct signature_kernels {
    void (*many)(spin_batch *batch);
    void (*one)(spin_batch *batch, size_t item);
} KERNELS[CLIFFORD_FRAME_AXES + 1][CLIFFORD_FRAME_AXES / 2 + 1] = {EACH_SIGNATURE(ROW)};

void CLIFFORD_KERNEL(spin_lift_small)(spin_batch *batch) {
    const clifford_frame *frame = &batch->algebra->frame;
    const struct signature_kernels *kernels = &KERNELS[frame->p][frame->q];
    if (batch->count == 1) {
        kernels->one(batch, 0);
        return;
    }
    kernels->many(batch);
    for (size_t item = batch->count / LANES * LANES; item < batch->count; item++)
        kernels->one(batch, item);
}
