/* Lifts batches in any metric of three axes or more, none of them null.
 *
 * It takes the shortcuts of fused_reduce.h: no logarithm or exponential, and one rotation and one
 * boost for each column. Their product is still the matrix, so the rotor is that of spin_lift. Past
 * LANE_AXES axes, each rotor is doubled in place in the caller's array, and a vector holds
 * neighbouring coefficients of that one rotor. */
#define CONSTANT_SIZES 0
#include "clifford/threads.h"
#include "spin/lift/tuned/fused_lift.h"

/* A pass that writes at least this many doubles, 16 MiB, is shared among threads. Threads have to
 * read each other's blocks, and while a rotor fits the cache that costs more than a second thread
 * gains. */
#define THREADED_PASS ((size_t)1 << 21)

/* A thread takes this many doubles of a shared pass at a time: enough to hide the cost of the call,
 * and few enough to keep the work even. */
#define SHARE ((size_t)1 << 13)

/* Each of the two passes has its own function. The unreachable branches tell the compiler which
 * settings a pass always has, so that it drops the code for the others. */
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

typedef struct shared_pass {
    half_writer *write;
    doubling_pass *pass;
    double *to;
    const double *from;
} shared_pass;

static void write_share(void *context, size_t index) {
    const shared_pass *shared = context;
    const size_t blocks = SHARE / BLOCK / LANES;
    shared->write(shared->pass, shared->to, shared->from, index * blocks, (index + 1) * blocks);
}

static void run_pass(const clifford_block *block, shared_pass work, size_t length) {
    if (length < THREADED_PASS || block->shared)
        work.write(work.pass, work.to, work.from, 0, length / BLOCK / LANES);
    else
        clifford_share_tasks(length / CLIFFORD_DOUBLES_A_THREAD, length / SHARE, write_share,
                             &work);
}

static void double_one_rotor(const clifford_block *block, double *rotor, const lanes *x,
                             fused_metric metric, size_t lane) {
    doubling_pass pass;
    for (unsigned k = LANE_AXES; k < metric.n; k++) {
        const size_t half = (size_t)1 << (k - 1);
        plan_pass(&pass, x, metric, k, true, LANE_BITS, lane);
        run_pass(block, (shared_pass){write_half_with_axis, &pass, rotor + half, rotor}, half);
        plan_pass(&pass, x, metric, k, false, LANE_BITS, lane);
        if (pass.axes || x[k * metric.n + k][lane] != 1)
            run_pass(block, (shared_pass){write_half_without_axis, &pass, rotor, rotor + half},
                     half);
    }
}

uint64_t CLIFFORD_KERNEL(spin_lift_looped)(const clifford_block *block) {
    const fused_metric metric = {block->setting->algebra->n,
                                 (unsigned)block->setting->algebra->negative};
    lanes x[SPIN_BATCH_AXES * SPIN_BATCH_AXES];
    if (metric.n < 3)
        __builtin_unreachable();
    return lift_batch(block, metric, x, double_one_rotor);
}
