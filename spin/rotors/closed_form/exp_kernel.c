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

/* Within that radius, the first term that is left out is below 1e-19, and its derivative below
 * 1e-18. */
enum { TERMS = 12 };

/* The most that the squares of B's non-null coefficients may add up to: a rotation by 16 radians,
 * or a rapidity of 16. The rounding of z grows with that sum, so a larger B goes to the general
 * method, which works in long double. */
static const double largest_size = 64;

/* The eigenvalues of z are at most twice largest_size, and each halving of B divides them by four.
 * So this many halvings bring them within series_radius. */
enum { MOST_HALVINGS = 3 };

/* If the scalar part of C or S is below this, the rotation is very near a half-turn or a full one.
 * The series has then cancelled, and the general method finds the small terms with their digits and
 * their sign. */
static const double least_scalar = 0x1p-20;

/* Below four axes there is no four-vector, and z is a real number. */
KERNEL_INLINE study sum_series(metric m, study z, lanes square, const double *series) {
    if (m.n >= 4)
        return study_polynomial(z, square, TERMS, series);
    return (study){lanes_polynomial(z.x, TERMS, series), lanes_all(0)};
}

KERNEL_INLINE study times(metric m, study a, study b, lanes square) {
    return m.n >= 4 ? study_product(a, b, square) : (study){a.x * b.x, lanes_all(0)};
}

/* Finds C(z) and S(z). Each lane is halved only as often as it needs, so that its result does not
 * depend on its neighbours. */
KERNEL_INLINE void cosh_and_sinh(metric m, study *c, study *s, study z, lanes square) {
    unsigned halved[MOST_HALVINGS], halvings = 0;
    for (; halvings < MOST_HALVINGS; halvings++) {
        halved[halvings] = m.n >= 4 ? study_exceeds(z, square, series_radius)
                                    : lanes_greater_bits(lanes_abs(z.x), lanes_all(series_radius));
        if (!halved[halvings])
            break;
        z = study_select(halved[halvings], (study){0.25 * z.x, 0.25 * z.y}, z);
    }
    *c = sum_series(m, z, square, cosh_series);
    *s = sum_series(m, z, square, sinh_series);
    while (halvings-- > 0) {
        /* (C + S B)^2 = C^2 + z S^2 + C S (2 B) */
        const study cc = times(m, *c, *c, square),
                    zss = times(m, z, times(m, *s, *s, square), square);
        *s = study_select(halved[halvings], times(m, *c, *s, square), *s);
        *c = study_select(halved[halvings], (study){cc.x + zss.x, cc.y + zss.y}, *c);
        z = study_select(halved[halvings], (study){4 * z.x, 4 * z.y}, z);
    }
}

/* Finds the exponentials of LANES bivectors, and returns the lanes that are sound. w is the
 * four-vector part of B^2, so z is the Study number with y = 1. limit comes from most_squares. */
KERNEL_INLINE unsigned exp_vector(metric m, lanes *rotor, const lanes *bivector, double limit) {
    lanes b[SPIN_SMALL_BLADES], w[SPIN_SMALL_BLADES];
    EACH_OF(k, m, BIVECTOR)
        b[k] = bivector[spin_plane_index(blade_at(k))];
    const unsigned ordinary =
        lanes_greater_bits(lanes_all(largest_size), non_null_squares(m, b, BIVECTOR)) &
        lanes_greater_bits(lanes_all(limit), all_squares(m, b, BIVECTOR));
    wedge_square(m, w, b);
    study c, s;
    cosh_and_sinh(m, &c, &s, (study){scalar_square(m, b, BIVECTOR), lanes_all(1)},
                  scalar_square(m, w, FOUR_VECTOR));
    rotor[0] = c.x;
    EACH_OF(k, m, FOUR_VECTOR) {
        rotor[k] = lanes_fma(c.y, w[k], lanes_all(0));
        w[k] *= s.y;
    }
    EACH_OF(k, m, BIVECTOR)
        rotor[k] =
            lanes_fma(s.x, b[k], add_product(m, lanes_all(0), k, w, FOUR_VECTOR, b, BIVECTOR));
    return ordinary & lanes_greater_bits(lanes_abs(c.x), lanes_all(least_scalar)) &
           lanes_greater_bits(lanes_abs(s.x), lanes_all(least_scalar));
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

uint64_t CLIFFORD_KERNEL(spin_exp_block)(const clifford_block *block) {
    lanes bivectors[BLOCK_ROTORS], rotors[BLOCK_ROTORS];
    load_stage(bivectors, block->in[0], spin_bivector_length(spin_metric_of(block)->n),
               block->count);
    const uint32_t sound = exp_stage(block, rotors, bivectors);
    store_stage(block->out[0], rotors, rotor_length(block), block->count);
    if (block->defects)
        memset(block->defects, 0, block->count * sizeof *block->defects);
    return ~sound;
}
