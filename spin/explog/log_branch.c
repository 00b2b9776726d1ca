/* Adding half-turns and full turns to a generator. Turns can be taken greedily: by Witt's
 * cancellation theorem, one never stands in the way of the next. */
#include "spin/explog/commuting_rotation.h"
#include "spin/explog/log.h"

#include <math.h>

/* An odd number of planes that only turn together has at least this many axes. */
enum { COUPLED_AXES = 6 };

static const spin_wide pi = 3.14159265358979323846264338327950288L;

static size_t dimension(size_t n, const spin_wide *projector) {
    return (size_t)fminl(fmaxl(roundl(spin_trace(n, projector)), 0), n);
}

/* Takes turns out of the open subspace until none is left. With odd_only it subtracts a full turn
 * in the first that has an odd number of planes, and stops; else half a turn in each. */
static clifford_status take_turns(const spin_space *space, spin_wide *generator, spin_wide *open,
                                  spin_wide doubt, bool odd_only) {
    const size_t n = space->n;
    const spin_pool mark = *space->pool;
    clifford_status verdict = CLIFFORD_NO_LOGARITHM;
    for (size_t left = dimension(n, open); left >= 2;) {
        const spin_wide *turn;
        const clifford_status status = spin_find_turn(space, &turn, generator, open, doubt, false);
        if (status)
            return status == CLIFFORD_NO_LOGARITHM ? verdict : status;
        spin_wide *square = spin_matrices(space, 1);
        if (!square)
            return CLIFFORD_NO_MEMORY;
        spin_multiply(n, square, turn, turn);
        spin_add_multiple(n * n, open, 1, square);
        const size_t taken = left - dimension(n, open);
        if (!taken || taken > left)
            return CLIFFORD_PRECISION_LOST;
        if (!odd_only || taken % 4)
            spin_add_multiple(n * n, generator, odd_only ? -2 * pi : -pi, turn);
        if (odd_only && taken % 4)
            return CLIFFORD_OK;
        /* So many planes may hold two odd sets, which this search does not tell apart. */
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
    spin_wide *generator = spin_gather(&part, space, log->generator);
    spin_wide *open = generator ? spin_gather(&part, space, log->negated) : NULL;
    if (!open)
        return CLIFFORD_NO_MEMORY;
    const clifford_status status = take_turns(&part, generator, open, log->doubt, false);
    spin_scatter(&part, space, log->generator, generator);
    spin_scatter(&part, space, log->negated, open);
    return status;
}

/* Components are paired off only where they have to be, so that the result stays sparse. */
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

clifford_status spin_add_full_turn(const spin_space *space, spin_partial_log *log) {
    if (space->n < 2)
        return CLIFFORD_NO_LOGARITHM;
    spin_wide *everything = spin_matrices(space, 1);
    if (!everything)
        return CLIFFORD_NO_MEMORY;
    spin_add_identity(space->n, everything, 1);
    const spin_wide *turn;
    const clifford_status status =
        spin_find_turn(space, &turn, log->generator, everything, log->doubt, true);
    if (!status)
        spin_add_multiple(space->n * space->n, log->generator, -2 * pi, turn);
    if (status != CLIFFORD_NO_LOGARITHM || space->n < COUPLED_AXES)
        return status;
    return take_turns(space, log->generator, everything, log->doubt, true);
}
