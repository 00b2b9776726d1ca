/* Where each number of a motor stands in the forms that a caller stores.
 *
 * The motor of a pose [A t] is (1 + t e_null / 2) R, where R lifts A. This folder computes it in a
 * standard order, as if the null axis came last. The first half is then the dense rotor R of the
 * non-null axes, and the second half is the odd multivector D = t R / 2, whose blades are each
 * followed by e_null. A dense motor with its null axis elsewhere, and a dual quaternion, have the
 * same numbers in other places and with other signs. */
#ifndef SPINLIFT_SPIN_POSES_LAYOUT_H
#define SPINLIFT_SPIN_POSES_LAYOUT_H

#include "clifford/algebra.h"
#include "spin/poses.h"

#include <string.h>

typedef enum spin_row_kind {
    SPIN_ROW_MOTOR,
    SPIN_ROW_DUAL_QUATERNION,
    SPIN_ROW_TRANSLATION_QUATERNION /* t itself and then R, with no D */
} spin_row_kind;

typedef struct spin_pose_layout {
    spin_row_kind kind;
    spin_quaternion_order order;
    unsigned axes;           /* the number of non-null axes, which are numbered without a gap */
    unsigned null;           /* the place of the null axis in the algebra */
    clifford_blade negative; /* a bit for each non-null axis that squares to -1 */
} spin_pose_layout;

static inline unsigned spin_null_axis(const clifford_algebra *algebra) {
    return (unsigned)(strchr(algebra->metric, '0') - algebra->metric);
}

/* The layout of the algebra's dense motors. */
static inline spin_pose_layout spin_motor_layout(const clifford_algebra *algebra) {
    const clifford_blade below = algebra->null - 1, negative = algebra->negative;
    return (spin_pose_layout){SPIN_ROW_MOTOR, SPIN_WXYZ, algebra->n - 1,
                              clifford_low_axis(algebra->null),
                              (negative & below) | (negative >> 1 & ~below)};
}

/* The number of coefficients of R, and so also of D. */
static inline size_t spin_half_length(const spin_pose_layout *layout) {
    return ((size_t)1 << layout->axes) / 2;
}

static inline size_t spin_row_length(const spin_pose_layout *layout) {
    return layout->kind == SPIN_ROW_TRANSLATION_QUATERNION ? 7 : 2 * spin_half_length(layout);
}

static inline size_t spin_pose_length(const spin_pose_layout *layout) {
    return (size_t)layout->axes * (layout->axes + 1);
}

/* The product of the squares of the axes in blade k of R. */
static inline int spin_rotor_weight(const spin_pose_layout *layout, size_t k) {
    return clifford_blade_is_odd(clifford_even_blade(k) & layout->negative) ? -1 : 1;
}

typedef struct spin_place {
    size_t index;
    double sign;
} spin_place;

/* The place in a row of coefficient k of the standard order. */
static inline spin_place spin_place_in_row(const spin_pose_layout *layout, size_t k) {
    if (layout->kind == SPIN_ROW_MOTOR) {
        const clifford_blade blade = clifford_even_blade(k), has_null = blade >> layout->axes;
        const clifford_blade rest = blade ^ has_null << layout->axes, above = rest >> layout->null;
        /* The null axis moves from the end to its own place, past the axes above that. */
        return (spin_place){(rest + ((above + has_null) << layout->null)) >> 1,
                            has_null && clifford_blade_is_odd(above) ? -1 : 1};
    }
    /* R is w - z e12 + y e13 - x e23, and D is x e1 + y e2 + z e3 + w e123. */
    enum { W, X, Y, Z };
    static const unsigned char parts[] = {W, Z, Y, X, X, Y, Z, W};
    const size_t start = layout->kind == SPIN_ROW_TRANSLATION_QUATERNION ? 3 : k / 4 * 4;
    return (spin_place){start + (layout->order == SPIN_WXYZ ? parts[k] : (parts[k] + 3U) % 4),
                        k == 1 || k == 3 ? -1 : 1};
}

/* The term of e_axis R that comes from coefficient k of R: its index in D, and its sign. */
static inline spin_place spin_place_in_product(clifford_blade negative, unsigned axis, size_t k) {
    const clifford_blade blade = clifford_even_blade(k), own = (clifford_blade)1 << axis;
    return (spin_place){(blade ^ own) >> 1,
                        clifford_blade_is_odd(blade & ((own - 1) | (own & negative))) ? -1 : 1};
}

#endif
