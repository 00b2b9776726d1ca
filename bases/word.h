/* Words: the matrices that the built-in bases are made of, and their products.
 *
 * A word is a Kronecker product of 2x2 matrices, its letters, times a sign and one of the units 1,
 * i, j and k. The letters are the identity I, the Pauli matrices x = [0 1; 1 0] and
 * z = [1 0; 0 -1], and J = zx. A word has one non-zero entry in each row, so four small integers
 * describe it at any size. The masks x and z have a bit for each letter, and J sets both. Row r
 * then has its entry in column r ^ x, and that entry is
 *
 *     unit * (-1)^(negative + the number of bits in r & z). */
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

/* The product of the units numbered a and b is the unit numbered a ^ b, up to sign. This tells
 * whether the sign is negative, as in i i = -1 and j i = -k. */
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

/* Whether ab = -ba. Two words that do not anticommute commute. */
static inline bool bases_words_anticommute(bases_word a, bases_word b) {
    return bases_word_product(a, b).negative != bases_word_product(b, a).negative;
}

/* The most axes at which a spin matrix can be written. With more, even a compact one is larger than
 * CLIFFORD_MAX_MATRIX_BYTES in every signature. */
#define BASES_MAX_AXES 28U

/* The most axes at which a Jordan-Wigner basis keeps its words. With more, even a spinor of the
 * compact form is larger than CLIFFORD_MAX_MATRIX_BYTES, so nothing could be done with them. */
#define BASES_MAX_WORDS 54U

/* A list of words of one size. Each has the same number of letters, and so 2^letters rows. */
typedef struct bases_words {
    unsigned count, letters;
    bases_word items[BASES_MAX_WORDS];
} bases_words;

/* The one-vectors of the paper's basis, the p positive ones first. */
bases_words bases_full_words(unsigned p, unsigned q);

/* The compact matrices of e_1 e_k for k from 2 to p + q, where p >= q. */
bases_words bases_compact_words(unsigned p, unsigned q);

/* The gamma matrices 0 to 3 of a named basis, of which the first squares to +1. The list is empty
 * if the name is unknown. */
bases_words bases_named_words(const char *name);

/* The Jordan-Wigner one-vector of an axis that squares to +1. Axes and modes count from 0. */
bases_word bases_jordan_wigner_word(unsigned modes, unsigned axis);

#endif
