/* Lifts for any metric of three axes or more. Matrices are reduced in lanes, and their rotors begin
 * there; then each rotor doubles in its place in the result, with its own coefficients filling the
 * vectors. */
#define CONSTANT_SIZES 0
#include "spin/fused_expand.h"

/* Up to here, the rotors of all lanes fit the first-level cache with room to spare, and share the
 * cost of planning each pass. It is also enough for one rotor to fill a block. */
#define LANE_AXES 9U

/* Threads have to read each other's blocks. While a rotor fits the cache, that costs more than a
 * second thread gains, so only a pass of this many doubles is shared, SHARE of them at a time. */
#define THREADED_PASS ((size_t)1 << 21)
#define SHARE ((size_t)1 << 13)

/* Dividing by a keep above this, once for each axis, cannot overflow. */
#define SAFE_KEEP 0x1p-30

/* Separate copies for the two passes let the compiler drop what each does not need. */
static void write_half_with_axis(doubling_pass *pass, double *with, const double *without,
                                 size_t first, size_t end) {
    for (size_t block = first; block < end; block++) {
        if (pass->keeps || !pass->odd || pass->outer)
            __builtin_unreachable();
        doubling_block(pass, with, without, block, BLOCK_BITS, LANE_BITS);
    }
}

static void write_half_without_axis(doubling_pass *pass, double *without, const double *with,
                                    size_t first, size_t end) {
    if (!pass->axes) {
        const lanes keep = pass->keep;
        for (double *at = without + first * BLOCK * LANES; at < without + end * BLOCK * LANES;
             at += LANES)
            lanes_store(at, keep * lanes_load(at));
        return;
    }
    for (size_t block = first; block < end; block++) {
        if (!pass->keeps || pass->odd || pass->outer)
            __builtin_unreachable();
        doubling_block(pass, without, with, block, BLOCK_BITS, LANE_BITS);
    }
}

typedef void half_writer(doubling_pass *pass, double *to, const double *from, size_t first,
                         size_t end);

static void run_pass(half_writer *write, doubling_pass *pass, double *to, const double *from,
                     size_t length) {
    const size_t blocks = length / BLOCK / LANES, share = SHARE / BLOCK / LANES;
    if (length < THREADED_PASS) {
        write(pass, to, from, 0, blocks);
        return;
    }
    /* Dealt in turn, a thread has the same blocks in every pass, and most of their partners. */
#pragma omp parallel for schedule(static, 1)
    for (size_t first = 0; first < blocks; first += share)
        write(pass, to, from, first, first + share);
}

/* Takes one lane's rotor from LANE_AXES axes to all of them. */
static void double_one_rotor(double *rotor, const lanes *x, fused_metric metric, size_t lane) {
    doubling_pass pass;
    for (unsigned k = LANE_AXES; k < metric.n; k++) {
        const size_t half = (size_t)1 << (k - 1);
        plan_pass(&pass, x, metric, k, true, LANE_BITS, lane);
        run_pass(write_half_with_axis, &pass, rotor + half, rotor, half);
        plan_pass(&pass, x, metric, k, false, LANE_BITS, lane);
        if (pass.axes || x[k * metric.n + k][lane] != 1)
            run_pass(write_half_without_axis, &pass, rotor, rotor + half, half);
    }
}

/* Reduces the matrices, and returns the scale for the base of their rotors. Where it is safe, each
 * step's keep moves into that scale, which spares a pass over half of the rotor. */
KERNEL_INLINE lanes reduce(lanes *x, fused_metric metric, fused_check *check) {
    const size_t n = metric.n;
    const lanes one = lanes_all(1), safe = lanes_all(SAFE_KEEP);
    lanes scale = one;
    for (unsigned k = metric.n - 1; k >= base_axes(metric); k--) {
        const lanes lacking = lanes_sqrt(reduce_axis(x, metric, k, check));
        const lanes keep = x[k * n + k] * lacking, moved = lanes_if_greater(keep, safe, keep, one);
        const lanes factor = lacking / moved;
        for (size_t i = 0; i < k; i++)
            x[i * n + k] *= factor;
        x[k * n + k] = lanes_if_greater(keep, safe, one, keep);
        scale *= moved;
    }
    return scale;
}

/* Writes the rotors of the given number of low axes, in lanes. */
static void begin_rotors(lanes *rotor, lanes *x, fused_metric metric, unsigned axes,
                         fused_check *check) {
    /* With a constant metric, the loops over rows lose their tests. */
    lanes scale =
        metric.negative ? reduce(x, metric, check) : reduce(x, (fused_metric){metric.n, 0}, check);
    scale /= lanes_sqrt(lift_base(rotor, x, metric, check));
    if (base_axes(metric) == 1) {
        double_in_lanes(rotor, x, metric, 1, 0);
        double_in_lanes(rotor, x, metric, 2, 1);
    }
    /* Only a boost can make the scalar part change sign from here on. */
    scale = lanes_times_sign(scale, rotor[0]);
    for (size_t k = 0; k < 4; k++)
        rotor[k] *= scale;
    if (axes > 3)
        double_in_lanes(rotor, x, metric, 3, 2);
    for (unsigned k = 4; k < axes; k++)
        double_in_lanes(rotor, x, metric, k, BLOCK_BITS);
}

void CLIFFORD_KERNEL(spin_lift_general)(spin_batch *batch) {
    const fused_metric metric = {batch->algebra->n, (unsigned)batch->algebra->negative};
    const size_t entries = (size_t)metric.n * metric.n, length = (size_t)1 << (metric.n - 1);
    const unsigned lane_axes = metric.n < LANE_AXES ? metric.n : LANE_AXES;
    lanes x[SPIN_BATCH_AXES * SPIN_BATCH_AXES], begun[1U << (LANE_AXES - 1)];
    if (metric.n < 3)
        __builtin_unreachable();
    for (size_t first = 0; first < batch->count; first += LANES) {
        const size_t count = batch->count - first < LANES ? batch->count - first : LANES;
        double *rotors = batch->out + first * length;
        fused_check check = {lanes_all(0)};
        load_items(x, batch->in + first * entries, entries, count);
        begin_rotors(begun, x, metric, lane_axes, &check);
        store_items(rotors, length, begun, (size_t)1 << (lane_axes - 1), count);

        const unsigned sound = sound_lanes(&check, batch->options.tolerance);
        unsigned positive = 0;
        for (size_t lane = 0; lane < count; lane++) {
            if (metric.n > LANE_AXES && sound >> lane & 1)
                double_one_rotor(rotors + lane * length, x, metric, lane);
            positive |= (unsigned)(rotors[lane * length] > 0) << lane;
        }
        finish_items(batch, first, count, &check, sound, positive);
    }
}
