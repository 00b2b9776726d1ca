/* The one-vectors of the built-in bases, and the generators of the compact form, as words.
 *
 * The paper lists one-vectors for up to eight axes of one sign. Its three iterative constructions,
 * IC1 to IC3, reach every other signature from those. docs/paper.md names the misprints that are
 * corrected here.
 *
 * In the tables a word is spelled as an optional minus sign, an optional unit i, j or k, and its
 * letters (see word.h), the outermost first. So "-ixJ" is -i times the Kronecker product of x and
 * J. Spaces separate the words of a list. */
#include "bases/word.h"

#include <string.h>

/* The one-vectors of Cl(n,0), for n from 0 to 8. */
static const char *const POSITIVE[] = {
    "",
    "x",
    "z x",
    "z x -iJ",
    "iJ jJ kJ z",
    "iJz jJz kJz zz xz",
    "Iz Ix iIJ jIJ kxJ kzJ",
    "IIz IIx -izIJ JIJ -ixxJ -ixzJ -xJJ",
    "IIIz IIIx -xJIJ -JIIJ -zJzJ -zJxJ zIJJ -xzJJ",
};

/* The one-vectors of Cl(0,n), for n from 0 to 8. */
static const char *const NEGATIVE[] = {
    "",
    "i",
    "i j",
    "iI jI kz",
    "iI jI kz kx",
    "izI JI ixx ixz xJ",
    "zJI JII xJx xJz xIJ zxJ",
    "IzJI IJII IxJx IxJz IxIJ IzxJ zzzJ",
    "IIzJ IIJI IxxJ IzxJ IJxI IJzx xJzz zJzz",
};

/* The signatures that have a form of their own, either in the paper or by convention, such as SU(2)
 * and SL(2,C). Where a form is NULL, the general construction gives it. */
static const struct special {
    unsigned p, q;
    const char *full, *compact;
} SPECIAL[] = {
    {1, 1, NULL, "-z"},
    {2, 1, "zz xI JI", "J x"},
    {2, 2, NULL, "Jx -Iz xx"},
    {3, 2, "xII zxI zzz JII zJI", "-Jx -Jz -zI -JJ"},
    {4, 1, "zx -iJI zz xI -zJ", "-kx -J jx z"},
    {2, 0, NULL, "-i"},
    {3, 0, NULL, "iz -J"},
    {3, 1, NULL, "iz -J -x"},
    {4, 0, NULL, "-iz -jz -kz"},
};

/* The named gamma matrices. They have lower indices, so that a lift is the textbook matrix S with
 * S^-1 gamma^m S = X^m_n gamma^n. */
static const struct {
    const char *name, *gammas;
} NAMED[] = {
    {"dirac", "zI -Jx iJJ -Jz"},
    {"weyl", "xI -Jx iJJ -Jz"},
    {"majorana", "-ixJ -iIz -iJJ iIx"},
};

/* The words of one letter. */
static const bases_word X = {.x = 1}, Z = {.z = 1}, J = {.x = 1, .z = 1};

/* Reads a list of words from its spelling in the tables above. */
static bases_words spell(const char *text) {
    bases_words words = {0};
    while (*text) {
        bases_word word = {.negative = *text == '-'};
        text += word.negative;
        if (*text >= 'i' && *text <= 'k')
            word.unit = (unsigned)(*text++ - 'i') + 1;
        for (words.letters = 0; *text && *text != ' '; text++, words.letters++) {
            word.x = word.x << 1 | (*text == 'x' || *text == 'J');
            word.z = word.z << 1 | (*text == 'z' || *text == 'J');
        }
        text += *text == ' ';
        words.items[words.count++] = word;
    }
    return words;
}

static bases_word kronecker(bases_word outer, bases_word inner, unsigned inner_letters) {
    outer.x <<= inner_letters;
    outer.z <<= inner_letters;
    return bases_word_product(outer, inner);
}

/* The one-vectors for count axes of one sign. Past eight, the paper's IC2 and IC3 add eight axes at
 * a time. Each old one-vector is multiplied, as a Kronecker product, by the volume element of the
 * eight new ones, which anticommutes with them all and squares to 1. */
static bases_words definite_words(unsigned count, bool negative) {
    const char *const *lists = negative ? NEGATIVE : POSITIVE;
    if (count <= 8)
        return spell(lists[count]);
    const bases_words old = definite_words(count - 8, negative);
    const bases_word volume = spell(negative ? "JJzz" : "xxJJ").items[0];
    bases_words words = spell(lists[8]);
    for (unsigned k = 0; k < old.count; k++)
        words.items[words.count++] = kronecker(old.items[k], volume, words.letters);
    words.letters += old.letters;
    return words;
}

/* The one-vectors of Cl(p,q), as in the paper's appendix. IC1 adds one axis of each sign: every
 * word gets a new outer letter, which is z for the old one-vectors, x for the new positive one and
 * J for the new negative one. The matrices have the least size that a faithful basis can have. */
static bases_words appendix_words(unsigned p, unsigned q) {
    if (p == 0 || q == 0)
        return definite_words(p + q, q > 0);
    const bases_words old = appendix_words(p - 1, q - 1);
    bases_words words = {.count = p + q, .letters = old.letters + 1};
    for (unsigned k = 0; k < old.count; k++)
        words.items[k + (k >= p - 1)] = kronecker(Z, old.items[k], old.letters);
    words.items[p - 1] = kronecker(X, (bases_word){0}, old.letters);
    words.items[p + q - 1] = kronecker(J, (bases_word){0}, old.letters);
    return words;
}

/* The one-vectors of an algebra that is a sum of two halves, with a diagonal block for each half.
 * The last one-vector is the product of the others in one block, and its negative in the other. */
static bases_words split_words(unsigned p, unsigned q) {
    bases_words words = q ? appendix_words(p, q - 1) : appendix_words(p - 1, 0);
    bases_word product = {0};
    for (unsigned k = 0; k < words.count; k++)
        product = bases_word_product(product, words.items[k]);
    words.items[words.count++] = kronecker(Z, product, words.letters++);
    return words;
}

static struct special special_case(unsigned p, unsigned q) {
    for (size_t k = 0; k < sizeof SPECIAL / sizeof *SPECIAL; k++)
        if (SPECIAL[k].p == p && SPECIAL[k].q == q)
            return SPECIAL[k];
    return (struct special){0};
}

bases_words bases_full_words(unsigned p, unsigned q) {
    const char *text = special_case(p, q).full;
    return text ? spell(text) : appendix_words(p, q);
}

/* The bivectors e_1 e_k generate the even algebra. They anticommute and square to -e_k^2, so the
 * one-vectors of Cl(q, p - 1) can stand for them. In that list the q words that square to +1 come
 * first, but they belong to the last axes, so the list is shifted round by q. */
bases_words bases_compact_words(unsigned p, unsigned q) {
    const char *text = special_case(p, q).compact;
    if (text)
        return spell(text);
    const bases_words even = (p - q) % 4 ? appendix_words(q, p - 1) : split_words(q, p - 1);
    bases_words words = even;
    for (unsigned k = 0; k < even.count; k++)
        words.items[k] = even.items[(k + q) % even.count];
    return words;
}

bases_words bases_named_words(const char *name) {
    for (size_t k = 0; k < sizeof NAMED / sizeof *NAMED; k++)
        if (strcmp(name, NAMED[k].name) == 0)
            return spell(NAMED[k].gammas);
    return (bases_words){0};
}

/* The axis has the letter z on each earlier mode. On its own mode it has x if it is the first of
 * the mode's two axes, and otherwise the Pauli matrix y = -iJ. */
bases_word bases_jordan_wigner_word(unsigned modes, unsigned axis) {
    const uint32_t own = 1U << (modes - 1 - axis / 2), earlier = (1U << modes) - 2 * own;
    return axis % 2 ? (bases_word){own, earlier | own, 1, true}
                    : (bases_word){own, earlier, 0, false};
}
