/* Chooses the branch of a logarithm, by adding half-turns and full rotations to its generator.
 * These are steps 2 and 3 of log.h.
 *
 * If J is a rotation that commutes with the generator A (see commuting_rotation.h), then exp(A - pi
 * J) is exp(A) with the planes of J negated. A - 2 pi J has the same matrix as A, but its rotor
 * changes sign once for each plane of J.
 *
 * The rotations can be taken one after another with no going back: by Witt's cancellation theorem,
 * no choice of one prevents the rest from being found. */
#include "spin/rotors/general/commuting_rotation.h"
#include "spin/rotors/general/log.h"

#include <math.h>

/* Some generators commute with a rotation of several planes at once, but with none of those planes
 * alone. Changing the sign that way takes at least three planes, and so this many axes. In a
 * smaller space, the search for a single plane is final. */
enum { COUPLED_AXES = 6 };

static const spin_wide pi = 3.14159265358979323846264338327950288L;

/* The dimension of a projector's subspace, which is its trace. */
static size_t dimension(size_t n, const spin_wide *projector) {
    return (size_t)fminl(fmaxl(roundl(spin_trace(n, projector)), 0), n);
}

/* Finds commuting rotations in the subspace of the projector `open`, and removes the planes of each
 * from that subspace. Without odd_only, it subtracts a half-turn for each one, and succeeds if the
 * subspace is used up. With odd_only, it subtracts a full rotation for the first that has an odd
 * number of planes, and stops there. */
static clifford_status subtract_rotations(const spin_space *space, spin_wide *generator,
                                          spin_wide *open, spin_wide doubt, bool odd_only) {
    const size_t n = space->n;
    const spin_pool mark = *space->pool;
    clifford_status verdict = CLIFFORD_NO_LOGARITHM;
    for (size_t left = dimension(n, open); left >= 2;) {
        const spin_wide *rotation;
        const clifford_status status =
            spin_find_commuting_rotation(space, &rotation, generator, open, doubt, false);
        if (status)
            return status == CLIFFORD_NO_LOGARITHM ? verdict : status;
        spin_wide *square = spin_matrices(space, 1);
        if (!square)
            return CLIFFORD_NO_MEMORY;
        spin_wide_product(n, square, rotation, rotation);
        /* -J^2 projects on the planes of J, so adding J^2 removes them. They span `taken` axes, and
         * are odd in number if that is no multiple of 4. */
        spin_add_multiple(n * n, open, 1, square);
        const size_t taken = left - dimension(n, open);
        if (!taken || taken > left)
            return CLIFFORD_PRECISION_LOST;
        if (!odd_only || taken % 4)
            spin_add_multiple(n * n, generator, odd_only ? -2 * pi : -pi, rotation);
        if (odd_only && taken % 4)
            return CLIFFORD_OK;
        /* An even set of six or more planes may be two odd sets, which this search cannot separate.
         * A failure then no longer proves that there is no logarithm. */
        if (odd_only && taken >= 2 * (size_t)COUPLED_AXES)
            verdict = CLIFFORD_NO_CONVERGENCE;
        left -= taken;
        spin_pool_rewind(space->pool, mark, CLIFFORD_OK);
    }
    return odd_only || dimension(n, open) ? verdict : CLIFFORD_OK;
}

static clifford_status add_half_turns_within(const spin_space *space, spin_partial_log *log,
                                             spin_axes axes) {
    const spin_space part = spin_subspace(space, axes);
    spin_wide *generator = spin_take_block(&part, space, log->generator);
    spin_wide *open = generator ? spin_take_block(&part, space, log->negated) : NULL;
    if (!open)
        return CLIFFORD_NO_MEMORY;
    const clifford_status status = subtract_rotations(&part, generator, open, log->doubt, false);
    spin_put_block(&part, space, log->generator, generator);
    spin_put_block(&part, space, log->negated, open);
    return status;
}

/* Each component is tried alone first, which keeps the result sparse. Those that fail are then
 * tried together, since a half-turn may need one axis from each of two components. */
clifford_status spin_add_half_turns(const spin_space *space, spin_partial_log *log) {
    const size_t area = space->n * space->n;
    if (spin_largest(area, log->negated) == 0)
        return CLIFFORD_OK;
    spin_wide *links = spin_matrices(space, 1);
    if (!links)
        return CLIFFORD_NO_MEMORY;
    for (size_t k = 0; k < area; k++)
        links[k] = log->generator[k] != 0 || log->negated[k] != 0;
    spin_axes unpaired = 0;
    for (spin_axes left = space->all, axes; left; left &= ~axes) {
        axes = spin_component(space, links, left);
        const clifford_status status = add_half_turns_within(space, log, axes);
        if (status == CLIFFORD_NO_MEMORY)
            return status;
        unpaired |= status ? axes : 0;
    }
    return unpaired ? add_half_turns_within(space, log, unpaired) : CLIFFORD_OK;
}

/* A single plane is tried first, and then any odd number of planes. */
clifford_status spin_add_full_rotation(const spin_space *space, spin_partial_log *log) {
    if (space->n < 2)
        return CLIFFORD_NO_LOGARITHM;
    spin_wide *everything = spin_matrices(space, 1);
    if (!everything)
        return CLIFFORD_NO_MEMORY;
    spin_add_identity(space->n, everything, 1);
    const spin_wide *rotation;
    const clifford_status status = spin_find_commuting_rotation(space, &rotation, log->generator,
                                                                everything, log->doubt, true);
    if (!status)
        spin_add_multiple(space->n * space->n, log->generator, -2 * pi, rotation);
    if (status != CLIFFORD_NO_LOGARITHM || space->n < COUPLED_AXES)
        return status;
    return subtract_rotations(space, log->generator, everything, log->doubt, true);
}
