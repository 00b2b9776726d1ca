/* The principal logarithm of a unit rotor R in up to five axes.
 *
 * Write R = C + P, where P is the bivector part and C is the rest, a scalar plus a four-vector (a
 * Study number, see study.h). If R = exp B, then C = cosh B and P = sinh B, so
 *
 *     B = F(C) P,    F(c) = acosh(c) / sqrt(c^2 - 1) = acos(c) / sqrt(1 - c^2).
 *
 * F is smooth except at -1 and on the real axis below it. There a rotor has many logarithms or
 * none, and those near it are left to precise/log_kernel.c.
 *
 * The angle is halved until a series for F converges quickly. The rotations and motions of
 * Euclidean space have only one real angle, and take the shorter way of one_angle_kernel.c. */
#include "spin/rotors/closed_form/log.h"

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
 * a loss of six bits. A rotor that would lose more is doubted. */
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

/* As sinh B = 2 sinh(B/2) cosh(B/2), F(C) is F(C') / C' with
 * C' = sqrt((1 + C) / 2). Each lane is halved only as often as it needs, so that its result does
 * not depend on its neighbours. */
unsigned find_ratio(lanes *x, lanes *y, lanes scalar, lanes square, lanes squares) {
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
        numerator =
            study_select(far, study_product(numerator, study_conjugate(root), square), numerator);
        denominator = lanes_select(far, denominator * determinant, denominator);
        c = study_select(far, root, c);
    }
    const study sum = study_polynomial((study){1 - c.x, -c.y}, square,
                                       (real_series){TERMS, ratio_series, 0, NULL});
    const study product = study_product(sum, numerator, square);
    *x = product.x / denominator;
    *y = product.y / denominator;
    return sound;
}

KERNEL_INLINE uint32_t log_all(metric m, const clifford_block *block, lanes *bivectors,
                               const lanes *rotors) {
    uint32_t sound = 0;
    for (size_t v = 0, count = vectors_in(block); v < count; v++) {
        const lanes *rotor = rotors + v * even_length(m);
        study ratio;
        sound |= find_ratio(&ratio.x, &ratio.y, rotor[0], scalar_square(m, rotor, FOUR_VECTOR),
                            non_null_squares(m, rotor, FOUR_VECTOR))
                 << v * LANES;
        apply_ratio(m, bivectors + v * spin_bivector_length(m.n), ratio, rotor);
    }
    return sound;
}

uint32_t halving_stage(const clifford_block *block, lanes *bivectors, const lanes *rotors) {
    return WITH_METRIC(spin_metric_of(block), log_all, block, bivectors, rotors);
}

uint64_t CLIFFORD_KERNEL(spin_log_block)(const clifford_block *block) {
    if (is_one_motor(block) && has_one_angle(spin_metric_of(block)) && log_one_motor(block))
        return 0;
    return log_block(block);
}
