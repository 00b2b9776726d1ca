/* The tuned methods that only measure, scale or pick coefficients. Most go blade by blade, with the
 * elements of the block in the inner loop, so that one element's sums do not hold up the next's. */
#include "spin/arrays/formula.h"
#include "spin/spin.h"

#include <string.h>

/* Up to this sum of squares, rounding moves the angle of an exponential by under 1e-13. */
static const double LARGEST_SIMPLE_SQUARES = 256;

/* The weight of a conformal point is the difference of its last two coefficients. The general
 * method judges a point whose weight is below the first share of its size, or whose terms of other
 * grades are over the second share of its weight. */
static const double SMALLEST_SURE_WEIGHT = 1e-10, LARGEST_SURE_STRAY = 1e-6;

/* For each element, sums the squares of the coefficients that have none of the ignored axes. A
 * square is subtracted if its blade has an odd number of the negative axes. */
static void sum_squares(const clifford_block *block, double *sums, clifford_blade ignored,
                        clifford_blade negative) {
    const clifford_blade_list *list = &((const spin_formula *)block->setting->context)->a;
    memset(sums, 0, block->count * sizeof *sums);
    for (size_t k = 0; k < list->count; k++) {
        const clifford_blade blade = list->terms[k].blade;
        const double sign = blade & ignored ? 0 : clifford_blade_is_odd(blade & negative) ? -1 : 1;
        const double *values = block->in[0] + clifford_place(list, k);
        /* An ignored coefficient is still read, so that a NaN there shows in the sum. */
#pragma GCC unroll 4
        for (size_t item = 0; item < block->count; item++, values += list->count)
            sums[item] += sign * *values * *values;
    }
}

static bool is_in_range(double squares) {
    return squares > 1 / SPIN_LARGEST_SQUARES && squares < SPIN_LARGEST_SQUARES;
}

uint64_t spin_find_norms(const clifford_block *block, double *norms, double *cancellations) {
    const clifford_algebra *algebra = block->setting->algebra;
    sum_squares(block, norms, algebra->null, algebra->negative);
    if (algebra->negative)
        sum_squares(block, cancellations, algebra->null, 0);
    uint64_t doubtful = 0;
    for (size_t item = 0; item < block->count; item++) {
        const double square = fabs(norms[item]);
        cancellations[item] = algebra->negative ? cancellations[item] / square : 1;
        norms[item] = copysign(sqrt(square), norms[item]);
        doubtful |=
            (uint64_t) !(is_in_range(square) && cancellations[item] < SPIN_MOST_CANCELLATION)
            << item;
    }
    return doubtful;
}

uint64_t spin_norms(const clifford_block *block) {
    double cancellations[CLIFFORD_BLOCK_ITEMS];
    const uint64_t doubtful = spin_find_norms(block, block->out[0], cancellations);
    for (size_t item = 0; item < block->count; item++)
        block->out[0][item] = fabs(block->out[0][item]);
    return doubtful;
}

uint64_t spin_coefficient_norms(const clifford_block *block) {
    double *norms = block->out[0];
    sum_squares(block, norms, 0, 0);
    uint64_t doubtful = 0;
    for (size_t item = 0; item < block->count; item++) {
        doubtful |= (uint64_t)!is_in_range(norms[item]) << item;
        norms[item] = sqrt(norms[item]);
    }
    return doubtful;
}

uint64_t spin_divide_elements(const clifford_block *block, const double *divisors, double share) {
    const spin_formula *f = block->setting->context;
    const size_t count = block->count;
    double kept[CLIFFORD_BLOCK_ITEMS] = {0}, strays[CLIFFORD_BLOCK_ITEMS] = {0};
    memset(block->out[0], 0, count * f->result.count * sizeof(double));
    for (size_t k = 0; k < f->a.count; k++) {
        const double *from = block->in[0] + clifford_place(&f->a, k);
        const size_t place = clifford_place_of(&f->result, f->a.terms[k].blade);
        for (size_t item = 0; item < count; item++, from += f->a.count) {
            const double quotient = divisors ? *from / divisors[item] : *from;
            if (place == CLIFFORD_NOT_LISTED) {
                strays[item] += fabs(quotient);
            } else {
                block->out[0][item * f->result.count + place] = quotient;
                kept[item] += fabs(quotient);
            }
        }
    }
    uint64_t doubtful = 0;
    for (size_t item = 0; item < count; item++) {
        const bool is_sure = kept[item] + strays[item] <= DBL_MAX &&
                             (!divisors || isnormal(divisors[item])) &&
                             !(strays[item] * (double)(f->result.count + 1) > share * kept[item]);
        doubtful |= (uint64_t)!is_sure << item;
    }
    return doubtful;
}

uint64_t spin_quotients(const clifford_block *block) {
    return spin_divide_elements(block, block->in[1], 0);
}

uint64_t spin_kept_blades(const clifford_block *block) {
    return spin_divide_elements(block, NULL, 0);
}

uint64_t spin_trimmed_blades(const clifford_block *block) {
    return spin_divide_elements(block, NULL, spin_stray_share(block));
}

uint64_t spin_points_down(const clifford_block *block) {
    const spin_formula *f = block->setting->context;
    const clifford_blade minus = f->algebra->all ^ f->algebra->all >> 1, plus = minus / 2;
    double weights[CLIFFORD_BLOCK_ITEMS] = {0}, sizes[2][CLIFFORD_BLOCK_ITEMS] = {0};
    for (size_t k = 0; k < f->a.count; k++) {
        const clifford_blade blade = f->a.terms[k].blade;
        const double sign = (blade == minus) - (blade == plus);
        const double *values = block->in[0] + clifford_place(&f->a, k);
        double *sums = sizes[clifford_blade_grade(blade) == 1];
        for (size_t item = 0; item < block->count; item++, values += f->a.count) {
            weights[item] += sign * *values;
            sums[item] += fabs(*values);
        }
    }
    const double least = SMALLEST_SURE_WEIGHT + spin_epsilon(block) / SPIN_DEFAULT_TOLERANCE;
    for (size_t item = 0; item < block->count; item++)
        if (fabs(weights[item]) < least * sizes[1][item] ||
            sizes[0][item] > LARGEST_SURE_STRAY * fabs(weights[item]))
            weights[item] = 0;
    return spin_divide_elements(block, weights, INFINITY);
}

/* If the blades of x anticommute, its square q is a scalar. Then exp x is cos a + x sin(a) / a with
 * a^2 = -q, or the same with cosh and sinh. A scalar in x only scales that. */
uint64_t spin_simple_exps(const clifford_block *block) {
    const spin_formula *f = block->setting->context;
    const size_t skipped = clifford_place_of(&f->a, 0) != CLIFFORD_NOT_LISTED;
    uint64_t doubtful = 0;
    for (size_t item = 0; item < block->count; item++) {
        const double *x = block->in[0] + item * f->a.count;
        double *out = block->out[0] + item * f->result.count, square = 0, size = 0;
        for (size_t k = skipped; k < f->a.count; k++) {
            const clifford_blade blade = f->a.terms[k].blade;
            const double value = out[k + 1 - skipped] = x[clifford_place(&f->a, k)];
            const double term = clifford_blade_sign(f->algebra, blade, blade) * value * value;
            square += term;
            size += fabs(term);
        }
        const double scale = skipped ? exp(x[clifford_place(&f->a, 0)]) : 1;
        const double angle = sqrt(fabs(square));
        const double ratio = angle == 0 ? 1 : (square < 0 ? sin(angle) : sinh(angle)) / angle;
        out[0] = scale * (square < 0 ? cos(angle) : cosh(angle));
        for (size_t k = 1; k < f->result.count; k++)
            out[k] *= scale * ratio;
        const bool is_sure = size < LARGEST_SIMPLE_SQUARES && isnormal(scale) &&
                             clifford_all_finite(f->result.count, out);
        doubtful |= clifford_doubt(item, !is_sure);
    }
    return doubtful;
}
