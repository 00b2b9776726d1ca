/* Finds a dense rotor's norm, its largest term and its distance from a product of vectors, on
 * vector instructions. versor_check.c explains the test, and the quotient T and matrix B that it
 * uses. */
#include "spin/cover/formulas.h"
#include "spin/cover/vector_product.h"
#include "spin/cover/versor_check.h"

#include <stddef.h>

/* The number of doubles that doubling_block writes at once. */
#define BLOCK_LENGTH ((size_t)BLOCK * LANES)

/* Squares are summed in doubles over runs of this many, and the runs in long double. One sum in
 * doubles would pile up rounding errors over as many as 2^27 terms. */
#define RUN ((size_t)256)

/* A dense rotor holds a blade at index blade >> 1, since evenness implies the lowest bit. Returns
 * the mask m for which index & m has the same parity as blade & mask. */
static size_t index_mask(clifford_blade mask) {
    return mask & 1 ? ~(size_t)(mask >> 1) : (size_t)(mask >> 1);
}

/* Sets signs[0] to -1 in each lane for which lane & mask has odd parity, and to 1 in the others.
 * signs[1] is its negative. */
static void lane_signs(lanes signs[2], size_t mask) {
    for (size_t lane = 0; lane < LANES; lane++)
        signs[0][lane] = parity(lane & mask) ? -1 : 1;
    signs[1] = -signs[0];
}

static double largest_lane(lanes values) {
    double largest = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        largest = values[lane] > largest ? values[lane] : largest;
    return largest;
}

/* Sets the norm and the sum of squares, and returns the index of the largest coefficient, or of the
 * first among equals. negative is the index_mask of the axes that square to -1. */
static size_t measure(spin_rotor_check *check, const double *rotor, size_t length,
                      size_t negative) {
    enum { CHAINS = 4 };
    const size_t run = length < RUN ? length : RUN;
    lanes signs[2], inner[RUN / LANES];
    lane_signs(signs, negative);
    for (size_t v = 0; v < run / LANES; v++)
        inner[v] = signs[parity(v * LANES & negative)];
    long double norm = 0, squares = 0;
    double largest = 0;
    size_t at = 0;
    for (size_t start = 0; start < length; start += run) {
        lanes signed_sum[CHAINS] = {{0}}, sum[CHAINS] = {{0}}, peak[CHAINS] = {{0}};
        for (size_t v = 0; v < run / LANES; v += CHAINS) {
            UNROLL
            for (size_t c = 0; c < CHAINS; c++) {
                const lanes value = lanes_load(rotor + start + (v + c) * LANES),
                            square = value * value;
                signed_sum[c] = lanes_fma(square, inner[v + c], signed_sum[c]);
                sum[c] += square;
                peak[c] = lanes_max_abs(value, peak[c]);
            }
        }
        const double part =
            lanes_sum(signed_sum[0] + signed_sum[1] + (signed_sum[2] + signed_sum[3]));
        norm += parity(start & negative) ? -part : part;
        squares += lanes_sum(sum[0] + sum[1] + (sum[2] + sum[3]));
        const lanes peaks = lanes_max(lanes_max(peak[0], peak[1]), lanes_max(peak[2], peak[3]));
        if (lanes_greater_bits(peaks, lanes_all(largest))) {
            largest = largest_lane(peaks);
            at = start;
        }
    }
    check->norm = (double)norm;
    check->squares = (double)squares;
    while (at + 1 < length && fabs(rotor[at]) != largest)
        at++;
    return at;
}

KERNEL_INLINE void divide_flipped(double *quotient, const double *rotor, size_t length,
                                  size_t largest, unsigned flip) {
    const size_t mask = index_mask(clifford_swap_mask(clifford_even_blade(largest)));
    lanes scales[2];
    lane_signs(scales, mask);
    scales[0] /= rotor[largest];
    scales[1] /= rotor[largest];
    for (size_t k = 0; k < length; k += LANES)
        lanes_store(quotient + k, lanes_flip(lanes_load(rotor + (k ^ largest ^ flip)), flip) *
                                      scales[parity(k & mask)]);
}

/* Writes T, the rotor over its largest term under the Euclidean metric. That permutes the lanes of
 * each vector, and the loop makes a copy of the code for each constant permutation. */
static void divide(double *quotient, const double *rotor, size_t length, size_t largest) {
    UNROLL
    for (unsigned flip = 0; flip < LANES; flip++)
        if (largest % LANES == flip)
            divide_flipped(quotient, rotor, length, largest, flip);
}

/* Returns the largest error in the expansions of the blades whose highest axis is k. column points
 * to column k of B. This scalar version serves when those blades are too few to fill a block. */
static double small_miss(const double *quotient, const double *column, size_t n, unsigned k) {
    const size_t half = (size_t)1 << (k - 1);
    double worst = 0;
    for (size_t index = 0; index < half; index++) {
        const size_t blade = clifford_even_blade(index) ^ 1;
        double sum = quotient[half + index], sign = 1;
        for (size_t left = blade; left; left &= left - 1, sign = -sign)
            sum -= sign * column[(size_t)__builtin_ctzll(left) * n] *
                   quotient[(blade ^ (left & -left)) >> 1];
        worst = fabs(sum) > worst ? fabs(sum) : worst;
    }
    return worst;
}

/* The same for a larger k. The expansions together are the outer product of column k with the lower
 * half of T, so a doubling pass computes them. It overwrites each coefficient with its error, which
 * is why the caller starts from the highest axis. */
static double large_miss(double *quotient, const double *column, size_t n, unsigned k) {
    const size_t half = (size_t)1 << (k - 1);
    doubling_pass pass;
    pass.axes = (1U << k) - 1;
    pass.negative = 0;
    pass.outer = pass.odd = pass.keeps = true;
    pass.keep = lanes_all(-1);
    for (unsigned i = 0; i < k; i++)
        doubling_set_term(&pass, i, lanes_all(column[i * n]), LANE_BITS);
    lanes worst = lanes_all(0);
    for (size_t block = 0; block < half / BLOCK_LENGTH; block++) {
        doubling_block(&pass, quotient + half, quotient, block, BLOCK_BITS, LANE_BITS);
        lanes peak = lanes_all(0);
        UNROLL
        for (size_t v = 0; v < BLOCK; v++)
            peak =
                lanes_max_abs(lanes_load(quotient + half + block * BLOCK_LENGTH + v * LANES), peak);
        worst = lanes_max(peak, worst);
    }
    return largest_lane(worst);
}

bool CLIFFORD_KERNEL(spin_check_dense_rotor)(const clifford_algebra *algebra,
                                             spin_rotor_check *check, double *bivector,
                                             const double *rotor, double *scratch) {
    const size_t n = algebra->n, length = (size_t)1 << (n - 1);
    const size_t largest = measure(check, rotor, length, index_mask(algebra->negative));
    if (!(check->squares > SPIN_SQUARES_LOW && check->squares < SPIN_SQUARES_HIGH))
        return false;
    check->largest = clifford_even_blade(largest);
    divide(scratch, rotor, length, largest);
    for (size_t j = 0; j < n; j++) {
        bivector[j * n + j] = 0;
        for (size_t i = 0; i < j; i++) {
            bivector[i * n + j] = scratch[((size_t)1 << i | (size_t)1 << j) >> 1];
            bivector[j * n + i] = -bivector[i * n + j];
        }
    }
    check->defect = 0;
    for (unsigned k = algebra->n - 1; k >= 3; k--) {
        const double miss = (size_t)1 << (k - 1) < BLOCK_LENGTH
                                ? small_miss(scratch, bivector + k, n, k)
                                : large_miss(scratch, bivector + k, n, k);
        check->defect = fmax(check->defect, miss);
    }
    return true;
}
