/* The exponential of a bivector B in up to five axes.
 *
 * The square z = B^2 is a Study number, a scalar plus a four-vector (see study.h), and commutes
 * with B. So
 *
 *     exp B = C(z) + S(z) B,    C(z) = cosh sqrt z,    S(z) = sinh(sqrt z) / sqrt z.
 *
 * C and S are power series in z itself. Summing them needs no square root and no split of B into
 * planes, so rotations, boosts, screws, and isoclinic and null bivectors all take the same steps. A
 * large B is halved first, and the result is squared as often. */
#include "clifford/simd/lanes_math.h"
#include "spin/rotors/closed_form/stages.h"
#include "spin/rotors/closed_form/study.h"

/* The series are summed for eigenvalues of z up to this. It is just over (pi / 2)^2, so a rotation
 * by up to half a turn needs no squaring. */
static const double series_radius = 2.5;

/* Within that radius, the first term that is left out of twelve is below 1e-19, and its derivative
 * below 1e-18. In pairs C gets five more, so that it keeps its digits where it passes zero. */
static const real_series cosh_terms = {REAL_IS_PAIR ? 17 : 12, cosh_series, 11, cosh_series_tails};
static const real_series sinh_terms = {12, sinh_series, 0, NULL};

/* The most that the squares of B's non-null coefficients may add up to, since the rounding of z
 * grows with that sum. In doubles this is a rotation by 16 radians, or a rapidity of 16. */
static const double largest_size = REAL_IS_PAIR ? 0x1p34 : 64;

/* Each halving of B divides the eigenvalues of z by four. In doubles they are at most twice
 * largest_size, so three halvings always suffice. Six reach an angle or a rapidity of 200. */
enum { MOST_HALVINGS = REAL_IS_PAIR ? 6 : 3 };

/* If the scalar part of C or S is below this, the rotation is very near a half-turn or a full one.
 * The series has then cancelled, and only pairs find the small terms with their digits and their
 * sign. */
static const double least_scalar = 0x1p-20;

/* Below four axes there is no four-vector, and z is a real number. */
KERNEL_INLINE study sum_series(metric m, study z, real square, real_series series) {
    if (m.n >= 4)
        return study_polynomial(z, square, series);
    return (study){real_polynomial(z.x, series), real_all(0)};
}

KERNEL_INLINE study times(metric m, study a, study b, real square) {
    return m.n >= 4 ? study_product(a, b, square) : (study){real_product(a.x, b.x), real_all(0)};
}

KERNEL_INLINE unsigned is_too_large(metric m, study z, real square) {
    return m.n >= 4 ? study_exceeds(z, square, series_radius)
                    : lanes_greater_bits(lanes_abs(real_rounded(z.x)), lanes_all(series_radius));
}

/* The scalar and four-vector part of (C + S B)^2. In doubles, C^2 + z S^2 loses the fewest digits.
 * Pairs have digits to spare in C but not in S, and take the equal 2 C^2 - 1. */
KERNEL_INLINE study doubled_cosh(metric m, study c, study s, study z, real square) {
    const study cc = times(m, c, c, square);
    const study rest = REAL_IS_PAIR ? (study){real_sum(cc.x, real_all(-1)), cc.y}
                                    : times(m, z, times(m, s, s, square), square);
    return (study){real_sum(cc.x, rest.x), real_sum(cc.y, rest.y)};
}

/* Finds C(z) and S(z), and returns the lanes in which the series have converged. Each lane is
 * halved only as often as it needs, so that its result does not depend on its neighbours. */
KERNEL_INLINE unsigned cosh_and_sinh(metric m, study *c, study *s, study z, real square) {
    unsigned halved[MOST_HALVINGS], halvings = 0;
    while (halvings < MOST_HALVINGS && (halved[halvings] = is_too_large(m, z, square)))
        z = study_select(halved[halvings++], study_scaled(z, 0.25), z);
    const unsigned converges = REAL_IS_PAIR ? ~is_too_large(m, z, square) : LANES_ALL_BITS;
    *c = sum_series(m, z, square, cosh_terms);
    *s = sum_series(m, z, square, sinh_terms);
    while (halvings-- > 0) {
        const study doubled = doubled_cosh(m, *c, *s, z, square);
        *s = study_select(halved[halvings], times(m, *c, *s, square), *s);
        *c = study_select(halved[halvings], doubled, *c);
        z = study_select(halved[halvings], study_scaled(z, 4), z);
    }
    return converges;
}

/* Finds the exponentials of LANES bivectors, and returns the lanes that are sound. w is the
 * four-vector part of B^2, so z is the Study number with y = 1. limit comes from most_squares. */
KERNEL_INLINE unsigned exp_vector(metric m, lanes *rotor, const lanes *bivector, double limit) {
    real b[SPIN_SMALL_BLADES], w[SPIN_SMALL_BLADES];
    read_bivector(m, b, bivector);
    unsigned sound = lanes_greater_bits(lanes_all(largest_size), non_null_squares(m, b, BIVECTOR)) &
                     lanes_greater_bits(lanes_all(limit), all_squares(m, b, BIVECTOR));
    wedge_square(m, w, b);
    study c, s;
    sound &= cosh_and_sinh(m, &c, &s, (study){scalar_square(m, b, BIVECTOR), real_all(1)},
                           scalar_square(m, w, FOUR_VECTOR));
    rotor[0] = real_rounded(c.x);
    EACH_OF(k, m, FOUR_VECTOR) {
        rotor[k] = real_rounded(real_fma(c.y, w[k], real_all(0)));
        w[k] = real_product(w[k], s.y);
    }
    EACH_OF(k, m, BIVECTOR)
        rotor[k] = real_rounded(real_fma(s.x, b[k], dual_term(m, k, w, b)));
    if (REAL_IS_PAIR)
        return sound;
    return sound & lanes_greater_bits(lanes_abs(real_rounded(c.x)), lanes_all(least_scalar)) &
           lanes_greater_bits(lanes_abs(real_rounded(s.x)), lanes_all(least_scalar));
}

KERNEL_INLINE uint32_t exp_all(metric m, const clifford_block *block, lanes *rotors,
                               const lanes *bivectors) {
    const double limit = most_squares(spin_metric_of(block));
    uint32_t sound = 0;
    for (size_t v = 0, count = vectors_in(block); v < count; v++)
        sound |= exp_vector(m, rotors + v * even_length(m),
                            bivectors + v * spin_bivector_length(m.n), limit)
                 << v * LANES;
    return sound;
}

uint32_t exp_stage(const clifford_block *block, lanes *rotors, const lanes *bivectors) {
    return WITH_METRIC(spin_metric_of(block), exp_all, block, rotors, bivectors);
}

KERNEL_INLINE unsigned exp_motor(metric m, const clifford_block *block) {
    lanes bivector[MOTOR_PLANES], motor[MOTOR_TERMS];
    load_one(bivector, block->in[0], MOTOR_PLANES);
    const unsigned sound = exp_vector(m, motor, bivector, most_squares(spin_metric_of(block)));
    store_one(block->out[0], motor, MOTOR_TERMS);
    return sound;
}

uint64_t IN_PRECISION(exp_block)(const clifford_block *block) {
    if (!REAL_IS_PAIR && is_one_motor(block))
        return ~WITH_ONE_MOTOR(block, exp_motor);
    lanes bivectors[BLOCK_BIVECTORS], rotors[BLOCK_ROTORS];
    load_stage(bivectors, block->in[0], bivector_length(block), block->count);
    const uint32_t sound = exp_stage(block, rotors, bivectors);
    store_stage(block->out[0], rotors, rotor_length(block), block->count);
    if (block->defects)
        memset(block->defects, 0, block->count * sizeof *block->defects);
    return ~sound;
}
