/* Kronecker products of I, x, z and J = zx, times one of +-1, +-i, +-j and +-k.
 *
 * Such a word has one entry a row, and four small integers hold it at any size: row r has
 * unit * (-1)^(negative + the number of bits in r & z) in column r ^ x. */
#ifndef SPINLIFT_BASES_WORD_H
#define SPINLIFT_BASES_WORD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct bases_word {
    uint32_t x, z;
    unsigned unit; /* 0 to 3 for 1, i, j and k: the index of its double in an entry */
    bool negative;
} bases_word;

/* The product of two units is the unit a ^ b, or if this holds, its negative. */
static inline bool bases_units_negate(unsigned a, unsigned b) {
    return a && b && b != a % 3 + 1;
}

static inline bool bases_word_negates_row(bases_word word, size_t row) {
    return word.negative != __builtin_parityll(row & word.z);
}

static inline bases_word bases_word_signed(bases_word word, bool negate) {
    word.negative ^= negate;
    return word;
}

static inline bases_word bases_word_product(bases_word a, bases_word b) {
    const bool negative = a.negative ^ bases_word_negates_row(b, a.x);
    return (bases_word){a.x ^ b.x, a.z ^ b.z, a.unit ^ b.unit,
                        negative ^ bases_units_negate(a.unit, b.unit)};
}

/* Whether a and b have opposite products in the two orders. */
static inline bool bases_words_anticommute(bases_word a, bases_word b) {
    return bases_word_product(a, b).negative != bases_word_product(b, a).negative;
}

#define BASES_MAX_AXES 28U

/* Words of one size: each has this many letters, so 2^letters rows. */
typedef struct bases_words {
    unsigned count, letters;
    bases_word items[BASES_MAX_AXES];
} bases_words;

/* The one-vectors of the paper's basis, the p positive ones first. */
bases_words bases_full_words(unsigned p, unsigned q);

/* The compact matrices of e_1 e_k for k from 2 to p + q, where p >= q. */
bases_words bases_compact_words(unsigned p, unsigned q);

/* Gamma matrices 0 to 3, of which the first squares to +1; none for an unknown name. */
bases_words bases_named_words(const char *name);

#endif
