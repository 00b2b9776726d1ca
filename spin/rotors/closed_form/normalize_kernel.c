/* The unit rotor X (~X X)^(-1/2) next to an even multivector X in up to five axes, and the check
 * that a rotor is a unit already. ~X X is a Study number, so its root has a closed form. */
#include "spin/rotors/closed_form/norm.h"
#include "spin/rotors/closed_form/study.h"

/* The scalar part of ~X X must lie between this and its inverse, so that its square neither
 * overflows nor underflows. The general method takes any scale. */
static const double largest_norm = 0x1p200;

/* The norm is a difference of squares, and dividing by it multiplies the rounding by X's size over
 * that norm. Past this ratio, a rapidity of 4.8, X is a large boost, and is divided only in pairs.
 */
static const double large_boost = 64;

/* The most that the four-vector part of ~X X may be, beside its scalar part. Its root is then far
 * from any branch cut. The general method judges an X that has drifted further, and is stricter
 * with a large boost. */
static const double largest_drift = 1.0 / 8, largest_boosted_drift = 1.0 / 64;

/* Writes X (~X X)^(-1/2), and returns the lanes in which that is sound if X's size is at most
 * largest_boost times its norm. */
KERNEL_INLINE unsigned divide_by_root(metric m, real *out, const real *x, const norm_report *report,
                                      double largest_boost) {
    /* A four-vector that is only rounding is dropped, so that it gives a sparse X no new terms. */
    real w[SPIN_SMALL_BLADES], scale;
    EACH_OF(k, m, FOUR_VECTOR)
        w[k] = real_select(report->versor, real_all(0), report->square[k]);
    if (m.n >= 4) {
        real determinant;
        const study root = study_sqrt((study){report->square[0], real_all(1)},
                                      scalar_square(m, w, FOUR_VECTOR), &determinant);
        const real inverse = real_quotient(real_all(1), determinant);
        scale = real_product(root.x, inverse);
        EACH_OF(k, m, FOUR_VECTOR)
            w[k] = real_product(w[k], real_product(study_conjugate(root).y, inverse));
    } else {
        scale = real_quotient(real_all(1), real_sqrt(report->square[0]));
    }
    EACH_OF(k, m, EVEN)
        out[k] = real_fma(scale, x[k], add_product(m, real_all(0), k, x, EVEN, w, FOUR_VECTOR));
    const lanes norm = real_rounded(report->square[0]);
    const lanes drift =
        norm * lanes_if_greater(report->size, large_boost * norm, lanes_all(largest_boosted_drift),
                                lanes_all(largest_drift));
    return lanes_greater_bits(norm, lanes_all(1 / largest_norm)) &
           lanes_greater_bits(lanes_all(largest_norm), norm) &
           lanes_greater_bits(largest_boost * norm, report->size) &
           lanes_greater_bits(drift * drift, report->drift);
}

/* The square of the defect |X - R| / |R|. The non-null terms are also measured alone, so that a
 * long translation cannot hide an error in the rotation. */
KERNEL_INLINE lanes squared_defect(metric m, const real *x, const real *unit) {
    real gap[SPIN_SMALL_BLADES];
    EACH_OF(k, m, EVEN)
        gap[k] = real_difference(x[k], unit[k]);
    return lanes_max(all_squares(m, gap, EVEN) / all_squares(m, unit, EVEN),
                     non_null_squares(m, gap, EVEN) / non_null_squares(m, unit, EVEN));
}

/* What is asked of a block. */
typedef struct request {
    const clifford_block *block;
    bool expect_units; /* X should be a unit already, within the block's tolerance */
    bool keeps_boosts; /* one that has drifted is sound too, and stays as it is */
    double largest_size;
} request;

/* Normalises the rotors of a block in place, and returns those that are sound. Where units are
 * expected, one that is a unit within rounding keeps its bits, and any other is sound only if it is
 * well within the tolerance. */
KERNEL_INLINE uint32_t normalize_all(metric m, request asked, lanes *rotors, lanes *defects) {
    const clifford_block *block = asked.block;
    const double limit = most_squares(spin_metric_of(block));
    const double sure = SPIN_SURE_SHARE * (block->setting->tolerance < SPIN_DEFAULT_TOLERANCE
                                               ? block->setting->tolerance
                                               : SPIN_DEFAULT_TOLERANCE);
    const bool may_skip = asked.expect_units && trusts_units(block);
    const double largest_boost =
        REAL_IS_PAIR || asked.keeps_boosts ? LARGEST_UNIT_SIZE : large_boost;
    uint32_t all_sound = 0;
    for (size_t v = 0, count = vectors_in(block); v < count; v++) {
        lanes *rotor = rotors + v * even_length(m);
        real x[SPIN_SMALL_BLADES], unit[SPIN_SMALL_BLADES];
        read_even(m, x, rotor);
        norm_report report;
        find_norm(m, &report, x, limit);
        const unsigned is_small = lanes_greater_bits(lanes_all(asked.largest_size), report.size);
        if (may_skip && report.unit == LANES_ALL_BITS) {
            all_sound |= (report.in_range & is_small) << v * LANES;
            continue;
        }
        /* Dividing a large boost by a norm that is 1 within rounding would only spoil it. */
        const unsigned trusted = report.unit & ~report.mild;
        unsigned sound = report.in_range & (is_small | ~report.unit) &
                         (divide_by_root(m, unit, x, &report, largest_boost) | trusted);
        if (asked.expect_units || block->defects) {
            const lanes squared = lanes_select(trusted, lanes_all(0), squared_defect(m, x, unit));
            if (block->defects)
                defects[v] = lanes_sqrt(squared);
            if (asked.expect_units)
                sound &= (asked.keeps_boosts ? LANES_ALL_BITS : report.mild | trusted) &
                         lanes_greater_bits(lanes_all(sure * sure), squared);
        }
        const unsigned kept = asked.expect_units ? report.unit | ~report.mild : trusted;
        EACH_OF(k, m, EVEN)
            rotor[k] = lanes_select(kept, rotor[k], real_rounded(unit[k]));
        all_sound |= sound << v * LANES;
    }
    return all_sound;
}

static uint32_t normalize_stage(request asked, lanes *rotors, lanes *defects) {
    return WITH_METRIC(spin_metric_of(asked.block), normalize_all, asked, rotors, defects);
}

#if !REAL_IS_PAIR
uint32_t unit_stage(const clifford_block *block, lanes *rotors, lanes *defects, double largest_size,
                    bool keeps_boosts) {
    return normalize_stage((request){block, true, keeps_boosts, largest_size}, rotors, defects);
}
#endif

uint64_t IN_PRECISION(normalize_block)(const clifford_block *block) {
    lanes rotors[BLOCK_ROTORS];
    lanes defects[BLOCK_VECTORS];
    load_stage(rotors, block->in[0], rotor_length(block), block->count);
    const double largest_size = REAL_IS_PAIR ? LARGEST_PAIRED_SIZE : LARGEST_UNIT_SIZE;
    const bool checks = block->variant == SPIN_CHECKS_UNITS;
    const uint32_t sound =
        normalize_stage((request){block, checks, checks, largest_size}, rotors, defects);
    store_stage(block->out[0], rotors, rotor_length(block), block->count);
    if (block->defects)
        store_stage(block->defects, defects, 1, block->count);
    return ~sound;
}
