/* Inverses and sandwiches of arrays, as chains of tables that stay in the vector lanes.
 *
 * The square of V is N = V ~V, and bar(N) is N with all but its scalar negated. Wherever the
 * determinant N bar(N) is a scalar, the inverse of V is its partner ~V bar(N) over that scalar.
 * That holds for every versor, for every even or odd V in five axes, and for every V in four. So a
 * rotor that has drifted, as one that was stored in floats has, is still inverted exactly.
 * A sandwich then multiplies x by V on the left, and by the inverse on the right. */
#include "clifford/batch/table_lanes.h"
#include "clifford/rounding.h"
#include "spin/arrays/formula.h"

/* For a V that is no versor, the general method loses less by cancellation, and so gets it sooner.
 */
static const double MOST_CANCELLATION_OF_OTHERS = 0x1p8;

/* V counts as a versor while the squares of the rest of N are under this share of its scalar's. */
static const double LARGEST_SQUARED_DRIFT = 1e-6;

/* Each table has the strip of the same number for its result. The operands come after those. */
enum { VERSOR = SPIN_VERSOR_TABLES, MOVED, STRIPS };

/* Sums of squared coefficients. A null axis has no natural unit of length, so the terms that have
 * one are kept apart. */
typedef struct sizes {
    lanes plain, null;
    lanes odd, even; /* the sums of magnitudes, which cannot underflow to zero */
} sizes;

static sizes measure(const spin_formula *f, strip versor, size_t part) {
    sizes sums = {0};
    for (size_t k = 0; k < f->a.count; k++) {
        const clifford_blade blade = f->a.terms[k].blade;
        const lanes value = versor.at[clifford_place(&f->a, k)][part];
        if (blade & f->algebra->null)
            sums.null += value * value;
        else
            sums.plain += value * value;
        if (clifford_blade_is_odd(blade))
            sums.odd += lanes_abs(value);
        else
            sums.even += lanes_abs(value);
    }
    return sums;
}

/* What one part of a strip has shown about its versors. */
typedef struct verdict {
    lanes reciprocal;   /* of the scalar of N */
    lanes cancellation; /* how much larger the squares are than N */
    lanes drift;        /* the squares of the rest of N without null axes, over its scalar's */
    lanes odd;          /* positive where V has odd terms */
    unsigned in_range, is_versor;
} verdict;

/* Clears what is only rounding in N, as the general method does, and divides N by its scalar. */
static verdict scale_square(const spin_formula *f, strip square, size_t part, sizes v) {
    const clifford_table *table = f->tables[SPIN_SQUARE];
    const lanes zero = {0}, one = lanes_all(1), size = lanes_abs(square.at[0][part]);
    const lanes doubt = f->norm_rounding * v.plain;
    const lanes scalar = lanes_if_greater(lanes_abs(size - one), doubt, square.at[0][part],
                                          lanes_times_sign(one, square.at[0][part]));
    verdict found = {.reciprocal = one / scalar, .odd = v.odd};
    const lanes rounding = CLIFFORD_PRODUCT_ROUNDING * CLIFFORD_PRODUCT_ROUNDING * v.plain;
    lanes null_drift = zero;
    for (size_t k = 1; k < table->out_length; k++) {
        const clifford_blade null = table->blades[k] & f->algebra->null;
        const lanes noise = null & (null - 1) ? zero : rounding * (null ? v.null : v.plain);
        lanes term = square.at[k][part];
        square.at[k][part] = term =
            lanes_if_greater(term * term, noise, term * found.reciprocal, zero);
        if (null)
            null_drift += term * term;
        else
            found.drift += term * term;
    }
    square.at[0][part] = one;
    found.cancellation = v.plain * lanes_abs(found.reciprocal);
    found.in_range = lanes_greater_bits(v.plain, one / SPIN_LARGEST_SQUARES) &
                     lanes_greater_bits(one * SPIN_LARGEST_SQUARES, v.plain + v.null);
    found.is_versor =
        lanes_greater_bits(one * LARGEST_SQUARED_DRIFT, found.drift) &
        lanes_greater_bits(LARGEST_SQUARED_DRIFT * (v.plain + v.null), null_drift * size) &
        ~(lanes_greater_bits(v.odd, zero) & lanes_greater_bits(v.even, zero));
    return found;
}

/* Divides the partner by the determinant, and returns the lanes in which that is the inverse. */
static unsigned divide_partner(strip partner, strip determinant, size_t part,
                               const verdict *found) {
    const lanes size = lanes_abs(determinant.at[0][part]);
    const lanes factor = found->reciprocal / determinant.at[0][part];
    for (size_t k = 0; k < partner.length; k++)
        partner.at[k][part] *= factor;
    lanes rest = {0};
    for (size_t k = 1; k < determinant.length; k++)
        rest += lanes_abs(determinant.at[k][part]);
    const lanes most = lanes_select(found->is_versor, lanes_all(SPIN_MOST_CANCELLATION),
                                    lanes_all(MOST_CANCELLATION_OF_OTHERS)) *
                       size;
    const lanes lost = found->cancellation * found->cancellation * (1 + found->drift);
    return found->in_range & lanes_greater_bits(CLIFFORD_PRODUCT_ROUNDING * size, rest) &
           lanes_greater_bits(most * most, lost);
}

/* Leaves the inverses in the strip of the partner, and returns the lanes that it doubts. */
static uint64_t invert(const spin_formula *f, const strip *s, verdict *found, bool only_versors) {
    run_table(f->tables[SPIN_SQUARE], s[SPIN_SQUARE], s[VERSOR], s[VERSOR]);
    for (size_t part = 0; part < STRIP_PARTS; part++)
        found[part] = scale_square(f, s[SPIN_SQUARE], part, measure(f, s[VERSOR], part));
    run_table(f->tables[SPIN_DETERMINANT], s[SPIN_DETERMINANT], s[SPIN_SQUARE], s[SPIN_SQUARE]);
    uint64_t doubtful =
        run_table(f->tables[SPIN_PARTNER], s[SPIN_PARTNER], s[VERSOR], s[SPIN_SQUARE]);
    for (size_t part = 0; part < STRIP_PARTS; part++) {
        const unsigned sure =
            divide_partner(s[SPIN_PARTNER], s[SPIN_DETERMINANT], part, found + part) &
            (only_versors ? found[part].is_versor : LANES_ALL_BITS);
        doubtful |= (uint64_t)(sure ^ LANES_ALL_BITS) << part * LANES;
    }
    return doubtful;
}

/* An odd versor acts on the grade involution of x. It keeps the parity, so the sign may come last.
 */
static void negate_odd_terms(const spin_formula *f, strip moved, size_t part, lanes odd) {
    const lanes zero = {0};
    if (!lanes_greater_bits(odd, zero))
        return;
    for (size_t k = 0; k < f->result.count; k++)
        if (clifford_blade_is_odd(f->result.terms[k].blade))
            moved.at[k][part] =
                lanes_if_greater(odd, zero, zero - moved.at[k][part], moved.at[k][part]);
}

uint64_t CLIFFORD_KERNEL(spin_versor_kernel)(const clifford_block *block) {
    const spin_formula *f = block->setting->context;
    const bool is_sandwich = f->tables[SPIN_RIGHT];
    strip s[STRIPS] = {[VERSOR] = {.length = f->a.count}, [MOVED] = {.length = f->b.count}};
    for (size_t k = 0; k < SPIN_VERSOR_TABLES; k++)
        s[k].length = clifford_table_count(f->tables[k]);
    CLIFFORD_ROOM memory;
    if (!allocate_strips(&memory, STRIPS, s))
        return clifford_lack_memory(block);
    uint64_t doubtful = 0, not_inverted = 0;
    verdict found[STRIP_PARTS] = {0};
    for (size_t first = 0; first < block->count; first += STRIP_ITEMS) {
        if (is_new(block, 0, first)) {
            load_strip(s[VERSOR], block, 0, first);
            not_inverted = invert(f, s, found, is_sandwich);
        }
        if (is_sandwich) {
            if (is_new(block, 1, first))
                load_strip(s[MOVED], block, 1, first);
            run_table(f->tables[SPIN_LEFT], s[SPIN_LEFT], s[VERSOR], s[MOVED]);
            doubtful |= clifford_doubt(first, run_table(f->tables[SPIN_RIGHT], s[SPIN_RIGHT],
                                                        s[SPIN_LEFT], s[SPIN_PARTNER]));
            for (size_t part = 0; part < STRIP_PARTS; part++)
                negate_odd_terms(f, s[SPIN_RIGHT], part, found[part].odd);
        }
        doubtful |= clifford_doubt(first, not_inverted);
        store_strip(block, s[is_sandwich ? SPIN_RIGHT : SPIN_PARTNER], first);
    }
    return doubtful;
}
