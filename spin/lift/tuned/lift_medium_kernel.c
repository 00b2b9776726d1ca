/* Lifts batches of rotations in six to eight Euclidean axes.
 *
 * It takes the shortcuts of fused_reduce.h: no logarithm or exponential, and one rotation for each
 * column. Their product is still the matrix, so the rotor is that of spin_lift. The code is that of
 * the looped kernel, unrolled for each size, because in loops a third of the time would go into
 * finding rows and signs. */
#define CONSTANT_SIZES 1
#include "spin/lift/tuned/fused_lift.h"

#define DEFINE(n)                                                                                  \
    static uint64_t lift_##n(const clifford_block *block) {                                        \
        lanes x[(n) * (n)];                                                                        \
        return lift_batch(block, (fused_metric){n, 0}, x, NULL);                                   \
    }
DEFINE(6)
DEFINE(7)
DEFINE(8)

uint64_t CLIFFORD_KERNEL(spin_lift_medium)(const clifford_block *block) {
    static clifford_kernel *const unrolled[] = {[6] = lift_6, [7] = lift_7, [8] = lift_8};
    const clifford_algebra *algebra = block->setting->algebra;
    if (!algebra->q && algebra->n < sizeof unrolled / sizeof *unrolled)
        return unrolled[algebra->n](block);
    return CLIFFORD_KERNEL(spin_lift_looped)(block);
}
