/* The cubic path through samples, in one cell. stamps.h defines the words.
 *
 * Let x be the sample at the start of the cell, D the difference to the next one, and u the
 * fraction. With U and V for the velocities at the two ends, in cells, the path is
 *
 *     x exp(u (1 - u)^2 U) exp(u^2 (3 - 2 u) D) exp(-u^2 (1 - u) V).
 *
 * Those are Hermite's polynomials, so it has these samples and velocities. In a steady motion U and
 * V are D, and the exponents add up to u D. The velocity at a sample is that of the parabola
 * through it and its two neighbours, or at an end of the path, through the nearest three samples.
 */
#include "spin/group/steps.h"

#include <string.h>

/* A window is the samples before, at the start of, at the end of, and after a cell. Where the path
 * ends, the last sample stands in for the missing one. */
enum { WINDOW = 4, DIFFERENCES = 3, FACTORS = 3 };

/* The velocity between two differences, of which the outer one has the given spacing. */
static double velocity(double outer, double own, double spacing) {
    return (outer / spacing + own * spacing) / (1 + spacing);
}

/* Replaces one coefficient of the three differences, which lie `apart`, by that of the exponents.
 */
static void blend(double *x, size_t apart, double u, const double *spacings) {
    const double own = x[apart];
    double start = spacings[0] != 0 ? velocity(x[0], own, spacings[0]) : own;
    const double end =
        spacings[1] != 0 ? velocity(x[2 * apart], own, spacings[1]) : 2 * own - start;
    if (spacings[0] == 0)
        start = 2 * own - end;
    x[0] = u * (1 - u) * (1 - u) * start;
    x[apart] = u * u * (3 - 2 * u) * own;
    x[2 * apart] = -u * u * (1 - u) * end;
}

static clifford_status cubic(const clifford_block *block) {
    spin_work work = spin_begin_work(block);
    const size_t count = block->count, rotors = count * work.rotor, planes = count * work.bivector;
    CLIFFORD_ROOM scratch;
    double *samples =
        clifford_room_for(&scratch, WINDOW * (2 * rotors) + DIFFERENCES * planes, sizeof(double));
    if (!samples)
        return CLIFFORD_NO_MEMORY;
    double *room = samples + WINDOW * rotors, *exponents = room + WINDOW * rotors;
    /* The first samples of all windows are laid together, then the second ones, and so on. */
    spin_step_units(&work, room, 0, WINDOW);
    for (size_t k = 0; k < count * WINDOW; k++)
        memcpy(samples + k % WINDOW * rotors + k / WINDOW * work.rotor, room + k * work.rotor,
               work.rotor * sizeof *room);
    spin_step_minus(&work, DIFFERENCES * count, exponents, samples, samples + rotors, room);
    for (size_t item = 0; item < count; item++)
        for (size_t k = 0; k < work.bivector; k++)
            blend(exponents + item * work.bivector + k, planes, block->in[1][item],
                  block->in[2] + 2 * item);
    for (size_t k = 0; k < FACTORS; k++) {
        double *from = samples + (k + 1) * rotors;
        spin_step_plus(&work, count, k + 1 < FACTORS ? from + rotors : block->out[0], from,
                       exponents + k * planes, room);
    }
    return work.status;
}

CLIFFORD_ITEM_TYPE(static, window_type, "rotor window", 2, WINDOW,
                   spin_rotor_length(setting->algebra));
CLIFFORD_ITEM_TYPE(static, spacings_type, "pair of spacings", 1, 2);

const clifford_operation spin_cubic_operation = {
    .name = "cubic",
    .in = {&window_type, &spin_number_type, &spacings_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {SPIN_IN_STEPS(12)},
    .general = cubic,
};
