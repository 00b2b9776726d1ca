/* The sweeps that reduce an orthogonal matrix by rotations of adjacent rows and columns.
 *
 * Sweep d makes zeros of the diagonal that has d entries, counting from the lower left corner. An
 * odd sweep rotates columns, and goes up that diagonal. An even sweep rotates rows, and goes down.
 * Either way the earlier zeros stay zero. This is the order that Clements and others found for
 * networks of beam splitters. */
#ifndef SPINLIFT_SPIN_LAYERS_CORNER_H
#define SPINLIFT_SPIN_LAYERS_CORNER_H

#include "clifford/backend.h"

#include <stdbool.h>

/* The lanes of the widest back end. A corner's width is a multiple of this. A sweep may also touch
 * this many doubles before each row, and this many rotations before the first. */
#define SPIN_CORNER_MARGIN 8U

/* The square at the lower left of the matrix, which the sweeps keep up to date. */
typedef struct spin_corner {
    double *last_row; /* the matrix's bottom row; each other row lies stride doubles earlier */
    size_t stride, width;
} spin_corner;

/* Takes a pair (a, b) to (cosine a - sine b, sine a + cosine b). */
typedef struct spin_pair_rotation {
    double cosine, sine;
} spin_pair_rotation;

/* Does sweep d, which must be below the width. rotations[k] gets the rotation that makes the zero
 * in column k. Rotations are by at most a right angle, except in the last sweep, which must leave
 * the main diagonal positive. */
typedef void spin_sweep_kernel(const spin_corner *corner, size_t d, bool is_last,
                               spin_pair_rotation *rotations);
CLIFFORD_DECLARE_KERNEL(spin_sweep_kernel, spin_sweep_corner);

#endif
