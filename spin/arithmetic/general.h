/* The general methods of spin/explog/ and spin/polar/, applied to one item of a batch. */
#ifndef SPINLIFT_SPIN_ARITHMETIC_GENERAL_H
#define SPINLIFT_SPIN_ARITHMETIC_GENERAL_H

#include "spin/arithmetic/operation.h"

spin_general_method spin_exp_item, spin_log_item, spin_interpolate_item, spin_normalize_item,
    spin_nearest_item;

#endif
