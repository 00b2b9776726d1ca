/* Small forms: those in which the map from a dense rotor to its spin matrix is kept as a table.
 * With it, spin matrices are lifted and covered by the batch kernels for rotors. */
#ifndef SPINLIFT_BASES_SMALL_FORM_H
#define SPINLIFT_BASES_SMALL_FORM_H

#include "clifford/backend.h"

#include <stdbool.h>

/* The most coefficients of a rotor in a small form. That is five axes, as far as the kernels for
 * rotors are unrolled. The table grows fourfold with each axis, and past that it gains little. */
#define BASES_SMALL_BLADES 16U

/* The most doubles of a spin matrix in a small form. Every built-in basis of five axes fits. */
#define BASES_SMALL_LENGTH 64U

/* A linear map from items of inputs doubles to items of outputs doubles. */
typedef struct bases_linear_map {
    size_t inputs, outputs;
    /* The image of each input in turn, padded with zeros to bases_padded(outputs) doubles. */
    double images[BASES_SMALL_BLADES * BASES_SMALL_LENGTH];
} bases_linear_map;

/* Rounds a length up to whole vectors of the widest back end. */
static inline size_t bases_padded(size_t length) {
    return (length + 7) / 8 * 8;
}

typedef struct bases_small_form {
    bases_linear_map to_spin;
    /* The transpose of to_spin, divided by the number of rows. It undoes to_spin if the matrices of
     * the blades are orthogonal, as they are in a basis with BP1. */
    bases_linear_map to_rotor;
    /* The sign that the square of each coefficient has in the norm R ~R. */
    double norm_signs[BASES_SMALL_BLADES];
    /* Bit k is set if some rotor has a spin matrix whose entry k is not zero. */
    uint64_t entries_in_use;
} bases_small_form;

/* Maps count items. Unless ahead is 0, it meanwhile asks the cache for the memory that lies that
 * many doubles past each result, where the caller's next results will go. */
typedef void bases_map_kernel(const bases_linear_map *map, size_t count, const double *in,
                              double *out, size_t ahead);
CLIFFORD_DECLARE_KERNEL(bases_map_kernel, bases_map_items);

/* Whether any of the values has a magnitude above the limit. A NaN is passed over. */
typedef bool bases_above_kernel(size_t count, const double *values, double limit);
CLIFFORD_DECLARE_KERNEL(bases_above_kernel, bases_any_above);

#endif
