/* The kernels for arithmetic on rotors in two to five axes, in any signature.
 *
 * A kernel has one item in each lane of a vector. An item is sound if the closed form is accurate
 * for it, and if the general method would surely accept it. The kernel doubts all others. */
#ifndef SPINLIFT_SPIN_ROTORS_CLOSED_FORM_KERNELS_H
#define SPINLIFT_SPIN_ROTORS_CLOSED_FORM_KERNELS_H

#include "spin/items/items.h"

/* The most items in a block. There is a bit for each in a uint32_t, and the arrays that a kernel
 * keeps for a block stay in the first-level cache. */
#define SPIN_BLOCK_ITEMS 32U

/* With this flag, the context of a setting is the metric of only some of the algebra's axes. No
 * other context is read here, so a record may pass its own setting on to one that asks for none. */
enum { SPIN_SOME_AXES = 1 << 4 };

static inline const clifford_small_metric *spin_metric_of(const clifford_block *block) {
    const clifford_setting *setting = block->setting;
    return setting->flags & SPIN_SOME_AXES ? setting->context : &setting->algebra->small;
}

/* A bit for each item of the block. */
static inline uint32_t spin_block_bits(const clifford_block *block) {
    return UINT32_MAX >> (SPIN_BLOCK_ITEMS - block->count);
}

CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_multiply_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_apply_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_overlap_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_exp_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_log_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_interpolate_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_normalize_block);

/* With this variant, the kernel that normalises expects units, and doubts what is not near one. */
enum { SPIN_CHECKS_UNITS = 1 };

/* The same kernels in pairs of doubles, for what those doubt. */
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_precise_exp_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_precise_log_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_precise_interpolate_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_precise_normalize_block);

/* The tier of a record for one of those kernels. */
#define SPIN_CLOSED_FORM(kernel, cost)                                                             \
    { spin_is_small, CLIFFORD_COPIES_OF(kernel), SPIN_BLOCK_ITEMS, cost }

/* The tiers for a kernel in doubles and then in pairs. */
#define SPIN_CLOSED_FORMS(name, cost)                                                              \
    SPIN_CLOSED_FORM(spin_##name, cost), SPIN_CLOSED_FORM(spin_precise_##name, 4 * (cost))
enum { SPIN_CLOSED_FORM_TIERS = 2 };

#endif
