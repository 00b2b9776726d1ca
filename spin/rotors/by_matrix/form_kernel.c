/* The operations of form.h, and the product of dense rotors. Multiplying by a blade moves each
 * coefficient to an index with some bits flipped, and its sign is the parity of some bits of that
 * index. */
#define REAL_IS_PAIR 1
#include "clifford/simd/real.h"
#include "spin/cover/vector_product.h"
#include "spin/cover/versor_check.h"
#include "spin/rotors/by_matrix/form.h"

/* Entry k gets entry k ^ flip of an array, times a factor whose sign depends on k. */
typedef struct shuffle {
    size_t flip, mask;
    lanes_integer places;
    lanes factors[2];
} shuffle;

/* The factor is negated if the blade at k has an odd number of the given axes. The index of a blade
 * leaves out axis 0, which the blade has if the parity of its index is odd. */
static shuffle shuffle_of(clifford_blade blade, clifford_blade axes, double factor) {
    shuffle out = {blade >> 1, axes & 1 ? ~(axes >> 1) : axes >> 1, {0}, {{0}}};
    for (size_t lane = 0; lane < LANES; lane++) {
        out.places[lane] = (int64_t)((lane ^ out.flip) % LANES);
        out.factors[0][lane] = parity(lane & out.mask) ? -factor : factor;
    }
    out.factors[1] = -out.factors[0];
    return out;
}

KERNEL_INLINE lanes shuffled(const shuffle *how, const double *x, size_t k) {
    const lanes values = lanes_load(x + ((k ^ how->flip) & ~(size_t)(LANES - 1)));
    return lanes_pick(values, values, how->places) * how->factors[parity(k & how->mask)];
}

/* Adds x to sum with this blade's axes flipped. A term is multiplied by the factor, and is negated
 * if it had an odd number of the given axes before that. */
static void add_shuffled(size_t length, double *sum, const double *x, clifford_blade blade,
                         clifford_blade axes, double factor) {
    const shuffle how = shuffle_of(blade, axes, parity(blade & axes) ? -factor : factor);
    for (size_t k = 0; k < length; k += LANES)
        lanes_store(sum + k, lanes_load(sum + k) + shuffled(&how, x, k));
}

/* The axes that each change the sign of a blade's product with this even one on its right. */
static clifford_blade signs_on_the_right(const clifford_algebra *algebra, clifford_blade blade) {
    return clifford_swap_mask(blade) ^ (blade & ~algebra->negative);
}

void add_times_term(const clifford_algebra *algebra, double *sum, const double *x,
                    clifford_term term) {
    add_shuffled(spin_rotor_length(algebra), sum, x, term.blade,
                 signs_on_the_right(algebra, term.blade), term.value);
}

/* The sums are in pairs, because the terms of boosts that undo each other cancel. */
static bool multiply(const clifford_algebra *algebra, double *out, const double *a,
                     const double *b) {
    const size_t length = spin_rotor_length(algebra);
    real sums[SPIN_MEDIUM_TERMS / LANES];
    memset(sums, 0, length / LANES * sizeof *sums);
    for (size_t index = 0; index < length; index++) {
        const clifford_blade blade = clifford_even_blade(index);
        const clifford_blade axes = signs_on_the_right(algebra, blade);
        if (index && b[index] == 0)
            continue;
        const shuffle how = shuffle_of(blade, axes, parity(blade & axes) ? -1 : 1);
        const lanes factor = lanes_all(b[index]);
        for (size_t k = 0; k < length; k += LANES)
            sums[k / LANES] =
                real_sum(sums[k / LANES], real_exact_product(shuffled(&how, a, k), factor));
    }
    unsigned finite = LANES_ALL_BITS;
    for (size_t k = 0; k < length; k += LANES) {
        const lanes sum = real_rounded(sums[k / LANES]);
        lanes_store(out + k, sum);
        finite &= lanes_finite_bits(&sum, 1);
    }
    return finite == LANES_ALL_BITS;
}

uint64_t CLIFFORD_KERNEL(spin_medium_multiply)(const clifford_block *block) {
    const size_t length = spin_rotor_length(block->setting->algebra);
    uint64_t doubtful = 0;
    for (size_t k = 0, at = 0; k < block->count; k++, at += length)
        doubtful |= clifford_doubt(k, !multiply(block->setting->algebra, block->out[0] + at,
                                                block->in[0] + at, block->in[1] + at));
    return doubtful;
}

double quotient_term(const clifford_algebra *algebra, clifford_blade blade, const double *a,
                     const double *b) {
    enum { CHAINS = 4 };
    const shuffle how =
        shuffle_of(blade, signs_on_the_right(algebra, blade) ^ algebra->negative, 1);
    lanes sums[CHAINS] = {{0}};
    for (size_t k = 0, length = spin_rotor_length(algebra); k < length;) {
        UNROLL
        for (size_t chain = 0; chain < CHAINS; chain++, k += LANES)
            sums[chain] = lanes_fma(lanes_load(a + k), shuffled(&how, b, k), sums[chain]);
    }
    return lanes_sum(sums[0] + sums[1] + (sums[2] + sums[3]));
}

/* Writes the terms of the outer exponential of T whose highest axis is k. They are the outer
 * product of the lower terms with column k. */
static void take_in_axis(double *terms, const double *column, size_t n, unsigned k) {
    const size_t half = (size_t)1 << (k - 1), block_length = (size_t)BLOCK * LANES;
    if (half >= block_length) {
        doubling_pass pass;
        pass.axes = (1U << k) - 1;
        pass.negative = 0;
        pass.outer = pass.odd = true;
        pass.keeps = false;
        for (unsigned i = 0; i < k; i++)
            doubling_set_term(&pass, i, lanes_all(column[i * n]), LANE_BITS);
        for (size_t block = 0; block < half / block_length; block++)
            doubling_block(&pass, terms + half, terms, block, BLOCK_BITS, LANE_BITS);
        return;
    }
    for (size_t index = 0; index < half; index++) {
        const clifford_blade blade = clifford_even_blade(index) ^ 1;
        double sum = 0, sign = 1;
        for (clifford_blade left = blade; left; left &= left - 1, sign = -sign)
            sum +=
                sign * column[clifford_low_axis(left) * n] * terms[(blade ^ (left & -left)) >> 1];
        terms[half + index] = sum;
    }
}

void expand_form(const clifford_algebra *algebra, double *rotor, const rotor_form *form) {
    const size_t length = spin_rotor_length(algebra);
    _Alignas(CLIFFORD_CACHE_LINE) double terms[SPIN_MEDIUM_TERMS];
    terms[0] = 1;
    for (unsigned k = 1; k < algebra->n; k++)
        take_in_axis(terms, form->t + k, algebra->n, k);
    memset(rotor, 0, length * sizeof *rotor);
    add_shuffled(length, rotor, terms, form->pivot, clifford_swap_mask(form->pivot), form->scale);
}

double read_form(const clifford_algebra *algebra, rotor_form *form, double *versor,
                 const double *rotor) {
    spin_rotor_check check;
    if (!CLIFFORD_KERNEL(spin_check_dense_rotor)(algebra, &check, form->t, rotor, versor))
        return NAN;
    form->pivot = check.largest;
    form->scale = rotor[check.largest >> 1];
    expand_form(algebra, versor, form);
    return relative_distance(spin_rotor_length(algebra), versor, rotor);
}
