/* The principal logarithm of a unit rotor R in up to five axes.
 *
 * Write R = C + P, where P is the bivector part and C is the rest, a scalar plus a four-vector (a
 * Study number, see study.h). If R = exp B, then C = cosh B and P = sinh B, so
 *
 *     B = F(C) P,    F(c) = acosh(c) / sqrt(c^2 - 1) = acos(c) / sqrt(1 - c^2).
 *
 * F is smooth except at -1 and on the real axis below it. There a rotor has many logarithms or
 * none, and those near it are left to the general method.
 *
 * The rotations and motions of Euclidean space have one real angle, which an arctangent finds. In
 * any other metric the angle is halved until a series for F converges quickly. */
#include "clifford/simd/lanes_math.h"
#include "spin/rotors/closed_form/stages.h"
#include "spin/rotors/closed_form/study.h"

/* Writes (scalar + W) P as a dense bivector, for the four-vector W and the bivector part P of R. */
KERNEL_INLINE void scale_bivector(metric m, lanes *out, lanes scalar, const lanes *w,
                                  const lanes *rotor) {
    EACH_OF(k, m, BIVECTOR)
        out[spin_plane_index(blade_at(k))] = lanes_fma(
            scalar, rotor[k], add_product(m, lanes_all(0), k, w, FOUR_VECTOR, rotor, BIVECTOR));
}

/* ---- One real angle ---- */

/* Whether the metric has at most three non-null axes, all of one sign, and at most one null axis.
 */
KERNEL_INLINE bool has_one_angle(unsigned n, unsigned negative, unsigned null) {
    const unsigned non_null = ((1U << n) - 1) & ~null;
    return !(null & (null - 1)) && n - (null != 0) <= 3 && (!negative || negative == non_null);
}

/* A smaller squared sine is raised to this, which keeps 0 / 0 away and changes no digit of F. */
static const double least_squared_sine = 0x1p-600;

/* A rotor near -1 goes to the general method if its squared sine is below this. Dividing by the
 * sine enlarges the rounding of a translation, here by up to 64. */
static const double least_squared_sine_near_minus_one = 0x1p-12;

/* With c the scalar part and r^2 = -P^2, F is atan2(r, c) / r. Under a null axis, C and P^2 also
 * have four-vector parts Q and W, whose squares are zero. They add the derivative of F in their
 * direction, which is W (F - c) / (2 r^2) - Q. */
KERNEL_INLINE unsigned log_by_arctangent(metric m, lanes *out, const lanes *rotor) {
    const lanes squared =
        lanes_max(non_null_squares(m, rotor, BIVECTOR), lanes_all(least_squared_sine));
    const lanes sine = lanes_sqrt(squared), ratio = lanes_atan2(sine, rotor[0]) / sine;
    lanes w[SPIN_SMALL_BLADES];
    wedge_square(m, w, rotor);
    EACH_OF(k, m, FOUR_VECTOR)
        w[k] = lanes_fma(w[k], 0.5 * (ratio - rotor[0]) / squared, -rotor[k]);
    scale_bivector(m, out, ratio, w, rotor);
    return lanes_greater_bits(rotor[0], lanes_all(0)) |
           lanes_greater_bits(squared, lanes_all(least_squared_sine_near_minus_one));
}

/* ---- Any metric ---- */

/* The series is summed for eigenvalues of 1 - C up to this, where each term gains three bits. */
static const double series_radius = 0.25;

/* F(1 - u) is the sum of u^k k! / (1 3 5 ... (2k + 1)). Within that radius, the first term that is
 * left out is below 1e-18, and its derivative below 2e-17. */
enum { TERMS = 20 };
static const double ratio_series[TERMS] = {1,
                                           1 / 3.0,
                                           2 / 15.0,
                                           2 / 35.0,
                                           8 / 315.0,
                                           8 / 693.0,
                                           16 / 3003.0,
                                           16 / 6435.0,
                                           128 / 109395.0,
                                           128 / 230945.0,
                                           256 / 969969.0,
                                           256 / 2028117.0,
                                           1024 / 16900975.0,
                                           1024 / 35102025.0,
                                           2048 / 145422675.0,
                                           2048 / 300540195.0,
                                           32768 / 9917826435.0,
                                           32768 / 20419054425.0,
                                           65536 / 83945001525.0,
                                           65536 / 172308161025.0};

/* The most halvings of the angle. A rotor of LARGEST_UNIT_SIZE needs five, so this limit only ends
 * the loop for lanes that are not sound. */
enum { MOST_HALVINGS = 6 };

/* The most by which cancellation may enlarge the rounding of a quantity that F depends on, which is
 * a loss of six bits. A rotor that would lose more goes to the general method. */
static const double most_cancellation = 64;

/* The lanes in which the square root of h = (1 + C) / 2 is accurate, and so all later ones are.
 * squares is the sum of the squares that W^2 was added up from. */
KERNEL_INLINE unsigned is_clear_of_the_cut(study h, lanes square, lanes squares) {
    /* The determinant is small beside its terms if an eigenvalue is near zero, as C nears -1, or if
     * two large boosts make one eigenvalue far smaller than the other. */
    const lanes determinant = study_determinant(h, square);
    const lanes terms = lanes_fma(h.x, h.x, h.y * h.y * squares) + lanes_abs(h.x);
    const unsigned regular =
        lanes_greater_bits(most_cancellation * determinant, terms + 1 / most_cancellation);
    /* Left of zero, the eigenvalues must be clearly complex. */
    const unsigned complex_pair =
        lanes_greater_bits(-most_cancellation * square, squares + determinant / most_cancellation);
    return regular & (lanes_greater_bits(h.x, lanes_all(0)) | complex_pair);
}

/* Finds F(c + W). As sinh B = 2 sinh(B/2) cosh(B/2), F(C) is F(C') / C' with
 * C' = sqrt((1 + C) / 2). Each lane is halved only as often as it needs, so that its result does
 * not depend on its neighbours. */
static unsigned find_ratio(study *ratio, lanes scalar, lanes square, lanes squares) {
    study c = {scalar, lanes_all(1)}, numerator = {lanes_all(1), lanes_all(0)};
    lanes denominator = lanes_all(1);
    const unsigned sound =
        is_clear_of_the_cut((study){0.5 + 0.5 * c.x, 0.5 * c.y}, square, squares);
    for (unsigned halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        const unsigned far = sound & study_exceeds((study){1 - c.x, c.y}, square, series_radius);
        if (!far)
            break;
        lanes determinant;
        const study root = study_sqrt((study){0.5 + 0.5 * c.x, 0.5 * c.y}, square, &determinant);
        numerator = study_select(far, study_product(numerator, (study){root.x, -root.y}, square),
                                 numerator);
        denominator = lanes_select(far, denominator * determinant, denominator);
        c = study_select(far, root, c);
    }
    const study sum = study_polynomial((study){1 - c.x, -c.y}, square, TERMS, ratio_series);
    const study product = study_product(sum, numerator, square);
    *ratio = (study){product.x / denominator, product.y / denominator};
    return sound;
}

KERNEL_INLINE unsigned log_by_halving(metric m, lanes *out, const lanes *rotor) {
    study ratio;
    const unsigned sound = find_ratio(&ratio, rotor[0], scalar_square(m, rotor, FOUR_VECTOR),
                                      non_null_squares(m, rotor, FOUR_VECTOR));
    lanes w[SPIN_SMALL_BLADES];
    EACH_OF(k, m, FOUR_VECTOR)
        w[k] = ratio.y * rotor[k];
    scale_bivector(m, out, ratio.x, w, rotor);
    return sound;
}

KERNEL_INLINE uint32_t log_all(metric m, const clifford_block *block, lanes *bivectors,
                               const lanes *rotors) {
    const clifford_small_metric *small = spin_metric_of(block);
    const bool one_angle =
        m.n < SPIN_SMALL_AXES && (m.squares ? has_one_angle(m.n, small->negative, small->null)
                                            : has_one_angle(m.n, m.negative, m.null));
    uint32_t sound = 0;
    for (size_t v = 0, count = vectors_in(block); v < count; v++) {
        lanes *out = bivectors + v * spin_bivector_length(m.n);
        const lanes *rotor = rotors + v * even_length(m);
        sound |= (one_angle ? log_by_arctangent(m, out, rotor) : log_by_halving(m, out, rotor))
                 << v * LANES;
    }
    return sound;
}

uint32_t log_stage(const clifford_block *block, lanes *bivectors, const lanes *rotors) {
    return WITH_METRIC(spin_metric_of(block), log_all, block, bivectors, rotors);
}

uint64_t CLIFFORD_KERNEL(spin_log_block)(const clifford_block *block) {
    lanes rotors[BLOCK_ROTORS], bivectors[BLOCK_ROTORS], defects[BLOCK_VECTORS];
    load_stage(rotors, block->in[0], rotor_length(block), block->count);
    uint32_t sound = unit_stage(block, rotors, defects, LARGEST_UNIT_SIZE);
    sound &= log_stage(block, bivectors, rotors);
    store_stage(block->out[0], bivectors, spin_bivector_length(spin_metric_of(block)->n),
                block->count);
    if (block->defects)
        store_stage(block->defects, defects, 1, block->count);
    return ~sound;
}
