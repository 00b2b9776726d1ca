/* Takes a block through the kernels of this folder and the batch lift or cover.
 * An exponential is kept if the sign of its rotor is beyond doubt, and a logarithm if its
 * exponential is the rotor. */
#include "spin/rotors/by_matrix/medium.h"

#include "clifford/multivector.h"
#include "spin/rotors/by_matrix/form.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A rotor's scalar part decides its sign if it is larger than this, which is far above the error of
 * its estimate. A smaller one means a rotation very near a half-turn. */
static const double DECISIVE_SCALAR = 1e-7;

/* The estimate must also agree with the lift's own scalar part to within this share of it. */
static const double SCALAR_AGREEMENT = 1e-3;

/* A logarithm is kept if its exponential misses the rotor by at most this share, times n and times
 * the largest entry of the matrix. That is the bound of the lift, once for the cover and once for
 * the exponential. */
static const double LARGEST_RESIDUAL = 8 * DBL_EPSILON;

/* A rotor within this of a unit, times its axes, is used as it stands. */
static const double ROUNDING = 2 * DBL_EPSILON;

/* The largest size of a rotor whose norm of 1 is taken on trust. Two rapidities of 10 reach it. */
static const double LARGEST_SIZE = 0x1p30;

/* In a block's statuses, this marks an item that is doubted, as does any other failure. */
static const clifford_status DOUBTFUL = CLIFFORD_NO_CONVERGENCE;

static bool is_open(clifford_status status) {
    return status && status != CLIFFORD_NO_MEMORY;
}

/* Finds the exponentials of those bivectors whose status is still CLIFFORD_OK. */
static void exp_group(const clifford_algebra *algebra, size_t count, const double *bivectors,
                      double *rotors, clifford_status *statuses) {
    const size_t entries = spin_matrix_length(algebra), length = spin_rotor_length(algebra);
    spin_medium_exp_kernel *kernel = CLIFFORD_PICK_KERNEL(algebra, spin_medium_matrix_exp);
    double matrices[SPIN_MEDIUM_ITEMS * SPIN_MEDIUM_ENTRIES] = {0},
                                        scalars[SPIN_MEDIUM_ITEMS] = {0};
    clifford_status lifted[SPIN_MEDIUM_ITEMS];
    for (size_t k = 0; k < count; k++) {
        double *matrix = matrices + k * entries;
        const double *bivector = bivectors + k * spin_bivector_length(algebra->n);
        if (!statuses[k] &&
            !(kernel(algebra, matrix, scalars + k, bivector) && fabs(scalars[k]) > DECISIVE_SCALAR))
            statuses[k] = DOUBTFUL;
        /* A failed item is lifted with the others, so it gets the identity matrix. */
        for (size_t m = 0; statuses[k] && m < entries; m++)
            matrix[m] = m % (algebra->n + 1) == 0;
    }
    spin_lift_batch(algebra, count, matrices, rotors, lifted, NULL);
    for (size_t k = 0; k < count; k++) {
        double *rotor = rotors + k * length;
        if (statuses[k] || (statuses[k] = lifted[k]))
            continue;
        if (!(fabs(fabs(scalars[k]) - *rotor) <= SCALAR_AGREEMENT * *rotor))
            statuses[k] = DOUBTFUL;
        for (size_t m = 0; scalars[k] < 0 && m < length; m++)
            rotor[m] = 0 - rotor[m];
    }
}

uint64_t spin_medium_exp(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t planes = spin_bivector_length(algebra->n), length = spin_rotor_length(algebra);
    spin_medium_precise_kernel *again = CLIFFORD_PICK_KERNEL(algebra, spin_medium_precise_exp);
    clifford_status statuses[SPIN_MEDIUM_ITEMS] = {CLIFFORD_OK};
    exp_group(algebra, block->count, block->in[0], block->out[0], statuses);
    for (size_t k = 0; k < block->count; k++) {
        if (is_open(statuses[k]) &&
            again(algebra, block->out[0] + k * length, block->in[0] + k * planes))
            statuses[k] = CLIFFORD_OK;
        if (block->defects)
            block->defects[k] = 0;
    }
    return clifford_doubts_of(block, statuses);
}

void spin_medium_read_units(const clifford_block *block, unsigned input, double *units,
                            spin_medium_units *found) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t length = spin_rotor_length(algebra), entries = spin_matrix_length(algebra);
    const double sure = SPIN_SURE_SHARE * fmin(block->setting->tolerance, SPIN_DEFAULT_TOLERANCE);
    const double *rotor = block->in[input];
    spin_options options = SPIN_OPTIONS_INIT;
    options.defects = found->defects;
    clifford_status statuses[SPIN_MEDIUM_ITEMS];
    spin_cover_batch(algebra, block->count, rotor, found->matrices, statuses, &options);
    memcpy(units, rotor, block->count * length * sizeof *units);
    for (size_t k = 0; k < block->count; k++, rotor += length, units += length) {
        const double size = found->sizes[k] = spin_sum_of_squares(length, rotor);
        const double norm =
            CLIFFORD_PICK_KERNEL(algebra, spin_dense_quotient_term)(algebra, 0, rotor, rotor);
        const double rounding = ROUNDING * algebra->n;
        double defect = fmax(found->defects[k], fabs(norm - 1) / 2 / size);
        if (!statuses[k] && defect > rounding) {
            defect = CLIFFORD_PICK_KERNEL(algebra, spin_medium_mend_unit)(block, units, rotor);
            if (defect < sure)
                statuses[k] =
                    spin_cover_batch(algebra, 1, units, found->matrices + k * entries, NULL, NULL);
        }
        if (!statuses[k] && !(defect < sure && size < LARGEST_SIZE))
            statuses[k] = DOUBTFUL;
        found->defects[k] = defect;
    }
    found->doubtful = clifford_doubts_of(block, statuses);
}

/* Whether doubles have a chance of finding and confirming the logarithm. */
static bool suits_doubles(const double *rotor, double size) {
    return fabs(*rotor) > DECISIVE_SCALAR && size < 2 * SPIN_MEDIUM_LARGEST_ENTRY;
}

uint64_t spin_medium_log(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t count = block->count, planes = spin_bivector_length(algebra->n);
    const size_t entries = spin_matrix_length(algebra), length = spin_rotor_length(algebra);
    CLIFFORD_SCRATCH double *units = clifford_allocate(2 * count * length, sizeof *units);
    if (!units)
        return clifford_lack_memory(block);
    double *images = units + count * length, *bivectors = block->out[0];
    spin_medium_units found;
    spin_medium_read_units(block, 0, units, &found);
    spin_medium_log_kernel *kernel = CLIFFORD_PICK_KERNEL(algebra, spin_medium_matrix_log);
    spin_medium_precise_kernel *again = CLIFFORD_PICK_KERNEL(algebra, spin_medium_precise_log);
    clifford_status statuses[SPIN_MEDIUM_ITEMS] = {CLIFFORD_OK};
    for (size_t k = 0; k < count; k++) {
        const double *unit = units + k * length;
        if (found.doubtful >> k & 1 || !suits_doubles(unit, found.sizes[k]) ||
            !kernel(algebra, bivectors + k * planes, found.matrices + k * entries, *unit < 0))
            statuses[k] = DOUBTFUL;
    }
    exp_group(algebra, count, bivectors, images, statuses);
    for (size_t k = 0; k < count; k++) {
        const double *unit = units + k * length;
        const double largest = fmax(1, clifford_largest(entries, found.matrices + k * entries));
        if (!statuses[k] && !(relative_distance(length, images + k * length, unit) <=
                              LARGEST_RESIDUAL * algebra->n * largest))
            statuses[k] = DOUBTFUL;
        if (is_open(statuses[k]) && !(found.doubtful >> k & 1) &&
            again(algebra, bivectors + k * planes, unit))
            statuses[k] = CLIFFORD_OK;
        if (block->defects)
            block->defects[k] = found.defects[k];
    }
    return found.doubtful | clifford_doubts_of(block, statuses);
}
