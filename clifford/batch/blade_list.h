/* The list of blades that the elements of an array share.
 *
 * A list may be in any order, yet has to be searched and walked in order of blade. So it is kept as
 * a multivector in which the coefficient of each blade is its place in the list, counted from 1. */
#ifndef SPINLIFT_CLIFFORD_BATCH_BLADE_LIST_H
#define SPINLIFT_CLIFFORD_BATCH_BLADE_LIST_H

#include "clifford/multivector.h"

typedef clifford_multivector clifford_blade_list;

/* A blade that is given twice is CLIFFORD_BAD_ARGUMENT. */
clifford_status clifford_list_blades(const clifford_algebra *algebra, clifford_blade_list *out,
                                     size_t count, const clifford_blade *blades);

/* Turns a multivector into the list of its blades, in rising order. */
void clifford_list_terms(clifford_multivector *x);

/* The place, from 0, of the list's k-th lowest blade. */
static inline size_t clifford_place(const clifford_blade_list *list, size_t k) {
    return (size_t)(int64_t)list->terms[k].value - 1;
}

/* The place of a blade, or CLIFFORD_NOT_LISTED. */
#define CLIFFORD_NOT_LISTED SIZE_MAX
static inline size_t clifford_place_of(const clifford_blade_list *list, clifford_blade blade) {
    return (size_t)clifford_multivector_coefficient(list, blade) - 1;
}

/* The multivector that has these coefficients on the list's blades, or CLIFFORD_NOT_FINITE. */
clifford_status clifford_read_element(clifford_multivector *out, const clifford_blade_list *list,
                                      const double *values);

#endif
