/* The logarithm B = F(C) P of ../log_kernel.c, for the rotors R = C + P that it doubts: those with
 * large terms that cancel, and those near the cut of F, where an eigenvalue of C is -1 or less.
 *
 * All that is delicate lies in the first halving of the angle, the root of h = (1 + C) / 2. So that
 * is done in pairs of doubles, and the rest is left to find_ratio. Near the cut, C says little
 * about the angle, and P is used instead:
 *
 *   - Near -1, or minus a boost, h is P^2 / (2 (C - 1)), because C^2 - P^2 = 1.
 *   - If only one eigenvalue of h is near zero, the two angles add up to nearly a full turn. P is
 *     then split into its two isoclinic halves, each of which has one real angle.
 *   - On the cut itself, P does not say which plane takes the full turn. The rotor is then moved
 * off the cut by about its own rounding, which is called a nudge. */
#define REAL_IS_PAIR 1
#include "clifford/simd/lanes_math.h"
#include "spin/rotors/closed_form/log.h"

/* An eigenvalue of h below this is near zero. */
static const double near_zero = 1.0 / 64;

/* The squares of the terms that cancel in B may be this many times those of B. Pairs then still
 * leave an error of only a few roundings. */
static const double most_cancellation = 0x1p110;

/* The share of a rotor by which a nudge moves it. */
static const double nudge_share = 2 * DBL_EPSILON;

/* Bounds on the squares of a logarithm: of its non-null terms, of those as a multiple of P's, and
 * of all its terms as a multiple of the rotor's. Near a rotor that has no logarithm, these grow
 * without limit. */
typedef struct bounds {
    double non_null, gain, all;
} bounds;

/* Within these, pairs have the digits for a logarithm. */
static const bounds usable = {0x1p50, 0x1p34, LONGEST_LOGARITHM};

/* A nudge that gives more than these was in the wrong plane, or the rotor has no logarithm. */
static const bounds after_nudge = {0x1p20, 0x1p20, 0x1p20};

/* Rounding B to doubles moves its exponential by eps times its non-null squares. It may do far
 * less, as for a conformal screw, whose terms on the two extra axes are equal and round alike. So
 * past this size the exponential is taken, and may miss the rotor by the second share. With a null
 * axis, a long translation could hide a miss, and the general method decides. */
static const double largest_rounded = 0x1p25, largest_miss = 0x1p-30;

/* A rotor on its way to a logarithm. */
typedef struct attempt {
    real x[SPIN_SMALL_BLADES], square; /* the rotor, and the square of its four-vector W */
    study half;                        /* h */
    unsigned splits;                   /* the lanes in which one eigenvalue alone is near zero */
    lanes gain; /* the square of the largest factor by which P is multiplied */
} attempt;

/* Replaces W and h in the given lanes by the values that P and the scalar c imply. The four-vector
 * part of P^2 is 2 c W. */
KERNEL_INLINE void trust_bivector(metric m, attempt *a, unsigned chosen) {
    const real twice = real_scaled(a->x[0], 2), inverse = real_quotient(real_all(1), a->x[0]);
    EACH_OF(k, m, FOUR_VECTOR) {
        lanes largest;
        const real term = real_product(half_wedge(m, k, a->x, &largest), inverse);
        a->x[k] = real_select(chosen, term, a->x[k]);
    }
    a->square = scalar_square(m, a->x, FOUR_VECTOR);
    const study below = {real_sum(a->x[0], real_all(-1)), real_all(1)};
    const study above = study_product((study){scalar_square(m, a->x, BIVECTOR), twice},
                                      study_conjugate(below), a->square);
    const real scale = real_quotient(real_all(0.5), study_determinant(below, a->square));
    const study half = {real_tidy(real_product(above.x, scale)), real_product(above.y, scale)};
    a->half = study_select(chosen, half, a->half);
}

/* Finds h, and returns the lanes in which it has a root or splits. */
KERNEL_INLINE unsigned find_half(metric m, attempt *a) {
    a->square = scalar_square(m, a->x, FOUR_VECTOR);
    a->half = (study){real_tidy(real_scaled(real_sum(a->x[0], real_all(1)), 0.5)), real_all(0.5)};
    const lanes c = real_rounded(a->x[0]), square = real_rounded(a->square);
    const lanes larger = lanes_abs(a->half.x.head) + 0.5 * lanes_sqrt(lanes_abs(square));
    const unsigned clear =
        lanes_greater_bits(study_determinant(a->half, a->square).head, near_zero * larger) &
        (real_above(a->half.x, 0) | lanes_greater_bits(-square, near_zero * c * c));
    const unsigned near_minus_one = ~clear & real_below(a->x[0], -0.5);
    if (near_minus_one)
        trust_bivector(m, a, near_minus_one);
    const lanes x = a->half.x.head, determinant = study_determinant(a->half, a->square).head;
    const unsigned right = real_above(a->half.x, 0);
    a->splits = ~clear & right & lanes_greater_bits(x * x, 4 * determinant);
    return a->splits | (lanes_greater_bits(determinant, lanes_all(least_squared_sine)) &
                        (right | real_below(a->square, 0)));
}

/* F(C) is F(C') / C', where C' is the root of h. */
KERNEL_INLINE unsigned log_by_root(metric m, lanes *out, attempt *a) {
    real determinant;
    const study root = study_sqrt(a->half, a->square, &determinant);
    const lanes y = real_rounded(root.y), square = y * y * real_rounded(a->square);
    lanes rest_x, rest_y;
    const unsigned sound =
        find_ratio(&rest_x, &rest_y, real_rounded(root.x), square, lanes_abs(square));
    const real inverse = real_quotient(real_all(1), determinant);
    const study rest = {real_product(real_of(rest_x), inverse),
                        real_product(real_of(rest_y * y), inverse)};
    const study ratio = study_product(rest, study_conjugate(root), a->square);
    apply_ratio(m, out, ratio, a->x);
    const lanes c = real_rounded(a->x[0]);
    const lanes wedge = real_rounded(ratio.y) * non_null_squares(m, a->x, BIVECTOR);
    a->gain = ratio.x.head * ratio.x.head + wedge * wedge / lanes_max(c * c, lanes_all(1));
    return sound;
}

/* With the unit U along W, the halves of P are (U U P + U P) / 2 and (U U P - U P) / 2. Each is the
 * sine of an angle whose cosine is an eigenvalue of C, and its scalar square is -sine^2 / 2. */
KERNEL_INLINE unsigned log_by_halves(metric m, lanes *out, attempt *a) {
    const real length = real_sqrt(a->square), inverse = real_quotient(real_all(1), length);
    real unit[SPIN_SMALL_BLADES], once[SPIN_SMALL_BLADES], halves[2][SPIN_SMALL_BLADES];
    EACH_OF(k, m, FOUR_VECTOR)
        unit[k] = real_product(a->x[k], inverse);
    EACH_OF(k, m, BIVECTOR)
        once[k] = dual_term(m, k, unit, a->x);
    EACH_OF(k, m, BIVECTOR) {
        const real twice = m.n == 4 ? a->x[k] : dual_term(m, k, unit, once);
        halves[0][k] = real_scaled(real_tidy(real_sum(twice, once[k])), 0.5);
        halves[1][k] = real_scaled(real_tidy(real_difference(twice, once[k])), 0.5);
    }
    lanes squared[2], ratios[2];
    for (unsigned half = 0; half < 2; half++) {
        squared[half] = -2 * scalar_square(m, halves[half], BIVECTOR).head;
        const lanes sine = lanes_sqrt(lanes_max(squared[half], lanes_all(least_squared_sine)));
        const lanes cosine = real_rounded(real_sum(a->x[0], real_scaled(length, half ? -1 : 1)));
        ratios[half] = lanes_atan2(sine, cosine) / sine;
    }
    EACH_OF(k, m, BIVECTOR) {
        lanes *term = out + spin_plane_index(blade_at(k));
        const lanes sum = lanes_fma(ratios[0], halves[0][k].head, ratios[1] * halves[1][k].head);
        *term = lanes_select(a->splits, sum, *term);
    }
    a->gain = lanes_select(a->splits, ratios[1] * ratios[1], a->gain);
    return lanes_greater_bits(squared[0], lanes_all(-DBL_EPSILON * DBL_EPSILON)) &
           lanes_greater_bits(squared[1], lanes_all(least_squared_sine));
}

/* Returns those of the wanted lanes in which it has found a sound logarithm. */
KERNEL_INLINE unsigned try_log(metric m, lanes *out, attempt *a, unsigned wanted, bounds most) {
    wanted &= find_half(m, a);
    if (!wanted)
        return 0;
    unsigned sound = 0;
    a->gain = lanes_all(0);
    if (wanted & ~a->splits)
        sound = log_by_root(m, out, a) & ~a->splits;
    if (m.n >= 4 && wanted & a->splits)
        sound |= log_by_halves(m, out, a) & a->splits;
    real b[SPIN_SMALL_BLADES];
    read_bivector(m, b, out);
    const lanes squares = all_squares(m, b, BIVECTOR), all = all_squares(m, a->x, EVEN);
    const lanes reach = all / non_null_squares(m, a->x, EVEN);
    /* A short P that gives a long logarithm is nearly null, and rounding decides how nearly. */
    const lanes size = non_null_squares(m, b, BIVECTOR);
    sound &= real_below(real_of(size), after_nudge.non_null) |
             lanes_greater_bits(most.gain * non_null_squares(m, a->x, BIVECTOR), size);
    return wanted & sound &
           lanes_greater_bits(most_cancellation * (squares + reach),
                              a->gain * all_squares(m, a->x, BIVECTOR)) &
           lanes_greater_bits(lanes_all(most.non_null), size) &
           lanes_greater_bits(most.all * all, squares);
}

KERNEL_INLINE unsigned log_vector(metric m, const clifford_small_metric *small, lanes *out,
                                  const lanes *rotor) {
    const size_t planes = spin_bivector_length(m.n);
    lanes found[SPIN_SMALL_BLADES];
    for (size_t k = 0; k < planes; k++)
        out[k] = found[k] = lanes_all(0);
    unsigned left = LANES_ALL_BITS;
    /* The first try, with the index of the scalar, has no nudge. Each other one nudges a plane that
     * can rotate. */
    for (unsigned index = 0; left && index < even_length(m); index++) {
        if (index && !(has_grade(index, BIVECTOR) && small->squares[blade_at(index)] > 0))
            continue;
        attempt a;
        read_even(m, a.x, rotor);
        if (index)
            a.x[index] = real_sum(
                a.x[index], real_of(nudge_share * lanes_sqrt(non_null_squares(m, a.x, EVEN))));
        bounds most = index ? after_nudge : usable;
        most.all = fmin(most.all, most_squares(small));
        const unsigned sound = try_log(m, found, &a, left, most);
        for (size_t k = 0; k < planes; k++)
            out[k] = lanes_select(sound, found[k], out[k]);
        left &= ~sound;
    }
    return ~left & LANES_ALL_BITS;
}

KERNEL_INLINE uint32_t log_all(metric m, const clifford_block *block, lanes *bivectors,
                               const lanes *rotors) {
    uint32_t sound = 0;
    for (size_t v = 0, count = vectors_in(block); v < count; v++)
        sound |= log_vector(m, spin_metric_of(block), bivectors + v * spin_bivector_length(m.n),
                            rotors + v * even_length(m))
                 << v * LANES;
    return sound;
}

uint32_t halving_stage(const clifford_block *block, lanes *bivectors, const lanes *rotors) {
    return WITH_METRIC(spin_metric_of(block), log_all, block, bivectors, rotors);
}

KERNEL_INLINE uint32_t are_short(metric m, size_t vectors, const lanes *bivectors) {
    uint32_t sound = 0;
    for (size_t v = 0; v < vectors; v++) {
        real b[SPIN_SMALL_BLADES];
        read_bivector(m, b, bivectors + v * spin_bivector_length(m.n));
        sound |= lanes_greater_bits(lanes_all(largest_rounded), non_null_squares(m, b, BIVECTOR))
                 << v * LANES;
    }
    return sound;
}

/* The exponential need not be sound by its own rules, since a wrong one would not match. */
static uint32_t give_back(const clifford_block *block, const lanes *bivectors,
                          const lanes *rotors) {
    const size_t length = rotor_length(block);
    lanes images[BLOCK_ROTORS];
    exp_stage(block, images, bivectors);
    uint32_t sound = 0;
    for (size_t v = 0; v < vectors_in(block); v++) {
        lanes gap = lanes_all(0), size = lanes_all(0);
        for (size_t k = v * length; k < (v + 1) * length; k++) {
            gap += (images[k] - rotors[k]) * (images[k] - rotors[k]);
            size += rotors[k] * rotors[k];
        }
        sound |= lanes_greater_bits(largest_miss * largest_miss * size, gap) << v * LANES;
    }
    return sound;
}

uint32_t rounded_log_stage(const clifford_block *block, lanes *bivectors, const lanes *rotors) {
    const uint32_t sound = log_stage(block, bivectors, rotors, true);
    const uint32_t too_long =
        sound & ~WITH_METRIC(spin_metric_of(block), are_short, vectors_in(block), bivectors);
    if (!too_long || spin_metric_of(block)->null)
        return sound & ~too_long;
    return sound & (~too_long | give_back(block, bivectors, rotors));
}

uint64_t IN_PRECISION(log_block)(const clifford_block *block) {
    return log_block(block);
}
