/* Batches of matrices, poses and vectors, converted between a frame and the axes.
 *
 * With F the change of coordinates, an item is a block of rows [W t], and becomes [F W F^-1, F t].
 * A matrix has no t, and a vector no W. */
#include "spin/frame/basis.h"

#include <math.h>
#include <stdlib.h>

typedef struct conversion {
    size_t rows, columns;
    size_t square;                 /* the columns of W */
    spin_wide *forward, *backward; /* F and the transpose of its inverse, rows*rows each */
    spin_wide *row;                /* one row of F [W t] */
    double *result;
} conversion;

static void convert_item(const conversion *c, const double *item) {
    const size_t rows = c->rows, columns = c->columns;
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < columns; j++) {
            spin_wide sum = 0;
            for (size_t k = 0; k < rows; k++)
                sum += c->forward[i * rows + k] * item[k * columns + j];
            c->row[j] = sum;
        }
        for (size_t j = 0; j < c->square; j++) {
            spin_wide sum = 0;
            for (size_t k = 0; k < rows; k++)
                sum += c->row[k] * c->backward[j * rows + k];
            c->result[i * columns + j] = (double)sum;
        }
        if (columns > c->square)
            c->result[i * columns + c->square] = (double)c->row[c->square];
    }
}

/* Copies the two changes of coordinates without the row and column of one axis, if it exists. */
static void gather(const conversion *c, const spin_frame *frame, spin_frame_direction direction,
                   size_t left_out) {
    const spin_wide *forward = spin_frame_forward(frame, direction);
    const spin_wide *backward = spin_frame_backward(frame, direction);
    for (size_t i = 0; i < c->rows; i++)
        for (size_t j = 0; j < c->rows; j++) {
            const size_t from = (i + (i >= left_out)) * frame->n + j + (j >= left_out);
            c->forward[i * c->rows + j] = forward[from];
            c->backward[j * c->rows + i] = backward[from];
        }
}

typedef enum item_kind { MATRIX, POSE, VECTOR } item_kind;

/* The one null axis, if the frame does not mix it with the others; or else n. */
static size_t separate_null_axis(const spin_frame *frame) {
    const size_t n = frame->n;
    if (frame->algebra->r != 1 || n == 1)
        return n;
    size_t null = 0;
    while (clifford_axis_square(frame->algebra, null))
        null++;
    for (size_t k = 0; k < n; k++)
        if (frame->to_axes[k * n + null] != (k == null) ||
            frame->to_axes[null * n + k] != (k == null))
            return n;
    return null;
}

static clifford_status convert_batch(const spin_frame *frame, size_t count, const double *in,
                                     double *out, spin_frame_direction direction, item_kind kind) {
    if (!frame || (count && (!in || !out)) || !spin_frame_is_direction(direction))
        return CLIFFORD_BAD_ARGUMENT;
    const size_t left_out = kind == POSE ? separate_null_axis(frame) : frame->n;
    if (kind == POSE && left_out == frame->n)
        return CLIFFORD_WRONG_SIGNATURE;
    conversion c = {.rows = frame->n - (kind == POSE)};
    c.square = kind == VECTOR ? 0 : c.rows;
    c.columns = c.square + (kind != MATRIX);
    const size_t size = c.rows * c.columns, wide_count = 2 * c.rows * c.rows + c.columns;
    c.forward = calloc(1, wide_count * sizeof(spin_wide) + size * sizeof(double));
    if (!c.forward)
        return CLIFFORD_NO_MEMORY;
    c.backward = c.forward + c.rows * c.rows;
    c.row = c.backward + c.rows * c.rows;
    c.result = (void *)(c.forward + wide_count);
    gather(&c, frame, direction, left_out);
    clifford_status status = CLIFFORD_OK;
    for (size_t k = 0; k < count; k++, in += size, out += size) {
        bool is_finite = clifford_all_finite(size, in);
        if (is_finite) {
            convert_item(&c, in);
            is_finite = clifford_all_finite(size, c.result);
            status = is_finite ? status : CLIFFORD_OVERFLOW;
        }
        for (size_t j = 0; j < size; j++)
            out[j] = is_finite ? c.result[j] + 0.0 : NAN; /* never -0 */
    }
    free(c.forward);
    return status;
}

clifford_status spin_frame_convert_matrices(const spin_frame *frame, size_t count, const double *in,
                                            double *out, spin_frame_direction direction) {
    return convert_batch(frame, count, in, out, direction, MATRIX);
}

clifford_status spin_frame_convert_poses(const spin_frame *frame, size_t count, const double *in,
                                         double *out, spin_frame_direction direction) {
    return convert_batch(frame, count, in, out, direction, POSE);
}

clifford_status spin_frame_convert_vectors(const spin_frame *frame, size_t count, const double *in,
                                           double *out, spin_frame_direction direction) {
    return convert_batch(frame, count, in, out, direction, VECTOR);
}
