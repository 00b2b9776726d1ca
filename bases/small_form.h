/* Small forms: those in which the map from a dense rotor to its spin matrix is kept as a table.
 * With it, spin matrices are lifted and covered by the batch kernels for rotors. The kernels keep
 * only items that are clearly valid, and leave the others to lift.c and cover.c. */
#ifndef SPINLIFT_BASES_SMALL_FORM_H
#define SPINLIFT_BASES_SMALL_FORM_H

#include "clifford/batch/operation.h"

/* The most axes of a small form, and the most doubles of its spin matrix. Every built-in basis of
 * so many axes fits. The table grows nearly threefold with each axis. */
#define BASES_SMALL_AXES 8U
#define BASES_SMALL_BLADES (1U << (BASES_SMALL_AXES - 1))
#define BASES_SMALL_LENGTH 512U

/* A short form, such as SU(2), has at most so many blades, and doubles in its spin matrix. */
#define BASES_SHORT_BLADES 8U
#define BASES_SHORT_LENGTH 16U

/* The most items in a block of the cover, whose rotors then stay in the first-level cache. */
#define BASES_COVER_ITEMS 48U

/* So many sums of a linear map are formed side by side, from the same inputs. */
#define BASES_SUMS 4U

/* A linear map from items of inputs doubles to items of outputs doubles. Each output that is not
 * always zero is a sum of weighted inputs. The last sum is repeated until their number is a
 * multiple of BASES_SUMS. */
typedef struct bases_linear_map {
    size_t inputs, outputs, sums;
    uint16_t places[BASES_SMALL_LENGTH];                   /* the output of each sum */
    uint16_t term_counts[BASES_SMALL_LENGTH / BASES_SUMS]; /* for each group of sums */
    struct bases_map_term {
        size_t input;
        double weights[BASES_SUMS];
    } * terms;
    double weights[BASES_SHORT_LENGTH][BASES_SHORT_LENGTH]; /* by input, in a short form */
} bases_linear_map;

/* A spin matrix with its doubles moved and some of them negated. Each number is the place of a
 * double in the original, plus the matrix's length if it is negated. */
typedef uint16_t bases_shuffle[BASES_SMALL_LENGTH];

typedef struct bases_small_form {
    bases_linear_map to_spin, to_rotor;
    /* The trace formula of cover.c, if the form has one and the metric has boosts. partner is the
     * adjoint of ~Y, and X[i][j] comes from the dot product of left[i] and right[j]. */
    bool has_traces;
    bases_shuffle partner, left[BASES_SMALL_AXES], right[BASES_SMALL_AXES];
} bases_small_form;

void bases_small_form_free(bases_small_form *small);

CLIFFORD_DECLARE_KERNEL(clifford_kernel, bases_lift_by_rotors);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, bases_cover_by_rotors);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, bases_rotors_to_spins);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, bases_spins_to_rotors);

#endif
