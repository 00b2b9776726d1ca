/* Builds operations from other records. Plus is x exp(B), and minus is log(~a b). Means and splines
 * are written over those two, and only minus knows whether the group is signed. */
#ifndef SPINLIFT_SPIN_GROUP_STEPS_H
#define SPINLIFT_SPIN_GROUP_STEPS_H

#include "spin/group/records.h"

/* ---- Inside a method ---- */

/* A series of steps on arrays of items. A step that refuses an item leaves NaN in it, which the
 * later steps refuse too. So the steps need no checks between them. */
typedef struct spin_work {
    const clifford_block *block;
    size_t rotor, bivector; /* their lengths */
    clifford_status status; /* the first refusal */
} spin_work;

static inline spin_work spin_begin_work(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    return (spin_work){block, spin_rotor_length(algebra), spin_bivector_length(algebra->n),
                       CLIFFORD_OK};
}

/* Runs a record that has one or two inputs. Its result may be one of them, at the cost of a copy.
 */
void spin_step(spin_work *work, const clifford_operation *operation, size_t count, double *out,
               const double *a, const double *b);

/* Checks and normalises all the rotors of an input of the block, which has `members` of them in
 * each item. An item's defect is the largest of its members'. */
void spin_step_units(spin_work *work, double *units, unsigned input, size_t members);

/* Plus, and minus for rotors that spin_step_units has passed. scratch has room for count rotors. */
void spin_step_plus(spin_work *work, size_t count, double *out, const double *rotors,
                    const double *bivectors, double *scratch);
void spin_step_minus(spin_work *work, size_t count, double *bivectors, const double *a,
                     const double *b, double *scratch);

/* The tier of a general method that is made of steps, and so takes a block as well as one item. */
bool spin_steps_suit(const clifford_setting *setting);
#define SPIN_IN_STEPS(cost)                                                                        \
    { spin_steps_suit, {NULL}, CLIFFORD_BLOCK_ITEMS, cost }

/* ---- For an entry point ---- */

/* Signs that are not a spin_signs leave the setting without an algebra, which is a bad argument. */
static inline clifford_setting spin_setting_with_signs(const clifford_algebra *algebra,
                                                       spin_signs signs) {
    return (clifford_setting){(unsigned)signs <= SPIN_UNSIGNED ? algebra : NULL,
                              .flags = signs == SPIN_UNSIGNED ? SPIN_SHORT_WAY : 0};
}

#endif
