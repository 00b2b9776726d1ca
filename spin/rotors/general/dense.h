/* The general methods of spin/rotors/general/ and spin/polar/, applied to one item of a batch. */
#ifndef SPINLIFT_SPIN_ROTORS_GENERAL_DENSE_H
#define SPINLIFT_SPIN_ROTORS_GENERAL_DENSE_H

#include "spin/items/items.h"

clifford_method spin_exp_item, spin_log_item, spin_interpolate_item, spin_normalize_item;

#endif
