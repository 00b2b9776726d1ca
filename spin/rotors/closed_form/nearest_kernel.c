/* Moves a drifted matrix X of up to five axes back to the group, by the rule of
 * spin/polar/nearest.c but with no singular value decomposition.
 *
 * Let D keep the entries of X between axes of one sign, and H those between axes of opposite signs.
 * With O the orthogonal matrix nearest D, and K the symmetric part of O'H, the result is
 *
 *     O (sqrt(1 + K^2) + K).
 *
 * A prime marks a transpose. O and the root both come from the Newton-Schulz iteration, which only
 * multiplies, and doubles the correct digits in each step. */
#include "spin/rotors/closed_form/stages.h"

enum { MOST_ENTRIES = SPIN_SMALL_AXES * SPIN_SMALL_AXES };

/* The most Newton-Schulz steps. A small singular value grows by half in each, so this many are
 * enough if the least is about a fiftieth of the largest. A matrix that is closer to singular goes
 * to the general method. */
enum { MOST_STEPS = 16 };

/* The sum of the squared entries of a step's residual. Below this, that step leaves an error under
 * eps / 16, and is the last. */
static const double last_residual = 0x1p-56;

/* If that sum is above this before the first step, the iteration might not converge. The matrix is
 * then scaled down first. */
static const double wide_residual = 0.25;

/* The most that 1 + K^2 may have as an eigenvalue: a rapidity of 4.1. Forming it loses the digits
 * of its small eigenvalues, so a larger boost goes to the general method. */
static const double largest_stretch = 1024;

/* Writes 1 - x'x, and returns the sum of its squared entries. */
KERNEL_INLINE lanes find_residual(unsigned n, lanes *residual, const lanes *x) {
    lanes diagonal = lanes_all(0), above = lanes_all(0);
    EACH_BELOW(j, n)
        EACH_BELOW(i, j + 1) {
            lanes entry = lanes_all(i == j), *sum = i == j ? &diagonal : &above;
            EACH_BELOW(k, n)
                entry = lanes_fnma(x[k * n + i], x[k * n + j], entry);
            residual[i * n + j] = residual[j * n + i] = entry;
            *sum = lanes_fma(entry, entry, *sum);
        }
    return diagonal + 2 * above;
}

/* Scales x in the chosen lanes so that no singular value is above 1. */
static void scale_down(unsigned n, lanes *x, unsigned chosen) {
    lanes squares = lanes_all(0);
    for (unsigned k = 0; k < n * n; k++)
        squares = lanes_fma(x[k], x[k], squares);
    const lanes scale = lanes_select(chosen, 1 / lanes_sqrt(squares), lanes_all(1));
    for (unsigned k = 0; k < n * n; k++)
        x[k] *= scale;
}

/* Replaces x by the nearest orthogonal matrix, and returns the lanes that have converged. A lane
 * that is done takes steps of zero, so that its result does not depend on its neighbours. */
KERNEL_INLINE unsigned make_orthogonal(unsigned n, lanes *x) {
    unsigned done = 0;
    for (unsigned step = 0; step <= MOST_STEPS && done != LANES_ALL_BITS; step++) {
        lanes residual[MOST_ENTRIES];
        const lanes squares = find_residual(n, residual, x);
        const unsigned wide = step ? 0 : lanes_greater_bits(squares, lanes_all(wide_residual));
        const lanes share = lanes_select(done | wide, lanes_all(0), lanes_all(0.5));
        EACH_BELOW(i, n) {
            lanes change[SPIN_SMALL_AXES];
            EACH_BELOW(j, n) {
                change[j] = lanes_all(0);
                EACH_BELOW(k, n)
                    change[j] = lanes_fma(x[i * n + k], residual[k * n + j], change[j]);
            }
            EACH_BELOW(j, n)
                x[i * n + j] = lanes_fma(share, change[j], x[i * n + j]);
        }
        if (wide)
            scale_down(n, x, wide);
        done |= lanes_greater_bits(lanes_all(last_residual), squares);
    }
    return done;
}

/* ---- Boosts ---- */

KERNEL_INLINE void multiply_unrolled(unsigned n, lanes *restrict out, const lanes *a,
                                     const lanes *b) {
    for (unsigned i = 0; i < n; i++)
        EACH_BELOW(j, n) {
            lanes sum = lanes_all(0);
            EACH_BELOW(k, n)
                sum = lanes_fma(a[i * n + k], b[k * n + j], sum);
            out[i * n + j] = sum;
        }
}

#define WITH_AXES(n, function, ...)                                                                \
    ((n) == 2   ? function(2, __VA_ARGS__)                                                         \
     : (n) == 3 ? function(3, __VA_ARGS__)                                                         \
     : (n) == 4 ? function(4, __VA_ARGS__)                                                         \
                : function(5, __VA_ARGS__))

static void multiply(unsigned n, lanes *out, const lanes *a, const lanes *b) {
    WITH_AXES(n, multiply_unrolled, out, a, b);
}

static void add_identity(unsigned n, lanes *x, double multiple) {
    for (unsigned k = 0; k < n; k++)
        x[k * n + k] += multiple;
}

/* Replaces y, which is symmetric with eigenvalues from 0 to 1, by its square root. Meanwhile z
 * tends to the inverse of that root. Returns the lanes that have converged. */
static unsigned take_root(unsigned n, lanes *y) {
    lanes z[MOST_ENTRIES] = {0}, residual[MOST_ENTRIES], y_step[MOST_ENTRIES], z_step[MOST_ENTRIES];
    add_identity(n, z, 1);
    unsigned done = 0;
    for (unsigned step = 0; step < MOST_STEPS && done != LANES_ALL_BITS; step++) {
        multiply(n, residual, z, y);
        add_identity(n, residual, -1);
        multiply(n, y_step, y, residual);
        multiply(n, z_step, residual, z);
        const lanes share = lanes_select(done, lanes_all(0), lanes_all(0.5));
        lanes squares = lanes_all(0);
        for (unsigned k = 0; k < n * n; k++) {
            y[k] = lanes_fnma(share, y_step[k], y[k]);
            z[k] = lanes_fnma(share, z_step[k], z[k]);
            squares = lanes_fma(residual[k], residual[k], squares);
        }
        done |= lanes_greater_bits(lanes_all(last_residual), squares);
    }
    return done;
}

/* 1 for two axes of one sign, -1 for opposite signs, and 0 if either is null. */
static double kinship(const clifford_small_metric *small, unsigned i, unsigned j) {
    return small->squares[1U << i] * small->squares[1U << j];
}

/* Replaces O by the whole result O (sqrt(1 + K^2) + K), and returns the lanes that are sound. */
static unsigned add_boosts(const clifford_small_metric *small, lanes *orthogonal, const lanes *x) {
    const unsigned n = small->n;
    lanes boost[MOST_ENTRIES] = {0}, root[MOST_ENTRIES] = {0}, work[MOST_ENTRIES],
          stretch = lanes_all(1);
    for (unsigned i = 0; i < n; i++)
        for (unsigned j = 0; j < n; j++)
            root[j * n + i] = kinship(small, i, j) < 0 ? x[i * n + j] : lanes_all(0);
    multiply(n, work, root, orthogonal);
    /* The eigenvalues of K come in opposite pairs, so half its squares bound those of K^2. */
    for (unsigned i = 0; i < n; i++)
        for (unsigned j = 0; j < n; j++) {
            boost[i * n + j] = 0.5 * (work[i * n + j] + work[j * n + i]);
            stretch = lanes_fma(0.5 * boost[i * n + j], boost[i * n + j], stretch);
        }
    multiply(n, root, boost, boost);
    add_identity(n, root, 1);
    const lanes down = 1 / stretch, up = lanes_sqrt(stretch);
    for (unsigned k = 0; k < n * n; k++)
        root[k] *= down;
    const unsigned sound =
        take_root(n, root) & lanes_greater_bits(lanes_all(largest_stretch), stretch);
    for (unsigned k = 0; k < n * n; k++) {
        root[k] = lanes_fma(up, root[k], boost[k]);
        work[k] = orthogonal[k];
    }
    multiply(n, orthogonal, work, root);
    return sound;
}

/* The lanes whose non-null block has barely moved. The general method refuses a singular matrix
 * under a boost unless that is so, and the kernel cannot tell whether it is singular. */
static unsigned barely_moved(const clifford_small_metric *small, const lanes *moved,
                             const lanes *x) {
    const unsigned n = small->n;
    lanes gap = lanes_all(0), size = lanes_all(0);
    for (unsigned i = 0; i < n; i++)
        for (unsigned j = 0; j < n; j++)
            if (kinship(small, i, j) != 0) {
                gap = lanes_max_abs(moved[i * n + j] - x[i * n + j], gap);
                size = lanes_max_abs(x[i * n + j], size);
            }
    return lanes_greater_bits(SPIN_DEFAULT_TOLERANCE / 2 * size, gap);
}

/* ---- The whole matrix ---- */

/* While O is found, a null axis has the row and the column of the identity. Afterwards it keeps
 * that column, and gets back the rest of its row. */
KERNEL_INLINE unsigned nearest_vector(unsigned n, const clifford_small_metric *small, lanes *out,
                                      const lanes *x) {
    const bool definite = !small->null && (!small->negative || small->negative == (1U << n) - 1);
    EACH_BELOW(i, n)
        EACH_BELOW(j, n)
            out[i * n + j] =
                definite || kinship(small, i, j) > 0 ? x[i * n + j] : lanes_all(i == j);
    unsigned sound = make_orthogonal(n, out) & lanes_finite_bits(x, n * n);
    if (small->negative && (small->negative | small->null) != (1U << n) - 1) {
        sound &= add_boosts(small, out, x);
        sound &= barely_moved(small, out, x);
    }
    for (unsigned k = 0; small->null && k < n * n; k++)
        if (small->null >> k % n & 1)
            out[k] = lanes_all(k % n == k / n);
        else if (small->null >> k / n & 1)
            out[k] = x[k];
    EACH_BELOW(k, n * n)
        out[k] += 0.0; /* never -0 */
    return sound;
}

/* The largest change of an entry, divided by the largest entry of the result if that is above 1. */
static lanes find_defect(size_t entries, const lanes *moved, const lanes *x) {
    lanes gap = lanes_all(0), size = lanes_all(1);
    for (size_t k = 0; k < entries; k++) {
        gap = lanes_max_abs(moved[k] - x[k], gap);
        size = lanes_max_abs(moved[k], size);
    }
    return gap / size;
}

uint64_t CLIFFORD_KERNEL(spin_nearest_block)(const clifford_block *block) {
    const unsigned n = spin_metric_of(block)->n;
    const size_t entries = (size_t)n * n;
    lanes x[BLOCK_VECTORS * MOST_ENTRIES], moved[BLOCK_VECTORS * MOST_ENTRIES],
        defects[BLOCK_VECTORS];
    load_stage(x, block->in[0], entries, block->count);
    uint32_t sound = 0;
    for (size_t v = 0, at = 0; v < vectors_in(block); v++, at += entries) {
        sound |= WITH_AXES(n, nearest_vector, spin_metric_of(block), moved + at, x + at)
                 << v * LANES;
        if (block->defects)
            defects[v] = find_defect(entries, moved + at, x + at);
    }
    store_stage(block->out[0], moved, entries, block->count);
    if (block->defects)
        store_stage(block->defects, defects, 1, block->count);
    return ~sound;
}
