/* The representation of a list of Givens factors, and what the library needs to build one. */
#ifndef SPINLIFT_SPIN_FACTORS_FACTORS_H
#define SPINLIFT_SPIN_FACTORS_FACTORS_H

#include "clifford/multivector.h"
#include "spin/spin.h"

struct spin_factors {
    size_t count, capacity;
    spin_factor *items;
};

/* The shear between two axes, counted from 1 and in either order, of which one is null. */
static inline spin_factor spin_shear(size_t a, size_t b, double sine) {
    return (spin_factor){
        SPIN_SHEAR, {(uint16_t)(a < b ? a : b), (uint16_t)(a < b ? b : a)}, 1, sine};
}

/* A local list starts as {0}. If it has this mark, it is cleared as it goes out of scope. */
#define SPIN_TEMPORARY_FACTORS __attribute__((cleanup(spin_factors_clear)))
void spin_factors_clear(spin_factors *factors);

/* Frees what out holds and moves from's factors into it, leaving from empty. */
void spin_factors_move(spin_factors *out, spin_factors *from);

/* Makes room for that many more factors. */
clifford_status spin_factors_reserve(spin_factors *factors, size_t more);

/* Checks that a factor's axes fit its kind, and that its rotor is a unit. */
clifford_status spin_factor_check(const clifford_algebra *algebra, const spin_factor *factor);

/* Append one factor, or count of them, without checking. */
clifford_status spin_factors_push(spin_factors *factors, spin_factor factor);
clifford_status spin_factors_append(spin_factors *factors, size_t count, const spin_factor *items);

/* Checks that the pointers are there and that every factor's axes fit its kind in this algebra. */
clifford_status spin_factors_check(const clifford_algebra *algebra, const void *out,
                                   const spin_factors *factors);

/* Writes a factor's versor as *scalar plus the term that is returned. For a rotation or boost in
 * the plane i < j, that is cosine - g sine e_i e_j, where g is the square of e_i. The algebra may
 * have at most 64 axes. */
clifford_term spin_factor_versor(const clifford_algebra *algebra, const spin_factor *factor,
                                 double *scalar);

#endif
