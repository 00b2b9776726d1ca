/* The lift of one matrix in each lane, without branches.
 *
 * The Givens factors of a column fuse into two. From the last axis k down, X = Rot Boost X', where
 * Rot = c + g w e_k turns axis k toward w among the lower axes of its own sign g, Boost is
 * cosh (1 + g t e_k) with t among those of the other sign, and X' lacks axis k. The rotor of X is
 *
 *     keep R' + t (z R') + (z R') e_k,    z = g (c t + w),    keep = c (1 + |t|^2),
 *
 * up to a scale: two products with a vector, each over half of the result. A step leaves z in
 * column k, t in row k and keep on the diagonal.
 *
 * The including file defines AXIS_LOOP, as for lanes_io.h. */
#ifndef SPINLIFT_SPIN_FUSED_H
#define SPINLIFT_SPIN_FUSED_H

#include "spin/doubling.h"
#include "spin/lanes_io.h"
#include "spin/reduce.h"

#define EACH_BELOW(i, k)                                                                           \
    AXIS_LOOP                                                                                      \
    for (unsigned i = 0; (i) < (k); (i)++)
#define EACH_OF(i, set, k)                                                                         \
    EACH_BELOW(i, k)                                                                               \
        if ((set) >> (i)&1)

/* Below this square, what is left of a reversed column is no guide to the plane of its half-turn,
 * and any plane will do. */
#define NEGLIGIBLE_SQUARE 1e-80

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

/* What a reduction has discarded. The sum of squares decides, since it cannot lose a NaN. */
typedef struct fused_check {
    lanes squares, defect, largest_entry;
} fused_check;

KERNEL_INLINE void discard(fused_check *check, lanes value) {
    check->squares = lanes_fma(value, value, check->squares);
    check->defect = lanes_max_abs(value, check->defect);
}

/* A bit for each lane that the engine would accept too. Its discards are others, but the largest
 * is within twice the root of this sum. */
KERNEL_INLINE unsigned sound_lanes(const fused_check *check, fused_metric metric,
                                   double tolerance) {
    const unsigned sound = lanes_greater_bits(lanes_all(tolerance * tolerance / 4), check->squares);
    if (!metric.negative)
        return sound;
    return sound & lanes_greater_bits(lanes_all(SPIN_HUGE_ENTRY), check->largest_entry);
}

typedef struct fused_rotation {
    lanes length;          /* of the part of the column that it gathers */
    lanes c, inverse_norm; /* 1 / (c^2 + |w|^2) */
} fused_rotation;

/* Fits Rot to column k, where it leaves w, and undoes it in the other columns. */
KERNEL_INLINE fused_rotation undo_rotation(lanes *x, size_t n, unsigned k, unsigned like,
                                           bool boosted) {
    const lanes a = x[k * n + k], zero = lanes_all(0), one = lanes_all(1);
    lanes rest = zero;
    EACH_OF(i, like, k)
        rest = lanes_fma(x[i * n + k], x[i * n + k], rest);
    /* Without a boost the length is 1 but for the defect, and one Newton step is as good as a root.
     */
    const lanes square = lanes_fma(a, a, rest), half = lanes_all(0.5);
    const lanes length = boosted ? lanes_sqrt(square) : lanes_fma(square, half, half);

    /* (w, c) lies along (rest of the column, length + a). For a < 0 that sum would cancel, so both
     * are multiplied by length - a. */
    const lanes longer = length + lanes_abs(a), stretch = lanes_if_greater(a, zero, one, longer);
    const lanes c = lanes_if_greater(a, zero, longer, rest);
    lanes norm = c * c, along[SPIN_BATCH_AXES];
    EACH_BELOW(j, k)
        along[j] = c * x[k * n + j];
    EACH_OF(i, like, k) {
        lanes w = x[i * n + k] * stretch;
        if (!(like & ((1U << i) - 1)))
            w = lanes_if_greater(c, lanes_all(NEGLIGIBLE_SQUARE), w, one);
        x[i * n + k] = w;
        norm = lanes_fma(w, w, norm);
        EACH_BELOW(j, k)
            along[j] = lanes_fma(w, x[i * n + j], along[j]);
    }

    const lanes inverse_norm = 1 / norm, twice = inverse_norm + inverse_norm;
    EACH_BELOW(j, k) {
        along[j] *= twice;
        x[k * n + j] = lanes_fma(c, along[j], -x[k * n + j]);
    }
    EACH_OF(i, like, k) {
        const lanes w = x[i * n + k];
        EACH_BELOW(j, k)
            x[i * n + j] = lanes_fnma(w, along[j], x[i * n + j]);
    }
    return (fused_rotation){length, c, inverse_norm};
}

/* Undoes Boost as the engine does: it divides by cosh along its direction, and discards row k.
 * Leaves t in that row, and returns cosh. */
KERNEL_INLINE lanes undo_boost(lanes *x, size_t n, unsigned k, unsigned like, unsigned unlike,
                               lanes length, fused_check *check) {
    lanes square = lanes_all(1), along[SPIN_BATCH_AXES];
    EACH_BELOW(j, k)
        along[j] = lanes_all(0);
    EACH_OF(i, unlike, k) {
        const lanes sinh = x[i * n + k];
        square = lanes_fma(sinh, sinh, square);
        EACH_BELOW(j, k)
            along[j] = lanes_fma(sinh, x[i * n + j], along[j]);
    }
    const lanes cosh = lanes_sqrt(square), both = 1 / (square + cosh);
    const lanes over_cosh = both * (cosh + 1), over_cosh_plus_one = both * cosh;
    discard(check, (length - cosh) * over_cosh);
    check->largest_entry = lanes_max(cosh, check->largest_entry);

    EACH_BELOW(j, k) {
        /* The two signs' parts of a column are about as long, so one of them gives its scale. */
        lanes scale = lanes_max_abs(x[k * n + j], lanes_all(1));
        EACH_OF(i, like, k)
            scale = lanes_max_abs(x[i * n + j], scale);
        check->largest_entry = lanes_max(scale, check->largest_entry);
        discard(check,
                lanes_fnma(along[j], over_cosh, x[k * n + j]) * lanes_rough_reciprocal(scale));
        along[j] *= both;
    }
    EACH_OF(i, unlike, k) {
        const lanes sinh = x[i * n + k];
        EACH_BELOW(j, k)
            x[i * n + j] = unlike == 1U << i ? x[i * n + j] * over_cosh
                                             : lanes_fnma(sinh, along[j], x[i * n + j]);
        x[k * n + i] = sinh * over_cosh_plus_one;
    }
    return cosh;
}

KERNEL_INLINE void reduce_axis(lanes *x, fused_metric metric, unsigned k, fused_check *check) {
    const size_t n = metric.n;
    const unsigned like = like_axes(metric, k), unlike = unlike_axes(metric, k);
    fused_rotation rotation = {x[k * n + k], lanes_all(1), lanes_all(1)};
    if (like)
        rotation = undo_rotation(x, n, k, like, unlike != 0);
    lanes scale = rotation.inverse_norm, keep = rotation.c;
    if (unlike) {
        const lanes cosh = undo_boost(x, n, k, like, unlike, rotation.length, check);
        scale *= lanes_fma(cosh, lanes_all(0.5), lanes_all(0.5));
        /* Without a rotation, t (z R') is -|t|^2 R', and the second product is not needed. */
        if (like) {
            EACH_OF(i, unlike, k)
                keep = lanes_fma(rotation.c * x[k * n + i], x[k * n + i], keep);
        }
    } else {
        discard(check, rotation.length - 1);
        EACH_BELOW(j, k)
            discard(check, x[k * n + j]);
    }
    scale = lanes_sqrt(scale);
    x[k * n + k] = keep * scale;
    if (metric.negative >> k & 1)
        scale = -scale;
    EACH_BELOW(i, k)
        x[i * n + k] = like >> i & 1 ? x[i * n + k] * scale : x[k * n + i] * (rotation.c * scale);
}

/* The rotor of three axes of one sign. Its products 4 R_a R_b are linear in the matrix, and the row
 * of them through a large coefficient is the rotor at some scale. */
KERNEL_INLINE void lift_three_axes(lanes *rotor, const lanes *x, size_t n, bool negative,
                                   fused_check *check) {
    const lanes *const top = x, *const middle = x + n, *const bottom = x + 2 * n;
    const lanes zero = lanes_all(0), half = lanes_all(0.5), one = lanes_all(1);
    /* Two orthonormal rows, and their cross product. */
    discard(check,
            half * lanes_fma(top[0], top[0],
                             lanes_fma(top[1], top[1], lanes_fma(top[2], top[2], lanes_all(-1)))));
    discard(check, half * lanes_fma(middle[0], middle[0],
                                    lanes_fma(middle[1], middle[1],
                                              lanes_fma(middle[2], middle[2], lanes_all(-1)))));
    discard(check, lanes_fma(top[0], middle[0], lanes_fma(top[1], middle[1], top[2] * middle[2])));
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
    const lanes member = lanes_times_sign(one, balance), first = pair * member;
    lanes row[4] = {lanes_fma(member, balance, lanes_fma(pair, bottom[2], one)),
                    lanes_fma(pair, top[1], -middle[0]), lanes_fnma(first, bottom[0], top[2]),
                    lanes_fma(member, middle[2], -bottom[1])};
    const lanes scale = 1 / lanes_sqrt(lanes_fma(row[0], row[0], row[1] * row[1]) +
                                       lanes_fma(row[2], row[2], row[3] * row[3]));
    lanes ordered[4];
    UNROLL
    for (unsigned k = 0; k < 4; k++)
        ordered[k] = lanes_if_greater(first, zero, row[k], row[k ^ 1]);
    UNROLL
    for (unsigned k = 0; k < 4; k++)
        rotor[k] = lanes_if_greater(pair, zero, ordered[k], ordered[k ^ 2]) *
                   (negative && k ? -scale : scale);
}

/* Lifts what the steps have left. */
KERNEL_INLINE void lift_base(lanes *rotor, const lanes *x, fused_metric metric,
                             fused_check *check) {
    if (base_axes(metric) == 3) {
        lift_three_axes(rotor, x, metric.n, metric.negative & 1, check);
    } else {
        discard(check, x[0] - 1);
        rotor[0] = lanes_all(1);
    }
}

/* The pass that writes the half of the rotor with axis k, from the terms in column k; or the one
 * that completes the half without it, from row k. One rotor's pass takes the given lane's terms. */
KERNEL_INLINE void plan_pass(doubling_pass *pass, const lanes *x, fused_metric metric, unsigned k,
                             bool with_axis, unsigned lane_bits, size_t lane) {
    const size_t n = metric.n;
    pass->axes = with_axis ? (1U << k) - 1 : like_axes(metric, k) ? unlike_axes(metric, k) : 0;
    pass->negative = metric.negative;
    pass->outer = false;
    pass->odd = with_axis;
    pass->keeps = !with_axis;
    pass->keep = lane_bits ? lanes_all(x[k * n + k][lane]) : x[k * n + k];
    EACH_OF(i, pass->axes, k) {
        const lanes *term = with_axis ? &x[i * n + k] : &x[k * n + i];
        doubling_set_term(pass, i, lane_bits ? lanes_all((*term)[lane]) : *term, lane_bits);
    }
}

/* Takes the rotors in the lanes from k axes to k + 1. block_bits is k - 1, or at most BLOCK_BITS.
 */
KERNEL_INLINE void double_in_lanes(lanes *rotor, const lanes *x, fused_metric metric, unsigned k,
                                   unsigned block_bits) {
    const size_t half = (size_t)1 << (k - 1), blocks = half >> block_bits;
    double *const without = (double *)rotor, *const with = (double *)(rotor + half);
    doubling_pass pass;
    plan_pass(&pass, x, metric, k, true, 0, 0);
    for (size_t block = 0; block < blocks; block++)
        doubling_block(&pass, with, without, block, block_bits, 0);
    plan_pass(&pass, x, metric, k, false, 0, 0);
    for (size_t block = 0; block < blocks; block++)
        doubling_block(&pass, without, with, block, block_bits, 0);
}

/* Records the defects of count items, redoes those that are not sound, and settles the sign of
 * those that are not yet known to have the right one. */
KERNEL_INLINE void finish_items(spin_batch *batch, size_t first, size_t count, lanes defect,
                                unsigned sound, unsigned signed_right) {
    if (batch->options.defects)
        store_values(batch->options.defects + first, defect, count);
    if (__builtin_expect((sound & signed_right & first_lanes(count)) == first_lanes(count), 1))
        return;
    spin_batch_fix_signs(batch, first, sound & ~signed_right & first_lanes(count));
    spin_batch_lift_again(batch, first, ~sound & first_lanes(count));
}

#endif
