#include "spin/wide/wide.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

union spin_pool_block {
    union spin_pool_block *below;
    max_align_t alignment;
};

void *spin_pool_take(spin_pool *pool, size_t count, size_t size) {
    union spin_pool_block *block = calloc(1, sizeof *block + count * size);
    if (!block)
        return NULL;
    block->below = pool->top;
    pool->top = block;
    return block + 1;
}

clifford_status spin_pool_rewind(spin_pool *pool, spin_pool mark, clifford_status status) {
    while (pool->top != mark.top) {
        union spin_pool_block *block = pool->top;
        pool->top = block->below;
        free(block);
    }
    return status;
}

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

spin_wide *spin_matrices(const spin_space *space, size_t count) {
    return spin_pool_take(space->pool, count * space->n * space->n, sizeof(spin_wide));
}

spin_wide *spin_gather(const spin_space *part, const spin_space *whole, const spin_wide *matrix) {
    spin_wide *block = spin_matrices(part, 1);
    for (size_t i = 0; block && i < part->n; i++)
        for (size_t j = 0; j < part->n; j++)
            block[i * part->n + j] = matrix[part->axis[i] * whole->n + part->axis[j]];
    return block;
}

void spin_scatter(const spin_space *part, const spin_space *whole, spin_wide *matrix,
                  const spin_wide *block) {
    for (size_t i = 0; i < part->n; i++)
        for (size_t j = 0; j < part->n; j++)
            matrix[part->axis[i] * whole->n + part->axis[j]] = block[i * part->n + j];
}

spin_axes spin_component(const spin_space *space, const spin_wide *matrix, spin_axes axes) {
    const size_t n = space->n;
    spin_axes found = axes & -axes;
    for (spin_axes visited = 0; visited != found;) {
        const size_t i = (size_t)__builtin_ctzll(found & ~visited);
        visited |= spin_axis(i);
        for (size_t j = 0; j < n; j++)
            if (matrix[i * n + j] != 0 || matrix[j * n + i] != 0)
                found |= spin_axis(j);
    }
    return found;
}

void spin_multiply(size_t n, spin_wide *out, const spin_wide *a, const spin_wide *b) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            spin_wide sum = 0;
            for (size_t k = 0; k < n; k++)
                sum += a[i * n + k] * b[k * n + j];
            out[i * n + j] = sum;
        }
}

void spin_add_multiple(size_t count, spin_wide *out, spin_wide factor, const spin_wide *x) {
    for (size_t k = 0; k < count; k++)
        out[k] += factor * x[k];
}

void spin_add_identity(size_t n, spin_wide *out, spin_wide value) {
    for (size_t k = 0; k < n; k++)
        out[k * n + k] += value;
}

void spin_times_metric(const spin_space *space, spin_wide *out, spin_wide factor,
                       const spin_wide *x) {
    for (size_t i = 0; i < space->n; i++)
        for (size_t j = 0; j < space->n; j++)
            out[i * space->n + j] = factor * space->square[j] * x[i * space->n + j];
}

spin_wide spin_largest(size_t count, const spin_wide *values) {
    spin_wide largest = 0;
    for (size_t k = 0; k < count; k++)
        if (!(fabsl(values[k]) <= largest))
            largest = isnan(values[k]) ? INFINITY : fabsl(values[k]);
    return largest;
}

void spin_drop_noise(size_t count, spin_wide *values) {
    const spin_wide noise = 2 * DBL_EPSILON * spin_largest(count, values);
    for (size_t k = 0; k < count; k++)
        if (fabsl(values[k]) < noise)
            values[k] = 0;
}

spin_wide spin_regular_norm(const spin_space *space, const spin_wide *matrix) {
    spin_wide sums[CLIFFORD_MAX_BLADE_AXES] = {0};
    for (size_t i = 0; i < space->n; i++)
        for (size_t j = 0; j < space->n; j++)
            if (space->square[i] && space->square[j])
                sums[i] += fabsl(matrix[i * space->n + j]);
    return spin_largest(space->n, sums);
}

spin_wide spin_trace(size_t n, const spin_wide *matrix) {
    spin_wide sum = 0;
    for (size_t k = 0; k < n; k++)
        sum += matrix[k * n + k];
    return sum;
}

spin_wide spin_determinant(size_t n, spin_wide *matrix) {
    spin_wide determinant = 1;
    for (size_t k = 0; k < n && determinant != 0; k++) {
        spin_wide *row = matrix + k * n, *best = row;
        for (size_t i = k + 1; i < n; i++)
            if (fabsl(matrix[i * n + k]) > fabsl(best[k]))
                best = matrix + i * n;
        for (size_t j = k; j < n && best != row; j++) {
            const spin_wide displaced = row[j];
            row[j] = best[j];
            best[j] = -displaced;
        }
        determinant *= row[k];
        for (size_t i = k + 1; i < n; i++)
            if (matrix[i * n + k] != 0)
                spin_add_multiple(n - k, matrix + i * n + k, -matrix[i * n + k] / row[k], row + k);
    }
    return determinant;
}
