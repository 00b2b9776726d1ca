/* Settles the sign of a kernel's rotor whose scalar part is too small to decide it at a glance, as
 * that of most rotors is in many axes. It takes only the cases in which the rule of
 * spin/lift/sign.c has a plain outcome, and needs no correction of other coefficients. */
#include "spin/lift/tuned/kernels.h"

#include <math.h>

static double bivector_length(const clifford_algebra *algebra, const double *rotor) {
    double squares = 0;
    for (size_t high = 2; high <= algebra->all; high *= 2)
        for (size_t low = 1; low < high; low *= 2)
            squares += rotor[(high | low) >> 1] * rotor[(high | low) >> 1];
    return sqrt(squares);
}

/* Returns false, and leaves the rotor alone, if the outcome is in doubt. */
static bool settle_sign(const clifford_algebra *algebra, double *rotor, const double *matrix,
                        double defect) {
    const size_t count = spin_rotor_length(algebra);
    const bool definite = !algebra->p || !algebra->q;
    const double largest = definite ? 1 : clifford_largest(spin_matrix_length(algebra), matrix);
    const double length = definite ? 1 : sqrt(spin_sum_of_squares(count, rotor));
    const double rounding = spin_lift_uncertainty(algebra->n, largest, 0).rounding;
    /* Leading coefficients within this are surely dropped. */
    const double noise = fmin(rounding / 4, SPIN_HARMLESS_NOISE * algebra->n / 2 - defect) * length;
    size_t leading = 0;
    for (double squares = 0; noise >= 0 && leading + 1 < count; leading++) {
        squares += rotor[leading] * rotor[leading];
        if (squares > noise * noise)
            break;
    }
    const double moved_by = leading ? length : bivector_length(algebra, rotor);
    if (!(fabs(rotor[leading]) >
          SPIN_CLEAR_ROUNDINGS * rounding * length + SPIN_CLEAR_DEFECTS * defect * moved_by))
        return false;
    if (rotor[leading] < 0)
#pragma GCC unroll 4
        for (size_t k = 0; k < count; k += 2) {
            rotor[k] = -rotor[k];
            rotor[k + 1] = -rotor[k + 1];
        }
    for (size_t k = 0; k < leading; k++)
        rotor[k] = 0;
    return true;
}

unsigned spin_settle_signs(const clifford_block *block, size_t first, unsigned items,
                           const double *defects) {
    const clifford_algebra *algebra = block->setting->algebra;
    unsigned doubtful = 0;
    for (; items; items &= items - 1) {
        const unsigned lane = (unsigned)__builtin_ctz(items);
        const double *matrix = block->in[0] + (first + lane) * spin_matrix_length(algebra);
        double *rotor = block->out[0] + (first + lane) * spin_rotor_length(algebra);
        if (!settle_sign(algebra, rotor, matrix, defects[lane]))
            doubtful |= 1U << lane;
    }
    return doubtful;
}
