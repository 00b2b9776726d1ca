/* The records of this folder. spin/group.h says what each computes. */
#ifndef SPINLIFT_SPIN_GROUP_RECORDS_H
#define SPINLIFT_SPIN_GROUP_RECORDS_H

#include "spin/group.h"
#include "spin/items/items.h"

/* The flags of a setting. Those for Euler angles describe the order of the three axes, which is
 * "XYZ" if none is set. */
enum {
    SPIN_SHORT_WAY = 1 << 8, /* R and -R are the same element */
    SPIN_EULER_FROM_Y = 1 << 9,
    SPIN_EULER_FROM_Z = 1 << 10,
    SPIN_EULER_BACKWARD = 1 << 11, /* the second axis comes before the first in the cycle x y z */
    SPIN_EULER_REPEATS = 1 << 12,  /* the last axis is the first again */
    SPIN_EULER_FIXED = 1 << 13     /* the axes do not turn with the body */
};

/* Adds the flags for three letters such as "ZYX", or returns false if they are no such order. */
bool spin_read_euler_axes(const char *letters, uint64_t *flags);

/* Each form has a record from it and a record to it. A standard motor has its null axis last, and a
 * rotation is a dense rotor of the axes that are not null. */
extern const clifford_operation spin_from_quaternion_operation, spin_to_quaternion_operation,
    spin_from_rotation_vector_operation, spin_to_rotation_vector_operation,
    spin_from_twist_operation, spin_to_twist_operation, spin_from_dual_quaternion_operation,
    spin_to_dual_quaternion_operation, spin_from_pose_quaternion_operation,
    spin_to_pose_quaternion_operation, spin_from_standard_motor_operation,
    spin_to_standard_motor_operation, spin_from_rotation_operation, spin_to_rotation_operation;

/* These take any even multivector that is finite. */
extern const clifford_operation spin_reverse_operation, spin_copy_operation;

/* Refuses a rotor that is further than the tolerance from a unit, and normalises one that is
 * nearer, unless it is a large boost. */
extern const clifford_operation spin_as_unit_operation;

/* The first gives x the sign with which its scalar part is not negative. The second gives b the
 * sign with which that holds of ~a b. */
extern const clifford_operation spin_shorten_operation, spin_nearer_sign_operation;

/* This takes a pose, and not a motor. */
extern const clifford_operation spin_move_point_operation;

extern const clifford_operation spin_plus_operation, spin_minus_operation, spin_between_operation,
    spin_to_angles_operation, spin_from_angles_operation;

/* An item of these is a sequence of setting->length rotors. The first also takes the rotor that
 * comes before them all. So that the products before a bad member are kept, it does not refuse the
 * sequence, but gives NaN from that member on. */
extern const clifford_operation spin_accumulate_operation, spin_mean_operation;

/* The cubic path in one cell, from the four rotors around it, and from a fraction and two spacings
 * as stamps.h defines them. */
extern const clifford_operation spin_cubic_operation;

extern const clifford_item_type spin_sequence_type;

#endif
