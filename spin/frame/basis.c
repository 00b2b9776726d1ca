/* Makes a frame from its vectors, by inverting their matrix. It also allocates, completes and frees
 * every frame, including those that gram.c makes. */
#include "spin/frame/basis.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

spin_frame *spin_frame_allocate(size_t n) {
    spin_frame *frame = calloc(1, sizeof *frame + 3 * n * n * sizeof(spin_wide));
    if (!frame)
        return NULL;
    frame->n = n;
    frame->to_axes = frame->entries;
    frame->to_frame = frame->entries + n * n;
    frame->gram = frame->entries + 2 * n * n;
    spin_add_identity(n, frame->to_axes, 1);
    spin_add_identity(n, frame->to_frame, 1);
    return frame;
}

void spin_frame_free(spin_frame *frame) {
    if (frame)
        clifford_algebra_free(frame->algebra);
    free(frame);
}

const clifford_algebra *spin_frame_algebra(const spin_frame *frame) {
    return frame ? frame->algebra : NULL;
}

double spin_frame_condition(const spin_frame *frame) {
    return frame ? frame->condition : NAN;
}

static spin_wide largest_row_sum(size_t n, const spin_wide *matrix) {
    spin_wide largest = 0;
    for (size_t i = 0; i < n; i++) {
        spin_wide sum = 0;
        for (size_t j = 0; j < n; j++)
            sum += fabsl(matrix[i * n + j]);
        largest = fmaxl(largest, sum);
    }
    return largest;
}

clifford_status spin_frame_finish(spin_frame **out, spin_frame *frame, const char *metric) {
    frame->condition = (double)(largest_row_sum(frame->n, frame->to_axes) *
                                largest_row_sum(frame->n, frame->to_frame));
    const clifford_status status = clifford_algebra_from_metric(&frame->algebra, metric);
    if (status)
        spin_frame_free(frame);
    else
        *out = frame;
    return status;
}

static void swap_rows(size_t n, spin_wide *matrix, size_t a, size_t b) {
    for (size_t j = 0; j < n; j++) {
        const spin_wide displaced = matrix[a * n + j];
        matrix[a * n + j] = matrix[b * n + j];
        matrix[b * n + j] = displaced;
    }
}

/* Gaussian elimination with row exchanges. inverse starts as the identity, and matrix is spoiled.
 * Returns false at a pivot of zero. */
static bool invert(size_t n, spin_wide *inverse, spin_wide *matrix) {
    for (size_t k = 0; k < n; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < n; i++)
            best = fabsl(matrix[i * n + k]) > fabsl(matrix[best * n + k]) ? i : best;
        if (matrix[best * n + k] == 0)
            return false;
        swap_rows(n, matrix, k, best);
        swap_rows(n, inverse, k, best);
        for (size_t i = k + 1; i < n; i++) {
            const spin_wide factor = -matrix[i * n + k] / matrix[k * n + k];
            if (factor == 0)
                continue;
            spin_add_multiple(n - k, matrix + i * n + k, factor, matrix + k * n + k);
            spin_add_multiple(n, inverse + i * n, factor, inverse + k * n);
        }
    }
    for (size_t k = n; k-- > 0;) {
        for (size_t i = k + 1; i < n; i++)
            if (matrix[k * n + i] != 0)
                spin_add_multiple(n, inverse + k * n, -matrix[k * n + i], inverse + i * n);
        for (size_t j = 0; j < n; j++)
            inverse[k * n + j] /= matrix[k * n + k];
    }
    return true;
}

/* Whether rounding the vectors could have made them dependent. With B for their matrix, rounding
 * can change det B, relative to itself, by eps times the sum of |B[i][j] B^-1[j][i]|. The frame is
 * refused if that reaches a quarter. Unlike the condition number, this measure is not raised by
 * vectors of very different lengths. */
static bool is_nearly_singular(const spin_frame *frame) {
    const size_t n = frame->n;
    spin_wide sensitivity = 0;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            sensitivity += fabsl(frame->to_axes[i * n + j] * frame->to_frame[j * n + i]);
    return !(4 * DBL_EPSILON * sensitivity < 1);
}

static void place_vectors(const clifford_algebra *algebra, spin_frame *frame, size_t count,
                          const double *vectors) {
    const size_t n = frame->n;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            if (count == n ||
                (clifford_axis_square(algebra, i) && clifford_axis_square(algebra, j)))
                frame->to_axes[i * n + j] = *vectors++;
}

static void fill_gram(const clifford_algebra *algebra, spin_frame *frame) {
    const size_t n = frame->n;
    memset(frame->gram, 0, n * n * sizeof *frame->gram);
    for (size_t axis = 0; axis < n; axis++) {
        const spin_wide *components = frame->to_axes + axis * n;
        for (size_t i = 0; i < n; i++)
            if (components[i] != 0)
                spin_add_multiple(n, frame->gram + i * n,
                                  clifford_axis_square(algebra, axis) * components[i], components);
    }
}

clifford_status spin_frame_from_vectors(const clifford_algebra *algebra, spin_frame **out,
                                        size_t count, const double *vectors) {
    if (out)
        *out = NULL;
    if (!algebra || !out || !vectors)
        return CLIFFORD_BAD_ARGUMENT;
    const size_t n = algebra->n;
    if (count != n && count != n - algebra->r)
        return CLIFFORD_WRONG_SIGNATURE;
    if (!clifford_all_finite(count * count, vectors))
        return CLIFFORD_NOT_FINITE;
    spin_frame *frame = spin_frame_allocate(n);
    if (!frame)
        return CLIFFORD_NO_MEMORY;
    place_vectors(algebra, frame, count, vectors);
    spin_wide *spare = memcpy(frame->gram, frame->to_axes, n * n * sizeof *spare);
    if (!invert(n, frame->to_frame, spare) || is_nearly_singular(frame)) {
        spin_frame_free(frame);
        return CLIFFORD_SINGULAR_FRAME;
    }
    fill_gram(algebra, frame);
    return spin_frame_finish(out, frame, algebra->metric);
}
