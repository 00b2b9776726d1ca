/* The logarithm F(C) P of log_kernel.c, for the rotations and motions of Euclidean space.
 *
 * With c the scalar part and r^2 = -P^2, F is atan2(r, c) / r. Under a null axis, C and P^2 also
 * have four-vector parts Q and W, whose squares are zero. They add the derivative of F in their
 * direction, which is W (F - c) / (2 r^2) - Q. */
#include "clifford/simd/lanes_math.h"
#include "spin/rotors/closed_form/log.h"
#include "spin/rotors/closed_form/norm.h"

/* A rotor with a negative scalar is near -1 if its squared sine is below this. F then enlarges the
 * rounding of a translation by more than 200. */
static const double near_minus_one = 0x1p-12;

/* The terms that F enlarges may have this many times the squares of the rotor. One correction then
 * still removes their rounding. */
static const double most_cancellation = 0x1p104;

/* A motor near -1 that has no usable logarithm of its own is taken for minus a translation, if its
 * squared sine is below this. The general method does so too. */
static const double negligible_rotation = 0x1p-66;

/* Near -1, the part of the translation that lies along the axis is what remains of large terms.
 * This restores it, from the four-vector part F (c W + 2 r^2 Q) that the square of B must have. */
KERNEL_INLINE void restore_pitch(metric m, lanes *b, const lanes *rotor, lanes ratio,
                                 lanes squared) {
    lanes excess[SPIN_SMALL_BLADES], largest;
    EACH_OF(k, m, FOUR_VECTOR)
        excess[k] =
            (half_wedge(m, k, b, &largest) / ratio - rotor[0] * half_wedge(m, k, rotor, &largest)) /
                squared -
            rotor[k];
    EACH_OF(k, m, BIVECTOR)
        b[k] += dual_term(m, k, excess, rotor);
}

/* Writes the logarithm of minus a translation. That is a full turn about the direction of the
 * translation, in the sense that is nearer to the rotor's own, and for -1 itself in the first
 * plane. Returns the lanes that have such a turn, which a translation in a plane lacks. */
static unsigned turn_fully(const clifford_small_metric *small, lanes *b, const lanes *rotor) {
    const unsigned length = 1U << (small->n - 1);
    lanes along = lanes_all(0), squares = lanes_all(0), rotation = lanes_all(0);
    unsigned first = 0;
    for (unsigned k = length - 1; k > 0; k--) {
        b[k] = lanes_all(0);
        if (!has_grade(k, BIVECTOR))
            continue;
        if (blade_at(k) & small->null) {
            b[k] -= rotor[k];
            squares += rotor[k] * rotor[k];
            continue;
        }
        first = k;
        rotation = lanes_max_abs(rotor[k], rotation);
        if (small->n == 4) {
            const unsigned other = length - 1 - k;
            const bool odd =
                clifford_blade_is_odd(clifford_swap_mask(blade_at(k)) & blade_at(other));
            b[k] += odd ? rotor[other] : -rotor[other];
            along += b[k] * rotor[k];
        }
    }
    const unsigned moves = lanes_greater_bits(squares, lanes_all(least_squared_sine));
    const lanes scale = lanes_times_sign(M_PI / lanes_sqrt(squares), along);
    for (unsigned k = 1; k < length; k++)
        if (has_grade(k, BIVECTOR) && !(blade_at(k) & small->null))
            b[k] = lanes_select(moves, scale * b[k] + 0.0, lanes_all(k == first ? M_PI : 0));
    const unsigned is_minus_one = ~moves & ~real_above(rotation, 0);
    return first ? is_minus_one | (small->n == 4 ? moves : 0) : 0;
}

/* Corrects the logarithms in the lanes that are near -1, and returns those of them that are sound.
 */
KERNEL_INLINE unsigned mend(metric m, const clifford_small_metric *small, lanes *out,
                            const lanes *rotor, unsigned near, lanes ratio, lanes squared) {
    lanes b[SPIN_SMALL_BLADES], turn[SPIN_SMALL_BLADES];
    read_bivector(m, b, out);
    if (m.n == 4)
        restore_pitch(m, b, rotor, ratio, squared);
    const lanes all = all_squares(m, rotor, EVEN);
    const unsigned usable =
        lanes_greater_bits(squared, lanes_all(least_squared_sine)) &
        lanes_greater_bits(LONGEST_LOGARITHM * all, all_squares(m, b, BIVECTOR)) &
        lanes_greater_bits(most_cancellation * all,
                           ratio * ratio * all_squares(m, rotor, BIVECTOR));
    unsigned turned = near & ~usable & lanes_greater_bits(lanes_all(negligible_rotation), squared);
    if (turned) {
        turned &= turn_fully(small, turn, rotor);
        EACH_OF(k, m, BIVECTOR)
            b[k] = lanes_select(turned, turn[k], b[k]);
    }
    EACH_OF(k, m, BIVECTOR) {
        lanes *term = out + spin_plane_index(blade_at(k));
        *term = lanes_select(near, b[k], *term);
    }
    return usable | turned;
}

KERNEL_INLINE unsigned log_vector(metric m, const clifford_small_metric *small, lanes *out,
                                  const lanes *rotor, bool has_accurate_terms) {
    const lanes squared =
        lanes_max(non_null_squares(m, rotor, BIVECTOR), lanes_all(least_squared_sine));
    const lanes sine = lanes_sqrt(squared), ratio = lanes_atan2(sine, rotor[0]) / sine;
    lanes w[SPIN_SMALL_BLADES];
    wedge_square(m, w, rotor);
    EACH_OF(k, m, FOUR_VECTOR)
        w[k] = lanes_fma(w[k], 0.5 * (ratio - rotor[0]) / squared, -rotor[k]);
    scale_bivector(m, out, ratio, w, rotor);
    const unsigned near =
        lanes_greater_bits(lanes_all(near_minus_one), squared) & real_below(rotor[0], 0);
    unsigned sound = ~near;
    if (__builtin_expect(near && has_accurate_terms, 0))
        sound |= mend(m, small, out, rotor, near, ratio, squared);
    return sound & LANES_ALL_BITS;
}

KERNEL_INLINE uint32_t log_all(metric m, const clifford_block *block, lanes *bivectors,
                               const lanes *rotors, bool has_accurate_terms) {
    uint32_t sound = 0;
    /* The other copies are never called, and this lets the compiler drop them. */
    if (m.n == SPIN_SMALL_AXES || m.negative)
        return sound;
    for (size_t v = 0, count = vectors_in(block); v < count; v++)
        sound |= log_vector(m, spin_metric_of(block), bivectors + v * spin_bivector_length(m.n),
                            rotors + v * even_length(m), has_accurate_terms)
                 << v * LANES;
    return sound;
}

uint32_t one_angle_stage(const clifford_block *block, lanes *bivectors, const lanes *rotors,
                         bool has_accurate_terms) {
    return WITH_METRIC(spin_metric_of(block), log_all, block, bivectors, rotors,
                       has_accurate_terms);
}

KERNEL_INLINE bool log_motor(metric m, const clifford_block *block) {
    lanes motor[MOTOR_TERMS], bivector[MOTOR_PLANES];
    norm_report report;
    load_one(motor, block->in[0], MOTOR_TERMS);
    find_norm(m, &report, motor, most_squares(spin_metric_of(block)));
    if (!(report.unit & report.in_range & 1))
        return false;
    const unsigned sound = log_vector(m, spin_metric_of(block), bivector, motor, true);
    store_one(block->out[0], bivector, MOTOR_PLANES);
    return sound & 1;
}

bool log_one_motor(const clifford_block *block) {
    return trusts_units(block) && WITH_ONE_MOTOR(block, log_motor);
}
