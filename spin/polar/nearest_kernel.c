/* Moves small matrices and poses to the group, by the rule of nearest.c, with one in each lane.
 *
 * The "block" of a matrix is its part on the non-null axes, with the positive ones first. Let D
 * keep its entries between axes of one sign, and H the others. With O the orthogonal matrix nearest
 * D, and K the symmetric part of O'H, the result is
 *
 *     O (sqrt(1 + K^2) + K).
 *
 * A prime marks a transpose. Near the group and without boosts, O comes from the Newton-Schulz
 * iteration, which only multiplies. Otherwise O and the root come from singular values. */
#define CONSTANT_SIZES 0
#include "clifford/simd/lanes_io.h"
#include "spin/polar/jacobi.h"

/* Replaces a block by its result, and returns the lanes that are sound, and so finite. With
 * boosts, it also gives the scale that it has divided out. */
typedef unsigned block_mover(size_t p, size_t q, lanes *x, lanes *scale);

/* ---- Near the group ---- */

/* These are sums of the squared entries of 1 - x'x. Each step about squares that sum. From below
 * the first number it converges quickly, and a step from below the second leaves an error under
 * eps / 16. */
static const double WIDE_RESIDUAL = 0.25, LAST_RESIDUAL = 0x1p-56;
enum { MOST_STEPS = 8 };

#define EACH_AXIS(k)                                                                               \
    UNROLL                                                                                         \
    for (unsigned(k) = 0; (k) < n; (k)++)

/* Writes 1 - x'x, and returns the sum of its squared entries. */
KERNEL_INLINE lanes find_residual(unsigned n, lanes *residual, const lanes *x) {
    lanes diagonal = lanes_all(0), above = lanes_all(0);
    EACH_AXIS(j)
        EACH_AXIS(i)
            if (i <= j) {
                lanes entry = lanes_all(i == j), *sum = i == j ? &diagonal : &above;
                EACH_AXIS(k)
                    entry = lanes_fnma(x[k * n + i], x[k * n + j], entry);
                residual[i * n + j] = residual[j * n + i] = entry;
                *sum = lanes_fma(entry, entry, *sum);
            }
    return diagonal + 2 * above;
}

/* A lane that is done takes steps of zero, so that it does not depend on its neighbours. */
KERNEL_INLINE unsigned iterate(unsigned n, lanes *x) {
    unsigned done = 0, near = LANES_ALL_BITS;
    for (unsigned step = 0; step < MOST_STEPS && near & ~done; step++) {
        lanes residual[SPIN_SMALL_AXES * SPIN_SMALL_AXES];
        const lanes squares = find_residual(n, residual, x);
        const lanes share = lanes_select(done, lanes_all(0), lanes_all(0.5));
        EACH_AXIS(i) {
            lanes change[SPIN_SMALL_AXES];
            EACH_AXIS(j) {
                change[j] = lanes_all(0);
                EACH_AXIS(k)
                    change[j] = lanes_fma(x[i * n + k], residual[k * n + j], change[j]);
            }
            EACH_AXIS(j)
                x[i * n + j] = lanes_fma(share, change[j], x[i * n + j]);
        }
        near &= lanes_greater_bits(lanes_all(WIDE_RESIDUAL), squares);
        done |= lanes_greater_bits(lanes_all(LAST_RESIDUAL), squares);
    }
    return near & done;
}

static unsigned move_drifted(size_t p, size_t q, lanes *x, lanes *scale) {
    (void)scale;
    const size_t n = p + q;
    return n == 2 ? iterate(2, x) : n == 3 ? iterate(3, x) : n == 4 ? iterate(4, x) : iterate(5, x);
}

/* ---- By singular values ---- */

/* A diagonal block whose least singular value is below this share of its largest may be singular,
 * which only the general method judges. */
static const double NEARLY_SINGULAR = 0x1p-40;

/* Without boosts, the two least singular values add up to at least this share of the largest.
 * Otherwise rounding moves the result by more than its bound. */
static const double ILL_CONDITIONED = 0.04;

/* out = a b', for matrices of n rows. */
static void times_transpose(size_t n, lanes *out, const lanes *a, const lanes *b) {
    compose_factors(n, out, n, a, NULL, b);
}

/* Takes the diagonal block of count axes that x points to, in a matrix of n rows. Writes its
 * nearest orthogonal matrix, and its inverse unless that is NULL, to the same place in others. */
static unsigned split_diagonal(size_t n, size_t count, const lanes *x, lanes *orthogonal,
                               lanes *inverse) {
    lanes part[JACOBI_ENTRIES], middle[SPIN_JACOBI_AXES];
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            part[i * count + j] = x[i * n + j];
    signed_svd svd;
    unsigned sound = decompose_signed(count, &svd, part);
    const lanes largest = lanes_abs(svd.values[0]), least = lanes_abs(svd.values[count - 1]);
    sound &= lanes_greater_bits(least, NEARLY_SINGULAR * largest);
    if (!inverse && count > 1)
        sound &= lanes_greater_bits(least + svd.values[count - 2], ILL_CONDITIONED * largest);
    for (size_t k = 0; k < count; k++)
        middle[k] = lanes_times_sign(lanes_all(1), svd.values[k]);
    compose_factors(count, orthogonal, n, svd.u, middle, svd.v);
    if (inverse) {
        for (size_t k = 0; k < count; k++)
            middle[k] = 1 / svd.values[k];
        compose_factors(count, inverse, n, svd.v, middle, svd.u);
    }
    return sound;
}

/* The scale where it is clear, and otherwise 1. across is H'. nearest.h has the formulas. */
static lanes find_clear_scale(size_t n, const lanes *inverse, const lanes *across, lanes largest) {
    lanes t[JACOBI_ENTRIES], t_square[JACOBI_ENTRIES], weights[JACOBI_ENTRIES];
    times_transpose(n, t, inverse, across);
    times_transpose(n, t_square, t, t);
    times_transpose(n, weights, inverse, inverse);
    const lanes square = ((double)n - sum_of_squares(n * n, t)) / sum_of_squares(n * n, inverse);
    lanes noise = lanes_all(0), scales = lanes_all(1);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            const lanes error = ((double)(i == j) - t_square[i * n + j]) -
                                square * weights[i * n + j] + (t[i * n + j] - t[j * n + i]);
            noise = lanes_fma(error, error, noise);
        }
    const lanes scale = lanes_sqrt(square), root = lanes_sqrt(noise);
    const lanes weight = square * lanes_sqrt(sum_of_squares(n * n, weights));
    /* Most lanes are spared the question, since their scale explains less than the noise. */
    const unsigned asked = lanes_greater_bits(lanes_abs(square - 1) * weight, square * root);
    for (unsigned lane = 0; lane < LANES; lane++)
        if (asked >> lane & 1 && spin_scale_is_clear(&(spin_scale_evidence){
                                     n, scale[lane], weight[lane], root[lane], largest[lane]}))
            scales[lane] = scale[lane];
    return scales;
}

/* Completes the symmetric matrix sqrt(1 + K^2) + K, which holds K. Take the corner of K that has
 * the fewer columns. With the orthogonal columns k of its product with a rotation V, and the
 * columns v of V, the root is 1 plus the sum of (k k' + |k|^2 v v') / (1 + sqrt(1 + |k|^2)). */
static unsigned add_root(size_t p, size_t q, lanes *boost) {
    const size_t n = p + q, rows = p > q ? p : q, columns = n - rows;
    const size_t top = p > q ? 0 : p, left = p > q ? p : 0;
    lanes k[JACOBI_ENTRIES], v[JACOBI_ENTRIES];
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            k[i * columns + j] = boost[(top + i) * n + left + j];
    /* A boost this slight adds nothing to the root, and its columns need not be orthogonal. */
    const unsigned slight =
        lanes_greater_bits(lanes_all(0x1p-200), sum_of_squares(rows * columns, k));
    const unsigned sound = orthogonalize_columns(rows, columns, k, v) | slight;
    for (size_t i = 0; i < n; i++)
        boost[i * n + i] = lanes_all(1);
    for (size_t column = 0; column < columns; column++) {
        lanes square = lanes_all(0);
        for (size_t i = 0; i < rows; i++)
            square = lanes_fma(k[i * columns + column], k[i * columns + column], square);
        const lanes share = 1 / (1 + lanes_sqrt(1 + square));
        for (size_t i = 0; i < rows; i++)
            for (size_t j = 0; j < rows; j++)
                boost[(top + i) * n + top + j] +=
                    share * (k[i * columns + column] * k[j * columns + column]);
        for (size_t i = 0; i < columns; i++)
            for (size_t j = 0; j < columns; j++)
                boost[(left + i) * n + left + j] +=
                    share * square * (v[i * columns + column] * v[j * columns + column]);
    }
    return sound;
}

/* Replaces x by moved. The general method refuses a singular matrix unless it has barely moved. So
 * this returns the lanes that have barely moved, and those that are too near the group to be
 * singular. */
static unsigned finish_boosts(size_t n, lanes *x, const lanes *moved, lanes shrink, lanes largest) {
    lanes gap = lanes_all(0), squares = lanes_all(0);
    for (size_t k = 0; k < n * n; k++) {
        const lanes change = moved[k] - x[k] * shrink;
        gap = lanes_max_abs(change, gap);
        squares = lanes_fma(change, change, squares);
        x[k] = moved[k];
    }
    return lanes_greater_bits(SPIN_DEFAULT_TOLERANCE / 2 * largest * shrink, gap) |
           lanes_greater_bits(lanes_all(0.5), squares * sum_of_squares(n * n, moved));
}

static unsigned move_boosts(size_t p, size_t q, lanes *x, lanes *scale) {
    const size_t n = p + q, corner = p * n + p;
    lanes orthogonal[JACOBI_ENTRIES], inverse[JACOBI_ENTRIES], across[JACOBI_ENTRIES];
    lanes turned[JACOBI_ENTRIES], largest = lanes_all(0);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            orthogonal[i * n + j] = inverse[i * n + j] = lanes_all(0);
            across[j * n + i] = (i < p) == (j < p) ? lanes_all(0) : x[i * n + j];
            largest = lanes_max_abs(x[i * n + j], largest);
        }
    unsigned sound = split_diagonal(n, p, x, orthogonal, inverse) &
                     split_diagonal(n, q, x + corner, orthogonal + corner, inverse + corner);
    *scale = find_clear_scale(n, inverse, across, largest);
    const lanes shrink = 1 / *scale;
    lanes *boost = inverse, *moved = across;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            turned[j * n + i] = orthogonal[i * n + j];
    times_transpose(n, boost, turned, across);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < i; j++)
            boost[i * n + j] = boost[j * n + i] =
                0.5 * shrink * (boost[i * n + j] + boost[j * n + i]);
    sound &= add_root(p, q, boost);
    times_transpose(n, moved, orthogonal, boost);
    return sound & finish_boosts(n, x, moved, shrink, largest);
}

static unsigned move_any(size_t p, size_t q, lanes *x, lanes *scale) {
    return p && q ? move_boosts(p, q, x, scale) : split_diagonal(p + q, p + q, x, x, NULL);
}

/* ---- The whole matrix ---- */

/* The defect of the record. */
static lanes find_defect(size_t entries, const lanes *moved, const lanes *x) {
    lanes gap = lanes_all(0), size = lanes_all(1);
    for (size_t k = 0; k < entries; k++) {
        gap = lanes_max_abs(moved[k] - x[k], gap);
        size = lanes_max_abs(moved[k], size);
    }
    return gap / size;
}

/* Moves the block of a matrix of n columns. A pose keeps its translation. A matrix keeps its
 * shears, and its null axes become fixed. */
static unsigned move_scattered(const clifford_block *block, block_mover *move,
                               const uint16_t *place, lanes *x, lanes *scale) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t n = algebra->n, axes = n - algebra->r;
    lanes part[JACOBI_ENTRIES], sum = lanes_all(0);
    for (size_t k = 0; k < (n - block->variant) * n; k++)
        sum += x[k];
    for (size_t i = 0; i < axes; i++)
        for (size_t j = 0; j < axes; j++)
            part[i * axes + j] = x[place[i] * n + place[j]];
    const unsigned sound = move(algebra->p, algebra->q, part, scale) & lanes_finite_bits(&sum, 1);
    for (size_t i = 0; i < axes; i++)
        for (size_t j = 0; j < axes; j++)
            x[place[i] * n + place[j]] = part[i * axes + j];
    for (size_t j = 0; j < n && !block->variant; j++)
        for (size_t i = 0; !clifford_axis_square(algebra, j) && i < n; i++)
            x[i * n + j] = lanes_all(i == j);
    return sound;
}

static uint64_t move_items(const clifford_block *block, block_mover *move) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t entries = (size_t)(algebra->n - block->variant) * algebra->n;
    uint16_t place[SPIN_JACOBI_AXES];
    spin_place_axes(algebra, place, block->variant);
    bool is_block = !algebra->r;
    for (size_t k = 0; is_block && k < algebra->n; k++)
        is_block = place[k] == k;
    uint64_t doubts = 0;
    for (size_t first = 0; first < block->count; first += LANES) {
        const size_t count = items_from(first, block->count);
        lanes x[JACOBI_ENTRIES], given[JACOBI_ENTRIES], scale = lanes_all(1);
        load_items(x, block->in[0] + first * entries, entries, count);
        if (block->defects)
            memcpy(given, x, entries * sizeof *x);
        const unsigned sound = is_block ? move(algebra->p, algebra->q, x, &scale)
                                        : move_scattered(block, move, place, x, &scale);
        for (size_t k = 0; k < entries; k++)
            x[k] += 0.0; /* never -0 */
        store_items(block->out[0] + first * entries, entries, x, entries, count);
        if (block->out[1])
            store_values(block->out[1] + first, scale, count);
        if (block->defects)
            store_values(block->defects + first, find_defect(entries, x, given), count);
        doubts |= clifford_doubt(first, ~sound & first_lanes(count));
    }
    return doubts;
}

uint64_t CLIFFORD_KERNEL(spin_nearest_drifted)(const clifford_block *block) {
    return move_items(block, move_drifted);
}

uint64_t CLIFFORD_KERNEL(spin_nearest_small)(const clifford_block *block) {
    return move_items(block, move_any);
}
