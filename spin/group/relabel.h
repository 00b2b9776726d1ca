/* The forms that hold the library's own numbers, only in other places and with other factors.
 *
 * The outer item is in the user's form, and the inner one is a dense rotor or bivector. A link says
 * that one inner number is a factor times one outer number. An inner number with no link is zero.
 * Every factor is a power of two with a sign, so nothing is rounded. */
#ifndef SPINLIFT_SPIN_GROUP_RELABEL_H
#define SPINLIFT_SPIN_GROUP_RELABEL_H

#include "spin/items/items.h"
#include "spin/poses/layout.h"

/* The variant of a record is its form, plus SPIN_OUTWARD if it writes the outer item. */
enum {
    SPIN_OUTWARD = 1,
    SPIN_FORM_REVERSE = 0,
    SPIN_FORM_ROTATION_VECTOR = 2,
    SPIN_FORM_TWIST = 4,
    SPIN_FORM_DUAL_QUATERNION = 6,
    SPIN_FORM_STANDARD_MOTOR = 8,
    SPIN_FORM_ROTATION = 10,
    SPIN_FORM_COPY = 12,
    SPIN_FORM_QUATERNION = 14
};

/* out[to] = factor * in[from] */
typedef struct spin_link {
    size_t from, to;
    double factor;
} spin_link;

typedef struct spin_relabelling {
    size_t in, out; /* the lengths of the items */
    size_t links;
} spin_relabelling;

static inline spin_relabelling spin_relabelling_of(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    const unsigned form = block->variant & ~(unsigned)SPIN_OUTWARD;
    const size_t inner = form == SPIN_FORM_ROTATION_VECTOR || form == SPIN_FORM_TWIST
                             ? spin_bivector_length(algebra->n)
                             : spin_rotor_length(algebra);
    const size_t outer = form == SPIN_FORM_ROTATION ? inner / 2 : inner;
    return block->variant & SPIN_OUTWARD ? (spin_relabelling){inner, outer, outer}
                                         : (spin_relabelling){outer, inner, outer};
}

/* Link k of a form, from the outer item to the inner one. */
static inline spin_link spin_inward_link(const clifford_setting *setting, unsigned form, size_t k) {
    /* The numbers of the twist v w that belong to e12, e13, e23, e14, e24 and e34, with the null
     * axis last. A rotation vector has the first three, and no v before them. */
    static const spin_place twist[] = {{5, -0.5}, {4, 0.5}, {3, -0.5},
                                       {0, 0.5},  {1, 0.5}, {2, 0.5}};
    if (form == SPIN_FORM_COPY)
        return (spin_link){k, k, 1};
    if (form == SPIN_FORM_REVERSE)
        return (spin_link){k, k, clifford_blade_grade(clifford_even_blade(k)) & 2 ? -1 : 1};
    if (form == SPIN_FORM_ROTATION_VECTOR)
        return (spin_link){twist[k].index - 3, k, twist[k].sign};
    const spin_pose_layout quaternions = {SPIN_ROW_DUAL_QUATERNION, spin_order_of(setting), 3, 3,
                                          0};
    const spin_place outer = form == SPIN_FORM_TWIST ? twist[k]
                             : form == SPIN_FORM_QUATERNION || form == SPIN_FORM_DUAL_QUATERNION
                                 ? spin_place_in_row(&quaternions, k)
                                 : (spin_place){k, 1};
    if (setting->algebra->null == 0 || setting->algebra->null > setting->algebra->all / 2)
        return (spin_link){outer.index, k, outer.sign};
    /* The null axis is not last. In four axes, a bivector is the middle of a dense rotor. */
    const spin_pose_layout motor = spin_motor_layout(setting->algebra);
    const size_t skipped = form == SPIN_FORM_TWIST;
    const spin_place inner = spin_place_in_row(&motor, k + skipped);
    return (spin_link){outer.index, inner.index - skipped, outer.sign * inner.sign};
}

static inline spin_link spin_link_of(const clifford_block *block, size_t k) {
    const spin_link link =
        spin_inward_link(block->setting, block->variant & ~(unsigned)SPIN_OUTWARD, k);
    return block->variant & SPIN_OUTWARD ? (spin_link){link.to, link.from, 1 / link.factor} : link;
}

#endif
