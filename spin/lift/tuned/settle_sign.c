/* Settles the sign of a kernel's rotor whose scalar part is too small to decide it at a glance. */
#include "spin/lift/tuned/kernels.h"

#include "spin/lift/lift.h"

#include <math.h>

/* Limits on the coefficients of a kernel's rotor. Between the two, only the general method knows
 * whether it takes a coefficient for noise. */
typedef struct noise_limits {
    double noise;            /* leading coefficients within this are surely dropped */
    double rounding, defect; /* a coefficient beyond the sum of these is surely kept */
    double length;           /* of the rotor; the limits are relative to it */
} noise_limits;

static double sum_of_squares(size_t count, const double *values) {
    double squares = 0;
#pragma omp simd reduction(+ : squares)
    for (size_t k = 0; k < count; k++)
        squares += values[k] * values[k];
    return squares;
}

static noise_limits find_limits(const clifford_algebra *algebra, const double *rotor,
                                const double *matrix, double defect) {
    const bool definite = !algebra->p || !algebra->q;
    const double largest = definite ? 1 : clifford_largest(spin_matrix_length(algebra), matrix);
    const double full = spin_lift_rounding(algebra->n, largest);
    const double rounding = full < SPIN_MOST_ROUNDING ? full : SPIN_MOST_ROUNDING;
    noise_limits limits = {rounding / 4, SPIN_CLEAR_ROUNDINGS * rounding,
                           SPIN_CLEAR_DEFECTS * defect,
                           definite ? 1 : sqrt(sum_of_squares(spin_rotor_length(algebra), rotor))};
    /* Every even element of up to three axes of one sign is a multiple of a rotor, so any noise can
     * be dropped from it. Other rotors need a correction unless the noise is harmless. */
    const double harmless = SPIN_HARMLESS_NOISE * algebra->n / 2;
    if (definite && algebra->n <= 3 && defect <= SPIN_ROUNDED_DEFECT / 2)
        limits.noise = defect / 4 - rounding > limits.noise ? defect / 4 - rounding : limits.noise;
    else if (limits.noise + defect > harmless)
        limits.noise = harmless - defect;
    return limits;
}

static double bivector_length(const clifford_algebra *algebra, const double *rotor) {
    double squares = 0;
    for (size_t high = 2; high <= algebra->all; high *= 2)
        for (size_t low = 1; low < high; low *= 2)
            squares += rotor[(high | low) >> 1] * rotor[(high | low) >> 1];
    return sqrt(squares);
}

/* Returns false, and leaves the rotor alone, if the outcome is in doubt. */
static bool settle_sign(const clifford_algebra *algebra, double *rotor, noise_limits limits) {
    const size_t length = spin_rotor_length(algebra);
    const double noise = limits.noise * limits.length;
    size_t leading = 0;
    double dropped = 0;
    for (; noise >= 0 && leading + 1 < length; leading++) {
        const double squares = dropped + rotor[leading] * rotor[leading];
        if (squares > noise * noise)
            break;
        dropped = squares;
    }
    const double moved_by = leading ? limits.length : bivector_length(algebra, rotor);
    if (!(fabs(rotor[leading]) > limits.rounding * limits.length + limits.defect * moved_by))
        return false;
    const double scale = algebra->n <= 3 && dropped > DBL_EPSILON / 4 ? 1 / sqrt(1 - dropped) : 1;
    const double factor = copysign(scale, rotor[leading]);
    for (size_t k = 0; k < leading; k++)
        rotor[k] = 0;
    if (factor == 1)
        return true;
#pragma omp simd
    for (size_t k = leading; k < length; k++)
        rotor[k] *= factor;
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
        if (!settle_sign(algebra, rotor, find_limits(algebra, rotor, matrix, defects[lane])))
            doubtful |= 1U << lane;
    }
    return doubtful;
}
