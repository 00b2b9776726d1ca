/* Makes a spin_space, which is a chosen set of axes renumbered from 0, and converts sets of axes
 * between that numbering and the original one. */
#include "spin/linalg/wide.h"

static spin_space select_axes(spin_pool *pool, spin_axes axes, spin_axes negative, spin_axes null) {
    spin_space space = {.pool = pool};
    for (; axes; axes &= axes - 1, space.n++) {
        const int axis = __builtin_ctzll(axes);
        space.axis[space.n] = (uint8_t)axis;
        space.square[space.n] = null >> axis & 1 ? 0 : negative >> axis & 1 ? -1 : 1;
        space.all |= spin_axis(space.n);
        space.negative |= (negative >> axis & 1) << space.n;
        space.null |= (null >> axis & 1) << space.n;
    }
    return space;
}

spin_space spin_space_of(const clifford_algebra *algebra, spin_pool *pool, clifford_blade axes) {
    return select_axes(pool, axes, algebra->negative, algebra->null);
}

spin_space spin_subspace(const spin_space *space, spin_axes axes) {
    return select_axes(space->pool, axes, space->negative, space->null);
}

spin_space spin_euclidean_space(const spin_space *space) {
    return select_axes(space->pool, space->all, 0, 0);
}

spin_axes spin_axes_outward(const spin_space *space, spin_axes axes) {
    spin_axes outer = 0;
    for (; axes; axes &= axes - 1)
        outer |= spin_axis(space->axis[__builtin_ctzll(axes)]);
    return outer;
}

spin_axes spin_axes_inward(const spin_space *space, spin_axes axes) {
    spin_axes inner = 0;
    for (size_t k = 0; k < space->n; k++)
        inner |= (axes >> space->axis[k] & 1) << k;
    return inner;
}

int spin_space_sign(const spin_space *space, spin_axes a, spin_axes b) {
    return clifford_blade_is_odd((clifford_swap_mask(a) ^ (a & space->negative)) & b) ? -1 : 1;
}
