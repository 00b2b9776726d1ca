/* Takes a batch through the kernels of this folder and the batch lift or cover, a group of items at
 * a time. An exponential is kept if the sign of its rotor is beyond doubt, and a logarithm if its
 * exponential is the rotor. */
#include "spin/rotors/by_matrix/medium.h"

#include "clifford/multivector.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The number of items in a group, which fills the widest vector of the batch lift. */
enum { GROUP = 8 };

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

/* In a group's statuses, this marks an item that is left to the general method. Any other failure
 * of a lift or a cover means the same, unless it is a lack of memory. */
static const clifford_status DOUBTFUL = CLIFFORD_NO_CONVERGENCE;

/* Finds the exponentials of those bivectors of a group whose status is still CLIFFORD_OK. */
static void exp_group(const clifford_algebra *algebra, size_t count, const double *bivectors,
                      double *rotors, clifford_status *statuses) {
    const size_t entries = spin_matrix_length(algebra), length = spin_rotor_length(algebra);
    spin_medium_exp_kernel *kernel = CLIFFORD_PICK_KERNEL(algebra, spin_medium_matrix_exp);
    double matrices[GROUP * MAX_ENTRIES] = {0}, scalars[GROUP] = {0};
    clifford_status lifted[GROUP];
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

static void finish_item(spin_batch *batch, spin_medium_fallback *general, size_t item,
                        size_t length, clifford_status status, double defect) {
    if (batch->options.defects)
        batch->options.defects[item] = status ? NAN : defect;
    if (status == CLIFFORD_NO_MEMORY)
        spin_batch_refuse(batch, item, length, status);
    else if (status)
        general(batch, item);
}

static size_t group_size(const spin_batch *batch, size_t first) {
    return batch->count - first < GROUP ? batch->count - first : GROUP;
}

void spin_medium_exp(spin_batch *batch, spin_medium_fallback *general) {
    const size_t planes = spin_bivector_length(batch->algebra->n),
                 length = spin_rotor_length(batch->algebra);
    for (size_t first = 0; first < batch->count; first += GROUP) {
        const size_t count = group_size(batch, first);
        clifford_status statuses[GROUP] = {CLIFFORD_OK};
        exp_group(batch->algebra, count, batch->in + first * planes, batch->out + first * length,
                  statuses);
        for (size_t k = 0; k < count; k++)
            finish_item(batch, general, first + k, length, statuses[k], 0);
    }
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

/* Finds the logarithms of the group that starts at first. images is room for their exponentials. */
static void log_group(spin_batch *batch, spin_medium_fallback *general, size_t first,
                      double *images) {
    const clifford_algebra *algebra = batch->algebra;
    const size_t count = group_size(batch, first), planes = spin_bivector_length(algebra->n);
    const size_t entries = spin_matrix_length(algebra), length = spin_rotor_length(algebra);
    const double *rotors = batch->in + first * length;
    spin_medium_log_kernel *kernel = CLIFFORD_PICK_KERNEL(algebra, spin_medium_matrix_log);
    double matrices[GROUP * MAX_ENTRIES], *bivectors = batch->out + first * planes;
    clifford_status statuses[GROUP];
    spin_cover_batch(algebra, count, rotors, matrices, statuses, NULL);
    for (size_t k = 0; k < count; k++)
        if (!statuses[k] && !kernel(algebra, bivectors + k * planes, matrices + k * entries,
                                    rotors[k * length] < 0))
            statuses[k] = DOUBTFUL;
    exp_group(algebra, count, bivectors, images, statuses);
    for (size_t k = 0; k < count; k++) {
        const double size = fmax(1, clifford_largest(entries, matrices + k * entries));
        const double residual = distance(length, images + k * length, rotors + k * length);
        if (!statuses[k] &&
            !(residual <= fmin(LARGEST_RESIDUAL * algebra->n * size, batch->options.tolerance / 2)))
            statuses[k] = DOUBTFUL;
        finish_item(batch, general, first + k, planes, statuses[k], residual);
    }
}

void spin_medium_log(spin_batch *batch, spin_medium_fallback *general) {
    double *images = malloc(GROUP * spin_rotor_length(batch->algebra) * sizeof *images);
    for (size_t item = 0; !images && item < batch->count; item++)
        finish_item(batch, general, item, spin_bivector_length(batch->algebra->n),
                    CLIFFORD_NO_MEMORY, NAN);
    for (size_t first = 0; images && first < batch->count; first += GROUP)
        log_group(batch, general, first, images);
    free(images);
}
