/* The reduction of one matrix in each lane, without branches.
 *
 * The Givens factors of a column fuse into two. From the last axis k down, X = Rot Boost X', where
 * Rot = c + g w e_k turns axis k toward w among the lower axes of its own sign g, Boost is
 * 1 + g t e_k with t among those of the other sign, and X' lacks axis k. The rotor of X is
 *
 *     keep R' + t (z R') + (z R') e_k,    z = g (c t + w),    keep = c (1 + |t|^2),
 *
 * up to a scale: two products with a vector, each over half of the result. A step leaves z in
 * column k, t in row k and keep on the diagonal, for fused_expand.h. */
#ifndef SPINLIFT_SPIN_BATCH_FUSED_REDUCE_H
#define SPINLIFT_SPIN_BATCH_FUSED_REDUCE_H

#include "spin/simd/lanes_io.h"

#include <float.h>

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

/* Below this square, what is left of a reversed column is no guide to the plane of its half-turn,
 * and any plane will do. */
#define NEGLIGIBLE_SQUARE 1e-60

typedef struct fused_metric {
    unsigned n, negative;
} fused_metric;

/* The axes below k of its own sign, and of the other. */
KERNEL_INLINE unsigned like_axes(fused_metric metric, unsigned k) {
    return (metric.negative >> k & 1 ? metric.negative : ~metric.negative) & ((1U << k) - 1);
}

KERNEL_INLINE unsigned unlike_axes(fused_metric metric, unsigned k) {
    return ~like_axes(metric, k) & ((1U << k) - 1);
}

/* The number of low axes that need no step: three of one sign have a closed form. */
KERNEL_INLINE unsigned base_axes(fused_metric metric) {
    return metric.n >= 3 && !unlike_axes(metric, 2) ? 3 : 1;
}

/* What a reduction has discarded. A sum of squares is cheaper than a maximum, and cannot lose a
 * NaN. */
typedef struct fused_check {
    lanes squares;
} fused_check;

KERNEL_INLINE void discard(fused_check *check, lanes value) {
    check->squares = lanes_fma(value, value, check->squares);
}

/* A bit for each lane that is well within the tolerance. The engine discards other numbers, whose
 * largest is in a definite metric at most twice the root of this sum. */
KERNEL_INLINE unsigned sound_lanes(const fused_check *check, double tolerance) {
    return lanes_greater_bits(lanes_all(tolerance * tolerance / 4), check->squares);
}

typedef struct fused_rotation {
    lanes length;          /* of the part of the column that it gathers */
    lanes c, inverse_norm; /* 1 / (c^2 + |w|^2) */
} fused_rotation;

/* Fits Rot to column k, and leaves w there. */
KERNEL_INLINE fused_rotation fit_rotation(lanes *x, size_t n, unsigned k, unsigned like,
                                          bool boosted) {
    const lanes a = x[k * n + k], zero = lanes_all(0), half = lanes_all(0.5), one = lanes_all(1);
    lanes rest = zero;
    EACH_OF(i, like, k)
        rest = lanes_fma(x[i * n + k], x[i * n + k], rest);
    /* Without a boost the length is near 1, where one Newton step is as good as a root. */
    const lanes square = lanes_fma(a, a, rest);
    const lanes length = boosted ? lanes_sqrt(square) : lanes_fma(square, half, half);

    /* (w, c) lies along (rest of the column, length + a). For a < 0 that sum would cancel, so both
     * are multiplied by length - a. */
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

/* Undoes Rot in some columns, which start at the given entry of row 0. */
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
    lanes largest; /* entry that it has met */
} fused_boost;

KERNEL_INLINE fused_boost fit_boost(const lanes *x, size_t n, unsigned k, unsigned unlike) {
    lanes square = lanes_all(1);
    EACH_OF(i, unlike, k)
        square = lanes_fma(x[i * n + k], x[i * n + k], square);
    const lanes cosh = lanes_sqrt(square), over_both = 1 / (square + cosh);
    return (fused_boost){cosh, lanes_fma(over_both, cosh, over_both), over_both * cosh, cosh};
}

/* Undoes Boost, and discards row k, as the engine does. Along the boost's direction a column is
 * divided by cosh, which takes away a multiple of t. */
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
        /* What the last boost leaves is a rotation, whose errors count in full anyway. Otherwise
         * the two signs' parts of a column are about as long, so one of them gives its scale. */
        if (like || one_direction) {
            lanes scale = lanes_max_abs(columns[k * n + j], lanes_all(1));
            EACH_OF(i, like, k)
                scale = lanes_max_abs(columns[i * n + j], scale);
            boost->largest = lanes_max(scale, boost->largest);
            rest *= lanes_rough_reciprocal(scale);
        }
        discard(check, rest);
        /* Row k holds the same number, for free, but beside a second boost its error would grow. */
        along[j] = k == n - 1 && !like ? columns[k * n + j] : along[j] * boost->over_cosh;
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

/* Takes the step for axis k, and returns the square of the scale that its rotor lacks. */
KERNEL_INLINE lanes reduce_axis(lanes *x, fused_metric metric, unsigned k, fused_check *check) {
    const size_t n = metric.n;
    const unsigned like = like_axes(metric, k), unlike = unlike_axes(metric, k);
    const lanes one = lanes_all(1), half = lanes_all(0.5);
    const fused_rotation rotation =
        like ? fit_rotation(x, n, k, like, unlike) : (fused_rotation){x[k * n + k], one, one};
    fused_boost boost = unlike ? fit_boost(x, n, k, unlike) : (fused_boost){one, one, half, one};
    discard(check, (rotation.length - boost.cosh) * boost.over_cosh);

    const unsigned blocked = k - k % COLUMNS;
    AXIS_LOOP
    for (unsigned j = 0; j < blocked; j += COLUMNS)
        undo_both(x + j, COLUMNS, x, metric, k, &rotation, &boost, check);
    AXIS_LOOP
    for (unsigned j = blocked; j < k; j++)
        undo_both(x + j, 1, x, metric, k, &rotation, &boost, check);
    /* The rounding of a large entry counts as discarded, so that a rotation lost in it cannot pass
     * by chance. Two axes have no rotation to lose. */
    if (unlike && n > 2)
        discard(check, boost.largest * (DBL_EPSILON / 2));

    const lanes g = metric.negative >> k & 1 ? -one : one;
    lanes keep = rotation.c;
    EACH_BELOW(i, k) {
        if (unlike >> i & 1) {
            const lanes t = x[k * n + i] = x[i * n + k] * boost.over_cosh_plus_one;
            x[i * n + k] = rotation.c * t;
            /* Without a rotation t (z R') is -|t|^2 R', so both drop out. */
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

/* The rotor of three axes of one sign. Its products 4 R_a R_b are linear in the matrix, and the row
 * of them through a large coefficient is the rotor at some scale. Returns that scale's square. */
KERNEL_INLINE lanes lift_three_axes(lanes *rotor, const lanes *x, size_t n, bool negative,
                                    fused_check *check) {
    const lanes *const top = x, *const middle = x + n, *const bottom = x + 2 * n;
    const lanes zero = lanes_all(0), one = lanes_all(1);
    /* A rotation has two orthonormal rows, and their cross product. */
    discard(check, 0.5 * dot_plus(top, top, -1));
    discard(check, 0.5 * dot_plus(middle, middle, -1));
    discard(check, dot_plus(top, middle, 0));
    UNROLL
    for (unsigned j = 0; j < 3; j++) {
        const unsigned next = (j + 1) % 3, last = (j + 2) % 3;
        discard(check,
                lanes_fma(top[last], middle[next], lanes_fnma(top[next], middle[last], bottom[j])));
    }

    /* The last diagonal entry says which pair is the larger, (1, e12) or (e13, e23), and the other
     * two which of that pair. The four rows then differ only in signs and order. */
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

/* Lifts what the steps have left, and returns the square of the scale at which it did. */
KERNEL_INLINE lanes lift_base(lanes *rotor, const lanes *x, fused_metric metric,
                              fused_check *check) {
    if (base_axes(metric) == 3)
        return lift_three_axes(rotor, x, metric.n, metric.negative & 1, check);
    discard(check, x[0] - 1);
    return rotor[0] = lanes_all(1);
}

#endif
