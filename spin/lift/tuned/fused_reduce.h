/* The first half of a fast lift: reduces one matrix in each lane of a vector, without branches.
 * fused_expand.h then builds the rotors.
 *
 * This is the method of spin/lift/ with three shortcuts. As in spin_lift, no logarithm or
 * exponential is formed. The Givens factors of a column are fused into one rotation and one boost,
 * in planes that need not be spanned by axes. And a last block of three axes of one sign is lifted
 * in closed form. The factors differ from those of spin/lift/, but their product is still X, and
 * only two rotors cover X. So with the same rule for the sign, the rotor is the same.
 *
 * The steps run from the last axis down. In the step for axis k, g is the square of e_k. The lower
 * axes whose square is g too are "like", and the other lower axes are "unlike". The step writes
 *
 *     X = Rot Boost X',
 *
 * where X' fixes axis k and is left for the next step. Up to a scale, the rotors of the two are
 *
 *     Rot   = c + g w e_k,    for a scalar c and a vector w on the like axes,
 *     Boost = 1 + g t e_k,    for a vector t on the unlike axes, with |t| = tanh(rapidity / 2).
 *
 * Here |t| is the Euclidean length. If R' is the rotor of X', multiplying out gives that of X:
 *
 *     R = keep R' + t (z R') + (z R') e_k,    z = g (c t + w),    keep = c (1 + |t|^2).
 *
 * So an axis costs two products with a vector, each of which writes half of R, instead of one
 * product for each of k Givens factors. The step overwrites the matrix with what those products
 * need: z in column k, t in row k, and keep on the diagonal. It returns the square of the scale
 * that would make R a unit rotor, so that several steps can share one square root. */
#ifndef SPINLIFT_SPIN_LIFT_TUNED_FUSED_REDUCE_H
#define SPINLIFT_SPIN_LIFT_TUNED_FUSED_REDUCE_H

#include "clifford/simd/lanes_io.h"
#include "spin/lift/tuned/kernels.h"

#include <float.h>

/* EACH_BELOW loops over the axes i < k, and EACH_OF over those of them that are in a set of
 * bits. */
#define EACH_BELOW(i, k)                                                                           \
    AXIS_LOOP                                                                                      \
    for (unsigned(i) = 0; (i) < (k); (i)++)
#define EACH_OF(i, set, k)                                                                         \
    EACH_BELOW(i, k)                                                                               \
        if ((set) >> (i)&1)

/* Columns are updated this many at a time, so that their sums stay in registers. */
#define COLUMNS 4U
#define EACH_COLUMN(j, width)                                                                      \
    UNROLL                                                                                         \
    for (unsigned(j) = 0; (j) < (width); (j)++)

/* When a column points almost along -e_k, Rot is nearly a half-turn, and the rest of the column
 * gives its plane. The squared length of that rest is compared with this. Below it, the rest is far
 * under any rounding error and its products could underflow, so the first like axis is taken for
 * the plane: any plane serves for an exact half-turn. */
#define NEGLIGIBLE_SQUARE 1e-60

typedef struct fused_metric {
    unsigned n;        /* the number of axes */
    unsigned negative; /* a bit for each axis that squares to -1 */
} fused_metric;

/* The like axes of the step for axis k, as a set of bits. */
KERNEL_INLINE unsigned like_axes(fused_metric metric, unsigned k) {
    return (metric.negative >> k & 1 ? metric.negative : ~metric.negative) & ((1U << k) - 1);
}

KERNEL_INLINE unsigned unlike_axes(fused_metric metric, unsigned k) {
    return ~like_axes(metric, k) & ((1U << k) - 1);
}

/* The number of low axes that are left when the steps end. It is 3 if the first three axes have one
 * sign, since those have a closed form, and otherwise 1. */
KERNEL_INLINE unsigned base_axes(fused_metric metric) {
    return metric.n >= 3 && !unlike_axes(metric, 2) ? 3 : 1;
}

/* What a reduction finds out about its matrix. */
typedef struct fused_check {
    /* The square of the defect: the sum of the squares of the numbers that are discarded, which are
     * all zero for a matrix of the group. A sum is cheaper than a maximum, and cannot lose a NaN.
     */
    lanes squares;
    /* A bound on the sum of the squares of the unit rotor's coefficients. A boost of rapidity t
     * multiplies that sum by at most e^t, which is less than 2 cosh t. */
    lanes size;
} fused_check;

KERNEL_INLINE fused_check begin_check(void) {
    return (fused_check){lanes_all(0), lanes_all(1)};
}

KERNEL_INLINE void discard(fused_check *check, lanes value) {
    check->squares = lanes_fma(value, value, check->squares);
}

/* Returns a bit for each lane whose defect is below half the tolerance, with room for rounding.
 * spin_factorize reduces in another order and discards other numbers, but its defect is at most
 * twice this one. So it would accept those matrices too. */
KERNEL_INLINE unsigned sound_lanes(const fused_check *check, double tolerance) {
    const double limit = tolerance / 2 - 4 * DBL_EPSILON;
    return lanes_greater_bits(lanes_all(limit * fabs(limit)), check->squares);
}

/* Whether the step for axis k has the only boost of the reduction. Only then may its discards count
 * relative to their columns. With several boosts, an error that is small beside its column can be
 * large for spin_factorize, which meets the boosts in another order, so it counts in full. */
KERNEL_INLINE bool is_only_boost(fused_metric metric, unsigned k) {
    return k == metric.n - 1 && !like_axes(metric, k);
}

/* Returns a bit for each lane in which the scalar part of the unit rotor is too large
 * to be noise. The sum of squares here is a cheap bound on the sum in spin_settle_signs. */
KERNEL_INLINE unsigned clear_lanes(const fused_check *check, fused_metric metric, lanes scalar) {
    const double defects = SPIN_CLEAR_DEFECTS, rounding = SPIN_CLEAR_ROUNDINGS * SPIN_MOST_ROUNDING;
    const lanes doubt = lanes_fma(check->squares, lanes_all(2 * defects * defects),
                                  lanes_all(2 * rounding * rounding));
    return lanes_greater_bits(scalar * scalar, metric.negative ? doubt * check->size : doubt);
}

typedef struct fused_rotation {
    lanes length;       /* of column k, over axis k and the like axes */
    lanes c;            /* the scalar part of Rot */
    lanes inverse_norm; /* 1 / (c^2 + |w|^2) */
} fused_rotation;

/* Finds Rot, which takes e_k to the direction of column k on axis k and the like axes. Overwrites
 * the column's like entries with w. */
KERNEL_INLINE fused_rotation fit_rotation(lanes *x, size_t n, unsigned k, unsigned like,
                                          bool boosted) {
    const lanes a = x[k * n + k], zero = lanes_all(0), half = lanes_all(0.5), one = lanes_all(1);
    lanes rest = zero;
    EACH_OF(i, like, k)
        rest = lanes_fma(x[i * n + k], x[i * n + k], rest);
    /* Without a boost the length is near 1. One Newton step from 1, (square + 1) / 2, is then as
     * good as a square root, and much quicker. */
    const lanes square = lanes_fma(a, a, rest);
    const lanes length = boosted ? lanes_sqrt(square) : lanes_fma(square, half, half);

    /* Rot is by half the angle from e_k to the column, so (w, c) is proportional to (the like
     * entries, length + a). For a < 0 that sum would cancel. Both are then multiplied by length -
     * a, which makes c = length^2 - a^2, the sum of squares in rest. */
    const lanes longer = length + lanes_abs(a), stretch = lanes_if_greater(a, zero, one, longer);
    const lanes c = lanes_if_greater(a, zero, longer, rest);
    lanes norm = c * c;
    EACH_OF(i, like, k) {
        lanes w = x[i * n + k] * stretch;
        if (!(like & ((1U << i) - 1)))
            w = lanes_if_greater(c, lanes_all(NEGLIGIBLE_SQUARE), w, one);
        x[i * n + k] = w;
        norm = lanes_fma(w, w, norm);
    }
    return (fused_rotation){length, c, 1 / norm};
}

/* Multiplies width columns by the inverse of Rot; columns points to the first of them in row 0. Rot
 * is a product of two reflections, along (w, c) and along e_k, so each column needs one dot product
 * with (w, c). */
KERNEL_INLINE void undo_rotation(lanes *columns, unsigned width, const lanes *x, size_t n,
                                 unsigned k, unsigned like, const fused_rotation *rotation) {
    lanes along[COLUMNS];
    EACH_COLUMN(j, width)
        along[j] = rotation->c * columns[k * n + j];
    EACH_OF(i, like, k)
        EACH_COLUMN(j, width)
            along[j] = lanes_fma(x[i * n + k], columns[i * n + j], along[j]);
    EACH_COLUMN(j, width) {
        along[j] *= rotation->inverse_norm + rotation->inverse_norm;
        columns[k * n + j] = lanes_fma(rotation->c, along[j], -columns[k * n + j]);
    }
    EACH_OF(i, like, k) {
        const lanes w = x[i * n + k];
        EACH_COLUMN(j, width)
            columns[i * n + j] = lanes_fnma(w, along[j], columns[i * n + j]);
    }
}

typedef struct fused_boost {
    lanes cosh, over_cosh, over_cosh_plus_one;
    lanes largest; /* the largest magnitude seen while undoing it */
} fused_boost;

/* Finds Boost. The unlike entries of column k are sinh times its direction, so cosh is the root of
 * 1 plus their squares, and t is those entries over cosh + 1. One division gives both
 * reciprocals. */
KERNEL_INLINE fused_boost fit_boost(const lanes *x, size_t n, unsigned k, unsigned unlike) {
    lanes square = lanes_all(1);
    EACH_OF(i, unlike, k)
        square = lanes_fma(x[i * n + k], x[i * n + k], square);
    const lanes cosh = lanes_sqrt(square), over_both = 1 / (square + cosh);
    return (fused_boost){cosh, lanes_fma(over_both, cosh, over_both), over_both * cosh, cosh};
}

/* Multiplies width columns by the inverse of Boost, avoiding cancellation as
 * spin/lift/givens_kernel.c does. In a matrix of the group, a column's entry in row k is tanh times
 * its component along the boost's direction; the difference is discarded. That component is then
 * divided by cosh, which comes to subtracting a multiple of t. */
KERNEL_INLINE void undo_boost(lanes *columns, unsigned width, const lanes *x, fused_metric metric,
                              unsigned k, fused_boost *boost, fused_check *check) {
    const size_t n = metric.n;
    const unsigned like = like_axes(metric, k), unlike = unlike_axes(metric, k);
    const bool one_direction = !(unlike & (unlike - 1));
    lanes along[COLUMNS];
    EACH_COLUMN(j, width)
        along[j] = lanes_all(0);
    EACH_OF(i, unlike, k)
        EACH_COLUMN(j, width)
            along[j] = lanes_fma(x[i * n + k], columns[i * n + j], along[j]);
    EACH_COLUMN(j, width) {
        lanes rest = lanes_fnma(along[j], boost->over_cosh, columns[k * n + j]);
        /* The parts of a column on the two signs' axes are about equally long, so row k and the
         * like rows give its size. That is not needed in the last boost, if it has several unlike
         * axes: what it leaves is a rotation, whose errors count in full anyway. */
        if (like || one_direction) {
            lanes scale = lanes_max_abs(columns[k * n + j], lanes_all(1));
            EACH_OF(i, like, k)
                scale = lanes_max_abs(columns[i * n + j], scale);
            boost->largest = lanes_max(scale, boost->largest);
            if (is_only_boost(metric, k))
                rest *= lanes_rough_reciprocal(scale);
        }
        discard(check, rest);
        /* In exact arithmetic row k already holds along / cosh, which saves a product. It is used
         * only when this is the one boost, since a second boost would magnify its error. */
        along[j] = is_only_boost(metric, k) ? columns[k * n + j] : along[j] * boost->over_cosh;
    }
    EACH_OF(i, unlike, k) {
        const lanes t = x[i * n + k] * boost->over_cosh_plus_one;
        EACH_COLUMN(j, width)
            columns[i * n + j] = one_direction ? columns[i * n + j] * boost->over_cosh
                                               : lanes_fnma(t, along[j], columns[i * n + j]);
    }
}

KERNEL_INLINE void undo_both(lanes *columns, unsigned width, const lanes *x, fused_metric metric,
                             unsigned k, const fused_rotation *rotation, fused_boost *boost,
                             fused_check *check) {
    if (like_axes(metric, k))
        undo_rotation(columns, width, x, metric.n, k, like_axes(metric, k), rotation);
    if (unlike_axes(metric, k)) {
        undo_boost(columns, width, x, metric, k, boost, check);
    } else {
        EACH_COLUMN(j, width)
            discard(check, columns[k * metric.n + j]);
    }
}

/* Takes the step for axis k. Returns the square of the number by which Rot Boost must be multiplied
 * to be a unit rotor. */
KERNEL_INLINE lanes reduce_axis(lanes *x, fused_metric metric, unsigned k, fused_check *check) {
    const size_t n = metric.n;
    const unsigned like = like_axes(metric, k), unlike = unlike_axes(metric, k);
    const lanes one = lanes_all(1), half = lanes_all(0.5);
    const fused_rotation rotation =
        like ? fit_rotation(x, n, k, like, unlike) : (fused_rotation){x[k * n + k], one, one};
    fused_boost boost = unlike ? fit_boost(x, n, k, unlike) : (fused_boost){one, one, half, one};
    discard(check,
            (rotation.length - boost.cosh) * (is_only_boost(metric, k) ? boost.over_cosh : one));

    if (unlike)
        check->size *= boost.cosh + boost.cosh;

    const unsigned blocked = k - k % COLUMNS;
    AXIS_LOOP
    for (unsigned j = 0; j < blocked; j += COLUMNS)
        undo_both(x + j, COLUMNS, x, metric, k, &rotation, &boost, check);
    AXIS_LOOP
    for (unsigned j = blocked; j < k; j++)
        undo_both(x + j, 1, x, metric, k, &rotation, &boost, check);
    /* The rounding error of the largest entry counts as defect. Otherwise a rotation that this
     * error has destroyed could pass by chance. Two axes have no such rotation. */
    if (unlike && n > 2)
        discard(check, boost.largest * (DBL_EPSILON / 2));

    const lanes g = metric.negative >> k & 1 ? -one : one;
    lanes keep = rotation.c;
    EACH_BELOW(i, k) {
        if (unlike >> i & 1) {
            const lanes t = x[k * n + i] = x[i * n + k] * boost.over_cosh_plus_one;
            x[i * n + k] = rotation.c * t;
            /* Without like axes there is no Rot, and t (z R') is -|t|^2 R'. That cancels the |t|^2
             * in keep, so both are left out. */
            if (like)
                keep = lanes_fma(x[i * n + k], t, keep);
        }
        x[i * n + k] *= g;
    }
    x[k * n + k] = keep;
    return rotation.inverse_norm * lanes_fma(boost.cosh, half, half);
}

KERNEL_INLINE lanes dot_plus(const lanes *a, const lanes *b, double start) {
    return lanes_fma(a[0], b[0], lanes_fma(a[1], b[1], lanes_fma(a[2], b[2], lanes_all(start))));
}

/* Lifts the block of the first three axes, which have one sign, as one finds a quaternion. Each
 * product 4 R_a R_b of two coefficients is a sum of entries of the matrix, plus 1 if a = b. For a
 * fixed a, the four products are the rotor times 4 R_a, and choosing a large R_a keeps them
 * accurate. Writes those four, and returns the sum of their squares. */
KERNEL_INLINE lanes lift_three_axes(lanes *rotor, const lanes *x, size_t n, bool negative,
                                    fused_check *check) {
    const lanes *const top = x, *const middle = x + n, *const bottom = x + 2 * n;
    const lanes zero = lanes_all(0), one = lanes_all(1);
    /* The block is a rotation if its first two rows are orthonormal and the third is their cross
     * product. Whatever is missing from that counts as defect. */
    discard(check, 0.5 * dot_plus(top, top, -1));
    discard(check, 0.5 * dot_plus(middle, middle, -1));
    discard(check, dot_plus(top, middle, 0));
    UNROLL
    for (unsigned j = 0; j < 3; j++) {
        const unsigned next = (j + 1) % 3, last = (j + 2) % 3;
        discard(check,
                lanes_fma(top[last], middle[next], lanes_fnma(top[next], middle[last], bottom[j])));
    }

    /* The sign of the last diagonal entry tells which pair of coefficients is the larger, (1, e12)
     * or (e13, e23). The other two diagonal entries tell which member of that pair is the larger.
     * The four choices of a differ only in the signs and order of the same sums, so no branch is
     * needed. */
    const lanes pair = lanes_times_sign(one, bottom[2]);
    const lanes balance = lanes_fma(pair, middle[1], top[0]);
    const lanes member = lanes_times_sign(one, balance),
                first = lanes_times_sign(member, bottom[2]);
    const lanes row[4] = {lanes_fma(member, balance, lanes_fma(pair, bottom[2], one)),
                          lanes_fma(pair, top[1], -middle[0]), lanes_fnma(first, bottom[0], top[2]),
                          lanes_fma(member, middle[2], -bottom[1])};
    lanes ordered[4];
    UNROLL
    for (unsigned k = 0; k < 4; k++)
        ordered[k] = lanes_if_greater(first, zero, row[k], row[k ^ 1]);
    UNROLL
    for (unsigned k = 0; k < 4; k++)
        rotor[k] = lanes_if_greater(pair, zero, ordered[k], ordered[k ^ 2]);
    if (negative)
        rotor[0] = -rotor[0];
    return lanes_fma(row[0], row[0], row[1] * row[1]) + lanes_fma(row[2], row[2], row[3] * row[3]);
}

/* Lifts the block that the steps have left. The rotor is not yet a unit: this returns the square of
 * the number by which it must be divided. */
KERNEL_INLINE lanes lift_base(lanes *rotor, const lanes *x, fused_metric metric,
                              fused_check *check) {
    if (base_axes(metric) == 3)
        return lift_three_axes(rotor, x, metric.n, metric.negative & 1, check);
    discard(check, x[0] - 1);
    return rotor[0] = lanes_all(1);
}

#endif
