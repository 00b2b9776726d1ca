/* Takes a block through the kernels of this folder and the batch lift or cover.
 * An exponential is kept if the sign of its rotor is beyond doubt, and a logarithm if its
 * exponential is the rotor. */
#include "spin/rotors/by_matrix/medium.h"

#include "clifford/multivector.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { MAX_ENTRIES = SPIN_MEDIUM_AXES * SPIN_MEDIUM_AXES };

/* A rotor's scalar part decides its sign if it is larger than this, which is far above the error of
 * its estimate. A smaller one means a rotation very near a half-turn. */
static const double DECISIVE_SCALAR = 1e-7;

/* The estimate must also agree with the lift's own scalar part to within this share of it. */
static const double SCALAR_AGREEMENT = 1e-3;

/* A logarithm is kept if its exponential misses the rotor by at most this share, times n and times
 * the largest entry of the matrix. That is the bound of the lift, once for the cover and once for
 * the exponential. A rotor that has drifted by more goes to the general method. */
static const double LARGEST_RESIDUAL = 8 * DBL_EPSILON;

/* In a block's statuses, this marks an item that is doubted, as does any other failure. */
static const clifford_status DOUBTFUL = CLIFFORD_NO_CONVERGENCE;

/* Finds the exponentials of those bivectors whose status is still CLIFFORD_OK. */
static void exp_group(const clifford_algebra *algebra, size_t count, const double *bivectors,
                      double *rotors, clifford_status *statuses) {
    const size_t entries = spin_matrix_length(algebra), length = spin_rotor_length(algebra);
    spin_medium_exp_kernel *kernel = CLIFFORD_PICK_KERNEL(algebra, spin_medium_matrix_exp);
    double matrices[SPIN_MEDIUM_ITEMS * MAX_ENTRIES] = {0}, scalars[SPIN_MEDIUM_ITEMS] = {0};
    clifford_status lifted[SPIN_MEDIUM_ITEMS];
    for (size_t k = 0; k < count; k++) {
        double *matrix = matrices + k * entries;
        if (!statuses[k] &&
            !kernel(algebra, matrix, scalars + k, bivectors + k * spin_bivector_length(algebra->n)))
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
        if (!(*rotor > DECISIVE_SCALAR &&
              fabs(fabs(scalars[k]) - *rotor) <= SCALAR_AGREEMENT * *rotor))
            statuses[k] = DOUBTFUL;
        for (size_t m = 0; scalars[k] < 0 && m < length; m++)
            rotor[m] = 0 - rotor[m];
    }
}

static uint64_t doubts_of(const clifford_block *block, const clifford_status *statuses) {
    uint64_t doubtful = 0;
    for (size_t k = 0; k < block->count; k++)
        doubtful |= statuses[k] == CLIFFORD_NO_MEMORY
                        ? clifford_lack_memory(block)
                        : clifford_doubt(k, statuses[k] != CLIFFORD_OK);
    return doubtful;
}

uint64_t spin_medium_exp(const clifford_block *block) {
    clifford_status statuses[SPIN_MEDIUM_ITEMS] = {CLIFFORD_OK};
    exp_group(block->setting->algebra, block->count, block->in[0], block->out[0], statuses);
    for (size_t k = 0; block->defects && k < block->count; k++)
        block->defects[k] = 0;
    return doubts_of(block, statuses);
}

/* |a - b| / |b| */
static double distance(size_t length, const double *a, const double *b) {
    double gaps = 0, squares = 0;
    for (size_t k = 0; k < length; k++) {
        gaps += (a[k] - b[k]) * (a[k] - b[k]);
        squares += b[k] * b[k];
    }
    return sqrt(gaps / squares);
}

uint64_t spin_medium_log(const clifford_block *block) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t count = block->count, planes = spin_bivector_length(algebra->n);
    const size_t entries = spin_matrix_length(algebra), length = spin_rotor_length(algebra);
    const double *rotors = block->in[0];
    double *images = malloc(count * length * sizeof *images);
    if (!images)
        return clifford_lack_memory(block);
    spin_medium_log_kernel *kernel = CLIFFORD_PICK_KERNEL(algebra, spin_medium_matrix_log);
    double matrices[SPIN_MEDIUM_ITEMS * MAX_ENTRIES], *bivectors = block->out[0];
    clifford_status statuses[SPIN_MEDIUM_ITEMS];
    spin_cover_batch(algebra, count, rotors, matrices, statuses, NULL);
    for (size_t k = 0; k < count; k++)
        if (!statuses[k] && !kernel(algebra, bivectors + k * planes, matrices + k * entries,
                                    rotors[k * length] < 0))
            statuses[k] = DOUBTFUL;
    exp_group(algebra, count, bivectors, images, statuses);
    for (size_t k = 0; k < count; k++) {
        const double size = fmax(1, clifford_largest(entries, matrices + k * entries));
        const double residual = distance(length, images + k * length, rotors + k * length);
        if (!statuses[k] && !(residual <= fmin(LARGEST_RESIDUAL * algebra->n * size,
                                               block->setting->tolerance / 2)))
            statuses[k] = DOUBTFUL;
        if (block->defects)
            block->defects[k] = residual;
    }
    free(images);
    return doubts_of(block, statuses);
}
