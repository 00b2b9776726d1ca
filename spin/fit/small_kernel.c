/* Small fits in a definite signature, by Kabsch's method (see definite.c), with one in each lane.
 *
 * The "covariance" of a fit is the sum of w b a' over its pairs, and the result is the rotation
 * nearest it. Its "gap" is the sum of its two least signed singular values. Rounding the covariance
 * moves the result by that rounding over the gap. So a fit with a narrow gap is left to the general
 * method, which squares nothing, and which alone says that pairs leave the answer open. */
#define CONSTANT_SIZES 0
#include "clifford/simd/lanes_io.h"
#include "spin/fit/pairs.h"
#include "spin/fit/records.h"
#include "spin/polar/jacobi.h"

/* The least gap of a fit, as a share of the root of the product of the sums of w |a|^2 and
 * w |b|^2. */
static const double FIT_GAP = 0x1p-16;

/* The least gap of a matrix, as a share of its norm. The general method would be no more accurate,
 * but it breaks ties by a rule. */
static const double MATRIX_GAP = 0x1p-30;

/* Points whose spread is below the root of this times their distance from zero may differ by
 * rounding alone, in the direction that the gap stands for. */
static const double LEAST_SPREAD = 0x1p-60;

/* The means have the rounding of their distance from the first pair. So the spread must also be
 * above the root of this times that distance. It always is if the weights are equal, but a pair of
 * little or no weight may lie anywhere. */
static const double SPREAD_BESIDE_FIRST = 0x1p-12;

/* A sum of squares below this may have lost digits to underflow. */
static const double LEAST_SQUARES = 0x1p-400;

/* Writes the rotation nearest x, and overwrites x. Gives the trace of their quotient, and returns
 * the lanes whose gap is above the least. */
static unsigned find_rotation(size_t n, lanes *rotation, lanes *trace, lanes *x, lanes least_gap) {
    signed_svd svd;
    const unsigned sound = decompose_signed(n, &svd, x);
    compose_factors(n, rotation, n, svd.u, NULL, svd.v);
    for (size_t k = 0; k < n * n; k++)
        rotation[k] = lanes_if_greater(lanes_abs(rotation[k]), lanes_all(SPIN_FIT_NEGLIGIBLE),
                                       rotation[k], lanes_all(0));
    *trace = lanes_all(0);
    for (size_t k = 0; k < n; k++)
        *trace += svd.values[k];
    return sound & lanes_greater_bits(svd.values[n - 2] + svd.values[n - 1], least_gap);
}

uint64_t CLIFFORD_KERNEL(spin_fit_small_axes)(const clifford_block *block) {
    const size_t n = block->setting->algebra->n, entries = n * n;
    uint64_t doubts = 0;
    for (size_t first = 0; first < block->count; first += LANES) {
        const size_t count = items_from(first, block->count);
        lanes x[JACOBI_ENTRIES], rest[JACOBI_ENTRIES], rotation[JACOBI_ENTRIES], trace;
        load_items(x, block->in[0] + first * entries, entries, count);
        memcpy(rest, x, entries * sizeof *x);
        const lanes norm = lanes_sqrt(sum_of_squares(entries, x));
        unsigned sound = find_rotation(n, rotation, &trace, x, MATRIX_GAP * norm);
        store_items(block->out[0] + first * entries, entries, rotation, entries, count);
        lanes defect = lanes_all(0);
        if (block->out[1]) {
            const lanes scale = trace / (double)n;
            for (size_t k = 0; k < entries; k++)
                rest[k] = lanes_fnma(scale, rotation[k], rest[k]);
            defect = lanes_sqrt(sum_of_squares(entries, rest)) / norm;
            sound &= lanes_greater_bits(lanes_all(block->setting->tolerance - 0x1p-45), defect);
            store_values(block->out[1] + first, scale, count);
        }
        if (block->defects)
            store_values(block->defects + first, defect, count);
        doubts |= clifford_doubt(first, ~sound & first_lanes(count));
    }
    return doubts;
}

/* ---- Pairs ---- */

/* The pairs of one fit in each lane. Spare lanes repeat the last fit. */
typedef struct pairs {
    size_t count;
    const double *lists[2][LANES], *weights[LANES]; /* the lists of a, and those of b */
    lanes means[2][SPIN_JACOBI_AXES];               /* zero unless they are points */
} pairs;

#define ENTRY_OF_LIST(lane, index) lists[lane][index]
KERNEL_INLINE lanes gather(const double *const *lists, size_t index) {
    return (lanes){LANES_EACH(ENTRY_OF_LIST, index)};
}

/* Loads a pair less the means, and returns its weight. */
KERNEL_INLINE lanes load_pair(size_t n, const pairs *p, size_t pair, lanes *a, lanes *b) {
    for (size_t j = 0; j < n; j++) {
        a[j] = gather(p->lists[0], pair * n + j) - p->means[0][j];
        b[j] = gather(p->lists[1], pair * n + j) - p->means[1][j];
    }
    return gather(p->weights, pair);
}

/* Fills in the means, which must start as zero, and returns the sum of the weights. They are summed
 * as offsets from the first pair, so that far points keep the digits of their differences. */
KERNEL_INLINE lanes find_means(size_t n, pairs *p) {
    lanes a[SPIN_JACOBI_AXES], b[SPIN_JACOBI_AXES], sums[2][SPIN_JACOBI_AXES];
    lanes total = load_pair(n, p, 0, p->means[0], p->means[1]);
    for (size_t j = 0; j < n; j++)
        sums[0][j] = sums[1][j] = lanes_all(0);
    for (size_t pair = 1; pair < p->count; pair++) {
        const lanes weight = load_pair(n, p, pair, a, b);
        total += weight;
        for (size_t j = 0; j < n; j++) {
            sums[0][j] = lanes_fma(weight, a[j], sums[0][j]);
            sums[1][j] = lanes_fma(weight, b[j], sums[1][j]);
        }
    }
    for (size_t j = 0; j < n; j++) {
        p->means[0][j] += sums[0][j] / total;
        p->means[1][j] += sums[1][j] / total;
    }
    return total;
}

/* Fills in the covariance and the sums of w |a|^2 and w |b|^2. Returns the lanes that have no
 * negative weight. */
KERNEL_INLINE unsigned find_sums(size_t n, const pairs *p, lanes *covariance, lanes *squares) {
    unsigned negative = 0;
    squares[0] = squares[1] = lanes_all(0);
    for (size_t k = 0; k < n * n; k++)
        covariance[k] = lanes_all(0);
    for (size_t pair = 0; pair < p->count; pair++) {
        lanes a[SPIN_JACOBI_AXES], b[SPIN_JACOBI_AXES];
        const lanes weight = load_pair(n, p, pair, a, b);
        negative |= lanes_greater_bits(lanes_all(0), weight);
        for (size_t i = 0; i < n; i++) {
            const lanes weighted = weight * b[i];
            squares[0] = lanes_fma(weight * a[i], a[i], squares[0]);
            squares[1] = lanes_fma(weighted, b[i], squares[1]);
            for (size_t j = 0; j < n; j++)
                covariance[i * n + j] = lanes_fma(weighted, a[j], covariance[i * n + j]);
        }
    }
    return ~negative;
}

/* Coordinate i of b - s X a. */
KERNEL_INLINE lanes shortfall(size_t n, const lanes *x, lanes scale, const lanes *a, const lanes *b,
                              size_t i) {
    lanes image = lanes_all(0);
    for (size_t j = 0; j < n; j++)
        image = lanes_fma(x[i * n + j], a[j], image);
    return lanes_fnma(scale, image, b[i]);
}

/* The residual is summed from the pairs, since the sums would cancel where it is small. */
KERNEL_INLINE lanes find_residual(size_t n, const pairs *p, const lanes *x, lanes scale) {
    lanes sum = lanes_all(0);
    for (size_t pair = 0; pair < p->count; pair++) {
        lanes a[SPIN_JACOBI_AXES], b[SPIN_JACOBI_AXES];
        const lanes weight = load_pair(n, p, pair, a, b);
        for (size_t i = 0; i < n; i++) {
            const lanes error = shortfall(n, x, scale, a, b, i);
            sum = lanes_fma(weight * error, error, sum);
        }
    }
    return lanes_sqrt(sum);
}

/* Writes the matrix or the pose and the summary, and returns the lanes that are sound. */
KERNEL_INLINE unsigned fit_pairs(size_t n, const clifford_block *block, pairs *p, lanes *out,
                                 lanes *summary) {
    const bool is_pose = block->variant == SPIN_FIT_POSE;
    lanes covariance[JACOBI_ENTRIES], x[JACOBI_ENTRIES], squares[2], trace;
    for (size_t j = 0; j < n; j++)
        p->means[0][j] = p->means[1][j] = lanes_all(0);
    const lanes total = is_pose ? find_means(n, p) : lanes_all(0);
    unsigned sound = find_sums(n, p, covariance, squares);
    lanes first[2][SPIN_JACOBI_AXES];
    load_pair(n, p, 0, first[0], first[1]);
    for (size_t side = 0; side < 2; side++) {
        const lanes least = LEAST_SPREAD * sum_of_squares(n, p->means[side]) +
                            SPREAD_BESIDE_FIRST * sum_of_squares(n, first[side]);
        sound &= lanes_greater_bits(squares[side], LEAST_SQUARES + total * least);
    }
    sound &= find_rotation(n, x, &trace, covariance, FIT_GAP * lanes_sqrt(squares[0] * squares[1]));
    const lanes scale = block->setting->flags & SPIN_FIT_SCALED ? trace / squares[0] : lanes_all(1);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            *out++ = x[i * n + j];
        if (is_pose)
            *out++ = shortfall(n, x, scale, p->means[0], p->means[1], i);
    }
    summary[SPIN_FIT_SCALE] = scale;
    summary[SPIN_FIT_RESIDUAL] = find_residual(n, p, x, scale);
    summary[SPIN_FIT_IS_UNIQUE] = lanes_all(1);
    return sound & lanes_finite_bits(summary, SPIN_FIT_SUMMARY);
}

uint64_t CLIFFORD_KERNEL(spin_fit_small)(const clifford_block *block) {
    const size_t n = block->setting->algebra->n - block->variant,
                 entries = n * (n + block->variant);
    pairs p;
    p.count = block->setting->length;
    uint64_t doubts = 0;
    for (size_t first = 0; first < block->count; first += LANES) {
        const size_t count = items_from(first, block->count);
        for (size_t lane = 0; lane < LANES; lane++) {
            const size_t start = (first + (lane < count ? lane : count - 1)) * p.count;
            p.lists[0][lane] = block->in[0] + start * n;
            p.lists[1][lane] = block->in[1] + start * n;
            p.weights[lane] = block->in[2] + start;
        }
        lanes out[JACOBI_ENTRIES + SPIN_JACOBI_AXES], summary[SPIN_FIT_SUMMARY];
        const unsigned sound =
            n == 3 ? fit_pairs(3, block, &p, out, summary) : fit_pairs(n, block, &p, out, summary);
        store_items(block->out[0] + first * entries, entries, out, entries, count);
        store_items(block->out[1] + first * SPIN_FIT_SUMMARY, SPIN_FIT_SUMMARY, summary,
                    SPIN_FIT_SUMMARY, count);
        if (block->defects)
            store_values(block->defects + first, lanes_all(0), count);
        doubts |= clifford_doubt(first, ~sound & first_lanes(count));
    }
    return doubts;
}
