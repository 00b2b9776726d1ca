/* Products, norms, blocks, components and determinants of small long double matrices. */
#include "spin/linalg/wide.h"

#include <float.h>
#include <math.h>

spin_wide *spin_matrices(const spin_space *space, size_t count) {
    return spin_pool_take(space->pool, count * space->n * space->n, sizeof(spin_wide));
}

spin_wide *spin_take_block(const spin_space *part, const spin_space *whole,
                           const spin_wide *matrix) {
    spin_wide *block = spin_matrices(part, 1);
    for (size_t i = 0; block && i < part->n; i++)
        for (size_t j = 0; j < part->n; j++)
            block[i * part->n + j] = matrix[part->axis[i] * whole->n + part->axis[j]];
    return block;
}

void spin_put_block(const spin_space *part, const spin_space *whole, spin_wide *matrix,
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

void spin_wide_product(size_t n, spin_wide *out, const spin_wide *a, const spin_wide *b) {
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

spin_wide spin_non_null_norm(const spin_space *space, const spin_wide *matrix) {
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
        /* Negating one of the two exchanged rows keeps the sign of the determinant. */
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
