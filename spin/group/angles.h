/* Reduces the 24 orders of Euler angles to two.
 *
 * Let i and j be the unit quaternions of the first two axes, and k = i j. Write I(a) for the
 * rotation cos(a/2) + i sin(a/2), and J and K likewise. About the body's axes, the angles a b c
 * give I(a) J(b) I(c) if the first axis repeats, and otherwise I(a) J(b) K(h c). The handedness h
 * is 1 if k is the third axis, and -1 if it is its negative. About fixed axes the factors come in
 * the other order, which is the same as taking k = j i. */
#ifndef SPINLIFT_SPIN_GROUP_ANGLES_H
#define SPINLIFT_SPIN_GROUP_ANGLES_H

#include "spin/group/records.h"
#include "spin/poses/layout.h"

typedef struct spin_euler_order {
    spin_place parts[4]; /* where the coefficients of 1, i, j and k stand in a dense rotor */
    double handedness;
    bool repeats;
} spin_euler_order;

static inline spin_euler_order spin_euler_order_of(const clifford_setting *setting) {
    const uint64_t flags = setting->flags;
    const bool backward = flags & SPIN_EULER_BACKWARD, fixed = flags & SPIN_EULER_FIXED;
    const unsigned first = flags & SPIN_EULER_FROM_Z ? 2 : flags & SPIN_EULER_FROM_Y ? 1 : 0;
    const unsigned second = (first + 1 + backward) % 3,
                   axes[] = {first, second, 3 - first - second};
    spin_euler_order order = {{{0, 1}}, backward == fixed ? 1 : -1, flags & SPIN_EULER_REPEATS};
    /* In (3,0) the quaternions of x, y and z are -e23, e13 and -e12. In (0,3) they are negated. */
    const double square = clifford_axis_square(setting->algebra, 0);
    for (unsigned k = 0; k < 3; k++)
        order.parts[k + 1] = (spin_place){3 - axes[k], axes[k] == 1 ? square : -square};
    order.parts[3].sign *= order.handedness;
    return order;
}

#endif
