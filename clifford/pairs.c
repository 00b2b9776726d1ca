/* Multiplies two multivectors term by term. The products of the pairs of terms are summed in one of
 * two ways: into an array over the blades that the operands generate, or by listing and sorting
 * them. Both add in the same order, so the choice never shows in the result. */
#include "clifford/pairs.h"

#include "clifford/span.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Up to this many terms, insertion sort is faster than any method that needs setting up. */
enum { FEW_TERMS = 24 };

/* Sorting one pair costs about as much as clearing and scanning this many slots of an array. An
 * array with more slots than that for each pair is not used. */
enum { SLOTS_PER_PAIR = 4 };

/* The radix sort takes a byte of the blade at a time, so that its counters fit on the stack. */
enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };

typedef struct product {
    const clifford_algebra *algebra;
    const clifford_multivector *a, *b;
    clifford_pairs kept;
} product;

/* A term of the left operand, with everything that can be worked out before the right term is
 * known. */
typedef struct left_factor {
    clifford_blade blade, null, sign_mask;
    double signed_value[2];
} left_factor;

static left_factor left_factor_of(const clifford_algebra *algebra, clifford_term term) {
    return (left_factor){term.blade,
                         term.blade & algebra->null,
                         clifford_sign_mask(algebra, term.blade),
                         {term.value, -term.value}};
}

static inline bool keeps(clifford_pairs kept, const left_factor *left, clifford_blade b) {
    const clifford_blade a = left->blade, shared = a & b;
    if (left->null & b)
        return false;
    if (kept == CLIFFORD_ALL_PAIRS)
        return true;
    switch (kept) {
    case CLIFFORD_DISJOINT_PAIRS:
        return !shared;
    case CLIFFORD_LEFT_WITHIN_RIGHT:
        return shared == a;
    case CLIFFORD_RIGHT_WITHIN_LEFT:
        return shared == b;
    case CLIFFORD_NESTED_PAIRS:
        return shared == a || shared == b;
    default:
        return clifford_blades_anticommute(a, b);
    }
}

static inline double pair_value(const left_factor *left, clifford_term right) {
    return left->signed_value[clifford_blade_is_odd(left->sign_mask & right.blade)] * right.value;
}

/* Whether a random sample of the pairs shows that more than CLIFFORD_MAX_TERMS are kept. Counting
 * them could take minutes if they are a small share of all. The margin is so wide that a product
 * within the limit has a chance of under 1e-20 to be taken for too large. */
static bool is_surely_too_large(product p) {
    enum { PAIRS_FOR_A_SAMPLE = 1 << 13, DEVIATIONS = 12, FEWEST_KEPT = 1000 };
    const double pairs = (double)p.a->count * (double)p.b->count;
    const double limit = (double)CLIFFORD_MAX_TERMS / pairs;
    uint64_t state = 1, kept = 0;
    for (uint64_t taken = 1; limit < 1 && (double)taken * PAIRS_FOR_A_SAMPLE <= pairs; taken++) {
        const size_t i = (size_t)(clifford_next_random(&state) * (double)p.a->count);
        const size_t j = (size_t)(clifford_next_random(&state) * (double)p.b->count);
        const left_factor left = left_factor_of(p.algebra, p.a->terms[i]);
        if (keeps(p.kept, &left, p.b->terms[j].blade) && ++kept >= FEWEST_KEPT &&
            (double)kept - DEVIATIONS * sqrt((double)kept) > limit * (double)taken)
            return true;
    }
    return false;
}

/* The number of pairs that are kept, or any larger number once that is past CLIFFORD_MAX_TERMS. */
static size_t count_pairs(product p) {
    if (p.kept == CLIFFORD_ALL_PAIRS && !p.algebra->null)
        return p.a->count * p.b->count;
    if (is_surely_too_large(p))
        return CLIFFORD_MAX_TERMS + 1;
    size_t count = 0;
    for (size_t i = 0; i < p.a->count && count <= CLIFFORD_MAX_TERMS; i++) {
        const left_factor left = left_factor_of(p.algebra, p.a->terms[i]);
        for (size_t j = 0; j < p.b->count; j++)
            count += keeps(p.kept, &left, p.b->terms[j].blade);
    }
    return count;
}

static clifford_status sum_in_array(product p, clifford_multivector *out,
                                    const clifford_span *span) {
    CLIFFORD_SCRATCH double *sums = clifford_zeros((size_t)1 << span->rank, sizeof *sums);
    CLIFFORD_SCRATCH uint32_t *places = clifford_allocate(p.b->count, sizeof *places);
    if (!sums || !places)
        return CLIFFORD_NO_MEMORY;
    const clifford_term *right = p.b->terms;
    for (size_t j = 0; j < p.b->count; j++)
        places[j] = (uint32_t)clifford_span_index(span, right[j].blade);
    for (size_t i = 0; i < p.a->count; i++) {
        const left_factor left = left_factor_of(p.algebra, p.a->terms[i]);
        const size_t place = clifford_span_index(span, left.blade);
        for (size_t j = 0; j < p.b->count; j++)
            if (keeps(p.kept, &left, right[j].blade))
                sums[place ^ places[j]] += pair_value(&left, right[j]);
    }
    return clifford_span_collect(span, out, sums);
}

static void insertion_sort(clifford_term *terms, size_t count) {
    for (size_t k = 1; k < count; k++) {
        const clifford_term term = terms[k];
        size_t place = k;
        for (; place > 0 && terms[place - 1].blade > term.blade; place--)
            terms[place] = terms[place - 1];
        terms[place] = term;
    }
}

/* A stable sort by blade, which starts from the highest bits in which the blades differ. The pairs
 * come in no long sorted runs, so the merge sort of multivector.c would be slow here. */
static void radix_sort(clifford_term *terms, clifford_term *spare, size_t count) {
    clifford_blade differing = 0;
    for (size_t k = 1; k < count; k++)
        differing |= terms[k].blade ^ terms[0].blade;
    if (!differing)
        return;
    const int shift = 64 - DIGIT_BITS - __builtin_clzll(differing | (DIGITS - 1));
    uint32_t next[DIGITS + 1] = {0};
    for (size_t k = 0; k < count; k++)
        next[(terms[k].blade >> shift) % DIGITS + 1]++;
    for (size_t digit = 1; digit < DIGITS; digit++)
        next[digit] += next[digit - 1];
    for (size_t k = 0; k < count; k++)
        spare[next[(terms[k].blade >> shift) % DIGITS]++] = terms[k];
    memcpy(terms, spare, count * sizeof *terms);
    for (size_t digit = 0, start = 0; digit < DIGITS; start = next[digit++]) {
        if (next[digit] - start > FEW_TERMS)
            radix_sort(terms + start, spare, next[digit] - start);
        else
            insertion_sort(terms + start, next[digit] - start);
    }
}

static clifford_status sum_by_sorting(product p, clifford_multivector *out) {
    const size_t count = count_pairs(p);
    clifford_term *terms, *spare = NULL;
    clifford_status status = clifford_terms_new(&terms, count);
    if (status || (count > FEW_TERMS && (status = clifford_terms_new(&spare, count)))) {
        free(terms);
        return status;
    }
    size_t listed = 0;
    for (size_t i = 0; i < p.a->count; i++) {
        const left_factor left = left_factor_of(p.algebra, p.a->terms[i]);
        for (size_t j = 0; j < p.b->count; j++) {
            const clifford_term right = p.b->terms[j];
            if (keeps(p.kept, &left, right.blade))
                terms[listed++] =
                    (clifford_term){left.blade ^ right.blade, pair_value(&left, right)};
        }
    }
    if (spare)
        radix_sort(terms, spare, listed);
    else
        insertion_sort(terms, listed);
    free(spare);
    if (listed <= FEW_TERMS)
        return clifford_adopt_terms(out, terms, listed);

    /* A result far shorter than the list must not keep the list's memory. */
    clifford_multivector sum = {0};
    status = clifford_adopt_terms(&sum, terms, listed);
    if (!status && sum.count >= listed / 2) {
        clifford_multivector_clear(out);
        *out = sum;
        return CLIFFORD_OK;
    }
    if (!status)
        status = clifford_copy(p.algebra, out, &sum);
    clifford_multivector_clear(&sum);
    return status;
}

clifford_status clifford_sum_pairs(const clifford_algebra *algebra, clifford_multivector *out,
                                   const clifford_multivector *a, const clifford_multivector *b,
                                   clifford_pairs kept) {
    CLIFFORD_TRY(clifford_check_operands(algebra, out, a, b));
    const product p = {algebra, a, b, kept};
    const uint64_t pairs = (uint64_t)a->count * b->count;
    if (pairs > FEW_TERMS) {
        clifford_span span = {0};
        clifford_span_include(algebra, &span, a);
        clifford_span_include(algebra, &span, b);
        if (clifford_span_fits(&span) && (size_t)1 << span.rank <= SLOTS_PER_PAIR * pairs)
            return sum_in_array(p, out, &span);
    }
    return sum_by_sorting(p, out);
}
