/* The inside of a frame: the change of basis in both directions, and the Gram matrix.
 *
 * All three are held in long double, so that a conversion rounds only once. A half-turn that is
 * exact in the frame then stays its own inverse on the axes, to the last bit of each entry. */
#ifndef SPINLIFT_SPIN_FRAME_BASIS_H
#define SPINLIFT_SPIN_FRAME_BASIS_H

#include "spin/frame.h"
#include "spin/linalg/wide.h"

struct spin_frame {
    clifford_algebra *algebra;
    size_t n;
    double condition;
    spin_wide *to_axes;  /* column j is the frame's vector j, on the axes */
    spin_wide *to_frame; /* the inverse of that */
    spin_wide *gram;
    spin_wide entries[]; /* the three matrices */
};

/* A frame of n axes without its algebra, whose changes of basis are the identity and whose Gram
 * matrix is zero; or NULL. */
spin_frame *spin_frame_allocate(size_t n);

/* Completes a frame once its matrices are filled in: makes its algebra, finds its condition number,
 * and hands it to *out. Frees it on failure. */
clifford_status spin_frame_finish(spin_frame **out, spin_frame *frame, const char *metric);

static inline bool spin_frame_is_direction(spin_frame_direction direction) {
    return direction == SPIN_FRAME_TO_AXES || direction == SPIN_AXES_TO_FRAME;
}

/* The matrix that converts coordinates in a direction, and its inverse. */
static inline const spin_wide *spin_frame_forward(const spin_frame *frame,
                                                  spin_frame_direction direction) {
    return direction == SPIN_FRAME_TO_AXES ? frame->to_axes : frame->to_frame;
}

static inline const spin_wide *spin_frame_backward(const spin_frame *frame,
                                                   spin_frame_direction direction) {
    return direction == SPIN_FRAME_TO_AXES ? frame->to_frame : frame->to_axes;
}

#endif
